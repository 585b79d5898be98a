//! Measures the simulator's speed and memory against its targets, beside the plain model and Sionna.
//!
//!     [BENCHMARK='--sionna PYTHON --against POLARGEN --against-scl POLARGEN'] \
//!         cargo test --release --test it benchmark -- --ignored --nocapture --test-threads 1
//!
//! Noise, encoding and counting are included. A second test measures the Python package against the command line.
//! Each test fails if a target is missed.

use std::error::Error;
use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use clap::Parser;
use itertools::Itertools;

use crate::common::arguments;
use crate::config::Config;
use crate::core::CoreSpec;
use crate::decoder::{self, CoreModel, Decoder};
use crate::engine::bpl::BplSpec;
use crate::engine::bpl::model::InstructionSet;
use crate::reference::{DecoderChoice, Kind};
use crate::results::record::{Record, Run};
use crate::simulation::{Sampling, Shard, Simulation, Target};
use crate::users::support::{python_with_model, root, succeed};

const EBN0_DB: f64 = 2.5;
const LEAST_ITERATIONS_PER_SECOND: f64 = 400_000.0;
const LEAST_GAIN_OF_TWO_THREADS: f64 = 1.8;
/// Over release 0.1, whose frames are the same.
const LEAST_GAIN_OVER_RELEASE: f64 = 1.3;
/// The gain of `--engine sc,scl` over `--engine scl` of release 0.2, and the Eb/N0 at which it is measured.
const LEAST_GAIN_OF_CASCADE: f64 = 4.0;
const CASCADE_EBN0_DB: f64 = 3.0;
/// The frames that Python decodes in a second of CPU time, over those of the command line.
const LEAST_SHARE_OF_PYTHON: f64 = 0.9;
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
    /// The polargen program of release 0.1, to run in turns with this build on the same frames
    #[arg(long, value_name = "POLARGEN")]
    against: Option<String>,
    /// The polargen program of release 0.2, whose SCL engine runs in turns with this build's `sc,scl`
    #[arg(long, value_name = "POLARGEN")]
    against_scl: Option<String>,
}

#[derive(Clone, Copy, Default, serde::Deserialize)]
struct Speed {
    frames_per_second: f64,
    iterations_per_second: f64,
}

impl Speed {
    fn faster(self, other: Self) -> Self {
        if other.frames_per_second > self.frames_per_second { other } else { self }
    }

    fn print(self, name: &str) -> Self {
        println!("{name:<28} {:>10.0} {:>14.0}", self.frames_per_second, self.iterations_per_second);
        self
    }
}

fn measure(core: &CoreSpec, models: Vec<Box<dyn Decoder>>, frames: u64, runs: u32) -> Outcome<Speed> {
    measure_at(EBN0_DB, core, models, frames, runs)
}

fn measure_at(
    ebn0_db: f64,
    core: &CoreSpec,
    models: Vec<Box<dyn Decoder>>,
    frames: u64,
    runs: u32,
) -> Outcome<Speed> {
    let (sampling, target) =
        (Sampling { seed: 1, ..Sampling::default() }, Target { frames: Some(frames), ..Target::default() });
    let mut simulation = Simulation::new(core, models, true, sampling, Shard::WHOLE, target);
    let run = Run::new(core, &DecoderChoice::default(), sampling.seed, sampling.medium);
    let mut best = Speed::default();
    for _ in 0..runs {
        let (mut record, start) = (Record::empty(&run, ebn0_db), Instant::now());
        simulation.run(&mut record, &AtomicBool::new(false), |_, _| Ok(()))?;
        let seconds = start.elapsed().as_secs_f64();
        best = best.faster(Speed {
            frames_per_second: record.tally.frames as f64 / seconds,
            iterations_per_second: record.tally.total_iterations as f64 / seconds,
        });
    }
    Ok(best)
}

/// The speed of another program's `simulate`, without the time that it takes to start.
fn other_program(program: &str, options: &str, frames: u64) -> Outcome<Speed> {
    let simulate = |frames: u64| -> Outcome<(f64, f64)> {
        let args = format!("simulate {options} --frames {frames} --seed 1 --threads 1 --json");
        let start = Instant::now();
        let output = Command::new(program)
            .args(args.split_whitespace())
            .output()
            .map_err(|error| format!("{program}: {error}"))?;
        let seconds = start.elapsed().as_secs_f64();
        if !output.status.success() {
            return Err(format!("{program} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
        }
        let record: serde_json::Value = serde_json::from_slice(&output.stdout)?;
        Ok((seconds, record["total_iterations"].as_f64().ok_or("its result has no total_iterations")?))
    };
    let ((idle, _), (whole, iterations)) = (simulate(1)?, simulate(frames)?);
    Ok(Speed {
        frames_per_second: frames as f64 / (whole - idle),
        iterations_per_second: iterations / (whole - idle),
    })
}

/// This build's frames a second on `core` over those of `program` with its `engine`. They take turns, so that both
/// meet the same load.
fn gain_over(
    program: &str,
    engine: &str,
    core: &CoreSpec,
    ebn0_db: f64,
    frames: u64,
    runs: u32,
) -> Outcome<f64> {
    let (mut ours, mut theirs) = (Speed::default(), Speed::default());
    for _ in 0..runs {
        ours = ours.faster(measure_at(ebn0_db, core, vec![decoder::bit_true(core.spec())], frames, 1)?);
        theirs = theirs.faster(other_program(program, &format!("{engine} --ebn0 {ebn0_db}"), frames)?);
    }
    Ok(ours.print("this build, in turns").frames_per_second
        / theirs.print("the other program").frames_per_second)
}

/// The SCL engine's quick model, and the floating-point decoder.
fn scl_speeds(frames: u64, runs: u32) -> Outcome<(Speed, Speed)> {
    let core = Config::parse("engine = 'scl'", "the benchmark")?.core_spec()?;
    let speed =
        |kind: Kind| measure(&core, vec![DecoderChoice::from(kind).build(core.spec())?], frames, runs);
    Ok((speed(Kind::Bpl)?, speed(Kind::Scl)?))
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

#[test]
#[ignore = "needs --release and an idle machine"]
fn the_simulator_meets_its_targets() -> Outcome<()> {
    let Args { frames, runs, sionna: python, against, against_scl } =
        arguments("BENCHMARK").unwrap_or_else(|| Args::parse_from(["defaults"]));
    let core = Config::default().core_spec()?;
    let spec = core.spec();
    println!(
        "(1024, 512), L = 32, Q7.2 at {EBN0_DB} dB\n{:<28} {:>10} {:>14}",
        "", "frames/s", "iterations/s"
    );
    for set in InstructionSet::available().into_iter().skip(1).rev() {
        let kernel =
            BplSpec::of(spec).and_then(|spec| set.decoder(&spec)).expect("the code fills the vectors");
        measure(&core, vec![CoreModel::boxed(spec, kernel)], frames, runs)?.print(set.name);
    }
    let widest = InstructionSet::available()[0].name;
    let one = measure(&core, vec![decoder::bit_true(spec)], frames, runs)?.print(widest);
    let two = measure(&core, vec![decoder::bit_true(spec), decoder::bit_true(spec)], frames, runs)?;
    two.print(&format!("{widest}, two threads"));
    measure(&core, vec![decoder::plain(spec)], frames.div_ceil(50), runs)?.print("plain model");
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
    let (engine, float) = scl_speeds(frames / 2, runs)?;
    let gain = engine.print("SCL engine, 8 paths").frames_per_second
        / float.print("--decoder scl, 8 paths").frames_per_second;
    targets.push((
        format!("the SCL engine's model has {gain:.2} times the frames/s of --decoder scl"),
        gain >= 1.0,
    ));
    if let Some(program) = against {
        let gain = gain_over(&program, "", &core, EBN0_DB, frames, runs)?;
        let target = format!("{gain:.2} times the frames/s of {program}, at least {LEAST_GAIN_OVER_RELEASE}");
        targets.push((target, gain >= LEAST_GAIN_OVER_RELEASE));
    }
    if let Some(program) = against_scl {
        let cascade = Config::parse("engine = 'sc,scl'", "the benchmark")?.core_spec()?;
        let gain = gain_over(&program, "--engine scl", &cascade, CASCADE_EBN0_DB, 2 * frames, runs)?;
        let target = format!(
            "sc,scl has {gain:.2} times the frames/s of {program}'s SCL, at least {LEAST_GAIN_OF_CASCADE}"
        );
        targets.push((target, gain >= LEAST_GAIN_OF_CASCADE));
    }
    targets.extend(
        peak_megabytes()
            .map(|peak| (format!("{peak:.1} MB at most, under {MOST_MEGABYTES}"), peak < MOST_MEGABYTES)),
    );
    for (target, met) in &targets {
        println!("{}: {target}", if *met { "met" } else { "MISSED" });
    }
    assert!(targets.iter().all(|(_, met)| *met), "a target was missed");
    Ok(())
}

#[test]
#[ignore = "needs --release"]
fn python_decodes_as_fast_as_the_command_line() {
    let Args { frames, runs, .. } = arguments("BENCHMARK").unwrap_or_else(|| Args::parse_from(["defaults"]));
    let mut python = python_with_model();
    python.arg(root().join("sim/python_bench.py")).arg(env!("CARGO_BIN_EXE_polargen"));
    let cases = succeed(python.args([format!("--frames={frames}"), format!("--runs={runs}")])).json();
    let columns = ["decode", "simulate", "python", "python_two_threads"];
    println!("frames in a second of CPU time\n{:<8}{:>20}", "engine", columns.iter().format(""));
    let mut is_met = !cases.is_empty();
    for case in cases {
        let speeds = columns.map(|column| case[column].as_f64().unwrap());
        let share = speeds[2].min(speeds[3]) / speeds[0].max(speeds[1]);
        is_met &= share >= LEAST_SHARE_OF_PYTHON;
        println!("{:<8}{:>20.0}  {share:.2}", case["engine"].as_str().unwrap(), speeds.iter().format(""));
    }
    assert!(is_met, "Python has less than {LEAST_SHARE_OF_PYTHON} of the command line's speed");
}
