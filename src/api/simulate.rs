//! Error rates of a core, as `polargen simulate` measures them.

use std::ffi::OsStr;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::Core;
use crate::config::parse_named;
use crate::error::Result;
use crate::explore::Progress;
use crate::files::Claims;
use crate::reference::DecoderChoice;
use crate::results::record::Record;
use crate::simulation::{CurveOptions, Event, Timer};

const REPORT_PERIOD: Duration = Duration::from_millis(100);

/// What [`simulate()`] measures: the points, when each is done, the channel and the decoder.
#[derive(Clone, Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct SimulationRequest {
    #[command(flatten)]
    curve: CurveOptions,
    #[command(flatten)]
    choice: DecoderChoice,
}

impl SimulationRequest {
    /// The request that these options of `polargen simulate` make. Each is a name without its leading hyphens, and
    /// a value as the command line takes it. The options of the code and the hardware belong to the [`Core`].
    pub fn from_options(options: &[(impl AsRef<str>, impl AsRef<OsStr>)]) -> Result<Self> {
        parse_named(options)
    }

    /// What the request allows for this core but probably does not mean.
    pub fn warnings(&self, core: &Core) -> Vec<String> {
        let is_timed_alone = core.receiver.is_some() && self.choice.has_verilog();
        let cycles =
            "the cycles are those of a decoder for this one format; the receiver's datasheet has its own";
        // A generated file holds every option, so only those that the user chose count as unused.
        let unused = self
            .choice
            .unused(&core.config.options, &core.code)
            .into_iter()
            .filter(|_| !core.config.is_generated());
        let unused =
            unused.map(|option| format!("{option} has no effect with --decoder {}", self.choice.decoder));
        core.warnings().iter().cloned().chain(unused).chain(is_timed_alone.then(|| cycles.into())).collect()
    }
}

/// The counts at one signal-to-noise ratio.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The point's Eb/N0 in dB.
    pub ebn0_db: f64,
    /// The number of frames sent.
    pub frames: u64,
    /// Those that had a wrong payload or were reported as failed.
    pub block_errors: u64,
    /// Those that had a wrong payload but were reported as good.
    pub undetected_errors: u64,
    /// The wrong payload bits, including those of failed frames.
    pub bit_errors: u64,
    /// The mean clock cycles from one result to the next. `None` for a decoder without hardware.
    pub mean_cycles: Option<f64>,
    /// The point's line of `polargen simulate --json`, which has every count and figure.
    pub json: String,
}

impl Point {
    fn new(record: &Record) -> Self {
        let tally = &record.tally;
        Self {
            ebn0_db: record.ebn0_db,
            frames: tally.frames,
            block_errors: tally.block_errors,
            undetected_errors: tally.undetected_errors,
            bit_errors: tally.bit_errors,
            mean_cycles: tally.mean_cycles(),
            json: record.json(),
        }
    }
}

/// Measures error rates and cycles, and gives the same counts as `polargen simulate` for the same seed.
///
/// The points come in the order of their measurement. With the option `target-bler`, the last one is the point that
/// was searched for. `progress` is called about ten times a second, from any of the threads but never from two at
/// once. Soon after `stop` is set, the run saves its counts to any file `out` and ends with
/// [`Error::Stopped`](crate::Error::Stopped).
///
/// ```
/// use std::sync::atomic::AtomicBool;
///
/// let core = polargen::Core::from_toml("n = 64\nk = 24\nlist = 4")?;
/// let request = polargen::SimulationRequest::from_options(&[("ebn0", "1,4"), ("frames", "500")])?;
/// let points = polargen::simulate(&core, &request, &AtomicBool::new(false), |_| {})?;
/// assert!(points[0].block_errors > points[1].block_errors);
/// # Ok::<(), polargen::Error>(())
/// ```
pub fn simulate(
    core: &Core,
    request: &SimulationRequest,
    stop: &AtomicBool,
    mut progress: impl FnMut(&Progress) + Send,
) -> Result<Vec<Point>> {
    let SimulationRequest { curve, choice } = request;
    curve.check(choice)?;
    let (mut points, mut timer, mut done) = (Vec::new(), Timer::new(REPORT_PERIOD), 0.0);
    curve.run(&core.spec_with_code(), choice, Claims::reading(core.config.inputs()), stop, |event| {
        match event {
            Event::Counted { record: Record { ebn0_db, tally, .. }, of_curve, .. } if timer.is_due() => {
                let stage = format!("{ebn0_db} dB, {} errors in {} frames", tally.block_errors, tally.frames);
                done = of_curve.max(done);
                progress(&Progress { stage, done });
            }
            Event::Measured(record) => points.push(Point::new(record)),
            Event::Begun { .. } | Event::Counted { .. } | Event::Found { .. } => {}
        }
        Ok(())
    })?;
    Ok(points)
}
