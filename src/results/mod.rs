//! The counts of a simulation: their files, sums, tables and plots.

pub mod counts;
pub mod merge;
pub mod plot;
mod queue;
pub mod record;
pub mod report;
mod settings;
mod tally;

pub use settings::Settings;
pub use tally::{Buffer, Rate, Tally};
