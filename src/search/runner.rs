//! Runs the decoding work of a search, on all threads and through its checkpoint.

use std::ops::Range;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Checkpoint;
use crate::channel::{Channel, Frame, Stream};
use crate::decoder::{Decoded, Decoder};
use crate::error::{Error, Result};
use crate::graph::bound::waterfall_esn0;
use crate::reference::DecoderChoice;
use crate::simulation::{Sampling, parallel};
use crate::spec::Spec;

/// What a search tells its user.
pub enum Event<'a> {
    /// What it is doing, and the part of the whole search that is done.
    Working(&'a str, f64),
    Finding(&'a str),
}

/// How one frame fared.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Outcome {
    #[serde(rename = "f")]
    pub frame: u64,
    #[serde(rename = "e")]
    pub error: bool,
    pub ok: bool,
    #[serde(rename = "i")]
    pub iterations: u32,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Measurement {
    pub frames: u64,
    pub block_errors: u64,
}

/// The frames that a scan kept, and the totals of all.
#[derive(Default)]
pub(super) struct Scan {
    pub kept: Vec<Outcome>,
    pub frames: u64,
    pub iterations: u64,
}

pub struct Runner<'a> {
    pub(super) choice: &'a DecoderChoice,
    pub(super) sampling: Sampling,
    checkpoint: Option<&'a mut Checkpoint>,
    report: &'a mut (dyn FnMut(Event) + Send),
    status: (String, f64),
    /// The part of the whole search that `set_status` counts in.
    pub(super) span: Range<f64>,
}

pub(super) fn is_error(frame: &Frame, decoded: &Decoded) -> bool {
    !decoded.ok() || decoded.payload != frame.payload
}

impl<'a> Runner<'a> {
    pub fn new(
        choice: &'a DecoderChoice,
        sampling: Sampling,
        checkpoint: Option<&'a mut Checkpoint>,
        report: &'a mut (dyn FnMut(Event) + Send),
    ) -> Self {
        Self { choice, sampling, checkpoint, report, status: (String::new(), 0.0), span: 0.0..1.0 }
    }

    /// How many frames make one unit of work. A software decoder is slow, so it gets fewer.
    pub(super) fn piece_frames(&self) -> usize {
        if self.choice.has_verilog() { 4096 } else { 64 }
    }

    /// The linear Es/N0 at which error bounds rank graphs and positions. The bounds assume BPSK over AWGN, so
    /// for any other channel this is the Es/N0 of the code's waterfall.
    pub(super) fn design_esn0(&self, spec: &Spec, ebn0_db: f64) -> f64 {
        match self.sampling.medium.is_plain() {
            true => libm::pow(10.0, ebn0_db / 10.0) * spec.chain().rate(),
            false => waterfall_esn0(spec.code().frozen()),
        }
    }

    pub(super) fn set_status(&mut self, what: String, done: f64) {
        self.status = (what, self.span.start + done * (self.span.end - self.span.start));
    }

    pub(super) fn announce(&mut self, what: &str) {
        (self.report)(Event::Finding(what));
    }

    /// The results of `work` on each of `units`, in their order.
    pub(super) fn map<U: Sync, T: Serialize + DeserializeOwned + Send>(
        &mut self,
        units: &[U],
        work: impl Fn(&U) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let (mut results, workers) = (Vec::new(), &mut vec![(); self.sampling.threads()]);
        let collect = |result| {
            results.push(result);
            true
        };
        self.run(workers, units.len() as u64, |(), unit| work(&units[unit as usize]), collect)?;
        Ok(results)
    }

    /// Does `work` on each of `units` that the checkpoint lacks, until `collect` returns false.
    fn run<W: Send, T: Serialize + DeserializeOwned + Send>(
        &mut self,
        workers: &mut [W],
        units: u64,
        work: impl Fn(&mut W, u64) -> Result<T> + Sync,
        mut collect: impl FnMut(T) -> bool + Send,
    ) -> Result<()> {
        let mut next = 0;
        while next < units
            && let Some(checkpoint) = &mut self.checkpoint
            && let Some(result) = checkpoint.replay(next)?
        {
            next += 1;
            if !collect(result) {
                return Ok(());
            }
        }
        parallel::in_order(workers, next..units, work, |result| {
            let result = result?;
            self.checkpoint.as_mut().map_or(Ok(()), |checkpoint| checkpoint.append(next, &result))?;
            next += 1;
            (self.report)(Event::Working(&self.status.0, self.status.1));
            Ok(collect(result))
        })
    }

    /// Decodes `frames` in turn, and keeps the outcomes that `keep` chooses. It stops once `errors` of those
    /// are block errors.
    pub(super) fn scan(
        &mut self,
        spec: &Spec,
        channel: &Channel,
        frames: Range<u64>,
        errors: u64,
        keep: impl Fn(&Outcome) -> bool + Sync,
    ) -> Result<Scan> {
        let batch: u64 = if self.choice.has_verilog() { 256 } else { 16 };
        let mut decoders = self.choice.build_each(spec, self.sampling.threads())?;
        let work = |decoder: &mut Box<dyn Decoder>, unit: u64| {
            let first = frames.start + unit * batch;
            let (mut kept, mut iterations) = (Vec::new(), 0);
            let own = first..frames.end.min(first + batch);
            for index in own.clone() {
                let frame = channel.frame(spec.chain(), index);
                let decoded = decoder.decode(&frame.llrs);
                let (error, ok) = (is_error(&frame, &decoded), decoded.ok());
                iterations += u64::from(decoded.iterations());
                let outcome = Outcome { frame: index, error, ok, iterations: decoded.iterations() };
                kept.extend(keep(&outcome).then_some(outcome));
            }
            Ok::<_, Error>((own.end - first, iterations, kept))
        };
        let (mut scan, mut seen) = (Scan::default(), 0);
        let units = frames.end.saturating_sub(frames.start).div_ceil(batch);
        self.run(&mut decoders, units, work, |(frames, iterations, kept): (u64, u64, Vec<Outcome>)| {
            seen += kept.iter().filter(|outcome| outcome.error).count() as u64;
            scan.frames += frames;
            scan.iterations += iterations;
            scan.kept.extend(kept);
            seen < errors
        })?;
        Ok(scan)
    }

    /// Counts the block errors among `frames` of `stream`, and stops early once there are `errors`.
    pub(super) fn measure(
        &mut self,
        spec: &Spec,
        ebn0_db: f64,
        stream: Stream,
        frames: Range<u64>,
        errors: u64,
    ) -> Result<Measurement> {
        let channel = self.sampling.channel(spec.chain(), ebn0_db, stream);
        let scan = self.scan(spec, &channel, frames, errors, |outcome| outcome.error)?;
        Ok(Measurement { frames: scan.frames, block_errors: scan.kept.len() as u64 })
    }

    /// Measures on frames that no search sees, until there are `errors` or `frames` have run.
    pub fn validate(&mut self, spec: &Spec, ebn0_db: f64, errors: u64, frames: u64) -> Result<Measurement> {
        self.status = ("validating".into(), 1.0);
        self.measure(spec, ebn0_db, Stream::Validation, 0..frames, errors)
    }

    /// The Eb/N0, in tenths of a dB, at which `spec` has about this block error rate.
    pub(super) fn find_ebn0(&mut self, spec: &Spec, bler: f64) -> Result<f64> {
        const ERRORS: u64 = 20;
        self.set_status("finding an Eb/N0".into(), 0.0);
        let (mut low, mut high) = (-20, if self.sampling.medium.is_plain() { 140 } else { 500 });
        while high - low > 1 {
            let middle = (low + high) / 2;
            let frames = 0..(ERRORS as f64 / bler) as u64;
            let measured = self.measure(spec, f64::from(middle) / 10.0, Stream::Search, frames, ERRORS)?;
            if measured.block_errors >= ERRORS { low = middle } else { high = middle }
        }
        Ok(f64::from(low) / 10.0)
    }
}
