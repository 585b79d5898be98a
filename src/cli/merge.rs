//! `polargen merge`.

use std::path::PathBuf;

use crate::cli::args::Printing;
use crate::cli::output::{emit, note};
use crate::error::{Result, refuse};
use crate::files::Claims;
use crate::results::merge::{merge, shortfall};
use crate::results::record;

/// Add up the shards of a simulation
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  polargen merge shard-*.jsonl --out curve.jsonl
  polargen merge curve.jsonl --csv")]
pub struct Args {
    /// Result files of `polargen simulate`, from --out or --json
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Write the sums as a result file
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    printing: Printing,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let records = merge(&self.files)?;
        for record in &records {
            if let Some(what) = shortfall(record) {
                note(format_args!("warning: at {} dB {what}", record.ebn0_db));
            }
        }
        if let Some(path) = &self.out {
            let (output, stored) = record::claim(Claims::reading(&self.files), path)?;
            for old in stored {
                let covered = records.iter().any(|new| {
                    new.ebn0_db == old.ebn0_db
                        && new.run.mismatch(&old.run).is_none()
                        && new.tally.frames >= old.tally.frames
                        && old.run.shards.iter().all(|shard| new.run.shards.contains(shard))
                });
                if !covered {
                    refuse!("--out {} holds results that the sums lack; choose another file", path.display());
                }
            }
            record::write(&output, &records)?;
        }
        let style = self.printing.style(records.iter().any(|record| record.tally.noise_frames > 0));
        style.header().into_iter().chain(records.iter().map(|record| style.row(record))).try_for_each(emit)
    }
}
