//! `polargen explore`.

use std::path::PathBuf;

use itertools::Itertools;

use crate::cli::output::{emit, emit_json, note, warn};
use crate::cli::progress::Progress;
use crate::error::{Error, Result};
use crate::explore::{Design, Exploration, PICTURE, Request, decimals};
use crate::interrupt;

const COLUMNS: [&str; 13] = [
    "design",
    "Eb/N0",
    "LUTs",
    "RAMs",
    "mean Mb/s",
    "guaranteed",
    "buffer",
    "latency",
    "frames",
    "errors",
    "BLER",
    "95% interval",
    "undetected",
];

/// Find the best cores for a link
///
/// It searches engines, widths, list sizes, message formats, constructions and CRCs within your limits. It
/// reports the designs that no other beats in both size and the Eb/N0 that they need.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  polargen explore --k 750 --e 1500 --crc crc32 --bler 1e-4 --mbps 200 --clock-mhz 200 --luts 60000 --out designs/
  polargen explore --k 100 --rate 1/3:1/2 --bler 1e-3 --target ecp5 --luts 20000 --latency-us 10
  polargen --config designs/1.toml --out generated/")]
pub struct Args {
    /// Write each design's TOML file and a picture into this folder. The same command continues from there
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print one JSON object for each design, best first
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    request: Request,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut bar = Progress::new();
        let show = |progress: &crate::explore::Progress| bar.show(progress.done, || progress.stage.clone());
        let outcome = crate::api::explore(&self.request, self.out.as_deref(), interrupt::defer(), show);
        drop(bar);
        let found = outcome.map_err(|error| match (error, &self.out) {
            (Error::Stopped, Some(_)) => {
                Error::Tool("interrupted; the same command continues from here".into())
            }
            (Error::Stopped, None) => {
                Error::Tool("interrupted; with --out DIR, a search can be continued".into())
            }
            (other, _) => other,
        })?;
        let shortfall = found.shortfall_message();
        let Exploration { designs, warnings, .. } = found;
        warn(warnings);
        match self.json {
            true => designs.iter().try_for_each(emit_json)?,
            false => emit([table(&designs), options(&designs), self.legend(&designs)].join("\n\n"))?,
        }
        if let Some(out) = &self.out {
            let files = designs.iter().filter_map(|design| design.config.as_ref()).collect_vec();
            let range = [files.first(), files.last()].into_iter().flatten().dedup().join(" to ");
            note(format_args!("wrote {range}, and {}", out.join(PICTURE).display()));
        }
        shortfall.map_or(Ok(()), |message| Err(Error::Tool(message)))
    }

    /// What the figures rest on, and whether each throughput is guaranteed.
    fn legend(&self, designs: &[Design]) -> String {
        let Request { target, clock_mhz, mbps, .. } = self.request;
        let mut lines = vec![
            format!(
                "Sizes are estimates, in {} and block RAMs. Latency is the worst in an idle core.",
                target.luts()
            ),
            format!("Throughput and latency assume your clock of {clock_mhz} MHz, which was not checked."),
        ];
        for guaranteed in [true, false] {
            let names = names(designs).filter(|(_, design)| design.guaranteed == guaranteed);
            let names = names.map(|(name, _)| name).collect_vec();
            let subject = match mbps.filter(|_| designs[0].buffer_frames.is_some()) {
                Some(mbps) => format!("{mbps} Mb/s"),
                None => "throughput".into(),
            };
            let owners = match &names[..] {
                _ if !designs[0].fits => "the nearest design".into(),
                [name] => format!("design {name}"),
                _ => format!("designs {}", names.join(", ")),
            };
            lines.extend((!names.is_empty()).then(|| match guaranteed {
                true => format!("The {subject} of {owners} is guaranteed on any input."),
                false => format!(
                    "The {subject} of {owners} is a mean from its Eb/N0 on, and needs an input buffer."
                ),
            }));
        }
        lines.join("\n")
    }
}

fn names(designs: &[Design]) -> impl Iterator<Item = (String, &Design)> {
    (1..)
        .zip(designs)
        .map(|(number, design)| (if design.fits { format!("{number}") } else { "nearest".into() }, design))
}

fn table(designs: &[Design]) -> String {
    let short = |value: f64| format!("{value:.*}", decimals(value));
    let row = |(name, design): (String, &Design)| {
        [
            name,
            format!("{:.2}", design.ebn0_db),
            design.luts.to_string(),
            design.block_rams.to_string(),
            short(design.mbps),
            short(design.guaranteed_mbps),
            design.buffer_frames.map_or("-".into(), |frames| frames.to_string()),
            format!("{} us", short(design.latency_us)),
            design.frames.to_string(),
            design.block_errors.to_string(),
            format!("{:.1e}", design.bler),
            format!("{:.1e}..{:.1e}", design.bler_low, design.bler_high),
            design.undetected_errors.to_string(),
        ]
    };
    let rows = [COLUMNS.map(String::from)].into_iter().chain(names(designs).map(row)).collect_vec();
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let aligned = |row: &[String; COLUMNS.len()]| {
        row.iter().enumerate().map(|(column, cell)| format!("{cell:>0$}", width(column))).join("  ")
    };
    rows.iter().map(aligned).join("\n")
}

fn options(designs: &[Design]) -> String {
    names(designs).map(|(name, design)| format!("{name}: {}", design.options)).join("\n")
}
