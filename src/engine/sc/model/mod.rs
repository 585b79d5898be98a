//! Two bit-true models of the streaming SC engine. Their results do not depend on the engine's lanes.

mod fast;

pub use self::fast::Fast;
use super::tree::{Kind, Node};
use crate::code::{Code, transform};
use crate::decoder::{Block, BlockDecoder};
use crate::stream::input::Channel;

/// Finds the codeword of a block.
pub trait Search: Send {
    fn codeword(&mut self, llrs: &[i16]) -> Vec<u8>;
}

/// A search, and the CRC test of its word.
pub struct Tested<S> {
    pub search: S,
    pub code: Code,
    /// Whether a second engine decodes the blocks that fail.
    pub is_retried: bool,
}

impl<S: Search> BlockDecoder for Tested<S> {
    fn decode_block(&mut self, channel: &Channel<i16>, block: Block) -> Block {
        let mut word = self.search.codeword(&channel.messages);
        transform(&mut word);
        let ok = self.code.checks_hold(&word);
        if ok || !self.is_retried { Block { word, ok, by_sc: true, ..block } } else { block }
    }
}

/// How the engine narrows the core's LLRs.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// The lowest bits of a magnitude that are dropped.
    pub dropped_bits: usize,
    /// The greatest magnitude that is left.
    pub most: i16,
}

/// An LLR as the hardware holds it. A zero has a sign too.
#[derive(Clone, Copy)]
struct Llr {
    negative: bool,
    magnitude: i16,
}

/// The readable specification.
pub struct Plain {
    pub tree: Node,
    pub format: Format,
}

impl Search for Plain {
    fn codeword(&mut self, llrs: &[i16]) -> Vec<u8> {
        let narrow = |&llr: &i16| Llr { negative: llr < 0, magnitude: llr.abs() >> self.format.dropped_bits };
        let bits = self.decide(&self.tree, &llrs.iter().map(narrow).collect::<Vec<_>>());
        bits.into_iter().map(u8::from).collect()
    }
}

impl Plain {
    fn decide(&self, node: &Node, llrs: &[Llr]) -> Vec<bool> {
        let mut signs: Vec<bool> = llrs.iter().map(|llr| llr.negative).collect();
        match &node.kind {
            Kind::Rate0 => vec![false; node.size],
            Kind::Rate1 => signs,
            Kind::Repetition => {
                let value = |llr: &Llr| i32::from(if llr.negative { -llr.magnitude } else { llr.magnitude });
                vec![llrs.iter().map(value).sum::<i32>() < 0; node.size]
            }
            Kind::Parity => {
                let weakest =
                    (0..node.size).min_by_key(|&i| llrs[i].magnitude).expect("a node has positions");
                signs[weakest] ^= signs.iter().filter(|&&negative| negative).count() % 2 == 1;
                signs
            }
            Kind::Branch(children) => {
                let pairs = || llrs.iter().zip(&llrs[node.size / 2..]);
                let f = |(a, b): (&Llr, &Llr)| Llr {
                    negative: a.negative != b.negative,
                    magnitude: a.magnitude.min(b.magnitude),
                };
                let left = self.decide(&children[0], &pairs().map(f).collect::<Vec<_>>());
                let g = |((a, b), &bit): ((&Llr, &Llr), &bool)| match (a.negative != bit) == b.negative {
                    true => Llr { magnitude: (a.magnitude + b.magnitude).min(self.format.most), ..*b },
                    false => Llr {
                        negative: b.negative != (a.magnitude > b.magnitude),
                        magnitude: (a.magnitude - b.magnitude).abs(),
                    },
                };
                let right = self.decide(&children[1], &pairs().zip(&left).map(g).collect::<Vec<_>>());
                left.iter()
                    .zip(&right)
                    .map(|(left, right)| left != right)
                    .chain(right.iter().copied())
                    .collect()
            }
        }
    }
}
