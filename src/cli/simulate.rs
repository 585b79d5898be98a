//! `polargen simulate`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::cli::args::{Printing, TimedArgs, count};
use crate::cli::output::{emit, note};
use crate::cli::progress::Progress;
use crate::error::{Error, Result, refuse};
use crate::files::Output;
use crate::interrupt;
use crate::reference::DecoderChoice;
use crate::results::record::{self, Record, Run};
use crate::results::report::{Extras, Style};
use crate::simulation::{Ebn0, Sampling, Shard, Simulation, Sweep, Target, Timer, Waterfall};

const DEFAULT_ERRORS: u64 = 100;
const DEFAULT_FRAMES: u64 = 1_000_000;
/// Without --frames, --target-bler refuses a rate whose last point would take more frames than this.
const MOST_UNASKED_FRAMES: f64 = 1e9;
/// With fewer errors than this, a point says too little about the slope of a curve.
const LEAST_SEARCH_ERRORS: u64 = 10;
const SAVE_PERIOD: Duration = Duration::from_secs(1);

/// Measure error rates and cycles per frame
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  polargen simulate --ebn0 2:0.25:3
  polargen simulate --construction tuned --ebn0 2.65 --errors 200 --out tuned.jsonl
  polargen simulate --nr uplink --a 40 --e 160 --ebn0 3,4 --frames 1e5 --noise-frames 1e4 --json
  polargen simulate --nr downlink --a 39 --e 216 --modulation qpsk --fading block:18 --esn0 -2:2:8
  polargen simulate --engine scl --target-bler 1e-3
  polargen simulate --ebn0 2.5,3 --interval 200
  polargen simulate --ebn0 3.5 --errors 400 --shard 3/16 --out shard-3.jsonl")]
pub struct Args {
    /// The Eb/N0 of each point, as values and START:STEP:STOP ranges with commas between them
    #[arg(long, value_name = "DB", allow_hyphen_values = true, required_unless_present_any = ["esn0", "target_bler"])]
    ebn0: Option<Sweep>,
    /// The Es/N0 of each point, in place of --ebn0
    #[arg(long, value_name = "DB", allow_hyphen_values = true, conflicts_with = "ebn0")]
    esn0: Option<Sweep>,
    /// Find the Eb/N0 that gives this block error rate, in place of --ebn0
    ///
    /// The run chooses its own points. It ends with one whose 95% interval holds this rate.
    #[arg(long, value_name = "BLER", allow_negative_numbers = true, conflicts_with_all = ["ebn0", "esn0", "shard"])]
    target_bler: Option<f64>,
    /// End a point after exactly this many frames [default without --errors: 1e6]
    #[arg(long, value_name = "F", value_parser = count)]
    frames: Option<u64>,
    /// End a point once it has this many block errors [default without --frames: 100]
    #[arg(long, value_name = "E", value_parser = count)]
    errors: Option<u64>,
    /// Also decode this many frames of pure noise at each point, to count false alarms and cycles
    #[arg(long, value_name = "F", value_parser = count)]
    noise_frames: Option<u64>,
    /// Report the input buffer that is needed if frames arrive at this interval
    ///
    /// A buffer of that many frames overflows no more often than the decoder loses a frame.
    #[arg(long, value_name = "CYCLES", value_parser = count)]
    interval: Option<u64>,
    #[command(flatten)]
    sampling: Sampling,
    /// Run only part I of N, which `polargen merge` adds to the others. 0/N is the same as N/N
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Keep the results in this file, for `polargen plot`. The same command continues the file
    #[arg(long, value_name = "FILE", visible_alias = "checkpoint")]
    out: Option<PathBuf>,
    /// The curve's name in plots
    #[arg(long, value_name = "TEXT")]
    label: Option<String>,
    #[command(flatten)]
    printing: Printing,
    #[command(flatten)]
    spec: TimedArgs,
    #[command(flatten)]
    choice: DecoderChoice,
}

impl Args {
    pub fn run(mut self) -> Result<()> {
        if self.interval.is_some() && !self.choice.has_verilog() {
            refuse!("--interval: --decoder {} has no cycles; leave out one of the two", self.choice.decoder);
        }
        self.check_target_bler()?;
        if let Some(path) = self.out.as_deref().filter(|path| path.is_file())
            && let Some(point) = record::read(path).unwrap_or_default().first()
        {
            self.spec.code.continue_file(path, &point.run.settings, &self.choice);
        }
        let core = self.spec.resolve_for(&self.choice)?;
        let medium = self.sampling.medium;
        let symbol_db = self.esn0.as_ref().map(|_| medium.symbol_db(core.spec().chain().rate()));
        let given = self.ebn0.iter().chain(&self.esn0).flat_map(|sweep| &sweep.0);
        let points: Vec<f64> = given.map(|&db| Ebn0::of_symbols(db, symbol_db.unwrap_or(0.0)).0).collect();
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let decoders = self.choice.build_each(core.spec(), self.sampling.threads())?;
        let timed = self.choice.has_verilog();
        let mut simulation = Simulation::new(&core, decoders, timed, self.sampling, shard, self.target());
        let whole = Run::new(&core, &self.choice, self.sampling.seed, medium);
        let run =
            Run { shards: vec![shard.number], shard_count: shard.count, label: self.label.clone(), ..whole };
        let (out, mut records) = match &self.out {
            Some(path) => self.resume(path, &run, &points, simulation.frame_limit())?,
            None => (None, Vec::new()),
        };
        for &ebn0 in &points {
            if !records.iter().any(|record| record.ebn0_db == ebn0) {
                records.push(Record::empty(&run, ebn0));
            }
        }
        let stored = records.first().map_or(&run, |record| &record.run);
        let (interval, symbol_db) = (self.interval.or(stored.interval), symbol_db.or(stored.symbol_db));
        let run = Run { interval, symbol_db, ..run };
        for Record { run, .. } in &mut records {
            (run.interval, run.symbol_db) = (interval, symbol_db);
        }
        save(out.as_ref(), &records)?;

        let extras = Extras {
            esn0: symbol_db.is_some(),
            noise: self.noise_frames.is_some(),
            buffer: interval.is_some(),
        };
        let style = self.printing.style(extras);
        style.header().map_or(Ok(()), emit)?;
        let mut measure = |ebn0: f64, target: Target| {
            let at = records.iter().position(|record| record.ebn0_db == ebn0).unwrap_or_else(|| {
                records.push(Record::empty(&run, ebn0));
                records.len() - 1
            });
            simulation.set_target(target);
            self.run_point(&mut simulation, &mut records, at, out.as_ref())?;
            emit(style.row(&records[at]))?;
            if !records[at].complete {
                return Err(Error::Tool(match self.out {
                    Some(_) => "interrupted; the same command continues from here".into(),
                    None => "interrupted; with --out FILE, a run can be continued".into(),
                }));
            }
            Ok((records[at].tally.block_errors, records[at].tally.frames))
        };
        let Some(bler) = self.target_bler else {
            return points.iter().try_for_each(|&ebn0| measure(ebn0, self.target()).map(drop));
        };
        let mut curve = Waterfall::new(core.spec().chain().rate(), medium);
        let ebn0 = curve.find(bler, |ebn0, expected| measure(ebn0, self.target_near(expected)))?;
        note(format_args!("the block error rate is about {bler:e} at Eb/N0 = {ebn0} dB"));
        Ok(())
    }

    fn check_target_bler(&self) -> Result<()> {
        let Some(bler) = self.target_bler else { return Ok(()) };
        if !(1e-14..=0.5).contains(&bler) {
            refuse!("--target-bler {bler}: use a rate from 1e-14 to 0.5, such as 1e-3");
        }
        let errors = self.errors.unwrap_or(DEFAULT_ERRORS);
        let (wanted, least) = (errors as f64 / bler, LEAST_SEARCH_ERRORS as f64 / bler);
        match self.frames {
            _ if errors < LEAST_SEARCH_ERRORS => {
                refuse!("--errors {errors} is too few for --target-bler; use {LEAST_SEARCH_ERRORS} or more")
            }
            Some(frames) if (frames as f64) < least.round() => refuse!(
                "--frames {frames} is too few to measure --target-bler {bler:e}; use {least:.0} or more, or leave it out"
            ),
            None if wanted > MOST_UNASKED_FRAMES => refuse!(
                "--target-bler {bler:e} needs about {wanted:.0e} frames at its last point, which takes hours or days; \
                 raise that rate, or allow the frames with --frames {wanted:.0e}"
            ),
            _ => Ok(()),
        }
    }

    /// When a point of --target-bler is done. One that is far better than `expected` need not reach its errors.
    fn target_near(&self, expected: f64) -> Target {
        let errors = self.errors.unwrap_or(DEFAULT_ERRORS);
        let frames = ((2.0 * errors as f64 / expected) as u64).min(self.frames.unwrap_or(u64::MAX));
        Target { frames: Some(frames), errors: Some(errors), ..self.target() }
    }

    fn target(&self) -> Target {
        let (frames, errors) = match (self.frames, self.errors) {
            (None, None) => (Some(DEFAULT_FRAMES), Some(DEFAULT_ERRORS)),
            given => given,
        };
        Target { frames, errors, noise_frames: self.noise_frames.unwrap_or(0) }
    }

    fn run_point(
        &self,
        simulation: &mut Simulation,
        records: &mut [Record],
        at: usize,
        out: Option<&Output>,
    ) -> Result<()> {
        let (mut progress, mut timer) = (Progress::new(), Timer::new(SAVE_PERIOD));
        let extras = Extras { esn0: self.esn0.is_some(), noise: self.noise_frames.is_some(), buffer: false };
        let mut record = records[at].clone();
        simulation.run(&mut record, interrupt::defer(), |record, done| {
            progress.show(done, || Style::Table(extras).row(record));
            if timer.is_due() {
                records[at].clone_from(record);
                save(out, records)?;
            }
            Ok(())
        })?;
        records[at] = record;
        save(out, records)
    }

    /// Claims `path`, and gives what earlier runs of this command left there.
    fn resume(
        &self,
        path: &Path,
        run: &Run,
        points: &[f64],
        frame_limit: Option<u64>,
    ) -> Result<(Option<Output>, Vec<Record>)> {
        let ((out, mut records), name) = (record::claim(self.spec.claims(), path)?, path.display());
        for record in &mut records {
            record.run.settings = std::mem::take(&mut record.run.settings).continued_by(&run.settings);
            let other_shard = (record.run.shards != run.shards).then(|| "--shard".into());
            if let Some(what) = record.run.mismatch(run).or(other_shard) {
                refuse!("--out {name} holds a run that differs in {what}; choose another file or remove it");
            }
            let (ebn0, frames) = (record.ebn0_db, record.tally.frames);
            if self.frames.is_some() && points.contains(&ebn0) && frame_limit < Some(frames) {
                refuse!(
                    "--out {name} already holds {frames} frames at {ebn0} dB; raise --frames or choose another file"
                );
            }
            record.run.label = run.label.clone().or(record.run.label.take());
        }
        if !records.is_empty() {
            note(format_args!("continuing from {name}"));
        }
        Ok((Some(out), records))
    }
}

fn save(out: Option<&Output>, records: &[Record]) -> Result<()> {
    out.map_or(Ok(()), |out| record::write(out, records))
}
