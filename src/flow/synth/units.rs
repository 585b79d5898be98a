//! The units of a report, found from the hierarchy and named after their instances.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::netlist::{Counts, Netlist};

/// What lies between the units: buffers and a few gates.
const GLUE: &str = "glue";
/// A part with fewer kinds of submodule is one unit.
const LEAST_KINDS_TO_OPEN: usize = 5;

/// The top's instances, but for the one with the most kinds of submodule. That is the decoding
/// engine, and its own instances stand in its place.
pub struct Units {
    /// Each instance's path, with a dot after each level, and its unit.
    instances: Vec<(String, String)>,
    /// The leaf cells of each unit.
    pub cells: BTreeMap<String, Counts>,
}

impl Units {
    pub fn new(netlist: &Netlist, top: &str) -> Self {
        let kinds = |module: &str| {
            let kinds = netlist.cells(module).map(|(_, cell)| &cell.kind);
            // Yosys names a module with parameters `$paramod...\NAME...`.
            let submodules = kinds.filter(|kind| netlist.modules.contains_key(*kind));
            submodules.map(|kind| kind.split('\\').nth(1).unwrap_or(kind)).unique().count()
        };
        let opened = netlist
            .cells(top)
            .max_by_key(|(_, cell)| kinds(&cell.kind))
            .filter(|(_, cell)| kinds(&cell.kind) >= LEAST_KINDS_TO_OPEN);
        let outer = netlist.cells(top).filter(|(name, _)| Some(*name) != opened.map(|(name, _)| name));
        let inner = opened.into_iter().flat_map(|(parent, cell)| {
            netlist.cells(&cell.kind).map(move |(name, cell)| (format!("{parent}.{name}"), cell))
        });
        let mut units = Self { instances: Vec::new(), cells: BTreeMap::new() };
        let mut known = BTreeMap::new();
        for (path, cell) in outer.map(|(name, cell)| (name.clone(), cell)).chain(inner) {
            let mut unit = GLUE;
            if netlist.modules.contains_key(&cell.kind) {
                // The instances of a generate loop make one unit.
                unit = path.rsplit('.').next().unwrap_or(&path).trim_start_matches("u_");
                units.instances.push((format!("{path}."), unit.into()));
            }
            add(units.cells.entry(unit.into()).or_default(), leaves(netlist, &cell.kind, &mut known));
        }
        units
    }

    /// The unit of a cell, named as OpenSTA or nextpnr does.
    pub fn of(&self, cell: &str) -> &str {
        let cell = cell.replace('/', ".").replace('\\', "");
        self.instances.iter().find(|(path, _)| cell.starts_with(path)).map_or(GLUE, |(_, unit)| unit)
    }

    pub fn total(&self) -> Counts {
        let mut total = Counts::new();
        self.cells.values().for_each(|counts| add(&mut total, counts));
        total
    }
}

fn leaves<'a, 'k>(
    netlist: &'a Netlist,
    kind: &'a str,
    known: &'k mut BTreeMap<&'a str, Counts>,
) -> &'k Counts {
    if !known.contains_key(kind) {
        let mut counts = Counts::new();
        if netlist.modules.contains_key(kind) {
            netlist.cells(kind).for_each(|(_, cell)| add(&mut counts, leaves(netlist, &cell.kind, known)));
        } else {
            counts.insert(kind.into(), 1);
        }
        known.insert(kind, counts);
    }
    &known[kind]
}

fn add(sum: &mut Counts, more: &Counts) {
    more.iter().for_each(|(kind, count)| *sum.entry(kind.clone()).or_default() += count);
}
