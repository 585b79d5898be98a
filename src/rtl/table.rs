//! The context of `templates/table`: the codes of a programmable core, and the bus that writes them.

use itertools::Itertools;

use super::signals::{Field, Port, Signal};
use super::{Section, Shape, render, shaped, verilog};
use crate::hardware::registers::{self, Refusal, Register, Setting};
use crate::hardware::table::Table;
use crate::spec::Spec;

struct Context<'a> {
    shape: Shape<'a>,
    table: &'a Table,
}
shaped!(Context);

/// `None` for a fixed core.
pub(super) fn section(shape: Shape) -> Option<Section> {
    let p = &Context { shape, table: shape.core.table()? };
    let modules = vec![
        ("entry", render!(p: Context, "table/entry.v")),
        ("table", render!(p: Context, "table/table.v")),
        ("validator", render!(p: Context, "table/validator.v")),
        ("registers", render!(p: Context, "table/registers.v")),
        ("bus", render!(p: Context, "table/bus.v")),
    ];
    Some(Section { modules, instances: render!(p: Context, "table/instances.v") })
}

impl Context<'_> {
    fn entries(&self) -> usize {
        self.table.entries().len()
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
        let signals =
            [("write", 1), ("word", 10), ("data", 32), ("missed", 1), ("derive", 1), ("inverse_bit", 1)];
        let triangle = [("side", 8), ("rows", 8), ("tail", 8)].into_iter().filter(|_| self.recovers());
        let limit = self.gains().then(|| ("limit", self.limit_bits()));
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
