//! What the counts of a run depend on, apart from the seed and the point.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::decoder::catalog::DecoderChoice;
use crate::spec::CoreSpec;

/// Values by the name of their option. The frozen set and the graphs appear as digests.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings(BTreeMap<String, Value>);

impl Settings {
    pub fn new(core: &CoreSpec, choice: &DecoderChoice) -> Self {
        let mut settings = Self::default().with(&core.spec().options());
        for key in ["frozen", "graphs"] {
            settings.0.entry(key.into()).and_modify(|list| *list = digest(&list.to_string()).into());
        }
        // Defaults are left out, so that a new option leaves older files valid.
        let usual = Self::default().with(&DecoderChoice::default());
        let chosen = Self::default().with(choice).0.into_iter();
        settings.0.extend(chosen.filter(|(key, value)| key == "decoder" || usual.0.get(key) != Some(value)));
        if choice.has_verilog() {
            let timing = Self::default().with(&core.options()).0.into_iter();
            settings
                .0
                .extend(timing.filter(|(key, _)| ["lanes", "output-bytes", "shuffler"].contains(&&**key)));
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
        keys.filter(|&key| self.0.get(key) != other.0.get(key)).map(String::as_str)
    }

    /// Says how `other` differs, or `None` if it does not.
    pub fn mismatch(&self, other: &Self) -> Option<String> {
        let show = |settings: &Self, key| settings.text(key).unwrap_or_else(|| "unset".into());
        let describe = |key| match key {
            "frozen" => "the frozen set".into(),
            "graphs" => "the graph list".into(),
            _ => format!("--{key} ({} against {})", show(self, key), show(other, key)),
        };
        Some(self.differing(other).map(describe).join(", ")).filter(|text| !text.is_empty())
    }
}

/// FNV-1a, which unlike the standard library's hash is the same in every release.
fn digest(text: &str) -> String {
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    format!("{:016x}", text.bytes().fold(0xCBF2_9CE4_8422_2325, mix))
}
