//! Exact belief propagation without logarithms: a message is the likelihood ratio P(0) / P(1).

use super::lattice::Element;

/// The ratio of a known zero, an LLR of 41.4. The product of two such still fits an `f32`.
pub const CERTAIN: f32 = 1e18;
pub const UNKNOWN: f32 = 1.0;

pub fn from_llr(llr: f32) -> f32 {
    clip(libm::expf(llr))
}

/// Unlike `clamp`, which keeps NaN, each of these comparisons is one vector instruction.
#[inline(always)]
pub fn clip(ratio: f32) -> f32 {
    let ratio = if ratio < CERTAIN { ratio } else { CERTAIN };
    if ratio > 1.0 / CERTAIN { ratio } else { 1.0 / CERTAIN }
}

/// The ratio of the XOR of two bits: 2 artanh(tanh(a / 2) tanh(b / 2)) on their LLRs.
#[inline(always)]
fn box_plus(a: f32, b: f32) -> f32 {
    (1.0 + a * b) / (a + b)
}

/// Doan's equation 3.
#[derive(Clone, Copy)]
pub struct Exact;

impl Element<f32> for Exact {
    #[inline(always)]
    fn pass(self, [top, bottom]: [f32; 2], opposing: [f32; 2]) -> [f32; 2] {
        [box_plus(top, clip(bottom * opposing[1])), clip(box_plus(top, opposing[0]) * bottom)]
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn box_plus_on_ratios_is_the_tanh_rule() {
        let llrs = [-25.0, -7.5, -0.3, 0.0, 0.01, 1.0, 12.0, 24.0f32];
        for (a, b) in iproduct!(llrs, llrs) {
            let exact = 2.0 * (f64::from(a / 2.0).tanh() * f64::from(b / 2.0).tanh()).atanh();
            assert!((f64::from(box_plus(from_llr(a), from_llr(b)).ln()) - exact).abs() < 1e-4, "{a} {b}");
        }
    }

    #[test]
    fn extreme_messages_stay_in_range() {
        let ends = [from_llr(-1e9), UNKNOWN, from_llr(1e9)];
        for (a, b, c, d) in iproduct!(ends, ends, ends, ends) {
            assert!(Exact.pass([a, b], [c, d]).iter().all(|ratio| (0.9e-18..1.1e18).contains(ratio)));
        }
    }
}
