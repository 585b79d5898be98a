//! The generated `constraints/` folder.

use super::Folder;
use crate::core::CoreSpec;
use crate::rtl::Shape;

/// Clock periods in nanoseconds, without `--clock-period`.
const DEFAULT_PERIOD: f64 = 10.0;
const DEFAULT_ECP5_PERIOD: f64 = 40.0;

#[derive(askama::Template)]
#[template(path = "../constraints/core.lpf", escape = "none")]
struct Lpf {
    mhz: f64,
}

/// The constraints for nextpnr-ecp5.
pub fn lpf(core: &CoreSpec) -> String {
    let hertz = 1e9 / core.clock_period().unwrap_or(DEFAULT_ECP5_PERIOD);
    super::text(&Lpf { mhz: hertz.round() / 1e6 })
}

/// Patterns for every input port but the clock. The tools share no command that selects them.
fn inputs(p: &Shape) -> Vec<String> {
    let streams = p.core.streams().ports().into_iter().filter(|port| port.input);
    let patterns = streams.map(|port| port.name() + port.bits.map_or("", |_| "*"));
    let mut inputs: Vec<String> = ["aresetn".into()].into_iter().chain(patterns).collect();
    if p.programmable() {
        let bus = p.bus_signals().into_iter().filter(|signal| signal.input);
        inputs.extend(bus.map(|signal| format!("s_axi_{}*", signal.field.name)));
    }
    inputs
}

/// `files` are the RTL files, relative to the generated folder.
pub fn add(p: &Shape, files: &[String], folder: &mut Folder) {
    let period = p.core.clock_period().unwrap_or(DEFAULT_PERIOD);
    let inputs = &inputs(p);
    macro_rules! add {
        ($name:expr, $template:literal) => {{
            #[derive(askama::Template)]
            #[template(path = $template, escape = "none")]
            #[allow(dead_code, reason = "no template takes every field")]
            struct Filled<'a> {
                p: &'a Shape<'a>,
                files: &'a [String],
                period: f64,
                inputs: &'a [String],
            }
            folder.add(format!("constraints/{}", $name), super::text(&Filled { p, files, period, inputs }));
        }};
    }
    add!(format_args!("{}.sdc", p.name), "../constraints/core.sdc");
    add!(format_args!("{}.xdc", p.name), "../constraints/core.xdc");
    folder.add(format!("constraints/{}.lpf", p.name), lpf(p.core));
    add!("yosys.ys", "../constraints/yosys.ys");
    add!("vivado.tcl", "../constraints/vivado.tcl");
    add!("quartus.tcl", "../constraints/quartus.tcl");
}
