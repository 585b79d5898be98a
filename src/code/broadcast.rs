//! The payload of 5G NR's broadcast channel, and its way to the CRC (3GPP TS 38.212, 7.1.1 and 7.1.2).
//!
//! The payload is the master information block (MIB), the lowest four bits of the frame number, the half-frame bit,
//! and three bits that depend on L_max.

use serde::{Serialize, Serializer};

use super::gold;

pub const MIB_BITS: usize = 24;
pub const PAYLOAD_BITS: usize = 32;
pub const SENT_BITS: usize = 864;
pub const MAX_CELL_ID: u16 = 1007;
/// The values of L_max, which is the most synchronisation blocks that a cell sends in a half frame.
pub const L_MAX: [u8; 3] = [4, 8, 64];
/// The payload bits that hold the frame number, from its highest bit. The first six belong to the MIB.
pub const SFN_BITS: [usize; 10] = [1, 2, 3, 4, 5, 6, 24, 25, 26, 27];
/// The two of those that choose the scrambling sequence, the higher first.
pub const PHASE_BITS: [usize; 2] = [25, 26];
const HALF_FRAME_BIT: usize = 28;
/// With an L_max of 64, the upper bits of the block's index, from the highest. Otherwise the first of these is the
/// highest bit of k_SSB, and the others are reserved.
const INDEX_BITS: [usize; 3] = [29, 30, 31];
/// Table 7.1.1-1.
const PATTERN: [usize; PAYLOAD_BITS] = [
    16, 23, 18, 17, 8, 30, 10, 6, 24, 7, 0, 5, 3, 2, 1, 4, 9, 11, 12, 13, 14, 15, 19, 20, 21, 22, 25, 26, 27,
    28, 29, 31,
];

/// Where the interleaver puts a bit of the payload.
pub fn place(bit: usize) -> usize {
    let timing = SFN_BITS.into_iter().chain([HALF_FRAME_BIT]).chain(INDEX_BITS);
    let mut order = timing.chain((0..MIB_BITS).filter(|bit| !SFN_BITS.contains(bit)));
    PATTERN[order.position(|other| other == bit).expect("the bit lies in the payload")]
}

/// The places that are scrambled after interleaving, in ascending order.
pub fn scrambled_places(l_max: u8) -> Vec<usize> {
    let plain =
        PHASE_BITS.into_iter().chain([HALF_FRAME_BIT]).chain(INDEX_BITS.into_iter().filter(|_| l_max == 64));
    let plain: Vec<usize> = plain.map(place).collect();
    (0..PAYLOAD_BITS).filter(|place| !plain.contains(place)).collect()
}

/// What a block of the broadcast channel tells a receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Broadcast {
    /// The master information block, one bit a byte and first bit first.
    #[serde(serialize_with = "as_digits")]
    pub mib: [u8; MIB_BITS],
    /// The system frame number, from 0 to 1023.
    pub sfn: u16,
    /// 1 if the block lies in the second half of its frame, and otherwise 0.
    pub half_frame: u8,
    /// The highest bit of the subcarrier offset k_SSB. It is 0 with an L_max of 64.
    pub k_ssb_msb: u8,
    /// The block's index in its half frame.
    pub ssb_index: u8,
}

fn as_digits<S: Serializer>(bits: &[u8; MIB_BITS], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&bits.iter().map(|&bit| char::from(b'0' + bit)).collect::<String>())
}

/// The number whose bits, from the highest, are those of `payload` at `places`.
fn number(payload: &[u8], places: &[usize]) -> u16 {
    places.iter().fold(0, |number, &place| number << 1 | u16::from(payload[place]))
}

/// One synchronisation block of one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyncBlock {
    pub cell_id: u16,
    pub l_max: u8,
    pub index: u8,
}

impl SyncBlock {
    /// The part of the index that a receiver learns from the reference signal.
    pub fn low_index(self) -> u8 {
        self.index % 8
    }

    /// The payload for a MIB and the timing bits that it lacks.
    pub fn payload(self, mib: &[u8], sfn: u16, half_frame: u8, k_ssb_msb: u8) -> Vec<u8> {
        let last = if self.l_max == 64 { self.index >> 3 } else { k_ssb_msb << 2 };
        let timing = (sfn as u8) << 4 | half_frame << 3 | last;
        mib.iter().copied().chain((0..8).rev().map(|bit| timing >> bit & 1)).collect()
    }

    pub fn unpack(self, payload: &[u8]) -> Broadcast {
        let (has_index, upper_index) = (self.l_max == 64, number(payload, &INDEX_BITS) as u8);
        Broadcast {
            mib: std::array::from_fn(|bit| payload[bit]),
            sfn: number(payload, &SFN_BITS),
            half_frame: payload[HALF_FRAME_BIT],
            k_ssb_msb: if has_index { 0 } else { payload[INDEX_BITS[0]] },
            ssb_index: if has_index { upper_index << 3 | self.low_index() } else { self.index },
        }
    }

    /// The 32 bits that the CRC protects: the payload, interleaved and scrambled.
    pub fn scrambled(self, payload: &[u8]) -> Vec<u8> {
        let mut interleaved = vec![0; PAYLOAD_BITS];
        payload.iter().enumerate().for_each(|(bit, &value)| interleaved[place(bit)] = value);
        self.flipped(interleaved)
    }

    pub fn descrambled(self, bits: &[u8]) -> Vec<u8> {
        let interleaved = self.flipped(bits.to_vec());
        (0..PAYLOAD_BITS).map(|bit| interleaved[place(bit)]).collect()
    }

    fn flipped(self, mut bits: Vec<u8>) -> Vec<u8> {
        let (places, phase) = (scrambled_places(self.l_max), number(&bits, &PHASE_BITS.map(place)));
        let sequence = gold::sequence(self.cell_id.into(), usize::from(phase) * places.len());
        places.into_iter().zip(sequence).for_each(|(place, flip)| bits[place] ^= flip);
        bits
    }
}
