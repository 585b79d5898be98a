//! Text as people and their programs save it: any line ending, byte-order marks, comments, titles.

use std::path::Path;

use itertools::Itertools;

use super::input::{Input, Name, Place};
use super::line::{Line, Token, is_hexadecimal, number, quoted, separates};
use crate::error::{Error, Result};

const MAX_LINE: usize = 4 << 20;
const MAX_TEXT: usize = 4 << 20;
pub(super) const MAX_LONG_TEXT: usize = 256 << 20;
const MAX_TITLE_LINES: usize = 50;
/// Spreadsheets write these in place of a value. They must not be dropped as `#` comments.
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#NUM!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?"];

/// A whole text file of modest size, with `\n` ending each line.
pub fn read_text(path: &Path) -> Result<String> {
    read_up_to(path, MAX_TEXT)
}

/// Like `read_text`, with a higher limit for results and Verilog, which polargen itself can make long.
pub fn read_long_text(path: &Path) -> Result<String> {
    read_up_to(path, MAX_LONG_TEXT)
}

fn read_up_to(path: &Path, limit: usize) -> Result<String> {
    let input = Input::file(path)?;
    // A pipe has no size, so it is measured as it is read.
    if path.metadata().is_ok_and(|file| file.len() > limit as u64) {
        return Err(input.name.error(too_long(limit)));
    }
    read_all(input, limit)
}

fn too_long(limit: usize) -> String {
    format!("the file is longer than {} MiB; name the right file, or shorten it", limit >> 20)
}

pub(super) fn read_all(input: Input, limit: usize) -> Result<String> {
    let mut lines = Lines::new(input, "save it as text")?;
    let mut text = String::new();
    while let Some(line) = lines.next()? {
        text.extend([&line, "\n"]);
        if text.len() > limit {
            return Err(lines.error(too_long(limit)));
        }
    }
    Ok(text)
}

/// The lines of UTF-8 or, after a byte-order mark, UTF-16.
struct Lines {
    input: Input,
    number: u64,
    after_return: bool,
    /// The advice in the error message if the file is not text.
    remedy: &'static str,
}

impl Lines {
    fn new(mut input: Input, remedy: &'static str) -> Result<Self> {
        match input.look(|seen| matches!(seen, [] | [0xFE | 0xFF]))?[..] {
            [0xFF, 0xFE] | [0xFE, 0xFF] => input = input.decoded(),
            [0xFE | 0xFF, ..] => return Err(input.name.error(format_args!("this is not text; {remedy}"))),
            _ => {}
        }
        Ok(Self { input, number: 0, after_return: false, remedy })
    }

    fn error(&self, why: impl std::fmt::Display) -> Error {
        self.input.name.error_at(Place::Line(self.number), why)
    }

    /// Never reads beyond the line's end, so that a program can feed a pipe line by line.
    fn next(&mut self) -> Result<Option<String>> {
        let mut bytes = Vec::new();
        self.number += 1;
        loop {
            let byte = self.input.byte()?;
            let after_return = std::mem::replace(&mut self.after_return, byte == Some(0x0D));
            match byte {
                None if bytes.is_empty() => return Ok(None),
                Some(0x0A) if after_return => {}
                None | Some(0x0A | 0x0D) => break,
                // DOS programs end a file with this.
                Some(0x1A) if self.input.peek()?.is_none() => {}
                Some(0..=8 | 0x0E..=0x1F) => {
                    return Err(self.error(format_args!("this is not text; {}", self.remedy)));
                }
                Some(_) if bytes.len() == MAX_LINE => {
                    return Err(self.error(format_args!("longer than {} MiB; break it up", MAX_LINE >> 20)));
                }
                Some(byte) => bytes.push(byte),
            }
        }
        // Other encodings differ from UTF-8 only in titles and comments, so Latin-1 serves for all.
        let line = String::from_utf8(bytes)
            .unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect());
        Ok(Some(line.trim_start_matches('\u{FEFF}').to_owned()))
    }
}

/// The lines of a file of numbers that are not blank, without comments and leading titles.
pub(super) struct Table {
    lines: Lines,
    /// The header of polargen's own files of this kind.
    header: Option<&'static str>,
    in_comment: bool,
    in_data: bool,
    has_skipped_lists: bool,
    /// Whether the file has that header.
    pub is_ours: bool,
    pub titles: Vec<Line>,
    /// Warnings about lines that were skipped although they might be data.
    pub warnings: Vec<String>,
}

impl Table {
    pub fn new(input: Input, header: Option<&'static str>, remedy: &'static str) -> Result<Self> {
        let lines = Lines::new(input, remedy)?;
        let (titles, warnings) = Default::default();
        Ok(Self {
            lines,
            header,
            in_comment: false,
            in_data: false,
            has_skipped_lists: false,
            is_ours: false,
            titles,
            warnings,
        })
    }

    pub fn name(&self) -> &Name {
        &self.lines.input.name
    }

    /// Sets a line aside as a title, with a warning if it holds anything that could be a value.
    pub fn skip_title(&mut self, title: Line) {
        let is_word = title.words().exactly_one().is_ok_and(is_hexadecimal);
        if is_word || (title.words().any(|word| number(word).is_some()) && !title.is_setting()) {
            self.warnings.push(format!(
                "{}, {}: {} is skipped as a title; if it is one, remove it, and if it is data, \
                 check it and the number of values after it",
                self.name(),
                title.place,
                quoted(title.text.trim())
            ));
        }
        self.titles.push(title);
    }

    /// The next line without its comments, whatever it holds.
    pub fn next_raw(&mut self) -> Result<Option<Line>> {
        let Some(text) = self.lines.next()? else { return Ok(None) };
        self.check_header(&text)?;
        Ok(Some(Line::new(Place::Line(self.lines.number), self.uncomment(&text)?)))
    }

    pub fn next(&mut self) -> Result<Option<Line>> {
        while let Some(mut line) = self.next_raw()? {
            if line.strip_source_code() && !std::mem::replace(&mut self.has_skipped_lists, true) {
                self.warnings.push(format!(
                    "{}, {}: only the last list of the line is read; in JSON, choose one as FILE.json:KEY",
                    self.name(),
                    line.place
                ));
            }
            if !self.in_data && line.is_title() {
                self.skip_title(line);
                if self.titles.len() > MAX_TITLE_LINES {
                    break;
                }
            } else if line.tokens().any(|token| token != Token::Semicolon) {
                self.in_data |= line.words().next().is_some();
                return Ok(Some(line));
            }
        }
        match self.titles.first() {
            Some(title) if !self.in_data => {
                let word = title.words().find(|word| number(word).is_none()).unwrap_or_default();
                let why =
                    format!("{} is not a number, and no numbers follow; {}", quoted(word), self.lines.remedy);
                Err(self.name().error_at(title.place, why))
            }
            _ => Ok(None),
        }
    }

    fn check_header(&mut self, text: &str) -> Result<()> {
        if !text.starts_with("# polargen ") {
            return Ok(());
        }
        let found: Vec<&str> = text.split(separates).filter(|word| !word.is_empty()).collect();
        let [_, _, kind, "format", format, ..] = found[..] else { return Ok(()) };
        let wanted: Vec<&str> = self.header.unwrap_or_default().split(' ').collect();
        self.is_ours = matches!(wanted[..], [_, _, k, _, f] if (k, f) == (kind, format));
        let why = match wanted[..] {
            _ if self.is_ours => return Ok(()),
            [_, _, k, _, f] if k == kind => {
                format!("format {format} is unknown to this polargen, which reads {f}; upgrade polargen")
            }
            _ => format!("a {kind} file does not belong here; give another"),
        };
        Err(self.lines.error(why))
    }

    fn uncomment(&mut self, mut text: &str) -> Result<String> {
        let mut kept = String::new();
        loop {
            if self.in_comment {
                let Some((_, rest)) = text.split_once("*/") else { return Ok(kept) };
                (text, self.in_comment) = (rest, false);
            }
            let mut marks = text.match_indices(['#', '%', '/']).map(|(start, _)| text.split_at(start));
            let comment = marks.find(|(_, rest)| ["#", "%", "//", "/*"].iter().any(|m| rest.starts_with(m)));
            let (before, rest) = comment.unwrap_or((text, ""));
            if let Some(error) = SPREADSHEET_ERRORS.iter().find(|error| rest.starts_with(*error)) {
                return Err(self.lines.error(format_args!("`{error}` is not a number; correct it")));
            }
            kept.extend([before, " "]);
            let Some(rest) = rest.strip_prefix("/*") else { return Ok(kept) };
            (text, self.in_comment) = (rest, true);
        }
    }
}
