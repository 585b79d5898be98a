//! A decoder together with the choices that only its Verilog has.

use super::architecture::RECOVERY_LANES;
use super::registers::Map;
use super::sideband::{self, Part, Word};
use super::table::Table;
use super::{Architecture, BusErrors, CoreOptions, HardwareOptions, Input, Port, Streams, bits_for};
use crate::code::nr::{LEAST_SEGMENT, MAX_PAYLOAD, RNTI_BITS};
use crate::encoder::Encoder;
use crate::engine::Writes;
use crate::error::{Result, refuse};
use crate::files::FileOptions;
use crate::graph::StageOrder;
use crate::spec::{MAX_RNTIS, Spec};
use crate::stream::output::confidence;

const MAX_NAME_LENGTH: usize = 64;
const MAX_USER_BITS: usize = 120;
/// The reserved words of IEEE 1800-2017, which include those of Verilog-2005.
const KEYWORDS: &str = include_str!("../../data/verilog_keywords.txt");

/// With this many banks, conflicts leave rate recovery more than 8 LLRs a cycle.
const RECOVERY_BANKS: usize = 64;
/// The flags take the status word's first byte.
const FLAG_BITS: usize = 8;

/// Everything that decides the generated folder.
#[derive(Clone, Debug, PartialEq)]
pub struct CoreSpec {
    own: Spec,
    spec: Spec,
    architecture: Architecture,
    name: String,
    tag_bits: usize,
    clock_period: Option<f64>,
    answers_okay: bool,
    encoder: bool,
    self_test: bool,
}

impl CoreSpec {
    /// `hints` settles what the files named in the entries leave ambiguous.
    pub fn new(
        spec: Spec,
        hardware: &HardwareOptions,
        options: &CoreOptions,
        hints: &FileOptions,
    ) -> Result<Self> {
        let architecture = Architecture::new(&spec, hardware, hints)?;
        let name = options.name.clone().unwrap_or_else(|| "polar_bpl".into());
        check_name(&name)?;
        let tag_bits = options.tag_bits.unwrap_or(8);
        if !(1..=64).contains(&tag_bits) {
            refuse!("--tag-bits {tag_bits}: use 1 to 64");
        }
        if let Some(period) = options.clock_period.filter(|period| !(0.01..=1e6).contains(period)) {
            refuse!("--clock-period {period}: use 0.01 to 1e6 nanoseconds");
        }
        let preloaded = architecture.table.as_ref().and_then(|table| table.entries().iter().flatten().next());
        let usual = preloaded.unwrap_or(&spec).clone();
        let answers_okay = options.bus_errors == Some(BusErrors::Okay);
        if options.bus_errors.is_some() && architecture.table.is_none() {
            refuse!("--bus-errors needs a core with registers; add --programmable, or leave it out");
        }
        let self_test = options.self_test == Some(true);
        let encoder = self_test || options.encoder == Some(true);
        if self_test && architecture.table.is_some() {
            refuse!("--self-test needs a fixed core; generate one for each code that you test");
        }
        if self_test && architecture.in_band {
            refuse!("--self-test reads the status from tuser; leave out --sideband in-band");
        }
        let clock_period = options.clock_period;
        let core = Self {
            spec: usual,
            own: spec,
            architecture,
            name,
            tag_bits,
            clock_period,
            answers_okay,
            encoder,
            self_test,
        };
        if let excess @ 1.. = core.user_bits().saturating_sub(MAX_USER_BITS) {
            refuse!(
                "--tag-bits {tag_bits}: s_axis_tuser has {MAX_USER_BITS} bits at most; use {}",
                tag_bits - excess
            );
        }
        confidence::check(&core)?;
        Ok(core)
    }

    /// The same core, with table entry `index` as the code of its frames.
    pub fn with_entry(self, index: usize) -> Result<Self> {
        let Some(table) = self.table() else {
            refuse!("--index names an entry, but this core is fixed; leave it out")
        };
        let Some(Some(spec)) = table.entries().get(index) else {
            refuse!(
                "--index {index}: the table has no code there; take an entry that --entry preloads, or leave --index out and give the options of the code"
            );
        };
        Ok(self.with_code(spec.clone()))
    }

    /// The same core, with `spec` as the code of its frames. The core must be able to decode that code.
    pub fn with_code(&self, spec: Spec) -> Self {
        Self { spec, ..self.clone() }
    }

    /// The same core under another name.
    pub fn renamed(&self, name: String) -> Self {
        Self { name, ..self.clone() }
    }

    /// Options that give this core again.
    pub fn options(&self) -> CoreOptions {
        CoreOptions {
            name: Some(self.name.clone()),
            tag_bits: Some(self.tag_bits),
            clock_period: self.clock_period,
            bus_errors: self.answers_okay.then_some(BusErrors::Okay),
            encoder: self.encoder.then_some(true),
            self_test: self.self_test.then_some(true),
        }
    }

    pub fn architecture(&self) -> &Architecture {
        &self.architecture
    }

    /// The code that sets the core's length, list and arithmetic.
    pub fn own(&self) -> &Spec {
        &self.own
    }

    /// The code of frames that name no other: the first preloaded entry, or else the core's own.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    /// The codes that the core holds after a reset.
    pub fn codes(&self) -> Vec<&Spec> {
        self.table().map_or(vec![&self.own], |table| table.entries().iter().flatten().collect())
    }

    /// What the options allow but probably do not mean.
    pub fn warnings(&self) -> Vec<String> {
        self.own
            .warnings()
            .iter()
            .cloned()
            .chain(self.table().into_iter().flat_map(Table::warnings))
            .collect()
    }

    /// A Verilog identifier.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// N of the core's longest code.
    pub fn length(&self) -> usize {
        self.own.code().length()
    }

    /// log2 of that length.
    pub fn stages(&self) -> usize {
        self.own.code().stages()
    }

    /// The width of a graph's number in the list.
    pub fn graph_bits(&self) -> usize {
        bits_for(self.own.engine().graphs().len().saturating_sub(1))
    }

    /// The order in which the engine takes LLRs and gives words.
    pub fn row_order(&self) -> StageOrder {
        self.own.engine().row_order().cloned().unwrap_or_else(|| StageOrder::identity(self.stages()))
    }

    /// Whether the overflow of a packet that is too long goes through the engine, to be dropped at the
    /// output. A shift register drops it at once.
    pub fn passes_overflow(&self) -> bool {
        self.input() != Input::Shifting
    }

    /// Whether a frame can have two segments.
    pub fn has_segments(&self) -> bool {
        match self.table() {
            Some(table) => table.rate_recovery() && self.length() >= LEAST_SEGMENT,
            None => self.own.chain().blocks() > 1,
        }
    }

    /// Whether a table's plain codes come in bit-reversed order.
    pub fn has_bit_reversal(&self) -> bool {
        self.table().is_some() && self.own.origin().is_reversed()
    }

    pub fn lanes(&self) -> usize {
        self.architecture.intake.lanes
    }

    /// The bits that one LLR takes on the input stream.
    pub fn lane_bits(&self) -> usize {
        self.own.quant().bits().next_multiple_of(8)
    }

    /// The width of `s_axis_tdata`.
    pub fn input_bits(&self) -> usize {
        self.lanes() * self.lane_bits()
    }

    pub fn input_beats(&self) -> usize {
        self.input_beats_of(&self.own)
    }

    /// The beats of a frame of `spec`, which is the core's own code or a table entry.
    pub fn input_beats_of(&self, spec: &Spec) -> usize {
        spec.chain().transmitted_bits().div_ceil(self.architecture.intake.lanes)
    }

    /// The beats that N LLRs fill. A shortened or punctured frame has fewer.
    pub fn block_beats(&self) -> usize {
        self.length() / self.lanes()
    }

    /// The width of `m_axis_tdata`.
    pub fn output_bits(&self) -> usize {
        8 * self.architecture.output_bytes
    }

    pub fn output_beats(&self) -> usize {
        self.output_beats_of(&self.own)
    }

    pub fn output_beats_of(&self, spec: &Spec) -> usize {
        spec.chain().payload_bits().div_ceil(self.output_bits())
    }

    pub fn tag_bits(&self) -> usize {
        self.tag_bits
    }

    /// In nanoseconds, if the user chose one.
    pub fn clock_period(&self) -> Option<f64> {
        self.clock_period
    }

    /// Whether a refused access gets OKAY in place of SLVERR.
    pub fn answers_okay(&self) -> bool {
        self.answers_okay
    }

    pub fn encoder(&self) -> Option<Encoder<'_>> {
        self.encoder.then(|| Encoder::new(self))
    }

    pub fn has_self_test(&self) -> bool {
        self.self_test
    }

    pub fn header_beats(&self) -> usize {
        self.streams().header_beats()
    }

    pub fn trailer_beats(&self) -> usize {
        self.streams().trailer_beats()
    }

    pub fn input(&self) -> Input {
        self.architecture.input
    }

    pub fn has_gain_control(&self) -> bool {
        self.own.gain().is_some()
    }

    /// Whether rate-matched frames go through rate recovery that is more than wiring.
    pub fn has_rate_recovery(&self) -> bool {
        matches!(self.input(), Input::Banked | Input::Memory { recovers: true })
    }

    /// Whether frames, and a table's masks and graphs, are in RAM.
    pub fn in_memory(&self) -> bool {
        matches!(self.input(), Input::Memory { .. })
    }

    /// How the input writes into the engine's memories. `None` if the engine takes all LLRs at once.
    pub fn writes(&self) -> Option<Writes> {
        self.architecture.intake.writes
    }

    /// Whether a beat of `spec` in a folded core's store is a group of rows as graph 0 has them.
    pub fn copies_groups(&self, spec: &Spec) -> bool {
        self.lanes() > 1 && spec.engine().row_order().is_none() && !spec.origin().is_reversed()
    }

    /// `None` for a fixed core.
    pub fn table(&self) -> Option<&Table> {
        self.architecture.table.as_ref()
    }

    /// Whether `s_axis_tuser` has an RNTI.
    pub fn takes_rnti(&self) -> bool {
        self.table().map_or(self.own.rnti().is_some(), Table::rate_recovery)
    }

    /// Whether the core counts a frame's iterations against a budget.
    pub fn has_budget(&self) -> bool {
        self.table().map_or(
            self.own.engine().bpl().is_some_and(|bpl| bpl.effort.budget.is_some()),
            Table::has_budgets,
        )
    }

    pub fn has_kicks(&self) -> bool {
        self.table().map_or(self.own.engine().bpl().is_some_and(|bpl| bpl.effort.kicks > 0), Table::has_kicks)
    }

    /// Whether a table's entries have the register that stands for a CRC's start value and final mask.
    pub fn has_crc_offsets(&self) -> bool {
        self.table().is_some_and(Table::has_crc_offsets)
    }

    pub fn streams(&self) -> Streams {
        let (user, status, in_band) = (self.user_word(), self.status_word(), self.architecture.in_band);
        Streams { input_bits: self.input_bits(), output_bits: self.output_bits(), user, status, in_band }
    }

    /// The ports of the decoder's top module.
    pub fn ports(&self) -> Vec<Port> {
        self.streams().ports(Map::new(self).map(|map| map.address_bits()))
    }

    /// The layout of `s_axis_tuser`.
    pub fn user_word(&self) -> Word {
        Word::new([
            (Part::Tag, self.tag_bits),
            (Part::Entry, self.table().map_or(0, |_| sideband::ENTRY_BITS)),
            (Part::Rnti, usize::from(self.takes_rnti()) * self.architecture.rntis * RNTI_BITS),
            (Part::Budget, usize::from(self.architecture.frame_budget) * sideband::BUDGET_BITS),
        ])
    }

    pub fn user_bits(&self) -> usize {
        self.user_word().bits()
    }

    /// The layout of `m_axis_tuser`.
    pub fn status_word(&self) -> Word {
        let flags = [
            (Part::Good, 1),
            (Part::FramingError, 1),
            (Part::EmptyEntry, self.table().map_or(0, |_| 1)),
            (Part::Scl, usize::from(self.own.engine().status_flags().contains(&Part::Scl))),
            (Part::Which, usize::from(self.architecture.rntis > 1) * bits_for(MAX_RNTIS - 1)),
        ];
        let rest = [
            (Part::Reserved, FLAG_BITS - Word::new(flags).bits()),
            (Part::Graph, sideband::GRAPH_BITS),
            (Part::Iterations, sideband::ITERATION_BITS),
            (Part::Tag, self.tag_bits),
            (Part::Confidence, usize::from(self.own.has_confidence()) * sideband::CONFIDENCE_BITS),
        ];
        let mut word = Word::new(flags.into_iter().chain(rest));
        word.names_paths = self.own.engine().graphs().is_empty();
        word
    }

    /// The lanes of one step of [`Input::Banked`].
    pub fn recovery_lanes(&self) -> usize {
        self.architecture.intake.lanes.min(RECOVERY_LANES)
    }

    /// A plain entry's beat must fit in the banks whole.
    pub fn banks(&self) -> usize {
        RECOVERY_BANKS
            .max(self.table().map_or(0, |_| self.architecture.intake.lanes))
            .min(self.own.code().length())
    }

    /// The positions that a programmable core checks in a cycle: enough to hide checking and
    /// loading behind three iterations. A table in RAM gives a word of the mask.
    pub fn check_lanes(&self) -> usize {
        if self.in_memory() { 32 } else { 1 << (self.own.code().stages() / 2 + 2).max(5) }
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
