//! The options of the Monte Carlo commands.

use crate::channel::Medium;
use crate::results::report::{Extras, Style};
use crate::simulation::parallel::{self, MAX_THREADS};

/// Which frames are drawn, and on how many threads.
#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Sampling {
    /// Seed of payloads and noise
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// Threads; the result does not depend on their number [default: all cores]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS as i64))]
    threads: Option<u16>,
    #[command(flatten)]
    pub medium: Medium,
}

impl Sampling {
    pub fn threads(&self) -> usize {
        self.threads.map_or_else(parallel::all_cores, usize::from)
    }
}

/// How records are printed.
#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Printing {
    /// Print one JSON object for each point
    #[arg(long)]
    json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

impl Printing {
    pub fn style(&self, extras: Extras) -> Style {
        match (self.json, self.csv) {
            (true, _) => Style::Json,
            (_, true) => Style::Csv(extras),
            _ => Style::Table(extras),
        }
    }
}

/// A positive count, also written as `1e6` or `1_000_000`.
pub fn count(text: &str) -> Result<u64, &'static str> {
    match text.replace('_', "").parse::<f64>() {
        Ok(count @ 1.0..=1e15) if count.fract() == 0.0 => Ok(count as u64),
        _ => Err("use a whole number from 1 to 1e15"),
    }
}
