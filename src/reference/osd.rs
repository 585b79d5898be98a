//! Ordered statistics decoding of the polar code and its CRC together, after Fossorier and Lin,
//! "Soft-Decision Decoding of Linear Block Codes Based on Ordered Statistics".

use std::ops::BitXor;

use itertools::Itertools;

use super::frame::{BlockDecoder, checked};
use crate::code::{Code, transform};
use crate::decoder::Block;
use crate::error::{Result, refuse};

const MAX_LENGTH: usize = 256;
/// A frame of pure noise takes about a second at this many test patterns.
const MAX_PATTERNS: f64 = 2e7;

/// A codeword, with its most reliable position first.
#[derive(Clone, Copy, Default)]
struct Row([u64; MAX_LENGTH / 64]);

impl Row {
    fn new(bits: impl Iterator<Item = u8>) -> Self {
        let mut row = Self::default();
        bits.enumerate().for_each(|(i, bit)| row.0[i / 64] |= u64::from(bit) << (i % 64));
        row
    }

    fn get(&self, i: usize) -> bool {
        self.0[i / 64] >> (i % 64) & 1 == 1
    }

    /// The sum of `weights` over the set bits, if it is below `bound`.
    fn weight(&self, weights: &[f32], bound: f32) -> Option<f32> {
        let mut sum = 0.0;
        for (mut word, weights) in self.0.into_iter().zip(weights.chunks(64)) {
            while word != 0 && sum < bound {
                sum += weights[word.trailing_zeros() as usize];
                word &= word - 1;
            }
        }
        (sum < bound).then_some(sum)
    }
}

impl BitXor for Row {
    type Output = Self;

    fn bitxor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] ^ other.0[i]))
    }
}

pub struct Osd {
    code: Code,
    order: usize,
    /// The codeword of the all-zero payload, which is not zero under an RNTI.
    offset: Vec<u8>,
    generator: Vec<Vec<u8>>,
}

impl Osd {
    pub fn new(code: &Code, order: usize) -> Result<Self> {
        let (n, k) = (code.length(), code.payload_bits());
        if n > MAX_LENGTH {
            refuse!("--decoder osd ends at N = {MAX_LENGTH}, and this code has N = {n}; use --decoder scl");
        }
        let (mut most, mut patterns, mut total) = (0, 1.0, 1.0);
        while most < k {
            patterns *= (k - most) as f64 / (most + 1) as f64;
            total += patterns;
            if total > MAX_PATTERNS {
                break;
            }
            most += 1;
        }
        if order.min(k) > most {
            refuse!(
                "--order {order} needs more than the limit of {MAX_PATTERNS:e} test patterns a frame; \
                 with K = {k}, use at most {most}"
            );
        }
        let offset = code.encode(&vec![0; k]);
        let row = |i| {
            let unit: Vec<u8> = (0..k).map(|j| u8::from(i == j)).collect();
            code.encode(&unit).iter().zip(&offset).map(|(a, b)| a ^ b).collect()
        };
        Ok(Self { code: code.clone(), order, generator: (0..k).map(row).collect(), offset })
    }
}

/// Makes `rows` systematic on the first independent positions, and returns those.
fn eliminate(rows: &mut [Row], length: usize) -> Vec<usize> {
    let mut pivots = Vec::with_capacity(rows.len());
    for column in 0..length {
        let rank = pivots.len();
        let Some(found) = rows[rank..].iter().position(|row| row.get(column)) else { continue };
        rows.swap(rank, rank + found);
        let pivot = rows[rank];
        for row in rows.iter_mut() {
            let mask = u64::from(row.get(column)).wrapping_neg();
            *row = *row ^ Row(pivot.0.map(|word| word & mask));
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    pivots
}

/// The search for the lightest error pattern.
struct Search<'a> {
    rows: &'a [Row],
    pivots: &'a [usize],
    weights: &'a [f32],
    best: Row,
    least: f32,
}

impl Search<'_> {
    /// Tries `errors` plus every choice of `flips` of the first `rows` rows. `spent` is the weight
    /// of the basis bits flipped so far; once that alone is too much, no choice can win.
    fn flip(&mut self, errors: Row, flips: usize, rows: usize, spent: f32) {
        if flips == 0 {
            if let Some(weight) = errors.weight(self.weights, self.least) {
                (self.best, self.least) = (errors, weight);
            }
            return;
        }
        for row in (flips - 1..rows).rev() {
            let weight = self.weights[self.pivots[row]];
            if spent + flips as f32 * weight >= self.least {
                break;
            }
            self.flip(errors ^ self.rows[row], flips - 1, row, spent + weight);
        }
    }
}

impl BlockDecoder for Osd {
    fn decode_block(&mut self, llrs: &[f32]) -> Block {
        let ranking = (0..llrs.len()).sorted_by_key(|&i| !llrs[i].abs().to_bits()).collect_vec();
        let weights = ranking.iter().map(|&i| llrs[i].abs()).collect_vec();
        let ranked = |bits: &Vec<u8>| Row::new(ranking.iter().map(|&i| bits[i]));
        let mut rows = self.generator.iter().map(ranked).collect_vec();
        let pivots = eliminate(&mut rows, llrs.len());

        let mut bits = llrs.iter().map(|&llr| u8::from(llr < 0.0)).collect_vec();
        let received = ranked(&bits) ^ ranked(&self.offset);
        let used = rows.iter().zip(&pivots).filter(|&(_, &pivot)| received.get(pivot));
        let errors = used.fold(received, |sum, (&row, _)| sum ^ row);
        let mut search =
            Search { rows: &rows, pivots: &pivots, weights: &weights, best: errors, least: f32::INFINITY };
        for flips in 0..=self.order.min(rows.len()) {
            search.flip(errors, flips, rows.len(), 0.0);
        }
        ranking.iter().enumerate().for_each(|(rank, &i)| bits[i] ^= u8::from(search.best.get(rank)));
        transform(&mut bits);
        checked(&self.code, bits)
    }
}
