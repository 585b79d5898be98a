//! The PGU alone, in Icarus, against the direct permutation and the paper's algorithms.

use itertools::Itertools;
use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::{rtl_files, tool};
use crate::common::polargen;
use crate::graph::StageOrder;

/// Equation 24, with s from algorithms 2 and 3.
fn paper_cycles(order: &StageOrder) -> usize {
    let mut pfg = order.stages().to_vec();
    let mut cycles = pfg.len();
    for e in 0..pfg.len() {
        let s = pfg[e];
        cycles += s.abs_diff(e);
        for stage in &mut pfg[e..] {
            if *stage == s {
                *stage = e;
            } else if (e..s).contains(stage) {
                *stage += 1;
            }
        }
    }
    cycles
}

/// Position i takes the source whose bit p_j equals bit j of i.
pub fn direct(order: &StageOrder) -> Vec<usize> {
    let source = |i: usize| order.stages().iter().enumerate().map(|(j, p)| (i >> j & 1) << p).sum();
    (0..1 << order.stages().len()).map(source).collect()
}

fn check(stages: usize, others: &[StageOrder]) {
    let list = [&[StageOrder::identity(stages)], others].concat();
    let dir = tempfile::tempdir().unwrap();
    let dir = dir.path();
    std::fs::write(dir.join("graphs.txt"), list.iter().join("\n")).unwrap();
    std::fs::write(dir.join("tb.v"), include_str!("../../verilog/pgu_tb.v")).unwrap();
    polargen(dir, &format!("--n {} --crc none --quant 10.2 --graphs graphs.txt --out core", 1 << stages))
        .success();
    let (files, graphs) = (rtl_files(dir, "core").join(" "), list.len());
    tool(
        dir,
        &format!("iverilog -s pgu_tb -Ppgu_tb.STAGES={stages} -Ppgu_tb.GRAPHS={graphs} -o tb {files} tb.v"),
    )
    .success();
    let output = tool(dir, "vvp -n tb").success().stdout;

    let onward = list
        .iter()
        .cycle()
        .skip(graphs - 1)
        .zip(&list)
        .map(|(before, order)| (order, order.relative_to(before)));
    let steps = list.iter().map(|order| (order, order.clone())).chain(onward);
    for (line, (order, change)) in output.lines().filter(|line| !line.contains("$finish")).zip_eq(steps) {
        let numbers: Vec<usize> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        assert_eq!(numbers[1..], direct(order), "[{order}]");
        assert_eq!(numbers[0], paper_cycles(&change), "[{order}]");
    }
}

#[test]
fn takes_every_order_up_to_six_stages() {
    for stages in 3..=6 {
        StageOrder::all(stages, 0).skip(1).collect_vec().chunks(255).for_each(|orders| check(stages, orders));
    }
}

#[test]
fn takes_random_orders_and_the_slowest_at_ten_stages() {
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(24);
    let mut stages = (0..10).rev().collect_vec();
    let mut orders = Vec::new();
    for _ in 0..8 {
        orders.push(StageOrder::try_from(stages.clone()).unwrap());
        stages.shuffle(&mut random);
    }
    assert_eq!(paper_cycles(&orders[0]), 55);
    check(10, &orders);
}
