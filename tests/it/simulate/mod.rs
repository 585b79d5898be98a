//! Simulation and search.
