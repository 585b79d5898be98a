//! The normal samples of `rand_distr`, bit for bit, at about twice its speed.
//!
//! Its ziggurat turns 98.5% of the random numbers into a sample by one multiplication. This module does that
//! in a loop that is short enough to stay in registers, and leaves the other numbers to `rand_distr`.

use std::array::from_fn;
use std::convert::Infallible;
use std::sync::LazyLock;

use rand::{Rng, TryRng};
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

const LAYERS: usize = 256;
/// The lowest bits of a random number choose the layer. Those above them give the place in it.
const PLACE_SHIFT: u32 = 12;

/// The width of each layer of the ziggurat, and then 0. `rand_distr` keeps them private, so each is found by
/// asking for the sample halfway along its layer.
static WIDTHS: LazyLock<[f64; LAYERS + 1]> = LazyLock::new(|| {
    let halfway = |layer: usize| sample(3 << 62 | layer as u64, || u64::MAX);
    from_fn(|layer| if layer < LAYERS { 2.0 * halfway(layer) } else { 0.0 })
});

/// A generator that gives one chosen number before those of a closure.
struct Replay<F>(Option<u64>, F);

impl<F: FnMut() -> u64> TryRng for Replay<F> {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0.take().unwrap_or_else(&mut self.1))
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.try_next_u64().map(|number| (number >> 32) as u32)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        rand::rand_core::utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

/// The sample that `rand_distr` makes of the random number `first`, and of any `later` ones that it needs.
fn sample(first: u64, later: impl FnMut() -> u64) -> f64 {
    StandardNormal.sample(&mut Replay(Some(first), later))
}

/// Fills `samples` for as long as each takes one multiplication. Gives the place and the random number of the
/// first that does not.
#[inline(never)]
fn fill_quickly(
    samples: &mut [f32],
    widths: &[f64; LAYERS + 1],
    rng: &mut Xoshiro256PlusPlus,
) -> Option<(usize, u64)> {
    let mut local = rng.clone();
    let stop = samples.iter_mut().enumerate().find_map(|(at, sample)| {
        let number = local.next_u64();
        let layer = number as usize % LAYERS;
        let normal = (f64::from_bits(2f64.to_bits() | number >> PLACE_SHIFT) - 3.0) * widths[layer];
        *sample = normal as f32;
        (normal.abs() >= widths[layer + 1]).then_some((at, number))
    });
    *rng = local;
    stop
}

/// So many samples of mean 0 and variance 1.
pub fn samples(rng: &mut Xoshiro256PlusPlus, count: usize) -> Vec<f32> {
    let mut samples = vec![0.0; count];
    let mut rest = samples.as_mut_slice();
    while let Some((at, number)) = fill_quickly(rest, &WIDTHS, rng) {
        rest[at] = sample(number, || rng.next_u64()) as f32;
        rest = &mut rest[at + 1..];
    }
    samples
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn the_samples_are_those_of_rand_distr() {
        let [mut ours, mut theirs] = [7, 7].map(Xoshiro256PlusPlus::seed_from_u64);
        for count in [0, 1, 500_000] {
            let expected = (0..count).map(|_| StandardNormal.sample(&mut theirs)).map(|x: f64| x as f32);
            assert!(expected.eq(samples(&mut ours, count)));
            assert_eq!(ours, theirs);
        }
    }
}
