//! FPGAs: Yosys maps to Xilinx 7-series or ECP5 cells, and nextpnr places and routes for ECP5.

use itertools::Itertools;
use serde_json::Value;

use super::Job;
use super::primitives::{self, Family};
use super::report::{Area, CriticalPath, Fabric, Implementation};
use super::units::Units;
use crate::error::{Error, Result};
use crate::flow::tool::NEXTPNR_ECP5;

/// A delay bound in picoseconds that no path reaches, so that ABC9 maps for area.
const RELAXED: &str = "scratchpad -set abc9.D 20000";

struct Device {
    name: &'static str,
    flag: &'static str,
    package: &'static str,
    luts: u64,
    block_rams: f64,
    dsps: u64,
    pins: usize,
}

const ECP5: [Device; 3] = [
    Device {
        name: "LFE5U-25F",
        flag: "--25k",
        package: "CABGA381",
        luts: 24_288,
        block_rams: 56.0,
        dsps: 28,
        pins: 197,
    },
    Device {
        name: "LFE5U-45F",
        flag: "--45k",
        package: "CABGA554",
        luts: 43_848,
        block_rams: 108.0,
        dsps: 72,
        pins: 245,
    },
    Device {
        name: "LFE5U-85F",
        flag: "--85k",
        package: "CABGA756",
        luts: 83_640,
        block_rams: 208.0,
        dsps: 156,
        pins: 365,
    },
];
/// Routing seldom succeeds in a fuller device.
const MOST_PERCENT_USED: u64 = 85;

impl Device {
    fn fits(&self, area: &Area, pins: usize) -> bool {
        let fabric = area.fabric.unwrap_or_default();
        100 * fabric.luts.max(area.flip_flops) <= MOST_PERCENT_USED * self.luts
            && fabric.block_rams <= self.block_rams
            && fabric.dsps <= self.dsps
            && pins <= self.pins
    }
}

fn measure(units: &Units, family: Family) -> Result<Implementation> {
    let unknown = units.total().into_keys().filter(|kind| family(kind).is_none()).join(", ");
    if !unknown.is_empty() {
        return Err(Error::Tool(format!(
            "the netlist has cells that polargen cannot count: {unknown}; for Yosys's own count, use constraints/yosys.ys"
        )));
    }
    Ok(Implementation::new(units, |counts| primitives::area(counts, family), Vec::new()))
}

pub fn xilinx(job: &Job) -> Result<Implementation> {
    let top = &job.top;
    let synth = format!("synth_xilinx -top {top} -abc9 -nowidelut -noiopad -noclkbuf");
    // Yosys 0.23 wires too many bits to a block RAM's ports, on which ABC9 aborts. `hierarchy` trims them.
    let script = format!(
        "{}{RELAXED}\n{synth} -run :map_luts\nhierarchy\n{synth} -run map_luts:\n",
        job.elaborate(top, &[])
    );
    measure(&Units::new(&job.synthesize(&script)?, top), primitives::xilinx)
}

pub fn ecp5(job: &Job, routed: bool) -> Result<Implementation> {
    if routed {
        NEXTPNR_ECP5.run(&["--version"], job.scratch.path())?;
    }
    let top = &job.top;
    let netlist =
        job.synthesize(&format!("{}synth_ecp5 -top {top} -noflatten -nowidelut\n", job.elaborate(top, &[])))?;
    let units = Units::new(&netlist, top);
    let mut result = measure(&units, primitives::ecp5)?;
    let pins: usize = netlist.modules[top].ports.values().map(|port| port.bits.len()).sum();
    match ECP5.iter().find(|device| device.fits(&result.area, pins)) {
        _ if !routed => {}
        None => {
            let Fabric { luts, block_rams, dsps, .. } = result.area.fabric.unwrap_or_default();
            let cells = luts.max(result.area.flip_flops);
            result.note = Some(format!(
                "not placed: {cells} cells, {block_rams} block RAMs, {dsps} DSPs and {pins} pins fit no ECP5"
            ));
        }
        Some(device) => {
            result.critical_path = Some(place_and_route(job, device, &units)?);
            result.note = Some(format!("placed and routed on {} in {}", device.name, device.package));
        }
    }
    Ok(result)
}

fn place_and_route(job: &Job, device: &Device, units: &Units) -> Result<CriticalPath> {
    job.scratch.write("clock.lpf", &crate::package::lpf(&job.design.core))?;
    let files =
        "--json netlist.json --lpf clock.lpf --lpf-allow-unconstrained --report routed.json --log timing.txt";
    let args = format!("{} --package {} --seed 1 --timing-allow-fail {files}", device.flag, device.package);
    NEXTPNR_ECP5.run(&args.split(' ').collect::<Vec<_>>(), job.scratch.path())?;
    let report: Value = serde_json::from_str(&job.scratch.read("routed.json")?).unwrap_or_default();
    critical_path(&report, units).ok_or_else(|| Error::Tool("nextpnr's report has no clocked path".into()))
}

fn critical_path(report: &Value, units: &Units) -> Option<CriticalPath> {
    let mhz = report["fmax"].as_object()?.values().next()?["achieved"].as_f64()?;
    let steps = report["critical_paths"]
        .as_array()?
        .iter()
        .find(|path| path["from"] == path["to"] && path["from"] != "<async>")?["path"]
        .as_array()?;
    let unit = |step: &Value| Some(units.of(step["to"]["cell"].as_str()?).into());
    Some(CriticalPath { ns: 1e3 / mhz, from: unit(steps.first()?)?, to: unit(steps.last()?)? })
}
