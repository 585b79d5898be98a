//! Spaces out what a long job does now and then, such as saving and showing its progress.

use std::time::{Duration, Instant};

pub struct Timer {
    period: Duration,
    last: Instant,
}

impl Timer {
    pub fn new(period: Duration) -> Self {
        Self { period, last: Instant::now() }
    }

    /// Whether the period has passed. If so, the next one begins.
    pub fn is_due(&mut self) -> bool {
        let due = self.last.elapsed() >= self.period;
        if due {
            self.last = Instant::now();
        }
        due
    }
}
