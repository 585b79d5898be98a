//! The longest path of a Xilinx 7-series netlist, by the delays of its cells and without routing.

use super::report::Implementation;
use super::{Job, fpga};
use crate::error::{Error, Result};
use crate::flow::tool::YOSYS;

/// Yosys takes hours to map a flat design of more LUTs than this.
const MOST_LUTS: u64 = 60_000;

/// Adds `logic_ns` and a note to `result`, or a note that says why there is no such figure.
pub fn add(job: &Job, result: &mut Implementation, tell: impl Fn(&str)) -> Result<()> {
    let luts = result.area.size().0;
    if luts > MOST_LUTS {
        result.note = Some(format!(
            "not timed: Yosys cannot flatten more than {MOST_LUTS} LUTs in reasonable time; time one module \
             with --unit, or a core of a smaller --n"
        ));
        return Ok(());
    }
    tell(&format!("flattening {luts} LUTs to time them; --area-only skips this"));
    // Mapping replaces the cells' models with ones that have no delays, so they are read again.
    let script = format!(
        "{}{}read_verilog -overwrite -lib -specify +/xilinx/cells_sim.v\ntee -q -o timing.txt sta\n",
        job.elaborate(&job.top, &[]),
        fpga::map_to_xilinx(&job.top, "-flatten")
    );
    job.scratch.write("timing.ys", &script)?;
    YOSYS.run(&["-q", "timing.ys"], job.scratch.path())?;
    let report = job.scratch.read("timing.txt")?;
    result.logic_ns = latest_arrival(&report)?;
    result.note = Some(match (result.logic_ns, untimed_cells(&report).join(", ")) {
        (None, _) => "not timed: no path passes through a cell".into(),
        (_, cells) if cells.is_empty() => "routing is not included, so the real clock is slower".into(),
        (_, cells) => format!(
            "routing is not included, nor are paths through {cells}, for which Yosys has no delays; so the real \
             clock is slower"
        ),
    });
    Ok(())
}

/// The delay in nanoseconds, from a line such as `Latest arrival time in 'top' is 4569:`.
fn latest_arrival(report: &str) -> Result<Option<f64>> {
    let line = report.lines().find(|line| line.starts_with("Latest arrival time in "));
    let picoseconds =
        line.and_then(|line| line.trim_end_matches(':').rsplit(' ').next()?.parse::<f64>().ok());
    if picoseconds.is_none() && !report.contains("No timing paths found") {
        return Err(Error::Tool(format!("Yosys's timing report has no arrival time:\n{report}")));
    }
    Ok(picoseconds.map(|picoseconds| picoseconds / 1e3))
}

/// The kinds of cell at which the analysis stops.
fn untimed_cells(report: &str) -> Vec<&str> {
    let names = report.lines().filter_map(|line| line.strip_prefix("Warning: Module '"));
    names.filter_map(|rest| rest.strip_suffix("' has no timing arcs!")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_report_gives_its_delay_and_the_cells_that_it_leaves_out() {
        let report = "Warning: Module 'RAM32M' has no timing arcs!\nLatest arrival time in 'a' is 4569:\n";
        assert_eq!(latest_arrival(report).unwrap(), Some(4.569));
        assert_eq!(untimed_cells(report), ["RAM32M"]);
        assert_eq!(latest_arrival("No timing paths found.\n").unwrap(), None);
        assert!(latest_arrival("Executing STA pass\n").is_err());
    }
}
