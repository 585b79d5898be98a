//! The stages of a core before and after its engine.
//!
//! Each stage is a Verilog module whose ports `in_*` and `out_*` join it to its neighbours.

pub mod input;
pub mod output;
pub mod pipelined;
