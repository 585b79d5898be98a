//! Runs simulators and synthesis tools on a generated folder.

pub mod cosim;
mod design;
mod tool;

pub use design::Design;
