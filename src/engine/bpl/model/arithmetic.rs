//! The number format of messages, and the operations of a processing element.

use std::ops::Neg;

use crate::code::Chain;
use crate::engine::bpl::BplSpec;
use crate::spec::Quant;
use crate::stream::input::{Channel, InputModel};

pub trait Arithmetic: Send {
    /// An LLR, whose default value is zero.
    type Message: Copy + Default + PartialOrd + Neg<Output = Self::Message> + Send;

    /// The decoder's inputs for a frame's real LLRs.
    fn inputs(&self, llrs: &[f32]) -> Vec<Self::Message>;
    /// Rate recovery and gain control: from a frame's inputs to the channel of each block.
    fn channels(&self, chain: &Chain, inputs: &[Self::Message]) -> Vec<Channel<Self::Message>>;
    /// The message for a bit that is known to be zero.
    fn certain(&self) -> Self::Message;
    /// A kick may pin a bit whose belief is smaller than this.
    fn weak(&self) -> Self::Message;
    /// Half of a message, rounded towards zero.
    fn half(&self, message: Self::Message) -> Self::Message;
    fn add(&self, a: Self::Message, b: Self::Message) -> Self::Message;
    /// The check-node rule for R messages: g(a, b, β_R) in equation 1 of Ren et al.
    fn check_r(&self, a: Self::Message, b: Self::Message) -> Self::Message;
    /// The check-node rule for L messages: g(a, b, β_L).
    fn check_l(&self, a: Self::Message, b: Self::Message) -> Self::Message;
}

/// Saturating offset min-sum, as in the Verilog.
#[derive(Clone, Copy, Debug)]
pub struct FixedPoint {
    quant: Quant,
    input: InputModel,
    offset_r: i16,
    offset_l: i16,
}

impl FixedPoint {
    pub fn new(spec: &BplSpec) -> Self {
        Self {
            quant: spec.quant(),
            input: InputModel::new(spec),
            offset_r: spec.offset_r(),
            offset_l: spec.offset_l(),
        }
    }
}

fn offset_min_sum(a: i16, b: i16, offset: i16) -> i16 {
    let magnitude = (a.abs().min(b.abs()) - offset).max(0);
    if (a < 0) == (b < 0) { magnitude } else { -magnitude }
}

impl Arithmetic for FixedPoint {
    type Message = i16;

    fn inputs(&self, llrs: &[f32]) -> Vec<i16> {
        self.input.quantise(llrs)
    }

    fn channels(&self, chain: &Chain, inputs: &[i16]) -> Vec<Channel<i16>> {
        self.input.channels(chain, inputs)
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
