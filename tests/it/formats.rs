//! Files as the first release wrote them. Every later release has to open them whole, so the
//! samples in `tests/data/format-1` never change; a new format gets a folder of its own.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::common::polargen;

fn samples() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/format-1")).unwrap().flatten() {
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    folder
}

fn text(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

#[test]
fn a_configuration_keeps_every_setting() {
    let folder = samples();
    for name in ["fixed.toml", "programmable.toml"] {
        polargen(folder.path(), &format!("--config {name} --out core")).success();
        let [old, mut new] = [name, "core/polargen.toml"]
            .map(|name| text(folder.path(), name).parse::<toml::Table>().unwrap());
        // Format 2 adds to each entry which of its values were filled in.
        for entry in new.get_mut("entry").and_then(toml::Value::as_array_mut).into_iter().flatten() {
            entry.as_table_mut().unwrap().remove("derived");
        }
        assert_eq!(new["gain"].as_str(), Some("off"));
        for (key, value) in old.iter().filter(|(key, _)| *key != "format") {
            assert_eq!(new.get(key), Some(value), "{name}: {key}");
        }
    }
}

const SIMULATE: &str = "simulate --n 64 --crc crc6 --frozen construct.txt --graphs select.txt";

#[test]
fn results_continue_with_their_frozen_set_and_list() {
    let folder = samples();
    let simulate = |more: &str| {
        polargen(folder.path(), &format!("{SIMULATE} --ebn0 5 --frames 900 --noise-frames 50 --json {more}"))
            .success()
    };
    let continued = simulate("--out results.jsonl");
    assert!(continued.stderr.contains("continuing") && continued.stderr.contains("--gain off"));
    let (continued, mut anew) = (continued.json().remove(0), simulate("--gain off").json().remove(0));
    assert_eq!(anew["settings"].as_object_mut().unwrap().remove("gain").unwrap(), "off");
    // The stored noise frames have no cycles.
    assert!(continued["mean_noise_cycles"].is_null() && anew["mean_noise_cycles"].is_number());
    for key in ["mean_noise_cycles", "total_noise_cycles", "worst_noise_cycles", "noise_cycle_histogram"] {
        anew[key] = continued[key].clone();
    }
    assert_eq!(continued, anew);
}

#[test]
fn results_stay_without_gain_control() {
    let folder = samples();
    let simulate = |more: &str| polargen(folder.path(), &format!("{SIMULATE} --frames 200 {more}"));
    fs::write(folder.path().join("auto.toml"), "gain = 'auto'").unwrap();
    for given in ["--gain auto", "--config auto.toml"] {
        simulate(&format!("--ebn0 5 --out results.jsonl {given}")).refused(&["--gain (off against auto)"]);
    }
    for points in ["5,6", "6,7"] {
        simulate(&format!("--ebn0 {points} --out results.jsonl")).success();
    }
    simulate("--ebn0 8 --gain off --out off.jsonl").success();
    assert_eq!(polargen(folder.path(), "merge results.jsonl off.jsonl --json").success().json().len(), 4);
    simulate("--ebn0 8 --out auto.jsonl").success();
    polargen(folder.path(), "merge results.jsonl auto.jsonl").refused(&["--gain (off against auto)"]);
}

#[test]
fn a_checkpoint_continues_to_the_same_result() {
    for name in ["select.txt", "construct.txt"] {
        let folder = samples();
        let due = text(folder.path(), name);
        fs::remove_file(folder.path().join(name)).unwrap();
        let command =
            due.lines().find_map(|line| line.strip_prefix("# polargen ").filter(|rest| rest.contains("--")));
        let output = polargen(folder.path(), &format!("{} --out {name}", command.unwrap())).success();
        assert!(output.stderr.contains("continuing") && output.stderr.contains("--gain off"));
        assert_eq!(text(folder.path(), name), due);
    }
}
