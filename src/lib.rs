//! Generates Verilog belief-propagation list decoders for polar codes, and models them bit for bit.

#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod code;
#[doc(hidden)]
pub mod decoder;
mod error;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod flow;
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod rtl;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod simulation;
#[doc(hidden)]
pub mod spec;

pub use error::{Error, Result};
