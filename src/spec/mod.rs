//! One validated description of code and decoder, from which model and Verilog both derive.

mod code;
mod crc_tests;
mod effort;
mod engine;
mod gain;
mod graphs;
mod merge;
mod options;
pub mod presets;
mod quant;

use itertools::Itertools;

pub use self::code::Origin;
pub use crc_tests::CrcTests;
use effort::Effort;
pub use effort::{LEAST_BEFORE_KICKS, LEAST_KICKED_LENGTH, MAX_ITERATIONS, MAX_KICK_ITERATIONS, MAX_KICKS};
pub use engine::{EngineKind, MAX_ENGINE_PATHS};
pub use gain::{Gain, GainRule};
pub use graphs::MAX_LIST;
pub(crate) use merge::overlay;
pub use options::{BitOrder, Construction, Options, Source, StopRule};
pub use quant::Quant;

use crate::code::{Chain, Code};
use crate::error::{Result, refuse};
use crate::files::{FileOptions, FrameShape};
use crate::graph::StageOrder;

/// Messages of so few bits are too coarse for gain control to keep clear of saturation.
const COARSE_BITS: usize = 5;
const LEAST_PES: usize = 4;
/// The most RNTIs that one decode serves.
pub const MAX_RNTIS: usize = 4;

/// A code and a decoder for it. A spec that exists can be simulated and, unless it is
/// systematic, generated.
#[derive(Clone, Debug, PartialEq)]
pub struct Spec {
    origin: Origin,
    chain: Chain,
    other_rntis: Vec<u16>,
    engine: EngineKind,
    paths: Option<usize>,
    graphs: Vec<StageOrder>,
    first_graph: usize,
    quant: Quant,
    llr_scale: f64,
    offset_r: i16,
    offset_l: i16,
    gain: Gain,
    effort: Effort,
    crc_tests: Option<u16>,
    pes: Option<usize>,
    stop: StopRule,
    warnings: Vec<String>,
}

impl Spec {
    pub fn new(options: &Options) -> Result<Self> {
        Self::with_files(options, &FileOptions::default())
    }

    /// `hints` settles what the files named in `options` leave ambiguous.
    pub fn with_files(options: &Options, hints: &FileOptions) -> Result<Self> {
        let quant = options.quant.unwrap_or_default();
        let llr_scale = options.llr_scale.unwrap_or(1.0);
        if !(1e-6..=1e6).contains(&llr_scale) {
            refuse!("--llr-scale {llr_scale}: use a factor from 1e-6 to 1e6");
        }
        let mut doubts = Vec::new();
        let (origin, chain) = code::resolve(options, hints, &mut doubts)?;
        let other_rntis = options.other_rntis.clone().unwrap_or_default();
        if !other_rntis.is_empty() && origin.format().and_then(|format| format.rnti()).is_none() {
            refuse!("--other-rntis needs --nr downlink, as only its CRC carries an RNTI; leave it out");
        }
        if other_rntis.len() >= MAX_RNTIS {
            refuse!("--other-rntis has {} values; give {} at most", other_rntis.len(), MAX_RNTIS - 1);
        }
        let engine = options.engine.unwrap_or_default();
        let options = &engine.settle(options, chain.code().stages(), &mut doubts)?;
        if let Some(pes) = options.pes.filter(|pes| !pes.is_power_of_two() || *pes < LEAST_PES) {
            refuse!("--pes {pes}: use a power of two from {LEAST_PES} to N/2");
        }
        let stop = options.stop.unwrap_or(options.pes.map_or(StopRule::Codeword, |_| StopRule::Frozen));
        if options.pes.is_some() && stop != StopRule::Frozen {
            refuse!(
                "--stop: a folded core tests only for a codeword; with --pes, leave it out or give --stop frozen"
            );
        }
        let graphs = graphs::resolve(options, chain.code(), &mut doubts)?;
        if engine.has_scl() && !graphs[0].is_identity() {
            refuse!("--graphs: a hybrid starts each frame on the natural order; put it in the first row");
        }
        let effort = Effort::new(options, &chain, graphs.len() as u32, &mut doubts)?;
        if quant.bits() <= COARSE_BITS {
            doubts.push(format!(
                "--quant {quant} has so few steps that many frames are lost at some input levels; use 6 bits or more"
            ));
        }
        Ok(Self {
            graphs,
            first_graph: 0,
            warnings: [doubts, code::warnings(&origin, chain.code())].concat(),
            chain: origin.format().map_or(chain, |format| format.chain_with(&other_rntis)),
            origin,
            other_rntis,
            engine,
            paths: options.paths.or(engine.has_scl().then_some(MAX_ENGINE_PATHS)),
            quant,
            llr_scale,
            offset_r: resolve_offset("--offset-r", options.offset_r, 0.25, quant)?,
            offset_l: resolve_offset("--offset-l", options.offset_l, 0.0, quant)?,
            gain: options.gain.unwrap_or_default(),
            effort,
            crc_tests: options.crc_tests.and_then(|tests| tests.0),
            pes: options.pes,
            stop,
        })
    }

    /// log2 of the length of the code that `options` describe.
    pub fn stages_of(options: &Options, hints: &FileOptions) -> Result<usize> {
        Ok(code::resolve(options, hints, &mut Vec::new())?.1.code().stages())
    }

    /// Options that give this spec again in any later release, with both lists written out.
    pub fn options(&self) -> Options {
        let real = |offset: i16| f64::from(offset) / f64::from(self.quant.unit());
        let options = Options {
            other_rntis: Some(self.other_rntis.clone()).filter(|rntis| !rntis.is_empty()),
            engine: self.engine.has_scl().then_some(self.engine),
            paths: self.paths,
            list: Some(self.graphs.len()),
            graphs: Some(Source::Inline(self.graphs.clone())),
            quant: Some(self.quant),
            llr_scale: Some(self.llr_scale),
            offset_r: Some(real(self.offset_r)),
            offset_l: Some(real(self.offset_l)),
            gain: Some(self.gain),
            crc_tests: self.crc_tests.map(|tests| CrcTests(Some(tests))),
            pes: self.pes,
            stop: Some(self.stop),
            ..self.effort.options(self.origin.options(self.code()))
        };
        if self.engine.has_bp() { options } else { engine::without_bp(options) }
    }

    /// The same code and decoder with another list.
    pub fn with_graphs(&self, graphs: Vec<StageOrder>) -> Result<Self> {
        graphs::check(&graphs, self.code().stages())?;
        Ok(Self { graphs, ..self.clone() })
    }

    /// The same decoder and list with another frozen set of the same size.
    pub fn with_frozen(&self, frozen: &[bool]) -> Result<Self> {
        let frozen = Some(Source::Inline(frozen.iter().positions(|&f| f).collect()));
        Self::new(&Options { frozen, construction: None, design_ebn0: None, ..self.options() })
    }

    /// For a search: the decoder as it goes on after the graphs before `first_graph` have failed.
    pub(crate) fn starting_at(self, first_graph: usize) -> Self {
        Self { first_graph, ..self }
    }

    pub(crate) fn first_graph(&self) -> usize {
        self.first_graph
    }

    /// The same decoder for a frame that brings a budget. Only a smaller one counts.
    pub fn with_budget(&self, budget: u32) -> Self {
        let budget = Some(budget.clamp(1, self.budget().unwrap_or(MAX_ITERATIONS)));
        Self { effort: Effort { budget, ..self.effort }, ..self.clone() }
    }

    /// The same downlink format for a frame that brings these RNTIs, of which there is one at least.
    /// Any other code stays as it is.
    pub fn with_rntis(&self, rntis: &[u16]) -> Self {
        let Some(format) = self.origin.format().filter(|format| format.rnti().is_some()) else {
            return self.clone();
        };
        let (format, other_rntis) = (format.with_rnti(rntis[0]), rntis[1..].to_vec());
        Self {
            origin: Origin::Nr(format),
            chain: format.chain_with(&other_rntis),
            other_rntis,
            ..self.clone()
        }
    }

    /// All that a downlink frame is checked against. Empty for any other code.
    pub fn rntis(&self) -> Vec<u16> {
        self.rnti().into_iter().chain(self.other_rntis.iter().copied()).collect()
    }

    /// The RNTI of a downlink format.
    pub fn rnti(&self) -> Option<u16> {
        self.origin.format().and_then(|format| format.rnti())
    }

    /// The code in one line.
    pub fn describe(&self) -> String {
        let (length, crc) = (self.code().length(), self.origin.crc());
        let Some(format) = self.origin.format() else {
            let order = if self.origin.is_reversed() { ", bit-reversed" } else { "" };
            return format!("N = {length}, K = {}, CRC {crc}{order}", self.code().payload_bits());
        };
        let link = format!("{:?}", format.link()).to_lowercase().replace("bch", "BCH");
        let blocks = if format.blocks() > 1 { "two segments of " } else { "" };
        let matching = format!("{:?}", format.rate_matching()).to_lowercase();
        format!(
            "5G NR {link}, A = {}, E = {}: {blocks}N = {length}, CRC {crc}, {matching}",
            format.a(),
            format.e()
        )
    }

    /// How long the decoder tries, in one line.
    pub fn describe_effort(&self) -> String {
        let mut parts = Vec::new();
        if self.engine.has_bp() {
            let (graphs, iterations) =
                (plural(self.graphs.len(), "graph"), plural(self.iterations(), "iteration"));
            let mut bp = format!("{graphs} of at most {iterations}");
            let kicks = format!(" and {} of {}", plural(self.kicks(), "kick"), self.kick_iterations());
            bp.extend((self.kicks() > 0).then_some(kicks));
            bp.extend(self.budget().map(|budget| format!(", {} in all", plural(budget, "iteration"))));
            parts.push(bp);
        }
        parts.extend(self.engine.has_scl().then(|| format!("SCL with {}", plural(self.paths(), "path"))));
        let tests = self.crc_tests.map(|tests| format!("; up to {}", plural(tests, "CRC test")));
        parts.join("; then ") + &tests.unwrap_or_default()
    }

    /// Refuses what only the software can do.
    pub fn check_generatable(&self) -> Result<()> {
        if self.code().is_systematic() {
            refuse!(
                "--systematic is for software only, as the core reads its payload from u; leave it out to get Verilog"
            );
        }
        if self.paths.is_some() && !self.engine.has_scl() {
            refuse!("--paths is for an SCL engine; add --engine scl or --engine hybrid, or leave it out");
        }
        Ok(())
    }

    /// Refuses an engine that would hide what a search of graphs looks for.
    pub fn check_searchable(&self) -> Result<()> {
        if self.engine.has_scl() {
            refuse!(
                "--engine: the searches score belief propagation alone; give --engine bpl, or construct with --decoder scl"
            );
        }
        Ok(())
    }

    pub fn engine(&self) -> EngineKind {
        self.engine
    }

    /// The size of an SCL decoder's list.
    pub fn paths(&self) -> usize {
        self.paths.unwrap_or(self.graphs.len())
    }

    /// Whether `--paths` or an SCL engine has set that.
    pub fn has_paths(&self) -> bool {
        self.paths.is_some()
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    pub fn chain(&self) -> &Chain {
        &self.chain
    }

    pub fn code(&self) -> &Code {
        self.chain.code()
    }

    pub fn graphs(&self) -> &[StageOrder] {
        &self.graphs
    }

    pub fn quant(&self) -> Quant {
        self.quant
    }

    pub fn llr_scale(&self) -> f32 {
        self.llr_scale as f32
    }

    /// The integer that the core is given for a real LLR.
    pub fn quantise(&self, llr: f32) -> i16 {
        self.quant.quantise(llr * self.llr_scale(), self.input_max())
    }

    /// Real LLRs that the core is given as these integers.
    pub fn reals(&self, inputs: &[i16]) -> Vec<f32> {
        let step = (self.quant.unit() * self.llr_scale()).recip();
        inputs.iter().map(|&input| f32::from(input) * step).collect()
    }

    /// The magnitude at which the core's input saturates.
    pub fn input_max(&self) -> i16 {
        if self.gain == Gain::Auto { self.quant.lane_max() } else { self.quant.max() }
    }

    /// What an input of that magnitude counts as. It stands for all larger LLRs too, and where a
    /// byte clips many of them, the SCL engine loses fewer frames if it counts a quarter more.
    pub fn clipped_input(&self) -> i16 {
        let most = self.input_max();
        if self.engine.has_bp() || self.gain == Gain::Off || most != i16::from(i8::MAX) {
            most
        } else {
            (most + 1) / 4 * 5
        }
    }

    /// `None` if gain control is off.
    pub fn gain(&self) -> Option<GainRule> {
        (self.gain == Gain::Auto).then(|| GainRule::of(self.quant, self.engine))
    }

    /// A block is halved while the sum of its magnitudes, halved as often, is above this.
    pub fn gain_limit(&self) -> Option<u32> {
        self.gain().map(|rule| rule.limit(self.code()))
    }

    /// β_R, in steps of the message format.
    pub fn offset_r(&self) -> i16 {
        self.offset_r
    }

    /// β_L, in steps of the message format.
    pub fn offset_l(&self) -> i16 {
        self.offset_l
    }

    /// The iteration limit on each graph, before any kick.
    pub fn iterations(&self) -> u32 {
        self.effort.iterations
    }

    /// The kicks of each graph.
    pub fn kicks(&self) -> u32 {
        self.effort.kicks
    }

    /// The iteration limit after each kick.
    pub fn kick_iterations(&self) -> u32 {
        self.effort.kick_iterations
    }

    /// The most iterations for a frame.
    pub fn budget(&self) -> Option<u32> {
        self.effort.budget
    }

    /// Each block's share of the budget.
    pub fn block_budget(&self) -> Option<u32> {
        self.budget().map(|budget| (budget / self.chain.blocks() as u32).max(1))
    }

    /// The most iterations that one block can take on one graph.
    pub fn graph_iterations(&self) -> u32 {
        self.effort.of_graph().min(self.most_iterations())
    }

    /// The most iterations that one block can take.
    pub fn most_iterations(&self) -> u32 {
        (self.graphs.len() as u32 * self.effort.of_graph()).min(self.block_budget().unwrap_or(u32::MAX))
    }

    /// The processing elements of a folded core. Its iterations are round trips, and its results do
    /// not depend on their number.
    pub fn pes(&self) -> Option<usize> {
        self.pes
    }

    pub fn frame_shape(&self) -> FrameShape {
        FrameShape {
            llrs: self.chain().transmitted_bits(),
            steps_in_one: self.quant().unit() * self.llr_scale(),
        }
    }

    pub fn stop(&self) -> StopRule {
        self.stop
    }

    /// What is allowed but probably not meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// A count with its noun, such as "1 graph" or "2 graphs".
pub(crate) fn plural(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// A default is rounded to the format; a given offset must fit it exactly.
fn resolve_offset(option: &str, given: Option<f64>, default: f64, quant: Quant) -> Result<i16> {
    let unit = f64::from(quant.unit());
    let Some(offset) = given else { return Ok((default * unit).round() as i16) };
    let steps = offset * unit;
    if steps.fract() != 0.0 || !(0.0..f64::from(quant.max())).contains(&steps) {
        let most = f64::from(quant.max() - 1) / unit;
        refuse!("{option} {offset}: with --quant {quant}, use a multiple of {} from 0 to {most}", 1.0 / unit);
    }
    Ok(steps as i16)
}
