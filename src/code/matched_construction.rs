//! Reliability sequences for a code whose bits are not all sent once.
//!
//! A [`BitSelection`] gives the first positions of the codeword one channel, and the others a second one. Each
//! step of polarisation keeps that shape, so density evolution follows two values for each node of the tree.

use itertools::Itertools;

use super::chain::RateMatching;
use super::construction::{ascending, check_node_mean, log_odds};
use super::{BitSelection, nr};

/// The reliability of a punctured bit, and that of a shortened one.
const ERASED: f64 = f64::NEG_INFINITY;
const KNOWN: f64 = f64::INFINITY;

/// A code is designed for the Eb/N0 at which successive cancellation loses this share of its blocks.
const DESIGN_BLER: f64 = 0.01;
/// The design points that are tried, in quarters of a dB.
const DESIGN_POINTS: std::ops::Range<i32> = -47..80;

/// The channels of a node: the positions below `split` have the reliability `low`, and the others `high`.
#[derive(Clone, Copy)]
struct Node {
    split: usize,
    low: f64,
    high: f64,
}

impl Node {
    /// The channels of the codeword. `channel` gives the reliability of a bit that is sent so many times.
    fn root(selection: BitSelection, channel: impl Fn(f64) -> f64) -> Self {
        let (length, sent) = (selection.length(), selection.sent());
        let copies = (sent / length) as f64;
        let (split, low, high) = match selection.kind() {
            RateMatching::Puncturing => (length - sent, ERASED, channel(1.0)),
            RateMatching::Shortening => (sent, channel(1.0), KNOWN),
            RateMatching::Repetition => (sent % length, channel(copies + 1.0), channel(copies)),
        };
        Self { split, low, high }
    }

    /// The child whose position i is `join` of this node's positions i and i + `half`.
    fn child(self, half: usize, join: impl Fn(f64, f64) -> f64) -> Self {
        let Self { split, low, high } = self;
        match split.checked_sub(half) {
            None => Self { split, low: join(low, high), high: join(high, high) },
            Some(split) => Self { split, low: join(low, low), high: join(low, high) },
        }
    }

    /// The reliability of each position of u. `worse` and `better` are never given an erased or a known bit.
    fn evolve(self, length: usize, worse: fn(f64, f64) -> f64, better: fn(f64, f64) -> f64) -> Vec<f64> {
        let are_received = |a: f64, b: f64| a.is_finite() && b.is_finite();
        let worse = |a, b| if are_received(a, b) { worse(a, b) } else { a.min(b) };
        let better = |a, b| if are_received(a, b) { better(a, b) } else { a.max(b) };
        let leaves = (0..length.ilog2()).rev().fold(vec![self], |level, stage| {
            level
                .iter()
                .flat_map(|node| [node.child(1 << stage, worse), node.child(1 << stage, better)])
                .collect()
        });
        leaves.iter().map(|leaf| if leaf.split > 0 { leaf.low } else { leaf.high }).collect()
    }
}

/// The mean LLR that successive cancellation sees at each position, at a linear Es/N0. It is minus infinity at
/// the positions that puncturing erases, and infinity at those that shortening fixes.
pub fn mean_llrs(selection: BitSelection, esn0: f64) -> Vec<f64> {
    Node::root(selection, |copies| 4.0 * esn0 * copies)
        .evolve(selection.length(), check_node_mean, |a, b| a + b)
}

/// Density evolution under the Gaussian approximation, at a linear Es/N0.
pub fn gaussian_approximation(selection: BitSelection, esn0: f64) -> Vec<usize> {
    unusable_first(selection, ascending(&mean_llrs(selection, esn0)))
}

/// Arıkan's bounds on the Bhattacharyya parameter Z, at a linear Es/N0.
pub fn bhattacharyya(selection: BitSelection, esn0: f64) -> Vec<usize> {
    /// The log-odds ln((1 - Z) / Z) of the product of two parameters, given theirs.
    fn product(a: f64, b: f64) -> f64 {
        let largest = a.max(b).max(a + b);
        largest + libm::log([a, b, a + b].iter().map(|term| libm::exp(term - largest)).sum())
    }
    let root = Node::root(selection, |copies| log_odds(esn0 * copies));
    unusable_first(selection, ascending(&root.evolve(selection.length(), |a, b| -product(-a, -b), product)))
}

/// Adapts a `sequence` that was made for the whole codeword. Puncturing also weakens the positions after those
/// that it erases, so as many of them as 5G freezes become the least reliable.
pub fn adapted(selection: BitSelection, mut sequence: Vec<usize>) -> Vec<usize> {
    if selection.kind() == RateMatching::Puncturing {
        let first = nr::first_after_puncturing(selection.length(), selection.sent());
        sequence.sort_by_key(|&position| position >= first);
    }
    unusable_first(selection, sequence)
}

fn unusable_first(selection: BitSelection, mut sequence: Vec<usize>) -> Vec<usize> {
    sequence.sort_by_key(|position| selection.window().contains(position));
    sequence
}

/// The Eb/N0 in dB for which a code with this `rate` and so many `free` positions is designed by default. It
/// follows the code's waterfall, so that one rule suits every rate and length.
pub fn design_ebn0(selection: BitSelection, free: usize, rate: f64) -> f64 {
    let loses_more = |&quarters: &i32| {
        let means = mean_llrs(selection, libm::pow(10.0, f64::from(quarters) / 40.0) * rate);
        let best = means[selection.window()].iter().copied().sorted_by(|a, b| b.total_cmp(a)).take(free);
        best.map(|mean| 0.5 * libm::erfc(mean.sqrt() / 2.0)).sum::<f64>() > DESIGN_BLER
    };
    f64::from(DESIGN_POINTS.start + DESIGN_POINTS.collect_vec().partition_point(loses_more) as i32) / 4.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::construction::{self, frozen_mask};

    fn selection(length: usize, sent: usize, kind: RateMatching) -> BitSelection {
        BitSelection::new(length, sent, 1, Some(kind)).unwrap().unwrap()
    }

    /// Density evolution with a value for every position, where 0 is an erasure and 1e4 a known bit.
    fn every_mean(means: &[f64]) -> Vec<f64> {
        if means.len() == 1 {
            return means.to_vec();
        }
        let (top, bottom) = means.split_at(means.len() / 2);
        let worse = |(&a, &b): (&f64, &f64)| if a * b == 0.0 { 0.0 } else { check_node_mean(a, b) };
        let worse = top.iter().zip(bottom).map(worse).collect_vec();
        let better = top.iter().zip(bottom).map(|(a, b)| a + b).collect_vec();
        [every_mean(&worse), every_mean(&better)].concat()
    }

    #[test]
    fn two_values_a_node_give_the_means_of_a_full_evolution() {
        use RateMatching::{Puncturing, Repetition, Shortening};
        for (sent, kind) in
            [(37, Puncturing), (20, Puncturing), (45, Shortening), (9, Shortening), (150, Repetition)]
        {
            let selection = selection(64, sent, kind);
            let mut channel = vec![0.0; 64];
            selection.positions().for_each(|position| channel[position] += 3.0);
            channel
                .iter_mut()
                .filter(|mean| kind == Shortening && **mean == 0.0)
                .for_each(|mean| *mean = 1e4);
            let (quick, full) = (mean_llrs(selection, 0.75), every_mean(&channel));
            for position in 0..64 {
                assert_eq!(quick[position].is_finite(), selection.window().contains(&position));
                let error = (quick[position] / full[position] - 1.0).abs();
                assert!(!quick[position].is_finite() || error < 1e-6, "{sent}: {position}");
            }
        }
    }

    #[test]
    fn half_a_codeword_has_the_frozen_set_of_the_shorter_code() {
        type Pair = (fn(BitSelection, f64) -> Vec<usize>, fn(usize, f64) -> Vec<usize>);
        let pairs: [Pair; 2] = [
            (gaussian_approximation, construction::gaussian_approximation),
            (bhattacharyya, construction::bhattacharyya),
        ];
        for (matched, whole) in pairs {
            for kind in [RateMatching::Puncturing, RateMatching::Shortening] {
                let half = selection(512, 256, kind);
                assert_eq!(
                    frozen_mask(&matched(half, 0.8), 100)[half.window()],
                    frozen_mask(&whole(256, 0.8), 100)
                );
            }
        }
    }
}
