//! The modules of NR and programmable cores, and the signal lists that their templates share.

use itertools::Itertools;

use super::interleaver;
use super::modules::render;
use crate::code::nr::{LEAST_SEGMENT, RNTI_BITS, Triangle};
use crate::graph::StageOrder;
use crate::rtl::params::Params;
use crate::rtl::registers::{self, Map, Refusal, Register};
use crate::rtl::verilog::{self, bits_for};
use crate::rtl::{Folder, wiring};
use crate::spec::table::LEAST_STAGES;
use crate::spec::{ENTRY_BITS, Loader, Spec, StopRule};

const FORMAT: &str = "stages link matching segments sent side rows tail";
const PARITY: &str = "parity0 parity1 parity2";

/// The modules that a plain fixed core lacks or has in another form, by the ends of their names.
pub fn parts(p: &Params) -> Vec<(&'static str, String)> {
    let mut parts = Vec::new();
    if p.core.loader() != Loader::Shifting {
        parts.push(("framer", render!(p, "programmable/framer.v")));
    }
    if p.recovers() {
        parts.extend([
            ("walker", render!(p, "nr/walker.v")),
            ("locator", render!(p, "nr/locator.v")),
            ("scatter", render!(p, "nr/scatter.v")),
            ("cells", render!(p, "nr/cells.v")),
            ("banks", render!(p, "nr/banks.v")),
            ("rate_recovery", render!(p, "nr/rate_recovery.v")),
        ]);
    }
    if p.programmable() || p.spec.origin().format().is_some() {
        parts.push(("buffer", render!(p, "nr/buffer.v")));
    }
    if p.joins() {
        parts.push(("joiner", render!(p, "nr/joiner.v")));
    }
    if p.programmable() && p.recovers() {
        parts.extend([
            ("parity", render!(p, "nr/parity.v")),
            ("deinterleaver", render!(p, "nr/deinterleaver.v")),
        ]);
    }
    if p.programmable() {
        parts.extend([
            ("sequencer", render!(p, "programmable/sequencer.v")),
            ("channel", render!(p, "programmable/channel.v")),
            ("compactor", render!(p, "programmable/compactor.v")),
            ("packer", render!(p, "programmable/packer.v")),
            ("divider", render!(p, "programmable/divider.v")),
            ("checker", render!(p, "programmable/checker.v")),
            ("unloader", render!(p, "programmable/unloader.v")),
            ("entry", render!(p, "programmable/entry.v")),
            ("table", render!(p, "programmable/table.v")),
            ("validator", render!(p, "programmable/validator.v")),
            ("registers", render!(p, "programmable/registers.v")),
            ("bus", render!(p, "programmable/bus.v")),
        ]);
    }
    parts
}

/// `None` for a plain fixed core.
pub fn top(p: &Params) -> Option<String> {
    (p.programmable() || p.spec.origin().format().is_some()).then(|| render!(p, "programmable/top.v"))
}

pub fn add_companions(p: &Params, folder: &mut Folder) {
    if p.programmable() {
        folder.add("registers.md", render!(p, "programmable/registers.md"));
        folder.add(format!("include/{}.h", p.name), render!(p, "programmable/header.h"));
    }
}

/// A named signal, and its value where it has a constant one.
#[derive(Clone, Debug)]
pub struct Field {
    pub name: &'static str,
    pub bits: usize,
    value: Vec<bool>,
}

impl Field {
    fn new(name: &'static str, bits: usize) -> Self {
        Self { name, bits, value: vec![false; bits] }
    }

    fn number(name: &'static str, bits: usize, value: usize) -> Self {
        Self { name, bits, value: (0..bits).map(|bit| value >> bit & 1 == 1).collect() }
    }

    /// What stands between `wire` and the name.
    pub fn range(&self) -> String {
        if self.bits == 1 && self.name != "entry" && self.name != "tag" {
            String::new()
        } else {
            format!("[{}:0] ", self.bits - 1)
        }
    }

    pub fn input(&self) -> String {
        format!("{}_i", self.name)
    }

    pub fn literal(&self) -> String {
        verilog::constant(&self.value)
    }

    /// Whether an entry holds it in a register of its own.
    pub fn is_stored(&self) -> bool {
        !["busy", "order", "bus_order"].contains(&self.name)
    }
}

/// A read port of the table.
pub struct Port {
    pub name: &'static str,
    pub purpose: &'static str,
    pub fields: Vec<Field>,
}

/// A signal of the AXI4-Lite interface.
pub struct BusSignal {
    pub field: Field,
    pub input: bool,
}

impl<'a> Params<'a> {
    pub fn programmable(&self) -> bool {
        self.core.table().is_some()
    }

    pub fn recovers(&self) -> bool {
        self.core.loader() == Loader::Banked
    }

    /// Whether a frame can have two segments.
    pub fn joins(&self) -> bool {
        self.spec.chain().blocks() > 1 || (self.programmable() && self.recovers() && self.n >= LEAST_SEGMENT)
    }

    /// Whether the fixed checks take each frame's RNTI.
    pub fn masked(&self) -> bool {
        self.core.takes_rnti() && !self.programmable()
    }

    /// Whether the loader's wiring has shortened bits to fill in.
    pub fn wires_shortening(&self) -> bool {
        self.core.loader() == Loader::Shifting && !self.spec.chain().shortened().is_empty()
    }

    /// The syndrome that `rnti` gives a good word (TS 38.212, 7.3.2).
    pub fn expected(&self, rnti: &str) -> String {
        verilog::concat(
            ["8'd0".into()].into_iter().chain((0..RNTI_BITS).rev().map(|bit| format!("{rnti}[{bit}]"))),
        )
    }

    /// The layout of `s_axis_tuser`.
    pub fn user_fields(&self) -> String {
        let widths = [
            ("tag", self.core.tag_bits()),
            ("entry", usize::from(self.programmable()) * ENTRY_BITS),
            ("RNTI", usize::from(self.core.takes_rnti()) * RNTI_BITS),
        ];
        let mut top = 0;
        let field = |(name, bits)| {
            top += bits;
            format!("[{}:{}] {name}", top - 1, top - bits)
        };
        widths.into_iter().filter(|&(_, bits)| bits > 0).map(field).join(", ")
    }

    pub fn map(&self) -> Map<'a> {
        Map::new(self.core).expect("only a programmable core's templates ask")
    }

    pub fn entries(&self) -> usize {
        self.map().entries()
    }

    pub fn entry_bits(&self) -> usize {
        bits_for(self.entries() - 1)
    }

    /// The width of a beat's number in its frame.
    pub fn beat_bits(&self) -> usize {
        if self.programmable() { 15 } else { bits_for(self.core.input_beats() - 1) }
    }

    /// The same for a plain entry.
    pub fn index_bits(&self) -> usize {
        bits_for(self.n / self.core.lanes() - 1)
    }

    /// The LLRs that the loader hands on.
    pub fn loader_bits(&self) -> usize {
        if self.recovers() { self.core.lanes() } else { self.n }
    }

    pub fn walk(&self) -> usize {
        self.core.recovery_lanes()
    }

    /// The steps of a beat, if nothing cuts them short.
    pub fn groups(&self) -> usize {
        self.core.lanes() / self.walk()
    }

    pub fn banks(&self) -> usize {
        self.core.banks()
    }

    pub fn row_bits(&self) -> usize {
        (self.n / self.banks()).ilog2() as usize
    }

    pub fn pass_planes(&self) -> usize {
        self.q + self.row_bits()
    }

    /// The side data, the matching, two flags, and the lanes with their LLRs.
    pub fn cargo_bits(&self) -> usize {
        self.side_bits() + 4 + (self.q + 1) * self.walk()
    }

    /// Each log2 N that an NR block can have.
    pub fn nr_stages(&self) -> std::ops::RangeInclusive<usize> {
        if self.programmable() { LEAST_STAGES..=self.stages.min(10) } else { self.stages..=self.stages }
    }

    pub fn chunk(&self) -> usize {
        self.core.check_lanes()
    }

    pub fn chunk_bits(&self) -> usize {
        self.chunk().ilog2() as usize
    }

    /// What the framer says of a frame, the lowest field first.
    pub fn frame_side(&self) -> Vec<Field> {
        let mut side = vec![Field::new("malformed", 1), Field::new("tag", self.core.tag_bits())];
        side.extend(self.core.takes_rnti().then(|| Field::new("rnti", RNTI_BITS)));
        side.extend((self.core.loader() != Loader::Shifting).then(|| Field::new("silent", 1)));
        if self.programmable() {
            side.extend([Field::new("empty", 1), Field::new("entry", self.entry_bits())]);
        }
        side
    }

    /// What goes through the engine with a block.
    pub fn block_side(&self) -> Vec<Field> {
        let segment = ["second", "last"].map(|name| Field::new(name, 1));
        self.frame_side().into_iter().chain(segment.into_iter().filter(|_| self.recovers())).collect()
    }

    /// The concatenation of `fields`, with `prefix` before each name.
    pub fn bundle(&self, prefix: &str, fields: &[Field]) -> String {
        verilog::concat(fields.iter().map(|field| format!("{prefix}{}", field.name)))
    }

    /// All that an entry holds when it holds `spec`. An empty one has the least value in each register.
    fn contents(&self, spec: Option<&Spec>) -> Vec<Field> {
        let settings = registers::settings(self.core);
        let least = || settings.iter().map(|register| register.range.map_or(0, |(least, _)| least)).collect();
        let values = spec.map_or_else(least, registers::values);
        let mut fields = vec![Field::number("enabled", 1, usize::from(spec.is_some()))];
        fields.extend(
            settings.iter().zip(values).map(|(r, value)| Field::number(r.name, r.bits, value as usize)),
        );

        let format = spec.and_then(|spec| spec.origin().format());
        let Triangle { side, rows, tail } = Triangle::new(format.map_or(1, |format| format.block_e()));
        fields.extend(
            [("side", side), ("rows", rows), ("tail", tail)]
                .map(|(name, value)| Field::number(name, 8, value)),
        );

        let taps = spec.map_or(0, |spec| spec.origin().crc().reflected());
        let series = std::iter::successors(Some(1u32), |state| Some((state >> 1) ^ (taps * (state & 1))));
        let mut inverse = series.take(self.chunk()).map(|state| state & 1 == 1).collect_vec();
        inverse.reverse();

        let mut frozen = spec.map_or(Vec::new(), |spec| spec.code().frozen().to_vec());
        frozen.resize(self.n, true);

        let identity = StageOrder::identity(self.stages);
        let order = |graph| spec.and_then(|spec| spec.graphs().get(graph)).unwrap_or(&identity);
        let stages =
            (1..self.spec.graphs().len()).flat_map(|graph| registers::padded(order(graph), self.stages));
        let graphs = stages.flat_map(|stage| Field::number("", self.stage_bits, stage).value).collect_vec();

        let wide = [("inverse", inverse), ("frozen", frozen), ("graphs", graphs)];
        fields.extend(wide.map(|(name, value)| Field { name, bits: value.len(), value }));
        fields
    }

    /// Whether this core's entries have the field.
    fn has(&self, field: &Field) -> bool {
        let of_nr = FORMAT.split(' ').skip(1).chain(PARITY.split(' ')).contains(field.name);
        field.bits > 0 && (self.recovers() || !of_nr)
    }

    /// An entry's contents after a reset.
    pub fn preloaded(&self, entry: usize) -> Vec<Field> {
        let spec = self.core.table().and_then(|table| table.entries()[entry].as_ref());
        self.contents(spec).into_iter().filter(|field| self.has(field)).collect()
    }

    pub fn describe_entry(&self, entry: usize) -> String {
        self.core
            .table()
            .and_then(|table| table.entries()[entry].as_ref())
            .map_or("Empty".into(), Spec::describe)
    }

    pub fn describe(&self) -> String {
        self.spec.describe()
    }

    /// What an entry can be asked, with the values of the core's own code.
    pub fn entry_outputs(&self) -> Vec<Field> {
        let state =
            [("busy", 1), ("spoiled", 1), ("order", self.order_bits()), ("bus_order", self.order_bits())];
        let stored = self.contents(Some(self.spec)).into_iter().filter(|field| field.name != "graphs");
        stored
            .chain(state.map(|(name, bits)| Field::new(name, bits)))
            .filter(|field| self.has(field))
            .collect()
    }

    /// Those of `names` that this core has.
    pub fn fields(&self, names: &str) -> Vec<Field> {
        let all = self.entry_outputs();
        names
            .split_whitespace()
            .filter_map(|name| all.iter().find(|field| field.name == name).cloned())
            .collect()
    }

    pub fn field(&self, name: &str) -> Field {
        self.fields(name).pop().expect("templates name only fields that exist")
    }

    pub fn ports(&self) -> Vec<Port> {
        let port = |name, purpose, names: &str| Port { name, purpose, fields: self.fields(names) };
        let settings = self.map().settings().iter().map(|register| register.name).join(" ");
        let crc = if self.spec.stop() == StopRule::Sign { "crc" } else { "" };
        let mut ports = vec![
            port("offered", "The beat on offer.", "enabled stages link sent"),
            port("held", "The beat in rate recovery.", FORMAT),
            port("loaded", "The block in the loader.", &format!("stages list iterations frozen {crc}")),
            port("shuffled", "The block in the shuffler.", "order"),
            port(
                "checked",
                "The block in the checker.",
                &format!("stages payload crc inverse frozen link segments {PARITY}"),
            ),
            port("target", "The write on the bus.", "enabled busy spoiled"),
            port(
                "read",
                "The read on the bus, or the validator.",
                &format!("enabled busy spoiled {settings} frozen bus_order"),
            ),
        ];
        ports.retain(|port| self.recovers() || port.name != "held");
        ports
    }

    pub fn port(&self, name: &str) -> Vec<Field> {
        self.ports().into_iter().filter(|port| port.name == name).flat_map(|port| port.fields).collect()
    }

    /// What the registers module sends to the table.
    pub fn table_writes(&self) -> Vec<Field> {
        let signals =
            [("write", 1), ("word", 10), ("data", 32), ("spoil", 1), ("derive", 1), ("inverse_bit", 1)];
        let triangle = self.recovers().then_some(("triangle", 24));
        signals.into_iter().chain(triangle).map(|(name, bits)| Field::new(name, bits)).collect()
    }

    pub fn bus_signals(&self) -> Vec<BusSignal> {
        let address = self.map().address_bits();
        let channels = [
            (true, vec![("awaddr", address), ("awvalid", 1)], "awready"),
            (true, vec![("wdata", 32), ("wstrb", 4), ("wvalid", 1)], "wready"),
            (false, vec![("bresp", 2), ("bvalid", 1)], "bready"),
            (true, vec![("araddr", address), ("arvalid", 1)], "arready"),
            (false, vec![("rdata", 32), ("rresp", 2), ("rvalid", 1)], "rready"),
        ];
        let mut signals = Vec::new();
        for (input, forward, ready) in channels {
            signals.extend(
                forward.into_iter().map(|(name, bits)| BusSignal { field: Field::new(name, bits), input }),
            );
            signals.push(BusSignal { field: Field::new(ready, 1), input: !input });
        }
        signals
    }

    /// What is wrong with writing `value` to `register`.
    pub fn flaw(&self, register: &Register) -> String {
        match register.range {
            None => "READ_ONLY".into(),
            Some((0, u32::MAX)) => "NONE".into(),
            Some((0, most)) => format!("value <= 32'd{most} ? NONE : RANGE"),
            Some((least, most)) => format!("value >= 32'd{least} && value <= 32'd{most} ? NONE : RANGE"),
        }
    }

    /// An order with a nibble for each stage, cut to the width that the core stores.
    pub fn narrow_order(&self, signal: &str) -> String {
        let kept = (0..4 * self.stages).filter(|bit| bit % 4 < self.stage_bits);
        verilog::gather(signal, &kept.collect_vec())
    }

    /// The reverse, as 64 bits.
    pub fn widen_order(&self, signal: &str) -> String {
        let width = self.stage_bits;
        let nibble =
            |stage: usize| verilog::widen(&format!("{signal}[{}+:{width}]", stage * width), width, 4);
        verilog::concat((0..self.stages).map(nibble).chain([format!("{}'d0", 64 - 4 * self.stages)]))
    }

    /// Rate recovery as wiring: each position's place in the shift register, in the order of graph 0.
    pub fn wired_positions(&self) -> String {
        let chain = self.spec.chain();
        let mut sources = vec!["1'b0".to_string(); self.n];
        chain.shortened().iter().for_each(|&position| sources[position] = "CERTAIN".into());
        for (at, slot) in chain.slots().iter().flatten().enumerate() {
            sources[slot.position] = format!("data_q[{at}]");
        }
        verilog::concat(self.spec.graphs()[0].sources().into_iter().map(|position| sources[position].clone()))
    }
}
