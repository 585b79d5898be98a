//! The number format of messages, and the operations of a processing element.

use std::ops::Neg;

use crate::code::Chain;
use crate::simd;
use crate::spec::{GainRule, Quant, Spec};

/// What the graphs of one code block are given.
pub struct Channel<M> {
    /// N of them, in natural order.
    pub messages: Vec<M>,
    /// How often gain control halved them.
    pub shift: u32,
}

pub trait Arithmetic: Send {
    /// The default value is zero.
    type Message: Copy + Default + PartialOrd + Neg<Output = Self::Message> + Send;

    /// The decoder's input for a real channel LLR.
    fn input(&self, llr: f32) -> Self::Message;
    /// The same for a whole frame.
    fn inputs(&self, llrs: &[f32]) -> Vec<Self::Message> {
        llrs.iter().map(|&llr| self.input(llr)).collect()
    }
    /// Rate recovery and gain control: from a frame's inputs to the channel of each block.
    fn channels(&self, chain: &Chain, inputs: &[Self::Message]) -> Vec<Channel<Self::Message>>;
    /// The message for a bit that is known to be zero.
    fn certain(&self) -> Self::Message;
    /// A kick may pin a bit whose belief is smaller than this.
    fn weak(&self) -> Self::Message;
    /// Rounded towards zero.
    fn half(&self, message: Self::Message) -> Self::Message;
    fn add(&self, a: Self::Message, b: Self::Message) -> Self::Message;
    /// g(a, b, β_R) of Ren's equation 1.
    fn check_r(&self, a: Self::Message, b: Self::Message) -> Self::Message;
    /// g(a, b, β_L).
    fn check_l(&self, a: Self::Message, b: Self::Message) -> Self::Message;
}

/// Saturating offset min-sum, as in the Verilog.
#[derive(Clone, Copy, Debug)]
pub struct FixedPoint {
    quant: Quant,
    scale: f32,
    input_max: i16,
    clipped_input: i16,
    gain: Option<GainRule>,
    offset_r: i16,
    offset_l: i16,
}

impl FixedPoint {
    pub fn new(spec: &Spec) -> Self {
        Self {
            quant: spec.quant(),
            scale: spec.llr_scale(),
            input_max: spec.input_max(),
            clipped_input: spec.clipped_input(),
            gain: spec.gain(),
            offset_r: spec.offset_r(),
            offset_l: spec.offset_l(),
        }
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
        chain.shortened().iter().for_each(|&position| messages[position] = self.certain());
        Channel { messages, shift }
    }
}

fn offset_min_sum(a: i16, b: i16, offset: i16) -> i16 {
    let magnitude = (a.abs().min(b.abs()) - offset).max(0);
    if (a < 0) == (b < 0) { magnitude } else { -magnitude }
}

impl Arithmetic for FixedPoint {
    type Message = i16;

    fn input(&self, llr: f32) -> i16 {
        self.quant.quantise(llr * self.scale, self.input_max)
    }

    /// Written so that it vectorises.
    fn inputs(&self, llrs: &[f32]) -> Vec<i16> {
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

    fn channels(&self, chain: &Chain, inputs: &[i16]) -> Vec<Channel<i16>> {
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

    fn certain(&self) -> i16 {
        self.quant.max()
    }

    fn weak(&self) -> i16 {
        self.quant.weak()
    }

    fn half(&self, message: i16) -> i16 {
        message / 2
    }

    fn add(&self, a: i16, b: i16) -> i16 {
        self.quant.saturate(a + b)
    }

    fn check_r(&self, a: i16, b: i16) -> i16 {
        offset_min_sum(a, b, self.offset_r)
    }

    fn check_l(&self, a: i16, b: i16) -> i16 {
        offset_min_sum(a, b, self.offset_l)
    }
}
