//! Records as a table, as JSON lines or as CSV.

use itertools::Itertools;
use serde_json::Value;

use super::record::Record;

const COLUMNS: [(&str, usize); 12] = [
    ("Eb/N0", 6),
    ("frames", 10),
    ("errors", 7),
    ("BLER", 8),
    ("95% interval", 16),
    ("BER", 8),
    ("95% interval", 16),
    ("undetected", 10),
    ("iterations", 10),
    ("cycles", 8),
    ("99.9%", 6),
    ("worst", 6),
];

const CSV_COLUMNS: [&str; 23] = [
    "ebn0_db",
    "frames",
    "block_errors",
    "undetected_errors",
    "bit_errors",
    "bler",
    "bler_low",
    "bler_high",
    "ber",
    "ber_low",
    "ber_high",
    "mean_iterations",
    "mean_cycles",
    "p999_cycles",
    "worst_cycles",
    "noise_frames",
    "false_alarms",
    "false_alarm_rate",
    "false_alarm_low",
    "false_alarm_high",
    "complete",
    "seed",
    "label",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// With or without a column for frames of pure noise.
    Table {
        false_alarms: bool,
    },
    Json,
    Csv,
}

impl Style {
    pub fn header(self) -> Option<String> {
        match self {
            Self::Table { false_alarms } => {
                let names = aligned(COLUMNS.map(|(name, _)| name.into()));
                Some(if false_alarms { names + "  false alarms" } else { names })
            }
            Self::Json => None,
            Self::Csv => Some(CSV_COLUMNS.join(",")),
        }
    }

    pub fn row(self, record: &Record) -> String {
        let tally = &record.tally;
        match self {
            Self::Table { false_alarms: false } => table_row(record),
            Self::Table { false_alarms: true } => {
                format!("{}  {} of {}", table_row(record), tally.false_alarms, tally.noise_frames)
            }
            Self::Json => record.json(),
            Self::Csv => csv_row(record),
        }
    }
}

fn aligned(cells: [String; COLUMNS.len()]) -> String {
    cells.iter().zip(COLUMNS).map(|(cell, (_, width))| format!("{cell:>width$}")).join(" ")
}

fn table_row(record: &Record) -> String {
    let tally = &record.tally;
    let cell = |text: Option<String>| text.unwrap_or_else(|| "-".into());
    let [[bler, bler_interval], [ber, ber_interval]] = [tally.bler(), tally.ber()].map(|rate| {
        [rate.map(|r| format!("{:.2e}", r.value)), rate.map(|r| format!("{:.1e}..{:.1e}", r.low, r.high))]
            .map(cell)
    });
    let short = format!("{:.2}", record.ebn0_db);
    aligned([
        if short.parse() == Ok(record.ebn0_db) { short } else { record.ebn0_db.to_string() },
        tally.frames.to_string(),
        tally.block_errors.to_string(),
        bler,
        bler_interval,
        ber,
        ber_interval,
        tally.undetected_errors.to_string(),
        cell(tally.mean_iterations().map(|mean| format!("{mean:.2}"))),
        cell(tally.mean_cycles().map(|mean| format!("{mean:.1}"))),
        cell(tally.p999_cycles().map(|cycles| cycles.to_string())),
        cell(tally.worst_cycles.map(|cycles| cycles.to_string())),
    ])
}

fn csv_row(record: &Record) -> String {
    let mut fields: Value = serde_json::from_str(&record.json()).expect("a record is JSON");
    fields["label"] = record.run.name().into();
    let cells = CSV_COLUMNS.map(|name| match &fields[name] {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    });
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells).expect("memory takes any row");
    let mut row = writer.into_inner().expect("memory takes any row");
    row.pop();
    String::from_utf8(row).expect("the cells are text")
}
