//! The bit-true model of a core, and its result for a frame.

use super::{Core, refuse_nan};
use crate::code::broadcast::Broadcast;
use crate::core::timing::Timeline;
use crate::decoder::{self, Decoded, Decoder, confidence};
use crate::engine::bpl::MAX_ITERATIONS;
use crate::error::{Result, refuse};
use crate::spec::Spec;

/// Decodes frames exactly as the generated Verilog does.
pub struct Model {
    pub(super) core: Core,
    /// The core's code, with the budget that the frames bring.
    pub(super) budgeted: Spec,
    /// One for each thread that a batch has used so far, and always one at least.
    pub(super) decoders: Vec<Box<dyn Decoder>>,
    pub(super) timeline: Timeline,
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
    /// The result for the next frame that passes through `timeline`.
    pub(super) fn new(core: &Core, decoded: &Decoded, timeline: &mut Timeline) -> Self {
        let (payload, broadcast) = core.scrambling.unpack(&decoded.payload);
        Self {
            ok: decoded.ok(),
            engine: Engine::of(decoded),
            scl: decoded.by_scl(),
            rnti: decoded.rnti,
            graph: decoded.graph(),
            iterations: decoded.iterations(),
            cycles: timeline.interval(decoded),
            confidence_steps: decoded.confidence(),
            broadcast: broadcast.filter(|_| decoded.ok()),
            payload,
        }
    }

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
    pub(super) fn new(core: Core) -> Self {
        let (decoders, timeline) =
            (vec![decoder::bit_true(&core.code)], Timeline::new(&core.spec_with_code()));
        Self { budgeted: core.code.clone(), core, decoders, timeline }
    }

    /// The core that this models.
    pub fn core(&self) -> &Core {
        &self.core
    }

    /// Gives the frames that follow at most `budget` iterations each, as a frame that brings its own
    /// budget has. It never raises the core's own budget, to which `None` returns.
    pub fn set_budget(&mut self, budget: Option<u32>) -> Result<()> {
        self.budgeted = match budget {
            None => self.core.code.clone(),
            Some(budget @ 1..=MAX_ITERATIONS) => self.core.code.with_budget(budget),
            Some(budget) => refuse!("a frame's budget of {budget}: use 1 to {MAX_ITERATIONS}"),
        };
        self.decoders = vec![decoder::bit_true(&self.budgeted)];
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
        let decoded = self.decoders[0].decode(&llrs);
        Ok(Frame::new(&self.core, &decoded, &mut self.timeline))
    }

    /// Decodes a frame of the integers at the core's input. Those beyond its range saturate.
    pub fn decode_quantised(&mut self, llrs: &[i16]) -> Result<Frame> {
        self.decode(&self.core.code.reals(llrs))
    }
}
