//! Offline searches for graph lists and frozen sets.

mod candidates;
pub mod construct;
mod genetic;
mod journal;
mod lab;
pub mod select;
mod sequential;

pub use journal::Journal;
pub use lab::{Event, Lab, Measurement};
