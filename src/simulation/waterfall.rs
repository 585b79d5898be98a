//! Finds the Eb/N0 at which a decoder has a given block error rate, from a few simulated points.

use itertools::Itertools;

use crate::channel::Medium;
use crate::error::{Error, Result};
use crate::results::Rate;

/// No point is simulated beyond this Eb/N0, in either direction.
const MOST_DB: f64 = 50.0;
/// Each error rate on the way down the curve is this many times the next.
const LEVEL_RATIO: f64 = 8.0;
/// The most points that are simulated for one error rate.
const MOST_TRIES: usize = 12;
/// A polar code's curve is nearly a straight line if its height is (-ln BLER) to this power.
const STRAIGHTENING: f64 = 0.7;
/// A point at a distance d in height is taken to lie this much, times d², off the line.
const CURVATURE: f64 = 0.05;
/// Points must differ by this much in height to give a slope.
const LEAST_RISE: f64 = 0.3;

#[derive(Clone, Copy, Debug)]
struct Point {
    ebn0_db: f64,
    errors: u64,
    rate: Rate,
}

impl Point {
    /// Whether nearly every frame was lost, which says only that the slope lies further right.
    fn is_saturated(&self) -> bool {
        self.rate.value > 0.85
    }

    /// Whether hardly any frame was lost, which says only that the slope lies further left.
    fn is_empty(&self) -> bool {
        self.errors < 3 && !self.is_saturated()
    }
}

fn height(bler: f64) -> f64 {
    libm::pow(-libm::log(bler), STRAIGHTENING)
}

/// Where a curve is expected to pass an error rate.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub ebn0_db: f64,
    /// How far off that may be. It grows with the distance to the nearest point.
    pub doubt_db: f64,
}

/// The points that are known of one decoder's error-rate curve.
#[derive(Clone, Debug)]
pub struct Waterfall {
    start_db: f64,
    /// By rising Eb/N0.
    points: Vec<Point>,
}

impl Waterfall {
    /// An unknown curve of a code of this `rate`. Its first point lies a little above the channel's capacity.
    pub fn new(rate: f64, medium: Medium) -> Self {
        let bits = rate * medium.modulation.bits().max(2) as f64;
        Self::starting_at(10.0 * libm::log10((libm::exp2(bits) - 1.0) / bits) + 1.5)
    }

    pub fn starting_at(start_db: f64) -> Self {
        Self { start_db, points: Vec::new() }
    }

    /// The falling error rates by which a search comes down to `last`, which is the last of them.
    pub fn levels(last: f64) -> Vec<f64> {
        let earlier = |level: &f64| Some(level * LEVEL_RATIO).filter(|&level| level < 0.25);
        std::iter::successors(Some(last), earlier).collect_vec().into_iter().rev().collect()
    }

    pub fn add(&mut self, ebn0_db: f64, errors: u64, frames: u64) {
        let at = self.points.partition_point(|point| point.ebn0_db < ebn0_db);
        if let Some(rate) = Rate::of(errors, frames) {
            self.points.insert(at, Point { ebn0_db, errors, rate });
        }
    }

    fn has(&self, ebn0_db: f64) -> bool {
        self.points.iter().any(|point| point.ebn0_db == ebn0_db)
    }

    fn on_slope(&self) -> impl Iterator<Item = &Point> + Clone {
        self.points.iter().filter(|point| !point.is_saturated() && !point.is_empty())
    }

    /// Fits a line to the points, in which those near `bler` and those with many errors count most.
    /// `None` until the points show a falling curve.
    pub fn crossing(&self, bler: f64) -> Option<Crossing> {
        let wanted = height(bler);
        let weighted = |point: &Point| {
            let (rate, own) = (point.rate.value, height(point.rate.value));
            let scale = STRAIGHTENING * own / libm::log(rate);
            let variance = scale * scale * (1.0 - rate) / point.errors as f64;
            (point.ebn0_db, own, 1.0 / (variance + (CURVATURE * (own - wanted).powi(2)).powi(2)))
        };
        let points = self.on_slope().map(weighted).collect_vec();
        let mean = |term: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|&(db, height, weight)| weight * term(db, height)).sum::<f64>()
                / points.iter().map(|point| point.2).sum::<f64>()
        };
        let (middle_db, middle) = (mean(&|db, _| db), mean(&|_, height| height));
        let slope = mean(&|db, height| (db - middle_db) * (height - middle))
            / mean(&|db, _| (db - middle_db).powi(2));
        let (lowest, highest) = points.iter().map(|point| point.1).minmax().into_option()?;
        let distance = points.iter().map(|point| (point.1 - wanted).abs()).fold(f64::INFINITY, f64::min);
        (highest - lowest >= LEAST_RISE && slope > 0.0).then(|| Crossing {
            ebn0_db: middle_db + (wanted - middle) / slope,
            doubt_db: (0.08 + 0.12 * distance) / slope,
        })
    }

    /// Where to simulate next to get closer to `bler`. `None` if that is beyond any useful Eb/N0.
    pub fn aim(&self, bler: f64) -> Option<f64> {
        let (Some(first), Some(last)) = (self.points.first(), self.points.last()) else {
            return Some(self.start_db);
        };
        // Steps beyond the known points double, so that a flat curve is crossed quickly.
        let stride = (last.ebn0_db - first.ebn0_db).max(0.75);
        let last_where = |is: &dyn Fn(&Point) -> bool| self.points.iter().rfind(|p| is(p)).map(|p| p.ebn0_db);
        let first_where = |is: &dyn Fn(&Point) -> bool| self.points.iter().find(|p| is(p)).map(|p| p.ebn0_db);
        let fitted = self.crossing(bler).map(|crossing| crossing.ebn0_db);
        // The next point goes between these two. Without a line, it has to widen the known part of the slope.
        let gap = match self.on_slope().next() {
            _ if fitted.is_some() => (
                last_where(&|point| point.rate.low > 1.4 * bler),
                first_where(&|point| point.rate.high < bler / 1.4),
            ),
            Some(top) if self.on_slope().all(|point| point.rate.value < bler) => {
                (last_where(&|point| point.ebn0_db < top.ebn0_db), Some(top.ebn0_db))
            }
            _ => {
                let left = last_where(&|point| !point.is_empty());
                (left, first_where(&|point| Some(point.ebn0_db) > left))
            }
        };
        let is_in_gap =
            |&db: &f64| gap.0.is_none_or(|left| left < db) && gap.1.is_none_or(|right| db < right);
        let next = match (fitted.filter(is_in_gap), gap) {
            (Some(db), _) => db.clamp(first.ebn0_db - 2.0 * stride, last.ebn0_db + 2.0 * stride),
            (None, (Some(left), Some(right))) => f64::midpoint(left, right),
            (None, (Some(left), None)) => left + stride,
            (None, (None, right)) => right? - stride,
        };
        let next = next.clamp(-MOST_DB, MOST_DB);
        (next.abs() < MOST_DB || !self.has(next)).then_some(next)
    }

    /// Adds points at multiples of 0.05 dB, until the curve has a slope and its points near the error rate `level`
    /// have `least_errors`. `measure` gives the block errors and the frames at an Eb/N0.
    pub fn descend(
        &mut self,
        level: f64,
        least_errors: u64,
        mut measure: impl FnMut(f64) -> Result<(u64, u64)>,
    ) -> Result<()> {
        for _ in 0..MOST_TRIES {
            let is_near = |point: &&Point| (level / 5.0..=2.0 * level).contains(&point.rate.value);
            let near_errors: u64 = self.on_slope().filter(is_near).map(|point| point.errors).sum();
            let is_reached = self.crossing(level).is_some() && near_errors >= least_errors;
            let next = self.aim(level).map(|db| (db * 20.0).round() / 20.0 + 0.0);
            let Some(ebn0_db) = next.filter(|&db| !is_reached && !self.has(db)) else { break };
            let (errors, frames) = measure(ebn0_db)?;
            self.add(ebn0_db, errors, frames);
        }
        Ok(())
    }

    /// Whether a point's 95% interval holds `bler`, and the line through all points passes it within the standard
    /// deviation of that point.
    fn is_at(&self, bler: f64, ebn0_db: f64, errors: u64, frames: u64) -> bool {
        let spread = libm::exp((errors as f64).sqrt().recip());
        let ends = self.crossing(bler * spread).zip(self.crossing(bler / spread));
        errors > 0
            && Rate::of(errors, frames).is_some_and(|rate| (rate.low..=rate.high).contains(&bler))
            && ends.is_none_or(|(left, right)| (left.ebn0_db..=right.ebn0_db).contains(&ebn0_db))
    }

    /// Adds points until the latest has the error rate `bler`, as far as its counts can tell, and gives its Eb/N0.
    /// `measure` is given an Eb/N0 and the error rate that is expected there.
    pub fn find(
        &mut self,
        bler: f64,
        mut measure: impl FnMut(f64, f64) -> Result<(u64, u64)>,
    ) -> Result<f64> {
        for level in Self::levels(bler).into_iter().dropping_back(1) {
            self.descend(level, 1, |ebn0_db| measure(ebn0_db, level))?;
        }
        for _ in 0..2 * MOST_TRIES {
            let Some(aim) = self.aim(bler) else { break };
            // The same Eb/N0 would give the same frames again, so it gets more decimals.
            let mut rounded =
                [1e2, 1e3, 1e4, 1e5, 1e6].into_iter().map(|unit| (aim * unit).round() / unit + 0.0);
            let Some(ebn0_db) = rounded.find(|&db| !self.has(db)) else { break };
            let (errors, frames) = measure(ebn0_db, bler)?;
            self.add(ebn0_db, errors, frames);
            if self.is_at(bler, ebn0_db, errors, frames) {
                return Ok(ebn0_db);
            }
        }
        Err(Error::Tool(format!(
            "no Eb/N0 up to {MOST_DB} dB was found to give a block error rate of {bler:e}; \
             if the points show an error floor, raise --target-bler or widen --quant"
        )))
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_distr::{Binomial, Distribution};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    /// Searches `curve` with random counts of about 100 errors. Gives the result and the frames that it took.
    fn search(curve: impl Fn(f64) -> f64, bler: f64, seed: u64) -> (Result<f64>, u64) {
        let (mut rng, mut all) = (Xoshiro256PlusPlus::seed_from_u64(seed), 0);
        let found = Waterfall::starting_at(1.5).find(bler, |db, level| {
            let frames = (100.0 / curve(db).max(level / 2.0)) as u64;
            all += frames;
            Ok((Binomial::new(frames, curve(db)).unwrap().sample(&mut rng), frames))
        });
        (found, all)
    }

    #[test]
    fn steep_flat_and_distant_curves_are_crossed_in_few_points() {
        let steep = |db: f64| 0.5 * libm::erfc(3.0 * (db - 1.0));
        let fading = |db: f64| 1.0 / (1.0 + libm::pow(10.0, db / 8.0 - 1.0));
        let far_left = |db: f64| 0.5 * libm::erfc(db + 9.0);
        let far_right = |db: f64| 0.5 * libm::erfc(2.0 * (db - 17.0));
        let curves: [&dyn Fn(f64) -> f64; 4] = [&steep, &fading, &far_left, &far_right];
        for (curve, bler) in curves.into_iter().cartesian_product([0.5, 1e-2, 1e-4]) {
            let runs = (0..20).map(|seed| search(curve, bler, seed)).collect_vec();
            for (found, _) in &runs {
                let ratio = curve(*found.as_ref().unwrap()) / bler;
                assert!((0.6..1.6).contains(&ratio), "{found:?} gives {ratio} times {bler}");
            }
            let points = runs.iter().map(|run| run.1).sum::<u64>() as f64 / 20.0 / (100.0 / bler);
            assert!(bler > 1e-3 || points < 4.0, "{points} points' frames for {bler}");
        }
    }

    #[test]
    fn an_error_floor_ends_the_search() {
        let (found, _) = search(|db| (0.5 * libm::erfc(db - 1.0)).max(1e-3), 1e-5, 1);
        assert!(found.unwrap_err().to_string().contains("error floor"));
    }
}
