//! What the confidence tells a user, in the model that `hardware/confidence.rs` holds the Verilog to.

use std::path::Path;

use itertools::Itertools;

use crate::channel::{Channel, Stream};
use crate::common::{command, polargen, run, spec};
use crate::decoder::confidence::{ONE, fraction};
use crate::decoder::{Decoded, bit_true};

const DCI: &str = "nr = 'downlink'; a = 39; rnti = 0x4601; engine = 'scl'; confidence = true";

fn confidence(frame: &Decoded) -> f64 {
    fraction(frame.confidence().expect("the spec asks for a confidence"))
}

#[test]
fn it_is_the_share_of_the_received_llrs_that_agrees_at_any_scale() {
    // A plain code on both engines, a punctured one and a shortened one.
    for (code, ebn0) in [
        ("n = 128; engine = 'scl'", 3.0),
        ("n = 128; engine = 'hybrid'", 3.0),
        ("nr = 'uplink'; a = 12; e = 108; engine = 'scl'", 5.0),
        ("nr = 'uplink'; a = 40; e = 80; engine = 'scl'", 4.0),
    ] {
        let spec = spec(&format!("{code}; confidence = true"));
        let (mut model, chain) = (bit_true(&spec), spec.chain());
        let channel = Channel::new(chain.rate(), ebn0, 5, Stream::Measurement);
        let mut compared = 0;
        for (index, scale) in (0..20).cartesian_product([1.0, 2.0, 3.0]) {
            let sent = channel.frame(chain, index);
            let frame = model.decode(&sent.llrs.iter().map(|llr| llr * scale).collect_vec());
            if frame.ok() && frame.payload == sent.payload {
                let signed = chain.encode(&sent.payload).into_iter().zip(&sent.llrs);
                let agreement: f32 = signed.map(|(bit, llr)| if bit == 0 { *llr } else { -llr }).sum();
                let exact = f64::from(agreement / sent.llrs.iter().map(|llr| llr.abs()).sum::<f32>());
                assert!((confidence(&frame) - exact).abs() < 0.02, "{code}, {scale}: {frame:?}, not {exact}");
                compared += 1;
            }
        }
        assert!(compared > 50, "{code}: {compared}");
    }
}

#[test]
fn a_frame_of_two_segments_has_the_lower_one_and_a_failed_frame_has_none() {
    let spec = spec("nr = 'uplink'; a = 360; e = 1088; engine = 'scl'; paths = 1; confidence = true");
    let mut model = bit_true(&spec);
    let mut llrs = vec![4.0; 1088];
    assert_eq!(model.decode(&llrs).confidence(), Some(ONE));
    llrs[1000] = -12.0;
    let frame = model.decode(&llrs);
    assert!(frame.ok() && frame.blocks[0].confidence == Some(ONE) && confidence(&frame) < 0.995);
    let channel = Channel::new(spec.chain().rate(), 3.0, 5, Stream::Measurement);
    llrs[..544].copy_from_slice(&channel.noise(spec.chain(), 0)[..544]);
    let frame = model.decode(&llrs);
    assert!(!frame.ok() && frame.confidence() == Some(0));
}

/// The limits are 1.2% and 1%, and two standard deviations of so few frames.
#[test]
fn a_threshold_keeps_noise_out_of_the_shortest_uplink_format() {
    let options = "--nr uplink --a 12 --e 108 --engine scl --min-confidence 0.532";
    let line = format!(
        "simulate {options} --ebn0 3.5 --frames 20000 --errors 20000 --noise-frames 20000 --seed 21 --json"
    );
    let counts = polargen(Path::new("."), &line).success().json().remove(0);
    let count = |key: &str| counts[key].as_u64().unwrap_or_else(|| panic!("no {key} in {counts}"));
    assert!(
        count("frames") == 20000 && count("block_errors") <= 240 + 30 && count("false_alarms") <= 200 + 28,
        "{counts}"
    );
}

/// Of `frames` that are sent in `sent` bits: how many are good at both levels, and in how many of those the
/// true level has the higher confidence, or the same. After level 8 comes `rest` times the channel's noise.
fn levels(sent: usize, esn0_db: f64, rest: f32, frames: u64) -> [usize; 3] {
    let [own, other] = [sent, 864 + 1728 - sent].map(|e| spec(&format!("{DCI}; e = {e}")));
    let mut models = [&own, &other].map(|spec| (bit_true(spec), spec.chain().transmitted_bits()));
    let channel = Channel::new(1.0, esn0_db, 21, Stream::Measurement);
    // A demapper keeps strong LLRs within the input's range.
    let scale = (2.0 / 10f32.powf(esn0_db as f32 / 10.0)).min(1.0);
    let both_good = (0..frames).filter_map(|index| {
        let noise = channel.noise(own.chain(), index).into_iter().map(|llr| llr * rest);
        let llrs = channel.frame(own.chain(), index).llrs.into_iter().chain(noise);
        let llrs = llrs.map(|llr| llr * scale).collect_vec();
        let [right, wrong] = models.each_mut().map(|(model, e)| model.decode(&llrs[..*e]));
        (right.ok() && wrong.ok()).then(|| right.confidence().cmp(&wrong.confidence()))
    });
    both_good.fold([0; 3], |[all, higher, same], order| {
        [all + 1, higher + usize::from(order.is_gt()), same + usize::from(order.is_eq())]
    })
}

#[test]
fn the_true_aggregation_level_has_the_higher_one() {
    for (esn0, rest) in [(-7.0, 1.0), (0.0, 1.0), (20.0, 1.0), (0.0, 0.0)] {
        let [good, higher, _] = levels(864, esn0, rest, 100);
        assert!(good >= 80 && higher * 100 >= good * 99, "{esn0} dB, {rest}: {higher} of {good}");
    }
    // Without errors, a frame of level 16 is as good at level 8.
    assert_eq!([-3.0, 20.0].map(|esn0| levels(1728, esn0, 0.0, 50)), [[50, 50, 0], [50, 0, 50]]);
}

#[test]
#[ignore = "prints a table of docs/benchmarks.md; run it with --ignored --nocapture"]
fn the_aggregation_levels_at_every_snr() {
    for esn0 in [-10.0, -6.0, 0.0, 3.0, 6.0, 20.0] {
        let rows = [(864, 1.0), (864, 0.0), (1728, 0.0)].map(|(sent, rest)| levels(sent, esn0, rest, 1000));
        println!(
            "| {esn0} | {} |",
            rows.iter().map(|[all, higher, same]| format!("{higher} of {all}, {same} equal")).join(" | ")
        );
        assert!(rows[0][1] * 100 >= rows[0][0] * 99, "{esn0} dB: {rows:?}");
    }
}

#[test]
fn decode_prints_it_and_a_threshold_of_that_value_passes() {
    let text = include_str!("../../data/failing/level8_as_16.txt").lines().last().unwrap();
    let decode = |e: usize, options: &str| {
        let line = format!("decode --nr downlink --a 39 --e {e} --rnti 0x4601 --engine scl --json {options}");
        let llrs = text.split_whitespace().take(e).join(" ");
        run(&mut command(Path::new("."), &line), llrs.as_bytes()).success().json().remove(0)
    };
    let [sent, longer] = [864, 1728].map(|e| decode(e, "--confidence"));
    assert!(sent["confidence"].as_f64() > longer["confidence"].as_f64(), "{sent}, {longer}");
    let threshold = format!("--min-confidence {}", sent["confidence"]);
    assert_eq!(decode(864, &threshold), sent);
    let doubted = decode(1728, &threshold);
    assert!(longer["ok"] == true && doubted["ok"] == false, "{doubted}");
    assert!(doubted["payload"] == longer["payload"] && doubted["confidence"] == longer["confidence"]);
}
