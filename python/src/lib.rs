//! `polargen._native`, which the Python package in `../polargen` wraps.
//!
//! That package checks and shapes the arguments, and documents the interface. `_native.pyi` has the types of this
//! module.

mod batch;
mod core;
mod job;
mod model;
mod settings;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use self::core::Core;
use self::job::Job;

/// Names and values, as the command line takes them.
type Options = Vec<(String, OsString)>;

/// The Python exception for an error of the library. Its message has keywords in place of the command line's options.
fn exception(error: polargen::Error) -> PyErr {
    let with_keywords = |new: fn(String) -> PyErr| {
        let message = Python::attach(|py| {
            py.import("polargen._messages")?.call_method1("with_keywords", (error.to_string(),))?.extract()
        });
        message.map_or_else(|failure| failure, new)
    };
    match &error {
        polargen::Error::Input(_) => with_keywords(PyValueError::new_err),
        polargen::Error::Write { source, .. } => match source.raw_os_error() {
            // Given the number, Python picks the subclass, such as PermissionError.
            Some(number) => PyOSError::new_err((number, error.to_string())),
            None => PyOSError::new_err(error.to_string()),
        },
        _ => with_keywords(PyRuntimeError::new_err),
    }
}

/// Gives each point as a JSON object, and the warnings.
#[pyfunction]
fn simulate(core: &Core, options: Options, report: &Bound<PyAny>) -> PyResult<(Vec<String>, Vec<String>)> {
    let request = polargen::SimulationRequest::from_options(&options).map_err(exception)?;
    let points =
        Job::run(report, |job| polargen::simulate(&core.0, &request, &job.stop, |now| job.tell(now)))?;
    Ok((points.into_iter().map(|point| point.json).collect(), request.warnings(&core.0)))
}

/// Gives each design as a JSON object, and the warnings.
#[pyfunction]
fn explore(
    options: Options,
    out: Option<PathBuf>,
    report: &Bound<PyAny>,
) -> PyResult<(Vec<String>, Vec<String>)> {
    let request = polargen::Request::from_options(&options).map_err(exception)?;
    let found =
        Job::run(report, |job| polargen::explore(&request, out.as_deref(), &job.stop, |now| job.tell(now)))?;
    let json = |design| serde_json::to_string(design).expect("a design is plain values");
    let warnings = found.warnings.iter().cloned().chain(found.shortfall_message());
    Ok((found.designs.iter().map(json).collect(), warnings.collect()))
}

/// Runs the `polargen` program, which takes over the process's signals, and gives its exit status.
#[pyfunction]
fn run_command_line(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| polargen::run_command_line_with(arguments))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Core>()?;
    module.add_class::<model::Model>()?;
    module.add_function(wrap_pyfunction!(simulate, module)?)?;
    module.add_function(wrap_pyfunction!(explore, module)?)?;
    module.add_function(wrap_pyfunction!(run_command_line, module)?)
}
