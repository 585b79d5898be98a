//! Places and routes a core on an ECP5 with nextpnr, in a wrapper that needs three pins.

use askama::Template;
use clap::ValueEnum;
use serde_json::Value;

use super::netlist::Module;
use super::report::{Area, CriticalPath, Fabric};
use super::units::Units;
use super::{Job, Request, primitives};
use crate::error::{Error, Result, refuse};
use crate::flow::tool::NEXTPNR_ECP5;

/// The wrapper's name has a `$`, so that it cannot collide with a core's modules.
const WRAPPER: &str = "pin$wrapper";
const CLOCK: &str = "aclk";
/// Routing seldom succeeds in a fuller device.
const MOST_PERCENT_USED: u64 = 85;
const SLOWEST_GRADE: u8 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Device {
    #[value(name = "25f")]
    Small,
    #[value(name = "45f")]
    Medium,
    #[value(name = "85f")]
    Large,
}

struct Part {
    /// The number in its name.
    size: u8,
    package: &'static str,
    luts: u64,
    block_rams: f64,
    dsps: u64,
}

impl Device {
    fn part(self) -> Part {
        match self {
            Self::Small => Part { size: 25, package: "CABGA381", luts: 24_288, block_rams: 56.0, dsps: 28 },
            Self::Medium => Part { size: 45, package: "CABGA554", luts: 43_848, block_rams: 108.0, dsps: 72 },
            Self::Large => Part { size: 85, package: "CABGA756", luts: 83_640, block_rams: 208.0, dsps: 156 },
        }
    }
}

impl Part {
    fn holds(&self, area: &Area, percent: u64) -> bool {
        let fabric = area.fabric.unwrap_or_default();
        100 * fabric.luts.max(area.flip_flops) <= percent * self.luts
            && fabric.block_rams <= self.block_rams
            && fabric.dsps <= self.dsps
    }
}

/// The device that the user chose, which may be filled completely, or else the smallest with room to spare.
fn choose(area: &Area, chosen: Option<Device>) -> Result<Option<Part>> {
    let Some(part) = chosen.map(Device::part) else {
        let mut parts = Device::value_variants().iter().map(|device| device.part());
        return Ok(parts.find(|part| part.holds(area, MOST_PERCENT_USED)));
    };
    if !part.holds(area, 100) {
        refuse!("--device {}f cannot hold {}; leave the option out", part.size, describe(area));
    }
    Ok(Some(part))
}

fn describe(area: &Area) -> String {
    let Fabric { luts, block_rams, dsps, .. } = area.fabric.unwrap_or_default();
    format!("{luts} LUTs, {} flip-flops, {block_rams} block RAMs and {dsps} DSPs", area.flip_flops)
}

#[derive(Template)]
#[template(path = "synth/pin_wrapper.v", escape = "none")]
struct Wrapper<'a> {
    wrapper: &'a str,
    top: &'a str,
    clock: &'a str,
    input_bits: usize,
    output_bits: usize,
    connections: Vec<(&'a str, String)>,
}

fn wrap(top: &str, core: &Module) -> String {
    let (mut input_bits, mut output_bits, mut connections) = (0, 0, Vec::new());
    for (name, port) in core.ports.iter().filter(|(name, _)| *name != CLOCK) {
        let is_input = port.direction == "input";
        let (vector, used) =
            if is_input { ("inputs_q", &mut input_bits) } else { ("outputs", &mut output_bits) };
        connections.push((name.as_str(), format!("{vector}[{used}+:{}]", port.bits.len())));
        *used += port.bits.len();
    }
    Wrapper { wrapper: WRAPPER, top, clock: CLOCK, input_bits, output_bits, connections }.to_string()
}

/// Leaves the wrapped core, flat, in `netlist.json`. Memories are mapped and flip-flops named while the
/// hierarchy stands, so that a path's ends tell their units. LUTs are mapped across it, for delay.
fn flatten(job: &Job, core: &Module) -> Result<Area> {
    job.scratch.write("pin-wrapper.v", &wrap(&job.top, core))?;
    let synth = format!("synth_ecp5 -top {WRAPPER} -abc9 -nowidelut");
    let netlist = job.synthesize(&format!(
        "{}{synth} -noflatten -run :map_ffs\nrename -wire t:$_*DFF*\nflatten\nopt -fast\n{synth} -run map_ffs:\n",
        job.elaborate(WRAPPER, &["pin-wrapper.v"])
    ))?;
    Ok(primitives::measure(&Units::new(&netlist, WRAPPER), primitives::ecp5)?.area)
}

/// Gives the critical path, if a device holds the core, and a note for the report.
pub fn run(
    job: &Job,
    core: &Module,
    units: &Units,
    request: &Request,
    tell: impl Fn(&str),
) -> Result<(Option<CriticalPath>, String)> {
    let (device, speed) = (request.device, request.speed.unwrap_or(SLOWEST_GRADE));
    let mut area = primitives::area(&units.total(), primitives::ecp5);
    if choose(&area, device)?.is_some() {
        area = flatten(job, core)?;
    }
    let Some(Part { size, package, .. }) = choose(&area, device)? else {
        return Ok((None, format!("not placed: {} fit no ECP5", describe(&area))));
    };
    job.scratch.write("clock.lpf", &crate::package::lpf(&job.design.core))?;
    let files =
        "--json netlist.json --lpf clock.lpf --lpf-allow-unconstrained --report routed.json --log timing.txt";
    let args = format!("--{size}k --package {package} --speed {speed} --seed 1 --timing-allow-fail {files}");
    let log = job.scratch.path().join("timing.txt");
    tell(&format!(
        "routing {} on an LFE5U-{size}F; until it ends, its log is {}",
        describe(&area),
        log.display()
    ));
    NEXTPNR_ECP5.run(&args.split(' ').collect::<Vec<_>>(), job.scratch.path())?;
    let report: Value = serde_json::from_str(&job.scratch.read("routed.json")?).unwrap_or_default();
    let (path, goal_mhz) = critical_path(&report, units)
        .ok_or_else(|| Error::Tool("nextpnr's report has no clocked path".into()))?;
    let verdict = if 1e3 / path.ns >= goal_mhz { "meets" } else { "misses" };
    let note = format!(
        "placed and routed on LFE5U-{size}F in {package}, speed grade {speed}; {verdict} {goal_mhz:.1} MHz; \
         flat and with its wrapper it has {}",
        describe(&area)
    );
    Ok((Some(path), note))
}

/// The path, and the clock in MHz that nextpnr aimed for.
fn critical_path(report: &Value, units: &Units) -> Option<(CriticalPath, f64)> {
    let clock = report["fmax"].as_object()?.values().next()?;
    let steps = report["critical_paths"]
        .as_array()?
        .iter()
        .find(|path| path["from"] == path["to"] && path["from"] != "<async>")?["path"]
        .as_array()?;
    let unit = |step: &Value| {
        let cell = step["to"]["cell"].as_str()?;
        Some(cell.strip_prefix("core.").map_or("ports", |cell| units.of(cell)).into())
    };
    let ns = 1e3 / clock["achieved"].as_f64()?;
    let path = CriticalPath { ns, from: unit(steps.first()?)?, to: unit(steps.last()?)? };
    Some((path, clock["constraint"].as_f64()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_smallest_device_with_room_is_taken_unless_one_is_chosen() {
        let size = |luts, block_rams, device| {
            let fabric = Some(Fabric { luts, block_rams, ..Fabric::default() });
            let part = choose(&Area { flip_flops: 0, gate_equivalents: None, fabric }, device);
            part.map(|part| part.map(|part| part.size)).map_err(|error| error.to_string())
        };
        assert_eq!(size(20_000, 56.0, None), Ok(Some(25)));
        assert_eq!(size(24_000, 0.0, None), Ok(Some(45)));
        assert_eq!(size(100, 109.0, None), Ok(Some(85)));
        assert_eq!(size(80_000, 0.0, None), Ok(None));
        assert_eq!(size(24_000, 0.0, Some(Device::Small)), Ok(Some(25)));
        assert!(size(25_000, 0.0, Some(Device::Small)).unwrap_err().contains("--device 25f"));
    }
}
