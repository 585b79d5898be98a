//! Runs simulators and synthesis tools on a generated folder.
