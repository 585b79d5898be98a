//! What the counts of a run depend on, apart from the seed and the point.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::core::{CoreSpec, HardwareOptions};
use crate::engine::scl::{DEFAULT_PES, Forks};
use crate::files::fingerprint;
use crate::reference::DecoderChoice;

/// The keys that tell a programmable core from a fixed one. Files of release 0.1 lack them all.
const TABLE_KEYS: [&str; 3] = ["programmable", "rate-recovery", "core-n"];
const GAIN: &str = "gain";

/// Values by the name of their option. The frozen set and the graphs appear as digests.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings(BTreeMap<String, Value>);

impl Settings {
    pub fn new(core: &CoreSpec, choice: &DecoderChoice) -> Self {
        let mut options = core.spec().options();
        // Files from before `--forks` lack these keys, and mean these values.
        if options.forks == Some(Forks::Pairs) {
            options.path_pes = options.path_pes.filter(|&pes| pes != DEFAULT_PES);
            (options.forks, options.leaf) = (None, None);
        }
        options.searches = options.searches.filter(|&searches| searches > 1);
        let mut settings = Self::default().with(&options);
        settings.0.extend(options.crc.map(|crc| ("crc".into(), crc.stored_text().into())));
        let digest = |list: &Value| format!("{:016x}", fingerprint(list.to_string().bytes()));
        for key in ["frozen", "graphs"] {
            settings.0.entry(key.into()).and_modify(|list| *list = digest(list).into());
        }
        if !choice.uses_gain() {
            settings.0.remove(GAIN);
        }
        // Defaults are left out, so that a new option leaves older files valid.
        let usual = Self::default().with(&DecoderChoice::default());
        let chosen = Self::default().with(choice).0.into_iter();
        settings.0.extend(chosen.filter(|(key, value)| key == "decoder" || usual.0.get(key) != Some(value)));
        if choice.has_verilog() {
            let options = HardwareOptions {
                entries: None,
                entry: None,
                frame_budget: None,
                ..core.architecture().options()
            };
            // A short code's cycles depend on the length of the core that it runs in.
            let length = core.table().map(|_| core.own().code().length());
            settings =
                settings.with(&options).with(&json!({"programmable": length.is_some(), "core-n": length}));
        }
        settings
    }

    /// These settings and the fields of `more` that are set.
    pub fn with(mut self, more: &impl Serialize) -> Self {
        if let Ok(Value::Object(fields)) = serde_json::to_value(more) {
            self.0.extend(fields.into_iter().filter(|(_, value)| !value.is_null()));
        }
        self
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.0.get(key).map(|value| value.as_str().map_or_else(|| value.to_string(), String::from))
    }

    /// The options whose values differ.
    pub fn differing<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a str> {
        let keys = self.0.keys().merge(other.0.keys()).dedup();
        keys.filter(|&key| self.value(key) != other.value(key)).map(String::as_str)
    }

    /// A key that is missing counts as off.
    fn value(&self, key: &str) -> Option<&Value> {
        self.0.get(key).filter(|&value| *value != false && *value != "off")
    }

    /// Whether these come from release 0.1, or from a decoder that has no gain control.
    pub fn lack_gain(&self) -> bool {
        !self.0.contains_key(GAIN)
    }

    /// Completes the stored settings of a file of release 0.1 with the programmable core's keys, from the
    /// command that continues the file.
    pub fn continued_by(mut self, command: &Self) -> Self {
        if !self.0.contains_key(TABLE_KEYS[0]) {
            self.0
                .extend(command.0.clone().into_iter().filter(|(key, _)| TABLE_KEYS.contains(&key.as_str())));
        }
        self
    }

    /// Says how `other` differs, or `None` if it does not.
    pub fn mismatch(&self, other: &Self) -> Option<String> {
        let show = |settings: &Self, key| {
            settings.text(key).unwrap_or_else(|| if key == GAIN { "off" } else { "unset" }.into())
        };
        let describe = |key| match key {
            "frozen" => "the frozen set".into(),
            "graphs" => "the graph list".into(),
            _ => format!("--{key} ({} against {})", show(self, key), show(other, key)),
        };
        Some(self.differing(other).map(describe).join(", ")).filter(|text| !text.is_empty())
    }
}
