//! How long a programmable core's checker takes.

use crate::code::nr::Link;
use crate::hardware::CoreSpec;
use crate::spec::Spec;

/// From the last chunk to the answer.
const PACKING: u64 = 4;
/// Where the mask is in RAM, the cycles before the first chunk.
const FETCHING: u64 = 2;
/// What the downlink's interleaver adds. The narrow form takes 41 steps through its table.
const DEINTERLEAVING: u64 = 1;
pub const NARROW_DEINTERLEAVING: u64 = 41 + 4;

/// From a word on offer to its answer. `None` for a fixed core, which answers at once.
pub(super) fn cycles(core: &CoreSpec, spec: &Spec) -> Option<u64> {
    let interleaved = spec.origin().format().is_some_and(|format| format.link() != Link::Uplink);
    let (fetching, deinterleaving) =
        if core.in_memory() { (FETCHING, NARROW_DEINTERLEAVING) } else { (0, DEINTERLEAVING) };
    let chunks = spec.code().length().div_ceil(core.check_lanes()) as u64;
    core.table().map(|_| fetching + chunks + PACKING + u64::from(interleaved) * deinterleaving)
}
