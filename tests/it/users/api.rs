//! The public Rust interface.

use super::support::{assert_refused, noisy_frames};
use crate::common::polargen;
use crate::hardware::{generated, rtl_files, tool};
use crate::{Core, Engine};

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
