//! Standard cells: Yosys and ABC map the core, and OpenSTA times it.

use std::fs;
use std::path::Path;

use askama::Template;
use itertools::Itertools;

use super::liberty::Library;
use super::netlist::{Counts, Netlist, unit_of};
use super::report::{Area, CriticalPath, Implementation, Yardstick};
use super::{Job, buffering};
use crate::error::{Error, Result, refuse};
use crate::flow::tool::{STA, YOSYS};
use crate::rtl;

/// Where Debian's qflow-tech-osu018 puts its library.
const OSU_018: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
/// Wide registers behind a multiplexer, which have time to spare and are mapped for area.
const SHALLOW_MODULES: &str = "*_buffer *_channel *_plane *_benes_network";

#[derive(Template)]
#[template(path = "synth/timing.tcl", escape = "none")]
struct TimingScript<'a> {
    top: &'a str,
    clock: Option<&'a str>,
}

pub fn run(job: &Job, liberty: Option<&Path>, timed: bool) -> Result<Implementation> {
    let path = liberty.unwrap_or(Path::new(OSU_018));
    let text = match fs::read(path) {
        Err(_) if liberty.is_none() => {
            return Err(Error::Tool("the default cell library is missing; run `apt-get install qflow-tech-osu018`, or give --liberty FILE".into()));
        }
        other => String::from_utf8_lossy(&other.map_err(|error| Error::read(path, error))?).into_owned(),
    };
    let library = match Library::parse(&text) {
        Ok(library) => library,
        Err(lack) => refuse!(
            "--liberty {}: it has no {lack} with an area; give a standard-cell library in Liberty text form",
            path.display()
        ),
    };
    if timed {
        STA.run(&["-version"], job.scratch.path())?;
    }
    job.scratch.write("cells.lib", &text)?;
    job.scratch.write("fast.abc", include_str!("../../../templates/synth/fast.abc"))?;
    job.scratch.write("small.abc", include_str!("../../../templates/synth/small.abc"))?;

    let pe = if timed && job.is_whole_core() { Some(yardstick(job, &library)?) } else { None };
    let netlist = map(job, &job.elaborate(&job.top, &[]), &job.top, &library)?;
    let paths = if timed { time(job, &netlist, &job.top)? } else { Vec::new() };
    let mut implementation = Implementation::new(&netlist, &job.top, |counts| area(counts, &library), paths);
    implementation.pe = pe;
    Ok(implementation)
}

fn area(counts: &Counts, library: &Library) -> Area {
    let cells = || counts.iter().filter_map(|(kind, &count)| Some((library.cells.get(kind)?, count)));
    let area: f64 = cells().map(|(cell, count)| cell.area * count as f64).sum();
    Area {
        flip_flops: cells().filter(|(cell, _)| cell.flip_flop).map(|(_, count)| count).sum(),
        gate_equivalents: Some((area / library.nand_area).round() as u64),
        luts: None,
    }
}

/// Maps one PE as the core's are, and times it between registers.
fn yardstick(job: &Job, library: &Library) -> Result<Yardstick> {
    const TOP: &str = "pe_probe";
    job.scratch.write("pe-probe.v", &rtl::pe_probe(&job.design.core))?;
    let netlist = map(job, &(job.elaborate(TOP, &["pe-probe.v"]) + "flatten\n"), TOP, library)?;
    let mut logic: Counts = netlist.units(TOP).into_values().flatten().collect();
    logic.retain(|kind, _| library.cells.get(kind).is_some_and(|cell| !cell.flip_flop));
    let ns = time(job, &netlist, TOP)?.iter().map(|path| path.ns).fold(0.0, f64::max);
    Ok(Yardstick { gate_equivalents: area(&logic, library).gate_equivalents.unwrap_or(0), ns })
}

/// Leaves the mapped and buffered design in `netlist.v`.
/// ABC sources its scripts itself, since Yosys would hand it their full paths unquoted.
fn map(job: &Job, elaborate: &str, top: &str, library: &Library) -> Result<Netlist> {
    let mut netlist = job.synthesize(&format!(
        "{elaborate}synth -top {top} -noabc
read_liberty -lib -ignore_miss_func cells.lib
dfflibmap -liberty cells.lib
abc -liberty cells.lib -script +source,small.abc {SHALLOW_MODULES}
abc -liberty cells.lib -script +source,fast.abc
opt_clean -purge
"
    ))?;
    let kinds = netlist.modules.values().flat_map(|module| module.cells.values()).map(|cell| &cell.kind);
    if let Some(kind) =
        kinds.unique().find(|kind| !library.cells.contains_key(*kind) && !netlist.modules.contains_key(*kind))
    {
        return Err(Error::Tool(format!("the library has no cell for Yosys's {kind}")));
    }
    buffering::insert(&mut netlist, top, library);
    job.scratch
        .write("buffered.json", &serde_json::to_string(&netlist).expect("a netlist is plain values"))?;
    YOSYS.run(
        &["-q", "-p", "read_json buffered.json; write_verilog -noattr -noexpr -simple-lhs netlist.v"],
        job.scratch.path(),
    )?;
    Ok(netlist)
}

/// The worst path into each unit.
fn time(job: &Job, netlist: &Netlist, top: &str) -> Result<Vec<CriticalPath>> {
    let clock = buffering::CLOCKS.into_iter().find(|clock| netlist.modules[top].ports.contains_key(*clock));
    job.scratch.write("timing.tcl", &rtl::text(&TimingScript { top, clock }))?;
    let finished = STA.try_run(&["-no_splash", "-exit", "timing.tcl"], job.scratch.path())?;
    job.scratch.write("timing.txt", &finished.output)?;
    let path = |report: &str| {
        let unit = |text: &str| text.split_whitespace().next().map(|instance| unit_of(instance).to_owned());
        let slack: f64 = report.split_once(" slack")?.0.split_whitespace().last()?.parse().ok()?;
        Some(CriticalPath { ns: -slack, from: unit(report)?, to: unit(report.split_once("Endpoint:")?.1)? })
    };
    let paths = finished.output.split("Startpoint:").skip(1).filter_map(path).collect_vec();
    // OpenSTA exits with 0 after an error in its script.
    if paths.is_empty() || finished.output.lines().any(|line| line.starts_with("Error")) {
        Err(finished.failure("sta"))
    } else {
        Ok(paths)
    }
}
