//! Block error rates in CSV, from `simulate --csv`, a spreadsheet or another program, and in AFF3CT's traces.

use std::path::Path;

use csv::StringRecord;

use super::Rate;
use crate::error::{Error, Result, refuse};

/// AFF3CT's traces have this between their columns.
const TRACE_DELIMITER: u8 = b'|';
const DELIMITERS: [u8; 4] = [b',', b';', b'\t', TRACE_DELIMITER];
/// What a spreadsheet calls a row that sums up others.
const SUMMARIES: [&str; 7] = ["total", "totals", "grandtotal", "subtotal", "sum", "mean", "average"];

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub ebn0_db: f64,
    pub errors: Errors,
    pub label: Option<String>,
}

/// What a row says of the block errors. `T` is a value, or the column that holds it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Errors<T = f64> {
    Counts { frames: T, block_errors: T },
    Rate(T),
}

impl Errors {
    /// A rate without counts has no interval.
    pub fn rate(self) -> Option<Rate> {
        match self {
            Self::Counts { frames, block_errors } => Rate::of(block_errors as u64, frames as u64),
            Self::Rate(value) => Some(Rate::exactly(value)),
        }
    }

    fn numbers(self) -> [f64; 2] {
        match self {
            Self::Counts { frames, block_errors } => [frames, block_errors],
            Self::Rate(value) => [0.0, value],
        }
    }
}

/// Where the header puts each field.
struct Columns {
    ebn0_db: usize,
    errors: Errors<usize>,
    label: Option<usize>,
    width: usize,
}

impl Columns {
    /// Titles match in any case and with any punctuation, so `Eb/N0 (dB)` is `ebn0_db`.
    fn of(header: &StringRecord) -> Option<Self> {
        let find = |names: &[&str]| header.iter().position(|title| names.contains(&bare(title).as_str()));
        let errors = match (find(&["frames", "fra"]), find(&["blockerrors", "frameerrors", "fe"])) {
            (Some(frames), Some(block_errors)) => Errors::Counts { frames, block_errors },
            _ => Errors::Rate(find(&["bler", "fer", "blockerrorrate", "frameerrorrate"])?),
        };
        let (ebn0_db, label) = (find(&["ebn0db", "ebn0"])?, find(&["label"]));
        Some(Self { ebn0_db, errors, label, width: header.len() })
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
                Ok(count @ 0.0..=1e18) if count.fract() == 0.0 && !grouped => Ok(count),
                _ => Err(format!("{name} is `{text}`; write a whole number without separators")),
            }
        };
        let real = |column: usize| cell(column).replace(',', ".").replace('\u{2212}', "-").parse();
        let Ok(ebn0_db @ -1e3..=1e3) = real(self.ebn0_db) else {
            return Err(format!("ebn0_db is `{}`; write a number of dB", cell(self.ebn0_db)));
        };
        let errors = match self.errors {
            Errors::Rate(column) => match real(column) {
                Ok(rate @ (0.0 | 1e-30..=1.0)) => Errors::Rate(rate),
                _ => return Err(format!("bler is `{}`; write a number from 0 to 1", cell(column))),
            },
            Errors::Counts { frames, block_errors } => {
                let (frames, block_errors) = (count("frames", frames)?, count("block_errors", block_errors)?);
                if block_errors > frames {
                    return Err(format!(
                        "{block_errors} errors cannot occur in {frames} frames; check the columns"
                    ));
                }
                Errors::Counts { frames, block_errors }
            }
        };
        Ok(Row { ebn0_db, errors, label: self.label(record).map(String::from) })
    }
}

fn bare(cell: &str) -> String {
    cell.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// Whether every number of `row` is the sum of those `above`, which no measurement gives by chance.
fn is_sum(row: &Row, above: &[Row]) -> bool {
    let sum = |field: fn(&Row) -> f64| (above.iter().map(field).sum::<f64>() - field(row)).abs() < 1e-6;
    above.len() > 1
        && row.errors.numbers()[1] > 0.0
        && sum(|row| row.ebn0_db)
        && sum(|row| row.errors.numbers()[0])
        && sum(|row| row.errors.numbers()[1])
}

/// Whether a line of AFF3CT's trace is a point, and not a comment, metadata or a report of progress.
fn is_point(record: &StringRecord) -> bool {
    record.len() > 1
        && !record[0].starts_with('#')
        && !record[0].contains('=')
        && !record.as_slice().ends_with('*')
}

/// The rows under the header in `text`, which came from `path`. Totals are left out, with a warning.
pub fn parse(text: &str, path: &Path, warnings: &mut Vec<String>) -> Result<Vec<Row>> {
    let place = |record: &StringRecord| format!("{}, line {}", path.display(), line_of(record, text));
    for delimiter in DELIMITERS {
        let is_trace = delimiter == TRACE_DELIMITER;
        let mut builder = csv::ReaderBuilder::new();
        builder
            .delimiter(delimiter)
            .quoting(!is_trace)
            .has_headers(false)
            .flexible(true)
            .trim(csv::Trim::All);
        // Text in memory and rows of any length leave the reader nothing to fail on.
        let mut records = builder.from_reader(text.as_bytes()).into_records().flatten();
        let Some(columns) = records.by_ref().find_map(|row| Columns::of(&row)) else { continue };
        let mut records: Vec<_> =
            records.filter(|record| record.iter().any(|cell| !cell.is_empty())).collect();
        if let Some(header) = records.iter().find(|record| Columns::of(record).is_some()) {
            refuse!("{}: a second table begins here; give each a file of its own", place(header));
        }
        records.retain(|record| !is_trace || is_point(record));
        let (mut totals, points): (Vec<_>, Vec<_>) =
            records.iter().partition(|record| columns.is_summary(record, &records));
        let row =
            |record| columns.row(record).map_err(|why| Error::Input(format!("{}: {why}", place(record))));
        let mut rows: Vec<Row> = points.iter().copied().map(row).collect::<Result<_>>()?;
        if rows.split_last().is_some_and(|(last, above)| is_sum(last, above)) {
            rows.pop();
            totals.extend(points.last());
        }
        warnings
            .extend(totals.iter().map(|total| format!("{}: this row is skipped as a total", place(total))));
        return Ok(rows);
    }
    refuse!(
        "{}: expected results of `polargen simulate`, a trace of AFF3CT over Eb/N0, \
         or CSV with the columns ebn0_db, frames and block_errors, or ebn0_db and bler",
        path.display()
    )
}

/// The line that a record begins on. The csv crate reports the first of any empty lines before it.
fn line_of(record: &StringRecord, text: &str) -> u64 {
    let Some(start) = record.position() else { return 1 };
    start.line() + text.bytes().skip(start.byte() as usize).take_while(|&byte| byte == b'\n').count() as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str) -> Result<Vec<Row>> {
        parse(text, Path::new("c.csv"), &mut Vec::new())
    }

    #[test]
    fn reads_what_spreadsheets_save() {
        let due =
            [Row { ebn0_db: -1.5, errors: Errors::Counts { frames: 2e4, block_errors: 7.0 }, label: None }];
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
