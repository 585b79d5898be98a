//! A downlink frame for one RNTI must not pass for another. `rnti_sweep.rs` has all formats.

use std::fs;

use itertools::Itertools;

use super::{generate, play};
use crate::bench::{Event, FrameSource, program};
use crate::channel::{Channel, Stream};
use crate::common::{polargen, spec};
use crate::config::Config;
use crate::core::registers::Map;
use crate::decoder;
use crate::files::FileOptions;
use crate::flow::Design;
use crate::flow::cosim::Simulator;
use crate::hardware::tool;
use crate::spec::Spec;

pub const RNTI: u16 = 0x4601;
/// For A = 44 and E = 108, the codewords of this RNTI differ from those of `RNTI` in four positions.
const NEIGHBOUR: u16 = 0x4e01;
const ENGINES: [&str; 5] = [
    "engine = 'scl'",
    "engine = 'hybrid'",
    "budget = 400; crc-tests = 'off'",
    "list = 8",
    "pes = 8; budget = 400; crc-tests = 'off'",
];

fn format(a: usize, e: usize, engine: &str) -> Spec {
    spec(&format!("nr = 'downlink'; a = {a}; e = {e}; rnti = {RNTI}; {engine}"))
}

/// Each RNTI that differs from `RNTI` in one bit.
fn neighbours() -> Vec<u16> {
    (0..16).map(|bit| RNTI ^ 1 << bit).collect()
}

/// How many of the `frames` for `RNTI` a receiver of `rntis` calls good.
fn accepted(sent: &Spec, rntis: &[u16], ebn0_db: f64, frames: u64) -> usize {
    let channel = Channel::new(sent.chain().rate(), ebn0_db, 18, Stream::Measurement);
    let mut model = decoder::bit_true(&sent.with_rntis(rntis));
    (0..frames).filter(|&index| model.decode(&channel.frame(sent.chain(), index).llrs).ok()).count()
}

#[test]
fn the_stored_frames_are_good_only_for_their_own_rnti() {
    let dir = tempfile::tempdir().unwrap();
    for (text, format, own, other) in [
        (include_str!("../../data/failing/other_ue_dci.txt"), "--a 44 --e 108", "0x4e01", "0x4601"),
        (include_str!("../../data/failing/dci_for_4601.txt"), "--a 39 --e 432", "0x4601", "0xc601"),
    ] {
        fs::write(dir.path().join("llrs.txt"), text).unwrap();
        for (engine, rnti) in ["scl", "hybrid", "bpl"].into_iter().cartesian_product([own, other]) {
            let command =
                format!("decode --nr downlink {format} --rnti {rnti} --engine {engine} --json llrs.txt");
            assert_eq!(polargen(dir.path(), &command).json()[0]["ok"], rnti == own, "{command}");
        }
    }
}

#[test]
fn no_frame_without_noise_passes_for_a_neighbour() {
    for ((a, e), engine) in
        (12..=64).cartesian_product([108, 216, 432, 864, 1728]).zip(ENGINES.into_iter().cycle().skip(1))
    {
        for engine in [ENGINES[0], engine].into_iter().dedup() {
            let sent = format(a, e, engine);
            let mut model = decoder::bit_true(&sent.with_rntis(&neighbours()));
            let bits = sent.chain().encode(&(0..a).map(|bit| (bit * bit / 3 % 2) as u8).collect_vec());
            for size in [0.25, 4.0, 32.0] {
                let llrs = bits.iter().map(|&bit| if bit == 0 { size } else { -size }).collect_vec();
                assert!(!model.decode(&llrs).ok(), "A = {a}, E = {e}, {engine}, LLRs of {size}");
            }
        }
    }
}

/// At each Eb/N0 the engine loses about 1% of its own frames. Release 0.2.0, which had no guard, lost
/// `unguarded` of these, and with a budget or SCL it accepted 10% to 13% of the neighbour's.
#[test]
fn few_noisy_frames_pass_for_a_neighbour_and_few_of_our_own_are_refused() {
    let points = [(4.4, 91), (4.4, 90), (5.0, 88), (5.4, 102), (5.0, 88)];
    for (engine, (ebn0_db, unguarded)) in ENGINES.into_iter().zip(points) {
        let sent = format(44, 108, engine);
        let errors = 10_000 - accepted(&sent, &[RNTI], ebn0_db, 10_000);
        assert!(10 * errors <= 11 * unguarded, "{engine}: {errors} errors");
        let taken = accepted(&sent, &[NEIGHBOUR], ebn0_db, 30_000);
        assert!(taken <= 300, "{engine}: {taken}");
        assert!(accepted(&sent, &neighbours(), ebn0_db + 4.0, 2000) <= 2, "{engine}");
    }
}

/// The positions in which a payload's codewords for `RNTI` and for `other` differ.
fn differences(sent: &Spec, other: u16) -> Vec<usize> {
    let encode = |spec: &Spec| spec.chain().encode(&vec![0; spec.chain().payload_bits()]);
    encode(sent).iter().zip(encode(&sent.with_rntis(&[other]))).positions(|(&a, b)| a != b).collect()
}

/// Plays frames of `sent` into a core that listens for the nearest RNTIs at one and at two bits'
/// distance. Without noise it must refuse them all. In `frames` more for each, the LLRs that tell
/// the RNTIs apart are weakened, so that the guard's decisions fall on both sides of its margins.
pub fn guards_as_the_model_does(design: &Design, simulator: Simulator, sent: &Spec, frames: usize) {
    let (core, mut source) = (&design.core, FrameSource::new(&design.core, 18));
    let setup = || Map::new(core).map_or(Vec::new(), |map| program(map, 0, sent));
    let (mut clean, mut noisy) = (setup(), setup());
    // The CRC takes a share of the energy, which grows as the payload shrinks.
    let coded_bits = sent.code().payload_bits() + sent.code().check_bits();
    let ebn0_db = 3.5 + 10.0 * (coded_bits as f64 / sent.chain().payload_bits() as f64).log10();
    for distance in [1, 2] {
        let others =
            (0..16).combinations(distance).map(|bits| bits.iter().fold(RNTI, |rnti, bit| rnti ^ 1 << bit));
        let other = others.min_by_key(|&other| differences(sent, other).len()).unwrap();
        // Where the core takes several RNTIs, the close one is the last.
        let rntis =
            (1..core.architecture().rntis as u16).map(|index| !RNTI - index).chain([other]).collect_vec();
        source.switch_to(sent, &sent.with_rntis(&rntis));
        let bits = sent.chain().encode(&vec![1; sent.chain().payload_bits()]);
        let llrs = bits.iter().map(|&bit| 6 - 12 * i16::from(bit)).collect_vec();
        clean.extend([Event::Select { entry: 0, rntis: rntis.clone() }, source.frame(&llrs)]);
        noisy.push(Event::Select { entry: 0, rntis });
        for index in 0..frames {
            let mut llrs = source.noisy(ebn0_db);
            differences(sent, other).into_iter().for_each(|at| llrs[at] = llrs[at] * (index % 8) as i16 / 16);
            noisy.push(source.frame(&llrs));
        }
    }
    assert_eq!(play(design, simulator, clean).failed, 2);
    if frames > 0 {
        let report = play(design, simulator, noisy);
        assert!(report.failed > 0 && report.later_graph > 0, "{report:?}");
    }
}

fn check_core(options: &str, a: usize, e: usize, runs: &[(Simulator, usize)]) {
    let dir = tempfile::tempdir().unwrap();
    let format = format!("a = {a}; e = {e}; rnti = {RNTI}; nr = 'downlink'").replace(';', "\n");
    let design = match options.contains("--rate-recovery") {
        true => generate(dir.path(), options),
        false => generate(dir.path(), &format!("--nr downlink --a {a} --e {e} --rnti {RNTI} {options}")),
    };
    let entry = Config::parse(&format, "test").unwrap().options;
    let sent = match design.core.table() {
        Some(table) => table.resolve(&entry, &FileOptions::default()).unwrap(),
        None => design.core.spec().clone(),
    };
    tool(dir.path(), "make -C core/sim lint").success();
    for &(simulator, frames) in runs {
        guards_as_the_model_does(&design, simulator, &sent, frames);
    }
}

/// A programmable SCL core has the same test, among those of `scl.rs`.
#[test]
fn the_verilog_of_belief_propagation_refuses_a_neighbour() {
    check_core("--pes 4 --budget 60 --rntis 2", 12, 56, &[(Simulator::Verilator, 200)]);
}

#[test]
#[ignore = "takes minutes"]
fn the_verilog_of_every_kind_of_core_refuses_a_neighbour() {
    for (options, a, e) in [
        ("--engine scl --paths 2", 12, 56),
        ("--pes 8 --budget 100 --quant 10.3", 23, 108),
        ("--budget 60 --crc-tests 5 --rntis 2", 12, 56),
        ("--n 256 --rate-recovery --pes 32 --budget 60 --rntis 3", 8, 56),
        ("--n 128 --rate-recovery --engine scl --paths 4 --rntis 4", 44, 108),
        ("--engine hybrid --budget 20 --paths 4", 12, 56),
        ("--n 128 --rate-recovery --list 4 --budget 60", 12, 56),
        ("--n 128 --rate-recovery --engine hybrid --pes 8 --paths 2 --gain off", 44, 108),
    ] {
        println!("{options}");
        check_core(options, a, e, &[(Simulator::Verilator, 200), (Simulator::Icarus, 0)]);
    }
}
