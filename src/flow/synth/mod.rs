//! Synthesizes a folder's Verilog with the open tools, and reports area, clock and throughput.

mod asic;
mod buffering;
mod fpga;
mod liberty;
mod logic_delay;
mod netlist;
mod primitives;
mod report;
mod roles;
mod routing;
mod throughput;
mod units;

use std::path::PathBuf;

use itertools::Itertools;
use serde::Serialize;

pub use report::Report;

use self::netlist::Netlist;
use self::routing::Device;
use super::design::{Design, Scratch};
use super::tool::YOSYS;
use crate::core::timing::Bounds;
use crate::error::{Result, refuse};
use crate::files::{Claims, Kind};
use crate::simulation::Ebn0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Target {
    /// Standard cells, timed by OpenSTA
    Asic,
    /// Xilinx 7-series cells, timed by their delays without routing
    Xilinx,
    /// Lattice ECP5, placed and routed if the core fits
    Ecp5,
}

/// The options of `polargen synth`.
#[derive(Clone, Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Request {
    /// The technology to synthesize for
    #[arg(long, default_value = "asic")]
    pub target: Target,
    /// A Liberty file of standard cells, plain or in gzip [default: OSU 0.18 µm]
    ///
    /// Repeat the option for a library in several files. Debian's package qflow-tech-osu018 has the default.
    #[arg(long, value_name = "FILE")]
    pub liberty: Vec<PathBuf>,
    /// Leave out the cells whose names match, with * and ? as wildcards. The option may be repeated
    #[arg(long, value_name = "PATTERN")]
    pub dont_use: Vec<String>,
    /// Synthesize one module alone, such as stop, pgu or encoder
    #[arg(long, value_name = "MODULE")]
    pub unit: Option<String>,
    /// Skip timing analysis, placement and routing
    #[arg(long)]
    pub area_only: bool,
    /// The ECP5 to place and route on [default: the smallest that fits]
    #[arg(long, ignore_case = true, conflicts_with = "area_only")]
    pub device: Option<Device>,
    /// The ECP5's speed grade, from 6 to 8, the fastest [default: 6]
    #[arg(long, value_name = "GRADE", value_parser = clap::value_parser!(u8).range(6..=8), conflicts_with = "area_only")]
    pub speed: Option<u8>,
    /// The clock at which throughput is reported [default: what the critical path allows]
    #[arg(long, value_name = "MHZ")]
    pub clock_mhz: Option<f64>,
    /// The Eb/N0 at which the mean throughput is reported
    #[arg(long, value_name = "DB", default_value = "4", allow_negative_numbers = true)]
    pub ebn0: Ebn0,
    /// Write the standard-cell netlist as Verilog
    #[arg(long, value_name = "FILE")]
    pub netlist: Option<PathBuf>,
    /// Write the critical path, as OpenSTA, Yosys or nextpnr reports it
    #[arg(long, value_name = "FILE", conflicts_with = "area_only")]
    pub timing_report: Option<PathBuf>,
}

/// A design laid out in a scratch folder.
struct Job<'a> {
    design: &'a Design,
    top: String,
    scratch: Scratch,
}

impl Job<'_> {
    fn is_whole_core(&self) -> bool {
        self.top == self.design.core.name()
    }

    /// The start of a Yosys script. The hierarchy stays, so that a module is mapped once for all
    /// its instances.
    fn elaborate(&self, top: &str, more_files: &[&str]) -> String {
        let files = self
            .design
            .sources
            .iter()
            .map(|(name, _)| name.as_str())
            .chain(more_files.iter().copied())
            .join(" ");
        let flatten = self.on_modules("flatten", roles::FLATTENED);
        format!("read_verilog -defer {files}\nhierarchy -check -top {top}\nproc\n{flatten}")
    }

    /// A line that runs a Yosys command on those of `names` that the design has. It is empty if
    /// there are none, as a command with no selection takes every module.
    fn on_modules(&self, command: &str, names: &[&str]) -> String {
        let present = modules(self.design).filter(|module| names.contains(module));
        let selection = present.map(|module| format!("*{}_{module}", self.design.core.name())).join(" ");
        if selection.is_empty() { selection } else { format!("{command} {selection}\n") }
    }

    /// Runs a Yosys script, and gives the netlist that it ends with.
    fn synthesize(&self, script: &str) -> Result<Netlist> {
        self.scratch.write("synth.ys", &format!("{script}write_json netlist.json\n"))?;
        YOSYS.run(&["-q", "synth.ys"], self.scratch.path())?;
        Netlist::parse(&self.scratch.read("netlist.json")?)
    }
}

/// `tell` gets warnings and progress.
pub fn run(design: &Design, request: &Request, tell: impl Fn(&str)) -> Result<Report> {
    let mut claims = Claims::reading(design.inputs.iter().chain(&request.liberty));
    let netlist = claims.optional("--netlist", request.netlist.as_deref(), Kind::Netlist)?;
    let timing = claims.optional("--timing-report", request.timing_report.as_deref(), Kind::TimingReport)?;
    let core = &design.core;
    let job = Job { design, top: top_module(design, request.unit.as_deref())?, scratch: Scratch::new()? };
    design.sources.iter().try_for_each(|(name, text)| job.scratch.write(name, text))?;
    let implementation = match request.target {
        Target::Asic => asic::run(&job, request, tell)?,
        Target::Xilinx => fpga::xilinx(&job, request, tell)?,
        Target::Ecp5 => fpga::ecp5(&job, request, tell)?,
    };
    if let Some(netlist) = &netlist {
        job.scratch.export("netlist.v", netlist)?;
    }
    let is_timed = implementation.critical_path.is_some() || implementation.logic_ns.is_some();
    if let Some(timing) = timing.as_ref().filter(|_| is_timed) {
        job.scratch.export("timing.txt", timing)?;
    }
    let clock_mhz = request.clock_mhz.or(implementation.critical_path.as_ref().map(|path| 1e3 / path.ns));
    let rates = |cycles: f64| throughput::at(core, cycles, clock_mhz, implementation.area.size().0);
    // A receiver has no one code whose throughput could be given. Its datasheet has the cycles of each.
    let has_throughput = job.is_whole_core() && design.receiver.is_none();
    Ok(Report {
        average: has_throughput.then(|| rates(throughput::mean_cycles(core, request.ebn0.0))),
        worst_case: has_throughput.then(|| rates(Bounds::new(core, core.spec()).idle as f64)),
        target: request.target,
        top: job.top,
        implementation,
        clock_mhz,
        ebn0_db: request.ebn0.0,
    })
}

/// The design's modules below the top, without the core's prefix.
fn modules(design: &Design) -> impl Iterator<Item = &str> {
    let name = design.core.name();
    design
        .sources
        .iter()
        .filter_map(move |(file, _)| file.strip_prefix(name)?.strip_prefix('_')?.strip_suffix(".v"))
}

fn top_module(design: &Design, unit: Option<&str>) -> Result<String> {
    let name = design.core.name();
    let Some(unit) = unit else { return Ok(name.into()) };
    if !modules(design).contains(unit) {
        refuse!("--unit {unit}: this core has {}", modules(design).sorted().join(", "));
    }
    Ok(format!("{name}_{unit}"))
}
