//! Reading users' files, and writing ours whole or not at all.

use std::io::Write;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, refuse};
use crate::graph::StageOrder;

/// Settles what a frozen-set or graph file leaves ambiguous.
#[derive(Clone, Debug, Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[command(next_help_heading = "Reading --frozen and --graphs", about = None, long_about = None)]
#[serde(default, rename_all = "kebab-case")]
pub struct FileOptions {}

pub fn read_text(path: &Path) -> Result<String> {
    std::fs::read_to_string(path).map_err(|error| Error::read(path, error))
}

fn rows(path: &Path) -> Result<Vec<(usize, Vec<usize>)>> {
    let mut rows = Vec::new();
    for (index, line) in read_text(path)?.lines().enumerate() {
        let words = line.split('#').next().unwrap_or("").split_whitespace();
        match words.map(str::parse).collect::<std::result::Result<Vec<usize>, _>>() {
            Ok(row) if row.is_empty() => {}
            Ok(row) => rows.push((index + 1, row)),
            Err(_) => refuse!("{}, line {}: expected whole numbers", path.display(), index + 1),
        }
    }
    Ok(rows)
}

/// The frozen mask of a code of `length` with `free` positions for payload and CRC.
pub fn read_frozen(path: &Path, length: usize, free: usize, _hints: &FileOptions) -> Result<Vec<bool>> {
    let indices: Vec<usize> = rows(path)?.into_iter().flat_map(|(_, row)| row).collect();
    let frozen: Vec<bool> = (0..length).map(|i| indices.contains(&i)).collect();
    if frozen.iter().filter(|&&f| !f).count() != free {
        refuse!("{}: expected {} frozen indices", path.display(), length - free);
    }
    Ok(frozen)
}

/// Every stage order of a graph file.
pub fn read_graphs(path: &Path, _stages: usize, _hints: &FileOptions) -> Result<Vec<StageOrder>> {
    let order = |(line, row): (usize, Vec<usize>)| {
        let base = usize::from(!row.contains(&0));
        StageOrder::try_from(row.iter().map(|s| s - base).collect::<Vec<_>>())
            .map_err(|why| Error::Input(format!("{}, line {line}: {why}", path.display())))
    };
    rows(path)?.into_iter().map(order).collect()
}

/// Replaces `path` in one step, so that a reader sees the old file or the new one.
pub fn write_atomic(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || {
        let folder = path.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut file = tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
        file.write_all(contents)?;
        file.persist(path)?;
        Ok(())
    };
    write().map_err(|error| Error::write(path, error))
}
