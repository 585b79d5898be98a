//! What the subcommands have in common.

use std::fmt::Display;
use std::io::Write;
use std::path::PathBuf;

use crate::config::Config;
use crate::error::{Error, Result};
use crate::files::{Claims, FileOptions};
use crate::spec::{CoreOptions, CoreSpec, HardwareOptions, Options};

/// The code and decoder options that every command takes.
#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct SpecArgs {
    /// Take the options from a polargen.toml; those given here override it
    #[arg(long, value_name = "FILE", help_heading = "Code and decoder")]
    config: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    files: FileOptions,
}

/// The same with the hardware, for the commands that report cycles.
#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct TimedArgs {
    #[command(flatten)]
    spec: SpecArgs,
    #[command(flatten)]
    hardware: HardwareOptions,
    /// The table entry of a programmable core to work on [default: the first that holds a code]
    #[arg(long, help_heading = "Hardware")]
    index: Option<usize>,
}

impl SpecArgs {
    /// What the command line says.
    fn given(&self, hardware: &HardwareOptions, core: &CoreOptions) -> Config {
        Config::new(self.options.clone(), hardware.clone(), core.clone(), self.files.clone())
    }

    /// The configuration file, if any, under the command line.
    pub fn config(&self, hardware: &HardwareOptions, core: &CoreOptions) -> Result<Config> {
        let given = self.given(hardware, core);
        self.config.as_deref().map_or(Ok(given.clone()), |path| Config::read(path)?.overridden_by(&given))
    }

    /// The same for work on one code, which may be entry `index` of a table.
    pub fn config_of_code(&self, hardware: &HardwareOptions, index: Option<usize>) -> Result<Config> {
        let given = self.given(hardware, &CoreOptions::default());
        let stored = |path| Config::read(path)?.overridden_for_entry(&given, index);
        self.config.as_deref().map_or(Ok(given.clone()), stored)
    }

    /// Guards the files that these options name from being written.
    pub fn claims(&self) -> Claims {
        self.claims_with(&HardwareOptions::default())
    }

    fn claims_with(&self, hardware: &HardwareOptions) -> Claims {
        // A pipe cannot be read a second time.
        let stored =
            self.config.as_deref().filter(|path| path.is_file()).and_then(|path| Config::read(path).ok());
        let given = self.given(hardware, &CoreOptions::default());
        let inputs =
            [stored.unwrap_or_default().inputs(), given.inputs(), Vec::from_iter(self.config.clone())];
        Claims::reading(&inputs.concat())
    }

    /// The validated decoder, in its core.
    pub fn resolve(&self) -> Result<CoreSpec> {
        self.resolve_in(&HardwareOptions::default(), None)
    }

    fn resolve_in(&self, hardware: &HardwareOptions, index: Option<usize>) -> Result<CoreSpec> {
        let config = self.config_of_code(hardware, index)?;
        let core = config.core_spec()?;
        warn(core.warnings());
        if let (None, Some(first)) = (index, config.hardware.described(None)) {
            note(format_args!("using entry {first} of the table: {}", core.spec().describe()));
        }
        index.map_or(Ok(core.clone()), |index| core.with_entry(index))
    }
}

impl TimedArgs {
    pub fn claims(&self) -> Claims {
        self.spec.claims_with(&self.hardware)
    }

    /// The validated decoder, in the core whose cycles are reported.
    pub fn resolve(&self) -> Result<CoreSpec> {
        self.spec.resolve_in(&self.hardware, self.index)
    }
}

pub fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

/// Writes a line of results to standard output.
pub fn emit(line: impl Display) -> Result<()> {
    writeln!(std::io::stdout(), "{line}").map_err(Error::stdout)
}

/// Writes one JSON object as a line of results.
pub fn emit_json(value: &impl serde::Serialize) -> Result<()> {
    emit(serde_json::to_string(value).expect("results are plain values"))
}

/// Writes a line of progress or advice to standard error, where a failure must not end the job.
pub fn note(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}
