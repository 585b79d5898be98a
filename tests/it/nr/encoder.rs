//! The encoder's Verilog.

use std::fs;

use polargen::bench::encoder::Traffic;
use polargen::flow::cosim::{self, Simulator};

use super::{Vector, generate};
use crate::common::{json_lines, polargen, shared};
use crate::hardware::cosim::agree;
use crate::hardware::{damage, generated, tool};

/// An encoder for the vector's code must give its bits, whatever the model says.
fn reproduces(vector: &Vector, settings: &str) {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("code.toml"), settings.replace(';', "\n")).unwrap();
    let design = generate(dir.path(), "--config code.toml --encoder --engine scl --paths 1");
    let rnti = vector.0["rnti"].as_u64().unwrap_or(0) as u16;
    let traffic = Traffic {
        given: &[(vector.bits("message"), rnti, vector.bits("codeword"))],
        frames: 0,
        seed: 1,
        stress: false,
    };
    let report =
        cosim::run_encoder(&design, design.core.encoder().unwrap(), Simulator::Icarus, &traffic).unwrap();
    assert_eq!((report.frames, report.mismatches), (1, 0), "{settings}: {report:?}");
}

#[test]
fn it_reproduces_a_vector_of_every_mode() {
    Vector::own().iter().for_each(|vector| reproduces(vector, &vector.settings()));
}

#[test]
#[ignore = "generates a core for each vector, and needs POLARGEN_SHARED; run it with --ignored"]
fn it_reproduces_every_shared_vector() {
    Vector::shared().iter().for_each(|vector| reproduces(vector, &vector.settings()));
    for case in json_lines(&fs::read_to_string(shared("vectors/mother.jsonl")).unwrap()) {
        let settings = format!("n = {}; k = {}; crc = {}", case["n"], case["k"], case["crc"]);
        if case["n"].as_u64() >= Some(32) {
            reproduces(&Vector(case), &settings);
        }
    }
}

#[test]
fn it_survives_stress_and_keeps_up_with_the_decoder() {
    for code in [
        "--n 8 --k 8 --crc none --lanes 8",
        "--n 64 --k 29 --bit-order reversed --tag-bits 3 --lanes 1",
        "--n 128 --pes 4",
        "--nr downlink --a 9 --e 100 --output-bytes 1",
    ] {
        let dir = generated(&format!("{code} --list 2 --encoder"));
        tool(dir.path(), "make -C core/sim lint encoder").success();
        let design = polargen::flow::Design::open(&dir.path().join("core")).unwrap();
        let run = |frames, stress| {
            let traffic = Traffic { given: &[], frames, seed: 1, stress };
            cosim::run_encoder(&design, design.core.encoder().unwrap(), Simulator::Icarus, &traffic).unwrap()
        };
        let (stressed, steady) = (run(80, true), run(6, false));
        assert!(
            stressed.mismatches == 0 && stressed.failed > 0 && stressed.first_graph > 40,
            "{code}: {stressed:?}"
        );
        let decoder =
            polargen(dir.path(), "simulate --config core/polargen.toml --ebn0 4 --frames 500 --json");
        assert!(
            steady.mean_cycles <= decoder.success().json()[0]["mean_cycles"].as_f64().unwrap(),
            "{code}: {steady:?}"
        );
    }
}

#[test]
fn cosim_checks_it_too() {
    let dir = generated("--n 16 --k 5 --crc crc6 --list 1 --encoder");
    assert_eq!(agree(dir.path(), "--simulator icarus --frames 3")["encoder"]["frames"], 3);
    damage(dir.path(), "transform", "bits_o[i] ^", "bits_o[i] |");
    let output = polargen(dir.path(), "cosim core --simulator icarus --frames 3");
    assert!(output.status == 1 && output.stderr.contains("encoder: frame 0"), "{}", output.stderr);
    polargen(dir.path(), "--n 32 --programmable --encoder --out other").refused(&["fixed core"]);
}
