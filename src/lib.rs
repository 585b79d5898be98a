//! Generates Verilog belief-propagation list decoders for polar codes, and models them bit for bit.
//!
//! A [`Core`] is made from the settings of a `polargen.toml`. It encodes, writes the generated
//! folder, and gives a [`Model`] that decodes as the Verilog does.
//!
//! ```
//! let core = polargen::Core::from_toml("n = 64\nk = 24\ncrc = 'crc6'\nlist = 4")?;
//!
//! let payload = [1, 0, 1].repeat(8);
//! let mut llrs: Vec<f32> = core.encode(&payload)?.iter().map(|&bit| 3.0 - 6.0 * f32::from(bit)).collect();
//! llrs[5] = -llrs[5];
//!
//! let frame = core.model().decode(&llrs)?;
//! assert!(frame.ok);
//! assert_eq!(frame.payload, payload);
//! # Ok::<(), polargen::Error>(())
//! ```
#![warn(missing_docs)]

mod api;
#[doc(hidden)]
pub mod bench;
#[doc(hidden)]
pub mod channel;
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod code;
#[doc(hidden)]
pub mod config;
#[doc(hidden)]
pub mod core;
#[doc(hidden)]
pub mod decoder;
#[doc(hidden)]
pub mod encoder;
#[doc(hidden)]
pub mod engine;
mod error;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod flow;
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod hdl;
#[doc(hidden)]
pub mod interrupt;
#[doc(hidden)]
pub mod package;
#[doc(hidden)]
pub mod reference;
#[doc(hidden)]
pub mod results;
#[doc(hidden)]
pub mod rtl;
#[cfg(feature = "rust-hdl")]
pub mod rust_hdl;
#[doc(hidden)]
pub mod search;
mod self_test;
mod simd;
#[doc(hidden)]
pub mod simulation;
#[doc(hidden)]
pub mod spec;
#[doc(hidden)]
pub mod stream;

pub use api::{Core, Frame, Model};
pub use error::{Error, Result};
