//! Frozen sets with fewer codewords of the least weight.
//!
//! The core uses its CRC only to reject words. Once the list is long, most of its failures are
//! therefore frames that lie nearer to a light codeword of the polar code than to the one sent.

use std::ops::Range;

use itertools::Itertools;

use crate::code::construction::{MAX_5G_LENGTH, polarization_weight, sequence_5g};

/// Whether adding row `other` to row `leader` of the transform leaves its weight as it is.
fn keeps_weight(leader: usize, other: usize) -> bool {
    other > leader && (other & !leader).is_power_of_two()
}

/// For each free row of `weight` index bits, the codewords of its weight that begin with it.
/// This is exact for a set that follows the partial order of the channels, and else an estimate.
fn counts(frozen: &[bool], weight: u32) -> Vec<(usize, f64)> {
    let free = frozen.iter().positions(|&f| !f).collect_vec();
    let count = |&row: &usize| {
        (row, libm::exp2(free.iter().filter(|&&other| keeps_weight(row, other)).count() as f64))
    };
    free.iter().filter(|row| row.count_ones() == weight).map(count).collect()
}

/// Sets that each have about half as many of the lightest codewords as the one before.
///
/// Each swap freezes the light row that takes part in most of them, which tends to be a very
/// reliable one, and frees the most reliable heavier row among the `usable` ones.
pub fn halvings(start: &[bool], usable: Range<usize>) -> Vec<Vec<bool>> {
    let length = start.len();
    let weight = start.iter().positions(|&f| !f).map(usize::count_ones).min().unwrap_or(0);
    let sequence = if length <= MAX_5G_LENGTH { sequence_5g(length) } else { polarization_weight(length) };
    let total = |counts: &[(usize, f64)]| counts.iter().map(|(_, count)| count).sum::<f64>();
    let (mut frozen, mut sets) = (start.to_vec(), Vec::new());
    let mut light = counts(&frozen, weight);
    let mut last = total(&light);
    let can_free = |&row: &usize| start[row] && usable.contains(&row) && row.count_ones() > weight;
    for heavier in sequence.into_iter().rev().filter(can_free) {
        let removed = |&(row, own): &(usize, f64)| {
            let halved = light.iter().filter(|&&(leader, _)| keeps_weight(leader, row));
            (row, own + halved.map(|(_, count)| count / 2.0).sum::<f64>())
        };
        let Some((row, _)) = light.iter().map(removed).min_by(|a, b| b.1.total_cmp(&a.1)) else { break };
        (frozen[row], frozen[heavier]) = (true, false);
        light = counts(&frozen, weight);
        // The threshold is above a half, because two swaps often fall just short of halving the count.
        if total(&light) <= 0.6 * last {
            last = total(&light);
            sets.push(frozen.clone());
        }
    }
    sets
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::construction::frozen_mask;
    use crate::code::{Code, Crc};

    /// The codewords of weight 4, by enumeration.
    fn enumerated(frozen: &[bool]) -> usize {
        let code = Code::with_crc(frozen, Crc::NONE);
        let encode = |value: u32| code.encode(&(0..16).map(|bit| (value >> bit & 1) as u8).collect_vec());
        (0..1 << 16).filter(|&value| encode(value).iter().sum::<u8>() == 4).count()
    }

    #[test]
    fn counts_agree_with_enumeration_and_fall() {
        // The Reed-Muller code of distance 8, with two rows traded for rows of weight 4.
        let mut start = frozen_mask(&sequence_5g(32), 16);
        start.swap(7, 20);
        start.swap(11, 24);
        let counted: f64 = counts(&start, 2).iter().map(|(_, count)| count).sum();
        assert_eq!((counted, enumerated(&start)), (24.0, 24));
        let sets = halvings(&start, 0..32);
        assert!(2 * enumerated(&sets[0]) <= enumerated(&start));
    }
}
