//! The widths and signal lists that several folders of templates share.

use std::ops::RangeInclusive;

use super::verilog;
use crate::code::nr::{LEAST_SEGMENT, RNTI_BITS};
use crate::code::xor_stage;
use crate::core::registers::{KICK_BITS, Map, Setting};
use crate::core::sideband::BUDGET_BITS;
use crate::core::table::LEAST_STAGES;
use crate::core::table::fields::{BusSignal, Field, Port, Signal};
use crate::core::{CoreSpec, Input, Streams, bits_for};
use crate::engine::bpl::BplSpec;
use crate::engine::bpl::folded::Folding;
use crate::engine::bpl::model::StopTests;
use crate::engine::bpl::{LEAST_BEFORE_KICKS, MAX_ITERATIONS};
use crate::graph::StageOrder;
use crate::spec::{GainRule, Spec, StopRule};

/// Enough for the 32 repetitions of the lowest NR rate. They also keep a shortened bit, which is all
/// ones, at full scale however often gain control halves it.
const MOST_GUARD_BITS: usize = 5;

#[derive(Clone, Copy)]
pub struct Shape<'a> {
    pub core: &'a CoreSpec,
    /// The core's own code.
    pub spec: &'a Spec,
    /// What the names of the modules begin with.
    pub name: &'a str,
    /// Whether they are the encoder's.
    pub encodes: bool,
    /// N.
    pub n: usize,
    pub stages: usize,
    /// The bits of a message.
    pub q: usize,
    pub checks: usize,
    pub stage_bits: usize,
    pub graph_bits: usize,
    /// The width of one run's iteration count.
    pub iteration_bits: usize,
    /// The width of a block's iteration count.
    pub total_bits: usize,
}

impl<'a> Shape<'a> {
    pub fn new(core: &'a CoreSpec) -> Self {
        let spec = core.own();
        let (iterations, total) = match core.table() {
            _ if core.has_budget() => (MAX_ITERATIONS, MAX_ITERATIONS),
            Some(table) => (MAX_ITERATIONS, MAX_ITERATIONS * table.list() as u32),
            None => BplSpec::of(spec).map_or((0, 0), |spec| {
                (spec.iterations() + spec.kicks() * spec.kick_iterations(), spec.most_iterations())
            }),
        };
        Self {
            core,
            spec,
            name: core.name(),
            encodes: false,
            n: spec.code().length(),
            stages: spec.code().stages(),
            q: spec.quant().bits(),
            checks: spec.code().check_bits(),
            stage_bits: bits_for(spec.code().stages() - 1),
            graph_bits: core.graph_bits(),
            iteration_bits: bits_for(iterations as usize),
            total_bits: bits_for(total as usize),
        }
    }

    pub fn streams(&self) -> Streams {
        self.core.encoder().filter(|_| self.encodes).map_or(self.core.streams(), |encoder| encoder.streams())
    }

    /// The input bits that `tkeep` keeps or drops together.
    pub fn lane_bits(&self) -> usize {
        if self.encodes { 8 } else { self.core.lane_bits() }
    }

    pub fn programmable(&self) -> bool {
        self.core.table().is_some()
    }

    pub fn in_band(&self) -> bool {
        self.core.architecture().in_band
    }

    pub fn has_bp(&self) -> bool {
        !self.encodes && self.spec.engine().bpl().is_some()
    }

    pub fn has_scl(&self) -> bool {
        !self.encodes && self.spec.engine().gives_metrics()
    }

    pub fn hybrid(&self) -> bool {
        self.has_bp() && self.has_scl()
    }

    pub fn offset_r(&self) -> i16 {
        BplSpec::of(self.spec).map_or(0, |spec| spec.offset_r())
    }

    pub fn path_bits(&self) -> usize {
        bits_for(self.spec.paths() - 1)
    }

    /// The width of the number of a word's graph or path.
    pub fn answer_bits(&self) -> usize {
        self.graph_bits.max(if self.has_scl() { self.path_bits() } else { 0 })
    }

    /// The RNTIs that a frame brings.
    pub fn rntis(&self) -> usize {
        if self.encodes { 1 } else { self.core.architecture().rntis }
    }

    pub fn in_memory(&self) -> bool {
        self.core.in_memory()
    }

    /// The width of a word's number in an entry's mask.
    pub fn mask_index_bits(&self) -> usize {
        bits_for(self.n / 32 - 1)
    }

    pub fn has_rate_recovery(&self) -> bool {
        self.core.has_rate_recovery()
    }

    pub fn gain(&self) -> Option<GainRule> {
        self.spec.gain().filter(|_| !self.encodes)
    }

    pub fn has_gain_control(&self) -> bool {
        self.gain().is_some()
    }

    /// The width of the limit on a block's sum of magnitudes.
    pub fn limit_bits(&self) -> usize {
        bits_for(self.spec.gain().map_or(0, |rule| rule.most as usize * self.n))
    }

    pub fn budgeted(&self) -> bool {
        self.core.has_budget()
    }

    /// Whether the controller counts a block's CRC tests. A hybrid's gives up at the first rejection.
    pub fn counts_tests(&self) -> bool {
        self.spec.crc_tests().is_some() && !self.hybrid()
    }

    /// Whether the stop rule counts the CRC tests that it makes itself, on the first graph.
    pub fn stop_counts_tests(&self) -> bool {
        self.spec.crc_tests().is_some()
            && BplSpec::of(self.spec).is_some_and(|spec| StopTests::new(&spec, 0).with_crc)
    }

    /// The CRC tests that belief propagation may use, in a core that counts them.
    pub fn bp_tests(&self) -> usize {
        BplSpec::of(self.spec).and_then(|spec| spec.bp_tests()).unwrap_or(0) as usize
    }

    pub fn test_count_bits(&self) -> usize {
        bits_for(self.bp_tests())
    }

    /// For an entry with kicks and the polynomial `crc`, the fewest iterations before the first kick.
    pub fn least_before_kicks(&self, crc: &str) -> String {
        let tier = |(bits, least): (usize, u32)| match bits {
            0 => least.to_string(),
            _ => format!("(|{crc}[31:{}]) ? {least} : ", bits - 1),
        };
        LEAST_BEFORE_KICKS.map(tier).concat()
    }

    pub fn kicks(&self) -> bool {
        self.core.has_kicks()
    }

    /// Whether a packet's overflow goes through the engine, to be dropped at the output.
    pub fn passes_overflow(&self) -> bool {
        self.core.input() != Input::Shifting
    }

    /// Whether entries of any length come in bit-reversed order.
    pub fn reverses(&self) -> bool {
        self.programmable() && self.spec.origin().is_reversed()
    }

    /// Whether a frame can have two segments.
    pub fn has_segments(&self) -> bool {
        if self.programmable() {
            self.has_rate_recovery() && self.n >= LEAST_SEGMENT
        } else {
            self.spec.chain().blocks() > 1
        }
    }

    /// Whether the fixed checks take each frame's RNTI.
    pub fn masked(&self) -> bool {
        self.core.takes_rnti() && !self.programmable()
    }

    /// An instance that checks `condition` in every cycle.
    pub fn assert(&self, name: &str, condition: &str) -> String {
        format!("assert {name} (.holds_i({condition}), .*);")
    }

    /// The syndrome that each of `rntis` gives a good word (TS 38.212, 7.3.2).
    pub fn expected(&self, rntis: &str) -> String {
        verilog::concat((0..self.rntis()).flat_map(|index| {
            let masked = (0..RNTI_BITS).rev().map(move |bit| format!("{rntis}[{}]", index * RNTI_BITS + bit));
            [format!("{}'d0", self.checks - RNTI_BITS)].into_iter().chain(masked)
        }))
    }

    /// The engine sees everything already shuffled for graph 0, as fixed wiring costs nothing.
    pub fn first_order(&self) -> StageOrder {
        self.core.row_order()
    }

    pub fn relative_orders(&self) -> impl Iterator<Item = StageOrder> {
        self.spec.engine().graphs().iter().map(|order| order.relative_to(&self.first_order()))
    }

    pub fn frozen_mask(&self) -> String {
        verilog::constant(&self.first_order().shuffle(self.spec.code().frozen()))
    }

    /// The bits of `column` whose parity is one check of the CRC. Column 0 is u.
    pub fn check_mask(&self, check: usize, column: usize) -> String {
        let terms = self.first_order().shuffle(self.spec.code().syndrome_columns());
        // A mask passes through the transposed XOR stages, which are the same ones in reverse row order.
        let mut mask: Vec<u8> = terms.iter().rev().map(|term| (term >> check & 1) as u8).collect();
        (0..column).for_each(|stage| xor_stage(&mut mask, stage));
        verilog::constant(&mask.iter().rev().map(|&bit| bit == 1).collect::<Vec<_>>())
    }

    /// Whether a good word, before any RNTI, has odd parity in this check.
    pub fn is_odd(&self, check: usize) -> bool {
        self.spec.with_rntis(&[0]).code().check_constant() >> check & 1 == 1
    }

    /// The lengths of NR blocks, as their stages.
    pub fn nr_stages(&self) -> RangeInclusive<usize> {
        if self.programmable() { LEAST_STAGES..=self.stages.min(10) } else { self.stages..=self.stages }
    }

    pub fn order_bits(&self) -> usize {
        self.stages * self.stage_bits
    }

    pub fn identity(&self) -> String {
        verilog::fields(StageOrder::identity(self.stages).stages(), self.stage_bits)
    }

    /// The positions that a serial checker takes in a cycle.
    pub fn chunk(&self) -> usize {
        self.core.check_lanes()
    }

    pub fn map(&self) -> Map<'a> {
        Map::new(self.core).expect("only a programmable core's templates ask")
    }

    pub fn entry_bits(&self) -> usize {
        bits_for(self.map().entries() - 1)
    }

    /// What the framer says of a frame, the lowest signal first.
    pub fn frame_side(&self) -> Vec<Signal> {
        let mut side = vec![Signal::new("malformed", 1), Signal::vector("tag", self.core.tag_bits())];
        side.extend(self.core.takes_rnti().then(|| Signal::new("rnti", self.rntis() * RNTI_BITS)));
        side.extend(self.core.architecture().frame_budget.then(|| Signal::new("asked", BUDGET_BITS)));
        side.extend(self.passes_overflow().then(|| Signal::new("silent", 1)));
        if self.programmable() {
            side.extend([Signal::new("empty", 1), Signal::vector("entry", self.entry_bits())]);
        }
        side
    }

    /// What goes through the engine with a block.
    pub fn block_side(&self) -> Vec<Signal> {
        let segment = ["second", "last"].map(|name| Signal::new(name, 1));
        self.frame_side()
            .into_iter()
            .chain(segment.into_iter().filter(|_| self.has_rate_recovery()))
            .collect()
    }

    pub fn side_bits(&self) -> usize {
        self.block_side().iter().map(|signal| signal.bits).sum()
    }

    /// Those of `fields` that this core has, with the values of its own code.
    pub fn signals(&self, fields: &[Field]) -> Vec<Signal> {
        fields.iter().filter_map(|field| field.signal(self, Some(self.spec))).collect()
    }

    /// Whether gain control must leave out the lanes beyond an entry that is shorter than a beat.
    pub fn masks_lanes(&self) -> bool {
        self.programmable()
            && self.has_gain_control()
            && !self.has_rate_recovery()
            && self.core.lanes() > 1 << LEAST_STAGES
    }

    pub fn port(&self, port: Port) -> Vec<Signal> {
        let of_checks =
            [Setting::Link, Setting::Payload, Setting::Parity0, Setting::Parity1, Setting::Parity2];
        let needed = |field: &Field| match (port, field) {
            (Port::Loaded, Field::Set(setting)) if of_checks.contains(setting) => {
                !self.has_bp() && self.has_rate_recovery()
            }
            (Port::Loaded, Field::Set(setting)) if !self.has_bp() => *setting == Setting::Stages,
            (Port::Offered, Field::Set(Setting::Stages)) => self.masks_lanes(),
            (Port::Loaded, Field::Set(Setting::Crc)) => {
                self.spec.engine().bpl().is_some_and(|bpl| bpl.stop == StopRule::Sign) || self.kicks()
            }
            (Port::Loaded, Field::Set(Setting::Segments)) => self.budgeted() && self.has_segments(),
            (Port::Buffered, Field::Set(Setting::Stages)) => self.reverses() || self.in_memory(),
            (Port::Buffered, Field::Set(_)) => self.reverses(),
            _ => true,
        };
        self.signals(&port.fields(self.encodes).into_iter().filter(needed).collect::<Vec<_>>())
    }

    /// The limits that an engine reads of a block's table entry. The input works out its budget.
    pub fn settings(&self) -> Vec<Signal> {
        let others =
            self.signals(&[Field::Set(Setting::Budget), Field::Set(Setting::Segments), Field::Frozen]);
        self.port(Port::Loaded)
            .into_iter()
            .filter(|signal| others.iter().all(|other| other.name != signal.name))
            .collect()
    }

    /// The bits of an LLR once it is in sign and magnitude.
    pub fn input_planes(&self) -> usize {
        1 + bits_for(self.spec.clipped_input() as usize)
    }

    /// The same for what a buffer holds.
    pub fn sum_planes(&self) -> usize {
        let chain = self.spec.chain();
        let repetitions = (chain.transmitted_bits() / chain.blocks()).div_ceil(self.n);
        let guard = match self.has_rate_recovery() && self.has_gain_control() {
            true if self.programmable() || !chain.shortened().is_empty() => MOST_GUARD_BITS,
            true => repetitions.next_power_of_two().ilog2() as usize,
            false => 0,
        };
        self.input_planes() + guard
    }

    pub fn bus_signals(&self) -> Vec<BusSignal> {
        BusSignal::all(self.map().address_bits())
    }
}

/// What the input and an engine with memories share.
impl Shape<'_> {
    pub fn folding(&self) -> Folding {
        Folding::of(self.core).expect("only the templates of a core with memories ask")
    }

    pub fn pes(&self) -> usize {
        self.folding().pes
    }

    pub fn pe_bits(&self) -> usize {
        self.pes().ilog2() as usize
    }

    pub fn group(&self) -> usize {
        self.core.writes().map_or(0, |writes| writes.rows)
    }

    pub fn group_bits(&self) -> usize {
        self.group().ilog2() as usize
    }

    pub fn place_bits(&self) -> usize {
        self.core.writes().map_or(self.n, |writes| writes.places(self.spec)).ilog2() as usize
    }

    /// One write of a copier: a group's place in memory and its rows, and its bits.
    pub fn write_signals(&self) -> Vec<Signal> {
        let (address, group) = (self.place_bits() - self.group_bits(), self.group());
        let widths = [
            ("location", address),
            ("rows", address),
            ("llrs", group * self.q),
            ("frozen", group),
            ("prior", group),
        ];
        widths.map(|(name, bits)| Signal::vector(name, bits)).into()
    }

    /// What the legs are told of a run that starts.
    pub fn run_signals(&self) -> Vec<Signal> {
        let bits = self.iteration_bits;
        let kicks = [
            Signal::new("start_kick", 1),
            Signal::vector("kicks", KICK_BITS),
            Signal::vector("kick_limit", bits),
        ];
        [Signal::new("start_run", 1), Signal::vector("first_leg", bits)]
            .into_iter()
            .chain(self.budgeted().then(|| Signal::vector("run_allowance", bits)))
            .chain(kicks.into_iter().filter(|_| self.kicks()))
            .collect()
    }

    /// The module and parameters of a memory.
    pub fn ram(&self, width: usize, address_bits: usize) -> String {
        format!("memory #(.WIDTH({width}), .ADDRESS_BITS({address_bits}))")
    }
}
