//! What a user can ask of the hardware. Nothing here is validated yet.

use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

use super::table::Entry;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Shuffler {
    /// The permutation generation unit of Ren et al.
    Pgu,
    /// A Beneš network with a control ROM, which is larger and serves for comparison
    Benes,
}

/// How the AXI4-Lite port answers an access that it refuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum BusErrors {
    /// Answer SLVERR
    Slverr,
    /// Answer OKAY, for a host that SLVERR would crash. The register REFUSAL still holds the cause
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
    /// The name of the top module, and the prefix of all other modules [default: polar_bpl]
    #[arg(long)]
    pub name: Option<String>,
    /// The width of your tag, which enters with a frame and returns with its result, 1 to 64 [default: 8]
    #[arg(long, value_name = "BITS")]
    pub tag_bits: Option<usize>,
    /// The clock period in the SDC, XDC and LPF files [default: 10, and 40 in the LPF file]
    #[arg(long, value_name = "NS", allow_negative_numbers = true)]
    pub clock_period: Option<f64>,
    /// How a programmable core answers an AXI4-Lite access that it refuses [default: slverr]
    #[arg(long, value_name = "RESPONSE")]
    pub bus_errors: Option<BusErrors>,
    /// Also generate the matching encoder, as the module NAME_encoder
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub encoder: Option<bool>,
    /// Also generate NAME_self_test, which measures error rates on a board. This implies --encoder
    ///
    /// The module holds the encoder, a noise source, the decoder and counters behind a serial port.
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub self_test: Option<bool>,
}

/// The choices that shape the hardware, and so its cycles.
#[derive(Clone, Debug, Default, PartialEq, Args, Serialize, Deserialize)]
#[command(next_help_heading = "Hardware", about = None, long_about = None)]
#[serde(default, rename_all = "kebab-case")]
pub struct HardwareOptions {
    /// The LLRs in an input beat, a power of two [default: enough to keep the engine busy]
    ///
    /// The default is 64 for a parallel core of N = 1024, an eighth of --pes for a folded core, and 4 for
    /// SCL.
    #[arg(long)]
    pub lanes: Option<usize>,
    /// The payload bytes in an output beat [default: one for every 8 lanes]
    #[arg(long, value_name = "BYTES")]
    pub output_bytes: Option<usize>,
    /// The circuit that shuffles the LLRs for each graph [default: pgu]
    #[arg(long)]
    pub shuffler: Option<Shuffler>,
    /// Let each frame lower its own --budget, through the top 16 bits of s_axis_tuser
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub frame_budget: Option<bool>,
    /// Where a frame's tag, settings and status travel [default: tuser]
    #[arg(long, value_name = "PLACE")]
    pub sideband: Option<Sideband>,
    /// How many RNTIs each downlink frame brings in s_axis_tuser, 1 to 4 [default: 1, or enough for
    /// --other-rntis]
    #[arg(long, value_name = "COUNT")]
    pub rntis: Option<usize>,
    /// Results that a core with --engine sc holds until they can leave in order, a power of two
    /// [default: enough for the pipeline, and in a cascade four times that]
    #[arg(long, value_name = "FRAMES", hide_short_help = true)]
    pub reorder_depth: Option<usize>,
    /// Generate a receiver for 5G's PDCCH and PBCH, which searches scrambled LLRs as commands tell it to
    ///
    /// It works out each code in hardware, and decodes with the SCL engine. --paths, --path-pes, --leaf, --forks,
    /// --quant, --crc-tests and --lanes shape it. With `decode` or `simulate`, add --nr to model one candidate.
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub nr_receiver: Option<bool>,
    /// Add a table of codes that software can write over AXI4-Lite
    ///
    /// --n and --list then give the longest code and the longest list that an entry of the table can have.
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub programmable: Option<bool>,
    /// The number of entries in the table, 1 to 64. This implies --programmable [default: 4]
    #[arg(long)]
    pub entries: Option<usize>,
    /// Let the table's entries be 5G formats, or plain codes with --e. This implies --programmable
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub rate_recovery: Option<bool>,
    /// Preload the table's next entry. This implies --programmable
    ///
    /// Give settings such as n=128,k=64 or e=100,k=40 or nr=uplink,a=20,e=100, or the word empty.
    /// Without this option, entry 0 holds the code of the other options.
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
