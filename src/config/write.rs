//! Writes the configuration file of a generated folder.

use itertools::Itertools;
use toml::{Table, Value};

use super::{Config, FILE_NAME, FORMAT, table};
use crate::core::{CoreSpec, HardwareOptions};
use crate::error::Result;

const DERIVED_NOTE: &str =
    "# polargen filled in these keys, and does so anew when those that they follow from change.\n";

impl Config {
    /// The text of the file that gives this core again.
    pub fn text(&self) -> Result<String> {
        Ok(format!("# Regenerate this folder with: polargen --config {FILE_NAME} --out .\n{}", self.body()?))
    }

    /// That text without the comment at its top.
    pub fn body(&self) -> Result<String> {
        self.text_with(&self.filled()?)
    }

    /// The text of `full`, which is these settings with every value filled in.
    fn text_with(&self, full: &Self) -> Result<String> {
        let mut text = format!("format = {FORMAT}\n");
        text += &lines(table(&full.core)?);
        text += &lines(table(&HardwareOptions { entry: None, ..full.hardware.clone() })?);
        for (section, options) in full.sections().enumerate() {
            if section > 0 {
                text += "\n[[entry]]\n";
            }
            text += &lines(table(options)?);
            let stamps = self.stamps_for(full, section)?;
            if !stamps.is_empty() {
                text += if section == 0 { DERIVED_NOTE } else { "" };
                text.extend(stamps.iter().map(|(key, stamp)| format!("derived.{key} = \"{stamp}\"\n")));
            }
        }
        Ok(text)
    }

    /// A text that gives `core`, which these settings describe, wherever it is read. Unlike the file of a generated
    /// folder, it keeps the settings that only the software follows.
    pub fn portable_text(&self, core: &CoreSpec) -> Result<String> {
        let scrambling = lines(table(&self.scrambling)?);
        if self.is_receiver() {
            // A receiver's settings name no file, and filling them in would drop its candidate.
            let given = [table(&self.core)?, table(&self.hardware)?, table(&self.options)?];
            return Ok(scrambling + &given.map(lines).concat());
        }
        Ok(scrambling + &self.text_with(&Self::of_core(core))?)
    }
}

/// A line for each key, and the long lists last.
fn lines(settings: Table) -> String {
    let line = |(key, value): (String, Value)| match value {
        Value::Array(items) => {
            let per_line = if items.first().is_some_and(Value::is_array) { 1 } else { 16 };
            let rows = items.chunks(per_line).map(|row| format!("  {},\n", row.iter().format(", ")));
            format!("{key} = [\n{}]\n", rows.format(""))
        }
        Value::Integer(mask) if key == "crc-init" || key == "crc-xor" => format!("{key} = 0x{mask:X}\n"),
        scalar => format!("{key} = {scalar}\n"),
    };
    settings.into_iter().sorted_by_key(|(_, value)| value.is_array()).map(line).collect()
}
