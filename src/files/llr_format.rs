//! The values of `--llr-format`, and how those without a sign stand for signed LLRs.

use clap::ValueEnum;

use super::binary::{Kind, Scalar};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum LlrFormat {
    /// One frame in each line, or one value in each line
    Text,
    /// A NumPy array whose last axis is the frame
    Npy,
    /// A MATLAB array with a frame in each row or column
    Mat,
    /// Raw signed bytes, such as a capture of s_axis_tdata
    Int8,
    /// Raw little-endian 16-bit integers
    Int16,
    /// Raw little-endian 32-bit floats
    Float32,
    /// Raw little-endian 64-bit floats
    Float64,
    /// Raw bytes in offset binary: 128 stands for 0
    Uint8,
    /// Hexadecimal words in two's complement, as for Verilog's $readmemh
    Readmemh,
    /// Binary words in two's complement, as for Verilog's $readmemb
    Readmemb,
    /// Unsigned numbers as text, .npy or .mat, where 255 stands for -1
    TwosComplement,
    /// Unsigned numbers as text, .npy or .mat, where 128 stands for 0
    OffsetBinary,
}

impl LlrFormat {
    pub(super) fn raw(self) -> Option<Scalar> {
        let (kind, bytes) = match self {
            Self::Int8 => (Kind::Signed, 1),
            Self::Int16 => (Kind::Signed, 2),
            Self::Float32 => (Kind::Float, 4),
            Self::Float64 => (Kind::Float, 8),
            Self::Uint8 => (Kind::Unsigned, 1),
            _ => return None,
        };
        Some(Scalar { kind, bytes, big_endian: false })
    }

    pub(super) fn radix(self) -> Option<u32> {
        match self {
            Self::Readmemh => Some(16),
            Self::Readmemb => Some(2),
            _ => None,
        }
    }

    /// `None` for a format whose values have a sign of their own.
    pub(super) fn coding(self, bits: u8) -> Option<Coding> {
        let is_offset = matches!(self, Self::Uint8 | Self::OffsetBinary);
        (is_offset || self == Self::TwosComplement || self.radix().is_some())
            .then_some(Coding { bits, is_offset })
    }
}

/// How a word without a sign stands for a signed value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Coding {
    pub bits: u8,
    /// Whether the middle of the range means 0. Otherwise the words are in two's complement.
    pub is_offset: bool,
}

impl Coding {
    pub fn signed(self, word: f64) -> Result<f64, String> {
        let half = f64::from(1u32 << (self.bits - 1));
        if word.fract() != 0.0 || !(0.0..2.0 * half).contains(&word) {
            return Err(format!(
                "{word} is no unsigned word of {} bits; check --llr-format and --llr-bits, and write one LLR in each word",
                self.bits
            ));
        }
        Ok(if self.is_offset { word - half } else { (word + half) % (2.0 * half) - half })
    }
}
