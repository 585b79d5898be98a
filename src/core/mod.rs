//! What a generated core is, short of its Verilog: architecture, ports, registers and timing.

mod architecture;
mod core;
mod encoder;
mod folding;
mod options;
pub mod registers;
pub mod sideband;
mod streams;
pub mod table;
pub mod timing;

pub use self::architecture::{Architecture, Engine, Input};
pub use self::core::CoreSpec;
pub use self::encoder::Encoder;
pub use self::folding::Folding;
pub use self::options::{BusErrors, CoreOptions, HardwareOptions, Shuffler, Sideband};
pub use self::streams::Streams;

/// The width of an unsigned value up to `most`.
pub fn bits_for(most: usize) -> usize {
    most.checked_ilog2().map_or(1, |top| top as usize + 1)
}
