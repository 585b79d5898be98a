//! The decoders' names, and the settings that only the software decoders have.

use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum, derive_more::Display,
)]
#[display("{}", self.to_possible_value().expect("no decoder is hidden").get_name())]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// The generated core, bit-true
    #[default]
    Bpl,
    /// The same, on the plain scalar model
    BplPlain,
    /// The core's schedule and offsets on real numbers
    BplFloat,
    /// The core's schedule with the exact sum-product rule
    BplExact,
    /// The core with a fixed-point min-sum CRC decoder added
    BplAided,
    /// Successive cancellation
    Sc,
    /// Successive cancellation with --list paths, CRC-aided if the code has a CRC
    #[value(alias = "ca-scl")]
    Scl,
    /// Successive cancellation on every graph; the best metric wins (Kamenev)
    Psc,
    /// Ordered statistics decoding, up to N = 256
    Osd,
    /// Exact belief propagation on one graph after another (Doan)
    Bp,
    /// Exact belief propagation on every graph; the closest word wins (Geiselhart)
    BpParallel,
    /// The same, with a soft decoder of the CRC in each iteration (Geiselhart)
    CaBpl,
    /// Flooding sum-product decoding on the pruned check matrix (Cammerer)
    Sparse,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Termination {
    /// The decisions on u encode to those on x; the CRC only judges the result
    GMatrix,
    /// The decisions on u pass the CRC
    Crc,
    /// Both hold at once
    #[default]
    Both,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Permute {
    /// The stages of the factor graph
    #[default]
    Graph,
    /// The order in which the stages of the one graph are updated
    Schedule,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum CrcDecoder {
    /// Optimal, on the trellis of up to 12 check bits
    #[default]
    Bcjr,
    /// Sum-product, on the thinned check matrix
    Spa,
}

/// Which decoder runs, and its own settings.
#[derive(Clone, Debug, Default, PartialEq, Args, Serialize, Deserialize)]
#[command(next_help_heading = "Choice of decoder", about = None, long_about = None)]
#[serde(default, rename_all = "kebab-case")]
pub struct DecoderChoice {
    /// The decoder to run; only bpl and bpl-plain are the generated core
    #[arg(long, default_value = "bpl")]
    pub decoder: Kind,
    /// osd: how many of the most reliable bits may be wrong [default: 2]
    #[arg(long)]
    pub order: Option<usize>,
    /// bp, bp-parallel, ca-bpl: what ends the run on a graph early [default: both]
    #[arg(long, value_name = "RULE")]
    pub terminate: Option<Termination>,
    /// bp, bp-parallel, ca-bpl: what a stage order of the list permutes [default: graph]
    #[arg(long, value_name = "WHAT")]
    pub permute: Option<Permute>,
    /// ca-bpl: the soft decoder of the CRC [default: bcjr]
    #[arg(long, value_name = "NAME")]
    pub crc_decoder: Option<CrcDecoder>,
    /// bpl-aided: the iterations on each graph before the CRC decoder starts [default: 8]
    #[arg(long, value_name = "ITERATIONS")]
    pub aid_after: Option<u32>,
}
