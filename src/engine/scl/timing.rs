//! The timing of the SCL engine, alone or behind belief propagation.

use super::checker::Checker;
use super::{EngineTiming, Free};
use crate::decoder::Block;
use crate::engine::scl::model::{CHUNK, Step, schedule};
use crate::core::CoreSpec;
use crate::spec::Spec;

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

pub(super) struct SclEngine {
    /// From a search's start until it is done.
    searching: u64,
    /// From the hand-over, or a rejection, to the next word on offer.
    tracing: u64,
    checker: Checker,
    /// The most paths that the CRC tests.
    tests: usize,
}

impl SclEngine {
    pub fn new(core: &CoreSpec, spec: &Spec) -> Self {
        let steps = schedule(spec);
        let skipped = steps.iter().find(|step| step.size() == CHUNK).map_or(0, |step| step.start / CHUNK);
        Self {
            searching: OPENING + (skipped + steps.into_iter().map(cycles).sum::<usize>()) as u64 + CLOSING,
            tracing: (spec.code().length() / TRACED) as u64 + TRACE_LATENCY,
            checker: Checker::new(core, spec),
            tests: spec.scl_tests(0) as usize,
        }
    }

    /// The cycle in which the output accepts a block whose search began in cycle `started`.
    pub fn take_over(&self, started: u64, offers: usize, room: u64) -> u64 {
        self.offer(started + self.searching, offers, room)
    }

    fn offer(&self, handed_over: u64, offers: usize, room: u64) -> u64 {
        (0..offers).fold(handed_over, |before, _| self.checker.answer(before + self.tracing, room)).max(room)
    }

    /// Every path that is tested is rejected, and the first comes again.
    pub fn most_offers(&self) -> usize {
        self.tests + 1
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

impl EngineTiming for SclEngine {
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
        Block { offers: self.most_offers(), ..Block::default() }
    }

    fn iteration_cycles(&self) -> u64 {
        0
    }
}
