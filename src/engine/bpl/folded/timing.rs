//! The costs of the folded engine, and of the copy that feeds it.

use super::list::Costs;
use crate::core::{CoreSpec, Folding};
use crate::spec::Spec;

/// From the start of a test's last word to its outcome, less the test's first cycle.
const STOP_LATENCY: u64 = 8;
/// From a copier's last request to its last write.
const COPY_LATENCY: u64 = 5;
/// The shuffler's last write may wait for one of the input's.
const WRITE_WAIT: u64 = 1;
/// From recovery's last request to the word on offer.
const RECOVERY_LATENCY: u64 = 7;

pub(super) fn costs(spec: &Spec, folding: Folding) -> Costs {
    let (places, words) = (folding.places(spec) as u64, folding.words(spec) as u64);
    let stall = (folding.pipeline as u64).saturating_sub(words / 2);
    let first_requests = if folding.is_filled_by(spec) { 2 * words } else { places };
    let requests = |graph: usize| if graph == 0 { first_requests } else { places };
    Costs {
        iteration: 2 * (spec.code().stages() as u64 - 1) * (words + stall),
        stopping: words + STOP_LATENCY,
        planning: 0,
        shuffling: vec![places + COPY_LATENCY + WRITE_WAIT; spec.graphs().len()],
        recovery: (0..spec.graphs().len()).map(|graph| requests(graph) - 1 + RECOVERY_LATENCY).collect(),
    }
}

/// From the start of a block's copy into the engine to its last write.
pub(super) fn copying(core: &CoreSpec, spec: &Spec, folding: Folding) -> u64 {
    let places = folding.places(spec);
    let by_groups = core.copies_groups(spec) && folding.is_filled_by(spec);
    (if by_groups { 2 * places / folding.group - 1 } else { places }) as u64 + COPY_LATENCY
}
