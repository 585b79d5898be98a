//! `polargen completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::Cli;
use crate::cli::output::emit;
use crate::error::Result;

/// Print a script of completions for a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  polargen completions bash > ~/.local/share/bash-completion/completions/polargen
  polargen completions zsh > ~/.zfunc/_polargen
  polargen completions fish > ~/.config/fish/completions/polargen.fish")]
pub struct Args {
    /// The shell to write for
    shell: Shell,
}

impl Args {
    pub fn run(self) -> Result<()> {
        // clap_complete panics when a write fails, so it must not write to a pipe itself.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "polargen", &mut script);
        emit(String::from_utf8_lossy(&script).trim_end())
    }
}
