//! The Verilog of fixed cores for frames of any length, against the model.

use crate::common::core_spec;
use crate::core::timing::Bounds;
use crate::hardware::cosim::agree;
use crate::hardware::{generated, tool};

/// Lints the core, and runs hostile traffic through it and through any encoder.
pub fn stress(options: &str, simulator: &str, frames: u64) {
    let dir = generated(options);
    tool(dir.path(), "make -C core/sim lint").success();
    let report = agree(dir.path(), &format!("--simulator {simulator} --stress --frames {frames} --ebn0 5"));
    for outcome in ["first_graph", "failed"] {
        assert!(report[outcome].as_u64().unwrap() > frames / 10, "{options}: {report}");
    }
    assert_eq!(report["encoder"]["mismatches"] == 0, options.contains("--encoder"), "{options}: {report}");
}

/// Each E is odd, and leaves the last beat partly empty.
macro_rules! cores {
    ($($name:ident: $options:literal;)*) => {
        $(
            #[test]
            fn $name() {
                stress($options, "icarus", 14);
            }
        )*

        #[test]
        #[ignore = "builds many cores; run it with --ignored"]
        fn every_core_survives_a_long_run() {
            $(stress($options, "verilator", 2000);)*
        }
    };
}

cores! {
    a_parallel_core_shortens: "--e 27 --k 12 --crc crc6 --crc-init 3 --list 2 --iterations 4 --lanes 8 --encoder";
    a_parallel_core_repeats: "--e 75 --n 32 --k 10 --crc crc6 --list 1 --iterations 3 --lanes 8";
    a_folded_core_punctures: "--e 21 --k 3 --crc crc6 --pes 4 --list 2 --iterations 3 --sideband in-band";
    a_list_core_shortens: "--e 25 --k 9 --crc crc8 --crc-xor 0x5A --engine scl --paths 2 --confidence";
    a_list_core_repeats: "--e 71 --n 32 --k 12 --crc crc6 --engine scl --paths 1 --gain off --encoder";
    a_stream_shortens: "--e 45 --k 25 --crc crc8 --crc-init 0xFF --engine sc --lanes 8 --encoder";
    a_cascade_punctures: "--e 21 --k 3 --crc crc6 --engine sc,scl --paths 2 --lanes 8";
}

#[test]
#[ignore = "builds many cores; run it with --ignored"]
fn rare_shapes_survive_stress() {
    for options in [
        "--e 19 --k 2 --crc crc6 --list 2 --iterations 3 --lanes 32 --gain off --encoder",
        "--e 7 --k 2 --crc 0x7 --iterations 3 --lanes 1",
        "--e 53 --k 12 --engine hybrid --paths 2 --list 2 --budget 8 --confidence",
        "--e 53 --k 22 --engine hybrid --pes 8 --paths 2 --list 2 --budget 8 --quant 9.3",
        "--e 37 --k 20 --crc crc6 --pes 16 --lanes 16 --list 3 --iterations 4 --gain off",
        "--e 9 --n 64 --k 2 --crc crc6 --rate-matching puncture --engine scl --lanes 1 --paths 2",
        "--e 48 --k 30 --crc crc6 --engine scl --lanes 8 --paths 2 --sideband in-band --encoder",
        "--e 301 --n 128 --k 60 --crc crc32 --crc-init 1 --engine scl --paths 2 --confidence",
        "--e 27 --k 12 --crc crc6 --engine sc,bpl --list 2 --iterations 5 --lanes 32 --encoder",
        "--e 21 --n 64 --k 2 --crc crc6 --engine sc,bpl --pes 4 --list 2 --iterations 5 --lanes 4 --gain off",
        "--e 101 --k 60 --crc crc16 --engine sc,scl --paths 1 --lanes 16 --quant 9.3 --sideband in-band",
        "--e 48 --k 10 --crc crc6 --engine sc --lanes 8",
    ] {
        stress(options, "verilator", 1000);
    }
}

#[test]
#[ignore = "builds N = 2048 for minutes; run it with --ignored"]
fn frames_of_1500_bits_survive_stress() {
    let code = "--k 750 --e 1500 --crc crc32 --crc-init 0xFFFFFFFF --crc-xor 0xFFFFFFFF";
    stress(&format!("{code} --engine scl --lanes 8 --encoder"), "verilator", 60);
}

#[test]
fn a_stream_keeps_the_pace_and_the_latency_of_its_datasheet() {
    let dir = generated("--e 21 --k 3 --crc crc6 --engine sc --lanes 4");
    let core = core_spec("e = 21; k = 3; crc = 'crc6'; engine = 'sc'; lanes = 4");
    let bounds = Bounds::new(&core, core.spec());
    let run = |frames| agree(dir.path(), &format!("--simulator icarus --frames {frames}"));
    let (alone, stream) = (run(1), run(30));
    let latency = alone["max_latency"].as_u64().unwrap();
    assert!((bounds.idle - 8..=bounds.idle).contains(&latency), "{alone} {bounds:?}");
    assert!(stream["max_latency"].as_u64().unwrap() <= bounds.loaded, "{stream} {bounds:?}");
    assert!(bounds.interval == 8 && stream["max_cycles"] == 8, "{stream} {bounds:?}");
}
