//! Monte Carlo error rates of any decoder.

pub mod parallel;
mod run;
mod sampling;
mod sweep;
mod timer;
mod waterfall;

pub use run::{Simulation, Target};
pub use sampling::Sampling;
pub use sweep::{Ebn0, Shard, Sweep};
pub use timer::Timer;
pub use waterfall::{Crossing, Waterfall};
