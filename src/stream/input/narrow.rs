//! Narrow rate recovery, which adds about one LLR a cycle into a memory, and its timing.

use super::rate_matching::Matching;
use crate::code::nr::{RateMatching, Triangle};
use crate::core::table::Port;
use crate::core::{CoreSpec, Top};
use crate::hdl::{Stream, render};
use crate::spec::Spec;

/// The cycles that the address generator waits for the accumulator: after clearing it, and between two columns.
const SETTLING: u64 = 4;
/// From a block's last step to the block being whole.
pub const STORE_LATENCY: u64 = 6;
const SUB_BLOCKS: usize = 32;

pub(super) fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream, header: &str) {
    let (p, framed) = (&Matching::new(core), stream.clone());
    let header = &(header.to_string() + &p.header());
    top.stage(stream, "step", header, &render!(p: Matching<'a>, "stream/input/narrow/address_generator.v"));
    top.read_table("code", Port::Held, &framed);
    top.stage(stream, "stored", header, &render!(p: Matching<'a>, "stream/input/narrow/accumulator.v"));
}

/// The cycles that the address generator takes over the LLRs of one code.
pub struct Walk {
    /// The cycles before a block's first LLR.
    pub opening: u64,
    /// For each LLR of a block, the cycles until the next.
    pub steps: Vec<u64>,
    pub blocks: usize,
    pub lanes: usize,
}

impl Walk {
    /// `None` for a code without rate matching.
    pub fn new(core: &CoreSpec, spec: &Spec) -> Option<Self> {
        let (chain, matching) = (spec.chain(), spec.chain().rate_matching()?);
        let mut steps = vec![1; chain.block_bits()];
        let fills_in_order = matching == RateMatching::Repetition
            || chain.selection().is_some_and(|selection| selection.shortens());
        if chain.is_interleaved() {
            let (triangle, mut end) = (Triangle::new(chain.block_bits()), 0);
            for column in 0..triangle.side - 1 {
                end += triangle.height(column);
                steps[end - 1] += SETTLING;
            }
        } else if fills_in_order && spec.code().length() >= SUB_BLOCKS * core.lanes() {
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
