//! `polargen synth`.

use std::path::PathBuf;

use crate::cli::output::{emit_as, note};
use crate::error::{Result, refuse};
use crate::flow::Design;
use crate::flow::synth::{self, Request, Target};

/// Report a core's area, clock and throughput, using Yosys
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
    #[command(flatten)]
    request: Request,
    /// Print the report as one JSON object
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let request = &self.request;
        let has_cells =
            !request.liberty.is_empty() || !request.dont_use.is_empty() || request.netlist.is_some();
        if has_cells && request.target != Target::Asic {
            refuse!("--liberty, --dont-use and --netlist need --target asic");
        }
        let has_device = request.device.is_some() || request.speed.is_some();
        if has_device && request.target != Target::Ecp5 {
            refuse!("--device and --speed need --target ecp5");
        }
        if has_device && request.unit.as_ref().is_some_and(|unit| unit != "encoder") {
            refuse!(
                "--device and --speed are for the whole core or its encoder, as no other --unit is routed"
            );
        }
        if let Some(mhz) = request.clock_mhz.filter(|mhz| !(mhz.is_finite() && *mhz > 0.0)) {
            refuse!("--clock-mhz {mhz}: give a positive frequency");
        }
        let design = Design::open(&self.dir)?;
        note(format_args!("synthesizing {}", design.core.name()));
        if design.core.table().is_some() && request.unit.is_none() {
            note(format_args!("cycles and throughput are those of {}", design.core.spec().describe()));
        }
        let report = synth::run(&design, request, |line| note(line))?;
        emit_as(self.json, &report, &report)
    }
}
