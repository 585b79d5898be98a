//! Users' files and flows.

mod advice;
mod ambiguity;
mod api;
mod c_library;
mod codec;
mod config;
mod edits;
mod flows;
mod frozen_files;
mod fuzz;
mod graph_files;
mod llr_files;
mod manual;
mod mat_files;
mod names;
mod outputs;
mod plots;
mod process;
mod python;
#[cfg(feature = "rust-hdl")]
mod rust_hdl;
mod serial_port;
pub mod support;
