//! Results on standard output, and advice on standard error.

use std::fmt::Display;
use std::io::Write;

use crate::error::{Error, Result};

/// Writes a line of results to standard output.
pub fn emit(line: impl Display) -> Result<()> {
    writeln!(std::io::stdout(), "{line}").map_err(Error::stdout)
}

/// Writes one JSON object as a line of results.
pub fn emit_json(value: &impl serde::Serialize) -> Result<()> {
    emit(serde_json::to_string(value).expect("results are plain values"))
}

/// Writes `value` under --json, and otherwise `text`.
pub fn emit_as(json: bool, value: &impl serde::Serialize, text: impl Display) -> Result<()> {
    if json { emit_json(value) } else { emit(text) }
}

/// Writes a line of progress or advice to standard error, where a failure must not end the job.
pub fn note(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

pub fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

/// Warns that each option has no effect. `circumstance` ends the sentence, as "without --llrs" does.
pub fn warn_unused(options: &[&str], circumstance: impl Display) {
    warn(options.iter().map(|option| format!("{option} has no effect {circumstance}")));
}
