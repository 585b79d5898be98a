//! `polargen encode`.

use std::path::PathBuf;

use crate::cli::args::{Resolved, SpecArgs};
use crate::cli::output::{emit_as, warn, warn_unused};
use crate::code::Scrambling;
use crate::code::broadcast::{MIB_BITS, SyncBlock};
use crate::error::{Result, refuse};
use crate::files::{Input, Payloads};
use crate::reference::{DecoderChoice, Kind};
use crate::spec::ScramblingOptions;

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
    #[command(flatten)]
    scrambling: ScramblingOptions,
    /// With --cell-id, take lines of 24 MIB bits, and send them in the frame of this number
    #[arg(long, value_parser = clap::value_parser!(u16).range(..1024))]
    sfn: Option<u16>,
    /// With --sfn, the half of that frame: 0 or 1 [default: 0]
    #[arg(long, value_name = "BIT", requires = "sfn", value_parser = clap::value_parser!(u8).range(..2))]
    half_frame: Option<u8>,
    /// With --sfn and an --l-max of 4 or 8, the highest bit of the subcarrier offset k_SSB [default: 0]
    #[arg(long, value_name = "BIT", requires = "sfn", value_parser = clap::value_parser!(u8).range(..2))]
    k_ssb_msb: Option<u8>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let Resolved { core, scrambling, .. } = self.spec.resolve_scrambled(&self.scrambling)?;
        // Encoding uses none of the decoder's options. Nor does plain SC, so its list of unused options
        // serves here.
        warn_unused(&DecoderChoice::from(Kind::Sc).unused(&self.spec.options, core.spec()), "on encode");
        let chain = core.spec().chain();
        let timed = self.timed_block(&scrambling)?;
        let bits = timed.map_or(chain.payload_bits(), |_| MIB_BITS);
        let mut payloads = Payloads::new(Input::file_or_stdin(self.file.as_deref())?, bits)?;
        while let Some(payload) = payloads.next() {
            warn(payloads.take_warnings());
            let mut payload = payload?;
            if let Some((block, sfn)) = timed {
                payload =
                    block.payload(&payload, sfn, self.half_frame.unwrap_or(0), self.k_ssb_msb.unwrap_or(0));
                if let of_mib = block.unpack(&payload).sfn
                    && of_mib != sfn
                {
                    refuse!(
                        "--sfn {sfn}: bits 1 to 6 of a MIB hold the top of the frame number, and make it {of_mib}; correct one"
                    );
                }
            }
            let codeword = digits(&scrambling.encode(chain, &payload)?);
            let report = serde_json::json!({ "payload": digits(&payload), "codeword": codeword });
            emit_as(self.json, &report, codeword)?;
        }
        Ok(())
    }

    /// The block and the frame in which each line is sent, if the lines are MIBs.
    fn timed_block(&self, scrambling: &Scrambling) -> Result<Option<(SyncBlock, u16)>> {
        match (scrambling.block(), self.sfn) {
            (None, Some(_)) => {
                refuse!("--sfn is for the whole broadcast channel; add --nr bch and --cell-id")
            }
            (Some(block), _) if block.l_max == 64 && self.k_ssb_msb == Some(1) => {
                refuse!(
                    "--k-ssb-msb 1: with --l-max 64, the block's index takes the place of that bit; leave it out"
                )
            }
            (block, sfn) => Ok(block.zip(sfn)),
        }
    }
}

pub(super) fn digits(bits: &[u8]) -> String {
    bits.iter().map(|&bit| char::from(b'0' + bit)).collect()
}
