//! Searches for graph lists and frozen sets.
