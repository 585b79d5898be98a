//! `polargen decode`.

use std::path::PathBuf;

use serde::Serialize;

use super::encode::digits;
use super::shared::{TimedArgs, emit, emit_json, note};
use crate::decoder::Decoder;
use crate::decoder::catalog::DecoderChoice;
use crate::decoder::timing::Timeline;
use crate::error::Result;
use crate::files::LlrOptions;
use crate::spec::Spec;

/// How many of the first frames are tried with the other sign if they fail.
const SIGN_TRIALS: u64 = 16;
/// The share of saturated LLRs that draws a warning.
const MANY_CLIPPED: f64 = 0.25;
/// The share of LLRs lost in rounding that draws a warning.
const MANY_ERASED: f64 = 0.25;

/// Turns each frame of LLRs into a line of payload bits, exactly as the core does
#[derive(Debug, clap::Args)]
#[command(after_help = "A positive LLR means 0. A frame that fails still gives a line; --json tells which.

Examples:
  echo 4 4 -3 -5 -4 -1 2 3 | polargen decode --n 8 --k 4 --crc none --json
  polargen decode --config generated/polargen.toml --llr-format int8 capture.bin
  polargen decode --n 256 --k 128 --negate sionna_llrs.npy")]
pub struct Args {
    /// LLRs as text, .npy or a raw capture [default: standard input]
    file: Option<PathBuf>,
    /// Print a JSON object for each frame, with payload, ok, graph, iterations and cycles
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    llrs: LlrOptions,
    #[command(flatten)]
    spec: TimedArgs,
    #[command(flatten)]
    choice: DecoderChoice,
}

#[derive(Serialize)]
struct Report {
    payload: String,
    ok: bool,
    graph: usize,
    iterations: u32,
    cycles: Option<u64>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let core = self.spec.resolve()?;
        let spec = core.spec();
        let mut decoder = self.choice.build(spec)?;
        let mut timeline = self.choice.has_verilog().then(|| Timeline::new(&core));
        let mut health = Health::default();
        for llrs in self.llrs.open(self.file.as_deref(), spec)? {
            let llrs = llrs?;
            let frame = decoder.decode(&llrs);
            let report = Report {
                payload: digits(&frame.payload),
                ok: frame.ok(),
                graph: frame.graph(),
                iterations: frame.iterations(),
                cycles: timeline.as_mut().and_then(|timeline| timeline.interval(&frame)),
            };
            match self.json {
                true => emit_json(&report)?,
                false => emit(&report.payload)?,
            }
            health.count_frame(report.ok, &llrs, decoder.as_mut());
            if self.choice.has_verilog() {
                health.count_levels(&llrs, spec);
            }
        }
        health.report(spec, self.llrs.negate);
        Ok(())
    }
}

/// Signs that a capture has the wrong sign or scale.
#[derive(Default)]
struct Health {
    frames: u64,
    failed: u64,
    /// Among the first frames, those that decode as they are, and only when negated.
    good_as_given: u64,
    good_negated: u64,
    llrs: u64,
    clipped: u64,
    erased: u64,
}

impl Health {
    fn count_frame(&mut self, ok: bool, llrs: &[f32], decoder: &mut dyn Decoder) {
        self.frames += 1;
        self.failed += u64::from(!ok);
        if self.frames <= SIGN_TRIALS {
            let negated: Vec<f32> = llrs.iter().map(|llr| -llr).collect();
            self.good_as_given += u64::from(ok);
            self.good_negated += u64::from(!ok && decoder.decode(&negated).ok());
        }
    }

    fn count_levels(&mut self, llrs: &[f32], spec: &Spec) {
        self.llrs += llrs.len() as u64;
        for &llr in llrs {
            let level = spec.quantise(llr).abs();
            self.clipped += u64::from(level == spec.quant().max());
            self.erased += u64::from(level == 0 && llr != 0.0);
        }
    }

    fn report(&self, spec: &Spec, negated: bool) {
        if self.failed > 0 {
            note(format_args!("{} of {} frames failed to decode", self.failed, self.frames));
        }
        // Negating a codeword flips only u[N-1], so the payload alone would look right. A short CRC
        // passes some noise with either sign, hence the margin.
        let tried = self.frames.min(SIGN_TRIALS);
        if self.good_negated > 2 * self.good_as_given && 4 * self.good_negated >= tried {
            note(format_args!(
                "hint: {} of the first {tried} frames decode only with the opposite sign; \
                 a positive LLR must mean 0, so {} --negate",
                self.good_negated,
                if negated { "leave out" } else { "try" }
            ));
        }
        let (quant, share) = (spec.quant(), |count: u64| count as f64 / self.llrs.max(1) as f64);
        if share(self.clipped) > MANY_CLIPPED {
            note(format_args!(
                "warning: {:.0}% of the LLRs are clipped, as --quant {quant} saturates at {}; \
                 scale them down, as with --llr-scale",
                100.0 * share(self.clipped),
                f32::from(quant.max()) / quant.unit()
            ));
        }
        if share(self.erased) > MANY_ERASED {
            note(format_args!(
                "warning: {:.0}% of the LLRs round to 0, as --quant {quant} has steps of {}; \
                 scale them up, as with --llr-scale",
                100.0 * share(self.erased),
                1.0 / quant.unit()
            ));
        }
    }
}
