//! `polargen plot`.

use std::path::PathBuf;

use crate::cli::output::{emit, note, warn};
use crate::error::{Result, refuse};
use crate::files::{Claims, Kind};
use crate::results::plot::{self, Metric};

/// Draw error-rate curves as an SVG picture
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  polargen plot list-8.jsonl list-32.jsonl --out bler.svg
  polargen plot a.jsonl b.jsonl --label 'Q7.2' --label 'Q6.1' --metric cycles --out cycles.svg")]
pub struct Args {
    /// The result files of `polargen simulate` or `merge` to draw
    ///
    /// A file may also be AFF3CT's trace, or CSV with the column ebn0_db and either bler or both frames and
    /// block_errors.
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Write the SVG here [default: print it]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// What the vertical axis shows
    #[arg(long, default_value = "bler")]
    metric: Metric,
    /// The heading of the picture
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The name of the next curve; repeat it for each [default: each run's --label, or its decoder and code]
    #[arg(long, value_name = "TEXT")]
    label: Vec<String>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut warnings = Vec::new();
        let mut curves = plot::read_curves(&self.files, &mut warnings)?;
        warn(warnings);
        if self.label.len() > curves.len() {
            refuse!(
                "--label is given {} times for {} curves; give one a curve",
                self.label.len(),
                curves.len()
            );
        }
        curves.iter_mut().zip(self.label).for_each(|(curve, label)| curve.label = label);
        let svg = plot::svg(&curves, self.metric, self.title.as_deref())?;
        for curve in &curves {
            if let empty @ 1.. = curve.empty_points(self.metric) {
                note(format_args!(
                    "note: left out {empty} point(s) of {} with no value for --metric",
                    curve.label
                ));
            }
        }
        let Some(path) = &self.out else { return emit(svg.trim_end()) };
        if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
            refuse!("--out {}: the plot is SVG; end the name in .svg", path.display());
        }
        Claims::reading(&self.files).claim("--out", path, Kind::Plot)?.write(svg.as_bytes())
    }
}
