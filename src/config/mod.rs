//! `polargen.toml`: the command line's options as a versioned file.

mod derived;
mod named;
mod read;
mod write;

use std::path::PathBuf;

use serde::Serialize;
use toml::Table;

use self::derived::Stamps;
pub use self::named::parse_named;
use crate::core::{CoreOptions, CoreSpec, HardwareOptions, Sideband};
use crate::engine::EngineKind;
use crate::engine::bpl::BplSpec;
use crate::engine::bpl::MAX_ITERATIONS;
use crate::engine::scl::{Forks, PAIRED_LEAF};
use crate::error::{Error, Result, refuse};
use crate::files::FileOptions;
use crate::receiver;
use crate::spec::{Options, ScramblingOptions, Source, Spec, overlay};

pub const FILE_NAME: &str = "polargen.toml";
/// Format 1 lacks the key `derived`, and has no gain control unless it says so.
const FORMAT: u32 = 2;

overlay!(HardwareOptions: lanes output_bytes shuffler frame_budget sideband rntis reorder_depth nr_receiver programmable entries rate_recovery entry);
overlay!(CoreOptions: name tag_bits clock_period bus_errors encoder self_test);
overlay!(FileOptions: frozen_form frozen_base);
overlay!(ScramblingOptions: scrambling_id scrambling_rnti cell_id l_max ssb_index);

/// All that a configuration file or a command line can say.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Config {
    pub options: Options,
    pub hardware: HardwareOptions,
    pub core: CoreOptions,
    pub files: FileOptions,
    pub scrambling: ScramblingOptions,
    /// The file is of format 1.
    pub outdated: bool,
    /// The stamps that mark the values which polargen derived: those at the top of the file, then those of
    /// each entry.
    stamps: Vec<Stamps>,
}

impl Config {
    pub fn new(options: Options, hardware: HardwareOptions, core: CoreOptions, files: FileOptions) -> Self {
        Self { options, hardware, core, files, ..Self::default() }
    }

    /// These settings with `changes` laid over them. A value that polargen filled in, such as the
    /// frozen set of a construction, gives way when those that it followed from change.
    pub fn overridden_by(mut self, changes: &Self) -> Result<Self> {
        let in_memory = |options: &Options| options.pes.is_some() || options.engine == Some(EngineKind::Scl);
        let streams = |options: &Options| {
            matches!(options.engine, Some(EngineKind::Sc | EngineKind::ScScl | EngineKind::ScBpl))
        };
        let intake = |options: &Options| (in_memory(options) && !streams(options), streams(options));
        let (old_intake, old_engine) = (intake(&self.options), self.options.engine);
        if let (Some(_), None, Some(n)) = (self.options.nr, changes.options.nr, changes.options.n) {
            refuse!(
                "--n {n} cannot go with the `nr` of --config, where the standard fixes the code; leave one out"
            );
        }
        self.override_section(0, changes.options.clone())?;
        let plain_e = changes.options.e.filter(|_| self.options.nr.is_none());
        let most_lanes = changes.options.pes.or(changes.options.n).or(plain_e);
        self.hardware.lanes =
            self.hardware.lanes.filter(|&lanes| most_lanes.is_none_or(|most| lanes <= most));
        if changes
            .hardware
            .sideband
            .is_some_and(|sideband| sideband != self.hardware.sideband.unwrap_or(Sideband::Tuser))
        {
            (self.hardware.lanes, self.hardware.output_bytes) = (None, None);
        }
        let resized = changes
            .options
            .n
            .or(changes.options.k)
            .or(changes.options.e)
            .or(changes.hardware.lanes)
            .is_some();
        if self.options.engine != old_engine || resized {
            self.hardware.reorder_depth = None;
        }
        if self.options.engine != old_engine && streams(&self.options) {
            self.hardware.shuffler = None;
        }
        if intake(&self.options) != old_intake || changes.options.engine == Some(EngineKind::Scl) {
            (self.hardware.lanes, self.hardware.output_bytes, self.hardware.shuffler) = (None, None, None);
        }
        if changes.hardware.entry.is_some() {
            self.stamps.truncate(1);
        }
        self.hardware = self.hardware.overlaid(changes.hardware.clone());
        self.core = self.core.overlaid(changes.core.clone());
        self.files = self.files.overlaid(changes.files.clone());
        self.settled()
    }

    /// Like `overridden_by`, for a command that works on one code. In a core with preloaded entries, that
    /// code is entry `index` or else the first. The options that an entry can have are applied to that entry.
    pub fn overridden_for_entry(mut self, changes: &Self, index: Option<usize>) -> Result<Self> {
        let described = changes.hardware.entry.is_none().then(|| self.hardware.described(index)).flatten();
        let Some(index) = described else { return self.overridden_by(changes) };
        let (of_entry, options) = changes.options.clone().split();
        self.override_section(1 + index, of_entry)?;
        self.overridden_by(&Self { options, ..changes.clone() })
    }

    fn override_section(&mut self, section: usize, changes: Options) -> Result<()> {
        self.unstamp(section, &changes)?;
        let options = self.sections_mut().nth(section).expect("the section exists");
        *options = without_replaced(std::mem::take(options), &changes).overlaid(changes);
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

    /// Whether polargen wrote the settings, and so filled in values that the user did not give.
    pub fn is_generated(&self) -> bool {
        self.stamps.iter().any(|stamps| !stamps.is_empty())
    }

    /// The files that the settings name.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let lists = |options: &Options| {
            [options.frozen.as_ref().and_then(Source::file), options.graphs.as_ref().and_then(Source::file)]
                .map(|file| file.map(PathBuf::from))
        };
        self.sections().flat_map(lists).flatten().collect()
    }

    /// The core that these settings describe. For a receiver, it is the fixed core that decodes one candidate alike.
    pub fn core_spec(&self) -> Result<CoreSpec> {
        if self.is_receiver() {
            return receiver::candidate_config(self)?.core_spec();
        }
        let usual = self.options.engine.unwrap_or_default().programmable_stop();
        let stop = self.options.stop.or(usual.filter(|_| self.hardware.is_programmable()));
        // A threshold in any entry gives the whole core a confidence.
        let has_threshold = self.sections().any(|options| options.min_confidence.is_some());
        let confidence = self.options.confidence.or(has_threshold.then_some(true));
        let mut spec = Spec::with_files(&Options { stop, confidence, ..self.options.clone() }, &self.files)?;
        let has_crc = spec.code().check_bits() > 0 || self.hardware.is_programmable();
        if let Some(bpl) = BplSpec::of(&spec).filter(|_| self.options.crc_tests.is_none() && has_crc)
            && let Some(budget) =
                self.sections().map(|options| options.budget).max().flatten().max(bpl.budget())
        {
            // Each engine in front of belief propagation tests one word.
            let earlier = spec.engine().parts().iter().take_while(|part| part.bpl().is_none()).count() as u32;
            spec = spec.with_crc_tests(earlier + bpl.default_crc_tests(budget.min(MAX_ITERATIONS)));
        }
        CoreSpec::new(spec, &self.hardware, &self.core, &self.files)
    }
}

pub fn table(options: &impl Serialize) -> Result<Table> {
    Table::try_from(options).map_err(|_| Error::Input("an option's number is too large; lower it".into()))
}

/// Removes from `old` the options that `new` makes obsolete by naming the code in another way, as `--nr` does
/// `--n`.
fn without_replaced(mut old: Options, new: &Options) -> Options {
    if new.frozen.is_some()
        || new.nr.is_some()
        || (new.construction.is_some() && new.construction != old.construction)
    {
        (old.construction, old.design_ebn0) = (None, None);
    }
    if new.construction.is_some() || new.design_ebn0.is_some() || new.nr.is_some() {
        old.frozen = None;
    }
    if new.nr.is_some() {
        (old.n, old.k, old.crc) = (None, None, None);
        (old.crc_init, old.crc_xor, old.rate_matching) = (None, None, None);
    }
    if (new.n.is_some() && old.nr.is_some()) || (new.nr.is_some() && new.nr != old.nr) {
        (old.nr, old.a, old.e, old.rnti, old.other_rntis) = (None, None, None, None, None);
    }
    let drops_pairs = new.engine == Some(EngineKind::Bpl) || new.leaf.is_some_and(|leaf| leaf != PAIRED_LEAF);
    if drops_pairs && old.forks == Some(Forks::Pairs) {
        old.forks = None;
    }
    old
}
