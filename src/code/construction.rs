//! Reliability sequences, least reliable position first, and the frozen sets that they give.

use itertools::Itertools;

use super::tables;

/// The largest N that the 5G sequence covers.
pub const MAX_5G_LENGTH: usize = 1024;

/// The sequence of TS 38.212.
pub fn sequence_5g(length: usize) -> Vec<usize> {
    assert!(length <= MAX_5G_LENGTH);
    tables::reliability_sequence(length)
}

/// Polarization weight, the β-expansion of the index with β = 2^(1/4).
pub fn polarization_weight(length: usize) -> Vec<usize> {
    let weight = |i: usize| {
        (0..length.ilog2()).filter(|j| i >> j & 1 == 1).map(|j| libm::exp2(f64::from(j) / 4.0)).sum()
    };
    ascending(&(0..length).map(weight).collect::<Vec<f64>>())
}

/// Density evolution under the Gaussian approximation, at a linear Es/N0.
pub fn gaussian_approximation(length: usize, esn0: f64) -> Vec<usize> {
    ascending(&mean_llrs(length, esn0))
}

/// Arıkan's bounds on the Bhattacharyya parameter Z, at a linear Es/N0.
pub fn bhattacharyya(length: usize, esn0: f64) -> Vec<usize> {
    // Z and 1 - Z both underflow at large N, so the recursion works on the log-odds ln((1 - Z) / Z).
    let squared = |odds: f64| {
        odds + if odds > 0.0 {
            odds + libm::log1p(2.0 * libm::exp(-odds))
        } else {
            libm::log(2.0 + libm::exp(odds))
        }
    };
    ascending(&evolve(length, log_odds(esn0), |odds| -squared(-odds), squared))
}

/// ln((1 - Z) / Z) of the Gaussian channel, at a linear Es/N0.
pub(super) fn log_odds(esn0: f64) -> f64 {
    esn0 + libm::log(-libm::expm1(-esn0))
}

/// The mean LLR that successive cancellation sees at each position, at a linear Es/N0.
pub fn mean_llrs(length: usize, esn0: f64) -> Vec<f64> {
    evolve(length, 4.0 * esn0, |mean| check_node_mean(mean, mean), |mean| 2.0 * mean)
}

/// Freezes all but the `free` most reliable positions of `sequence`.
pub fn frozen_mask(sequence: &[usize], free: usize) -> Vec<bool> {
    let mut frozen = vec![true; sequence.len()];
    sequence.iter().rev().take(free).for_each(|&i| frozen[i] = false);
    frozen
}

fn evolve(length: usize, channel: f64, worse: impl Fn(f64) -> f64, better: impl Fn(f64) -> f64) -> Vec<f64> {
    (0..length.ilog2())
        .fold(vec![channel], |level, _| level.iter().flat_map(|&v| [worse(v), better(v)]).collect())
}

/// φ⁻¹(1 - (1 - φ(a)) (1 - φ(b))), with φ(m) = 1 - E[tanh(L / 2)] for L ~ N(m, 2m).
pub(super) fn check_node_mean(a: f64, b: f64) -> f64 {
    let mean = a.min(b);
    let (weaker, stronger) = (log_phi(mean), log_phi(a.max(b)));
    let target = if libm::exp(weaker) < 0.5 {
        weaker + libm::log(1.0 + libm::exp(stronger - weaker) - libm::exp(stronger))
    } else {
        libm::log1p(-libm::expm1(weaker) * libm::expm1(stronger))
    };
    // Bisection on a logarithmic scale keeps tiny means apart.
    let (mut low, mut high) = (f64::MIN_POSITIVE, mean);
    for _ in 0..50 {
        let middle = low.sqrt() * high.sqrt();
        if log_phi(middle) > target { low = middle } else { high = middle }
    }
    high
}

/// ln φ: Chung's approximation, with a series below 0.2 where that one exceeds 1.
fn log_phi(mean: f64) -> f64 {
    if mean < 0.2 {
        mean * (-0.5 + mean * (0.125 - 0.125 * mean))
    } else if mean < 14.39 {
        0.0218 - 0.4527 * libm::pow(mean, 0.86)
    } else {
        0.5 * libm::log(std::f64::consts::PI / mean) - mean / 4.0 + libm::log1p(-10.0 / (7.0 * mean))
    }
}

/// The positions by rising reliability. Of two equal ones, the lower index comes first.
pub fn ascending(reliability: &[f64]) -> Vec<usize> {
    (0..reliability.len()).sorted_by(|&a, &b| reliability[a].total_cmp(&reliability[b])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all(length: usize) -> [Vec<usize>; 3] {
        [polarization_weight(length), gaussian_approximation(length, 0.9), bhattacharyya(length, 0.9)]
    }

    #[test]
    fn every_construction_gives_the_known_order_at_length_8() {
        for sequence in all(8).into_iter().chain([sequence_5g(8)]) {
            assert_eq!(sequence, [0, 1, 2, 4, 3, 5, 6, 7]);
        }
    }

    #[test]
    fn setting_an_index_bit_never_lowers_reliability() {
        for sequence in all(4096) {
            for free in [100, 1024, 2048, 3900] {
                let frozen = frozen_mask(&sequence, free);
                for i in (0..4096).filter(|&i| !frozen[i]) {
                    assert!((0..12).all(|j| !frozen[i | 1 << j]), "{i}");
                }
            }
        }
    }

    #[test]
    fn constructions_nearly_agree_with_5g_at_half_rate() {
        let standard = frozen_mask(&sequence_5g(1024), 512);
        for sequence in all(1024) {
            let differing = frozen_mask(&sequence, 512).iter().zip(&standard).filter(|(a, b)| a != b).count();
            assert!(differing <= 32, "{differing}");
        }
    }
}
