//! What a user can ask for, on the command line or in `polargen.toml`. Nothing here is validated yet.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

use super::{CrcTests, Gain, Quant};
use crate::code::Crc;
use crate::code::nr::Link;
use crate::engine::EngineKind;
use crate::graph::StageOrder;

/// A list that is given as a file or, in `polargen.toml`, written out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = "expected a file name, or indices from 0 written out; a stage order holds each stage once"
)]
pub enum Source<T> {
    File(PathBuf),
    Inline(Vec<T>),
}

impl<T> Source<T> {
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Inline(_) => None,
        }
    }
}

impl<T> From<std::ffi::OsString> for Source<T> {
    fn from(path: std::ffi::OsString) -> Self {
        Self::File(path.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Construction {
    /// The sequence of TS 38.212, up to N = 1024
    #[value(name = "5g")]
    #[serde(rename = "5g")]
    FiveG,
    /// Polarization weight
    #[value(alias = "polarization-weight")]
    Pw,
    /// Gaussian approximation at --design-ebn0
    #[value(alias = "gaussian")]
    Ga,
    /// Bhattacharyya bounds at --design-ebn0
    Bhattacharyya,
    /// Whole orbits of the upper stages' orders at --design-ebn0, for --decoder psc
    Orbits,
    /// A frozen set searched for this decoder
    Tuned,
}

/// The order in which the code bits are sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum BitOrder {
    /// x = u F^(⊗n), as in 5G
    Natural,
    /// x = u B F^(⊗n), with the bit reversal B of Arıkan's paper
    Reversed,
}

/// What ends the run on one graph before the iteration limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum StopRule {
    /// The decisions form a codeword; the first graph also runs on until the CRC holds
    Codeword,
    /// The decisions form a codeword; the CRC is checked only after each run
    Frozen,
    /// The decisions are the same after three iterations in a row, as in the paper
    Sign,
}

/// The code and the decoder. Every command takes these.
#[derive(Clone, Debug, Default, PartialEq, Args, Serialize, Deserialize)]
#[command(next_help_heading = "Code and decoder", about = None, long_about = None)]
#[serde(default, rename_all = "kebab-case")]
pub struct Options {
    /// Code length N, a power of two from 8 to 4096 [default: 1024]
    #[arg(long)]
    pub n: Option<usize>,
    /// Payload bits K, without the CRC [default: N/2]
    #[arg(long)]
    pub k: Option<usize>,
    /// crc6, crc11, crc16, crc24c, none, or a polynomial such as 0xE21 [default: crc11]
    #[arg(long)]
    #[serde(with = "as_text")]
    pub crc: Option<Crc>,
    /// How the frozen set is chosen [default: 5g; pw above N = 1024]
    #[arg(long, conflicts_with = "frozen")]
    pub construction: Option<Construction>,
    /// Eb/N0 in dB that ga, bhattacharyya and orbits design for [default: 2.5]
    #[arg(long, value_name = "DB", allow_negative_numbers = true)]
    pub design_ebn0: Option<f64>,
    /// Put payload and CRC in the free positions of the codeword; software only
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub systematic: Option<bool>,
    /// The order of the code bits [default: natural]
    #[arg(long, value_name = "ORDER")]
    pub bit_order: Option<BitOrder>,
    /// A 5G NR control channel, in place of --n, --k and --crc
    #[arg(long, value_name = "LINK")]
    pub nr: Option<Link>,
    /// NR payload bits A
    #[arg(long)]
    pub a: Option<usize>,
    /// NR transmitted bits E
    #[arg(long)]
    pub e: Option<usize>,
    /// The RNTI that masks a downlink CRC, in decimal or as 0x... [default: 0]
    #[arg(long, value_parser = parse_rnti)]
    pub rnti: Option<u16>,
    /// Up to three more RNTIs that the same decode accepts, with commas between
    #[arg(long, value_name = "RNTIS", value_parser = parse_rnti, value_delimiter = ',')]
    pub other_rntis: Option<Vec<u16>>,
    /// What decodes [default: bpl]
    #[arg(long)]
    pub engine: Option<EngineKind>,
    /// Paths of the SCL engine: 1, 2, 4 or 8 [default: 8]. With --decoder scl, 1 to 256 [default: --list]
    #[arg(long, value_name = "L")]
    pub paths: Option<usize>,
    /// Number of graphs, 1 to 256 [default: every row of --graphs, or else 32]
    #[arg(long, value_name = "L")]
    pub list: Option<usize>,
    /// Message format, BITS.FRACTION with 4 to 10 bits [default: 7.2]
    #[arg(long)]
    #[serde(with = "as_text")]
    pub quant: Option<Quant>,
    /// Factor on real LLRs before they are quantised [default: 1]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    pub llr_scale: Option<f64>,
    /// Whether the core scales each frame to fit its messages [default: auto]
    #[arg(long)]
    pub gain: Option<Gain>,
    /// Min-sum offset of R messages, which run towards the channel [default: 0.25]
    #[arg(long, value_name = "LLR", allow_negative_numbers = true)]
    pub offset_r: Option<f64>,
    /// Min-sum offset of L messages, which run away from the channel [default: 0]
    #[arg(long, value_name = "LLR", allow_negative_numbers = true)]
    pub offset_l: Option<f64>,
    /// Iteration limit on each graph before any kick, 1 to 65535 [default: 50, or set by --budget]
    #[arg(long)]
    pub iterations: Option<u32>,
    /// The most iterations for a frame, 1 to 65535; alone, it also sets --iterations and the kicks
    #[arg(long, value_name = "ITERATIONS")]
    pub budget: Option<u32>,
    /// Retries on each graph with one weak bit pinned, 0 to 255 [default: 0, or set by --budget]
    #[arg(long)]
    pub kicks: Option<u32>,
    /// Iteration limit after each kick, 1 to 255 [default: set by N and --budget]
    #[arg(long, value_name = "ITERATIONS")]
    pub kick_iterations: Option<u32>,
    /// The most words that the CRC may test in a block, or off [default: off, or 8 and up as set by --budget]
    #[arg(long, value_name = "T")]
    pub crc_tests: Option<CrcTests>,
    /// Fold the core onto one column of this many processing elements, a power of two from 4 to N/2
    #[arg(long, value_name = "P")]
    pub pes: Option<usize>,
    /// What ends the run on a graph early [default: codeword; frozen with --pes or a table]
    #[arg(long)]
    pub stop: Option<StopRule>,
    /// A file with the frozen set, in place of --construction
    #[arg(long, value_name = "FILE")]
    pub frozen: Option<Source<usize>>,
    /// A file with one stage order a line; the first --list rows are used
    #[arg(long, value_name = "FILE")]
    pub graphs: Option<Source<StageOrder>>,
}

fn parse_rnti(text: &str) -> Result<u16, &'static str> {
    let lower = text.to_ascii_lowercase();
    let (digits, radix) = lower.strip_prefix("0x").map_or((lower.as_str(), 10), |hex| (hex, 16));
    u16::from_str_radix(digits, radix).map_err(|_| "an RNTI is 0 to 65535, or 0x0 to 0xFFFF")
}

/// Stores a value as the text that the command line takes.
mod as_text {
    use std::fmt::Display;
    use std::str::FromStr;

    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    pub fn serialize<T: Display, S: Serializer>(value: &Option<T>, serializer: S) -> Result<S::Ok, S::Error> {
        value.as_ref().map(T::to_string).serialize(serializer)
    }

    pub fn deserialize<'de, T: FromStr<Err = String>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<T>, D::Error> {
        let text = match toml::Value::deserialize(deserializer)? {
            toml::Value::String(text) => text,
            toml::Value::Float(number) => format!("{number:?}"),
            // Nothing tells 11 from 0xB here.
            _ => return Err(de::Error::custom("write this value in quotes, as in \"0xE21\" or \"7.2\"")),
        };
        text.parse().map(Some).map_err(de::Error::custom)
    }
}
