//! The BCJR algorithm on the CRC: Geiselhart's equations 1 to 3, on probabilities.
//!
//! A state is the partial syndrome. For a CRC that trellis is the shift register's with its states
//! renamed, and it also serves the interleaved and masked checks of 5G NR.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, u8x64};

use super::ratio;
use crate::code::Code;
use crate::error::{Result, refuse};

const MAX_CHECK_BITS: usize = 12;
const LANES: usize = 16;
/// Every state keeps this much probability, so that no product underflows.
const FLOOR: f32 = 1.0 / ratio::CERTAIN;

/// A vector that straddled two cache lines would stall each step of the recursions.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct States([f32; LANES]);

pub struct Bcjr {
    /// The checks that each free position takes part in.
    columns: Vec<usize>,
    last_state: usize,
    /// The forward probabilities before each position.
    alphas: Vec<States>,
    beta: Vec<States>,
    next_beta: Vec<States>,
    /// P(0) and P(1) at each position.
    odds: Vec<[f32; 2]>,
}

fn certain_of(state: usize, states: &mut [States]) {
    states.fill(States([FLOOR; LANES]));
    states[state / LANES].0[state % LANES] = 1.0;
}

/// The probabilities of the states that a set bit joins to those of vector `index`.
#[inline(always)]
fn crossed<S: Simd>(simd: S, states: &[States], index: usize, column: usize) -> f32x16<S> {
    let bytes = u8x64::from_fn(simd, |byte| byte as u8) ^ (column % LANES * size_of::<f32>()) as u8;
    f32x16::load_array(simd, states[index ^ (column / LANES)].0).swizzle_dyn(bytes)
}

impl Bcjr {
    pub fn new(code: &Code) -> Result<Self> {
        let checks = code.check_bits();
        if checks > MAX_CHECK_BITS {
            refuse!(
                "--crc-decoder bcjr ends at {MAX_CHECK_BITS} check bits, and these {checks} need a trellis \
                 of 2^{checks} states; use --crc-decoder spa"
            );
        }
        let free = code.syndrome_columns().iter().zip(code.frozen()).filter(|(_, frozen)| !**frozen);
        let columns: Vec<usize> = free.map(|(&column, _)| column as usize).collect();
        let beta = vec![States([FLOOR; LANES]); (1usize << checks).div_ceil(LANES)];
        Ok(Self {
            last_state: code.check_constant() as usize,
            alphas: beta.repeat(columns.len() + 1),
            next_beta: beta.clone(),
            beta,
            odds: vec![[0.0; 2]; columns.len()],
            columns,
        })
    }

    /// Replaces the likelihood ratio of each free position with what the others say about it.
    pub fn extrinsic(&mut self, ratios: &mut [f32]) {
        dispatch!(Level::new(), simd => match self.beta.len() {
            // With a constant width the short loops of a 6-bit CRC unroll.
            4 => self.run(simd, ratios, 4),
            width => self.run(simd, ratios, width),
        });
    }

    /// P(0) + P(1) = 1, so the states' probabilities keep their sum and need no scaling.
    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, ratios: &mut [f32], width: usize) {
        for (odds, &ratio) in self.odds.iter_mut().zip(&*ratios) {
            *odds = [ratio / (1.0 + ratio), 1.0 / (1.0 + ratio)];
        }
        certain_of(0, &mut self.alphas[..width]);
        for (i, (&[zero, one], &column)) in self.odds.iter().zip(&self.columns).enumerate() {
            let (alpha, next) = self.alphas[i * width..][..2 * width].split_at_mut(width);
            for (index, (States(next), &States(same))) in next.iter_mut().zip(&*alpha).enumerate() {
                let kept = f32x16::load_array(simd, same) * zero + FLOOR;
                *next = (kept + crossed(simd, alpha, index, column) * one).to_array();
            }
        }
        let (mut beta, mut next_beta) = (&mut self.beta[..width], &mut self.next_beta[..width]);
        certain_of(self.last_state, beta);
        for (i, ratio) in ratios.iter_mut().enumerate().rev() {
            let ([zero, one], column) = (self.odds[i], self.columns[i]);
            let [mut zeros, mut ones] = [f32x16::splat(simd, 0.0); 2];
            for (index, (States(next), &States(alpha))) in
                next_beta.iter_mut().zip(&self.alphas[i * width..][..width]).enumerate()
            {
                let alpha = f32x16::load_array(simd, alpha);
                let same = f32x16::load_array(simd, beta[index].0);
                let other = crossed(simd, beta, index, column);
                zeros += alpha * same;
                ones += alpha * other;
                *next = (same * zero + FLOOR + other * one).to_array();
            }
            *ratio = ratio::clip(zeros.reduce_sum() / ones.reduce_sum());
            std::mem::swap(&mut beta, &mut next_beta);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Crc;

    #[test]
    fn extrinsic_ratios_equal_sums_over_all_words() {
        for (crc, constant) in [("0x7".parse().unwrap(), 0), (Crc::CRC6, 0), (Crc::CRC6, 0b10_0110)] {
            let k = 16 - crc.bits();
            let code = Code::with_checks(16, (0..k).collect(), (k..16).collect(), &crc.rows(k), constant);
            let given: Vec<f32> = (0..16u8).map(|i| (f32::from(i * 7 % 11) * 0.8 - 3.5).exp()).collect();
            let mut sums = [[0.0f64; 2]; 16];
            for payload in 0..1 << k {
                let word = code.word(&(0..k).map(|j| (payload >> j & 1) as u8).collect::<Vec<u8>>());
                let weight = |i: usize| if word[i] == 0 { f64::from(given[i]) } else { 1.0 };
                let total: f64 = (0..16).map(weight).product();
                (0..16).for_each(|i| sums[i][usize::from(word[i])] += total / weight(i));
            }
            let mut ratios = given.clone();
            Bcjr::new(&code).unwrap().extrinsic(&mut ratios);
            for (ratio, [zero, one]) in ratios.into_iter().zip(sums) {
                assert!((f64::from(ratio) * one / zero - 1.0).abs() < 1e-4, "{crc}");
            }
        }
    }
}
