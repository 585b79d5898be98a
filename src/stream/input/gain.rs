//! Gain control, which scales each block by a power of two before the engine takes it.

use crate::core::{CoreSpec, bits_for};
use crate::spec::Spec;

/// The name, width and value of each limit for the code `spec`, lowest first in a table entry's field `limit`.
pub fn limits(core: &CoreSpec, spec: Option<&Spec>) -> [(&'static str, usize, u32); 3] {
    let limits = spec.and_then(|spec| Some(spec.gain()?.limits(spec.chain())));
    let [sum, small, nonzero] = limits.map_or([0; 3], |all| [all.sum, all.small, all.nonzero]);
    let count_bits = core.stages() + 1;
    [("sum", sum_limit_bits(core), sum), ("small", count_bits, small), ("nonzero", count_bits, nonzero)]
}

/// The width of all limits together.
pub fn limits_bits(core: &CoreSpec) -> usize {
    limits(core, None).iter().map(|(_, bits, _)| bits).sum()
}

/// The width of the limit on a block's sum of magnitudes.
pub fn sum_limit_bits(core: &CoreSpec) -> usize {
    bits_for(core.own().gain().map_or(0, |rule| rule.most as usize * core.length()))
}
