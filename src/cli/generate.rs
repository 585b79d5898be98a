//! `polargen --out DIR`.

use std::path::PathBuf;

use super::shared::{SpecArgs, emit_json, note};
use crate::decoder::catalog::{DecoderChoice, Kind};
use crate::error::{Result, refuse};
use crate::rtl;
use crate::spec::CoreOptions;

#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Args {
    /// The folder to write the core into
    #[arg(long, value_name = "DIR", required = true)]
    out: Option<PathBuf>,
    /// Print the folder, the top module and the files as one JSON object
    #[arg(long)]
    json: bool,
    /// Taken only to explain that the other decoders have no Verilog.
    #[arg(long, hide = true, default_value = "bpl")]
    decoder: Kind,
    #[command(flatten)]
    spec: SpecArgs,
    #[command(flatten)]
    core: CoreOptions,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let Some(out) = self.out else { refuse!("--out is missing; name the folder for the core") };
        DecoderChoice { decoder: self.decoder, ..DecoderChoice::default() }.check_verilog()?;
        let core = self.spec.resolve_with(&self.core)?;
        let folder = rtl::render(&core)?;
        folder.write(&out)?.iter().for_each(|warning| note(format_args!("warning: {warning}")));
        if self.json {
            let files: Vec<&str> = folder.files().map(|(path, _)| path).collect();
            return emit_json(
                &serde_json::json!({ "out": out.to_string_lossy(), "top": core.name(), "files": files }),
            );
        }
        note(format_args!("wrote {} to {}; README.md there is its datasheet", core.name(), out.display()));
        Ok(())
    }
}
