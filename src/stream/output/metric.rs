//! The modules that measure a word against a block's LLRs, which the RNTI guard and the confidence share.

use crate::core::{CoreSpec, Top};
use crate::hdl::render;

/// Makes `magnitude_sum`, `reencoder` and `plane_copy` available to the stages.
pub(super) fn add_modules(core: &CoreSpec, top: &mut Top) {
    let p = core;
    top.add("", include_str!("../../../templates/stream/output/metric/magnitude_sum.v"));
    top.add("", &render!(p: CoreSpec, "stream/output/metric/reencoder.v"));
    top.add("", include_str!("../../../templates/stream/output/metric/plane_copy.v"));
}

/// The cycles from the number of a chunk of so many positions to its sum: one to fetch it, and those of the tree.
pub(super) fn adding_cycles(chunk: usize) -> usize {
    2 + chunk.ilog2() as usize
}
