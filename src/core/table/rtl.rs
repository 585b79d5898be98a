//! The context of `templates/table`: the codes of a programmable core, and the bus that writes them.

use itertools::Itertools;

use super::fields::{Field, Port, Signal};
use crate::core::registers::{self, Refusal, Register, Setting};
use crate::core::table::Table;
use crate::core::{CoreSpec, Top};
use crate::hdl::{Stream, render, verilog};
use crate::rtl::{Shape, shaped};
use crate::spec::Spec;

const GRAPH_HALVES: [&str; 2] = ["graphs", "high_graphs"];

/// A memory with some words for each entry.
#[derive(askama::Template)]
#[template(path = "core/table/words.v", escape = "none")]
struct Words<'a> {
    p: Shape<'a>,
    name: &'a str,
    purpose: &'a str,
    readers: &'a [Port],
    address_bits: usize,
    preloaded: Vec<(usize, u32)>,
    blank: u32,
}

struct Context<'a> {
    shape: Shape<'a>,
    table: &'a Table,
    reads: &'a [TableRead],
}
shaped!(Context);

/// What one stage asks of the table.
pub struct TableRead {
    pub port: Port,
    /// The wire that names the entry.
    pub entry: String,
    /// The names of the fields that it reads, and of the indices that it gives.
    pub signals: Vec<String>,
}

/// Adds the table to the end of `stream`, whose results it counts.
pub fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream, reads: &[TableRead]) {
    let Some(table) = core.table() else { return };
    let p = &Context { shape: Shape { encodes: stream.has("encodes"), ..Shape::new(core) }, table, reads };
    if p.in_memory() {
        p.memories().iter().for_each(|(_, memory)| top.add("", memory));
    }
    top.add("", &render!(p: Context<'a>, "core/table/entry.v"));
    top.add("", &render!(p: Context<'a>, "core/table/table.v"));
    top.add("", &render!(p: Context<'a>, "core/table/validator.v"));
    top.add("", &render!(p: Context<'a>, "core/table/registers.v"));
    top.add("", &render!(p: Context<'a>, "core/table/bus.v"));
    top.stage(stream, "table", "", &render!(p: Context<'a>, "core/table/code_table.v"));
    for read in reads {
        top.netlist.latest().connect(format!("{}_entry_i", read.port), &read.entry);
    }
}

impl Context<'_> {
    /// Whether some stage asks `port` for `signal`.
    fn asks(&self, port: Port, signal: &str) -> bool {
        self.reads.iter().any(|read| read.port == port && read.signals.iter().any(|name| name == signal))
    }

    /// The read ports that serve the stages.
    fn outer_ports(&self) -> Vec<Port> {
        self.reads.iter().map(|read| read.port).unique().collect()
    }

    /// The end of the name of a port's signal. Those that serve the bus are wires, and have none.
    fn suffix(&self, port: Port, suffix: &'static str) -> &str {
        if self.outer_ports().contains(&port) { suffix } else { "" }
    }

    /// The fields that `port` gives.
    fn port(&self, port: Port) -> Vec<Signal> {
        if matches!(port, Port::Target | Port::Read) {
            return self.shape.port(port);
        }
        let all = self.signals(&[Field::stored(), vec![Field::Order]].concat());
        all.into_iter().filter(|field| self.asks(port, field.name)).collect()
    }

    fn has_port(&self, port: Port) -> bool {
        !self.port(port).is_empty()
    }

    fn ports(&self) -> Vec<Port> {
        Port::ALL.into_iter().filter(|&port| self.has_port(port)).collect()
    }

    fn reads_graphs(&self) -> bool {
        self.asks(Port::Shuffled, "order")
    }

    fn entries(&self) -> usize {
        self.table.entries().len()
    }

    fn mask_readers(&self) -> Vec<Port> {
        [Port::Buffered, Port::Checked, Port::Read]
            .into_iter()
            .filter(|&port| port == Port::Read || self.asks(port, "mask"))
            .collect()
    }

    /// An encoder takes writes to graphs, and keeps none.
    fn stores_graphs(&self) -> bool {
        self.reads_graphs() && self.table.list() > 1
    }

    /// Whether a port has registers. The narrow units and the encoder have time for them.
    fn is_late(&self, port: Port) -> bool {
        (self.in_memory() || self.encodes) && matches!(port, Port::Held | Port::Buffered | Port::Checked)
    }

    /// The modules that hold masks and graphs in RAM.
    fn memories(&self) -> Vec<(&'static str, String)> {
        let map = self.map();
        let memory = |name, purpose, readers, index_bits: usize, blank, words: &dyn Fn(&Spec) -> Vec<u32>| {
            let entries = self.table.entries().iter().enumerate();
            let preloaded = entries
                .flat_map(|(entry, spec)| {
                    (entry << index_bits..).zip(spec.as_ref().map_or(Vec::new(), words))
                })
                .filter(|&(_, word)| word != blank)
                .collect();
            let address_bits = self.entry_bits() + index_bits;
            (
                name,
                crate::hdl::text(&Words {
                    p: self.shape,
                    name,
                    purpose,
                    readers,
                    address_bits,
                    preloaded,
                    blank,
                }),
            )
        };
        let masks = "The entries' masks, in which a frozen position is set.";
        let graphs = ["The first eight places of the entries' graphs.", "The graphs' places from 8 on."];
        let mask_readers = self.mask_readers();
        let mut modules =
            vec![memory("masks", masks, &mask_readers[..], self.mask_index_bits(), u32::MAX, &|spec| {
                map.mask(spec)
            })];
        for half in (0..map.graph_words()).filter(|_| self.reads_graphs()) {
            let word = |graph: u64| (graph >> (32 * half)) as u32;
            let words =
                |spec: &Spec| spec.engine().graphs().iter().map(|order| word(map.graph(order))).collect();
            let (readers, blank) = (&[Port::Shuffled, Port::Read], word(map.identity()));
            modules.push(memory(GRAPH_HALVES[half], graphs[half], readers, self.graph_bits, blank, &words));
        }
        modules
    }

    /// An entry's contents after a reset.
    fn preloaded(&self, entry: usize) -> Vec<Signal> {
        let fields = Field::stored().into_iter().chain([Field::Graphs]);
        fields.filter_map(|field| field.signal(self, self.table.entries()[entry].as_ref())).collect()
    }

    fn describe_entry(&self, entry: usize) -> String {
        self.table.entries()[entry].as_ref().map_or("Empty".into(), Spec::describe)
    }

    /// What an entry shows straight from a register.
    fn stored(&self) -> Vec<Signal> {
        self.signals(&Field::stored())
    }

    /// All that an entry can be asked.
    fn entry_outputs(&self) -> Vec<Signal> {
        [self.stored(), self.signals(&[Field::Busy, Field::Incomplete, Field::Order, Field::BusOrder])]
            .concat()
    }

    /// The registers that the validator looks at. Any value in range suits the others.
    fn validated(&self) -> Vec<Register> {
        let free = [Setting::Iterations, Setting::Budget, Setting::Kicks, Setting::KickIterations];
        Setting::ALL
            .into_iter()
            .filter(|setting| !free.contains(setting))
            .filter_map(|setting| setting.register(self.core))
            .collect()
    }

    /// What the registers module sends to the table.
    fn table_writes(&self) -> Vec<Signal> {
        let signals = [
            ("write", 1),
            ("word", 10),
            ("data", 32),
            ("missed", 1),
            ("derive", 1),
            ("inverse_bit", 1),
            ("last_llr", registers::SENT_BITS),
        ];
        let triangle =
            [("side", 8), ("rows", 8), ("tail", 8)].into_iter().filter(|_| self.has_rate_recovery());
        let limit =
            self.has_gain_control().then(|| ("limit", crate::stream::input::gain::limits_bits(self.core)));
        signals.into_iter().chain(triangle).chain(limit).map(|(name, bits)| Signal::new(name, bits)).collect()
    }

    /// Names the register at byte `offset` of a page.
    fn word(&self, name: &str, offset: usize) -> String {
        format!("localparam [WORD_BITS-1:0] {}_WORD = 10'h{:03x};", name.to_uppercase(), offset / 4)
    }

    /// What is wrong with writing `value` to `register`.
    fn flaw(&self, register: &Register) -> String {
        match register.range {
            None => "READ_ONLY".into(),
            Some((0, u32::MAX)) => "NONE".into(),
            Some((0, most)) => format!("(value <= 32'd{most}) ? NONE : RANGE"),
            Some((least, most)) => {
                format!("((value >= 32'd{least}) && (value <= 32'd{most})) ? NONE : RANGE")
            }
        }
    }

    /// An order with a nibble for each stage, cut to the width that the core stores.
    fn narrow_order(&self, signal: &str) -> String {
        let kept = (0..4 * self.stages).filter(|bit| bit % 4 < self.stage_bits);
        verilog::gather(signal, &kept.collect_vec())
    }

    /// The reverse, as 64 bits.
    fn widen_order(&self, signal: &str) -> String {
        let width = self.stage_bits;
        let nibble =
            |stage: usize| verilog::widen(&format!("{signal}[{}+:{width}]", stage * width), width, 4);
        verilog::concat((0..self.stages).map(nibble).chain([format!("{}'d0", 64 - 4 * self.stages)]))
    }
}
