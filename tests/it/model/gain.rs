//! Gain control: its arithmetic, and the frames that fail without it.

use std::path::Path;

use itertools::Itertools;
use polargen::channel::{Channel, Stream};
use polargen::decoder::bpl::{self, Arithmetic, FixedPoint};

use crate::common::{polargen, shared, spec};

#[test]
fn a_block_is_halved_until_its_total_is_within_the_limit() {
    let spec = spec("n = 8; k = 4; crc = 'none'");
    let channel = |inputs: [i16; 8]| {
        let channel = FixedPoint::new(&spec).channels(spec.chain(), &inputs).remove(0);
        (channel.shift, channel.messages)
    };
    let limit = spec.gain_limit().unwrap() as i16;
    let rest = limit - 127;
    assert_eq!(channel([-128, rest, 0, 0, 0, 0, 0, 0]), (0, vec![-63, rest, 0, 0, 0, 0, 0, 0]));
    assert_eq!(channel([-128, rest, -1, 0, 0, 0, 0, 0]), (1, vec![-63, rest / 2, 0, 0, 0, 0, 0, 0]));
    // The halved total is truncated before it is compared.
    assert_eq!(channel([-127, 127, -rest, rest, 1, 0, 0, 0]).0, 1);
    assert_eq!(channel([-127, 127, -rest, rest, 1, 1, 0, 0]).0, 2);
    assert_eq!(channel([1, -1, 0, 0, 0, 0, 0, 0]), (0, vec![1, -1, 0, 0, 0, 0, 0, 0]));
}

#[test]
fn repetitions_add_without_saturation_and_shortened_bits_stay_certain() {
    let repeated = spec("nr = 'downlink'; a = 12; e = 1536");
    assert_eq!(repeated.code().length(), 512);
    let inputs = [[100; 512], [100; 512], [-127; 512]].concat();
    let channel = FixedPoint::new(&repeated).channels(repeated.chain(), &inputs).remove(0);
    assert_eq!(channel.messages, [73 >> channel.shift; 512]);

    let shortened = spec("nr = 'downlink'; a = 40; e = 108");
    let channel = FixedPoint::new(&shortened).channels(shortened.chain(), &[127; 108]).remove(0);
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
        let (chain, mut decoder) = (spec.chain(), bpl::bit_true(&spec));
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
    let readme = std::fs::read_to_string(shared("README.md")).unwrap();
    for file in std::fs::read_dir(shared("outside/captures")).unwrap() {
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
