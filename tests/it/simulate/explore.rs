//! `polargen explore`, and the same through the Rust interface.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use itertools::Itertools;
use serde_json::Value;
use tempfile::tempdir;

use super::{interrupt, number};
use crate::common::polargen;
use crate::{Core, Error, Exploration, Request};

/// A search of a few seconds.
const SMALL: &str =
    "explore --k 20 --e 60 --crc crc8 --bler 2e-2 --errors 30 --engine scl --engine sc --luts 4000";

fn json(dir: &Path, args: &str) -> Vec<Value> {
    polargen(dir, &format!("{args} --json")).success().json()
}

fn config(design: &Value) -> &str {
    design["config"].as_str().unwrap()
}

/// Asserts that no design beats another, and that `simulate` and generation give each one's figures.
fn assert_is_true(dir: &Path, designs: &[Value], bler: f64, channel: &str) {
    for (better, smaller) in designs.iter().tuple_windows() {
        assert!(number(better, "ebn0_db") < number(smaller, "ebn0_db"), "{better} {smaller}");
        assert!(number(better, "luts") > number(smaller, "luts"), "{better} {smaller}");
    }
    for design in designs {
        let point = format!("--ebn0 {} --frames {} {channel}", design["ebn0_db"], design["frames"]);
        let again = &json(dir, &format!("simulate --config {} {point}", config(design)))[0];
        for key in ["block_errors", "undetected_errors", "bler_low", "bler_high", "mean_cycles"] {
            assert_eq!(again[key], design[key], "{key} of {design}");
        }
        assert!(number(design, "bler") <= bler, "{design}");

        let core = Core::from_file(dir.join(config(design))).unwrap();
        let (estimate, clock) = (serde_json::to_value(core.estimate()).unwrap(), number(design, "clock_mhz"));
        let prefix = if design["target"] == "ecp5" { "ecp5_" } else { "" };
        for key in ["luts", "block_rams"] {
            assert_eq!(number(&estimate, &format!("{prefix}{key}")), number(design, key), "{design}");
        }
        assert!((number(&estimate, "worst_cycles") / clock - number(design, "latency_us")).abs() < 1e-9);
        let mbps = core.payload_bits() as f64 * clock / number(again, "mean_cycles");
        assert!((mbps / number(design, "mbps") - 1.0).abs() < 1e-9, "{design}");
    }
}

/// The throughput of a design's Verilog at its Eb/N0, in Mb/s.
fn cosimulated_mbps(dir: &Path, design: &Value, options: &str) -> f64 {
    polargen(dir, &format!("--config {} --out core", config(design))).success();
    let report = &json(dir, &format!("cosim core --ebn0 {} {options}", design["ebn0_db"]))[0];
    let payload = Core::from_file(dir.join("core/polargen.toml")).unwrap().payload_bits();
    payload as f64 * number(design, "clock_mhz") / number(report, "mean_cycles")
}

#[test]
fn the_designs_keep_the_limits_and_their_figures_hold_on_other_frames() {
    let dir = tempdir().unwrap();
    let limits = "--mbps 12 --luts 9000 --block-rams 4 --latency-us 8";
    let designs =
        json(dir.path(), &format!("explore --k 40 --e 100 --bler 1e-2 {limits} --designs 3 --out d"));
    assert_eq!(designs.iter().map(config).collect_vec(), ["d/1.toml", "d/2.toml", "d/3.toml"]);
    assert!(fs::read_to_string(dir.path().join("d/trade-off.svg")).unwrap().contains("Confirmed designs"));
    assert_is_true(dir.path(), &designs, 1e-2, "");
    for design in &designs {
        assert!(number(design, "mbps") >= 12.0 && number(design, "luts") <= 9000.0, "{design}");
        assert!(number(design, "block_rams") <= 4.0 && number(design, "latency_us") <= 8.0, "{design}");
        assert_eq!(design["guaranteed"], number(design, "guaranteed_mbps") >= 12.0, "{design}");
        let options = design["options"].as_str().unwrap();
        let point =
            &json(dir.path(), &format!("simulate {options} --ebn0 {} --seed 99", design["ebn0_db"]))[0];
        assert!(number(point, "bler_low") < 1.1e-2, "{design}\n{point}");
    }
    // A core that a user might pick by hand fits too, and must not be better.
    let by_hand = "--k 40 --e 100 --engine scl --paths 4 --path-pes 4";
    assert!(number(&json(dir.path(), &format!("{by_hand} --out hand"))[0]["estimate"], "luts") <= 9000.0);
    let needed = json(dir.path(), &format!("simulate {by_hand} --target-bler 1e-2")).pop().unwrap();
    assert!(number(&designs[0], "ebn0_db") < number(&needed, "ebn0_db") + 0.15, "{}\n{needed}", designs[0]);
}

#[test]
fn a_cascade_needs_the_ebn0_at_which_it_keeps_up_and_its_verilog_does() {
    let dir = tempdir().unwrap();
    let request = "explore --k 24 --e 64 --crc crc16 --construction 5g --bler 5e-2 --errors 30 --luts 5000";
    let request = format!("{request} --engine sc,scl --designs 1 --out d");
    let free = json(dir.path(), &request).remove(0);
    let paced = json(dir.path(), &format!("{request} --mbps 240")).remove(0);
    assert!(number(&paced, "ebn0_db") > number(&free, "ebn0_db") + 0.3, "{free}\n{paced}");
    assert!(paced["guaranteed"] == false && number(&paced, "buffer_frames") >= 1.0, "{paced}");
    let mbps = cosimulated_mbps(dir.path(), &paced, "--simulator icarus --frames 300");
    assert!(mbps > 0.85 * 240.0, "{mbps} Mb/s: {paced}");

    let text = polargen(dir.path(), &format!("{request} --mbps 240")).success().stdout;
    assert!(
        text.contains("240 Mb/s of design 1 is a mean") && text.contains("your clock of 100 MHz"),
        "{text}"
    );
    let refused = polargen(dir.path(), &format!("{request} --mbps 240 --guaranteed"));
    assert!(refused.status == 1 && refused.stderr.contains("--mbps 240"), "{}", refused.stderr);
}

#[test]
fn a_range_of_rates_a_channel_and_an_ecp5_are_taken() {
    let (dir, channel) = (tempdir().unwrap(), "--modulation qpsk --fading block:4");
    let request = "explore --k 20 --rate 1/5:1/2 --bler 2e-2 --errors 30 --engine sc --target ecp5";
    let designs = json(dir.path(), &format!("{request} {channel} --out d"));
    assert_is_true(dir.path(), &designs, 2e-2, channel);
    let lengths = designs.iter().map(|design| Core::from_toml(design["settings"].as_str().unwrap()).unwrap());
    let lengths = lengths.map(|core| core.code_bits()).collect_vec();
    // The longer frame spans more fades, and the shorter one has the smaller core.
    assert_eq!([lengths[0], lengths[lengths.len() - 1]], [100, 64]);
}

#[test]
fn when_nothing_fits_the_binding_limit_is_named_with_a_value_that_would_do() {
    let dir = tempdir().unwrap();
    json(dir.path(), &format!("{SMALL} --out d"));
    let output = polargen(dir.path(), &format!("{SMALL} --mbps 9000 --latency-us 100 --out d --json"));
    assert_eq!(output.status, 1, "{}", output.stderr);
    let nearest = output.json();
    assert!(nearest.len() == 1 && nearest[0]["fits"] == false && config(&nearest[0]) == "d/nearest.toml");
    assert_is_true(dir.path(), &nearest, 2e-2, "");
    assert!(!dir.path().join("d/1.toml").exists(), "the earlier request's best design is still there");

    let (reason, remedy) = output.stderr.split_once("a core fits ").unwrap();
    assert!(
        reason.contains("no design fits: --mbps 9000 binds") && !reason.contains("--latency-us"),
        "{reason}"
    );
    assert_eq!(json(dir.path(), &format!("{SMALL} {remedy} --latency-us 100"))[0]["fits"], true);
    let beyond = 1.02 * remedy.trim().strip_prefix("--mbps ").unwrap().parse::<f64>().unwrap();
    assert_eq!(polargen(dir.path(), &format!("{SMALL} --mbps {beyond}")).status, 1);
}

#[test]
fn a_stopped_search_continues_to_the_result_of_a_whole_one_on_other_threads() {
    let mut request = Request::new(20, 60, 5e-3);
    (request.engine, request.luts, request.errors) = (vec!["scl".into()], Some(3000), 30);
    (request.crc, request.designs, request.threads) = (Some("crc8".into()), 2, Some(1));
    let (dir, never) = (tempdir().unwrap(), AtomicBool::new(false));
    let mut reports = Vec::new();
    let whole = crate::explore(&request, None, &never, |progress| reports.push(progress.done)).unwrap();
    assert!(reports.is_sorted() && reports[0] == 0.0 && (0.5..=1.0).contains(reports.last().unwrap()));

    request.threads = Some(3);
    let mut stored = vec![0];
    for stage in ["comparing constructions", "confirming design 2"] {
        let stop = AtomicBool::new(false);
        let watch =
            |progress: &crate::Progress| _ = stop.fetch_or(progress.stage.starts_with(stage), Relaxed);
        assert!(matches!(crate::explore(&request, Some(dir.path()), &stop, watch), Err(Error::Stopped)));
        assert!(!dir.path().join("1.toml").exists());
        stored.push(fs::read(dir.path().join("measurements.json")).unwrap().len());
    }
    assert!(stored.is_sorted_by(|a, b| a < b), "{stored:?}");
    let mut continued = crate::explore(&request, Some(dir.path()), &never, |_| {}).unwrap();
    continued.designs.iter_mut().for_each(|design| design.config = None);
    assert_eq!(continued, whole);

    let text = serde_json::to_string(&whole).unwrap();
    assert_eq!(
        serde_json::from_str::<Exploration>(&text).unwrap().designs[0].options,
        whole.designs[0].options
    );
    let least = serde_json::from_str::<Request>(r#"{"k": 20, "e": 60, "bler": 0.005}"#).unwrap();
    assert_eq!(least, Request::new(20, 60, 5e-3));
}

#[test]
fn a_second_run_takes_its_counts_from_the_folder() {
    let dir = tempdir().unwrap();
    let (request, path) = (format!("{SMALL} --out d"), dir.path().join("d/measurements.json"));
    let best = json(dir.path(), &request).remove(0);
    // Marking every stored confirmation shows that it is read, and not simulated again.
    let mut stored: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    for tally in
        stored["measurements"].as_object_mut().unwrap().values_mut().filter(|value| value.is_object())
    {
        tally["undetected_errors"] = tally["block_errors"].clone();
    }
    let marked = format!(r#"{{"polargen_checkpoint_format":1,"measurements":{}}}"#, stored["measurements"]);
    fs::write(&path, &marked).unwrap();
    assert_ne!(best["undetected_errors"], best["block_errors"]);
    assert_eq!(json(dir.path(), &request)[0]["undetected_errors"], best["block_errors"]);

    fs::write(&path, &marked[..60]).unwrap();
    polargen(dir.path(), &request).refused(&["measurements.json is damaged"]);
}

#[test]
fn ctrl_c_keeps_the_measurements() {
    let dir = tempdir().unwrap();
    let path = dir.path().join("d/measurements.json");
    let request = "explore --k 20 --e 60 --engine sc --bler 1e-6 --out d";
    assert_eq!(interrupt(dir.path(), request, "INT", || path.exists()), Some(1));
    let stored: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    assert!(!stored["measurements"].as_object().unwrap().is_empty());
}

#[test]
fn no_file_of_the_user_or_of_a_core_is_lost() {
    let dir = tempdir().unwrap();
    let (request, read) =
        (format!("{SMALL} --out d"), |name| fs::read_to_string(dir.path().join(name)).unwrap());
    fs::create_dir(dir.path().join("d")).unwrap();
    for name in ["d/2.toml", "d/measurements.json"] {
        fs::write(dir.path().join(name), "mine").unwrap();
        polargen(dir.path(), &request).refused(&[name]);
        assert_eq!(read(name), "mine");
        fs::remove_file(dir.path().join(name)).unwrap();
    }
    json(dir.path(), &request);
    polargen(dir.path(), "--config d/1.toml --out d").success();
    let edited = read("d/1.toml") + "# mine\n";
    fs::write(dir.path().join("d/1.toml"), &edited).unwrap();
    assert!(polargen(dir.path(), &request).success().stderr.contains("1.toml.orig-1"));
    assert_eq!(read("d/1.toml.orig-1"), edited);
    assert!(read("d/rtl/polar_bpl.v").contains("module polar_bpl"));
}

#[test]
fn a_bad_or_endless_request_is_refused_before_anything_is_written() {
    let dir = tempdir().unwrap();
    for (args, words) in [
        ("--k 750 --e 1500 --bler 1e-9", &["--bler 1e-9", "hours", "--hours"][..]),
        ("--k 20 --e 60 --bler 1", &["--bler 1"]),
        ("--k 20 --e 60 --bler nan", &["--bler"]),
        ("--k 0 --e 60 --bler 1e-2", &["--k 0"]),
        ("--k 20 --e 0 --bler 1e-2", &["--e 0"]),
        ("--k 60 --e 60 --bler 1e-2", &["--k 60", "do not fit"]),
        ("--k 20 --bler 1e-2", &["--e"]),
        ("--k 20 --rate 0.5:0.4 --bler 1e-2", &["--rate", "lower rate first"]),
        ("--k 20 --e 60 --bler 1e-2 --crc crc7", &["--crc crc7"]),
        ("--k 20 --e 60 --bler 1e-2 --engine ldpc", &["--engine ldpc", "`sc,scl`"]),
        ("--k 4 --e 16 --bler 1e-2 --engine scl", &["--engine", "32 or more"]),
        ("--k 20 --e 60 --bler 1e-2 --mbps -5", &["--mbps -5"]),
        ("--k 20 --e 60 --bler 1e-2 --clock-mhz 0", &["--clock-mhz 0"]),
        ("--k 20 --e 60 --bler 1e-2 --fading slow", &["--fading slow"]),
        ("--k 20 --e 60 --bler 1e-2 --designs 0", &["--designs 0"]),
    ] {
        polargen(dir.path(), &format!("explore {args} --out d")).refused(words);
        assert!(!dir.path().join("d").exists(), "{args}");
    }
}

/// Explores a link, and holds the best design to `most_db`, to its size by Yosys and to its throughput in Verilator.
fn assert_best_design_holds(request: &str, bler: f64, most_db: f64, mbps: f64, frames: u64) {
    let dir = tempdir().unwrap();
    let designs = json(dir.path(), &format!("explore {request} --bler {bler} --mbps {mbps} --out d"));
    assert_is_true(dir.path(), &designs[..1], bler, "");
    let best = &designs[0];
    assert!(number(best, "ebn0_db") <= most_db, "{best}");
    let measured = cosimulated_mbps(dir.path(), best, &format!("--frames {frames}"));
    assert!(measured >= mbps, "{measured} Mb/s: {best}");
    let report = &json(dir.path(), &format!("synth core --area-only --target {}", best["target"]))[0];
    assert!((number(report, "luts") / number(best, "luts") - 1.0).abs() <= 0.2, "{best}\n{report}");
}

#[test]
#[ignore = "takes several minutes"]
fn a_long_frame_with_crc32_needs_at_most_2_55_db() {
    assert_best_design_holds(
        "--k 750 --e 1500 --crc crc32 --clock-mhz 200 --luts 60000",
        1e-4,
        2.55,
        200.0,
        2000,
    );
}

#[test]
#[ignore = "takes several minutes"]
fn ten_gigabits_a_second_need_at_most_3_db() {
    assert_best_design_holds(
        "--k 512 --e 1024 --crc crc16 --clock-mhz 250 --luts 100000",
        1e-4,
        3.0,
        1e4,
        20_000,
    );
}
