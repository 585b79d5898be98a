//! The list of the files that the last generation wrote, each with a hash that shows later edits.

use std::path::{Component, Path};

use itertools::Itertools;

use crate::error::{Result, refuse};
use crate::files;

pub const FILE_NAME: &str = ".polargen-files";
const HEADER: &str = "# polargen manifest format 2";
const HEADER_WITHOUT_HASHES: &str = "# polargen manifest format 1";

/// While a folder is being replaced, a path is listed with both its old and its new hash.
#[derive(Default)]
pub struct Manifest(Vec<(String, Option<u64>)>);

impl Manifest {
    pub fn of<'a>(files: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        Self(files.map(|(path, text)| (path.into(), Some(hash(text.as_bytes())))).collect())
    }

    pub fn read(path: &Path) -> Result<Self> {
        if !path.exists() {
            return Ok(Self::default());
        }
        let text = files::read_text(path)?;
        let mut lines = text.lines();
        let entries: Option<Vec<_>> = match lines.next() {
            Some(HEADER_WITHOUT_HASHES) => Some(lines.map(|path| (path.into(), None)).collect()),
            Some(HEADER) => lines.map(entry).collect(),
            _ => None,
        };
        let inside =
            |path: &str| Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
        match entries {
            Some(entries) if entries.iter().all(|(path, _)| inside(path)) => Ok(Self(entries)),
            _ => {
                refuse!("{} is damaged or from a newer polargen; give --out an empty folder", path.display())
            }
        }
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(path, _)| path.as_str())
    }

    /// Whether an edit can be told from what polargen wrote.
    pub fn has_hashes(&self) -> bool {
        self.0.iter().all(|(_, hash)| hash.is_some())
    }

    pub fn holds(&self, path: &str, contents: &[u8]) -> bool {
        self.0.contains(&(path.into(), Some(hash(contents))))
    }

    /// The text of a file that lists what any of these does.
    pub fn text(manifests: &[&Self]) -> String {
        let entries = manifests.iter().flat_map(|manifest| &manifest.0).sorted().dedup();
        let lines = entries.filter_map(|(path, hash)| hash.map(|hash| format!("{hash:016x} {path}\n")));
        format!("{HEADER}\n{}", lines.format(""))
    }
}

fn entry(line: &str) -> Option<(String, Option<u64>)> {
    let (hash, path) = line.split_once(' ')?;
    Some((path.into(), Some(u64::from_str_radix(hash, 16).ok()?)))
}

/// Line endings that Git converted are no edit.
fn hash(contents: &[u8]) -> u64 {
    files::fingerprint(contents.iter().copied().filter(|&byte| byte != b'\r'))
}
