//! `polargen cosim`.

use std::path::PathBuf;

use itertools::Itertools;

use super::shared::{emit, emit_json, note, warn_unused};
use crate::error::{Error, Result, refuse};
use crate::files::LlrOptions;
use crate::flow::Design;
use crate::flow::cosim::{self, Simulator};
use crate::rtl::bench::Event;
use crate::rtl::mix::Mix;
use crate::simulation::Ebn0;

const DEFAULT_FRAMES: u64 = 100;

/// Run a generated folder's Verilog, as it is on disk, against the bit-true model
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  polargen cosim generated/ --simulator verilator --ebn0 2.0 --frames 200
  polargen cosim small/ --simulator icarus --stress --wave failure.vcd
  polargen cosim programmable/ --reprogram --frames 500")]
pub struct Args {
    /// A folder that `polargen --out` wrote
    dir: PathBuf,
    #[arg(long, default_value = "verilator")]
    simulator: Simulator,
    /// Eb/N0 of the random frames
    #[arg(long, value_name = "DB", default_value = "2.5", allow_negative_numbers = true)]
    ebn0: Ebn0,
    /// How many frames to send [default: 100, or all of --llrs]
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    frames: Option<u64>,
    /// Send your own captured frames, in place of random ones
    #[arg(long, value_name = "FILE", conflicts_with = "ebn0")]
    llrs: Option<PathBuf>,
    /// Seed of the frames and of --stress
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Add gaps, stalls, malformed packets, resets, extreme LLRs, other RNTIs and --reprogram
    #[arg(long)]
    stress: bool,
    /// Write random codes into a programmable core's table while it decodes
    #[arg(long, conflicts_with = "llrs")]
    reprogram: bool,
    /// Write a VCD waveform
    #[arg(long, value_name = "FILE")]
    wave: Option<PathBuf>,
    /// Print the report as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    llr_options: LlrOptions,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let design = Design::open(&self.dir)?;
        if self.reprogram && design.core.table().is_none() {
            refuse!(
                "--reprogram: {} holds a fixed core; generate it with --programmable",
                self.dir.display()
            );
        }
        let mut mix = Mix::new(&design.core, self.seed, self.stress, self.reprogram || self.stress);
        let spec = design.core.spec();
        let mut captured =
            self.llrs.as_deref().map(|path| self.llr_options.open(Some(path), spec)).transpose()?;
        if captured.is_none() {
            warn_unused(&self.llr_options.given(), "without --llrs");
        }
        let frames = self.frames.unwrap_or(if captured.is_some() { u64::MAX } else { DEFAULT_FRAMES });
        let events = (0..frames).map_while(|_| match &mut captured {
            Some(reader) => {
                Some(reader.next()?.map(|llrs| mix.own(llrs.iter().map(|&llr| spec.quantise(llr)).collect())))
            }
            None => Some(Ok(mix.random(self.ebn0.0))),
        });
        let count = design.core.table().map(|_| Ok(Event::Count));
        note(format_args!("building and running {}", design.core.name()));
        let mut report =
            cosim::run(&design, self.simulator, events.flatten_ok().chain(count), self.wave.as_deref())?;

        let warnings = captured.iter_mut().flat_map(|frames| frames.take_warnings());
        warnings.for_each(|warning| note(format_args!("warning: {warning}")));
        report.codes = design.core.table().map(|_| mix.codes());

        if self.json {
            emit_json(&report)?;
        } else {
            emit(format_args!(
                "{} frames, {} mismatches\n{} decoded on the first graph, {} on a later one, {} failed\n{:.2} cycles a frame, {} at most",
                report.frames,
                report.mismatches,
                report.first_graph,
                report.later_graph,
                report.failed,
                report.mean_cycles,
                report.max_cycles
            ))?;
            if let (Some(codes), Some(accesses)) = (report.codes, report.bus_accesses) {
                emit(format_args!("{codes} codes, {accesses} bus accesses"))?;
            }
        }
        if report.mismatches > 0 {
            let advice = if self.wave.is_none() { "\nadd --wave FILE for a waveform" } else { "" };
            return Err(Error::Tool(format!(
                "the Verilog differs from the model\n{}{advice}",
                report.messages.join("\n")
            )));
        }
        Ok(())
    }
}
