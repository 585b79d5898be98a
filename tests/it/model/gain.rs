//! Gain control: its arithmetic, and the frames that fail without it.

use std::fs;
use std::path::Path;

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::channel::{Channel, Medium, Stream};
use crate::common::{polargen, shared, spec};
use crate::decoder;
use crate::stream::input::InputModel;

/// The halvings and messages of a block that has `count` inputs of each `value`.
fn scaled(settings: &str, runs: &[(usize, i16)]) -> (u32, Vec<i16>) {
    let spec = spec(settings);
    let inputs = runs.iter().flat_map(|&(count, value)| vec![value; count]).collect_vec();
    let channel = InputModel::new(&spec).channels(spec.chain(), &inputs).remove(0);
    (channel.shift, channel.messages.into_iter().dedup().collect())
}

/// Its limits are 1,088 on the sum, 6 small LLRs and 48 nonzero ones.
const HALF_RATE: &str = "n = 64; k = 32; crc = 'none'";

#[test]
fn a_block_is_halved_until_its_total_is_within_the_limit() {
    assert_eq!(scaled(HALF_RATE, &[(32, 17), (32, -17)]), (0, vec![17, -17]));
    assert_eq!(scaled(HALF_RATE, &[(63, 17), (1, -18)]), (1, vec![8, -9]));
    // The halved total is truncated before it is compared.
    assert_eq!(scaled(HALF_RATE, &[(63, 34), (1, 35)]).0, 1);
    assert_eq!(scaled(HALF_RATE, &[(63, 34), (1, 36)]).0, 2);
    // Magnitudes are truncated, but not to zero.
    assert_eq!(
        scaled(HALF_RATE, &[(60, -128), (1, 1), (1, -16), (1, 17), (1, 0)]),
        (3, vec![-15, 1, -2, 2, 0])
    );
}

#[test]
fn halving_stops_at_many_small_llrs_and_ends_early_at_many_zeros() {
    for (weak, halvings) in [(3, 0), (4, 1), (5, 1), (6, 2), (11, 2), (12, 3), (0, 3)] {
        assert_eq!(scaled(HALF_RATE, &[(57, 127), (7, -weak)]).0, halvings, "{weak}");
        assert_eq!(scaled(HALF_RATE, &[(58, 127), (6, -weak)]).0, 3, "{weak}");
    }
    assert_eq!(scaled(HALF_RATE, &[(48, 127), (16, 0)]).0, 3);
    assert_eq!(scaled(HALF_RATE, &[(47, 127), (17, 0)]).0, 2);
    let wide = format!("{HALF_RATE}; quant = '9.2'");
    assert_eq!(scaled(&wide, &[(60, 5000), (4, 3)]), (0, vec![255, 3]));
    assert_eq!(scaled(&wide, &[(61, 5000), (3, 3)]).0, 7);
}

/// What happens to 30% of a frame's LLRs, at random places.
#[derive(Clone, Copy, Debug)]
enum Some30 {
    Kept,
    Erased,
    Known,
}

/// Block errors on frames that do not depend on the decoder's `settings`.
fn errors(settings: &str, (fading, change): (&str, Some30), ebn0: f64, frames: u64) -> usize {
    let spec = spec(settings);
    let (chain, mut decoder) = (spec.chain(), decoder::bit_true(&spec));
    let medium = Medium { fading: fading.parse().unwrap(), ..Medium::default() };
    let channel = Channel::new(chain.rate(), ebn0, 1326, Stream::Measurement).over(medium);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1326);
    let lost = |&index: &u64| {
        let mut frame = channel.frame(chain, index);
        let sent = || chain.encode(&frame.payload).into_iter();
        let values = match change {
            Some30::Kept => Vec::new(),
            Some30::Erased => vec![0.0; frame.llrs.len()],
            Some30::Known => sent().map(|bit| 1e6 - 2e6 * f32::from(bit)).collect(),
        };
        for (llr, value) in frame.llrs.iter_mut().zip(values).filter(|_| random.random_bool(0.3)) {
            *llr = value;
        }
        let decoded = decoder.decode(&frame.llrs);
        !decoded.ok() || decoded.payload != frame.payload
    };
    (0..frames).filter(lost).count()
}

const AWGN: (&str, Some30) = ("none", Some30::Kept);

/// Each row is a core, a channel, an Eb/N0, its frames, and a scale for the core with gain control.
fn compare_with_gain_off(times: u64) {
    let (bp, dci) = ("n = 256; budget = 100", "nr = 'downlink'; a = 39; e = 216");
    let faded = |fading| (fading, Some30::Kept);
    let (erased, known) = (("none", Some30::Erased), ("none", Some30::Known));
    for (core, channel, ebn0, frames, scale) in [
        ("n = 256; budget = 400".into(), faded("block:32"), 13.0, 10_000, 1),
        (format!("{bp}; k = 208"), faded("rayleigh"), 11.0, 6000, 1),
        (format!("{bp}; k = 208"), faded("block:8"), 15.0, 6000, 1),
        (format!("{bp}; pes = 16"), faded("block:16"), 10.0, 6000, 1),
        (format!("{bp}; quant = '9.2'"), faded("block:32"), 14.0, 6000, 1),
        (format!("{bp}; quant = '10.5'"), faded("block:64"), 19.0, 8000, 1),
        (format!("{bp}; k = 64; quant = '4.0'"), faded("block:32"), 10.0, 4000, 1),
        (format!("{dci}; engine = 'scl'"), faded("block:108"), 14.0, 6000, 1),
        (format!("{dci}; engine = 'hybrid'"), faded("block:36"), 8.0, 6000, 1),
        ("nr = 'uplink'; a = 100; e = 150; budget = 100".into(), faded("rayleigh"), 9.0, 6000, 1),
        (bp.into(), erased, 8.0, 3000, 1),
        (format!("{dci}; budget = 100"), erased, 6.0, 5000, 1),
        (format!("{dci}; engine = 'scl'"), erased, 5.0, 5000, 6),
        (bp.into(), known, 1.5, 5000, 1),
        (format!("{bp}; quant = '9.2'"), known, 1.5, 5000, 1),
        (format!("{dci}; engine = 'scl'"), known, -3.0, 5000, 1),
        (bp.into(), faded("rayleigh"), 5.5, 5000, 4),
        (format!("{dci}; budget = 100"), AWGN, 4.0, 5000, 6),
        ("n = 1024; k = 21; engine = 'scl'".into(), AWGN, 2.5, 4000, 4),
    ] {
        let off = errors(&format!("{core}; gain = 'off'"), channel, ebn0, times * frames);
        let auto = errors(&format!("{core}; llr-scale = {scale}.0"), channel, ebn0, times * frames);
        println!("{core}, {channel:?}, {ebn0} dB, scale {scale}: {auto} against {off} of {}", times * frames);
        assert!(off >= 50 && 10 * auto <= 13 * off, "{core}, {channel:?}: {auto} against {off}");
    }
}

#[test]
fn errors_stay_within_1_3_times_those_of_gain_off() {
    compare_with_gain_off(1);
}

#[test]
#[ignore = "takes half a minute"]
fn errors_stay_within_1_3_times_those_of_gain_off_on_more_frames() {
    compare_with_gain_off(8);
}

#[test]
fn strong_signals_lose_no_frame_in_narrow_or_wide_formats() {
    assert_eq!(errors("n = 1024; k = 256; quant = '4.0'; budget = 100", AWGN, 21.0, 64), 0);
    for quant in ["9.2", "10.5"] {
        let core = format!("n = 256; budget = 400; quant = '{quant}'");
        assert_eq!(errors(&core, ("block:32", Some30::Kept), 35.0, 3000), 0, "{quant}");
    }
}

#[test]
fn the_datasheet_gives_a_safe_range_of_scales_for_its_own_code() {
    for (core, ebn0, frames) in [
        ("nr = 'uplink'; a = 12; e = 8192; engine = 'scl'", 2.0, 1500),
        ("nr = 'downlink'; a = 39; e = 432; budget = 100", 3.0, 2000),
        ("n = 256; k = 208; budget = 100", 4.25, 3000),
        ("n = 128; quant = '6.1'; engine = 'scl'", 2.25, 4000),
        ("n = 128; quant = '10.5'; budget = 100", 3.0, 3000),
    ] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("core.toml"), core.replace(';', "\n")).unwrap();
        polargen(folder.path(), "--config core.toml --out core").success();
        let sheet = fs::read_to_string(folder.path().join("core/README.md")).unwrap();
        let number = |before: &str, after: char| -> f32 {
            let factor = sheet.split(before).nth(1).unwrap().split(after).next().unwrap();
            factor.parse::<f32>().unwrap() / spec(core).quant().unit()
        };
        let least = number("keep the factor between ", ' ');
        let most = number(&format!("between {} and ", least * spec(core).quant().unit()), ':');
        assert!((least..=most).contains(&number("Send round(", ' ')), "{core}");
        let at = |scale: f32| errors(&format!("{core}; llr-scale = {scale:.6}"), AWGN, ebn0, frames);
        let inside = [least, (least * most).sqrt(), most].map(at);
        let (outside, best) = ([least / 8.0, most * 8.0].map(at), *inside.iter().min().unwrap());
        println!("{core}: {inside:?} from {least} to {most}, and {outside:?} outside, of {frames}");
        assert!(best >= 50 && inside.iter().all(|errors| 2 * errors <= 3 * best), "{core}: {inside:?}");
        assert!(outside.iter().all(|errors| 2 * errors > 3 * best), "{core}: {outside:?}");
    }
    assert_eq!(spec("n = 64; quant = '5.1'").safe_scales(), None);
    assert_eq!(spec("n = 64; quant = '8.7'").safe_scales(), None);
}

#[test]
fn repetitions_add_without_saturation_and_shortened_bits_stay_certain() {
    let repeated = spec("nr = 'downlink'; a = 12; e = 1536");
    assert_eq!(repeated.code().length(), 512);
    let inputs = [[100; 512], [100; 512], [-127; 512]].concat();
    let channel = InputModel::new(&repeated).channels(repeated.chain(), &inputs).remove(0);
    assert_eq!(channel.messages, [73 >> channel.shift; 512]);

    let shortened = spec("nr = 'downlink'; a = 40; e = 108");
    let channel = InputModel::new(&shortened).channels(shortened.chain(), &[127; 108]).remove(0);
    assert_eq!(channel.messages.iter().positions(|&m| m == 63).collect_vec(), (108..128).collect_vec());
}

#[test]
fn the_least_limit_leaves_a_sixteenth_of_the_largest_message() {
    for bits in 4..=10 {
        let spec = spec(&format!("n = 32; quant = '{bits}.1'"));
        assert!(16 * spec.gain().unwrap().least >= spec.quant().max() as u32, "{bits}");
        assert_eq!(spec.input_max(), if bits <= 8 { 127 } else { 32767 });
        assert_eq!(spec.warnings().iter().any(|warning| warning.contains("--quant")), bits <= 5);
    }
}

#[test]
fn no_single_wrong_bit_fails_full_scale_hard_decisions() {
    for code in
        ["n = 1024", "nr = 'downlink'; a = 40; e = 216", "nr = 'downlink'; a = 40; e = 108", "nr = 'bch'"]
    {
        let spec = spec(code);
        let (chain, mut decoder) = (spec.chain(), decoder::bit_true(&spec));
        let payload = Channel::new(1.0, 0.0, 1, Stream::Measurement).frame(chain, 0).payload;
        let clean = chain.encode(&payload).iter().map(|&bit| 100.0 - 200.0 * f32::from(bit)).collect_vec();
        for wrong in 0..clean.len() {
            let mut llrs = clean.clone();
            llrs[wrong] = -llrs[wrong];
            let decoded = decoder.decode(&llrs);
            assert!(decoded.ok() && decoded.payload == payload, "{code}: bit {wrong}");
        }
    }
}

#[test]
fn loud_frames_decode_only_with_gain_control() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/failing");
    for (args, payloads) in [
        ("--n 32 --k 10 --crc crc6 one_wrong_bit_n32.txt", "1111111000\n"),
        ("--nr downlink --a 40 --e 216 one_wrong_bit_dci.txt", "0000111000010111101100001011010110111111\n"),
        (
            "--nr bch --llr-format int8 bch_int8_full_range.bin",
            include_str!("../../data/failing/bch_int8_full_range.expected"),
        ),
    ] {
        let output = polargen(&folder, &format!("decode {args}")).success();
        assert_eq!((&*output.stdout, &*output.stderr), (payloads, ""), "{args}");
        assert!(
            polargen(&folder, &format!("decode {args} --gain off --list 2")).stderr.contains("failed"),
            "{args}"
        );
    }
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn real_captures_decode_at_their_own_scale_and_six_times_it() {
    let readme = fs::read_to_string(shared("README.md")).unwrap();
    for file in fs::read_dir(shared("outside/captures")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let row = readme.lines().find(|line| line.starts_with(&format!("| `{name}`"))).unwrap();
        let cells = row.split('`').skip(3).step_by(2).collect_vec();
        for scale in [1, 6] {
            let args = format!("decode {name} {} --llr-scale {scale} --json", cells[0]);
            let frames = polargen(&shared("outside/captures"), &args).success().json();
            assert!(frames.iter().all(|frame| frame["ok"] == true), "{args}");
            assert_eq!(frames.iter().map(|frame| &frame["payload"]).collect_vec(), cells[1..], "{args}");
        }
    }
}
