//! The engines, which decode one code block at a time between the input and the output stages.
//!
//! Each engine is a folder here and a folder in `templates/engine`. Its type holds its settings and
//! implements [`Engine`], which gives the rest of the generator its model, timing and Verilog.

pub mod bpl;
pub mod cascade;
mod clock;
mod sc;
pub mod scl;

use std::fmt::Debug;
use std::sync::Arc;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use self::bpl::Bpl;
use self::cascade::{Cascade, Direct, Queued};
pub use self::clock::KnownClock;
use self::sc::Sc;
use self::scl::Scl;
use crate::code::Chain;
use crate::core::registers::Setting;
use crate::core::sideband::Part;
use crate::core::timing::Free;
use crate::core::{CoreSpec, HardwareOptions, Size, Top};
use crate::decoder::{Block, BlockDecoder, ModelKind};
use crate::error::Result;
use crate::graph::StageOrder;
use crate::hdl::Stream;
use crate::spec::{Options, Spec, StopRule};
use crate::stream::pipelined::Pipeline;

/// The values of `--engine`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum EngineKind {
    /// Belief propagation on a list of graphs, which is the fastest on average
    #[default]
    Bpl,
    /// Successive cancellation with a list of paths, which loses few frames and takes a nearly fixed time
    Scl,
    /// BPL within its budget, and then SCL for the frames that BPL fails
    #[value(alias = "bpl,scl")]
    #[serde(alias = "bpl,scl")]
    Hybrid,
    /// Streaming successive cancellation: a frame every N / --lanes cycles, but about 1 dB behind scl
    Sc,
    /// sc, and then scl for the frames that fail the CRC: the errors of scl at nearly the pace of sc
    #[value(name = "sc,scl")]
    #[serde(rename = "sc,scl")]
    ScScl,
    /// sc, and then bpl for the frames that fail the CRC
    #[value(name = "sc,bpl")]
    #[serde(rename = "sc,bpl")]
    ScBpl,
}

impl EngineKind {
    /// The engine that `options` describe for a code. Options that it ignores add to `warnings`.
    pub fn build(
        self,
        options: &Options,
        chain: &Chain,
        warnings: &mut Vec<String>,
    ) -> Result<Arc<dyn Engine>> {
        let engine = self.create(options, chain, warnings)?;
        let name = self.to_possible_value().expect("no engine is hidden");
        let ignored = Bpl::given_options(options).filter(|_| engine.bpl().is_none());
        let has_scl = engine.options(Options::default()).forks.is_some();
        let ignored = ignored.chain(Scl::given_options(options).filter(|_| !has_scl));
        warnings.extend(
            ignored.map(|option| format!("{option} has no effect with --engine {}", name.get_name())),
        );
        Ok(engine)
    }

    fn create(self, options: &Options, chain: &Chain, warnings: &mut Vec<String>) -> Result<Arc<dyn Engine>> {
        /// With this budget, belief propagation takes about a third of a hybrid's worst case.
        const HYBRID_BUDGET: u32 = 100;
        Ok(match self {
            Self::Bpl => Arc::new(Bpl::new(options, chain, warnings)?),
            Self::Scl => Arc::new(Scl::new(options, chain)?),
            Self::Sc => Arc::new(Sc::new(options, chain, false)?),
            Self::ScScl | Self::ScBpl => {
                let second = if self == Self::ScScl { Self::Scl } else { Self::Bpl };
                let second = second.create(options, chain, warnings)?;
                Arc::new(Cascade { kind: self, pair: Queued::new(options, chain, second, warnings)? })
            }
            Self::Hybrid => {
                let second = Scl::following(options, chain)?;
                let options = Options { budget: options.budget.or(Some(HYBRID_BUDGET)), ..options.clone() };
                Arc::new(Cascade {
                    kind: self,
                    pair: Direct::new(Bpl::new(&options, chain, warnings)?, second)?,
                })
            }
        })
    }

    /// The engine's name in tables and legends.
    pub fn title(self) -> &'static str {
        match self {
            Self::Bpl => "BPL",
            Self::Scl => "SCL",
            Self::Hybrid => "Hybrid",
            Self::Sc => "SC",
            Self::ScScl => "SC and SCL",
            Self::ScBpl => "SC and BPL",
        }
    }

    /// The default of `--stop` in a programmable core, whose CRC cannot be built into the stop test.
    pub fn programmable_stop(self) -> Option<StopRule> {
        match self {
            Self::Bpl | Self::Hybrid => Some(StopRule::Frozen),
            Self::Scl | Self::Sc | Self::ScScl | Self::ScBpl => None,
        }
    }
}

/// A decoding algorithm with its settings, and the hardware that runs it.
///
/// In the methods, `spec` is a code that this engine decodes, and `core` the core that holds the engine.
pub trait Engine: Debug + Send + Sync {
    fn kind(&self) -> EngineKind;
    /// `others`, with the options that give this engine again.
    fn options(&self, others: Options) -> Options;
    /// The engine's settings in one line.
    fn describe(&self) -> String;
    /// The number of graphs or paths, of which a result names one.
    fn list_size(&self) -> usize;
    /// Whether the engine's LLRs grow from one iteration to the next, so that gain control must leave room.
    fn llrs_grow(&self) -> bool;
    /// Whether the engine loses fewer frames if an input that a byte has clipped counts a quarter more.
    fn widens_clipped_inputs(&self) -> bool {
        false
    }
    /// The engines that this one is made of, if it is made of others.
    fn parts(&self) -> Vec<&dyn Engine> {
        Vec::new()
    }
    /// The settings of belief propagation, which the graph searches work with.
    fn bpl(&self) -> Option<&Bpl> {
        self.parts().into_iter().find_map(Engine::bpl)
    }
    /// The graphs that an entry of a table of codes holds for this engine.
    fn graphs(&self) -> &[StageOrder] {
        &[]
    }
    /// What this engine puts in one of an entry's registers, if it uses that register.
    fn setting(&self, _setting: Setting) -> Option<u32> {
        None
    }
    /// The most iterations that one block can take.
    fn most_iterations(&self, _spec: &Spec) -> u32 {
        0
    }
    /// The engine for a frame that brings a budget of iterations, if that changes anything.
    fn with_budget(&self, _budget: u32) -> Option<Arc<dyn Engine>> {
        None
    }

    /// A decoder that equals the Verilog bit for bit.
    fn model(&self, spec: &Spec, kind: ModelKind) -> Box<dyn BlockDecoder>;
    /// The most words of a block that the CRC tests if it may test `allowed`, and the greatest
    /// probability that one of them passes for noise.
    fn false_alarms(&self, spec: &Spec, allowed: u32) -> (u32, f64);

    /// How the engine takes its LLRs. If the user chose no `--lanes`, bit planes need `least_lanes`.
    fn intake(&self, spec: &Spec, options: &HardwareOptions, least_lanes: usize) -> Result<Intake>;
    /// The order in which the engine takes LLRs and gives words, if that is not the natural one.
    fn row_order(&self) -> Option<&StageOrder> {
        None
    }
    /// The flags that the engine adds to the status word.
    fn status_flags(&self) -> &[Part] {
        &[]
    }
    /// Whether the engine says how well each word fits the channel. If not, the RNTI guard works that out.
    fn gives_metrics(&self) -> bool {
        false
    }
    fn timing(&self, core: &CoreSpec, spec: &Spec) -> Box<dyn EngineTiming>;
    /// The engine's size on a Xilinx 7-series device.
    fn size(&self, core: &CoreSpec) -> Size;
    /// The shortest clock period that the engine is known to reach. A cascade has that of its slowest part.
    fn known_clock(&self) -> Option<KnownClock> {
        let parts = self.parts().into_iter().filter_map(Engine::known_clock);
        let own = (self.kind() == EngineKind::Scl).then_some(KnownClock::SCL);
        parts.chain(own).max_by(|a, b| a.period_ns.total_cmp(&b.period_ns))
    }
    fn datasheet(&self, core: &CoreSpec) -> EngineSheet;
    /// The module of which the engine has the most instances. Verilator is told to compile it only once.
    fn repeated_module(&self) -> &'static str;
    /// Adds the engine's Verilog to the end of `stream`, and names the wires of its words after `name`.
    ///
    /// The engine takes a block when `valid` and `ready` are set. It then offers words, with the block's
    /// `side` fields, until the output sets `accept` in place of `reject`. A `failed` word is never rejected.
    fn build(&self, core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str);
}

/// An engine's part of the datasheet.
pub struct EngineSheet {
    /// What the engine is, such as "a successive-cancellation list (SCL) decoder".
    pub title: String,
    /// What the engine's list is a list of, such as "path". A result names one. It is empty without a list.
    pub list_item: String,
    /// Markdown that says how the engine decodes, and what it gives for a block that it fails.
    pub text: String,
}

/// An engine that the copies of a spec share. Two are equal if the same options give them.
#[derive(Clone, Debug)]
pub struct SharedEngine(pub Arc<dyn Engine>);

impl PartialEq for SharedEngine {
    fn eq(&self, other: &Self) -> bool {
        let identity = |engine: &dyn Engine| (engine.kind(), engine.options(Options::default()));
        identity(&*self.0) == identity(&*other.0)
    }
}

/// What an engine asks of the input stages.
#[derive(Clone, Debug, PartialEq)]
pub struct Intake {
    /// The LLRs of an input beat.
    pub lanes: usize,
    /// How a block is copied into the engine's memories. Without this, it takes all LLRs at once as bit planes.
    pub writes: Option<Writes>,
    /// Only for an engine that takes a beat in every cycle, and holds many blocks at once.
    pub pipeline: Option<Pipeline>,
    /// The hardware options that only this engine has, with their defaults filled in.
    pub options: HardwareOptions,
}

/// How the input writes a block's LLRs into an engine's memories.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Writes {
    /// The rows of one write.
    pub rows: usize,
    /// The places of one RAM word, if the engine keeps LLRs by place and not by row. A block then fills
    /// two words at least, so each row of a shorter code takes several places.
    pub word_places: Option<usize>,
    /// Whether the engine takes the LLRs by row. A cascade may take them in both ways.
    pub by_row: bool,
}

impl Writes {
    /// Writes that are as wide as an input beat, and have two rows at least.
    pub fn new(lanes: usize, word_places: Option<usize>) -> Self {
        Self { rows: lanes.max(2), word_places, by_row: word_places.is_none() }
    }

    /// The places that a block of `spec` takes.
    pub fn places(self, spec: &Spec) -> usize {
        spec.code().length().max(2 * self.word_places.unwrap_or(0))
    }

    /// Whether each row of `spec` takes one place.
    pub fn is_filled_by(self, spec: &Spec) -> bool {
        self.places(spec) == spec.code().length()
    }
}

/// The clock cycles that an engine takes over the blocks of one code.
pub trait EngineTiming: Send + Sync {
    /// Follows a block that is ready from cycle `loaded`, and gives the cycle in which the output
    /// accepts its word. `None` is a block that is skipped.
    fn decode(&self, free: &mut Free, loaded: u64, block: Option<&Block>) -> u64;
    /// A block that takes no iteration and whose first word is good.
    fn quickest(&self) -> Block;
    /// A block that takes at least as long as any other.
    fn slowest(&self) -> Block;
    /// The cycles that each iteration adds to the quickest block.
    fn iteration_cycles(&self) -> u64;
    /// The most blocks that the engine has taken and the output has not yet accepted.
    fn blocks_held(&self) -> u64;
    /// The blocks over which the engine's pace must be averaged, if equal blocks do not leave at equal intervals.
    fn averaged_blocks(&self) -> u64 {
        1
    }
}
