//! `polargen encode`.

use std::path::PathBuf;

use crate::cli::args::SpecArgs;
use crate::cli::output::{emit_as, warn, warn_unused};
use crate::error::Result;
use crate::files::{Input, Payloads};
use crate::reference::{DecoderChoice, Kind};

/// Encode each line of payload bits into a line of code bits
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  echo 1011 | polargen encode --n 8 --k 4 --crc none
  polargen encode --config generated/polargen.toml payloads.txt
  polargen encode --nr uplink --a 40 --e 108 payloads.npy")]
pub struct Args {
    /// A file of payloads as text, .npy or .mat, each with its first bit first [default: standard input]
    file: Option<PathBuf>,
    /// Print a JSON object for each frame, with payload and codeword
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    spec: SpecArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let core = self.spec.resolve()?;
        // Encoding uses none of the decoder's options. Nor does plain SC, so its list of unused options
        // serves here.
        warn_unused(&DecoderChoice::from(Kind::Sc).unused(&self.spec.options, core.spec()), "on encode");
        let chain = core.spec().chain();
        let mut payloads = Payloads::new(Input::file_or_stdin(self.file.as_deref())?, chain.payload_bits())?;
        while let Some(payload) = payloads.next() {
            warn(payloads.take_warnings());
            let payload = payload?;
            let codeword = digits(&chain.encode(&payload));
            let report = serde_json::json!({ "payload": digits(&payload), "codeword": codeword });
            emit_as(self.json, &report, codeword)?;
        }
        Ok(())
    }
}

pub(super) fn digits(bits: &[u8]) -> String {
    bits.iter().map(|&bit| char::from(b'0' + bit)).collect()
}
