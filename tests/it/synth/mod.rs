//! Synthesis and formal proofs.
