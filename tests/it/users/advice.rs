//! Files as users bring them, options without effect, and advice that works when it is followed.

use std::fs;

use itertools::Itertools;

use super::support::{folder, llr_text, noisy_frames, root};
use crate::common::{Output, command, polargen, run};

const DECODE8: &str = "decode --n 8 --k 4 --crc none";
const CODE16: &str = "--n 16 --k 5 --crc none";

pub fn sample(args: &str) -> Output {
    polargen(&root().join("tests/data/failing"), args)
}

pub fn bytes(name: &str) -> Vec<u8> {
    fs::read(root().join("tests/data/failing").join(name)).unwrap()
}

pub fn pipe(args: &str, input: impl AsRef<[u8]>) -> Output {
    run(&mut command(root(), args), input.as_ref())
}

/// The options that a message says to try.
pub fn advised(output: &Output) -> &str {
    let (_, rest) = output.stderr.split_once("try ").unwrap_or_else(|| panic!("{}", output.stderr));
    rest.lines().next().unwrap()
}

#[test]
fn frames_are_read_as_they_were_meant() {
    for name in ["pandas_series.csv", "decimal_commas.txt", "numpy2_list.txt", "frames.npy"] {
        for output in [sample(&format!("{DECODE8} {name}")), pipe(DECODE8, bytes(name))] {
            assert_eq!(output.stdout, "1011\n1100\n0000\n", "{name}");
            assert_eq!(output.stderr.is_empty(), name != "pandas_series.csv", "{}", output.stderr);
        }
    }
    let wrapped = sample(&format!("decode {CODE16} wrapped_frame.txt")).success();
    assert_eq!(wrapped.stdout, "10110\n");
    assert!(wrapped.stderr.contains("4 lines are joined into each frame of 16"), "{}", wrapped.stderr);
}

#[test]
fn frozen_sets_are_read_as_they_were_meant() {
    for name in ["z_values.txt", "rank_index_pairs.csv", "sequence.mat", "mask_and_list.h"] {
        let output = sample(&format!("encode {CODE16} --frozen {name} payload5.txt"));
        assert_eq!((&*output.stdout, &*output.stderr), ("1001100101100110\n", ""), "{name}");
    }
}

#[test]
fn a_refusal_names_the_cause_before_any_output() {
    let cases: [(String, &[&str]); 5] = [
        (format!("{DECODE8} --llr-format float32 frames.npy"), &["a .npy file", "leave out --llr-format"]),
        (format!("{DECODE8} --llr-format text sequence.mat"), &["a .mat file", "leave out --llr-format"]),
        (format!("{DECODE8} --llr-format npy decimal_commas.txt"), &["no .npy file"]),
        ("encode --n 32 --k 16 --crc none hex_payload.txt".into(), &["line 1", "`ABCD`", "hexadecimal"]),
        (format!("encode {CODE16} --frozen packed_mask.h payload5.txt"), &["line 1", "`0x177f`", "packed"]),
    ];
    for (args, words) in cases {
        let output = sample(&args);
        assert_eq!(output.stdout, "");
        output.refused(words);
    }
}

#[test]
fn the_advised_scale_works_on_every_unit() {
    let decode = "decode --nr bch --list 1 --llr-format int16 bch_int16.bin";
    let unscaled = sample(decode);
    for scale in ["--llr-scale 0.005", advised(&unscaled)] {
        let output = sample(&format!("{decode} {scale}"));
        assert_eq!(
            (output.stdout.into_bytes(), &*output.stderr),
            (bytes("bch_int8_full_range.expected"), "")
        );
    }

    let frames = noisy_frames("n = 64\nk = 24", 0.6, 4);
    let payloads = frames.iter().map(|(payload, _)| payload.iter().join("") + "\n").join("");
    for (factor, options) in [1e-3, 1e4].into_iter().cartesian_product([
        "",
        "--llr-scale 3",
        "--llr-unit steps",
        "--llr-unit steps --llr-scale 3",
        "--quant 6.1",
        "--gain off",
        "--gain off --quant 6.1",
    ]) {
        let (decode, text) = ("decode --n 64 --k 24 --list 1", llr_text(&frames, factor));
        let first = pipe(&format!("{decode} {options}"), &text);
        let kept = options.replace("--llr-scale 3", "");
        let second = pipe(&format!("{decode} {kept} {}", advised(&first)), &text);
        assert_eq!((&second.stdout, &*second.stderr), (&payloads, ""), "{factor} {options}");
    }
}

#[test]
fn a_stored_scale_leaves_a_capture_of_the_input_alone() {
    let capture = [-8, -8, -8, -8, 8, 8, 8, 8].map(|step: i8| step as u8);
    let folder = folder(&[("c.toml", b"n = 8\ncrc = 'none'\nllr-scale = 0.001"), ("c.bin", &capture)]);
    let decode =
        |args| polargen(folder.path(), &format!("decode --config c.toml --llr-format int8 c.bin {args}"));
    let (plain, confirmed) = (decode(""), decode("--llr-unit steps"));
    assert!(plain.stderr.contains("llr-scale of --config has no effect"), "{}", plain.stderr);
    assert_eq!((&*plain.stdout, &*confirmed.stdout, &*confirmed.stderr), ("1000\n", "1000\n", ""));
    assert!(decode("--llr-unit real").stderr.contains("100% of the LLRs round to 0"));
}

#[test]
fn a_frame_for_another_rnti_names_it() {
    let decode = "decode --nr downlink --a 12 --e 108 --json unknown_rnti.txt";
    for options in ["--list 2", "--list 2 --rnti 0xFFFF", "--decoder scl --list 4"] {
        let output = sample(&format!("{decode} {options}")).success();
        assert_eq!(output.json()[0]["ok"], false);
        assert_eq!(advised(&output), "--rnti 0x1234");
    }
    let right = sample(&format!("{decode} --rnti 0x1234"));
    assert_eq!((&right.json()[0]["payload"], &*right.stderr), (&"101100111000".into(), ""));
    let noise = llr_text(&noisy_frames("nr = 'downlink'\na = 12\ne = 108", 9.0, 8), 9.0);
    let output = pipe("decode --nr downlink --a 12 --e 108 --list 1", noise);
    assert_eq!(output.stderr, "8 of 8 frames failed to decode\n");
}

/// The conversion that docs/guides/importing.md gives.
#[test]
fn frozen_ones_are_undone_by_flipping_signs() {
    let spec = crate::common::spec("n = 16; k = 5; crc = 'none'");
    let mut offset = spec.code().frozen().iter().map(|&frozen| u8::from(frozen)).collect_vec();
    crate::code::transform(&mut offset);
    let text = String::from_utf8(bytes("frozen_ones.txt")).unwrap();
    let llrs = text.lines().nth(1).unwrap().split(' ').map(|llr| llr.parse::<i32>().unwrap());
    let flipped = llrs.zip_eq(offset).map(|(llr, bit)| llr * (1 - 2 * i32::from(bit))).join(" ");
    assert_eq!(pipe(&format!("decode {CODE16}"), flipped).stdout, "10110\n");
}

#[test]
fn a_table_that_a_format_keeps_short_draws_a_warning() {
    let folder = folder(&[]);
    let generate =
        |args: &str| polargen(folder.path(), &format!("{args} --engine scl --rate-recovery --out core"));
    let short = generate("--nr downlink --a 39 --e 108").success().stderr;
    assert!(short.contains("codes of N = 128") && short.contains("--n 512"), "{short}");
    generate("--nr downlink --a 39 --e 108 --n 512").refused(&["--n", "--entry nr="]);
    for args in ["--nr downlink --a 39 --e 432", "--n 512 --entry nr=downlink,a=39,e=108"] {
        assert!(!generate(args).success().stderr.contains("warning"), "{args}");
    }
}

#[test]
fn an_option_without_effect_draws_a_warning() {
    let folder = folder(&[
        ("llrs", b"-4 -4 -4 -4 14 14 14 14\n"),
        ("bits", b"1000"),
        ("mask", b"1 1 1 0 1 0 0 0"),
        ("ours", b"# polargen frozen-set format 1\n0 1 2 4"),
        ("graphs", b"0 1 2"),
    ]);
    let stderr = |args: &str| polargen(folder.path(), &format!("{args} --n 8 --k 4")).success().stderr;
    for (args, option) in [
        ("decode llrs", "--frozen-form info"),
        ("decode llrs", "--frozen-base 1"),
        ("decode llrs --frozen ours", "--frozen-form info"),
        ("decode llrs --frozen ours", "--frozen-base 1"),
        ("decode llrs --frozen mask --frozen-form frozen-mask", "--frozen-base 1"),
        ("decode llrs --decoder sc", "--list 2"),
        ("decode llrs --decoder scl --paths 4", "--list 2"),
        ("decode llrs --decoder scl --paths 4", "--graphs graphs"),
        ("decode llrs --decoder psc", "--iterations 5"),
        ("decode llrs --decoder bp", "--llr-scale 2"),
        ("decode llrs --decoder bp", "--quant 6.1"),
        ("decode llrs --decoder bpl-exact", "--offset-r 0.5"),
        ("decode llrs --decoder sparse", "--stop sign"),
        ("simulate --ebn0 2 --frames 1 --decoder osd", "--offset-l 0.5"),
        ("decode llrs --decoder bpl-float", "--gain off"),
        ("decode llrs --decoder sc", "--budget 5"),
        ("decode llrs --decoder bp", "--kicks 0"),
        ("decode llrs --decoder bp", "--asked-budget 5"),
        ("decode llrs", "--kick-iterations 5"),
        ("encode bits", "--iterations 5"),
    ] {
        let warning = format!("warning: {} has no effect", option.split(' ').next().unwrap());
        assert!(stderr(&format!("{args} --crc none {option}")).contains(&warning), "{args} {option}");
        assert!(!stderr(&format!("{args} --crc none")).contains("warning"), "{args}");
    }
    for args in
        ["--decoder scl --list 2", "--decoder bp --llr-unit steps --quant 6.1", "--stop sign --llr-scale 2"]
    {
        assert_eq!(stderr(&format!("decode llrs --crc none {args}")), "", "{args}");
    }
    assert!(stderr("decode llrs --crc 0x3 --decoder bpl-aided --aid-after 60").contains("--aid-after"));
    assert!(stderr("decode llrs --crc none --llr-format int8").contains("llrs looks like text"));
}
