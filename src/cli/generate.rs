//! `polargen --out DIR`.

use std::path::PathBuf;

use crate::api::hardware_warnings;
use crate::cli::args::SpecArgs;
use crate::cli::output::{emit_json, note, warn};
use crate::core::{CoreOptions, Estimate, HardwareOptions};
use crate::error::{Result, refuse};
use crate::package;
use crate::receiver::Receiver;
use crate::reference::{DecoderChoice, Kind};

#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Args {
    /// The folder to write the core into
    #[arg(long, value_name = "DIR", required = true)]
    out: Option<PathBuf>,
    /// Print the folder, the top module, the files and an estimate of the size as one JSON object
    #[arg(long)]
    json: bool,
    /// Taken only to explain that the other decoders have no Verilog.
    #[arg(long, hide = true, default_value = "bpl")]
    decoder: Kind,
    #[command(flatten)]
    spec: SpecArgs,
    #[command(flatten)]
    hardware: HardwareOptions,
    #[command(flatten)]
    core: CoreOptions,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let Some(out) = self.out else { refuse!("--out is missing; name the folder for the core") };
        DecoderChoice { decoder: self.decoder, ..DecoderChoice::default() }.check_verilog()?;
        let config = self.spec.config(&self.hardware, &self.core)?;
        let core = self.spec.checked(&config)?;
        let folder = package::generate(&config, &core)?;
        warn(folder.write(&out)?);
        warn(hardware_warnings(&core));
        let estimate =
            Receiver::of(&config)?.map_or_else(|| Estimate::new(&core), |receiver| receiver.estimate());
        if self.json {
            let files: Vec<&str> = folder.files().map(|(path, _)| path).collect();
            return emit_json(
                &serde_json::json!({ "out": out.to_string_lossy(), "top": core.name(), "files": files, "estimate": estimate }),
            );
        }
        note(format_args!("wrote {} to {}; README.md there is its datasheet", core.name(), out.display()));
        note(format_args!("{estimate}"));
        Ok(())
    }
}
