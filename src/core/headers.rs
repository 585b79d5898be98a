//! The Verilog headers in `templates/core`, whose constants any module of a core may use.

use super::sideband::{BUDGET_BITS, Part};
use super::{CoreSpec, Streams, bits_for, registers};
use crate::code::nr::{self, RNTI_BITS};
use crate::engine::bpl::{BplSpec, MAX_ITERATIONS};
use crate::hdl::{render, verilog};

/// One of the fields that go with a frame from the input to the output.
#[derive(Clone, Copy)]
pub struct SideField {
    pub name: &'static str,
    pub bits: usize,
    /// That width as a Verilog expression, or nothing for a flag.
    pub width: &'static str,
    meaning: &'static str,
}

/// The side fields of a core, the lowest first. The framer gives all but those of a segment.
pub fn side_fields(core: &CoreSpec) -> Vec<SideField> {
    let (architecture, entries) = (core.architecture(), core.table().map(|table| table.entries().len()));
    let rntis = usize::from(core.takes_rnti()) * architecture.rntis;
    let all = [
        ("malformed", 1, "", "tlast came early or not at all"),
        ("tag", core.tag_bits(), "TAG_BITS", "the user's tag"),
        ("rnti", rntis * RNTI_BITS, "RNTIS*RNTI_BITS", "the RNTIs that the CRC is checked against"),
        (
            "budget",
            usize::from(architecture.frame_budget) * BUDGET_BITS,
            "BUDGET_BITS",
            "the frame's own budget",
        ),
        ("overflow", core.passes_overflow().into(), "", "the rest of a long packet, which gives no result"),
        ("empty", entries.is_some().into(), "", "the frame's table entry holds no code"),
        (
            "entry",
            entries.map_or(0, |entries| bits_for(entries - 1)),
            "ENTRY_BITS",
            "the frame's table entry",
        ),
        ("second", core.has_rate_recovery().into(), "", "the block is a second segment"),
        ("last", core.has_rate_recovery().into(), "", "the block is the last of its frame"),
    ];
    let fields = all.map(|(name, bits, width, meaning)| SideField { name, bits, width, meaning });
    fields.into_iter().filter(|field| field.bits > 0).collect()
}

/// The header that has the sizes of a core's codes.
pub fn codes(p: &CoreSpec) -> String {
    render!(p: CoreSpec, "core/code.vh") + &render!(p: CoreSpec, "core/nr.vh")
}

/// The header of a top module with these streams.
pub fn common(core: &CoreSpec, p: &Streams) -> String {
    codes(core) + &render!(p: Streams, "core/streams.vh")
}

struct Block<'a> {
    core: &'a CoreSpec,
    /// Each field and its lowest bit.
    side: Vec<(SideField, usize)>,
    frame_side_bits: usize,
    side_bits: usize,
}

impl Block<'_> {
    /// The most iterations that the status of one block can report.
    fn most_iterations(&self) -> usize {
        let most = match self.core.table() {
            _ if self.core.has_budget() => MAX_ITERATIONS,
            Some(table) => MAX_ITERATIONS * table.list() as u32,
            None => BplSpec::of(self.core.own()).map_or(0, |spec| spec.most_iterations()),
        };
        most as usize
    }

    fn frozen_mask(&self) -> String {
        verilog::constant(&self.core.row_order().shuffle(self.core.own().code().frozen()))
    }
}

/// The header of a decoder.
pub fn decoder(core: &CoreSpec) -> String {
    let (mut side, mut side_bits) = (Vec::new(), 0);
    for field in side_fields(core) {
        side.push((field, side_bits));
        side_bits += field.bits;
    }
    let segment = side.iter().find(|(field, _)| field.name == "second");
    let p = &Block { core, frame_side_bits: segment.map_or(side_bits, |(_, low)| *low), side, side_bits };
    common(core, &core.streams()) + &render!(p: Block<'a>, "core/block.vh")
}
