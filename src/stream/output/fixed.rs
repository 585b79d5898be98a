//! The checker of a fixed core, which has its code's CRC built in and tests a whole word at once.

use std::ops::Range;

use itertools::Itertools;

use super::rnti;
use crate::code::xor_stage;
use crate::core::{CoreSpec, Top};
use crate::hdl::{Stream, render, verilog};

/// The checks that share their partial sums. Four take the fewest LUTs for a payload of some hundred bits.
const GROUP: usize = 4;

pub(super) fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream) {
    let (p, bits) = (&Checker { core }, core.own().code().payload_bits());
    let header = &format!("localparam SEGMENT_BITS = {bits};  // the payload of one segment");
    top.add("", &syndrome(core, 0));
    top.stage(stream, "word", header, &render!(p: Checker<'a>, "stream/output/checker.v"));
    if core.has_segments() {
        top.stage(stream, "joined", header, &render!(p: Checker<'a>, "stream/output/payload_joiner.v"));
    }
}

struct Checker<'a> {
    core: &'a CoreSpec,
}

impl Checker<'_> {
    fn has_checks(&self) -> bool {
        self.core.own().code().check_bits() > 0
    }

    /// An engine with memories shows each word a cycle early, which gives the check time for a register.
    fn is_registered(&self) -> bool {
        self.has_checks() && self.core.in_memory()
    }

    /// The rows of the engine's word that hold the payload.
    fn payload_rows(&self) -> Vec<usize> {
        let rows = self.core.row_order().recover(&(0..self.core.length()).collect_vec());
        let positions = self.core.own().code().payload_positions();
        positions.iter().take(self.core.payload_capacity()).map(|&position| rows[position]).collect()
    }
}

/// The module that checks the CRC on the bits of the graph's `column`. Column 0 is u.
pub fn syndrome(core: &CoreSpec, column: usize) -> String {
    let p = &Syndrome { core, column };
    render!(p: Syndrome<'a>, "stream/output/syndrome.v")
}

struct Syndrome<'a> {
    core: &'a CoreSpec,
    column: usize,
}

impl Syndrome<'_> {
    fn checks(&self) -> Range<usize> {
        0..self.core.own().code().check_bits()
    }

    /// Whether groups of checks share their sums. That halves the LUTs, but adds to the delay, for which only
    /// an engine with memories has time.
    fn shares_sums(&self) -> bool {
        self.core.in_memory()
    }

    fn groups(&self) -> impl Iterator<Item = Range<usize>> {
        let end = self.checks().end;
        self.checks().step_by(GROUP).map(move |first| first..end.min(first + GROUP))
    }

    /// The bits of the column whose parity is one check.
    fn mask(&self, check: usize) -> String {
        let terms = self.core.row_order().shuffle(self.core.own().code().syndrome_columns());
        // A mask passes through the transposed XOR stages, which are the same ones in reverse row order.
        let mut mask = terms.iter().rev().map(|term| (term >> check & 1) as u8).collect_vec();
        (0..self.column).for_each(|stage| xor_stage(&mut mask, stage));
        verilog::constant(&mask.iter().rev().map(|&bit| bit == 1).collect_vec())
    }

    /// Whether a good word, before any RNTI, has odd parity in this check.
    fn is_odd(&self, check: usize) -> bool {
        self.core.own().with_rntis(&[0]).code().check_constant() >> check & 1 == 1
    }
}

/// The shared sums that make up the check at `place` in a group of `size`, as a Verilog constant.
fn sums_of_check(size: usize, place: usize) -> String {
    verilog::constant(&(1..1usize << size).map(|sum| sum >> place & 1 == 1).collect_vec())
}
