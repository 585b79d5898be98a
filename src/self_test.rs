//! The self-test: an encoder, a noisy channel, the decoder and counters, behind a serial port.

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::core::sideband::Part;
use crate::core::{CoreSpec, bits_for};
use crate::encoder::Encoder;
use crate::files::fingerprint;
use crate::hdl::{Design, Module, render};

/// The noise's ROM has this many steps in each octave of the tail's probability.
const OCTAVES: usize = 27;
const STEPS: usize = 32;
const SAMPLE_FRACTION: i32 = 10;
/// The fractional bits of the mean and the deviation that the host sets.
pub const LEVEL_FRACTION: u32 = 6;

struct Context<'a> {
    core: &'a CoreSpec,
    encoder: Encoder<'a>,
}

/// The self-test's own modules, given the top modules of the decoder and the encoder.
pub fn modules(core: &CoreSpec, tops: [&Module; 2]) -> crate::Result<Vec<Module>> {
    let p = &Context { core, encoder: Encoder::new(core) };
    let mut design = Design::new(core.name(), render!(p: Context<'a>, "self_test/link.vh"));
    tops.into_iter().for_each(|top| design.borrow(top));
    design.add("", &render!(p: Context<'a>, "self_test/random.v"));
    design.add("", &render!(p: Context<'a>, "self_test/payloads.v"));
    design.add("", &render!(p: Context<'a>, "self_test/noise.v"));
    design.add("", &render!(p: Context<'a>, "self_test/channel.v"));
    design.add("", &render!(p: Context<'a>, "self_test/uart.v"));
    design.add("", &render!(p: Context<'a>, "self_test/self_test.v"));
    design.finish("self_test")
}

/// 48 bits by which a host knows that the chip holds this decoder.
pub fn id(core: &CoreSpec) -> u64 {
    fingerprint(serde_json::json!(core.own().options()).to_string().bytes()) >> 16
}

/// The size that a standard normal variable exceeds with this probability.
fn quantile(probability: f64) -> f64 {
    let (mut low, mut high) = (0.0, 10.0);
    for _ in 0..50 {
        let middle = (low + high) / 2.0;
        if libm::erfc(middle / std::f64::consts::SQRT_2) > probability { low = middle } else { high = middle }
    }
    low
}

/// The size of the noise at the middle of each step of the ROM. The last octave reaches down to a probability of zero.
fn sizes() -> impl Iterator<Item = f64> {
    (0..OCTAVES * STEPS).map(|address| {
        let (octave, within) = (address / STEPS, ((address % STEPS) as f64 + 0.5) / STEPS as f64);
        let share = if octave + 1 == OCTAVES { within } else { (1.0 + within) / 2.0 };
        quantile(share / f64::from(1u32 << octave))
    })
}

impl Context<'_> {
    fn id(&self) -> u64 {
        id(self.core)
    }

    /// The first state of generator `index` of a `kind`, whose upper half is not zero.
    fn seed(&self, kind: u64, index: usize) -> String {
        format!("64'h{:016x}", SplitMix64::seed_from_u64(kind << 32 | index as u64).next_u64() | 1 << 63)
    }

    fn samples(&self) -> Vec<u32> {
        sizes().map(|size| libm::scalbn(size, SAMPLE_FRACTION).round() as u32).collect()
    }

    fn last_octave_begins(&self) -> f64 {
        quantile(libm::scalbn(1.0, 1 - OCTAVES as i32))
    }

    fn largest(&self) -> f64 {
        sizes().fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_noise_has_the_variance_and_the_tails_of_a_gaussian() {
        let chance = |address: usize| {
            libm::scalbn(1.0, -((address / STEPS + 1).min(OCTAVES - 1) as i32)) / STEPS as f64
        };
        let expect = |value: &dyn Fn(f64) -> f64| -> f64 {
            sizes().enumerate().map(|(address, size)| chance(address) * value(size)).sum()
        };
        assert!((expect(&|_| 1.0) - 1.0).abs() < 1e-9 && (expect(&|size| size * size) - 1.0).abs() < 1e-3);
        for limit in [1.0, 2.0, 3.0, 4.0, 5.0, 5.5] {
            let ratio =
                expect(&|size| f64::from(size > limit)) / libm::erfc(limit / std::f64::consts::SQRT_2);
            assert!((ratio - 1.0).abs() < 0.02, "{limit}: {ratio}");
        }
    }
}
