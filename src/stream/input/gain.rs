//! Gain control, which scales each block by a power of two before the engine takes it.

use crate::core::table::Port;
use crate::core::{CoreSpec, Input, Top, bits_for};
use crate::hdl::{Stream, render};
use crate::spec::{GainRule, Spec};

/// Gain control takes two cycles to finish its sum, one to compare it and one to clip. Each
/// halving takes one more.
pub const LATENCY: u64 = 4;

struct GainControl<'a> {
    core: &'a CoreSpec,
    rule: GainRule,
    limits: [(&'static str, usize, u32); 3],
    /// The terms that are added up in a cycle.
    terms: usize,
    /// Whether a term is the change in a magnitude, to which rate recovery has added an LLR.
    incremental: bool,
}

impl<'a> GainControl<'a> {
    fn new(core: &'a CoreSpec) -> Option<Self> {
        let terms = if core.input() == Input::Banked { core.banks() } else { core.lanes() };
        let (rule, limits) = (core.own().gain()?, limits(core, Some(core.own())));
        Some(Self { core, rule, limits, terms, incremental: core.has_rate_recovery() })
    }

    /// Gain control counts the nonzero LLRs below each of these.
    fn bounds(&self) -> Vec<u32> {
        self.rule.small.iter().copied().chain(self.rule.tiny).collect()
    }
}

/// The header of the stages that give gain control its terms. It is empty without gain control.
pub(super) fn header(core: &CoreSpec) -> String {
    let Some(p) = &GainControl::new(core) else { return String::new() };
    render!(p: GainControl<'a>, "stream/input/gain.vh")
}

pub(super) fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream, header: &str) {
    let Some(p) = &GainControl::new(core) else { return };
    top.stage(stream, "scaled", header, &render!(p: GainControl<'a>, "stream/input/gain_control.v"));
    top.read_table("code", Port::Buffered, stream);
}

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
