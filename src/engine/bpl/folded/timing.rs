//! The cycles that the parts of the folded engine take.

use super::Folding;
use crate::engine::bpl::BplSpec;
use crate::engine::bpl::timing::Costs;
use crate::stream::input::feeder::COPY_LATENCY;

/// The cycles from the step of a stop test's last RAM word to the test's outcome.
const STOP_LATENCY: u64 = 8;
/// The shuffler's last write may wait for one of the input's.
const WRITE_WAIT: u64 = 1;
/// The cycles from the inverse permutation's last read until the word is on offer.
const OFFER_LATENCY: u64 = 7;

pub fn costs(spec: &BplSpec, folding: Folding) -> Costs {
    let (places, words) = (folding.writes.places(spec) as u64, folding.words(spec) as u64);
    let stall = (folding.pipeline as u64).saturating_sub(words / 2);
    let first_requests = if folding.writes.is_filled_by(spec) { 2 * words } else { places };
    let requests = |graph: usize| if graph == 0 { first_requests } else { places };
    Costs {
        iteration: 2 * (spec.code().stages() as u64 - 1) * (words + stall),
        stopping: words + STOP_LATENCY,
        planning: 0,
        shuffling: vec![places + COPY_LATENCY + WRITE_WAIT; spec.graphs().len()],
        unshuffling: (0..spec.graphs().len()).map(|graph| requests(graph) - 1 + OFFER_LATENCY).collect(),
    }
}
