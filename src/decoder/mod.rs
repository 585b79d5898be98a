//! What every decoder takes and gives: the bit-true model of a core, and those it is compared with.

pub mod confidence;
pub mod rnti;

use itertools::izip;
use serde::Serialize;

use self::confidence::Meter;
use crate::code::Chain;
use crate::spec::Spec;
use crate::stream::input::{Channel, InputModel};

/// Decodes frames of one code. Each thread builds its own.
pub trait Decoder: Send {
    /// `llrs` has one real LLR for each transmitted bit; a positive one means 0.
    fn decode(&mut self, llrs: &[f32]) -> Decoded;
}

/// The model of an engine, which sees one code block at a time.
pub trait BlockDecoder: Send {
    /// `block` holds what an earlier engine of a cascade made of the same LLRs.
    fn decode_block(&mut self, channel: &Channel<i16>, block: Block) -> Block;
}

/// Each engine has two models, and the tests hold them equal.
#[derive(Clone, Copy, Debug)]
pub enum ModelKind {
    Fast,
    /// The readable specification.
    Plain,
}

/// The input stages, an engine and any confidence, bit for bit as in the Verilog.
pub struct CoreModel {
    chain: Chain,
    input: InputModel,
    engine: Box<dyn BlockDecoder>,
    meter: Option<Meter>,
}

impl CoreModel {
    pub fn boxed(spec: &Spec, engine: Box<dyn BlockDecoder>) -> Box<dyn Decoder> {
        Box::new(Self {
            chain: spec.chain().clone(),
            input: InputModel::new(spec),
            engine,
            meter: Meter::new(spec),
        })
    }
}

impl Decoder for CoreModel {
    fn decode(&mut self, llrs: &[f32]) -> Decoded {
        let inputs = self.input.quantise(llrs);
        let channels = self.input.channels(&self.chain, &inputs);
        let blocks = channels.iter().map(|channel| {
            self.engine.decode_block(channel, Block { shift: channel.shift, ..Block::default() })
        });
        let Some(meter) = self.meter else { return Decoded::new(&self.chain, blocks.collect()) };
        let measured = izip!(blocks, &channels, self.input.conflicts(&self.chain, &inputs))
            .map(|(block, channel, conflicts)| meter.measure(block, &channel.messages, conflicts));
        Decoded::new(&self.chain, measured.collect())
    }
}

/// The fastest decoder that equals the core.
pub fn bit_true(spec: &Spec) -> Box<dyn Decoder> {
    CoreModel::boxed(spec, spec.engine().model(spec, ModelKind::Fast))
}

/// The readable specification of the core.
pub fn plain(spec: &Spec) -> Box<dyn Decoder> {
    CoreModel::boxed(spec, spec.engine().model(spec, ModelKind::Plain))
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
    /// In steps of 1 / [`confidence::ONE`], if the core measures it. A block that is not `ok` has 0.
    pub confidence: Option<u16>,
    /// Whether the confidence is below the threshold, so that the frame is not good even if the block is `ok`.
    pub doubted: bool,
    /// Whether the word is the streaming SC engine's.
    pub by_sc: bool,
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
        let rnti = blocks
            .iter()
            .find(|block| block.ok && !block.doubted)
            .map_or(0, |block| chain.code().mask_of(&block.word));
        Self { payload: chain.payload(blocks.iter().map(|block| block.word.as_slice())), blocks, rnti }
    }

    /// Whether the decoder vouches for the payload.
    pub fn ok(&self) -> bool {
        self.blocks.iter().all(|block| block.ok && !block.doubted)
    }

    /// The least confidence of any block, if the core measures it.
    pub fn confidence(&self) -> Option<u16> {
        self.blocks.iter().filter_map(|block| block.confidence).min()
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
