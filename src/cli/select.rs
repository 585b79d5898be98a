//! `polargen select`.

use std::path::PathBuf;

use clap::value_parser;

use crate::cli::args::search::{Found, SearchArgs, store};
use crate::core::HardwareOptions;
use crate::error::{Result, refuse};
use crate::files::Kind;
use crate::search::select::{Method, Selection};
use crate::simulation::Ebn0;
use crate::simulation::count;

/// Search for a list of graphs that suits a code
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
    /// The Eb/N0 of the search and its test [default: where the first graph loses 2% of the frames]
    #[arg(long, value_name = "DB", allow_hyphen_values = true)]
    ebn0: Option<Ebn0>,
    /// How many stages next to the encoder's input stay in place [default: all but 8, or none for random]
    #[arg(long, value_name = "P", visible_alias = "fixed")]
    fixed_stages: Option<usize>,
    /// The most graphs to score. Those with the lowest error bound are taken
    #[arg(long, value_name = "C", default_value_t = 1000, value_parser = value_parser!(u32).range(1..=400_000))]
    candidates: u32,
    /// The most failed frames on which the graphs are scored for one place in the list
    #[arg(long, value_name = "D", default_value_t = 500, value_parser = value_parser!(u32).range(1..=100_000))]
    failures: u32,
    /// The most frames to decode in the search for those failures
    #[arg(long, value_name = "F", default_value = "2000000", value_parser = count)]
    frames: u64,
    /// For --method bound, the fewest places in which any two stage orders differ [default: 3]
    #[arg(long, value_name = "PLACES")]
    distance: Option<usize>,
    #[command(flatten)]
    search: SearchArgs,
}

impl Args {
    pub fn run(mut self) -> Result<()> {
        let mut start = self.search.start(self.ebn0, self.out.as_deref())?;
        let (spec, stages, choice) = (&start.decoder, start.decoder.code().stages(), &self.search.choice);
        let mut selection = Selection {
            method: self.method,
            size: spec.graphs().len(),
            fixed_stages: self.fixed_stages,
            candidates: self.candidates as usize,
            failures: self.failures as usize,
            frames: self.frames,
            distance: self.distance,
        };
        if self.search.spec.config_of_code(&HardwareOptions::default(), None)?.options.list.is_none() {
            selection.size = selection.size.min(selection.most(stages));
        }
        if !choice.uses_graphs() {
            refuse!("--decoder {} has no list of graphs to select; choose another decoder", choice.decoder);
        }
        selection.check(stages)?;
        start.decoder = spec.with_graphs(spec.graphs()[..selection.size].to_vec())?;
        choice.build(&start.decoder)?;

        let mut claims = self.search.spec.claims();
        let out = claims.optional("--out", self.out.as_deref(), Kind::Graphs)?;
        let write = |found: &Found| store(out.as_ref(), &found.graphs_text());
        self.search.run(&start, &selection, claims, out.as_ref(), write)
    }
}
