//! Error counts in CSV, from `simulate --csv`, a spreadsheet or another program.

use std::path::Path;

use csv::StringRecord;

use crate::error::{Error, Result, refuse};

const DELIMITERS: [u8; 3] = *b",;\t";
const MOST_TITLE_LINES: usize = 50;
/// What a spreadsheet calls a row that sums up others.
const SUMMARIES: [&str; 7] = ["total", "totals", "grandtotal", "subtotal", "sum", "mean", "average"];

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub ebn0_db: f64,
    pub frames: u64,
    pub block_errors: u64,
    pub label: Option<String>,
}

/// Where the header puts each field.
struct Columns {
    ebn0_db: usize,
    frames: usize,
    block_errors: usize,
    label: Option<usize>,
    width: usize,
}

impl Columns {
    /// Titles match in any case and with any punctuation, so `Eb/N0 (dB)` is `ebn0_db`.
    fn of(header: &StringRecord) -> Option<Self> {
        let find = |names: &[&str]| header.iter().position(|title| names.contains(&bare(title).as_str()));
        Some(Self {
            ebn0_db: find(&["ebn0db", "ebn0"])?,
            frames: find(&["frames"])?,
            block_errors: find(&["blockerrors", "frameerrors"])?,
            label: find(&["label"]),
            width: header.len(),
        })
    }

    /// Whether `record` sums up others of the `records`. A whole curve may be labelled "Total".
    fn is_summary(&self, record: &StringRecord, records: &[StringRecord]) -> bool {
        let is_alone = |label| records.iter().filter(|other| self.label(other) == Some(label)).count() == 1;
        let mut named =
            record.iter().enumerate().filter(|(_, cell)| SUMMARIES.contains(&bare(cell).as_str()));
        named.any(|(column, cell)| Some(column) != self.label || (records.len() > 1 && is_alone(cell)))
    }

    fn label<'a>(&self, record: &'a StringRecord) -> Option<&'a str> {
        record.get(self.label?).filter(|label| !label.is_empty())
    }

    fn row(&self, record: &StringRecord) -> std::result::Result<Row, String> {
        if record.iter().skip(self.width).any(|cell| !cell.is_empty()) {
            return Err("the row has more cells than the header; quote any text that holds a comma".into());
        }
        let cell = |column: usize| record.get(column).unwrap_or_default();
        let count = |name: &str, column: usize| {
            let text = cell(column);
            // 10.000 is ten in some countries, and ten thousand in others.
            let grouped =
                text.rsplit_once('.').is_some_and(|(_, rest)| rest.len() == 3 && !rest.contains(['e', 'E']));
            match text.parse::<f64>() {
                Ok(count @ 0.0..=1e18) if count.fract() == 0.0 && !grouped => Ok(count as u64),
                _ => Err(format!("{name} is `{text}`; write a whole number without separators")),
            }
        };
        let ebn0_db = match cell(self.ebn0_db).replace(',', ".").replace('\u{2212}', "-").parse() {
            Ok(db @ -1e3..=1e3) => db,
            _ => return Err(format!("ebn0_db is `{}`; write a number of dB", cell(self.ebn0_db))),
        };
        let (frames, block_errors) =
            (count("frames", self.frames)?, count("block_errors", self.block_errors)?);
        if block_errors > frames {
            return Err(format!("{block_errors} errors cannot occur in {frames} frames; check the columns"));
        }
        Ok(Row { ebn0_db, frames, block_errors, label: self.label(record).map(String::from) })
    }
}

fn bare(cell: &str) -> String {
    cell.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// Whether every number of `row` is the sum of those `above`, which no measurement gives by chance.
fn is_sum(row: &Row, above: &[Row]) -> bool {
    let sum = |field: fn(&Row) -> f64| (above.iter().map(field).sum::<f64>() - field(row)).abs() < 1e-6;
    above.len() > 1
        && row.block_errors > 0
        && sum(|row| row.ebn0_db)
        && sum(|row| row.frames as f64)
        && sum(|row| row.block_errors as f64)
}

/// The rows under the header in `text`, which came from `path`, without totals.
pub fn parse(text: &str, path: &Path) -> Result<Vec<Row>> {
    for delimiter in DELIMITERS {
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
        // Text in memory and rows of any length leave the reader nothing to fail on.
        let mut records = builder.from_reader(text.as_bytes()).into_records().flatten();
        let Some(columns) = records.by_ref().take(1 + MOST_TITLE_LINES).find_map(|row| Columns::of(&row))
        else {
            continue;
        };
        let row = |record: &StringRecord| {
            columns.row(record).map_err(|why| {
                Error::Input(format!("{}, line {}: {why}", path.display(), line_of(record, text)))
            })
        };
        let records: Vec<_> = records.filter(|record| record.iter().any(|cell| !cell.is_empty())).collect();
        let points = records.iter().filter(|record| !columns.is_summary(record, &records));
        let mut rows: Vec<Row> = points.map(row).collect::<Result<_>>()?;
        if rows.split_last().is_some_and(|(last, above)| is_sum(last, above)) {
            rows.pop();
        }
        return Ok(rows);
    }
    refuse!(
        "{}: expected results of `polargen simulate`, or CSV with the columns ebn0_db, frames and block_errors",
        path.display()
    )
}

/// A record's own position lies before any empty lines that precede it.
fn line_of(record: &StringRecord, text: &str) -> u64 {
    let Some(start) = record.position() else { return 1 };
    start.line() + text.bytes().skip(start.byte() as usize).take_while(|&byte| byte == b'\n').count() as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str) -> Result<Vec<Row>> {
        parse(text, Path::new("c.csv"))
    }

    #[test]
    fn reads_what_spreadsheets_save() {
        let due = [Row { ebn0_db: -1.5, frames: 20_000, block_errors: 7, label: None }];
        for text in [
            "ebn0_db,frames,block_errors\n-1.5,20000,7\n",
            "sep=;\nMy curve\n\nEb/N0 (dB);Frames;Frame errors;Label\n-1,5;2e4;7.0;\n;;;\n",
            "block_errors\tnote\tframes\tEBN0\n  \n7\ta, b\t20000\t\u{2212}1.5\n",
        ] {
            assert_eq!(rows(text).unwrap(), due, "{text}");
        }
    }

    #[test]
    fn a_total_is_no_point() {
        let count = |last: &str| {
            rows(&format!("label,ebn0_db,frames,block_errors,note\na,1,100,9\na,2,100,1\n{last}\n"))
                .unwrap()
                .len()
        };
        for total in
            ["Total,3,200,10", "TOTAL:,,200,10", ",Sum,200,10", ",1.5,100,5,Average", "Gesamt,3,200,10"]
        {
            assert_eq!(count(total), 2, "{total}");
        }
        assert_eq!(count("a,3,200,1"), 3);
        assert_eq!(count("Total,1,50,9\nTotal,2,50,1"), 4);
    }

    #[test]
    fn a_fault_names_its_line_and_value() {
        for (row, words) in [
            ("NaN,10,1", "ebn0_db is `NaN`"),
            ("1,10.000,1", "frames is `10.000`"),
            ("1,10,000,1", "more cells"),
            ("1,10", "block_errors is ``"),
            ("1,10,11", "11 errors"),
        ] {
            let message =
                rows(&format!("ebn0_db,frames,block_errors\n1,9,1\n\n{row}\n")).unwrap_err().to_string();
            assert!(message.starts_with("c.csv, line 4: ") && message.contains(words), "{message}");
        }
    }
}
