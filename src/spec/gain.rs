//! Gain control: the core halves a block's LLRs until their total size is within a limit.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::{EngineKind, Quant};
use crate::code::Code;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Gain {
    /// Take the whole input lane, and scale each block down by a power of two
    #[default]
    Auto,
    /// Saturate the input at the message format, and scale nothing
    Off,
}

/// The limit on the sum of a block's magnitudes, in steps of the message format.
///
/// Messages grow to several times the channel's, and the more so the lower the code's rate. Once
/// they saturate, their order is lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GainRule {
    /// For each position that is not frozen.
    pub per_free_bit: u32,
    /// The least and the most for each of the N positions.
    pub least: u32,
    pub most: u32,
}

impl GainRule {
    pub(super) fn of(quant: Quant, engine: EngineKind) -> Self {
        // A narrow format gives up headroom, as its steps would be too coarse otherwise.
        let (per_free_bit, least, most) = match quant.bits() {
            4 => (7, 1, 5),
            5 => (13, 2, 9),
            6 => (26, 3, 18),
            bits => (34 << (bits - 7), 4 << (bits - 7), 24 << (bits - 7)),
        };
        // SCL's LLRs have a bit more, and nothing makes them grow from one iteration to the next.
        let room = if engine.has_bp() { 1 } else { 2 };
        Self { per_free_bit: per_free_bit * room, least: least * room, most }
    }

    pub(super) fn limit(self, code: &Code) -> u32 {
        let (free, length) = ((code.payload_bits() + code.check_bits()) as u32, code.length() as u32);
        (self.per_free_bit * free).clamp(self.least * length, self.most * length)
    }
}
