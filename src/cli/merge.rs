//! `polargen merge`.

use std::path::PathBuf;

use crate::cli::args::Printing;
use crate::cli::output::{emit, note};
use crate::error::{Result, refuse};
use crate::files::Claims;
use crate::results::merge::{merge, shortfall};
use crate::results::record;
use crate::results::report::Extras;
use crate::simulation::count;

/// Add up the results of a simulation that ran in parts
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
    /// Report the input buffer that is needed if frames arrive at this interval [default: that of the files]
    #[arg(long, value_name = "CYCLES", value_parser = count)]
    interval: Option<u64>,
    #[command(flatten)]
    printing: Printing,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut records = merge(&self.files)?;
        if self.interval.is_some() && records.iter().all(|record| record.tally.worst_cycles.is_none()) {
            refuse!("--interval: {} holds no cycles; leave the option out", self.files[0].display());
        }
        for record in &mut records {
            record.run.interval = self.interval.or(record.run.interval);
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
        let style = self.printing.style(Extras {
            esn0: records.iter().any(|record| record.run.symbol_db.is_some()),
            noise: records.iter().any(|record| record.tally.noise_frames > 0),
            buffer: records.iter().any(|record| record.run.interval.is_some()),
        });
        style.header().into_iter().chain(records.iter().map(|record| style.row(record))).try_for_each(emit)
    }
}
