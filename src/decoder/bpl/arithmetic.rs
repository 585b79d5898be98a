//! The number format of messages, and the operations of a processing element.

use std::ops::Neg;

use crate::spec::{Quant, Spec};

pub trait Arithmetic: Send {
    /// The default value is zero.
    type Message: Copy + Default + PartialOrd + Neg<Output = Self::Message> + Send;

    /// The message for a real channel LLR.
    fn input(&self, llr: f32) -> Self::Message;
    /// The message for a bit that is known to be zero.
    fn certain(&self) -> Self::Message;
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
    offset_r: i16,
    offset_l: i16,
}

impl FixedPoint {
    pub fn new(spec: &Spec) -> Self {
        Self {
            quant: spec.quant(),
            scale: spec.llr_scale(),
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

    fn input(&self, llr: f32) -> i16 {
        self.quant.quantise(llr * self.scale)
    }

    fn certain(&self) -> i16 {
        self.quant.max()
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
