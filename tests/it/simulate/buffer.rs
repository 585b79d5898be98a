//! The cycles of noise frames, and the buffer for `--interval`.

use std::path::Path;

use itertools::Itertools;
use serde_json::Value;
use tempfile::tempdir;

use super::number;
use crate::channel::{Channel, Stream};
use crate::common::{core_spec, polargen};
use crate::core::timing::Timeline;
use crate::decoder;

const SMALL: &str = "simulate --n 64 --crc crc6 --list 4";

fn point(folder: &Path, args: &str) -> Value {
    polargen(folder, &format!("{args} --json")).success().json().remove(0)
}

/// The cycles of the first frames that `SMALL` draws at 3 dB, in one stream.
fn cycles(stream: Stream, frames: u64) -> Vec<u64> {
    let core = core_spec("n = 64; crc = 'crc6'; list = 4");
    let (chain, channel) = (core.spec().chain(), Channel::new(0.5, 3.0, 1, stream));
    let (mut decoder, mut timeline) = (decoder::bit_true(core.spec()), Timeline::new(&core));
    let llrs = |index| match stream {
        Stream::PureNoise => channel.noise(chain, index),
        _ => channel.frame(chain, index).llrs,
    };
    (0..frames).map(|index| timeline.interval(&decoder.decode(&llrs(index)))).collect()
}

#[test]
fn noise_frames_have_their_own_cycles() {
    let point = point(Path::new("."), &format!("{SMALL} --ebn0 3 --frames 10 --noise-frames 64"));
    let cycles = cycles(Stream::PureNoise, 64);
    assert_eq!(number(&point, "mean_noise_cycles"), cycles.iter().sum::<u64>() as f64 / 64.0);
    assert_eq!(point["worst_noise_cycles"], *cycles.iter().max().unwrap());
    assert!(point.get("buffer_frames").is_none());
}

#[test]
fn the_buffer_holds_the_frames_of_the_run() {
    const INTERVAL: u64 = 200;
    let point = point(Path::new("."), &format!("{SMALL} --ebn0 3 --frames 8000 --interval {INTERVAL}"));
    let waits = cycles(Stream::Measurement, 8000).into_iter().scan(0, |wait: &mut u64, cycles| {
        *wait = (*wait + cycles).saturating_sub(INTERVAL);
        Some(wait.div_ceil(INTERVAL))
    });
    let due = waits.sorted().rev().nth(number(&point, "block_errors") as usize).unwrap();
    assert!(due >= 2 && due.abs_diff(number(&point, "buffer_frames") as u64) <= 1, "{due}: {point}");
}

#[test]
fn merge_gives_the_buffer_of_the_whole_run_for_any_interval() {
    let folder = tempdir().unwrap();
    let run = |args: &str| point(folder.path(), args);
    let simulate = format!("{SMALL} --ebn0 3 --frames 1000 --noise-frames 100");
    let whole = run(&format!("{simulate} --interval 200"));
    assert!(whole["interval"] == 200 && whole["buffer_frames"].is_u64());
    assert_eq!(whole.get("noise_buffer_frames"), Some(&Value::Null));
    run(&format!("{simulate} --shard 1/2 --out a.jsonl"));
    run(&format!("{simulate} --shard 2/2 --out b.jsonl --interval 200"));
    assert_eq!(run(&format!("{simulate} --shard 2/2 --out b.jsonl"))["interval"], 200);
    assert_eq!(run("merge a.jsonl b.jsonl")["buffer_frames"], whole["buffer_frames"]);

    let merge = |interval: f64| format!("merge a.jsonl b.jsonl --interval {interval}");
    for (mean, worst, buffer) in [
        ("mean_cycles", "worst_cycles", "buffer_frames"),
        ("mean_noise_cycles", "worst_noise_cycles", "noise_buffer_frames"),
    ] {
        let (mean, worst) = (number(&whole, mean).floor(), number(&whole, worst));
        assert_eq!(run(&merge(mean)).get(buffer), Some(&Value::Null));
        assert!(number(&run(&merge(mean + 1.0)), buffer) > 2.0);
        assert_eq!(run(&merge(worst))[buffer], 0);
    }
    let printed = |style| polargen(folder.path(), &format!("{} {style}", merge(200.0))).success().stdout;
    assert!(printed("").ends_with("none can\n"));
    assert!(printed("--csv").ends_with(&format!(",200,{},\n", whole["buffer_frames"])));
}

#[test]
fn an_interval_needs_cycles() {
    let folder = tempdir().unwrap();
    let software = format!("{SMALL} --decoder sc --ebn0 3 --frames 8");
    polargen(folder.path(), &format!("{software} --interval 50")).refused(&["--interval", "--decoder sc"]);
    point(folder.path(), &format!("{software} --out a.jsonl"));
    polargen(folder.path(), "merge a.jsonl --interval 50").refused(&["--interval", "a.jsonl"]);
    polargen(folder.path(), &format!("{SMALL} --ebn0 3 --interval 0")).refused(&["--interval"]);
}
