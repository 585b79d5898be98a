//! One programmable SCL core of full size, on every kind of NR frame.

use std::fs;
use std::path::Path;

use itertools::Itertools;

use super::programmable::vector_events;
use super::rnti::{RNTI, guards_as_the_model_does};
use super::{Vector, generate, play};
use crate::bench::{Event, FrameSource, program};
use crate::code::nr::Link;
use crate::common::{core_spec, shared};
use crate::config::Config;
use crate::core::registers::Map;
use crate::core::timing::Bounds;
use crate::files::FileOptions;
use crate::flow::Design;
use crate::flow::cosim::{Report, Simulator};
use crate::hardware::cosim::{agree, assert_all_outcomes};
use crate::spec::{Options, Spec};

const NOISE_DB: f64 = -30.0;
/// The slot of a 30 kHz carrier, at 75 MHz.
const SLOT_CYCLES: f64 = 0.5e-3 * 75e6;

/// Entry 0 holds the broadcast channel, and entry 1 the captured control frames with their three RNTIs.
fn full_size(dir: &Path) -> Design {
    let control = "nr = 'downlink'; a = 39; e = 432; rnti = 65535; other-rntis = [15, 256]";
    let settings =
        format!("n = 1024; engine = 'scl'; entries = 5; [[entry]]; nr = 'bch'; [[entry]]; {control}");
    fs::write(dir.join("all.toml"), settings.replace(';', "\n")).unwrap();
    generate(dir, "--config all.toml")
}

fn entry(design: &Design, settings: &str) -> Spec {
    let options = Config::parse(&settings.replace(';', "\n"), "test").unwrap().options;
    design.core.table().unwrap().resolve(&options, &FileOptions::default()).unwrap()
}

/// Sends, for each pair of `frames`, one of that entry of `codes` at that Eb/N0.
fn send(design: &Design, codes: &[Spec], frames: impl Iterator<Item = (usize, f64)>) -> Report {
    let (map, mut source) = (Map::new(&design.core).unwrap(), FrameSource::new(&design.core, 0));
    let mut events: Vec<Event> = (0..).zip(codes).flat_map(|(at, code)| program(map, at, code)).collect();
    for (at, ebn0_db) in frames {
        source.switch_to(&codes[at], &codes[at]);
        let llrs = source.noisy(ebn0_db);
        events.extend([Event::Select { entry: at as u8, rntis: codes[at].rntis() }, source.frame(&llrs)]);
    }
    play(design, Simulator::Verilator, events)
}

fn keeps_its_pace(design: &Design) {
    for (code, most) in [
        ("nr = 'downlink'; a = 64; e = 1728", 1000),
        ("nr = 'downlink'; a = 64; e = 511", 1000),
        ("nr = 'downlink'; a = 140; e = 1728", 1250),
        ("n = 1024", 2500),
    ] {
        for ebn0_db in [NOISE_DB, 5.0] {
            let report = send(design, &[entry(design, code)], (0..4).map(|_| (0, ebn0_db)));
            println!("{code} at {ebn0_db} dB: {} cycles", report.max_cycles);
            assert!(
                report.max_cycles <= most && (report.failed == 4) == (ebn0_db < 0.0),
                "{code}: {report:?}"
            );
        }
    }
}

/// The 36 candidates of TS 38.213, table 10.1-2, of which two carry a message.
fn decodes_a_slot_in_time(design: &Design) {
    let codes =
        [108, 216, 432, 864, 1728].map(|e| entry(design, &format!("nr = 'downlink'; a = 52; e = {e}")));
    let levels = [8, 8, 8, 6, 6].into_iter().enumerate().flat_map(|(at, count)| vec![at; count]);
    let report = send(
        design,
        &codes,
        levels.enumerate().map(|(index, at)| (at, if index % 20 == 9 { 6.0 } else { NOISE_DB })),
    );
    assert_eq!((report.frames, report.failed), (36, 34));
    let cycles = 35.0 * report.mean_cycles + report.max_latency as f64;
    println!("a slot: {cycles} cycles");
    assert!(cycles <= SLOT_CYCLES, "{cycles}");
}

fn decodes_every_shared_vector_and_capture(dir: &Path, design: &Design) {
    assert!(play(design, Simulator::Verilator, vector_events(design, &Vector::shared())).frames >= 60);
    for file in fs::read_dir(shared("outside/captures")).unwrap().map(|file| file.unwrap().path()) {
        let name = file.file_name().unwrap().to_str().unwrap();
        let index = u8::from(name.starts_with("pdcch"));
        let report = agree(dir, &format!("--llrs '{}' --index {index}", file.display()));
        assert!(report["failed"] == 0 && report["frames"] != 0, "{name}: {report}");
    }
}

/// The parts share one build, which takes most of the time. The last part needs `POLARGEN_SHARED`.
#[test]
fn a_full_size_core_decodes_every_format_in_bounded_time() {
    let dir = tempfile::tempdir().unwrap();
    let design = full_size(dir.path());
    assert!(play(&design, Simulator::Verilator, vector_events(&design, &Vector::own())).frames >= 17);
    assert_all_outcomes(&agree(dir.path(), "--stress --frames 150 --ebn0 2.5"));
    keeps_its_pace(&design);
    decodes_a_slot_in_time(&design);
    let close = entry(&design, &format!("nr = 'downlink'; a = 44; e = 108; rnti = {RNTI}"));
    guards_as_the_model_does(&design, Simulator::Verilator, &close, 40);
    if cfg!(shared_data) {
        decodes_every_shared_vector_and_capture(dir.path(), &design);
    }
}

/// By the timing model, to which the test above holds the Verilog.
#[test]
fn no_downlink_format_is_slower() {
    let core = core_spec("n = 512; engine = 'scl'; rate-recovery = true");
    let mut measured = 0;
    for (a, e) in (4..=140).step_by(4).cartesian_product((36..=1728).step_by(36).chain([511, 513])) {
        let options = Options { nr: Some(Link::Downlink), a: Some(a), e: Some(e), ..Options::default() };
        let resolved = core.table().unwrap().resolve(&options, &FileOptions::default());
        // A format is refused only if E cannot hold the padded payload and its CRC.
        assert_eq!(resolved.is_ok(), e >= a.max(12) + 24, "A = {a}, E = {e}");
        let Ok(spec) = resolved else { continue };
        let cycles = Bounds::new(&core, &spec).interval;
        measured += 1;
        assert!(cycles <= if a <= 64 { 1000 } else { 1250 }, "A = {a}, E = {e}: {cycles}");
    }
    assert_eq!(measured, 1676);
}
