//! Rate matching of a plain code: which of a codeword's N bits make a frame of E bits.
//!
//! The bits are sent in their natural order. Puncturing leaves out the first N - E of them, shortening leaves
//! out the last N - E, and repetition starts again at bit 0 after the last bit.

use std::ops::Range;

use super::chain::RateMatching;
use super::nr::MAX_BLOCK_E;
use crate::error::{Result, refuse};

/// The lengths N that a code can have.
pub const LEAST_LENGTH: usize = 8;
pub const MOST_LENGTH: usize = 4096;
/// Rate recovery has room for the sum of this many copies of a bit.
pub const MOST_COPIES: usize = 32;
/// Rate recovery adds repeated bits in a pipeline, which a shorter code would overtake.
const LEAST_REPEATED: usize = 32;

/// The choice of E bits from a codeword of N bits, where E differs from N.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitSelection {
    kind: RateMatching,
    length: usize,
    sent: usize,
}

impl BitSelection {
    /// The N that a frame of `sent` bits has unless the user gives one.
    pub fn default_length(sent: usize, kind: Option<RateMatching>) -> Result<usize> {
        if !(1..=MAX_BLOCK_E).contains(&sent) {
            refuse!("--e {sent}: use 1 to {MAX_BLOCK_E} code bits");
        }
        Ok(match kind {
            Some(RateMatching::Repetition) => 1 << sent.ilog2(),
            _ => sent.next_power_of_two(),
        }
        .clamp(LEAST_LENGTH, MOST_LENGTH))
    }

    /// The selection for a code with `free` payload and CRC bits, or `None` if every bit is sent once.
    /// Without a `kind`, rates up to 7/16 are punctured and higher ones are shortened, as in 5G.
    pub fn new(length: usize, sent: usize, free: usize, kind: Option<RateMatching>) -> Result<Option<Self>> {
        let kind = match kind {
            _ if sent == length => return Ok(None),
            None if sent > length => RateMatching::Repetition,
            None if 16 * free <= 7 * sent => RateMatching::Puncturing,
            None => RateMatching::Shortening,
            Some(kind) => kind,
        };
        match kind {
            RateMatching::Repetition if sent < length => refuse!(
                "--rate-matching repeat needs --e above N, but E = {sent} and N = {length}; lower --n, or puncture or shorten"
            ),
            RateMatching::Puncturing | RateMatching::Shortening if sent > length => refuse!(
                "--rate-matching: only repeat gives E = {sent} bits of a code with N = {length}; use that, or an --e below N"
            ),
            RateMatching::Repetition if length < LEAST_REPEATED => refuse!(
                "--e {sent} would repeat a code of N = {length}, and repetition needs N of {LEAST_REPEATED} or more; \
                 raise --n, or leave out --n and --rate-matching"
            ),
            _ if sent > MOST_COPIES * length => refuse!(
                "--e {sent} sends a bit of N = {length} more than {MOST_COPIES} times; raise --n or lower --e"
            ),
            _ => Ok(Some(Self { kind, length, sent })),
        }
    }

    pub fn kind(&self) -> RateMatching {
        self.kind
    }

    /// N.
    pub fn length(&self) -> usize {
        self.length
    }

    /// E.
    pub fn sent(&self) -> usize {
        self.sent
    }

    pub fn repeats(&self) -> bool {
        self.kind == RateMatching::Repetition
    }

    pub fn shortens(&self) -> bool {
        self.kind == RateMatching::Shortening
    }

    /// The positions of the codeword x that are sent. The same positions of the word u are the only ones that
    /// can carry data: an earlier one would reach only punctured bits, and a later one would set a shortened bit.
    pub fn window(&self) -> Range<usize> {
        match self.kind {
            RateMatching::Repetition => 0..self.length,
            RateMatching::Puncturing => self.length - self.sent..self.length,
            RateMatching::Shortening => 0..self.sent,
        }
    }

    /// The codeword position of each bit of a frame.
    pub fn positions(&self) -> impl Iterator<Item = usize> + use<> {
        self.window().cycle().take(self.sent)
    }
}
