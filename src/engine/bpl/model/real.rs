//! The core's operations on real messages, without rounding, saturation or gain control.

use super::{Arithmetic, Channel};
use crate::code::Chain;
use crate::engine::bpl::BplSpec;

/// Stands for infinity among real messages: far above any evidence, and still safe to add and subtract.
const CERTAIN: f32 = 1e30;

/// Offset min-sum.
pub type FloatMinSum = Real<false>;
/// The sum-product rule, which has no offsets.
pub type SumProduct = Real<true>;

#[derive(Clone, Copy, Debug)]
pub struct Real<const EXACT: bool> {
    scale: f32,
    weak: f32,
    offset_r: f32,
    offset_l: f32,
}

impl<const EXACT: bool> Real<EXACT> {
    pub fn new(spec: &BplSpec) -> Self {
        let real = |steps: i16| f32::from(steps) / spec.quant().unit();
        Self {
            scale: spec.llr_scale(),
            weak: real(spec.quant().weak()),
            offset_r: real(spec.offset_r()),
            offset_l: real(spec.offset_l()),
        }
    }

    fn check(a: f32, b: f32, offset: f32) -> f32 {
        if EXACT {
            sum_product(a, b)
        } else {
            with_sign_of_product((a.abs().min(b.abs()) - offset).max(0.0), a, b)
        }
    }
}

fn with_sign_of_product(magnitude: f32, a: f32, b: f32) -> f32 {
    if (a < 0.0) == (b < 0.0) { magnitude } else { -magnitude }
}

/// 2 artanh(tanh(a / 2) tanh(b / 2)) as min-sum and its exact correction, which neither overflows
/// nor loses large values.
fn sum_product(a: f32, b: f32) -> f32 {
    /// For an x above this, e^-x is lost in rounding.
    const NEGLIGIBLE: f32 = 17.0;
    let (low, high) = (a.abs().min(b.abs()), a.abs().max(b.abs()));
    if low == 0.0 || high - low > NEGLIGIBLE {
        return with_sign_of_product(low, a, b);
    }
    let sum = if low + high > NEGLIGIBLE { 0.0 } else { libm::expf(-low - high) };
    let correction = libm::logf((1.0 + sum) / (1.0 + libm::expf(low - high)));
    with_sign_of_product((low + correction).max(0.0), a, b)
}

impl<const EXACT: bool> Arithmetic for Real<EXACT> {
    type Message = f32;

    fn inputs(&self, llrs: &[f32]) -> Vec<f32> {
        let input = |llr: &f32| if llr.is_nan() { 0.0 } else { (llr * self.scale).clamp(-CERTAIN, CERTAIN) };
        llrs.iter().map(input).collect()
    }

    fn channels(&self, chain: &Chain, inputs: &[f32]) -> Vec<Channel<f32>> {
        let blocks = chain.recover(inputs, CERTAIN, |sum, input| self.add(sum, input));
        blocks.into_iter().map(|messages| Channel { messages, shift: 0 }).collect()
    }

    fn certain(&self) -> f32 {
        CERTAIN
    }

    fn weak(&self) -> f32 {
        self.weak
    }

    fn half(&self, message: f32) -> f32 {
        message / 2.0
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

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn the_sum_product_rule_equals_its_definition() {
        let values = [-20.0, -7.5, -0.3, 0.0, 0.01, 1.0, 2.5, 9.0, 25.0];
        for (a, b) in iproduct!(values, values) {
            let expected = 2.0 * (f64::tanh(a / 2.0) * f64::tanh(b / 2.0)).atanh();
            assert!((f64::from(sum_product(a as f32, b as f32)) - expected).abs() < 1e-5, "{a} {b}");
        }
        assert_eq!(sum_product(CERTAIN, -1.5), -1.5);
        assert_eq!(sum_product(CERTAIN, CERTAIN), CERTAIN);
    }
}
