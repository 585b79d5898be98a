//! The number format of messages, and the operations of a processing element.

use std::ops::Neg;

use crate::spec::{Quant, Spec};

pub trait Arithmetic: Send {
    /// The default value is zero.
    type Message: Copy + Default + PartialOrd + Neg<Output = Self::Message> + Send;

    /// The message for a real channel LLR.
    fn input(&self, llr: f32) -> Self::Message;
    /// The same for a whole frame.
    fn inputs(&self, llrs: &[f32]) -> Vec<Self::Message> {
        llrs.iter().map(|&llr| self.input(llr)).collect()
    }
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

    /// Written so that it vectorises.
    fn inputs(&self, llrs: &[f32]) -> Vec<i16> {
        /// Adding 1.5 * 2^23 rounds to an integer, ties to even, and leaves it in the low bits.
        const ROUNDER: f32 = 12_582_912.0;
        let (scale, unit, max) = (self.scale, self.quant.unit(), f32::from(self.quant.max()));
        let quantise = |&llr: &f32| {
            let steps = if llr.is_nan() { 0.0 } else { llr * scale * unit };
            let capped = if steps < max { steps } else { max };
            (if capped > -max { capped } else { -max } + ROUNDER).to_bits() as i16
        };
        llrs.iter().map(quantise).collect()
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

/// Stands for infinity among real messages: far above any evidence, and still safe to add and subtract.
const CERTAIN: f32 = 1e30;

fn real_input(llr: f32) -> f32 {
    if llr.is_nan() { 0.0 } else { llr.clamp(-CERTAIN, CERTAIN) }
}

fn with_sign_of_product(magnitude: f32, a: f32, b: f32) -> f32 {
    if (a < 0.0) == (b < 0.0) { magnitude } else { -magnitude }
}

/// Offset min-sum without rounding or saturation.
#[derive(Clone, Copy, Debug)]
pub struct FloatMinSum {
    scale: f32,
    offset_r: f32,
    offset_l: f32,
}

impl FloatMinSum {
    pub fn new(spec: &Spec) -> Self {
        let real = |offset: i16| f32::from(offset) / spec.quant().unit();
        Self { scale: spec.llr_scale(), offset_r: real(spec.offset_r()), offset_l: real(spec.offset_l()) }
    }

    fn check(a: f32, b: f32, offset: f32) -> f32 {
        with_sign_of_product((a.abs().min(b.abs()) - offset).max(0.0), a, b)
    }
}

impl Arithmetic for FloatMinSum {
    type Message = f32;

    fn input(&self, llr: f32) -> f32 {
        real_input(llr * self.scale)
    }

    fn certain(&self) -> f32 {
        CERTAIN
    }

    fn add(&self, a: f32, b: f32) -> f32 {
        (a + b).clamp(-CERTAIN, CERTAIN)
    }

    fn check_r(&self, a: f32, b: f32) -> f32 {
        Self::check(a, b, self.offset_r)
    }

    fn check_l(&self, a: f32, b: f32) -> f32 {
        Self::check(a, b, self.offset_l)
    }
}

/// The sum-product rule, 2 artanh(tanh(a / 2) tanh(b / 2)), which has no offsets.
#[derive(Clone, Copy, Debug)]
pub struct SumProduct {
    scale: f32,
}

impl SumProduct {
    pub fn new(spec: &Spec) -> Self {
        Self { scale: spec.llr_scale() }
    }

    /// Min-sum and its exact correction, which neither overflows nor loses large values.
    fn check(a: f32, b: f32) -> f32 {
        /// Beyond this, e^-x is lost in rounding.
        const NEGLIGIBLE: f32 = 17.0;
        let (low, high) = (a.abs().min(b.abs()), a.abs().max(b.abs()));
        if low == 0.0 || high - low > NEGLIGIBLE {
            return with_sign_of_product(low, a, b);
        }
        let sum = if low + high > NEGLIGIBLE { 0.0 } else { libm::expf(-low - high) };
        let correction = libm::logf((1.0 + sum) / (1.0 + libm::expf(low - high)));
        with_sign_of_product((low + correction).max(0.0), a, b)
    }
}

impl Arithmetic for SumProduct {
    type Message = f32;

    fn input(&self, llr: f32) -> f32 {
        real_input(llr * self.scale)
    }

    fn certain(&self) -> f32 {
        CERTAIN
    }

    fn add(&self, a: f32, b: f32) -> f32 {
        (a + b).clamp(-CERTAIN, CERTAIN)
    }

    fn check_r(&self, a: f32, b: f32) -> f32 {
        Self::check(a, b)
    }

    fn check_l(&self, a: f32, b: f32) -> f32 {
        Self::check(a, b)
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn the_sum_product_rule_equals_its_definition() {
        let values = [-20.0, -7.5, -0.3, 0.0, 0.01, 1.0, 2.5, 9.0, 25.0];
        for (a, b) in iproduct!(values, values) {
            let expected = 2.0 * (f64::tanh(a / 2.0) * f64::tanh(b / 2.0)).atanh();
            assert!((f64::from(SumProduct::check(a as f32, b as f32)) - expected).abs() < 1e-5, "{a} {b}");
        }
        assert_eq!(SumProduct::check(CERTAIN, -1.5), -1.5);
        assert_eq!(SumProduct::check(CERTAIN, CERTAIN), CERTAIN);
    }
}
