//! What a user can ask of the hardware. Nothing here is validated yet.

use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

use super::table::Entry;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Shuffler {
    /// The paper's permutation generation unit
    Pgu,
    /// A Beneš network with a control ROM, as a baseline
    Benes,
}

/// How the AXI4-Lite port answers an access that it refuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum BusErrors {
    Slverr,
    /// OKAY, for a host that SLVERR would crash; the register REFUSAL still tells
    Okay,
}

/// Where a frame's settings and status travel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Sideband {
    /// In s_axis_tuser and m_axis_tuser
    Tuser,
    /// In a header and a trailer, for a DMA engine that carries no tuser
    InBand,
}

/// The choices that only the generated folder has.
#[derive(Clone, Debug, Default, PartialEq, Args, Serialize, Deserialize)]
#[command(next_help_heading = "Generated folder", about = None, long_about = None)]
#[serde(default, rename_all = "kebab-case")]
pub struct CoreOptions {
    /// Name of the top module, and prefix of all others [default: polar_bpl]
    #[arg(long)]
    pub name: Option<String>,
    /// Width of the tag that goes with a frame from input to output, 1 to 64 [default: 8]
    #[arg(long, value_name = "BITS")]
    pub tag_bits: Option<usize>,
    /// Clock period in the SDC, XDC and LPF files [default: 10; 40 in the LPF]
    #[arg(long, value_name = "NS", allow_negative_numbers = true)]
    pub clock_period: Option<f64>,
    /// How a programmable core answers a refused access [default: slverr]
    #[arg(long, value_name = "RESPONSE")]
    pub bus_errors: Option<BusErrors>,
    /// Also generate NAME_encoder, the transmitter of the core's codes
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub encoder: Option<bool>,
    /// Also generate NAME_self_test: encoder, noise, decoder and counters behind a UART; implies --encoder
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub self_test: Option<bool>,
}

/// The choices that shape the hardware, and so its cycles.
#[derive(Clone, Debug, Default, PartialEq, Args, Serialize, Deserialize)]
#[command(next_help_heading = "Hardware", about = None, long_about = None)]
#[serde(default, rename_all = "kebab-case")]
pub struct HardwareOptions {
    /// LLRs in an input beat, a power of two [default: enough to hide loading; 64 at N = 1024]
    #[arg(long)]
    pub lanes: Option<usize>,
    /// Payload bytes in an output beat [default: one for 8 lanes]
    #[arg(long, value_name = "BYTES")]
    pub output_bytes: Option<usize>,
    /// The network that shuffles LLRs for each graph [default: pgu]
    #[arg(long)]
    pub shuffler: Option<Shuffler>,
    /// Let each frame bring a smaller --budget, in the top 16 bits of s_axis_tuser
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub frame_budget: Option<bool>,
    /// Where a frame's settings and status travel [default: tuser]
    #[arg(long, value_name = "PLACE")]
    pub sideband: Option<Sideband>,
    /// RNTIs that each downlink frame brings in s_axis_tuser, 1 to 4 [default: enough for --other-rntis]
    #[arg(long, value_name = "COUNT")]
    pub rntis: Option<usize>,
    /// Add a table of codes on AXI4-Lite; --n and --list become the most that an entry can have
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub programmable: Option<bool>,
    /// Entries in the table, 1 to 64; implies --programmable [default: 4]
    #[arg(long)]
    pub entries: Option<usize>,
    /// Let entries be 5G NR formats; implies --programmable
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub rate_recovery: Option<bool>,
    /// Preload the next entry, as in n=128,k=64 or nr=uplink,a=20,e=100 or empty; implies
    /// --programmable [default: entry 0 holds the core's own code]
    #[arg(long, value_name = "SETTINGS")]
    pub entry: Option<Vec<Entry>>,
}

impl HardwareOptions {
    /// Entry `index`, or else the first, if `--entry` describes a code for it.
    pub fn described(&self, index: Option<usize>) -> Option<usize> {
        let mut codes =
            self.entry.iter().flatten().enumerate().filter(|(_, entry)| **entry != Entry::default());
        codes.find(|&(at, _)| index.is_none_or(|index| index == at)).map(|(at, _)| at)
    }

    pub fn is_programmable(&self) -> bool {
        self.programmable == Some(true)
            || self.rate_recovery == Some(true)
            || self.entries.is_some()
            || self.entry.is_some()
    }
}
