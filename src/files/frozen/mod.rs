//! Frozen sets from index lists, reliability sequences, masks and reliabilities.

mod forms;
mod listing;

use std::path::Path;

use clap::ValueEnum;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use self::forms::Reader;
use self::listing::{Listing, are_reliabilities};
use super::{FileOptions, Input};
use crate::error::{Result, refuse};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum FrozenForm {
    /// The indices of the frozen positions
    Frozen,
    /// The indices of the positions that carry payload and CRC
    Info,
    /// A bit for each position, u0 first; 1 means frozen, as in AFF3CT
    FrozenMask,
    /// A bit for each position, u0 first; 1 means information, as in Sionna
    InfoMask,
    /// All indices, least reliable first, as in TS 38.212
    WorstFirst,
    /// All indices, most reliable first, as in AFF3CT
    BestFirst,
    /// For each position, its place in the worst-first sequence
    Ranks,
    /// A number for each position; larger is better, as for mean LLRs and capacities
    Reliabilities,
    /// A number for each position; larger is worse, as for Bhattacharyya values
    ErrorRates,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrozenSet {
    /// Whether each position is frozen.
    pub mask: Vec<bool>,
    /// Options that had no effect, lines that were skipped, and choices that the file left open.
    pub warnings: Vec<String>,
}

/// The frozen set of a code of `length` with `free` positions for payload and CRC.
pub fn read_frozen(path: &Path, length: usize, free: usize, hints: &FileOptions) -> Result<FrozenSet> {
    frozen_from(Input::file(path)?, length, free, hints)
}

pub fn frozen_from(input: Input, length: usize, free: usize, hints: &FileOptions) -> Result<FrozenSet> {
    if let Some(base @ 2..) = hints.frozen_base {
        refuse!("--frozen-base {base}: use 0 or 1");
    }
    let mut warnings = Vec::new();
    let listings = Listing::read(input, length, &mut warnings)?;
    let name = listings[0].name.clone();
    let starts = listings.iter().filter_map(|listing| Some(listing.entries.first()?.place)).collect_vec();
    let mut sets = listings.into_iter().map(|listing| interpret(listing, length, free, hints));
    let first = sets.next().expect("a file has a listing");
    if sets.all(|set| matches!((&set, &first), (Ok(set), Ok(first)) if set.mask == first.mask)) {
        return first.map(|set| FrozenSet { warnings: [warnings, set.warnings].concat(), ..set });
    }
    Err(name.error(format_args!(
        "the file defines {} lists, from {}, which do not all give the same set; keep one",
        starts.len(),
        starts.iter().take(8).format(" and ")
    )))
}

fn interpret(listing: Listing, length: usize, free: usize, hints: &FileOptions) -> Result<FrozenSet> {
    use FrozenForm::*;
    let (form, base) = match listing.stated {
        Some(form) => (Some(form), Some(0)),
        None => (hints.frozen_form, hints.frozen_base),
    };
    let (count, is_mask) = (listing.entries.len(), listing.resembles_mask(length));
    let has_reliabilities = match (form, listing.entries.iter().find(|entry| !entry.is_whole())) {
        (Some(Reliabilities | ErrorRates), _) => true,
        (_, None) => false,
        (None, Some(_)) if count == length && are_reliabilities(listing.entries.iter()) => true,
        (_, Some(entry)) => {
            let why = format!(
                "{:?} is neither an index nor a mask bit; correct it. Reliabilities must be {length} numbers \
                 (the file has {count}), with --frozen-form reliabilities or error-rates",
                entry.value
            );
            return Err(listing.name.error_at(entry.place, why));
        }
    };
    let has_bits = form.map_or(is_mask, |form| matches!(form, FrozenMask | InfoMask));
    let mut warnings = Vec::new();
    let mut ignored =
        |option, why| warnings.push(format!("{option} has no effect, as {} {why}", listing.name));
    if hints.frozen_form.is_some() && hints.frozen_form != form {
        ignored("--frozen-form", "has a header that states its form");
    }
    if hints.frozen_base.is_some() && hints.frozen_base != base {
        ignored("--frozen-base", "has a header that states its form");
    } else if hints.frozen_base.is_some() && (has_reliabilities || has_bits) {
        ignored("--frozen-base", "holds no indices");
    }
    let reader = Reader { listing, length, free, form, base };
    let mask = match form {
        _ if has_reliabilities => reader.reliabilities(&mut warnings),
        _ if has_bits => reader.mask(),
        Some(Frozen | Info) => reader.indices(),
        None if count < length => reader.indices(),
        _ => reader.sequence(),
    }?;
    Ok(FrozenSet { mask, warnings })
}
