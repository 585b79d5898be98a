//! The folded engine's shuffler and inverse permutation alone, in Icarus, against the direct permutation.

use std::fs;

use crate::graph::StageOrder;
use itertools::Itertools;

use super::pgu::direct;
use super::{damage, rtl_files, tool};
use crate::common::polargen;

/// Whether every block is shuffled as its order says, and whether every word comes back in natural order.
fn check(stages: usize, pes: usize, lanes: usize, fault: Option<(&str, &str, &str)>) -> [bool; 2] {
    const GRAPHS: usize = 24;
    let all = StageOrder::all(stages, 0).collect_vec();
    let list = all.iter().step_by(all.len() / GRAPHS).collect_vec();
    let dir = tempfile::tempdir().unwrap();
    let dir = dir.path();
    fs::write(dir.join("graphs.txt"), list.iter().join("\n")).unwrap();
    fs::write(dir.join("tb.v"), include_str!("../../verilog/folded_shuffle_tb.v")).unwrap();
    let code = format!("--n {} --crc none --quant 10.2 --graphs graphs.txt", 1 << stages);
    polargen(dir, &format!("{code} --pes {pes} --lanes {lanes} --out core")).success();
    fault.into_iter().for_each(|(module, old, new)| damage(dir, module, old, new));

    let parameters = [("STAGES", stages), ("PES", pes), ("ROWS", lanes), ("GRAPHS", GRAPHS)];
    let parameters = parameters.map(|(name, value)| format!("-Pfolded_shuffle_tb.{name}={value}")).join(" ");
    let files = rtl_files(dir, "core").join(" ");
    tool(dir, &format!("iverilog -s folded_shuffle_tb {parameters} -o tb {files} tb.v")).success();
    let output = tool(dir, "vvp -n tb").success().stdout;

    let lines = output.lines().filter(|line| !line.contains("$finish")).map(str::trim);
    let results = lines.tuples().zip_eq(&list[1..]).map(|((sources, returned), order)| {
        [sources == direct(order).iter().join(" "), returned == (0..1 << stages).join(" ")]
    });
    results.fold([true; 2], |all, one| [all[0] && one[0], all[1] && one[1]])
}

#[test]
fn a_block_is_shuffled_for_each_graph_and_its_word_comes_back() {
    // The last code is spread over more places than it has rows.
    for (stages, pes, lanes) in [(4, 4, 2), (6, 8, 4), (5, 16, 8)] {
        assert_eq!(check(stages, pes, lanes, None), [true, true], "{stages} stages on {pes} PEs");
    }
}

#[test]
fn the_bench_finds_a_damaged_shuffler_or_inverse_permutation() {
    let early_lane =
        ("shuffler", "lane_s4_q <= lane_s3_q", "lane_s4_q <= location_s2_q[WRITE_LANE_BITS-1:0]");
    assert_eq!(check(4, 4, 2, Some(early_lane)), [false, false]);
    let stage_left_out = ("inverse_permutation", "j = 0; j < STAGES", "j = 1; j < STAGES");
    assert_eq!(check(4, 4, 2, Some(stage_left_out)), [true, false]);
}
