//! The timing of the SCL engine, alone or as the second engine of a cascade.

use super::Scl;
use super::model::{Step, first_position, schedule};
use super::shape::Shape;
use super::turns::{self, Node};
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
/// The cycles from the traceback's last read until the word is on offer.
const TRACE_LATENCY: u64 = 3;
/// Two searches hinder each other by an amount that changes from block to block.
const AVERAGED_TURNS: u64 = 32;

pub struct SclTiming {
    /// The cycles from a search's start until its first step, and until it is done if nothing hinders it.
    opening: u64,
    pub searching: u64,
    /// The nodes of a search, if two searches take turns.
    turns: Option<Vec<Node>>,
    /// The cycles from the hand-over to the traceback, or from a rejection, until the next word is on offer.
    pub tracing: u64,
    checker: Checker,
    /// The most paths that the CRC tests.
    tests: usize,
}

impl SclTiming {
    pub fn new(engine: Scl, core: &CoreSpec, spec: &Spec) -> Self {
        let shape = Shape::new(engine, core);
        let nodes: Vec<Node> = schedule(spec, engine).into_iter().map(|step| node(shape, step)).collect();
        let opening = OPENING + (first_position(spec) / shape.mask_lanes) as u64;
        Self {
            opening,
            searching: opening + nodes.iter().map(|node| node.chunks + node.deciding).sum::<u64>() + CLOSING,
            turns: (engine.searches > 1).then_some(nodes),
            tracing: (spec.code().length() / shape.span) as u64 + TRACE_LATENCY,
            checker: Checker::new(core, spec),
            tests: engine.tests_left(spec, 0),
        }
    }

    /// The cycle in which the search of a block that is `taken` in this cycle is done.
    fn search(&self, free: &mut Free, taken: u64, is_skipped: bool) -> u64 {
        let older = std::mem::take(&mut free.shared_cycles);
        match &self.turns {
            _ if is_skipped => taken + 1,
            Some(nodes) => turns::fit(nodes, taken + self.opening, &older, &mut free.shared_cycles) + CLOSING,
            None => taken + self.searching,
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

fn node(shape: Shape, step: Step) -> Node {
    let gathering = step.leaf.map_or(0, |leaf| shape.gathering(leaf, step.level));
    Node {
        chunks: step.size().div_ceil(shape.pes) as u64,
        deciding: (gathering + shape.forking(step.forks)) as u64,
    }
}

impl EngineTiming for SclTiming {
    fn decode(&self, free: &mut Free, loaded: u64, block: Option<&Block>) -> u64 {
        let taken = loaded.max(free.decoder);
        let handed_over = self.search(free, taken, block.is_none()).max(free.checker);
        let accepted = match block {
            Some(block) => self.offer(handed_over, block.offers, free.output),
            None => self.checker.skip(handed_over + 1, free.output),
        };
        (free.buffer, free.decoder, free.checker) = (taken + 1, handed_over + 1, accepted + 1);
        if self.turns.is_some() {
            std::mem::swap(&mut free.decoder, &mut free.other_decoder);
        }
        accepted
    }

    fn quickest(&self) -> Block {
        Block { offers: 1, ..Block::default() }
    }

    fn slowest(&self) -> Block {
        self.slowest_after(Block::default())
    }

    /// Each search holds a block while the paths of another are checked.
    fn blocks_held(&self) -> u64 {
        if self.turns.is_some() { 3 } else { 2 }
    }

    fn averaged_blocks(&self) -> u64 {
        if self.turns.is_some() { AVERAGED_TURNS } else { 1 }
    }

    fn iteration_cycles(&self) -> u64 {
        0
    }
}
