//! The two stages that make a block of N LLRs from a shortened or punctured frame, at a beat a cycle.
//!
//! The aligner stands before a core's memory, and sends each LLR to the place of its codeword position. The
//! places of the missing bits are never written. The filler stands behind the memory, and gives their LLRs.

use crate::code::BitSelection;
use crate::core::{CoreSpec, Input, Top, bits_for};
use crate::hdl::{Stream, render};

/// The code bits that a fixed core never receives.
#[derive(Clone, Copy)]
pub struct MissingBits {
    selection: BitSelection,
    lanes: usize,
}

impl MissingBits {
    /// `None` if no bit is missing, or if the core's wiring or its rate recovery fills them in.
    pub fn of(core: &CoreSpec) -> Option<Self> {
        let has_stages = matches!(core.input(), Input::Memory { recovers: false } | Input::Pipelined);
        let selection = core.own().chain().selection().filter(|_| has_stages)?;
        Some(Self { selection, lanes: core.lanes() })
    }

    /// Adds the aligner to `stream`, whose beats have LLRs of `llr_bits` in the signal `data`, and their numbers in
    /// the signal `index`.
    pub fn build_aligner(&self, top: &mut Top, stream: &mut Stream, llr_bits: usize) {
        if self.skipped_beats() > 0 || self.spare_lanes() > 0 {
            let (p, index_bits) = (self, bits_for(self.beats() - 1));
            let header = format!(
                "localparam LLR_BITS = {llr_bits};\n\
                 localparam INDEX_BITS = {index_bits};  // of a beat's number in a block of N LLRs\n"
            );
            top.stage(stream, "aligned", &header, &render!(p: MissingBits, "stream/input/aligner.v"));
        }
    }

    /// Adds the filler to `stream`, which comes from the store of a core with memories.
    pub(super) fn build_filler(&self, top: &mut Top, stream: &mut Stream, header: &str) {
        let p = self;
        top.stage(stream, "filled", header, &render!(p: MissingBits, "stream/input/narrow/filler.v"));
    }

    /// Adds the filler to `stream`, which comes from the transposer of a pipelined core.
    pub fn build_transposed_filler(&self, top: &mut Top, stream: &mut Stream, header: &str) {
        let p = self;
        top.stage(stream, "filled", header, &render!(p: MissingBits, "stream/pipelined/filler.v"));
    }

    fn are_shortened(&self) -> bool {
        self.selection.shortens()
    }

    /// The position at which the missing bits end, or at which they begin if they are shortened.
    fn edge(&self) -> usize {
        if self.are_shortened() { self.selection.window().end } else { self.selection.window().start }
    }

    /// The beats of a block of N LLRs.
    pub(super) fn beats(&self) -> usize {
        self.selection.length() / self.lanes
    }

    /// The beats of a block that lie wholly before the frame.
    fn skipped_beats(&self) -> usize {
        self.selection.window().start / self.lanes
    }

    /// The lanes of a frame's last beat that hold no LLR.
    fn spare_lanes(&self) -> usize {
        (self.selection.length() - self.selection.sent()) % self.lanes
    }
}
