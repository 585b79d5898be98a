//! `simulate`, `merge` and `plot`.

use std::fs;
use std::path::Path;

use itertools::Itertools;
use serde_json::Value;
use tempfile::tempdir;

use super::{interrupt, number};
use crate::channel::{Channel, Stream};
use crate::common::{core_spec, json_lines, polargen};
use crate::core::timing::Timeline;
use crate::decoder;

const SMALL: &str = "simulate --n 64 --crc crc6 --list 4";

fn simulate(folder: &Path, args: &str) -> Vec<Value> {
    polargen(folder, &format!("{SMALL} {args} --json")).success().json()
}

fn stored(folder: &Path, name: &str) -> Vec<Value> {
    json_lines(&fs::read_to_string(folder.join(name)).unwrap_or_default())
}

#[test]
fn counts_equal_those_of_decoding_the_frames_one_by_one() {
    let core = core_spec("n = 64; crc = 'crc6'; list = 4");
    let (chain, mut decoder, mut timeline) =
        (core.spec().chain(), decoder::bit_true(core.spec()), Timeline::new(&core));
    let (mut errors, mut undetected, mut iterations, mut cycles) = (0, 0, 0, Vec::new());
    for index in 0..3001 {
        if index % 64 == 0 {
            timeline.reset();
        }
        let frame = Channel::new(0.5, 0.0, 9, Stream::Measurement).frame(chain, index);
        let decoded = decoder.decode(&frame.llrs);
        errors += u64::from(!decoded.ok() || decoded.payload != frame.payload);
        undetected += u64::from(decoded.ok() && decoded.payload != frame.payload);
        iterations += decoded.iterations();
        cycles.push(timeline.interval(&decoded));
    }
    let point = &simulate(Path::new("."), "--ebn0 0 --frames 3001 --seed 9")[0];
    assert!(undetected > 0);
    let counts = ["frames", "block_errors", "undetected_errors", "worst_cycles"].map(|key| &point[key]);
    assert_eq!(counts, [3001, errors, undetected, *cycles.iter().max().unwrap()].map(Value::from).each_ref());
    assert!((number(point, "mean_iterations") - f64::from(iterations) / 3001.0).abs() < 1e-9);
    assert!((number(point, "mean_cycles") - cycles.iter().sum::<u64>() as f64 / 3001.0).abs() < 1e-9);
    assert!(
        number(point, "bler_low") < number(point, "bler")
            && number(point, "bler") < number(point, "bler_high")
    );
}

#[test]
fn a_seed_gives_the_same_counts_on_any_number_of_threads() {
    let run = |args: &str| {
        simulate(Path::new("."), &format!("--ebn0 -1,2:1:4 --errors 60 --noise-frames 300 {args}"))
    };
    let one = run("--threads 1");
    assert_eq!(one.iter().map(|point| number(point, "ebn0_db")).collect_vec(), [-1.0, 2.0, 3.0, 4.0]);
    assert!(one.iter().all(|point| (60.0..124.0).contains(&number(point, "block_errors"))));
    assert_eq!(one, run("--threads 2"));
    assert_eq!(one, run("--threads 7"));
    assert_ne!(one[3]["total_iterations"], run("--seed 2")[3]["total_iterations"]);
}

#[test]
fn a_longer_crc_raises_fewer_false_alarms() {
    let alarms = |crc| {
        let args = format!(
            "simulate --n 32 --k 12 --crc {crc} --list 4 --ebn0 3 --frames 1 --noise-frames 2000 --json"
        );
        let point = &polargen(Path::new("."), &args).success().json()[0];
        assert_eq!(point["noise_frames"], 2000);
        number(point, "false_alarms")
    };
    let (short, long) = (alarms("0x3"), alarms("crc11"));
    assert!(short > 100.0 && long < 20.0, "{short} {long}");
}

#[test]
fn real_messages_beat_coarse_ones() {
    let errors = |args| {
        number(&simulate(Path::new("."), &format!("--ebn0 3 --frames 2000 {args}"))[0], "block_errors")
    };
    let (fine, coarse) = (errors("--quant 10.4"), errors("--quant 4.2"));
    let (float, exact) = (errors("--decoder bpl-float"), errors("--decoder bpl-exact"));
    assert!(
        (fine - float).abs() < 0.15 * float && (exact - float).abs() < 0.25 * float,
        "{fine} {float} {exact}"
    );
    assert!(coarse > 1.5 * float, "{coarse} {float}");
}

#[test]
fn table_and_csv_show_the_same_counts() {
    let args = "--ebn0 2 --frames 500 --label 'a, \"b\"'";
    let point = &simulate(Path::new("."), args)[0];
    let table = polargen(Path::new("."), &format!("{SMALL} {args}")).success().stdout;
    let row = table.lines().nth(1).unwrap().split_whitespace().collect_vec();
    assert_eq!(row[..3], ["2.00", "500", &point["block_errors"].to_string()]);
    let text = polargen(Path::new("."), &format!("{SMALL} {args} --csv")).success().stdout;
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let (names, row) = (reader.headers().unwrap().clone(), reader.records().next().unwrap().unwrap());
    for (name, cell) in names.iter().zip(&row) {
        match point.get(name).unwrap() {
            Value::Number(value) => {
                assert!((cell.parse::<f64>().unwrap() - value.as_f64().unwrap()).abs() < 1e-9)
            }
            Value::String(text) => assert_eq!(cell, text),
            _ => assert!(["", "true"].contains(&cell), "{name}"),
        }
    }
}

#[test]
fn a_run_can_be_extended() {
    let folder = tempdir().unwrap();
    simulate(folder.path(), "--ebn0 2 --frames 100 --noise-frames 10 --out r.jsonl");
    let longer = simulate(folder.path(), "--ebn0 2,3 --frames 1000 --noise-frames 99 --out r.jsonl");
    assert_eq!(longer, simulate(folder.path(), "--ebn0 2,3 --frames 1000 --noise-frames 99"));
    assert_eq!(longer, stored(folder.path(), "r.jsonl"));
}

#[test]
fn an_interrupted_run_continues_to_the_same_counts() {
    for signal in ["INT", "TERM", "KILL"] {
        let folder = tempdir().unwrap();
        let frames =
            || stored(folder.path(), "r.jsonl").first().map_or(0, |point| number(point, "frames") as u64);
        let endless = format!("{SMALL} --ebn0 3 --frames 1e12 --threads 1 --out r.jsonl");
        let status = interrupt(folder.path(), &endless, signal, || frames() > 0);
        assert_eq!(status, (signal != "KILL").then_some(1));
        assert_eq!(stored(folder.path(), "r.jsonl")[0]["complete"], false);
        let args = format!("--ebn0 3 --frames {}", frames() + 1000);
        assert_eq!(simulate(folder.path(), &format!("{args} --out r.jsonl")), simulate(folder.path(), &args));
    }
}

#[test]
fn the_longest_sweep_can_be_read_back() {
    let folder = tempdir().unwrap();
    let point = simulate(folder.path(), "--ebn0 1 --frames 20000").remove(0);
    let line = |index: i32| {
        let mut point = point.clone();
        point["ebn0_db"] = (f64::from(index) / 100.0).into();
        point["label"] = "long".repeat(1000).into();
        format!("{point}\n")
    };
    fs::write(folder.path().join("r.jsonl"), (0..1000).map(line).collect::<String>()).unwrap();
    assert!(fs::metadata(folder.path().join("r.jsonl")).unwrap().len() > 4 << 20);
    assert_eq!(polargen(folder.path(), "merge r.jsonl --json").success().json().len(), 1000);
}

#[test]
fn a_file_of_another_run_or_kind_is_kept() {
    let folder = tempdir().unwrap();
    let before = simulate(folder.path(), "--ebn0 2 --frames 200 --out r.jsonl");
    let again = |args| polargen(folder.path(), &format!("{SMALL} --ebn0 2 {args}"));
    again("--out r.jsonl --iterations 9").refused(&["r.jsonl", "--iterations (50 against 9)"]);
    again("--out r.jsonl --seed 5").refused(&["--seed"]);
    again("--out r.jsonl --shard 1/2").refused(&["--shard"]);
    again("--out r.jsonl --frames 100").refused(&["200 frames"]);
    assert_eq!(before, stored(folder.path(), "r.jsonl"));
    fs::write(folder.path().join("notes"), "mine").unwrap();
    again("--out notes").refused(&["notes, line 1"]);
    polargen(folder.path(), "merge r.jsonl --out notes").refused(&["notes, line 1"]);
    polargen(folder.path(), "plot r.jsonl --out r.jsonl").refused(&["--out"]);
    assert_eq!(fs::read_to_string(folder.path().join("notes")).unwrap(), "mine");
}

#[test]
fn bad_options_are_refused() {
    for (args, word) in [
        ("", "--ebn0"),
        ("--ebn0 3:1:2", "START:STEP:STOP"),
        ("--ebn0 nan", "--ebn0"),
        ("--ebn0 2 --frames 0", "--frames"),
        ("--ebn0 2 --errors 1.5", "--errors"),
        ("--ebn0 2 --threads 0", "--threads"),
        ("--ebn0 2 --shard 3/2", "--shard"),
        ("--ebn0 2 --shard 0/0", "--shard"),
        ("--ebn0 2 --json --csv", "--csv"),
    ] {
        polargen(Path::new("."), &format!("{SMALL} {args}")).refused(&[word]);
    }
}

#[test]
fn merged_shards_equal_the_whole_run() {
    let folder = tempdir().unwrap();
    let args = "--ebn0 1,3 --frames 1000 --noise-frames 100";
    for shard in 0..3 {
        simulate(folder.path(), &format!("{args} --shard {shard}/3 --out {shard}.jsonl"));
    }
    let partial = polargen(folder.path(), "merge 0.jsonl 1.jsonl --out part.jsonl").success();
    assert!(partial.stderr.contains("missing: 2"), "{}", partial.stderr);
    let merged = polargen(folder.path(), "merge part.jsonl 2.jsonl --json").success().json();
    let whole = simulate(folder.path(), args);
    assert_eq!(merged.len(), whole.len());
    for (mut merged, whole) in merged.into_iter().zip(whole) {
        (merged["shards"], merged["shard_count"]) = (whole["shards"].clone(), 1.into());
        assert_eq!(merged, whole);
    }
}

#[test]
fn mismatched_or_repeated_shards_are_refused() {
    let folder = tempdir().unwrap();
    simulate(folder.path(), "--ebn0 2 --frames 200 --shard 2/2 --out a.jsonl");
    for (args, words) in [
        ("--shard 0/2", "shard 2/2 is repeated"),
        ("--shard 1/3", "--shard"),
        ("--shard 1/2 --seed 2", "--seed (1 against 2)"),
        ("--shard 1/2 --quant 6.1", "--quant"),
        ("--shard 1/2 --k 30", "the frozen set"),
        ("--shard 1/2 --decoder bpl-float", "--decoder"),
    ] {
        let other = simulate(folder.path(), &format!("--ebn0 2 --frames 200 {args}"));
        fs::write(folder.path().join("b.jsonl"), other[0].to_string()).unwrap();
        polargen(folder.path(), "merge a.jsonl b.jsonl --out m.jsonl")
            .refused(&["a.jsonl", "b.jsonl", words]);
    }
    assert!(!folder.path().join("m.jsonl").exists());
    let good = stored(folder.path(), "a.jsonl").remove(0);
    for (key, value, words) in [("format", 2, "upgrade"), ("block_errors", 999, "contradict")] {
        let mut bad = good.clone();
        bad[key] = value.into();
        fs::write(folder.path().join("b.jsonl"), format!("\n{bad}")).unwrap();
        polargen(folder.path(), "merge b.jsonl").refused(&["b.jsonl, line 2", words]);
    }
}

#[test]
fn a_plot_overlays_files_and_keeps_text_as_text() {
    let folder = tempdir().unwrap();
    simulate(folder.path(), "--ebn0 1:1:3,30 --frames 300 --out a.jsonl");
    simulate(folder.path(), "--ebn0 1:1:3 --frames 300 --iterations 5 --out b.jsonl");
    fs::write(folder.path().join("c.csv"), "ebn0_db,frames,frame_errors,label\n2,1000,7,<b>&\n").unwrap();
    let output =
        polargen(folder.path(), "plot a.jsonl b.jsonl c.csv --title '</text>' --out p.svg").success();
    assert_eq!(output.stderr, "");
    let svg = fs::read_to_string(folder.path().join("p.svg")).unwrap();
    for text in ["iterations 50", "iterations 5\n", "&lt;b&gt;&amp;", "&lt;/text&gt;", "1e-2", "None counted"]
    {
        assert!(svg.contains(text), "{text}");
    }
    // Seven points and three legend entries, each a disc and its outline.
    assert_eq!(svg.matches("<circle").count(), 20);
    assert!(polargen(folder.path(), "plot a.jsonl --metric cycles").success().stdout.contains("Mean cycles"));
    polargen(folder.path(), "plot a.jsonl --metric false-alarms").refused(&["--metric", "--noise-frames"]);
    polargen(folder.path(), "plot p.svg").refused(&["p.svg", "ebn0_db"]);
}
