//! How long the narrow form of rate recovery takes over an NR frame.

use crate::code::nr::{Link, RateMatching, Triangle};
use crate::core::{CoreSpec, Folding};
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
        let format = spec.origin().format()?;
        let mut steps = vec![1; format.block_e()];
        if format.link() == Link::Uplink {
            let (triangle, mut end) = (Triangle::new(format.block_e()), 0);
            for column in 0..triangle.side - 1 {
                end += triangle.height(column);
                steps[end - 1] += SETTLING;
            }
        } else if format.rate_matching() == RateMatching::Repetition
            && format.length() >= SUB_BLOCKS * core.lanes()
        {
            // A beat's LLRs go together.
            let ends_beat = |llr: usize| llr.is_multiple_of(core.lanes()) || llr == format.block_e();
            steps = (1..=format.block_e()).map(|llr| ends_beat(llr).into()).collect();
        }
        let opening = 1 + (spec.code().length() / core.lanes()) as u64 + SETTLING;
        Some(Self { opening, steps, blocks: format.blocks(), lanes: core.lanes() })
    }

    /// The cycles of one block, if nothing waits.
    pub fn cycles(&self) -> u64 {
        self.opening + self.steps.iter().sum::<u64>() + STORE_LATENCY - 1
    }
}

/// From the start of a block's copy into the engine to its last write.
pub fn copying(core: &CoreSpec, spec: &Spec, folding: Folding) -> u64 {
    let places = folding.places(spec);
    let by_groups = core.copies_groups(spec) && folding.is_filled_by(spec);
    (if by_groups { 2 * places / folding.group - 1 } else { places }) as u64 + COPY_LATENCY
}
