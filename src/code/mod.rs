//! Polar codes: construction, CRC, encoding and the 5G NR chain. A bit is a `u8` that is 0 or 1.

pub mod broadcast;
mod chain;
pub mod construction;
mod crc;
pub mod gold;
pub mod nr;
pub mod orbits;
mod polar;
mod scrambling;
mod systematic;
mod tables;

pub use chain::{Chain, Slot};
pub use crc::Crc;
pub use polar::{Code, transform, xor_stage};
pub use scrambling::Scrambling;
