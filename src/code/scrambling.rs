//! What 5G NR's downlink puts around the chain of TS 38.212: the scrambling of the sent bits, and on the broadcast
//! channel that of the payload too.

use super::broadcast::{Broadcast, SENT_BITS, SyncBlock};
use super::{Chain, gold};
use crate::error::{Result, refuse};

/// The scrambling of one channel. The default changes nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scrambling {
    /// The bits that are added to the sent ones.
    sequence: Vec<u8>,
    block: Option<SyncBlock>,
}

impl Scrambling {
    /// That of a DCI of `length` sent bits (TS 38.211, 7.3.2.3).
    pub fn of_pdcch(identity: u16, rnti: u16, length: usize) -> Self {
        let seed = u32::from(rnti) << 16 | u32::from(identity);
        Self { sequence: gold::sequence(seed, 0).take(length).collect(), block: None }
    }

    /// That of the broadcast channel (TS 38.211, 7.3.3.1).
    pub fn of_pbch(block: SyncBlock) -> Self {
        let sequence = gold::sequence(block.cell_id.into(), usize::from(block.low_index()) * SENT_BITS);
        Self { sequence: sequence.take(SENT_BITS).collect(), block: Some(block) }
    }

    pub fn block(&self) -> Option<SyncBlock> {
        self.block
    }

    /// The sent bits for a payload.
    pub fn encode(&self, chain: &Chain, payload: &[u8]) -> Result<Vec<u8>> {
        if let Some(block) = self.block.filter(|block| block.index != block.low_index())
            && let index = block.unpack(payload).ssb_index
            && index != block.index
        {
            refuse!(
                "--ssb-index {}: the payload's last three bits belong to block {index}; correct them, or give the index's lowest three bits",
                block.index
            );
        }
        let mut bits = match self.block {
            Some(block) => chain.encode(&block.scrambled(payload)),
            None => chain.encode(payload),
        };
        bits.iter_mut().zip(&self.sequence).for_each(|(bit, flip)| *bit ^= flip);
        Ok(bits)
    }

    /// Negates the LLRs of the scrambled bits, which both scrambles and descrambles them.
    pub fn flip(&self, llrs: &mut [f32]) {
        llrs.iter_mut().zip(&self.sequence).filter(|(_, flip)| **flip == 1).for_each(|(llr, _)| *llr = -*llr);
    }

    /// The payload for the bits that a decoder gives, and what it says if it is the broadcast channel's.
    pub fn unpack(&self, decoded: &[u8]) -> (Vec<u8>, Option<Broadcast>) {
        let payload = self.block.map_or_else(|| decoded.to_vec(), |block| block.descrambled(decoded));
        let broadcast = self.block.map(|block| block.unpack(&payload));
        (payload, broadcast)
    }
}
