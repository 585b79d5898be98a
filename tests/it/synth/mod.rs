//! Synthesis and formal proofs.

mod flows;
mod formal;
