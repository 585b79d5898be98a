//! The checkpoint of a search: the result of each unit of work, one JSON value a line.
//!
//! A search is a deterministic function of these results, so replaying them restores its state.

use std::fs::{File, OpenOptions};
use std::io::{BufRead, BufReader, BufWriter, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, refuse};
use crate::files::Output;
use crate::results::Settings;
use crate::simulation::Timer;

/// A search that asks for other units needs a new format, and has to go on reading this one.
const FORMAT: u32 = 1;
const FLUSH_PERIOD: Duration = Duration::from_millis(500);

#[derive(Serialize, Deserialize)]
struct Header {
    polargen_checkpoint_format: u32,
    settings: Settings,
}

pub struct Checkpoint {
    output: Output,
    /// Whether an earlier run began the file.
    pub resumed: bool,
    /// `None` once every stored result has been replayed.
    reader: Option<BufReader<File>>,
    /// The length of the whole lines that have been read.
    replayed: u64,
    writer: BufWriter<File>,
    flush: Timer,
}

impl Checkpoint {
    /// The settings of the search in `path`, if that is a checkpoint.
    pub fn stored_settings(path: &Path) -> Option<Settings> {
        let file = path.is_file().then(|| File::open(path))?.ok()?;
        let header = Header::deserialize(&mut serde_json::Deserializer::from_reader(BufReader::new(file)));
        Some(header.ok()?.settings)
    }

    /// Continues the file if it belongs to the search with these `settings`, or starts it.
    pub fn open(output: Output, settings: Settings) -> Result<Self> {
        let (path, name) = (output.path(), output.path().display());
        if !output.is_stored() {
            refuse!("--checkpoint {name} is no regular file; name one");
        }
        let resumed = path.metadata().is_ok_and(|file| file.len() > 0);
        if !resumed {
            let header = Header { polargen_checkpoint_format: FORMAT, settings: settings.clone() };
            let line = serde_json::to_string(&header).expect("settings are plain values") + "\n";
            output.write(line.as_bytes())?;
        }
        let mut reader = BufReader::new(File::open(path).map_err(|why| Error::read(path, why))?);
        let mut line = Vec::new();
        reader.read_until(b'\n', &mut line).map_err(|why| Error::read(path, why))?;
        let Ok(header) = serde_json::from_slice::<Header>(&line) else {
            refuse!("{name} is no checkpoint of polargen; move it away or give --checkpoint another name");
        };
        if header.polargen_checkpoint_format != FORMAT {
            refuse!(
                "{name} has checkpoint format {}, not {FORMAT}; finish it with the polargen that began it, or remove it",
                header.polargen_checkpoint_format
            );
        }
        if let Some(what) = header.settings.continued_by(&settings).mismatch(&settings) {
            refuse!(
                "{name} is the checkpoint of a search that differs in {what}; remove it or give --checkpoint another name"
            );
        }
        let file = OpenOptions::new().write(true).open(path).map_err(|why| Error::write(path, why))?;
        let (reader, writer, flush) = (Some(reader), BufWriter::new(file), Timer::new(FLUSH_PERIOD));
        Ok(Self { output, resumed, reader, replayed: line.len() as u64, writer, flush })
    }

    /// The stored result of `unit`, while there are any.
    pub(super) fn replay<T: DeserializeOwned>(&mut self, unit: u64) -> Result<Option<T>> {
        let Some(reader) = &mut self.reader else { return Ok(None) };
        let mut line = Vec::new();
        reader.read_until(b'\n', &mut line).map_err(|why| Error::read(self.output.path(), why))?;
        if let Ok((stored, result)) = serde_json::from_slice::<(u64, T)>(&line)
            && stored == unit
            && line.ends_with(b"\n")
        {
            self.replayed += line.len() as u64;
            return Ok(Some(result));
        }
        // An interruption may have torn the last line. The work from here on is done again.
        self.reader = None;
        let file = self.writer.get_mut();
        let cut = file.set_len(self.replayed).and_then(|()| file.seek(SeekFrom::End(0)));
        cut.map(|_| None).map_err(|why| Error::write(self.output.path(), why))
    }

    pub(super) fn append(&mut self, unit: u64, result: &impl Serialize) -> Result<()> {
        let line = serde_json::to_string(&(unit, result)).expect("results are plain values");
        let mut written = writeln!(self.writer, "{line}");
        if self.flush.is_due() {
            written = written.and_then(|()| self.writer.flush());
        }
        written.map_err(|why| Error::write(self.output.path(), why))
    }

    /// Removes the file, once the search's output is safe.
    pub fn remove(self) -> Result<()> {
        drop((self.reader, self.writer));
        std::fs::remove_file(self.output.path()).map_err(|why| Error::write(self.output.path(), why))
    }
}
