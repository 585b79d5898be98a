//! The fast decoders against slow ones that follow the definitions.

use itertools::Itertools;

use super::{block_errors, decoder, distance, frames};
use crate::code::{Code, transform};
use crate::common::{bpl_spec, spec};

/// The min-sum LLR of the bit of u that follows `decided`.
fn next_llr(llrs: &[f64], decided: &[u8]) -> f64 {
    let half = llrs.len() / 2;
    if half == 0 {
        return llrs[0];
    }
    let pairs = llrs[..half].iter().zip(&llrs[half..]);
    if decided.len() < half {
        return next_llr(&pairs.map(|(a, b)| a.abs().min(b.abs()).copysign(a * b)).collect_vec(), decided);
    }
    let mut sums = decided[..half].to_vec();
    transform(&mut sums);
    let lower = pairs.zip(sums).map(|((a, b), sum)| if sum == 0 { b + a } else { b - a });
    next_llr(&lower.collect_vec(), &decided[half..])
}

/// List decoding a bit at a time: the costs and words, best first.
fn list_decode(frozen: &[bool], llrs: &[f32], size: usize) -> Vec<(f64, Vec<u8>)> {
    let llrs = llrs.iter().map(|&llr| f64::from(llr)).collect_vec();
    frozen.iter().fold(vec![(0.0, Vec::new())], |paths, &frozen| {
        let branches = paths.into_iter().flat_map(|(cost, word)| {
            let llr = next_llr(&llrs, &word);
            let penalties = [(-llr).max(0.0), llr.max(0.0)];
            (0..=u8::from(!frozen))
                .map(move |bit| (cost + penalties[usize::from(bit)], [&word[..], &[bit]].concat()))
        });
        branches.sorted_by(|a, b| a.0.total_cmp(&b.0)).take(size).collect()
    })
}

fn likeliest(code: &Code, llrs: &[f32]) -> Vec<u8> {
    let payloads = (0..code.payload_bits()).map(|_| 0..2).multi_cartesian_product();
    let scored = payloads.map(|payload| (distance(&code.encode(&payload), llrs), payload));
    scored.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1
}

#[test]
fn sc_and_scl_equal_list_decoding_a_bit_at_a_time() {
    for code in [
        "n = 64; k = 28; crc = 'crc6'",
        "n = 32; k = 26; crc = 'none'",
        "n = 128; k = 12",
        "n = 8; k = 8; crc = 'none'",
    ] {
        let spec = spec(&format!("{code}; list = 1"));
        let lists = [1, 2, 3, 8, 13, 32].map(|size| (format!("scl; paths = {size}"), size));
        for (choice, size) in lists.into_iter().chain([("sc".into(), 1)]) {
            let mut decoder = decoder(&spec, &choice);
            for frame in frames(&spec, 0.5, 40) {
                let words =
                    list_decode(spec.code().frozen(), &frame.llrs, size).into_iter().map(|path| path.1);
                let expected = words.find_or_first(|word| spec.code().checks_hold(word)).unwrap();
                let decoded = decoder.decode(&frame.llrs);
                assert_eq!(decoded.blocks[0].word, expected, "{code} {choice}");
                assert_eq!(decoded.ok(), spec.code().checks_hold(&expected));
            }
        }
    }
}

#[test]
fn permutation_sc_takes_the_best_metric_that_passes_the_crc() {
    for crc in ["none", "crc6"] {
        let spec = bpl_spec(&format!("n = 64; crc = '{crc}'; list = 8"));
        let mut decoder = decoder(&spec, "psc");
        let mut later = 0;
        for frame in frames(&spec, 1.0, 100) {
            let run = |order: &crate::graph::StageOrder| {
                let (cost, word) =
                    list_decode(&order.shuffle(spec.code().frozen()), &order.shuffle(&frame.llrs), 1)
                        .remove(0);
                (cost, order.recover(&word))
            };
            let runs = spec.graphs().iter().map(run).collect_vec();
            let good = runs.iter().filter(|run| spec.code().checks_hold(&run.1));
            let expected = &good.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or(&runs[0]).1;
            let block = decoder.decode(&frame.llrs).blocks.remove(0);
            assert_eq!((&block.word, &runs[block.graph].1), (expected, expected));
            later += usize::from(block.graph > 0);
        }
        assert!(later > 5, "{later}");
    }
}

#[test]
fn full_searches_are_maximum_likelihood() {
    for (code, choice) in [
        ("n = 32; k = 8; crc = 'crc6'", "osd; order = 8"),
        ("n = 256; k = 6; systematic = true", "osd; order = 6"),
        ("n = 16; k = 5; crc = 'none'", "scl; paths = 32"),
    ] {
        let spec = spec(&format!("{code}; list = 1"));
        let mut decoder = decoder(&spec, choice);
        for frame in frames(&spec, -2.0, 100) {
            assert_eq!(decoder.decode(&frame.llrs).payload, likeliest(spec.code(), &frame.llrs), "{choice}");
        }
    }
}

#[test]
fn each_order_of_osd_corrects_more() {
    let spec = spec("n = 128; crc = 'crc6'; list = 1");
    let errors = [0, 1, 2, 3].map(|order| block_errors(&spec, &format!("osd; order = {order}"), 1.5, 400));
    assert!(errors.is_sorted_by(|a, b| a > b), "{errors:?}");
}

#[test]
fn the_aided_core_is_the_core_until_its_aid_starts() {
    for settings in [
        "n = 8; k = 2; crc = 'crc6'",
        "n = 64; quant = '5.1'",
        "n = 128; crc = 'crc6'; offset-l = 0.5",
        "n = 256; stop = 'frozen'",
        "nr = 'uplink'; a = 15; e = 50",
    ] {
        let spec = spec(&format!("{settings}; list = 4; iterations = 12"));
        let (mut core, mut aided) =
            (decoder(&spec, "bpl-plain"), decoder(&spec, "bpl-aided; aid-after = 12"));
        for frame in frames(&spec, 2.0, 100) {
            let expected = core.decode(&frame.llrs).blocks.remove(0);
            assert_eq!(aided.decode(&frame.llrs).blocks, [expected], "{settings}");
        }
    }
}

#[test]
fn every_crc_aid_corrects_frames_that_its_plain_decoder_loses() {
    let spec = spec("n = 128; crc = 'crc6'; list = 4");
    for (plain, aided) in
        [("bp-parallel", "ca-bpl"), ("bp-parallel", "ca-bpl; crc-decoder = 'spa'"), ("bpl", "bpl-aided")]
    {
        let [without, with] = [plain, aided].map(|choice| block_errors(&spec, choice, 3.0, 4000));
        assert!(10 * with < 9 * without, "{aided}: {with} against {without}");
    }
}
