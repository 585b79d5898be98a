//! What a user asks `explore` for, and the same once it is validated.

use std::ffi::OsStr;

use clap::ValueEnum;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::limits::Limits;
use crate::channel::Medium;
use crate::code::Crc;
use crate::code::selection::MOST_LENGTH;
use crate::core::Fpga;
use crate::engine::EngineKind;
use crate::error::{Error, Result, refuse};
use crate::simulation::Sampling;
use crate::spec::Construction;

/// The clock of the constraints in a generated folder.
const DEFAULT_CLOCK_MHZ: f64 = 100.0;
const DEFAULT_DESIGNS: usize = 5;
pub(super) const MOST_DESIGNS: usize = 20;
const DEFAULT_ERRORS: u64 = 100;
const DEFAULT_HOURS: f64 = 1.0;

/// A link, and the limits that its decoder must keep. The fields are the options of `polargen explore`.
///
/// Only `k`, `bler`, and one of `e` and `rate` are needed. [`Default`] and serde give the others their defaults.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, clap::Args)]
#[command(about = None, long_about = None, allow_negative_numbers = true)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Request {
    /// Payload bits of a frame, not counting the CRC
    #[arg(long, help_heading = "Link")]
    pub k: usize,
    /// Code bits that a frame sends
    #[arg(long, visible_alias = "n", required_unless_present = "rate", help_heading = "Link")]
    pub e: Option<usize>,
    /// The lowest and the highest code rate K/E, such as 0.4:0.6 or 1/3:1/2, in place of --e
    #[arg(long, value_name = "LOW:HIGH", value_parser = parse_rates, conflicts_with = "e", help_heading = "Link")]
    pub rate: Option<[f64; 2]>,
    /// The block error rate that the link can bear, such as 1e-4
    #[arg(long, help_heading = "Link")]
    pub bler: f64,
    /// The CRC, by its name or polynomial (default: searched)
    #[arg(long, help_heading = "Link")]
    pub crc: Option<String>,
    /// How the frozen set is chosen: 5g, pw, ga or bhattacharyya (default: searched)
    #[arg(long, help_heading = "Link")]
    pub construction: Option<String>,
    /// The modulation: bpsk, qpsk, 16qam, 64qam or 256qam
    #[arg(long, default_value = "bpsk", help_heading = "Link")]
    pub modulation: String,
    /// The fading: none, rayleigh or block:SYMBOLS
    #[arg(long, default_value = "none", help_heading = "Link")]
    pub fading: String,

    /// The least throughput, in Mb/s of payload
    #[arg(long, help_heading = "Limits")]
    pub mbps: Option<f64>,
    /// Hold --mbps on any input, and not only as a mean
    #[arg(long, requires = "mbps", help_heading = "Limits")]
    pub guaranteed: bool,
    /// The longest that a frame may take in an idle core, in microseconds
    #[arg(long, value_name = "US", help_heading = "Limits")]
    pub latency_us: Option<f64>,
    /// The clock that you expect the core to reach in your device
    #[arg(long, value_name = "MHZ", default_value_t = DEFAULT_CLOCK_MHZ, help_heading = "Limits")]
    pub clock_mhz: f64,
    /// The most LUTs
    #[arg(long, help_heading = "Limits")]
    pub luts: Option<usize>,
    /// The most block RAMs
    #[arg(long, value_name = "COUNT", help_heading = "Limits")]
    pub block_rams: Option<f64>,
    /// The FPGAs whose LUTs and block RAMs are meant
    #[arg(long, default_value = "xilinx", help_heading = "Limits")]
    pub target: Fpga,

    /// Try only this engine: sc, scl, bpl, hybrid, sc,scl or sc,bpl. Repeat the option for several
    #[arg(long, help_heading = "Search")]
    pub engine: Vec<String>,
    /// The most designs to confirm and report, 1 to 20
    #[arg(long, value_name = "COUNT", default_value_t = DEFAULT_DESIGNS, help_heading = "Search")]
    pub designs: usize,
    /// Confirm each design on as many frames as give this many errors at --bler
    #[arg(long, value_name = "COUNT", default_value_t = DEFAULT_ERRORS, help_heading = "Search")]
    pub errors: u64,
    /// Refuse a request that is expected to take longer than this
    #[arg(long, default_value_t = DEFAULT_HOURS, help_heading = "Search")]
    pub hours: f64,
    /// The seed of the random payloads and noise
    #[arg(long, value_name = "S", default_value_t = 1, help_heading = "Search")]
    pub seed: u64,
    /// The number of threads, which does not change the result (default: all cores)
    #[arg(long, value_name = "T", help_heading = "Search")]
    pub threads: Option<u16>,
}

impl Default for Request {
    fn default() -> Self {
        let Medium { modulation, fading } = Medium::default();
        Self {
            k: 0,
            e: None,
            rate: None,
            bler: 0.0,
            crc: None,
            construction: None,
            modulation: modulation.to_string(),
            fading: fading.to_string(),
            mbps: None,
            guaranteed: false,
            latency_us: None,
            clock_mhz: DEFAULT_CLOCK_MHZ,
            luts: None,
            block_rams: None,
            target: Fpga::default(),
            engine: Vec::new(),
            designs: DEFAULT_DESIGNS,
            errors: DEFAULT_ERRORS,
            hours: DEFAULT_HOURS,
            seed: 1,
            threads: None,
        }
    }
}

impl Request {
    /// A request without limits, for `k` payload bits in `e` code bits at the block error rate `bler`.
    pub fn new(k: usize, e: usize, bler: f64) -> Self {
        Self { k, e: Some(e), bler, ..Self::default() }
    }

    /// The request that these options of `polargen explore` make. Each is a name without its leading hyphens, and
    /// a value as the command line takes it. A flag's value is `true` or `false`.
    pub fn from_options(options: &[(impl AsRef<str>, impl AsRef<OsStr>)]) -> Result<Self> {
        crate::config::parse_named(options)
    }

    fn check_ranges(&self) -> Result<()> {
        for (option, given, least, most) in [
            ("--k", Some(self.k as f64), 1.0, MOST_LENGTH as f64),
            ("--mbps", self.mbps, 1e-6, 1e9),
            ("--latency-us", self.latency_us, 1e-6, 1e9),
            ("--clock-mhz", Some(self.clock_mhz), 1e-3, 1e5),
            ("--luts", self.luts.map(|luts| luts as f64), 1.0, 1e9),
            ("--block-rams", self.block_rams, 0.0, 1e6),
            ("--designs", Some(self.designs as f64), 1.0, MOST_DESIGNS as f64),
            ("--errors", Some(self.errors as f64), 10.0, 1e4),
            ("--hours", Some(self.hours), 1e-3, 1e9),
            ("--threads", self.threads.map(f64::from), 1.0, 1024.0),
        ] {
            if let Some(value) = given.filter(|value| !(least..=most).contains(value)) {
                refuse!("{option} {value}: use {least} to {most}");
            }
        }
        if !(1e-14..=0.5).contains(&self.bler) {
            refuse!("--bler {}: use a block error rate from 1e-14 to 0.5, such as 1e-4", self.bler);
        }
        if self.guaranteed && self.mbps.is_none() {
            refuse!("--guaranteed needs --mbps, the throughput to guarantee");
        }
        Ok(())
    }

    /// The frame lengths to try. Of those that share a code length N, only the longest is worth its hardware.
    fn lengths(&self) -> Result<Vec<usize>> {
        let [low, high] = match (self.e, self.rate) {
            (Some(e), None) => return Ok(vec![e]),
            (None, Some(rates)) => rates,
            _ => refuse!("give either --e, the code bits of a frame, or --rate, a range of code rates"),
        };
        if !(0.0 < low && low <= high && high <= 1.0) {
            refuse!("--rate {low}:{high}: give the lower rate first, and both above 0 and at most 1");
        }
        // The margins keep a rate such as 1/3 from missing its own length.
        let least = (self.k as f64 / high - 1e-6).ceil() as usize;
        let most = ((self.k as f64 / low + 1e-6) as usize).min(least.max(MOST_LENGTH));
        if least > most {
            refuse!(
                "--rate {low}:{high}: no frame length gives --k {} such a rate; widen it, or give --e",
                self.k
            );
        }
        let powers = (0..=MOST_LENGTH.ilog2()).map(|stages| 1 << stages);
        Ok(powers.filter(|length| (least..most).contains(length)).chain([most]).collect())
    }
}

fn parse_rates(text: &str) -> Result<[f64; 2], &'static str> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let rate = |text: &str| match text.split_once('/') {
        Some((above, below)) => Some(number(above)? / number(below)?),
        None => number(text),
    };
    let (low, high) = text.split_once(':').unwrap_or((text, text));
    rate(low).zip(rate(high)).map(Into::into).ok_or("write LOW:HIGH, as in 0.4:0.6 or 1/3:1/2")
}

/// The value of `option` that `text` names.
fn named<T: ValueEnum>(option: &str, text: &str) -> Result<T> {
    T::from_str(text, true).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value).collect_vec();
        let names = values.iter().map(|value| format!("`{}`", value.get_name())).format(", ");
        Error::Input(format!("{option} {text}: use one of {names}"))
    })
}

/// A validated request.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub payload_bits: usize,
    pub lengths: Vec<usize>,
    pub bler: f64,
    pub crc: Option<Crc>,
    pub construction: Option<Construction>,
    /// All engines are tried if this is empty.
    pub engines: Vec<EngineKind>,
    pub sampling: Sampling,
    pub limits: Limits,
    pub designs: usize,
    pub errors: u64,
    pub hours: f64,
}

impl Link {
    pub fn new(request: &Request) -> Result<Self> {
        request.check_ranges()?;
        let crc = |text: &String| text.parse().map_err(|why| Error::Input(format!("--crc {text}: {why}")));
        let fading = &request.fading;
        let medium = Medium {
            modulation: named("--modulation", &request.modulation)?,
            fading: fading.parse().map_err(|why| Error::Input(format!("--fading {fading}: {why}")))?,
        };
        Ok(Self {
            payload_bits: request.k,
            lengths: request.lengths()?,
            bler: request.bler,
            crc: request.crc.as_ref().map(crc).transpose()?,
            construction: request
                .construction
                .as_ref()
                .map(|text| named("--construction", text))
                .transpose()?,
            engines: request.engine.iter().map(|text| named("--engine", text)).try_collect()?,
            sampling: Sampling { seed: request.seed, threads: request.threads, medium },
            limits: Limits::new(request),
            designs: request.designs,
            errors: request.errors,
            hours: request.hours,
        })
    }

    /// The error rate that the search aims at. It is a little low, as a failed confirmation must be repeated.
    pub fn aimed_bler(&self) -> f64 {
        0.9 * self.bler
    }

    /// The frames on which a design is confirmed.
    pub fn confirming_frames(&self) -> u64 {
        (self.errors as f64 / self.bler - 1e-6).ceil() as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_of_rates_gives_the_longest_frame_of_each_code_length() {
        let lengths =
            |k, text| Request { k, rate: parse_rates(text).ok(), ..Request::default() }.lengths().ok();
        assert_eq!(lengths(100, "1/6:1/2"), Some(vec![256, 512, 600]));
        assert_eq!(lengths(128, "0.25:0.5"), Some(vec![256, 512]));
        assert_eq!(lengths(100, "1/3"), Some(vec![300]));
        assert_eq!(lengths(1000, "1e-30:0.5"), Some(vec![2048, 4096]));
        for text in ["0.3", "0.5:0.4", "0:1", "1/0", "nan", "half"] {
            assert_eq!(lengths(100, text), None, "{text}");
        }
    }
}
