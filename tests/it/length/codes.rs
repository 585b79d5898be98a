//! Shortening, puncturing and repetition in the options and in the model.

use std::fs;

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::code::RateMatching::{Puncturing, Repetition, Shortening};
use crate::common::{polargen, spec};
use crate::config::Config;
use crate::stream::input::InputModel;

#[test]
fn the_length_and_the_rate_matching_follow_from_the_frame() {
    for (settings, length, payload, kind) in [
        ("e = 1500", 2048, 750, Some(Shortening)),
        ("e = 160; k = 59", 256, 59, Some(Puncturing)),
        ("e = 160; k = 60", 256, 60, Some(Shortening)),
        ("e = 160; k = 60; rate-matching = 'puncture'", 256, 60, Some(Puncturing)),
        ("e = 160; rate-matching = 'repeat'", 128, 80, Some(Repetition)),
        ("e = 160; n = 128", 128, 80, Some(Repetition)),
        ("e = 4097; k = 100", 4096, 100, Some(Repetition)),
        ("e = 128", 128, 64, None),
    ] {
        let spec = spec(&format!("{settings}; engine = 'scl'"));
        let found = (spec.code().length(), spec.code().payload_bits(), spec.chain().rate_matching());
        assert_eq!(found, (length, payload, kind), "{settings}");
    }
    assert_eq!(spec("e = 128; list = 2"), spec("n = 128; list = 2"));
}

#[test]
fn a_frame_is_the_documented_part_of_the_codeword() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for (sent, construction) in (17..150).step_by(3).cartesian_product(["ga", "bhattacharyya", "pw", "5g"]) {
        for kind in if sent < 64 { &["shorten", "puncture"][..] } else { &["repeat"] } {
            let spec = spec(&format!(
                "n = 64; e = {sent}; k = {}; crc = 'crc6'; rate-matching = '{kind}'; \
                 construction = '{construction}'; engine = 'scl'",
                random.random_range(1..=sent.min(64) - 6)
            ));
            let payload = (0..spec.code().payload_bits()).map(|_| random.random_range(0..2)).collect_vec();
            let codeword = spec.code().encode(&payload);
            let skipped = if *kind == "puncture" { 64 - sent } else { 0 };
            let due = codeword.iter().copied().cycle().skip(skipped).take(sent).collect_vec();
            assert_eq!(spec.chain().encode(&payload), due, "{}", spec.describe());
            assert!(*kind != "shorten" || !codeword[sent..].contains(&1), "{}", spec.describe());

            let llrs = due.iter().map(|&bit| 4.0 - 8.0 * f32::from(bit)).collect_vec();
            let core = crate::Core::from_toml(&toml::to_string(&spec.options()).unwrap()).unwrap();
            let decoded = core.model().decode(&llrs).unwrap();
            assert!(decoded.ok && decoded.payload == payload, "{}", spec.describe());
        }
    }
}

/// Half a codeword is a code of half the length, so gain control must treat both alike.
#[test]
fn gain_control_leaves_the_missing_bits_out() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    for (payload, kind) in [1, 30, 58].into_iter().cartesian_product(["shorten", "puncture"]) {
        let code = format!("k = {payload}; crc = 'crc6'; list = 1");
        let codes = [format!("n = 64; {code}"), format!("n = 128; e = 64; rate-matching = '{kind}'; {code}")];
        let codes = codes.map(|settings| spec(&settings));
        let mut shifts = Vec::new();
        for most in 2..128 {
            let llrs = (0..64).map(|_| random.random_range(most / 3..=most)).collect_vec();
            let [whole, half] =
                codes.each_ref().map(|spec| InputModel::new(spec).channels(spec.chain(), &llrs).remove(0));
            assert_eq!(whole.messages, half.messages[codes[1].chain().window()], "{kind}, {most}");
            shifts.push(half.shift);
        }
        assert!(shifts.iter().unique().count() >= 3, "{shifts:?}");
    }
}

#[test]
fn a_frame_of_1500_bits_loses_few_blocks() {
    let options =
        "simulate --k 750 --e 1500 --crc crc32 --engine scl --ebn0 2.2 --frames 30000 --seed 3 --json";
    let point = polargen(".".as_ref(), options).success().json().remove(0);
    assert!(point["bler"].as_f64().unwrap() <= 2.2e-3, "{point}");
}

#[test]
#[ignore = "simulates for minutes; run it with --ignored"]
fn error_rates_change_smoothly_with_the_length() {
    let mut sweep = std::process::Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/sim/length_sweep.py"));
    sweep.args(["--engine", "scl", "--crc", "crc16"]).env("POLARGEN", env!("CARGO_BIN_EXE_polargen"));
    crate::common::run(&mut sweep, b"").success();
}

#[test]
fn a_stored_core_follows_a_change_of_its_frame() {
    let parse = |text: &str| Config::parse(&text.replace(';', "\n"), "test").unwrap();
    let stored = parse(&parse("e = 100; crc = 'crc8'; crc-init = 0xFF; list = 2").text().unwrap());
    for (change, afresh) in [
        ("list = 2", "e = 100"),
        ("e = 90", "e = 90"),
        ("e = 50", "e = 50"),
        ("e = 128", "e = 128"),
        ("k = 20", "e = 100; k = 20"),
        ("n = 64", "e = 100; n = 64"),
        ("rate-matching = 'puncture'", "e = 100; rate-matching = 'puncture'"),
        ("rate-matching = 'repeat'", "e = 100; rate-matching = 'repeat'"),
        ("construction = 'pw'", "e = 100; construction = 'pw'"),
    ] {
        let changed = stored.clone().overridden_by(&parse(change)).unwrap().core_spec().unwrap();
        assert_eq!(
            changed.spec(),
            &spec(&format!("{afresh}; crc = 'crc8'; crc-init = 0xFF; list = 2")),
            "{change}"
        );
    }
}

#[test]
fn a_searched_frozen_set_keeps_the_missing_positions_frozen() {
    let dir = tempfile::tempdir().unwrap();
    let search =
        "--rounds 1 --generations 3 --population 8 --candidates 6 --failures 10 --validate 0 --ebn0 3";
    for kind in ["shorten", "puncture"] {
        let code = format!("--e 45 --k 14 --crc crc6 --rate-matching {kind} --list 2 --iterations 6");
        polargen(dir.path(), &format!("construct {code} {search} --out {kind}")).success();
        let run = polargen(
            dir.path(),
            &format!("simulate {code} --frozen {kind} --ebn0 8 --frames 99 --out {kind}.jsonl"),
        );
        assert!(!run.success().stderr.contains("warning"));
    }
    polargen(dir.path(), "plot shorten.jsonl --out plot.svg").success();
    assert!(fs::read_to_string(dir.path().join("plot.svg")).unwrap().contains("(45, 14)"));
    polargen(dir.path(), "--e 45 --k 14 --crc crc6 --rate-matching shorten --frozen puncture --out core")
        .refused(&["--frozen", "u45 to u63"]);
}

#[test]
fn impossible_frames_are_refused() {
    let dir = tempfile::tempdir().unwrap();
    for (options, words) in [
        ("--e 0", ["--e 0", "1 to 8192"]),
        ("--e 8193", ["--e 8193", "1 to 8192"]),
        ("--n 1500", ["--n 1500", "--e 1500"]),
        ("--e 100 --k 90", ["--k 90", "--e 100"]),
        ("--rate-matching shorten", ["--rate-matching", "needs --e"]),
        ("--e 100 --n 64 --rate-matching shorten", ["--rate-matching", "repeat"]),
        ("--e 100 --n 128 --rate-matching repeat", ["--rate-matching repeat", "lower --n"]),
        ("--e 20 --k 2 --rate-matching repeat", ["--e 20", "32 or more"]),
        ("--e 1025 --n 32 --k 3", ["--e 1025", "32 times"]),
        ("--e 100 --construction orbits", ["--construction", "use ga"]),
        ("--e 100 --bit-order reversed", ["--e", "--bit-order"]),
        ("--e 100 --n 64 --engine sc,scl", ["--e 100", "--engine scl"]),
        ("--nr uplink --a 20 --e 100 --rate-matching shorten", ["--rate-matching", "--nr"]),
    ] {
        polargen(dir.path(), &format!("{options} --out core")).refused(&words);
    }
    for (sent, warns) in [(64, true), (65, false)] {
        let output = polargen(dir.path(), &format!("--n 128 --e {sent} --engine scl --out core")).success();
        assert_eq!(output.stderr.contains("--n 64"), warns, "{}", output.stderr);
    }
}
