//! Writes the generated files without harming any that polargen did not make, or that were edited.

mod manifest;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use manifest::Manifest;

use crate::config::{self, Config};
use crate::error::{Error, Result, refuse};
use crate::files::TemporaryFolder;

/// Generated files, by their paths within the folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Folder {
    files: BTreeMap<String, String>,
    /// The name of the file that lists the others.
    manifest: &'static str,
}

impl Default for Folder {
    fn default() -> Self {
        Self::listed_in(manifest::FILE_NAME)
    }
}

impl Folder {
    /// No files yet. Sets of files with different names for their `manifest` can share a folder.
    pub(crate) fn listed_in(manifest: &'static str) -> Self {
        Self { files: BTreeMap::new(), manifest }
    }

    pub(crate) fn add(&mut self, path: impl Into<String>, text: String) {
        self.files.insert(path.into(), text);
    }

    /// Each file's relative path and text.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|(path, text)| (path.as_str(), text.as_str()))
    }

    /// Writes the files into `root`, and removes those that an earlier generation left there.
    /// It refuses, before writing anything, to replace a file that is not polargen's. An edited
    /// file is kept under a new name, which the returned warnings give.
    pub fn write(&self, root: &Path) -> Result<Vec<String>> {
        check_root(root)?;
        let _writing = crate::interrupt::hold();
        let new_root = !root.exists();
        fs::create_dir_all(root).map_err(at(root))?;
        // Where a folder cannot be locked, the run goes on unguarded.
        let lock = File::open(root);
        if let Ok(Err(fs::TryLockError::WouldBlock)) = lock.as_ref().map(File::try_lock) {
            refuse!("another run is writing {}; wait for it or give --out another folder", root.display());
        }
        let old = self.replaced(root)?;
        let written = self.install(root, &old);
        if written.is_err() && new_root && old.paths().next().is_none() {
            // The first error is the one to report.
            let _ = fs::remove_dir_all(root);
        }
        // A process that another thread is starting would share the lock for a moment longer.
        let _ = lock.map(|folder| folder.unlock());
        written
    }

    /// Refuses what [`Self::write`] would refuse, and writes nothing.
    pub(crate) fn check(&self, root: &Path) -> Result<()> {
        check_root(root).and_then(|()| self.replaced(root)).map(drop)
    }

    /// The files that an earlier run left in `root`. Any other file that is in the way is refused.
    fn replaced(&self, root: &Path) -> Result<Manifest> {
        let old = Manifest::read(&root.join(self.manifest))?;
        for (path, text) in self.files() {
            check_replaceable(root, path, text, old.paths().contains(path))?;
        }
        Ok(old)
    }

    /// Everything is staged before the first rename, so a full disk leaves the old folder whole.
    fn install(&self, root: &Path, old: &Manifest) -> Result<Vec<String>> {
        let new = Manifest::of(self.files());
        let (during, after) = (Manifest::text(&[old, &new]), Manifest::text(&[&new]));
        let listing = |text| [(self.manifest, text)];
        let steps = listing(during.as_str()).into_iter().chain(self.files()).collect_vec();

        let staging = TemporaryFolder::new(root, ".polargen-").map_err(at(root))?;
        let staged = |index: usize| staging.path().join(index.to_string());
        for (index, (path, text)) in steps.iter().copied().chain(listing(&after)).enumerate() {
            fs::write(staged(index), text).map_err(at(&root.join(path)))?;
        }
        let mut warnings = self.keep_edits(root, old)?;
        for (index, (path, _)) in steps.iter().enumerate() {
            let target = root.join(path);
            let folder = target.parent().unwrap_or(root);
            fs::create_dir_all(folder)
                .and_then(|()| fs::rename(staged(index), &target))
                .map_err(at(&target))?;
        }
        for path in old.paths().filter(|path| !self.files.contains_key(*path)) {
            let stale = root.join(path);
            if let Some(link) = link_above(root, path) {
                warnings.push(format!("left {} alone, since {} is a link", stale.display(), link.display()));
            } else if stale.is_file() {
                fs::remove_file(&stale).map_err(at(&stale))?;
            }
        }
        fs::rename(staged(steps.len()), root.join(self.manifest)).map_err(at(root))?;
        Ok(warnings)
    }

    /// Moves aside each file that is about to go and may hold the user's work.
    fn keep_edits(&self, root: &Path, old: &Manifest) -> Result<Vec<String>> {
        let paths = self.files.keys().map(String::as_str).chain(old.paths()).unique();
        let mut kept = Vec::new();
        for path in paths.filter(|path| self.is_edited(root, path, old)).collect_vec() {
            let mut names = (1..u32::MAX).map(|number| format!("{path}.orig-{number}"));
            let name = names.find(|name| root.join(name).symlink_metadata().is_err());
            let (file, name) = (root.join(path), name.expect("some number is free"));
            fs::rename(&file, root.join(&name)).map_err(at(&file))?;
            kept.push((file, name));
        }
        if !old.has_hashes() && !kept.is_empty() {
            return Ok(vec![format!(
                "the polargen that wrote {} did not record enough to tell edits, so every file that changes is kept; \
                 if you edited none, remove from that folder: {}",
                root.display(),
                kept.iter().map(|(_, name)| name).join(" ")
            )]);
        }
        let warning = |(file, name): (PathBuf, String)| {
            format!("{} was edited; your version is now {}", file.display(), root.join(name).display())
        };
        Ok(kept.into_iter().map(warning).collect())
    }

    fn is_edited(&self, root: &Path, path: &str, old: &Manifest) -> bool {
        let (file, new) = (root.join(path), self.files.get(path));
        let untouched = |contents: Vec<u8>| {
            old.holds(path, &contents)
                || new.is_some_and(|new| {
                    new.as_bytes() == contents
                        || (path == config::FILE_NAME && lives_on(&file, &contents, new))
                })
        };
        let edited = || file.is_symlink() || (file.is_file() && !fs::read(&file).is_ok_and(untouched));
        link_above(root, path).is_none() && edited()
    }
}

fn check_root(root: &Path) -> Result<()> {
    if root.exists() && !root.is_dir() {
        refuse!("--out {}: this is a file; name a folder", root.display());
    }
    Ok(())
}

fn at(path: &Path) -> impl Fn(std::io::Error) -> Error {
    move |error| Error::write(path, error)
}

/// Whether the `new` polargen.toml says all that the one in `file` does, comments included.
fn lives_on(file: &Path, contents: &[u8], new: &str) -> bool {
    let text = String::from_utf8_lossy(contents);
    text.lines()
        .filter_map(|line| line.find('#').map(|start| &line[start..]))
        .all(|comment| new.contains(comment))
        && Config::read(file).and_then(|old| old.text()).is_ok_and(|text| text == new)
}

/// A symbolic link between `root` and its file `path`. What lies behind one is not the folder's.
fn link_above(root: &Path, path: &str) -> Option<PathBuf> {
    let folders = Path::new(path).ancestors().skip(1).filter(|folder| !folder.as_os_str().is_empty());
    folders.map(|folder| root.join(folder)).find(|folder| folder.is_symlink())
}

fn check_replaceable(root: &Path, path: &str, text: &str, owned: bool) -> Result<()> {
    if let Some(link) = link_above(root, path) {
        refuse!(
            "{} is a link, and polargen writes only inside its folder; remove the link or give --out another folder",
            link.display()
        );
    }
    let target = root.join(path);
    let blocked = target.is_dir() || target.ancestors().skip(1).any(Path::is_file);
    // A copy of a generated polargen.toml is known by its first line, and may have been edited.
    let recognised =
        |old: String| old == text || (path == config::FILE_NAME && old.lines().next() == text.lines().next());
    if blocked
        || !(owned || target.symlink_metadata().is_err() || fs::read_to_string(&target).is_ok_and(recognised))
    {
        refuse!(
            "{} is in the way, and polargen did not write it; move it or give --out another folder",
            target.display()
        );
    }
    Ok(())
}
