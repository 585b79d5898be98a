//! Options and displays that the Monte Carlo commands share.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::shared::note;
use crate::simulation::parallel::{self, MAX_THREADS};
use crate::simulation::report::Style;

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
    pub fn style(&self, false_alarms: bool) -> Style {
        match (self.json, self.csv) {
            (true, _) => Style::Json,
            (_, true) => Style::Csv,
            _ => Style::Table { false_alarms },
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

/// Says when a period has passed.
pub struct Timer {
    period: Duration,
    last: Instant,
}

impl Timer {
    pub fn new(period: Duration) -> Self {
        Self { period, last: Instant::now() }
    }

    pub fn is_due(&mut self) -> bool {
        let due = self.last.elapsed() >= self.period;
        if due {
            self.last = Instant::now();
        }
        due
    }
}

/// A live line and a bar on a terminal, and a line now and then in a log.
pub struct Progress {
    bar: Option<ProgressBar>,
    timer: Timer,
}

impl Progress {
    const STEPS: u64 = 10_000;

    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{wide_msg}\n{bar:40} {percent}%, {eta} left");
        let bar = std::io::stderr()
            .is_terminal()
            .then(|| ProgressBar::new(Self::STEPS).with_style(style.expect("the template is valid")));
        let period = Duration::from_millis(if bar.is_some() { 100 } else { 10_000 });
        Self { bar, timer: Timer::new(period) }
    }

    /// Writes a line that stays.
    pub fn note(&self, line: &str) {
        self.bar.as_ref().map_or_else(|| note(line), |bar| bar.suspend(|| note(line)));
    }

    pub fn show(&mut self, done: f64, line: impl FnOnce() -> String) {
        match (self.timer.is_due(), &self.bar) {
            (false, _) => {}
            (true, None) => note(format_args!("{} ({:.0}%)", line(), 100.0 * done)),
            (true, Some(bar)) => {
                bar.set_message(line());
                bar.set_position((done * Self::STEPS as f64) as u64);
            }
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
