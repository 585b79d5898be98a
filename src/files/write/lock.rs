//! Locks that lie on the output itself, so that there is no lock file to get stuck.
//!
//! A lock that another run holds gives [`ErrorKind::WouldBlock`].

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::fingerprint;
use crate::interrupt::{self, Leftover, Watched};

pub struct Lock(File);

impl Lock {
    pub fn open(path: &Path) -> io::Result<Self> {
        // NFS locks only a file that is open for writing.
        Self::new(File::options().write(true).open(path).or_else(|_| File::open(path))?, path)
    }

    #[cfg(unix)]
    fn new(file: File, path: &Path) -> io::Result<Self> {
        use std::os::unix::fs::MetadataExt;
        // A file system without locks gives another error, and there the run goes on unguarded.
        let taken = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
        // The holder may have put a new file under this name since it was opened.
        let ours = file.metadata()?.ino();
        if taken || !path.symlink_metadata().is_ok_and(|named| named.ino() == ours) {
            return Err(ErrorKind::WouldBlock.into());
        }
        Ok(Self(file))
    }

    /// On Windows a lock would keep readers out too, so none is taken.
    #[cfg(not(unix))]
    fn new(file: File, _: &Path) -> io::Result<Self> {
        Ok(Self(file))
    }
}

/// A hidden, locked file that is filled and then renamed to the output. Its name follows from the output's,
/// so two runs with the same output compete for the same lock.
pub struct Draft {
    path: PathBuf,
    /// `None` once the draft has become the output.
    lock: Option<Lock>,
    _watched: Watched,
}

impl Draft {
    pub fn beside(target: &Path) -> io::Result<Self> {
        let name = target.file_name().unwrap_or_default().as_encoded_bytes();
        let path = target.with_file_name(format!(".polargen-{:016x}", fingerprint(name.iter().copied())));
        match Lock::open(&path) {
            Ok(_of_a_killed_run) => fs::remove_file(&path)?,
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        let file = File::create_new(&path).map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => ErrorKind::WouldBlock.into(),
            _ => error,
        })?;
        let lock = Some(Lock::new(file, &path)?);
        Ok(Self { _watched: interrupt::watch(Leftover::File(path.clone())), path, lock })
    }

    /// Fills the draft and moves it over `target`, which is thus locked from its first moment.
    pub fn replace(mut self, target: &Path, mut contents: impl Read) -> io::Result<Lock> {
        let Lock(file) = self.lock.as_mut().expect("a draft is locked");
        if let Ok(old) = fs::metadata(target) {
            file.set_permissions(old.permissions())?;
        }
        io::copy(&mut contents, file)?;
        fs::rename(&self.path, target)?;
        Ok(self.lock.take().expect("a draft is locked"))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if self.lock.is_some() {
            // If this fails, the next run removes the draft.
            let _ = fs::remove_file(&self.path);
        }
    }
}
