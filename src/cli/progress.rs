//! Shows how far a long job has come.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::output::note;
use crate::simulation::Timer;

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
