//! Offline searches for graph lists and frozen sets.

mod candidates;
pub mod construct;
mod evolution;
mod genetic;
mod journal;
mod lab;
mod light_words;
pub mod select;
mod sequential;

pub use journal::Journal;
pub use lab::{Event, Lab, Measurement};
