//! The public interface of the library.

use std::path::Path;
use std::sync::atomic::AtomicBool;

use crate::code::Scrambling;
use crate::code::broadcast::Broadcast;
use crate::config::Config;
use crate::core::timing::Timeline;
use crate::core::{CoreSpec, Estimate, Port};
use crate::decoder::{self, Decoded, Decoder, confidence};
use crate::engine::bpl::MAX_ITERATIONS;
use crate::error::{Result, refuse};
use crate::explore::{Exploration, Progress, Request};
use crate::package;
use crate::receiver::Receiver;

/// A validated code and decoder, from which Verilog and model both derive. The code of a
/// programmable core is its first preloaded entry. That of a 5G receiver is the candidate that `nr` names, or else
/// the broadcast channel.
#[derive(Clone, Debug)]
pub struct Core {
    pub(crate) spec: CoreSpec,
    receiver: Option<Receiver>,
    scrambling: Scrambling,
    config: Config,
    warnings: Vec<String>,
}

/// Cores are equal however their settings were written.
impl PartialEq for Core {
    fn eq(&self, other: &Self) -> bool {
        (&self.spec, &self.receiver, &self.scrambling) == (&other.spec, &other.receiver, &other.scrambling)
    }
}

impl Core {
    fn new(config: Config) -> Result<Self> {
        let spec = config.core_spec()?;
        let (receiver, scrambling) = (Receiver::of(&config)?, config.scrambling.resolve(spec.spec())?);
        Ok(Self { warnings: spec.warnings(), spec, receiver, scrambling, config })
    }

    /// The core that the text of a `polargen.toml` describes. Its keys are the command line's
    /// options, and all are optional.
    pub fn from_toml(settings: &str) -> Result<Self> {
        Self::new(Config::parse(settings, "the settings")?)
    }

    /// The core that a `polargen.toml` describes, such as the one in a generated folder.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Self::new(Config::read(path.as_ref())?)
    }

    /// The name of the top module.
    pub fn name(&self) -> &str {
        self.spec.name()
    }

    /// K, or A for a 5G NR format.
    pub fn payload_bits(&self) -> usize {
        self.spec.spec().chain().payload_bits()
    }

    /// The code bits of a frame: E, which is N without rate matching. A frame has one LLR for each.
    pub fn code_bits(&self) -> usize {
        self.spec.spec().chain().transmitted_bits()
    }

    /// The RNTIs that a 5G NR downlink frame may have: `rnti`, and then `other-rntis`. Other codes have none.
    pub fn rntis(&self) -> Vec<u16> {
        self.spec.spec().rntis()
    }

    /// The ports of the top module, in the order of its declaration.
    ///
    /// ```
    /// let ports = polargen::Core::from_toml("n = 64\nlanes = 4")?.ports();
    /// let llrs = ports.iter().find(|port| port.name == "s_axis_tdata").unwrap();
    /// assert_eq!((llrs.is_input, llrs.bits), (true, 32));
    /// # Ok::<(), polargen::Error>(())
    /// ```
    pub fn ports(&self) -> Vec<Port> {
        self.receiver.as_ref().map_or_else(|| self.spec.ports(), Receiver::ports)
    }

    /// The size and the worst latency that `polargen --out` prints. It runs no synthesis.
    ///
    /// ```
    /// let parallel = polargen::Core::from_toml("n = 256")?.estimate();
    /// let folded = polargen::Core::from_toml("n = 256\npes = 8")?.estimate();
    /// assert!(folded.luts < parallel.luts && folded.worst_cycles > parallel.worst_cycles);
    /// # Ok::<(), polargen::Error>(())
    /// ```
    pub fn estimate(&self) -> Estimate {
        self.receiver.as_ref().map_or_else(|| Estimate::new(&self.spec), Receiver::estimate)
    }

    /// What the settings allow but probably do not mean.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes the folder that `polargen --out` writes. It replaces only files that polargen made.
    /// One that was edited since is kept as `NAME.orig-N`, with a warning on standard error.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let warnings = package::generate(&self.config, &self.spec)?.write(folder.as_ref())?;
        warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        Ok(())
    }

    /// Every module of the core in one text.
    pub fn verilog(&self) -> Result<String> {
        let folder = package::generate(&self.config, &self.spec)?;
        Ok(folder.files().filter(|(path, _)| path.starts_with("rtl/")).map(|(_, text)| text).collect())
    }

    /// The code bits for a payload. A bit is a byte that is 0 or 1.
    pub fn encode(&self, payload: &[u8]) -> Result<Vec<u8>> {
        if payload.len() != self.payload_bits() {
            refuse!("the payload has {} bits, but the code takes {}", payload.len(), self.payload_bits());
        }
        if let Some(index) = payload.iter().position(|&bit| bit > 1) {
            refuse!("payload bit {index} is {}; give one bit a byte, as 0 or 1", payload[index]);
        }
        self.scrambling.encode(self.spec.spec().chain(), payload)
    }

    /// The integers that the core's input takes for real LLRs: scaled, rounded and saturated.
    pub fn quantise(&self, llrs: &[f32]) -> Result<Vec<i16>> {
        refuse_nan(llrs)?;
        Ok(llrs.iter().map(|&llr| self.spec.spec().quantise(llr)).collect())
    }

    /// A bit-true model of the core. Each thread needs its own.
    pub fn model(&self) -> Model {
        Model {
            core: self.clone(),
            decoder: decoder::bit_true(self.spec.spec()),
            timeline: Timeline::new(&self.spec),
        }
    }
}

/// Decodes frames exactly as the generated Verilog does.
pub struct Model {
    core: Core,
    decoder: Box<dyn Decoder>,
    timeline: Timeline,
}

/// The engine that answered a frame. A cascade has two, and each frame names one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Belief propagation on a list of graphs.
    Bpl,
    /// Successive cancellation with a list of paths.
    Scl,
    /// Streaming successive cancellation, without a list.
    Sc,
}

impl Engine {
    pub(crate) fn of(decoded: &Decoded) -> Self {
        match decoded.blocks.iter().any(|block| block.by_sc) {
            true => Self::Sc,
            false if decoded.by_scl() => Self::Scl,
            false => Self::Bpl,
        }
    }

    /// The engine's name as `--engine` takes it and `decode --json` prints it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bpl => "bpl",
            Self::Scl => "scl",
            Self::Sc => "sc",
        }
    }
}

/// The result for one frame.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// One bit a byte. For a frame that failed, this is the first graph's decision.
    pub payload: Vec<u8>,
    /// Whether the decoder vouches for the payload.
    pub ok: bool,
    /// The engine that gave the payload. If the segments of a frame differ, it is the later engine.
    pub engine: Engine,
    /// Whether `engine` is [`Engine::Scl`].
    pub scl: bool,
    /// For a good frame, the index of its RNTI in [`Core::rntis`]: 0 for `rnti`, and from 1 for `other-rntis`.
    pub rnti: usize,
    /// The entry of the graph list, or the SCL engine's path, that gave the payload.
    pub graph: usize,
    /// Completed iterations, over all graphs.
    pub iterations: u32,
    /// Clock cycles since the model's previous result, with input always offered and output
    /// always taken. The first frame counts as following one like itself.
    pub cycles: u64,
    /// What a good frame of the 5G broadcast channel says, if the core has the setting `cell-id`.
    pub broadcast: Option<Broadcast>,
    /// The confidence as the core's status has it, in steps of 1/4096.
    pub(crate) confidence_steps: Option<u16>,
}

impl Frame {
    /// How well the codeword fits the LLRs, from 0 to 1, if the core has the setting `confidence` or
    /// `min-confidence`. It does not depend on the scale of the LLRs, and is 0 for a frame that fails its CRC.
    ///
    /// ```
    /// let core = polargen::Core::from_toml("n = 64\nengine = 'scl'\nconfidence = true")?;
    /// let mut llrs = [4.0; 64];
    /// llrs[0] = -4.0;
    /// assert_eq!(core.model().decode(&llrs)?.confidence(), Some(62.0 / 64.0));
    /// # Ok::<(), polargen::Error>(())
    /// ```
    pub fn confidence(&self) -> Option<f64> {
        self.confidence_steps.map(confidence::fraction)
    }
}

impl Model {
    /// The core that this models.
    pub fn core(&self) -> &Core {
        &self.core
    }

    /// Gives the frames that follow at most `budget` iterations each, as a frame that brings its own
    /// budget has. It never raises the core's own budget, to which `None` returns.
    pub fn set_budget(&mut self, budget: Option<u32>) -> Result<()> {
        let spec = self.core.spec.spec();
        self.decoder = match budget {
            None => decoder::bit_true(spec),
            Some(budget @ 1..=MAX_ITERATIONS) => decoder::bit_true(&spec.with_budget(budget)),
            Some(budget) => refuse!("a frame's budget of {budget}: use 1 to {MAX_ITERATIONS}"),
        };
        Ok(())
    }

    /// Decodes a frame of real LLRs. A positive one means 0.
    pub fn decode(&mut self, llrs: &[f32]) -> Result<Frame> {
        if llrs.len() != self.core.code_bits() {
            refuse!("the frame has {} LLRs, but the code takes {}", llrs.len(), self.core.code_bits());
        }
        refuse_nan(llrs)?;
        let mut llrs = llrs.to_vec();
        self.core.scrambling.flip(&mut llrs);
        let decoded = self.decoder.decode(&llrs);
        let (payload, broadcast) = self.core.scrambling.unpack(&decoded.payload);
        Ok(Frame {
            ok: decoded.ok(),
            engine: Engine::of(&decoded),
            scl: decoded.by_scl(),
            rnti: decoded.rnti,
            graph: decoded.graph(),
            iterations: decoded.iterations(),
            cycles: self.timeline.interval(&decoded),
            confidence_steps: decoded.confidence(),
            broadcast: broadcast.filter(|_| decoded.ok()),
            payload,
        })
    }

    /// Decodes a frame of the integers at the core's input. Those beyond its range saturate.
    pub fn decode_quantised(&mut self, llrs: &[i16]) -> Result<Frame> {
        self.decode(&self.core.spec.spec().reals(llrs))
    }
}

/// Searches the cores for a link, as `polargen explore` does.
///
/// With a `folder`, it writes each design's TOML file and a picture there, and continues from the measurements
/// that an earlier call left in it. `progress` is called about ten times a second, from any of the threads
/// but never from two at once. Soon after `stop` is set, the search saves its measurements and ends with
/// [`Error::Stopped`](crate::Error::Stopped). Limits that no core keeps are no error; see
/// [`Exploration::shortfalls`].
///
/// ```
/// use std::sync::atomic::AtomicBool;
///
/// let mut request = polargen::Request::new(24, 60, 1e-2);
/// (request.luts, request.engine) = (Some(5000), vec!["scl".into()]);
/// let found = polargen::explore(&request, None, &AtomicBool::new(false), |_| {})?;
///
/// let best = &found.designs[0];
/// assert!(best.fits && best.bler <= 1e-2);
/// assert_eq!(polargen::Core::from_toml(&best.settings)?.estimate().luts, best.luts);
/// # Ok::<(), polargen::Error>(())
/// ```
pub fn explore(
    request: &Request,
    folder: Option<&Path>,
    stop: &AtomicBool,
    mut progress: impl FnMut(&Progress) + Send,
) -> Result<Exploration> {
    crate::explore::run(request, folder, stop, &mut progress)
}

fn refuse_nan(llrs: &[f32]) -> Result<()> {
    match llrs.iter().position(|llr| llr.is_nan()) {
        Some(index) => refuse!("LLR {index} is NaN; give 0 for a bit that was not received"),
        None => Ok(()),
    }
}
