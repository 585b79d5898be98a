//! Which designs no other beats in both Eb/N0 and size.

use itertools::Itertools;

/// Estimated sizes that differ by less than this factor count as equal.
const SAME_SIZE: f64 = 1.03;
/// Among the variants of one decoder, each dB is worth this much more of that factor. A poor frozen set may
/// give a slightly smaller core, which nobody wants.
const SIZE_PER_DB: f64 = 0.3;
/// A design's Eb/N0 is a whole number of steps, which are about what the search can tell apart.
pub const STEPS_PER_DB: f64 = 20.0;

/// One shape of one entrant of the race, with the Eb/N0 that the search expects it to need.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offer {
    pub entrant: usize,
    pub shape: usize,
    /// The entrant of which this one is a variant, or else the entrant itself.
    pub family: usize,
    pub luts: usize,
    pub ebn0_db: f64,
    /// The least Eb/N0 that further simulation might show.
    pub least_db: f64,
}

/// The first step that is not below `ebn0_db`.
pub fn step_from(ebn0_db: f64) -> i32 {
    (STEPS_PER_DB * ebn0_db - 1e-6).ceil() as i32
}

/// Whether `own` is beaten if it needs `ebn0_db`: one of `offers` needs less, and is not notably larger.
pub fn is_beaten(offers: &[Offer], own: &Offer, ebn0_db: f64) -> bool {
    offers.iter().any(|rival| {
        let gain_db = ebn0_db - rival.ebn0_db;
        let slack = if rival.family == own.family { SIZE_PER_DB * gain_db } else { 0.0 };
        gain_db > 0.0 && rival.luts as f64 <= (SAME_SIZE + slack) * own.luts as f64
    })
}

/// At most `count` unbeaten offers, best first. The best and the smallest stay, and between them those that
/// differ most from their neighbours.
pub fn shortlist(offers: &[Offer], count: usize) -> Vec<Offer> {
    let unbeaten = offers.iter().filter(|offer| !is_beaten(offers, offer, offer.ebn0_db));
    let mut front: Vec<Offer> = Vec::new();
    for offer in unbeaten.sorted_by_key(|offer| offer.luts) {
        if front.last().is_none_or(|smaller| step_from(offer.ebn0_db) < step_from(smaller.ebn0_db)) {
            front.push(*offer);
        }
    }
    while front.len() > count {
        // The area of the trade-off that only the middle one of three offers covers.
        let worth = |(smaller, own, larger): (&Offer, &Offer, &Offer)| {
            (smaller.ebn0_db - own.ebn0_db) * libm::log(larger.luts as f64 / own.luts as f64)
        };
        let least = front.iter().tuple_windows().map(worth).position_min_by(f64::total_cmp);
        front.remove(least.map_or(0, |window| window + 1));
    }
    front.reverse();
    front
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offer(family: usize, (luts, ebn0_db): (usize, f64)) -> Offer {
        Offer { entrant: 0, shape: 0, family, luts, ebn0_db, least_db: ebn0_db }
    }

    #[test]
    fn a_slightly_smaller_core_stays_only_if_it_is_another_decoder() {
        let (good, poor) = (offer(0, (1100, 3.0)), (1000, 3.6));
        assert!(is_beaten(&[good], &offer(0, poor), poor.1) && !is_beaten(&[good], &offer(1, poor), poor.1));
    }

    #[test]
    fn the_shortlist_keeps_the_ends_and_the_knee() {
        let designs =
            [(1000, 4.0), (1010, 3.9), (2000, 3.0), (3000, 3.2), (4000, 2.9), (8000, 2.6), (9000, 2.59)];
        let offers =
            designs.into_iter().enumerate().map(|(family, design)| offer(family, design)).collect_vec();
        let sizes = |count| shortlist(&offers, count).iter().map(|offer| offer.luts).collect_vec();
        assert_eq!(sizes(9), [8000, 4000, 2000, 1010]);
        assert_eq!(sizes(3), [8000, 2000, 1010]);
        assert_eq!(sizes(1), [8000]);
    }
}
