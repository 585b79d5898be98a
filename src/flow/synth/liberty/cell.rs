//! What the flow needs to know of one standard cell.

use std::collections::BTreeMap;
use std::iter::Peekable;

use super::syntax::{Group, OPERATORS, tokens};

/// Attributes of cells that are barred, or are not for plain logic on the main supply.
const SPECIAL: [&str; 9] = [
    "dont_use",
    "always_on",
    "clock_gating_integrated_cell",
    "is_clock_gating_cell",
    "is_isolation_cell",
    "is_level_shifter",
    "pad_cell",
    "retention_cell",
    "switch_cell_type",
];

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub area: f64,
    pub flip_flop: bool,
    pub inputs: Vec<String>,
    /// The inputs that clock it.
    pub clocks: Vec<String>,
    /// Each output pin and its function.
    pub outputs: Vec<(String, String)>,
    pub(super) capacitances: BTreeMap<String, f64>,
    pub(super) usable: bool,
    /// Load and delay at the sharpest input edge, for each table of the outputs.
    curves: Vec<Vec<(f64, f64)>>,
}

impl Cell {
    pub(super) fn new(group: &Group, library: &Group) -> Self {
        let special = SPECIAL.iter().any(|key| group.value(key).is_some_and(|value| value != "false"))
            || group
                .children("pg_pin")
                .any(|pin| pin.value("pg_type").is_some_and(|t| t.starts_with("backup")))
            || group.children("pin").any(|pin| pin.value("three_state").is_some());
        let mut cell =
            Self { area: group.number("area").unwrap_or(0.0), usable: !special, ..Self::default() };
        for (pin, &name) in
            group.children("pin").flat_map(|pin| pin.names.iter().map(move |name| (pin, name)))
        {
            if pin.value("direction") == Some("input") {
                cell.inputs.push(name.into());
                cell.capacitances
                    .extend(pin.number("capacitance").filter(|&c| c > 0.0).map(|c| (name.into(), c)));
            } else if let Some(function) = pin.value("function") {
                cell.outputs.push((name.into(), function.into()));
                let tables = pin.children("timing").flat_map(|arc| &arc.groups);
                let delays = tables.filter(|table| ["cell_rise", "cell_fall"].contains(&table.kind));
                cell.curves.extend(delays.filter_map(|table| curve(table, library)));
            }
        }
        if let Some(state) = group.children("ff").next() {
            cell.flip_flop = true;
            let terms = tokens(state.value("clocked_on").unwrap_or_default(), OPERATORS).map(String::from);
            cell.clocks = terms.filter(|term| cell.inputs.contains(term)).collect();
        }
        cell
    }

    /// The slower edge's delay into a capacitance, in the library's units; infinite if it has no table.
    pub(super) fn delay(&self, load: f64) -> f64 {
        let at_load = |points: &Vec<(f64, f64)>| {
            let above = points.partition_point(|point| point.0 < load).clamp(1, points.len() - 1);
            let ((x0, y0), (x1, y1)) = (points[above - 1], points[above]);
            y0 + (y1 - y0) * (load - x0) / (x1 - x0)
        };
        self.curves.iter().map(at_load).reduce(f64::max).unwrap_or(f64::INFINITY)
    }

    pub(super) fn is_nand(&self) -> bool {
        self.inputs.len() == 2 && self.truth_table() == Some(0b0111)
    }

    pub(super) fn is_buffer(&self) -> bool {
        self.inputs.len() == 1 && self.truth_table() == Some(0b1010)
    }

    pub(super) fn is_inverter(&self) -> bool {
        self.inputs.len() == 1 && self.truth_table() == Some(0b0101)
    }

    /// For a gate of up to two inputs: bit i is its output when the inputs count i.
    fn truth_table(&self) -> Option<u8> {
        let [(_, function)] = self.outputs.as_slice() else { return None };
        let mut terms = tokens(function, OPERATORS).peekable();
        let table = self.sum(&mut terms)?;
        terms.next().is_none().then_some(table & 0xF)
    }

    fn sum<'a>(&self, terms: &mut Peekable<impl Iterator<Item = &'a str>>) -> Option<u8> {
        let mut sum = 0;
        let mut product = self.factor(terms)?;
        loop {
            match terms.peek() {
                None | Some(&")") => return Some(sum | product),
                Some(&"|" | &"+") => {
                    terms.next();
                    sum |= std::mem::replace(&mut product, self.factor(terms)?);
                }
                Some(_) => {
                    terms.next_if(|&term| term == "&" || term == "*");
                    product &= self.factor(terms)?;
                }
            }
        }
    }

    fn factor<'a>(&self, terms: &mut Peekable<impl Iterator<Item = &'a str>>) -> Option<u8> {
        let value = match terms.next()? {
            "!" => !self.factor(terms)?,
            "(" => self.sum(terms).filter(|_| terms.next().is_some())?,
            pin => *[0b1010, 0b1100].get(self.inputs.iter().position(|input| input == pin)?)?,
        };
        Some(if terms.next_if_eq(&"'").is_some() { !value } else { value })
    }
}

/// Two or more points of a delay table along its load axis, which may be either.
fn curve(table: &Group, library: &Group) -> Option<Vec<(f64, f64)>> {
    let numbers = |group: &Group, key: &str| -> Option<Vec<f64>> {
        let words = group.values(key).iter().flat_map(|row| tokens(row, ",")).filter(|word| *word != ",");
        words.map(|word| word.parse().ok()).collect::<Option<Vec<_>>>().filter(|list| !list.is_empty())
    };
    let template = library.children("lu_table_template").find(|template| template.name() == table.name())?;
    let axis = (1..=2)
        .find(|axis| template.value(&format!("variable_{axis}")) == Some("total_output_net_capacitance"))?;
    let index = format!("index_{axis}");
    let loads = numbers(table, &index).or_else(|| numbers(template, &index))?;
    let delays = numbers(table, "values")?;
    let step = if axis == 1 { (delays.len() / loads.len()).max(1) } else { 1 };
    let points: Vec<_> = loads.into_iter().zip(delays.into_iter().step_by(step)).collect();
    (points.len() > 1).then_some(points)
}
