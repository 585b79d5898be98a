//! The SCL engine's sorter alone, in Icarus, against a selection sort.

use std::path::Path;

use super::{damage, generated, tool};
use crate::common::Output;

/// A downlink core, whose sorter also gives its metrics.
fn core(paths: usize) -> tempfile::TempDir {
    generated(&format!("--nr downlink --a 20 --e 108 --engine scl --paths {paths} --quant 5.1"))
}

fn bench(dir: &Path, paths: usize) -> Output {
    std::fs::write(dir.join("tb.v"), include_str!("../../verilog/sorter_tb.v")).unwrap();
    let files = "core/rtl/polar_bpl_scl_sorter.v tb.v";
    tool(dir, &format!("iverilog -s sorter_tb -Psorter_tb.PATHS={paths} -o tb {files}")).success();
    tool(dir, "vvp -n tb")
}

#[test]
fn keeps_the_best_candidates_in_order() {
    for paths in [2, 4, 8] {
        assert!(bench(core(paths).path(), paths).success().stdout.contains("PASS"), "{paths} paths");
    }
}

#[test]
fn the_bench_finds_each_kind_of_damage() {
    let damages = [
        ("ties", "is_lower = 1'b0;", "is_lower = 1'b1;"),
        ("saturation", "!forks_s3_i || saturates_s3[b]", "!forks_s3_i"),
        ("normalisation", "normalise = &top_bits", "normalise = top_bits[0]"),
        ("costs", "next_costs_s4_i[at*", "next_costs_s4_i[(at%PATHS)*"),
        ("parents", "chosen[at] || chosen[PATHS+at]", "chosen[at]"),
        ("balance", "else if (forks_s4) balance_q", "else if (turn_s4) balance_q"),
    ];
    for (name, old, new) in damages {
        let dir = core(4);
        damage(dir.path(), "scl_sorter", old, new);
        assert!(bench(dir.path(), 4).stdout.contains("MISMATCH"), "{name}");
    }
}
