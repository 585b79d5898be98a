//! The numbers of a frozen-set file, without the framing that a tool put around them.

use super::FrozenForm;
use crate::error::{Error, Result};
use crate::files::FROZEN_HEADER;
use crate::files::binary::Array;
use crate::files::input::{Input, Name, Place};
use crate::files::rows::bit_string;
use crate::files::text::{Line, Table, number, quoted};

/// The longest sequence, which is cut to N.
const MAX_ENTRIES: usize = 65536;
const REMEDY: &str = "give indices, a reliability sequence or a mask, as text or .npy";

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub value: usize,
    pub place: Place,
}

pub(super) struct Listing {
    pub name: Name,
    pub entries: Vec<Entry>,
    /// The form that the file's own header states. Its indices start at 0.
    pub stated: Option<FrozenForm>,
}

impl Listing {
    pub fn read(mut input: Input, length: usize) -> Result<Self> {
        let mut listing = Self { name: input.name.clone(), entries: Vec::new(), stated: None };
        match Array::is_npy(&mut input)? {
            true => listing.read_array(Array::npy(input, REMEDY)?)?,
            false => listing.read_text(Table::new(input, Some(FROZEN_HEADER), REMEDY)?, length)?,
        }
        if listing.entries.len() > MAX_ENTRIES {
            return Err(listing.too_long());
        }
        Ok(listing)
    }

    /// An error at the last entry, where a file that was cut short ends.
    pub fn error_at_end(&self, why: String) -> Error {
        match self.entries.last() {
            Some(entry) => self.name.error_at(entry.place, why),
            None => self.name.error(why),
        }
    }

    fn too_long(&self) -> Error {
        self.name.error(format_args!("the file has more than {MAX_ENTRIES} entries; give a shorter one"))
    }

    fn push(&mut self, value: f64, place: Place) -> Result<()> {
        if value.fract() != 0.0 || !(0.0..=f64::from(u32::MAX)).contains(&value) {
            let why = format!("{value:?} is neither an index nor a mask bit; {REMEDY}");
            return Err(self.name.error_at(place, why));
        }
        self.entries.push(Entry { value: value as usize, place });
        Ok(())
    }

    fn read_array(&mut self, mut array: Array) -> Result<()> {
        for (value, element) in array.up_to(2 * MAX_ENTRIES + 1)?.into_iter().zip(1..) {
            self.push(value, Place::Element(element))?;
        }
        if let [_, 2] = array.shape[..] {
            self.drop_row_numbers();
        }
        Ok(())
    }

    fn read_text(&mut self, mut table: Table, length: usize) -> Result<()> {
        let (mut lines, mut words) = (Vec::new(), 0);
        while let Some(line) = table.next()? {
            let count = line.words().count();
            lines.extend((count > 0).then_some(line));
            words += count;
            if words > 2 * MAX_ENTRIES + 3 {
                return Err(self.too_long());
            }
        }
        let mut lines = &lines[..];
        if table.is_ours {
            self.stated = Some(FrozenForm::Frozen);
        } else if let Some((size, any_noise)) = aff3ct_header(lines) {
            return self.read_aff3ct(lines, size, any_noise, length);
        } else if let Some(bits) = mask_string(lines) {
            return bits.into_iter().try_for_each(|(bit, place)| self.push(bit, place));
        } else if let [title, next, ..] = lines
            && title.text.trim() == ",0"
            && next.words().count() == 2
        {
            // pandas names an unnamed column so.
            lines = &lines[1..];
        }
        self.read_lines(lines)?;
        let unpaired: Vec<&Line> = lines.iter().filter(|line| line.words().count() != 2).collect();
        match unpaired[..] {
            _ if table.is_ours => {}
            [] => self.drop_row_numbers(),
            [line] if lines.len() >= length => {
                return Err(self
                    .name
                    .error_at(line.place, "the other lines have two values; give this one two"));
            }
            _ => {}
        }
        Ok(())
    }

    fn read_lines(&mut self, lines: &[Line]) -> Result<()> {
        for line in lines {
            for word in line.words() {
                let why = || format!("{} is not a number; correct it", quoted(word));
                let value = number(word).ok_or_else(|| self.name.error_at(line.place, why()))?;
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

    /// Drops the one of two columns that only counts, as in Sionna's `rank;index`.
    fn drop_row_numbers(&mut self) {
        let column = |first| self.entries.iter().skip(first).step_by(2).copied().collect::<Vec<Entry>>();
        for (numbers, values) in [(column(0), column(1)), (column(1), column(0))] {
            let Some(base @ (0 | 1)) = numbers.first().map(|entry| entry.value) else { continue };
            let rows = base..base + numbers.len();
            // A short list in pairs could count by chance, but then no value would come twice.
            let repeats = values.iter().any(|entry| rows.contains(&entry.value));
            if rows.len() > 2 && repeats && numbers.iter().map(|entry| entry.value).eq(rows) {
                self.entries = values;
                return;
            }
        }
    }
}

/// N, and whether the sequence serves at any noise level, from the three lines that start a `.pc` file.
fn aff3ct_header(lines: &[Line]) -> Option<(usize, bool)> {
    let [size, channel, noise] = lines.first_chunk()?.each_ref().map(|line| line.text.trim());
    let is_channel = channel.chars().all(|c| c.is_ascii_alphabetic()) && number(channel).is_none();
    (is_channel && (noise == "*" || number(noise).is_some())).then_some((size.parse().ok()?, noise == "*"))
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
