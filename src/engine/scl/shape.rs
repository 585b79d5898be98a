//! The widths of the engine's datapaths. They set its size and its cycles, and never its results.

use super::model::{Leaf, SKIPPED};
use super::{Forks, Scl};
use crate::core::CoreSpec;

/// The most LLRs of a leaf that a path adds up in a cycle.
const MOST_SUM_LANES: usize = 8;
/// The most positions in one record of a path's history.
const LONGEST_SPAN: usize = 32;
/// A path's bank of this many bits asks for block RAM. Banks are so wide that smaller ones would waste it.
const LARGE_BANK_BITS: usize = 7 * 1024;
/// The cycles from the end of a leaf's last fork until the next step.
const FORK_LATENCY: usize = 2;
/// The entries of one match in the tournament that finds a leaf's least reliable bits.
pub const MATCH_WAYS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The LLRs that a path computes in a cycle, which are called a chunk.
    pub pes: usize,
    /// The positions of the longest leaf.
    pub leaf: usize,
    /// The LLRs of a rate-0 or repetition leaf that a path adds up in a cycle.
    pub sum_lanes: usize,
    /// The positions whose codeword a path holds in registers. The traceback covers as many in a cycle.
    pub span: usize,
    /// The positions of the frozen mask that the sequencer reads at once.
    pub mask_lanes: usize,
    pub searches: usize,
    forks: Forks,
}

impl Shape {
    pub fn new(engine: Scl, core: &CoreSpec) -> Self {
        // No node below the root is longer than half the code.
        let [pes, leaf] = [engine.pes, engine.leaf].map(|size| size.min(core.length() / 2));
        let mask_lanes = leaf.max(SKIPPED);
        // A core of few PEs is meant to be small, and its long search hides slower sums and a slower traceback.
        let (sum_lanes, span) =
            if pes < MOST_SUM_LANES { (pes / 2, mask_lanes) } else { (MOST_SUM_LANES, LONGEST_SPAN) };
        Self {
            pes,
            leaf,
            sum_lanes: sum_lanes.min(leaf),
            span,
            mask_lanes,
            searches: engine.searches,
            forks: engine.forks,
        }
    }

    /// Whether the core has few PEs. Its search is long anyway, so it spends a few more cycles to reach a faster clock.
    pub fn is_small(self) -> bool {
        self.pes < MOST_SUM_LANES
    }

    /// The cycles from one fork of a leaf to the next.
    pub fn fork_cycles(self) -> usize {
        if self.is_small() { 3 } else { 2 }
    }

    /// The cycles that a leaf takes after it has gathered its costs. The next step does not wait for a turn
    /// that does not fork.
    pub fn forking(self, forks: usize) -> usize {
        if forks == 0 { 0 } else { forks * self.fork_cycles() + FORK_LATENCY }
    }

    /// The width and the depth of each of a path's two banks of LLRs.
    pub fn bank(self, core: &CoreSpec) -> (usize, usize) {
        (self.pes * (core.own().quant().bits() + 1), self.searches * (core.length() / self.pes).max(16))
    }

    pub fn has_large_banks(self, core: &CoreSpec) -> bool {
        let (width, depth) = self.bank(core);
        width * depth >= LARGE_BANK_BITS
    }

    /// The rounds that the tournament takes over a leaf of 2^`level` positions.
    /// In a small core every leaf takes them all.
    pub fn rounds(self, level: usize) -> usize {
        let level = if self.is_small() { self.leaf.ilog2() as usize } else { level };
        if self.forks == Forks::Pairs { 1 } else { level.div_ceil(MATCH_WAYS.ilog2() as usize).max(1) }
    }

    /// The cycles that a path takes to find the costs of a leaf's first turn.
    pub fn gathering(self, leaf: Leaf, level: usize) -> usize {
        match leaf {
            Leaf::Rate0 | Leaf::ParityCheck | Leaf::Repetition => (1usize << level).div_ceil(self.sum_lanes),
            Leaf::Rate1 => self.rounds(level),
            // The first turn needs the two least reliable bits.
            Leaf::Spc => self.rounds(level) + 1,
        }
    }
}
