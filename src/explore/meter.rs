//! The three simulations that an exploration is made of. Each draws on the journal, reports its progress, and
//! ends with [`Error::Stopped`] when it is asked to.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use itertools::Itertools;

use super::journal::{Journal, Key};
use super::limits::Limits;
use super::recipe::Recipe;
use super::report::Progress;
use super::shape::Shape;
use crate::channel::Stream;
use crate::core::CoreSpec;
use crate::decoder::{self, Decoded, Decoder};
use crate::engine::EngineKind;
use crate::error::{Error, Result};
use crate::reference::DecoderChoice;
use crate::results::Tally;
use crate::results::record::{Record, Run};
use crate::simulation::{Sampling, Shard, Simulation, Target, Timer, parallel};
use crate::spec::{Options, Spec};

const BATCH: u64 = 64;
const REPORT_PERIOD: Duration = Duration::from_millis(100);
/// From this list size on, SCL is slow enough that the search lets SC pass the easy frames.
const LEAST_SCREENED_PATHS: usize = 4;

/// How many frames a measurement of cycles takes. A streaming cascade's time is set by its rare retries.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Sample {
    frames: usize,
    retries: usize,
    most_frames: u64,
    stream: u8,
}

impl Sample {
    pub const QUICK: Self = Self { frames: 2048, retries: 200, most_frames: 40_000, stream: 0 };
    /// On other frames than the quick sample, whose luck chose the core.
    pub const THOROUGH: Self = Self { frames: 16_384, retries: 1000, most_frames: 200_000, stream: 1 };
}

/// Tells the caller how far the exploration has come.
pub struct Reporter<'a> {
    listener: &'a mut (dyn FnMut(&Progress) + Send),
    timer: Timer,
    /// The part of the whole work that the present stage takes.
    span: Range<f64>,
    progress: Progress,
}

impl<'a> Reporter<'a> {
    pub fn new(listener: &'a mut (dyn FnMut(&Progress) + Send)) -> Self {
        let progress = Progress { stage: String::new(), done: 0.0 };
        Self { listener, timer: Timer::new(REPORT_PERIOD), span: 0.0..0.0, progress }
    }

    pub fn begin(&mut self, stage: String, span: Range<f64>) {
        self.progress = Progress { stage, done: span.start };
        self.span = span;
        (self.listener)(&self.progress);
    }

    /// Notes that `part` of the stage is done. The reported progress never falls.
    pub fn advance(&mut self, part: f64) {
        let done = self.span.start + part * (self.span.end - self.span.start);
        self.progress.done = self.progress.done.max(done);
        if self.timer.is_due() {
            (self.listener)(&self.progress);
        }
    }
}

pub struct Meter<'a> {
    pub sampling: Sampling,
    pub journal: Journal,
    pub reporter: Reporter<'a>,
    pub stop: &'a AtomicBool,
}

impl Meter<'_> {
    pub fn check_stop(&self) -> Result<()> {
        if self.stop.load(Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }

    fn key(&self, ebn0_db: f64, subject: &impl serde::Serialize) -> Key {
        Key::new(&(self.sampling.seed, self.sampling.medium.settings(), ebn0_db, subject))
    }

    /// The block errors and frames of the search's own stream, until there are `errors` or `most_frames`.
    pub fn count_errors(
        &mut self,
        recipe: &Recipe,
        ebn0_db: f64,
        errors: u64,
        most_frames: u64,
    ) -> Result<(u64, u64)> {
        let key = self.key(ebn0_db, &("errors", recipe.digest, errors, most_frames));
        let mut counts: (u64, u64) = self.journal.get(&key).unwrap_or_default();
        let is_done = |counts: (u64, u64)| counts.0 >= errors || counts.1 >= most_frames;
        if is_done(counts) {
            return Ok(counts);
        }
        let (chain, screen) = (recipe.spec.chain(), screen(recipe));
        let channel = self.sampling.channel(chain, ebn0_db, Stream::Search);
        let decoders = || screen.iter().chain([&recipe.spec]).map(decoder::bit_true).collect_vec();
        let mut workers = (0..self.sampling.threads()).map(|_| decoders()).collect_vec();
        let work = |decoders: &mut Vec<Box<dyn Decoder>>, batch: u64| {
            let is_lost = |index: &u64| {
                let frame = channel.frame(chain, *index);
                let mut results = decoders.iter_mut().map(|decoder| decoder.decode(&frame.llrs));
                !results.any(|decoded| decoded.ok() && decoded.payload == frame.payload)
            };
            (batch * BATCH..(batch + 1) * BATCH).filter(is_lost).count() as u64
        };
        parallel::in_order(&mut workers, counts.1 / BATCH..u64::MAX, work, |lost| {
            counts = (counts.0 + lost, counts.1 + BATCH);
            self.journal.put(&key, &counts)?;
            self.reporter.advance(0.0);
            self.check_stop().map(|()| !is_done(counts))
        })?;
        Ok(counts)
    }

    /// The index of the first of `shapes` whose mean cycles keep the throughput at this Eb/N0.
    pub fn first_in_pace(
        &mut self,
        recipe: &Recipe,
        shapes: &[Shape],
        limits: &Limits,
        ebn0_db: f64,
        sample: Sample,
    ) -> Result<Option<usize>> {
        let paces = shapes.iter().map(|shape| (shape.identity(), limits.pace(shape))).collect_vec();
        let key = self.key(ebn0_db, &("pace", recipe.digest, paces, sample));
        if let Some(first) = self.journal.get(&key) {
            return Ok(first);
        }
        let frames = self.decode_sample(&recipe.spec, ebn0_db, sample)?;
        let first =
            shapes.iter().position(|shape| limits.pace(shape).is_none_or(|pace| keeps(shape, &frames, pace)));
        self.journal.put(&key, &first)?;
        Ok(first)
    }

    /// The decoder's work on each frame of a sample, without the bits.
    fn decode_sample(&mut self, spec: &Spec, ebn0_db: f64, sample: Sample) -> Result<Vec<Decoded>> {
        let (chain, stream) =
            (spec.chain(), [Stream::Search, Stream::Validation][usize::from(sample.stream)]);
        let channel = self.sampling.channel(chain, ebn0_db, stream);
        let mut workers = (0..self.sampling.threads()).map(|_| decoder::bit_true(spec)).collect_vec();
        let work = |decoder: &mut Box<dyn Decoder>, batch: u64| {
            let decode = |index| {
                let mut decoded = decoder.decode(&channel.frame(chain, index).llrs);
                decoded.blocks.iter_mut().for_each(|block| block.word = Vec::new());
                Decoded { payload: Vec::new(), ..decoded }
            };
            (batch * BATCH..(batch + 1) * BATCH).map(decode).collect_vec()
        };
        let (mut frames, mut retries) = (Vec::new(), 0);
        parallel::in_order(&mut workers, 0..sample.most_frames.div_ceil(BATCH), work, |batch| {
            retries += batch.iter().filter(|frame| frame.blocks.iter().any(|block| !block.by_sc)).count();
            frames.extend(batch);
            self.reporter.advance(0.0);
            self.check_stop().map(|()| frames.len() < sample.frames || retries < sample.retries)
        })?;
        Ok(frames)
    }

    /// What `polargen simulate` counts for this core. The search has seen none of these frames.
    pub fn simulate(&mut self, core: &CoreSpec, ebn0_db: f64, target: Target) -> Result<Tally> {
        let (choice, sampling) = (DecoderChoice::default(), self.sampling);
        let run = Run::new(core, &choice, sampling.seed, sampling.medium);
        let key = self.key(ebn0_db, &("simulate", &run.settings, target.frames, target.errors));
        let stored = self.journal.get(&key).filter(Tally::is_consistent);
        let mut record = Record { tally: stored.unwrap_or_default(), ..Record::empty(&run, ebn0_db) };
        let decoders = choice.build_each(core.spec(), sampling.threads())?;
        let mut timer = Timer::new(REPORT_PERIOD);
        let mut simulation = Simulation::new(core, decoders, true, sampling, Shard::WHOLE, target);
        simulation.run(&mut record, self.stop, |record, done| {
            self.reporter.advance(done);
            if timer.is_due() { self.journal.put(&key, &record.tally) } else { Ok(()) }
        })?;
        self.journal.put(&key, &record.tally)?;
        if record.complete { Ok(record.tally) } else { Err(Error::Stopped) }
    }
}

/// The streaming SC decoder of the same code, for a recipe of SCL alone. A list hardly ever loses a frame that
/// SC gets right, so the search runs the list only on the others.
fn screen(recipe: &Recipe) -> Option<Spec> {
    let is_slow =
        recipe.spec.engine().kind() == EngineKind::Scl && recipe.spec.paths() >= LEAST_SCREENED_PATHS;
    let options = || Options { engine: Some(EngineKind::Sc), paths: None, ..recipe.resolved.clone() };
    is_slow.then(options).and_then(|options| Spec::new(&options).ok())
}

/// Whether a core takes at most `pace` cycles on average over these frames.
fn keeps(shape: &Shape, frames: &[Decoded], pace: f64) -> bool {
    let (mut timeline, mut cycles) = (shape.timeline.clone(), 0);
    let allowed = pace * frames.len() as f64;
    frames.iter().all(|frame| {
        cycles += timeline.interval(frame);
        cycles as f64 <= allowed
    })
}
