//! Streams of frames: LLRs to decode, and payloads to encode.

use std::path::Path;

use clap::ValueEnum;

use super::binary::{Array, Kind, Scalar};
use super::input::Input;
use super::rows::{Content, Layout, Row, Rows};
use super::text::Table;
use crate::error::Result;
use crate::spec::Spec;

/// Stands for any larger LLR. It saturates at every `--llr-scale`, and sums of it stay finite.
const CERTAIN: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum LlrFormat {
    /// A frame a line, or a value a line
    Text,
    /// A NumPy array whose last axis is the frame
    Npy,
    /// Raw bytes
    Int8,
    /// Raw, little-endian
    Int16,
    /// Raw, little-endian
    Float32,
    /// Raw, little-endian
    Float64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum LlrUnit {
    /// Real LLRs, which are scaled by --llr-scale and quantised
    Real,
    /// The integers at the core's input, in steps of --quant
    Steps,
}

/// How a file of LLRs is to be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::Args)]
#[command(next_help_heading = "Reading LLRs", about = None, long_about = None)]
pub struct LlrOptions {
    /// The form of the file [default: text or npy, told from its contents]
    #[arg(long, value_name = "FORMAT")]
    pub llr_format: Option<LlrFormat>,
    /// What the values are [default: steps for int8 and int16, also in .npy; else real]
    #[arg(long, value_name = "UNIT")]
    pub llr_unit: Option<LlrUnit>,
    /// In the file a positive LLR means 1, as in Sionna
    #[arg(long)]
    pub negate: bool,
}

impl LlrOptions {
    /// The frames of a file. No path, or `-`, means standard input.
    pub fn open(&self, path: Option<&Path>, spec: &Spec) -> Result<LlrFrames> {
        self.frames(Input::file_or_stdin(path)?, spec)
    }

    pub fn frames(&self, mut input: Input, spec: &Spec) -> Result<LlrFrames> {
        const REMEDY: &str = "for a raw capture give --llr-format, such as int8 or float32";
        let layout = Layout { content: Content::Llrs, width: spec.chain().transmitted_bits() };
        let may_be_empty = input.may_be_empty;
        let raw =
            |input, kind, bytes| Rows::binary(Array::raw(input, Scalar::little_endian(kind, bytes)), layout);
        let rows = match self.llr_format {
            None if Array::is_npy(&mut input)? => Rows::binary(Array::npy(input, REMEDY)?, layout)?,
            Some(LlrFormat::Npy) => Rows::binary(Array::npy(input, REMEDY)?, layout)?,
            None | Some(LlrFormat::Text) => Rows::text(Table::new(input, None, REMEDY)?, layout),
            Some(LlrFormat::Int8) => raw(input, Kind::Signed, 1)?,
            Some(LlrFormat::Int16) => raw(input, Kind::Signed, 2)?,
            Some(LlrFormat::Float32) => raw(input, Kind::Float, 4)?,
            Some(LlrFormat::Float64) => raw(input, Kind::Float, 8)?,
        };
        let scalar = if let Rows::Binary { array, .. } = &rows { Some(array.scalar) } else { None };
        let usual_unit = match scalar.map(|scalar| (scalar.kind, scalar.bytes)) {
            Some((Kind::Unsigned, _)) => {
                return Err(rows
                    .name()
                    .error("the array is unsigned, but LLRs have a sign; save a signed type"));
            }
            Some((Kind::Signed, 1 | 2)) => LlrUnit::Steps,
            _ => LlrUnit::Real,
        };
        let step = match self.llr_unit.unwrap_or(usual_unit) {
            LlrUnit::Real => 1.0,
            LlrUnit::Steps => 1.0 / f64::from(spec.quant().unit() * spec.llr_scale()),
        };
        Ok(LlrFrames {
            frames: Frames::new(rows, may_be_empty),
            factor: if self.negate { -step } else { step },
        })
    }
}

/// Rows, up to the first error.
struct Frames {
    rows: Option<Rows>,
    may_end: bool,
}

impl Frames {
    fn new(rows: Rows, may_be_empty: bool) -> Self {
        Self { rows: Some(rows), may_end: may_be_empty }
    }

    fn next<T>(&mut self, convert: impl Fn(&Row) -> std::result::Result<T, String>) -> Option<Result<T>> {
        let mut rows = self.rows.take()?;
        let frame = match rows.next() {
            Ok(Some(row)) => convert(&row).map_err(|why| rows.name().error_at(row.place, why)),
            Ok(None) if self.may_end => return None,
            Ok(None) => Err(rows.name().error("the file holds no frame; give another")),
            Err(error) => Err(error),
        };
        (self.rows, self.may_end) = (frame.is_ok().then_some(rows), true);
        Some(frame)
    }
}

/// Frames of real, finite LLRs in which positive means 0. [`Spec::quantise`] gives the core's integers.
pub struct LlrFrames {
    frames: Frames,
    factor: f64,
}

impl Iterator for LlrFrames {
    type Item = Result<Vec<f32>>;

    fn next(&mut self) -> Option<Self::Item> {
        let real = |value: &f64| (value * self.factor).clamp(-CERTAIN, CERTAIN) as f32;
        self.frames.next(|row| Ok(row.values.iter().map(real).collect()))
    }
}

/// Frames of payload bits, from text or `.npy`.
pub struct Payloads(Frames);

impl Payloads {
    pub fn new(mut input: Input, bits: usize) -> Result<Self> {
        const REMEDY: &str = "give one payload a line as 0 and 1, or an .npy file";
        let layout = Layout { content: Content::Bits, width: bits };
        let may_be_empty = input.may_be_empty;
        let rows = match Array::is_npy(&mut input)? {
            true => Rows::binary(Array::npy(input, REMEDY)?, layout)?,
            false => Rows::text(Table::new(input, None, REMEDY)?, layout),
        };
        Ok(Self(Frames::new(rows, may_be_empty)))
    }
}

impl Iterator for Payloads {
    type Item = Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        let bit = |&value: &f64| match value {
            0.0 | 1.0 => Ok(value as u8),
            _ => Err(format!("{value} is not a bit; use 0 and 1")),
        };
        self.0.next(|row| row.values.iter().map(bit).collect())
    }
}
