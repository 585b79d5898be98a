//! Titles that look like data, and data that look like a title.

use crate::error::Result;
use crate::files::input::Input;
use crate::files::line::Line;
use crate::files::text::Table;

/// Whether a first line `0` is the title that pandas gives a column. Only the count of values tells.
pub(super) fn is_series(input: &mut Input, width: usize) -> Result<bool> {
    let is_zero = |line: &[u8]| {
        str::from_utf8(line)
            .is_ok_and(|line| line.trim_matches(['\u{FEFF}', '"', ',', ';', ' ', '\r', '\n']) == "0")
    };
    let first = input.look(|seen| seen.len() < 8 && !matches!(seen.last(), Some(b'\r' | b'\n')))?;
    if width == 1 || !is_zero(&first) {
        return Ok(false);
    }
    // A pipe's writer may wait for each answer, so its values cannot always be counted first. They are
    // counted only if the second has a decimal point: among such values, a true zero would be written 0.0.
    if input.is_stream {
        let two = input
            .look(|seen| seen.len() <= first.len() + 1 || (seen.len() < 40 && !seen.ends_with(b"\n")))?;
        if !two.contains(&b'.') {
            return Ok(false);
        }
    }
    let count = input.survey(|copy| {
        let mut table = Table::new(copy, None, "").ok()?;
        Some(std::iter::from_fn(|| table.next().ok()?).count())
    })?;
    Ok(count.is_some_and(|count| count > 1 && count % width == 1))
}

/// Whether a title could be a payload of `bits` bits, and does not name its columns.
pub(super) fn is_hexadecimal_payload(title: &Line, bits: usize) -> bool {
    let digits: String = title.words().collect();
    digits.bytes().all(|digit| digit.is_ascii_hexdigit())
        && (bits..bits + 8).contains(&(4 * digits.len()))
        && title.words().count() < bits
        && !title.numbers_columns()
}
