//! Reads a configuration file.

use std::collections::BTreeMap;
use std::path::Path;

use clap::Args;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use toml::{Spanned, Table};

use super::{Config, FORMAT, Stamps};
use crate::core::{CoreOptions, HardwareOptions};
use crate::engine::EngineKind;
use crate::engine::scl::Forks;
use crate::error::{Error, Result, refuse};
use crate::files::{self, FileOptions};
use crate::spec::{CrcTests, Gain, Options, ScramblingOptions, Source};

#[derive(Deserialize)]
struct Header {
    format: Option<u32>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Section {
    derived: Stamps,
    entry: Vec<Section>,
}

/// Where settings come from, so that a message can point into them.
#[derive(Clone, Copy)]
enum Origin<'a> {
    /// A text with this name.
    File(&'a str),
    /// A program's keys, each with the offset at which it begins in the text that was made of them.
    Keys(&'a [(usize, &'a str)]),
}

impl Origin<'_> {
    fn name(&self) -> &str {
        match self {
            Self::File(name) => name,
            Self::Keys(_) => "the table of settings",
        }
    }

    /// Names the line or the key at an offset in `text`.
    fn place(self, text: &str, offset: usize) -> String {
        match self {
            Self::File(name) => {
                format!(
                    "{name}, line {}",
                    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
                )
            }
            Self::Keys(starts) => {
                let key = starts.iter().rfind(|(start, _)| *start <= offset).map_or("", |(_, key)| key);
                format!("`{key}`")
            }
        }
    }
}

impl Config {
    /// Reads a file. Names of other files in it are relative to its folder.
    pub fn read(path: &Path) -> Result<Self> {
        let folder = path.parent().unwrap_or(Path::new(""));
        Self::parse_in(&files::read_text(path)?, Origin::File(&path.display().to_string()), folder)
    }

    /// Parses the text of a file that messages call `name`.
    pub fn parse(text: &str, name: &str) -> Result<Self> {
        Self::parse_in(text, Origin::File(name), Path::new(""))
    }

    /// Takes the keys of a file from a program, which has no lines for a message to name.
    pub fn from_table(settings: &Table) -> Result<Self> {
        let (mut text, mut starts) = (String::new(), Vec::new());
        for (key, value) in settings {
            starts.push((text.len(), key.as_str()));
            // A string of JSON is also a quoted key of TOML.
            text += &format!("{} = {value}\n", serde_json::Value::from(key.as_str()));
        }
        Self::parse_in(&text, Origin::Keys(&starts), Path::new(""))
    }

    fn parse_in(text: &str, origin: Origin, folder: &Path) -> Result<Self> {
        let stated = parse_part::<Header>(text, origin)?.format;
        let format = stated.unwrap_or(FORMAT);
        if !(1..=FORMAT).contains(&format) {
            let name = origin.name();
            refuse!("{name} has format {format}, but this polargen reads 1 to {FORMAT}; upgrade polargen");
        }
        check_keys(text, origin)?;
        let (options, hardware) = (parse_part(text, origin)?, parse_part(text, origin)?);
        let mut config = Self::new(options, hardware, parse_part(text, origin)?, parse_part(text, origin)?);
        config.scrambling = parse_part(text, origin)?;
        for options in config.sections_mut() {
            if let Some(Source::File(file)) = &mut options.frozen {
                *file = folder.join(&file);
            }
            if let Some(Source::File(file)) = &mut options.graphs {
                *file = folder.join(&file);
            }
        }
        // A file with a `format` was written by polargen, which also writes any limit on CRC tests. Without
        // that key it has no limit, and must not get the default one.
        if stated.is_some() && config.sections().any(|options| options.budget.is_some()) {
            config.options.crc_tests.get_or_insert(CrcTests(None));
        }
        // polargen also writes the forks of an SCL engine, so such a file without them is from before that option.
        let has_scl = matches!(config.options.engine, Some(EngineKind::Scl | EngineKind::Hybrid));
        if stated.is_some() && has_scl && config.options.leaf.is_none() {
            config.options.forks.get_or_insert(Forks::Pairs);
        }
        if format == 1 {
            config.outdated = true;
            config.options.gain.get_or_insert(Gain::Off);
            config.stamp_defaults()?;
            return Ok(config);
        }
        let Section { derived, entry } = parse_part(text, origin)?;
        config.stamps = [derived].into_iter().chain(entry.into_iter().map(|entry| entry.derived)).collect();
        config.settled()
    }
}

fn check_keys(text: &str, origin: Origin) -> Result<()> {
    let groups = [
        Options::augment_args,
        HardwareOptions::augment_args,
        CoreOptions::augment_args,
        FileOptions::augment_args,
        ScramblingOptions::augment_args,
    ];
    let command = groups.iter().fold(clap::Command::new(""), |command, add| add(command));
    let known: Vec<&str> =
        command.get_arguments().filter_map(clap::Arg::get_long).chain(["format", "derived"]).collect();
    for key in parse_part::<BTreeMap<Spanned<String>, IgnoredAny>>(text, origin)?.keys() {
        if !known.contains(&key.get_ref().as_str()) {
            let likeness =
                |word: &str| strsim::normalized_damerau_levenshtein(word, &key.get_ref().to_lowercase());
            let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or(&"");
            refuse!(
                "{}: unknown key `{key}`; did you mean `{nearest}`?",
                origin.place(text, key.span().start)
            );
        }
    }
    Ok(())
}

fn parse_part<T: DeserializeOwned>(text: &str, origin: Origin) -> Result<T> {
    toml::from_str(text).map_err(|error| {
        let place = origin.place(text, error.span().map_or(0, |span| span.start));
        Error::Input(format!("{place}: {}", error.message()))
    })
}
