//! The command line: one file a subcommand.

mod alist;
mod args;
mod completions;
mod construct;
mod cosim;
mod decode;
mod encode;
mod explore;
mod generate;
mod merge;
mod output;
mod plot;
mod progress;
mod registers;
mod select;
mod simulate;
mod synth;

use std::ffi::OsString;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;
use std::sync::OnceLock;

use clap::{Arg, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::error::{Error, Result};

/// The program's name and its arguments, which the searches record in their files.
static ARGUMENTS: OnceLock<Vec<OsString>> = OnceLock::new();

/// The options of generation that `-h` shows. Only `--help` has the others, so that `-h` fits a screen.
const MAIN_OPTIONS: [&str; 11] =
    ["out", "config", "n", "k", "crc", "nr", "a", "e", "engine", "list", "budget"];

/// Generates a Verilog decoder for a polar code, with its datasheet and a testbench
///
/// Without a command, polargen writes a core into the folder --out. The core decodes by belief propagation
/// on a list of graphs (BPL), by successive cancellation with a list (SCL), or by both. Its input is a
/// log-likelihood ratio (LLR) for each code bit. The commands simulate, verify and synthesize such a core.
#[derive(Debug, Parser)]
#[command(
    name = "polargen",
    version,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
#[command(after_help = "Examples:
  polargen --n 1024 --list 32 --out generated/
  polargen --nr downlink --a 39 --e 432 --engine scl --out pdcch/
  polargen simulate --config generated/polargen.toml --ebn0 2:0.25:3

`polargen --help` lists every option, and `polargen COMMAND -h` describes a command.")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    generate: generate::Args,
}

#[derive(Debug, Subcommand)]
enum Command {
    Explore(explore::Args),
    Encode(encode::Args),
    Decode(decode::Args),
    Simulate(simulate::Args),
    Merge(merge::Args),
    Plot(plot::Args),
    Select(select::Args),
    Construct(construct::Args),
    Alist(alist::Args),
    Cosim(cosim::Args),
    Synth(synth::Args),
    Registers(registers::Args),
    Completions(completions::Args),
}

impl Cli {
    /// The command line, in which every `-h` leaves out the less common options of a core.
    fn with_short_help() -> clap::Command {
        let command = Self::command();
        let is_rare = |arg: &&Arg| arg.get_long().is_some_and(|long| !MAIN_OPTIONS.contains(&long));
        let name = |arg: &Arg| (arg.get_id().clone(), arg.get_help_heading().map(String::from));
        let rare: Vec<_> = command.get_arguments().filter(is_rare).map(name).collect();
        let shorten = |arg: Arg| match rare.contains(&name(&arg)) {
            true => arg.hide_short_help(true),
            false => arg,
        };
        // An option without a heading is a command's own, even if generation has one of that name.
        let shorten_shared = |arg: Arg| if arg.get_help_heading().is_some() { shorten(arg) } else { arg };
        command.mut_args(shorten).mut_subcommands(|subcommand| subcommand.mut_args(shorten_shared))
    }

    fn run(self) -> Result<()> {
        match self.command {
            None => self.generate.run(),
            Some(Command::Explore(args)) => args.run(),
            Some(Command::Encode(args)) => args.run(),
            Some(Command::Decode(args)) => args.run(),
            Some(Command::Simulate(args)) => args.run(),
            Some(Command::Merge(args)) => args.run(),
            Some(Command::Plot(args)) => args.run(),
            Some(Command::Select(args)) => args.run(),
            Some(Command::Construct(args)) => args.run(),
            Some(Command::Alist(args)) => args.run(),
            Some(Command::Cosim(args)) => args.run(),
            Some(Command::Synth(args)) => args.run(),
            Some(Command::Registers(args)) => args.run(),
            Some(Command::Completions(args)) => args.run(),
        }
    }
}

/// Runs the `polargen` program on this process's arguments, and installs its handlers for signals.
///
/// The exit status is 0 when done, 1 for a mismatch or a failure, and 2 for bad input.
pub fn run_command_line() -> ExitCode {
    ExitCode::from(run_command_line_with(std::env::args_os()))
}

/// The same for a process that has other arguments, such as a Python interpreter. The first of `arguments` is the
/// program's name. It returns the exit status, or ends the process with it, so call it only once.
pub fn run_command_line_with(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    crate::interrupt::install();
    let arguments = ARGUMENTS.get_or_init(|| arguments.into_iter().map(Into::into).collect());
    let matches = Cli::with_short_help().get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    match cli.run().and_then(|()| std::io::stdout().flush().map_err(Error::stdout)) {
        Ok(()) => 0,
        // The reader, such as `head`, has all that it wants.
        Err(Error::Write { source, .. }) if source.kind() == ErrorKind::BrokenPipe => 0,
        Err(error) => {
            // Nowhere is left to report a failure of standard error itself.
            let _ = writeln!(std::io::stderr(), "error: {error}");
            if matches!(error, Error::Input(_)) { 2 } else { 1 }
        }
    }
}
