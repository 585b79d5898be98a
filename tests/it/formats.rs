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
        let [old, new] = [name, "core/polargen.toml"]
            .map(|name| text(folder.path(), name).parse::<toml::Table>().unwrap());
        for (key, value) in old.iter().filter(|(key, _)| *key != "format") {
            assert_eq!(new.get(key), Some(value), "{name}: {key}");
        }
    }
}

#[test]
fn results_continue_with_their_frozen_set_and_list() {
    let folder = samples();
    let simulate = |out: &str| {
        let code = "--n 64 --crc crc6 --frozen construct.txt --graphs select.txt";
        polargen(
            folder.path(),
            &format!("simulate {code} --ebn0 5 --frames 900 --noise-frames 50 --json {out}"),
        )
        .success()
    };
    let continued = simulate("--out results.jsonl");
    assert!(continued.stderr.contains("continuing"));
    let (continued, mut anew) = (continued.json().remove(0), simulate("").json().remove(0));
    // The stored noise frames have no cycles.
    assert!(continued["mean_noise_cycles"].is_null() && anew["mean_noise_cycles"].is_number());
    for key in ["mean_noise_cycles", "total_noise_cycles", "worst_noise_cycles", "noise_cycle_histogram"] {
        anew[key] = continued[key].clone();
    }
    assert_eq!(continued, anew);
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
        assert!(output.stderr.contains("continuing"));
        assert_eq!(text(folder.path(), name), due);
    }
}
