//! Standard cells: Yosys and ABC map the core, and OpenSTA times it.

use std::path::{Path, PathBuf};

use askama::Template;
use itertools::Itertools;

use super::liberty::{Library, Source};
use super::netlist::Counts;
use super::report::{Area, CriticalPath, Implementation, Yardstick};
use super::units::Units;
use super::{Job, Request, buffering, modules, roles};
use crate::engine::bpl;
use crate::error::{Error, Result};
use crate::flow::tool::{STA, YOSYS};

/// Where Debian's qflow-tech-osu018 puts its library.
const OSU_018: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

#[derive(Template)]
#[template(path = "synth/timing.tcl", escape = "none")]
struct TimingScript<'a> {
    top: &'a str,
    clocks: &'a str,
    libraries: usize,
}

/// What is known of the design in `netlist.v`.
struct Mapped {
    units: Units,
    clocks: Vec<String>,
}

pub fn run(job: &Job, request: &Request, tell: impl Fn(&str)) -> Result<Implementation> {
    let (sources, timed) = (sources(&request.liberty)?, !request.area_only);
    let library = Library::new(&sources, &request.dont_use)?;
    for pattern in request.dont_use.iter().filter(|pattern| !library.has_match(pattern)) {
        tell(&format!(
            "warning: --dont-use {pattern} matches no cell; a pattern covers the whole name, with * and ?"
        ));
    }
    if timed {
        STA.run(&["-version"], job.scratch.path())?;
        for (index, source) in sources.iter().enumerate() {
            job.scratch.write(&format!("timing{index}.lib"), &source.text)?;
        }
    }
    job.scratch.write("cells.lib", &library.usable)?;
    job.scratch.write("fast.abc", include_str!("../../../templates/synth/fast.abc"))?;
    job.scratch.write("small.abc", include_str!("../../../templates/synth/small.abc"))?;

    let has_pe = job.is_whole_core() && modules(job.design).contains(&roles::PE);
    let pe = if timed && has_pe { Some(yardstick(job, &library, sources.len())?) } else { None };
    let mapped = map(job, &job.elaborate(&job.top, &[]), &job.top, &library)?;
    let paths = if timed { time(job, &mapped, &job.top, sources.len())? } else { Vec::new() };
    let implementation = Implementation::new(&mapped.units, |counts| area(counts, &library), paths);
    Ok(Implementation { pe, buffer_cell: Some(library.buffer), ..implementation })
}

fn sources(paths: &[PathBuf]) -> Result<Vec<Source>> {
    if !paths.is_empty() {
        return paths.iter().map(|path| Source::read(path)).collect();
    }
    let missing = "the default cell library is missing; run `apt-get install qflow-tech-osu018`, or give --liberty FILE";
    Ok(vec![Source::read(Path::new(OSU_018)).map_err(|_| Error::Tool(missing.into()))?])
}

fn area(counts: &Counts, library: &Library) -> Area {
    let cells = || counts.iter().filter_map(|(kind, &count)| Some((library.cells.get(kind)?, count)));
    let area: f64 = cells().map(|(cell, count)| cell.area * count as f64).sum();
    Area {
        flip_flops: cells().filter(|(cell, _)| cell.flip_flop).map(|(_, count)| count).sum(),
        gate_equivalents: Some((area / library.nand_area).round() as u64),
        fabric: None,
    }
}

/// Maps one PE as the core's are, and times it between registers.
fn yardstick(job: &Job, library: &Library, libraries: usize) -> Result<Yardstick> {
    const TOP: &str = "pe_probe";
    job.scratch.write("pe-probe.v", &bpl::pe_probe(&job.design.core))?;
    let mapped = map(job, &(job.elaborate(TOP, &["pe-probe.v"]) + "flatten\n"), TOP, library)?;
    let mut logic = mapped.units.total();
    logic.retain(|kind, _| library.cells.get(kind).is_some_and(|cell| !cell.flip_flop));
    let ns = time(job, &mapped, TOP, libraries)?.iter().map(|path| path.ns).fold(0.0, f64::max);
    Ok(Yardstick { gate_equivalents: area(&logic, library).gate_equivalents.unwrap_or(0), ns })
}

/// Leaves the mapped and buffered design in `netlist.v`.
/// ABC sources its scripts itself, since Yosys would hand it their full paths unquoted.
fn map(job: &Job, elaborate: &str, top: &str, library: &Library) -> Result<Mapped> {
    let shallow = job.on_modules("abc -liberty cells.lib -script +source,small.abc", roles::SHALLOW);
    let mut netlist = job.synthesize(&format!(
        "{elaborate}synth -top {top} -noabc
read_liberty -lib -ignore_miss_func cells.lib
dfflibmap -liberty cells.lib
{shallow}abc -liberty cells.lib -script +source,fast.abc
opt_clean -purge
"
    ))?;
    let kinds = netlist.modules.values().flat_map(|module| module.cells.values()).map(|cell| &cell.kind);
    if let Some(kind) =
        kinds.unique().find(|kind| !library.cells.contains_key(*kind) && !netlist.modules.contains_key(*kind))
    {
        return Err(Error::Tool(format!("the library has no cell for Yosys's {kind}")));
    }
    let clocks = buffering::insert(&mut netlist, top, library);
    job.scratch
        .write("buffered.json", &serde_json::to_string(&netlist).expect("a netlist is plain values"))?;
    YOSYS.run(
        &["-q", "-p", "read_json buffered.json; write_verilog -noattr -noexpr -simple-lhs netlist.v"],
        job.scratch.path(),
    )?;
    Ok(Mapped { units: Units::new(&netlist, top), clocks })
}

/// The worst path into each unit.
fn time(job: &Job, mapped: &Mapped, top: &str, libraries: usize) -> Result<Vec<CriticalPath>> {
    // An escaped Verilog name may hold any character, and must not become Tcl.
    let clocks = &mapped
        .clocks
        .iter()
        .map(|port| port.replace(|c: char| !c.is_alphanumeric() && c != '_', "?"))
        .join(" ");
    job.scratch.write("timing.tcl", &crate::hdl::text(&TimingScript { top, clocks, libraries }))?;
    let finished = STA.try_run(&["-no_splash", "-exit", "timing.tcl"], job.scratch.path())?;
    job.scratch.write("timing.txt", &finished.output)?;
    let path = |report: &str| {
        let unit =
            |text: &str| text.split_whitespace().next().map(|instance| mapped.units.of(instance).to_owned());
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
