//! Captures at any scale, on the Verilog.

use std::path::Path;

use super::cosim::agree;
use super::generated;
use crate::common::shared;

/// Every frame of each file must decode in the core, as it does in the model.
fn all_decode(code: &str, simulator: &str, files: &[(&Path, &str)]) {
    let dir = generated(code);
    for (file, options) in files {
        let report =
            agree(dir.path(), &format!("--simulator {simulator} --llrs '{}' {options}", file.display()));
        assert!(report["failed"] == 0 && report["frames"] != 0, "{}: {report}", file.display());
    }
}

fn sample(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/failing").join(name)
}

#[test]
fn one_wrong_hard_decision_fails_no_frame() {
    all_decode("--n 32 --k 10 --crc crc6", "icarus", &[(&sample("one_wrong_bit_n32.txt"), "")]);
    all_decode("--nr downlink --a 40 --e 216", "icarus", &[(&sample("one_wrong_bit_dci.txt"), "")]);
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn real_captures_decode_in_a_folded_core() {
    real_captures_decode("--pes 16");
}

#[test]
#[ignore = "takes minutes, and needs POLARGEN_SHARED"]
fn real_captures_decode_in_a_parallel_core() {
    real_captures_decode("");
}

fn real_captures_decode(options: &str) {
    let capture = |name: &str| shared(&format!("outside/captures/{name}.txt"));
    let entries =
        ["0xffff", "0xf", "0x100"].map(|rnti| format!("--entry nr=downlink,a=39,e=432,rnti={rnti}"));
    all_decode(
        &format!("--n 512 --list 4 {options} --entry nr=bch {}", entries.join(" ")),
        "verilator",
        &[
            (&sample("bch_int8_full_range.bin"), "--llr-format int8"),
            (&capture("pbch_py3gpp"), ""),
            (&capture("pbch_srsran_n78"), ""),
            (&capture("pbch_srsran_n3"), ""),
            (&capture("pdcch_srsran_si"), "--index 1"),
            (&capture("pdcch_srsran_rar"), "--index 2"),
            (&capture("pdcch_srsran_crnti"), "--index 3"),
        ],
    );
}
