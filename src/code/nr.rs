//! The polar-coded control channels of 5G NR, after 3GPP TS 38.212. Clause numbers refer to it.

use serde::{Deserialize, Serialize};

pub use super::chain::RateMatching;
use super::{Chain, Code, Crc, Slot, tables};
use crate::error::{Result, refuse};

/// The longest rate-matched block (5.4.1.3).
pub const MAX_BLOCK_E: usize = 8192;
/// The longest payload (5.2.1).
pub const MAX_PAYLOAD: usize = 1706;
/// The shortest N of a format with two segments.
pub const LEAST_SEGMENT: usize = 512;
/// The longest block that the input interleaver takes (5.3.1.1).
pub const MAX_INTERLEAVED: usize = 164;
/// The width of an RNTI, which masks the last CRC bits (7.3.2).
pub const RNTI_BITS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Link {
    /// Uplink control information (TS 38.212, clause 6.3)
    Uplink,
    /// Downlink control information (clause 7.3)
    Downlink,
    /// The broadcast channel (clause 7.1), which has A = 32, E = 864 and no RNTI
    Bch,
}

impl Link {
    pub fn greatest_length(self) -> usize {
        if self == Self::Uplink { 1024 } else { 512 }
    }
}

/// A payload size A and a transmitted size E that the standard polar-codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    link: Link,
    a: usize,
    e: usize,
    rnti: u16,
}

impl Format {
    pub fn new(link: Link, a: usize, e: usize, rnti: Option<u16>) -> Result<Self> {
        match link {
            Link::Uplink if a < 12 => refuse!(
                "--a {a}: the uplink sends fewer than 12 bits with a small block code (TS 38.212, 6.3.1.2.2); use 12 to 1706"
            ),
            Link::Uplink if a > MAX_PAYLOAD => {
                refuse!("--a {a}: the uplink carries at most 1706 bits (TS 38.212, 5.2.1)")
            }
            Link::Downlink if !(1..=140).contains(&a) => refuse!(
                "--a {a}: the downlink's input interleaver takes 1 to 140 payload bits (TS 38.212, 5.3.1.1)"
            ),
            Link::Bch if (a, e) != (32, 864) => {
                refuse!("--nr bch has A = 32 and E = 864 (TS 38.212, 7.1.3 to 7.1.5); leave out --a and --e")
            }
            Link::Uplink | Link::Bch if rnti.is_some() => {
                refuse!("--rnti masks only the CRC of --nr downlink (TS 38.212, 7.3.2); leave it out")
            }
            _ => {}
        }
        let format = Self { link, a, e, rnti: rnti.unwrap_or(0) };
        let needed = format.blocks() * (format.coded_bits() + format.parity_check_bits());
        if e < needed {
            refuse!(
                "--e {e} is less than the {needed} bits of payload, CRC and parity checks (TS 38.212, 5.3.1); raise --e or lower --a"
            );
        }
        if format.block_e() > MAX_BLOCK_E {
            refuse!("--e {e}: a code block has at most {MAX_BLOCK_E} rate-matched bits (TS 38.212, 5.4.1.3)");
        }
        Ok(format)
    }

    pub fn link(&self) -> Link {
        self.link
    }

    pub fn a(&self) -> usize {
        self.a
    }

    pub fn e(&self) -> usize {
        self.e
    }

    pub fn rnti(&self) -> Option<u16> {
        (self.link == Link::Downlink).then_some(self.rnti)
    }

    /// Only the downlink has an RNTI to change.
    pub fn with_rnti(self, rnti: u16) -> Self {
        Self { rnti: self.rnti().map_or(0, |_| rnti), ..self }
    }

    /// The number of segments, C (6.3.1.2.1).
    pub fn blocks(&self) -> usize {
        if self.a >= 1013 || (self.a >= 360 && self.e >= 1088) { 2 } else { 1 }
    }

    /// The transmitted bits of one block.
    pub fn block_e(&self) -> usize {
        self.e / self.blocks()
    }

    /// The payload bits of one block, fillers included.
    pub fn block_a(&self) -> usize {
        self.a.div_ceil(self.blocks()).max(12)
    }

    pub fn crc(&self) -> Crc {
        match self.link {
            Link::Uplink if self.a < 20 => Crc::CRC6,
            Link::Uplink => Crc::CRC11,
            Link::Downlink | Link::Bch => Crc::CRC24C,
        }
    }

    /// The standard's K: one block's payload and CRC.
    pub fn coded_bits(&self) -> usize {
        self.block_a() + self.crc().bits()
    }

    /// n_PC (6.3.1.3.1).
    pub fn parity_check_bits(&self) -> usize {
        if self.crc() == Crc::CRC6 { 3 } else { 0 }
    }

    /// N (5.3.1).
    pub fn length(&self) -> usize {
        let (k, e) = (self.coded_bits(), self.block_e());
        let above = e.next_power_of_two();
        let by_e = if 16 * e <= 9 * above && 16 * k < 9 * e { above / 2 } else { above };
        by_e.min((8 * k).next_power_of_two()).clamp(32, self.link.greatest_length())
    }

    /// The kind of bit selection (5.4.1.2).
    pub fn rate_matching(&self) -> RateMatching {
        if self.block_e() >= self.length() {
            RateMatching::Repetition
        } else if 16 * self.coded_bits() <= 7 * self.block_e() {
            RateMatching::Puncturing
        } else {
            RateMatching::Shortening
        }
    }

    pub fn chain(&self) -> Chain {
        let (length, e) = (self.length(), self.block_e());
        let interleaved = subblock_order(length);
        let skipped = if self.rate_matching() == RateMatching::Puncturing { length - e } else { 0 };
        let order = if self.link == Link::Uplink { triangular_order(e) } else { (0..e).collect() };
        let positions: Vec<usize> = order.iter().map(|k| interleaved[(k + skipped) % length]).collect();
        let mut slots: Vec<Option<Slot>> = (0..self.blocks())
            .flat_map(|block| positions.iter().map(move |&position| Some(Slot { block, position })))
            .collect();
        slots.resize(self.e, None);
        Chain {
            code: self.code(&interleaved),
            blocks: self.blocks(),
            payload_bits: self.a,
            leading_fillers: self.a % self.blocks(),
            slots,
            direct: false,
            selection: None,
            rate_matching: Some(self.rate_matching()),
            interleaved: self.link == Link::Uplink,
            shortened: if self.rate_matching() == RateMatching::Shortening {
                interleaved[e..].to_vec()
            } else {
                Vec::new()
            },
        }
    }

    /// The chain of a receiver that also takes downlink frames for the `other_rntis`.
    pub fn chain_with(&self, other_rntis: &[u16]) -> Chain {
        let mask = |&rnti: &u16| self.check_constant() ^ self.with_rnti(rnti).check_constant();
        let chain = self.chain();
        Chain { code: chain.code.with_other_masks(other_rntis.iter().map(mask).collect()), ..chain }
    }

    /// The positions that are not frozen, most reliable first.
    pub fn ranked_positions(&self) -> Vec<usize> {
        self.free_positions(&subblock_order(self.length()))
    }

    /// The same, given the order of the circular buffer (5.4.1.1).
    fn free_positions(&self, interleaved: &[usize]) -> Vec<usize> {
        let (n, e) = (self.length(), self.block_e());
        let (unsent, lowest) = match self.rate_matching() {
            RateMatching::Repetition => (&interleaved[..0], 0),
            RateMatching::Shortening => (&interleaved[e..], 0),
            RateMatching::Puncturing => (&interleaved[..n - e], first_after_puncturing(n, e)),
        };
        let usable =
            tables::reliability_sequence(n).into_iter().rev().filter(|i| *i >= lowest && !unsent.contains(i));
        usable.take(self.coded_bits() + self.parity_check_bits()).collect()
    }

    /// Where the parity-check bits lie (5.3.1.2).
    fn parity_check_positions(&self, free: &[usize]) -> Vec<usize> {
        let k = self.coded_bits();
        let mut positions = free[k..].to_vec();
        if !positions.is_empty() && self.block_e() - k + 3 > 192 {
            positions[0] = *free[..k].iter().min_by_key(|i| i.count_ones()).expect("K is positive");
        }
        positions
    }

    /// Checks 0 to P - 1 are the CRC, and the parity-check bits follow.
    fn code(&self, interleaved: &[usize]) -> Code {
        let (a, k, crc) = (self.block_a(), self.coded_bits(), self.crc());
        let mut free = self.free_positions(interleaved);
        let parity_positions = self.parity_check_positions(&free);
        free.retain(|i| !parity_positions.contains(i));
        free.sort_unstable();

        let mut positions = free.clone();
        if self.link != Link::Uplink {
            for (&position, bit) in free.iter().zip(tables::input_interleaver(k)) {
                positions[bit] = position;
            }
        }
        // A parity-check bit is the XOR of the earlier bits a multiple of five positions away.
        let parities = |position: usize| -> u64 {
            let covers = |&(_, &at): &(usize, &usize)| at > position && (at - position).is_multiple_of(5);
            parity_positions.iter().enumerate().filter(covers).map(|(j, _)| 1 << (crc.bits() + j)).sum()
        };
        let mut rows = crc.rows(a);
        for (row, &position) in rows.iter_mut().zip(&positions) {
            let flipped = (0..crc.bits()).filter(|j| *row >> j & 1 == 1).map(|j| positions[a + j]);
            *row |= flipped.chain([position]).map(parities).fold(0, |sum, term| sum ^ term);
        }
        let mut checks = positions.split_off(a);
        checks.extend(&parity_positions);
        let rnti_checks = self.with_rnti(0).check_constant() ^ self.with_rnti(u16::MAX).check_constant();
        Code::with_checks(self.length(), positions, checks, &rows, self.check_constant())
            .with_rnti_checks(rnti_checks)
    }

    /// The CRC of an all-zero payload: the leading ones and the RNTI (7.3.2).
    fn check_constant(&self) -> u64 {
        let Some(rnti) = self.rnti() else { return 0 };
        let crc = self.crc();
        let ones =
            crc.rows(crc.bits() + self.block_a()).into_iter().take(crc.bits()).fold(0, |sum, row| sum ^ row);
        ones ^ u64::from(rnti.reverse_bits()) << (crc.bits() - RNTI_BITS)
    }
}

/// The first position of u that may be free when `e` of `n` bits are left after puncturing (5.4.1.1).
pub(super) fn first_after_puncturing(n: usize, e: usize) -> usize {
    if 4 * e >= 3 * n { (3 * n - 2 * e).div_ceil(4) } else { (9 * n - 4 * e).div_ceil(16) }
}

/// J(n), the codeword position at each place of the circular buffer (5.4.1.1).
pub fn subblock_order(length: usize) -> Vec<usize> {
    let size = length / 32;
    tables::subblock_interleaver().iter().flat_map(|block| block * size..(block + 1) * size).collect()
}

/// The places of the channel interleaver's triangle that hold bits (5.4.1.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Triangle {
    /// The length of the triangle's sides, which the standard calls T.
    pub side: usize,
    /// The rows that hold any bit.
    pub rows: usize,
    /// The bits in the last of them.
    pub tail: usize,
}

impl Triangle {
    pub fn new(e: usize) -> Self {
        let side = (0..=e).find(|t| t * (t + 1) / 2 >= e).expect("a side of E is enough");
        let (mut rows, mut tail) = (1, e);
        while tail > side + 1 - rows {
            tail -= side + 1 - rows;
            rows += 1;
        }
        Self { side, rows, tail }
    }

    /// The bits in a column.
    pub fn height(&self, column: usize) -> usize {
        (self.side - column).min(self.rows - usize::from(column >= self.tail))
    }
}

/// Table 5.3.1.1-1, for the longest downlink block.
pub fn input_order() -> Vec<usize> {
    tables::input_interleaver(MAX_INTERLEAVED)
}

/// The channel interleaver: bits are written into a triangle by rows and read by columns (5.4.1.3).
pub fn triangular_order(e: usize) -> Vec<usize> {
    let side = Triangle::new(e).side;
    let index = |row: usize, column: usize| row * (2 * side + 1 - row) / 2 + column;
    (0..side)
        .flat_map(|column| (0..side - column).map(move |row| index(row, column)))
        .filter(|&k| k < e)
        .collect()
}
