//! The feeder, which copies each block from the input's memory into the engine's.

use crate::core::table::LEAST_STAGES;
use crate::core::table::Port;
use crate::core::{CoreSpec, Top};
use crate::engine::Writes;
use crate::graph::StageOrder;
use crate::hdl::{Stream, render, verilog};
use crate::spec::Spec;

/// The cycles from a copier's last request to its last write.
pub const COPY_LATENCY: u64 = 5;

/// The cycles from the start of a block's copy to its last write.
pub fn copy_cycles(core: &CoreSpec, spec: &Spec, writes: Writes) -> u64 {
    let places = writes.places(spec);
    let by_groups = core.copies_groups(spec) && writes.is_filled_by(spec);
    (if by_groups { 2 * places / writes.rows - 1 } else { places }) as u64 + COPY_LATENCY
}

struct Feeder<'a> {
    core: &'a CoreSpec,
    writes: Writes,
    programmable: bool,
    /// Whether the engine, the RNTI guard's scorer or the confidence's meter takes the LLRs by row.
    by_row: bool,
    /// Whether the stage before marks the LLRs of shortened bits.
    takes_known: bool,
}

pub(super) fn build(core: &CoreSpec, writes: Writes, top: &mut Top, stream: &mut Stream, header: &str) {
    let by_row = writes.by_row || core.takes_rnti() || core.own().has_confidence();
    let (programmable, takes_known) = (core.table().is_some(), stream.has("known"));
    let (p, stored) = (&Feeder { core, writes, programmable, by_row, takes_known }, stream.clone());
    let header = &(header.to_string() + &render!(p: Feeder<'a>, "stream/input/narrow/copy.vh"));
    top.add(header, &render!(p: Feeder<'a>, "stream/input/narrow/copier.v"));
    top.stage(stream, "fed", header, &render!(p: Feeder<'a>, "stream/input/narrow/feeder.v"));
    top.read_table("code", Port::Buffered, &stored);
}

impl Feeder<'_> {
    /// Whether one of the core's codes can be so short that each row takes several places.
    fn spreads(&self) -> bool {
        let least = if self.programmable { 1 << LEAST_STAGES } else { self.core.length() };
        self.writes.word_places.is_some_and(|places| least < 2 * places)
    }

    /// The bits of the signal `row` in reverse.
    fn reversed_row(&self) -> String {
        verilog::gather("row", &(0..self.core.stages()).rev().collect::<Vec<_>>())
    }

    /// Where the store holds the engine's row `row`.
    fn source(&self) -> String {
        let order = StageOrder::identity(self.core.stages()).relative_to(&self.core.row_order());
        let mut bits = order.stages().to_vec();
        if self.core.own().origin().is_reversed() {
            bits.reverse();
        }
        verilog::gather("row", &bits)
    }
}
