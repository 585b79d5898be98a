//! Synthesis and formal proofs.

mod constraints;
mod flows;
mod formal;
mod libraries;
mod resources;
