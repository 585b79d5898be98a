//! Offline searches for graph lists and frozen sets.

mod candidates;
mod checkpoint;
pub mod construct;
mod evolution;
mod genetic;
mod light_words;
mod runner;
pub mod select;
mod sequential;
mod trial;

pub use checkpoint::Checkpoint;
pub use runner::{Event, Measurement, Runner};

use crate::engine::bpl::BplSpec;
use crate::error::Result;

/// A way to improve a decoder. Its fields go into the checkpoint, so that only the same search continues it.
pub trait Search: serde::Serialize {
    const CHANGES_FROZEN_SET: bool;

    /// The Eb/N0 to search at, if the user gives none.
    fn default_ebn0(runner: &mut Runner, start: &BplSpec) -> Result<f64>;

    /// The decoder `start`, with the graphs and the frozen set that the search finds.
    fn run(&self, runner: &mut Runner, start: &BplSpec, ebn0_db: f64) -> Result<BplSpec>;
}
