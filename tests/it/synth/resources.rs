//! FPGA reports count every kind of resource.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::flows::{number, synth};
use crate::common::polargen;
use crate::hardware::generated;

/// One instance for each resource, each of which becomes a unit of the report.
const PARTS: &str = "
module ram #(parameter A = 5, W = 1, CLOCKED = 0, SINGLE = 0) (input clk, input [63:0] x, output [W-1:0] q);
  reg [W-1:0] words [0:2**A-1];
  reg [W-1:0] held;
  wire [A-1:0] address = SINGLE ? x[0+:A] : x[12+:A];
  always @(posedge clk) if (x[63]) words[x[0+:A]] <= x[24+:W]; else held <= words[address];
  assign q = CLOCKED ? held : words[address];
endmodule
module two_reads (input clk, input [63:0] x, output p, output q);
  reg words [0:63];
  always @(posedge clk) if (x[63]) words[x[5:0]] <= x[24];
  assign {p, q} = {words[x[5:0]], words[x[17:12]]};
endmodule
module shift (input clk, input d, output q);
  reg [47:0] bits;
  always @(posedge clk) bits <= {bits, d};
  assign q = bits[47];
endmodule
module product (input [31:0] x, output [31:0] q);
  assign q = x[15:0] * x[31:16];
endmodule
module polar_bpl_extra (input clk, input [63:0] x, output [99:0] q);
  ram #(10, 18, 1) block_18k (clk, x, q[0+:18]);
  ram #(10, 36, 1) block_36k (clk, x, q[18+:36]);
  ram #(4, 4) dual_16x4 (clk, x, q[54+:4]);
  ram #(6, 3) dual_64x3 (clk, x, q[58+:3]);
  two_reads dual_64 (clk, x, q[61], q[99]);
  ram #(7, 1) dual_128 (clk, x, q[62]);
  ram #(6, 1, 0, 1) single_64 (clk, x, q[63]);
  ram #(7, 1, 0, 1) single_128 (clk, x, q[64]);
  ram #(8, 1, 0, 1) single_256 (clk, x, q[65]);
  shift shift (clk, x[0], q[66]);
  product product (x[31:0], q[67+:32]);
endmodule
";

/// A folder whose only module with the core's prefix is `extra`.
fn folder(verilog: &str) -> TempDir {
    let dir = generated("--n 8 --crc none");
    fs::write(dir.path().join("core/polar_bpl_extra.v"), verilog).unwrap();
    fs::write(dir.path().join("core/files.f"), "polar_bpl_extra.v\n").unwrap();
    dir
}

/// Each expected row is a unit's LUTs as memory, block RAMs and DSPs.
fn assert_counts(target: &str, expected: &[(&str, u64, f64, u64)]) {
    let report = synth(folder(PARTS).path(), &format!("--target {target} --unit extra --area-only"));
    let units = report["units"].as_array().unwrap();
    let counts = |unit: &Value| json!([unit["memory_luts"], unit["block_rams"], unit["dsps"]]);
    for &(name, memory_luts, block_rams, dsps) in expected {
        let unit = units.iter().find(|unit| unit["name"] == name).unwrap();
        assert_eq!(counts(unit), json!([memory_luts, block_rams, dsps]), "{name} in {report}");
        assert!(number(unit, "/luts") >= memory_luts as f64, "{unit}");
    }
    for field in ["/luts", "/memory_luts", "/block_rams", "/dsps"] {
        assert_eq!(units.iter().map(|unit| number(unit, field)).sum::<f64>(), number(&report, field));
    }
}

#[test]
fn xilinx_counts_memories_and_multipliers() {
    let expected = [
        ("block_18k", 0, 0.5, 0),
        ("block_36k", 0, 1.0, 0),
        ("dual_16x4", 4, 0.0, 0),
        ("dual_64x3", 4, 0.0, 0),
        ("dual_64", 2, 0.0, 0),
        ("dual_128", 4, 0.0, 0),
        ("single_64", 1, 0.0, 0),
        ("single_128", 2, 0.0, 0),
        ("single_256", 4, 0.0, 0),
        ("shift", 2, 0.0, 0),
        ("product", 0, 0.0, 1),
    ];
    assert_counts("xilinx", &expected);
}

#[test]
fn ecp5_counts_memories_and_multipliers() {
    let expected = [
        ("block_18k", 0, 1.0, 0),
        ("block_36k", 0, 2.0, 0),
        ("dual_16x4", 6, 0.0, 0),
        ("dual_64x3", 24, 0.0, 0),
        ("shift", 0, 0.0, 0),
        ("product", 0, 0.0, 1),
    ];
    assert_counts("ecp5", &expected);
}

#[test]
fn a_message_width_of_six_takes_no_multiplier() {
    let dir = generated("--n 32 --pes 4 --list 2 --quant 6.1");
    assert_eq!(synth(dir.path(), "--target ecp5 --unit copier")["dsps"], 0);
}

#[test]
fn a_cell_of_no_category_fails_the_report() {
    let dir = folder(
        "(* blackbox *) module mystery (input a, output y); endmodule
         module polar_bpl_extra (input a, output y); mystery inner (a, y); endmodule",
    );
    for target in ["xilinx", "ecp5"] {
        let run = polargen(dir.path(), &format!("synth core --target {target} --unit extra"));
        assert!(run.status == 1 && run.stderr.contains("cannot count: mystery"), "{}", run.stderr);
    }
}

#[test]
fn the_estimate_is_within_a_fifth_of_synthesis() {
    for (options, most_luts) in [
        ("--n 32 --list 4 --crc crc6", None),
        ("--n 256 --pes 4 --budget 100", None),
        ("--n 256 --engine scl --paths 2 --path-pes 4", Some(2850.0)),
    ] {
        let dir = tempfile::tempdir().unwrap();
        let generated =
            polargen(dir.path(), &format!("{options} --out core --json")).success().json().remove(0);
        let report = synth(dir.path(), "--target xilinx --area-only");
        assert!(most_luts.is_none_or(|most| number(&report, "/luts") <= most), "{options}: {report}");
        for field in ["/luts", "/block_rams"] {
            let (estimated, real) = (number(&generated["estimate"], field), number(&report, field));
            assert!((estimated - real).abs() <= real / 5.0, "{options}: {field} {estimated}, not {real}");
        }
    }
}
