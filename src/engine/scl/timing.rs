//! The timing of the SCL engine, alone or as the second engine of a cascade.

use super::Scl;
use super::model::{CHUNK, Step, schedule};
use crate::core::CoreSpec;
use crate::core::timing::Free;
use crate::decoder::Block;
use crate::engine::EngineTiming;
use crate::engine::cascade::RetryTiming;
use crate::spec::Spec;
use crate::stream::output::timing::Checker;

/// The cycles before a search's first step, apart from one for each frozen chunk that it skips.
const OPENING: u64 = 3;
/// The cycles after a search's last step.
const CLOSING: u64 = 3;
/// The cycles from the issue of a node's chunk until a child can read that chunk.
const NODE_LATENCY: usize = 3;
const FORK_CYCLES: usize = 2;
/// The cycles from the end of a leaf's last fork until the next step.
const FORK_LATENCY: usize = 2;
/// The positions that the traceback covers in a cycle.
pub(super) const TRACE_SPAN: usize = 32;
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
        let steps = schedule(spec);
        let skipped = steps.iter().find(|step| step.size() == CHUNK).map_or(0, |step| step.start / CHUNK);
        Self {
            searching: OPENING + (skipped + steps.into_iter().map(cycles).sum::<usize>()) as u64 + CLOSING,
            tracing: (spec.code().length() / TRACE_SPAN) as u64 + TRACE_LATENCY,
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

fn cycles(step: Step) -> usize {
    let chunks = step.size().div_ceil(CHUNK);
    let stall = if chunks > 1 { NODE_LATENCY.saturating_sub(chunks / 2) } else { 0 };
    let deciding = match step.forks() {
        0 => usize::from(step.leaf.is_some()),
        forks => forks * FORK_CYCLES + FORK_LATENCY,
    };
    chunks + stall + deciding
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
