//! The records that an exploration gives.

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use toml::{Table, Value};

use super::confirm::Confirmed;
use super::request::Link;
use crate::core::Fpga;
use crate::core::timing::Bounds;
use crate::package::FalseAlarms;

/// The options that come first in a design's description: those of the code, and then the decoder's main ones.
const LEADING: [&str; 8] =
    ["k", "e", "rate-matching", "crc", "construction", "design-ebn0", "engine", "paths"];

/// How far an exploration or a simulation has come.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing, such as "confirming design 2 of 5".
    pub stage: String,
    /// The part of the work that is done, from 0 to 1. It is a rough guess, but never falls.
    pub done: f64,
}

/// The outcome of an exploration.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Exploration {
    /// The designs that no other beats in both Eb/N0 and LUTs, by rising Eb/N0. If no design keeps the limits,
    /// this holds the nearest one.
    pub designs: Vec<Design>,
    /// The limits that bind if no design keeps them all. Otherwise it is empty.
    pub shortfalls: Vec<Shortfall>,
    /// What the request allows but probably does not mean.
    pub warnings: Vec<String>,
}

/// A limit that stands in the way of every design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shortfall {
    /// The limit's option, such as `--luts`.
    pub option: String,
    /// The value that the request gave it.
    pub asked: f64,
    /// The nearest value that a core reaches. A mean throughput is that on a channel without noise.
    pub attainable: f64,
    /// Whether easing this limit alone lets a core fit. Otherwise all of the shortfalls must be eased.
    pub is_enough: bool,
}

/// One core, with what was measured of it. It is a line of `polargen explore --json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Design {
    /// The Eb/N0 in dB at which the core kept both the block error rate and the throughput.
    pub ebn0_db: f64,
    /// The same as the energy of a symbol over the noise density.
    pub esn0_db: f64,
    /// The estimated LUTs on `target`.
    pub luts: usize,
    /// The estimated block RAMs on `target`.
    pub block_rams: f64,
    /// The FPGAs that the size is for.
    pub target: Fpga,
    /// The mean throughput at `ebn0_db`, in Mb/s of payload.
    pub mbps: f64,
    /// The throughput on the worst input.
    pub guaranteed_mbps: f64,
    /// Whether the core keeps the requested throughput on any input. Without such a request, whether it keeps `mbps`.
    pub guaranteed: bool,
    /// If a throughput was requested, the frames of input buffer that overflow no more often than a frame is lost.
    pub buffer_frames: Option<u64>,
    /// The mean clock cycles from one result to the next at `ebn0_db`.
    pub mean_cycles: f64,
    /// The longest that a frame takes in an idle core, in microseconds.
    pub latency_us: f64,
    /// The clock of the throughputs and the latency. It is the request's assumption, and was not checked.
    pub clock_mhz: f64,
    /// The frames on which the core was confirmed. The search saw none of them.
    pub frames: u64,
    /// Those that had a wrong payload or were reported as failed.
    pub block_errors: u64,
    /// Those that had a wrong payload but were reported as good.
    pub undetected_errors: u64,
    /// The share of block errors.
    pub bler: f64,
    /// The lower end of its 95% interval.
    pub bler_low: f64,
    /// The upper end of its 95% interval.
    pub bler_high: f64,
    /// The greatest probability that a frame of pure noise is reported as good.
    pub false_alarm_bound: f64,
    /// The seed with which `polargen simulate` gives the same counts.
    pub seed: u64,
    /// Whether the core keeps all of the limits.
    pub fits: bool,
    /// The options that generate the core, as the command line takes them.
    pub options: String,
    /// The same as the text that [`Core::from_toml`](crate::Core::from_toml) takes.
    pub settings: String,
    /// The path of the core's TOML file, if the exploration had a folder.
    pub config: Option<String>,
}

impl Design {
    pub(super) fn new(confirmed: &Confirmed, link: &Link, fits: bool) -> Self {
        let Confirmed { config, core, area, ebn0_db, tally } = confirmed;
        let (limits, bounds) = (&link.limits, Bounds::new(core, core.spec()));
        let (rate, mean_cycles) = tally.bler().zip(tally.mean_cycles()).expect("a confirmation has frames");
        let interval = limits.interval().filter(|&interval| interval >= mean_cycles);
        let guaranteed = bounds.interval as f64 <= interval.unwrap_or(mean_cycles.ceil());
        let buffer = |interval| if guaranteed { Some(0) } else { tally.buffer_at(interval)?.0 };
        let symbol_db = link.sampling.medium.symbol_db(core.spec().chain().rate());

        let tables = [Table::try_from(&config.options), Table::try_from(&config.hardware)];
        let keys = tables.into_iter().flat_map(|table| table.expect("options are plain values"));
        let place = |key: &str| LEADING.iter().position(|&leading| leading == key).unwrap_or(LEADING.len());
        let keys = keys.sorted_by_key(|(key, _)| place(key)).collect_vec();
        let bare = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
        Self {
            ebn0_db: *ebn0_db,
            esn0_db: (1e3 * (ebn0_db + symbol_db)).round() / 1e3 + 0.0,
            luts: area.luts,
            block_rams: area.block_rams,
            target: limits.fpga,
            mbps: limits.mbps(mean_cycles),
            guaranteed_mbps: limits.mbps(bounds.interval as f64),
            guaranteed,
            buffer_frames: interval.and_then(buffer),
            mean_cycles,
            latency_us: bounds.idle as f64 / limits.clock_mhz,
            clock_mhz: limits.clock_mhz,
            frames: tally.frames,
            block_errors: tally.block_errors,
            undetected_errors: tally.undetected_errors,
            bler: rate.value,
            bler_low: rate.low,
            bler_high: rate.high,
            false_alarm_bound: FalseAlarms::new(core, core.spec()).bound,
            seed: link.sampling.seed,
            fits,
            options: keys.iter().map(|(key, value)| format!("--{key} {}", bare(value))).join(" "),
            settings: keys.iter().map(|(key, value)| format!("{key} = {value}\n")).join(""),
            config: None,
        }
    }
}

impl Exploration {
    /// If no design keeps the limits, this says which limits bind, and what would do in their place.
    pub fn shortfall_message(&self) -> Option<String> {
        (!self.shortfalls.is_empty()).then(|| binding(&self.shortfalls))
    }
}

fn binding(shortfalls: &[Shortfall]) -> String {
    let change = |Shortfall { option, asked, attainable, .. }: &Shortfall| {
        // The value is rounded away from the one that was asked for, so that it does admit the core.
        let unit = 10f64.powi(if *attainable > 0.0 { decimals(*attainable) as i32 } else { 0 });
        let scaled = attainable * unit;
        let value = if attainable > asked { (scaled - 1e-9).ceil() } else { (scaled + 1e-9).floor() } / unit;
        format!("{option} {value}")
    };
    let limits =
        shortfalls.iter().map(|shortfall| format!("{} {}", shortfall.option, shortfall.asked)).join(" and ");
    let (verb, changes) =
        (if shortfalls.len() == 1 { "binds" } else { "bind" }, shortfalls.iter().map(change));
    let remedy = match shortfalls[0].is_enough {
        true => format!("With the other limits as they are, a core fits {}", changes.format(" or ")),
        false => format!("The nearest design needs {}", changes.format(" and ")),
    };
    format!("no design fits: {limits} {verb}. {remedy}")
}

/// The decimals that show three digits of a positive value.
pub fn decimals(value: f64) -> usize {
    (2.0 - value.log10().floor()).clamp(0.0, 9.0) as usize
}
