//! An engine made of two others: the second retries each block that the first fails to decode.

mod direct;
mod queued;

use std::fmt::Debug;
use std::sync::Arc;

use itertools::Itertools;

pub use self::direct::{Direct, Follower, Leader, RetryTiming};
pub use self::queued::{Queued, build_retries};
use super::{Engine, EngineKind, EngineSheet, EngineTiming, Intake, Writes};
use crate::core::registers::Setting;
use crate::core::sideband::Part;
use crate::core::{CoreSpec, HardwareOptions, Size, Top};
use crate::decoder::{Block, BlockDecoder, ModelKind};
use crate::error::Result;
use crate::graph::StageOrder;
use crate::hdl::Stream;
use crate::spec::{Options, Spec};
use crate::stream::input::Channel;

/// Two engines, and the hardware that passes a block from the first to the second. The methods that
/// [`Engine`] has too are those of the whole cascade.
pub trait HandOver: Debug + Send + Sync + Sized + 'static {
    /// What the datasheet says of the hand-over.
    const DATASHEET: &str;

    fn engines(&self) -> [&dyn Engine; 2];
    /// What the second engine decodes, if the cascade decodes `spec`.
    fn second_spec(&self, spec: &Spec) -> Spec;
    fn with_budget(&self, budget: u32) -> Option<Self>;
    fn intake(&self, spec: &Spec, options: &HardwareOptions, least_lanes: usize) -> Result<Intake>;
    fn timing(&self, core: &CoreSpec, spec: &Spec) -> Box<dyn EngineTiming>;
    fn size(&self, core: &CoreSpec) -> Size;
    fn build(&self, core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str);
}

#[derive(Debug)]
pub struct Cascade<H> {
    pub kind: EngineKind,
    pub pair: H,
}

impl<H: HandOver> Cascade<H> {
    fn first(&self) -> &dyn Engine {
        self.pair.engines()[0]
    }

    fn second(&self) -> &dyn Engine {
        self.pair.engines()[1]
    }
}

impl BlockDecoder for [Box<dyn BlockDecoder>; 2] {
    fn decode_block(&mut self, channel: &Channel<i16>, block: Block) -> Block {
        let block = self[0].decode_block(channel, block);
        if block.ok { block } else { self[1].decode_block(channel, block) }
    }
}

impl<H: HandOver> Engine for Cascade<H> {
    fn kind(&self) -> EngineKind {
        self.kind
    }

    fn options(&self, others: Options) -> Options {
        self.second().options(self.first().options(others))
    }

    fn describe(&self) -> String {
        format!("{}; then {}", self.first().describe(), self.second().describe())
    }

    fn list_size(&self) -> usize {
        self.first().list_size().max(self.second().list_size())
    }

    fn llrs_grow(&self) -> bool {
        self.first().llrs_grow() || self.second().llrs_grow()
    }

    fn parts(&self) -> Vec<&dyn Engine> {
        self.pair.engines().into()
    }

    fn graphs(&self) -> &[StageOrder] {
        self.bpl().map_or(&[], Engine::graphs)
    }

    fn setting(&self, setting: Setting) -> Option<u32> {
        self.first().setting(setting).or(self.second().setting(setting))
    }

    fn most_iterations(&self, spec: &Spec) -> u32 {
        self.first().most_iterations(spec) + self.second().most_iterations(spec)
    }

    fn with_budget(&self, budget: u32) -> Option<Arc<dyn Engine>> {
        Some(Arc::new(Self { kind: self.kind, pair: self.pair.with_budget(budget)? }))
    }

    fn model(&self, spec: &Spec, kind: ModelKind) -> Box<dyn BlockDecoder> {
        Box::new([self.first().model(spec, kind), self.second().model(&self.pair.second_spec(spec), kind)])
    }

    fn false_alarms(&self, spec: &Spec, allowed: u32) -> (u32, f64) {
        let retried = self.pair.second_spec(spec);
        let second = self.second().false_alarms(&retried, retried.crc_tests().unwrap_or(allowed));
        let first = self.first().false_alarms(spec, allowed - second.0);
        (first.0 + second.0, first.1 + second.1)
    }

    fn intake(&self, spec: &Spec, options: &HardwareOptions, least_lanes: usize) -> Result<Intake> {
        // The second engine keeps a copy of each block, which it takes by row.
        let intake = self.pair.intake(spec, options, least_lanes)?;
        Ok(Intake { writes: intake.writes.map(|writes| Writes { by_row: true, ..writes }), ..intake })
    }

    fn status_flags(&self) -> &[Part] {
        self.second().status_flags()
    }

    fn row_order(&self) -> Option<&StageOrder> {
        self.first().row_order()
    }

    fn gives_metrics(&self) -> bool {
        self.second().gives_metrics()
    }

    fn timing(&self, core: &CoreSpec, spec: &Spec) -> Box<dyn EngineTiming> {
        self.pair.timing(core, spec)
    }

    fn size(&self, core: &CoreSpec) -> Size {
        self.pair.size(core)
    }

    fn repeated_module(&self) -> &'static str {
        self.first().repeated_module()
    }

    fn datasheet(&self, core: &CoreSpec) -> EngineSheet {
        let (first, second) = (self.first().datasheet(core), self.second().datasheet(core));
        EngineSheet {
            title: format!("{} and, behind it, {}", first.title, second.title),
            list_item: [first.list_item, second.list_item]
                .iter()
                .filter(|item| !item.is_empty())
                .join(" or "),
            text: format!("{}\n{}\n\n{}", first.text, H::DATASHEET, second.text),
        }
    }

    fn build(&self, core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str) {
        self.pair.build(core, top, stream, name);
    }
}
