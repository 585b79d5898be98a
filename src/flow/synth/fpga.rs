//! FPGAs: Yosys maps to Xilinx 7-series or ECP5 cells.

use super::primitives::{self, measure};
use super::report::Implementation;
use super::units::Units;
use super::{Job, Request, logic_delay, routing};
use crate::error::Result;
use crate::flow::tool::NEXTPNR_ECP5;

/// A delay bound in picoseconds that no path reaches, so that ABC9 maps for area.
const RELAXED: &str = "scratchpad -set abc9.D 20000";

pub fn xilinx(job: &Job, request: &Request, tell: impl Fn(&str)) -> Result<Implementation> {
    let top = &job.top;
    let script = format!("{}{RELAXED}\n{}", job.elaborate(top, &[]), map_to_xilinx(top, "-nowidelut"));
    let mut result = measure(&Units::new(&job.synthesize(&script)?, top), primitives::xilinx)?;
    if !request.area_only {
        logic_delay::add(job, &mut result, tell)?;
    }
    Ok(result)
}

/// The commands that map a design to 7-series cells, with more `options` for `synth_xilinx`.
pub fn map_to_xilinx(top: &str, options: &str) -> String {
    let synth = format!("synth_xilinx -top {top} -abc9 {options} -noiopad -noclkbuf");
    // Yosys 0.23 wires too many bits to a block RAM's ports, on which ABC9 aborts. `hierarchy` trims them.
    format!("{synth} -run :map_luts\nhierarchy\n{synth} -run map_luts:\n")
}

pub fn ecp5(job: &Job, request: &Request, tell: impl Fn(&str)) -> Result<Implementation> {
    let routed = !request.area_only
        && (job.is_whole_core()
            || job.design.core.encoder().is_some_and(|encoder| encoder.name() == job.top));
    if routed {
        NEXTPNR_ECP5.run(&["--version"], job.scratch.path())?;
    }
    let top = &job.top;
    let netlist =
        job.synthesize(&format!("{}synth_ecp5 -top {top} -noflatten -nowidelut\n", job.elaborate(top, &[])))?;
    let units = Units::new(&netlist, top);
    let mut result = measure(&units, primitives::ecp5)?;
    if routed {
        let (path, note) = routing::run(job, &netlist.modules[top], &units, request, tell)?;
        (result.critical_path, result.note) = (path, Some(note));
    }
    Ok(result)
}
