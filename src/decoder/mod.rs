//! Decoders behind one interface: the bit-true model of the core, and those it is compared with.

pub mod bpl;
pub mod reference;

use serde::Serialize;

use crate::code::Chain;

/// Decodes frames of one code. Each thread builds its own.
pub trait Decoder: Send {
    /// `llrs` has one real LLR for each transmitted bit; a positive one means 0.
    fn decode(&mut self, llrs: &[f32]) -> Decoded;
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Verdict {
    /// The last leg or the budget ended before any candidate.
    Exhausted,
    /// The candidate failed the CRC.
    Rejected,
    Accepted,
}

/// The work on one graph from cleared messages on, through any kicks that keep them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Run {
    /// The list entry.
    pub graph: usize,
    /// Completed iterations.
    pub iterations: u32,
    /// The steps of the next one, up to and including the one that gave the last decision.
    pub steps: u32,
    pub verdict: Verdict,
}

/// The result for one code block.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    /// The decided word u, in natural order.
    pub word: Vec<u8>,
    pub ok: bool,
    /// The list entry that gave the word.
    pub graph: usize,
    /// Completed iterations, over all graphs.
    pub iterations: u32,
    /// How often gain control halved the LLRs.
    pub shift: u32,
    /// In order. Empty for a decoder that does not follow the core's schedule.
    pub runs: Vec<Run>,
}

/// The result for one frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub payload: Vec<u8>,
    /// One block, or two for a segmented NR format.
    pub blocks: Vec<Block>,
}

impl Decoded {
    pub fn new(chain: &Chain, blocks: Vec<Block>) -> Self {
        Self { payload: chain.payload(blocks.iter().map(|block| block.word.as_slice())), blocks }
    }

    /// Whether the decoder vouches for the payload.
    pub fn ok(&self) -> bool {
        self.blocks.iter().all(|block| block.ok)
    }

    /// The latest graph that any block needed.
    pub fn graph(&self) -> usize {
        self.blocks.iter().map(|block| block.graph).max().unwrap_or(0)
    }

    pub fn iterations(&self) -> u32 {
        self.blocks.iter().map(|block| block.iterations).sum()
    }
}
