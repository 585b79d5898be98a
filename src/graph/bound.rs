//! Graph selection without simulation, after Kamenev et al., "Permutation Decoding of Polar Codes".

use super::StageOrder;
use crate::code::construction::mean_llrs;

/// The default list moves this many stages next to the channel: 720 orders, more than any list.
const MOVED_STAGES: usize = 6;
/// Orders that differ by one swap fail on nearly the same frames.
const DEFAULT_DISTANCE: usize = 3;

/// A list for any code, at once. A shorter list is the start of a longer one.
pub fn default_list(frozen: &[bool], size: usize) -> Vec<StageOrder> {
    let stages = frozen.len().ilog2() as usize;
    let ranked =
        rank(frozen, StageOrder::all(stages, stages.saturating_sub(MOVED_STAGES)), waterfall_esn0(frozen));
    spread(ranked, size, DEFAULT_DISTANCE)
}

/// Sorts `candidates` by the block error rate of successive cancellation on each (equation 6).
pub fn rank(frozen: &[bool], candidates: impl Iterator<Item = StageOrder>, esn0: f64) -> Vec<StageOrder> {
    let costs = position_costs(frozen.len(), esn0);
    let mut scored: Vec<(f64, StageOrder)> =
        candidates.map(|order| (cost(&order.shuffle(frozen), &costs), order)).collect();
    scored.sort_by(|a, b| a.0.total_cmp(&b.0));
    scored.into_iter().map(|(_, order)| order).collect()
}

/// The identity, then the best of `ranked` that keep a Hamming distance from all taken so far.
/// The distance shrinks when the candidates run out.
pub fn spread(ranked: Vec<StageOrder>, size: usize, distance: usize) -> Vec<StageOrder> {
    let mut list: Vec<StageOrder> =
        ranked.first().map(|order| StageOrder::identity(order.stages().len())).into_iter().collect();
    for least in (1..=distance.max(1)).rev() {
        for order in &ranked {
            if list.len() < size && list.iter().all(|taken| taken.hamming_distance(order) >= least) {
                list.push(order.clone());
            }
        }
    }
    list
}

/// The linear Es/N0 at which successive cancellation loses about one block in a hundred.
pub fn waterfall_esn0(frozen: &[bool]) -> f64 {
    let (mut low, mut high): (f64, f64) = (1e-4, 1e2);
    for _ in 0..9 {
        let middle = (low * high).sqrt();
        if cost(frozen, &position_costs(frozen.len(), middle)) > 0.01 { low = middle } else { high = middle }
    }
    high
}

/// -ln(1 - error probability) at each position, so that costs add.
fn position_costs(length: usize, esn0: f64) -> Vec<f64> {
    mean_llrs(length, esn0).iter().map(|mean| -libm::log1p(-0.5 * libm::erfc(mean.sqrt() / 2.0))).collect()
}

fn cost(frozen: &[bool], costs: &[f64]) -> f64 {
    costs.iter().zip(frozen).filter(|(_, frozen)| !**frozen).map(|(cost, _)| cost).sum()
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::code::construction::{frozen_mask, sequence_5g};

    #[test]
    fn lists_are_distinct_nested_and_start_with_the_identity() {
        for (length, size) in [(8, 6), (32, 120), (256, 256)] {
            let frozen = frozen_mask(&sequence_5g(length), length / 2);
            let list = default_list(&frozen, size);
            assert_eq!(list.iter().unique().count(), size);
            assert!(list[0].is_identity());
            assert_eq!(default_list(&frozen, 5), list[..5]);
        }
    }
}
