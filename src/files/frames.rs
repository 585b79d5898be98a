//! Streams of frames: LLRs to decode, and payloads to encode.

use std::path::Path;

use clap::ValueEnum;

use super::binary::{Array, Kind};
use super::input::Input;
use super::llr_format::{Coding, LlrFormat};
use super::rows::{Content, Layout, Row, Rows, WordRows};
use super::source::Container;
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum LlrUnit {
    /// Real LLRs, which are scaled by --llr-scale and quantised
    Real,
    /// The integers at the core's input. Only a --llr-scale on the command line scales them
    Steps,
}

/// What a decoder expects of a frame.
#[derive(Clone, Copy, Debug)]
pub struct FrameShape {
    pub llrs: usize,
    /// The integer at the core's input that stands for a real LLR of 1.
    pub steps_in_one: f32,
}

/// How a file of LLRs is to be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::Args)]
#[command(next_help_heading = "Reading LLRs", about = None, long_about = None)]
pub struct LlrOptions {
    /// The format of the file of LLRs [default: text, npy or mat, by its contents]
    #[arg(long, value_name = "FORMAT")]
    pub llr_format: Option<LlrFormat>,
    /// The bits of a word in readmemh, readmemb, twos-complement and offset-binary, 2 to 32 [default: 8]
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u8).range(2..=32))]
    pub llr_bits: Option<u8>,
    /// Whether the values are real LLRs or the core's integers [default: steps for int8, int16 and unsigned
    /// words, and otherwise real]
    #[arg(long, value_name = "UNIT")]
    pub llr_unit: Option<LlrUnit>,
    /// Negate the LLRs, for a file in which a positive LLR means 1, as in Sionna
    #[arg(long)]
    pub negate: bool,
}

impl LlrOptions {
    /// The names of the options that are set.
    pub fn given(&self) -> Vec<&'static str> {
        let format = self.llr_format.and(Some("--llr-format"));
        let (unit, bits) = (self.llr_unit.and(Some("--llr-unit")), self.llr_bits.and(Some("--llr-bits")));
        itertools::chain!(format, unit, bits, self.negate.then_some("--negate")).collect()
    }

    /// The frames of a file. No path, or `-`, means standard input.
    pub fn open(&self, path: Option<&Path>, shape: FrameShape) -> Result<LlrFrames> {
        self.frames(Input::file_or_stdin(path)?, shape)
    }

    pub fn frames(&self, mut input: Input, shape: FrameShape) -> Result<LlrFrames> {
        const REMEDY: &str =
            "for a raw capture or hexadecimal words give --llr-format, such as int8 or readmemh";
        let layout = Layout { content: Content::Llrs, width: shape.llrs };
        let (may_be_empty, mut warnings) = (input.may_be_empty, Vec::new());
        self.check_format(&mut input)?;
        let format = self.llr_format.unwrap_or(LlrFormat::Text);
        let coding = format.coding(self.llr_bits.unwrap_or(8));
        if self.llr_bits.is_some() && coding.is_none() {
            warnings.push("--llr-bits has no effect without an --llr-format whose words have no sign".into());
        }
        let rows = match (format.raw(), format.radix()) {
            (_, Some(radix)) => Rows::Words(Box::new(WordRows::new(input, layout, radix)?)),
            (Some(scalar), _) => {
                let start = input.look(|seen| seen.len() < scalar.bytes * layout.width)?;
                if resembles_text(&start) {
                    warnings
                        .push(format!("{} looks like text; if it is, leave out --llr-format", input.name));
                }
                Rows::binary(Array::raw(input, scalar), layout)?
            }
            _ => Rows::open(input, layout, None, REMEDY)?,
        };
        let scalar = if let Rows::Binary { array, .. } = &rows { Some(array.scalar) } else { None };
        let usual_unit = match scalar.map(|scalar| (scalar.kind, scalar.bytes)) {
            _ if coding.is_some() => LlrUnit::Steps,
            Some((Kind::Unsigned, _)) => {
                return Err(rows.name().error(
                    "the array is unsigned, but LLRs have a sign; give --llr-format twos-complement \
                     if 255 stands for -1, or offset-binary if 128 stands for 0",
                ));
            }
            Some((Kind::Signed, 1 | 2)) => LlrUnit::Steps,
            _ => LlrUnit::Real,
        };
        let unit = self.llr_unit.unwrap_or(usual_unit);
        let step = match unit {
            LlrUnit::Real => 1.0,
            LlrUnit::Steps => 1.0 / f64::from(shape.steps_in_one),
        };
        let factor = if self.negate { -step } else { step };
        let frames = Frames { warnings, ..Frames::new(rows, may_be_empty) };
        Ok(LlrFrames { frames, coding, unit, factor, has_negative: false, has_positive: false })
    }

    /// Refuses a `--llr-format` that the file's own header contradicts.
    fn check_format(&self, input: &mut Input) -> Result<()> {
        let stated = match self.llr_format {
            None | Some(LlrFormat::TwosComplement | LlrFormat::OffsetBinary) => return Ok(()),
            Some(LlrFormat::Npy) => Some(Container::Npy),
            Some(LlrFormat::Mat) => Some(Container::Mat),
            Some(_) => None,
        };
        let why = match (Container::of(input)?, stated) {
            (Some(found), _) if Some(found) != stated => {
                format!("this is a {found} file; leave out --llr-format")
            }
            (None, Some(stated)) => format!(
                "this is no {stated} file{}; leave out --llr-format for text, or give a raw one, such as int8",
                if stated == Container::Mat { " that was saved with '-v6' or '-v7'" } else { "" }
            ),
            _ => return Ok(()),
        };
        Err(input.name.error(why))
    }
}

fn resembles_text(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
        && 4 * bytes.iter().filter(|byte| byte.is_ascii_digit()).count() >= bytes.len()
        && bytes.iter().any(|byte| b" ,;\t\n".contains(byte))
}

/// Turns a file's rows into frames. It gives nothing more after the first error.
struct Frames {
    rows: Option<Rows>,
    may_end: bool,
    warnings: Vec<String>,
}

impl Frames {
    fn new(rows: Rows, may_be_empty: bool) -> Self {
        Self { rows: Some(rows), may_end: may_be_empty, warnings: Vec::new() }
    }

    fn next<T>(&mut self, convert: impl FnOnce(&Row) -> std::result::Result<T, String>) -> Option<Result<T>> {
        let mut rows = self.rows.take()?;
        let row = rows.next();
        self.warnings.extend(rows.take_warnings());
        let frame = match row {
            Ok(Some(row)) => convert(&row).map_err(|why| rows.name().error_at(row.place, why)),
            Ok(None) if self.may_end => return None,
            Ok(None) => Err(rows.name().error("the file holds no frame; give another")),
            Err(error) => Err(error),
        };
        (self.rows, self.may_end) = (frame.is_ok().then_some(rows), true);
        Some(frame)
    }
}

/// Frames of real, finite LLRs in which positive means 0. `Spec::quantise` gives the core's integers.
pub struct LlrFrames {
    frames: Frames,
    coding: Option<Coding>,
    unit: LlrUnit,
    factor: f64,
    /// The signs that the file's values have had so far.
    has_negative: bool,
    has_positive: bool,
}

impl LlrFrames {
    /// Larger LLRs are clipped to this value. It saturates the core's input at every `--llr-scale`, and sums
    /// of it stay finite.
    pub const CERTAIN: f32 = 1e9;

    pub fn unit(&self) -> LlrUnit {
        self.unit
    }

    /// Multiplies every value of the file.
    pub fn scale(&mut self, factor: f32) {
        self.factor *= f64::from(factor);
    }

    /// The warnings about the file that have come up since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.frames.warnings)
    }

    /// A warning if the frames so far had positive values but no negative one.
    pub fn sign_warning(&self) -> Option<String> {
        let remedy = match self.coding {
            Some(coding) => format!("check that its words have {} bits, or give --llr-bits", coding.bits),
            None => "bits are not LLRs, so write 4 for a 0 and -4 for a 1. For words without a sign, \
                     give --llr-format readmemb, readmemh, twos-complement or offset-binary"
                .into(),
        };
        (self.has_positive && !self.has_negative).then(|| {
            format!(
                "no LLR in the file is negative. Unless every bit sent was the same, it is misread: {remedy}"
            )
        })
    }
}

impl Iterator for LlrFrames {
    type Item = Result<Vec<f32>>;

    fn next(&mut self) -> Option<Self::Item> {
        let real = |&value: &f64| {
            let value = self.coding.map_or(Ok(value), |coding| coding.signed(value))?;
            self.has_negative |= value < 0.0;
            self.has_positive |= value > 0.0;
            Ok(((value * self.factor) as f32).clamp(-Self::CERTAIN, Self::CERTAIN))
        };
        self.frames.next(|row| row.values.iter().map(real).collect())
    }
}

/// Frames of payload bits, from text, `.npy` or `.mat`.
pub struct Payloads(Frames);

impl Payloads {
    pub fn new(input: Input, bits: usize) -> Result<Self> {
        const REMEDY: &str = "give one payload a line as 0 and 1, or an .npy or .mat file";
        let layout = Layout { content: Content::Bits, width: bits };
        let may_be_empty = input.may_be_empty;
        Ok(Self(Frames::new(Rows::open(input, layout, None, REMEDY)?, may_be_empty)))
    }

    /// The warnings about the file that have come up since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.0.warnings)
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
