//! A named stream of bytes, and places in it.

use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};
use std::path::Path;

use crate::error::{Error, Result};

/// Where a value stands in its file. Counts start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Line(u64),
    Row(u64),
    Element(u64),
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Row(row) => write!(f, "row {row}"),
            Self::Element(element) => write!(f, "element {element}"),
        }
    }
}

/// What messages call a file.
#[derive(Clone, Debug)]
pub(super) struct Name(String);

impl Name {
    pub fn error(&self, why: impl Display) -> Error {
        Error::Input(format!("{}: {why}", self.0))
    }

    pub fn error_at(&self, place: Place, why: impl Display) -> Error {
        Error::Input(format!("{}, {place}: {why}", self.0))
    }

    fn unreadable(&self, source: io::Error) -> Error {
        Error::read(Path::new(&self.0), source)
    }
}

/// A file, standard input or bytes in memory.
pub struct Input {
    pub(super) name: Name,
    /// Whether it is normal for this to be empty, as for the input of a filter.
    pub(super) may_be_empty: bool,
    reader: Box<dyn BufRead>,
}

impl Input {
    pub fn file(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(|error| Error::read(path, error))?;
        Ok(Self::new(path.display(), BufReader::new(file)))
    }

    /// No path, or `-`, means standard input.
    pub fn file_or_stdin(path: Option<&Path>) -> Result<Self> {
        match path.filter(|&path| path != Path::new("-")) {
            Some(path) => Self::file(path),
            None => Ok(Self { may_be_empty: true, ..Self::new("standard input", io::stdin().lock()) }),
        }
    }

    pub fn bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(name, Cursor::new(bytes.into()))
    }

    fn new(name: impl Display, reader: impl BufRead + 'static) -> Self {
        Self { name: Name(name.to_string()), may_be_empty: false, reader: Box::new(reader) }
    }

    pub(super) fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            match self.reader.fill_buf() {
                Ok(buffer) => return Ok(buffer.first().copied()),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(self.name.unreadable(error)),
            }
        }
    }

    pub(super) fn byte(&mut self) -> Result<Option<u8>> {
        Ok(self.peek()?.inspect(|_| self.reader.consume(1)))
    }

    /// The next `count` bytes, or as many as are left.
    pub(super) fn up_to(&mut self, count: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let read = self.reader.by_ref().take(count as u64).read_to_end(&mut bytes);
        read.map(|_| bytes).map_err(|error| self.name.unreadable(error))
    }
}
