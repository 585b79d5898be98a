//! Chooses the code and the RNTIs of the frames that a core is given.

use super::Core;
use crate::config::{self, Config};
use crate::core::CoreSpec;
use crate::error::{Result, refuse};
use crate::spec::{MAX_RNTIS, Options, Spec};

impl Core {
    /// The entries of the code table that hold a code after a reset. A fixed core has no table.
    pub fn entries(&self) -> Vec<usize> {
        let entries = self.spec.table().into_iter().flat_map(|table| table.entries().iter().enumerate());
        entries.filter_map(|(index, code)| code.as_ref().map(|_| index)).collect()
    }

    /// The same programmable core, for frames that name entry `index` of its table.
    ///
    /// ```
    /// let core = polargen::Core::from_toml("n = 64\nentry = [{ k = 30 }, { n = 32, k = 10 }]")?;
    /// assert_eq!(core.entries(), [0, 1]);
    /// assert_eq!(core.with_entry(1)?.encode(&[0; 10])?.len(), 32);
    /// # Ok::<(), polargen::Error>(())
    /// ```
    pub fn with_entry(&self, index: usize) -> Result<Self> {
        let Some(table) = self.spec.table() else {
            refuse!("--index names an entry, but this core is fixed; leave it out")
        };
        match table.entries().get(index) {
            Some(Some(code)) => self.with_spec(code.clone()),
            _ => refuse!("--index {index}: the table has no code there; use one of {:?}", self.entries()),
        }
    }

    /// The same programmable core, for frames of a code that software writes into its table. The keys of `settings`
    /// are those of an entry in `polargen.toml`. It refuses a code that the table cannot hold.
    pub fn with_code(&self, settings: &toml::Table) -> Result<Self> {
        let known = Options::entry_keys();
        if let Some(key) = settings.keys().find(|&key| !known.contains(key)) {
            refuse!("an entry has no key `{key}`; use `{}`", known.join("`, `"));
        }
        let Some(table) = self.spec.table() else {
            refuse!("this core is fixed, so it takes no other code; make it with --programmable")
        };
        self.with_spec(table.resolve(&Config::from_table(settings)?.options, &self.config.files)?)
    }

    /// The same core, for 5G downlink frames that bring these RNTIs. [`Core::encode`] uses the first.
    pub fn with_rntis(&self, rntis: &[u16]) -> Result<Self> {
        if self.code.rnti().is_none() {
            refuse!("`rntis`: only a 5G downlink frame has an RNTI; leave them out");
        }
        let most = if self.receiver.is_some() { MAX_RNTIS } else { self.spec.architecture().rntis };
        if !(1..=most).contains(&rntis.len()) {
            refuse!("`rntis` has {} values; this core takes at least 1 and at most {most}", rntis.len());
        }
        self.with_spec(self.code.with_rntis(rntis))
    }

    /// The code of the frames, as the settings that [`Core::with_code`] takes. They name no file. `None` for a fixed
    /// core, and for a code that is still the first of the table.
    pub fn code_settings(&self) -> Result<Option<toml::Table>> {
        let is_chosen = self.spec.table().is_some() && self.code != *self.spec.spec();
        is_chosen.then(|| config::table(&self.code.options().split().0)).transpose()
    }

    fn with_spec(&self, code: Spec) -> Result<Self> {
        let mut core = self.clone();
        (core.scrambling, core.code) = (self.config.scrambling.resolve(&code)?, code);
        Ok(core)
    }

    /// The hardware together with the chosen code, from which the frames' cycles follow.
    pub(super) fn spec_with_code(&self) -> CoreSpec {
        self.spec.with_code(self.code.clone())
    }
}
