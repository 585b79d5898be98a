//! The receiver's schedule. Cycle 0 is the first after a reset, and an event's cycle is the one whose closing clock
//! edge carries it out.

use super::{Fault, Outcome, Receiver};
use crate::code::nr::{Link, MAX_INTERLEAVED};
use crate::engine::scl::SclTiming;
use crate::spec::Spec;

/// The cycles from when the planner has a command and its slot until it acts on them.
const PLANNING: u64 = 5;
/// What the pipelines of the stages add to their cycle for each step.
const COMBINING: u64 = 10;
const BUILDING: u64 = 4;
const COPYING: u64 = 5;
const CHECKING: u64 = 6;
const MEASURING: u64 = 31;
const UNPACKING: u64 = 17;

/// The cycles that each part of the receiver takes for one candidate.
#[derive(Clone, Copy, Debug)]
pub struct Durations {
    /// From the end of planning until the slot's LLRs are no longer needed, and from then until the engine can start.
    loading: u64,
    copying: u64,
    searching: u64,
    /// From the end of the search until the result is ready.
    finishing: u64,
}

impl Durations {
    /// Those of a command that is not carried out.
    const SKIPPED: Self = Self { loading: 0, copying: 0, searching: 1, finishing: 2 };

    /// For a candidate of `spec` that gain control halves `shift` times, and for which the engine makes so many
    /// `offers`. The last of them is a failure, unless it `passes`.
    pub fn new(receiver: &Receiver, spec: &Spec, shift: u32, offers: usize, passes: bool) -> Self {
        let (engine, code) = (SclTiming::new(receiver.engine, &receiver.host, spec), spec.code());
        let (pairs, offers) = (code.length() as u64 / 2, offers as u64);
        let combining = spec.chain().transmitted_bits() as u64 / 2 + COMBINING + u64::from(shift);
        let building = (MAX_INTERLEAVED + code.length()) as u64 + BUILDING;
        let checking = (code.payload_bits() + code.check_bits()).div_ceil(2) as u64 + CHECKING;
        let is_broadcast = spec.origin().format().is_some_and(|format| format.link() == Link::Bch);
        let reporting =
            if passes { checking + pairs + MEASURING + u64::from(is_broadcast) * UNPACKING } else { 0 };
        Self {
            loading: combining.max(building) + 1,
            copying: pairs + COPYING,
            searching: engine.searching,
            finishing: offers * engine.tracing + (offers - 1) * checking + reporting + 1,
        }
    }

    pub fn of(receiver: &Receiver, result: &Result<Outcome, Fault>) -> Self {
        result.as_ref().map_or(Self::SKIPPED, |outcome| {
            let block = &outcome.decoded.blocks[0];
            Self::new(receiver, &outcome.spec, block.shift, block.offers, block.ok)
        })
    }

    /// The cycles between the results of equal candidates. The slowest of the three parts sets them.
    pub fn interval(&self) -> u64 {
        (PLANNING + 2 + self.loading + self.copying).max(self.searching + 1).max(self.finishing + 1)
    }

    /// The cycles from a command to its result in an idle receiver, both included.
    pub fn latency(&self) -> u64 {
        PLANNING + self.loading + self.copying + self.searching + self.finishing + 3
    }
}

/// The first cycle in which each part of the receiver can serve the next slot or command.
#[derive(Clone, Debug, Default)]
pub struct Timeline {
    llr_source: u64,
    command_source: u64,
    /// The half of the buffer that the next slot takes, and the other.
    halves: [u64; 2],
    planner: u64,
    engine: u64,
    checker: u64,
    reporter: u64,
}

impl Timeline {
    /// Adds a slot, each of whose beats comes after a gap.
    pub fn slot(&mut self, gaps: &[u32]) {
        for &gap in gaps {
            self.llr_source = (self.llr_source + u64::from(gap)).max(self.halves[0]) + 1;
        }
    }

    /// Adds a command for the latest slot, and gives the cycle in which its result is taken after a `stall`.
    pub fn command(&mut self, durations: Durations, gap: u32, is_last: bool, stall: u32) -> u64 {
        self.command_source = (self.command_source + u64::from(gap)).max(self.planner) + 1;
        let loaded = self.command_source.max(self.llr_source) + PLANNING + durations.loading;
        if is_last {
            self.halves = [self.halves[1], loaded + 1];
        }
        let taken = (loaded + durations.copying).max(self.engine);
        let searched = (taken + durations.searching).max(self.checker);
        let accepted = (searched + durations.finishing).max(self.reporter);
        (self.planner, self.engine, self.checker) = (taken + 1, searched + 1, accepted + 1);
        self.reporter = accepted + 2 + u64::from(stall);
        self.reporter - 1
    }

    /// The cycle after the latest result.
    pub fn end(&self) -> u64 {
        self.reporter
    }
}
