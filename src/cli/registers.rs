//! `polargen registers`.

use std::path::PathBuf;

use crate::cli::args::SpecArgs;
use crate::cli::output::{emit, emit_as, note, warn};
use crate::core::registers::{Map, PAGE, Write};
use crate::core::timing::Bounds;
use crate::error::{Result, refuse};
use crate::flow::Design;
use crate::package::{self, FalseAlarms};

/// Print the writes that put a code into a programmable core
#[derive(Debug, clap::Args)]
#[command(
    after_help = "An option that you leave out, such as --n, --list or --iterations, has the core's own value.

Examples:
  polargen registers generated/ --index 1 --n 256 --k 100 --crc crc16
  polargen registers generated/ --index 2 --nr downlink --a 39 --e 216 --json
  polargen registers generated/ --nr uplink --a 20 --e 100 --c uci_20_100 > uci.h"
)]
pub struct Args {
    /// A folder that `polargen --programmable --out` wrote
    dir: PathBuf,
    /// The table entry to write, counted from 0
    #[arg(long, default_value_t = 0, conflicts_with = "c")]
    index: usize,
    /// Print the writes as a C array of this name, which the function in the core's header can put into any
    /// entry
    #[arg(long, value_name = "NAME", value_parser = parse_identifier, conflicts_with = "json")]
    c: Option<String>,
    /// Print one JSON object for each write
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    spec: SpecArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let core = Design::open(&self.dir)?.core;
        let (Some(map), Some(table)) = (Map::new(&core), core.table()) else {
            refuse!(
                "{} holds a fixed core, which has no registers; generate it with --programmable",
                self.dir.display()
            );
        };
        if self.index >= map.entries() {
            refuse!("--index {}: this core has entries 0 to {}", self.index, map.entries() - 1);
        }
        if let Some(name) = &self.c {
            let folder = package::render(&core, String::new())?;
            let headers = folder.files().filter(|(path, _)| path.ends_with(".h")).map(|(_, text)| text);
            package::check_c_array(name, core.name(), headers)?;
        }
        let config = self.spec.config(&Default::default(), &Default::default())?;
        let spec = table.resolve(&config.options, &config.files)?;
        warn(spec.warnings());
        if config.options.rnti.is_some() || config.options.other_rntis.is_some() {
            note("warning: --rnti is in no register; give each frame's RNTI in s_axis_tuser");
        }
        let Bounds { idle, loaded, .. } = Bounds::new(&core, &spec);
        note(format_args!(
            "latency: at most {idle} cycles in an idle core, and {loaded} behind frames that are no slower"
        ));
        let alarms = FalseAlarms::new(&core, &spec);
        note(format_args!("false alarms: noise passes with a probability of at most {}", alarms.figure()));
        warn(alarms.warning(&spec));
        let writes = map.writes(self.index, &spec);
        if let Some(name) = &self.c {
            emit(format_args!("static const struct {}_write {name}[] = {{", core.name()))?;
            for Write { address, value, register } in &writes {
                emit(format_args!("  {{0x{:03X}u, 0x{value:08X}u}}, /* {register} */", address % PAGE))?;
            }
            return emit("};");
        }
        writes.iter().try_for_each(|write @ Write { address, value, register }| {
            emit_as(self.json, write, format_args!("0x{address:05X} 0x{value:08X}  # {register}"))
        })
    }
}

fn parse_identifier(text: &str) -> std::result::Result<String, &'static str> {
    let fits = text.starts_with(|c: char| !c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    fits.then(|| text.into()).ok_or("use letters, digits and underscores, with no digit first")
}
