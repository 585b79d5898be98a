//! `polargen cosim`.

use std::path::PathBuf;

use itertools::Itertools;

use crate::bench::encoder::Traffic;
use crate::bench::{Comparison, Event, Scenario};
use crate::channel::Medium;
use crate::cli::output::{emit, emit_json, note, warn, warn_unused};
use crate::error::{Error, Result, refuse};
use crate::files::LlrOptions;
use crate::flow::Design;
use crate::flow::cosim::{self, Report, Simulator};
use crate::receiver::Receiver;
use crate::receiver::traffic::{self, Conditions};
use crate::simulation::Ebn0;

const DEFAULT_FRAMES: u64 = 100;

/// Check a core's Verilog against the bit-true model
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  polargen cosim generated/ --simulator verilator --ebn0 2.0 --frames 200
  polargen cosim small/ --simulator icarus --stress --wave failure.vcd
  polargen cosim programmable/ --reprogram --frames 500")]
pub struct Args {
    /// A folder that `polargen --out` wrote
    dir: PathBuf,
    /// The simulator that runs the Verilog
    #[arg(long, default_value = "verilator")]
    simulator: Simulator,
    /// The Eb/N0 of the random frames
    #[arg(long, value_name = "DB", default_value = "2.5", allow_negative_numbers = true)]
    ebn0: Ebn0,
    /// The Es/N0 of the random frames, in place of --ebn0
    #[arg(long, value_name = "DB", allow_negative_numbers = true, conflicts_with = "ebn0")]
    esn0: Option<Ebn0>,
    /// How many frames to send, or commands to a receiver [default: 100, or all of --llrs]
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    frames: Option<u64>,
    /// Send your own captured frames, in place of random ones
    #[arg(long, value_name = "FILE", conflicts_with_all = ["ebn0", "esn0", "modulation", "fading"])]
    llrs: Option<PathBuf>,
    /// The seed of the random frames and of --stress
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Add gaps, stalls, malformed packets, resets, extreme LLRs and other RNTIs, and imply --reprogram
    #[arg(long)]
    stress: bool,
    /// Write random codes into a programmable core's table while it decodes
    #[arg(long, conflicts_with = "llrs")]
    reprogram: bool,
    /// Compare the results but not their cycles, for Verilog whose timing you have changed
    #[arg(long)]
    results_only: bool,
    /// The table entry whose code the frames of --llrs have [default: the first that holds a code]
    #[arg(long, requires = "llrs")]
    index: Option<usize>,
    /// Write a VCD waveform
    #[arg(long, value_name = "FILE")]
    wave: Option<PathBuf>,
    /// Print the report as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    llr_options: LlrOptions,
    #[command(flatten)]
    medium: Medium,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut design = Design::open(&self.dir)?;
        let comparison = if self.results_only { Comparison::Results } else { Comparison::Exact };
        if let Some(receiver) = &design.receiver {
            return self.print(&design, &self.run_receiver(&design, receiver, comparison)?);
        }
        if let Some(index) = self.index {
            design.core = design.core.with_entry(index)?;
        }
        if self.reprogram && design.core.table().is_none() {
            refuse!(
                "--reprogram: {} holds a fixed core; generate it with --programmable",
                self.dir.display()
            );
        }
        let mut scenario = Scenario::new(&design.core, self.seed, self.stress, self.reprogram || self.stress)
            .over(self.medium, self.esn0.is_some());
        if design.outdated {
            scenario.stray_overflows = false;
            warn([
                "this folder is of format 1, whose cores lose beats offered during a reset; generate it again",
            ]);
        }
        let spec = design.core.spec();
        let open = |path| self.llr_options.open(Some(path), spec.frame_shape());
        let mut captured = self.llrs.as_deref().map(open).transpose()?;
        if captured.is_none() {
            warn_unused(&self.llr_options.given(), "without --llrs");
        }
        let frames = self.frames.unwrap_or(if captured.is_some() { u64::MAX } else { DEFAULT_FRAMES });
        let events = (0..frames).map_while(|_| match &mut captured {
            Some(reader) => Some(
                reader.next()?.map(|llrs| scenario.own(llrs.iter().map(|&llr| spec.quantise(llr)).collect())),
            ),
            None => Some(Ok(scenario.random(self.esn0.unwrap_or(self.ebn0).0))),
        });
        let count = design.core.table().map(|_| Ok(Event::Count));
        note(format_args!("building and running {}", design.core.name()));
        let events = events.flatten_ok().chain(count);
        let mut report = cosim::run(&design, self.simulator, comparison, events, self.wave.as_deref())?;

        if let Some(frames) = &mut captured {
            warn(frames.take_warnings().into_iter().chain(frames.sign_warning()));
        }
        report.codes = design.core.table().map(|_| scenario.codes());
        if let Some(encoder) = design.core.encoder() {
            let traffic = Traffic {
                given: &[],
                frames: self.frames.unwrap_or(DEFAULT_FRAMES),
                seed: self.seed,
                stress: self.stress,
                reprogram: self.reprogram || self.stress,
            };
            let encoded = cosim::run_encoder(&design, encoder, self.simulator, &traffic)?;
            report.mismatches += encoded.mismatches;
            report.messages.extend(encoded.messages.iter().map(|message| format!("encoder: {message}")));
            report.encoder = Some(Box::new(encoded));
        }
        self.print(&design, &report)
    }

    /// Each of a receiver's commands counts as a frame.
    fn run_receiver(&self, design: &Design, receiver: &Receiver, comparison: Comparison) -> Result<Report> {
        if self.llrs.is_some() || self.reprogram {
            refuse!(
                "--llrs and --reprogram are for a decoder, but {} holds a receiver; leave them out",
                self.dir.display()
            );
        }
        warn_unused(&self.llr_options.given(), "without --llrs");
        let (snr_db, by_symbol) = (self.esn0.unwrap_or(self.ebn0).0, self.esn0.is_some());
        let conditions =
            Conditions { seed: self.seed, snr_db, by_symbol, medium: self.medium, stress: self.stress };
        let slots = traffic::Traffic::new(receiver, conditions).slots(self.frames.unwrap_or(DEFAULT_FRAMES));
        note(format_args!("building and running {}", receiver.name()));
        cosim::run_receiver(design, receiver, self.simulator, comparison, slots, self.wave.as_deref())
    }

    /// Prints the report, and fails if it has a mismatch.
    fn print(&self, design: &Design, report: &Report) -> Result<()> {
        if self.json {
            emit_json(report)?;
        } else {
            let first = if design.core.spec().engine().bpl().is_some() { "first graph" } else { "best path" };
            let Report { frames, mismatches, first_graph, later_graph, failed, .. } = report;
            let Report { mean_cycles, max_cycles, max_latency, .. } = report;
            emit(format_args!("{frames} frames, {mismatches} mismatches"))?;
            emit(format_args!(
                "{first_graph} decoded on the {first}, {later_graph} on a later one, {failed} failed"
            ))?;
            emit(format_args!(
                "{mean_cycles:.2} cycles a frame, {max_cycles} at most; latency {max_latency} at most"
            ))?;
            if let Some(Report { frames, mean_cycles, max_latency, .. }) = report.encoder.as_deref() {
                emit(format_args!(
                    "encoder: {frames} frames, {mean_cycles:.2} cycles a frame; latency {max_latency} at most"
                ))?;
            }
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
