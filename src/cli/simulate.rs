//! `polargen simulate`.

use crate::cli::args::{Printing, TimedArgs};
use crate::cli::output::{emit, note};
use crate::cli::progress::Progress;
use crate::error::{Error, Result};
use crate::interrupt;
use crate::reference::DecoderChoice;
use crate::results::record;
use crate::results::report::Style;
use crate::simulation::{CurveOptions, Event};

/// Measure error rates and cycles per frame
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  polargen simulate --ebn0 2:0.25:3
  polargen simulate --construction tuned --ebn0 2.65 --errors 200 --out tuned.jsonl
  polargen simulate --nr uplink --a 40 --e 160 --ebn0 3,4 --frames 1e5 --noise-frames 1e4 --json
  polargen simulate --nr downlink --a 39 --e 216 --modulation qpsk --fading block:18 --esn0 -2:2:8
  polargen simulate --engine scl --target-bler 1e-3
  polargen simulate --ebn0 2.5,3 --interval 200
  polargen simulate --ebn0 3.5 --errors 400 --shard 3/16 --out shard-3.jsonl")]
pub struct Args {
    #[command(flatten)]
    curve: CurveOptions,
    #[command(flatten)]
    printing: Printing,
    #[command(flatten)]
    spec: TimedArgs,
    #[command(flatten)]
    choice: DecoderChoice,
}

impl Args {
    pub fn run(mut self) -> Result<()> {
        self.curve.check(&self.choice)?;
        let out = self.curve.out.as_deref();
        if let Some(path) = out.filter(|path| path.is_file())
            && let Some(point) = record::read(path).unwrap_or_default().first()
        {
            self.spec.code.continue_file(path, &point.run.settings, &self.choice);
        }
        let core = self.spec.resolve_for(&self.choice)?;
        let running = Style::Table(self.curve.running_extras());
        let (mut style, mut bar) = (running, None);
        let print = |event: Event| {
            match event {
                Event::Begun { extras, is_continued } => {
                    if let Some(path) = out.filter(|_| is_continued) {
                        note(format_args!("continuing from {}", path.display()));
                    }
                    style = self.printing.style(extras);
                    style.header().map_or(Ok(()), emit)?;
                }
                Event::Counted { record, of_point, .. } => {
                    bar.get_or_insert_with(Progress::new).show(of_point, || running.row(record));
                }
                Event::Measured(record) => {
                    bar = None;
                    emit(style.row(record))?;
                }
                Event::Found { bler, ebn0_db } => {
                    note(format_args!("the block error rate is about {bler:e} at Eb/N0 = {ebn0_db} dB"));
                }
            }
            Ok(())
        };
        match (self.curve.run(&core, &self.choice, self.spec.claims(), interrupt::defer(), print), out) {
            (Err(Error::Stopped), Some(_)) => {
                Err(Error::Tool("interrupted; the same command continues from here".into()))
            }
            (Err(Error::Stopped), None) => {
                Err(Error::Tool("interrupted; with --out FILE, a run can be continued".into()))
            }
            (outcome, _) => outcome,
        }
    }
}
