//! The limit on CRC tests, and the bounds on false alarms and cycles that follow from it.

use std::fs;
use std::path::Path;

use itertools::Itertools;

use super::cosim::agree;
use super::{damage, generated, tool};
use crate::channel::{Channel, Stream};
use crate::common::{core_spec, polargen, spec};
use crate::core::CoreSpec;
use crate::core::timing::{Bounds, CodeTiming, End, Timeline, Traffic};
use crate::decoder::bit_true;
use crate::package::FalseAlarms;

/// The longest latency in an idle core among `count` frames.
fn longest_latency(core: &CoreSpec, ebn0: f64, count: u64) -> u64 {
    let spec = core.spec();
    let (timing, mut decoder, idle) = (CodeTiming::new(core, spec), bit_true(spec), Timeline::new(core));
    let channel = Channel::new(spec.chain().rate(), ebn0, 3, Stream::Measurement);
    let traffic = Traffic { gaps: &vec![0; core.input_beats_of(spec)], stalls: 0 };
    let frames = (0..count).map(|index| decoder.decode(&channel.frame(spec.chain(), index).llrs));
    frames.map(|frame| idle.clone().push(&timing, &frame.blocks, End::Whole, traffic) + 1).max().unwrap()
}

/// At this high rate most runs on noise find a codeword, so the bound is nearly reached.
#[test]
fn noise_passes_no_more_often_than_the_limit_allows() {
    const FRAMES: f64 = 6000.0;
    for engine in [
        "--budget 200",
        "--budget 200 --list 1",
        "--budget 100 --pes 4",
        "--engine scl",
        "--engine hybrid",
        "--engine hybrid --paths 2",
    ] {
        let alarms = |tests: &str| {
            let options = format!("--n 32 --k 25 --crc crc6 {engine} --crc-tests {tests}");
            let command =
                format!("simulate {options} --ebn0 3 --frames 1 --noise-frames {FRAMES} --threads 1 --json");
            polargen(Path::new("."), &command).success().json()[0]["false_alarms"].as_f64().unwrap()
        };
        let allowed = |tests: f64| FRAMES * tests / 64.0 + 3.0 * (FRAMES * tests / 64.0).sqrt();
        let counts = ["1", "2", "off"].map(alarms);
        assert!(counts[0] <= allowed(1.0) && counts[1] <= allowed(2.0), "{engine}: {counts:?}");
        assert!(counts[2] > allowed(1.0), "{engine}: the limit shows no effect in {counts:?}");
    }
}

/// The cores of the other modules have limits too. These make the stop rule count against few tests.
#[test]
fn the_verilog_counts_the_tests_within_a_run() {
    for options in ["--n 16 --k 4 --crc 0x409 --crc-tests 2", "--n 16 --k 8 --crc crc6 --crc-tests 1"] {
        let dir = generated(&format!("{options} --list 3 --iterations 4"));
        tool(dir.path(), "make -C core/sim lint").success();
        agree(dir.path(), "--simulator icarus --stress --frames 60 --ebn0 4");
        damage(dir.path(), "stop", "(~crc_fails | last_word)", "~crc_fails");
        assert_eq!(
            polargen(dir.path(), "cosim core --simulator icarus --frames 30 --ebn0 4").status,
            1,
            "{options}"
        );
    }
}

#[test]
fn no_frame_takes_longer_than_the_worst_case() {
    let engines = ["", "stop = 'sign'", "pes = 4", "pes = 16; programmable = true", "engine = 'hybrid'"];
    let efforts = [
        "iterations = 1; kicks = 0",
        "iterations = 3; kicks = 0; budget = 14",
        "iterations = 2; kicks = 3; kick-iterations = 1",
        "iterations = 2; kicks = 9; kick-iterations = 2; budget = 30",
    ];
    for ((engine, effort), tests) in
        engines.iter().cartesian_product(efforts).cartesian_product(["1", "4", "'off'"])
    {
        let settings = format!("n = 64; k = 44; list = 6; {engine}; {effort}; crc-tests = {tests}");
        let core = core_spec(&settings);
        let (longest, bound) = (longest_latency(&core, 3.0, 300), Bounds::new(&core, core.spec()).idle);
        assert!(longest <= bound, "{settings}: {longest} against {bound}");
    }
}

#[test]
fn the_folded_cores_worst_case_is_near_what_noise_takes() {
    let core = core_spec("n = 1024; pes = 64; budget = 400");
    let (noise, bound) = (longest_latency(&core, -10.0, 2), Bounds::new(&core, core.spec()).idle);
    assert!(noise < bound && 4 * bound <= 5 * 400 * 144, "{noise} {bound}");
}

#[test]
fn the_bound_counts_rntis_segments_and_parity_check_bits() {
    for (settings, bound) in [
        ("n = 64; crc-tests = 8", 8.0 / 2048.0),
        ("n = 64; stop = 'frozen'; list = 5", 5.0 / 2048.0),
        ("n = 64; engine = 'hybrid'", 16.0 / 2048.0),
        ("n = 64; crc = 'none'", 1.0),
        ("nr = 'uplink'; a = 12; e = 108; engine = 'scl'", 8.0 / 64.0),
        ("nr = 'uplink'; a = 12; e = 108; crc-tests = 8", 8.0 / 512.0),
        ("nr = 'uplink'; a = 400; e = 1200; engine = 'scl'", 64.0 / f64::from(1 << 22)),
        ("nr = 'downlink'; a = 40; e = 108; engine = 'scl'; rntis = 4", 32.0 / f64::from(1 << 24)),
    ] {
        let core = core_spec(settings);
        assert_eq!(FalseAlarms::new(&core, core.spec()).bound, bound, "{settings}");
    }
}

#[test]
fn the_datasheet_states_the_bound_and_a_high_one_draws_a_warning() {
    let dir = tempfile::tempdir().unwrap();
    for (options, figure, warnings) in [
        ("--nr uplink --a 12 --e 108 --engine scl", "1.3e-1", 1),
        ("--nr uplink --a 20 --e 108 --engine scl", "4.0e-3", 0),
        ("--n 64 --list 2 --entry k=9 --entry k=9,crc=none", "9.8e-4", 1),
    ] {
        let stderr = polargen(dir.path(), &format!("{options} --out core")).success().stderr;
        assert_eq!(stderr.matches("warning: false alarms").count(), warnings, "{stderr}");
        let sheet = fs::read_to_string(dir.path().join("core/README.md")).unwrap();
        assert!(sheet.split("## False alarms").nth(1).unwrap().contains(figure), "{sheet}");
    }
}

#[test]
fn a_new_core_with_a_budget_has_a_limit_and_a_stored_one_keeps_none() {
    for (settings, tests) in [
        ("n = 64", None),
        ("n = 64; engine = 'scl'", None),
        ("n = 64; crc = 'none'; budget = 100", None),
        ("n = 64; budget = 100", Some(8)),
        ("n = 64; budget = 400", Some(20)),
        ("n = 64; entry = [{ budget = 400 }]", Some(20)),
        ("n = 64; engine = 'hybrid'", Some(16)),
        ("n = 64; budget = 100; crc-tests = 'off'", None),
        ("format = 2; n = 64; budget = 100", None),
    ] {
        assert_eq!(spec(settings).crc_tests(), tests, "{settings}");
    }

    let dir = generated("--n 32 --budget 100 --crc-tests off");
    let stored = |options: &str| {
        polargen(dir.path(), &format!("--config core/polargen.toml {options} --out core")).success();
        fs::read_to_string(dir.path().join("core/polargen.toml")).unwrap()
    };
    assert!(!stored("").contains("crc-tests") && stored("--crc-tests 5").contains("crc-tests = 5\n"));
    polargen(dir.path(), "--n 32 --crc-tests 0 --out core").refused(&["--crc-tests", "off"]);

    let simulate = "simulate --n 32 --budget 100 --ebn0 3 --out curve.jsonl --json";
    polargen(dir.path(), &format!("{simulate} --frames 64 --crc-tests off")).success();
    let continued = polargen(dir.path(), &format!("{simulate} --frames 128")).success().json();
    assert!(continued[0]["frames"] == 128 && continued[0]["settings"]["crc-tests"].is_null());
}

#[test]
fn the_readmes_worst_cases_are_the_datasheets_bounds() {
    for (options, settings) in [
        ("--budget 400", "budget = 400"),
        ("--engine hybrid", "engine = 'hybrid'"),
        ("--engine scl", "engine = 'scl'"),
        ("--pes 64 --budget 400", "pes = 64; budget = 400"),
    ] {
        let readme = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/README.md")).unwrap();
        let row = readme.lines().find(|line| line.contains(&format!("| `{options}` |"))).unwrap();
        let (core, worst) = (core_spec(settings), row.split('|').nth(5).unwrap().trim().replace(',', ""));
        assert_eq!(worst, Bounds::new(&core, core.spec()).idle.to_string(), "{options}");
    }
}
