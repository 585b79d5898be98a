//! The cycles that the parts of the parallel engine take.

use crate::core::{CoreSpec, Shuffler};
use crate::engine::bpl::BplSpec;
use crate::engine::bpl::timing::Costs;

/// The cycles from a decision until the next run can start: one tests the frozen bits, and one the CRC.
const STOP_LATENCY: u64 = 2;
/// The cycles from the last sub-routing to the word on offer.
const ROUTING_LATENCY: u64 = 1;

pub fn costs(core: &CoreSpec, spec: &BplSpec) -> Costs {
    let graphs = spec.graphs();
    let planning = core.own().code().stages() as u64;
    let changes = graphs.windows(2).map(|pair| match super::shuffler(core) {
        Shuffler::Pgu => planning + pair[1].relative_to(&pair[0]).sub_routings() as u64,
        Shuffler::Benes => 0,
    });
    let ways_back =
        graphs[1..].iter().map(|order| order.relative_to(&graphs[0]).sub_routings() as u64 + ROUTING_LATENCY);
    Costs {
        iteration: spec.code().stages() as u64 - 1,
        stopping: STOP_LATENCY,
        planning,
        shuffling: [0].into_iter().chain(changes).collect(),
        unshuffling: [0].into_iter().chain(ways_back).collect(),
    }
}
