//! `encode` and `decode`.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use itertools::Itertools;

use super::support::{llr_text, noisy_frames, root};
use crate::common::{Output, command, json_lines, run};

const SETTINGS: &str = "n = 64\nk = 24\nlist = 4";
const DECODE: &str = "decode --n 64 --k 24 --list 4";

fn pipe(args: &str, input: &str) -> Output {
    run(&mut command(root(), args), input.as_bytes())
}

#[test]
fn reference_vectors_go_through_both_commands() {
    for case in json_lines(include_str!("../../data/mother.jsonl")) {
        let code = format!("--n {} --k {} --crc {} --list 1", case["n"], case["k"], case["crc"]);
        let [message, codeword] =
            ["message", "codeword"].map(|key| format!("{}\n", case[key].as_str().unwrap()));
        assert_eq!(pipe(&format!("encode {code}"), &message).success().stdout, codeword);
        assert_eq!(
            pipe(&format!("encode {code} --json -"), &message).json()[0]["codeword"],
            case["codeword"]
        );
        let llrs = codeword.replace('0', "4 ").replace('1', "-4 ");
        assert_eq!(pipe(&format!("decode {code}"), &llrs).success().stdout, message);
    }
}

#[test]
fn decode_reports_what_the_model_gives_and_failures_are_no_error() {
    let frames = noisy_frames(SETTINGS, 0.9, 100);
    let output = pipe(&format!("{DECODE} --json"), &llr_text(&frames, 1.0)).success();
    let mut model = crate::Core::from_toml(SETTINGS).unwrap().model();
    let wanted = frames.iter().map(|(_, llrs)| model.decode(llrs).unwrap()).collect_vec();
    for (report, frame) in output.json().iter().zip_eq(&wanted) {
        let wanted = serde_json::json!({
            "payload": frame.payload.iter().join(""),
            "ok": frame.ok,
            "graph": frame.graph,
            "iterations": frame.iterations,
            "cycles": frame.cycles,
        });
        assert_eq!(report, &wanted);
    }
    assert!(wanted.iter().any(|frame| frame.graph > 0));
    let failed = wanted.iter().filter(|frame| !frame.ok).count();
    assert_eq!(output.stderr, format!("{failed} of 100 frames failed to decode\n"));
}

#[test]
fn the_wrong_sign_draws_a_hint() {
    let frames = noisy_frames(SETTINGS, 0.6, 20);
    let (plain, negated) = (llr_text(&frames, 1.0), llr_text(&frames, -1.0));
    assert!(pipe(DECODE, &negated).success().stderr.contains("try --negate"));
    assert!(pipe(&format!("{DECODE} --negate"), &plain).success().stderr.contains("leave out --negate"));

    let mended = pipe(&format!("{DECODE} --negate"), &negated).success();
    assert_eq!(mended.stderr, "");
    assert!(mended.stdout.lines().eq(frames.iter().map(|(payload, _)| payload.iter().join(""))));
    assert!(!pipe(DECODE, &llr_text(&noisy_frames(SETTINGS, 2.0, 20), 1.0)).stderr.contains("hint"));
}

#[test]
fn the_wrong_scale_draws_a_warning_with_the_share() {
    let decode = |args: &str, llrs| pipe(&format!("decode --n 8 --crc none {args}"), llrs).success().stderr;
    let large = "-90 -80 -70 -60 50 40 9 8";
    assert!(decode("", large).contains("warning: 75% of the LLRs are clipped"));
    assert_eq!(decode("--llr-scale 0.1", large), "");
    assert!(decode("", "0.1 0.1 0.1 0.1 -1 -1 1 1").contains("warning: 50% of the LLRs round to 0"));
}

#[test]
fn each_frame_is_answered_before_the_next_is_read() {
    let mut decode = command(root(), "decode --n 8 --crc none");
    let mut child = decode.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut answers = BufReader::new(output).lines();
    for (llrs, payload) in [("-4 -4 -4 -4 4 4 4 4\r\n", "1000"), ("4 4 4 4 4 4 4 4\n", "0000")] {
        input.write_all(llrs.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), payload);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_bad_line_ends_the_job_after_the_good_ones() {
    let output = pipe("encode --n 8 --crc none", "1000\n10\n0000\n");
    assert_eq!(output.stdout, "11110000\n");
    output.refused(&["standard input, line 2"]);
}
