//! Gain control on the Verilog: blocks at each of its limits, and captures at any scale.

use std::fs;
use std::path::Path;

use itertools::Itertools;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::cosim::agree;
use super::{damage, generated, rtl_files, tool};
use crate::common::{polargen, shared, spec};
use crate::core::registers::Setting;
use crate::spec::Spec;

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

/// Loud blocks of noise that are just within each limit on a count, and just beyond it, as text.
/// The decoder's answer to noise changes with every halving.
fn blocks_at_the_limits(spec: &Spec) -> String {
    let (rule, chain) = (spec.gain().unwrap(), spec.chain());
    let (limits, most) = (rule.limits(chain), i32::from(spec.input_max()));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let positions = chain.slots().iter().flatten().map(|slot| slot.position).collect_vec();
    let mut received = positions.iter().copied().unique().collect_vec();
    let bounds = rule.small.iter().map(|&bound| (bound, limits.small));
    let bounds = bounds.chain(rule.tiny.map(|bound| (bound, limits.small / 2)));
    let weak =
        bounds.flat_map(|(bound, count)| [(bound - 1, count), (bound - 1, count + 1), (bound, count + 1)]);
    let zeros = received.len() as u32 - limits.nonzero;
    let block = |(size, count): (u32, u32)| {
        received.shuffle(&mut random);
        let mut sums = vec![0; spec.code().length()];
        let llrs = positions.iter().enumerate().map(|(at, &position)| {
            let sign = if random.random() { 1 } else { -1 };
            let is_weak = received[..count as usize].contains(&position);
            let llr = match (is_weak, positions[at + 1..].contains(&position)) {
                // A repeated position passes through other classes before it ends in its own.
                (true, true) => random.random_range(-12..=12),
                (true, false) => sign * size as i32 - sums[position],
                (false, _) => {
                    random.random_range(most / 4..most)
                        * if sums[position] == 0 { sign } else { sums[position].signum() }
                }
            };
            sums[position] += llr;
            llr as f32 / spec.quant().unit()
        });
        llrs.collect_vec().iter().join(" ")
    };
    weak.chain([(0, zeros), (0, zeros + 1)]).map(block).join("\n")
}

/// A core, whose first code is `code`, and the options that send it the blocks at its limits.
fn core_at_the_limits(code: &str, hardware: &str) -> (tempfile::TempDir, &'static str) {
    let dir = generated(&format!("--{} {hardware}", code.replace("; ", " --").replace(" = ", " ")));
    fs::write(dir.path().join("limits.txt"), blocks_at_the_limits(&spec(code))).unwrap();
    (dir, "--simulator icarus --llrs limits.txt")
}

#[test]
fn every_input_path_agrees_with_the_model_at_each_limit() {
    let (plain, bp) = ("n = 32; k = 10; crc = 'crc6'", "--list 1 --iterations 2");
    let (repeated, shortened) = ("nr = 'uplink'; a = 12; e = 70", "nr = 'uplink'; a = 20; e = 50");
    for (code, hardware) in [
        (plain, bp),
        (&format!("{plain}; quant = '10.5'"), bp),
        (&format!("{plain}; quant = '4.0'"), &format!("{bp} --programmable")),
        (repeated, bp),
        (shortened, bp),
        (&format!("{plain}; pes = 4"), bp),
        (&format!("{shortened}; engine = 'scl'"), "--paths 1"),
        (&format!("{repeated}; engine = 'scl'; quant = '9.2'"), "--paths 1"),
    ] {
        let (dir, options) = core_at_the_limits(code, hardware);
        assert!(agree(dir.path(), options)["frames"].as_u64().unwrap() >= 11, "{code}");
    }
}

#[test]
fn the_blocks_at_the_limits_find_a_limit_that_is_one_off() {
    for (old, new) in [("count_q > small_limit", "count_q >= small_limit"), ("count_q < ", "count_q <= ")] {
        let (dir, options) = core_at_the_limits("n = 32; k = 10; crc = 'crc6'", "--list 1 --iterations 2");
        damage(dir.path(), "gain_control", old, new);
        assert_eq!(polargen(dir.path(), &format!("cosim core {options}")).status, 1, "{new}");
    }
}

#[test]
fn a_table_works_out_the_limits_of_the_model() {
    let plain = (1..16).map(|sixteenths| format!("n = 512; k = {}; crc = 'crc6'", 33 * sixteenths));
    let uplink = [(12, 21), (12, 8192), (19, 54), (100, 150), (200, 700), (401, 1201), (1706, 2000)];
    let downlink = [(5, 108), (39, 216), (39, 1728), (140, 180)];
    let formats = |link: &'static str| move |(a, e)| format!("nr = '{link}'; a = {a}; e = {e}");
    let codes =
        plain.chain(uplink.map(formats("uplink"))).chain(downlink.map(formats("downlink"))).collect_vec();
    let ports = [
        (Setting::Stages, "stages", 4),
        (Setting::Payload, "payload", 13),
        (Setting::Crc, "crc", 32),
        (Setting::Link, "link", 2),
        (Setting::Segments, "segments", 2),
        (Setting::Sent, "sent", 15),
    ];
    for engine in ["bpl", "scl"] {
        let dir = generated(&format!("--n 1024 --rate-recovery --engine {engine}"));
        let (mut steps, mut expected) = (String::new(), String::new());
        for spec in codes.iter().map(|code| spec(&format!("{code}; engine = '{engine}'"))) {
            steps += &ports.map(|(setting, name, _)| format!("{name} = {};", setting.value(&spec))).concat();
            steps += "repeat (12) #1 clk = !clk; $display(\"%0d %0d %0d\", limit[14:0], limit[25:15], limit[36:26]);";
            let limits = spec.gain().unwrap().limits(spec.chain());
            expected += &format!("{} {} {}\n", limits.sum, limits.small, limits.nonzero);
        }
        let bench = format!(
            "module bench; reg clk = 0; wire [36:0] limit; {}
               polar_bpl_validator validator (.clk_i(clk), .rst_ni(1'b0), .run_i(1'b0), .table_limit_o(limit), {});
               initial begin {steps} end
             endmodule",
            ports.map(|(_, name, bits)| format!("reg [{}:0] {name};", bits - 1)).concat(),
            ports.map(|(_, name, _)| format!(".code_{name}_i({name})")).join(", ")
        );
        fs::write(dir.path().join("bench.v"), bench).unwrap();
        let files = rtl_files(dir.path(), "core").join(" ");
        tool(dir.path(), &format!("iverilog -s bench -o bench bench.v {files}")).success();
        assert_eq!(tool(dir.path(), "vvp -n bench").success().stdout, expected, "{engine}");
    }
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
