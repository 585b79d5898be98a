//! Turns a listing of each form into a mask.
//!
//! What a file leaves unsaid is told from a property of every polar code: setting a bit of an
//! index never makes that position less reliable. Where this does not decide, an option must.

use itertools::Itertools;

use super::FrozenForm;
use super::listing::Listing;
use crate::code::construction::{ascending, frozen_mask};
use crate::error::Result;

pub(super) struct Reader {
    pub listing: Listing,
    pub length: usize,
    pub free: usize,
    pub form: Option<FrozenForm>,
    pub base: Option<usize>,
}

impl Reader {
    fn wanted(&self) -> String {
        let (frozen, free) = (self.length - self.free, self.free);
        format!("--n, --k and --crc ask for {frozen} frozen and {free} free positions (payload and CRC)")
    }

    fn ask<T>(&self, question: &str) -> Result<T> {
        Err(self.listing.name.error(question))
    }

    pub fn mask(&self) -> Result<Vec<bool>> {
        let Listing { name, entries, .. } = &self.listing;
        if let Some(entry) = entries.iter().find(|entry| entry.value > 1.0) {
            return Err(
                name.error_at(entry.place, format_args!("{} is no mask bit; use 0 and 1", entry.value))
            );
        }
        let (count, length) = (entries.len(), self.length);
        if count != length {
            let mut why = format!("the mask has {count} bits, but N is {length}; check it and --n");
            if count == length + 1 && entries[0].value == 0.0 {
                why += ". If the first 0 is a title, as pandas writes one, remove it";
            }
            return Err(self.listing.error_at_end(why));
        }
        let ones = entries.iter().filter(|entry| entry.value == 1.0).count();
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
            _ => Ok(entries.iter().map(|entry| (entry.value == 1.0) == as_frozen).collect()),
        }
    }

    /// Whether indices count from 0 or from 1: by `--frozen-base`, or because 0 or `size` is among them.
    fn known_base(&self, size: usize) -> Option<usize> {
        let has = |value| self.listing.entries.iter().any(|entry| entry.index() == value);
        self.base.or(has(0).then_some(0)).or(has(size).then_some(1))
    }

    /// The entries as distinct indices from 0, below `size`.
    fn positions(&self, size: usize, base: usize) -> Result<Vec<usize>> {
        let aside = match self.listing.entries.len() == self.length && self.form.is_none() {
            true => ". For a reliability of each position, give --frozen-form reliabilities or error-rates",
            false => "",
        };
        let mut places = vec![None; size];
        let mut positions = Vec::new();
        for entry in &self.listing.entries {
            let error = |why| {
                self.listing.name.error_at(entry.place, format_args!("index {} {why}{aside}", entry.value))
            };
            let Some(position) = entry.index().checked_sub(base).filter(|&position| position < size) else {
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

    pub fn indices(&self) -> Result<Vec<bool>> {
        let known_base = self.known_base(self.length);
        let count = self.positions(self.length, known_base.unwrap_or(0))?.len();
        let read = |lists_frozen: bool, base: usize| {
            let mut frozen = vec![!lists_frozen; self.length];
            self.listing.entries.iter().for_each(|entry| frozen[entry.index() - base] = lists_frozen);
            frozen
        };
        // Reads the list from 0 or from 1, whichever freezes u0 and frees the last position, as real codes
        // do.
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
        // This set is unusual, but the file allows no other reading. Checking the code warns about it later.
        Ok(read(as_frozen, known_base.unwrap_or(0)))
    }

    pub fn reliabilities(&self, warnings: &mut Vec<String>) -> Result<Vec<bool>> {
        let Listing { name, entries, .. } = &self.listing;
        if entries.len() != self.length {
            let why =
                format!("the file has {} values, but N is {}; check it and --n", entries.len(), self.length);
            return Err(self.listing.error_at_end(why));
        }
        // Adding zero makes -0 equal to 0 in the sort.
        let signed = |sign: f64| entries.iter().map(|entry| sign * entry.value + 0.0).collect_vec();
        let (rising, falling) = (signed(1.0), signed(-1.0));
        let reliability = match self.form {
            Some(FrozenForm::Reliabilities) => rising,
            Some(_) => falling,
            None if 4 * disorder(&rising) < disorder(&falling) => rising,
            None if 4 * disorder(&falling) < disorder(&rising) => falling,
            None => {
                return self.ask(
                    "it is unclear whether a larger value is better or worse; \
                     give --frozen-form reliabilities or --frozen-form error-rates",
                );
            }
        };
        // A list that is sorted no longer says which position a value belongs to.
        if self.form.is_none() && reliability.is_sorted() {
            return self.ask(
                "the values are sorted; list them u0 first, or if they are, \
                 give --frozen-form reliabilities or --frozen-form error-rates",
            );
        }
        let sequence = ascending(&reliability);
        let (frozen, free) = sequence.split_at(self.length - self.free);
        if let (Some(&last), Some(&first)) = (frozen.last(), free.first())
            && reliability[last] == reliability[first]
        {
            warnings.push(format!(
                "{name} gives u{last} and u{first} the same value, and only one can be free; the higher index is"
            ));
        }
        Ok(frozen_mask(&sequence, self.free))
    }

    /// A sequence for a longer code is cut to N, as in clause 5.3.1.2 of TS 38.212.
    pub fn sequence(&self) -> Result<Vec<bool>> {
        let count = self.listing.entries.len();
        let size = count.max(self.length).next_power_of_two();
        let listed = self.positions(size, self.known_base(size).unwrap_or(0))?;
        if count != size {
            let why = format!("the sequence has {count} indices, but N is {}; check it and --n", self.length);
            return Err(self.listing.error_at_end(why));
        }
        let inverse = (0..size).sorted_by_key(|&i| listed[i]).collect_vec();
        let reversed: Vec<usize> = listed.iter().rev().copied().collect();
        let mask = |sequence: &[usize]| {
            let cut: Vec<usize> = sequence.iter().copied().filter(|&i| i < self.length).collect();
            frozen_mask(&cut, self.free)
        };
        match self.form {
            Some(FrozenForm::WorstFirst) => return Ok(mask(&listed)),
            Some(FrozenForm::BestFirst) => return Ok(mask(&reversed)),
            Some(_) => return Ok(mask(&inverse)),
            None => {}
        }
        let pairs = size / 2 * size.ilog2() as usize;
        let forwards = disorder(&inverse);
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

/// Counts the pairs of positions where setting one bit of the index lowers the reliability. A real polar code
/// has none, so the right reading of a file is the one with the fewest.
fn disorder<T: PartialOrd>(reliability: &[T]) -> usize {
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
