//! The datasheet, and a table's register map for people and for C.

use itertools::Itertools;

use super::{FalseAlarms, Folder};
use crate::core::registers::{self, Map, Refusal};
use crate::core::sideband::Part;
use crate::core::timing::{Bounds, CodeTiming};
use crate::core::{CoreSpec, Estimate};
use crate::decoder::confidence;
use crate::engine::EngineSheet;
use crate::hdl::render;
use crate::spec::{Spec, plural};

struct Datasheet<'a> {
    core: &'a CoreSpec,
    engine: EngineSheet,
    /// Each code that the core holds after a reset, with its place in the table and its latencies.
    codes: Vec<(usize, &'a Spec, Bounds)>,
}

struct RegisterMap<'a> {
    core: &'a CoreSpec,
    map: Map<'a>,
    entries: &'a [Option<Spec>],
    /// Whether the engine uses the registers of the graph list.
    has_graphs: bool,
}

pub fn add(core: &CoreSpec, folder: &mut Folder) {
    let own = [Some(core.own().clone())];
    let entries = core.table().map_or(&own[..], |table| table.entries());
    let codes = entries.iter().enumerate().filter_map(|(index, spec)| Some((index, spec.as_ref()?)));
    let codes = codes.map(|(index, spec)| (index, spec, Bounds::new(core, spec))).collect();
    let p = &Datasheet { core, engine: core.own().engine().datasheet(core), codes };
    folder.add("README.md", render!(p: Datasheet<'a>, "package/datasheet.md"));
    if let Some(map) = Map::new(core) {
        let p = &RegisterMap { core, map, entries, has_graphs: core.own().engine().bpl().is_some() };
        folder.add("registers.md", render!(p: RegisterMap<'a>, "package/registers.md"));
        folder.add(format!("include/{}.h", core.name()), render!(p: RegisterMap<'a>, "package/header.h"));
    }
}

impl Datasheet<'_> {
    /// The cycles a frame over all the codes: of the quickest frames, and of the slowest.
    fn intervals(&self) -> Option<(u64, u64)> {
        self.codes
            .iter()
            .flat_map(|(.., bounds)| [bounds.least_interval, bounds.interval])
            .minmax()
            .into_option()
    }

    /// The bound on the latency under load, for any mix of the codes.
    fn loaded_bound(&self) -> Option<u64> {
        self.codes.iter().map(|(.., bounds)| bounds.loaded).max()
    }

    /// The least and the most that an LLR of 1 may be sent as, for every code that the core starts with.
    fn safe_factors(&self) -> Option<(f64, f64)> {
        let ranges: Vec<_> = self.core.codes().into_iter().map(Spec::safe_scales).collect::<Option<_>>()?;
        let least = ranges.iter().map(|range| *range.start()).reduce(f64::max)?;
        let most = ranges.iter().map(|range| *range.end()).reduce(f64::min)?;
        let unit = f64::from(self.core.own().quant().unit());
        Some(((least * unit).ceil(), (most * unit).floor())).filter(|(least, most)| least <= most)
    }

    /// What polargen's own commands multiply an LLR by.
    fn own_factor(&self) -> f32 {
        self.core.own().quant().unit() * self.core.own().llr_scale()
    }

    /// What the datasheet tells users to multiply an LLR by: the core's own factor, if that is safe.
    fn factor(&self) -> f32 {
        let safe = self.safe_factors().filter(|_| self.core.own().gain().is_some());
        safe.map_or(self.own_factor(), |(least, most)| self.own_factor().clamp(least as f32, most as f32))
    }

    /// The width and polynomial of a code's CRC.
    fn crc(&self, spec: &Spec) -> String {
        match spec.origin().crc() {
            crc if crc.bits() == 0 => "None".into(),
            crc => format!("{}, 0x{:X}", plural(crc.bits(), "bit"), crc.polynomial()),
        }
    }

    /// The sentence that says which code bits a frame of a fixed plain code has, unless it has each once.
    fn sent_bits(&self) -> Option<String> {
        let selection = self.core.own().chain().selection().filter(|_| self.core.table().is_none())?;
        let (first, last, sent) = (selection.window().start, selection.window().end - 1, selection.sent());
        Some(match selection.repeats() {
            true => format!("After x[{last}] it starts again at x[0], until the frame has {sent} bits."),
            false => format!(
                "A frame has only the {sent} bits from x[{first}] to x[{last}], and the core takes only their LLRs."
            ),
        })
    }
}
