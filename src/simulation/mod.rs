//! Monte Carlo error rates of any decoder.

pub mod parallel;
mod run;
mod sweep;

pub use run::{Simulation, Target};
pub use sweep::{Ebn0, Shard, Sweep};
