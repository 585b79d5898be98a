//! The options that make `encode`, `decode` and the models scramble and descramble.

use clap::Args;
use serde::{Deserialize, Serialize};

use super::Spec;
use super::options::parse_rnti;
use crate::code::Scrambling;
use crate::code::broadcast::{L_MAX, MAX_CELL_ID, SyncBlock};
use crate::code::nr::Link;
use crate::error::{Result, refuse};

/// How a 5G downlink channel is scrambled.
#[derive(Clone, Debug, Default, PartialEq, Args, Serialize, Deserialize)]
#[command(next_help_heading = "5G scrambling", about = None, long_about = None)]
#[serde(default, rename_all = "kebab-case")]
pub struct ScramblingOptions {
    /// With --nr downlink, scramble the sent bits with this identity, n_ID, from 0 to 65535
    #[arg(long, value_name = "ID")]
    pub scrambling_id: Option<u16>,
    /// The RNTI of that scrambling, n_RNTI, in decimal or as 0x... [default: 0]
    #[arg(long, value_name = "RNTI", value_parser = parse_rnti)]
    pub scrambling_rnti: Option<u16>,
    /// With --nr bch, work on the whole broadcast channel of this cell, from 0 to 1007
    ///
    /// The payload is then the 24 bits of the MIB and 8 timing bits, before they are interleaved and scrambled.
    #[arg(long, value_name = "ID")]
    pub cell_id: Option<u16>,
    /// The most synchronisation blocks in a half frame of that cell: 4, 8 or 64
    #[arg(long, value_name = "L")]
    pub l_max: Option<u8>,
    /// The index of the synchronisation block. Decoding needs only its lowest three bits
    #[arg(long, value_name = "INDEX")]
    pub ssb_index: Option<u8>,
}

impl ScramblingOptions {
    /// The scrambling of the frames of `spec`.
    pub fn resolve(&self, spec: &Spec) -> Result<Scrambling> {
        let link = spec.origin().format().map(|format| format.link());
        let names_pdcch = self.scrambling_id.or(self.scrambling_rnti).is_some();
        let names_pbch = self.cell_id.is_some() || self.l_max.or(self.ssb_index).is_some();
        if names_pdcch && link != Some(Link::Downlink) {
            refuse!(
                "--scrambling-id and --scrambling-rnti are for --nr downlink; the broadcast channel takes --cell-id"
            );
        }
        if names_pbch && link != Some(Link::Bch) {
            refuse!("--cell-id, --l-max and --ssb-index are for --nr bch; a DCI takes --scrambling-id");
        }
        let length = spec.chain().transmitted_bits();
        match self.scrambling_id {
            Some(identity) => Ok(Scrambling::of_pdcch(identity, self.scrambling_rnti.unwrap_or(0), length)),
            None if names_pdcch => refuse!("--scrambling-rnti needs --scrambling-id; add that"),
            None if names_pbch => self.block().map(Scrambling::of_pbch),
            None => Ok(Scrambling::default()),
        }
    }

    fn block(&self) -> Result<SyncBlock> {
        let (Some(cell_id), Some(l_max), Some(index)) = (self.cell_id, self.l_max, self.ssb_index) else {
            refuse!("the broadcast channel's scrambling needs all of --cell-id, --l-max and --ssb-index");
        };
        if cell_id > MAX_CELL_ID {
            refuse!("--cell-id {cell_id}: use 0 to {MAX_CELL_ID}");
        }
        if !L_MAX.contains(&l_max) {
            refuse!("--l-max {l_max}: use 4, 8 or 64");
        }
        if index >= l_max {
            refuse!("--ssb-index {index}: with --l-max {l_max}, use 0 to {}", l_max - 1);
        }
        Ok(SyncBlock { cell_id, l_max, index })
    }
}
