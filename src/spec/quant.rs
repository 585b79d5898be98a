//! The fixed-point format of LLRs and messages.

use std::fmt;
use std::str::FromStr;

use fixed::types::I16F0;

/// `bits` in all, sign included, of which `fraction` lie below the point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quant {
    bits: usize,
    fraction: usize,
}

impl Default for Quant {
    fn default() -> Self {
        Self { bits: 7, fraction: 2 }
    }
}

impl Quant {
    pub fn bits(self) -> usize {
        self.bits
    }

    pub fn fraction(self) -> usize {
        self.fraction
    }

    /// The largest magnitude. Saturation is symmetric.
    pub fn max(self) -> i16 {
        (1 << (self.bits - 1)) - 1
    }

    /// The integer that stands for an LLR of 1.
    pub fn unit(self) -> f32 {
        f32::from(1u16 << self.fraction)
    }

    pub fn saturate(self, value: i16) -> i16 {
        value.clamp(-self.max(), self.max())
    }

    /// The largest magnitude that an input lane holds: a byte, or two for wider messages.
    pub fn lane_max(self) -> i16 {
        if self.bits <= 8 { i8::MAX.into() } else { i16::MAX }
    }

    /// A kick may pin a bit whose belief is smaller than this.
    pub fn weak(self) -> i16 {
        1 << (self.bits - 4)
    }

    /// The nearest number of steps up to `max`, ties to even. NaN carries no information and gives 0.
    pub fn quantise(self, llr: f32, max: i16) -> i16 {
        let max = f32::from(max);
        I16F0::checked_from_num((llr * self.unit()).clamp(-max, max)).map_or(0, I16F0::to_bits)
    }
}

impl FromStr for Quant {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once('.').and_then(|(b, f)| Some((b.parse().ok()?, f.parse().ok()?)));
        match parts {
            Some((bits @ 4..=10, fraction)) if fraction < bits => Ok(Self { bits, fraction }),
            _ => Err("write BITS.FRACTION, with 4 to 10 bits and fewer fraction bits, as in 7.2".into()),
        }
    }
}

impl fmt::Display for Quant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.bits, self.fraction)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_to_nearest_and_saturates_symmetrically() {
        let llrs = [0.0, 0.125, 0.13, 0.375, -0.375, 15.75, 16.0, -16.0, f32::NEG_INFINITY, f32::NAN];
        assert_eq!(llrs.map(|llr| Quant::default().quantise(llr, 63)), [0, 0, 1, 2, -2, 63, 63, -63, -63, 0]);
    }

    #[test]
    fn refuses_impossible_formats() {
        for text in ["7", "3.1", "11.2", "7.7", "7.-1", "q7.2", ""] {
            assert!(text.parse::<Quant>().is_err(), "{text}");
        }
    }
}
