//! The stored results of `sim/results`, and the script that replays them.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::json;
use tempfile::tempdir;

use crate::common::{Output, json_lines, run, shared};

const RESULTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/sim/results");

fn replay(folder: impl AsRef<Path>, args: &str) -> Output {
    let mut command = Command::new("python3");
    command.arg(folder.as_ref().join("replay.py")).args(args.split(' '));
    command.env("POLARGEN", env!("CARGO_BIN_EXE_polargen"));
    if cfg!(shared_data) {
        command.env("AUTHORS", shared("outside"));
    }
    run(&mut command, b"")
}

#[test]
fn a_curve_of_each_group_replays_exactly() {
    let files = [
        "core/5g-1.jsonl",
        // The RNTI guard changes only a few of this curve's frames.
        "crc-tests/downlink-1600-8.jsonl",
        "decoders/overview-psc.jsonl",
        "engines/folded_64.jsonl",
        "length/sc_core.jsonl",
        // Rate recovery sets the cycles of this curve's quickest frames.
        "nr/bch_32_864_codeword_1.jsonl",
        "nr/uplink_19_54_sign_1.jsonl",
        "receiver/dci_39_1_fading_core.jsonl",
        "sc/block_core.jsonl",
        "scl/downlink_40_108_scale_6.jsonl",
    ];
    let report = replay(RESULTS, &files.join(" ")).success().stdout;
    assert_eq!(report.matches(": ok\n").count(), files.len(), "{report}");
    for group in fs::read_dir(RESULTS).unwrap().flatten() {
        let prefix = format!("{}/", group.file_name().display());
        let is_replayed = files.iter().any(|file| file.starts_with(&prefix));
        assert!(is_replayed || !group.path().join("commands.txt").exists(), "add a curve of {prefix}");
    }
}

#[test]
fn every_stored_curve_has_a_command_that_begins_alike() {
    let report = replay(RESULTS, "--frames 16 *").success().stdout;
    for group in fs::read_dir(RESULTS).unwrap().flatten().filter(|entry| entry.path().is_dir()) {
        for file in fs::read_dir(group.path()).unwrap().flatten() {
            let title = format!("{}/{}", group.file_name().display(), file.file_name().display());
            let verdict = if title.contains("authors") && !cfg!(shared_data) { "skipped" } else { "ok" };
            assert!(!title.ends_with(".jsonl") || report.contains(&format!("{title}: {verdict}")), "{title}");
        }
    }
}

#[test]
fn a_missing_result_is_made_and_a_wrong_one_is_found() {
    let folder = tempdir().unwrap();
    let (group, file) = (folder.path().join("g"), folder.path().join("g/a.jsonl"));
    fs::create_dir(&group).unwrap();
    fs::copy(Path::new(RESULTS).join("replay.py"), folder.path().join("replay.py")).unwrap();
    fs::write(group.join("commands.txt"), "a.jsonl simulate --n 32 --list 2 --ebn0 2 --frames 400").unwrap();
    assert_eq!(replay(&folder, "g/a.jsonl").success().stdout, "g/a.jsonl: made\n");
    assert_eq!(replay(&folder, "--frames 200 g/*").success().stdout, "g/a.jsonl: ok\n");
    replay(&folder, "g/b.jsonl").refused(&["g/b.jsonl"]);
    let good = json_lines(&fs::read_to_string(&file).unwrap()).remove(0);
    for (key, value, args, words) in [
        ("bit_errors", json!(good["bit_errors"].as_u64().unwrap() + 1), "*", "bit_errors at 2.0 dB"),
        ("frames", json!(401), "*", "number of frames"),
        ("block_errors", json!(1), "--frames 200 *", "block_errors"),
        ("cycle_histogram", json!([[1, 400]]), "--frames 200 *", "cycle_histogram"),
        ("settings", json!({"list": 3}), "--frames 200 *", "list"),
    ] {
        let mut bad = good.clone();
        bad[key] = value;
        fs::write(&file, bad.to_string()).unwrap();
        let output = replay(&folder, args);
        assert!(output.status == 1 && output.stdout.contains(words), "{key}: {}", output.stdout);
    }
}
