//! `polargen decode`.

mod diagnosis;

use std::path::PathBuf;

use serde::Serialize;

use self::diagnosis::Diagnosis;
use super::encode::digits;
use crate::cli::args::{Resolved, TimedArgs};
use crate::cli::output::{emit_as, warn, warn_unused};
use crate::code::broadcast::Broadcast;
use crate::core::timing::Timeline;
use crate::decoder::confidence;
use crate::engine::EngineKind;
use crate::error::Result;
use crate::files::{LlrFrames, LlrOptions, LlrUnit};
use crate::reference::DecoderChoice;
use crate::spec::{ScramblingOptions, Spec};

/// Decode frames of LLRs, exactly as the core does
#[derive(Debug, clap::Args)]
#[command(
    after_help = "A positive LLR means 0. A frame that fails still gives a line, and --json shows which ones failed.

Examples:
  echo 4 4 -3 -5 -4 -1 2 3 | polargen decode --n 8 --k 4 --crc none --json
  polargen decode --config generated/polargen.toml --llr-format int8 capture.bin
  polargen decode --n 256 --k 128 --negate sionna_llrs.npy"
)]
pub struct Args {
    /// A file of LLRs as text, .npy, .mat or a raw capture [default: standard input]
    file: Option<PathBuf>,
    /// Print a JSON object for each frame, with payload, ok, graph, iterations and cycles
    #[arg(long)]
    json: bool,
    /// Decode as a core with --frame-budget does when each frame brings this budget
    ///
    /// Unlike --budget, this option changes no other limit.
    #[arg(long, value_name = "ITERATIONS", value_parser = clap::value_parser!(u16).range(1..))]
    asked_budget: Option<u16>,
    #[command(flatten)]
    llrs: LlrOptions,
    #[command(flatten)]
    spec: TimedArgs,
    #[command(flatten)]
    choice: DecoderChoice,
    #[command(flatten)]
    scrambling: ScramblingOptions,
}

#[derive(Serialize)]
struct Report {
    payload: String,
    ok: bool,
    graph: usize,
    iterations: u32,
    cycles: Option<u64>,
    /// The engine that answered, unless the core has only a BPL engine.
    #[serde(skip_serializing_if = "Option::is_none")]
    engine: Option<&'static str>,
    /// The RNTI that a good frame fits, if the core takes several.
    #[serde(skip_serializing_if = "Option::is_none")]
    rnti: Option<u16>,
    /// From 0 to 1, if the core measures it.
    #[serde(skip_serializing_if = "Option::is_none")]
    confidence: Option<f64>,
    /// What a good frame of the whole broadcast channel says.
    #[serde(flatten)]
    broadcast: Option<Broadcast>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let Resolved { core, scrambling, is_receiver } =
            self.spec.resolve_scrambled(&self.choice, &self.scrambling)?;
        let spec =
            &self.asked_budget.map_or(core.spec().clone(), |budget| core.spec().with_budget(budget.into()));
        let mut decoder = self.choice.build(spec)?;
        let mut timeline = (self.choice.has_verilog() && !is_receiver).then(|| Timeline::new(&core));
        let (mut frames, scale) = self.open(spec)?;
        let mut diagnosis = Diagnosis::new(spec, &self.choice);
        let names_engine = self.choice.has_verilog() && spec.engine().kind() != EngineKind::Bpl;
        let rntis = spec.rntis();
        while let Some(llrs) = frames.next() {
            warn(frames.take_warnings());
            let mut llrs = llrs?;
            scrambling.flip(&mut llrs);
            let frame = decoder.decode(&llrs);
            let (payload, broadcast) = scrambling.unpack(&frame.payload);
            let report = Report {
                payload: digits(&payload),
                ok: frame.ok(),
                graph: frame.graph(),
                iterations: frame.iterations(),
                cycles: timeline.as_mut().map(|timeline| timeline.interval(&frame)),
                engine: names_engine.then(|| crate::Engine::of(&frame).name()),
                rnti: (frame.ok() && rntis.len() > 1).then(|| rntis[frame.rnti]),
                confidence: frame.confidence().map(confidence::fraction),
                broadcast: broadcast.filter(|_| frame.ok()),
            };
            emit_as(self.json, &report, &report.payload)?;
            diagnosis.count(&frame, &llrs, decoder.as_mut());
        }
        diagnosis.report(&frames, self.llrs.negate, scale);
        Ok(())
    }

    /// The frames, and the `--llr-scale` that applies to them.
    fn open(&self, spec: &Spec) -> Result<(LlrFrames, f32)> {
        let mut frames = self.llrs.open(self.file.as_deref(), spec.frame_shape())?;
        let mut unused = self.choice.unused(&self.spec.code.options, spec);
        if self.asked_budget.is_some() && !self.choice.follows_core() {
            unused.push("--asked-budget");
        }
        let mut scale = spec.llr_scale();
        if frames.unit() == LlrUnit::Steps {
            unused.retain(|&option| option != "--quant");
            // The `llr-scale` of a configuration applies before the core's input, so integers that were
            // captured at that input are already scaled.
            if self.spec.code.options.llr_scale.is_some() {
                frames.scale(scale);
            } else if std::mem::replace(&mut scale, 1.0) != 1.0 && self.llrs.llr_unit.is_none() {
                warn_unused(
                    &["the llr-scale of --config"],
                    "on integers at the core's input; give --llr-unit real to apply it, or steps to confirm",
                );
            }
        }
        warn_unused(&unused, format_args!("with --decoder {}", self.choice.decoder));
        Ok((frames, scale))
    }
}
