//! Encodes and decodes many frames on several threads, with the results of one thread.

use std::num::NonZero;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::{Core, Frame, Model, refuse_nan};
use crate::decoder;
use crate::error::{Error, Result, refuse};
use crate::simulation::parallel;
use crate::spec::Spec;

/// A thread takes at most this many frames at a time.
const MOST_CHUNK: usize = 32;
/// A small batch is cut so that each thread gets about this many chunks, as some frames take much longer than others.
const CHUNKS_PER_THREAD: usize = 4;
/// Less work than this is done sooner on one thread than other threads are started and joined.
const LEAST_SHARED_WORK: Duration = Duration::from_millis(2);

/// The LLRs of a batch, one frame after another. A positive LLR means 0.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Llrs<'a> {
    /// Real LLRs.
    F32(&'a [f32]),
    /// Real LLRs, which are rounded to `f32` first.
    F64(&'a [f64]),
    /// The integers at the core's input. Those beyond its range saturate.
    Quantised(&'a [i16]),
}

impl Llrs<'_> {
    /// The number of LLRs in all frames together.
    pub fn count(self) -> usize {
        match self {
            Self::F32(llrs) => llrs.len(),
            Self::F64(llrs) => llrs.len(),
            Self::Quantised(llrs) => llrs.len(),
        }
    }

    fn reals(self, range: Range<usize>, code: &Spec) -> Vec<f32> {
        match self {
            Self::F32(llrs) => llrs[range].to_vec(),
            Self::F64(llrs) => llrs[range].iter().map(|&llr| llr as f32).collect(),
            Self::Quantised(llrs) => code.reals(&llrs[range]),
        }
    }
}

/// The frames of one call, and how they are run.
struct Batch<S> {
    /// What messages call the input.
    name: &'static str,
    frames: usize,
    threads: Option<NonZero<usize>>,
    should_stop: S,
}

impl<S: Fn() -> bool + Sync> Batch<S> {
    /// Runs `work` on the number of each frame, and hands the results to `each` in order. Each thread has one of
    /// `workers` as its state. There must be one already, and `new_worker` makes any others.
    fn run<W: Send, T: Send>(
        &self,
        workers: &mut Vec<W>,
        new_worker: impl FnMut() -> W,
        work: impl Fn(&mut W, usize) -> Result<T> + Sync,
        mut each: impl FnMut(T) + Send,
    ) -> Result<()> {
        let work = |worker: &mut W, frame: usize| match (self.should_stop)() {
            true => Err(Error::Stopped),
            false => work(worker, frame)
                .map_err(|why| Error::Input(format!("`{}`, frame {frame}: {why}", self.name))),
        };
        let (start, mut done) = (Instant::now(), 0);
        while done < self.frames && !self.is_worth_sharing(done, start) {
            each(work(&mut workers[0], done)?);
            done += 1;
        }
        let left = self.frames - done;
        if left == 0 {
            return Ok(());
        }
        let threads = self.threads.map_or_else(parallel::cores, usize::from).min(left);
        workers.resize_with(threads.max(workers.len()), new_worker);
        let size = (left / (threads * CHUNKS_PER_THREAD)).clamp(1, MOST_CHUNK);
        let work_on_chunk = |worker: &mut W, chunk: u64| -> Result<Vec<T>> {
            (done + chunk as usize * size..self.frames).take(size).map(|frame| work(worker, frame)).collect()
        };
        parallel::in_order(&mut workers[..threads], 0..left.div_ceil(size) as u64, work_on_chunk, |results| {
            results?.into_iter().for_each(&mut each);
            Ok(true)
        })
    }

    /// Whether to share out the rest, after so many frames were `done` on one thread since `start`.
    fn is_worth_sharing(&self, done: usize, start: Instant) -> bool {
        match self.threads {
            Some(threads) => threads.get() > 1,
            None => {
                done > 0
                    && start.elapsed().mul_f64((self.frames - done) as f64 / done as f64) > LEAST_SHARED_WORK
            }
        }
    }
}

/// The frames in `length` values of the argument `name`.
fn whole_frames(name: &str, length: usize, frame_length: usize) -> Result<usize> {
    if !length.is_multiple_of(frame_length) {
        refuse!("`{name}` has {length} values; give whole frames of {frame_length}");
    }
    Ok(length / frame_length)
}

impl Core {
    /// Encodes payloads that follow each other in `payload`, and hands each frame's code bits to `each` in order.
    /// `threads` and `should_stop` are as for [`Model::decode_batch`].
    pub fn encode_batch(
        &self,
        payload: &[u8],
        threads: Option<NonZero<usize>>,
        should_stop: impl Fn() -> bool + Sync,
        each: impl FnMut(Vec<u8>) + Send,
    ) -> Result<()> {
        let bits = self.payload_bits();
        let frames = whole_frames("payload", payload.len(), bits)?;
        let encode = |(): &mut (), frame: usize| self.encode(&payload[frame * bits..][..bits]);
        Batch { name: "payload", frames, threads, should_stop }.run(&mut vec![()], || (), encode, each)
    }
}

impl Model {
    /// Decodes many frames, and hands each result to `each` in order. The results, with their cycles, equal those of
    /// [`Model::decode`] on one frame after another. Without `threads`, a batch uses all cores unless it is short.
    ///
    /// Each thread, the caller's among them, asks `should_stop` before each frame. If that returns true, the call
    /// ends with [`Error::Stopped`]. After any error, the model is as it was before the call.
    ///
    /// ```
    /// let mut model = polargen::Core::from_toml("n = 64")?.model();
    /// let (llrs, mut good) = (vec![4.0; 100 * 64], 0);
    /// model.decode_batch(polargen::Llrs::F32(&llrs), None, || false, |frame| good += frame.ok as u32)?;
    /// assert_eq!(good, 100);
    /// # Ok::<(), polargen::Error>(())
    /// ```
    pub fn decode_batch(
        &mut self,
        llrs: Llrs,
        threads: Option<NonZero<usize>>,
        should_stop: impl Fn() -> bool + Sync,
        mut each: impl FnMut(Frame) + Send,
    ) -> Result<()> {
        let (core, length) = (&self.core, self.core.code_bits());
        let frames = whole_frames("llrs", llrs.count(), length)?;
        let mut timeline = self.timeline.clone();
        Batch { name: "llrs", frames, threads, should_stop }.run(
            &mut self.decoders,
            || decoder::bit_true(&self.budgeted),
            |decoder, frame| {
                let mut reals = llrs.reals(frame * length..(frame + 1) * length, &core.code);
                refuse_nan(&reals)?;
                core.scrambling.flip(&mut reals);
                Ok(decoder.decode(&reals))
            },
            // A frame's cycles depend on the frames before it, so they are counted here, in order.
            |decoded| each(Frame::new(core, &decoded, &mut timeline)),
        )?;
        self.timeline = timeline;
        Ok(())
    }
}
