//! A decoder together with the choices that only its Verilog has.

use super::table::Table;
use super::{CoreOptions, HardwareOptions, Shuffler, Spec};
use crate::code::nr::{LEAST_SEGMENT, MAX_PAYLOAD, RNTI_BITS};
use crate::error::{Result, refuse};
use crate::files::FileOptions;

const MAX_NAME_LENGTH: usize = 64;
const MAX_OUTPUT_BYTES: usize = 512;
/// The reserved words of IEEE 1800-2017, which include those of Verilog-2005.
const KEYWORDS: &str = include_str!("../../data/verilog_keywords.txt");

/// Rate recovery takes this many lanes at a time into this many banks. Bank conflicts then leave
/// it more than 8 LLRs a cycle.
const RECOVERY_LANES: usize = 32;
const RECOVERY_BANKS: usize = 64;
/// The width of the entry's index in `s_axis_tuser`.
pub const ENTRY_BITS: usize = 8;

/// How the input beats become a block of N LLRs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loader {
    /// A shift register. For an NR block that repeats no bit, rate recovery is only its wiring.
    Shifting,
    /// Each beat goes to its own place, so that frames may have any length.
    Addressed,
    /// Each LLR finds its position in banks that can add.
    Banked,
}

/// Everything that decides the generated folder.
#[derive(Clone, Debug, PartialEq)]
pub struct CoreSpec {
    own: Spec,
    spec: Spec,
    name: String,
    lanes: usize,
    output_bytes: usize,
    tag_bits: usize,
    shuffler: Shuffler,
    clock_period: Option<f64>,
    loader: Loader,
    table: Option<Table>,
}

impl CoreSpec {
    /// `hints` settles what the files named in the entries leave ambiguous.
    pub fn new(
        spec: Spec,
        hardware: &HardwareOptions,
        options: &CoreOptions,
        hints: &FileOptions,
    ) -> Result<Self> {
        let table = Table::new(&spec, hardware, hints)?;
        let loader = match &table {
            Some(table) if table.rate_recovery() => Loader::Banked,
            Some(_) => Loader::Addressed,
            None if spec.chain().blocks() > 1 || spec.chain().transmitted_bits() > spec.code().length() => {
                Loader::Banked
            }
            None => Loader::Shifting,
        };
        let (length, stages) = (spec.code().length(), spec.code().stages());
        let name = options.name.clone().unwrap_or_else(|| "polar_bpl".into());
        check_name(&name)?;
        // A frame loads in the time of two iterations.
        let usual = length >> (2 * (stages - 1)).ilog2();
        let least = match (loader, spec.origin().format()) {
            (Loader::Banked, _) => RECOVERY_LANES,
            (_, Some(_)) => RECOVERY_LANES / 2,
            (_, None) => 1,
        };
        let lanes = hardware.lanes.unwrap_or(usual.max(least));
        if !lanes.is_power_of_two() || lanes > length {
            refuse!("--lanes {lanes}: use a power of two from 1 to N = {length}");
        }
        let output_bytes = hardware.output_bytes.unwrap_or(lanes.div_ceil(8));
        if !(1..=MAX_OUTPUT_BYTES).contains(&output_bytes) {
            refuse!("--output-bytes {output_bytes}: use 1 to {MAX_OUTPUT_BYTES}");
        }
        let tag_bits = options.tag_bits.unwrap_or(8);
        if !(1..=64).contains(&tag_bits) {
            refuse!("--tag-bits {tag_bits}: use 1 to 64");
        }
        if let Some(period) = options.clock_period.filter(|period| !(0.01..=1e6).contains(period)) {
            refuse!("--clock-period {period}: use 0.01 to 1e6 nanoseconds");
        }
        let preloaded = table.as_ref().and_then(|table| table.entries().iter().flatten().next());
        Ok(Self {
            spec: preloaded.unwrap_or(&spec).clone(),
            own: spec,
            name,
            lanes,
            output_bytes,
            tag_bits,
            shuffler: hardware.shuffler.unwrap_or(Shuffler::Pgu),
            clock_period: options.clock_period,
            loader,
            table,
        })
    }

    /// The same core, with table entry `index` as the code of its frames.
    pub fn with_entry(self, index: usize) -> Result<Self> {
        let Some(table) = &self.table else {
            refuse!("--index names an entry, but this core is fixed; leave it out")
        };
        let Some(Some(spec)) = table.entries().get(index) else {
            refuse!("--index {index}: the table has no code there; take an entry that --entry preloads");
        };
        Ok(Self { spec: spec.clone(), ..self })
    }

    /// Options that give this core again.
    pub fn options(&self) -> CoreOptions {
        CoreOptions {
            name: Some(self.name.clone()),
            tag_bits: Some(self.tag_bits),
            clock_period: self.clock_period,
        }
    }

    pub fn hardware_options(&self) -> HardwareOptions {
        HardwareOptions {
            lanes: Some(self.lanes),
            output_bytes: Some(self.output_bytes),
            shuffler: Some(self.shuffler),
            ..self.table.as_ref().map(Table::options).unwrap_or_default()
        }
    }

    /// The code that sets the core's length, list and arithmetic.
    pub fn own(&self) -> &Spec {
        &self.own
    }

    /// The code of frames that name no other: the first preloaded entry, or else the core's own.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    /// What the options allow but probably do not mean.
    pub fn warnings(&self) -> Vec<String> {
        self.own.warnings().iter().cloned().chain(self.table.iter().flat_map(Table::warnings)).collect()
    }

    /// A Verilog identifier.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn lanes(&self) -> usize {
        self.lanes
    }

    /// The bits that one LLR takes on the input stream.
    pub fn lane_bits(&self) -> usize {
        self.own.quant().bits().next_multiple_of(8)
    }

    pub fn input_beats(&self) -> usize {
        self.input_beats_of(&self.spec)
    }

    /// The beats of a frame of `spec`, which is the core's own code or a table entry.
    pub fn input_beats_of(&self, spec: &Spec) -> usize {
        spec.chain().transmitted_bits().div_ceil(self.lanes)
    }

    /// The width of `m_axis_tdata`.
    pub fn output_bits(&self) -> usize {
        8 * self.output_bytes
    }

    pub fn output_beats(&self) -> usize {
        self.output_beats_of(&self.spec)
    }

    pub fn output_beats_of(&self, spec: &Spec) -> usize {
        spec.chain().payload_bits().div_ceil(self.output_bits())
    }

    pub fn tag_bits(&self) -> usize {
        self.tag_bits
    }

    pub fn shuffler(&self) -> Shuffler {
        self.shuffler
    }

    /// In nanoseconds, if the user chose one.
    pub fn clock_period(&self) -> Option<f64> {
        self.clock_period
    }

    pub fn loader(&self) -> Loader {
        self.loader
    }

    /// `None` for a fixed core.
    pub fn table(&self) -> Option<&Table> {
        self.table.as_ref()
    }

    /// Whether `s_axis_tuser` has an RNTI in its top bits.
    pub fn takes_rnti(&self) -> bool {
        self.table().map_or(self.own.rnti().is_some(), Table::rate_recovery)
    }

    /// The width of `s_axis_tuser`: the tag, then any entry index, then any RNTI.
    pub fn user_bits(&self) -> usize {
        self.tag_bits + self.table().map_or(0, |_| ENTRY_BITS) + usize::from(self.takes_rnti()) * RNTI_BITS
    }

    /// The lanes of one step of [`Loader::Banked`].
    pub fn recovery_lanes(&self) -> usize {
        self.lanes.min(RECOVERY_LANES)
    }

    /// A plain entry's beat must fit in the banks whole.
    pub fn banks(&self) -> usize {
        RECOVERY_BANKS.max(self.table().map_or(0, |_| self.lanes)).min(self.own.code().length())
    }

    /// The positions that a programmable core checks in a cycle: enough to hide checking and
    /// loading behind three iterations.
    pub fn check_lanes(&self) -> usize {
        1 << (self.own.code().stages() / 2 + 2).max(5)
    }

    /// The longest payload of a frame.
    pub fn payload_capacity(&self) -> usize {
        let length = self.own.code().length();
        match self.table() {
            None => self.own.chain().payload_bits(),
            Some(table) if table.rate_recovery() && length >= LEAST_SEGMENT => {
                length.max(MAX_PAYLOAD.min(2 * length))
            }
            Some(_) => length,
        }
    }
}

fn check_name(name: &str) -> Result<()> {
    let well_formed = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if !well_formed || name.len() > MAX_NAME_LENGTH {
        refuse!(
            "--name {name:?} is no Verilog identifier; use up to {MAX_NAME_LENGTH} letters, digits and underscores, with no digit first"
        );
    }
    if KEYWORDS.split_whitespace().any(|word| word == name) {
        refuse!("--name {name} is a reserved word of Verilog or SystemVerilog; try {name}_decoder");
    }
    Ok(())
}
