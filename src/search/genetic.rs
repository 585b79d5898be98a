//! Genetic choice of a list, after Geiselhart et al., "CRC-Aided Belief Propagation List Decoding
//! of Polar Codes".

use std::cmp::Reverse;

use itertools::Itertools;
use rand::seq::{IndexedRandom, SliceRandom, index};
use rand::{Rng, RngExt};

const POPULATION: usize = 64;
const SURVIVORS: usize = 16;
const GENERATIONS: usize = 600;

/// `size` candidates that together decode many frames, given the frames that each decodes.
pub fn cover(decoded: &[Vec<usize>], frames: usize, size: usize, rng: &mut impl Rng) -> Vec<usize> {
    let bits = |frames_decoded: &Vec<usize>| {
        let mut row = vec![0u64; frames.div_ceil(64)];
        frames_decoded.iter().for_each(|frame| row[frame / 64] |= 1 << (frame % 64));
        row
    };
    let rows = decoded.iter().map(bits).collect_vec();
    let scored = |set: Vec<usize>| {
        let mut union = vec![0; frames.div_ceil(64)];
        for &candidate in &set {
            union.iter_mut().zip(&rows[candidate]).for_each(|(all, own)| *all |= own);
        }
        (
            Reverse(union.iter().map(|word| word.count_ones()).sum::<u32>()),
            set.into_iter().sorted().collect_vec(),
        )
    };
    let mut population =
        (0..POPULATION).map(|_| scored(index::sample(rng, rows.len(), size).into_vec())).collect_vec();
    for _ in 0..GENERATIONS {
        population = population.into_iter().sorted().dedup().take(SURVIVORS).collect();
        let children = (SURVIVORS..POPULATION).map(|_| {
            let mut genes =
                population.sample(rng, 2).flat_map(|(_, set)| set).copied().unique().collect_vec();
            genes.shuffle(rng);
            genes.insert(0, rng.random_range(0..rows.len()));
            scored(genes.into_iter().unique().take(size).collect())
        });
        let children = children.collect_vec();
        population.extend(children);
    }
    let (_, best) = population.into_iter().min().expect("the population is not empty");
    // A serial decoder should try the strongest first.
    best.into_iter().sorted_by_key(|&candidate| Reverse(decoded[candidate].len())).collect()
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn finds_the_pair_that_a_greedy_choice_misses() {
        let mut decoded = vec![vec![1, 2, 3, 4, 5], vec![0, 1, 2, 3], vec![4, 5, 6]];
        decoded.extend((0..200).map(|i| vec![i % 6]));
        assert_eq!(cover(&decoded, 7, 2, &mut Xoshiro256PlusPlus::seed_from_u64(1)), [1, 2]);
    }
}
