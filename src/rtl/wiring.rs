//! Which signal goes where between the slices and planes.

use itertools::Itertools;

use super::params::{Params, Side, Test};
use super::verilog;
use crate::graph::benes;

/// Where `row` lies while the PEs work on `stage`: its index, rotated right by that many bits.
fn place(p: &Params, row: usize, stage: usize) -> usize {
    (row >> stage | row << (p.stages - stage)) & (p.n - 1)
}

/// The PE output that an R message at `place` comes from.
pub fn r_source(p: &Params, at: usize) -> usize {
    place(p, at, p.stages - 1)
}

/// The PE output that an L message at `place` comes from.
pub fn l_source(p: &Params, at: usize) -> usize {
    place(p, at, 1)
}

/// The bits of one row's channel LLR.
pub fn channel(p: &Params, row: usize) -> String {
    (0..p.q).rev().map(|bit| format!("c{bit}[{row}]")).join(", ")
}

/// A test's decisions, in row order.
pub fn decisions(p: &Params, test: &Test) -> String {
    let places = (0..test.rows).map(|row| place(p, row, test.stage));
    let bits = places.map(|at| format!("d{}[{}]", at / 2, decision_offset(p, test.side) + at % 2));
    verilog::concat(bits.chain((test.rows < p.n).then(|| format!("{}'d0", p.n - test.rows))))
}

/// The erasure flags of the PEs that a test's code uses.
pub fn erasures_of(p: &Params, test: &Test) -> String {
    let slices = (0..test.rows).map(|row| place(p, row, test.stage) / 2).sorted().dedup();
    verilog::concat(slices.map(|slice| format!("d{slice}[{}]", decision_offset(p, test.side) + 2)))
}

/// The first 2^`stages` bits of `x`, evenly spaced over N.
pub fn spread(p: &Params, stages: usize) -> String {
    let zeros = (p.n >> stages) - 1;
    verilog::concat((0..1 << stages).map(|i| format!("{zeros}'d0, x[{i}]")))
}

/// The erasure flags of one column of PEs.
pub fn erasures(p: &Params, side: Side) -> String {
    verilog::concat((0..p.n / 2).map(|slice| format!("d{slice}[{}]", decision_offset(p, side) + 2)))
}

fn decision_offset(p: &Params, side: Side) -> usize {
    3 * p.decisions().iter().rev().take_while(|&&other| other != side).count()
}

/// Bit `b` of each input lane.
pub fn lane_plane(p: &Params) -> String {
    verilog::concat((0..p.core.lanes()).map(|lane| format!("m{lane}[b]")))
}

/// For each position, the setting of its switch in one stage of the Beneš network.
pub fn switches(p: &Params, stage: usize) -> String {
    let bit = benes::switched_bit(p.stages, stage);
    verilog::gather("cross_i", &(0..p.n).map(|i| stage * p.n / 2 + benes::switch_of(i, bit)).collect_vec())
}
