//! The decoders' names, and the settings that only the software decoders have.

use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum, derive_more::Display,
)]
#[display("{}", self.to_possible_value().expect("no decoder is hidden").get_name())]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// The generated core with any --engine, bit-true
    #[default]
    Bpl,
    /// The generated core, in a slow scalar model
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
    /// bp-parallel with a soft decoder of the CRC in each iteration (Geiselhart)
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
    /// The decisions on u encode to those on x, and pass the CRC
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
    /// Run another algorithm in software, for comparison
    ///
    /// Only bpl and bpl-plain model the generated core. To simulate the SCL hardware, give --engine scl
    /// instead.
    #[arg(long, default_value = "bpl")]
    pub decoder: Kind,
    /// For osd, how many of the most reliable bits may be wrong [default: 2]
    #[arg(long)]
    pub order: Option<usize>,
    /// For bp, bp-parallel and ca-bpl, when the decoder stops iterating on a graph [default: both]
    #[arg(long, value_name = "RULE")]
    pub terminate: Option<Termination>,
    /// For bp, bp-parallel and ca-bpl, what the stage orders of the list permute [default: graph]
    #[arg(long, value_name = "WHAT")]
    pub permute: Option<Permute>,
    /// For ca-bpl, the soft decoder of the CRC [default: bcjr]
    #[arg(long, value_name = "NAME")]
    pub crc_decoder: Option<CrcDecoder>,
    /// For bpl-aided, the iterations on each graph before the CRC's decoder starts [default: 8]
    #[arg(long, value_name = "ITERATIONS")]
    pub aid_after: Option<u32>,
}
