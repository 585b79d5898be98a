//! Runs a batch without the interpreter lock. The caller's thread takes part, so a short batch starts no thread.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Instant;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::exception;
use crate::job::{REPORT_PERIOD, check_in};

pub struct Batch<'a> {
    frames: usize,
    done: AtomicUsize,
    report: &'a Py<PyAny>,
    /// Python handles signals only on its main thread, so only the caller's thread checks for them.
    caller: ThreadId,
    last_report: Mutex<Instant>,
    interruption: OnceLock<PyErr>,
}

impl<'a> Batch<'a> {
    /// Runs `work` on so many `frames`. An exception from `report` or from a signal's handler stops it, and is raised.
    pub fn run(
        frames: usize,
        report: &'a Bound<PyAny>,
        work: impl FnOnce(&Self) -> polargen::Result<()> + Send,
    ) -> PyResult<()> {
        let batch = Self {
            frames,
            done: AtomicUsize::new(0),
            report: report.as_unbound(),
            caller: thread::current().id(),
            last_report: Mutex::new(Instant::now()),
            interruption: OnceLock::new(),
        };
        let outcome = report.py().detach(|| work(&batch));
        batch.interruption.into_inner().map_or_else(|| outcome.map_err(exception), Err)
    }

    pub fn count_frame(&self) {
        self.done.fetch_add(1, Relaxed);
    }

    /// On the caller's thread, this also reports the progress now and then.
    pub fn should_stop(&self) -> bool {
        if thread::current().id() == self.caller {
            let mut last_report = self.last_report.lock().unwrap_or_else(PoisonError::into_inner);
            if last_report.elapsed() >= REPORT_PERIOD {
                let (done, frames) = (self.done.load(Relaxed), self.frames);
                if let Err(error) =
                    check_in(self.report, done as f64 / frames as f64, &format!("{done} of {frames} frames"))
                {
                    self.interruption.get_or_init(|| error);
                }
                *last_report = Instant::now();
            }
        }
        self.interruption.get().is_some()
    }
}

/// Room for the bits of a batch's results. Without it the call raises an exception, where Rust would end the process.
pub fn room_for(bits: usize) -> PyResult<Vec<u8>> {
    let mut room = Vec::new();
    let refusal = |_| PyMemoryError::new_err(format!("the results need {bits} bytes; give a smaller batch"));
    room.try_reserve_exact(bits).map_err(refusal).map(|()| room)
}
