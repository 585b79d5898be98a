//! The sizes of a folded engine.

use crate::core::CoreSpec;
use crate::engine::Writes;
use crate::spec::Spec;

/// The cycles from a word's start in the column until the next stage can start on its messages.
/// Registers around the banks add two, where a stage has enough words to hide them.
const PIPELINE: usize = 4;
const RELAXED_PIPELINE: usize = 6;

/// One column of processing elements (PEs). In each cycle it takes a RAM word, which has two rows for each PE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Folding {
    pub pes: usize,
    pub pipeline: usize,
    pub writes: Writes,
}

impl Folding {
    /// `None` if the core has no folded engine.
    pub fn of(core: &CoreSpec) -> Option<Self> {
        let (pes, writes) = (core.own().engine().bpl()?.pes?, core.writes()?);
        let hidden = core.length() / (4 * pes) >= RELAXED_PIPELINE;
        Some(Self { pes, pipeline: if hidden { RELAXED_PIPELINE } else { PIPELINE }, writes })
    }

    pub fn is_relaxed(self) -> bool {
        self.pipeline == RELAXED_PIPELINE
    }

    pub fn words(self, spec: &Spec) -> usize {
        self.writes.places(spec) / (2 * self.pes)
    }
}
