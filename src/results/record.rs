//! Result files: one JSON object a line, each a whole record of one point.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Buffer, Settings, Tally};
use crate::channel::Medium;
use crate::core::CoreSpec;
use crate::error::{Error, Result, refuse};
use crate::files::{self, Claims, Kind, Output};
use crate::reference::DecoderChoice;

const FORMAT: u32 = 1;

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Record {
    pub ebn0_db: f64,
    #[serde(flatten)]
    pub tally: Tally,
    /// Whether the run reached the frames or errors that it was asked for.
    pub complete: bool,
    #[serde(flatten)]
    pub run: Run,
}

/// Where the counts come from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub format: u32,
    pub seed: u64,
    /// The shards that are counted, from 1, of `shard_count`.
    pub shards: Vec<u64>,
    pub shard_count: u64,
    /// The user's name for the curve.
    pub label: Option<String>,
    /// The cycles between arrivals that a buffer is reported for. No count depends on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interval: Option<u64>,
    /// Es/N0 less Eb/N0 in dB, for a run whose points were given as Es/N0. No count depends on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub symbol_db: Option<f64>,
    /// The decoder in words.
    pub decoder: Option<String>,
    pub settings: Settings,
}

/// The rates and means that follow from the counts. Result files hold them for other programs; polargen
/// computes them again when it reads a file.
#[derive(Serialize)]
pub(super) struct Figures {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub esn0_db: Option<f64>,
    pub bler: Option<f64>,
    pub bler_low: Option<f64>,
    pub bler_high: Option<f64>,
    pub ber: Option<f64>,
    pub ber_low: Option<f64>,
    pub ber_high: Option<f64>,
    pub false_alarm_rate: Option<f64>,
    pub false_alarm_low: Option<f64>,
    pub false_alarm_high: Option<f64>,
    pub mean_iterations: Option<f64>,
    pub mean_cycles: Option<f64>,
    pub p999_cycles: Option<u64>,
    pub mean_noise_cycles: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub buffer_frames: Option<Buffer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub noise_buffer_frames: Option<Buffer>,
}

impl Run {
    /// A whole run, in one shard and without a label.
    pub fn new(core: &CoreSpec, choice: &DecoderChoice, seed: u64, medium: Medium) -> Self {
        Self {
            format: FORMAT,
            seed,
            shards: vec![1],
            shard_count: 1,
            label: None,
            interval: None,
            symbol_db: None,
            decoder: Some(choice.label(core.spec()) + &medium.label()),
            settings: Settings::new(core, choice).with(&medium.settings()),
        }
    }

    /// The label, or else the code and the decoder.
    pub fn name(&self) -> String {
        let text = |key| self.settings.text(key).unwrap_or_default();
        let code = match self.settings.text("nr") {
            Some(link) => format!("NR {link}, A = {}, E = {}:", text("a"), text("e")),
            None => format!("({}, {})", self.settings.text("e").unwrap_or(text("n")), text("k")),
        };
        let decoder = self.decoder.clone().unwrap_or_else(|| text("decoder"));
        self.label.clone().unwrap_or_else(|| format!("{code} {decoder}"))
    }

    /// Says why `other` is no part of the same run, or `None` if it is.
    pub fn mismatch(&self, other: &Self) -> Option<String> {
        let sampling =
            |run: &Self| serde_json::json!({"seed": run.seed, "shard": format!("I/{}", run.shard_count)});
        let all = |run: &Self| run.settings.clone().with(&sampling(run));
        all(self).mismatch(&all(other))
    }
}

impl Record {
    pub fn empty(run: &Run, ebn0_db: f64) -> Self {
        Self { ebn0_db, tally: Tally::default(), complete: false, run: run.clone() }
    }

    pub(super) fn figures(&self) -> Figures {
        let tally = &self.tally;
        let (bler, ber, alarms) = (tally.bler(), tally.ber(), tally.false_alarm_rate());
        Figures {
            esn0_db: self.run.symbol_db.map(|offset| ((self.ebn0_db + offset) * 1e5).round() / 1e5 + 0.0),
            bler: bler.map(|rate| rate.value),
            bler_low: bler.map(|rate| rate.low),
            bler_high: bler.map(|rate| rate.high),
            ber: ber.map(|rate| rate.value),
            ber_low: ber.map(|rate| rate.low),
            ber_high: ber.map(|rate| rate.high),
            false_alarm_rate: alarms.map(|rate| rate.value),
            false_alarm_low: alarms.map(|rate| rate.low),
            false_alarm_high: alarms.map(|rate| rate.high),
            mean_iterations: tally.mean_iterations(),
            mean_cycles: tally.mean_cycles(),
            p999_cycles: tally.p999_cycles(),
            mean_noise_cycles: tally.mean_noise_cycles(),
            buffer_frames: self.run.interval.and_then(|interval| tally.buffer(interval)),
            noise_buffer_frames: self.run.interval.and_then(|interval| tally.noise_buffer(interval)),
        }
    }

    /// The line of a result file.
    pub fn json(&self) -> String {
        #[derive(Serialize)]
        struct Line<'a> {
            ebn0_db: f64,
            #[serde(flatten)]
            figures: Figures,
            #[serde(flatten)]
            tally: &'a Tally,
            complete: bool,
            #[serde(flatten)]
            run: &'a Run,
        }
        let Self { ebn0_db, ref tally, complete, ref run } = *self;
        serde_json::to_string(&Line { ebn0_db, figures: self.figures(), tally, complete, run })
            .expect("results are plain values")
    }

    fn parse(line: &str) -> std::result::Result<Self, String> {
        const REMEDY: &str = "expected a line that `polargen simulate` wrote with --out or --json";
        let value: serde_json::Value = serde_json::from_str(line).map_err(|_| REMEDY)?;
        if let Some(format) = value["format"].as_u64().filter(|&format| format > u64::from(FORMAT)) {
            return Err(format!(
                "this is format {format}, but this polargen reads {FORMAT}; upgrade polargen"
            ));
        }
        let record = Self::deserialize(value).map_err(|why| format!("{why}; {REMEDY}"))?;
        let Run { shards, shard_count, .. } = &record.run;
        let known = !shards.is_empty() && shards.iter().all(|shard| (1..=*shard_count).contains(shard));
        if !known || !record.tally.is_consistent() {
            return Err(format!("the counts contradict each other; {REMEDY}"));
        }
        Ok(record)
    }
}

pub fn read(path: &Path) -> Result<Vec<Record>> {
    parse(&files::read_long_text(path)?, path)
}

/// The records in `text`, which came from `path`.
pub fn parse(text: &str, path: &Path) -> Result<Vec<Record>> {
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
    let located = |number: usize, why| Error::Input(format!("{}, line {number}: {why}", path.display()));
    lines.map(|(line, number)| Record::parse(line).map_err(|why| located(number, why))).collect()
}

/// Claims `--out`, and gives the records that it holds. Any other kind of file is refused.
pub fn claim(mut claims: Claims, path: &Path) -> Result<(Output, Vec<Record>)> {
    let output = claims.claim("--out", path, Kind::Results)?;
    if !output.is_stored() {
        refuse!("--out {} is no regular file; name one, or print the results with --json", path.display());
    }
    match if path.exists() { read(path) } else { Ok(Vec::new()) } {
        Ok(records) => Ok((output, records)),
        Err(why) => refuse!("--out would replace another kind of file; choose a new name ({why})"),
    }
}

pub fn write(output: &Output, records: &[Record]) -> Result<()> {
    output.write(records.iter().map(|record| record.json() + "\n").collect::<String>().as_bytes())
}
