//! `polargen.toml`: the command line's options as a versioned file.

mod derived;
mod read;
mod write;

use std::path::PathBuf;

use serde::Serialize;
use serde::de::DeserializeOwned;
use toml::Table;

use self::derived::Stamps;
use crate::error::{Error, Result};
use crate::files::FileOptions;
use crate::hardware::{CoreOptions, CoreSpec, HardwareOptions, Sideband};
use crate::spec::{EngineKind, MAX_ITERATIONS, Options, Source, Spec, StopRule};

pub const FILE_NAME: &str = "polargen.toml";
/// Format 1 lacks the key `derived`, and has no gain control unless it says so.
const FORMAT: u32 = 2;

/// Each option that names a code in its own way, and the stored keys that it replaces.
const REPLACES: [(&str, &str); 5] = [
    ("frozen", "construction design-ebn0"),
    ("construction", "frozen"),
    ("design-ebn0", "frozen"),
    ("nr", "n k crc construction design-ebn0 frozen"),
    ("n", "nr a e rnti other-rntis"),
];
/// The stored keys that have no meaning once another has changed.
const QUALIFIES: [(&str, &str); 2] = [("construction", "design-ebn0"), ("nr", "a e rnti other-rntis")];

/// All that a configuration file or a command line can say.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Config {
    pub options: Options,
    pub hardware: HardwareOptions,
    pub core: CoreOptions,
    pub files: FileOptions,
    /// The file is of format 1.
    pub outdated: bool,
    /// What polargen filled in: at the top of the file, then in each entry.
    stamps: Vec<Stamps>,
}

impl Config {
    pub fn new(options: Options, hardware: HardwareOptions, core: CoreOptions, files: FileOptions) -> Self {
        Self { options, hardware, core, files, outdated: false, stamps: Vec::new() }
    }

    /// These settings with `changes` laid over them. A value that polargen filled in, such as the
    /// frozen set of a construction, gives way when those that it followed from change.
    pub fn overridden_by(mut self, changes: &Self) -> Result<Self> {
        let in_memory = |options: &Options| options.pes.is_some() || options.engine == Some(EngineKind::Scl);
        let was_in_memory = in_memory(&self.options);
        self.override_section(0, &changes.options)?;
        self.hardware.lanes =
            self.hardware.lanes.filter(|&lanes| changes.options.n.is_none_or(|n| lanes <= n));
        if changes
            .hardware
            .sideband
            .is_some_and(|sideband| sideband != self.hardware.sideband.unwrap_or(Sideband::Tuser))
        {
            (self.hardware.lanes, self.hardware.output_bytes) = (None, None);
        }
        if in_memory(&self.options) != was_in_memory || changes.options.engine == Some(EngineKind::Scl) {
            (self.hardware.lanes, self.hardware.output_bytes, self.hardware.shuffler) = (None, None, None);
        }
        let entries = changes.hardware.entry.clone().inspect(|_| self.stamps.truncate(1));
        let without_entries = HardwareOptions { entry: None, ..changes.hardware.clone() };
        self.hardware = HardwareOptions {
            entry: entries.or(self.hardware.entry.take()),
            ..overlay(&self.hardware, &without_entries)?
        };
        self.core = overlay(&self.core, &changes.core)?;
        self.files = overlay(&self.files, &changes.files)?;
        self.settled()
    }

    /// The same for a command that works on one code. In a core with preloaded entries, that is
    /// entry `index` or else the first, and the options that an entry can have go to it.
    pub fn overridden_for_entry(mut self, changes: &Self, index: Option<usize>) -> Result<Self> {
        let described = changes.hardware.entry.is_none().then(|| self.hardware.described(index)).flatten();
        let Some(index) = described else { return self.overridden_by(changes) };
        let (mut of_entry, mut of_core) = (changes.options.clone(), changes.clone());
        retain(&mut of_entry, crate::hardware::table::is_entry_key)?;
        retain(&mut of_core.options, |key| !crate::hardware::table::is_entry_key(key))?;
        self.override_section(1 + index, &of_entry)?;
        self.overridden_by(&of_core)
    }

    fn override_section(&mut self, section: usize, changes: &Options) -> Result<()> {
        let new = view(changes)?;
        if let Some(stamps) = self.stamps.get_mut(section) {
            stamps.retain(|key, _| !new.contains_key(key));
        }
        let options = self.sections_mut().nth(section).expect("the section exists");
        let old = view(options)?;
        let given = REPLACES.iter().filter(|(key, _)| new.contains_key(*key));
        let changed =
            QUALIFIES.iter().filter(|(key, _)| new.get(*key).is_some_and(|new| Some(new) != old.get(*key)));
        let replaced: Vec<&str> = given.chain(changed).flat_map(|(_, keys)| keys.split(' ')).collect();
        retain(options, |key| !replaced.contains(&key))?;
        *options = Options {
            frozen: changes.frozen.clone().or(options.frozen.take()),
            graphs: changes.graphs.clone().or(options.graphs.take()),
            ..overlay(options, &Options { frozen: None, graphs: None, ..changes.clone() })?
        };
        Ok(())
    }

    /// The options at the top of the file, then those of each entry.
    pub fn sections(&self) -> impl Iterator<Item = &Options> {
        [&self.options].into_iter().chain(self.hardware.entry.iter().flatten().map(|entry| &entry.0))
    }

    fn sections_mut(&mut self) -> impl Iterator<Item = &mut Options> {
        let entries = self.hardware.entry.iter_mut().flatten().map(|entry| &mut entry.0);
        [&mut self.options].into_iter().chain(entries)
    }

    /// The files that the settings name.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let lists = |options: &Options| {
            [options.frozen.as_ref().and_then(Source::file), options.graphs.as_ref().and_then(Source::file)]
                .map(|file| file.map(PathBuf::from))
        };
        self.sections().flat_map(lists).flatten().collect()
    }

    pub fn core_spec(&self) -> Result<CoreSpec> {
        let has_bp = self.options.engine.unwrap_or_default().has_bp();
        let stop =
            self.options.stop.or((has_bp && self.hardware.is_programmable()).then_some(StopRule::Frozen));
        let mut spec = Spec::with_files(&Options { stop, ..self.options.clone() }, &self.files)?;
        let has_crc = spec.code().check_bits() > 0 || self.hardware.is_programmable();
        let budget = self.sections().map(|options| options.budget).max().flatten().max(spec.budget());
        if let Some(budget) = budget.filter(|_| self.options.crc_tests.is_none() && has_bp && has_crc) {
            spec = spec.with_default_crc_tests(budget.min(MAX_ITERATIONS));
        }
        CoreSpec::new(spec, &self.hardware, &self.core, &self.files)
    }
}

fn table(options: &impl Serialize) -> Result<Table> {
    Table::try_from(options).map_err(|_| Error::Input("an option's number is too large; lower it".into()))
}

/// The keys that are set. File names need not be Unicode, so this shows them only roughly.
fn view(options: &Options) -> Result<Table> {
    fn rough<T: Clone>(source: &Source<T>) -> Source<T> {
        source.file().map_or_else(|| source.clone(), |file| Source::File(file.display().to_string().into()))
    }
    let (frozen, graphs) = (options.frozen.as_ref().map(rough), options.graphs.as_ref().map(rough));
    table(&Options { frozen, graphs, ..options.clone() })
}

/// Unsets each key that is not to be kept.
fn retain(options: &mut Options, keep: impl Fn(&str) -> bool) -> Result<()> {
    let frozen = options.frozen.take().filter(|_| keep("frozen"));
    let graphs = options.graphs.take().filter(|_| keep("graphs"));
    let mut rest = table(options)?;
    rest.retain(|key, _| keep(key));
    *options = Options { frozen, graphs, ..rest.try_into().expect("options survive serialisation") };
    Ok(())
}

/// Each field of `top` that is set, and else that of `base`.
fn overlay<T: Serialize + DeserializeOwned>(base: &T, top: &T) -> Result<T> {
    let mut merged = table(base)?;
    merged.extend(table(top)?);
    Ok(merged.try_into().expect("options survive serialisation"))
}
