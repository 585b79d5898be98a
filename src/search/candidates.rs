//! The stage orders that a search chooses from.

use itertools::Itertools;
use rand::Rng;
use rand::seq::SliceRandom;

use crate::graph::{StageOrder, bound, order_count};

/// The 9! orders of nine stages. Ranking more takes too long, so a sample stands in for them.
const MOST_RANKED: usize = 362_880;

/// The identity and random other orders that leave the first `fixed` stages in place.
pub fn random(stages: usize, fixed: usize, count: usize, rng: &mut impl Rng) -> Vec<StageOrder> {
    let drawn = std::iter::repeat_with(|| {
        let mut order = (0..stages).collect_vec();
        order[fixed..].shuffle(rng);
        StageOrder::try_from(order).expect("a shuffle is a permutation")
    });
    let all = [StageOrder::identity(stages)].into_iter().chain(drawn);
    all.unique().take(count.min(order_count(stages - fixed))).collect()
}

/// The identity and its cyclic shifts.
pub fn cyclic(stages: usize) -> Vec<StageOrder> {
    let shifted = |shift| (0..stages).map(|stage| (stage + shift) % stages).collect_vec();
    (0..stages).map(|shift| StageOrder::try_from(shifted(shift)).expect("a shift is a permutation")).collect()
}

/// The orders that leave the first `fixed` stages in place, best first by the error bound of
/// successive cancellation at a linear Es/N0.
pub fn ranked(frozen: &[bool], fixed: usize, esn0: f64, rng: &mut impl Rng) -> Vec<StageOrder> {
    let stages = frozen.len().ilog2() as usize;
    if order_count(stages - fixed) <= MOST_RANKED {
        return bound::rank(frozen, StageOrder::all(stages, fixed), esn0);
    }
    // Most good orders move few stages, and a uniform sample would miss them.
    let likely = StageOrder::all(stages, stages - 8);
    bound::rank(frozen, likely.chain(random(stages, fixed, MOST_RANKED / 2, rng)).unique(), esn0)
}
