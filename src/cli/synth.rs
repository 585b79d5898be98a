//! `polargen synth`.

use std::path::PathBuf;

use crate::cli::output::{emit, emit_json, note};
use crate::error::{Result, refuse};
use crate::flow::Design;
use crate::flow::synth::{self, Device, Request, SLOWEST_GRADE, Target};
use crate::simulation::Ebn0;

/// Synthesize a generated folder with Yosys, and report area, clock and throughput
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  polargen synth generated/ --target asic
  polargen synth generated/ --target asic --liberty cells.lib --netlist mapped.v
  polargen synth generated/ --liberty gates.lib.gz --liberty flops.lib.gz --dont-use '*xp33*'
  polargen synth generated/ --target xilinx --clock-mhz 150
  polargen synth small/ --target ecp5 --device 85f --speed 8")]
pub struct Args {
    /// A folder that `polargen --out` wrote
    dir: PathBuf,
    #[arg(long, default_value = "asic")]
    target: Target,
    /// A Liberty file, plain or in gzip; repeat it for a library in several files [default: OSU 0.18 µm, from Debian's qflow-tech-osu018]
    #[arg(long, value_name = "FILE")]
    liberty: Vec<PathBuf>,
    /// Leave out the cells whose names match, with * and ? as wildcards; may be repeated
    #[arg(long, value_name = "PATTERN")]
    dont_use: Vec<String>,
    /// Synthesize one module alone, such as stop, pgu or encoder
    #[arg(long, value_name = "MODULE")]
    unit: Option<String>,
    /// Skip timing analysis, placement and routing
    #[arg(long)]
    area_only: bool,
    /// The ECP5 to place and route on [default: the smallest that fits]
    #[arg(long, ignore_case = true, conflicts_with = "area_only")]
    device: Option<Device>,
    /// The ECP5's speed grade, from 6 to 8, the fastest [default: 6]
    #[arg(long, value_name = "GRADE", value_parser = clap::value_parser!(u8).range(6..=8), conflicts_with = "area_only")]
    speed: Option<u8>,
    /// The clock for throughput [default: what the critical path allows]
    #[arg(long, value_name = "MHZ")]
    clock_mhz: Option<f64>,
    /// Eb/N0 for the average throughput
    #[arg(long, value_name = "DB", default_value = "4", allow_negative_numbers = true)]
    ebn0: Ebn0,
    /// Write the standard-cell netlist as Verilog
    #[arg(long, value_name = "FILE")]
    netlist: Option<PathBuf>,
    /// Write OpenSTA's or nextpnr's own report
    #[arg(long, value_name = "FILE", conflicts_with = "area_only")]
    timing_report: Option<PathBuf>,
    /// Print the report as one JSON object
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result<()> {
        if self.target != Target::Asic
            && !(self.liberty.is_empty() && self.dont_use.is_empty() && self.netlist.is_none())
        {
            refuse!("--liberty, --dont-use and --netlist need --target asic");
        }
        if self.target != Target::Ecp5 && (self.device.is_some() || self.speed.is_some()) {
            refuse!("--device and --speed need --target ecp5");
        }
        if self.unit.as_ref().is_some_and(|unit| unit != "encoder")
            && (self.device.is_some() || self.speed.is_some())
        {
            refuse!(
                "--device and --speed are for the whole core or its encoder, as no other --unit is routed"
            );
        }
        if self.target == Target::Xilinx && self.timing_report.is_some() {
            refuse!(
                "--timing-report needs --target asic or ecp5; constraints/vivado.tcl times a Xilinx part"
            );
        }
        if let Some(mhz) = self.clock_mhz.filter(|mhz| !(mhz.is_finite() && *mhz > 0.0)) {
            refuse!("--clock-mhz {mhz}: give a positive frequency");
        }
        let design = Design::open(&self.dir)?;
        note(format_args!("synthesizing {}", design.core.name()));
        if design.core.table().is_some() && self.unit.is_none() {
            note(format_args!("cycles and throughput are those of {}", design.core.spec().describe()));
        }
        let request = Request {
            target: self.target,
            liberty: self.liberty,
            dont_use: self.dont_use,
            unit: self.unit,
            timed: !self.area_only,
            device: self.device,
            speed: self.speed.unwrap_or(SLOWEST_GRADE),
            clock_mhz: self.clock_mhz,
            ebn0_db: self.ebn0.0,
            netlist: self.netlist,
            timing_report: self.timing_report,
        };
        let report = synth::run(&design, &request, |line| note(line))?;
        if self.json { emit_json(&report) } else { emit(report) }
    }
}
