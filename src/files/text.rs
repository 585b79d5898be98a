//! Text as people and their programs save it: any line ending, byte-order marks, comments, titles.

use std::path::Path;

use super::input::{Input, Name, Place};
use crate::error::{Error, Result};

const MAX_LINE: usize = 4 << 20;
const MAX_TEXT: usize = 4 << 20;
const MAX_LONG_TEXT: usize = 256 << 20;
const MAX_TITLE_LINES: usize = 50;
/// These start like a comment, but stand where a value is missing.
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#NUM!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?"];

/// A whole text file of modest size, with `\n` ending each line.
pub fn read_text(path: &Path) -> Result<String> {
    read_up_to(path, MAX_TEXT)
}

/// The same for results and Verilog, which polargen itself can make longer.
pub fn read_long_text(path: &Path) -> Result<String> {
    read_up_to(path, MAX_LONG_TEXT)
}

fn read_up_to(path: &Path, limit: usize) -> Result<String> {
    let input = Input::file(path)?;
    let too_long = format!("the file is longer than {} MiB; name the right file, or shorten it", limit >> 20);
    // A pipe has no size, so it is measured as it is read.
    if path.metadata().is_ok_and(|file| file.len() > limit as u64) {
        return Err(input.name.error(too_long));
    }
    let mut lines = Lines::new(input, "save it as text")?;
    let mut text = String::new();
    while let Some(line) = lines.next()? {
        text.extend([&line, "\n"]);
        if text.len() > limit {
            return Err(lines.error(too_long));
        }
    }
    Ok(text)
}

/// The lines of UTF-8 or, after a byte-order mark, UTF-16.
struct Lines {
    input: Input,
    utf16: Option<fn([u8; 2]) -> u16>,
    number: u64,
    after_return: bool,
    /// What to do about a file that is no text.
    remedy: &'static str,
}

impl Lines {
    fn new(mut input: Input, remedy: &'static str) -> Result<Self> {
        let utf16: Option<fn([u8; 2]) -> u16> = match input.peek()? {
            Some(0xFE | 0xFF) => match input.up_to(2)?[..] {
                [0xFF, 0xFE] => Some(u16::from_le_bytes),
                [0xFE, 0xFF] => Some(u16::from_be_bytes),
                _ => return Err(input.name.error(format_args!("this is not text; {remedy}"))),
            },
            _ => None,
        };
        Ok(Self { input, utf16, number: 0, after_return: false, remedy })
    }

    fn error(&self, why: impl std::fmt::Display) -> Error {
        self.input.name.error_at(Place::Line(self.number), why)
    }

    fn unit(&mut self) -> Result<Option<u16>> {
        let Some(first) = self.input.byte()? else { return Ok(None) };
        Ok(Some(match self.utf16 {
            Some(join) => self.input.byte()?.map_or(0xFFFD, |second| join([first, second])),
            None => first.into(),
        }))
    }

    /// Never reads beyond the line's end, so that a program can feed a pipe line by line.
    fn next(&mut self) -> Result<Option<String>> {
        let mut units = Vec::new();
        self.number += 1;
        loop {
            let unit = self.unit()?;
            let after_return = std::mem::replace(&mut self.after_return, unit == Some(0x0D));
            match unit {
                None if units.is_empty() => return Ok(None),
                Some(0x0A) if after_return => {}
                None | Some(0x0A | 0x0D) => break,
                // DOS programs end a file with this.
                Some(0x1A) if self.input.peek()?.is_none() => {}
                Some(0..=8 | 0x0E..=0x1F) => {
                    return Err(self.error(format_args!("this is not text; {}", self.remedy)));
                }
                Some(_) if units.len() == MAX_LINE => {
                    return Err(self.error(format_args!("longer than {} MiB; break it up", MAX_LINE >> 20)));
                }
                Some(unit) => units.push(unit),
            }
        }
        let line = match self.utf16 {
            Some(_) => String::from_utf16_lossy(&units),
            // Other encodings differ only in titles and comments.
            None => String::from_utf8(units.iter().map(|&unit| unit as u8).collect())
                .unwrap_or_else(|error| error.as_bytes().iter().map(|&byte| char::from(byte)).collect()),
        };
        Ok(Some(line.trim_start_matches('\u{FEFF}').to_owned()))
    }
}

/// A line without its comments.
#[derive(Clone, Debug)]
pub(super) struct Line {
    pub place: Place,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Word(&'a str),
    Open,
    Close,
    Semicolon,
}

impl Line {
    pub fn tokens(&self) -> impl Iterator<Item = Token<'_>> {
        self.text.split_inclusive(separates).flat_map(|piece| {
            let word = piece.trim_end_matches(separates);
            let mark = match &piece[word.len()..] {
                "[" | "(" | "{" => Some(Token::Open),
                "]" | ")" | "}" => Some(Token::Close),
                ";" => Some(Token::Semicolon),
                _ => None,
            };
            let word = word.trim_matches('\'');
            (!word.is_empty()).then_some(Token::Word(word)).into_iter().chain(mark)
        })
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.tokens().filter_map(|token| if let Token::Word(word) = token { Some(word) } else { None })
    }

    /// Whether the line is a title or names columns. A row of numbers with a typing error is not.
    fn is_title(&self) -> bool {
        let words: Vec<&str> = self.words().collect();
        if let [word] = words[..]
            && 2 * word.bytes().filter(u8::is_ascii_digit).count() > word.len()
        {
            return false;
        }
        words.first().is_some_and(|first| number(first).is_none())
            && 2 * words.iter().filter(|word| resembles_number(word)).count() <= words.len()
    }

    /// Whether the words are 0, 1, 2 and so on, which is how pandas names columns.
    pub fn numbers_columns(&self) -> bool {
        self.words().next().is_some() && self.words().enumerate().all(|(i, word)| word == i.to_string())
    }

    /// Takes `name =` and `np.array` off the start of a list that was copied from a program.
    fn strip_source_code(&mut self) {
        if let Some(start) = self.text.find("dtype=") {
            let end = self.text[start..].find(')').map_or(self.text.len(), |length| start + length);
            self.text.replace_range(start..end, "");
        }
        for call in ["numpy.array(", "np.array(", "array(", "tensor("] {
            if self.text.contains(call) {
                self.text = self.text.replace(call, "(");
            }
        }
        let Some((name, list)) = self.text.rsplit_once(['=', ':']) else { return };
        let list = Self { place: self.place, text: list.to_owned() };
        let is_list = list.text.contains(['[', '{']) || list.words().nth(1).is_some();
        let is_name = !name.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-');
        if is_name && is_list && list.words().all(|word| number(word).is_some()) {
            *self = list;
        }
    }
}

fn separates(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '|' | '"' | '[' | ']' | '(' | ')' | '{' | '}')
}

/// The value of a word. It may be NaN or infinite.
pub(super) fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| match word.to_ascii_lowercase().as_str() {
        "true" => Some(1.0),
        "false" => Some(0.0),
        other => other.replace('\u{2212}', "-").parse().ok(),
    })
}

fn resembles_number(word: &str) -> bool {
    number(word).is_some()
        || ["na", "n/a", "none", "null"].iter().any(|missing| word.eq_ignore_ascii_case(missing))
        || word.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
}

/// The start of a user's word, fit for a message.
pub(super) fn quoted(word: &str) -> String {
    let start: String = word.chars().take(24).collect();
    format!("`{}{}`", start.escape_debug(), if start.len() < word.len() { "..." } else { "" })
}

/// The lines of a file of numbers that are not blank, without comments and leading titles.
pub(super) struct Table {
    lines: Lines,
    /// The header of polargen's own files of this kind.
    header: Option<&'static str>,
    in_comment: bool,
    in_data: bool,
    /// Whether the file has that header.
    pub is_ours: bool,
    pub titles: Vec<Line>,
}

impl Table {
    pub fn new(input: Input, header: Option<&'static str>, remedy: &'static str) -> Result<Self> {
        let lines = Lines::new(input, remedy)?;
        Ok(Self { lines, header, in_comment: false, in_data: false, is_ours: false, titles: Vec::new() })
    }

    pub fn name(&self) -> &Name {
        &self.lines.input.name
    }

    pub fn next(&mut self) -> Result<Option<Line>> {
        while let Some(text) = self.lines.next()? {
            self.check_header(&text)?;
            let mut line = Line { place: Place::Line(self.lines.number), text: self.uncomment(&text)? };
            line.strip_source_code();
            if !self.in_data && line.is_title() {
                self.titles.push(line);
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
        match wanted[..] {
            [_, _, k, _, f] if (k, f) == (kind, format) => self.is_ours = true,
            [_, _, k, _, f] if k == kind => {
                let why =
                    format!("format {format} is unknown to this polargen, which reads {f}; upgrade polargen");
                return Err(self.lines.error(why));
            }
            _ => {
                return Err(self
                    .lines
                    .error(format_args!("a {kind} file does not belong here; give another")));
            }
        }
        Ok(())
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
