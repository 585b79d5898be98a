//! The numeric variables of a MAT-file of level 5, which MATLAB's `-v6` and `-v7`, Octave and SciPy write.

use std::io::Read;

use flate2::read::ZlibDecoder;
use itertools::Itertools;

use super::binary::{Kind, Matrix, Scalar};
use super::input::Input;
use crate::error::Result;

const HEADER: usize = 128;
/// The file is held whole, as a row of a matrix is spread all over it.
const MAX_BYTES: usize = 256 << 20;
const MATRIX: u64 = 14;
const COMPRESSED: u64 = 15;
const DOUBLE_CLASS: u64 = 6;
const OBJECT_CLASS: u64 = 17;
const LOGICAL_FLAG: u64 = 0x200;
const COMPLEX_FLAG: u64 = 0x800;

struct Variable {
    name: String,
    /// `None` for a structure, a cell array, text, and a sparse or complex array.
    matrix: Option<Matrix>,
}

/// Whether the file is a MAT-file of version 4. That has no signature, but begins with five small
/// 32-bit numbers and a variable's name. Text is told apart within two bytes, so a pipe is not held up.
pub(super) fn is_version_4(input: &mut Input) -> Result<bool> {
    let start = input.look(|seen| match seen {
        [_, 1..=255, ..] => false,
        _ => seen.len() < 21,
    })?;
    Ok(matches!(
        start[..],
        [0..=52, 0, 0, 0, .., 0 | 1, 0, 0, 0, 2..=64, 0, 0, 0, letter]
        | [0, 0, 3 | 4, _, .., 0, 0, 0, 0 | 1, 0, 0, 0, 2..=64, letter]
            if start.len() == 21 && letter.is_ascii_alphabetic()
    ))
}

/// The variable that the input names, or else the file's only array.
pub(super) fn read(mut input: Input) -> Result<Matrix> {
    let mut variables = variables(&mut input)?;
    let names = |variables: &[Variable]| {
        variables.iter().take(20).map(|variable| format!("`{}`", variable.name.escape_debug())).join(", ")
    };
    let (all, file) = (names(&variables), &input.name);
    let is_array = |variable: &Variable| variable.matrix.as_ref().is_some_and(|m| !m.shape.is_empty());
    match &input.variable {
        Some(wanted) => variables.retain(|variable| variable.name == *wanted),
        // A workspace also holds N, K and the like.
        None if variables.iter().any(is_array) => variables.retain(is_array),
        None if variables.len() > 1 => variables.retain(|variable| variable.matrix.is_some()),
        None => {}
    }
    match &mut variables[..] {
        [] if all.is_empty() => Err(file.error("the file holds no variable; save it again")),
        [] if input.variable.is_some() => Err(file.error(format_args!("no such variable; use one of {all}"))),
        [Variable { matrix, .. }] if matrix.is_some() => Ok(matrix.take().expect("it is some")),
        [] | [_] => Err(file.error(format_args!(
            "expected a full array of real numbers, not a structure, cells, text, or a sparse or complex \
             array; save the numbers in a variable of their own (the file has {all})"
        ))),
        several => Err(file.error(format_args!(
            "the file holds the arrays {}; choose one as FILE.mat:NAME",
            names(several)
        ))),
    }
}

fn variables(input: &mut Input) -> Result<Vec<Variable>> {
    let name = input.name.clone();
    let damaged = || name.error("the MAT-file is damaged; save it again");
    let too_long =
        || name.error(format_args!("the data exceed {} MiB; save less in a file", MAX_BYTES >> 20));
    let big_endian = match input.up_to(HEADER)?.get(HEADER - 4..) {
        Some(b"\x00\x01IM") => false,
        Some(b"\x01\x00MI") => true,
        Some(b"\x00\x02IM" | b"\x02\x00MI") => {
            return Err(name.error("a MAT-file of version 7.3 is HDF5; save it again with the option '-v7'"));
        }
        _ => return Err(damaged()),
    };
    let bytes = input.up_to(MAX_BYTES + 1)?;
    if bytes.len() > MAX_BYTES {
        return Err(too_long());
    }
    let (mut file, mut variables, mut room) = (Elements { bytes: &bytes, big_endian }, Vec::new(), MAX_BYTES);
    let wanted = input.variable.as_ref();
    let mut is_damaged = false;
    while !file.bytes.is_empty() {
        let (mut element, mut inflated) = (file.next(), Vec::new());
        if let Some((COMPRESSED, data)) = element {
            let read = ZlibDecoder::new(data).take(room as u64 + 1).read_to_end(&mut inflated);
            room = room.checked_sub(inflated.len()).ok_or_else(too_long)?;
            element = read.ok().and_then(|_| Elements { bytes: &inflated, big_endian }.next());
        } else if element.is_none() {
            return Err(damaged());
        }
        let matrix = element.filter(|(kind, _)| *kind == MATRIX);
        match matrix.and_then(|(_, bytes)| Elements { bytes, big_endian }.variable()) {
            // The other variables do not matter, even if they cannot be read.
            Some(variable) if Some(&variable.name) == wanted => return Ok(vec![variable]),
            Some(variable) => variables.push(variable),
            None => is_damaged = true,
        }
    }
    if is_damaged {
        return Err(damaged());
    }
    // MATLAB keeps the contents of objects in a variable without a name.
    variables.retain(|variable| !variable.name.is_empty());
    Ok(variables)
}

/// A run of data elements, each with a type and a length in front.
struct Elements<'a> {
    bytes: &'a [u8],
    big_endian: bool,
}

impl<'a> Elements<'a> {
    fn word(&self, bytes: &[u8]) -> Option<u64> {
        let join = if self.big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
        Some(join(*bytes.first_chunk()?).into())
    }

    /// The type and the data of the next element.
    fn next(&mut self) -> Option<(u64, &'a [u8])> {
        let tag = self.word(self.bytes)?;
        // Up to four bytes share eight with their type and length.
        let (kind, start, length) = match tag >> 16 {
            0 => (tag, 8, self.word(&self.bytes[4..])? as usize),
            length => (tag & 0xFFFF, 4, length as usize),
        };
        let data = self.bytes.get(start..)?.get(..length)?;
        let end = (start + length).next_multiple_of(if kind == COMPRESSED { 1 } else { 8 });
        self.bytes = self.bytes.get(end..).unwrap_or_default();
        Some((kind, data))
    }

    fn variable(mut self) -> Option<Variable> {
        use Kind::{Float, Signed, Unsigned};
        /// Each numeric class from `double` on, with the number of the same type of element.
        const TYPES: [(u64, Kind, usize); 10] = [
            (9, Float, 8),
            (7, Float, 4),
            (1, Signed, 1),
            (2, Unsigned, 1),
            (3, Signed, 2),
            (4, Unsigned, 2),
            (5, Signed, 4),
            (6, Unsigned, 4),
            (12, Signed, 8),
            (13, Unsigned, 8),
        ];
        let flags = self.next().and_then(|(_, flags)| self.word(flags))?;
        let class = flags & 0xFF;
        let sizes = if class == OBJECT_CLASS { &[] } else { self.next()?.1 };
        let name = String::from_utf8_lossy(self.next()?.1).into_owned();
        let numeric = class.checked_sub(DOUBLE_CLASS).and_then(|index| TYPES.get(index as usize));
        let Some(class) = numeric.filter(|_| flags & COMPLEX_FLAG == 0) else {
            return Some(Variable { name, matrix: None });
        };
        let (kind, bytes) = self.next()?;
        let [class, stored] = [class, TYPES.iter().find(|(number, ..)| *number == kind)?]
            .map(|&(_, kind, bytes)| Scalar { kind, bytes, big_endian: self.big_endian });
        let mut shape: Vec<u64> = sizes.chunks(4).map(|size| self.word(size)).collect::<Option<_>>()?;
        shape.retain(|&size| size != 1);
        let length = shape.iter().try_fold(stored.bytes as u64, |length, &size| length.checked_mul(size))?;
        let is_full = length == bytes.len() as u64;
        let matrix = is_full.then(|| Matrix { shape, class, stored, bytes: bytes.to_vec() });
        // Octave gives a sparse logical array the class of a full one.
        (is_full || flags & LOGICAL_FLAG != 0).then_some(Variable { name, matrix })
    }
}
