//! Which designs no other beats in both Eb/N0 and size.

use itertools::Itertools;

/// Estimated sizes that differ by less than this factor count as equal.
const SAME_SIZE: f64 = 1.03;
/// A larger design must gain this much, which is about what the search can tell apart.
const LEAST_GAIN_DB: f64 = 0.04;

/// One shape of one entrant of the race, with the Eb/N0 that the search expects it to need.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offer {
    pub entrant: usize,
    pub shape: usize,
    pub luts: usize,
    pub ebn0_db: f64,
    /// The least Eb/N0 that further simulation might show.
    pub least_db: f64,
}

/// Whether one of `offers` needs less than `ebn0_db`, and is no larger than `luts`.
pub fn is_beaten(offers: &[Offer], ebn0_db: f64, luts: usize) -> bool {
    offers.iter().any(|offer| offer.ebn0_db < ebn0_db && offer.luts as f64 <= SAME_SIZE * luts as f64)
}

/// At most `count` unbeaten offers, best first. The best and the smallest stay, and between them those that
/// differ most from their neighbours.
pub fn shortlist(offers: &[Offer], count: usize) -> Vec<Offer> {
    let unbeaten = offers.iter().filter(|offer| !is_beaten(offers, offer.ebn0_db, offer.luts));
    let mut front: Vec<Offer> = Vec::new();
    for offer in unbeaten.sorted_by_key(|offer| offer.luts) {
        if front.last().is_none_or(|smaller| offer.ebn0_db <= smaller.ebn0_db - LEAST_GAIN_DB) {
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

    #[test]
    fn the_shortlist_keeps_the_ends_and_the_knee() {
        let designs =
            [(1000, 4.0), (1010, 3.9), (2000, 3.0), (3000, 3.2), (4000, 2.9), (8000, 2.6), (9000, 2.59)];
        let offers =
            designs.map(|(luts, ebn0_db)| Offer { entrant: 0, shape: 0, luts, ebn0_db, least_db: ebn0_db });
        let sizes = |count| shortlist(&offers, count).iter().map(|offer| offer.luts).collect_vec();
        assert_eq!(sizes(9), [8000, 4000, 2000, 1010]);
        assert_eq!(sizes(3), [8000, 2000, 1010]);
        assert_eq!(sizes(1), [8000]);
    }
}
