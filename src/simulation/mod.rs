//! Error-rate simulation.
