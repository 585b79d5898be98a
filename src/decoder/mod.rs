//! Decoders behind one interface: the bit-true model of the core, and those it is compared with.

pub mod bpl;
pub mod reference;
mod rnti;
pub mod scl;

use serde::Serialize;

use crate::code::Chain;
use crate::spec::{EngineKind, Spec};

/// Decodes frames of one code. Each thread builds its own.
pub trait Decoder: Send {
    /// `llrs` has one real LLR for each transmitted bit; a positive one means 0.
    fn decode(&mut self, llrs: &[f32]) -> Decoded;
}

/// The fastest decoder that equals the core.
pub fn bit_true(spec: &Spec) -> Box<dyn Decoder> {
    assemble(spec, || bpl::bit_true(spec), scl::Quick::new)
}

/// The readable specification of the core.
pub fn plain(spec: &Spec) -> Box<dyn Decoder> {
    assemble(spec, || Box::new(bpl::Model::plain(spec)), scl::Plain::new)
}

fn assemble<S: scl::Search + 'static>(
    spec: &Spec,
    bp: impl FnOnce() -> Box<dyn Decoder>,
    search: fn(&Spec) -> S,
) -> Box<dyn Decoder> {
    match spec.engine() {
        EngineKind::Bpl => bp(),
        EngineKind::Scl => Box::new(scl::Scl::new(spec, None, search(spec))),
        EngineKind::Hybrid => Box::new(scl::Scl::new(spec, Some(bp()), search(spec))),
    }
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
    /// The list entry that gave the word: a graph, or a path of the SCL engine.
    pub graph: usize,
    /// Completed iterations, over all graphs.
    pub iterations: u32,
    /// The words of belief propagation that the CRC rejected.
    pub rejections: u32,
    /// The first run whose word was rejected as one for another RNTI.
    pub first_foreign: Option<usize>,
    /// How often gain control halved the LLRs.
    pub shift: u32,
    /// In order. Empty for a decoder that does not follow the core's schedule.
    pub runs: Vec<Run>,
    /// The words that the SCL engine offered to the checker; none if it did not run.
    pub offers: usize,
}

/// The result for one frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub payload: Vec<u8>,
    /// One block, or two for a segmented NR format.
    pub blocks: Vec<Block>,
    /// Which of several RNTIs a good frame has, from 0.
    pub rnti: usize,
}

impl Decoded {
    pub fn new(chain: &Chain, blocks: Vec<Block>) -> Self {
        let rnti = blocks.iter().find(|block| block.ok).map_or(0, |block| chain.code().mask_of(&block.word));
        Self { payload: chain.payload(blocks.iter().map(|block| block.word.as_slice())), blocks, rnti }
    }

    /// Whether the decoder vouches for the payload.
    pub fn ok(&self) -> bool {
        self.blocks.iter().all(|block| block.ok)
    }

    /// Whether the SCL engine answered for any block.
    pub fn by_scl(&self) -> bool {
        self.blocks.iter().any(|block| block.offers > 0)
    }

    /// The latest graph that any block needed.
    pub fn graph(&self) -> usize {
        self.blocks.iter().map(|block| block.graph).max().unwrap_or(0)
    }

    pub fn iterations(&self) -> u32 {
        self.blocks.iter().map(|block| block.iterations).sum()
    }
}
