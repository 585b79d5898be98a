//! Rows of a known width from text or from an array, one at a time.

use std::collections::VecDeque;

use super::binary::Array;
use super::input::{Name, Place};
use super::text::{Line, Table, Token, number, quoted};
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    /// May be written without separators.
    Bits,
    /// May have decimal commas.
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
        let width = self.width;
        match self.content {
            Content::Bits => {
                format!("expected {width} payload bits, found {found}; check the row, and --k or --a")
            }
            Content::Llrs => {
                format!("expected a frame of {width} LLRs, found {found}; check the row, and --n or --e")
            }
            Content::Stages => {
                format!("expected an order of {width} stages, found {found}; check the row, and --n")
            }
        }
    }
}

pub(super) struct Row {
    pub place: Place,
    /// None of them is NaN.
    pub values: Vec<f64>,
}

pub(super) enum Rows {
    Text(Box<TextRows>),
    Binary { array: Array, layout: Layout, count: u64 },
}

impl Rows {
    pub fn text(table: Table, layout: Layout) -> Self {
        Self::Text(Box::new(TextRows {
            table,
            layout,
            style: None,
            depth: 0,
            partial: Vec::new(),
            start: Place::Line(1),
            ready: VecDeque::new(),
        }))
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
            Self::Binary { array, .. } => array.name(),
        }
    }

    pub fn next(&mut self) -> Result<Option<Row>> {
        let row = match self {
            Self::Text(rows) => rows.next()?,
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

/// How a text lays its rows out. Its first line of numbers decides.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Style {
    /// A row a line, or a row a pair of brackets.
    Lines,
    /// A value a line.
    Column,
    /// A row a line after the row's number; this is the next one.
    Numbered(f64),
}

pub(super) struct TextRows {
    table: Table,
    layout: Layout,
    style: Option<Style>,
    /// Open brackets, inside which a row may run on to the next line.
    depth: usize,
    partial: Vec<f64>,
    start: Place,
    ready: VecDeque<Row>,
}

impl TextRows {
    fn next(&mut self) -> Result<Option<Row>> {
        while self.ready.is_empty() {
            let Some(line) = self.table.next()? else {
                self.end_row()?;
                break;
            };
            let is_first = self.style.is_none() && self.table.titles.is_empty();
            if is_first && line.numbers_columns() && self.layout.content != Content::Bits {
                self.first_row_or_title(line)?;
            } else {
                self.take(line)?;
            }
        }
        Ok(self.ready.pop_front())
    }

    /// `0,1,2` is a stage order, but no frame of LLRs. With a comma in front, above a row that has
    /// none, it is the title of a table with row numbers.
    fn first_row_or_title(&mut self, line: Line) -> Result<()> {
        let indented = |line: &Line| line.text.trim_start_matches('"').starts_with([',', ';', '\t']);
        let next = self.table.next()?;
        let is_title = next.as_ref().is_some_and(|next| {
            let names_columns =
                self.layout.content == Content::Llrs && line.words().count() == self.layout.width;
            (names_columns && !line.text.contains('[')) || (indented(&line) && !indented(next))
        });
        if is_title {
            self.table.titles.push(line);
        } else {
            self.take(line)?;
        }
        next.map_or(Ok(()), |next| self.take(next))
    }

    fn take(&mut self, mut line: Line) -> Result<()> {
        if self.layout.content == Content::Llrs {
            convert_decimal_commas(&mut line.text);
        }
        let mut tokens: Vec<Token> = line.tokens().collect();
        let words = line.words().count();
        if self.style.is_none() && words > 0 {
            self.style = Some(self.style_of(&line));
        }
        match self.style {
            Some(Style::Numbered(label)) => {
                if !matches!(tokens.first(), Some(Token::Word(word)) if number(word) == Some(label)) {
                    return Err(
                        self.error(&line, format!("expected the row number {label} first; correct it"))
                    );
                }
                tokens.remove(0);
                self.style = Some(Style::Numbered(label + 1.0));
            }
            Some(Style::Column) if words > 1 => {
                self.end_row()?;
                return Err(
                    self.error(&line, "the lines before have one value each; give this one too".into())
                );
            }
            _ => {}
        }
        for token in tokens {
            match token {
                Token::Word(word) => self.push(word, &line)?,
                Token::Open => self.depth += 1,
                Token::Close => {
                    self.depth = self.depth.saturating_sub(1);
                    self.end_row()?;
                }
                // MATLAB ends a row with a semicolon, and spreadsheets end a value with one.
                Token::Semicolon if self.depth > 0 && self.partial.len() == self.layout.width => {
                    self.end_row()?
                }
                Token::Semicolon => {}
            }
        }
        if self.partial.len() >= self.layout.width || (self.depth == 0 && self.style != Some(Style::Column)) {
            self.end_row()?;
        }
        Ok(())
    }

    fn style_of(&self, line: &Line) -> Style {
        let words: Vec<&str> = line.words().collect();
        let bare = self.depth == 0 && !line.text.contains(['[', '(', '{']);
        let titled = !self.table.titles.is_empty();
        match words[..] {
            [word] if bare && self.packed_bits(word).is_none() => Style::Column,
            [first @ ("0" | "1"), ..] if bare && titled && self.layout.content != Content::Bits => {
                match words.len() == self.layout.width + 1 {
                    true => Style::Numbered(f64::from(first == "1")),
                    false => Style::Lines,
                }
            }
            _ => Style::Lines,
        }
    }

    fn packed_bits(&self, word: &str) -> Option<Vec<f64>> {
        (self.layout.content == Content::Bits && word.len() > 1).then(|| bit_string(word))?
    }

    fn push(&mut self, word: &str, line: &Line) -> Result<()> {
        if self.partial.is_empty() {
            self.start = line.place;
        }
        if let Some(bits) = self.packed_bits(word) {
            self.partial.extend(bits);
            return Ok(());
        }
        let (value, wanted) = match self.layout.content {
            Content::Bits => (number(word).filter(|value| [0.0, 1.0].contains(value)), "made of 0 and 1"),
            _ => (number(word).filter(|value| !value.is_nan()), "a number"),
        };
        let value =
            value.ok_or_else(|| self.error(line, format!("{} is not {wanted}; correct it", quoted(word))))?;
        self.partial.push(value);
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        match self.partial.len() {
            0 => {}
            found if found == self.layout.width => {
                self.ready.push_back(Row { place: self.start, values: std::mem::take(&mut self.partial) });
            }
            found => return Err(self.table.name().error_at(self.start, self.layout.mismatch(found))),
        }
        Ok(())
    }

    fn error(&self, line: &Line, why: String) -> Error {
        self.table.name().error_at(line.place, why)
    }
}

/// The bits of a word such as `0110`, which underscores may group.
pub(super) fn bit_string(word: &str) -> Option<Vec<f64>> {
    word.chars().filter(|&c| c != '_').map(|c| c.to_digit(2).map(f64::from)).collect()
}

/// Rewrites `1,5;-2,25`. A comma is a decimal mark only where something else separates the values.
fn convert_decimal_commas(text: &mut String) {
    if !text.contains(',') || text.contains(['.', '[', '(', '{']) {
        return;
    }
    let fields = text.split([';', '\t', '"', ' ', '|']).filter(|field| !matches!(*field, "" | ","));
    let numbers: Vec<String> = fields.map(|field| field.replace(',', ".")).collect();
    if numbers.len() > 1
        && numbers
            .iter()
            .all(|field| !field.ends_with('.') && !field.starts_with('.') && number(field).is_some())
    {
        *text = numbers.join(" ");
    }
}
