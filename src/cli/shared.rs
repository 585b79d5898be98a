//! What the subcommands have in common.

use std::fmt::Display;
use std::io::Write;
use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::files::{Claims, FileOptions};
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

    /// Guards the files that these options name from being written.
    pub fn claims(&self) -> Claims {
        // A pipe cannot be read a second time.
        let stored =
            self.config.as_deref().filter(|path| path.is_file()).and_then(|path| Config::read(path).ok());
        let Config { options, core, .. } = stored.unwrap_or_default();
        let mut inputs = Vec::from_iter(&self.config);
        for options in core.entry.iter().flatten().map(|entry| &entry.0).chain([&options, &self.options]) {
            if let Some(Source::File(file)) = &options.frozen {
                inputs.push(file);
            }
            if let Some(Source::File(file)) = &options.graphs {
                inputs.push(file);
            }
        }
        Claims::reading(inputs)
    }

    /// The validated decoder, in the core whose cycles are reported.
    pub fn resolve(&self) -> Result<CoreSpec> {
        self.resolve_with(&CoreOptions::default())
    }

    pub fn resolve_with(&self, core: &CoreOptions) -> Result<CoreSpec> {
        let core = self.config(core)?.core_spec()?;
        core.spec().warnings().iter().for_each(|warning| note(format_args!("warning: {warning}")));
        Ok(core)
    }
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
