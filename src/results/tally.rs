//! The raw counts of one point. They are integers, so the order of adding them plays no part.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::queue;
use crate::decoder::Decoded;

/// The normal quantile of a two-sided 95% interval.
const Z: f64 = 1.959_963_984_540_054;
/// The histogram keeps this many leading bits of a cycle count, which bounds its size.
const HISTOGRAM_BITS: u32 = 8;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    pub frames: u64,
    /// Wrong payloads, and frames reported as failed.
    pub block_errors: u64,
    /// Wrong payloads reported as good.
    pub undetected_errors: u64,
    pub payload_bits: u64,
    pub bit_errors: u64,
    /// The sum over frames of the square of their bit errors.
    pub squared_bit_errors: u64,
    pub total_iterations: u64,
    pub total_cycles: u64,
    pub worst_cycles: Option<u64>,
    pub noise_frames: u64,
    /// Frames of pure noise reported as good.
    pub false_alarms: u64,
    /// Frames by their cycles, rounded up.
    #[serde(with = "as_pairs")]
    pub cycle_histogram: Histogram,
    /// This field and the next two leave out noise frames from files of release 0.1, which did not time them.
    #[serde(default)]
    pub total_noise_cycles: u64,
    pub worst_noise_cycles: Option<u64>,
    #[serde(default, with = "as_pairs")]
    pub noise_cycle_histogram: Histogram,
}

type Histogram = BTreeMap<u64, u64>;

fn rounded_up(cycles: u64) -> u64 {
    cycles.next_multiple_of(1 << (u64::BITS - cycles.leading_zeros()).saturating_sub(HISTOGRAM_BITS))
}

fn frames_in(histogram: &Histogram) -> u128 {
    histogram.values().map(|&frames| u128::from(frames)).sum()
}

/// Each cycle count with its probability. The histogram rounds large counts up, so those are scaled down
/// until the sum is the true `total`.
fn distribution(histogram: &Histogram, total: u64, worst: u64) -> Vec<(f64, f64)> {
    let bins = || histogram.iter().map(|(&cycles, &frames)| (cycles.min(worst) as f64, frames as f64));
    let is_exact = |cycles: f64| cycles <= f64::from(1 << HISTOGRAM_BITS);
    let sum = |exact| bins().filter(|bin| is_exact(bin.0) == exact).map(|bin| bin.0 * bin.1).sum::<f64>();
    let (shrink, all) =
        (((total as f64 - sum(true)) / sum(false)).clamp(0.0, 1.0), frames_in(histogram) as f64);
    bins()
        .map(|(cycles, frames)| (if is_exact(cycles) { cycles } else { cycles * shrink }, frames / all))
        .collect()
}

/// The frames of buffer that keep overflow below the block error rate. `None` if no buffer can.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Buffer(pub Option<u64>);

/// An estimated probability with its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Rate {
    /// Wilson's score interval. `None` without trials.
    pub fn of(events: u64, trials: u64) -> Option<Self> {
        (trials > 0).then(|| Self::wilson(events as f64 / trials as f64, trials as f64))
    }

    /// A value without an interval, such as a mean or a rate whose counts are unknown.
    pub fn exactly(value: f64) -> Self {
        Self { value, low: value, high: value }
    }

    fn wilson(value: f64, trials: f64) -> Self {
        let correction = Z * Z / trials;
        let spread = (correction * (value * (1.0 - value) + correction / 4.0)).sqrt();
        let high = (value + correction / 2.0 + spread) / (1.0 + correction);
        // The product of the two roots gives the lower one without cancellation.
        let low = value * value / (1.0 + correction) / high;
        Self { value, low: low.min(value), high: high.clamp(value, 1.0) }
    }
}

impl Tally {
    pub fn count(&mut self, sent: &[u8], decoded: &Decoded, cycles: Option<u64>) {
        let differences = sent.iter().zip(&decoded.payload).map(|(a, b)| u64::from(a ^ b));
        // Most frames are right, and a comparison tells that much sooner than a count.
        let wrong: u64 = if sent == decoded.payload { 0 } else { differences.sum() };
        self.frames += 1;
        self.block_errors += u64::from(wrong > 0 || !decoded.ok());
        self.undetected_errors += u64::from(wrong > 0 && decoded.ok());
        self.payload_bits += sent.len() as u64;
        self.bit_errors += wrong;
        self.squared_bit_errors += wrong * wrong;
        self.total_iterations += u64::from(decoded.iterations());
        self.worst_cycles = self.worst_cycles.max(cycles);
        if let Some(cycles) = cycles {
            self.total_cycles += cycles;
            *self.cycle_histogram.entry(rounded_up(cycles)).or_default() += 1;
        }
    }

    pub fn count_noise(&mut self, decoded: &Decoded, cycles: Option<u64>) {
        self.noise_frames += 1;
        self.false_alarms += u64::from(decoded.ok());
        self.worst_noise_cycles = self.worst_noise_cycles.max(cycles);
        if let Some(cycles) = cycles {
            self.total_noise_cycles += cycles;
            *self.noise_cycle_histogram.entry(rounded_up(cycles)).or_default() += 1;
        }
    }

    pub fn add(&mut self, other: &Self) {
        let sums = [
            (&mut self.frames, other.frames),
            (&mut self.block_errors, other.block_errors),
            (&mut self.undetected_errors, other.undetected_errors),
            (&mut self.payload_bits, other.payload_bits),
            (&mut self.bit_errors, other.bit_errors),
            (&mut self.squared_bit_errors, other.squared_bit_errors),
            (&mut self.total_iterations, other.total_iterations),
            (&mut self.total_cycles, other.total_cycles),
            (&mut self.noise_frames, other.noise_frames),
            (&mut self.false_alarms, other.false_alarms),
            (&mut self.total_noise_cycles, other.total_noise_cycles),
        ];
        sums.into_iter().for_each(|(sum, term)| *sum = sum.saturating_add(term));
        self.worst_cycles = self.worst_cycles.max(other.worst_cycles);
        self.worst_noise_cycles = self.worst_noise_cycles.max(other.worst_noise_cycles);
        for (histogram, more) in [
            (&mut self.cycle_histogram, &other.cycle_histogram),
            (&mut self.noise_cycle_histogram, &other.noise_cycle_histogram),
        ] {
            for (&cycles, &frames) in more {
                let sum = histogram.entry(cycles).or_default();
                *sum = sum.saturating_add(frames);
            }
        }
    }

    /// Whether a run could have given these counts.
    pub fn is_consistent(&self) -> bool {
        let timed = frames_in(&self.cycle_histogram);
        self.undetected_errors <= self.block_errors
            && self.block_errors <= self.frames
            && self.bit_errors <= self.payload_bits.min(self.squared_bit_errors)
            && self.false_alarms <= self.noise_frames
            && (timed == 0 || timed == u128::from(self.frames))
            && frames_in(&self.noise_cycle_histogram) <= u128::from(self.noise_frames)
    }

    pub fn bler(&self) -> Option<Rate> {
        Rate::of(self.block_errors, self.frames)
    }

    /// Bit errors come in bursts, so the interval counts bursts as its independent events.
    pub fn ber(&self) -> Option<Rate> {
        let bits = self.payload_bits as f64;
        let burst = match self.bit_errors {
            0 => bits / self.frames as f64,
            errors => self.squared_bit_errors as f64 / errors as f64,
        };
        (self.frames > 0 && bits > 0.0).then(|| Rate::wilson(self.bit_errors as f64 / bits, bits / burst))
    }

    pub fn false_alarm_rate(&self) -> Option<Rate> {
        Rate::of(self.false_alarms, self.noise_frames)
    }

    pub fn mean_iterations(&self) -> Option<f64> {
        (self.frames > 0).then(|| self.total_iterations as f64 / self.frames as f64)
    }

    /// `None` for a decoder that has no hardware.
    pub fn mean_cycles(&self) -> Option<f64> {
        self.worst_cycles.map(|_| self.total_cycles as f64 / self.frames as f64)
    }

    pub fn mean_noise_cycles(&self) -> Option<f64> {
        let timed = frames_in(&self.noise_cycle_histogram);
        (timed > 0).then(|| self.total_noise_cycles as f64 / timed as f64)
    }

    /// The buffer that frames need if they arrive every `interval` cycles. `None` if no cycles were counted.
    pub fn buffer(&self, interval: u64) -> Option<Buffer> {
        self.buffer_at(interval as f64)
    }

    /// Like `buffer`, for an interval that is no whole number of cycles.
    pub fn buffer_at(&self, interval: f64) -> Option<Buffer> {
        self.buffer_for(&self.cycle_histogram, self.total_cycles, self.worst_cycles?, interval)
    }

    /// Like `buffer`, if every frame is pure noise.
    pub fn noise_buffer(&self, interval: u64) -> Option<Buffer> {
        let (total, worst) = (self.total_noise_cycles, self.worst_noise_cycles?);
        self.buffer_for(&self.noise_cycle_histogram, total, worst, interval as f64)
    }

    fn buffer_for(&self, histogram: &Histogram, total: u64, worst: u64, interval: f64) -> Option<Buffer> {
        let bler = self.bler().filter(|_| frames_in(histogram) > 0)?;
        let overflow = if self.block_errors > 0 { bler.value } else { bler.high };
        Some(Buffer(queue::buffer_frames(&distribution(histogram, total, worst), interval, overflow)))
    }

    /// The cycles that 99.9% of frames stay within: exact up to 256, and under 0.8% too high above.
    pub fn p999_cycles(&self) -> Option<u64> {
        let mut slower = 0u64;
        let (&cycles, _) = self.cycle_histogram.iter().rev().find(|&(_, &frames)| {
            slower = slower.saturating_add(frames);
            slower > self.frames / 1000
        })?;
        Some(cycles.min(self.worst_cycles?))
    }
}

/// Stores a histogram as a list of pairs, because JSON has no integer keys.
mod as_pairs {
    use serde::{Deserialize, Deserializer, Serializer};

    use super::Histogram;

    pub fn serialize<S: Serializer>(map: &Histogram, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(map)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Histogram, D::Error> {
        Ok(Vec::deserialize(deserializer)?.into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decoder::Block;

    fn decoded(payload: &[u8], ok: bool) -> Decoded {
        let block = Block { ok, iterations: 2, ..Block::default() };
        Decoded { payload: payload.to_vec(), blocks: vec![block], rnti: 0 }
    }

    #[test]
    fn errors_follow_their_definitions() {
        let mut tally = Tally::default();
        for (payload, ok) in [([0, 1], true), ([0, 1], false), ([1, 0], true), ([1, 1], false)] {
            tally.count(&[0, 1], &decoded(&payload, ok), None);
        }
        assert_eq!((tally.frames, tally.block_errors, tally.undetected_errors), (4, 3, 1));
        assert_eq!(tally.ber().unwrap().value, 3.0 / 8.0);
        assert_eq!(
            (tally.mean_iterations(), tally.mean_cycles(), tally.p999_cycles()),
            (Some(2.0), None, None)
        );
    }

    #[test]
    fn intervals_match_published_values() {
        // Newcombe, "Two-sided confidence intervals for the single proportion", method 3.
        for (events, trials, low, high) in
            [(81, 263, 0.2553, 0.3662), (0, 20, 0.0, 0.1611), (1, 29, 0.0061, 0.1718)]
        {
            let rate = Rate::of(events, trials).unwrap();
            assert!((rate.low - low).abs() < 1e-4 && (rate.high - high).abs() < 1e-4, "{rate:?}");
        }
    }

    #[test]
    fn bursts_widen_the_interval_of_the_bit_error_rate() {
        let mut tally = Tally::default();
        (0..1000).for_each(|i| tally.count(&[0; 50], &decoded(&[u8::from(i < 10); 50], true), None));
        assert_eq!(tally.ber(), tally.bler());
    }

    #[test]
    fn the_percentile_leaves_out_one_frame_in_a_thousand() {
        let mut tally = Tally::default();
        for cycles in [vec![50; 1997], vec![1001, 5000, 9001]].concat() {
            tally.count(&[0], &decoded(&[0], true), Some(cycles));
        }
        assert_eq!((tally.p999_cycles(), tally.worst_cycles), (Some(1004), Some(9001)));
    }

    #[test]
    fn the_true_mean_decides_whether_a_buffer_can_do() {
        let mut tally = Tally::default();
        // The mean is 4,131, and that of the rounded cycles 4,152.
        for cycles in [4097, 4097, 4199].repeat(100) {
            tally.count(&[0], &decoded(&[0], true), Some(cycles));
        }
        assert_eq!((tally.buffer(4131), tally.noise_buffer(4131)), (Some(Buffer(None)), None));
        assert!(matches!(tally.buffer(4132), Some(Buffer(Some(1..)))));
    }
}
