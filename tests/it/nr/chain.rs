//! TS 38.212 in the model.

use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Vector;
use crate::bench::FrameSource;
use crate::code::Crc;
use crate::code::nr::{Format, Link, RateMatching, Triangle, triangular_order};
use crate::common::{command, core_spec, polargen, run, spec};
use crate::core::timing::CodeTiming;
use crate::engine::bpl::BplSpec;
use crate::engine::bpl::model::Model;
use crate::graph::StageOrder;
use crate::spec::{self, Gain, Options, Spec};

fn encode_and_decode(vectors: &[Vector]) {
    for vector in vectors {
        let core = core_spec(&format!("{}; list = 8", vector.settings()));
        let (spec, format) = (core.spec(), core.spec().origin().format().unwrap());
        assert_eq!(spec.chain().encode(&vector.bits("message")), vector.bits("codeword"), "{}", vector.0);
        let shape = [format.length(), format.blocks(), format.parity_check_bits()];
        assert_eq!(shape, ["n", "segments", "n_pc"].map(|key| vector.number(key)), "{}", vector.0);
        vector.events(&mut FrameSource::new(&core, 0), spec, 0);
    }
}

#[test]
fn every_mode_encodes_exactly_and_decodes_from_noise() {
    encode_and_decode(&Vector::own());
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn all_shared_vectors_encode_exactly_and_decode_from_noise() {
    encode_and_decode(&Vector::shared());
}

#[test]
fn the_commands_take_a_format_and_report_a_wrong_rnti() {
    let dir = tempfile::tempdir().unwrap();
    let (format, message) = ("--nr downlink --a 9 --e 108", "101100111");
    let sent = run(&mut command(dir.path(), &format!("encode {format} --rnti 0xBEEF")), message.as_bytes())
        .success();
    let llrs = sent.stdout.trim().chars().map(|bit| if bit == '0' { "3" } else { "-3" }).join(" ");
    for (rnti, ok) in [("0xBEEF", true), ("0xBEEE", false)] {
        let mut decode = command(dir.path(), &format!("decode {format} --rnti {rnti} --json"));
        let result = &run(&mut decode, llrs.as_bytes()).success().json()[0];
        assert_eq!((result["ok"].as_bool(), result["payload"].as_str()), (Some(ok), Some(message)));
    }
}

#[test]
fn sizes_that_are_not_polar_coded_are_refused_with_the_clause() {
    let dir = tempfile::tempdir().unwrap();
    for (format, clause) in [
        ("uplink --a 11 --e 100", "6.3.1.2.2"),
        ("uplink --a 1707 --e 4000", "5.2.1"),
        ("uplink --a 12 --e 20", "5.3.1"),
        ("uplink --a 20 --e 8193", "5.4.1.3"),
        ("uplink --a 20 --e 100 --rnti 1", "7.3.2"),
        ("downlink --a 141 --e 500", "5.3.1.1"),
        ("downlink --a 0 --e 500", "5.3.1.1"),
        ("downlink --a 1 --e 35", "5.3.1"),
        ("bch --a 33", "7.1.3"),
    ] {
        polargen(dir.path(), &format!("encode --nr {format}")).refused(&["TS 38.212", clause]);
    }
}

/// A format with only the natural graph, which spares the search for a list.
fn one_graph(format: Format, gain: Gain) -> Spec {
    let graphs = Some(spec::Source::Inline(vec![StageOrder::identity(format.length().ilog2() as usize)]));
    Spec::new(&Options {
        nr: Some(format.link()),
        a: Some(format.a()),
        e: Some(format.e()),
        graphs,
        gain: Some(gain),
        ..Options::default()
    })
    .unwrap()
}

fn uplink(a: usize, e: usize) -> Format {
    Format::new(Link::Uplink, a, e, None).unwrap()
}

#[test]
fn each_rule_changes_at_its_boundary() {
    use RateMatching::{Puncturing, Repetition, Shortening};
    let checks = [12, 19, 20].map(|a| (uplink(a, 100).crc(), uplink(a, 100).parity_check_bits()));
    assert_eq!(checks, [(Crc::CRC6, 3), (Crc::CRC6, 3), (Crc::CRC11, 0)]);
    // K = 42 is 7/16 of E = 96.
    assert_eq!([95, 96].map(|e| uplink(31, e).rate_matching()), [Shortening, Puncturing]);
    assert_eq!([127, 128, 129].map(|e| uplink(31, e).rate_matching()), [Puncturing, Repetition, Repetition]);
    assert_eq!([144, 145].map(|e| uplink(64, e).length()), [128, 256]);
    let sizes = [(359, 1088), (360, 1087), (360, 1088), (1012, 1087), (1013, 1087)];
    assert_eq!(sizes.map(|(a, e)| uplink(a, e).blocks()), [1, 1, 2, 1, 2]);
}

#[test]
fn the_bch_is_the_downlink_with_a_plain_crc() {
    let payload = [1, 0, 0, 1].repeat(8);
    let [bch, downlink] = ["nr = 'bch'", "nr = 'downlink'; a = 32; e = 864"].map(spec);
    let (code, word) = (bch.code(), bch.code().word(&payload));
    assert_eq!((code.length(), code.frozen()), (512, downlink.code().frozen()));
    assert_eq!(code.payload_positions(), downlink.code().payload_positions());
    assert_eq!(code.check_positions().iter().map(|&i| word[i]).collect_vec(), Crc::CRC24C.parity(&payload));
}

#[test]
fn repeats_saturate_in_their_order_of_arrival() {
    let spec = spec("nr = 'downlink'; a = 12; e = 1536; list = 1");
    let first = spec.chain().slots()[0].unwrap().position;
    let combined = |repeats: [i16; 3]| {
        let llrs = repeats.iter().flat_map(|&llr| [llr; 512]).collect_vec();
        spec.chain().recover(&llrs, 63, |a, b| spec.quant().saturate(a + b))[0][first]
    };
    assert_eq!([combined([60, 60, -60]), combined([-60, 60, 60])], [3, 60]);
}

/// Formats on both sides of each boundary.
fn near_boundaries() -> impl Strategy<Value = (Link, usize, usize)> {
    let link = prop_oneof![Just(Link::Uplink), Just(Link::Downlink)];
    let coded = |link, a: usize| {
        a + if link == Link::Downlink {
            24
        } else if a < 20 {
            6
        } else {
            11
        }
    };
    prop_oneof![
        (11..=20usize, 20..260usize).prop_map(|(a, e)| (Link::Uplink, a, e)),
        (link.clone(), 12..140usize, 0..3usize).prop_map(move |(link, a, d)| (
            link,
            a,
            16 * coded(link, a) / 7 + d - 1
        )),
        (link, 1..140usize, 5..11u32, 0..3usize).prop_map(|(link, a, n, d)| (link, a, (1 << n) + d - 1)),
        (prop_oneof![359..363usize, 1011..1016usize], 1085..1092usize).prop_map(|(a, e)| (
            Link::Uplink,
            a,
            e
        )),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn formats_near_each_boundary_give_back_their_payload((link, a, e) in near_boundaries(), seed: u64) {
        let Ok(format) = Format::new(link, a, e, None) else {
            let checks = if link == Link::Downlink { 24 + 12usize.saturating_sub(a) } else if a < 20 { 9 } else { 11 };
            prop_assert!((link == Link::Uplink && a < 12) || e < a + checks);
            return Ok(());
        };
        let spec = one_graph(format, Gain::Auto);
        let (chain, code) = (spec.chain(), spec.code());
        let payload = (0..a).map(|i| (seed.rotate_left((i * i) as u32) & 1) as u8).collect_vec();
        let sent = chain.encode(&payload);
        prop_assert_eq!(sent.len(), e);
        prop_assert_eq!(code.payload_bits() + code.check_bits(), format.coded_bits() + format.parity_check_bits());
        let sent_positions = chain.slots().iter().flatten().map(|slot| slot.position).unique().count();
        prop_assert_eq!(sent_positions, format.block_e().min(code.length()));
        let codeword = code.encode(&vec![1; code.payload_bits()]);
        prop_assert!(chain.shortened().iter().all(|&position| codeword[position] == 0));
        if e % format.blocks() == 1 {
            prop_assert_eq!(sent[e - 1], 0);
        }
        let decoded = Model::plain(&BplSpec::of(&spec).unwrap()).decode_messages(&sent.iter().map(|&bit| 20 - 40 * i16::from(bit)).collect_vec());
        prop_assert!(decoded.ok());
        prop_assert_eq!(decoded.payload, payload);
    }

    #[test]
    fn the_triangle_has_the_interleavers_columns(e in 3..8193usize) {
        let (triangle, order) = (Triangle::new(e), triangular_order(e));
        let columns = order.chunk_by(|above, below| above < below && *below >= triangle.side).map(<[usize]>::len);
        prop_assert_eq!(columns.collect_vec(), (0..triangle.side).map(|column| triangle.height(column)).collect_vec());
    }
}

/// Tries every `step`-th E as a table entry. A stands for each N and kind of matching.
fn recovery_keeps_its_rate(step: usize) {
    let core = core_spec("n = 1024; list = 1; rate-recovery = true");
    let uplink = [12, 20, 40, 60, 100, 200, 359, 360, 600, 1013].map(|a| (Link::Uplink, a));
    let formats = uplink.into_iter().chain([12, 40, 80, 140].map(|a| (Link::Downlink, a)));
    for ((link, a), e) in formats.cartesian_product((128..=16385).step_by(step).chain([139, 300])) {
        let Ok(format) = Format::new(link, a, e, None) else { continue };
        let rate = |gain| e as f64 / CodeTiming::new(&core, &one_graph(format, gain)).loading_cycles() as f64;
        let (plain, gained) = (rate(Gain::Off), rate(Gain::Auto));
        let least = if link == Link::Uplink && e <= 300 { 6.9 } else { 8.0 };
        assert!(plain >= 8.0 && gained >= least, "{format:?}: {plain}, and {gained} with gain control");
    }
}

#[test]
fn rate_recovery_sustains_8_llrs_a_cycle() {
    recovery_keeps_its_rate(211);
}

#[test]
#[ignore = "takes minutes; run it with --ignored"]
fn rate_recovery_sustains_8_llrs_a_cycle_for_every_e() {
    recovery_keeps_its_rate(1);
}
