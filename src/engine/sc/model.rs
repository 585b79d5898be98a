//! Two bit-true models of the streaming SC engine. Their results do not depend on the engine's lanes.

use super::tree::{Kind, Node};
use crate::code::{Code, transform};
use crate::decoder::{Block, BlockDecoder};
use crate::simd::vectorised;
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

/// One operation of the fast model, on a node of `size` positions from position `first`.
#[derive(Clone, Copy)]
struct Step {
    operation: Operation,
    size: usize,
    first: usize,
}

#[derive(Clone, Copy)]
enum Operation {
    F,
    G,
    Join,
    Rate1,
    Repetition,
    Parity,
}

/// The fast model, which runs the tree as a list of steps. It holds an LLR of sign s and magnitude m as the
/// odd number s (2m + 1), which keeps the sign of a zero.
pub struct Fast {
    steps: Vec<Step>,
    format: Format,
    /// The LLRs of the current node of each size begin at that size.
    llrs: Vec<i16>,
}

impl Fast {
    pub fn new(tree: &Node, format: Format) -> Self {
        let mut fast = Self { steps: Vec::new(), format, llrs: vec![0; 2 * tree.size] };
        fast.plan(tree, 0);
        fast
    }

    fn plan(&mut self, node: &Node, first: usize) {
        let step = |operation| Step { operation, size: node.size, first };
        match &node.kind {
            Kind::Rate0 => {}
            Kind::Rate1 => self.steps.push(step(Operation::Rate1)),
            Kind::Repetition => self.steps.push(step(Operation::Repetition)),
            Kind::Parity => self.steps.push(step(Operation::Parity)),
            Kind::Branch(children) => {
                self.steps.extend((children[0].free > 0).then(|| step(Operation::F)));
                self.plan(&children[0], first);
                self.steps.push(step(Operation::G));
                self.plan(&children[1], first + node.size / 2);
                self.steps.push(step(Operation::Join));
            }
        }
    }
}

impl Search for Fast {
    fn codeword(&mut self, channel: &[i16]) -> Vec<u8> {
        let (mut bits, Format { dropped_bits, most }) = (vec![0; channel.len()], self.format);
        let (steps, llrs) = (&self.steps, &mut self.llrs);
        vectorised!({
            for (odd, &llr) in llrs[channel.len()..].iter_mut().zip(channel) {
                *odd = with_sign(llr.wrapping_abs() >> dropped_bits << 1 | 1, llr);
            }
            for &Step { operation, size, first } in steps {
                // With a constant size, a short step has no loop.
                match size {
                    2 => run(operation, 2, llrs, &mut bits[first..], most),
                    4 => run(operation, 4, llrs, &mut bits[first..], most),
                    8 => run(operation, 8, llrs, &mut bits[first..], most),
                    16 => run(operation, 16, llrs, &mut bits[first..], most),
                    32 => run(operation, 32, llrs, &mut bits[first..], most),
                    _ => run(operation, size, llrs, &mut bits[first..], most),
                }
            }
        });
        bits
    }
}

/// Nothing in the fast model overflows. Its operations wrap, so that they vectorise with overflow checks too.
#[inline(always)]
fn with_sign(magnitude: i16, signed: i16) -> i16 {
    (magnitude ^ (signed >> 15)).wrapping_sub(signed >> 15)
}

#[inline(always)]
fn run(operation: Operation, size: usize, llrs: &mut [i16], bits: &mut [u8], most: i16) {
    let (half, bits) = (size / 2, &mut bits[..size]);
    let (below, own) = llrs[..2 * size].split_at_mut(size);
    let (child, (a, b)) = (&mut below[size - half..], own.split_at(half));
    match operation {
        Operation::F => {
            for ((llr, &a), &b) in child.iter_mut().zip(a).zip(b) {
                *llr = with_sign(a.wrapping_abs().min(b.wrapping_abs()), a ^ b);
            }
        }
        Operation::G => {
            for (((llr, &a), &b), &bit) in child.iter_mut().zip(a).zip(b).zip(&*bits) {
                let a = with_sign(a, i16::from(bit).wrapping_neg());
                let sum = a.wrapping_add(b);
                // The sum of two odd numbers is one too large if their signs agree, and else one too small.
                let magnitude =
                    sum.wrapping_abs().wrapping_add(if (a ^ b) < 0 { 1 } else { -1 }).min(most << 1 | 1);
                *llr = with_sign(magnitude, if sum == 0 { b } else { sum });
            }
        }
        Operation::Join => {
            let (left, right) = bits.split_at_mut(half);
            left.iter_mut().zip(right).for_each(|(left, right)| *left ^= *right);
        }
        Operation::Repetition => {
            let sum = own.iter().fold(0, |sum: i32, &llr| sum.wrapping_add(i32::from(llr / 2)));
            bits.fill(u8::from(sum < 0));
        }
        Operation::Rate1 | Operation::Parity => {
            bits.iter_mut().zip(&*own).for_each(|(bit, &llr)| *bit = u8::from(llr < 0));
            if matches!(operation, Operation::Parity) && own.iter().fold(0, |parity, llr| parity ^ llr) < 0 {
                let least = own.iter().map(|llr| llr.wrapping_abs()).min();
                bits[own.iter().position(|llr| Some(llr.abs()) == least).unwrap_or(0)] ^= 1;
            }
        }
    }
}
