//! Rows of a known width from text or from an array, one at a time.

mod lines;
mod titles;
mod words;

use self::lines::TextRows;
pub(super) use self::words::WordRows;
use super::binary::{Array, Matrix};
use super::input::{Input, Name, Place};
use super::source::Source;
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    /// Payload bits, which may be written without separators.
    Bits,
    /// LLRs, which may have decimal commas, and be wrapped over several lines.
    Llrs,
    Stages,
}

/// What each row must be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub content: Content,
    pub width: usize,
}

impl Layout {
    fn mismatch(self, found: impl std::fmt::Display) -> String {
        let (whole, values, options) = match self.content {
            Content::Bits => ("", "payload bits", "--k or --a"),
            Content::Llrs => ("a frame of ", "LLRs", "--n or --e"),
            Content::Stages => ("an order of ", "stages", "--n"),
        };
        format!("expected {whole}{} {values}, found {found}; check the row, and {options}", self.width)
    }
}

pub(super) struct Row {
    pub place: Place,
    /// None of them is NaN.
    pub values: Vec<f64>,
}

pub(super) enum Rows {
    Text(Box<TextRows>),
    Words(Box<WordRows>),
    Binary { array: Array, layout: Layout, count: u64 },
}

impl Rows {
    /// `header` is the first line of polargen's own files of this kind. `remedy` is the advice for a file
    /// that is not text.
    pub fn open(
        input: Input,
        layout: Layout,
        header: Option<&'static str>,
        remedy: &'static str,
    ) -> Result<Self> {
        let name = input.name.clone();
        match Source::open(input)? {
            Source::Text(input) => Ok(Self::Text(Box::new(TextRows::new(input, layout, header, remedy)?))),
            Source::Npy(array) => Self::binary(array, layout),
            Source::Mat(matrix) => Self::matlab(&name, matrix, layout),
        }
    }

    /// MATLAB's toolboxes keep a frame in a column, and many of its users in a row.
    fn matlab(name: &Name, matrix: Matrix, layout: Layout) -> Result<Self> {
        let width = layout.width as u64;
        let array = match matrix.shape[..] {
            [rows, columns] if rows == width && columns == width && layout.content != Content::Stages => {
                return Err(name.error(
                    "the matrix is square, so a frame could be a row or a column; \
                     save x(:) for columns, or reshape(x.', [], 1) for rows",
                ));
            }
            [count] if count % width != 0 => {
                return Err(name.error(layout.mismatch(format_args!("a vector of {count}"))));
            }
            [_, columns] if columns == width => Array::by_rows(name, matrix),
            [rows, _, ..] if rows != width => {
                return Err(name.error(layout.mismatch(format_args!("an array of size {:?}", matrix.shape))));
            }
            _ => Array::by_columns(name, matrix),
        };
        Self::binary(array, layout)
    }

    pub fn binary(array: Array, layout: Layout) -> Result<Self> {
        match array.shape[..] {
            [_, .., last] if last != layout.width as u64 => Err(array
                .name()
                .error(layout.mismatch(format_args!("rows of {last} in shape {:?}", array.shape)))),
            _ => Ok(Self::Binary { array, layout, count: 0 }),
        }
    }

    pub fn name(&self) -> &Name {
        match self {
            Self::Text(rows) => rows.table.name(),
            Self::Words(rows) => rows.table.name(),
            Self::Binary { array, .. } => array.name(),
        }
    }

    /// The warnings about guesses that were made since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        match self {
            Self::Text(rows) => std::mem::take(&mut rows.table.warnings),
            _ => Vec::new(),
        }
    }

    pub fn next(&mut self) -> Result<Option<Row>> {
        let row = match self {
            Self::Text(rows) => rows.next()?,
            Self::Words(rows) => rows.next()?,
            Self::Binary { array, layout, count } => {
                *count += 1;
                let (place, values) = (Place::Row(*count), array.up_to(layout.width)?);
                if (1..layout.width).contains(&values.len()) {
                    return Err(array.name().error_at(place, layout.mismatch(values.len())));
                }
                (!values.is_empty()).then_some(Row { place, values })
            }
        };
        if let Some(row) = &row
            && let Some(index) = row.values.iter().position(|value| value.is_nan())
        {
            return Err(self
                .name()
                .error_at(row.place, format_args!("value {} is NaN; correct it", index + 1)));
        }
        Ok(row)
    }
}
