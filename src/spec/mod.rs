//! One validated description of code and decoder, from which model and Verilog both derive.

mod code;
mod crc_tests;
mod gain;
mod merge;
mod options;
pub mod presets;
mod quant;
mod scrambling;
mod sizes;

use std::sync::Arc;

use itertools::Itertools;

pub use self::code::Origin;
pub use crc_tests::CrcTests;
pub use gain::{Gain, GainLimits, GainRule};
pub(crate) use merge::overlay;
pub use options::{BitOrder, Construction, Options, Source, StopRule};
pub use quant::Quant;
pub use scrambling::ScramblingOptions;

use crate::code::{Chain, Code, CrcMasks};
use crate::decoder::confidence;
use crate::engine::{Engine, EngineKind, SharedEngine};
use crate::error::{Result, refuse};
use crate::files::{FileOptions, FrameShape};

/// Messages of so few bits are too coarse for gain control to keep clear of saturation.
const COARSE_BITS: usize = 5;
/// The most RNTIs that one decode serves.
pub const MAX_RNTIS: usize = 4;

/// A code and a decoder for it. A spec that exists can be simulated and, unless it is
/// systematic, generated.
#[derive(Clone, Debug, PartialEq)]
pub struct Spec {
    origin: Origin,
    chain: Chain,
    other_rntis: Vec<u16>,
    engine: SharedEngine,
    /// `--paths`, which also sizes the reference SCL decoder beside an engine that has no paths.
    paths: Option<usize>,
    quant: Quant,
    llr_scale: f64,
    gain: Gain,
    crc_tests: Option<u16>,
    confidence: bool,
    min_confidence: Option<f64>,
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
        if let Some(least) = options.min_confidence.filter(|least| !(0.0..=1.0).contains(least)) {
            refuse!("--min-confidence {least}: use a fraction from 0 to 1, as `decode --json` prints it");
        }
        if options.min_confidence.is_some() && options.confidence == Some(false) {
            refuse!("`confidence = false` cannot go with `min-confidence`; remove one");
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
        let engine = options.engine.unwrap_or_default().build(options, &chain, &mut doubts)?;
        if quant.bits() <= COARSE_BITS {
            doubts.push(format!(
                "--quant {quant} has so few steps that many frames are lost at some input levels; use 6 bits or more"
            ));
        }
        Ok(Self {
            warnings: [doubts, code::warnings(&origin, &chain)].concat(),
            chain: origin.format().map_or(chain, |format| format.chain_with(&other_rntis)),
            origin,
            other_rntis,
            paths: engine.options(Options::default()).paths.or(options.paths),
            engine: SharedEngine(engine),
            quant,
            llr_scale,
            gain: options.gain.unwrap_or_default(),
            crc_tests: options.crc_tests.and_then(|tests| tests.0),
            confidence: options.confidence.unwrap_or(options.min_confidence.is_some()),
            min_confidence: options.min_confidence,
        })
    }

    /// log2 of the length of the code that `options` describe.
    pub fn stages_of(options: &Options, hints: &FileOptions) -> Result<usize> {
        Ok(code::resolve(options, hints, &mut Vec::new())?.1.code().stages())
    }

    /// Options that give this spec again in any later release, with both lists written out.
    pub fn options(&self) -> Options {
        self.engine().options(Options {
            other_rntis: Some(self.other_rntis.clone()).filter(|rntis| !rntis.is_empty()),
            engine: Some(self.engine().kind()).filter(|&kind| kind != EngineKind::default()),
            paths: self.paths,
            quant: Some(self.quant),
            llr_scale: Some(self.llr_scale),
            gain: Some(self.gain),
            crc_tests: self.crc_tests.map(|tests| CrcTests(Some(tests))),
            confidence: self.confidence.then_some(true),
            min_confidence: self.min_confidence,
            ..self.origin.options(&self.chain)
        })
    }

    pub fn with_engine(&self, engine: Arc<dyn Engine>) -> Self {
        Self { engine: SharedEngine(engine), ..self.clone() }
    }

    /// The code as the second `engine` of a cascade decodes it in a core of its own. The first engine has
    /// then scaled the LLRs, and used one of the CRC tests.
    pub fn for_retries(&self, engine: Arc<dyn Engine>) -> Self {
        Self { gain: Gain::Off, crc_tests: self.crc_tests.map(|tests| tests - 1), ..self.with_engine(engine) }
    }

    pub fn with_crc_tests(self, tests: u32) -> Self {
        Self { crc_tests: Some(tests as u16), ..self }
    }

    /// The same decoder and list with another frozen set of the same size.
    pub fn with_frozen(&self, frozen: &[bool]) -> Result<Self> {
        let frozen = Some(Source::Inline(frozen.iter().positions(|&f| f).collect()));
        Self::new(&Options { frozen, construction: None, design_ebn0: None, ..self.options() })
    }

    /// The same decoder for a frame that brings a budget. Only a smaller one counts.
    pub fn with_budget(&self, budget: u32) -> Self {
        self.engine().with_budget(budget).map_or_else(|| self.clone(), |engine| self.with_engine(engine))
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
        let matching =
            self.chain.rate_matching().map(|kind| format!("{kind:?}").to_lowercase()).unwrap_or_default();
        let Some(format) = self.origin.format() else {
            let order = if self.origin.is_reversed() { ", bit-reversed" } else { "" };
            let CrcMasks { init, xor } = self.origin.crc_masks();
            let masks = (init | xor != 0).then(|| format!(" with start 0x{init:X} and mask 0x{xor:X}"));
            let sent =
                self.chain.selection().map(|selection| format!(", E = {} by {matching}", selection.sent()));
            let (payload, masks, sent) =
                (self.code().payload_bits(), masks.unwrap_or_default(), sent.unwrap_or_default());
            return format!("N = {length}, K = {payload}, CRC {crc}{masks}{order}{sent}");
        };
        let link = format!("{:?}", format.link()).to_lowercase().replace("bch", "BCH");
        let blocks = if format.blocks() > 1 { "two segments of " } else { "" };
        format!(
            "5G NR {link}, A = {}, E = {}: {blocks}N = {length}, CRC {crc}, {matching}",
            format.a(),
            format.e()
        )
    }

    /// How long the decoder tries, in one line.
    pub fn describe_effort(&self) -> String {
        let tests = self.crc_tests.map(|tests| format!("; up to {}", plural(tests, "CRC test")));
        let least = self.min_confidence.map(|least| format!("; a confidence of at least {least}"));
        self.engine().describe() + &tests.unwrap_or_default() + &least.unwrap_or_default()
    }

    /// Refuses what only the software can do.
    pub fn check_generatable(&self) -> Result<()> {
        if self.code().is_systematic() {
            refuse!(
                "--systematic is for software only, as the core reads its payload from u; leave it out to get Verilog"
            );
        }
        if self.has_spare_paths() {
            refuse!("--paths is for an SCL engine; add --engine scl or --engine hybrid, or leave it out");
        }
        Ok(())
    }

    pub fn engine(&self) -> &dyn Engine {
        &*self.engine.0
    }

    /// The size of an SCL decoder's list. Without `--paths`, the reference decoder takes `--list`.
    pub fn paths(&self) -> usize {
        self.paths.unwrap_or(self.engine().list_size())
    }

    /// Whether `--paths` or an SCL engine has set that size.
    pub fn has_paths(&self) -> bool {
        self.paths.is_some()
    }

    /// Whether `--paths` was given for an engine that has no paths.
    pub fn has_spare_paths(&self) -> bool {
        self.paths != self.engine().options(Options::default()).paths
    }

    /// The most words that the CRC may test in one block, if `--crc-tests` limits them.
    pub fn crc_tests(&self) -> Option<u32> {
        self.crc_tests.map(u32::from)
    }

    /// Whether each result has a confidence.
    pub fn has_confidence(&self) -> bool {
        self.confidence
    }

    /// The least confidence of a good frame, in steps of 1 / [`confidence::ONE`].
    pub fn confidence_threshold(&self) -> u16 {
        self.min_confidence.map_or(0, confidence::steps_from)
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
        if !self.engine().widens_clipped_inputs() || self.gain == Gain::Off || most != i16::from(i8::MAX) {
            most
        } else {
            (most + 1) / 4 * 5
        }
    }

    /// `None` if gain control is off.
    pub fn gain(&self) -> Option<GainRule> {
        (self.gain == Gain::Auto).then(|| GainRule::of(self.quant, self.engine().llrs_grow()))
    }

    /// A block is halved while the sum of its magnitudes, halved as often, is above this.
    pub fn gain_limit(&self) -> Option<u32> {
        self.gain().map(|rule| rule.limit(&self.chain))
    }

    pub fn frame_shape(&self) -> FrameShape {
        FrameShape {
            llrs: self.chain().transmitted_bits(),
            steps_in_one: self.quant().unit() * self.llr_scale(),
        }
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
