//! The bit-true model of the input stages: quantisation, rate recovery and gain control.

use crate::code::Chain;
use crate::simd;
use crate::spec::{GainRule, Quant, Spec};

/// The LLRs that an engine is given for one code block.
pub struct Channel<M> {
    /// N of them, in natural order.
    pub messages: Vec<M>,
    /// How often gain control halved them.
    pub shift: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct InputModel {
    quant: Quant,
    scale: f32,
    input_max: i16,
    clipped_input: i16,
    gain: Option<GainRule>,
}

impl InputModel {
    pub fn new(spec: &Spec) -> Self {
        Self {
            quant: spec.quant(),
            scale: spec.llr_scale(),
            input_max: spec.input_max(),
            clipped_input: spec.clipped_input(),
            gain: spec.gain(),
        }
    }

    /// The integers that the core is given for real LLRs. This is written so that it vectorises.
    pub fn quantise(&self, llrs: &[f32]) -> Vec<i16> {
        /// Adding 1.5 * 2^23 rounds to an integer, ties to even, and leaves it in the low bits.
        const ROUNDER: f32 = 12_582_912.0;
        let (scale, unit, max) = (self.scale, self.quant.unit(), f32::from(self.input_max));
        let quantise = move |llr: f32| {
            let steps = if llr.is_nan() { 0.0 } else { llr * scale * unit };
            let capped = if steps < max { steps } else { max };
            (if capped > -max { capped } else { -max } + ROUNDER).to_bits() as i16
        };
        simd::map(llrs, quantise)
    }

    /// Rate recovery and gain control: from a frame's integers to the channel of each block.
    pub fn channels(&self, chain: &Chain, inputs: &[i16]) -> Vec<Channel<i16>> {
        let most = self.input_max;
        let taken = move |input: i16| input.min(most).max(-most);
        let Some(rule) = self.gain else {
            let blocks = chain.recover(inputs, most, move |sum, input| taken(sum + taken(input)));
            return blocks.into_iter().map(|messages| Channel { messages, shift: 0 }).collect();
        };
        let clipped = self.clipped_input;
        let counted = move |input: i16| {
            if input >= most {
                clipped
            } else if input <= -most {
                -clipped
            } else {
                input
            }
        };
        let blocks = chain.recover(inputs, 0, move |sum, input| sum + i32::from(counted(input)));
        blocks.iter().map(|sums| self.scaled(sums, rule, chain)).collect()
    }

    /// For each block, how many repeated LLRs are zero or oppose the sum of the earlier ones for their bit.
    /// `inputs` come from [`Self::quantise`].
    pub fn conflicts(&self, chain: &Chain, inputs: &[i16]) -> Vec<usize> {
        let (most, clipped) = (self.input_max, self.clipped_input);
        let limit = self.gain.map_or(most.into(), |_| i32::MAX);
        let add = move |(sum, conflicts): (i32, usize), input: i16| {
            let llr = i32::from(if input.abs() < most { input } else { input.signum() * clipped });
            let conflict = sum != 0 && llr.signum() != sum.signum();
            ((sum + llr).clamp(-limit, limit), conflicts + usize::from(conflict))
        };
        let blocks = chain.recover(inputs, (0, 0), add);
        blocks.iter().map(|block| block.iter().map(|(_, conflicts)| conflicts).sum()).collect()
    }

    /// Halves a block's sums as `rule` says, and clips them. Halving truncates, but leaves a
    /// magnitude of 1 as it is, so that it erases no weak LLR.
    fn scaled(&self, sums: &[i32], rule: GainRule, chain: &Chain) -> Channel<i16> {
        let shift = rule.halvings(chain, sums);
        let max = i32::from(self.quant.max());
        let mut messages = simd::map(sums, move |sum| {
            let magnitude = (sum.abs() >> shift).max(i32::from(sum != 0)).min(max) as i16;
            if sum < 0 { -magnitude } else { magnitude }
        });
        chain.shortened().iter().for_each(|&position| messages[position] = self.quant.max());
        Channel { messages, shift }
    }
}
