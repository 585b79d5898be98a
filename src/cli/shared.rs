//! What the subcommands have in common.

use std::fmt::Display;
use std::io::Write;
use std::path::PathBuf;

use crate::decoder::catalog::DecoderChoice;
use crate::error::{Error, Result};
use crate::files::FileOptions;
use crate::spec::config::Config;
use crate::spec::{CoreOptions, CoreSpec, Options, Source};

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

impl SpecArgs {
    /// The configuration file, if any, under the command line.
    pub fn config(&self, core: &CoreOptions) -> Result<Config> {
        let given = Config { options: self.options.clone(), core: core.clone(), files: self.files.clone() };
        Ok(match &self.config {
            Some(path) => Config::read(path)?.overridden_by(&given),
            None => given,
        })
    }

    /// The options on the command line alone.
    pub fn typed(&self) -> &Options {
        &self.options
    }

    /// The validated decoder, in the core whose cycles are reported.
    pub fn resolve(&self) -> Result<CoreSpec> {
        self.resolve_with(&CoreOptions::default())
    }

    /// The same for a choice of decoder, which may have no use for some options.
    pub fn resolve_for(&self, choice: &DecoderChoice) -> Result<CoreSpec> {
        let core = self.resolve()?;
        warn_unused(
            &choice.unused(&self.options, core.spec()),
            format_args!("with --decoder {}", choice.decoder),
        );
        Ok(core)
    }

    pub fn resolve_with(&self, core: &CoreOptions) -> Result<CoreSpec> {
        let config = self.config(core)?;
        let core = config.core_spec()?;
        let mut codes = config.core.entry.iter().flatten().map(|entry| &entry.0).chain([&config.options]);
        if !codes.any(|code| matches!(code.frozen, Some(Source::File(_)))) {
            warn_unused(&self.files.given(), "without --frozen FILE");
        }
        core.spec().warnings().iter().for_each(|warning| note(format_args!("warning: {warning}")));
        Ok(core)
    }
}

/// Warns of each option that it has no effect, as in `circumstance`.
pub fn warn_unused(options: &[&str], circumstance: impl Display) {
    options.iter().for_each(|option| note(format_args!("warning: {option} has no effect {circumstance}")));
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
