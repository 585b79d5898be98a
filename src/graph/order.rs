//! Stage orders and the shuffles that stand in for them.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

/// n!, the number of stage orders, or `usize::MAX` if that is larger.
pub fn order_count(stages: usize) -> usize {
    (1..=stages).fold(1, usize::saturating_mul)
}

/// A permutation `[p0 … p(n-1)]` of the stages. Stage 0 is next to u.
///
/// Position i of the shuffled vector takes the source position whose bit p_j equals bit j of i.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "Vec<usize>")]
pub struct StageOrder(Vec<usize>);

impl TryFrom<Vec<usize>> for StageOrder {
    type Error = String;

    fn try_from(stages: Vec<usize>) -> Result<Self, String> {
        if stages.iter().copied().sorted().eq(0..stages.len()) {
            Ok(Self(stages))
        } else {
            Err(format!("a stage order holds each of 0 to {} once", stages.len().saturating_sub(1)))
        }
    }
}

impl StageOrder {
    pub fn identity(stages: usize) -> Self {
        Self((0..stages).collect())
    }

    /// Every order that leaves the first `fixed` stages in place, the identity first.
    pub fn all(stages: usize, fixed: usize) -> impl Iterator<Item = Self> {
        (fixed..stages).permutations(stages - fixed).map(move |moved| Self((0..fixed).chain(moved).collect()))
    }

    pub fn stages(&self) -> &[usize] {
        &self.0
    }

    pub fn is_identity(&self) -> bool {
        self.0.is_sorted()
    }

    /// The source position of each position of the shuffled vector.
    pub fn sources(&self) -> Vec<usize> {
        let mut sources = vec![0];
        for stage in &self.0 {
            let half = sources.len();
            sources.extend_from_within(..);
            sources[half..].iter_mut().for_each(|source| *source |= 1 << stage);
        }
        sources
    }

    pub fn shuffle<T: Copy>(&self, natural: &[T]) -> Vec<T> {
        self.sources().into_iter().map(|source| natural[source]).collect()
    }

    /// Undoes [`Self::shuffle`].
    pub fn recover<T: Copy>(&self, shuffled: &[T]) -> Vec<T> {
        Self::identity(self.0.len()).relative_to(self).shuffle(shuffled)
    }

    /// The order that takes a vector already shuffled by `base` to this order.
    pub fn relative_to(&self, base: &Self) -> Self {
        let place = |stage| base.0.iter().position(|s| s == stage).expect("orders of one length");
        Self(self.0.iter().map(place).collect())
    }

    /// How many sub-routings make up this shuffle: the sum in Ren's equation 24.
    pub fn sub_routings(&self) -> usize {
        self.0.iter().tuple_combinations().filter(|(a, b)| a > b).count()
    }

    /// The number of places at which two orders differ.
    pub fn hamming_distance(&self, other: &Self) -> usize {
        self.0.iter().zip(&other.0).filter(|(a, b)| a != b).count()
    }
}

/// One row of a graph file.
impl fmt::Display for StageOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0.iter().format(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sources_follow_the_convention() {
        let order = StageOrder::try_from(vec![2, 0, 1]).unwrap();
        assert_eq!(order.sources(), [0, 4, 1, 5, 2, 6, 3, 7]);
        assert_eq!(order.sub_routings(), 2);
    }

    #[test]
    fn shuffles_compose_and_invert() {
        let natural: Vec<usize> = (0..16).collect();
        for (base, order) in StageOrder::all(4, 0).cartesian_product(StageOrder::all(4, 0).collect_vec()) {
            assert_eq!(order.relative_to(&base).shuffle(&base.shuffle(&natural)), order.shuffle(&natural));
            assert_eq!(order.recover(&order.shuffle(&natural)), natural);
        }
    }

    #[test]
    fn only_permutations_exist() {
        assert!(StageOrder::try_from(vec![0, 0, 1]).is_err());
        assert!(StageOrder::try_from(vec![1, 2, 3]).is_err());
    }
}
