//! An engine made of two others: the second retries each block that the first fails to decode.

use std::sync::Arc;

use super::{Engine, EngineKind, EngineSheet, EngineTiming, Intake, Writes};
use crate::core::registers::Setting;
use crate::core::sideband::Part;
use crate::core::{CoreSpec, HardwareOptions, Size, Top, bits_for};
use crate::decoder::{Block, BlockDecoder, ModelKind};
use crate::error::Result;
use crate::graph::StageOrder;
use crate::hdl::verilog::widen;
use crate::hdl::{Stream, render};
use crate::spec::{Options, Spec};
use crate::stream::input::Channel;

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
pub struct Cascade<F, S> {
    kind: EngineKind,
    first: F,
    second: S,
}

impl<F: Leader, S: Follower> Cascade<F, S> {
    pub fn new(kind: EngineKind, first: F, second: S) -> Result<Self> {
        Ok(Self { kind, first: first.leading(second.list_size() as u32)?, second })
    }
}

impl BlockDecoder for [Box<dyn BlockDecoder>; 2] {
    fn decode_block(&mut self, channel: &Channel<i16>, block: Block) -> Block {
        let block = self[0].decode_block(channel, block);
        if block.ok { block } else { self[1].decode_block(channel, block) }
    }
}

/// The context of the module that passes on the words of either engine.
struct Selector {
    first_index_bits: usize,
    second_index_bits: usize,
}

impl<F: Leader, S: Follower> Engine for Cascade<F, S> {
    fn kind(&self) -> EngineKind {
        self.kind
    }

    fn options(&self, others: Options) -> Options {
        self.second.options(self.first.options(others))
    }

    fn describe(&self) -> String {
        format!("{}; then {}", self.first.describe(), self.second.describe())
    }

    fn list_size(&self) -> usize {
        self.first.list_size().max(self.second.list_size())
    }

    fn llrs_grow(&self) -> bool {
        self.first.llrs_grow() || self.second.llrs_grow()
    }

    fn parts(&self) -> Vec<&dyn Engine> {
        vec![&self.first, &self.second]
    }

    fn graphs(&self) -> &[StageOrder] {
        self.first.graphs()
    }

    fn setting(&self, setting: Setting) -> Option<u32> {
        self.first.setting(setting).or(self.second.setting(setting))
    }

    fn most_iterations(&self, spec: &Spec) -> u32 {
        self.first.most_iterations(spec) + self.second.most_iterations(spec)
    }

    fn with_budget(&self, budget: u32) -> Option<Arc<dyn Engine>> {
        Some(Arc::new(Self { first: self.first.budgeted(budget), ..self.clone() }))
    }

    fn model(&self, spec: &Spec, kind: ModelKind) -> Box<dyn BlockDecoder> {
        Box::new([self.first.model(spec, kind), self.second.model(spec, kind)])
    }

    fn false_alarms(&self, spec: &Spec, allowed: u32) -> (u32, f64) {
        let second = self.second.false_alarms(spec, allowed);
        let first = self.first.false_alarms(spec, allowed - second.0);
        (first.0 + second.0, first.1 + second.1)
    }

    fn intake(&self, spec: &Spec, options: &HardwareOptions, least_lanes: usize) -> Result<Intake> {
        // The second engine keeps a copy of each block, which it takes by row.
        let intake = self.first.intake(spec, options, least_lanes)?;
        Ok(Intake { writes: intake.writes.map(|writes| Writes { by_row: true, ..writes }), ..intake })
    }

    fn status_flags(&self) -> &[Part] {
        self.second.status_flags()
    }

    fn row_order(&self) -> Option<&StageOrder> {
        self.first.row_order()
    }

    fn gives_metrics(&self) -> bool {
        self.second.gives_metrics()
    }

    fn timing(&self, core: &CoreSpec, spec: &Spec) -> Box<dyn EngineTiming> {
        self.first.timing_before(core, spec, self.second.retry_timing(core, spec))
    }

    fn size(&self, core: &CoreSpec) -> Size {
        self.first.size(core) + self.second.size(core)
    }

    fn repeated_module(&self) -> &'static str {
        self.first.repeated_module()
    }

    fn datasheet(&self, core: &CoreSpec) -> EngineSheet {
        const HAND_OVER: &str = "The second engine takes over a block as soon as the first gives up, or the CRC \
                                 rejects one of its words. The result is then the second engine's.";
        let (first, second) = (self.first.datasheet(core), self.second.datasheet(core));
        EngineSheet {
            title: format!("{} and, behind it, {}", first.title, second.title),
            list_item: format!("{} or {}", first.list_item, second.list_item),
            text: format!("{}\n{HAND_OVER}\n\n{}", first.text, second.text),
        }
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
