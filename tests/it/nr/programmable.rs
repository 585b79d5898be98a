//! The Verilog of programmable cores.

use itertools::Itertools;

use super::{Vector, generate, play};
use crate::bench::FrameSource;
use crate::bench::{Access, Beat, Event};
use crate::bench::{Scenario, program};
use crate::common::polargen;
use crate::config::Config;
use crate::core::registers::{CONTROL, FROZEN, GRAPHS, Map, PAGE, PATIENCE, REFUSAL, Refusal, STATUS};
use crate::engine::bpl::BplSpec;
use crate::files::FileOptions;
use crate::flow::Design;
use crate::flow::cosim::Simulator;

/// Programs each vector's format that the core can hold, and plays the vector.
pub fn vector_events(design: &Design, vectors: &[Vector]) -> Vec<Event> {
    let (map, table) = (Map::new(&design.core).unwrap(), design.core.table().unwrap());
    let mut source = FrameSource::new(&design.core, 0);
    let mut events = Vec::new();
    let fitting = vectors.iter().filter(|vector| vector.number("n") <= design.core.spec().code().length());
    for (vector, entry) in fitting.zip((0..map.entries()).cycle()) {
        let options = Config::parse(&vector.settings().replace(';', "\n"), "test").unwrap().options;
        let spec = table.resolve(&options, &FileOptions::default()).unwrap();
        events.extend(program(map, entry, &spec));
        events.extend(vector.events(&mut source, &spec, entry as u8));
    }
    events
}

/// The sink stalls with a frame of entry 0 in the core, for longer than a write waits.
fn stalled_events(design: &Design) -> Vec<Event> {
    let (map, spec) = (Map::new(&design.core).unwrap(), design.core.spec());
    let mut source = FrameSource::new(&design.core, 0);
    let mut events = program(map, 0, spec);
    for stall in [2 * PATIENCE as u32, 0] {
        let llrs = source.noisy(6.0);
        let mut frame = source.frame(&llrs);
        if let Event::Frame { stalls, .. } = &mut frame {
            stalls[0] = stall;
        }
        events.push(frame);
    }
    let page = map.page(0);
    events.push(Event::Bus(vec![
        Access::write(page + CONTROL, 0),
        Access::read(page + STATUS, 0b01),
        Access::refused(page + FROZEN, 0, Refusal::Busy),
        Access::read(page + STATUS, 0b11),
        Access::refused(page + CONTROL, 1, Refusal::Incomplete),
    ]));
    events.extend(program(map, 0, spec));
    let llrs = source.noisy(6.0);
    events.extend([source.frame(&llrs), Event::Count]);
    events
}

#[test]
fn one_core_decodes_a_mix_of_codes_and_is_reprogrammed_as_it_runs() {
    let dir = tempfile::tempdir().unwrap();
    let entries = [
        "n=128,k=64",
        "n=64,k=20,crc=crc6,list=2,budget=25,kicks=3,kick-iterations=2",
        "n=32,k=16,crc=none,iterations=3",
        "empty",
        "n=128,k=70,crc=0x104C11DB7",
        "nr=uplink,a=12,e=24",
        "nr=uplink,a=17,e=140",
        "nr=uplink,a=32,e=100,budget=40",
        "nr=downlink,a=40,e=108,rnti=0x1234",
    ];
    let entries = entries.iter().map(|entry| format!("--entry {entry}")).join(" ");
    let design = generate(
        dir.path(),
        &format!("--n 128 --list 4 --iterations 10 --lanes 64 --frame-budget --rntis 2 {entries}"),
    );
    let cosim = |options: &str| {
        polargen(dir.path(), &format!("cosim core --json {options}")).success().json().remove(0)
    };

    let mixed = cosim("--ebn0 3 --frames 200");
    assert_eq!([&mixed["frames"], &mixed["mismatches"], &mixed["codes"]], [200, 0, 8]);
    for options in ["--reprogram --ebn0 4", "--stress --ebn0 3.5"] {
        let report = cosim(&format!("{options} --frames 600"));
        assert_eq!(report["mismatches"], 0);
        for (count, least) in
            [("codes", 30), ("bus_accesses", 1000), ("first_graph", 50), ("later_graph", 5), ("failed", 5)]
        {
            assert!(report[count].as_u64().unwrap() >= least, "{report}");
        }
    }
    assert!(play(&design, Simulator::Verilator, vector_events(&design, &Vector::own())).frames >= 12);
    play(&design, Simulator::Verilator, stalled_events(&design));
}

#[test]
fn a_packet_that_is_too_long_gives_one_result_whatever_entry_its_overflow_names() {
    let dir = tempfile::tempdir().unwrap();
    let entries = "--entry k=20 --entry n=32,k=9 --entry nr=uplink,a=12,e=100 --entry empty";
    let design = generate(dir.path(), &format!("--n 128 --list 1 --iterations 2 {entries}"));
    let mut source = FrameSource::new(&design.core, 0);
    let llrs = source.noisy(9.0);
    let good = source.frame(&llrs);
    let Event::Frame { beats, stalls, .. } = &good else { unreachable!() };
    let open = beats.iter().map(|beat| Beat { last: false, ..beat.clone() }).collect_vec();
    let mut events = Vec::new();
    for (entry, extra) in (0..5).cartesian_product([1, 3]) {
        events.push(Event::Frame { beats: open.clone(), decoded: None, stalls: stalls.clone() });
        events.extend([
            Event::Select { entry, rntis: Vec::new() },
            Event::Fragment(beats[beats.len() - extra..].to_vec()),
        ]);
        events.extend([Event::Select { entry: 0, rntis: Vec::new() }, good.clone()]);
    }
    let report = play(&design, Simulator::Icarus, events);
    assert_eq!((report.frames, report.first_graph), (20, 10));
}

#[test]
fn a_write_without_strobes_gets_okay_and_does_nothing() {
    for options in ["--list 2 --kicks 1", "--engine scl --paths 1 --rate-recovery"] {
        let dir = tempfile::tempdir().unwrap();
        let design = generate(dir.path(), &format!("--n 32 --entries 2 {options}"));
        let (map, spec) = (Map::new(&design.core).unwrap(), design.core.spec());
        let ignored = |address, value| Access::Write { address, value, strobes: 0, refusal: None };
        let mut source = FrameSource::new(&design.core, 0);
        let llrs = source.noisy(6.0);
        let mut events = vec![source.frame(&llrs)];

        // Entry 0 is enabled, entry 1 is being written, and the last page is unmapped.
        let mut accesses = vec![Access::refused(0, 0, Refusal::ReadOnly)];
        let writes = map.writes(1, spec);
        for write in &writes {
            accesses
                .extend([Access::write(write.address, write.value), ignored(write.address, write.value ^ 1)]);
        }
        let offsets = (0..0x48).step_by(4).chain([FROZEN, GRAPHS, GRAPHS + 8, PAGE - 4]);
        for (page, offset) in (0..4).cartesian_product(offsets) {
            accesses.extend([0, 1].map(|value| ignored(page * PAGE + offset, value)));
        }
        accesses.extend(writes[1..].iter().map(|write| Access::read(write.address, write.value)));
        accesses
            .extend([Access::read(map.page(1) + STATUS, 0), Access::read(REFUSAL, Refusal::ReadOnly.code())]);
        events.extend([Event::Bus(accesses), Event::AwaitBus, source.frame(&llrs), Event::Count]);
        play(&design, Simulator::Icarus, events);
    }
}

#[test]
fn the_core_itself_delays_a_kick_that_firmware_sets_too_early() {
    let dir = tempfile::tempdir().unwrap();
    let design = generate(dir.path(), "--n 32 --list 2 --kicks 1 --kick-iterations 1 --entries 1");
    let (map, table) = (Map::new(&design.core).unwrap(), design.core.table().unwrap());
    let mut source = FrameSource::new(&design.core, 0);
    let mut events = Vec::new();
    for (crc, least) in [("none", 8), ("0x25", 8), ("crc6", 4), ("0x211", 4), ("0x409", 2)] {
        let options =
            Config::parse(&format!("k = 7\ncrc = '{crc}'\niterations = 1"), "test").unwrap().options;
        let spec = table.resolve(&options, &FileOptions::default()).unwrap();
        assert_eq!(BplSpec::of(&spec).unwrap().iterations(), least);
        let mut programming = program(map, 0, &spec);
        let Event::Bus(accesses) = &mut programming[0] else { unreachable!() };
        let iterations = map.settings().into_iter().find(|register| register.name == "iterations").unwrap();
        accesses.insert(accesses.len() - 1, Access::write(map.page(0) + iterations.offset, 1));
        source.switch_to(&spec, &spec);
        events.extend(programming.into_iter().chain([source.frame(&[0; 32])]));
    }
    assert_eq!(play(&design, Simulator::Icarus, events).failed, 5);
}

#[test]
fn an_empty_table_with_the_sign_rule_shows_no_unknown_bits() {
    let dir = tempfile::tempdir().unwrap();
    let design = generate(dir.path(), "--n 64 --list 2 --stop sign --entries 3 --entry empty");
    let mut scenario = Scenario::new(&design.core, 1, true, true);
    let mut events = vec![FrameSource::new(&design.core, 0).for_empty_entry()];
    events.extend((0..12).flat_map(|_| scenario.random(6.0)).chain([Event::Count]));
    assert!(play(&design, Simulator::Icarus, events).first_graph > 0);
}

#[test]
#[ignore = "builds N = 1024 for minutes, and needs POLARGEN_SHARED; run it with --ignored"]
fn one_full_size_core_decodes_every_shared_vector() {
    let dir = tempfile::tempdir().unwrap();
    let design = generate(dir.path(), "--n 1024 --list 8 --rate-recovery");
    assert!(play(&design, Simulator::Verilator, vector_events(&design, &Vector::shared())).frames >= 60);
    polargen(dir.path(), "cosim core --stress --ebn0 3 --frames 500").success();
}
