//! A named stream of bytes, and places in it.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read, Seek};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytes;

use crate::error::{Error, Result};

/// Where a value stands in its file. Counts start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
pub(super) enum Place {
    #[display("line {_0}")]
    Line(u64),
    #[display("row {_0}")]
    Row(u64),
    #[display("element {_0}")]
    Element(u64),
}

/// The name of a file, as error messages give it.
#[derive(Clone, Debug, derive_more::Display)]
#[display("{text}")]
pub(super) struct Name {
    text: String,
    /// A sentence that ends every error in this file.
    pub advice: &'static str,
}

impl Name {
    pub fn error(&self, why: impl Display) -> Error {
        Error::Input(format!("{self}: {why}{}", self.advice))
    }

    pub fn error_at(&self, place: Place, why: impl Display) -> Error {
        Error::Input(format!("{self}, {place}: {why}{}", self.advice))
    }

    fn unreadable(&self, source: io::Error) -> Error {
        Error::read(Path::new(&self.text), source)
    }
}

/// A file, standard input or bytes in memory.
pub struct Input {
    pub(super) name: Name,
    /// Whether it is normal for this to be empty, as for the input of a filter.
    pub(super) may_be_empty: bool,
    /// Whether its writer may be waiting for an answer, as at the other end of a pipe.
    pub(super) is_stream: bool,
    /// The NAME of `FILE.mat:NAME` or `FILE.json:NAME`.
    pub(super) variable: Option<String>,
    reader: Box<dyn BufRead>,
}

impl Input {
    pub fn file(path: &Path) -> Result<Self> {
        let parts = path.to_str().filter(|_| !path.exists()).and_then(|path| path.rsplit_once(':'));
        let (file, variable) = match parts {
            Some((file, variable))
                if [".mat", ".json", ".jsonl"].iter().any(|end| file.to_lowercase().ends_with(end)) =>
            {
                (Path::new(file), Some(variable.to_owned()))
            }
            _ => (path, None),
        };
        let reader = BufReader::new(File::open(file).map_err(|error| Error::read(file, error))?);
        Ok(Self { is_stream: !file.is_file(), variable, ..Self::new(path.display(), reader) })
    }

    /// No path, or `-`, means standard input.
    pub fn file_or_stdin(path: Option<&Path>) -> Result<Self> {
        match path.filter(|&path| path != Path::new("-")) {
            Some(path) => Self::file(path),
            None => Ok(Self {
                may_be_empty: true,
                is_stream: true,
                ..Self::new("standard input", io::stdin().lock())
            }),
        }
    }

    pub fn bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(name, Cursor::new(bytes.into()))
    }

    fn new(name: impl Display, reader: impl BufRead + 'static) -> Self {
        let (name, reader) = (Name { text: name.to_string(), advice: "" }, Box::new(reader));
        Self { name, may_be_empty: false, is_stream: false, variable: None, reader }
    }

    /// The same text as UTF-8. It must begin with the byte-order mark of UTF-16.
    pub(super) fn decoded(self) -> Self {
        Self { reader: Box::new(BufReader::new(DecodeReaderBytes::new(self.reader))), ..self }
    }

    /// Looks ahead, one byte at a time, while `more` holds for the bytes seen so far. The bytes can still be
    /// read afterwards.
    pub(super) fn look(&mut self, more: impl Fn(&[u8]) -> bool) -> Result<Vec<u8>> {
        let mut seen = Vec::new();
        while more(&seen)
            && let Some(byte) = self.byte()?
        {
            seen.push(byte);
        }
        let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        self.reader = Box::new(BufReader::new(Cursor::new(seen.clone()).chain(rest)));
        Ok(seen)
    }

    /// Lets `survey` read the rest of the input, which can then be read a second time. A temporary file holds
    /// it meanwhile, as the input may be a pipe.
    pub(super) fn survey<T>(&mut self, survey: impl FnOnce(Self) -> T) -> Result<T> {
        let no_room = |error| Error::write(&std::env::temp_dir(), error);
        let mut copy = tempfile::tempfile().map_err(no_room)?;
        io::copy(&mut self.reader, &mut copy).and_then(|_| copy.rewind()).map_err(no_room)?;
        let result = survey(Self::new(&self.name, BufReader::new(copy.try_clone().map_err(no_room)?)));
        copy.rewind().map_err(no_room)?;
        self.reader = Box::new(BufReader::new(copy));
        Ok(result)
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
