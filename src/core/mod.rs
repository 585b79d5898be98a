//! A core joins the input stages, an engine and the output stages, and may have a table of codes.

mod architecture;
mod estimate;
pub mod headers;
mod options;
pub mod registers;
pub mod sideband;
mod size;
mod spec;
mod streams;
pub mod table;
pub mod timing;
mod top;

pub use self::architecture::{Architecture, DMA_BYTES, Input, output_bytes};
pub use self::estimate::Estimate;
pub use self::options::{BusErrors, CoreOptions, HardwareOptions, Shuffler, Sideband};
pub use self::size::{Area, Fpga, Size};
pub use self::spec::CoreSpec;
pub use self::streams::{Port, Streams};
pub use self::top::{Top, modules};

/// The width of an unsigned value up to `most`.
pub fn bits_for(most: usize) -> usize {
    most.checked_ilog2().map_or(1, |top| top as usize + 1)
}
