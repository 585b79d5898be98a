//! The numbers of a frozen-set file, without the framing that a tool put around them.

use itertools::Itertools;

use super::FrozenForm;
use crate::error::{Error, Result};
use crate::files::FROZEN_HEADER;
use crate::files::binary::Array;
use crate::files::input::{Input, Name, Place};
use crate::files::line::{Line, bit_string, not_a_number, number};
use crate::files::source::Source;
use crate::files::text::Table;

/// The most entries of a file. A reliability sequence may be longer than N, and is then cut.
const MAX_ENTRIES: usize = 65536;
const REMEDY: &str = "give indices, a mask or reliabilities, as text, .npy or .mat";

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    /// It is not NaN.
    pub value: f64,
    pub place: Place,
}

impl Entry {
    /// Whether it can be an index or a mask bit.
    pub fn is_whole(&self) -> bool {
        self.value.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&self.value)
    }

    pub fn index(&self) -> usize {
        self.value as usize
    }
}

pub(super) struct Listing {
    pub name: Name,
    pub entries: Vec<Entry>,
    /// The form that the file's own header states. Its indices start at 0.
    pub stated: Option<FrozenForm>,
}

impl Listing {
    /// One listing, or one for each list that a piece of source code defines.
    pub fn read(input: Input, length: usize, warnings: &mut Vec<String>) -> Result<Vec<Self>> {
        let name = input.name.clone();
        let mut listing = Self::empty(&name);
        match Source::open(input)? {
            Source::Text(input) => {
                let mut table = Table::new(input, Some(FROZEN_HEADER), REMEDY)?;
                return Self::of_text(&mut table, length).inspect(|_| warnings.append(&mut table.warnings));
            }
            Source::Npy(array) => drop(listing.read_array(array)?),
            Source::Mat(matrix) => {
                let is_vector = matrix.shape.len() <= 1;
                if !listing.read_array(Array::by_rows(&name, matrix))? && !is_vector {
                    return Err(name.error("a matrix could be read by rows or by columns; save a vector"));
                }
            }
        }
        Ok(vec![listing.checked()?])
    }

    fn empty(name: &Name) -> Self {
        Self { name: name.clone(), entries: Vec::new(), stated: None }
    }

    fn checked(self) -> Result<Self> {
        if self.entries.len() > MAX_ENTRIES { Err(too_long(&self.name)) } else { Ok(self) }
    }

    /// Whether nearly all entries are bits, and too many to be indices.
    pub fn resembles_mask(&self, length: usize) -> bool {
        let others = self.entries.iter().filter(|entry| ![0.0, 1.0].contains(&entry.value)).count();
        2 * self.entries.len() > length && others <= self.entries.len() / 8
    }

    /// An error at the last entry, where a file that was cut short ends.
    pub fn error_at_end(&self, why: String) -> Error {
        match self.entries.last() {
            Some(entry) => self.name.error_at(entry.place, why),
            None => self.name.error(why),
        }
    }

    fn push(&mut self, value: f64, place: Place) -> Result<()> {
        if value.is_nan() {
            return Err(self.name.error_at(place, not_a_number("NaN")));
        }
        self.entries.push(Entry { value, place });
        Ok(())
    }

    /// Reads all elements. Returns true if the array was a table with row numbers, which are dropped.
    fn read_array(&mut self, mut array: Array) -> Result<bool> {
        for (value, element) in array.up_to(2 * MAX_ENTRIES + 1)?.into_iter().zip(1..) {
            self.push(value, Place::Element(element))?;
        }
        Ok(matches!(array.shape[..], [_, width] if self.drop_row_numbers(width as usize)))
    }

    fn of_text(table: &mut Table, length: usize) -> Result<Vec<Self>> {
        let (mut lists, mut words) = (vec![Vec::new()], 0);
        while let Some(line) = table.next()? {
            if line.starts_list && lists.last().is_some_and(|lines| !lines.is_empty()) {
                lists.push(Vec::new());
            }
            let count = line.words().count();
            lists.last_mut().expect("there is one").extend((count > 0).then_some(line));
            words += count;
            if words > 2 * MAX_ENTRIES + 3 {
                return Err(too_long(table.name()));
            }
        }
        lists.pop_if(|lines| lines.is_empty() && words > 0);
        let read = |lines: &Vec<Line>| {
            let mut listing = Self::empty(table.name());
            listing.stated = table.is_ours.then_some(FrozenForm::Frozen);
            if table.is_ours { listing.read_lines(lines) } else { listing.read_text(lines, length, table) }?;
            listing.checked()
        };
        lists.iter().map(read).collect()
    }

    fn read_text(&mut self, mut lines: &[Line], length: usize, table: &mut Table) -> Result<()> {
        if let Some((size, any_noise)) = aff3ct_header(lines, length) {
            return self.read_aff3ct(lines, size, any_noise, length);
        }
        if let Some(bits) = mask_string(lines) {
            return bits.into_iter().try_for_each(|(bit, place)| self.push(bit, place));
        }
        if has_pandas_title(lines, length) {
            table.skip_title(lines[0].clone());
            lines = &lines[1..];
        }
        self.read_lines(lines)?;
        let width = lines.iter().map(|line| line.words().count()).all_equal_value();
        if width.is_ok_and(|width| self.drop_row_numbers(width)) {
            return Ok(());
        }
        if let Some(lines) = decimal_column(lines, length) {
            self.entries.clear();
            return self.read_text(&lines, length, table);
        }
        match lines.iter().filter(|line| line.words().count() != 2).exactly_one() {
            Ok(line) if lines.len() >= length => {
                Err(self.name.error_at(line.place, "the other lines have two values; give this one two"))
            }
            _ => Ok(()),
        }
    }

    fn read_lines(&mut self, lines: &[Line]) -> Result<()> {
        for line in lines {
            for word in line.words() {
                let value = number(word).ok_or_else(|| self.name.error_at(line.place, not_a_number(word)))?;
                self.push(value, line.place)?;
            }
        }
        Ok(())
    }

    fn read_aff3ct(&mut self, lines: &[Line], size: usize, any_noise: bool, length: usize) -> Result<()> {
        if size < length || (size > length && !any_noise) {
            let why = format!(
                "the sequence was made for N = {size}, not {length}; give --n {size} or another file"
            );
            return Err(self.name.error_at(lines[0].place, why));
        }
        self.stated = Some(FrozenForm::BestFirst);
        self.read_lines(&lines[3..])?;
        match self.entries.len() {
            found if found == size => Ok(()),
            found => {
                Err(self.error_at_end(format!("expected {size} indices, found {found}; copy the file again")))
            }
        }
    }

    /// Drops the columns of row numbers from a table of this width, and returns true if it had any. Sionna
    /// writes `rank;index` pairs, and TS 38.212 prints several such pairs side by side.
    fn drop_row_numbers(&mut self, width: usize) -> bool {
        if width % 2 == 1 || self.entries.len() < width.max(6) {
            return false;
        }
        for (width, numbered) in [width, 2].into_iter().cartesian_product([0, 1]) {
            let down = |first| self.entries.iter().skip(first).step_by(width).copied();
            let columns = |first| (first..width).step_by(2).flat_map(down);
            let mut pairs = columns(numbered).zip(columns(1 - numbered)).collect_vec();
            let are_real = are_reliabilities(pairs.iter().map(|(_, value)| value));
            if are_real {
                // A table of reliabilities is often sorted by value, so the order of the positions is
                // restored.
                pairs.sort_by_key(|(number, _)| number.index());
            }
            let Some(base @ (0 | 1)) = pairs.first().map(|(number, _)| number.index()) else { continue };
            let rows = base..base + pairs.len();
            // In a short list of indices, every other one could count up by chance. But no index would then
            // equal one of the row numbers.
            let repeats = pairs.iter().any(|(_, value)| rows.contains(&value.index()));
            let counts = pairs.iter().map(|(number, _)| number.value).eq(rows.map(|row| row as f64));
            if counts && (repeats || are_real) {
                self.entries = pairs.into_iter().map(|(_, value)| value).collect();
                return true;
            }
        }
        false
    }
}

/// Whether so many entries are fractional or negative that they must be reliabilities, and not mistyped
/// indices.
pub(super) fn are_reliabilities<'a>(entries: impl ExactSizeIterator<Item = &'a Entry>) -> bool {
    let few = (entries.len() / 8).max(1);
    entries.filter(|entry| !entry.is_whole()).count() > few
}

fn too_long(name: &Name) -> Error {
    name.error(format_args!("the file has more than {MAX_ENTRIES} entries; give a shorter one"))
}

/// Whether the first line is pandas' column names, 0, 1, 2 and so on. It is not, wherever it could be data.
fn has_pandas_title(lines: &[Line], length: usize) -> bool {
    let [title, rest @ ..] = lines else { return false };
    let width = title.words().count();
    let values = rest.iter().flat_map(Line::words).filter_map(number).collect_vec();
    let has_width = |width| !rest.is_empty() && rest.iter().all(|line| line.words().count() == width);
    let is_title = if title.is_indented() && width == 1 {
        rest.first().is_some_and(|next| next.words().count() == 2)
    } else {
        // A mask that is a bit too long may start with 0 too.
        let is_mask = width == 1 && values.iter().all(|value| [0.0, 1.0].contains(value));
        let repeats = values.iter().any(|value| value.fract() == 0.0 && (0.0..width as f64).contains(value));
        let is_one_list = width == 1 || (rest.len() == 1 && width > 2);
        has_width(width) && is_one_list && !is_mask && (values.len() == length || repeats)
    };
    is_title && title.numbers_columns()
}

/// Converts a column of reliabilities with decimal commas, such as `0,25`. Pairs of indices look the same,
/// but in those the part before the comma never repeats.
fn decimal_column(lines: &[Line], length: usize) -> Option<Vec<Line>> {
    let parts = lines.iter().filter_map(|line| line.text.trim().split_once(',')).collect_vec();
    let whole_parts = parts.iter().map(|(whole, _)| whole.rsplit([';', '\t', ' ']).next());
    if lines.len() != length
        || whole_parts.into_iter().all_unique()
        || parts.iter().all(|(_, rest)| rest.len() < 2)
    {
        return None;
    }
    let convert =
        |line: &Line| if line.text.contains(',') { line.with_decimal_points(1) } else { Some(line.clone()) };
    lines.iter().map(convert).collect()
}

/// N, and whether the sequence serves at any noise level, from the three lines that start a `.pc` file.
fn aff3ct_header(lines: &[Line], length: usize) -> Option<(usize, bool)> {
    let ([size, channel, noise], sequence) = lines.split_first_chunk()?;
    let [size, channel, noise] = [size, channel, noise].map(|line| line.words().exactly_one().ok());
    let (size, noise): (usize, _) = (size?.parse().ok()?, noise?);
    // The channel's name may be a number too. No other form has N + 3 numbers, where N is a power of two.
    let is_channel = channel?.starts_with(|c: char| c.is_ascii_alphabetic())
        || (size >= length
            && size.is_power_of_two()
            && sequence.iter().flat_map(Line::words).count() == size);
    (is_channel && (noise == "*" || number(noise).is_some())).then_some((size, noise == "*"))
}

/// The bits of a mask that is written as `11101000`, in one piece or in groups.
fn mask_string(lines: &[Line]) -> Option<Vec<(f64, Place)>> {
    let mut bits = Vec::new();
    for line in lines {
        for word in line.words() {
            // Shorter words, such as 10 and 11, are indices.
            let group = bit_string(word).filter(|group| group.len() >= 4)?;
            bits.extend(group.into_iter().map(|bit| (bit, line.place)));
        }
    }
    (bits.len() >= 8).then_some(bits)
}
