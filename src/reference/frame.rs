//! What the floating-point decoders share: rate recovery, and the choice among candidate words.

use crate::code::{Chain, Code};
use crate::decoder::{Block, Decoded, Decoder};

/// The LLR of a known bit, and the bound on all others. Sums of these stay finite.
const CERTAIN: f32 = 1e9;

/// Decodes the N finite LLRs of one code block.
pub trait BlockDecoder: Send {
    fn decode_block(&mut self, llrs: &[f32]) -> Block;
}

/// Turns a decoder of blocks into one of frames.
pub struct Framed<B> {
    chain: Chain,
    unit: B,
}

impl<B: BlockDecoder + 'static> Framed<B> {
    pub fn boxed(chain: &Chain, unit: B) -> Box<dyn Decoder> {
        Box::new(Self { chain: chain.clone(), unit })
    }
}

impl<B: BlockDecoder> Decoder for Framed<B> {
    fn decode(&mut self, llrs: &[f32]) -> Decoded {
        let finite = |&llr: &f32| if llr.is_nan() { 0.0 } else { llr.clamp(-CERTAIN, CERTAIN) };
        let llrs: Vec<f32> = llrs.iter().map(finite).collect();
        // An LLR of zero decides 0, and the all-zero word passes every check. So a frame with fewer nonzero
        // LLRs than payload bits is never called good.
        let determined = llrs.iter().filter(|&&llr| llr != 0.0).count() >= self.chain.payload_bits();
        let channels = self.chain.recover(&llrs, CERTAIN, |a, b| a + b);
        let blocks = channels.iter().map(|channel| self.unit.decode_block(channel));
        let blocks = blocks.map(|block| Block { ok: block.ok && determined, ..block }).collect();
        Decoded::new(&self.chain, blocks)
    }
}

/// The result of a decoder with one candidate, which is good if the CRC holds.
pub fn checked(code: &Code, word: Vec<u8>) -> Block {
    Block { ok: code.checks_hold(&word), word, ..Block::default() }
}

/// The sum of |LLR| where `codeword` differs from the hard decisions.
/// It orders codewords as their Euclidean distance from the channel output does.
pub fn discrepancy(codeword: &[u8], llrs: &[f32]) -> f32 {
    codeword.iter().zip(llrs).map(|(&bit, &llr)| (if bit == 0 { -llr } else { llr }).max(0.0)).sum()
}
