//! Temporary folders that go away even if their run is killed: the next run sweeps them up.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use gethostname::gethostname;

use crate::interrupt::{self, Leftover, Watched};

/// The file in each folder that its run keeps locked.
const OWNER: &str = ".owner";

pub struct TemporaryFolder {
    // This field is dropped first, since NFS cannot remove a folder that holds an open file.
    _owner: File,
    folder: tempfile::TempDir,
    _watched: Watched,
}

impl TemporaryFolder {
    pub fn new(parent: &Path, prefix: &str) -> io::Result<Self> {
        for entry in fs::read_dir(parent).into_iter().flatten().flatten() {
            if entry.file_name().to_string_lossy().starts_with(prefix) && is_abandoned(&entry.path()) {
                // What cannot be removed does this run no harm.
                let _ = fs::remove_dir_all(entry.path());
            }
        }
        let folder = tempfile::Builder::new().prefix(prefix).tempdir_in(parent)?;
        let watched = interrupt::watch(Leftover::Folder(folder.path().into()));
        let mut owner = File::create_new(folder.path().join(OWNER))?;
        // Without the lock nobody could tell that this run lives, so the folder stays unmarked.
        if owner.try_lock().is_ok() {
            owner.write_all(mark(folder.path()).as_bytes())?;
        }
        Ok(Self { _owner: owner, folder, _watched: watched })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

/// The text that marks a folder as polargen's. It holds the folder's name, so that a user's copy of the
/// folder is never removed. It holds the host's name, because machines may share a disk but not its locks.
fn mark(folder: &Path) -> String {
    format!(
        "{} of polargen on {}\n",
        folder.file_name().unwrap_or_default().display(),
        gethostname().display()
    )
}

fn is_abandoned(folder: &Path) -> bool {
    let (owner, mark) = (folder.join(OWNER), mark(folder));
    !folder.is_symlink()
        && owner.symlink_metadata().is_ok_and(|file| file.is_file() && file.len() == mark.len() as u64)
        && fs::read_to_string(&owner).is_ok_and(|text| text == mark)
        && File::options().write(true).open(&owner).is_ok_and(|file| file.try_lock().is_ok())
}
