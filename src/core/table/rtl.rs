//! The Verilog of the table of codes, and of the bus and the registers that write it.

use itertools::Itertools;

use super::Port;
use crate::code::nr::Triangle;
use crate::core::registers::{self, FROZEN, GRAPHS, Map, Refusal, Register, Setting, TRIANGLE_BITS};
use crate::core::{CoreSpec, Top, bits_for};
use crate::graph::StageOrder;
use crate::hdl::{Stream, render, verilog};
use crate::spec::{GainRule, Spec};
use crate::stream::input::gain;

/// The memories of the first and the second register of each graph.
const GRAPH_HALVES: [&str; 2] = ["graphs", "high_graphs"];

/// What the stages ask of one read port.
#[derive(Clone)]
pub struct TableRead {
    pub port: Port,
    /// The wire that names the entry.
    pub entry: String,
    /// The names of the fields that they read, and of the indices that they give.
    pub signals: Vec<String>,
}

impl TableRead {
    fn asks(&self, signal: &str) -> bool {
        self.signals.iter().any(|name| name == signal)
    }
}

/// Adds the bus, the registers and the table to the end of `stream`, whose results the registers count.
pub fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream, stages: &[TableRead]) {
    let Some((table, map)) = core.table().zip(Map::new(core)) else { return };
    let merge = |port| {
        let reads = stages.iter().filter(move |read| read.port == port);
        let signals = reads.clone().flat_map(|read| read.signals.clone()).unique().collect();
        reads.clone().next_back().map(|read| TableRead { signals, ..read.clone() })
    };
    let reads = stages.iter().map(|read| read.port).unique().filter_map(merge).collect();
    let (entries, has_nr, in_ram) = (table.entries(), table.rate_recovery(), core.in_memory());
    let p = &mut CodeTable { core, map, entries, has_nr, in_ram, reads };
    let header = &render!(p: CodeTable<'a>, "core/table/table.vh");

    let bus = top.netlist.instance(header, &render!(p: CodeTable<'a>, "core/table/bus.v"));
    bus.bind("write", "bus_write").bind("read", "bus_read");
    top.add(header, &render!(p: CodeTable<'a>, "core/table/validator.v"));
    top.stage(stream, "", header, &render!(p: CodeTable<'a>, "core/table/registers.v"));
    for interface in ["bus_write", "bus_read", "table", "target", "read"] {
        top.netlist.latest().bind(interface, interface);
    }
    // The registers read the table as any stage does.
    for port in [Port::Target, Port::Read] {
        let signals = top.netlist.signals(&port.to_string()).into_iter().map(|(name, _)| name).collect();
        p.reads.push(TableRead { port, entry: format!("{port}_entry"), signals });
    }

    for p in &p.memories() {
        top.add(header, &render!(p: Memory, "core/table/memory.v"));
    }
    top.add(header, &render!(p: CodeTable<'a>, "core/table/entry.v"));
    top.stage(stream, "", header, &render!(p: CodeTable<'a>, "core/table/code_table.v"));
    for TableRead { port, entry, .. } in &p.reads {
        top.netlist
            .latest()
            .bind(&port.to_string(), &port.to_string())
            .connect(format!("{port}_entry_i"), entry);
    }
}

struct CodeTable<'a> {
    core: &'a CoreSpec,
    map: Map<'a>,
    entries: &'a [Option<Spec>],
    /// Whether entries can be 5G formats.
    has_nr: bool,
    /// Whether frozen masks and graphs are in RAM, and not in the entries' registers.
    in_ram: bool,
    reads: Vec<TableRead>,
}

/// A RAM that holds some words for each entry.
struct Memory {
    name: &'static str,
    purpose: &'static str,
    readers: Vec<Port>,
    address_bits: usize,
    /// The address and value of each word that is not `blank` after a reset.
    preloaded: Vec<(usize, u32)>,
    blank: u32,
}

/// What stands between `wire` and the name of one of the table's signals.
fn range(signal: &str) -> String {
    match signal {
        "enabled" | "busy" | "incomplete" | "write" | "missed" | "derive" | "inverse_bit" => String::new(),
        "frozen" => "[N-1:0] ".into(),
        "order" | "word" | "data" => format!("[{}_BITS-1:0] ", signal.to_uppercase()),
        _ => format!("[CODE_{}_BITS-1:0] ", signal.to_uppercase()),
    }
}

/// The Verilog expression of what is wrong with writing `value` to `register`.
fn flaw(register: &Register) -> String {
    match register.range {
        None => "READ_ONLY".into(),
        Some((0, u32::MAX)) => "NONE".into(),
        Some((0, most)) => format!("(value <= 32'd{most}) ? NONE : RANGE"),
        Some((least, most)) => format!("((value >= 32'd{least}) && (value <= 32'd{most})) ? NONE : RANGE"),
    }
}

impl CodeTable<'_> {
    /// The ports that ask for `signal`.
    fn readers(&self, signal: &str) -> Vec<Port> {
        self.reads.iter().filter(|read| read.asks(signal)).map(|read| read.port).collect()
    }

    fn has_graphs(&self) -> bool {
        !self.readers("order").is_empty()
    }

    /// The rule of gain control, if a stage reads its limits.
    fn gain_rule(&self) -> Option<GainRule> {
        self.core.own().gain().filter(|_| !self.readers("limit").is_empty())
    }

    /// Whether a port's fields pass a register. The encoder has time for that, and so have the narrow
    /// stages of a core with memories.
    fn is_registered(&self, read: &TableRead) -> bool {
        let is_narrow = self.in_ram && matches!(read.port, Port::Held | Port::Buffered | Port::Checked);
        is_narrow || read.port == Port::Encoded
    }

    /// The fields that a port takes from the entries' registers.
    fn multiplexed<'r>(&self, read: &'r TableRead) -> Vec<&'r str> {
        let is_field = |name: &&str| !matches!(*name, "entry" | "index" | "mask_index" | "mask");
        let fields = read.signals.iter().map(String::as_str).filter(is_field);
        fields.filter(|&name| !(self.in_ram && name == "order")).collect()
    }

    /// The fields that the validator works out whole.
    fn derived(&self) -> Vec<&str> {
        let triangle = ["side", "rows", "tail"].into_iter().filter(|_| self.has_nr);
        triangle.chain(self.gain_rule().map(|_| "limit")).collect()
    }

    /// The registers that the validator examines, apart from the graphs. Any value in range suits the others.
    fn validated(&self) -> Vec<&str> {
        let nr = ["link", "matching", "segments", "sent", "parity0", "parity1", "parity2"];
        let nr = nr.into_iter().chain(self.core.has_crc_offsets().then_some("crc_offset"));
        ["stages", "payload", "crc"].into_iter().chain(nr.filter(|_| self.has_nr)).collect()
    }

    /// The causes for which this table can refuse a write.
    fn refusals(&self) -> impl Iterator<Item = Refusal> {
        Refusal::ALL.into_iter().filter(|refusal| match refusal {
            Refusal::Graph => self.has_graphs(),
            Refusal::Format => self.has_nr,
            _ => true,
        })
    }

    /// The signals that write an entry, each with the comment of its port.
    fn writes(&self) -> Vec<(&str, &str)> {
        let signals = [
            ("write", ""),
            ("word", "  // the register's number in the page"),
            ("data", ""),
            ("missed", "  // a write to the entry was refused"),
            ("last_llr", "  // the entry takes this as it is enabled"),
            ("derive", "  // the entry takes the fields below, which the validator works out"),
            ("inverse_bit", ""),
        ];
        signals.into_iter().chain(self.derived().into_iter().map(|name| (name, ""))).collect()
    }

    /// The fields that an entry shows straight from a register.
    fn stored(&self) -> Vec<&str> {
        self.contents(None).into_iter().map(|(name, _)| name).filter(|&name| name != "graphs").collect()
    }

    /// The name and Verilog value of each field of an entry that holds `spec`. An empty entry has the
    /// least value in each register.
    fn contents(&self, spec: Option<&Spec>) -> Vec<(&'static str, String)> {
        let (core, number) = (self.core, |bits: usize, value: usize| format!("{bits}'d{value}"));
        let mut fields = vec![("enabled", number(1, spec.is_some().into()))];
        for (setting, register) in self.map.present() {
            let least = register.range.map_or(0, |(least, _)| least);
            let value = spec.map_or(least, |spec| setting.value(spec)) as usize;
            let literal = match setting {
                Setting::Crc | Setting::CrcOffset => format!("32'h{value:x}"),
                _ => number(register.bits, value),
            };
            fields.push((register.name, literal));
        }
        let last_llr = spec.map_or(0, |spec| spec.chain().transmitted_bits() - 1);
        fields.push(("last_llr", number(registers::SENT_BITS, last_llr)));

        // The power series that divides by the CRC's polynomial has its constant term highest.
        let taps = spec.map_or(0, |spec| spec.origin().crc().reflected());
        let series = std::iter::successors(Some(1u32), |state| Some((state >> 1) ^ (taps * (state & 1))));
        let mut terms = series.take(core.check_lanes()).map(|state| state & 1 == 1).collect_vec();
        terms.reverse();
        fields.push(("inverse", verilog::constant(&terms)));
        if self.has_nr {
            let sent = spec.and_then(|spec| spec.origin().format()).map_or(1, |format| format.block_e());
            let Triangle { side, rows, tail, .. } = Triangle::new(sent);
            let sizes = [("side", side), ("rows", rows), ("tail", tail)];
            fields.extend(sizes.map(|(name, size)| (name, number(TRIANGLE_BITS, size))));
        }
        if self.gain_rule().is_some() {
            let limits = gain::limits(core, spec).map(|(_, bits, limit)| number(bits, limit as usize));
            fields.push(("limit", verilog::concat(limits)));
        }
        if !self.in_ram {
            let mut frozen = spec.map_or(Vec::new(), |spec| spec.code().frozen().to_vec());
            frozen.resize(core.length(), true);
            fields.push(("frozen", verilog::constant(&frozen)));
        }
        if !self.in_ram && self.has_graphs() {
            let natural = StageOrder::identity(core.stages());
            let order = |graph| spec.and_then(|spec| spec.engine().graphs().get(graph)).unwrap_or(&natural);
            let stages =
                (0..self.map.list()).flat_map(|graph| registers::padded(order(graph), core.stages()));
            fields.push(("graphs", verilog::fields(&stages.collect_vec(), self.stage_bits())));
        }
        fields
    }

    /// The RAMs that a table in RAM can instantiate.
    fn memories(&self) -> Vec<Memory> {
        let memory = |name, purpose, signal, index_bits: usize, blank, words: &dyn Fn(&Spec) -> Vec<u32>| {
            let entries = self.entries.iter().map(|spec| spec.as_ref().map_or(Vec::new(), words));
            let all = entries.enumerate().flat_map(|(entry, words)| (entry << index_bits..).zip(words));
            let preloaded = all.filter(|&(_, word)| word != blank).collect();
            let address_bits = bits_for(self.entries.len() - 1) + index_bits;
            Memory { name, purpose, readers: self.readers(signal), address_bits, preloaded, blank }
        };
        let (map, index_bits) = (self.map, bits_for(self.core.length() / 32 - 1));
        let purpose = "Holds the entries' frozen masks, in which the bit of a frozen position is set.";
        let mut memories =
            vec![memory("masks", purpose, "mask", index_bits, u32::MAX, &|spec| map.mask(spec))];
        let purposes = ["Holds stages 0 to 7 of the entries' graphs.", "Holds the graphs' stages from 8 on."];
        for (half, (name, purpose)) in GRAPH_HALVES.into_iter().zip(purposes).enumerate() {
            let word = |graph: u64| (graph >> (32 * half)) as u32;
            let words =
                |spec: &Spec| spec.engine().graphs().iter().map(|order| word(map.graph(order))).collect();
            memories.push(memory(
                name,
                purpose,
                "order",
                self.core.graph_bits(),
                word(map.identity()),
                &words,
            ));
        }
        memories
    }

    /// The name and byte offset of each register that the Verilog names.
    fn offsets(&self) -> Vec<(&str, usize)> {
        let last_frozen = FROZEN + self.core.length() / 8 - 4;
        let last_graph = GRAPHS + 8 * (self.map.list() - 1) + 4 * (self.map.graph_words() - 1);
        let arrays =
            [("frozen", FROZEN), ("last_frozen", last_frozen), ("graph", GRAPHS), ("last_graph", last_graph)];
        let registers = self.map.globals().into_iter().chain(self.map.entry_registers());
        registers.map(|register| (register.name, register.offset)).chain(arrays).collect()
    }

    /// Whether an address can name a page beyond the last entry's.
    fn has_spare_pages(&self) -> bool {
        !(self.entries.len() + 1).is_power_of_two()
    }

    fn stage_bits(&self) -> usize {
        bits_for(self.core.stages() - 1)
    }

    /// A graph that has a nibble for each stage, cut to the width that the core stores.
    fn narrow_order(&self, signal: &str) -> String {
        let kept = (0..4 * self.core.stages()).filter(|bit| bit % 4 < self.stage_bits());
        verilog::gather(signal, &kept.collect_vec())
    }

    /// A stored graph as its two registers show it.
    fn widen_order(&self, signal: &str) -> String {
        let (stages, width) = (self.core.stages(), self.stage_bits());
        let nibble = |stage| verilog::widen(&format!("{signal}[{}+:{width}]", stage * width), width, 4);
        verilog::concat((0..stages).map(nibble).chain([format!("{}'d0", 64 - 4 * stages)]))
    }
}
