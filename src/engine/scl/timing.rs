//! The timing of the SCL engine, alone or as the second engine of a cascade.

use super::Scl;
use super::model::{Step, first_position, schedule};
use super::shape::Shape;
use crate::core::CoreSpec;
use crate::core::timing::Free;
use crate::decoder::Block;
use crate::engine::EngineTiming;
use crate::engine::cascade::RetryTiming;
use crate::spec::Spec;
use crate::stream::output::timing::Checker;

/// The cycles before a search's first step, apart from one for each word of the mask that it skips.
const OPENING: u64 = 4;
/// The cycles after a search's last step.
const CLOSING: u64 = 3;
const FORK_CYCLES: usize = 2;
/// The cycles from the end of a leaf's last fork until the next step.
const FORK_LATENCY: usize = 2;
/// The cycles from the traceback's last read until the word is on offer.
const TRACE_LATENCY: u64 = 3;

pub(super) struct SclTiming {
    /// The cycles from a search's start until it is done.
    searching: u64,
    /// The cycles from the hand-over to the traceback, or from a rejection, until the next word is on offer.
    tracing: u64,
    checker: Checker,
    /// The most paths that the CRC tests.
    tests: usize,
}

impl SclTiming {
    pub fn new(engine: Scl, core: &CoreSpec, spec: &Spec) -> Self {
        let shape = Shape::new(engine, core);
        let steps: usize = schedule(spec, engine).into_iter().map(|step| cycles(shape, step)).sum();
        let skipped = first_position(spec) / shape.mask_lanes;
        Self {
            searching: OPENING + (skipped + steps) as u64 + CLOSING,
            tracing: (spec.code().length() / shape.span) as u64 + TRACE_LATENCY,
            checker: Checker::new(core, spec),
            tests: engine.tests_left(spec, 0),
        }
    }

    /// The cycle in which the output, which has space from cycle `room`, accepts the last of `offers` words.
    fn offer(&self, handed_over: u64, offers: usize, room: u64) -> u64 {
        (0..offers).fold(handed_over, |before, _| self.checker.answer(before + self.tracing, room)).max(room)
    }
}

impl RetryTiming for SclTiming {
    fn retry(&self, started: u64, block: &Block, room: u64) -> u64 {
        self.offer(started + self.searching, block.offers, room)
    }

    /// Every path that is tested is rejected, and the best one comes again as the failure.
    fn slowest_after(&self, first: Block) -> Block {
        Block { offers: self.tests + 1, ..first }
    }
}

fn cycles(shape: Shape, step: Step) -> usize {
    let gathering = step.leaf.map_or(0, |leaf| shape.gathering(leaf, step.level));
    step.size().div_ceil(shape.pes) + gathering + forking(step.forks)
}

/// The cycles that a leaf takes after it has gathered its costs. The next step does not wait for a turn
/// that does not fork.
pub(super) fn forking(forks: usize) -> usize {
    if forks == 0 { 0 } else { forks * FORK_CYCLES + FORK_LATENCY }
}

impl EngineTiming for SclTiming {
    fn decode(&self, free: &mut Free, loaded: u64, block: Option<&Block>) -> u64 {
        let taken = loaded.max(free.decoder);
        let handed_over = (taken + block.map_or(1, |_| self.searching)).max(free.checker);
        let accepted = match block {
            Some(block) => self.offer(handed_over, block.offers, free.output),
            None => self.checker.skip(handed_over + 1, free.output),
        };
        (free.buffer, free.decoder, free.checker) = (taken + 1, handed_over + 1, accepted + 1);
        accepted
    }

    fn quickest(&self) -> Block {
        Block { offers: 1, ..Block::default() }
    }

    fn slowest(&self) -> Block {
        self.slowest_after(Block::default())
    }

    /// One block is searched while the paths of another are checked.
    fn blocks_held(&self) -> u64 {
        2
    }

    fn iteration_cycles(&self) -> u64 {
        0
    }
}
