//! The models of the SCL engine, and decoding for several RNTIs.

use itertools::Itertools;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::channel::{Channel, Frame, Stream};
use crate::common::spec;
use crate::decoder::{self, Decoder};
use crate::reference::{DecoderChoice, Kind};
use crate::spec::{Options, Source, Spec};

fn frames(spec: &Spec, ebn0_db: f64, count: u64) -> impl Iterator<Item = Frame> {
    let channel = Channel::new(spec.chain().rate(), ebn0_db, 14, Stream::Measurement);
    (0..count).map(move |index| channel.frame(spec.chain(), index))
}

fn errors(spec: &Spec, mut decoder: Box<dyn Decoder>, ebn0_db: f64) -> usize {
    let wrong = |frame: &Frame| {
        let decoded = decoder.decode(&frame.llrs);
        !decoded.ok() || decoded.payload != frame.payload
    };
    frames(spec, ebn0_db, 1500).filter(wrong).count()
}

#[test]
fn the_quick_search_equals_the_plain_one() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(14);
    let formats = ["a = 12; e = 24", "a = 19; e = 250", "a = 15; e = 70", "a = 361; e = 1089"];
    let codes = formats.map(|format| format!("nr = 'uplink'; {format}"));
    for (round, code) in
        codes.into_iter().chain((0..40).map(|round| format!("n = {}", 32 << (round % 4)))).enumerate()
    {
        let (paths, quant) = (1 << random.random_range(0..6), ["4.1", "7.2", "10.3"][round % 3]);
        let scale = [0.3, 1.0, 5.0][random.random_range(0..3)];
        let leaves = match random.random_range(0..5) {
            0 => "forks = 'pairs'".into(),
            _ => format!("leaf = {}; forks = {}", 4 << random.random_range(0..4), random.random_range(1..=7)),
        };
        let numbers = format!("quant = '{quant}'; llr-scale = {scale}");
        let mut spec = spec(&format!("{code}; engine = 'scl'; paths = {paths}; {leaves}; {numbers}"));
        if spec.origin().format().is_none() && round % 5 < 3 {
            // Any mask has its leaves, also one that no construction gives.
            let mut frozen = spec.code().frozen().to_vec();
            frozen[round % 9..].shuffle(&mut random);
            let frozen = Some(Source::Inline(frozen.iter().positions(|&frozen| frozen).collect()));
            spec = Spec::new(&Options { frozen, construction: None, ..spec.options() }).unwrap();
        }
        let (mut quick, mut plain) = (decoder::bit_true(&spec), decoder::plain(&spec));
        for frame in frames(&spec, 3.0, 6) {
            assert_eq!(quick.decode(&frame.llrs), plain.decode(&frame.llrs), "round {round}");
        }
    }
}

#[test]
fn eight_paths_lose_about_as_many_frames_as_in_floating_point_at_any_scale() {
    for (code, ebn0_db) in [
        ("n = 256", 1.25),
        ("nr = 'downlink'; a = 40; e = 108", 3.0),
        ("nr = 'uplink'; a = 32; e = 300", 1.0),
    ] {
        let real = spec(&format!("{code}; paths = 8"));
        let reference = errors(&real, DecoderChoice::from(Kind::Scl).build(&real).unwrap(), ebn0_db);
        assert!(reference >= 100, "{code}: {reference}");
        for scale in [1, 6] {
            let spec = spec(&format!("{code}; engine = 'scl'; llr-scale = {scale}"));
            let lost = errors(&spec, decoder::bit_true(&spec), ebn0_db);
            assert!(4 * lost <= 5 * reference, "{code} at {scale}: {lost} against {reference}");
        }
    }
}

#[test]
fn wide_leaves_lose_about_as_many_frames_as_in_floating_point() {
    for paths in [8, 32] {
        let real = spec(&format!("n = 128; k = 80; paths = {paths}"));
        let reference = errors(&real, DecoderChoice::from(Kind::Scl).build(&real).unwrap(), 2.25);
        let wide = spec(&format!("n = 128; k = 80; engine = 'scl'; leaf = 32; paths = {paths}"));
        let lost = errors(&wide, decoder::bit_true(&wide), 2.25);
        assert!(reference >= 50 && 4 * lost <= 5 * reference, "{paths} paths: {lost} against {reference}");
    }
}

#[test]
fn a_hybrid_leaves_to_scl_only_what_bp_fails_on() {
    let [bp, hybrid] =
        ["budget = 100", "engine = 'hybrid'"].map(|engine| spec(&format!("n = 128; {engine}")));
    let (mut bp, mut both) = (decoder::bit_true(&bp), decoder::bit_true(&hybrid));
    let mut rescued = 0;
    for frame in frames(&hybrid, 2.0, 300) {
        let (first, last) = (bp.decode(&frame.llrs), both.decode(&frame.llrs));
        assert!(last.by_scl() || (last == first && last.ok()));
        rescued += usize::from(!first.ok() && last.ok() && last.payload == frame.payload);
    }
    assert!(rescued >= 10, "{rescued}");
}

#[test]
fn a_frame_without_evidence_is_never_good() {
    for code in ["n = 64", "n = 32; k = 32; crc = 'none'", "nr = 'uplink'; a = 40; e = 70"] {
        let spec = spec(&format!("{code}; engine = 'scl'"));
        let mut llrs = vec![0.0; spec.chain().transmitted_bits()];
        assert!(!decoder::bit_true(&spec).decode(&llrs).ok(), "{code}");
        llrs[3] = 9.0;
        assert!(!decoder::bit_true(&spec).decode(&llrs).ok(), "{code}");
    }
}

#[test]
fn one_decode_tells_which_of_several_rntis_fits() {
    for engine in ["engine = 'bpl'", "pes = 4", "engine = 'scl'", "engine = 'hybrid'"] {
        let spec = spec(&format!(
            "nr = 'downlink'; a = 30; e = 108; rnti = 7; other-rntis = [65535, 9, 1]; {engine}"
        ));
        let mut decoder = decoder::bit_true(&spec);
        for (sent, which) in [(7, Some(0)), (65535, Some(1)), (1, Some(3)), (8, None)] {
            let frame = frames(&spec.with_rntis(&[sent]), 9.0, 1).next().unwrap();
            let decoded = decoder.decode(&frame.llrs);
            assert_eq!(decoded.ok().then_some(decoded.rnti), which, "{engine}");
            assert!(!decoded.ok() || decoded.payload == frame.payload);
        }
    }
}
