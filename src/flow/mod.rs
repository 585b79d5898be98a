//! Runs simulators and synthesis tools on a generated folder.

pub mod cosim;
mod design;
pub mod synth;
mod tool;

pub use design::Design;
