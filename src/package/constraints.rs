//! The generated `constraints/` folder.

use super::Folder;
use crate::core::{CoreSpec, Port};
use crate::hdl::render;

/// Clock periods in nanoseconds, without `--clock-period`.
const DEFAULT_PERIOD: f64 = 10.0;
const DEFAULT_ECP5_PERIOD: f64 = 40.0;

struct Constraints<'a> {
    name: &'a str,
    /// The RTL files, relative to the generated folder.
    files: &'a [String],
    period: f64,
    /// Patterns for every input port but the clock. The tools share no command that selects them.
    inputs: Vec<String>,
}

/// The constraints for nextpnr-ecp5. Their context is the clock in MHz.
pub fn lpf(core: &CoreSpec) -> String {
    let p = &((1e9 / core.clock_period().unwrap_or(DEFAULT_ECP5_PERIOD)).round() / 1e6);
    render!(p: f64, "../constraints/core.lpf")
}

pub fn add(core: &CoreSpec, ports: Vec<Port>, files: &[String], folder: &mut Folder) {
    let inputs = ports.into_iter().filter(|port| port.is_input && port.name != "aclk");
    let inputs = inputs.map(|port| if port.is_vector() { port.name + "*" } else { port.name }).collect();
    let (name, period) = (core.name(), core.clock_period().unwrap_or(DEFAULT_PERIOD));
    let p = &Constraints { name, files, period, inputs };
    let mut add = |file: &str, text| folder.add(format!("constraints/{file}"), text);
    add(&format!("{name}.sdc"), render!(p: Constraints<'a>, "../constraints/core.sdc"));
    add(&format!("{name}.xdc"), render!(p: Constraints<'a>, "../constraints/core.xdc"));
    add(&format!("{name}.lpf"), lpf(core));
    add("yosys.ys", render!(p: Constraints<'a>, "../constraints/yosys.ys"));
    add("vivado.tcl", render!(p: Constraints<'a>, "../constraints/vivado.tcl"));
    add("quartus.tcl", render!(p: Constraints<'a>, "../constraints/quartus.tcl"));
}
