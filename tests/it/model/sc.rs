//! The models of the streaming SC engine, and of the cascades that begin with it.

use itertools::Itertools;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::channel::{Channel, Frame, Stream};
use crate::common::{core_spec, polargen, spec};
use crate::core::timing::Timeline;
use crate::decoder::{self, Decoder};
use crate::reference::{DecoderChoice, Kind};
use crate::spec::Spec;

fn frames(spec: &Spec, ebn0_db: f64, count: u64) -> impl Iterator<Item = Frame> {
    let channel = Channel::new(spec.chain().rate(), ebn0_db, 22, Stream::Measurement);
    (0..count).map(move |index| channel.frame(spec.chain(), index))
}

/// Whether each of 3,000 frames is lost.
fn losses(spec: &Spec, mut decoder: Box<dyn Decoder>, ebn0_db: f64) -> Vec<bool> {
    let lost = |frame: Frame| {
        let decoded = decoder.decode(&frame.llrs);
        !decoded.ok() || decoded.payload != frame.payload
    };
    frames(spec, ebn0_db, 3000).map(lost).collect()
}

fn count(losses: &[bool]) -> usize {
    losses.iter().filter(|&&lost| lost).count()
}

#[test]
fn the_fast_model_equals_the_plain_one() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(22);
    for round in 0..60 {
        let (length, quant) = (32 << (round % 5), ["4.1", "7.2", "10.3"][round % 3]);
        let (payload, scale) =
            (random.random_range(1..length - 11), [0.3, 1.0, 5.0][random.random_range(0..3)]);
        let mut spec = spec(&format!(
            "n = {length}; k = {payload}; engine = 'sc'; quant = '{quant}'; llr-scale = {scale}"
        ));
        if round % 4 == 0 {
            let mut frozen = spec.code().frozen().to_vec();
            frozen.shuffle(&mut random);
            spec = spec.with_frozen(&frozen).unwrap();
        }
        let (mut fast, mut plain) = (decoder::bit_true(&spec), decoder::plain(&spec));
        for frame in frames(&spec, 2.0, 8) {
            assert_eq!(fast.decode(&frame.llrs), plain.decode(&frame.llrs), "round {round}");
        }
    }
}

#[test]
fn it_loses_about_as_many_frames_as_in_floating_point_at_any_scale() {
    for (code, ebn0_db) in [("n = 1024", 2.25), ("n = 256; k = 200", 4.0), ("n = 512; k = 100", 1.75)] {
        let real = spec(code);
        let reference = count(&losses(&real, DecoderChoice::from(Kind::Sc).build(&real).unwrap(), ebn0_db));
        assert!(reference >= 100, "{code}: {reference}");
        for scale in [1, 3] {
            let spec = spec(&format!("{code}; engine = 'sc'; llr-scale = {scale}"));
            let lost = count(&losses(&spec, decoder::bit_true(&spec), ebn0_db));
            assert!(10 * lost <= 13 * reference, "{code} at {scale}: {lost} against {reference}");
        }
    }
}

#[test]
fn a_cascade_has_the_errors_of_its_second_engine() {
    let lost = |engine: &str| {
        let spec = spec(&format!("n = 256; crc = 'crc16'; {engine}"));
        losses(&spec, decoder::bit_true(&spec), 2.0)
    };
    let (alone, behind) = (lost("pes = 8; budget = 100"), lost("pes = 8; budget = 100; engine = 'sc,bpl'"));
    assert!(count(&alone) >= 100 && alone.iter().zip(&behind).all(|(&alone, &behind)| alone || !behind));
    let [sc, alone, behind] =
        ["sc", "scl", "sc,scl"].map(|engine| count(&lost(&format!("engine = '{engine}'"))));
    assert!(alone >= 100 && 10 * behind <= 13 * alone && 3 * behind < sc, "{sc} {alone} {behind}");
}

#[test]
fn simulate_gives_the_sustained_cycles_and_a_buffer_that_is_enough() {
    const FRAMES: usize = 40_000;
    let core = core_spec("n = 64; k = 20; engine = 'sc,scl'; paths = 2; lanes = 16; reorder-depth = 64");
    let mut model = decoder::bit_true(core.spec());
    let decoded =
        frames(core.spec(), 4.5, FRAMES as u64).map(|frame| model.decode(&frame.llrs)).collect_vec();
    let mut timeline = Timeline::new(&core);
    let sustained = decoded.iter().map(|frame| timeline.interval(frame)).sum::<u64>() as f64 / FRAMES as f64;

    let interval = (1.3 * sustained).ceil() as u64;
    let dir = tempfile::tempdir().unwrap();
    let options =
        "--n 64 --k 20 --engine sc,scl --paths 2 --lanes 16 --reorder-depth 64 --ebn0 4.5 --seed 22";
    let line = format!("simulate {options} --frames {FRAMES} --interval {interval} --json");
    let point = polargen(dir.path(), &line).success().json().remove(0);
    assert!(
        sustained > 4.5 && (point["mean_cycles"].as_f64().unwrap() / sustained - 1.0).abs() < 0.005,
        "{point}"
    );

    // Frames arrive at that interval, and wait outside the core until it takes them.
    timeline.reset();
    let waiting = decoded.iter().zip(0..).map(|(frame, index)| {
        let taken = timeline.next_frame().max(index * interval);
        timeline.push_at(taken, &frame.blocks[0], 0);
        (taken - index * interval) / interval
    });
    let overflows = waiting.filter(|&waiting| waiting > point["buffer_frames"].as_u64().unwrap()).count();
    assert!(overflows as u64 <= point["block_errors"].as_u64().unwrap(), "{overflows} in {point}");
}
