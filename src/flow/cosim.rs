//! Runs a folder's Verilog against the model.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::Serialize;

use super::design::{Design, Scratch};
use super::tool::{self, Finished, IVERILOG, VERILATOR, VVP};
use crate::bench::encoder::Traffic;
use crate::bench::vectors::{END, EXPECTED, STIMULUS};
use crate::bench::{self, Comparison, Event, Script, VERILATOR_FLAGS, VERILATOR_WAVE_FLAGS};
use crate::encoder::Encoder;
use crate::error::{Error, Result};
use crate::files::{Claims, Kind, Output};
use crate::receiver::bench::Slot;
use crate::receiver::{self, Receiver};

/// Where a folder keeps its last Verilator build, which takes a minute at N = 1024.
const CACHE: &str = "sim/build/cosim";
/// How many of the testbench's complaints a report keeps.
const KEPT_MESSAGES: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Simulator {
    /// Verilator, which is fast and two-state
    Verilator,
    /// Icarus Verilog, which is four-state and so finds X, but is slow above N = 128
    Icarus,
}

/// What the Verilog did. Every figure comes from the simulator.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Report {
    /// The results that came out and were compared.
    pub frames: u64,
    /// The frames that differ from the model in any field.
    pub mismatches: u64,
    /// Cycles between results; for a lone frame, from its first beat in to its last beat out.
    pub mean_cycles: f64,
    pub max_cycles: u64,
    /// The most cycles from a frame's first beat in to its last beat out.
    pub max_latency: u64,
    pub first_graph: u64,
    pub later_graph: u64,
    pub failed: u64,
    /// How many different codes the frames of a programmable core had.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub codes: Option<usize>,
    /// The AXI4-Lite reads and writes of a programmable core, each compared with its expected response.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bus_accesses: Option<u64>,
    /// What the encoder did, if the folder has one. Its good frames count as `first_graph`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoder: Option<Box<Report>>,
    /// The first mismatches, each with its frame and field.
    pub messages: Vec<String>,
}

/// Plays `events` into the design. With `wave`, it also writes a VCD file there.
pub fn run(
    design: &Design,
    simulator: Simulator,
    comparison: Comparison,
    events: impl Iterator<Item = Result<Event>>,
    wave: Option<&Path>,
) -> Result<Report> {
    let wave = Claims::reading(&design.inputs).optional("--wave", wave, Kind::Wave)?;
    let run = Run::new(design, simulator)?;
    let mut script = Script::new(&design.core, comparison);
    write_vectors(events.map_ok(|event| script.lines(&event)), &run.scratch)?;
    let [testbench, settings] = bench::sources(&design.core);
    run.simulate(&testbench, (simulator == Simulator::Verilator).then_some(&settings), comparison, wave)
}

/// Plays `slots` into a design that is this `receiver`.
pub fn run_receiver(
    design: &Design,
    receiver: &Receiver,
    simulator: Simulator,
    comparison: Comparison,
    slots: impl Iterator<Item = Slot>,
    wave: Option<&Path>,
) -> Result<Report> {
    let wave = Claims::reading(&design.inputs).optional("--wave", wave, Kind::Wave)?;
    let (run, mut script) = (Run::new(design, simulator)?, receiver::bench::Script::new(receiver));
    write_vectors(slots.map(|slot| Ok(script.lines(&slot))), &run.scratch)?;
    let settings = (simulator == Simulator::Verilator).then(|| bench::verilator_settings(&design.core));
    run.simulate(&receiver::bench::source(receiver), settings.as_ref(), comparison, wave)
}

/// Plays `traffic` into the design's encoder.
pub fn run_encoder(
    design: &Design,
    encoder: Encoder,
    simulator: Simulator,
    traffic: &Traffic,
) -> Result<Report> {
    let run = Run::new(design, simulator)?;
    for (name, text) in bench::encoder::vectors(encoder, traffic) {
        run.scratch.write(&name, &text)?;
    }
    run.simulate(&bench::encoder::source(encoder), None, Comparison::Results, None)
}

/// One run of a simulator, in a folder of its own.
struct Run<'a> {
    design: &'a Design,
    simulator: Simulator,
    version: String,
    scratch: Scratch,
}

impl<'a> Run<'a> {
    /// Asks for the simulator's version, so that a missing one is reported before any frame is modelled.
    fn new(design: &'a Design, simulator: Simulator) -> Result<Self> {
        let scratch = Scratch::new()?;
        let version = match simulator {
            Simulator::Verilator => VERILATOR.run(&["--version"], scratch.path())?,
            Simulator::Icarus => IVERILOG.run(&["-V"], scratch.path())?,
        };
        Ok(Self { design, simulator, version, scratch })
    }

    /// Runs a testbench on the vectors in the scratch folder. A file is a name and a text.
    fn simulate(
        &self,
        testbench: &(String, String),
        settings: Option<&(String, String)>,
        comparison: Comparison,
        wave: Option<Output>,
    ) -> Result<Report> {
        let (Self { design, scratch, .. }, top) = (self, testbench.0.trim_end_matches(".v"));
        let sources = settings.into_iter().chain(&design.sources).chain([testbench]).collect_vec();
        sources.iter().try_for_each(|(name, text)| scratch.write(name, text))?;
        let names = sources.iter().map(|(name, _)| name.as_str()).collect_vec();

        let mut plusargs = vec!["+results"];
        plusargs.extend((comparison == Comparison::Results).then_some("+untimed"));
        plusargs.extend(design.outdated.then_some("+outdated"));
        plusargs.extend(wave.is_some().then_some("+wave"));
        let finished = match self.simulator {
            Simulator::Icarus => {
                IVERILOG
                    .run(&[&["-g2005", "-s", top, "-o", "bench.vvp"], &names[..]].concat(), scratch.path())?;
                VVP.try_run(&[&["-n", "bench.vvp"], &plusargs[..]].concat(), scratch.path())?
            }
            Simulator::Verilator => {
                let trace: &[&str] = if wave.is_some() { &VERILATOR_WAVE_FLAGS } else { &[] };
                let outputs = ["--Mdir", "build", "--top-module", top, "-o", "bench"];
                let args = [&VERILATOR_FLAGS, trace, &outputs, &names].concat();
                let cache = design.root.join(CACHE).join(top);
                let program = verilate(&cache, &args, (&self.version, &sources), scratch)?;
                // Registers start with random values, so that nothing can rely on zeros.
                let args = [&["+verilator+rand+reset+2", "+verilator+seed+1"], &plusargs[..]].concat();
                tool::execute(&program, &args, scratch.path())
                    .map_err(|error| Error::Tool(format!("cannot run Verilator's build: {error}")))?
            }
        };
        wave.iter().try_for_each(|wave| scratch.export("wave.vcd", wave))?;
        parse(&finished).ok_or_else(|| finished.failure("the simulation"))
    }
}

/// Writes the two vector files, to each of which every item of `parts` adds some lines.
fn write_vectors(parts: impl Iterator<Item = Result<(String, String)>>, scratch: &Scratch) -> Result<()> {
    let failed = |error| Error::write(scratch.path(), error);
    let create = |name: &str| File::create(scratch.path().join(name)).map(BufWriter::new).map_err(failed);
    let (mut stimulus, mut expected) = (create(STIMULUS)?, create(EXPECTED)?);
    for lines in parts.chain([Ok((END.into(), END.into()))]) {
        let (sent, due) = lines?;
        stimulus
            .write_all(sent.as_bytes())
            .and_then(|()| expected.write_all(due.as_bytes()))
            .map_err(failed)?;
    }
    stimulus.flush().and_then(|()| expected.flush()).map_err(failed)
}

/// Builds the testbench, unless `cache` holds a build from the same `inputs` and `args`.
fn verilate(cache: &Path, args: &[&str], inputs: impl Hash, scratch: &Scratch) -> Result<PathBuf> {
    let mut hasher = DefaultHasher::new();
    (args, inputs, std::env::consts::ARCH, std::env::consts::OS).hash(&mut hasher);
    let cached = cache.join(format!("bench-{:016x}", hasher.finish()));
    let program = scratch.path().join("bench");
    if fs::copy(&cached, &program).is_ok() {
        return Ok(program);
    }
    VERILATOR.run(args, scratch.path())?;
    let program = scratch.path().join("build/bench");
    // A folder that cannot be written only makes the next run slower.
    let _ = keep(&program, cache, &cached);
    Ok(program)
}

fn keep(program: &Path, cache: &Path, cached: &Path) -> std::io::Result<()> {
    fs::create_dir_all(cache)?;
    for entry in fs::read_dir(cache)?
        .flatten()
        .filter(|entry| entry.file_name().to_string_lossy().starts_with("bench-"))
    {
        fs::remove_file(entry.path())?;
    }
    // The prefix lets the next build remove this copy if it is cut short.
    let copy = tempfile::NamedTempFile::with_prefix_in("bench-", cache)?.into_temp_path();
    fs::copy(program, &copy)?;
    Ok(copy.persist(cached)?)
}

/// Reads the testbench's lines. `None` if it did not reach its summary.
fn parse(finished: &Finished) -> Option<Report> {
    let numbers =
        |text: &str| text.split([' ', ',']).filter_map(|word| word.parse().ok()).collect::<Vec<u64>>();
    let lines =
        |prefix: &'static str| finished.output.lines().filter_map(move |line| line.strip_prefix(prefix));
    let results: Vec<[u64; 4]> = lines("RESULT ").filter_map(|line| numbers(line).try_into().ok()).collect();
    let mut messages = lines("MISMATCH ").take(KEPT_MESSAGES).map(String::from).collect_vec();
    // A broken assertion ends the simulation at once.
    let (frames, mismatches) = match finished.output.lines().find_map(|line| line.split_once("ASSERTION ")) {
        Some((_, path)) => {
            messages.push(format!("frame {}: the assertion {} fails", results.len(), path.trim()));
            (results.len() as u64, 1)
        }
        None => numbers(lines("SUMMARY ").next()?).into_iter().collect_tuple()?,
    };
    // Between two resets, results leave in the order in which their frames began.
    let mut starts =
        lines("START ").filter_map(|line| numbers(line).into_iter().collect_tuple::<(u64, u64)>());
    let latency = |&[resets, end, ..]: &[u64; 4]| {
        Some((end + 1).saturating_sub(starts.find(|start| start.0 == resets)?.1))
    };
    let max_latency = results.iter().filter_map(latency).max().unwrap_or(0);

    let same_epoch = results.iter().tuple_windows().filter(|(a, b)| a[0] == b[0]);
    let mut intervals = same_epoch.map(|(a, b)| b[1] - a[1]).collect_vec();
    if intervals.is_empty() {
        intervals.extend(results.iter().map(|[_, cycle, ..]| cycle + 1));
    }
    let count = |wanted: fn(u64, u64) -> bool| {
        results.iter().filter(|&&[.., good, graph]| wanted(good, graph)).count() as u64
    };
    (finished.success || mismatches > 0).then(|| Report {
        frames,
        mismatches,
        mean_cycles: intervals.iter().sum::<u64>() as f64 / intervals.len().max(1) as f64,
        max_cycles: intervals.iter().copied().max().unwrap_or(0),
        max_latency,
        first_graph: count(|good, graph| good == 1 && graph == 0),
        later_graph: count(|good, graph| good == 1 && graph > 0),
        failed: count(|good, _| good == 0),
        codes: None,
        encoder: None,
        bus_accesses: lines("BUS ").next().and_then(|line| numbers(line).pop()),
        messages,
    })
}
