//! The cycles that a programmable core's checker takes, and those of the RNTI guard's scorer before it.

use crate::code::nr::Link;
use crate::core::CoreSpec;
use crate::spec::Spec;

/// The cycles from the last chunk to the verdict.
pub const PACKING: u64 = 4;
/// What a mask in RAM adds: two cycles before the first chunk, and one for the verdict's register.
const FETCHING: u64 = 3;
/// The scorer takes a cycle for this many positions, and then needs time for a division.
const SCORED: usize = 8;
pub const SCORING_LATENCY: u64 = 20;

/// The cycles that undoing the downlink's interleaver adds. The small form takes 41 steps through its table.
pub fn deinterleaving(core: &CoreSpec) -> u64 {
    if core.in_memory() { 41 + 4 } else { 1 }
}

/// The cycles from an offered word to the verdict on it.
#[derive(Clone, Copy)]
pub struct Checker {
    /// `None` for a fixed core, which can reject a word even while the output is busy.
    checking: Option<u64>,
    skipping: u64,
    /// What the scorer adds for a word of belief propagation. `None` if it never scores this code.
    scoring: Option<u64>,
}

impl Checker {
    pub fn new(core: &CoreSpec, spec: &Spec) -> Self {
        let interleaved = spec.origin().format().is_some_and(|format| format.link() != Link::Uplink);
        let fetching = if core.in_memory() { FETCHING } else { 0 };
        let chunks = spec.code().length().div_ceil(core.check_lanes()) as u64;
        let checking = fetching + chunks + PACKING + u64::from(interleaved) * deinterleaving(core);
        let scores = spec.rnti().is_some() && !spec.engine().gives_metrics();
        Self {
            scoring: scores.then_some((spec.code().length() / SCORED) as u64 + SCORING_LATENCY),
            checking: core.table().map(|_| checking),
            skipping: core.table().map_or(0, |_| fetching),
        }
    }

    /// The cycle of the verdict, if the output has `room` from then.
    pub fn answer(self, offered: u64, room: u64) -> u64 {
        self.checking.map_or(offered, |cycles| offered.max(room) + cycles)
    }

    /// The cycle of the verdict on a block's word number `index`. The `first_foreign` word, which seems to be
    /// another user's, is checked, scored and checked again. Every later one is scored before it is checked.
    pub fn answer_run(self, offered: u64, room: u64, index: usize, first_foreign: Option<usize>) -> u64 {
        let scored = match self.scoring.zip(first_foreign) {
            Some((scoring, first)) if index == first => self.answer(offered, room) + 1 + scoring,
            Some((scoring, first)) if index > first => offered + scoring,
            _ => offered,
        };
        self.answer(scored, room)
    }

    /// The most cycles that scoring adds to a block with so many `words`.
    pub fn most_scoring(self, words: u64) -> u64 {
        self.scoring.map_or(0, |scoring| self.answer(1, 0) + words * scoring)
    }

    /// The cycle of the verdict on a block that was not decoded.
    pub fn skip(self, offered: u64, room: u64) -> u64 {
        offered.max(room) + self.skipping
    }
}
