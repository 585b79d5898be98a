//! How the Monte Carlo commands print their results, and read their counts.

use crate::results::report::{Extras, Style};

/// How records are printed.
#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Printing {
    /// Print one JSON object for each point
    #[arg(long)]
    json: bool,
    /// Print the results as CSV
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
