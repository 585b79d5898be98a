//! Every decoder behind the one interface.

use std::path::Path;

use clap::ValueEnum;
use itertools::Itertools;

use super::{block_errors, decoder, frames};
use crate::common::{command, polargen, run, spec};
use crate::reference::{DecoderChoice, Kind};

/// Each decoder, with the options that let it take a long CRC.
fn choices() -> impl Iterator<Item = String> {
    let names = Kind::value_variants().iter().map(Kind::to_string);
    names.map(|name| if name == "ca-bpl" { "ca-bpl; crc-decoder = 'spa'".into() } else { name })
}

#[test]
fn every_decoder_takes_every_kind_of_code() {
    for code in [
        "n = 8; k = 2; crc = '0x7'",
        "n = 64; systematic = true",
        "n = 128; construction = 'orbits'",
        "nr = 'uplink'; a = 14; e = 300",
        "nr = 'uplink'; a = 70; e = 100",
        "nr = 'uplink'; a = 21; e = 100",
        "nr = 'downlink'; a = 30; e = 216; rnti = 4660",
        "nr = 'uplink'; a = 361; e = 1100",
    ] {
        let spec = spec(&format!("{code}; list = 4"));
        let bcjr = (spec.code().check_bits() <= 12).then(|| "ca-bpl".into());
        for choice in choices().chain(bcjr).filter(|c| c != "osd" || spec.code().length() <= 256) {
            assert_eq!(block_errors(&spec, &choice, 10.0, 10), 0, "{choice} {code}");
        }
    }
}

#[test]
fn no_decoder_calls_a_frame_without_evidence_good() {
    let spec = spec("n = 64; list = 2");
    for choice in choices().chain(["ca-bpl".into(), "bp; terminate = 'crc'".into()]) {
        let mut decoder = decoder(&spec, &choice);
        for blank in [0.0, f32::NAN] {
            let mut llrs = [blank; 64];
            assert!(!decoder.decode(&llrs).ok(), "{choice}");
            llrs[3] = 9.0;
            assert!(!decoder.decode(&llrs).ok(), "{choice}");
        }
    }
}

#[test]
fn infinite_llrs_decode_and_leave_nothing_behind() {
    let spec = spec("n = 64; list = 2");
    for choice in choices().chain(["ca-bpl".into()]) {
        let mut used = decoder(&spec, &choice);
        for frame in frames(&spec, 1.0, 10) {
            let infinite = |bit: &u8| if *bit == 0 { f32::INFINITY } else { f32::NEG_INFINITY };
            let decoded =
                used.decode(&spec.chain().encode(&frame.payload).iter().map(infinite).collect_vec());
            assert!(decoded.ok() && decoded.payload == frame.payload, "{choice}");
            used.decode(&frame.llrs.iter().map(|llr| llr * f32::INFINITY).collect_vec());
            assert_eq!(used.decode(&frame.llrs), decoder(&spec, &choice).decode(&frame.llrs), "{choice}");
        }
    }
}

#[test]
fn simulate_and_decode_serve_every_decoder() {
    let here = Path::new(".");
    let (code, payload) = ("--n 32 --k 8 --crc crc6 --list 2 --systematic", "10110010\n");
    let codeword = run(&mut command(here, &format!("encode {code}")), payload.as_bytes()).success().stdout;
    let llrs = codeword.replace('1', "-4 ").replace('0', "4 ");
    for &kind in Kind::value_variants() {
        let decoded = run(&mut command(here, &format!("decode {code} --decoder {kind}")), llrs.as_bytes());
        assert_eq!(decoded.success().stdout, payload, "{kind}");
        let args = format!("simulate {code} --decoder {kind} --ebn0 2 --frames 300 --threads 1 --json");
        let point = polargen(here, &args).success().json().remove(0);
        assert!((1..200).contains(&point["block_errors"].as_u64().unwrap()), "{kind}: {point}");
        assert_eq!(point["mean_cycles"].is_number(), DecoderChoice::from(kind).has_verilog(), "{kind}");
    }
}

#[test]
fn the_generator_refuses_what_only_software_does() {
    let folder = tempfile::tempdir().unwrap();
    for &kind in Kind::value_variants().iter().filter(|&&kind| !DecoderChoice::from(kind).has_verilog()) {
        polargen(folder.path(), &format!("--n 32 --decoder {kind} --out core")).refused(&["software model"]);
    }
    polargen(folder.path(), "--n 32 --systematic --out core").refused(&["--systematic", "software"]);
    assert!(!folder.path().join("core").exists());
}

#[test]
fn select_serves_the_decoders_that_have_graphs() {
    let (here, search) = (Path::new("."), "select --n 32 --k 12 --crc crc6 --list 4 --ebn0 2 --validate 0");
    for (decoder, method) in [("bp", "best"), ("ca-bpl", "genetic"), ("psc", "sequential")] {
        let args = format!("{search} --decoder {decoder} --method {method} --failures 40 --threads 1");
        let list = polargen(here, &args).success().stdout;
        assert_eq!(list.lines().filter(|line| !line.starts_with('#')).unique().count(), 4, "{list}");
    }
    polargen(here, &format!("{search} --decoder scl")).refused(&["--decoder"]);
}

#[test]
fn different_decoders_have_different_labels() {
    let spec = spec("n = 64; list = 8");
    let labels = Kind::value_variants().iter().map(|&kind| DecoderChoice::from(kind).label(&spec));
    assert_eq!(labels.duplicates().collect_vec(), ["BPL core, Q7.2, L = 8"]);
}

#[test]
fn labels_name_kicks_and_budget() {
    let label = |kind, effort| DecoderChoice::from(kind).label(&spec(&format!("n = 64; list = 8; {effort}")));
    assert_eq!(label(Kind::Bpl, "kicks = 5; budget = 400"), "BPL core, Q7.2, L = 8, 5 kicks, budget 400");
    assert_eq!(label(Kind::Bpl, "kicks = 0; budget = 400"), "BPL core, Q7.2, L = 8, budget 400");
    assert_eq!(label(Kind::Bp, "kicks = 5; budget = 400"), "Serial BP, L = 8");
}

#[test]
fn requests_beyond_reason_are_refused_with_the_limit() {
    for (args, words) in [
        ("--decoder ca-bpl --crc crc24c", &["12 check bits", "spa"][..]),
        ("--decoder osd", &["N = 256", "scl"]),
        ("--decoder osd --n 128 --order 6", &["--order 6", "at most 5"]),
        ("--decoder scl --paths 0", &["--paths", "1 to 256"]),
        ("--decoder scl --n 16 --crc none --list 32", &["--paths"]),
        ("--decoder sc --order 2", &["--order", "osd"]),
        ("--terminate crc", &["--terminate", "bp-parallel"]),
        ("--decoder bp --crc-decoder spa", &["--crc-decoder", "ca-bpl"]),
        ("--decoder bp --crc none --terminate crc", &["--crc"]),
        ("--decoder bp --stop sign", &["--terminate"]),
        ("--decoder ca-bpl --crc none", &["--crc"]),
        ("--decoder bpl-aided --stop sign", &["--stop codeword"]),
        ("--nr uplink --a 20 --e 100 --systematic", &["--systematic", "--nr"]),
    ] {
        polargen(Path::new("."), &format!("simulate --ebn0 2 --frames 1 {args}")).refused(words);
    }
    for (args, word) in [
        ("--crc none --matrix crc", "--crc"),
        ("--n 8 --k 8 --crc none", "--k"),
        ("--nr downlink --a 30 --e 216 --matrix crc", "constant"),
    ] {
        polargen(Path::new("."), &format!("alist {args}")).refused(&[word]);
    }
}
