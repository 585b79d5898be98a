//! The registers that describe a code, but for its mask and graphs.

use super::{
    BCH, DOWNLINK, KICK_BITS, PLAIN, PUNCTURING, REPETITION, Register, SENT_BITS, SETTINGS, SHORTENING,
    UPLINK,
};
use crate::code::nr::{Link, MAX_BLOCK_E, RateMatching};
use crate::core::CoreSpec;
use crate::core::sideband::BUDGET_BITS;
use crate::core::table::{LEAST_STAGES, graphs};
use crate::engine::bpl::MAX_ITERATIONS;
use crate::spec::Spec;

/// In the order of their addresses.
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
}

impl Setting {
    pub const ALL: [Self; 15] = [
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
    ];

    /// `None` if `core` has no use for it.
    pub fn register(self, core: &CoreSpec) -> Option<Register> {
        let range = |least: usize, most: usize| (least as u32, most as u32);
        let has_graphs = core.own().engine().bpl().is_some();
        let parity = "The position in u of a parity-check bit, for an uplink payload under 20 bits";
        let (name, bits, range, meaning) = match self {
            Self::Stages => {
                ("stages", 4, range(LEAST_STAGES, core.own().code().stages()), "log2 of the code's length")
            }
            Self::Payload => {
                ("payload", 13, range(1, core.payload_capacity()), "Payload bits: K, or A for NR")
            }
            Self::Crc => (
                "crc",
                32,
                (0, u32::MAX),
                "The polynomial, reflected and without its leading term; 0 for no CRC",
            ),
            Self::List if !has_graphs => {
                ("list", 9, (1, 1), "Always 1 in an SCL core; it is not the number of paths")
            }
            Self::Iterations if !has_graphs => {
                ("iterations", 16, (1, MAX_ITERATIONS), "An SCL core stores this value, and does not use it")
            }
            Self::List => ("list", 9, range(1, graphs(core.own()).len()), "Graphs to try"),
            Self::Iterations => {
                ("iterations", 16, (1, MAX_ITERATIONS), "Iteration limit on each graph, before any kick")
            }
            Self::Budget if !core.has_budget() => return None,
            Self::Budget => ("budget", BUDGET_BITS, (1, MAX_ITERATIONS), "The most iterations for a frame"),
            Self::Kicks | Self::KickIterations if !core.has_kicks() => return None,
            Self::Kicks => ("kicks", KICK_BITS, (0, 255), "Kicks on each graph"),
            Self::KickIterations => {
                ("kick_iterations", KICK_BITS, (1, 255), "Iteration limit after each kick")
            }
            _ if !core.recovers() => return None,
            Self::Link => ("link", 2, (PLAIN, BCH), "0 plain code, 1 uplink, 2 downlink, 3 BCH"),
            Self::Matching => {
                ("matching", 2, (REPETITION, SHORTENING), "0 repetition, 1 puncturing, 2 shortening")
            }
            Self::Segments => ("segments", 2, (1, 2), "Code blocks in a frame"),
            Self::Sent => ("sent", SENT_BITS, range(1, 2 * MAX_BLOCK_E + 1), "LLRs in an NR frame, E"),
            Self::Parity0 => ("parity0", 8, (0, 255), parity),
            Self::Parity1 => ("parity1", 8, (0, 255), parity),
            Self::Parity2 => ("parity2", 8, (0, 255), parity),
        };
        Some(Register { name, offset: SETTINGS + 4 * self as usize, bits, range: Some(range), meaning })
    }

    /// What the register holds for one code.
    pub fn value(self, spec: &Spec) -> u32 {
        let (chain, code, crc, format) =
            (spec.chain(), spec.code(), spec.origin().crc(), spec.origin().format());
        let parity =
            |j: usize| code.check_positions().get(crc.bits() + j).map_or(0, |&position| position as u32);
        let effort = spec.engine().bpl().map(|bpl| bpl.effort);
        match self {
            Self::Stages => code.stages() as u32,
            Self::Payload => chain.payload_bits() as u32,
            Self::Crc => crc.reflected(),
            Self::List => graphs(spec).len().max(1) as u32,
            Self::Iterations => {
                effort.map_or(crate::engine::bpl::DEFAULT_ITERATIONS, |effort| effort.iterations)
            }
            Self::Link => match format.map(|format| format.link()) {
                None => PLAIN,
                Some(Link::Uplink) => UPLINK,
                Some(Link::Downlink) => DOWNLINK,
                Some(Link::Bch) => BCH,
            },
            Self::Matching => match format.map(|format| format.rate_matching()) {
                None | Some(RateMatching::Repetition) => REPETITION,
                Some(RateMatching::Puncturing) => PUNCTURING,
                Some(RateMatching::Shortening) => SHORTENING,
            },
            Self::Segments => chain.blocks() as u32,
            Self::Sent => chain.transmitted_bits() as u32,
            Self::Parity0 => parity(0),
            Self::Parity1 => parity(1),
            Self::Parity2 => parity(2),
            Self::Budget => effort.and_then(|effort| effort.budget).unwrap_or(MAX_ITERATIONS),
            Self::Kicks => effort.map_or(0, |effort| effort.kicks),
            Self::KickIterations => effort.map_or(1, |effort| effort.kick_iterations),
        }
    }
}
