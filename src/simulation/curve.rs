//! Measures a whole error-rate curve, for `polargen simulate` and for [`crate::simulate()`].

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::{Ebn0, Sampling, Shard, Simulation, Sweep, Target, Timer, Waterfall, count};
use crate::core::CoreSpec;
use crate::error::{Error, Result, refuse};
use crate::files::{Claims, Output};
use crate::reference::DecoderChoice;
use crate::results::record::{self, Record, Run};
use crate::results::report::Extras;

const DEFAULT_ERRORS: u64 = 100;
const DEFAULT_FRAMES: u64 = 1_000_000;
/// Without --frames, --target-bler refuses a rate whose last point would take more frames than this.
const MOST_UNASKED_FRAMES: f64 = 1e9;
/// With fewer errors than this, a point says too little about the slope of a curve.
const LEAST_SEARCH_ERRORS: u64 = 10;
const SAVE_PERIOD: Duration = Duration::from_secs(1);

/// The points of a curve, when each is done, and where they are kept.
#[derive(Clone, Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct CurveOptions {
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
    pub out: Option<PathBuf>,
    /// The curve's name in plots
    #[arg(long, value_name = "TEXT")]
    label: Option<String>,
}

/// What a run tells its caller.
pub enum Event<'a> {
    /// The options are valid, and the first point follows.
    Begun { extras: Extras, is_continued: bool },
    /// A batch of frames was counted. The parts of the work that are done, from 0 to 1, are those of this point
    /// and of the whole curve. The second is a rough guess.
    Counted { record: &'a Record, of_point: f64, of_curve: f64 },
    /// A point is complete, or the run was stopped in it.
    Measured(&'a Record),
    /// The search for --target-bler has ended.
    Found { bler: f64, ebn0_db: f64 },
}

impl CurveOptions {
    /// Refuses options that cannot go together, or with this decoder.
    pub fn check(&self, choice: &DecoderChoice) -> Result<()> {
        if self.interval.is_some() && !choice.has_verilog() {
            refuse!("--interval: --decoder {} has no cycles; leave out one of the two", choice.decoder);
        }
        self.check_target_bler()
    }

    /// The columns of a point that is still running.
    pub fn running_extras(&self) -> Extras {
        Extras { esn0: self.esn0.is_some(), noise: self.noise_frames.is_some(), buffer: false }
    }

    /// Measures the curve, once [`Self::check`] has passed. `claims` guards the files that the core was read from.
    /// Soon after `stop` is set, the run saves its counts and ends with [`Error::Stopped`].
    pub fn run(
        &self,
        core: &CoreSpec,
        choice: &DecoderChoice,
        claims: Claims,
        stop: &AtomicBool,
        mut listener: impl FnMut(Event) -> Result<()> + Send,
    ) -> Result<()> {
        let medium = self.sampling.medium;
        let symbol_db = self.esn0.as_ref().map(|_| medium.symbol_db(core.spec().chain().rate()));
        let given = self.ebn0.iter().chain(&self.esn0).flat_map(|sweep| &sweep.0);
        let points: Vec<f64> = given.map(|&db| Ebn0::of_symbols(db, symbol_db.unwrap_or(0.0)).0).collect();
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let decoders = choice.build_each(core.spec(), self.sampling.threads())?;
        let timed = choice.has_verilog();
        let mut simulation = Simulation::new(core, decoders, timed, self.sampling, shard, self.target());
        let whole = Run::new(core, choice, self.sampling.seed, medium);
        let run =
            Run { shards: vec![shard.number], shard_count: shard.count, label: self.label.clone(), ..whole };
        let (out, mut records) = match &self.out {
            Some(path) => self.resume(claims, path, &run, &points, simulation.frame_limit())?,
            None => (None, Vec::new()),
        };
        let is_continued = !records.is_empty();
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
        listener(Event::Begun { extras, is_continued })?;
        // `part` is the stretch of the whole work that the point is expected to take.
        let mut measure = |ebn0: f64, target: Target, part: [f64; 2]| {
            let at = records.iter().position(|record| record.ebn0_db == ebn0).unwrap_or_else(|| {
                records.push(Record::empty(&run, ebn0));
                records.len() - 1
            });
            let (mut record, mut timer) = (records[at].clone(), Timer::new(SAVE_PERIOD));
            simulation.set_target(target);
            simulation.run(&mut record, stop, |record, of_point| {
                let of_curve = part[0] + of_point * (part[1] - part[0]);
                listener(Event::Counted { record, of_point, of_curve })?;
                if timer.is_due() {
                    records[at].clone_from(record);
                    save(out.as_ref(), &records)?;
                }
                Ok(())
            })?;
            records[at] = record;
            save(out.as_ref(), &records)?;
            listener(Event::Measured(&records[at]))?;
            let Record { tally, complete, .. } = &records[at];
            if *complete { Ok((tally.block_errors, tally.frames)) } else { Err(Error::Stopped) }
        };
        let Some(bler) = self.target_bler else {
            let part = |index: usize| [index, index + 1].map(|done| done as f64 / points.len() as f64);
            return (0..)
                .zip(&points)
                .try_for_each(|(index, &ebn0)| measure(ebn0, self.target(), part(index)).map(drop));
        };
        let mut curve = Waterfall::new(core.spec().chain().rate(), medium);
        // A point's frames grow as its error rate falls, so the last point takes most of the work.
        let ebn0_db = curve.find(bler, |ebn0, expected| {
            measure(ebn0, self.target_near(expected), [0.0, (bler / expected).min(1.0)])
        })?;
        listener(Event::Found { bler, ebn0_db })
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

    /// Claims `path`, and gives what earlier runs of this command left there.
    fn resume(
        &self,
        claims: Claims,
        path: &Path,
        run: &Run,
        points: &[f64],
        frame_limit: Option<u64>,
    ) -> Result<(Option<Output>, Vec<Record>)> {
        let ((out, mut records), name) = (record::claim(claims, path)?, path.display());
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
        Ok((Some(out), records))
    }
}

fn save(out: Option<&Output>, records: &[Record]) -> Result<()> {
    out.map_or(Ok(()), |out| record::write(out, records))
}
