//! `polargen.toml`: the command line's options as a versioned file.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use clap::Args;
use itertools::Itertools;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use toml::{Spanned, Table, Value};

use super::{CoreOptions, CoreSpec, Options, Source, Spec, StopRule};
use crate::error::{Error, Result, refuse};
use crate::files::{self, FileOptions};

pub const FILE_NAME: &str = "polargen.toml";
const FORMAT: u32 = 1;

/// All that a configuration file or a command line can say.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Config {
    pub options: Options,
    pub core: CoreOptions,
    pub files: FileOptions,
}

#[derive(Deserialize)]
struct Header {
    format: Option<u32>,
}

impl Config {
    /// Reads a file. Names of other files in it are relative to its folder.
    pub fn read(path: &Path) -> Result<Self> {
        let mut config = Self::parse(&files::read_text(path)?, &path.display().to_string())?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let entries = config.core.entry.iter_mut().flatten().map(|entry| &mut entry.0);
        for options in entries.chain([&mut config.options]) {
            if let Some(Source::File(file)) = &mut options.frozen {
                *file = folder.join(&file);
            }
            if let Some(Source::File(file)) = &mut options.graphs {
                *file = folder.join(&file);
            }
        }
        Ok(config)
    }

    /// Parses the text of a file that messages call `name`.
    pub fn parse(text: &str, name: &str) -> Result<Self> {
        let format = parse_part::<Header>(text, name)?.format.unwrap_or(FORMAT);
        if format != FORMAT {
            refuse!("{name} has format {format}, but this polargen reads format {FORMAT}; upgrade polargen");
        }
        let command = FileOptions::augment_args(CoreOptions::augment_args(Options::augment_args(
            clap::Command::new(""),
        )));
        let known: Vec<&str> =
            command.get_arguments().filter_map(clap::Arg::get_long).chain(["format"]).collect();
        for key in parse_part::<BTreeMap<Spanned<String>, IgnoredAny>>(text, name)?.keys() {
            if !known.contains(&key.get_ref().as_str()) {
                let likeness =
                    |word: &str| strsim::normalized_damerau_levenshtein(word, &key.get_ref().to_lowercase());
                let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or(&"");
                refuse!(
                    "{name}, line {}: unknown key `{key}`; did you mean `{nearest}`?",
                    line_at(text, key.span().start)
                );
            }
        }
        Ok(Self {
            options: parse_part(text, name)?,
            core: parse_part(text, name)?,
            files: parse_part(text, name)?,
        })
    }

    /// These settings with `changes` laid over them. A stored value that only followed from the
    /// others, such as the frozen set of a construction, gives way when they change.
    pub fn overridden_by(self, changes: &Self) -> Self {
        let new = &changes.options;
        let files = overlay(&self.files, &changes.files);
        let mut core = self.core;
        let mut old = self.options;
        let new_length =
            differs(&new.n, &old.n) || new.nr.is_some() || differs(&new.a, &old.a) || differs(&new.e, &old.e);
        let new_set = new.construction.is_some() || new.design_ebn0.is_some() || new.frozen.is_some();
        let new_code = new_length || new_set || differs(&new.k, &old.k) || differs(&new.crc, &old.crc);
        let defaults = |options: Options| {
            Spec::with_files(&options, &files).map(|spec| spec.options()).unwrap_or_default()
        };

        if (new_code || new.list > old.list)
            && old.graphs == defaults(Options { graphs: None, ..old.clone() }).graphs
        {
            old.graphs = None;
        }
        if new_set
            || (new_code
                && old.construction.is_some()
                && old.frozen == defaults(Options { frozen: None, ..old.clone() }).frozen)
        {
            old.frozen = None;
        }
        if new.frozen.is_some() || differs(&new.construction, &old.construction) {
            (old.construction, old.design_ebn0) = (None, None);
        }
        if differs(&new.quant, &old.quant) {
            let usual = defaults(Options { offset_r: None, offset_l: None, ..old.clone() });
            old.offset_r = old.offset_r.filter(|&offset| Some(offset) != usual.offset_r);
        }
        if new.nr.is_some() {
            old = Options {
                n: None,
                k: None,
                crc: None,
                construction: None,
                design_ebn0: None,
                frozen: None,
                ..old
            };
        }
        if new.n.is_some() || differs(&new.nr, &old.nr) {
            old = Options { nr: None, a: None, e: None, rnti: None, ..old };
        }
        if changes.core.is_programmable() {
            old.stop = old.stop.filter(|&stop| stop != StopRule::Codeword);
        }
        if let Some(n) = new.n {
            core.lanes = core.lanes.filter(|&lanes| lanes <= n);
        }
        let mut options = overlay(
            &Options { frozen: None, graphs: None, ..old },
            &Options { frozen: None, graphs: None, ..new.clone() },
        );
        // File names need not be Unicode, so they stay out of the overlay.
        options.frozen = new.frozen.clone().or(old.frozen);
        options.graphs = new.graphs.clone().or(old.graphs);
        Self { options, core: overlay(&core, &changes.core), files }
    }

    pub fn spec(&self) -> Result<Spec> {
        let stop = self.options.stop.or(self.core.is_programmable().then_some(StopRule::Frozen));
        Spec::with_files(&Options { stop, ..self.options.clone() }, &self.files)
    }

    pub fn core_spec(&self) -> Result<CoreSpec> {
        CoreSpec::with_files(self.spec()?, &self.core, &self.files)
    }
}

/// The text of the file that gives `core` again.
pub fn render(core: &CoreSpec) -> String {
    let mut text =
        format!("# Regenerate this folder with: polargen --config {FILE_NAME} --out .\nformat = {FORMAT}\n");
    let mut options = core.options();
    let entries = options.entry.take().unwrap_or_default();
    write_settings(&mut text, table(&options).into_iter().chain(table(&core.spec().options())));
    for entry in entries {
        text += "\n[[entry]]\n";
        write_settings(&mut text, table(&entry).into_iter());
    }
    text
}

fn write_settings(text: &mut String, settings: impl Iterator<Item = (String, Value)>) {
    for (key, value) in settings.sorted_by_key(|(_, value)| value.is_array()) {
        let value = match value {
            Value::Array(items) => {
                let per_line = if items.first().is_some_and(Value::is_array) { 1 } else { 16 };
                format!(
                    "[\n{}]",
                    items.chunks(per_line).map(|line| format!("  {},\n", line.iter().format(", "))).join("")
                )
            }
            scalar => scalar.to_string(),
        };
        writeln!(text, "{key} = {value}").expect("a string takes any text");
    }
}

fn differs<T: PartialEq>(new: &Option<T>, old: &Option<T>) -> bool {
    new.is_some() && new != old
}

fn table(options: &impl Serialize) -> Table {
    Table::try_from(options).expect("options are plain values")
}

/// Each field of `top` that is set, and else that of `base`.
fn overlay<T: Serialize + DeserializeOwned>(base: &T, top: &T) -> T {
    let mut merged = table(base);
    merged.extend(table(top));
    merged.try_into().expect("options survive serialisation")
}

fn parse_part<T: DeserializeOwned>(text: &str, name: &str) -> Result<T> {
    toml::from_str(text).map_err(|error| {
        let line = line_at(text, error.span().map_or(0, |span| span.start));
        Error::Input(format!("{name}, line {line}: {}", error.message()))
    })
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
