//! The table of codes of a programmable core.

mod port;
pub mod rtl;

use std::str::FromStr;

use serde::{Deserialize, Serialize};
use toml::Value;

pub use self::port::Port;
use super::registers::{MAX_BUDGET, Setting};
use super::{HardwareOptions, Shuffler};
use crate::error::{Error, Result, refuse};
use crate::files::FileOptions;
use crate::graph::order_count;
use crate::spec::{BitOrder, Options, Origin, Spec, StopRule};

pub const MAX_ENTRIES: usize = 64;
/// The shortest code that an entry can hold has 2^5 bits.
pub const LEAST_STAGES: usize = 5;
const DEFAULT_ENTRIES: usize = 4;
const TEXT_KEYS: [&str; 5] = ["crc", "construction", "frozen", "nr", "graphs"];

/// The options of one preloaded entry. With none at all, the entry is empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "toml::Table")]
pub struct Entry(pub Options);

impl TryFrom<toml::Table> for Entry {
    type Error = String;

    fn try_from(table: toml::Table) -> std::result::Result<Self, String> {
        let known = Options::entry_keys();
        if let Some(key) = table.keys().find(|&key| !known.contains(key) && key != "derived") {
            return Err(format!("an entry has no key `{key}`; use {}", known.join(", ")));
        }
        // The error of a whole table does not say which key is at fault, so each key is first read alone.
        for (key, value) in &table {
            let alone = toml::Table::from_iter([(key.clone(), value.clone())]);
            alone.try_into::<Options>().map_err(|error| format!("`{key}`: {}", error.message()))?;
        }
        table.try_into().map(Self).map_err(|error| error.message().into())
    }
}

/// The command line's form: `n=128,k=64`, or `empty`.
impl FromStr for Entry {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let mut table = toml::Table::new();
        for setting in text.split(',').filter(|_| text != "empty") {
            let Some((key, value)) = setting.split_once('=') else {
                return Err(
                    "write KEY=VALUE pairs, as in n=128,k=64 or nr=uplink,a=20,e=100, or `empty`".into()
                );
            };
            let (key, value) = (key.trim(), value.trim());
            let number = value.parse().ok().filter(|_| !TEXT_KEYS.contains(&key));
            let value = number.unwrap_or_else(|| Value::String(value.into()));
            // Commas part the settings, so this list can have only one member here.
            let value = if key == "other-rntis" { Value::Array(vec![value]) } else { value };
            if table.insert(key.into(), value).is_some() {
                return Err(format!("`{key}` is given twice; remove one"));
            }
        }
        Self::try_from(table)
    }
}

/// What a programmable core can hold, and what it holds after a reset.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// The core's own code, which sets the greatest length and list, and the arithmetic.
    own: Spec,
    rate_recovery: bool,
    /// What entries inherit of the core's limits: the budget, and those that it did not pick itself.
    limits: Options,
    /// Whether entries can have a budget, and whether they can have kicks. Each is so if any code needs it.
    budgets: bool,
    kicks: bool,
    /// Whether an entry's CRC can have a start value and a final mask. That too is so if any code needs it.
    crc_offsets: bool,
    entries: Vec<Option<Spec>>,
    /// How many entries `--entry` described. With none, entry 0 holds the core's own code.
    described: usize,
}

impl Table {
    /// `None` if `options` ask for a fixed core.
    pub(super) fn new(own: &Spec, options: &HardwareOptions, hints: &FileOptions) -> Result<Option<Self>> {
        if !options.is_programmable() {
            return Ok(None);
        }
        if options.programmable == Some(false) {
            refuse!(
                "`programmable = false` cannot go with `entries`, `rate-recovery` or an entry; remove those"
            );
        }
        let described = options.entry.as_deref().unwrap_or_default();
        let size = options.entries.unwrap_or(described.len().max(DEFAULT_ENTRIES));
        if !(1..=MAX_ENTRIES).contains(&size) {
            refuse!("--entries {size}: use 1 to {MAX_ENTRIES}");
        }
        if described.len() > size {
            refuse!("--entries {size} cannot hold {} of --entry; raise it", described.len());
        }
        if own.options().stop == Some(StopRule::Codeword) {
            refuse!(
                "--stop codeword builds one code's CRC into the stop test; a programmable core takes --stop frozen or sign"
            );
        }
        if options.shuffler == Some(Shuffler::Benes) {
            refuse!("--shuffler benes has its graphs in a ROM; a programmable core takes --shuffler pgu");
        }
        let rate_recovery = options.rate_recovery == Some(true)
            || own.chain().rate_matching().is_some()
            || described.iter().any(|entry| entry.0.nr.is_some() || entry.0.e.is_some());
        if rate_recovery && options.rate_recovery == Some(false) {
            refuse!("`rate-recovery = false` cannot go with a 5G NR format or with `e`; remove one");
        }
        let mut table = Self {
            own: own.clone(),
            rate_recovery,
            limits: chosen_limits(own)?,
            budgets: true,
            kicks: true,
            crc_offsets: true,
            entries: vec![None; size],
            described: described.len(),
        };
        table.check(own)?;
        if described.is_empty() {
            table.entries[0] = Some(own.clone());
        }
        for (index, entry) in described.iter().enumerate().filter(|(_, entry)| **entry != Entry::default()) {
            let named = |error| Error::Input(format!("entry {index}: {error}"));
            table.entries[index] = Some(table.describe(&entry.0, hints).map_err(named)?);
        }
        let specs = || table.entries.iter().flatten().chain([own]);
        let kicks = specs().any(has_kicks);
        table.crc_offsets = specs().any(has_crc_masks);
        (table.budgets, table.kicks) = (kicks || specs().any(has_budget), kicks);
        table.entries.iter().flatten().try_for_each(|spec| table.check_limits(spec))?;
        Ok(Some(table))
    }

    /// The code that `options` describe, as an entry of this core. What they leave out is the core's.
    pub fn resolve(&self, options: &Options, hints: &FileOptions) -> Result<Spec> {
        let spec = self.describe(options, hints)?;
        self.check_limits(&spec).map(|()| spec)
    }

    fn describe(&self, options: &Options, hints: &FileOptions) -> Result<Spec> {
        let own = self.own.options();
        let fixed = [
            ("--quant", options.quant.is_some_and(|quant| Some(quant) != own.quant)),
            ("--offset-r", options.offset_r.is_some_and(|offset| Some(offset) != own.offset_r)),
            ("--offset-l", options.offset_l.is_some_and(|offset| Some(offset) != own.offset_l)),
            (
                "--bit-order",
                options.bit_order.is_some_and(|order| order != own.bit_order.unwrap_or(BitOrder::Natural)),
            ),
            ("--engine", options.engine.is_some_and(|engine| engine != self.own.engine().kind())),
            ("--paths", options.paths.is_some_and(|paths| Some(paths) != own.paths)),
            ("--path-pes", options.path_pes.is_some_and(|pes| Some(pes) != own.path_pes)),
            ("--leaf", options.leaf.is_some_and(|leaf| Some(leaf) != own.leaf)),
            ("--forks", options.forks.is_some_and(|forks| Some(forks) != own.forks)),
            ("--searches", options.searches.is_some_and(|searches| Some(searches) != own.searches)),
            (
                "--crc-tests",
                options.crc_tests.is_some_and(|tests| tests.0.map(u32::from) != self.own.crc_tests()),
            ),
            ("--confidence", options.confidence.is_some_and(|has| has != self.own.has_confidence())),
            ("--pes", options.pes.is_some_and(|pes| Some(pes) != own.pes)),
            ("--gain", options.gain.is_some_and(|gain| Some(gain) != own.gain)),
            ("--stop", options.stop.is_some_and(|stop| Some(stop) != own.stop)),
        ];
        if let Some((option, _)) = fixed.iter().find(|(_, differs)| *differs) {
            refuse!(
                "{option} is built into the core, for all entries; leave it out or give the core's value"
            );
        }
        if options.min_confidence.is_some() && !self.own.has_confidence() {
            refuse!("--min-confidence needs a core that measures one; generate it with --confidence");
        }
        let mut options = Options {
            n: options
                .n
                .or((options.nr.is_none() && options.e.is_none()).then_some(self.own.code().length())),
            iterations: options.iterations.or(self.limits.iterations),
            budget: options.budget.or(self.limits.budget),
            kicks: options.kicks.or(self.limits.kicks),
            kick_iterations: options
                .kick_iterations
                .or(self.limits.kick_iterations.filter(|_| options.kicks != Some(0))),
            gain: own.gain,
            engine: own.engine,
            paths: own.paths,
            path_pes: own.path_pes,
            leaf: own.leaf,
            forks: own.forks,
            searches: own.searches,
            crc_tests: own.crc_tests,
            confidence: own.confidence,
            min_confidence: options.min_confidence.or(own.min_confidence),
            pes: own.pes,
            llr_scale: options.llr_scale.or(own.llr_scale),
            bit_order: own.bit_order.filter(|_| options.nr.is_none()),
            quant: own.quant,
            offset_r: own.offset_r,
            offset_l: own.offset_l,
            stop: own.stop,
            ..options.clone()
        };
        if !self.own.engine().graphs().is_empty() && options.list.is_none() && options.graphs.is_none() {
            let most = order_count(Spec::stages_of(&options, hints)?);
            options.list = Some(most.min(self.list()));
        }
        let spec = Spec::with_files(&options, hints)?;
        self.check(&spec)?;
        Ok(spec)
    }

    fn check(&self, spec: &Spec) -> Result<()> {
        spec.check_generatable()?;
        let (length, most) = (spec.code().length(), self.own.code().length());
        if length < 1 << LEAST_STAGES {
            refuse!("--n {length}: a programmable core takes codes of 32 bits or more");
        }
        if length > most {
            refuse!(
                "this code has N = {length}, but the core has N = {most}; generate the core with --n {length}"
            );
        }
        if spec.engine().graphs().len() > self.list() {
            refuse!(
                "this code has {} graphs, but the core holds {}; lower --list, or raise it for the core",
                spec.engine().graphs().len(),
                self.list()
            );
        }
        if spec.engine().row_order().is_some() {
            refuse!(
                "--graphs: a programmable core starts each frame on the natural order; put it in the first row"
            );
        }
        if matches!(spec.origin(), Origin::Nr(_)) && !self.rate_recovery {
            refuse!("--nr needs a core with rate recovery; generate it with --rate-recovery");
        }
        if spec.chain().selection().is_some() && !self.rate_recovery {
            refuse!("--e needs a core with rate recovery; generate it with --rate-recovery");
        }
        Ok(())
    }

    fn check_limits(&self, spec: &Spec) -> Result<()> {
        if has_budget(spec) && !self.budgets {
            refuse!("--budget needs a core that counts one; generate it with --budget");
        }
        if has_kicks(spec) && !self.kicks {
            refuse!("--kicks: this core cannot kick; give --kicks 0, or generate it with --kicks");
        }
        if has_crc_masks(spec) && !self.crc_offsets {
            refuse!(
                "--crc-init and --crc-xor need a core with the register CRC_OFFSET; generate it with either \
                 option, for the core or in an --entry"
            );
        }
        if self.budgets && spec.engine().most_iterations(spec) * spec.chain().blocks() as u32 > MAX_BUDGET {
            refuse!(
                "a core with budgets gives a frame {MAX_BUDGET} iterations at most; give each code a --budget"
            );
        }
        Ok(())
    }

    pub fn has_budgets(&self) -> bool {
        self.budgets
    }

    pub fn has_kicks(&self) -> bool {
        self.kicks
    }

    pub fn has_crc_offsets(&self) -> bool {
        self.crc_offsets
    }

    /// The entries after a reset.
    pub fn entries(&self) -> &[Option<Spec>] {
        &self.entries
    }

    /// What is allowed but probably not meant.
    pub(super) fn warnings(&self) -> Vec<String> {
        let entries = self.entries.iter().enumerate().take(self.described);
        let mut warnings: Vec<String> = entries
            .flat_map(|(index, spec)| {
                spec.iter().flat_map(Spec::warnings).map(move |text| format!("entry {index}: {text}"))
            })
            .collect();
        let usual = Options { n: Some(self.own.code().length()), list: Some(1), ..Options::default() };
        let unused = |own: &Spec| self.entries.iter().flatten().all(|entry| entry.code() != own.code());
        if self.described > 0
            && unused(&self.own)
            && Spec::new(&usual).is_ok_and(|usual| usual.code() != self.own.code())
        {
            warnings.push(
                "the table holds only the codes of --entry, so the code given beside them sets just the \
                 greatest length; give it as an --entry too"
                    .into(),
            );
        }
        if let Some(format) = self.own.origin().format().filter(|_| self.described == 0) {
            let (length, greatest) = (format.length(), format.link().greatest_length());
            warnings.extend((length < greatest).then(|| {
                format!(
                    "this format limits the table to codes of N = {length}; for every format of its link, \
                     give --n {greatest} and the format as --entry nr=LINK,a=A,e=E"
                )
            }));
        }
        warnings
    }

    /// A code of each length that an entry can have. An entry's stop tests depend on nothing else.
    pub fn lengths(&self) -> Vec<Spec> {
        let code = |stages: usize| Options { n: Some(1 << stages), list: Some(1), ..Options::default() };
        let resolve = |stages| {
            self.describe(&code(stages), &FileOptions::default()).expect("half rate fits every length")
        };
        (LEAST_STAGES..=self.own.code().stages()).map(resolve).collect()
    }

    /// The most graphs of an entry.
    pub fn list(&self) -> usize {
        self.own.engine().graphs().len().max(1)
    }

    /// Whether entries can be NR formats, or plain codes with rate matching.
    pub fn rate_recovery(&self) -> bool {
        self.rate_recovery
    }

    /// `others`, with the options that give this table again.
    pub(super) fn options(&self, others: HardwareOptions) -> HardwareOptions {
        let entry = |spec: &Option<Spec>| {
            let mut own = spec.as_ref().map(Spec::options).unwrap_or_default();
            // An entry that left `kicks` out would inherit the core's.
            own.kicks =
                spec.as_ref().filter(|_| self.budgets).and_then(|spec| spec.engine().setting(Setting::Kicks));
            Entry(own.split().0)
        };
        HardwareOptions {
            programmable: Some(true),
            entries: Some(self.entries.len()),
            rate_recovery: self.rate_recovery.then_some(true),
            entry: (self.described > 0).then(|| self.entries[..self.described].iter().map(entry).collect()),
            ..others
        }
    }
}

fn has_budget(spec: &Spec) -> bool {
    spec.engine().setting(Setting::Budget).is_some()
}

fn has_kicks(spec: &Spec) -> bool {
    spec.engine().setting(Setting::Kicks) > Some(0)
}

fn has_crc_masks(spec: &Spec) -> bool {
    !spec.origin().crc_masks().are_zero()
}

/// The budget of `spec`, and those of its other limits that differ from what the budget alone gives.
fn chosen_limits(spec: &Spec) -> Result<Options> {
    let own = spec.options();
    let usual = Spec::new(&Options { iterations: None, kicks: None, kick_iterations: None, ..own.clone() })?
        .options();
    Ok(Options {
        budget: own.budget,
        iterations: own.iterations.filter(|_| own.iterations != usual.iterations),
        kicks: own.kicks.filter(|_| own.kicks != usual.kicks),
        kick_iterations: own
            .kick_iterations
            .filter(|_| own.kicks > Some(0) && own.kick_iterations != usual.kick_iterations),
        ..Options::default()
    })
}
