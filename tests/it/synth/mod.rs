//! Synthesis and formal proofs.

mod constraints;
mod default_flows;
mod flows;
mod formal;
mod libraries;
mod resources;
