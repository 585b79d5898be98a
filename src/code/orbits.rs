//! Frozen sets that many stage orders leave as they are, after Kamenev et al., "Permutation
//! Decoding of Polar Codes", section IV-B.

use itertools::Itertools;

use super::construction::mean_llrs;

/// The stages next to u that stay in place: the paper's 2 at N = 32 and 4 at N = 512.
pub fn fixed_stages(length: usize) -> usize {
    length.ilog2() as usize / 2
}

/// The sets of positions that the orders of the other stages map onto themselves (equation 7).
fn orbits(length: usize) -> Vec<Vec<usize>> {
    let fixed = fixed_stages(length);
    let orbits = (0..length).into_group_map_by(|i| (i % (1 << fixed), (i >> fixed).count_ones()));
    orbits.into_values().sorted().collect()
}

/// Frees `free` positions, in whole orbits where it can, for a linear Es/N0.
pub fn frozen_mask(length: usize, free: usize, esn0: f64) -> Vec<bool> {
    let means = mean_llrs(length, esn0);
    let least_mean = |orbit: &Vec<usize>| orbit.iter().map(|&i| means[i]).fold(f64::INFINITY, f64::min);
    let mut orbits = orbits(length);
    orbits.sort_by(|a, b| least_mean(b).total_cmp(&least_mean(a)));
    let costs = orbits.iter().map(|orbit| 0.5 * libm::erfc(least_mean(orbit).sqrt() / 2.0)).collect_vec();

    let mut chosen = vec![false; length];
    knapsack(&orbits, &costs, free).for_each(|&i| chosen[i] = true);
    // To fit the size, the knapsack may skip a small orbit that is more reliable than one it took. So every
    // position above a chosen one in the partial order is chosen too.
    for i in 0..length {
        chosen[i] |= (0..length.ilog2()).any(|j| chosen[i & !(1 << j)]);
    }
    // Any excess comes out of the worst orbits, their least reliable positions first.
    let best_first = orbits.iter().flat_map(|o| o.iter().sorted_by(|&&a, &&b| means[b].total_cmp(&means[a])));
    let mut frozen = vec![true; length];
    best_first.filter(|&&i| chosen[i]).take(free).for_each(|&i| frozen[i] = false);
    frozen
}

/// The positions of the cheapest orbits that hold at least `wanted` between them.
fn knapsack<'a>(orbits: &'a [Vec<usize>], costs: &[f64], wanted: usize) -> impl Iterator<Item = &'a usize> {
    let mut least = vec![f64::INFINITY; wanted + 1];
    least[0] = 0.0;
    let mut taken = vec![vec![false; wanted + 1]; orbits.len()];
    for ((orbit, cost), taken) in orbits.iter().zip(costs).zip(&mut taken) {
        for size in (1..=wanted).rev() {
            let with = least[size.saturating_sub(orbit.len())] + cost;
            if with < least[size] {
                (least[size], taken[size]) = (with, true);
            }
        }
    }
    let mut missing = wanted;
    orbits.iter().zip(taken).rev().flat_map(move |(orbit, taken)| {
        let members = if taken[missing] { orbit.as_slice() } else { &[] };
        missing = missing.saturating_sub(members.len());
        members
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::StageOrder;

    #[test]
    fn the_orbits_at_length_32_are_those_of_equation_8() {
        let triples = [
            [15, 23, 27],
            [7, 11, 19],
            [13, 21, 25],
            [14, 22, 26],
            [12, 20, 24],
            [5, 9, 17],
            [6, 10, 18],
            [4, 8, 16],
        ];
        let singles = [31, 29, 30, 28, 3, 1, 2, 0].map(|i| vec![i]);
        assert_eq!(orbits(32), triples.map(Vec::from).into_iter().chain(singles).sorted().collect_vec());
    }

    #[test]
    fn the_papers_codes_are_the_same_on_all_120_graphs() {
        for free in [170, 256] {
            let frozen = frozen_mask(512, free, 1.78 * free as f64 / 512.0);
            assert_eq!(StageOrder::all(9, 4).filter(|order| order.shuffle(&frozen) == frozen).count(), 120);
        }
    }

    #[test]
    fn every_size_is_met_with_at_most_one_orbit_split() {
        for (length, esn0) in [(8, 1.0), (64, 0.01), (128, 1.0), (128, 100.0)] {
            for free in 1..=length {
                let frozen = frozen_mask(length, free, esn0);
                assert_eq!(frozen.iter().filter(|&&f| !f).count(), free);
                assert!(!frozen[length - 1], "{length} {free}");
                let split = orbits(length).into_iter().filter(|o| !o.iter().map(|&i| frozen[i]).all_equal());
                assert!(split.count() <= 1, "{length} {free}");
            }
        }
    }
}
