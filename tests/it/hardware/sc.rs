//! The streaming SC engine, alone and in front of a second engine, against the model.

use std::fs;

use super::cosim::agree;
use super::{damage, generated, tool};
use crate::common::{core_spec, polargen};
use crate::core::timing::Bounds;

macro_rules! cores {
    ($($name:ident: $options:literal at $ebn0:literal for $icarus_frames:literal;)*) => {$(
        #[test]
        fn $name() {
            let dir = generated($options);
            tool(dir.path(), "make -C core/sim lint").success();
            let report = agree(dir.path(), concat!("--stress --frames 3000 --ebn0 ", $ebn0));
            for (outcome, least) in [("frames", 1500), ("first_graph", 200), ("failed", 200)] {
                assert!(report[outcome].as_u64().unwrap() > least, "{report}");
            }
            let report = agree(dir.path(), concat!("--simulator icarus --stress --frames ", $icarus_frames));
            assert!(report["frames"].as_u64().unwrap() > 0, "resets took every frame");
        }
    )*};
}

cores! {
    more_beats_than_lanes: "--n 256 --engine sc --lanes 4 --encoder" at 3 for 8;
    a_frame_in_every_cycle: "--n 32 --k 12 --crc crc6 --engine sc --lanes 32 --quant 9.3 --encoder" at 3 for 60;
    a_list_behind_short_queues: "--n 64 --k 20 --engine sc,scl --paths 2 --lanes 16 --reorder-depth 16" at 3 for 20;
    a_folded_core_behind_reversed_packets: "--n 32 --k 12 --crc crc6 --engine sc,bpl --pes 4 --list 2 --budget 6 \
        --lanes 4 --sideband in-band --bit-order reversed --gain off --quant 6.1 --encoder" at 3 for 20;
}

#[test]
fn a_frozen_set_that_no_construction_gives_decodes_too() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("frozen"), "1 2 3 6 7 9 12 13 14 15 20 21 22 23 24 30\n").unwrap();
    polargen(
        dir.path(),
        "--n 32 --k 16 --crc none --frozen frozen --frozen-base 0 --engine sc --lanes 8 --out core",
    )
    .success();
    tool(dir.path(), "make -C core/sim lint").success();
    assert!(agree(dir.path(), "--simulator icarus --frames 40 --ebn0 2")["frames"] == 40);
}

#[test]
fn the_pace_and_the_latencies_are_the_datasheets() {
    for (options, settings, ebn0) in [
        ("--engine sc", "engine = 'sc'", 8),
        ("--engine sc", "engine = 'sc'", -9),
        (
            "--engine sc,scl --paths 2 --reorder-depth 8",
            "engine = 'sc,scl'; paths = 2; reorder-depth = 8",
            -9,
        ),
    ] {
        let dir = generated(&format!("--n 32 --k 9 --lanes 8 {options}"));
        let core = core_spec(&format!("n = 32; k = 9; lanes = 8; {settings}"));
        let bounds = Bounds::new(&core, core.spec());
        let run = |frames| agree(dir.path(), &format!("--simulator icarus --ebn0 {ebn0} --frames {frames}"));
        let (alone, stream) = (run(1), run(30));
        assert!(
            (bounds.idle - 8..=bounds.idle).contains(&alone["max_latency"].as_u64().unwrap()),
            "{alone} {bounds:?}"
        );
        assert!(stream["max_latency"].as_u64().unwrap() <= bounds.loaded, "{stream} {bounds:?}");
        assert_eq!(stream["mean_cycles"], bounds.interval as f64, "{options}");
        assert_eq!(bounds.interval == 4, options == "--engine sc");
    }
}

#[test]
#[ignore = "builds three damaged cores; run it with --ignored"]
fn stress_fills_every_buffer() {
    for credit in ["buffer_room", "result_room", "history_room"] {
        let dir = generated("--n 32 --k 9 --engine sc,scl --paths 1 --lanes 4 --reorder-depth 64");
        damage(dir.path(), "admission", &format!("&& {credit}"), "");
        let run = polargen(dir.path(), "cosim core --stress --frames 3000");
        assert!(run.status == 1 && run.stderr.contains("differs from the model"), "{credit}: {}", run.stderr);
    }
}

#[test]
fn the_encoder_keeps_up_with_the_stream() {
    let dir = generated("--n 64 --k 50 --engine sc --lanes 16 --encoder");
    let report = agree(dir.path(), "--simulator icarus --frames 30");
    assert!(report["max_cycles"] == 4 && report["encoder"]["max_cycles"] == 4, "{report}");
}

#[test]
#[ignore = "builds N = 1024 for minutes; run it with --ignored"]
fn the_full_size_cores_keep_their_pace() {
    for (lanes, cycles) in [(64, 16), (256, 4)] {
        let dir = generated(&format!("--n 1024 --engine sc --lanes {lanes}"));
        let report = agree(dir.path(), "--ebn0 2 --frames 1000");
        assert!(
            report["max_cycles"] == cycles && report["max_latency"].as_u64().unwrap() <= 1200,
            "{report}"
        );
    }
    let dir = generated("--n 1024 --engine sc,scl --lanes 64");
    assert!(agree(dir.path(), "--ebn0 3 --frames 20000")["mean_cycles"].as_f64().unwrap() <= 20.0);
    agree(dir.path(), "--ebn0 3 --frames 4000 --stress");
}

#[test]
fn impossible_streams_are_refused() {
    let dir = tempfile::tempdir().unwrap();
    for (options, named) in [
        ("--n 16 --crc none --engine sc", "N of 32"),
        ("--nr bch --engine sc", "--engine scl"),
        ("--n 64 --engine sc,scl --programmable", "--engine scl or bpl"),
        ("--n 64 --engine sc --lanes 2", "--lanes 2"),
        ("--n 64 --engine sc --lanes 128", "4 to 64"),
        ("--n 64 --engine sc --lanes 32 --output-bytes 1", "use 2 or more"),
        ("--n 64 --engine sc --reorder-depth 3", "--reorder-depth 3"),
        ("--n 64 --reorder-depth 4", "--engine sc"),
        ("--n 64 --engine sc --paths 2", "--paths"),
        ("--n 64 --engine sc,scl --shuffler pgu", "--shuffler"),
        ("--n 64 --engine sc,scl --crc none", "needs a CRC"),
        ("--n 64 --engine sc,scl --crc-tests 1", "2 or more"),
        ("--n 64 --engine sc,bpl --budget 40 --frame-budget", "--frame-budget"),
        ("--n 64 --engine sc,scl --confidence", "--confidence"),
        ("--n 64 --engine scl,sc", "sc,scl"),
    ] {
        polargen(dir.path(), &format!("{options} --out core")).refused(&[named]);
    }
    for (crc, warns) in [("crc11", true), ("crc16", false)] {
        let output =
            polargen(dir.path(), &format!("--n 64 --engine sc,scl --crc {crc} --out core")).success();
        assert_eq!(output.stderr.contains("safer with --crc crc16"), warns, "{}", output.stderr);
    }
}

#[test]
fn a_stored_core_follows_its_engine() {
    let dir = generated("--n 64 --k 20");
    let stored = |folder: &str| fs::read_to_string(dir.path().join(folder).join("files.f")).unwrap();
    for engine in ["sc", "sc,bpl", "sc,scl", "bpl,scl", "sc", "scl"] {
        polargen(dir.path(), &format!("--config core/polargen.toml --engine {engine} --out core")).success();
        polargen(dir.path(), "--config core/polargen.toml --out core").success();
        polargen(dir.path(), &format!("--n 64 --k 20 --engine {engine} --out fresh")).success();
        assert_eq!(stored("core"), stored("fresh"), "{engine}");
    }
}
