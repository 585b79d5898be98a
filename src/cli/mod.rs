//! The command line: one file a subcommand.

mod alist;
mod args;
mod completions;
mod construct;
mod cosim;
mod decode;
mod encode;
mod generate;
mod merge;
mod output;
mod plot;
mod progress;
mod registers;
mod select;
mod simulate;
mod synth;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::{Error, Result};

/// Generates a Verilog decoder for a polar code: belief propagation on a list of graphs, SCL, or both.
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
  polargen --config generated/polargen.toml --list 8 --out smaller/
  polargen simulate --n 1024 --list 32 --ebn0 2:0.25:3
  polargen cosim generated/ --ebn0 2.0 --frames 200
  polargen synth generated/ --target asic")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    generate: generate::Args,
}

#[derive(Debug, Subcommand)]
enum Command {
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
    fn run(self) -> Result<()> {
        match self.command {
            None => self.generate.run(),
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
    crate::interrupt::install();
    match Cli::parse().run() {
        Ok(()) => ExitCode::SUCCESS,
        // The reader, such as `head`, has all that it wants.
        Err(Error::Write { source, .. }) if source.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            // Nowhere is left to report a failure of standard error itself.
            let _ = writeln!(std::io::stderr(), "error: {error}");
            ExitCode::from(if matches!(error, Error::Input(_)) { 2 } else { 1 })
        }
    }
}
