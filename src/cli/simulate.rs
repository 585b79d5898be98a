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
use crate::simulation::{Ebn0, Sampling, Shard, Simulation, Sweep, Target, Timer};

const DEFAULT_ERRORS: u64 = 100;
const DEFAULT_FRAMES: u64 = 1_000_000;
const SAVE_PERIOD: Duration = Duration::from_secs(1);

/// Measure error rates and cycles per frame
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  polargen simulate --ebn0 2:0.25:3
  polargen simulate --construction tuned --ebn0 2.65 --errors 200 --out tuned.jsonl
  polargen simulate --nr uplink --a 40 --e 160 --ebn0 3,4 --frames 1e5 --noise-frames 1e4 --json
  polargen simulate --nr downlink --a 39 --e 216 --modulation qpsk --fading block:18 --esn0 -2:2:8
  polargen simulate --ebn0 2.5,3 --interval 200
  polargen simulate --ebn0 3.5 --errors 400 --shard 3/16 --out shard-3.jsonl")]
pub struct Args {
    /// The Eb/N0 of each point, as values and START:STEP:STOP ranges with commas between them
    #[arg(long, value_name = "DB", allow_hyphen_values = true, required_unless_present = "esn0")]
    ebn0: Option<Sweep>,
    /// The Es/N0 of each point, in place of --ebn0
    #[arg(long, value_name = "DB", allow_hyphen_values = true, conflicts_with = "ebn0")]
    esn0: Option<Sweep>,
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
        let interval = self.interval.or(records[0].run.interval);
        let symbol_db = symbol_db.or(records[0].run.symbol_db);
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
        for &ebn0 in &points {
            let at =
                records.iter().position(|record| record.ebn0_db == ebn0).expect("each point has a record");
            self.run_point(&mut simulation, &mut records, at, out.as_ref())?;
            emit(style.row(&records[at]))?;
            if !records[at].complete {
                return Err(Error::Tool(match self.out {
                    Some(_) => "interrupted; the same command continues from here".into(),
                    None => "interrupted; with --out FILE, a run can be continued".into(),
                }));
            }
        }
        Ok(())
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
