//! The buffer that a core needs if frames arrive at a fixed interval.
//!
//! Frames take independent numbers of cycles, so a frame's wait W is the highest point of a random
//! walk whose steps are those cycles less the interval. An arrival finds B frames waiting only if
//! the one that came B intervals before it still waits. So P(W > B intervals) bounds the overflow.

use itertools::Itertools;

/// Cycle counts are rounded to a grid on which the slowest frame has at most this many cells. That bounds the
/// work.
const CELLS: f64 = 1024.0;
/// After this many of the longest steps, P(W > x) falls exponentially.
const SETTLED: usize = 8;
const MOST_ROUNDS: usize = 200;

/// The fewest waiting frames at which at most the part `overflow` of arrivals finds no room.
/// `cycles` has each time that a frame can take, with its probability. `None` if the core is too slow.
pub fn buffer_frames(cycles: &[(f64, f64)], interval: f64, overflow: f64) -> Option<u64> {
    let cycles = cycles.iter().filter(|(_, share)| *share > 0.0).collect_vec();
    let worst = cycles.iter().map(|(cycles, _)| *cycles).fold(0.0, f64::max);
    if worst <= interval {
        return Some(0);
    }
    let drift: f64 = cycles.iter().map(|(cycles, share)| (cycles - interval) * share).sum();
    // The margin is for rounding, where the mean is the interval.
    if drift > -1e-12 * interval {
        return None;
    }
    let cell = (worst / CELLS).ceil();
    let (up, down) = steps(cycles.iter().map(|(cycles, share)| ((cycles - interval) / cell, *share)));
    let decay = decay(&up, &down);
    let wait = longest_wait(&ladder(&up, &down, decay), decay, overflow);
    Some((wait * cell / interval).ceil() as u64)
}

/// The probabilities of a step of 0, 1, … cells up, and down. One that ends between two cells is
/// shared among them, which keeps the mean.
fn steps(exact: impl Iterator<Item = (f64, f64)>) -> (Vec<f64>, Vec<f64>) {
    let (mut up, mut down) = (vec![0.0], vec![0.0]);
    for (step, share) in exact {
        let side = if step > 0.0 { &mut up } else { &mut down };
        let (cells, rest) = (step.abs() as usize, step.abs().fract());
        side.resize(side.len().max(step.abs().ceil() as usize + 1), 0.0);
        side[cells] += share * (1.0 - rest);
        side[step.abs().ceil() as usize] += share * rest;
    }
    (up, down)
}

fn dot<'a>(a: &[f64], b: impl IntoIterator<Item = &'a f64>) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The mean of e^(`rate` × step) - 1, over steps of 0, 1, … cells.
fn growth(shares: &[f64], rate: f64) -> f64 {
    let steps = shares.iter().zip(0..).filter(|(share, _)| **share > 0.0);
    steps.map(|(share, cells)| share * libm::expm1(rate * f64::from(cells))).sum()
}

/// The rate at which P(W > x) falls in the end: Cramér's root, where the walk has no growth.
fn decay(up: &[f64], down: &[f64]) -> f64 {
    let reach = up.len() - 1;
    let (mut low, mut high) = (0.0, -libm::log(up[reach]) / reach as f64);
    while high - low > 1e-12 * high {
        let rate = f64::midpoint(low, high);
        if growth(up, rate) + growth(down, -rate) < 0.0 { low = rate } else { high = rate }
    }
    high
}

/// The probability that the walk first passes its start by 1, 2, … cells, at those indices. This is
/// Grassmann and Jain's iteration for the Wiener-Hopf factors.
fn ladder(up: &[f64], down: &[f64], decay: f64) -> Vec<f64> {
    let (mut rise, mut fall) = (vec![0.0; up.len()], down.to_vec());
    for _ in 0..MOST_ROUNDS {
        let (before, falls) = (rise.clone(), fall[1..].iter().sum::<f64>());
        for height in (1..up.len()).rev() {
            rise[height] = (up[height] + dot(&rise[height + 1..], &fall[1..])) / falls;
        }
        // The solution has this sum. Without the constraint, the rounds swing if frames are seldom quick.
        let sum = rise.iter().sum::<f64>() + growth(&rise, decay);
        rise.iter_mut().for_each(|share| *share /= sum);
        for depth in (1..down.len()).rev() {
            fall[depth] = down[depth] + dot(&fall[depth + 1..], &rise[1..]);
        }
        if rise.iter().zip_eq(before).all(|(new, old)| (new - old).abs() <= 1e-10 * new) {
            break;
        }
    }
    rise
}

/// The least x with P(W > x) at most `overflow`, in cells.
fn longest_wait(rise: &[f64], decay: f64, overflow: f64) -> f64 {
    let reach = rise.len() - 1;
    // P(W > x), from x = -reach.
    let mut beyond = vec![1.0; reach];
    for wait in 0..=SETTLED * reach {
        let next = dot(&rise[1..], beyond.iter().rev());
        if next <= overflow {
            return wait as f64;
        }
        beyond.push(next);
    }
    (SETTLED * reach) as f64 + libm::log(beyond[beyond.len() - 1] / overflow) / decay
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use rand::SeedableRng;
    use rand::distr::Distribution;
    use rand::distr::weighted::WeightedIndex;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    /// The part of the arrivals that find `room` frames waiting. They leave if `dropped`.
    fn overflow(cycles: &[(f64, f64)], interval: f64, room: u64, dropped: bool) -> f64 {
        const ARRIVALS: u32 = 1_000_000;
        let choice = WeightedIndex::new(cycles.iter().map(|(_, share)| share)).unwrap();
        let times = choice.sample_iter(Xoshiro256PlusPlus::seed_from_u64(1)).map(|index| cycles[index].0);
        let (mut starts, mut free, mut full) = (VecDeque::new(), 0.0, 0);
        for (now, time) in (0..ARRIVALS).map(|frame| f64::from(frame) * interval).zip(times) {
            while starts.front().is_some_and(|&start| start <= now) {
                starts.pop_front();
            }
            let no_room = free > now && starts.len() as u64 >= room;
            full += u32::from(no_room);
            if !(no_room && dropped) {
                starts.push_back(now.max(free));
                free = now.max(free) + time;
            }
        }
        f64::from(full) / f64::from(ARRIVALS)
    }

    #[test]
    fn the_buffer_is_that_of_a_simulated_queue() {
        let list = [(47.0, 0.9), (130.0, 0.08), (900.0, 0.018), (7001.0, 0.002)];
        for (cycles, interval) in [
            (&list[..], 130.0),
            (&list, 300.0),
            (&list, 2000.0),
            (&[(342.0, 0.02), (800.0, 0.1), (1015.0, 0.88)], 985.0),
            (&[(20.0, 0.3), (130.0, 0.7)], 105.0),
            (&[(10.0, 0.5), (30.0, 0.5)], 21.0),
            (&[(8.0, 0.7), (13.0, 0.2), (40.0, 0.1)], 15.0),
        ] {
            const TARGET: f64 = 3e-3;
            let room = buffer_frames(cycles, interval, TARGET).unwrap();
            let smaller = room - room.div_ceil(10);
            let [lost, full, fuller] = [(room, true), (room, false), (smaller, false)]
                .map(|(room, dropped)| overflow(cycles, interval, room, dropped));
            assert!(
                lost <= TARGET && full < 1.15 * TARGET && fuller > 0.85 * TARGET,
                "{interval}: {room} frames give {lost}, {full} and {fuller}"
            );
        }
    }

    #[test]
    fn steps_of_one_cycle_give_the_gamblers_ruin() {
        // P(W > x) = (p / q)^(x + 1), however close the core is to its limit.
        for p in [0.1_f64, 0.45, 0.4999] {
            let wait = 1e-9_f64.ln() / (p / (1.0 - p)).ln() - 1.0;
            let room = buffer_frames(&[(9.0, 1.0 - p), (11.0, p)], 10.0, 1e-9);
            assert_eq!(room, Some((wait / 10.0).ceil() as u64), "{p}");
        }
    }

    #[test]
    fn a_buffer_exists_just_below_full_load() {
        let cycles = [(50.0, 0.99), (5050.0, 0.01)];
        // Kingman's limit: W is exponential, with a mean of the variance over twice the slack.
        let due = 1e4_f64.ln() * 247_500.0 / (2.0 * 0.01) / 100.01;
        let room = buffer_frames(&cycles, 100.01, 1e-4).unwrap();
        assert!((room as f64 / due - 1.0).abs() < 0.01, "{room} against {due}");
        assert_eq!(buffer_frames(&cycles, 100.0, 1e-4), None);
        assert_eq!(buffer_frames(&[(100.0, 1.0)], 100.0, 1e-4), Some(0));
    }
}
