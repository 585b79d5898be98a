//! The public Rust interface.

use std::num::NonZero;
use std::sync::atomic::AtomicBool;

use super::support::{assert_refused, noisy_frames};
use crate::common::polargen;
use crate::hardware::{generated, rtl_files, tool};
use crate::{Core, Engine, Error, Llrs, SimulationRequest};

#[test]
fn real_and_quantised_llrs_decode_alike() {
    let settings = "n = 64\nk = 24\nlist = 4\nquant = '6.1'\nllr-scale = 0.7";
    let core = Core::from_toml(settings).unwrap();
    let (mut real, mut quantised) = (core.model(), core.model());
    for (_, llrs) in noisy_frames(settings, 0.9, 50) {
        let steps = core.quantise(&llrs).unwrap();
        assert_eq!(real.decode(&llrs).unwrap(), quantised.decode_quantised(&steps).unwrap());
    }
}

#[test]
fn bad_arguments_are_errors() {
    let core = Core::from_toml("n = 8\ncrc = 'none'").unwrap();
    assert_refused(Core::from_toml("n = 9"), &["power of two"]);
    assert_refused(Core::from_file("missing.toml"), &["missing.toml"]);
    assert_refused(core.encode(&[0; 5]), &["5 bits", "takes 4"]);
    assert_refused(core.encode(b"0101"), &["bit 0 is 48"]);
    assert_refused(core.quantise(&[0.0, f32::NAN]), &["LLR 1 is NaN"]);
    assert_refused(core.model().decode(&[f32::NAN; 8]), &["LLR 0 is NaN"]);
    assert_refused(core.model().decode_quantised(&[0; 7]), &["7 LLRs", "takes 8"]);
}

#[test]
fn a_frame_names_its_engine_and_rnti() {
    let code = "nr = 'downlink'\na = 20\ne = 108";
    for (engine, good, foreign) in [
        ("bpl", Engine::Bpl, Engine::Bpl),
        ("scl", Engine::Scl, Engine::Scl),
        ("hybrid", Engine::Bpl, Engine::Scl),
    ] {
        let core =
            Core::from_toml(&format!("{code}\nengine = '{engine}'\nrnti = 7\nother-rntis = [9]")).unwrap();
        assert_eq!(core.rntis(), [7, 9]);
        for (rnti, ok, engine, index) in [(7, true, good, 0), (9, true, good, 1), (0x1234, false, foreign, 0)]
        {
            let sent = Core::from_toml(&format!("{code}\nrnti = {rnti}")).unwrap().encode(&[1; 20]).unwrap();
            let llrs: Vec<f32> = sent.iter().map(|&bit| 4.0 - 8.0 * f32::from(bit)).collect();
            let frame = core.model().decode(&llrs).unwrap();
            assert_eq!(
                (frame.ok, frame.engine, frame.scl, frame.rnti),
                (ok, engine, engine == Engine::Scl, index)
            );
        }
    }
    assert_eq!(Core::from_toml("n = 64").unwrap().rntis(), [0; 0]);
}

#[test]
fn the_ports_are_those_that_yosys_reads_in_the_top_module() {
    for options in [
        "--n 32 --list 2 --tag-bits 1",
        "--n 32 --engine scl --sideband in-band",
        "--n 32 --list 2 --entries 2",
    ] {
        let dir = generated(options);
        let core = Core::from_file(dir.path().join("core/polargen.toml")).unwrap();
        let top = rtl_files(dir.path(), "core").pop().unwrap();
        let listing = tool(dir.path(), &format!("yosys -p 'read_verilog {top}; portlist {}'", core.name()))
            .success()
            .stdout;
        let declared: Vec<_> = listing
            .lines()
            .filter(|line| line.starts_with("input ") || line.starts_with("output "))
            .collect();
        let ports = core.ports().into_iter().map(|port| {
            format!("{} [{}:0] {}", if port.is_input { "input" } else { "output" }, port.bits - 1, port.name)
        });
        assert_eq!(ports.collect::<Vec<_>>(), declared, "{options}");
    }
}

#[test]
fn the_estimate_is_the_one_that_the_command_prints() {
    let dir = tempfile::tempdir().unwrap();
    let printed =
        polargen(dir.path(), "--n 512 --pes 16 --list 2 --out core --json").success().json().remove(0);
    let estimate = Core::from_file(dir.path().join("core/polargen.toml")).unwrap().estimate();
    assert!(estimate.luts > 0 && estimate.block_rams > 0.0 && estimate.worst_cycles.is_some(), "{estimate}");
    assert_eq!(serde_json::to_value(estimate).unwrap(), printed["estimate"]);
}

#[test]
fn a_batch_on_any_number_of_threads_equals_single_frames() {
    for engine in ["engine = 'bpl'", "engine = 'sc,scl'"] {
        let settings = format!("n = 64\nk = 24\n{engine}");
        let (core, frames) = (Core::from_toml(&settings).unwrap(), noisy_frames(&settings, 0.9, 301));
        let mut model = core.model();
        let wanted: Vec<_> = frames.iter().map(|(_, llrs)| model.decode(llrs).unwrap()).collect();
        let llrs: Vec<f32> = frames.into_iter().flat_map(|(_, llrs)| llrs).collect();
        let spoilt = [&llrs[..], &[f32::NAN; 64]].concat();
        for threads in [0, 1, 3] {
            let (mut model, mut results, threads) = (core.model(), Vec::new(), NonZero::new(threads));
            let (go, stop) = (|| false, || true);
            for part in llrs.chunks(200 * 64) {
                // Neither of these calls may change the cycles of the frames that follow.
                assert_refused(
                    model.decode_batch(Llrs::F32(&spoilt), threads, go, drop),
                    &["frame 301", "NaN"],
                );
                assert!(matches!(
                    model.decode_batch(Llrs::F32(part), threads, stop, drop),
                    Err(Error::Stopped)
                ));
                model.decode_batch(Llrs::F32(part), threads, go, |frame| results.push(frame)).unwrap();
            }
            assert_eq!(results, wanted);
            assert_refused(
                model.decode_batch(Llrs::F32(&llrs[1..]), threads, go, drop),
                &["whole frames of 64"],
            );
        }
    }
}

#[test]
fn the_text_of_a_core_gives_the_same_core() {
    for settings in [
        "n = 64; budget = 20; llr-scale = 0.3; systematic = true; paths = 4",
        "e = 100; k = 30; engine = 'sc,scl'; crc-init = 5; sideband = 'in-band'; name = 'rx'",
        "n = 64; engine = 'scl'; forks = 'pairs'; bit-order = 'reversed'; min-confidence = 0.5",
        "nr = 'downlink'; a = 20; e = 108; list = 2; rnti = 7; other-rntis = [9]; scrambling-id = 3",
        "nr-receiver = true; nr = 'downlink'; a = 20; e = 108; paths = 2; scrambling-id = 3",
        "n = 128; list = 2; budget = 9; entry = [{}, { k = 9, kicks = 0 }, { nr = 'downlink', a = 20, e = 108, rnti = 5 }]",
    ] {
        let core = Core::from_toml(&settings.replace(';', "\n")).unwrap();
        let again = Core::from_toml(&core.to_toml().unwrap()).unwrap();
        assert_eq!(again.to_toml().unwrap(), core.to_toml().unwrap());
        let llrs: Vec<f32> = (0..core.code_bits()).map(|index| (index * index % 11) as f32 - 4.0).collect();
        assert_eq!(again.model().decode(&llrs).unwrap(), core.model().decode(&llrs).unwrap(), "{settings}");
        assert_eq!((again.ports(), again.rntis()), (core.ports(), core.rntis()), "{settings}");
        assert!(again == core, "{settings}");
    }
}

#[test]
fn simulate_gives_the_lines_of_the_command() {
    let options = [("ebn0", "-1,3"), ("errors", "20"), ("seed", "5"), ("label", "--a b")];
    let (core, request) =
        (Core::from_toml("n = 64").unwrap(), SimulationRequest::from_options(&options).unwrap());
    let points = crate::simulate(&core, &request, &AtomicBool::new(false), |_| {}).unwrap();
    let printed = polargen(
        &std::env::temp_dir(),
        "simulate --n 64 --ebn0 -1,3 --errors 20 --seed 5 --label='--a b' --json",
    );
    assert!(points.iter().map(|point| &point.json).eq(printed.success().stdout.lines()));
    assert!(matches!(crate::simulate(&core, &request, &AtomicBool::new(true), |_| {}), Err(Error::Stopped)));
    assert_refused(
        SimulationRequest::from_options(&[("ebn0", "1"), ("frames", "0")]),
        &["--frames", "whole number"],
    );
}
