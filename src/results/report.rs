//! Records as a table, as JSON lines or as CSV.

use itertools::Itertools;
use serde_json::Value;

use super::Buffer;
use super::record::Record;

const COLUMNS: [(&str, usize); 18] = [
    ("Es/N0", 6),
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
    ("buffer", 8),
    ("false alarms", 16),
    ("noise cycles", 12),
    ("noise worst", 11),
    ("noise buffer", 12),
];

/// The columns of CSV are named as the fields of JSON.
const CSV_HEADER: &str = "ebn0_db,frames,block_errors,undetected_errors,bit_errors,\
    bler,bler_low,bler_high,ber,ber_low,ber_high,\
    mean_iterations,mean_cycles,p999_cycles,worst_cycles,\
    noise_frames,false_alarms,false_alarm_rate,false_alarm_low,false_alarm_high,\
    complete,seed,label,mean_noise_cycles,worst_noise_cycles";

/// The columns that only some runs have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extras {
    pub esn0: bool,
    pub noise: bool,
    pub buffer: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Table(Extras),
    Json,
    Csv(Extras),
}

impl Style {
    pub fn header(self) -> Option<String> {
        match self {
            Self::Table(extras) => Some(extras.aligned(COLUMNS.map(|(name, _)| name.into()))),
            Self::Json => None,
            Self::Csv(extras) => Some(extras.csv_header()),
        }
    }

    pub fn row(self, record: &Record) -> String {
        match self {
            Self::Table(extras) => extras.aligned(table_row(record)),
            Self::Json => record.json(),
            Self::Csv(extras) => csv_row(record, extras),
        }
    }
}

impl Extras {
    fn aligned(self, cells: [String; COLUMNS.len()]) -> String {
        let is_shown = |name: &str| match name {
            "Es/N0" => self.esn0,
            "buffer" => self.buffer,
            "false alarms" | "noise cycles" | "noise worst" => self.noise,
            "noise buffer" => self.noise && self.buffer,
            _ => true,
        };
        let shown = cells.iter().zip(COLUMNS).filter(|(_, (name, _))| is_shown(name));
        shown.map(|(cell, (_, width))| format!("{cell:>width$}")).join(" ")
    }

    fn csv_header(self) -> String {
        let buffer = if self.buffer { ",interval,buffer_frames,noise_buffer_frames" } else { "" };
        [CSV_HEADER, buffer, if self.esn0 { ",esn0_db" } else { "" }].concat()
    }
}

fn table_row(record: &Record) -> [String; COLUMNS.len()] {
    let (tally, figures) = (&record.tally, record.figures());
    let cell = |text: Option<String>| text.unwrap_or_else(|| "-".into());
    let [[bler, bler_interval], [ber, ber_interval]] = [tally.bler(), tally.ber()].map(|rate| {
        [rate.map(|r| format!("{:.2e}", r.value)), rate.map(|r| format!("{:.1e}..{:.1e}", r.low, r.high))]
            .map(cell)
    });
    let exact =
        |db: f64| Some(format!("{db:.2}")).filter(|short| short.parse() == Ok(db)).unwrap_or(db.to_string());
    let room = |Buffer(frames)| frames.map_or("none can".into(), |frames| frames.to_string());
    [
        cell(figures.esn0_db.map(exact)),
        figures.esn0_db.map_or(exact(record.ebn0_db), |_| format!("{:.2}", record.ebn0_db)),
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
        cell(figures.buffer_frames.map(room)),
        format!("{} of {}", tally.false_alarms, tally.noise_frames),
        cell(figures.mean_noise_cycles.map(|mean| format!("{mean:.1}"))),
        cell(tally.worst_noise_cycles.map(|cycles| cycles.to_string())),
        cell(figures.noise_buffer_frames.map(room)),
    ]
}

fn csv_row(record: &Record, extras: Extras) -> String {
    let mut fields: Value = serde_json::from_str(&record.json()).expect("a record is JSON");
    fields["label"] = record.run.name().into();
    let header = extras.csv_header();
    let cells = header.split(',').map(|name| match &fields[name] {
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
