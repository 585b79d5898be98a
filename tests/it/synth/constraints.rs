//! The generated SDC, XDC and LPF files.

use std::fs;

use super::flows::OSU;
use crate::common::polargen;
use crate::hardware::{generated, rtl_files, tool};

#[test]
fn the_clock_period_reaches_every_file_and_survives_regenerating() {
    for (option, period, mhz) in [("", "10.0", "25"), ("--clock-period 3.2", "3.2", "312.5")] {
        let dir = generated(&format!("--n 8 --crc none {option}"));
        let folder = dir.path().join("core/constraints");
        let check = || {
            let (set, frequency) = (format!("\nset period {period}\n"), format!(" {mhz} MHZ;"));
            for (kind, line) in [("sdc", &set), ("xdc", &set), ("lpf", &frequency)] {
                let text = fs::read_to_string(folder.join(format!("polar_bpl.{kind}"))).unwrap();
                assert!(text.contains(line) && text.contains("--clock-period"), "{text}");
            }
        };
        check();
        fs::remove_dir_all(&folder).unwrap();
        polargen(dir.path(), "--config core/polargen.toml --out core").success();
        check();
    }
}

#[test]
fn opensta_finds_no_unconstrained_port() {
    for options in ["--n 8 --crc none", "--n 32 --programmable", "--n 32 --rate-recovery"] {
        let dir = generated(&format!("{options} --clock-period 7"));
        let dir = dir.path();
        // The check concerns only the ports, so the top's body need not be synthesized.
        let top = rtl_files(dir, "core").into_iter().find(|file| file.ends_with("/polar_bpl.v")).unwrap();
        let script = format!("read_verilog -lib {top}; write_verilog -noattr -blackboxes ports.v");
        tool(dir, &format!("yosys -q -p '{script}'")).success();
        let check = |constraints: &str| {
            let script = format!(
                "read_liberty {OSU}\nread_verilog ports.v\nlink_design polar_bpl\n{constraints}
                 check_setup -verbose -no_input_delay -no_output_delay\nputs \"period [get_property [get_clocks aclk] period]\"\n"
            );
            fs::write(dir.join("check.tcl"), script).unwrap();
            tool(dir, "sta -no_splash -exit check.tcl").success().stdout
        };
        let bare = check("create_clock -period 7 aclk");
        assert!(bare.contains("s_axis_tvalid") && bare.contains("m_axis_tvalid"), "{bare}");
        assert_eq!(bare.contains("s_axi_wdata"), options.contains("--n 32"), "{bare}");
        for kind in ["sdc", "xdc"] {
            let log = check(&format!("read_sdc core/constraints/polar_bpl.{kind}"));
            assert!(log.starts_with("period 7.0") && log.lines().count() == 1, "{options}, {kind}: {log}");
        }
    }
}

#[test]
fn a_clock_that_the_engine_cannot_reach_gets_a_warning() {
    let cases = [
        ("--engine scl", 2.5, 5.0),
        ("--engine hybrid", 2.5, 5.0),
        ("--pes 4", 2.0, 4.0),
        // The parallel core is mostly built as an ASIC.
        ("", 0.5, 1.0),
    ];
    for (engine, too_short, possible) in cases {
        let dir = tempfile::tempdir().unwrap();
        let warns = |period: f64| {
            let command = format!("--n 32 {engine} --clock-period {period} --out core");
            polargen(dir.path(), &command).success().stderr.contains("warning: --clock-period")
        };
        assert!(warns(too_short) && !warns(possible), "{engine}");
    }
}
