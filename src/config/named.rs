//! Reads a command's options when a program gives them as names and values.

use std::ffi::{OsStr, OsString};

use itertools::Itertools;

use crate::error::{Error, Result, refuse};

/// Parses options as the command line does. A name has no leading hyphens, and a flag's value is `true` or `false`.
pub fn parse_named<T: clap::Args>(options: &[(impl AsRef<str>, impl AsRef<OsStr>)]) -> Result<T> {
    let command = T::augment_args(clap::Command::new("").no_binary_name(true).disable_help_flag(true));
    let is_flag = |name: &str| {
        command.get_arguments().any(|arg| arg.get_long() == Some(name) && !arg.get_action().takes_values())
    };
    let mut words = Vec::new();
    for (name, value) in options.iter().map(|(name, value)| (name.as_ref(), value.as_ref())) {
        match (is_flag(name), value.to_str()) {
            (true, Some("true")) => words.push(format!("--{name}").into()),
            (true, Some("false")) => {}
            (true, _) => refuse!("--{name} {}: use true or false", value.display()),
            // After the `=`, a value is never taken for another option.
            (false, _) => words.push(OsString::from_iter([format!("--{name}=").as_ref(), value])),
        }
    }
    command.try_get_matches_from(words).and_then(|matches| T::from_arg_matches(&matches)).map_err(refusal)
}

/// clap's message on one line, without its advice on a command line's usage.
fn refusal(error: clap::Error) -> Error {
    let text = error.to_string();
    let lines = text.trim_start_matches("error: ").lines().take_while(|line| !line.starts_with("Usage:"));
    Error::Input(lines.map(str::trim).filter(|line| !line.is_empty()).join(" "))
}
