//! Files that can be read in more than one way draw a warning, or name the option that settles them.

use itertools::Itertools;

use super::advice::{advised, bytes, pipe, sample};
use super::support::{folder, llr_text, noisy_frames, npy};
use crate::common::{Output, polargen};

const DECODE8: &str = "decode --n 8 --k 4 --crc none";
const DECODE64: &str = "decode --n 64 --k 24 --engine scl";
const ENCODE: &str = "encode --n 16 --k 5 --crc none";
const CODEWORD: &str = "1001100101100110\n";

#[track_caller]
fn warns(output: &Output, words: &[&str]) {
    for word in [&["warning: "], words].concat() {
        assert!(output.stderr.contains(word), "no {word:?} in: {}", output.stderr);
    }
}

#[track_caller]
fn gives(output: Output, stdout: &str) {
    assert_eq!((&*output.stdout, &*output.stderr), (stdout, ""));
}

/// The payloads that the comment in a sample's first line gives.
fn payloads(name: &str) -> String {
    let text = String::from_utf8(bytes(name)).unwrap();
    text.lines().next().unwrap().split_once("payloads ").unwrap().1.replace(' ', "\n") + "\n"
}

fn encode_with(name: &str, key: &str, text: &str) -> Output {
    let folder = folder(&[(name, text.as_bytes()), ("payload", b"10110")]);
    polargen(folder.path(), &format!("{ENCODE} --frozen {name}{key} payload"))
}

#[test]
fn a_one_among_the_filler_bits_draws_a_warning() {
    let downlink = "decode --nr downlink --e 108 --rnti 0x4601 --engine scl dci_padding.txt";
    warns(&sample(&format!("{downlink} --a 5")), &["frame 1", "filler", "--a"]);
    gives(sample(&format!("{downlink} --a 8")), "10110111\n");

    // An odd payload in two segments has its filler in front.
    for (first, is_bad) in [("0", false), ("1", true)] {
        let sent =
            pipe("encode --nr uplink --a 362 --e 1088 --engine scl", first.to_owned() + &"1".repeat(361));
        let llrs = sent.stdout.trim().chars().map(|bit| if bit == '0' { 4 } else { -4 }).join(" ");
        let output = pipe("decode --nr uplink --a 361 --e 1088 --engine scl", llrs).success();
        assert_eq!((output.stdout.trim(), output.stderr.contains("filler")), (&*"1".repeat(361), is_bad));
    }
}

/// The standard sends the same 864 bits at aggregation level 8 as in the first half of level 16.
#[test]
fn a_frame_of_level_8_is_good_as_level_16() {
    let output =
        sample("decode --nr downlink --a 39 --e 1728 --rnti 0x4601 --engine scl --json level8_as_16.txt");
    assert_eq!(output.json()[0]["ok"], true);
    assert!(output.json()[0].get("confidence").is_none());
}

#[test]
fn a_line_that_could_be_data_is_never_skipped_in_silence() {
    warns(&sample(&format!("{DECODE8} stray_value.txt")), &["stray_value.txt, line 1", "`0`", "title"]);
    let frame = "1 -2 3 -4 5 -6 7 -8\n";
    for title in ["0,1,2,3,4,5,6,7", "x 2 y 4 z 6 w 8", "ea"] {
        warns(&pipe(DECODE8, format!("{title}\n{frame}")), &["line 1", title]);
    }
    for title in ["LLRs of a run", "N = 8", "# 0,1,2,3,4,5,6,7"] {
        assert_eq!(pipe(DECODE8, format!("{title}\n{frame}")).stderr, "", "{title}");
    }
    warns(&pipe("encode --n 8 --k 4 --crc none", "0,1,2,3\n1,0,1,1\n"), &["line 1", "title"]);
    let frozen = encode_with("set.csv", "", "0\n0\n1\n2\n3\n4\n5\n6\n8\n9\n10\n12\n");
    assert_eq!(frozen.stdout, CODEWORD);
    warns(&frozen, &["set.csv, line 1", "title"]);
    let folder = folder(&[("list.csv", b",0,1,2\n0,0,1,2\n1,2,1,0\n"), ("llrs", frame.as_bytes())]);
    warns(
        &polargen(folder.path(), &format!("{DECODE8} --graphs list.csv llrs")),
        &["list.csv, line 1", "title"],
    );
}

#[test]
fn words_without_a_sign_name_their_format() {
    warns(
        &sample(&format!("{DECODE64} hard_bits.txt")),
        &["no LLR in the file is negative", "bits are not LLRs"],
    );
    let binary = sample(&format!("{DECODE64} binary_words.mem"));
    warns(&binary, &["no LLR in the file is negative", "--llr-format readmemb"]);
    assert!(!binary.stderr.contains("--llr-scale"), "{}", binary.stderr);
    sample(&format!("{DECODE64} hex_words.mem")).refused(&["line 4", "`1c`", "--llr-format readmemh"]);
    for (name, format) in [("binary_words.mem", "readmemb"), ("hex_words.mem", "readmemh")] {
        gives(sample(&format!("{DECODE64} --llr-format {format} {name}")), &payloads(name));
    }
    let unsigned = npy("|u1", "8,", &[1; 8]);
    pipe(DECODE8, unsigned).refused(&["--llr-format twos-complement", "offset-binary"]);
}

#[test]
fn every_coding_of_words_gives_the_same_frame() {
    let steps = [-12, 9, -16, 31, 5, -32, 1, -1i32];
    let words = |form: fn(i32) -> String| steps.map(form).join("\n").into_bytes();
    let read = |options: &str, file: Vec<u8>| pipe(&format!("{DECODE8} --llr-format {options}"), file);
    for (options, file) in [
        ("readmemh", b"@0 f4 09 /* two */ F0 1f\n@4 5 e0\n01 f_f".into()),
        ("readmemh --llr-bits 16", words(|step| format!("{:04x}", step as u16))),
        ("readmemb --llr-bits 6", words(|step| format!("{:06b}", step & 63))),
        ("twos-complement", words(|step| (step as u8).to_string())),
        ("twos-complement", npy("|u1", "8,", &steps.map(|step| step as u8))),
        ("offset-binary --llr-bits 6", words(|step| (step + 32).to_string())),
        ("uint8", steps.map(|step| (step + 128) as u8).into()),
    ] {
        gives(read(options, file), "1011\n");
    }
    read("readmemh", words(|step| format!("{:04x}", step as u16))).refused(&["line 1", "--llr-bits"]);
    warns(&read("readmemb", words(|step| format!("{:06b}", step & 63))), &["negative", "--llr-bits"]);
    read("readmemh", b"01\nxx\n".into()).refused(&["line 2", "`xx`"]);
    read("readmemh", b"01\n@8 02\n".into()).refused(&["line 2", "@1"]);
    read("readmemh", b"01 02 ff\n".into()).refused(&["found 3"]);
    read("twos-complement", words(|step| step.to_string())).refused(&["-12", "--llr-format"]);
}

#[test]
fn weak_llrs_draw_a_scale_that_decodes_them() {
    let decode = "decode --n 64 --k 24 --budget 400";
    let weak = sample(&format!("{decode} weak_llrs.txt"));
    assert!(advised(&weak).starts_with("--llr-scale"), "{}", weak.stderr);
    gives(sample(&format!("{decode} {} weak_llrs.txt", advised(&weak))), &payloads("weak_llrs.txt"));
    // No scale helps frames that are too noisy.
    let noisy = pipe(decode, llr_text(&noisy_frames("n = 64\nk = 24", 2.0, 16), 1.0));
    assert!(noisy.stderr.contains("failed") && !noisy.stderr.contains("--llr-scale"), "{}", noisy.stderr);
}

#[test]
fn frozen_sets_from_programs_are_read() {
    for name in ["numeric_header.pc", "typed_array.py", "saved_code.json:frozen"] {
        gives(sample(&format!("{ENCODE} --frozen {name} payload5.txt")), CODEWORD);
    }
    let set = "[0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 12]";
    for kind in ["np.int16", "int", "'<u2'", "dtype='i2'"] {
        gives(encode_with("set.py", "", &format!("frozen = np.array({set}, {kind})")), CODEWORD);
    }
}

#[test]
fn a_key_chooses_among_the_lists_of_json() {
    sample(&format!("{ENCODE} --frozen saved_code.json payload5.txt")).refused(&["FILE.json:KEY"]);
    sample(&format!("{ENCODE} --frozen saved_code.json:set payload5.txt")).refused(&["`fer`, `frozen`"]);
    let set = "[0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 12]";
    let nested = format!("{{\n \"code\": {{\n  \"frozen\": {set},\n  \"n\": 16\n }}\n}}");
    encode_with("c.json", "", &nested).refused(&["FILE.json:KEY"]);
    gives(encode_with("C.JSON", ":code.frozen", &nested), CODEWORD);
    gives(encode_with("c.json", "", &format!("{{\"n\": 16, \"frozen\": {set}}}")), CODEWORD);
    let last = encode_with("c.json", "", &format!("{{\"fer\": [0.2], \"frozen\": {set}}}"));
    assert_eq!(last.stdout, CODEWORD);
    warns(&last, &["only the last list", "FILE.json:KEY"]);

    let line = "{\"llr\": [-3, 2, -4, 8, 1, -8, 1, -1], \"sent\": [1, 0, 1, 1]}\n";
    let folder = folder(&[("f.jsonl", line.repeat(2).as_bytes())]);
    gives(polargen(folder.path(), &format!("{DECODE8} f.jsonl:llr")), "1011\n1011\n");
}

#[test]
fn only_the_chosen_variable_of_a_mat_file_matters() {
    let decode = "decode --n 32 --k 16 --crc none";
    let six = sample(&format!("{decode} octave_with_sparse.mat:llr")).success().stdout;
    assert_eq!(six.lines().count(), 6);
    gives(sample(&format!("{decode} octave_with_sparse.mat")), &six);
    sample(&format!("{decode} octave_with_sparse.mat:sb")).refused(&["sparse"]);
    let mut damaged = bytes("octave_with_sparse.mat");
    damaged[150] ^= 0xFF;
    let folder = folder(&[("d.mat", &damaged)]);
    gives(polargen(folder.path(), &format!("{decode} d.mat:llr")), &six);
    polargen(folder.path(), &format!("{decode} d.mat")).refused(&["damaged"]);
    for options in ["version4.mat", "version4.mat:llr", "--llr-format mat version4.mat"] {
        sample(&format!("{decode} {options}")).refused(&["'-v7'"]);
    }
}
