//! The sizes of a folded engine.

use crate::spec::Spec;

/// The cycles from a word's start in the column until the next stage can start on its messages.
/// Registers around the banks add two, where a stage has enough words to hide them.
const PIPELINE: usize = 4;
const RELAXED_PIPELINE: usize = 6;
const LEAST_BLOCK_RAM_BITS: usize = 1500;

/// One column of processing elements, which takes a word of two rows for each in a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Folding {
    pub pes: usize,
    /// The rows that are written to memory together.
    pub group: usize,
    pub pipeline: usize,
}

impl Folding {
    /// For a core of `length` bits.
    pub fn new(pes: usize, lanes: usize, length: usize) -> Self {
        let hidden = length / (4 * pes) >= RELAXED_PIPELINE;
        Self { pes, group: lanes.max(2), pipeline: if hidden { RELAXED_PIPELINE } else { PIPELINE } }
    }

    /// A large memory asks for block RAM, which saves LUTs.
    pub fn is_block_ram(width: usize, depth: usize) -> bool {
        width * depth >= LEAST_BLOCK_RAM_BITS
    }

    pub fn is_relaxed(self) -> bool {
        self.pipeline == RELAXED_PIPELINE
    }

    /// A code fills two words at least.
    pub fn places(self, spec: &Spec) -> usize {
        spec.code().length().max(4 * self.pes)
    }

    pub fn words(self, spec: &Spec) -> usize {
        self.places(spec) / (2 * self.pes)
    }

    /// Whether a code has a row in every place.
    pub fn is_filled_by(self, spec: &Spec) -> bool {
        self.places(spec) == spec.code().length()
    }
}
