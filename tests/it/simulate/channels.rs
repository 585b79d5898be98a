//! Modulation and fading.

use std::fs;

use crate::channel::{Channel, Fading, Medium, Modulation, Stream};
use crate::code::{Chain, Code, Crc};
use crate::common::polargen;

const EBN0_DB: f64 = 6.0;
const MODULATIONS: [Modulation; 5] =
    [Modulation::Bpsk, Modulation::Qpsk, Modulation::Qam16, Modulation::Qam64, Modulation::Qam256];

/// For each frame, each bit's LLR with the sign of the truth.
fn uncoded(modulation: Modulation, fading: Fading) -> Vec<Vec<f32>> {
    let chain = Chain::plain(Code::with_crc(&[false; 256], Crc::NONE));
    let channel = Channel::new(1.0, EBN0_DB, 1, Stream::Measurement).over(Medium { modulation, fading });
    let signed = |index| {
        let frame = channel.frame(&chain, index);
        let bits = chain.encode(&frame.payload);
        frame.llrs.iter().zip(bits).map(|(llr, bit)| if bit == 0 { *llr } else { -llr }).collect()
    };
    (0..1500).map(signed).collect()
}

/// Cho and Yoon's sum for Gray-mapped amplitudes. `tail(x)` is the chance that noise passes a distance of square x N0.
fn closed_form(modulation: Modulation, tail: fn(f64) -> f64) -> f64 {
    let bits = (modulation.bits() as i32 / 2).max(1);
    let levels = 1 << bits;
    let nearest = 3.0 * f64::from(bits) * 10f64.powf(EBN0_DB / 10.0) / f64::from(levels * levels - 1);
    let term = |bit: i32, i: i32| {
        let (sign, weight) =
            (1 - 2 * ((i << bit) / levels % 2), (1 << bit) - ((i << bit) + levels / 2) / levels);
        f64::from(2 * sign * weight) * tail(f64::from((2 * i + 1).pow(2)) * nearest)
    };
    let terms = (0..bits).flat_map(|bit| (0..levels - (levels >> (bit + 1))).map(move |i| term(bit, i)));
    terms.sum::<f64>() / f64::from(levels * bits)
}

#[test]
fn uncoded_bits_err_as_the_closed_forms_say() {
    let plain: fn(f64) -> f64 = |x| libm::erfc(x.sqrt()) / 2.0;
    let faded = |x: f64| (1.0 - (x / (1.0 + x)).sqrt()) / 2.0;
    let tails = [(Fading::None, plain), (Fading::Block(1), faded), (Fading::Block(4), faded)];
    for (modulation, (fading, tail)) in itertools::iproduct!(MODULATIONS, tails) {
        let llrs = uncoded(modulation, fading).concat();
        let (errors, due) = (
            llrs.iter().filter(|&&llr| llr < 0.0).count(),
            closed_form(modulation, tail) * llrs.len() as f64,
        );
        // Errors come in bursts, which widens their spread up to twice.
        assert!((errors as f64 - due).abs() < 8.0 * due.sqrt(), "{modulation} {fading}: {errors}, not {due}");
    }
}

#[test]
fn llrs_are_calibrated_and_a_gain_lasts_its_block() {
    for fading in [Fading::None, Fading::Block(1)] {
        let llrs = uncoded(Modulation::Qpsk, fading).concat();
        let mean = llrs.iter().map(|&llr| f64::from(llr)).sum::<f64>() / llrs.len() as f64;
        assert!((mean / 4.0 / 10f64.powf(EBN0_DB / 10.0) - 1.0).abs() < 0.01, "{fading}: {mean}");
    }
    let frames = uncoded(Modulation::Qpsk, Fading::Block(3));
    let product = |a: usize, b: usize| frames.iter().map(|llrs| llrs[a] * llrs[b]).sum::<f32>();
    assert!(product(0, 5) > 1.6 * product(5, 6));
}

#[test]
fn the_channel_is_part_of_a_result_and_esn0_is_another_name_for_a_point() {
    let dir = tempfile::tempdir().unwrap();
    let run = |options: &str| {
        polargen(dir.path(), &format!("simulate --n 64 --k 16 --list 2 --frames 200 --json {options}"))
    };
    let by_symbol = run("--modulation 16qam --fading block:4 --esn0 9 --out a").success().json().remove(0);
    let by_bit = run("--modulation 16qam --fading block:4 --ebn0 9").success().json().remove(0);
    assert_eq!((&by_symbol["esn0_db"], &by_symbol["settings"]["fading"]), (&9.0.into(), &"block:4".into()));
    assert!(by_symbol["bit_errors"] == by_bit["bit_errors"] && by_bit["bit_errors"] != 0);
    run("--modulation 16qam --ebn0 9 --out a").refused(&["--fading"]);
    run("--fading block:0 --ebn0 9").refused(&["--fading", "block:12"]);
    run("--esn0 9 --ebn0 9").refused(&["--esn0"]);
    polargen(dir.path(), "plot a --out a.svg").success();
    let picture = fs::read_to_string(dir.path().join("a.svg")).unwrap();
    assert!(picture.contains("Es/N0") && picture.contains("16QAM"));
}

#[test]
fn searches_and_cosim_take_the_channel() {
    let dir = tempfile::tempdir().unwrap();
    let search = "select --n 32 --list 2 --failures 20 --candidates 4 --validate 0 --json";
    let ebn0 = |channel| {
        polargen(dir.path(), &format!("{search} {channel}")).success().json()[0]["ebn0_db"].as_f64().unwrap()
    };
    assert!(ebn0("--fading block:32") > ebn0("") + 5.0);
    assert_eq!(ebn0("--modulation qpsk --esn0 4"), 4.0);

    polargen(dir.path(), "--n 16 --k 4 --crc crc6 --list 1 --iterations 3 --out core").success();
    let failed = |channel| {
        let run = polargen(
            dir.path(),
            &format!("cosim core --simulator icarus --frames 30 --esn0 10 --json {channel}"),
        );
        run.success().json()[0]["failed"].as_u64().unwrap()
    };
    assert!(failed("") == 0 && failed("--modulation 256qam") > 5);
}
