//! Monte Carlo error rates of any decoder, with BPSK over AWGN.

mod channel;
pub mod counts;
pub mod merge;
pub mod parallel;
pub mod plot;
pub mod record;
pub mod report;
mod run;
mod settings;
mod sweep;
mod tally;

pub use channel::{Channel, Frame, Stream};
pub use run::{Simulation, Target};
pub use settings::Settings;
pub use sweep::{Ebn0, Shard, Sweep};
pub use tally::{Rate, Tally};
