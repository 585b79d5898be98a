//! The public interface of the library.

mod batch;
mod core;
mod entry;
mod model;
mod simulate;

use std::path::Path;
use std::sync::atomic::AtomicBool;

pub use self::batch::Llrs;
pub(crate) use self::core::hardware_warnings;
pub use self::core::{Core, Field};
pub use self::model::{Engine, Frame, Model};
pub use self::simulate::{Point, SimulationRequest, simulate};
use crate::error::{Result, refuse};
use crate::explore::{Exploration, Progress, Request};

/// Searches the cores for a link, as `polargen explore` does.
///
/// With a `folder`, it writes each design's TOML file and a picture there, and continues from the measurements
/// that an earlier call left in it. `progress` is called about ten times a second, from any of the threads
/// but never from two at once. Soon after `stop` is set, the search saves its measurements and ends with
/// [`Error::Stopped`](crate::Error::Stopped). Limits that no core keeps are no error; see
/// [`Exploration::shortfalls`].
///
/// ```
/// use std::sync::atomic::AtomicBool;
///
/// let mut request = polargen::Request::new(24, 60, 1e-2);
/// (request.luts, request.engine) = (Some(5000), vec!["scl".into()]);
/// let found = polargen::explore(&request, None, &AtomicBool::new(false), |_| {})?;
///
/// let best = &found.designs[0];
/// assert!(best.fits && best.bler <= 1e-2);
/// assert_eq!(polargen::Core::from_toml(&best.settings)?.estimate().luts, best.luts);
/// # Ok::<(), polargen::Error>(())
/// ```
pub fn explore(
    request: &Request,
    folder: Option<&Path>,
    stop: &AtomicBool,
    mut progress: impl FnMut(&Progress) + Send,
) -> Result<Exploration> {
    crate::explore::run(request, folder, stop, &mut progress)
}

fn refuse_nan(llrs: &[f32]) -> Result<()> {
    // Unlike a search, this first pass vectorises.
    let has_nan = llrs.iter().fold(false, |seen, llr| seen | llr.is_nan());
    match has_nan.then(|| llrs.iter().take_while(|llr| !llr.is_nan()).count()) {
        Some(index) => refuse!("LLR {index} is NaN; give 0 for a bit that was not received"),
        None => Ok(()),
    }
}
