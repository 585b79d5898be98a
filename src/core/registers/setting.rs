//! The registers that describe a code, apart from its frozen mask and graphs.

use super::{
    BCH, DOWNLINK, KICK_BITS, MATCHED, PLAIN, PUNCTURING, REPETITION, Register, SENT_BITS, SETTINGS,
    SHORTENING, UPLINK,
};
use crate::code::nr::{Link, MAX_BLOCK_E, RateMatching};
use crate::core::CoreSpec;
use crate::core::sideband::BUDGET_BITS;
use crate::core::table::LEAST_STAGES;
use crate::decoder::confidence;
use crate::spec::Spec;

/// The most that BUDGET holds, which also stands for a code without a budget.
pub const MAX_BUDGET: u32 = (1 << BUDGET_BITS) - 1;
/// What ITERATIONS holds for an engine that does not iterate.
const UNUSED_ITERATIONS: u32 = 50;

/// One such register. They stand in the order of their addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Stages,
    Payload,
    Crc,
    List,
    Iterations,
    Link,
    Matching,
    Segments,
    Sent,
    Parity0,
    Parity1,
    Parity2,
    Budget,
    Kicks,
    KickIterations,
    MinConfidence,
    CrcOffset,
}

impl Setting {
    pub const ALL: [Self; 17] = [
        Self::Stages,
        Self::Payload,
        Self::Crc,
        Self::List,
        Self::Iterations,
        Self::Link,
        Self::Matching,
        Self::Segments,
        Self::Sent,
        Self::Parity0,
        Self::Parity1,
        Self::Parity2,
        Self::Budget,
        Self::Kicks,
        Self::KickIterations,
        Self::MinConfidence,
        Self::CrcOffset,
    ];

    pub fn name(&self) -> &'static str {
        self.layout().0
    }

    /// The width that a core stores.
    pub fn bits(&self) -> usize {
        self.layout().1
    }

    /// The register's name, width and meaning.
    fn layout(self) -> (&'static str, usize, &'static str) {
        let parity = "The position in u of a parity-check bit, for an uplink payload under 20 bits";
        match self {
            Self::Stages => ("stages", 4, "log2 of the code's length"),
            Self::Payload => ("payload", 13, "Payload bits: K, or A for NR"),
            Self::Crc => ("crc", 32, "The polynomial, reflected and without its leading term; 0 for no CRC"),
            Self::List => ("list", 9, "Graphs to try"),
            Self::Iterations => ("iterations", 16, "Iteration limit on each graph, before any kick"),
            Self::Link => {
                ("link", 3, "0 plain code, 1 uplink, 2 downlink, 3 BCH, 4 plain code with rate matching")
            }
            Self::Matching => ("matching", 2, "0 repetition, 1 puncturing, 2 shortening"),
            Self::Segments => ("segments", 2, "Code blocks in a frame"),
            Self::Sent => ("sent", SENT_BITS, "LLRs in a frame, E, unless LINK is 0"),
            Self::Parity0 => ("parity0", 8, parity),
            Self::Parity1 => ("parity1", 8, parity),
            Self::Parity2 => ("parity2", 8, parity),
            Self::Budget => ("budget", BUDGET_BITS, "The most iterations for a frame"),
            Self::Kicks => ("kicks", KICK_BITS, "Kicks on each graph"),
            Self::KickIterations => ("kick_iterations", KICK_BITS, "Iteration limit after each kick"),
            Self::MinConfidence => {
                ("min_confidence", confidence::BITS, "The least confidence of a good frame, times 4096")
            }
            Self::CrcOffset => (
                "crc_offset",
                32,
                "The CRC of a payload of zeros, first bit lowest; 0 without a start value and a final mask",
            ),
        }
    }

    /// `None` if `core` lacks the register.
    pub fn register(self, core: &CoreSpec) -> Option<Register> {
        let (name, bits, meaning) = self.layout();
        let all_ones = u32::MAX >> (32 - bits);
        let range = match self {
            Self::Stages => (LEAST_STAGES as u32, core.stages() as u32),
            Self::Payload => (1, core.payload_capacity() as u32),
            Self::Crc => (0, all_ones),
            Self::List => (1, self.value(core.own())),
            Self::Budget if !core.has_budget() => return None,
            Self::Kicks | Self::KickIterations if !core.has_kicks() => return None,
            Self::Iterations | Self::Budget | Self::KickIterations => (1, all_ones),
            Self::Kicks => (0, all_ones),
            Self::MinConfidence if !core.own().has_confidence() => return None,
            Self::MinConfidence => (0, confidence::ONE.into()),
            Self::CrcOffset if !core.has_crc_offsets() => return None,
            Self::CrcOffset => (0, all_ones),
            _ if !core.has_rate_recovery() => return None,
            Self::Link => (PLAIN, if core.has_bit_reversal() { BCH } else { MATCHED }),
            Self::Matching => (REPETITION, SHORTENING),
            Self::Segments => (1, 2),
            Self::Sent => (1, 2 * MAX_BLOCK_E as u32 + 1),
            Self::Parity0 | Self::Parity1 | Self::Parity2 => (0, all_ones),
        };
        // Every core has these two registers, so that one driver serves all engines.
        let meaning = match (self, core.own().engine().setting(self)) {
            (Self::List, None) => "Always 1 in an SCL core; it is not the number of paths",
            (Self::Iterations, None) => "An SCL core stores this value, and does not use it",
            _ => meaning,
        };
        Some(Register { name, offset: SETTINGS + 4 * self as usize, bits, range: Some(range), meaning })
    }

    /// What the register holds for one code.
    pub fn value(self, spec: &Spec) -> u32 {
        let (chain, code, crc, format) =
            (spec.chain(), spec.code(), spec.origin().crc(), spec.origin().format());
        let parity =
            |j: usize| code.check_positions().get(crc.bits() + j).map_or(0, |&position| position as u32);
        let of_engine = spec.engine().setting(self);
        match self {
            Self::Stages => code.stages() as u32,
            Self::Payload => chain.payload_bits() as u32,
            Self::Crc => crc.reflected(),
            Self::Link => match format.map(|format| format.link()) {
                None if chain.selection().is_some() => MATCHED,
                None => PLAIN,
                Some(Link::Uplink) => UPLINK,
                Some(Link::Downlink) => DOWNLINK,
                Some(Link::Bch) => BCH,
            },
            Self::Matching => match chain.rate_matching() {
                None | Some(RateMatching::Repetition) => REPETITION,
                Some(RateMatching::Puncturing) => PUNCTURING,
                Some(RateMatching::Shortening) => SHORTENING,
            },
            Self::Segments => chain.blocks() as u32,
            Self::Sent => chain.transmitted_bits() as u32,
            Self::Parity0 => parity(0),
            Self::Parity1 => parity(1),
            Self::Parity2 => parity(2),
            Self::List | Self::KickIterations => of_engine.unwrap_or(1),
            Self::Iterations => of_engine.unwrap_or(UNUSED_ITERATIONS),
            Self::Budget => of_engine.unwrap_or(MAX_BUDGET),
            Self::Kicks => of_engine.unwrap_or(0),
            Self::MinConfidence => spec.confidence_threshold().into(),
            Self::CrcOffset => spec.origin().crc_masks().constant(crc, code.payload_bits()) as u32,
        }
    }
}
