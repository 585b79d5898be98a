//! Writes the generated files without harming any that polargen did not make.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path};

use itertools::Itertools;

use crate::error::{Error, Result, refuse};

/// Lists the files that the last generation wrote, which the next may replace or remove.
const MANIFEST: &str = ".polargen-files";
const MANIFEST_HEADER: &str = "# polargen manifest format 1";

/// Generated files, by their paths within the folder.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Folder {
    files: BTreeMap<String, String>,
}

impl Folder {
    pub(crate) fn add(&mut self, path: impl Into<String>, text: String) {
        self.files.insert(path.into(), text);
    }

    /// Each file's relative path and text.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|(path, text)| (path.as_str(), text.as_str()))
    }

    /// Writes the files into `root`, and removes those that an earlier generation left there.
    /// It refuses, before writing anything, to replace a file that is not polargen's.
    pub fn write(&self, root: &Path) -> Result<()> {
        let _writing = crate::interrupt::hold();
        let owned = read_manifest(root)?;
        for (path, text) in self.files() {
            check_replaceable(root, path, text, owned.iter().any(|own| own == path))?;
        }
        let new_root = !root.exists();
        let written = self.install(root, &owned);
        if written.is_err() && new_root {
            // The first error is the one to report.
            let _ = fs::remove_dir_all(root);
        }
        written
    }

    /// Everything is staged before the first rename, so a full disk leaves the old folder whole.
    fn install(&self, root: &Path, owned: &[String]) -> Result<()> {
        let at = |path: &Path| {
            let path = path.to_owned();
            move |error| Error::write(&path, error)
        };
        let current = || self.files.keys();
        let (during, after) = (manifest(current().chain(owned)), manifest(current()));
        let steps = [(MANIFEST, during.as_str())].into_iter().chain(self.files()).collect_vec();

        fs::create_dir_all(root).map_err(at(root))?;
        let staging = tempfile::Builder::new().prefix(".polargen-").tempdir_in(root).map_err(at(root))?;
        let staged = |index: usize| staging.path().join(index.to_string());
        for (index, (path, text)) in steps.iter().copied().chain([(MANIFEST, after.as_str())]).enumerate() {
            fs::write(staged(index), text).map_err(at(&root.join(path)))?;
        }
        for (index, (path, _)) in steps.iter().enumerate() {
            let target = root.join(path);
            let folder = target.parent().unwrap_or(root);
            fs::create_dir_all(folder)
                .and_then(|()| fs::rename(staged(index), &target))
                .map_err(at(&target))?;
        }
        for stale in owned.iter().filter(|path| !self.files.contains_key(*path)).map(|path| root.join(path)) {
            if stale.is_file() {
                fs::remove_file(&stale).map_err(at(&stale))?;
            }
        }
        fs::rename(staged(steps.len()), root.join(MANIFEST)).map_err(at(root))
    }
}

fn manifest<'a>(paths: impl Iterator<Item = &'a String>) -> String {
    format!("{MANIFEST_HEADER}\n{}\n", paths.sorted().dedup().join("\n"))
}

fn read_manifest(root: &Path) -> Result<Vec<String>> {
    if root.exists() && !root.is_dir() {
        refuse!("--out {}: this is a file; name a folder", root.display());
    }
    let path = root.join(MANIFEST);
    let text = match fs::read_to_string(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        other => other.map_err(|error| Error::read(&path, error))?,
    };
    let mut lines = text.lines();
    let inside = |line: &str| Path::new(line).components().all(|part| matches!(part, Component::Normal(_)));
    if lines.next() != Some(MANIFEST_HEADER) || !lines.clone().all(inside) {
        refuse!("{} is damaged or from a newer polargen; give --out an empty folder", path.display());
    }
    Ok(lines.map(String::from).collect())
}

fn check_replaceable(root: &Path, path: &str, text: &str, owned: bool) -> Result<()> {
    let target = root.join(path);
    let blocked = target.is_dir() || target.ancestors().skip(1).any(Path::is_file);
    // A copy of a generated polargen.toml is known by its first line, and may have been edited.
    let recognised = |old: String| {
        old == text || (path == crate::spec::config::FILE_NAME && old.lines().next() == text.lines().next())
    };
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
