//! What `select` and `construct` share: checkpoints, validation and the files that they write.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::Serialize;

use crate::cli::args::SpecArgs;
use crate::cli::output::{emit, emit_json, note};
use crate::cli::progress::Progress;
use crate::core::CoreSpec;
use crate::engine::bpl::BplSpec;
use crate::error::Result;
use crate::files::{self, Claims, Kind, Output};
use crate::graph::StageOrder;
use crate::reference::DecoderChoice;
use crate::results::{Rate, Settings};
use crate::search::{Checkpoint, Event, Measurement, Runner, Search};
use crate::simulation::count;
use crate::simulation::{Ebn0, Sampling};

const VALIDATION_ERRORS: u64 = 200;
const CHECKPOINT_SUFFIX: &str = ".checkpoint";

#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct SearchArgs {
    /// Test the result on this many fresh frames, or until it has 200 errors. 0 skips the test
    #[arg(long, value_name = "F", default_value = "500000", value_parser = count_or_zero)]
    validate: u64,
    /// The Es/N0 of the search, in place of --ebn0
    #[arg(long, value_name = "DB", allow_hyphen_values = true, conflicts_with = "ebn0")]
    esn0: Option<Ebn0>,
    #[command(flatten)]
    sampling: Sampling,
    /// Keep an unfinished search here, so that the same command continues it [default: --out with .checkpoint
    /// added]
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Print the result and its validation as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub spec: SpecArgs,
    #[command(flatten)]
    pub choice: DecoderChoice,
}

fn count_or_zero(text: &str) -> std::result::Result<u64, &'static str> {
    if text == "0" { Ok(0) } else { count(text) }
}

/// What a search found.
#[derive(Serialize)]
pub struct Found {
    pub ebn0_db: f64,
    pub graphs: Vec<StageOrder>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frozen: Option<Vec<usize>>,
    pub validation: Option<Validation>,
}

/// The result beside what the options gave before the search, on the same unseen frames.
#[derive(Serialize)]
pub struct Validation {
    found: Measurement,
    before: Measurement,
}

/// Where a search begins.
pub struct Start {
    core: CoreSpec,
    pub decoder: BplSpec,
    /// From --ebn0 or --esn0.
    ebn0_db: Option<f64>,
}

impl SearchArgs {
    /// Resolves the options. Those that a checkpoint beside `out` began without stay off.
    pub fn start(&mut self, ebn0: Option<Ebn0>, out: Option<&Path>) -> Result<Start> {
        if let Some(path) = self.checkpoint.clone().or(out.map(|out| suffixed(out, CHECKPOINT_SUFFIX)))
            && let Some(stored) = Checkpoint::stored_settings(&path)
        {
            self.spec.continue_file(&path, &stored, &self.choice);
        }
        let core = self.spec.resolve_for(&self.choice)?;
        let symbol_db = self.sampling.medium.symbol_db(core.spec().chain().rate());
        let ebn0_db = ebn0.or(self.esn0.map(|Ebn0(db)| Ebn0::of_symbols(db, symbol_db))).map(|Ebn0(db)| db);
        Ok(Start { decoder: BplSpec::for_search(core.spec())?, core, ebn0_db })
    }

    /// Runs `search` through a checkpoint, and removes that once `write` has stored the result.
    /// `claims` holds `out` and any other output; without `out`, `write` prints the result.
    pub fn run(
        &self,
        start: &Start,
        search: &impl Search,
        mut claims: Claims,
        out: Option<&Output>,
        write: impl FnOnce(&Found) -> Result<()>,
    ) -> Result<()> {
        let path = self.checkpoint.clone().or(out.and_then(|out| beside(out, CHECKPOINT_SUFFIX)));
        let output = claims.optional("--checkpoint", path.as_deref(), Kind::Checkpoint)?;
        let settings = Settings::new(&start.core, &self.choice)
            .with(search)
            .with(&serde_json::json!({"ebn0": start.ebn0_db, "seed": self.sampling.seed}))
            .with(&self.sampling.medium.settings());
        let mut checkpoint = output.map(|output| Checkpoint::open(output, settings)).transpose()?;
        if let (Some(path), Some(Checkpoint { resumed: true, .. })) = (&path, &checkpoint) {
            note(format_args!("continuing from {}", path.display()));
        }
        let found = self.find(start, search, checkpoint.as_mut())?;
        if !(self.json && out.is_none()) {
            write(&found)?;
        }
        checkpoint.map_or(Ok(()), Checkpoint::remove)?;
        match (self.json, out.is_none()) {
            (true, _) => emit_json(&found),
            (_, true) => Ok(()),
            _ => found.summary().into_iter().try_for_each(emit),
        }
    }

    /// Searches, and then validates the result.
    fn find<S: Search>(
        &self,
        start: &Start,
        search: &S,
        checkpoint: Option<&mut Checkpoint>,
    ) -> Result<Found> {
        let mut progress = Progress::new();
        let mut report = |event: Event| match event {
            Event::Working(what, done) => progress.show(done, || what.into()),
            Event::Finding(what) => progress.note(what),
        };
        let runner = &mut Runner::new(&self.choice, self.sampling, checkpoint, &mut report);
        let ebn0_db = start.ebn0_db.map_or_else(|| S::default_ebn0(runner, &start.decoder), Ok)?;
        let found = search.run(runner, &start.decoder, ebn0_db)?;
        let mut measure = |spec: &BplSpec| runner.validate(spec, ebn0_db, VALIDATION_ERRORS, self.validate);
        let validation = match self.validate {
            0 => None,
            _ => Some(Validation { found: measure(&found)?, before: measure(&start.decoder)? }),
        };
        let frozen = S::CHANGES_FROZEN_SET.then(|| found.code().frozen().iter().positions(|&f| f).collect());
        Ok(Found { ebn0_db, graphs: found.graphs().to_vec(), frozen, validation })
    }
}

impl Found {
    fn summary(&self) -> Vec<String> {
        let Some(Validation { found, before }) = &self.validation else { return Vec::new() };
        let line = |(name, &Measurement { frames, block_errors }): (&str, &Measurement)| {
            let Rate { value, low, high } = Rate::of(block_errors, frames).expect("validation runs a frame");
            format!(
                "{name}: BLER {value:.2e} ({low:.1e}..{high:.1e}) at {} dB, {block_errors} errors in {frames} unseen frames",
                self.ebn0_db
            )
        };
        [("found", found), ("before", before)].map(line).into()
    }

    /// A list file: the format, the command, the validation and `rows`.
    fn text(&self, header: &str, rows: impl Iterator<Item = String>) -> String {
        let notes = [command_line()].into_iter().chain(self.summary()).map(|line| format!("# {line}"));
        [header.trim_end().into()].into_iter().chain(notes).chain(rows).join("\n")
    }

    pub fn graphs_text(&self) -> String {
        self.text(files::GRAPHS_HEADER, self.graphs.iter().map(StageOrder::to_string))
    }

    pub fn frozen_text(&self) -> String {
        let rows = self.frozen.as_deref().unwrap_or_default().chunks(16).map(|row| row.iter().join(" "));
        self.text(files::FROZEN_HEADER, rows)
    }
}

/// Writes a list file, or prints it.
pub fn store(out: Option<&Output>, text: &str) -> Result<()> {
    out.map_or_else(|| emit(text), |out| out.write(format!("{text}\n").as_bytes()))
}

/// The command on one line, without the options that leave the result as it is.
fn command_line() -> String {
    const INCIDENTAL: [&str; 4] = ["--threads", "--checkpoint", "--out", "--graphs-out"];
    let arguments = crate::cli::ARGUMENTS.get().into_iter().flatten();
    let mut words = arguments.skip(1).map(|word| word.to_string_lossy().replace(char::is_control, "?"));
    let mut kept = vec!["polargen".to_string()];
    while let Some(word) = words.next() {
        if INCIDENTAL.contains(&word.as_str()) {
            words.next();
        } else if !word.split_once('=').is_some_and(|(option, _)| INCIDENTAL.contains(&option))
            && word != "--json"
        {
            kept.push(word);
        }
    }
    shlex::try_join(kept.iter().map(String::as_str)).expect("control characters are gone")
}

/// The name of `out` with a suffix, unless that is a device or a pipe.
pub fn beside(out: &Output, suffix: &str) -> Option<PathBuf> {
    out.is_stored().then(|| suffixed(out.path(), suffix))
}

fn suffixed(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
