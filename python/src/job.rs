//! Runs `simulate` or `explore` without the interpreter lock, while the caller's thread shows progress and watches for Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{panic, thread};

use pyo3::prelude::*;

use crate::exception;

pub const REPORT_PERIOD: Duration = Duration::from_millis(100);

/// What a call shares with the thread that waits for it.
#[derive(Default)]
pub struct Job {
    pub stop: AtomicBool,
    /// The part of the work that is done, and a line about it.
    progress: Mutex<(f64, String)>,
}

impl Job {
    /// Runs `work` on a thread of its own, since Python handles signals only on its main thread. Meanwhile this thread
    /// calls `report(done, stage)`. An exception from that or from a signal's handler stops the work, and is raised.
    pub fn run<T: Send>(
        report: &Bound<PyAny>,
        work: impl FnOnce(&Self) -> polargen::Result<T> + Send,
    ) -> PyResult<T> {
        let (py, report, job) = (report.py(), report.as_unbound(), &Self::default());
        let outcome = py.detach(|| {
            thread::scope(|scope| {
                let (running, ended) = mpsc::channel::<()>();
                let worker = thread::Builder::new().spawn_scoped(scope, move || {
                    let _dropped_at_the_end = running;
                    work(job)
                })?;
                let mut watched = Ok(());
                while watched.is_ok() && ended.recv_timeout(REPORT_PERIOD) == Err(RecvTimeoutError::Timeout) {
                    let (done, stage) = job.progress.lock().unwrap_or_else(PoisonError::into_inner).clone();
                    watched = check_in(report, done, &stage);
                }
                job.stop.store(true, Relaxed);
                let outcome = worker.join().unwrap_or_else(|fault| panic::resume_unwind(fault));
                watched.map(|()| outcome)
            })
        });
        outcome?.map_err(exception)
    }

    pub fn tell(&self, now: &polargen::Progress) {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = (now.done, now.stage.clone());
    }
}

/// Takes the interpreter lock, to run the handlers of any signals and to call `report`.
pub fn check_in(report: &Py<PyAny>, done: f64, stage: &str) -> PyResult<()> {
    Python::attach(|py| py.check_signals().and_then(|()| report.call1(py, (done, stage)).map(drop)))
}
