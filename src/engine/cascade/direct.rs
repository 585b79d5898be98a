//! The hand-over between two engines that hold one block at a time. The second copies each block as the
//! first takes it, and both offer their words to the same checker.

use super::HandOver;
use crate::core::{CoreSpec, HardwareOptions, Size, Top, bits_for};
use crate::decoder::Block;
use crate::engine::{Engine, EngineTiming, Intake};
use crate::error::Result;
use crate::hdl::verilog::widen;
use crate::hdl::{Stream, render};
use crate::spec::Spec;

/// An engine that can stand first in a cascade.
pub trait Leader: Engine + Clone + 'static {
    /// This engine as it works in front of one that needs `reserved_tests` of a block's CRC tests.
    fn leading(self, reserved_tests: u32) -> Result<Self>;
    /// This engine for a frame that brings a budget of iterations.
    fn budgeted(&self, budget: u32) -> Self;
    /// The timing of both engines together.
    fn timing_before(
        &self,
        core: &CoreSpec,
        spec: &Spec,
        retry: Box<dyn RetryTiming>,
    ) -> Box<dyn EngineTiming>;
}

/// An engine that can stand second in a cascade.
pub trait Follower: Engine + Clone + 'static {
    fn retry_timing(&self, core: &CoreSpec, spec: &Spec) -> Box<dyn RetryTiming>;
    /// Like [`Engine::build`], but the engine copies each block when `taken` is set, and decodes its
    /// copy only when `valid` is set for a cycle. The `side` fields of `stream` are those of that copy,
    /// and `selected` is set while the output sees this engine's words. Signals that the engine adds to
    /// `stream` reach the output, unless the first engine gives them too.
    fn build_behind(&self, core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str);
}

/// The clock cycles that the second engine of a cascade takes.
pub trait RetryTiming: Send + Sync {
    /// The cycle in which the output accepts a block that the first engine gave up in cycle `started`.
    /// The output has room for a result from cycle `room`.
    fn retry(&self, started: u64, block: &Block, room: u64) -> u64;
    /// The `first` engine's slowest block, with the slowest retry.
    fn slowest_after(&self, first: Block) -> Block;
}

#[derive(Clone, Debug)]
pub struct Direct<F, S> {
    first: F,
    second: S,
}

impl<F: Leader, S: Follower> Direct<F, S> {
    pub fn new(first: F, second: S) -> Result<Self> {
        Ok(Self { first: first.leading(second.list_size() as u32)?, second })
    }
}

/// The context of the module that passes on the words of either engine.
struct Selector {
    first_index_bits: usize,
    second_index_bits: usize,
}

impl<F: Leader, S: Follower> HandOver for Direct<F, S> {
    const DATASHEET: &str = "The second engine takes over a block as soon as the first gives up, or the CRC \
        rejects one of its words. The result is then the second engine's.";

    fn engines(&self) -> [&dyn Engine; 2] {
        [&self.first, &self.second]
    }

    fn with_budget(&self, budget: u32) -> Option<Self> {
        Some(Self { first: self.first.budgeted(budget), ..self.clone() })
    }

    fn second_spec(&self, spec: &Spec) -> Spec {
        spec.clone()
    }

    fn intake(&self, spec: &Spec, options: &HardwareOptions, least_lanes: usize) -> Result<Intake> {
        self.first.intake(spec, options, least_lanes)
    }

    fn timing(&self, core: &CoreSpec, spec: &Spec) -> Box<dyn EngineTiming> {
        self.first.timing_before(core, spec, self.second.retry_timing(core, spec))
    }

    fn size(&self, core: &CoreSpec) -> Size {
        self.first.size(core) + self.second.size(core)
    }

    fn build(&self, core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str) {
        let mut retry = stream.clone();
        retry.set("valid", "retry_start");
        self.first.build(core, top, stream, "first");
        retry.set("rejected", stream.wire("reject"));
        retry.set("selected", format!("{name}_retried"));
        top.carry_side(&mut retry, &stream.wire("side"));
        self.second.build_behind(core, top, &mut retry, "second");

        let index_bits = |engine: &dyn Engine| bits_for(engine.list_size() - 1);
        let p = &Selector {
            first_index_bits: index_bits(&self.first),
            second_index_bits: index_bits(&self.second),
        };
        top.stage(stream, name, "", &render!(p: Selector, "engine/cascade/selector.v"));
        top.netlist.take("second", &mut retry);
        stream.fill_from(&retry);
    }
}
