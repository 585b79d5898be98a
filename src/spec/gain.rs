//! Gain control: how often the core halves a block's LLRs before it decodes them.

use std::ops::RangeInclusive;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::{COARSE_BITS, Quant, Spec};
use crate::code::{Chain, Code};
use crate::engine::bpl::BplSpec;
use crate::simd::vectorised;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Gain {
    /// Accept LLRs as large as the input holds, and halve each block as often as needed
    #[default]
    Auto,
    /// Clip the LLRs to the message format, and scale nothing
    Off,
}

/// The constants of gain control for one engine and message format. Magnitudes are in steps of that format.
///
/// Messages grow to several times the channel's LLRs and lose their order once they saturate, so a block
/// is halved while the sum of its magnitudes is above a limit. Under fading, or with known bits at full
/// scale, strong LLRs set that sum while weak ones decide the block. So halving also stops once many
/// LLRs are small.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GainRule {
    /// The limit on the sum, for each position that is not frozen.
    pub per_free_bit: u32,
    /// The least and the most that this limit may be, for each of the N positions. The positions that a plain
    /// code does not send are left out.
    pub least: u32,
    pub most: u32,
    /// Before halving `i`, an LLR is small if it was received as nonzero and below `small[i]`.
    pub small: &'static [u32],
    /// A deep fade leaves mostly zeros. A wide format finds it by the nonzero LLRs below this: a block is
    /// not halved at all if they are more than half as many as the small ones may be.
    pub tiny: Option<u32>,
    /// A high-rate code may have one small LLR, and another for each `2^small_shift` redundant bits.
    pub small_shift: u32,
}

/// What a rule allows a block of one code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GainLimits {
    /// The block is halved while the sum of its magnitudes, halved as often, is above this.
    pub sum: u32,
    /// Halving stops if more LLRs than this are small.
    pub small: u32,
    /// With fewer nonzero LLRs than this, the block is halved once less. Erasures have then taken half of
    /// its redundancy, and BP needs large messages to resolve them.
    pub nonzero: u32,
}

impl GainRule {
    pub(super) fn of(quant: Quant, llrs_grow: bool) -> Self {
        // A narrow format gives up headroom, as its steps would be too coarse otherwise.
        // A byte allows few halvings, and the 16-bit lanes of the widest formats many.
        let (per_free_bit, least, most, small, tiny): (_, _, _, &[u32], _) = match quant.bits() {
            4 => (7, 2, 5, &[2, 3, 6], None),
            5 => (13, 3, 9, &[3, 4, 8], None),
            6 => (26, 3, 18, &[3, 5, 10], None),
            7 => (34, 4, 24, &[4, 6, 12], None),
            8 => (68, 8, 48, &[8, 12, 24], None),
            9 => (136, 16, 96, &[12, 24, 48, 96, 192, 384], Some(4)),
            _ => (272, 32, 192, &[24, 48, 96, 192, 384, 768], Some(8)),
        };
        // The LLRs of SC and SCL do not grow over iterations, and these engines mind coarse steps less.
        let (room, small_shift) = if llrs_grow { (1, 4) } else { (2, 3) };
        Self { per_free_bit: per_free_bit * room, least, most, small, tiny, small_shift }
    }

    pub(super) fn limit(self, chain: &Chain) -> u32 {
        let length = chain.window().len() as u32;
        (self.per_free_bit * free_bits(chain.code())).clamp(self.least * length, self.most * length)
    }

    pub fn limits(self, chain: &Chain) -> GainLimits {
        let received = (chain.transmitted_bits() / chain.blocks()).min(chain.code().length()) as u32;
        let redundant = received - free_bits(chain.code());
        // Three straight lines follow redundant² / (2 received), which is a little more than the small
        // LLRs of a block that the code just decodes, at their true scale and without fading.
        let small = ((redundant >> self.small_shift) + 1)
            .max((redundant / 4).saturating_sub(received / 32))
            .max(redundant.saturating_sub(received / 2));
        GainLimits { sum: self.limit(chain), small, nonzero: received - redundant / 2 }
    }

    /// How often a block is halved, given its N LLRs after rate recovery, with 0 for shortened bits.
    pub fn halvings(self, chain: &Chain, llrs: &[i32]) -> u32 {
        let limits = self.limits(chain);
        let sum: u32 = vectorised!(llrs.iter().map(|llr| llr.unsigned_abs()).sum());
        let nonzero_below = |bound: u32| -> u32 {
            vectorised!(llrs.iter().map(|llr| u32::from((1..bound).contains(&llr.unsigned_abs()))).sum())
        };
        if sum <= limits.sum || self.tiny.is_some_and(|bound| nonzero_below(bound) > limits.small / 2) {
            return 0;
        }
        let erased = nonzero_below(u32::MAX) < limits.nonzero;
        let halves = |&done: &u32| {
            sum >> (done + u32::from(erased)) > limits.sum
                && self.small.get(done as usize).is_none_or(|&bound| nonzero_below(bound) <= limits.small)
        };
        (0..).take_while(halves).count() as u32
    }
}

impl Spec {
    /// The factors on the true LLRs at which a core with gain control loses at most about 1.5 times as many
    /// frames as at the best factor, without fading. `None` if this format has no such factor for this code.
    pub fn safe_scales(&self) -> Option<RangeInclusive<f64>> {
        let (chain, unit) = (self.chain(), f64::from(self.quant.unit()));
        // The standard deviation of a received LLR where the code loses about one frame in a hundred: 1.1 dB
        // above the capacity of a Gaussian channel, with an allowance of 4 √K bits for a short block.
        let free = f64::from(free_bits(self.code()));
        let rate = (free + 4.0 * free.sqrt()) / (chain.transmitted_bits() / chain.blocks()) as f64;
        let deviation = (5.2 * (libm::exp2(2.0 * rate) - 1.0)).sqrt();
        // A step and BP's offset must stay below a true LLR of a half, and a step well below the noise.
        let offset = BplSpec::of(self).map_or(0, |bpl| bpl.offset_r().max(bpl.offset_l()));
        let least = (2.0 * f64::from(offset.max(1))).max(2.5 / deviation) / unit;
        // The input must not clip within 2.2 deviations.
        let most = f64::from(self.input_max()) / unit / (2.2 * deviation);
        (self.quant.bits() > COARSE_BITS && least <= most).then_some(least..=most)
    }
}

fn free_bits(code: &Code) -> u32 {
    (code.payload_bits() + code.check_bits()) as u32
}
