//! The SCL engine, alone and behind belief propagation, against the model.

use std::fs;

use itertools::Itertools;

use super::cosim::{agree, assert_all_outcomes};
use super::{generated, tool};
use crate::common::{core_spec, json_lines, polargen};
use crate::core::timing::Bounds;

macro_rules! cores {
    ($($name:ident: $options:literal at $ebn0:literal for $icarus_frames:literal;)*) => {$(
        #[test]
        fn $name() {
            let dir = generated($options);
            tool(dir.path(), "make -C core/sim lint").success();
            assert_all_outcomes(&agree(dir.path(), concat!("--stress --frames 600 --ebn0 ", $ebn0)));
            agree(dir.path(), concat!("--simulator icarus --stress --seed 2 --frames ", $icarus_frames, " --ebn0 ", $ebn0));
        }
    )*};
}

cores! {
    the_shortest_code: "--n 32 --k 10 --crc crc6 --engine scl --paths 2 --path-pes 2 --leaf 4 --quant 5.1 --lanes 1 --gain off" at 3 for 20;
    parity_check_bits_and_repetition: "--nr uplink --a 12 --e 140 --engine scl --paths 4 --crc-tests 3 --lanes 8 --quant 9.3" at 2 for 4;
    a_table_of_every_link: "--n 128 --engine scl --paths 2 --path-pes 32 --rntis 3 --bit-order reversed --entry n=32,k=9 \
        --entry nr=uplink,a=19,e=54 --entry nr=downlink,a=20,e=140" at 3 for 8;
    eight_narrow_paths: "--n 64 --k 36 --crc crc6 --engine scl --path-pes 4 --leaf 16 --forks 3" at 3 for 4;
    two_searches_take_turns: "--n 128 --k 70 --engine scl --paths 2 --path-pes 4 --searches 2" at 2 for 6;
    behind_the_parallel_engine: "--n 32 --k 10 --list 3 --iterations 2 --kicks 0 --budget 5 --engine hybrid --paths 2 --forks pairs --crc-tests 2" at 4 for 20;
    behind_a_folded_table: "--n 128 --pes 32 --lanes 16 --list 2 --iterations 1 --kicks 1 --kick-iterations 1 --budget 4 \
        --engine hybrid --paths 1 --crc-tests 1 --entry n=32,k=12,crc=crc6 --entry k=50" at 5 for 1;
}

#[test]
#[ignore = "builds 25 cores; run it with --ignored"]
fn every_shape_equals_the_model() {
    let codes =
        ["--n 128 --k 70", "--nr uplink --a 15 --e 70", "--nr downlink --a 40 --e 108", "--n 256 --k 40"];
    let leaves = ["--forks pairs", "--leaf 4 --forks 1", "--leaf 8 --forks 7", "--leaf 16", "--leaf 32"];
    for (at, (pes, leaf)) in [2, 4, 8, 16, 32].into_iter().cartesian_product(leaves).enumerate() {
        let paths = (1 << (at % 6)).min(128 / pes);
        let shape = format!("--paths {paths} --path-pes {pes} {leaf} --searches {}", 1 + at % 7 % 2);
        let dir = generated(&format!("{} --engine scl {shape}", codes[at % 4]));
        tool(dir.path(), "make -C core/sim lint").success();
        agree(dir.path(), "--stress --frames 300 --ebn0 2");
        agree(dir.path(), "--simulator icarus --stress --seed 2 --frames 2 --ebn0 2");
    }
}

/// By the timing model, to which the tests above hold the Verilog.
#[test]
fn more_processing_elements_take_fewer_cycles() {
    for (k, pes, most) in [(512, 4, 3000), (512, 8, 1500), (512, 16, 1050), (200, 16, 850), (512, 32, 500)] {
        let core = core_spec(&format!("n = 1024; k = {k}; engine = 'scl'; path-pes = {pes}"));
        let cycles = Bounds::new(&core, core.own()).interval;
        assert!(cycles <= most, "K = {k} with {pes} PEs: {cycles}");
    }
}

/// The files and the counts are those of the release before `--forks`.
#[test]
fn files_without_forks_keep_their_decisions() {
    let (dir, data) =
        (tempfile::tempdir().unwrap(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/format-2"));
    for file in ["scl.toml", "scl.jsonl"] {
        fs::copy(format!("{data}/{file}"), dir.path().join(file)).unwrap();
    }
    for options in
        ["--config scl.toml", "--config scl.toml --path-pes 16", "--n 128 --engine scl --out scl.jsonl"]
    {
        let output =
            polargen(dir.path(), &format!("simulate {options} --ebn0 1.5 --frames 2000 --json")).success();
        let point = json_lines(&output.stdout).remove(0);
        assert!(point["block_errors"] == 545 && point["bit_errors"] == 13735, "{options}: {point}");
        assert!(point["mean_cycles"].as_f64().unwrap() <= 1.1 * 270.063, "{options}: {point}");
    }
    polargen(dir.path(), "--config scl.toml --leaf 32 --out core").success();
    assert!(fs::read_to_string(dir.path().join("core/polargen.toml")).unwrap().contains("forks = 3\n"));
}

#[test]
#[ignore = "builds N = 1024 for minutes; run it with --ignored"]
fn the_full_size_hybrid_keeps_the_mean_of_bp_and_the_bound_of_scl() {
    let dir = generated("--n 1024 --list 32 --engine hybrid");
    let noise = agree(dir.path(), "--ebn0 -5 --frames 4");
    assert!(noise["failed"] == 4 && noise["max_cycles"].as_u64().unwrap() <= 4000, "{noise}");
    assert_all_outcomes(&agree(dir.path(), "--ebn0 1.5 --frames 100"));
    assert!(agree(dir.path(), "--ebn0 4 --frames 3000")["mean_cycles"].as_f64().unwrap() <= 49.0);
}

#[test]
fn a_generated_folder_follows_its_engine() {
    let dir = generated("--n 64 --k 20");
    for (engine, modules) in [("scl", [false, true]), ("hybrid", [true, true]), ("bpl", [true, false])] {
        let again = format!("--config core/polargen.toml --engine {engine} --out core");
        polargen(dir.path(), &again).success();
        let files = fs::read_to_string(dir.path().join("core/files.f")).unwrap();
        assert_eq!(["_controller.v", "_scl_search.v"].map(|file| files.contains(file)), modules, "{engine}");
        let output = polargen(dir.path(), "--config core/polargen.toml --out core").success();
        assert!(!output.stderr.contains("warning: --"), "{}", output.stderr);
    }
}

#[test]
fn impossible_engines_are_refused() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("graphs"), "0 1 2 3 5 4\n0 1 2 3 4 5\n").unwrap();
    for (options, named) in [
        ("--n 16 --crc none --engine scl", "N of 32"),
        ("--n 64 --engine scl --paths 3", "--paths 3"),
        ("--n 64 --engine hybrid --paths 64", "--paths 64"),
        ("--n 64 --engine scl --path-pes 1", "--path-pes 1"),
        ("--n 64 --engine scl --leaf 64", "--leaf 64"),
        ("--n 64 --engine scl --forks 8", "--forks"),
        ("--n 64 --engine scl --forks pairs --leaf 16", "--leaf 16"),
        ("--n 64 --engine scl --searches 3", "--searches 3"),
        ("--n 64 --engine hybrid --searches 2", "--searches 2"),
        ("--n 64 --paths 4", "--engine scl"),
        ("--n 64 --engine scl --lanes 16", "--lanes 16"),
        ("--n 64 --engine scl --shuffler pgu", "--shuffler"),
        ("--n 64 --engine hybrid --graphs graphs", "natural order"),
        ("--n 64 --rntis 2", "--rntis"),
        ("--n 64 --other-rntis 5", "--nr downlink"),
        ("--nr downlink --a 20 --e 108 --rntis 5", "--rntis 5"),
        ("--nr downlink --a 20 --e 108 --rntis 2 --other-rntis 1,2", "--rntis 2"),
        ("--nr downlink --a 20 --e 108 --other-rntis 1,2,3,4", "--other-rntis"),
        ("--nr downlink --a 20 --e 108 --rntis 4 --tag-bits 64", "--tag-bits 64"),
    ] {
        polargen(dir.path(), &format!("{options} --out core")).refused(&[named]);
    }
    for command in ["simulate --decoder bp --ebn0 3", "select", "construct --out frozen"] {
        polargen(dir.path(), &format!("{command} --n 64 --engine hybrid")).refused(&["--engine"]);
    }
    let output = polargen(dir.path(), "--n 64 --engine scl --budget 9 --out core").success();
    assert!(output.stderr.contains("--budget has no effect"), "{}", output.stderr);
}
