//! What a user can ask for, on the command line or in `polargen.toml`. Nothing here is validated yet.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

use super::{CrcTests, Gain, Quant};
use crate::code::nr::Link;
use crate::code::{Crc, RateMatching};
use crate::engine::EngineKind;
use crate::engine::scl::Forks;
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
    /// 5G's reliability sequence from TS 38.212, up to N = 1024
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
    /// A code whose upper stages can be permuted freely, designed at --design-ebn0 for --decoder psc
    Orbits,
    /// A frozen set that was searched for BPL, for N = 1024, K = 512 and crc11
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
    /// Stop when the decisions form a codeword. On the first graph, the CRC must hold too
    Codeword,
    /// Stop when the decisions form a codeword, and test the CRC only afterwards
    Frozen,
    /// Stop when the decisions are the same after three iterations in a row, as Ren et al. do
    Sign,
}

/// The code and the decoder. Every command takes these.
#[derive(Clone, Debug, Default, PartialEq, Args, Serialize, Deserialize)]
#[command(next_help_heading = "Code and decoder", about = None, long_about = None)]
#[serde(default, rename_all = "kebab-case")]
pub struct Options {
    /// Code length, a power of two from 8 to 4096 [default: 1024, or by --e]
    #[arg(long)]
    pub n: Option<usize>,
    /// Payload bits, not counting the CRC [default: half of --e or of N]
    #[arg(long)]
    pub k: Option<usize>,
    /// The CRC that follows the payload, or none [default: crc11]
    ///
    /// Give crc6, crc8, crc11, crc16, crc24a, crc24b, crc24c, crc32, none, or a polynomial with its leading
    /// term, such as 0xE21.
    #[arg(long)]
    #[serde(with = "as_text")]
    pub crc: Option<Crc>,
    /// The value at which the CRC's register starts, in decimal or as 0x... [default: 0]
    #[arg(long, value_name = "VALUE", value_parser = parse_crc_mask)]
    pub crc_init: Option<u32>,
    /// A mask that is XORed onto the finished CRC, in decimal or as 0x... [default: 0]
    #[arg(long, value_name = "MASK", value_parser = parse_crc_mask)]
    pub crc_xor: Option<u32>,
    /// How the frozen set is chosen [default: 5g; pw above N = 1024; ga if E differs from N]
    #[arg(long, conflicts_with = "frozen")]
    pub construction: Option<Construction>,
    /// The Eb/N0 for which the constructions ga, bhattacharyya and orbits design the code [default: 2.5]
    ///
    /// If E differs from N, the default is where successive cancellation loses one block in a hundred.
    #[arg(long, value_name = "DB", allow_negative_numbers = true)]
    pub design_ebn0: Option<f64>,
    /// Make the code systematic, so that payload and CRC appear in the codeword. Such a code has no Verilog
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub systematic: Option<bool>,
    /// The order in which the code bits are sent [default: natural]
    #[arg(long, value_name = "ORDER")]
    pub bit_order: Option<BitOrder>,
    /// A 5G control channel
    ///
    /// The channel, --a and --e define the code, in place of --n, --k and --crc.
    #[arg(long, value_name = "LINK")]
    pub nr: Option<Link>,
    /// Payload bits of the 5G channel
    #[arg(long)]
    pub a: Option<usize>,
    /// Code bits that a frame sends, up to 8192 in a block [default: N]
    ///
    /// With --nr, the standard selects them. Otherwise the code is shortened, punctured or repeated.
    #[arg(long)]
    pub e: Option<usize>,
    /// How --e selects a plain code's bits [default: puncture up to rate 7/16, else shorten; repeat above N]
    #[arg(long, value_name = "HOW")]
    pub rate_matching: Option<RateMatching>,
    /// The address (RNTI) of 5G downlink frames, in decimal or as 0x... [default: 0]
    ///
    /// It applies to the model and the testbench. The Verilog reads each frame's RNTI from s_axis_tuser.
    #[arg(long, value_parser = parse_rnti)]
    pub rnti: Option<u16>,
    /// Up to three more RNTIs that the decoder accepts, with commas between them
    #[arg(long, value_name = "RNTIS", value_parser = parse_rnti, value_delimiter = ',')]
    pub other_rntis: Option<Vec<u16>>,
    /// The algorithm [default: bpl]
    #[arg(long)]
    pub engine: Option<EngineKind>,
    /// The list size of the SCL engine: 1, 2, 4, 8, 16 or 32 [default: 8]
    ///
    /// The software decoder --decoder scl takes 1 to 256 paths, and by default as many as --list.
    #[arg(long, value_name = "L")]
    pub paths: Option<usize>,
    /// The processing elements of each SCL path: 2, 4, 8, 16 or 32 [default: 8]
    ///
    /// More of them make the core larger and faster. For a given --leaf, they do not change its results.
    #[arg(long, value_name = "P")]
    pub path_pes: Option<usize>,
    /// The longest node that SCL decides whole: 4, 8, 16 or 32 [default: twice --path-pes, from 8 to 32]
    #[arg(long, value_name = "BITS")]
    pub leaf: Option<usize>,
    /// The least reliable bits of a node on which SCL's paths fork, 1 to 7, or pairs [default: 1 to 4]
    ///
    /// A single-parity-check node forks once more. More forks lose fewer frames, and take two or three cycles each.
    /// The default is set by --paths and N.
    /// With pairs, the engine makes the same decisions as in a core whose polargen.toml has no such key.
    #[arg(long, value_name = "F")]
    pub forks: Option<Forks>,
    /// The frames that SCL searches at once: 1 or 2 [default: 2 with --path-pes 32, and otherwise 1]
    ///
    /// Two searches take turns on the same processing elements. They raise the throughput by 40 to 80% and
    /// change no result, but each needs its own leaves and sorter.
    #[arg(long, value_name = "COUNT")]
    pub searches: Option<usize>,
    /// Graphs that BPL tries in turn, 1 to 256 [default: 32]
    ///
    /// A graph is the code's factor graph with its stages in another order. With --graphs, the default is
    /// every row of that file.
    #[arg(long, value_name = "L")]
    pub list: Option<usize>,
    /// The fixed-point format of the decoder's messages, as BITS.FRACTION with 4 to 10 bits [default: 7.2]
    #[arg(long)]
    #[serde(with = "as_text")]
    pub quant: Option<Quant>,
    /// Multiply real LLRs by this factor before they are quantised [default: 1]
    ///
    /// The factor stands for the scale of your demapper, and adds no hardware.
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    pub llr_scale: Option<f64>,
    /// Whether the core scales large LLRs down to suit its messages [default: auto]
    #[arg(long)]
    pub gain: Option<Gain>,
    /// The min-sum offset of the messages that run towards the channel [default: 0.25]
    #[arg(long, value_name = "LLR", allow_negative_numbers = true)]
    pub offset_r: Option<f64>,
    /// The min-sum offset of the messages that run away from the channel [default: 0]
    #[arg(long, value_name = "LLR", allow_negative_numbers = true)]
    pub offset_l: Option<f64>,
    /// The most iterations on each graph before its first kick, 1 to 65535 [default: 50, or set by --budget]
    #[arg(long)]
    pub iterations: Option<u32>,
    /// The most iterations that BPL may spend on one frame
    ///
    /// A budget of 1 to 65535 bounds the time of a frame. It also turns kicks on, and sets the defaults of
    /// --iterations, --kicks, --kick-iterations and --crc-tests.
    #[arg(long, value_name = "ITERATIONS")]
    pub budget: Option<u32>,
    /// The most kicks on each graph, 0 to 255 [default: 0, or set by --budget]
    ///
    /// A kick forces one doubtful bit to the other value, and lets belief propagation go on.
    #[arg(long)]
    pub kicks: Option<u32>,
    /// The most iterations after each kick, 1 to 255 [default: set by N and --budget]
    #[arg(long, value_name = "ITERATIONS")]
    pub kick_iterations: Option<u32>,
    /// The most candidate words that the CRC may test in a block, or off [default: off, or set by --budget]
    ///
    /// Each test is a chance for noise to pass as a good frame, so a limit bounds false alarms.
    #[arg(long, value_name = "T")]
    pub crc_tests: Option<CrcTests>,
    /// Add a confidence from 0 to 1 to each result
    ///
    /// It says how well the codeword fits the LLRs, at any scale of the input. Larger is better.
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub confidence: Option<bool>,
    /// Report a frame whose confidence is below C as not good. This implies --confidence [default: 0]
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    pub min_confidence: Option<f64>,
    /// Build a smaller, slower BPL core of P processing elements
    ///
    /// P is a power of two from 4 to N/2. Such a folded core keeps its messages in RAM.
    #[arg(long, value_name = "P")]
    pub pes: Option<usize>,
    /// When BPL stops iterating on a graph [default: codeword, or frozen in a folded or programmable core]
    #[arg(long)]
    pub stop: Option<StopRule>,
    /// Read the frozen set from this file, in place of --construction
    ///
    /// The file may list indices, a mask or reliabilities, as text, .npy or .mat. It must leave as many
    /// positions free as --k and --crc need together.
    #[arg(long, value_name = "FILE")]
    pub frozen: Option<Source<usize>>,
    /// Read the graphs from this file, which has one order of the stages in each line
    #[arg(long, value_name = "FILE")]
    pub graphs: Option<Source<StageOrder>>,
}

/// A number in decimal, or in hexadecimal after 0x.
fn parse_number(text: &str) -> Option<u32> {
    let lower = text.to_ascii_lowercase();
    let (digits, radix) = lower.strip_prefix("0x").map_or((lower.as_str(), 10), |hex| (hex, 16));
    u32::from_str_radix(digits, radix).ok()
}

pub(super) fn parse_rnti(text: &str) -> Result<u16, &'static str> {
    parse_number(text).and_then(|rnti| rnti.try_into().ok()).ok_or("an RNTI is 0 to 65535, or 0x0 to 0xFFFF")
}

fn parse_crc_mask(text: &str) -> Result<u32, &'static str> {
    parse_number(text).ok_or("use a number of up to 32 bits, in decimal or as in 0xFFFF")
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
