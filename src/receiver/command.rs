//! A command, which names one candidate in a slot.

use super::{CCE_LLRS, LEVELS, MAX_CCES};
use crate::code::broadcast::{self, L_MAX, MAX_CELL_ID, SyncBlock};
use crate::code::nr::{Format, Link, MAX_INTERLEAVED, RNTI_BITS};
use crate::code::{Crc, Scrambling};
use crate::decoder::confidence;
use crate::spec::MAX_RNTIS;

/// The values of a command's field `channel`.
const PDCCH: u8 = 0;
const PBCH: u8 = 1;

/// The fields of a command as its port has them, whether they make sense or not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Command {
    pub channel: u8,
    pub first_cce: u8,
    pub level: u8,
    pub size: u8,
    pub scrambling_id: u16,
    pub scrambling_rnti: u16,
    pub rntis: [u16; MAX_RNTIS],
    pub rnti_count: u8,
    pub l_max: u8,
    pub ssb_index: u8,
    pub reserved: u8,
    pub threshold: u16,
}

/// Why a command is not carried out. Each has the number that the status gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    BadField = 1,
    TooLong = 2,
    BeyondSlot = 3,
}

impl Fault {
    pub const ALL: [Self; 3] = [Self::BadField, Self::TooLong, Self::BeyondSlot];

    pub fn number(&self) -> u64 {
        *self as u64
    }

    /// The name of its constant in the Verilog.
    pub fn constant(&self) -> &'static str {
        match self {
            Self::BadField => "BAD_FIELD",
            Self::TooLong => "TOO_LONG",
            Self::BeyondSlot => "BEYOND_SLOT",
        }
    }

    pub fn meaning(&self) -> &'static str {
        match self {
            Self::BadField => "A field that the command's channel uses is out of its range",
            Self::TooLong => "The size is above 84 at level 1, whose 108 bits must hold the CRC too",
            Self::BeyondSlot => "The candidate ends after the last LLR that was kept of the slot",
        }
    }
}

impl Command {
    /// The command for a DCI that has one RNTI.
    pub fn pdcch(first_cce: u8, level: u8, size: u8, rnti: u16) -> Self {
        Self {
            channel: PDCCH,
            first_cce,
            level,
            size,
            rntis: [rnti, 0, 0, 0],
            rnti_count: 1,
            ..Self::default()
        }
    }

    pub fn pbch(first_cce: u8, block: SyncBlock) -> Self {
        let SyncBlock { cell_id: scrambling_id, l_max, index: ssb_index } = block;
        Self { channel: PBCH, first_cce, scrambling_id, l_max, ssb_index, ..Self::default() }
    }

    /// The values in the order of the command's layout.
    pub(super) fn values(&self) -> [u64; 12] {
        let rntis = self.rntis.iter().rfold(0, |word, &rnti| word << RNTI_BITS | u64::from(rnti));
        [
            self.channel.into(),
            self.first_cce.into(),
            self.level.into(),
            self.size.into(),
            self.scrambling_id.into(),
            self.scrambling_rnti.into(),
            rntis,
            self.rnti_count.into(),
            self.l_max.into(),
            self.ssb_index.into(),
            self.reserved.into(),
            self.threshold.into(),
        ]
    }

    pub fn first_llr(&self) -> usize {
        usize::from(self.first_cce) * CCE_LLRS
    }

    fn fields_are_in_range(&self) -> bool {
        let of_channel = match self.channel {
            PDCCH => {
                LEVELS.contains(&usize::from(self.level))
                    && (1..=MAX_INTERLEAVED - Crc::CRC24C.bits()).contains(&usize::from(self.size))
                    && (1..=MAX_RNTIS).contains(&usize::from(self.rnti_count))
            }
            PBCH => {
                L_MAX.contains(&self.l_max)
                    && self.ssb_index < self.l_max
                    && self.scrambling_id <= MAX_CELL_ID
            }
            _ => false,
        };
        of_channel && self.threshold <= confidence::ONE
    }

    /// The candidate's format, if it makes sense in a slot of so many `llrs`.
    pub fn format(&self, llrs: usize) -> Result<Format, Fault> {
        if !self.fields_are_in_range() {
            return Err(Fault::BadField);
        }
        let format = match self.channel {
            PBCH => Format::new(Link::Bch, broadcast::PAYLOAD_BITS, broadcast::SENT_BITS, None),
            _ => Format::new(
                Link::Downlink,
                self.size.into(),
                usize::from(self.level) * CCE_LLRS,
                Some(self.rntis[0]),
            ),
        };
        let format = format.map_err(|_| Fault::TooLong)?;
        if self.first_llr() + format.e() > llrs.min(MAX_CCES * CCE_LLRS) {
            Err(Fault::BeyondSlot)
        } else {
            Ok(format)
        }
    }

    /// The scrambling of a command that makes sense.
    pub fn scrambling(&self) -> Scrambling {
        let Self { scrambling_id, scrambling_rnti, l_max, ssb_index: index, .. } = *self;
        match self.channel {
            PBCH => Scrambling::of_pbch(SyncBlock { cell_id: scrambling_id, l_max, index }),
            _ => Scrambling::of_pdcch(scrambling_id, scrambling_rnti, usize::from(self.level) * CCE_LLRS),
        }
    }
}
