//! Polar codes: construction, CRC, encoding and the 5G NR chain. A bit is a `u8` that is 0 or 1.

pub mod broadcast;
mod chain;
pub mod construction;
mod crc;
pub mod gold;
pub mod matched_construction;
pub mod nr;
pub mod orbits;
mod polar;
mod scrambling;
pub mod selection;
mod spans;
mod systematic;
mod tables;

pub use chain::{Chain, RateMatching, Slot};
pub use crc::{Crc, CrcMasks};
pub use polar::{Code, transform, xor_stage};
pub use scrambling::Scrambling;
pub use selection::BitSelection;
