//! Edits to a generated `polargen.toml` take effect or are refused, and every command sees its table.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::common::polargen;
use crate::hardware::generated;

fn text(dir: &Path, path: &str) -> String {
    fs::read_to_string(dir.join(path)).unwrap()
}

fn edit(dir: &Path, path: &str, old: &str, new: &str) {
    assert!(text(dir, path).contains(old), "no {old:?}");
    fs::write(dir.join(path), text(dir, path).replacen(old, new, 1)).unwrap();
}

/// Without the record of what was filled in.
fn settings(dir: &Path, folder: &str) -> Vec<String> {
    let text = text(dir, &format!("{folder}/polargen.toml"));
    text.lines().filter(|line| !line.starts_with("derived.")).map(String::from).collect()
}

#[test]
fn an_edit_gives_what_the_changed_command_gives() {
    for (before, old, new, after) in [
        ("--list 2", "construction = \"5g\"", "construction = \"tuned\"", "--list 2 --construction tuned"),
        (
            "--n 64 --construction ga",
            "ebn0 = 2.5",
            "ebn0 = -9.0",
            "--n 64 --construction ga --design-ebn0 -9",
        ),
        ("--n 64 --construction ga", "\"ga\"", "\"pw\"", "--n 64 --construction pw"),
        ("--nr uplink --a 32 --e 108", "\ne = 108", "\ne = 70", "--nr uplink --a 32 --e 70"),
        ("--n 64 --list 4", "\nk = 32", "\nk = 9", "--n 64 --list 4 --k 9"),
        ("--n 64 --list 4", "list = 4", "list = 9", "--n 64 --list 9"),
        ("--n 64", "quant = \"7.2\"", "quant = 6.1", "--n 64 --quant 6.1"),
        ("--n 64", "format = 2", "format = 2\nprogrammable = true", "--n 64 --programmable"),
        // A stored file without `crc-tests` has no limit on them.
        ("--n 64", "format = 2", "format = 2\nbudget = 400", "--n 64 --budget 400 --crc-tests off"),
        ("--n 64 --list 2 --budget 90", "budget = 90", "budget = 900", "--n 64 --list 2 --budget 900"),
        ("--n 64 --budget 400", "\nbudget = 400", "", "--n 64"),
        ("--n 64 --budget 400 --entry k=9", "budget = 400", "budget = 90", "--n 64 --budget 90 --entry k=9"),
        ("--n 64 --entry k=9", "\nk = 9", "\nk = 20", "--n 64 --entry k=20"),
        ("--n 64 --entry k=9", "iterations = 50", "iterations = 7", "--n 64 --entry k=9 --iterations 7"),
    ] {
        let dir = generated(before);
        let dir = dir.path();
        edit(dir, "core/polargen.toml", old, new);
        polargen(dir, "--config core/polargen.toml --out core").success();
        polargen(dir, &format!("{after} --out direct")).success();
        assert_eq!(settings(dir, "core"), settings(dir, "direct"), "{new}");
    }
}

#[test]
fn a_list_that_the_user_gave_or_edited_stays_theirs() {
    let dir = generated("--n 8 --crc none --list 1");
    let dir = dir.path();
    edit(dir, "core/polargen.toml", "  [0, 1, 2],\n", "  [0, 1, 2],\n  [2, 1, 0],\n");
    edit(dir, "core/polargen.toml", "  0, 1, 2, 4,", "  0, 1, 2, 3,");
    polargen(dir, "--config core/polargen.toml --out core").success();
    let kept = text(dir, "core/polargen.toml");
    assert!(
        kept.contains("list = 2") && kept.contains("  0, 1, 2, 3,") && !kept.contains("construction"),
        "{kept}"
    );
    polargen(dir, "--config core/polargen.toml --construction pw --k 2 --out core").success();
    assert!(text(dir, "core/polargen.toml").contains("[2, 1, 0]"));
}

#[test]
fn an_edit_that_cannot_take_effect_is_refused() {
    let released = include_str!("../../data/format-1/fixed.toml");
    let table = include_str!("../../data/format-1/programmable.toml");
    for (file, old, new, named) in [
        (released, "\nk = 12", "\nk = 13", "`frozen`"),
        (released, "17, 18,", "17, 19,", "remove `frozen` and `graphs`"),
        (released, "\"crc6\"", "0x61", "line 9: write this value in quotes"),
        (table, "programmable = true", "programmable = false", "`entries`"),
        (table, "rate-recovery = true", "rate-recovery = false", "5G NR"),
    ] {
        let dir = tempfile::tempdir().unwrap();
        fs::write(dir.path().join("my.toml"), file.replacen(old, new, 1)).unwrap();
        polargen(dir.path(), "--config my.toml --out core").refused(&[named]);
    }
}

#[test]
fn options_still_change_the_code_of_a_released_file() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("my.toml"), include_str!("../../data/format-1/fixed.toml")).unwrap();
    polargen(dir.path(), "--config my.toml --k 20 --list 5 --out core").success();
    assert!(text(dir.path(), "core/polargen.toml").contains("offset-r = 0.5"));
}

#[test]
fn a_polynomial_without_its_leading_term_draws_a_warning() {
    let dir = tempfile::tempdir().unwrap();
    for (crc, meant) in [("0x1021", "0x11021"), ("0x8005", "0x18005"), ("0x04C11DB7", "0x104C11DB7")] {
        for options in [format!("--n 64 --k 24 --crc {crc}"), format!("--n 64 --entry k=24,crc={crc}")] {
            let output = polargen(dir.path(), &format!("{options} --list 1 --out core")).success();
            assert!(output.stderr.contains(&format!("is --crc {meant}")), "{}", output.stderr);
        }
    }
}

#[test]
fn simulate_decodes_the_entries_of_a_table_at_the_cores_cycles() {
    let dir = generated("--n 128 --list 2 --entry empty --entry n=32,k=9 --entry n=64,k=20");
    let simulate = |options: &str| -> Value {
        polargen(dir.path(), &format!("simulate {options} --ebn0 4 --frames 200 --json"))
            .success()
            .json()
            .remove(0)
    };
    for (chosen, code) in
        [("", "--n 32 --k 9"), ("--index 2", "--n 64 --k 20"), ("--index 2 --k 30", "--n 64 --k 30")]
    {
        let entry = simulate(&format!("--config core/polargen.toml {chosen}"));
        let fixed = simulate(&format!("{code} --list 2 --stop frozen --lanes 16"));
        assert_eq!(entry["total_iterations"], fixed["total_iterations"]);
        assert_ne!(entry["total_cycles"], fixed["total_cycles"]);
    }
    polargen(dir.path(), "simulate --config core/polargen.toml --index 0 --ebn0 4").refused(&["--index 0"]);
}

#[test]
fn shards_of_different_cores_do_not_merge() {
    let dir = tempfile::tempdir().unwrap();
    let run = "simulate --n 64 --list 2 --stop frozen --ebn0 4 --frames 200";
    polargen(dir.path(), &format!("{run} --lanes 32 --shard 1/2 --out first")).success();
    for (index, other) in ["--lanes 32 --programmable", "--lanes 2"].iter().enumerate() {
        polargen(dir.path(), &format!("{run} {other} --shard 2/2 --out {index}")).success();
        polargen(dir.path(), &format!("merge first {index}")).refused(&[other
            .rsplit("--")
            .next()
            .unwrap()
            .split(' ')
            .next()
            .unwrap()]);
    }
}
