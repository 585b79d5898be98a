//! Measures the simulator's speed and memory against its targets, beside the plain model and Sionna.
//!
//!     cargo run --release --example bench [-- --sionna PYTHON]
//!
//! Noise, encoding and counting are included. The exit status is 1 if a target is missed.

use std::error::Error;
use std::process::{Command, ExitCode};
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use clap::Parser;
use polargen::config::Config;
use polargen::decoder::Decoder;
use polargen::decoder::bpl::{self, InstructionSet, Model};
use polargen::decoder::reference::DecoderChoice;
use polargen::hardware::CoreSpec;
use polargen::results::record::{Record, Run};
use polargen::simulation::{Simulation, Target};

const EBN0_DB: f64 = 2.5;
const LEAST_ITERATIONS_PER_SECOND: f64 = 400_000.0;
const LEAST_GAIN_OF_TWO_THREADS: f64 = 1.8;
const MOST_MEGABYTES: f64 = 100.0;

type Outcome<T> = Result<T, Box<dyn Error>>;

#[derive(Parser)]
struct Args {
    /// Frames in each run of the vector kernel; the plain model gets a fiftieth
    #[arg(long, default_value_t = 50_000)]
    frames: u64,
    /// Runs of each case, of which the fastest counts
    #[arg(long, default_value_t = 3)]
    runs: u32,
    /// A Python that has the package sionna-no-rt
    #[arg(long, value_name = "PYTHON")]
    sionna: Option<String>,
}

#[derive(Clone, Copy, Default, serde::Deserialize)]
struct Speed {
    frames_per_second: f64,
    iterations_per_second: f64,
}

impl Speed {
    fn print(self, name: &str) -> Self {
        println!("{name:<28} {:>10.0} {:>14.0}", self.frames_per_second, self.iterations_per_second);
        self
    }
}

fn measure(core: &CoreSpec, models: Vec<Box<dyn Decoder>>, frames: u64, runs: u32) -> Outcome<Speed> {
    let mut simulation =
        Simulation::of_models(core, models, Target { frames: Some(frames), ..Target::default() });
    let run = Run::new(core, &DecoderChoice::default(), 1, (1, 1), None);
    let mut best = Speed::default();
    for _ in 0..runs {
        let (mut record, start) = (Record::empty(&run, EBN0_DB), Instant::now());
        simulation.run(&mut record, &AtomicBool::new(false), |_, _| Ok(()))?;
        let seconds = start.elapsed().as_secs_f64();
        best.frames_per_second = best.frames_per_second.max(record.tally.frames as f64 / seconds);
        best.iterations_per_second =
            best.iterations_per_second.max(record.tally.total_iterations as f64 / seconds);
    }
    Ok(best)
}

fn sionna(python: &str) -> Outcome<Speed> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/sim/sionna_bench.py");
    let output = Command::new(python).args([script, "--ebn0", &EBN0_DB.to_string()]).output()?;
    if !output.status.success() {
        return Err(format!("{script} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(serde_json::from_slice(&output.stdout)?)
}

/// The most memory that this process has held, where Linux tells it.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0 / 1e6)
}

fn main() -> Outcome<ExitCode> {
    let Args { frames, runs, sionna: python } = Args::parse();
    let core = Config::default().core_spec()?;
    let spec = core.spec();
    println!(
        "(1024, 512), L = 32, Q7.2 at {EBN0_DB} dB\n{:<28} {:>10} {:>14}",
        "", "frames/s", "iterations/s"
    );
    for set in InstructionSet::available().into_iter().skip(1).rev() {
        measure(&core, set.decoder(spec).into_iter().collect(), frames, runs)?.print(set.name);
    }
    let widest = InstructionSet::available()[0].name;
    let one = measure(&core, vec![bpl::bit_true(spec)], frames, runs)?.print(widest);
    let two = measure(&core, vec![bpl::bit_true(spec), bpl::bit_true(spec)], frames, runs)?;
    two.print(&format!("{widest}, two threads"));
    measure(&core, vec![Box::new(Model::plain(spec))], frames.div_ceil(50), runs)?.print("plain model");
    if let Some(python) = python {
        sionna(&python)?.print("Sionna BP, one graph");
    }

    let gain = two.iterations_per_second / one.iterations_per_second;
    let mut targets = vec![
        (
            format!("at least {LEAST_ITERATIONS_PER_SECOND} iterations/s"),
            one.iterations_per_second >= LEAST_ITERATIONS_PER_SECOND,
        ),
        (
            format!("two threads gain {gain:.2}, at least {LEAST_GAIN_OF_TWO_THREADS}"),
            gain >= LEAST_GAIN_OF_TWO_THREADS,
        ),
    ];
    targets.extend(
        peak_megabytes()
            .map(|peak| (format!("{peak:.1} MB at most, under {MOST_MEGABYTES}"), peak < MOST_MEGABYTES)),
    );
    for (target, met) in &targets {
        println!("{}: {target}", if *met { "met" } else { "MISSED" });
    }
    Ok(if targets.iter().all(|(_, met)| *met) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
