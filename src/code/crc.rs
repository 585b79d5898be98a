//! Cyclic redundancy checks, with the top bit first. Unless [`CrcMasks`] say otherwise, the register starts at
//! zero and nothing is inverted.

use std::fmt;
use std::str::FromStr;

/// A generator polynomial, leading term included. The polynomial 1 is no CRC at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Crc(u64);

impl Crc {
    pub const NONE: Self = Self(1);
    pub const CRC6: Self = Self(0x61);
    pub const CRC8: Self = Self(0x19B);
    pub const CRC11: Self = Self(0xE21);
    pub const CRC16: Self = Self(0x11021);
    pub const CRC24A: Self = Self(0x186_4CFB);
    pub const CRC24B: Self = Self(0x180_0063);
    pub const CRC24C: Self = Self(0x1B2_B117);
    pub const CRC32: Self = Self(0x1_04C1_1DB7);
    pub const MAX_BITS: usize = 32;

    const NAMED: [(&str, Self); 9] = [
        ("none", Self::NONE),
        ("crc6", Self::CRC6),
        ("crc8", Self::CRC8),
        ("crc11", Self::CRC11),
        ("crc16", Self::CRC16),
        ("crc24a", Self::CRC24A),
        ("crc24b", Self::CRC24B),
        ("crc24c", Self::CRC24C),
        ("crc32", Self::CRC32),
    ];

    /// Widely used polynomials. A user who gives one of their short forms probably means the whole
    /// polynomial.
    const STANDARD: [u64; 16] = [
        0x61,
        0x19B,
        0x1D5,
        0x131,
        0xE21,
        0x180F,
        0xC599,
        0x1_1021,
        0x1_8005,
        0x1_3D65,
        0x1_8BB7,
        0x180_0063,
        0x186_4CFB,
        0x1B2_B117,
        0x1_04C1_1DB7,
        0x1_1EDC_6F41,
    ];

    /// The standard CRC that catalogues write as this polynomial: without its leading term, also
    /// reflected, or without its constant term.
    pub fn meant(self) -> Option<Self> {
        let forms = |crc: Self| [crc.0 ^ 1 << crc.bits(), u64::from(crc.reflected()), crc.0 >> 1];
        Self::STANDARD.into_iter().map(Self).find(|&crc| forms(crc).contains(&self.0))
    }

    /// The polynomial without its leading term, bits reversed.
    pub const fn reflected(self) -> u32 {
        (self.0.reverse_bits() >> (63 - self.bits()) >> 1) as u32
    }

    pub const fn polynomial(self) -> u64 {
        self.0
    }

    /// How result files and the digests in `polargen.toml` spell this CRC. Files from before a CRC had its name
    /// hold the polynomial, and must still match.
    pub fn stored_text(self) -> String {
        match self {
            Self::CRC8 | Self::CRC24A | Self::CRC24B | Self::CRC32 => format!("0x{:X}", self.0),
            _ => self.to_string(),
        }
    }

    /// The number of check bits, P.
    pub const fn bits(self) -> usize {
        self.0.ilog2() as usize
    }

    /// The check bits of `message`, first bit first.
    #[cfg(test)]
    pub fn parity(self, message: &[u8]) -> Vec<u8> {
        let padded = message.iter().copied().chain(std::iter::repeat_n(0, self.bits()));
        let remainder = padded.fold(0, |state, bit| self.shift_in(state, bit));
        (0..self.bits()).rev().map(|j| (remainder >> j & 1) as u8).collect()
    }

    /// For each of `length` message bits, the check bits that it flips; bit j stands for check bit j.
    pub fn rows(self, length: usize) -> Vec<u64> {
        if self == Self::NONE {
            return vec![0; length];
        }
        let mut state = 1 << (self.bits() - 1);
        let mut rows = vec![0; length];
        for row in rows.iter_mut().rev() {
            state = self.shift_in(state, 0);
            *row = state.reverse_bits() >> (64 - self.bits());
        }
        rows
    }

    fn shift_in(self, state: u64, bit: u8) -> u64 {
        let state = state << 1 | u64::from(bit);
        if state >> self.bits() == 1 { state ^ self.0 } else { state }
    }
}

/// The register's start value, and the mask that is XORed onto its final value. As in the catalogues of CRCs,
/// the highest bit of each belongs to the check bit that is sent first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CrcMasks {
    pub init: u32,
    pub xor: u32,
}

impl CrcMasks {
    pub fn are_zero(self) -> bool {
        self == Self::default()
    }

    /// What both add to the check bits of a message of `length` bits; bit j stands for check bit j.
    pub fn constant(self, crc: Crc, length: usize) -> u64 {
        let register = (0..length).fold(u64::from(self.init), |state, _| crc.shift_in(state, 0));
        (register ^ u64::from(self.xor)).reverse_bits() >> (63 - crc.bits()) >> 1
    }
}

impl FromStr for Crc {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.to_ascii_lowercase();
        if let Some(&(_, crc)) = Self::NAMED.iter().find(|(name, _)| *name == lower) {
            return Ok(crc);
        }
        let polynomial = lower.strip_prefix("0x").and_then(|hex| u64::from_str_radix(hex, 16).ok());
        match polynomial {
            Some(p) if p % 2 == 1 && (1..=Self::MAX_BITS).contains(&(p.ilog2() as usize)) => Ok(Self(p)),
            Some(_) => Err(format!(
                "the polynomial needs a degree of 1 to {}, its leading term and a constant term, as in 0xE21",
                Self::MAX_BITS
            )),
            None => Err(
                "use crc6, crc8, crc11, crc16, crc24a, crc24b, crc24c, crc32, none, or a polynomial with its leading term, as in 0xE21"
                    .into(),
            ),
        }
    }
}

impl fmt::Display for Crc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::NAMED.iter().find(|(_, crc)| crc == self) {
            Some((name, _)) => f.write_str(name),
            None => write!(f, "0x{:X}", self.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crc16_gives_the_xmodem_check_value() {
        let message: Vec<u8> =
            b"123456789".iter().flat_map(|b| (0..8).rev().map(move |j| b >> j & 1)).collect();
        let value = Crc::CRC16.parity(&message).iter().fold(0u32, |v, &b| v << 1 | u32::from(b));
        assert_eq!(value, 0x31C3);
    }

    #[test]
    fn rows_are_the_parities_of_unit_messages() {
        for crc in [Crc::NONE, Crc(3), Crc::CRC6, Crc::CRC24C, Crc(0x1_04C1_1DB7)] {
            for (i, row) in crc.rows(40).into_iter().enumerate() {
                let unit: Vec<u8> = (0..40).map(|j| u8::from(i == j)).collect();
                let bits: Vec<u8> = (0..crc.bits()).map(|j| (row >> j & 1) as u8).collect();
                assert_eq!(bits, crc.parity(&unit));
            }
        }
    }

    #[test]
    fn catalogues_short_forms_are_recognised() {
        let crc32 = Crc(0x1_04C1_1DB7);
        assert_eq!([crc32, Crc::CRC16, Crc::NONE].map(Crc::reflected), [0xEDB8_8320, 0x8408, 0]);
        for (short, whole) in
            [(0x1021, 0x1_1021), (0x8005, 0x1_8005), (0xA001, 0x1_8005), (0x04C1_1DB7, crc32.0)]
        {
            assert_eq!(Crc(short).meant(), Some(Crc(whole)));
        }
        assert!(Crc::STANDARD.into_iter().chain([1, 3, 7, 0x13]).all(|whole| Crc(whole).meant().is_none()));
    }

    #[test]
    fn only_names_and_whole_polynomials_parse() {
        assert_eq!("0xe21".parse(), Ok(Crc::CRC11));
        assert_eq!("0x13".parse::<Crc>().unwrap().to_string(), "0x13");
        for text in ["", "crc7", "0x", "0x0", "0x1", "0x620", "0x3FFFFFFFF", "11"] {
            assert!(text.parse::<Crc>().is_err(), "{text}");
        }
    }
}
