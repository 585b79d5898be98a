//! The confidence of a decoded block, which says how well its codeword fits the received LLRs.
//!
//! It is 1 - 2 W / S, where S is the sum of the LLRs' magnitudes, and W the sum of those whose signs
//! disagree with the codeword. Both sums grow with the input's scale, so their ratio does not.
//!
//! The LLRs are those that the engine sees, with the repetitions of a bit added up. Repetitions that belong
//! to the frame therefore raise the confidence, and those that are noise lower it. That tells a downlink
//! frame of aggregation level 8 from one of level 16, whichever of the two was sent.
//!
//! At a high SNR no sum has the wrong sign at either level, and both ratios are 1. So the confidence also
//! loses a little for conflicts, which are repeated LLRs that do not confirm the earlier ones for their bit.
//! Half of the repetitions that are not the frame's own are conflicts, at any SNR.

use super::{Block, rnti};
use crate::spec::Spec;

/// The width of a confidence: one bit before the binary point, and the others after it.
pub const BITS: usize = 13;
/// The confidence of a block whose every LLR agrees with its codeword.
pub const ONE: u16 = 1 << (BITS - 1);
/// So many conflicts lower a confidence by one step. The 864 further LLRs of level 16 then cost about three
/// steps if they are foreign, which is too few to outweigh the ratio where that tells the levels apart.
pub const CONFLICTS_PER_STEP: usize = 128;

/// The number from 0 to 1 that a confidence of so many `steps` stands for.
pub fn fraction(steps: u16) -> f64 {
    f64::from(steps) / f64::from(ONE)
}

/// The least confidence, in steps, that is not below `fraction`.
pub fn steps_from(fraction: f64) -> u16 {
    (fraction * f64::from(ONE)).ceil() as u16
}

/// The bit-true model of the confidence for one code.
#[derive(Clone, Copy, Debug)]
pub struct Meter {
    /// The sum of the shortened bits' LLRs. They were never received, so they do not count.
    shortened: i64,
    threshold: u16,
}

impl Meter {
    /// `None` unless `spec` asks for a confidence.
    pub fn new(spec: &Spec) -> Option<Self> {
        let shortened = spec.chain().shortened().len() as i64 * i64::from(spec.quant().max());
        spec.has_confidence().then(|| Self { shortened, threshold: spec.confidence_threshold() })
    }

    /// Gives `block` its confidence. `llrs` are those that the engine decoded it from, and
    /// `conflicts` is their count in rate recovery.
    pub fn measure(self, block: Block, llrs: &[i16], conflicts: usize) -> Block {
        let ratio = if block.ok { self.ratio(&block.word, llrs) } else { 0 };
        let confidence = ratio.saturating_sub((conflicts / CONFLICTS_PER_STEP) as u16);
        Block { confidence: Some(confidence), doubted: confidence < self.threshold, ..block }
    }

    fn ratio(self, word: &[u8], llrs: &[i16]) -> u16 {
        let total = llrs.iter().map(|llr| i64::from(llr.abs())).sum::<i64>() - self.shortened;
        let agreement = total - 2 * rnti::metric(word, llrs);
        if agreement > 0 { (agreement * i64::from(ONE) / total) as u16 } else { 0 }
    }
}
