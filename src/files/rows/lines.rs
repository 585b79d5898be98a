//! Rows from text, whose first line of numbers shows how they are laid out.

use std::collections::VecDeque;

use super::titles::{is_hexadecimal_payload, is_series};
use super::{Content, Layout, Row};
use crate::error::{Error, Result};
use crate::files::input::{Input, Place};
use crate::files::line::{Line, Token, bit_string, is_hexadecimal, not_a_number, number, quoted};
use crate::files::text::Table;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Style {
    /// Each line is a row, or each pair of brackets is.
    Lines,
    /// Each line holds one value.
    Column,
    /// Each line holds this many values, but the last line of a row may hold fewer.
    Wrapped(usize),
}

pub struct TextRows {
    pub table: Table,
    layout: Layout,
    style: Option<Style>,
    /// If the rows are numbered, the number that must start the next line.
    label: Option<f64>,
    /// Open brackets, inside which a row may run on to the next line.
    depth: usize,
    partial: Vec<f64>,
    start: Place,
    ready: VecDeque<Row>,
    is_first_row: bool,
}

impl TextRows {
    pub fn new(
        mut input: Input,
        layout: Layout,
        header: Option<&'static str>,
        remedy: &'static str,
    ) -> Result<Self> {
        let has_title = is_series(&mut input, layout.width)?;
        let mut table = Table::new(input, header, remedy)?;
        if has_title && let Some(title) = table.next()? {
            table.skip_title(title);
        }
        Ok(Self {
            table,
            layout,
            style: None,
            label: None,
            depth: 0,
            partial: Vec::new(),
            start: Place::Line(1),
            ready: VecDeque::new(),
            is_first_row: true,
        })
    }

    pub fn next(&mut self) -> Result<Option<Row>> {
        while self.ready.is_empty() {
            let Some(line) = self.table.next()? else {
                self.end_row()?;
                break;
            };
            let is_first = self.style.is_none() && self.table.titles.is_empty();
            let could_be_bits = self.layout.content == Content::Bits && line.words().count() <= 2;
            if is_first && line.numbers_columns() && (!could_be_bits || line.text.starts_with(',')) {
                self.first_row_or_title(line)?;
            } else {
                self.take(line)?;
            }
        }
        Ok(self.ready.pop_front())
    }

    /// Decides whether a first line `0,1,2` is data or pandas' column names. It can be a stage order, but is
    /// no likely frame. It is also a title if it begins with an empty cell and the next line does not.
    fn first_row_or_title(&mut self, line: Line) -> Result<()> {
        let next = self.table.next()?;
        let is_title = next.as_ref().is_some_and(|next| {
            let names_columns =
                self.layout.content != Content::Stages && line.words().count() == self.layout.width;
            (names_columns && !line.text.contains('[')) || (line.is_indented() && !next.is_indented())
        });
        if is_title {
            self.table.skip_title(line);
        } else {
            self.take(line)?;
        }
        next.map_or(Ok(()), |next| self.take(next))
    }

    fn take(&mut self, mut line: Line) -> Result<()> {
        if self.style.is_none() && line.words().next().is_some() {
            self.choose_style(&line)?;
        }
        if self.layout.content == Content::Llrs {
            let least = if self.style == Some(Style::Column) && self.label.is_none() { 1 } else { 2 };
            line = line.with_decimal_points(least).unwrap_or(line);
        }
        let mut tokens: Vec<Token> = line.tokens().collect();
        let mut words = line.words().count();
        if let Some(label) = self.label {
            if !matches!(tokens.first(), Some(Token::Word(word)) if number(word) == Some(label)) {
                return Err(self.error(&line, format!("expected the row number {label} first; correct it")));
            }
            tokens.remove(0);
            (self.label, words) = (Some(label + 1.0), words - 1);
        }
        match self.style {
            Some(Style::Column) if words > 1 || (words == 0 && self.label.is_some()) => {
                self.end_row()?;
                return Err(
                    self.error(&line, "the lines before have one value each; give this one too".into())
                );
            }
            Some(Style::Wrapped(most)) if words != most.min(self.layout.width - self.partial.len()) => {
                self.end_row()?;
                return Err(self.error(&line, format!("expected {most} LLRs, as above; correct the line")));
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
        let runs_on = self.depth > 0 || matches!(self.style, Some(Style::Column | Style::Wrapped(_)));
        if self.partial.len() >= self.layout.width || !runs_on {
            self.end_row()?;
        }
        Ok(())
    }

    fn choose_style(&mut self, line: &Line) -> Result<()> {
        let Layout { content, width } = self.layout;
        if content == Content::Bits
            && let Some(title) = self.table.titles.iter().find(|title| is_hexadecimal_payload(title, width))
        {
            let why = "looks like a payload in hexadecimal; write it in 0 and 1, or remove it";
            return Err(self.error(title, format!("{} {why}", quoted(title.text.trim()))));
        }
        let title = self.table.titles.last();
        // Under a title with commas, a comma parts two cells.
        let least = if title.is_some_and(|title| title.text.contains(',')) { 2 } else { 1 };
        let converted = line.with_decimal_points(least).filter(|_| content == Content::Llrs);
        let words: Vec<&str> = converted.as_ref().unwrap_or(line).words().collect();
        let bare = self.depth == 0 && !line.text.contains(['[', '(', '{']);
        // A row number could be mistaken for a bit or an LLR. Where that is possible, it counts as a row
        // number only if the title has a cell for it.
        let has_cell = |title: &Line| title.words().count() + usize::from(title.is_indented()) == words.len();
        let is_numbered = bare
            && ["0", "1"].contains(&words[0])
            && title.is_some_and(|title| match words.len() - 1 {
                values if values == width && content != Content::Bits => true,
                values => (values == width || values == 1) && words.len() != width && has_cell(title),
            });
        self.label = is_numbered.then(|| f64::from(words[0] == "1"));
        self.style = Some(match words[usize::from(is_numbered)..] {
            [word] if bare && self.packed_bits(word).is_none() => Style::Column,
            _ if bare && content == Content::Llrs && words.len() < width => Style::Wrapped(words.len()),
            _ => Style::Lines,
        });
        Ok(())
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
        let value = match self.layout.content {
            Content::Bits => (number(word).filter(|value| [0.0, 1.0].contains(value)))
                .ok_or_else(|| format!("{} is not made of 0 and 1; correct it", quoted(word))),
            Content::Llrs if number(word).is_none() && is_hexadecimal(word.trim_start_matches('@')) => {
                Err(format!(
                    "{} is not a decimal number; correct it or, for hexadecimal words, give --llr-format readmemh",
                    quoted(word)
                ))
            }
            _ => number(word).filter(|value| !value.is_nan()).ok_or_else(|| not_a_number(word)),
        };
        let value = value.map_err(|why| self.error(line, why))?;
        self.partial.push(value);
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        match self.partial.len() {
            0 => {}
            found if found == self.layout.width => {
                if let (Some(Style::Wrapped(most)), true) = (self.style, self.is_first_row) {
                    self.table.warnings.push(format!(
                        "{}: a line has {most} LLRs, so {} lines are joined into each frame of {found}; \
                         if a line is a frame, correct --n or --e",
                        self.table.name(),
                        found.div_ceil(most)
                    ));
                }
                self.is_first_row = false;
                self.ready.push_back(Row { place: self.start, values: std::mem::take(&mut self.partial) });
            }
            1 if self.style == Some(Style::Column) && !self.is_first_row => {
                let why =
                    self.layout.mismatch(1) + ". If the first line is a title, as pandas' 0 is, remove it";
                return Err(self.table.name().error_at(self.start, why));
            }
            found => return Err(self.table.name().error_at(self.start, self.layout.mismatch(found))),
        }
        Ok(())
    }

    fn error(&self, line: &Line, why: String) -> Error {
        self.table.name().error_at(line.place, why)
    }
}
