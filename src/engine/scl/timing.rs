//! The timing of the SCL engine, alone or behind belief propagation.

use crate::core::CoreSpec;
use crate::core::timing::Free;
use crate::decoder::Block;
use crate::engine::EngineTiming;
use crate::engine::cascade::RetryTiming;
use crate::engine::scl::model::{CHUNK, Step, schedule};
use crate::spec::Spec;
use crate::stream::output::timing::Checker;

/// Those before a search's first step, beyond one for each leading frozen chunk, and after its last.
const OPENING: u64 = 3;
const CLOSING: u64 = 3;
/// From a node's chunk being asked for until a child can ask for it.
const NODE_LATENCY: usize = 3;
const FORK: usize = 2;
/// After a leaf's last fork, until the next step.
const FORK_LATENCY: usize = 2;
/// The positions that are traced in a cycle, and the cycles from the last to the word on offer.
const TRACED: usize = 32;
const TRACE_LATENCY: u64 = 3;

pub(super) struct SclTiming {
    /// From a search's start until it is done.
    searching: u64,
    /// From the hand-over, or a rejection, to the next word on offer.
    tracing: u64,
    checker: Checker,
    /// The most paths that the CRC tests.
    tests: usize,
}

impl SclTiming {
    pub fn new(core: &CoreSpec, spec: &Spec) -> Self {
        let steps = schedule(spec);
        let skipped = steps.iter().find(|step| step.size() == CHUNK).map_or(0, |step| step.start / CHUNK);
        Self {
            searching: OPENING + (skipped + steps.into_iter().map(cycles).sum::<usize>()) as u64 + CLOSING,
            tracing: (spec.code().length() / TRACED) as u64 + TRACE_LATENCY,
            checker: Checker::new(core, spec),
            tests: super::tests_left(spec, 0) as usize,
        }
    }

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
        forks => forks * FORK + FORK_LATENCY,
    };
    chunks + stall + deciding
}

impl EngineTiming for SclTiming {
    fn decode(&self, free: &mut Free, loaded: u64, block: Option<&Block>) -> u64 {
        let adopted = loaded.max(free.decoder);
        let handed_over = (adopted + block.map_or(1, |_| self.searching)).max(free.checker);
        let accepted = match block {
            Some(block) => self.offer(handed_over, block.offers, free.output),
            None => self.checker.skip(handed_over + 1, free.output),
        };
        (free.buffer, free.decoder, free.checker) = (adopted + 1, handed_over + 1, accepted + 1);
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
