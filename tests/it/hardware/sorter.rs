//! The SCL engine's sorter alone, in Icarus, against a selection sort.

use std::path::Path;

use itertools::Itertools;

use super::{damage, generated, tool};
use crate::common::Output;

/// The PEs of a path, and the cycles that a fork then takes.
const SHAPES: [(usize, usize); 2] = [(8, 2), (4, 3)];

/// A downlink core, whose sorter also gives its metrics.
fn core(paths: usize, pes: usize) -> tempfile::TempDir {
    generated(&format!(
        "--nr downlink --a 20 --e 108 --engine scl --paths {paths} --path-pes {pes} --quant 5.1"
    ))
}

fn bench(dir: &Path, paths: usize, fork_cycles: usize) -> Output {
    std::fs::write(dir.join("tb.v"), include_str!("../../verilog/sorter_tb.v")).unwrap();
    let parameters = format!("-Psorter_tb.PATHS={paths} -Psorter_tb.FORK_CYCLES={fork_cycles}");
    let files = "core/rtl/polar_bpl_scl_sorter.v tb.v";
    tool(dir, &format!("iverilog -s sorter_tb {parameters} -o tb {files}")).success();
    tool(dir, "vvp -n tb")
}

#[test]
fn keeps_the_best_candidates_in_order() {
    for (paths, (pes, fork_cycles)) in [2, 4, 8].into_iter().cartesian_product(SHAPES) {
        let output = bench(core(paths, pes).path(), paths, fork_cycles).success();
        assert!(output.stdout.contains("PASS"), "{paths} paths of {pes} PEs");
    }
}

#[test]
fn the_bench_finds_each_kind_of_damage() {
    let damages = [
        ("ties", "& EARLY, 1'b0)", "& EARLY, 1'b1)"),
        ("saturation", "saturates_s3[b])", "1'b0)"),
        ("normalisation", "normalise = &top_bits", "normalise = top_bits[0]"),
        ("costs", "next_costs_s4_i[at*", "next_costs_s4_i[(at%PATHS)*"),
        ("parents", "chosen[at] || chosen[PATHS+at]", "chosen[at]"),
        ("balance", "else if (forks_s4) balance_q", "else if (turn_s4) balance_q"),
    ];
    for ((name, old, new), (pes, fork_cycles)) in damages.into_iter().cartesian_product(SHAPES) {
        let dir = core(4, pes);
        damage(dir.path(), "scl_sorter", old, new);
        assert!(bench(dir.path(), 4, fork_cycles).stdout.contains("MISMATCH"), "{name} with {pes} PEs");
    }
}
