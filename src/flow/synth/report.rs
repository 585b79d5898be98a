//! What synthesis found, as JSON or as a table.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use super::Target;
use super::netlist::Counts;
use super::units::Units;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Area {
    pub flip_flops: u64,
    /// Cell area, flip-flops included, over that of a two-input NAND.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gate_equivalents: Option<u64>,
    #[serde(flatten)]
    pub fabric: Option<Fabric>,
}

/// An FPGA's resources, apart from flip-flops.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Fabric {
    pub luts: u64,
    /// Those of `luts` that serve as RAM or as shift registers.
    pub memory_luts: u64,
    /// Of 36 kbit on Xilinx, and of 18 kbit on ECP5.
    pub block_rams: f64,
    pub dsps: u64,
}

impl Area {
    /// The target's measure of area, and its name.
    pub fn size(&self) -> (u64, &'static str) {
        self.gate_equivalents.map_or((self.fabric.unwrap_or_default().luts, "LUT"), |gates| (gates, "GE"))
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct CriticalPath {
    /// From clock edge to clock edge, setup time included.
    pub ns: f64,
    pub from: String,
    pub to: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Unit {
    pub name: String,
    #[serde(flatten)]
    pub area: Area,
    /// The longest path that ends in this unit.
    pub path_ns: Option<f64>,
}

/// One R PE between registers; its area leaves them out.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Yardstick {
    pub gate_equivalents: u64,
    pub ns: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct Implementation {
    #[serde(flatten)]
    pub area: Area,
    pub units: Vec<Unit>,
    pub critical_path: Option<CriticalPath>,
    /// The longest path by the delays of Xilinx cells. It has no routing, so it gives no clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub logic_ns: Option<f64>,
    pub pe: Option<Yardstick>,
    /// The standard cell of the buffer trees.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub buffer_cell: Option<String>,
    pub note: Option<String>,
}

impl Implementation {
    pub(super) fn new(by_unit: &Units, measure: impl Fn(&Counts) -> Area, paths: Vec<CriticalPath>) -> Self {
        let unit = |(name, counts): (&String, &Counts)| {
            let path_ns =
                paths.iter().filter(|path| path.to == *name).map(|path| path.ns).max_by(f64::total_cmp);
            Unit { name: name.clone(), area: measure(counts), path_ns }
        };
        let units = by_unit
            .cells
            .iter()
            .map(unit)
            .sorted_by_key(|unit| std::cmp::Reverse(unit.area.size()))
            .collect();
        let critical_path = paths.into_iter().max_by(|a, b| a.ns.total_cmp(&b.ns));
        Self {
            area: measure(&by_unit.total()),
            units,
            critical_path,
            logic_ns: None,
            pe: None,
            buffer_cell: None,
            note: None,
        }
    }
}

/// Throughput at some number of cycles a frame. Rates in time need a clock.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Throughput {
    pub cycles: f64,
    pub coded_bits_per_cycle: f64,
    pub payload_bits_per_cycle: f64,
    pub coded_mbps: Option<f64>,
    pub payload_mbps: Option<f64>,
    /// Mb/s for 1,000 gate equivalents or LUTs.
    pub coded_efficiency: Option<f64>,
    pub payload_efficiency: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Report {
    pub target: Target,
    pub top: String,
    #[serde(flatten)]
    pub implementation: Implementation,
    pub clock_mhz: Option<f64>,
    /// Where the average is taken.
    pub ebn0_db: f64,
    pub average: Option<Throughput>,
    pub worst_case: Option<Throughput>,
}

fn optional(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.decimals$}"))
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Implementation { area, units, critical_path, logic_ns, pe, buffer_cell, note } =
            &self.implementation;
        let measure = area.size().1;
        write!(f, "{:<14}{:>10}{:>8}{:>12}{:>9}", "unit", measure, "share", "flip-flops", "path ns")?;
        if area.fabric.is_some() {
            write!(f, "{:>16}{:>12}{:>6}", "LUTs as memory", "block RAMs", "DSPs")?;
        }
        let total =
            Unit { name: "total".into(), area: *area, path_ns: critical_path.as_ref().map(|path| path.ns) };
        for unit in units.iter().chain([&total]) {
            let (size, path) = (unit.area.size().0, optional(unit.path_ns, 2));
            let share = 100.0 * size as f64 / area.size().0.max(1) as f64;
            write!(f, "\n{:<14}{size:>10}{share:>7.1}%{:>12}{path:>9}", unit.name, unit.area.flip_flops)?;
            if let Some(Fabric { memory_luts, block_rams, dsps, .. }) = unit.area.fabric {
                write!(f, "{memory_luts:>16}{block_rams:>12}{dsps:>6}")?;
            }
        }
        writeln!(f)?;
        if let Some(CriticalPath { ns, from, to }) = critical_path {
            write!(f, "\ncritical path: {ns:.2} ns ({:.0} MHz), from {from} to {to}", 1e3 / ns)?;
        }
        if let Some(ns) = logic_ns {
            write!(f, "\nlongest path by cell delays (logic_ns): {ns:.2} ns")?;
        }
        if let Some(Yardstick { gate_equivalents, ns }) = pe {
            write!(f, "\none PE between registers: {ns:.2} ns, {gate_equivalents} GE")?;
        }
        if let Some(cell) = buffer_cell {
            write!(f, "\nbuffer trees: {cell}")?;
        }
        if let Some(note) = note {
            write!(f, "\n{note}")?;
        }
        let (Some(average), Some(worst)) = (self.average, self.worst_case) else { return Ok(()) };
        write!(f, "\n\n{:<26}{:>12}{:>12}", "", format!("at {} dB", self.ebn0_db), "worst case")?;
        let mut row = |label: &str, decimals: usize, value: fn(Throughput) -> Option<f64>| {
            write!(
                f,
                "\n{label:<26}{:>12}{:>12}",
                optional(value(average), decimals),
                optional(value(worst), decimals)
            )
        };
        row("cycles a frame", 2, |t| Some(t.cycles))?;
        row("coded bits a cycle", 3, |t| Some(t.coded_bits_per_cycle))?;
        row("payload bits a cycle", 3, |t| Some(t.payload_bits_per_cycle))?;
        if self.clock_mhz.is_none() {
            return write!(f, "\nthis run gives no clock; --clock-mhz turns these into Mb/s");
        }
        row("coded Mb/s", 1, |t| t.coded_mbps)?;
        row("payload Mb/s", 1, |t| t.payload_mbps)?;
        row(&format!("coded Mb/s per k{measure}"), 4, |t| t.coded_efficiency)?;
        row(&format!("payload Mb/s per k{measure}"), 4, |t| t.payload_efficiency)
    }
}
