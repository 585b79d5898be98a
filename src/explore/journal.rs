//! The file of measurements from which an exploration continues.
//!
//! Each measurement is stored under a digest of all that it depends on. The search is a function of its
//! measurements, so a second run arrives at once where the first one stopped. A run with other limits finds
//! the measurements that it shares with earlier ones.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::error::{Result, refuse};
use crate::files::{self, Claims, Kind, Output, fingerprint};
use crate::simulation::Timer;

const FILE_NAME: &str = "measurements.json";
const FORMAT: u32 = 1;
const SAVE_PERIOD: Duration = Duration::from_secs(1);

#[derive(Serialize, Deserialize)]
struct Contents {
    polargen_checkpoint_format: u32,
    measurements: BTreeMap<String, Value>,
}

pub struct Journal {
    contents: Contents,
    /// `None` if the measurements are kept only in memory.
    output: Option<Output>,
    timer: Timer,
}

/// The name under which a measurement is stored.
pub struct Key(String);

impl Key {
    /// Another release may have other models, so it shares no key with this one.
    pub fn new(conditions: &impl Serialize) -> Self {
        let text = serde_json::to_vec(&(env!("CARGO_PKG_VERSION"), conditions));
        Self(format!("{:016x}", fingerprint(text.expect("conditions are plain values"))))
    }
}

impl Journal {
    /// Claims the file in `folder`, which must exist, and reads what earlier runs left there.
    pub fn open(folder: Option<&Path>) -> Result<Self> {
        let path = folder.map(|folder| folder.join(FILE_NAME));
        let output = Claims::default().optional("--out", path.as_deref(), Kind::Checkpoint)?;
        let contents = match path.filter(|path| path.metadata().is_ok_and(|file| file.len() > 0)) {
            None => Contents { polargen_checkpoint_format: FORMAT, measurements: BTreeMap::new() },
            Some(path) => match serde_json::from_str::<Contents>(&files::read_long_text(&path)?) {
                Ok(contents) if contents.polargen_checkpoint_format == FORMAT => contents,
                _ => refuse!(
                    "{} is damaged or from a newer polargen; remove it, or give --out another folder",
                    path.display()
                ),
            },
        };
        Ok(Self { contents, output, timer: Timer::new(SAVE_PERIOD) })
    }

    pub fn get<T: DeserializeOwned>(&self, key: &Key) -> Option<T> {
        T::deserialize(self.contents.measurements.get(&key.0)?).ok()
    }

    /// Stores a measurement, which may be unfinished, and saves the file now and then.
    pub fn put(&mut self, key: &Key, value: &impl Serialize) -> Result<()> {
        let value = serde_json::to_value(value).expect("measurements are plain values");
        self.contents.measurements.insert(key.0.clone(), value);
        if self.timer.is_due() { self.save() } else { Ok(()) }
    }

    pub fn save(&self) -> Result<()> {
        let Some(output) = &self.output else { return Ok(()) };
        output.write(&serde_json::to_vec(&self.contents).expect("measurements are plain values")[..])
    }
}
