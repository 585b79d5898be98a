//! Which values of a generated file polargen filled in, and when they give way.
//!
//! A file holds every value, so that it gives the same core in any release. One that was filled in
//! has a stamp: a digest of itself, and one of the keys that it followed from. If the first no
//! longer fits, the user has made the value their own. If the second does not, it is out of date.

use std::collections::BTreeMap;

use itertools::Itertools;
use toml::Table;

use super::{Config, retain, view};
use crate::error::Result;
use crate::files::fingerprint;
use crate::spec::{Options, Source};

/// By key, as `VALUE/INPUTS`.
pub(super) type Stamps = BTreeMap<String, String>;

/// Each key that can be filled in, and the keys that it follows from. In an entry, `core-KEY` is
/// a key at the top of the file.
const FOLLOWS: [(&str, &str); 14] = [
    ("construction", "n frozen"),
    ("design-ebn0", "construction"),
    ("frozen", "n k crc construction design-ebn0"),
    ("paths", "engine"),
    ("list", "graphs"),
    ("graphs", "n k crc construction design-ebn0 frozen nr a e list engine core-engine"),
    ("offset-r", "quant engine"),
    ("offset-l", "engine"),
    ("stop", "programmable pes engine"),
    ("budget", "core-budget engine core-engine"),
    ("crc-tests", "budget engine paths crc pes n nr a e"),
    ("iterations", "budget pes n nr a e core-iterations engine core-engine"),
    ("kick-iterations", "budget pes n nr a e kicks core-kick-iterations engine core-engine"),
    ("kicks", "budget pes n nr a e list iterations kick-iterations core-kicks engine core-engine"),
];

fn stamp(key: &str, inputs: &str, values: &Table) -> Option<String> {
    let short = |text: String| format!("{:08x}", fingerprint(text.bytes()) >> 32);
    let inputs = inputs.split(' ').filter_map(|key| Some(format!("{key}={}", values.get(key)?))).join(" ");
    Some(format!("{}/{}", short(values.get(key)?.to_string()), short(inputs)))
}

impl Config {
    /// What the keys of a section can follow from.
    fn values(&self, section: usize) -> Result<Table> {
        let mut values = view(self.sections().nth(section).expect("the section exists"))?;
        values.insert("programmable".into(), self.hardware.is_programmable().into());
        if section > 0 {
            values
                .extend(view(&self.options)?.into_iter().map(|(key, value)| (format!("core-{key}"), value)));
        }
        Ok(values)
    }

    /// These settings without the values that are out of date.
    pub(super) fn settled(mut self) -> Result<Self> {
        for (section, (key, inputs)) in (0..self.stamps.len()).cartesian_product(FOLLOWS) {
            let Some(old) = self.stamps[section].remove(key) else { continue };
            let Some(new) = stamp(key, inputs, &self.values(section)?) else { continue };
            let edited = old.split('/').next() != new.split('/').next();
            // The stamp of `list` only lets it follow rows that were added to the file.
            if old == new && key != "list" {
                self.stamps[section].insert(key.into(), old);
            } else if old != new && !edited {
                retain(self.sections_mut().nth(section).expect("the section exists"), |other| other != key)?;
            }
        }
        Ok(self)
    }

    /// The stamps of a section of `full`, which is these settings with every value filled in.
    pub(super) fn stamps_for(&self, full: &Self, section: usize) -> Result<Stamps> {
        let (given, values) = (self.values(section)?, full.values(section)?);
        let stamped = |key: &str| self.stamps.get(section).is_some_and(|stamps| stamps.contains_key(key));
        let derived =
            FOLLOWS.iter().filter(|(key, _)| *key == "list" || stamped(key) || !given.contains_key(*key));
        Ok(derived
            .filter_map(|(key, inputs)| Some((key.to_string(), stamp(key, inputs, &values)?)))
            .collect())
    }

    /// These settings with every value filled in.
    pub(super) fn filled(&self) -> Result<Self> {
        let core = self.core_spec()?;
        Ok(Self::new(core.own().options(), core.architecture().options(), core.options(), Default::default()))
    }

    /// Format 1 has no stamps. There, a value counts as filled in if it would be filled in so today.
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
            for (key, inputs) in FOLLOWS {
                stamps
                    .entry(key.into())
                    .and_modify(|old| *old = stamp(key, inputs, &stored).unwrap_or_default());
            }
            self.stamps.push(stamps);
        }
        Ok(())
    }
}
