//! `simulate --target-bler`.

use std::fs;
use std::path::Path;

use tempfile::tempdir;

use super::number;
use crate::common::{json_lines, polargen};

#[test]
fn the_last_line_has_the_ebn0_at_which_other_frames_show_that_rate() {
    for core in ["--n 128 --engine scl", "--n 64 --engine sc --modulation 16qam --fading block:8"] {
        let simulate = |args: &str| polargen(Path::new("."), &format!("simulate {core} {args} --json"));
        let points = simulate("--target-bler 4e-3 --errors 300").success().json();
        let last = points.last().unwrap();
        assert!(number(last, "bler_low") <= 4e-3 && 4e-3 <= number(last, "bler_high"), "{last}");
        let check =
            &simulate(&format!("--ebn0 {} --errors 300 --seed 7", last["ebn0_db"])).success().json()[0];
        assert!((3e-3..5.3e-3).contains(&number(check, "bler")), "{core}: {check}");
    }
}

#[test]
fn a_second_run_continues_the_file_to_the_same_answer() {
    let dir = tempdir().unwrap();
    let run = || {
        polargen(dir.path(), "simulate --n 64 --engine sc --target-bler 1e-2 --out a.jsonl --json").success()
    };
    let (first, path) = (run(), dir.path().join("a.jsonl"));
    let whole = fs::read_to_string(&path).unwrap();
    assert_eq!(json_lines(&whole), first.json());

    fs::write(&path, whole.lines().next().unwrap()).unwrap();
    let second = run();
    assert!(second.stderr.contains("continuing"));
    assert_eq!((second.stdout, fs::read_to_string(&path).unwrap()), (first.stdout, whole));
}

#[test]
fn a_rate_that_cannot_be_measured_is_refused() {
    for (args, words) in [
        ("0", &["--target-bler 0", "1e-14 to 0.5"][..]),
        ("nan", &["--target-bler"]),
        ("1e-9", &["hours", "--frames 1e11"]),
        ("1e-3 --frames 500", &["--frames 500", "10000 or more"]),
        ("1e-3 --errors 2", &["--errors 2"]),
        ("1e-3 --ebn0 2", &["--ebn0"]),
        ("1e-3 --shard 1/2", &["--shard"]),
    ] {
        polargen(Path::new("."), &format!("simulate --n 64 --target-bler {args}")).refused(words);
    }
}
