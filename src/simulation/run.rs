//! Simulates one point, in batches that are counted in order.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Sampling, Shard, parallel};
use crate::channel::{Channel, Stream};
use crate::code::Chain;
use crate::core::CoreSpec;
use crate::core::timing::Timeline;
use crate::decoder::Decoder;
use crate::error::Result;
use crate::results::Tally;
use crate::results::record::Record;

/// Frames in a batch. Counts depend on these sizes, so they are part of the result format.
const CORE_BATCH: u64 = 64;
/// A batch begins in an empty core, and the queues of a streaming cascade take hundreds of frames to settle.
const QUEUED_BATCH: u64 = 16_384;
/// Software decoders can take a second a frame, and an interruption loses the open batches.
const SOFTWARE_BATCH: u64 = 8;

/// When a point is done, for all shards together. The limit that is met first ends it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Target {
    pub frames: Option<u64>,
    pub errors: Option<u64>,
    /// Frames of pure noise, which follow the others.
    pub noise_frames: u64,
}

impl Target {
    fn share(self, shard: Shard, batch: u64) -> Self {
        Self {
            frames: self.frames.map(|frames| shard.share(frames, batch)),
            errors: self.errors.map(|errors| errors.div_ceil(shard.count)),
            noise_frames: shard.share(self.noise_frames, batch),
        }
    }
}

struct Worker {
    decoder: Box<dyn Decoder>,
    /// `None` for a decoder that has no hardware.
    timeline: Option<Timeline>,
}

pub struct Simulation {
    chain: Chain,
    sampling: Sampling,
    workers: Vec<Worker>,
    batch: u64,
    shard: Shard,
    /// This shard's part of the target.
    share: Target,
}

impl Simulation {
    /// Each of `decoders` gets a thread. If they are `timed`, they model `core` and their cycles are counted.
    pub fn new(
        core: &CoreSpec,
        decoders: Vec<Box<dyn Decoder>>,
        timed: bool,
        sampling: Sampling,
        shard: Shard,
        target: Target,
    ) -> Self {
        let pipeline = core.architecture().intake.pipeline.as_ref();
        let batch = match pipeline.is_some_and(|pipeline| pipeline.second.is_some()) {
            _ if !timed => SOFTWARE_BATCH,
            true => QUEUED_BATCH,
            false => CORE_BATCH,
        };
        let worker = |decoder| Worker { decoder, timeline: timed.then(|| Timeline::new(core)) };
        let workers = decoders.into_iter().map(worker).collect();
        let share = target.share(shard, batch);
        Self { chain: core.spec().chain().clone(), sampling, workers, batch, shard, share }
    }

    /// Sets when the points that follow are done.
    pub fn set_target(&mut self, target: Target) {
        self.share = target.share(self.shard, self.batch);
    }

    /// The frames that this shard runs at most for a point.
    pub fn frame_limit(&self) -> Option<u64> {
        self.share.frames
    }

    /// Continues `record` until it meets the target or `interrupted` is set. After each batch,
    /// `report` sees it and the part of the work that is done.
    pub fn run(
        &mut self,
        record: &mut Record,
        interrupted: &AtomicBool,
        mut report: impl FnMut(&Record, f64) -> Result<()> + Send,
    ) -> Result<()> {
        let Self { ref chain, sampling, ref mut workers, batch, shard, share } = *self;
        let most = share.frames.unwrap_or(u64::MAX);
        let wanted = share.errors.unwrap_or(u64::MAX);
        record.complete = false;
        for stream in [Stream::Measurement, Stream::PureNoise] {
            let channel = sampling.channel(chain, record.ebn0_db, stream);
            let noise = stream == Stream::PureNoise;
            let progress = |tally: &Tally| match noise {
                true => part(tally.noise_frames, share.noise_frames),
                false => part(tally.frames, most).max(part(tally.block_errors, wanted)),
            };
            let (done, end) = match noise {
                true => (record.tally.noise_frames, share.noise_frames),
                false => (record.tally.frames, most),
            };
            if progress(&record.tally) >= 1.0 {
                continue;
            }
            let work = |worker: &mut Worker, own: u64| {
                let counted = done.saturating_sub(own * batch)..batch.min(end - own * batch);
                worker.run(chain, &channel, noise, shard.batch(own) * batch, counted, interrupted)
            };
            parallel::in_order(workers, done / batch..end.div_ceil(batch), work, |tally| {
                let Some(tally) = tally else { return Ok(false) };
                record.tally.add(&tally);
                report(record, progress(&record.tally))?;
                Ok(progress(&record.tally) < 1.0)
            })?;
            if progress(&record.tally) < 1.0 {
                return Ok(());
            }
        }
        record.complete = true;
        Ok(())
    }
}

fn part(done: u64, whole: u64) -> f64 {
    if done >= whole { 1.0 } else { done as f64 / whole as f64 }
}

impl Worker {
    /// The frames `counted` of the batch that begins with frame `first`. Those before them run
    /// too, as a frame's cycles depend on its predecessor. `None` if interrupted.
    fn run(
        &mut self,
        chain: &Chain,
        channel: &Channel,
        noise: bool,
        first: u64,
        counted: Range<u64>,
        interrupted: &AtomicBool,
    ) -> Option<Tally> {
        let mut tally = Tally::default();
        self.timeline.iter_mut().for_each(Timeline::reset);
        for offset in 0..counted.end {
            if interrupted.load(Relaxed) {
                return None;
            }
            if offset == counted.start {
                tally = Tally::default();
            }
            let frame = (!noise).then(|| channel.frame(chain, first + offset));
            let decoded = match &frame {
                Some(frame) => self.decoder.decode(&frame.llrs),
                None => self.decoder.decode(&channel.noise(chain, first + offset)),
            };
            let cycles = self.timeline.as_mut().map(|timeline| timeline.interval(&decoded));
            match frame {
                Some(frame) => tally.count(&frame.payload, &decoded, cycles),
                None => tally.count_noise(&decoded, cycles),
            }
        }
        Some(tally)
    }
}
