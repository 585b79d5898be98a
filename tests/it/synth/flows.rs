//! `polargen synth` and the generated constraints, with the real tools.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::common::polargen;
use crate::hardware::{generated, rtl_files, tool};

pub const OSU: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

pub fn synth(dir: &Path, options: &str) -> Value {
    polargen(dir, &format!("synth core {options} --json")).success().json().remove(0)
}

pub fn number(report: &Value, pointer: &str) -> f64 {
    report.pointer(pointer).and_then(Value::as_f64).unwrap_or_else(|| panic!("no {pointer} in {report}"))
}

fn assert_units_add_up(report: &Value, measure: &str) {
    let units = report["units"].as_array().unwrap();
    assert_eq!(units[0]["name"], "bpu");
    for field in [measure, "/flip_flops"] {
        let sum: f64 = units.iter().map(|unit| number(unit, field)).sum();
        assert!((sum - number(report, field)).abs() <= units.len() as f64 / 2.0, "{field} in {report}");
    }
}

#[test]
fn a_gate_level_netlist_has_the_reported_area_and_passes_the_testbench() {
    let dir = generated("--n 16 --k 9 --crc 0x13 --list 3 --iterations 3");
    let dir = dir.path();
    let report = synth(dir, "--target asic --netlist core/netlist.v");
    assert_units_add_up(&report, "/gate_equivalents");
    let units = report["units"].as_array().unwrap();
    let untimed = units.iter().filter(|unit| unit["path_ns"].is_null()).map(|unit| &unit["name"]);
    assert_eq!(untimed.collect::<Vec<_>>(), ["converter", "checker", "status"], "these have no register");
    let mhz = 1e3 / number(&report, "/critical_path/ns");
    let expected = 9.0 * mhz / number(&report, "/average/cycles");
    assert!((number(&report, "/average/payload_mbps") - expected).abs() < 1e-6);
    assert!(number(&report, "/worst_case/coded_efficiency") < number(&report, "/average/coded_efficiency"));

    // Yosys's own sum over the netlist is the reference; a NAND2 of this library has an area of 24.
    let script = format!(
        "read_liberty -lib {OSU}; read_verilog core/netlist.v; hierarchy -top polar_bpl; flatten; stat -liberty {OSU}"
    );
    let log = tool(dir, &format!("yosys -p '{script}'")).success().stdout;
    let area: f64 = log
        .lines()
        .find(|line| line.contains("Chip area"))
        .unwrap()
        .rsplit(' ')
        .next()
        .unwrap()
        .parse()
        .unwrap();
    assert_eq!((area / 24.0).round(), number(&report, "/gate_equivalents"));

    tool(
        dir,
        &format!("yosys -q -p 'read_liberty -ignore_miss_func {OSU}; write_verilog -noattr core/cells.v'"),
    )
    .success();
    fs::write(dir.join("core/files.f"), "cells.v\nnetlist.v\n").unwrap();
    assert!(tool(dir, "make -C core/sim verilator").success().stdout.contains("\nPASS\n"));

    let script = format!(
        "read_liberty {OSU}\nread_verilog core/netlist.v\nlink_design polar_bpl\nread_sdc core/constraints/polar_bpl.sdc\nreport_checks\n"
    );
    fs::write(dir.join("sdc.tcl"), script).unwrap();
    let log = tool(dir, "sta -no_splash -exit sdc.tcl").success().stdout;
    assert!(log.contains("slack (MET)") && !log.contains("Error") && !log.contains("Warning"), "{log}");
}

#[test]
fn the_full_size_core_keeps_to_its_area_and_critical_path() {
    let report = synth(generated("--n 1024 --list 32 --budget 400").path(), "--target asic");
    assert!(number(&report, "/gate_equivalents") <= 1_320_000.0, "{report}");
    assert!(number(&report, "/flip_flops") <= 110_000.0, "{report}");
    let pe = number(&report, "/pe/ns");
    assert!(pe <= 3.38 && (pe..=1.25 * pe).contains(&number(&report, "/critical_path/ns")), "{report}");
}

#[test]
fn xilinx_counts_luts_and_takes_a_clock() {
    let report = synth(generated("--n 16 --crc crc6").path(), "--target xilinx --clock-mhz 100 --area-only");
    assert!(report["logic_ns"].is_null(), "{report}");
    assert_units_add_up(&report, "/luts");
    // Four message columns, the loader and two frames with their masks.
    assert!(number(&report, "/flip_flops") > 16.0 * (5.0 * 7.0 + 2.0 * 8.0), "{report}");
    assert!(
        (number(&report, "/average/coded_mbps") * number(&report, "/average/cycles") - 1600.0).abs() < 1e-6
    );
}

#[test]
fn xilinx_times_the_cells_and_keeps_the_path() {
    let dir = generated("--n 8 --crc none --quant 4.0 --list 1 --gain off --lanes 1");
    let core = synth(dir.path(), "--target xilinx --timing-report path.txt");
    let ns = number(&core, "/logic_ns");
    // A figure without routing must not pass for a clock.
    assert!((1.0..10.0).contains(&ns) && core["clock_mhz"].is_null(), "{core}");
    let path = fs::read_to_string(dir.path().join("path.txt")).unwrap();
    assert!(path.contains(&format!(" is {:.0}:", 1e3 * ns)) && path.contains("(FDRE.C->Q)"), "{path}");
    // The second report replaces the first.
    let unit =
        polargen(dir.path(), "synth core --target xilinx --unit pe --timing-report path.txt").success();
    assert!(unit.stdout.contains("logic_ns") && unit.stdout.contains("routing"), "{}", unit.stdout);
    assert_ne!(fs::read_to_string(dir.path().join("path.txt")).unwrap(), path);
}

#[test]
fn a_small_core_is_placed_and_routed_on_ecp5() {
    let report = synth(generated("--n 8 --crc 0x7 --quant 5.1").path(), "--target ecp5");
    assert_units_add_up(&report, "/luts");
    let note = report["note"].as_str().unwrap();
    assert!(
        note.starts_with("placed and routed on LFE5U-25F in CABGA381, speed grade 6; meets 25.0"),
        "{note}"
    );
    assert!(number(&report, "/clock_mhz") > 25.0, "{report}");
    let end = &report["critical_path"]["to"];
    assert!(
        end != "glue" && report["units"].as_array().unwrap().iter().any(|unit| unit["name"] == *end),
        "{report}"
    );
}

#[test]
fn a_core_with_more_ports_than_pins_is_routed_on_the_chosen_device_and_may_miss_its_period() {
    let dir = generated("--n 8 --crc none --quant 4.0 --tag-bits 32 --output-bytes 32 --clock-period 2");
    let dir = dir.path();
    let report = synth(dir, "--target ecp5 --device 45F --speed 8 --timing-report path.txt");
    let note = report["note"].as_str().unwrap();
    assert!(note.contains("LFE5U-45F in CABGA554, speed grade 8; misses 500.0 MHz"), "{note}");
    let log = fs::read_to_string(dir.join("path.txt")).unwrap();
    let clock = format!("{:.2} MHz (FAIL at 500.00 MHz)", number(&report, "/clock_mhz"));
    assert!(log.contains("Critical path report") && log.contains(&clock), "{log}");
    // The wrapper is not counted, and lets no register of the core be dropped.
    let placed: f64 = note.split(" flip-flops").next().unwrap().rsplit(' ').next().unwrap().parse().unwrap();
    assert!(placed > number(&report, "/flip_flops"), "{report}");
    assert_eq!(synth(dir, "--target ecp5 --area-only")["flip_flops"], report["flip_flops"]);
    polargen(dir, "synth core --device 85f").refused(&["--target ecp5"]);
    polargen(dir, "synth core --target ecp5 --speed 8 --unit stop").refused(&["--speed", "--unit"]);
    polargen(dir, "synth core --target ecp5 --speed 9").refused(&["--speed"]);
}

#[test]
fn one_unit_can_be_synthesized_alone() {
    let dir = generated("--n 32");
    let report = synth(dir.path(), "--unit stop");
    assert!(number(&report, "/critical_path/ns") > 0.5 && report["average"].is_null(), "{report}");
    polargen(dir.path(), "synth core --unit nonesuch").refused(&["--unit", "pgu"]);
    polargen(dir.path(), "synth core --liberty core/README.md").refused(&["--liberty", "NAND"]);
    polargen(dir.path(), "synth core --target xilinx --liberty x.lib").refused(&["--target asic"]);
}

#[test]
fn units_and_clocks_come_from_the_hierarchy_whatever_their_names() {
    let dir = generated("--n 8 --crc none --quant 4.0");
    let dir = dir.path();
    let measure = || {
        let report = synth(dir, "--ebn0 12");
        let units = report["units"].as_array().unwrap().iter();
        let units = units
            .map(|unit| format!("{} {} {}", unit["name"], unit["flip_flops"], unit["path_ns"].is_null()));
        (units.collect::<BTreeSet<_>>(), number(&report, "/critical_path/ns"))
    };
    let (units, ns) = measure();
    assert!(units.iter().any(|unit| unit.contains("bpu")), "{units:?}");
    for file in rtl_files(dir, "core") {
        let text = fs::read_to_string(dir.join(&file)).unwrap();
        let text = text.replace(" engine (", " motor (").replace("clk_i", "tick_i").replace("aclk", "tock");
        fs::write(dir.join(file), text).unwrap();
    }
    let renamed = measure();
    assert!(renamed.0 == units && (renamed.1 / ns - 1.0).abs() < 0.1, "{renamed:?}, not {units:?} at {ns}");
}

#[test]
fn the_generated_yosys_script_runs() {
    let dir = generated("--n 8 --crc none");
    tool(&dir.path().join("core"), "yosys -q constraints/yosys.ys").success();
}
