//! Arrays of numbers: raw, behind NumPy's `.npy` header, or from a MAT-file.

use super::input::{Input, Name, Place};
use crate::error::Result;

/// The longest `.npy` header that NumPy itself reads, in bytes.
const MAX_HEADER: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Signed,
    Unsigned,
    Float,
}

/// The type of an array's elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Scalar {
    pub kind: Kind,
    pub bytes: usize,
    pub big_endian: bool,
}

impl Scalar {
    /// From a NumPy type string, such as `<f4`.
    fn parse(text: &str) -> Option<Self> {
        let &[order @ (b'<' | b'>' | b'|' | b'='), letter, size] = text.as_bytes() else { return None };
        let kind = match (letter, size) {
            (b'i', b'1' | b'2' | b'4' | b'8') => Kind::Signed,
            (b'u', b'1' | b'2' | b'4' | b'8') | (b'b', b'1') => Kind::Unsigned,
            (b'f', b'2' | b'4' | b'8') => Kind::Float,
            _ => return None,
        };
        Some(Self { kind, bytes: usize::from(size - b'0'), big_endian: order == b'>' })
    }

    fn value(self, bytes: &[u8]) -> f64 {
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) };
        let unused = 64 - 8 * self.bytes;
        match (self.kind, self.bytes) {
            (Kind::Signed, _) => ((bits << unused) as i64 >> unused) as f64,
            (Kind::Unsigned, _) => bits as f64,
            (Kind::Float, 2) => half::f16::from_bits(bits as u16).into(),
            (Kind::Float, 4) => f32::from_bits(bits as u32).into(),
            (Kind::Float, _) => f64::from_bits(bits),
        }
    }
}

/// A full array of real numbers from a MAT-file.
pub(super) struct Matrix {
    /// The array's dimensions, without those of size 1. The first index runs fastest.
    pub shape: Vec<u64>,
    /// The variable's type in MATLAB. The file may hold whole numbers in a narrower type, which is `stored`.
    pub class: Scalar,
    pub stored: Scalar,
    pub bytes: Vec<u8>,
}

/// The elements of an array, read as they are needed.
pub(super) struct Array {
    input: Input,
    /// The type that the user gave the array.
    pub scalar: Scalar,
    stored: Scalar,
    /// The dimensions that the file states, without those of size 1. The last index runs fastest.
    pub shape: Vec<u64>,
    /// How many elements the header promises.
    promised: Option<u64>,
    taken: u64,
}

impl Array {
    pub fn raw(input: Input, scalar: Scalar) -> Self {
        Self { input, scalar, stored: scalar, shape: Vec::new(), promised: None, taken: 0 }
    }

    /// A MATLAB array as it is stored, so that its columns become rows.
    pub fn by_columns(name: &Name, matrix: Matrix) -> Self {
        let Matrix { mut shape, class, stored, bytes } = matrix;
        shape.reverse();
        Self { shape, stored, ..Self::raw(Input::bytes(&name.to_string(), bytes), class) }
    }

    /// A MATLAB array of two dimensions, row after row.
    pub fn by_rows(name: &Name, mut matrix: Matrix) -> Self {
        if let [rows, _] = matrix.shape[..]
            && !matrix.bytes.is_empty()
        {
            let row = |first| matrix.bytes.chunks(matrix.stored.bytes).skip(first).step_by(rows as usize);
            matrix.bytes = (0..rows as usize).flat_map(row).flatten().copied().collect();
            matrix.shape.reverse();
        }
        Self::by_columns(name, matrix)
    }

    pub fn npy(mut input: Input) -> Result<Self> {
        let name = input.name.clone();
        let damaged = || name.error("the .npy header is damaged; save the array again with numpy.save");
        let length_bytes = match input.up_to(8)?[..] {
            [_, _, _, _, _, _, 1, _] => 2,
            [_, _, _, _, _, _, 2 | 3, _] => 4,
            _ => return Err(damaged()),
        };
        let length = input.up_to(length_bytes)?.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte));
        let header = input.up_to(length.min(MAX_HEADER))?;
        let header = str::from_utf8(&header).ok().filter(|text| text.len() == length).ok_or_else(damaged)?;
        let header: String = header.replace('"', "'").split_whitespace().collect();
        let field = |start: &str, end: char| Some(header.split_once(start)?.1.split_once(end)?.0);

        let dimensions = field("'shape':(", ')').ok_or_else(damaged)?.split_terminator(',');
        let shape: Option<Vec<u64>> =
            dimensions.map(|size| size.trim_end_matches('L').parse().ok()).collect();
        let mut shape = shape.ok_or_else(damaged)?;
        shape.retain(|&size| size != 1);
        let count =
            shape.iter().try_fold(1, |count: u64, &size| count.checked_mul(size)).ok_or_else(damaged)?;
        let Some(scalar) = field("'descr':'", '\'').and_then(Scalar::parse) else {
            return Err(
                name.error("the array does not hold real numbers; save it with .astype(numpy.float32)")
            );
        };
        if shape.len() > 1 && header.contains("'fortran_order':True") {
            return Err(name.error("the array is in Fortran order; save numpy.ascontiguousarray of it"));
        }
        Ok(Self { shape, promised: Some(count), ..Self::raw(input, scalar) })
    }

    pub fn name(&self) -> &Name {
        &self.input.name
    }

    /// The next `count` elements, or as many as are left.
    pub fn up_to(&mut self, count: usize) -> Result<Vec<f64>> {
        let count = self.promised.map_or(count, |all| (all - self.taken).min(count as u64) as usize);
        let size = self.stored.bytes;
        let bytes = self.input.up_to(count * size)?;
        self.taken += (bytes.len() / size) as u64;
        let fault = match self.promised {
            Some(all) if bytes.len() < count * size => {
                format!("the file ends short of its {all} elements; save it again")
            }
            Some(_) if count == 0 && self.input.peek()?.is_some() => {
                "more data follows the array; save one array a file".into()
            }
            None if bytes.len() % size != 0 => {
                format!("the file ends inside a value of {size} bytes; check it and --llr-format")
            }
            _ => return Ok(bytes.chunks(size).map(|element| self.stored.value(element)).collect()),
        };
        Err(self.name().error_at(Place::Element(self.taken + 1), fault))
    }
}
