//! Output files: claimed before the work starts, and later written whole or not at all.

mod kind;
mod lock;
mod temporary;

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

pub use kind::Kind;
use lock::{Draft, Lock};
pub use temporary::TemporaryFolder;

use crate::error::{Error, Result, refuse};
use crate::interrupt;

/// These paths may lead to a file that the shell opened for appending, so they are never replaced.
const STREAMS: [&str; 4] = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];
/// A longer chain of symbolic links is taken for a loop.
const MAX_LINKS: usize = 40;

/// The files that one run reads and writes, so that none is named for two purposes.
#[derive(Default)]
pub struct Claims {
    inputs: Vec<PathBuf>,
    outputs: Vec<PathBuf>,
}

impl Claims {
    pub fn reading(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        Self { inputs: inputs.into_iter().flat_map(fs::canonicalize).collect(), outputs: Vec::new() }
    }

    /// Reserves `path`, which `option` names, until the result is dropped. It refuses an input,
    /// another kind of file, and a file that another run has claimed.
    pub fn claim(&mut self, option: &'static str, path: &Path, kind: Kind) -> Result<Output> {
        let name = path.display();
        let mut output = Output { option, path: path.into(), kind, stored: None, held: Mutex::default() };
        let is_device = fs::metadata(path).is_ok_and(|old| !old.is_file() && !old.is_dir());
        if is_device || STREAMS.iter().any(|stream| path.starts_with(stream)) {
            return Ok(output);
        }
        let Some(target) = resolve(path) else {
            refuse!("{option} {name}: name a file in a folder that exists");
        };
        if self.inputs.contains(&target) {
            refuse!("{option} {name} is an input of this command; give {option} another name");
        }
        if self.outputs.contains(&target) {
            refuse!("{name} is named for two outputs; give {option} another name");
        }
        output.check_kind(&target)?;
        output.held = Mutex::new(Held::take(&target).map_err(|error| output.failure(error))?);
        output.stored = Some(target.clone());
        self.outputs.push(target);
        Ok(output)
    }

    /// Like `claim`, for an option that may be absent.
    pub fn optional(
        &mut self,
        option: &'static str,
        path: Option<&Path>,
        kind: Kind,
    ) -> Result<Option<Output>> {
        path.map(|path| self.claim(option, path, kind)).transpose()
    }
}

/// Where a file named `path` is or would be, with every link followed.
fn resolve(path: &Path) -> Option<PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let path = std::iter::successors(std::path::absolute(path).ok(), follow).take(MAX_LINKS).last()?;
    let folder = path.parent()?.canonicalize().ok()?;
    let names_folder = path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    (folder.is_dir() && !names_folder && !path.is_symlink()).then_some(folder.join(path.file_name()?))
}

/// The locks that keep other runs from writing a file. The system releases them when this process dies.
#[derive(Default)]
struct Held {
    _file: Option<Lock>,
    /// Holds the lock while the output file does not exist yet.
    draft: Option<Draft>,
}

impl Held {
    fn take(target: &Path) -> io::Result<Self> {
        let file = match Lock::open(target) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            other => Some(other?),
        };
        // This also shows that the folder can be written, and clears a killed run's draft away.
        let draft = Draft::beside(target)?;
        if file.is_none() && target.exists() {
            return Err(ErrorKind::WouldBlock.into());
        }
        Ok(Self { draft: file.is_none().then_some(draft), _file: file })
    }
}

/// A file that this run alone may replace.
pub struct Output {
    option: &'static str,
    path: PathBuf,
    kind: Kind,
    /// The file behind any links; `None` for a device or a pipe.
    stored: Option<PathBuf>,
    held: Mutex<Held>,
}

impl Output {
    /// The name that the user gave.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether this is or will be a file, and not a device or a pipe.
    pub fn is_stored(&self) -> bool {
        self.stored.is_some()
    }

    /// Replaces the file in one step, so that a reader sees the old one or the new one. A link is
    /// followed, permissions stay, and a device or a pipe is written to as it is.
    pub fn write(&self, mut contents: impl Read) -> Result<()> {
        match &self.stored {
            Some(target) => {
                // The user may have saved something there since the claim.
                self.check_kind(target)?;
                self.replace(target, contents).map_err(|error| self.failure(error))
            }
            None => {
                let stream = File::options().append(true).open(&self.path);
                let copied = stream.and_then(|mut stream| io::copy(&mut contents, &mut stream));
                copied.map(drop).map_err(|error| Error::write(&self.path, error))
            }
        }
    }

    fn replace(&self, target: &Path, contents: impl Read) -> io::Result<()> {
        let _writing = interrupt::hold();
        let mut held = self.held.lock().unwrap_or_else(PoisonError::into_inner);
        let draft = held.draft.take().map_or_else(|| Draft::beside(target), Ok)?;
        *held = Held { _file: Some(draft.replace(target, contents)?), draft: None };
        Ok(())
    }

    fn check_kind(&self, target: &Path) -> Result<()> {
        let (option, name) = (self.option, self.path.display());
        if target.exists()
            && !self.kind.may_replace(target).map_err(|error| Error::read(&self.path, error))?
        {
            refuse!("{option} {name} exists, and is no {}; move it or give {option} another name", self.kind);
        }
        Ok(())
    }

    fn failure(&self, error: io::Error) -> Error {
        let (option, name) = (self.option, self.path.display());
        match error.kind() {
            ErrorKind::WouldBlock => Error::Input(format!(
                "another run is writing {name}; wait for it or give {option} another name"
            )),
            _ => Error::write(&self.path, error),
        }
    }
}

/// The 64-bit FNV-1a hash. Its values are stored in files and file names, so it must not change between
/// releases, as the standard library's hash may.
pub fn fingerprint(bytes: impl IntoIterator<Item = u8>) -> u64 {
    bytes
        .into_iter()
        .fold(0xCBF2_9CE4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_fingerprint_is_fnv_1a() {
        assert_eq!(super::fingerprint(*b"foobar"), 0x8594_4171_F739_67E8);
    }
}
