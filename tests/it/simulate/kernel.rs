//! The vector kernel equals the plain model, on every instruction set of this processor.

use std::collections::HashSet;

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::channel::{Channel, Stream};
use crate::common::bpl_spec;
use crate::decoder::{self, CoreModel, Decoded};
use crate::engine::bpl::BplSpec;
use crate::engine::bpl::model::{Arithmetic, FixedPoint, InstructionSet, Model};
use crate::graph::StageOrder;

/// Frames from hopeless to saturated, with pure noise and special values.
fn frames(spec: &BplSpec, seed: u64) -> Vec<Vec<f32>> {
    let channel = |ebn0| Channel::new(spec.chain().rate(), ebn0, seed, Stream::Measurement);
    let mut frames =
        [0.0, 2.0, 3.0, 4.0, 6.0, 14.0].map(|ebn0| channel(ebn0).frame(spec.chain(), 0).llrs).to_vec();
    let specials = [0.0, f32::NAN, f32::INFINITY, f32::NEG_INFINITY, -0.125, 0.375];
    let mut odd = frames[4].clone();
    odd.iter_mut().step_by(11).zip(specials.iter().cycle()).for_each(|(llr, &special)| *llr = special);
    let loud = frames[2].iter().map(|llr| llr * 40.0).collect();
    frames.extend([
        odd,
        loud,
        channel(2.0).noise(spec.chain(), 0),
        vec![0.0; spec.chain().transmitted_bits()],
    ]);
    frames
}

fn assert_equal(spec: &BplSpec, frames: &[Vec<f32>]) -> Vec<Decoded> {
    let mut plain = Model::plain(spec);
    // This way in does not use the frame quantiser.
    let expected = frames
        .iter()
        .map(|llrs| plain.decode_messages(&llrs.iter().map(|&llr| spec.quantise(llr)).collect_vec()))
        .collect_vec();
    assert!(
        expected
            .iter()
            .flat_map(|frame| &frame.blocks)
            .all(|block| block.iterations <= spec.most_iterations())
    );
    let kernels = InstructionSet::available()
        .into_iter()
        .filter_map(|set| Some((set.name, CoreModel::boxed(spec, set.decoder(spec)?))));
    let others = [("chosen", decoder::bit_true(spec)), ("plain", decoder::plain(spec))];
    for (name, mut decoder) in kernels.chain(others) {
        for (index, (llrs, expected)) in frames.iter().zip(&expected).enumerate() {
            assert_eq!(&decoder.decode(llrs), expected, "{name}, frame {index}");
        }
    }
    expected
}

fn any_spec() -> impl Strategy<Value = BplSpec> {
    let code = (3..=12usize, 1..8usize, select(&["none", "crc6", "crc11", "crc24c"]));
    let format = (4..=10usize, 0..4usize, 0..3u8, 0..3u8, select(&[0.3, 1.0, 2.5]));
    let control = (1..=14u32, select(&["stop = 'codeword'", "stop = 'frozen'", "stop = 'sign'", "pes = 4"]));
    let retries = (select(&["auto", "off"]), 0..4u32, 1..4u32, prop::option::of(1..40u32));
    (code, format, control, retries).prop_flat_map(|(code, format, (iterations, stop), retries)| {
        let (gain, kicks, kick_iterations, budget) = retries;
        let ((stages, eighths, crc), (bits, fraction, offset_r, offset_l, scale)) = (code, format);
        let (n, step) = (1 << stages, 0.5f64.powi(fraction as i32));
        let base = bpl_spec(&format!(
            "n = {n}; k = {}; crc = '{}'; graphs = [{:?}]; quant = '{bits}.{fraction}'; offset-r = {:?}; \
             offset-l = {:?}; llr-scale = {scale:?}; iterations = {iterations}; {stop}; \
             gain = '{gain}'; kicks = {}; kick-iterations = {kick_iterations}; {}",
            n * eighths / 8,
            if stages < 8 && crc != "none" { ["0x3", "crc6"][usize::from(stages > 5)] } else { crc },
            (0..stages).collect_vec(),
            f64::from(offset_r) * step,
            f64::from(offset_l) * step,
            if stages < 5 { 0 } else { kicks },
            budget.map_or(String::new(), |budget| format!("budget = {budget}")),
        ));
        let order = Just((0..stages).collect_vec()).prop_shuffle();
        (prop::collection::vec(order, 2), 0..3usize).prop_map(move |(orders, place)| {
            let mut graphs =
                orders.into_iter().map(|order| StageOrder::try_from(order).unwrap()).collect_vec();
            graphs.insert(place, StageOrder::identity(stages));
            base.with_graphs(graphs.into_iter().unique().collect()).unwrap()
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn equals_the_plain_model_for_any_spec(spec in any_spec(), seed: u64) {
        assert_equal(&spec, &frames(&spec, seed));
    }

    #[test]
    fn a_frame_is_quantised_as_each_llr_is(spec in any_spec(), any_bits: [u32; 16], eighths: [i8; 16]) {
        let llrs = [any_bits.map(f32::from_bits), eighths.map(|x| f32::from(x) / 8.0)].concat();
        prop_assert_eq!(FixedPoint::new(&spec).inputs(&llrs), llrs.iter().map(|&llr| spec.quantise(llr)).collect_vec());
    }
}

#[test]
fn equals_the_plain_model_on_nr_formats() {
    for format in [
        "nr = 'uplink'; a = 16; e = 300",
        "nr = 'uplink'; a = 100; e = 400",
        "nr = 'uplink'; a = 300; e = 420",
        "nr = 'uplink'; a = 401; e = 1201",
        "nr = 'downlink'; a = 40; e = 1728; rnti = 4660",
    ] {
        for effort in
            ["iterations = 12; gain = 'off'", "iterations = 4; kicks = 2; kick-iterations = 3; budget = 25"]
        {
            let spec = bpl_spec(&format!("{format}; list = 3; {effort}"));
            assert_equal(&spec, &frames(&spec, 1));
        }
    }
}

#[test]
fn equals_the_plain_model_through_every_verdict() {
    for (code, ebn0, count) in [("n = 256; crc = 'crc6'", 2.0, 300), ("n = 1024", 2.0, 100)] {
        for stop in ["codeword", "frozen", "sign"] {
            let spec = bpl_spec(&format!("{code}; list = 4; stop = '{stop}'"));
            let channel = Channel::new(0.5, ebn0, 5, Stream::Measurement);
            let frames = (0..count).map(|index| channel.frame(spec.chain(), index).llrs).collect_vec();
            let decoded = assert_equal(&spec, &frames);
            let runs = decoded.iter().flat_map(|frame| &frame.blocks[0].runs);
            let verdicts: HashSet<_> = runs.map(|run| run.verdict as u8).collect();
            assert!(verdicts.len() >= if count > 100 { 3 } else { 2 }, "{code} {stop}");
            assert!(decoded.iter().any(|frame| frame.graph() > 0), "{code} {stop}");
        }
    }
}

#[test]
fn equals_the_plain_model_through_kicks_after_rejections() {
    for stop in ["codeword", "frozen", "sign"] {
        let spec = bpl_spec(&format!(
            "n = 64; list = 3; iterations = 6; kicks = 4; kick-iterations = 5; stop = '{stop}'"
        ));
        let channel = Channel::new(0.5, 3.0, 5, Stream::Measurement);
        let frames = (0..60).map(|index| channel.frame(spec.chain(), index).llrs).collect_vec();
        assert!(assert_equal(&spec, &frames).iter().any(|frame| frame.blocks[0].runs.len() > 3), "{stop}");
    }
}

#[test]
fn vectors_serve_every_length_from_32() {
    for n in [32, 64, 128, 256, 4096] {
        let spec = bpl_spec(&format!("n = {n}; list = 1"));
        assert!(InstructionSet::available().iter().any(|set| set.decoder(&spec).is_some()), "{n}");
    }
}
