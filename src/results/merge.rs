//! Adds up the shards of one run.

use std::path::PathBuf;

use itertools::Itertools;

use super::record::{self, Record};
use crate::error::{Result, refuse};

/// One record for each point of the files, by rising Eb/N0.
pub fn merge(paths: &[PathBuf]) -> Result<Vec<Record>> {
    let mut parts: Vec<(&PathBuf, Record)> = Vec::new();
    for path in paths {
        let records = record::read(path)?;
        if records.is_empty() {
            refuse!("{} holds no results; run its shard again", path.display());
        }
        parts.extend(records.into_iter().map(|record| (path, record)));
    }
    for ((first, a), (second, b)) in parts.iter().tuple_windows() {
        if let Some(what) = a.run.mismatch(&b.run) {
            refuse!(
                "{} and {} differ in {what}; merge only the shards of one run, and overlay others with `polargen plot`",
                first.display(),
                second.display()
            );
        }
    }
    parts.sort_by(|a, b| a.1.ebn0_db.total_cmp(&b.1.ebn0_db));
    parts.chunk_by(|a, b| a.1.ebn0_db == b.1.ebn0_db).map(merge_point).collect()
}

fn merge_point(parts: &[(&PathBuf, Record)]) -> Result<Record> {
    let mut merged = Record::empty(&parts[0].1.run, parts[0].1.ebn0_db);
    let shards =
        parts.iter().flat_map(|(path, part)| part.run.shards.iter().map(move |&shard| (shard, *path)));
    let shards = shards.sorted().collect_vec();
    if let Some(((shard, first), (_, second))) = shards.iter().tuple_windows().find(|(a, b)| a.0 == b.0) {
        refuse!(
            "shard {shard}/{} is repeated, in {} and {}; give each shard once",
            merged.run.shard_count,
            first.display(),
            second.display()
        );
    }
    parts.iter().for_each(|(_, part)| merged.tally.add(&part.tally));
    merged.run.interval = parts.iter().find_map(|(_, part)| part.run.interval);
    merged.complete = parts.iter().all(|(_, part)| part.complete);
    merged.run.shards = shards.into_iter().map(|(shard, _)| shard).collect();
    Ok(merged)
}

/// What a merged point lacks, if anything.
pub fn shortfall(record: &Record) -> Option<String> {
    let (shards, count) = (&record.run.shards, record.run.shard_count);
    let missing = (1..=count).filter(|shard| shards.binary_search(shard).is_err()).take(20).join(", ");
    match (record.complete, missing.is_empty()) {
        (true, true) => None,
        (false, true) => Some("a shard is unfinished".into()),
        (_, false) => Some(format!("only {} of {count} shards are here; missing: {missing}", shards.len())),
    }
}
