//! Rows from a file for Verilog's `$readmemh` or `$readmemb`: words without a sign, in any layout.

use std::collections::VecDeque;

use super::{Layout, Row};
use crate::error::Result;
use crate::files::input::{Input, Place};
use crate::files::line::quoted;
use crate::files::text::Table;

pub struct WordRows {
    pub table: Table,
    layout: Layout,
    radix: u32,
    pending: VecDeque<(Place, f64)>,
    /// The address of the next word, once the file has given an address or a word.
    address: Option<u64>,
}

impl WordRows {
    pub fn new(input: Input, layout: Layout, radix: u32) -> Result<Self> {
        let table = Table::new(input, None, "for raw bytes give --llr-format int8 or uint8")?;
        Ok(Self { table, layout, radix, pending: VecDeque::new(), address: None })
    }

    pub fn next(&mut self) -> Result<Option<Row>> {
        while self.pending.len() < self.layout.width
            && let Some(line) = self.table.next_raw()?
        {
            for word in line.words() {
                self.take(word, line.place).map_err(|why| self.table.name().error_at(line.place, why))?;
            }
        }
        let Some(&(place, _)) = self.pending.front() else { return Ok(None) };
        if self.pending.len() < self.layout.width {
            return Err(self.table.name().error_at(place, self.layout.mismatch(self.pending.len())));
        }
        Ok(Some(Row {
            place,
            values: self.pending.drain(..self.layout.width).map(|(_, value)| value).collect(),
        }))
    }

    fn take(&mut self, word: &str, place: Place) -> std::result::Result<(), String> {
        let parse = |digits: &str, radix| {
            u32::from_str_radix(&digits.replace('_', ""), radix).map_err(|_| {
                let rule = "check it and --llr-format, and write one LLR in each word";
                format!("{} is no word of up to 32 bits in base {radix}; {rule}", quoted(word))
            })
        };
        if let Some(digits) = word.strip_prefix('@') {
            let address = parse(digits, 16)?.into();
            return match *self.address.get_or_insert(address) {
                next if next == address => Ok(()),
                next => Err(format!("expected the address @{next:x}; list the words in order, without gaps")),
            };
        }
        self.pending.push_back((place, parse(word.trim_start_matches("0x"), self.radix)?.into()));
        *self.address.get_or_insert(0) += 1;
        Ok(())
    }
}
