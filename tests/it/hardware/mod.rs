//! The generated folder, and its Verilog in simulators.
