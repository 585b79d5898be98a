//! The streaming successive-cancellation (SC) engine, which takes a frame every N / lanes cycles.

mod model;
mod rtl;
mod tree;

use self::model::{Fast, Format, Plain, Tested};
use self::tree::Node;
use super::{Engine, EngineKind, EngineSheet, EngineTiming, Intake};
use crate::code::Chain;
use crate::core::timing::Free;
use crate::core::{CoreSpec, HardwareOptions, Size, Top};
use crate::decoder::{Block, BlockDecoder, ModelKind};
use crate::error::{Result, refuse};
use crate::hdl::{Stream, render};
use crate::spec::{Options, Spec};
use crate::stream::pipelined::Pipeline;

const LEAST_LENGTH: usize = 32;
const LEAST_LANES: usize = 4;
const MOST_LANES: usize = 256;
/// Without `--lanes`, a frame takes this many cycles, as far as the lanes allow.
const DEFAULT_BEATS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Sc {
    /// Whether the engine stands first in a cascade.
    is_retried: bool,
}

impl Sc {
    pub fn new(options: &Options, chain: &Chain, is_retried: bool) -> Result<Self> {
        if options.nr.is_some() {
            refuse!("--engine sc takes no 5G NR format; use --engine scl for --nr");
        }
        if chain.transmitted_bits() > chain.code().length() {
            refuse!(
                "--engine sc shortens and punctures, but cannot repeat N = {} bits to --e {}; use a longer --n \
                 if there is one, or --engine scl or bpl",
                chain.code().length(),
                chain.transmitted_bits()
            );
        }
        if let length @ ..LEAST_LENGTH = chain.code().length() {
            refuse!("--engine: SC needs N of {LEAST_LENGTH} or more, not {length}; use --engine bpl");
        }
        Ok(Self { is_retried })
    }
}

/// The width of the engine's LLRs. SC passes each LLR through few additions, so it can spare the lowest
/// bit of all but the narrowest formats.
fn llr_bits(spec: &Spec) -> usize {
    let bits = spec.quant().bits();
    if bits > 6 { bits - 1 } else { bits }
}

fn tree(spec: &Spec) -> Node {
    Node::root(spec.code().frozen())
}

impl Engine for Sc {
    fn kind(&self) -> EngineKind {
        EngineKind::Sc
    }

    fn options(&self, others: Options) -> Options {
        others
    }

    fn describe(&self) -> String {
        "streaming SC".into()
    }

    fn list_size(&self) -> usize {
        1
    }

    fn llrs_grow(&self) -> bool {
        false
    }

    fn model(&self, spec: &Spec, kind: ModelKind) -> Box<dyn BlockDecoder> {
        let dropped_bits = spec.quant().bits() - llr_bits(spec);
        let format = Format { dropped_bits, most: spec.quant().max() >> dropped_bits };
        let (tree, code, is_retried) = (tree(spec), spec.code().clone(), self.is_retried);
        match kind {
            ModelKind::Fast => Box::new(Tested { search: Fast::new(&tree, format), code, is_retried }),
            ModelKind::Plain => Box::new(Tested { search: Plain { tree, format }, code, is_retried }),
        }
    }

    fn false_alarms(&self, spec: &Spec, _allowed: u32) -> (u32, f64) {
        (1, 1.0 / (spec.code().check_bits() as f64).exp2())
    }

    fn intake(&self, spec: &Spec, options: &HardwareOptions, _least_lanes: usize) -> Result<Intake> {
        if options.is_programmable() {
            refuse!("--engine sc is built for one code and takes no table; use --engine scl or bpl for that");
        }
        if options.shuffler.is_some() && !self.is_retried {
            refuse!("--shuffler is for belief propagation; leave it out with --engine sc");
        }
        let (length, most) = (spec.code().length(), spec.code().length().min(MOST_LANES));
        let lanes = options.lanes.unwrap_or((length / DEFAULT_BEATS).clamp(LEAST_LANES, 64));
        if !lanes.is_power_of_two() || !(LEAST_LANES..=most).contains(&lanes) {
            refuse!("--lanes {lanes}: with --engine sc, use a power of two from {LEAST_LANES} to {most}");
        }
        let pipeline =
            Pipeline { llr_bits: llr_bits(spec), latency: rtl::latency(&tree(spec), lanes), second: None };
        Ok(Intake { lanes, writes: None, pipeline: Some(pipeline), options: HardwareOptions::default() })
    }

    fn timing(&self, core: &CoreSpec, spec: &Spec) -> Box<dyn EngineTiming> {
        let latency = rtl::latency(&tree(spec), core.lanes()) as u64;
        Box::new(ScTiming { latency, beats: core.block_beats() as u64 })
    }

    fn size(&self, core: &CoreSpec) -> Size {
        let (code, beats) = (core.own().code(), core.block_beats());
        let output = core.lanes() * (2 + core.stages()) + code.payload_bits() * (3 + code.check_bits()) / 10;
        rtl::size(&tree(core.own()), beats, llr_bits(core.own())) + Size::logic(output)
    }

    fn datasheet(&self, p: &CoreSpec) -> EngineSheet {
        let title = "a streaming successive-cancellation (SC) decoder".into();
        EngineSheet { title, list_item: String::new(), text: render!(p: CoreSpec, "engine/sc/datasheet.md") }
    }

    fn repeated_module(&self) -> &'static str {
        "sc_parity"
    }

    fn build(&self, core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str) {
        rtl::build(core, &tree(core.own()), self.is_retried, top, stream, name);
    }
}

/// Every block takes the same time, and none waits for another.
struct ScTiming {
    latency: u64,
    beats: u64,
}

impl EngineTiming for ScTiming {
    fn decode(&self, _free: &mut Free, loaded: u64, _block: Option<&Block>) -> u64 {
        loaded + self.latency
    }

    fn quickest(&self) -> Block {
        Block { ok: true, by_sc: true, ..Block::default() }
    }

    fn slowest(&self) -> Block {
        self.quickest()
    }

    fn iteration_cycles(&self) -> u64 {
        0
    }

    fn blocks_held(&self) -> u64 {
        self.latency.div_ceil(self.beats)
    }
}
