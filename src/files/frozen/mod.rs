//! Frozen sets from index lists, reliability sequences and masks.
//!
//! What a file leaves unsaid is told from a property of every polar code: setting a bit of an
//! index never makes that position less reliable. Where this does not decide, an option must.

mod listing;

use std::path::Path;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use self::listing::Listing;
use super::{FileOptions, Input};
use crate::code::construction::frozen_mask;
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
}

/// The frozen mask of a code of `length` with `free` positions for payload and CRC.
pub fn read_frozen(path: &Path, length: usize, free: usize, hints: &FileOptions) -> Result<Vec<bool>> {
    frozen_from(Input::file(path)?, length, free, hints)
}

pub fn frozen_from(input: Input, length: usize, free: usize, hints: &FileOptions) -> Result<Vec<bool>> {
    if let Some(base @ 2..) = hints.frozen_base {
        refuse!("--frozen-base {base}: use 0 or 1");
    }
    let listing = Listing::read(input, length)?;
    let (form, base) = match listing.stated {
        Some(form) => (Some(form), Some(0)),
        None => (hints.frozen_form, hints.frozen_base),
    };
    let count = listing.entries.len();
    let is_mask =
        2 * count > length && listing.entries.iter().filter(|entry| entry.value > 1).count() <= count / 8;
    let reader = Reader { listing, length, free, form, base };
    match form {
        Some(FrozenForm::Frozen | FrozenForm::Info) => reader.indices(),
        Some(FrozenForm::FrozenMask | FrozenForm::InfoMask) => reader.mask(),
        Some(FrozenForm::WorstFirst | FrozenForm::BestFirst | FrozenForm::Ranks) => reader.sequence(),
        None if is_mask => reader.mask(),
        None if count >= length => reader.sequence(),
        None => reader.indices(),
    }
}

struct Reader {
    listing: Listing,
    length: usize,
    free: usize,
    form: Option<FrozenForm>,
    base: Option<usize>,
}

impl Reader {
    fn wanted(&self) -> String {
        let (frozen, free) = (self.length - self.free, self.free);
        format!("--n, --k and --crc ask for {frozen} frozen and {free} free positions (payload and CRC)")
    }

    fn ask<T>(&self, question: &str) -> Result<T> {
        Err(self.listing.name.error(question))
    }

    fn mask(&self) -> Result<Vec<bool>> {
        let Listing { name, entries, .. } = &self.listing;
        if let Some(entry) = entries.iter().find(|entry| entry.value > 1) {
            return Err(
                name.error_at(entry.place, format_args!("{} is no mask bit; use 0 and 1", entry.value))
            );
        }
        if entries.len() != self.length {
            let why =
                format!("the mask has {} bits, but N is {}; check it and --n", entries.len(), self.length);
            return Err(self.listing.error_at_end(why));
        }
        let ones = entries.iter().filter(|entry| entry.value == 1).count();
        let as_frozen = ones == self.length - self.free && self.form != Some(FrozenForm::InfoMask);
        let as_info = ones == self.free && self.form != Some(FrozenForm::FrozenMask);
        match (as_frozen, as_info) {
            (true, true) => self.ask(&format!(
                "half of the mask's bits are set, so 1 could mean frozen or information; give --frozen-form \
                 frozen-mask or --frozen-form info-mask (u0, which is usually frozen, has a {})",
                entries[0].value
            )),
            (false, false) => Err(self.listing.error_at_end(format!(
                "the mask has {ones} ones and {} zeros, but {}; correct them or --frozen-form",
                self.length - ones,
                self.wanted()
            ))),
            _ => Ok(entries.iter().map(|entry| (entry.value == 1) == as_frozen).collect()),
        }
    }

    /// The base that is given, or that an index of 0 or of `size` proves.
    fn known_base(&self, size: usize) -> Option<usize> {
        let has = |value| self.listing.entries.iter().any(|entry| entry.value == value);
        self.base.or(has(0).then_some(0)).or(has(size).then_some(1))
    }

    /// The entries as distinct indices from 0, below `size`.
    fn positions(&self, size: usize, base: usize) -> Result<Vec<usize>> {
        let mut places = vec![None; size];
        let mut positions = Vec::new();
        for entry in &self.listing.entries {
            let error =
                |why| self.listing.name.error_at(entry.place, format_args!("index {} {why}", entry.value));
            let Some(position) = entry.value.checked_sub(base).filter(|&position| position < size) else {
                let last = size + base - 1;
                return Err(error(format!(
                    "is out of the range {base} to {last}; check it, --n and --frozen-base"
                )));
            };
            if let Some(first) = places[position].replace(entry.place) {
                return Err(error(format!("is listed twice, first at {first}; remove one")));
            }
            positions.push(position);
        }
        Ok(positions)
    }

    fn indices(&self) -> Result<Vec<bool>> {
        let known_base = self.known_base(self.length);
        let count = self.positions(self.length, known_base.unwrap_or(0))?.len();
        let read = |lists_frozen: bool, base: usize| {
            let mut frozen = vec![!lists_frozen; self.length];
            self.listing.entries.iter().for_each(|entry| frozen[entry.value - base] = lists_frozen);
            frozen
        };
        // The reading, if any, that gives a set such as codes have.
        let usual = |lists_frozen: bool| {
            let frozen = read(lists_frozen, known_base.unwrap_or(0));
            if has_usual_ends(&frozen) {
                return Some(frozen);
            }
            let from_one = known_base.is_none().then(|| read(lists_frozen, 1))?;
            (has_usual_ends(&from_one) && 2 * disorder_of_set(&from_one) < disorder_of_set(&frozen))
                .then_some(from_one)
        };
        let as_frozen = count == self.length - self.free && self.form != Some(FrozenForm::Info);
        let as_info = count == self.free && self.form != Some(FrozenForm::Frozen);
        if !as_frozen && !as_info {
            let why = format!("the list has {count} indices, but {}; correct it or them", self.wanted());
            return Err(self.listing.error_at_end(why));
        }
        if let Some(frozen) = usual(as_frozen) {
            return Ok(frozen);
        }
        if as_info && self.form.is_none() && (!as_frozen || usual(false).is_some()) {
            return self.ask(&format!(
                "these {count} indices could be the frozen positions or the free ones, and {}; \
                 give --frozen-form frozen or --frozen-form info",
                self.wanted()
            ));
        }
        if known_base.is_none() && (!as_frozen || has_usual_ends(&read(true, 1))) {
            return self.ask("the indices could start at 0 or at 1; give --frozen-base 0 or --frozen-base 1");
        }
        // The spec warns about this set.
        Ok(read(as_frozen, known_base.unwrap_or(0)))
    }

    /// A sequence for a longer code is cut to N, as in clause 5.3.1.2 of TS 38.212.
    fn sequence(&self) -> Result<Vec<bool>> {
        let count = self.listing.entries.len();
        let size = count.max(self.length).next_power_of_two();
        let listed = self.positions(size, self.known_base(size).unwrap_or(0))?;
        if count != size {
            let why = format!("the sequence has {count} indices, but N is {}; check it and --n", self.length);
            return Err(self.listing.error_at_end(why));
        }
        let reversed: Vec<usize> = listed.iter().rev().copied().collect();
        let mask = |sequence: &[usize]| {
            let cut: Vec<usize> = sequence.iter().copied().filter(|&i| i < self.length).collect();
            frozen_mask(&cut, self.free)
        };
        match self.form {
            Some(FrozenForm::WorstFirst) => return Ok(mask(&listed)),
            Some(FrozenForm::BestFirst) => return Ok(mask(&reversed)),
            Some(_) => return Ok(mask(&inverse(&listed))),
            None => {}
        }
        let pairs = size / 2 * size.ilog2() as usize;
        let forwards = disorder(&inverse(&listed));
        let (sequence, faults) =
            if 2 * forwards < pairs { (&listed, forwards) } else { (&reversed, pairs - forwards) };
        let as_ranks = disorder(&listed);
        // Indices that merely count are more likely a column of row numbers.
        if 4 * faults > pairs || as_ranks.min(pairs - as_ranks) < faults || sequence.is_sorted() {
            return self.ask(
                "the order of this sequence is unclear; give --frozen-form worst-first, best-first or ranks",
            );
        }
        Ok(mask(sequence))
    }
}

fn inverse(permutation: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; permutation.len()];
    permutation.iter().enumerate().for_each(|(i, &value)| inverse[value] = i);
    inverse
}

/// How often setting one bit of an index lowers its reliability.
fn disorder<T: Ord>(reliability: &[T]) -> usize {
    let faults =
        |i: usize| (0..reliability.len().ilog2()).filter(move |j| reliability[i | 1 << j] < reliability[i]);
    (0..reliability.len()).flat_map(faults).count()
}

fn disorder_of_set(frozen: &[bool]) -> usize {
    disorder(&frozen.iter().map(|&is_frozen| !is_frozen).collect::<Vec<_>>())
}

fn has_usual_ends(frozen: &[bool]) -> bool {
    frozen[0] && !frozen[frozen.len() - 1]
}
