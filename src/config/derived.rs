//! Which values of a generated file polargen filled in, and when they give way.
//!
//! A generated file holds every value, so that it gives the same core in any release. Each value that
//! polargen chose has a stamp of two digests: one of the value, and one of the keys that it was derived from.
//! If the first digest no longer fits, the user has edited the value, and it stays. If only the second does
//! not fit, the value is out of date, and polargen derives it again.

use std::collections::BTreeMap;

use itertools::Itertools;
use toml::Table;

use super::{Config, table};
use crate::core::CoreSpec;
use crate::error::Result;
use crate::files::fingerprint;
use crate::spec::{Options, Source};

/// The stamp of each key: the digest of its value, a slash, and the digest of its inputs.
pub(super) type Stamps = BTreeMap<String, String>;

/// The name of the stamp that marks a `list` as polargen's choice. The stamp named `list` is written even for
/// the user's own value; it only lets that value follow rows that are added to `graphs` in the file.
const DEFAULT_LIST: &str = "default-list";

/// The name of a stamp, the keys that its value follows from, and how to unset the value. In an
/// entry, `core-KEY` is a key at the top of the file. `matched-code` stands for all the sizes of a plain code
/// that has the key `e`.
type Rule = (&'static str, &'static str, fn(&mut Options));

/// Stored digests cover these inputs, so they are part of the file format. Add a new input only after a `+`.
/// A stored digest of just the inputs before the `+` then still counts as current. An input that no earlier file
/// could have beside that value needs no `+`, because an input that is not set does not enter the digest.
const RULES: &[Rule] = &[
    ("n", "core-n e rate-matching", |o| o.n = None),
    ("k", "n e", |o| o.k = None),
    ("rate-matching", "n k crc e", |o| o.rate_matching = None),
    ("construction", "n frozen e", |o| o.construction = None),
    ("design-ebn0", "construction matched-code", |o| o.design_ebn0 = None),
    ("frozen", "n k crc construction design-ebn0 matched-code", |o| o.frozen = None),
    ("paths", "engine", |o| o.paths = None),
    ("path-pes", "engine", |o| o.path_pes = None),
    ("forks", "engine paths n nr a e", |o| o.forks = None),
    ("searches", "engine path-pes", |o| o.searches = None),
    ("leaf", "engine path-pes forks", |o| o.leaf = None),
    (DEFAULT_LIST, "graphs n nr a e core-list engine core-engine", |o| o.list = None),
    ("list", "graphs", |o| o.list = None),
    ("graphs", "n k crc construction design-ebn0 frozen nr a e list engine core-engine", |o| o.graphs = None),
    ("offset-r", "quant engine", |o| o.offset_r = None),
    ("offset-l", "engine", |o| o.offset_l = None),
    ("stop", "programmable pes engine", |o| o.stop = None),
    ("budget", "core-budget engine core-engine", |o| o.budget = None),
    ("crc-tests", "budget engine paths crc pes n nr a e", |o| o.crc_tests = None),
    ("iterations", "budget pes n nr a e core-iterations engine core-engine + kicks core-kicks", |o| {
        o.iterations = None
    }),
    ("kick-iterations", "budget pes n nr a e kicks core-kick-iterations engine core-engine", |o| {
        o.kick_iterations = None
    }),
    ("kicks", "budget pes n nr a e list iterations kick-iterations core-kicks engine core-engine", |o| {
        o.kicks = None
    }),
];

/// The key whose value a stamp covers.
fn key_of(name: &str) -> &str {
    if name == DEFAULT_LIST { "list" } else { name }
}

fn stamp(name: &str, inputs: &str, values: &Table) -> Option<String> {
    let short = |text: String| format!("{:08x}", fingerprint(text.bytes()) >> 32);
    // The `+` enters the digest too, so that it differs from one of the keys before it alone.
    let input =
        |key| values.get(key).map(|value| format!("{key}={value}")).or((key == "+").then(|| "+".into()));
    let inputs = inputs.split(' ').filter_map(input).join(" ");
    Some(format!("{}/{}", short(values.get(key_of(name))?.to_string()), short(inputs)))
}

/// The options that are set, as TOML values. TOML cannot hold a file name that is not Unicode, so such a name
/// is converted with loss.
fn view(options: &Options) -> Result<Table> {
    fn rough<T: Clone>(source: &Source<T>) -> Source<T> {
        source.file().map_or_else(|| source.clone(), |file| Source::File(file.display().to_string().into()))
    }
    let (frozen, graphs) = (options.frozen.as_ref().map(rough), options.graphs.as_ref().map(rough));
    let mut values = table(&Options { frozen, graphs, ..options.clone() })?;
    values.extend(options.crc.map(|crc| ("crc".into(), crc.stored_text().into())));
    if options.e.is_some() && options.nr.is_none() {
        let sizes =
            ["n", "k", "crc", "e", "rate-matching"].iter().filter_map(|&key| values.get(key)).join(" ");
        values.insert("matched-code".into(), sizes.into());
    }
    Ok(values)
}

impl Config {
    /// The values that a section's keys can be derived from. Section 0 is the top of the file, and the
    /// table's entries follow.
    fn values(&self, section: usize) -> Result<Table> {
        let mut values = view(self.sections().nth(section).expect("the section exists"))?;
        values.insert("programmable".into(), self.hardware.is_programmable().into());
        if section > 0 {
            values
                .extend(view(&self.options)?.into_iter().map(|(key, value)| (format!("core-{key}"), value)));
        }
        Ok(values)
    }

    /// Removes the stamps of the values that `changes` sets in a section, so that they are never derived
    /// again.
    pub(super) fn unstamp(&mut self, section: usize, changes: &Options) -> Result<()> {
        let given = view(changes)?;
        if let Some(stamps) = self.stamps.get_mut(section) {
            stamps.retain(|name, _| !given.contains_key(key_of(name)));
        }
        Ok(())
    }

    /// These settings without the values that are out of date.
    pub(super) fn settled(mut self) -> Result<Self> {
        for (section, &(name, inputs, unset)) in (0..self.stamps.len()).cartesian_product(RULES) {
            let Some(old) = self.stamps[section].remove(name) else { continue };
            let values = self.values(section)?;
            let Some(new) = stamp(name, inputs, &values) else { continue };
            let earlier = inputs.split_once(" +").and_then(|(inputs, _)| stamp(name, inputs, &values));
            let is_current = old == new || earlier.is_some_and(|earlier| old == earlier);
            let is_edited = old.split('/').next() != new.split('/').next();
            if is_current && name != "list" {
                self.stamps[section].insert(name.into(), new);
            } else if !is_current && !is_edited {
                unset(self.sections_mut().nth(section).expect("the section exists"));
            }
        }
        Ok(self)
    }

    /// The stamps of a section of `full`, which is these settings with every value filled in.
    pub(super) fn stamps_for(&self, full: &Self, section: usize) -> Result<Stamps> {
        let (given, values) = (self.values(section)?, full.values(section)?);
        let stamped = |name: &str| self.stamps.get(section).is_some_and(|stamps| stamps.contains_key(name));
        let derived = RULES.iter().filter(|(name, ..)| match *name {
            "list" => true,
            "n" if section == 0 && !values.contains_key("matched-code") => false,
            _ => stamped(name) || !given.contains_key(key_of(name)),
        });
        Ok(derived
            .filter_map(|(name, inputs, _)| Some((name.to_string(), stamp(name, inputs, &values)?)))
            .collect())
    }

    /// These settings with every value filled in.
    pub(super) fn filled(&self) -> Result<Self> {
        if self.is_receiver() {
            return crate::receiver::stored_config(self);
        }
        Ok(Self::of_core(&self.core_spec()?))
    }

    /// Every setting of a decoder.
    pub(super) fn of_core(core: &CoreSpec) -> Self {
        Self::new(core.own().options(), core.architecture().options(), core.options(), Default::default())
    }

    /// Adds stamps to a file of format 1, which has none. A value counts as derived if it equals what
    /// polargen would derive today.
    pub(super) fn stamp_defaults(&mut self) -> Result<()> {
        let mut bare = self.clone();
        for options in bare.sections_mut() {
            let frozen = options.frozen.take().filter(|_| options.construction.is_none());
            let graphs = options.graphs.take().filter(|graphs| matches!(graphs, Source::File(_)));
            *options =
                Options { frozen, graphs, offset_r: None, stop: None, iterations: None, ..options.clone() };
        }
        // Settings that give no core get their message when they are used.
        let Ok(usual) = bare.filled() else { return Ok(()) };
        for section in 0..usual.sections().count() {
            let (stored, mut stamps) = (self.values(section)?, bare.stamps_for(&usual, section)?);
            let defaults = usual.values(section)?;
            stamps.retain(|key, _| key != "list" && stored.get(key) == defaults.get(key));
            for &(key, inputs, _) in RULES {
                stamps
                    .entry(key.into())
                    .and_modify(|old| *old = stamp(key, inputs, &stored).unwrap_or_default());
            }
            self.stamps.push(stamps);
        }
        Ok(())
    }
}
