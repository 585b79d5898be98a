//! How long the narrow form of rate recovery takes over an NR frame.

use crate::code::nr::{RateMatching, Triangle};
use crate::core::CoreSpec;
use crate::engine::Writes;
use crate::spec::Spec;

/// The cycles that the walker waits for the store: after clearing it, and between two columns.
pub const SETTLING: u64 = 4;
/// From a block's last step to the block being whole.
pub const STORE_LATENCY: u64 = 6;
/// From a copier's last request to its last write.
pub const COPY_LATENCY: u64 = 5;
const SUB_BLOCKS: usize = 32;

pub struct Walk {
    /// The cycles before a block's first LLR.
    pub opening: u64,
    /// For each LLR of a block, the cycles until the next.
    pub steps: Vec<u64>,
    pub blocks: usize,
    pub lanes: usize,
}

impl Walk {
    /// `None` for a plain code.
    pub fn new(core: &CoreSpec, spec: &Spec) -> Option<Self> {
        let (chain, matching) = (spec.chain(), spec.chain().rate_matching()?);
        let mut steps = vec![1; chain.block_bits()];
        if chain.is_interleaved() {
            let (triangle, mut end) = (Triangle::new(chain.block_bits()), 0);
            for column in 0..triangle.side - 1 {
                end += triangle.height(column);
                steps[end - 1] += SETTLING;
            }
        } else if matching == RateMatching::Repetition && spec.code().length() >= SUB_BLOCKS * core.lanes() {
            // A beat's LLRs go together.
            let ends_beat = |llr: usize| llr.is_multiple_of(core.lanes()) || llr == chain.block_bits();
            steps = (1..=chain.block_bits()).map(|llr| ends_beat(llr).into()).collect();
        }
        let opening = 1 + (spec.code().length() / core.lanes()) as u64 + SETTLING;
        Some(Self { opening, steps, blocks: chain.blocks(), lanes: core.lanes() })
    }

    /// The cycles of one block, if nothing waits.
    pub fn cycles(&self) -> u64 {
        self.opening + self.steps.iter().sum::<u64>() + STORE_LATENCY - 1
    }
}

/// From the start of a block's copy into the engine to its last write.
pub fn copying(core: &CoreSpec, spec: &Spec, writes: Writes) -> u64 {
    let places = writes.places(spec);
    let by_groups = core.copies_groups(spec) && writes.is_filled_by(spec);
    (if by_groups { 2 * places / writes.rows - 1 } else { places }) as u64 + COPY_LATENCY
}
