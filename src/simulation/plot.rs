//! Curves from result files, as SVG.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use itertools::Itertools;
use plotters::prelude::*;

use super::record::{self, Record, Run};
use super::{Rate, Tally, counts};
use crate::error::{Error, Result, refuse};
use crate::files;

const SIZE: (u32, u32) = (880, 600);
const FONT: &str = "sans-serif";
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Metric {
    /// Block error rate
    Bler,
    /// Bit error rate of the payload
    Ber,
    /// Wrong payloads reported as good, per frame
    Undetected,
    /// Frames of pure noise reported as good, per frame
    FalseAlarms,
    /// Mean iterations
    Iterations,
    /// Mean cycles per frame
    Cycles,
}

impl Metric {
    fn axis(self) -> &'static str {
        match self {
            Self::Bler => "Block error rate",
            Self::Ber => "Bit error rate",
            Self::Undetected => "Undetected error rate",
            Self::FalseAlarms => "False alarm rate",
            Self::Iterations => "Mean iterations",
            Self::Cycles => "Mean cycles per frame",
        }
    }

    /// `None` where a logarithmic axis has no place for it.
    fn of(self, tally: &Tally) -> Option<Rate> {
        let exactly = |value| Rate { value, low: value, high: value };
        let rate = match self {
            Self::Bler => tally.bler(),
            Self::Ber => tally.ber(),
            Self::Undetected => Rate::of(tally.undetected_errors, tally.frames),
            Self::FalseAlarms => tally.false_alarm_rate(),
            Self::Iterations => tally.mean_iterations().map(exactly),
            Self::Cycles => tally.mean_cycles().map(exactly),
        };
        rate.filter(|rate| rate.value > 0.0)
    }
}

pub struct Curve {
    pub label: String,
    /// Set if the label is not the user's own.
    unnamed: Option<Run>,
    points: Vec<(f64, Tally)>,
}

impl Curve {
    /// How many of its points have nothing to show.
    pub fn empty_points(&self, metric: Metric) -> usize {
        self.points.iter().filter(|(_, tally)| metric.of(tally).is_none()).count()
    }

    fn shown(&self, metric: Metric) -> Vec<(f64, Rate)> {
        let points = self.points.iter().filter_map(|(ebn0, tally)| Some((*ebn0, metric.of(tally)?)));
        points.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect()
    }
}

/// A curve for each run in the files, which hold JSON lines or CSV.
pub fn read_curves(paths: &[PathBuf]) -> Result<Vec<Curve>> {
    let mut curves = Vec::new();
    for path in paths {
        let text = files::read_long_text(path)?;
        let found = match text.trim_start().starts_with('{') {
            true => from_records(record::parse(&text, path)?),
            false => from_rows(counts::parse(&text, path)?, path),
        };
        if found.is_empty() {
            refuse!("{} holds no results; give a file that `polargen simulate` wrote", path.display());
        }
        curves.extend(found);
    }
    tell_apart(&mut curves);
    Ok(curves)
}

fn from_records(records: Vec<Record>) -> Vec<Curve> {
    let mut runs: Vec<(Run, Vec<(f64, Tally)>)> = Vec::new();
    for Record { ebn0_db, tally, run, .. } in records {
        match runs.iter_mut().find(|(known, _)| known.settings == run.settings && known.label == run.label) {
            Some((_, points)) => points.push((ebn0_db, tally)),
            None => runs.push((run, vec![(ebn0_db, tally)])),
        }
    }
    let curve = |(run, points): (Run, _)| Curve {
        label: run.name(),
        unnamed: run.label.is_none().then_some(run),
        points,
    };
    runs.into_iter().map(curve).collect()
}

fn from_rows(rows: Vec<counts::Row>, path: &Path) -> Vec<Curve> {
    let mut curves: Vec<Curve> = Vec::new();
    for counts::Row { ebn0_db, frames, block_errors, label } in rows {
        let label = label.unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into());
        let point = (ebn0_db, Tally { frames, block_errors, ..Tally::default() });
        match curves.iter_mut().find(|curve| curve.label == label) {
            Some(curve) => curve.points.push(point),
            None => curves.push(Curve { label, unnamed: None, points: vec![point] }),
        }
    }
    curves
}

/// Adds to equal default labels the settings that their runs differ in.
fn tell_apart(curves: &mut [Curve]) {
    let runs = curves.iter().filter_map(|curve| curve.unnamed.clone()).collect_vec();
    for curve in curves {
        let Some(own) = &curve.unnamed else { continue };
        let namesakes = runs.iter().filter(|run| run.name() == own.name());
        let keys = namesakes.flat_map(|run| {
            let keys = own.settings.differing(&run.settings).collect_vec();
            // A digest means little to a reader, so it stands only where nothing else differs.
            let readable =
                keys.iter().copied().filter(|key| !["frozen", "graphs"].contains(key)).collect_vec();
            if readable.is_empty() { keys } else { readable }
        });
        curve
            .label
            .extend(keys.unique().filter_map(|key| Some(format!(", {key} {:.8}", own.settings.text(key)?))));
    }
}

/// XML has no way to write most control characters. The SVG writer escapes the rest.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || ['\u{FFFE}', '\u{FFFF}'].contains(&c), " ")
}

pub fn svg(curves: &[Curve], metric: Metric, title: Option<&str>) -> Result<String> {
    let points = curves.iter().flat_map(|curve| curve.shown(metric)).collect_vec();
    let span = |values: Vec<f64>| values.into_iter().minmax().into_option();
    let (Some((left, right)), Some((low, high))) = (
        span(points.iter().map(|point| point.0).collect()),
        span(points.iter().flat_map(|(_, rate)| [rate.low, rate.high]).collect()),
    ) else {
        refuse!("no point has a value above zero for --metric; simulate more frames or a lower Eb/N0");
    };
    let margin = ((right - left) / 40.0).max(0.02);
    let (lowest, highest) = (low.log10().floor(), high.log10().ceil());
    let ranges = [left - margin..right + margin, 10f64.powf(lowest.min(highest - 1.0))..10f64.powf(highest)];
    let mut text = String::new();
    draw(&mut text, curves, metric, title, ranges)
        .map_err(|why| Error::Tool(format!("cannot draw the plot: {why}")))?;
    Ok(text)
}

fn draw(
    text: &mut String,
    curves: &[Curve],
    metric: Metric,
    title: Option<&str>,
    [across, up]: [std::ops::Range<f64>; 2],
) -> std::result::Result<(), DrawingAreaErrorKind<std::io::Error>> {
    let area = SVGBackend::with_string(text, SIZE).into_drawing_area();
    area.fill(&WHITE)?;
    let mut builder = ChartBuilder::on(&area);
    builder.margin(18).x_label_area_size(48).y_label_area_size(68);
    if let Some(title) = title {
        builder.caption(printable(title), (FONT, 22));
    }
    let is_mean = matches!(metric, Metric::Iterations | Metric::Cycles);
    let mut chart = builder.build_cartesian_2d(across, up.log_scale())?;
    chart
        .configure_mesh()
        .x_desc("Eb/N0 (dB)")
        .y_desc(metric.axis())
        .x_max_light_lines(0)
        .y_label_formatter(&|&y| if is_mean { format!("{y}") } else { format!("{y:.0e}") })
        .label_style((FONT, 17))
        .light_line_style(BLACK.mix(0.06))
        .draw()?;
    for (index, curve) in curves.iter().enumerate() {
        let (colour, points) = (COLOURS[index % COLOURS.len()], curve.shown(metric));
        // When the colours repeat, the markers become hollow, and then larger.
        let round = index / COLOURS.len();
        let (radius, fill) = (4 + round as u32 / 2 * 3, if round.is_multiple_of(2) { colour } else { WHITE });
        let line = LineSeries::new(points.iter().map(|(x, rate)| (*x, rate.value)), colour.stroke_width(2));
        let marker = move |at| {
            EmptyElement::at(at)
                + Circle::new((0, 0), radius, fill.filled())
                + Circle::new((0, 0), radius, colour)
        };
        chart.draw_series(line)?.label(printable(&curve.label)).legend(move |(x, y)| {
            EmptyElement::at((x + 10, y))
                + PathElement::new([(-10, 0), (10, 0)], colour.stroke_width(2))
                + Circle::new((0, 0), radius, fill.filled())
                + Circle::new((0, 0), radius, colour)
        });
        chart.draw_series(
            points.iter().map(|(x, rate)| PathElement::new([(*x, rate.low), (*x, rate.high)], colour)),
        )?;
        chart.draw_series(points.iter().map(|(x, rate)| marker((*x, rate.value))))?;
    }
    chart
        .configure_series_labels()
        .position(if is_mean { SeriesLabelPosition::UpperRight } else { SeriesLabelPosition::LowerLeft })
        .label_font((FONT, 16))
        .background_style(WHITE.mix(0.85))
        .border_style(BLACK.mix(0.3))
        .draw()?;
    area.present()
}
