//! Curves from result files, as SVG.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use itertools::Itertools;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::record::{self, Record, Run};
use super::{Rate, Tally, counts};
use crate::error::{Error, Result, refuse};
use crate::files;

/// The plot's size in pixels. The legend is added below, where it covers no curve.
pub const SIZE: (u32, u32) = (880, 600);
const LEGEND_LEFT: u32 = 86;
const LEGEND_ROW: u32 = 24;
/// The room for a line and its marker, and a generous width for a letter.
const LEGEND_KEY: u32 = 32;
const LEGEND_LETTER: u32 = 8;
const BOUND: &str = "None counted: upper end of the 95% interval";
pub const FONT: &str = "sans-serif";
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub const COLOURS: [RGBColor; 7] = [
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

    /// `None` where nothing was measured. A rate of zero has only its upper bound to show.
    fn of(self, point: &Point) -> Option<Rate> {
        let tally = match point {
            Point::Tally(tally) => tally,
            Point::Bler(errors) => return errors.rate().filter(|rate| self == Self::Bler && rate.high > 0.0),
        };
        let rate = match self {
            Self::Bler => tally.bler(),
            Self::Ber => tally.ber(),
            Self::Undetected => Rate::of(tally.undetected_errors, tally.frames),
            Self::FalseAlarms => tally.false_alarm_rate(),
            Self::Iterations => tally.mean_iterations().map(Rate::exactly),
            Self::Cycles => tally.mean_cycles().map(Rate::exactly),
        };
        rate.filter(|rate| rate.high > 0.0)
    }
}

enum Point {
    Tally(Box<Tally>),
    /// From a table, of which only the block errors are read.
    Bler(counts::Errors),
}

pub struct Curve {
    pub label: String,
    /// The curve's run, if the label is a default one that may need more detail.
    unnamed: Option<Run>,
    points: Vec<(f64, Point)>,
    /// What is added to each Eb/N0, if the curve is drawn over Es/N0.
    symbol_db: Option<f64>,
}

impl Curve {
    /// How many of its points have nothing to show.
    pub fn empty_points(&self, metric: Metric) -> usize {
        self.points.len() - self.shown(metric).len()
    }

    fn shown(&self, metric: Metric) -> Vec<(f64, Rate)> {
        let points = self
            .points
            .iter()
            .filter_map(|(ebn0, point)| Some((ebn0 + self.symbol_db.unwrap_or(0.0), metric.of(point)?)));
        points.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect()
    }
}

/// A curve for each run in the files, which hold JSON lines, CSV or a trace of AFF3CT.
pub fn read_curves(paths: &[PathBuf], warnings: &mut Vec<String>) -> Result<Vec<Curve>> {
    let mut curves = Vec::new();
    for path in paths {
        let text = files::read_long_text(path)?;
        let found = match text.trim_start().starts_with('{') {
            true => from_records(record::parse(&text, path)?),
            false => from_rows(counts::parse(&text, path, warnings)?, path),
        };
        if found.is_empty() {
            refuse!("{} holds no results; give a file that `polargen simulate` wrote", path.display());
        }
        curves.extend(found);
    }
    if curves.iter().any(|curve| curve.symbol_db.is_none()) {
        curves.iter_mut().for_each(|curve| curve.symbol_db = None);
    }
    tell_apart(&mut curves);
    Ok(curves)
}

fn from_records(records: Vec<Record>) -> Vec<Curve> {
    let mut runs: Vec<(Run, Vec<(f64, Point)>)> = Vec::new();
    for Record { ebn0_db, tally, run, .. } in records {
        let point = (ebn0_db, Point::Tally(Box::new(tally)));
        match runs.iter_mut().find(|(known, _)| known.settings == run.settings && known.label == run.label) {
            Some((_, points)) => points.push(point),
            None => runs.push((run, vec![point])),
        }
    }
    let curve = |(run, points): (Run, _)| Curve {
        label: run.name(),
        symbol_db: run.symbol_db,
        unnamed: run.label.is_none().then_some(run),
        points,
    };
    runs.into_iter().map(curve).collect()
}

fn from_rows(rows: Vec<counts::Row>, path: &Path) -> Vec<Curve> {
    let mut curves: Vec<Curve> = Vec::new();
    for counts::Row { ebn0_db, errors, label } in rows {
        let label = label.unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into());
        let point = (ebn0_db, Point::Bler(errors));
        match curves.iter_mut().find(|curve| curve.label == label) {
            Some(curve) => curve.points.push(point),
            None => curves.push(Curve { label, unnamed: None, points: vec![point], symbol_db: None }),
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
            // The frozen set and the graphs are only digests, so a label names them only if nothing else
            // differs.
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
        span(points.iter().flat_map(|(_, rate)| [rate.low, rate.high]).filter(|&y| y > 0.0).collect()),
    ) else {
        let are_tables = curves.iter().all(|curve| matches!(curve.points[0].1, Point::Bler(_)));
        let remedy = match metric {
            _ if are_tables && metric != Metric::Bler => {
                "CSV and traces serve only --metric bler, so give the file of `simulate --out`"
            }
            Metric::FalseAlarms => "simulate with --noise-frames",
            Metric::Cycles => "simulate the core, with --decoder bpl",
            Metric::Iterations => "simulate a decoder that iterates",
            _ => "simulate some frames",
        };
        refuse!("no point has a value for --metric; {remedy}");
    };
    let margin = ((right - left) / 40.0).max(0.02);
    let (lowest, highest) = (low.log10().floor(), high.log10().ceil());
    // The lowest decade loses its label if rounding puts it just outside.
    let bottom = 0.999 * 10f64.powf(lowest.min(highest - 1.0));
    let ranges = [left - margin..right + margin, bottom..10f64.powf(highest)];
    let mut text = String::new();
    draw(&mut text, curves, metric, title, ranges)
        .map_err(|why| Error::Tool(format!("cannot draw the plot: {why}")))?;
    Ok(text)
}

pub type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;
/// A disc and its outline.
type Marker = [Circle<(i32, i32), u32>; 2];

/// The colour of a curve, and its marker around (0, 0).
fn style(index: usize) -> (RGBColor, Marker) {
    // When the colours repeat, the markers become hollow, and then larger.
    let (colour, round) = (COLOURS[index % COLOURS.len()], index / COLOURS.len());
    let (radius, fill) = (4 + round as u32 / 2 * 3, if round.is_multiple_of(2) { colour } else { WHITE });
    (colour, [Circle::new((0, 0), radius, fill.filled()), Circle::new((0, 0), radius, colour)])
}

/// A triangle that points down from (0, 0).
fn bound_marker(colour: RGBColor) -> PathElement<(i32, i32)> {
    PathElement::new([(0, 0), (6, 0), (0, 10), (-6, 0), (0, 0)], colour.stroke_width(2))
}

/// `labels` has one for each of the `curves`, and then perhaps one for the bounds.
fn draw_legend(
    area: &DrawingArea<SVGBackend, Shift>,
    labels: &[String],
    curves: usize,
    rows: usize,
    column: u32,
) -> Drawn {
    let font = TextStyle::from((FONT, 16)).pos(Pos::new(HPos::Left, VPos::Center));
    for (index, label) in labels.iter().enumerate() {
        let x = (LEGEND_LEFT + (index / rows) as u32 * column) as i32;
        let y = ((index % rows) as u32 * LEGEND_ROW + LEGEND_ROW / 2) as i32;
        if index < curves {
            let (colour, [fill, edge]) = style(index);
            let line = PathElement::new([(-10, 0), (10, 0)], colour.stroke_width(2));
            area.draw(&(EmptyElement::at((x + 10, y)) + line + fill + edge))?;
        } else {
            area.draw(&(EmptyElement::at((x + 10, y - 5)) + bound_marker(BLACK)))?;
        }
        area.draw_text(label, &font, (x + LEGEND_KEY as i32, y))?;
    }
    Ok(())
}

fn draw(
    text: &mut String,
    curves: &[Curve],
    metric: Metric,
    title: Option<&str>,
    [across, up]: [std::ops::Range<f64>; 2],
) -> Drawn {
    let mut labels = curves.iter().map(|curve| printable(&curve.label)).collect_vec();
    if curves.iter().flat_map(|curve| curve.shown(metric)).any(|(_, rate)| rate.value == 0.0) {
        labels.push(BOUND.into());
    }
    let letters = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
    let column = LEGEND_KEY + (letters.min(1000) as u32 + 2) * LEGEND_LETTER;
    let width = SIZE.0.max(LEGEND_LEFT + column);
    let rows = labels.len().div_ceil(((width - LEGEND_LEFT) / column) as usize);
    let whole =
        SVGBackend::with_string(text, (width, SIZE.1 + rows as u32 * LEGEND_ROW + 12)).into_drawing_area();
    whole.fill(&WHITE)?;
    let (area, below) = whole.split_vertically(SIZE.1);
    draw_legend(&below, &labels, curves.len(), rows, column)?;
    let mut builder = ChartBuilder::on(&area);
    builder.margin(18).x_label_area_size(48).y_label_area_size(68);
    if let Some(title) = title {
        builder.caption(printable(title), (FONT, 22));
    }
    let is_mean = matches!(metric, Metric::Iterations | Metric::Cycles);
    let is_esn0 = curves.iter().any(|curve| curve.symbol_db.is_some());
    let mut chart = builder.build_cartesian_2d(across, up.log_scale())?;
    chart
        .configure_mesh()
        .x_desc(if is_esn0 { "Es/N0 (dB)" } else { "Eb/N0 (dB)" })
        .y_desc(metric.axis())
        .x_max_light_lines(0)
        .y_label_formatter(&|&y| if is_mean { format!("{y}") } else { format!("{y:.0e}") })
        .label_style((FONT, 17))
        .light_line_style(BLACK.mix(0.06))
        .draw()?;
    for (index, curve) in curves.iter().enumerate() {
        let (colour, _) = style(index);
        let (points, bounds): (Vec<_>, Vec<_>) =
            curve.shown(metric).into_iter().partition(|(_, rate)| rate.value > 0.0);
        let marker = |at| {
            let (_, [fill, edge]) = style(index);
            EmptyElement::at(at) + fill + edge
        };
        chart.draw_series(LineSeries::new(
            points.iter().map(|(x, rate)| (*x, rate.value)),
            colour.stroke_width(2),
        ))?;
        chart.draw_series(
            bounds.iter().map(|(x, rate)| EmptyElement::at((*x, rate.high)) + bound_marker(colour)),
        )?;
        chart.draw_series(
            points.iter().map(|(x, rate)| PathElement::new([(*x, rate.low), (*x, rate.high)], colour)),
        )?;
        chart.draw_series(points.iter().map(|(x, rate)| marker((*x, rate.value))))?;
    }
    whole.present()
}
