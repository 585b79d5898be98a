//! Modulation and fading, and the receiver's max-log demapper.

use std::fmt;
use std::str::FromStr;

use clap::ValueEnum;
use rand::{Rng, RngExt};
use rand_distr::{Exp1, StandardNormal};

/// Gray-mapped, as in TS 38.211, 5.1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, derive_more::Display)]
#[display("{}", self.to_possible_value().expect("no modulation is hidden").get_name())]
pub enum Modulation {
    #[default]
    Bpsk,
    Qpsk,
    #[value(name = "16qam")]
    Qam16,
    #[value(name = "64qam")]
    Qam64,
    #[value(name = "256qam")]
    Qam256,
}

impl Modulation {
    pub fn bits(self) -> usize {
        (2 * self as usize).max(1)
    }

    fn axes(self) -> usize {
        self.bits().min(2)
    }

    /// The amplitude on one axis for each value of its bits, of which the first sent is the highest.
    /// A symbol's mean energy is 1.
    fn levels(self) -> Vec<f64> {
        let bits = self.bits() / self.axes();
        let energy = f64::from((1u32 << (2 * bits)) - 1) * self.axes() as f64 / 3.0;
        let level = |value: usize| {
            let sign = |bit: usize| if value >> bit & 1 == 0 { 1.0 } else { -1.0 };
            (1..bits).fold(sign(0), |inner, bit| sign(bit) * (f64::from(1u32 << bit) - inner))
        };
        (0..1 << bits).map(|value| level(value) / energy.sqrt()).collect()
    }
}

/// Rayleigh fading of mean power 1, which the receiver knows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fading {
    #[default]
    None,
    /// The gain is drawn anew with each frame, and after so many symbols.
    Block(usize),
}

impl FromStr for Fading {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match (text, text.strip_prefix("block:").map(str::parse)) {
            ("none", _) => Ok(Self::None),
            ("rayleigh", _) => Ok(Self::Block(1)),
            (_, Some(Ok(symbols @ 1..))) => Ok(Self::Block(symbols)),
            _ => Err("use none, rayleigh, or block:SYMBOLS with 1 symbol or more, as in block:12"),
        }
    }
}

impl fmt::Display for Fading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.write_str("none"),
            Self::Block(1) => f.write_str("rayleigh"),
            Self::Block(symbols) => write!(f, "block:{symbols}"),
        }
    }
}

/// What lies between encoder and decoder, besides the noise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Medium {
    /// The modulation, which is Gray-mapped as in TS 38.211 and has a max-log demapper
    #[arg(long, default_value = "bpsk", help_heading = "Channel")]
    pub modulation: Modulation,
    /// The fading: none, rayleigh for a new gain on each symbol, or block:SYMBOLS for one that lasts that
    /// long
    #[arg(long, default_value = "none", help_heading = "Channel")]
    pub fading: Fading,
}

impl Medium {
    /// BPSK over AWGN.
    pub fn is_plain(self) -> bool {
        self == Self::default()
    }

    /// Es/N0 less Eb/N0, in dB.
    pub fn symbol_db(self, rate: f64) -> f64 {
        10.0 * libm::log10(rate * self.modulation.bits() as f64)
    }

    /// The keys of a result's settings. Defaults have none, so that older files stay valid.
    pub fn settings(self) -> serde_json::Value {
        serde_json::json!({
            "modulation": (self.modulation != Modulation::Bpsk).then(|| self.modulation.to_string()),
            "fading": (self.fading != Fading::None).then(|| self.fading.to_string()),
        })
    }

    /// What follows a decoder's name in a legend.
    pub fn label(self) -> String {
        let modulation = self.modulation.to_string().to_uppercase();
        match self.fading {
            _ if self.is_plain() => String::new(),
            Fading::None => format!(", {modulation}"),
            Fading::Block(1) => format!(", {modulation}, Rayleigh fading"),
            Fading::Block(symbols) => format!(", {modulation}, fading blocks of {symbols}"),
        }
    }

    /// The LLRs of `bits` under noise of density `n0`; with an `amplitude` of 0, of the noise alone.
    /// Random bits fill the last symbol.
    pub(super) fn transmit(self, bits: &[u8], amplitude: f64, n0: f64, rng: &mut impl Rng) -> Vec<f32> {
        let (size, axes, levels) = (self.modulation.bits(), self.modulation.axes(), self.modulation.levels());
        let (mut llrs, mut gain) = (vec![0.0; bits.len().next_multiple_of(size)], 1.0);
        for (symbol, llrs) in llrs.chunks_exact_mut(size).enumerate() {
            // The receiver corrects the phase, so only the gain's magnitude matters.
            if matches!(self.fading, Fading::Block(symbols) if symbol % symbols == 0) {
                gain = rng.sample::<f64, _>(Exp1).sqrt();
            }
            for axis in 0..axes {
                let places = (axis..size).step_by(axes);
                let bit = |place| {
                    bits.get(symbol * size + place).map_or_else(|| rng.random::<u8>() & 1, |&bit| bit)
                };
                let value = places.clone().map(bit).fold(0, |value, bit| value << 1 | usize::from(bit));
                let noise = (n0 / 2.0).sqrt() * rng.sample::<f64, _>(StandardNormal);
                let received = amplitude * gain * levels[value] + noise;
                for (shift, place) in places.rev().enumerate() {
                    let mut nearest = [f64::INFINITY; 2];
                    for (value, level) in levels.iter().enumerate() {
                        let (side, error) = (&mut nearest[value >> shift & 1], received - gain * level);
                        *side = side.min(error * error);
                    }
                    llrs[place] = ((nearest[1] - nearest[0]) / n0) as f32;
                }
            }
        }
        llrs.truncate(bits.len());
        llrs
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The formulae of 5.1.4 to 5.1.6, for the real part.
    #[test]
    fn the_levels_are_those_of_the_standard() {
        let scaled = |modulation: Modulation, energy: f64| {
            modulation.levels().iter().map(|level| (level * energy.sqrt()).round() as i32).collect::<Vec<_>>()
        };
        assert_eq!(scaled(Modulation::Qpsk, 2.0), [1, -1]);
        assert_eq!(scaled(Modulation::Qam16, 10.0), [1, 3, -1, -3]);
        assert_eq!(scaled(Modulation::Qam64, 42.0), [3, 1, 5, 7, -3, -1, -5, -7]);
        assert_eq!(scaled(Modulation::Qam256, 170.0)[..8], [5, 7, 3, 1, 11, 9, 13, 15]);
    }
}
