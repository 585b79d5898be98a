//! `polargen construct`.

use std::path::PathBuf;

use clap::value_parser;

use crate::cli::args::search::{Found, SearchArgs, beside, store};
use crate::cli::output::note;
use crate::error::{Result, refuse};
use crate::files::Kind;
use crate::search::construct::Plan;
use crate::search::select::{Method, Selection};
use crate::simulation::Ebn0;
use crate::spec::Origin;

/// The most frames that one choice of the list draws.
const SELECTION_FRAMES: u64 = 1_000_000;

/// Search for a frozen set that suits the decoder
#[derive(Debug, clap::Args)]
#[command(after_help = "\
The search starts from --construction or --frozen, and from the list that goes with it.

Examples:
  polargen construct --n 256 --k 128 --list 8 --out frozen.txt --graphs-out graphs.txt
  polargen simulate --n 256 --k 128 --frozen frozen.txt --graphs graphs.txt --ebn0 2:0.5:4")]
pub struct Args {
    /// Write the frozen set here, for --frozen
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Write the set's list of graphs here, for --graphs [default: --out with .graphs added]
    #[arg(long, value_name = "FILE")]
    graphs_out: Option<PathBuf>,
    /// The Eb/N0 of the search and its test [default: where the starting code has a block error rate of 3e-3]
    #[arg(long, value_name = "DB", allow_hyphen_values = true)]
    ebn0: Option<Ebn0>,
    /// The number of rounds, each of which improves the frozen set and then selects its graphs again
    #[arg(long, value_name = "R", default_value_t = 2, value_parser = value_parser!(u32).range(1..))]
    rounds: u32,
    /// The generations of evolution in each round. With 0, a round only removes codewords of low weight
    #[arg(long, value_name = "G", default_value_t = 20)]
    generations: u32,
    /// The number of frozen sets that each generation tries
    #[arg(long, value_name = "SETS", default_value_t = 64, value_parser = value_parser!(u32).range(2..=4096))]
    population: u32,
    /// How many stages next to the encoder's input the graphs leave in place [default: all but 8]
    #[arg(long, value_name = "P", visible_alias = "fixed")]
    fixed_stages: Option<usize>,
    /// The most graphs that each round scores
    #[arg(long, value_name = "C", default_value_t = 720, value_parser = value_parser!(u32).range(1..=400_000))]
    candidates: u32,
    /// The most failed frames on which the graphs are scored for one place in the list
    #[arg(long, value_name = "D", default_value_t = 500, value_parser = value_parser!(u32).range(1..=100_000))]
    failures: u32,
    #[command(flatten)]
    search: SearchArgs,
}

impl Args {
    pub fn run(mut self) -> Result<()> {
        let start = self.search.start(self.ebn0, Some(&self.out))?;
        let spec = &start.decoder;
        if let Origin::Nr(_) = spec.origin() {
            refuse!("--nr: the standard fixes the frozen set; `polargen select` searches a list for it");
        }
        if spec.code().is_systematic() {
            refuse!("--systematic leaves the block errors as they are; search the frozen set without it");
        }
        if !spec.code().frozen()[spec.chain().window()].contains(&true) {
            refuse!("--k and --crc leave no position to freeze; lower --k");
        }
        let selection = Selection {
            method: Method::Sequential,
            size: spec.graphs().len(),
            fixed_stages: self.fixed_stages,
            candidates: self.candidates as usize,
            failures: self.failures as usize,
            frames: SELECTION_FRAMES,
            distance: None,
        };
        selection.check(spec.code().stages())?;
        self.search.choice.build(spec)?;
        let (rounds, generations, population) = (self.rounds, self.generations, self.population as usize);
        let plan = Plan { rounds, generations, population, selection };
        let mut claims = self.search.spec.claims();
        let out = claims.claim("--out", &self.out, Kind::Frozen)?;
        let graphs_out = self.graphs_out.clone().or(beside(&out, ".graphs"));
        let graphs_out = claims.optional("--graphs-out", graphs_out.as_deref(), Kind::Graphs)?;

        let write = |found: &Found| {
            store(Some(&out), &found.frozen_text())?;
            let Some(list) = &graphs_out else { return Ok(()) };
            store(Some(list), &found.graphs_text())?;
            let (frozen, graphs) = (self.out.display(), list.path().display());
            note(format_args!("use it with --frozen {frozen} --graphs {graphs}"));
            Ok(())
        };
        self.search.run(&start, &plan, claims, Some(&out), write)
    }
}
