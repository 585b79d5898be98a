//! FPGAs: Yosys maps to Xilinx 7-series or ECP5 cells, and nextpnr places and routes for ECP5.

use serde_json::Value;

use super::Job;
use super::netlist::Counts;
use super::report::{Area, CriticalPath, Implementation};
use crate::error::{Error, Result};
use crate::flow::tool::NEXTPNR_ECP5;

/// A delay bound in picoseconds that no path reaches, so that ABC9 maps for area.
const RELAXED: &str = "scratchpad -set abc9.D 20000";

struct Device {
    name: &'static str,
    flag: &'static str,
    package: &'static str,
    luts: u64,
    pins: usize,
}

const ECP5: [Device; 3] = [
    Device { name: "LFE5U-25F", flag: "--25k", package: "CABGA381", luts: 24_288, pins: 197 },
    Device { name: "LFE5U-45F", flag: "--45k", package: "CABGA554", luts: 43_848, pins: 245 },
    Device { name: "LFE5U-85F", flag: "--85k", package: "CABGA756", luts: 83_640, pins: 365 },
];
/// Routing seldom succeeds in a fuller device.
const MOST_PERCENT_USED: u64 = 85;

/// `luts_in` gives the LUTs that a cell type takes up.
fn area(counts: &Counts, flip_flop_prefix: &str, luts_in: impl Fn(&str) -> u64) -> Area {
    Area {
        flip_flops: counts
            .iter()
            .filter(|(kind, _)| kind.starts_with(flip_flop_prefix))
            .map(|(_, count)| count)
            .sum(),
        gate_equivalents: None,
        luts: Some(counts.iter().map(|(kind, count)| luts_in(kind) * count).sum()),
    }
}

pub fn xilinx(job: &Job) -> Result<Implementation> {
    let top = &job.top;
    let script = format!(
        "{}{RELAXED}\nsynth_xilinx -top {top} -abc9 -nowidelut -noiopad -noclkbuf\n",
        job.elaborate(top, &[])
    );
    let luts_in = |kind: &str| match kind {
        "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S" => 4,
        "RAM32X1D" | "RAM64X1D" | "RAM128X1S" => 2,
        _ => u64::from(
            ["LUT", "INV", "SRL", "RAM32X1S", "RAM64X1S"].iter().any(|prefix| kind.starts_with(prefix)),
        ),
    };
    Ok(Implementation::new(&job.synthesize(&script)?, top, |counts| area(counts, "FD", luts_in), Vec::new()))
}

pub fn ecp5(job: &Job, routed: bool) -> Result<Implementation> {
    if routed {
        NEXTPNR_ECP5.run(&["--version"], job.scratch.path())?;
    }
    let top = &job.top;
    let netlist =
        job.synthesize(&format!("{}synth_ecp5 -top {top} -noflatten -nowidelut\n", job.elaborate(top, &[])))?;
    let luts_in = |kind: &str| match kind {
        "LUT4" => 1,
        "CCU2C" => 2,
        "TRELLIS_DPR16X4" => 6,
        _ => 0,
    };
    let mut result =
        Implementation::new(&netlist, top, |counts| area(counts, "TRELLIS_FF", luts_in), Vec::new());
    let pins: usize = netlist.modules[top].ports.values().map(|port| port.bits.len()).sum();
    let cells = result.area.luts.unwrap_or(0).max(result.area.flip_flops);
    match ECP5.iter().find(|device| 100 * cells <= MOST_PERCENT_USED * device.luts && pins <= device.pins) {
        _ if !routed => {}
        None => result.note = Some(format!("not placed: {cells} cells and {pins} pins fit no ECP5")),
        Some(device) => {
            result.critical_path = Some(place_and_route(job, device)?);
            result.note = Some(format!("placed and routed on {} in {}", device.name, device.package));
        }
    }
    Ok(result)
}

fn place_and_route(job: &Job, device: &Device) -> Result<CriticalPath> {
    job.scratch.write("clock.lpf", include_str!("../../../constraints/core.lpf"))?;
    let files =
        "--json netlist.json --lpf clock.lpf --lpf-allow-unconstrained --report routed.json --log timing.txt";
    let args = format!("{} --package {} --seed 1 --timing-allow-fail {files}", device.flag, device.package);
    NEXTPNR_ECP5.run(&args.split(' ').collect::<Vec<_>>(), job.scratch.path())?;
    let report: Value = serde_json::from_str(&job.scratch.read("routed.json")?).unwrap_or_default();
    critical_path(&report).ok_or_else(|| Error::Tool("nextpnr's report has no clocked path".into()))
}

fn critical_path(report: &Value) -> Option<CriticalPath> {
    let mhz = report["fmax"].as_object()?.values().next()?["achieved"].as_f64()?;
    let steps = report["critical_paths"]
        .as_array()?
        .iter()
        .find(|path| path["from"] == path["to"] && path["from"] != "<async>")?["path"]
        .as_array()?;
    // nextpnr joins the names of the hierarchy with dots.
    let unit = |step: &Value| {
        let mut instances = step["to"]["cell"]
            .as_str()?
            .split('.')
            .filter(|name| *name != "engine" && !name.starts_with("g_"));
        instances.next().map(String::from)
    };
    Some(CriticalPath { ns: 1e3 / mhz, from: unit(steps.first()?)?, to: unit(steps.last()?)? })
}
