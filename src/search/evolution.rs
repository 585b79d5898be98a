//! Evolves a frozen set for a decoder and its list.
//!
//! A genetic algorithm on whole sets learns one comparison from each simulation. This one keeps an
//! estimate of what each position costs when it is free, in the logarithm of the block error rate.
//! Each generation draws sets a few swaps from the cheapest, decodes the same frames with all of
//! them, and corrects the estimate of every position that they differ in.

use itertools::Itertools;
use rand::{Rng, RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use super::Runner;
use super::runner::{Outcome, is_error};
use crate::channel::{Channel, Stream};
use crate::code::construction::{frozen_mask, mean_llrs};
use crate::code::{Chain, matched_construction};
use crate::engine::bpl::BplSpec;
use crate::error::Result;

/// A generation draws frames until the best set so far has this many block errors.
const ERRORS: u64 = 40;
const MOST_FRAMES: u64 = 200_000;
/// Of the frames that decode most quickly, only one in this many is tried with all sets. Its errors count as
/// many times.
const MOST_THINNING: f64 = 24.0;
/// A drawn set should differ from the best one by about this times √N swaps of a free and a frozen position.
const SWAPS: f64 = 0.25;
const MOST_SPREAD: f64 = 2.0;
/// Before any evidence, how much more the weakest position costs than the strongest.
const PRIOR_SLOPE: f64 = 1.5;
const PRIOR_DEVIATION: f64 = 0.08;
/// The cost of a position that rate matching needs frozen. No drawn set can afford it.
const UNUSABLE_COST: f64 = 1e6;
/// The variance of a set's error count, as a multiple of that of a Poisson count.
const SCATTER: f64 = 3.0;
/// The part of its lost variance that an estimate regains in each generation.
const FORGETTING: f64 = 0.002;

/// What each position is believed to cost: independent normal estimates.
struct Costs {
    means: Vec<f64>,
    variances: Vec<f64>,
    free: usize,
    /// The factor on the deviations that sets are drawn with.
    spread: f64,
}

impl Costs {
    /// Initial costs, under which the set of `chain` is the cheapest. Positions are ranked by their reliability
    /// under successive cancellation. That overlooks codewords of low weight, so the free rows of least
    /// weight rank as the first to freeze, and frozen rows of no more weight as the last to free.
    fn new(chain: &Chain, esn0: f64) -> Self {
        let (frozen, length) = (chain.code().frozen(), chain.code().length());
        let reliability = match chain.selection() {
            Some(selection) => matched_construction::mean_llrs(selection, esn0),
            None => mean_llrs(length, esn0),
        };
        let weights = (0..length).filter(|&i| !frozen[i]).map(usize::count_ones).collect_vec();
        let (free, lightest) = (weights.len(), weights.iter().copied().min());
        let class = |i: usize| match (frozen[i], Some(i.count_ones()) <= lightest) {
            (false, false) => 0,
            (false, true) => 1,
            (true, false) => 2,
            (true, true) => 3,
        };
        let ranked = chain
            .window()
            .sorted_by(|&a, &b| class(a).cmp(&class(b)).then(reliability[b].total_cmp(&reliability[a])));
        let mut means = vec![UNUSABLE_COST; length];
        for (rank, position) in ranked.enumerate() {
            means[position] = PRIOR_SLOPE * (rank as f64 - free as f64) / length as f64;
        }
        Self { means, variances: vec![PRIOR_DEVIATION * PRIOR_DEVIATION; length], free, spread: 0.1 }
    }

    fn cheapest(&self, costs: &[f64]) -> Vec<bool> {
        let dearest_first = (0..costs.len()).sorted_by(|&a, &b| costs[b].total_cmp(&costs[a]));
        frozen_mask(&dearest_first.collect_vec(), self.free)
    }

    fn best(&self) -> Vec<bool> {
        self.cheapest(&self.means)
    }

    /// Thompson sampling, tempered so that the sets stay near the best one.
    fn draw(&mut self, count: usize, rng: &mut impl Rng) -> Vec<Vec<bool>> {
        let mut one = || {
            let estimates = self.means.iter().zip(&self.variances);
            let costs = estimates.map(|(mean, variance)| {
                mean + self.spread * variance.sqrt() * rng.sample::<f64, _>(StandardNormal)
            });
            self.cheapest(&costs.collect_vec())
        };
        let (sets, best) = ((0..count).map(|_| one()).collect_vec(), self.best());
        let swaps = sets.iter().map(|set| swaps_between(set, &best)).sum::<usize>() as f64 / count as f64;
        let wanted = SWAPS * (best.len() as f64).sqrt();
        self.spread = (self.spread * (wanted / swaps).sqrt().min(1.5)).min(MOST_SPREAD);
        sets
    }

    /// A Kalman filter without covariances, on how each set differs from the generation's mean.
    fn learn(&mut self, sets: &[Vec<bool>], errors: &[f64]) {
        let count = sets.len() as f64;
        let shares = (0..self.means.len())
            .map(|i| sets.iter().filter(|set| !set[i]).count() as f64 / count)
            .collect_vec();
        let usual =
            errors.iter().copied().sorted_by(f64::total_cmp).nth(errors.len() / 2).unwrap_or(0.0) + 1.0;
        // A set's score is about the logarithm of its errors. Adding the median damps outliers, as weighted
        // counts are skewed, and the factor 2 restores the slope at the median.
        let scores = errors.iter().map(|errors| 2.0 * libm::log(errors + usual)).collect_vec();
        let mean = scores.iter().sum::<f64>() / count;
        let noise = SCATTER / usual;
        for (set, score) in sets.iter().zip(scores) {
            let steps =
                set.iter().zip(&shares).map(|(&frozen, share)| f64::from(!frozen) - share).collect_vec();
            let expected: f64 = steps.iter().zip(&self.means).map(|(step, cost)| step * cost).sum();
            let terms = steps.iter().zip(&self.variances).map(|(step, variance)| step * step * variance);
            let score_variance = noise + terms.sum::<f64>();
            for ((cost, variance), step) in self.means.iter_mut().zip(&mut self.variances).zip(steps) {
                let gain = *variance * step / score_variance;
                *cost += gain * (score - mean - expected);
                *variance *= 1.0 - gain * step;
            }
        }
        // Costs change as the set does, so old evidence fades.
        let prior = PRIOR_DEVIATION.powi(2);
        self.variances.iter_mut().for_each(|variance| *variance += FORGETTING * (prior - *variance));
    }
}

pub(super) fn swaps_between(a: &[bool], b: &[bool]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a != b).count() / 2
}

/// The frames that the sets are scored on. Most are easy for every set, so only a sample of those is decoded.
struct Frames {
    channel: Channel,
    drawn: u64,
    /// The mean iterations of a frame in the previous generation.
    usual_iterations: f64,
}

impl Frames {
    /// How many frames like it a frame stands for, or `None` if it is left out.
    fn weight(&self, seen: &Outcome) -> Option<f64> {
        let effort = f64::from(seen.iterations) / self.usual_iterations;
        let weight = if seen.error {
            1.0
        } else {
            (MOST_THINNING / (effort * effort * effort)).clamp(1.0, MOST_THINNING)
        };
        (SplitMix64::seed_from_u64(seen.frame).random::<f64>() * weight < 1.0).then_some(weight)
    }

    /// Estimates the block errors of `sets` on new frames.
    fn estimate_errors(
        &mut self,
        runner: &mut Runner,
        best: &BplSpec,
        sets: &[Vec<bool>],
    ) -> Result<Vec<f64>> {
        let range = self.drawn..self.drawn + MOST_FRAMES;
        let scan = runner.scan(best, &self.channel, range, ERRORS, |seen| self.weight(seen).is_some())?;
        let choice = runner.choice;
        let pieces = scan.kept.chunks(runner.piece_frames());
        let units = (0..sets.len()).cartesian_product(pieces).collect_vec();
        let work = |&(set, piece): &(usize, &[Outcome])| {
            let spec = best.with_frozen(&sets[set])?;
            let mut decoder = choice.build(&spec)?;
            let fails = |seen: &&Outcome| {
                let frame = self.channel.frame(spec.chain(), seen.frame);
                is_error(&frame, &decoder.decode(&frame.llrs))
            };
            // The sum is in hundredths, because only whole numbers come back from the checkpoint exactly.
            let weights = piece.iter().filter(fails).filter_map(|seen| self.weight(seen));
            Ok((weights.sum::<f64>() * 100.0) as u64)
        };
        let mut errors = vec![0.0; sets.len()];
        for (&(set, _), hundredths) in units.iter().zip(runner.map(&units, work)?) {
            errors[set] += hundredths as f64 / 100.0;
        }
        self.drawn += scan.frames;
        self.usual_iterations = (scan.iterations as f64 / scan.frames as f64).max(1.0);
        Ok(errors)
    }
}

/// Evolves the set of `start` on the frames from number `drawn` on, and moves that past them.
pub fn evolve(
    runner: &mut Runner,
    start: &BplSpec,
    ebn0_db: f64,
    drawn: &mut u64,
    generations: u32,
    population: usize,
) -> Result<BplSpec> {
    let mut costs = Costs::new(start.chain(), runner.design_esn0(start, ebn0_db));
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(runner.sampling.seed ^ *drawn);
    let channel = runner.sampling.channel(start.chain(), ebn0_db, Stream::Search);
    let mut frames = Frames { channel, drawn: *drawn, usual_iterations: f64::from(start.iterations()) / 4.0 };
    let mut spec = start.clone();
    for generation in 0..generations {
        let status = format!("generation {} of {generations}", generation + 1);
        runner.set_status(status, f64::from(generation) / f64::from(generations));
        let sets = costs.draw(population, &mut rng);
        costs.learn(&sets, &frames.estimate_errors(runner, &spec, &sets)?);
        spec = spec.with_frozen(&costs.best())?;
    }
    *drawn = frames.drawn;
    Ok(spec)
}
