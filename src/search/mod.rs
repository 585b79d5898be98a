//! Offline searches for graph lists and frozen sets.

mod candidates;
pub mod construct;
mod evolution;
mod genetic;
mod journal;
mod light_words;
mod runner;
pub mod select;
mod sequential;
mod trial;

pub use journal::Journal;
pub use runner::{Event, Measurement, Runner};
