//! Monte Carlo error rates of any decoder.

mod curve;
pub mod parallel;
mod run;
mod sampling;
mod sweep;
mod timer;
mod waterfall;

pub use curve::{CurveOptions, Event};
pub use run::{Simulation, Target};
pub use sampling::Sampling;
pub use sweep::{Ebn0, Shard, Sweep, count};
pub use timer::Timer;
pub use waterfall::{Crossing, Waterfall};
