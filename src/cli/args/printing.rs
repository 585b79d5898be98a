//! How the Monte Carlo commands print their results.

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
