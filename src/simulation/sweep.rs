//! Which points and which share of their frames a run covers.

use std::str::FromStr;

use itertools::Itertools;

const MAX_POINTS: usize = 1000;
const MAX_SHARDS: u64 = 100_000;

/// A positive count, also written as `1e6` or `1_000_000`.
pub fn count(text: &str) -> Result<u64, &'static str> {
    match text.replace('_', "").parse::<f64>() {
        Ok(count @ 1.0..=1e15) if count.fract() == 0.0 => Ok(count as u64),
        _ => Err("use a whole number from 1 to 1e15"),
    }
}

/// An Eb/N0 in dB, rounded to six decimals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ebn0(pub f64);

impl Ebn0 {
    /// Converts an Es/N0, which is `symbol_db` above the Eb/N0.
    pub fn of_symbols(esn0_db: f64, symbol_db: f64) -> Self {
        Self(rounded(esn0_db - symbol_db))
    }
}

impl FromStr for Ebn0 {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().parse() {
            Ok(db @ -50.0..=50.0) => Ok(Self(rounded(db))),
            _ => Err(format!("`{text}` is no signal-to-noise ratio; use -50 to 50 dB")),
        }
    }
}

/// Rounds to six decimals. Adding zero turns -0 into 0.
fn rounded(db: f64) -> f64 {
    (db * 1e6).round() / 1e6 + 0.0
}

/// Values and `START:STEP:STOP` ranges in dB, separated by commas.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep(pub Vec<f64>);

impl FromStr for Sweep {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut points = Vec::new();
        for part in text.split(',') {
            match part.split(':').collect_vec()[..] {
                [value] => points.push(value.parse::<Ebn0>()?.0),
                [start, step, stop] => {
                    let (Ebn0(start), Ebn0(step), Ebn0(stop)) =
                        (start.parse()?, step.parse()?, stop.parse()?);
                    let steps = (stop - start) / step;
                    if !steps.is_finite() || steps < 0.0 || step.abs() > (stop - start).abs() && start != stop
                    {
                        return Err(format!(
                            "steps of {step} do not lead from {start} to {stop}; write START:STEP:STOP, as in 2:0.25:3"
                        ));
                    }
                    let last = ((steps + 1e-6) as usize).min(MAX_POINTS);
                    points.extend((0..=last).map(|i| rounded(start + step * i as f64)));
                }
                _ => {
                    return Err(
                        "write a value, START:STEP:STOP or several with commas, as in 2:0.25:3,4".into()
                    );
                }
            }
        }
        if points.len() > MAX_POINTS {
            return Err(format!("a run has at most {MAX_POINTS} points; take a larger step"));
        }
        Ok(Self(points.into_iter().unique_by(|db| db.to_bits()).collect()))
    }
}

/// One of `count` jobs that share a run. The run's batches of frames go to the jobs in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 1 to `count`.
    pub number: u64,
    pub count: u64,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// The number in the whole run of this shard's batch `own`.
    pub(super) fn batch(self, own: u64) -> u64 {
        own * self.count + self.number - 1
    }

    /// How many of the run's first `frames` are this shard's.
    pub(super) fn share(self, frames: u64, batch: u64) -> u64 {
        let round = batch * self.count;
        frames / round * batch + (frames % round).saturating_sub((self.number - 1) * batch).min(batch)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once('/').and_then(|(i, n)| Some((i.parse::<u64>().ok()?, n.parse().ok()?)));
        match parts {
            // Job arrays count from 0 or from 1, and either way cover every shard once.
            Some((0, count @ 1..=MAX_SHARDS)) => Ok(Self { number: count, count }),
            Some((number, count @ 1..=MAX_SHARDS)) if number <= count => Ok(Self { number, count }),
            _ => Err(format!("write I/N with I from 1 to N and N up to {MAX_SHARDS}, as in 3/16")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_their_end() {
        assert_eq!("2:0.25:3".parse(), Ok(Sweep(vec![2.0, 2.25, 2.5, 2.75, 3.0])));
        assert_eq!("0:0.1:0.3,-1,0.2".parse(), Ok(Sweep(vec![0.0, 0.1, 0.2, 0.3, -1.0])));
        assert_eq!("3:-1:2,1:1:1".parse(), Ok(Sweep(vec![3.0, 2.0, 1.0])));
    }

    #[test]
    fn impossible_sweeps_are_refused() {
        for text in
            ["", "nan", "inf", "99", "1:2", "1:0:2", "1:0:1", "3:1:2", "2:3:2.25", "0:0.00001:9", "1,"]
        {
            assert!(text.parse::<Sweep>().is_err(), "{text}");
        }
    }

    #[test]
    fn shares_add_up() {
        for frames in [0, 1, 64, 65, 191, 192, 1000] {
            let shares = (1..=3).map(|number| Shard { number, count: 3 }.share(frames, 64));
            assert_eq!(shares.sum::<u64>(), frames);
        }
    }
}
