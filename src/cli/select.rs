//! `polargen select`.

use std::path::PathBuf;

use crate::cli::args::search::{Found, SearchArgs, store};
use clap::value_parser;

use crate::cli::args::SpecArgs;
use crate::cli::args::count;
use crate::core::HardwareOptions;
use crate::engine::bpl::BplSpec;
use crate::error::{Result, refuse};
use crate::files::Kind;
use crate::reference::DecoderChoice;
use crate::results::Settings;
use crate::search::Runner;
use crate::search::select::{Method, Selection};
use crate::simulation::Ebn0;

/// Search a list of graphs for a code and a decoder
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  polargen select --n 1024 --k 384 --list 32 --out graphs.txt
  polargen select --nr uplink --a 200 --e 600 --list 8 --ebn0 2 --out graphs.txt
  polargen select --method best --fixed-stages 4 --crc crc24c --out best.txt
  polargen simulate --n 1024 --k 384 --graphs graphs.txt --ebn0 2:0.25:3")]
pub struct Args {
    /// Write the list here, for --graphs [default: print it]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// How the graphs are chosen
    #[arg(long, default_value = "sequential")]
    method: Method,
    /// Eb/N0 of the search and the validation [default: where the first graph loses 2% of the frames]
    #[arg(long, value_name = "DB", allow_hyphen_values = true)]
    ebn0: Option<Ebn0>,
    /// Stages next to u that stay in place, the paper's p [default: all but 8; none for random]
    #[arg(long, value_name = "P", visible_alias = "fixed")]
    fixed_stages: Option<usize>,
    /// The most graphs that are scored; those with the lowest error bound are taken
    #[arg(long, value_name = "C", default_value_t = 1000, value_parser = value_parser!(u32).range(1..=400_000))]
    candidates: u32,
    /// The most failed frames that one choice rests on
    #[arg(long, value_name = "D", default_value_t = 500, value_parser = value_parser!(u32).range(1..=100_000))]
    failures: u32,
    /// The most frames that are drawn to find those
    #[arg(long, value_name = "F", default_value = "2000000", value_parser = count)]
    frames: u64,
    /// For --method bound, the least Hamming distance between two stage orders [default: 3]
    #[arg(long, value_name = "PLACES")]
    distance: Option<usize>,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    spec: SpecArgs,
    #[command(flatten)]
    choice: DecoderChoice,
}

impl Args {
    pub fn run(mut self) -> Result<()> {
        self.search.adopt_gain(&mut self.spec, &self.choice, self.out.as_deref());
        let core = self.spec.resolve_for(&self.choice)?;
        let (spec, stages) = (&BplSpec::for_search(core.spec())?, core.spec().code().stages());
        let mut selection = Selection {
            method: self.method,
            size: spec.graphs().len(),
            fixed_stages: self.fixed_stages,
            candidates: self.candidates as usize,
            failures: self.failures as usize,
            frames: self.frames,
            distance: self.distance,
        };
        if self.spec.config_of_code(&HardwareOptions::default(), None)?.options.list.is_none() {
            selection.size = selection.size.min(selection.most(stages));
        }
        if !self.choice.uses_graphs() {
            refuse!(
                "--decoder {} has no list of graphs to select; choose another decoder",
                self.choice.decoder
            );
        }
        selection.check(stages)?;
        let before = spec.with_graphs(spec.graphs()[..selection.size].to_vec())?;
        self.choice.build(&before)?;

        let ebn0 = self.search.ebn0(self.ebn0, spec);
        let settings =
            Settings::new(&core, &self.choice).with(&selection).with(&serde_json::json!({"ebn0": ebn0}));
        let search = |runner: &mut Runner| {
            let ebn0_db = ebn0.map_or_else(|| Selection::default_ebn0(runner, spec), Ok)?;
            let graphs = selection.run(runner, spec, ebn0_db)?;
            let found = spec.with_graphs(graphs.clone())?;
            let validation = self.search.validate(runner, ebn0_db, &found, &before)?;
            Ok(Found { ebn0_db, graphs, frozen: None, validation })
        };
        let mut claims = self.spec.claims();
        let out = claims.optional("--out", self.out.as_deref(), Kind::Graphs)?;
        let write = |found: &Found| store(out.as_ref(), &found.graphs_text());
        self.search.run(&self.choice, settings, claims, out.as_ref(), search, write)
    }
}
