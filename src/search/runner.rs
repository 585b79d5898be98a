//! Runs the decoding work of a search, on all threads and through its checkpoint.

use std::ops::Range;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Journal;
use crate::channel::{Channel, Frame, Medium, Stream};
use crate::decoder::{Decoded, Decoder};
use crate::error::{Error, Result};
use crate::graph::bound::waterfall_esn0;
use crate::reference::DecoderChoice;
use crate::simulation::parallel;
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
    choice: &'a DecoderChoice,
    threads: usize,
    seed: u64,
    medium: Medium,
    journal: Option<&'a mut Journal>,
    report: &'a mut (dyn FnMut(Event) + Send),
    status: (String, f64),
    /// The part of the whole search that `working` counts in.
    pub(super) span: Range<f64>,
}

pub(super) fn is_error(frame: &Frame, decoded: &Decoded) -> bool {
    !decoded.ok() || decoded.payload != frame.payload
}

impl<'a> Runner<'a> {
    pub fn new(
        choice: &'a DecoderChoice,
        threads: usize,
        seed: u64,
        medium: Medium,
        journal: Option<&'a mut Journal>,
        report: &'a mut (dyn FnMut(Event) + Send),
    ) -> Self {
        Self { choice, threads, seed, medium, journal, report, status: (String::new(), 0.0), span: 0.0..1.0 }
    }

    pub(super) fn choice(&self) -> &'a DecoderChoice {
        self.choice
    }

    pub(super) fn seed(&self) -> u64 {
        self.seed
    }

    pub(super) fn channel(&self, spec: &Spec, ebn0_db: f64, stream: Stream) -> Channel {
        Channel::new(spec.chain().rate(), ebn0_db, self.seed, stream).over(self.medium)
    }

    /// The linear Es/N0 of BPSK over AWGN at which bounds rank graphs and positions. Another medium
    /// has no such equal, so it takes the code's waterfall.
    pub(super) fn design_esn0(&self, spec: &Spec, ebn0_db: f64) -> f64 {
        match self.medium.is_plain() {
            true => libm::pow(10.0, ebn0_db / 10.0) * spec.chain().rate(),
            false => waterfall_esn0(spec.code().frozen()),
        }
    }

    pub(super) fn working(&mut self, what: String, done: f64) {
        self.status = (what, self.span.start + done * (self.span.end - self.span.start));
    }

    pub(super) fn finding(&mut self, what: &str) {
        (self.report)(Event::Finding(what));
    }

    /// Does `work` on each of `units`, until `collect` returns false.
    pub(super) fn run<T: Serialize + DeserializeOwned + Send>(
        &mut self,
        units: u64,
        work: impl Fn(u64) -> Result<T> + Sync,
        collect: impl FnMut(T) -> bool + Send,
    ) -> Result<()> {
        self.run_with(&mut vec![(); self.threads], units, |(), unit| work(unit), collect)
    }

    fn run_with<W: Send, T: Serialize + DeserializeOwned + Send>(
        &mut self,
        workers: &mut [W],
        units: u64,
        work: impl Fn(&mut W, u64) -> Result<T> + Sync,
        mut collect: impl FnMut(T) -> bool + Send,
    ) -> Result<()> {
        let mut next = 0;
        while next < units
            && let Some(journal) = &mut self.journal
            && let Some(result) = journal.replay(next)?
        {
            next += 1;
            if !collect(result) {
                return Ok(());
            }
        }
        parallel::in_order(workers, next..units, work, |result| {
            let result = result?;
            self.journal.as_mut().map_or(Ok(()), |journal| journal.append(next, &result))?;
            next += 1;
            (self.report)(Event::Working(&self.status.0, self.status.1));
            Ok(collect(result))
        })
    }

    /// Decodes `frames` in turn and keeps some, until `errors` of those are block errors.
    pub(super) fn scan(
        &mut self,
        spec: &Spec,
        channel: &Channel,
        frames: Range<u64>,
        errors: u64,
        keep: impl Fn(&Outcome) -> bool + Sync,
    ) -> Result<Scan> {
        let batch: u64 = if self.choice.has_verilog() { 256 } else { 16 };
        let mut decoders = (0..self.threads).map(|_| self.choice.build(spec)).collect::<Result<Vec<_>>>()?;
        let work = |decoder: &mut Box<dyn Decoder>, unit: u64| {
            let first = frames.start + unit * batch;
            let (mut kept, mut iterations) = (Vec::new(), 0);
            let own = first..frames.end.min(first + batch);
            for index in own.clone() {
                let frame = channel.frame(spec.chain(), index);
                let decoded = decoder.decode(&frame.llrs);
                let (error, ok) = (is_error(&frame, &decoded), decoded.ok());
                iterations += u64::from(decoded.iterations());
                kept.extend(
                    Some(Outcome { frame: index, error, ok, iterations: decoded.iterations() }).filter(&keep),
                );
            }
            Ok::<_, Error>((own.end - first, iterations, kept))
        };
        let (mut scan, mut seen) = (Scan::default(), 0);
        let units = frames.end.saturating_sub(frames.start).div_ceil(batch);
        self.run_with(&mut decoders, units, work, |(frames, iterations, kept): (u64, u64, Vec<Outcome>)| {
            seen += kept.iter().filter(|outcome| outcome.error).count() as u64;
            scan.frames += frames;
            scan.iterations += iterations;
            scan.kept.extend(kept);
            seen < errors
        })?;
        Ok(scan)
    }

    /// The block errors on frames that no search sees, until there are `errors` or `frames` have run.
    pub fn validate(&mut self, spec: &Spec, ebn0_db: f64, errors: u64, frames: u64) -> Result<Measurement> {
        self.status = ("validating".into(), 1.0);
        let channel = self.channel(spec, ebn0_db, Stream::Validation);
        let scan = self.scan(spec, &channel, 0..frames, errors, |outcome| outcome.error)?;
        Ok(Measurement { frames: scan.frames, block_errors: scan.kept.len() as u64 })
    }

    /// The Eb/N0, in tenths of a dB, at which `spec` has about this block error rate.
    pub(super) fn find_ebn0(&mut self, spec: &Spec, bler: f64) -> Result<f64> {
        const ERRORS: u64 = 20;
        self.working("finding an Eb/N0".into(), 0.0);
        let (mut low, mut high) = (-20, if self.medium.is_plain() { 140 } else { 500 });
        while high - low > 1 {
            let middle = (low + high) / 2;
            let channel = self.channel(spec, f64::from(middle) / 10.0, Stream::Search);
            let scan =
                self.scan(spec, &channel, 0..(ERRORS as f64 / bler) as u64, ERRORS, |outcome| outcome.error)?;
            if scan.kept.len() as u64 >= ERRORS { low = middle } else { high = middle }
        }
        Ok(f64::from(low) / 10.0)
    }
}
