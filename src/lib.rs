//! Generates Verilog belief-propagation list decoders for polar codes, and models them bit for bit.
//!
//! A [`Core`] is made from the settings of a `polargen.toml`. It encodes, writes the generated
//! folder, and gives a [`Model`] that decodes as the Verilog does. [`simulate()`] measures its
//! error rates, and [`explore()`] finds the best settings for a link.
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

// The modules are `pub(crate)` for `tests/it/main.rs`, which holds this file as a module.
pub(crate) mod api;
pub(crate) mod bench;
pub(crate) mod channel;
pub(crate) mod cli;
pub(crate) mod code;
pub(crate) mod config;
pub(crate) mod core;
pub(crate) mod decoder;
pub(crate) mod encoder;
pub(crate) mod engine;
pub(crate) mod error;
pub(crate) mod explore;
pub(crate) mod files;
pub(crate) mod flow;
#[cfg(any(test, fuzzing))]
#[path = "../tests/fuzz/readers.rs"]
pub mod fuzz;
pub(crate) mod graph;
pub(crate) mod hdl;
pub(crate) mod interrupt;
pub(crate) mod package;
pub(crate) mod receiver;
pub(crate) mod reference;
pub(crate) mod results;
#[cfg(feature = "rust-hdl")]
pub mod rust_hdl;
pub(crate) mod search;
pub(crate) mod self_test;
pub(crate) mod simd;
pub(crate) mod simulation;
pub(crate) mod spec;
pub(crate) mod stream;

pub use self::api::{Core, Engine, Field, Frame, Llrs, Model, Point, SimulationRequest, explore, simulate};
pub use self::cli::{run_command_line, run_command_line_with};
pub use self::code::broadcast::Broadcast;
pub use self::core::{Estimate, Fpga, Port};
pub use self::error::{Error, Result};
pub use self::explore::{Design, Exploration, Progress, Request, Shortfall};
