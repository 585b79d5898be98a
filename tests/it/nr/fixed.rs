//! The Verilog of cores for one NR format.

use super::{Vector, generate, play};
use crate::bench::Event;
use crate::bench::FrameSource;
use crate::bench::Scenario;
use crate::flow::cosim::Simulator;

/// Plays one of our vectors into a core for its format, and then `stressed` random frames.
fn decode(a: usize, e: usize, options: &str, stressed: usize, ebn0_db: f64) {
    let dir = tempfile::tempdir().unwrap();
    let vector =
        Vector::own().into_iter().find(|case| [case.number("a"), case.number("e")] == [a, e]).unwrap();
    std::fs::write(dir.path().join("format.toml"), vector.settings().replace(';', "\n")).unwrap();
    let design = generate(dir.path(), &format!("--config format.toml {options}"));
    let mut events = vector.events(&mut FrameSource::new(&design.core, 0), design.core.spec(), 0);
    let mut scenario = Scenario::new(&design.core, 1, true, false);
    events.extend((0..stressed).flat_map(|_| scenario.random(ebn0_db)));
    play(&design, Simulator::Icarus, events);
}

#[test]
fn wiring_recovers_shortened_and_punctured_formats() {
    decode(12, 24, "--list 2 --iterations 4", 8, 6.0);
    decode(13, 48, "--list 2 --iterations 5 --lanes 64", 3, 6.0);
}

#[test]
fn a_padded_downlink_payload_takes_its_rnti_with_each_frame() {
    decode(8, 108, "--list 1 --iterations 6", 0, 0.0);
}

#[test]
fn narrow_banks_recover_a_repeated_downlink_format() {
    decode(40, 140, "--list 1 --iterations 4 --lanes 8 --rntis 3", 2, 7.0);
}

#[test]
#[ignore = "takes minutes"]
fn two_segments_of_an_odd_payload_and_an_odd_e_survive_stress() {
    let dir = tempfile::tempdir().unwrap();
    // The padding bit has the last beat to itself.
    let design = generate(
        dir.path(),
        "--nr uplink --a 361 --e 1089 --list 2 --iterations 8 --kicks 1 --kick-iterations 2 --budget 39 --frame-budget --quant 6.1",
    );
    let mut scenario = Scenario::new(&design.core, 1, true, false);
    let report = play(&design, Simulator::Verilator, (0..100).flat_map(|_| scenario.random(3.0)).collect());
    assert!(report.first_graph > 0 && report.later_graph > 0 && report.failed > 0, "{report:?}");

    let mut source = FrameSource::new(&design.core, 2);
    let frame = |_| -> Event {
        let llrs = source.noisy(7.0);
        source.frame(&llrs)
    };
    let steady = play(&design, Simulator::Verilator, (0..10).map(frame).collect());
    assert!(1089.0 / steady.mean_cycles >= 8.0, "{steady:?}");
}
