//! The fast model of the streaming SC engine, which runs the tree as a list of steps.

use super::{Format, Search};
use crate::engine::sc::tree::{Kind, Node};
use crate::simd::vectorised;

/// The lengths of the branches that are skipped if their signs already form a codeword.
const SKIPPED: std::ops::RangeInclusive<usize> = 8..=64;

/// One operation of the fast model, on a node of `size` positions from position `first`.
#[derive(Clone, Copy)]
struct Step {
    operation: Operation,
    size: usize,
    first: usize,
}

#[derive(Clone, Copy)]
enum Operation {
    /// Takes the signs if they form a codeword, and then skips so many steps.
    Shortcut {
        frozen: u64,
        steps: usize,
    },
    F,
    G,
    Join,
    Rate1,
    Repetition,
    Parity,
}

/// The model holds an LLR of sign s and magnitude m as the odd number s (2m + 1), which keeps the sign of a zero.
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
                let start = self.steps.len();
                self.steps.extend((children[0].free > 0).then(|| step(Operation::F)));
                self.plan(&children[0], first);
                self.steps.push(step(Operation::G));
                self.plan(&children[1], first + node.size / 2);
                self.steps.push(step(Operation::Join));
                if SKIPPED.contains(&node.size) {
                    let steps = self.steps.len() - start;
                    self.steps.insert(start, step(Operation::Shortcut { frozen: frozen_mask(node), steps }));
                }
            }
        }
    }
}

/// A bit for each frozen position of a node of up to 64 positions.
fn frozen_mask(node: &Node) -> u64 {
    match &node.kind {
        Kind::Branch(children) => frozen_mask(&children[0]) | frozen_mask(&children[1]) << (node.size / 2),
        _ => (0..node.size - node.free).fold(0, |mask, position| mask | 1 << position),
    }
}

impl Search for Fast {
    fn codeword(&mut self, channel: &[i16]) -> Vec<u8> {
        let (mut bits, Format { dropped_bits, most }) = (vec![0; channel.len()], self.format);
        vectorised!({
            // What the loops use must be local, or each store might change it.
            let (steps, llrs, bits, most) = (&self.steps[..], &mut self.llrs[..], &mut bits[..], most);
            for (odd, &llr) in llrs[channel.len()..].iter_mut().zip(channel) {
                *odd = with_sign(llr.wrapping_abs() >> dropped_bits << 1 | 1, llr);
            }
            let mut next = 0;
            while let Some(&Step { operation, size, first }) = steps.get(next) {
                // With a constant size, a short step has no loop.
                next += 1 + match size {
                    2 => run(operation, 2, llrs, &mut bits[first..], most),
                    4 => run(operation, 4, llrs, &mut bits[first..], most),
                    8 => run(operation, 8, llrs, &mut bits[first..], most),
                    16 => run(operation, 16, llrs, &mut bits[first..], most),
                    32 => run(operation, 32, llrs, &mut bits[first..], most),
                    64 => run(operation, 64, llrs, &mut bits[first..], most),
                    _ => run(operation, size, llrs, &mut bits[first..], most),
                };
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

/// Writes the signs of `llrs` to `bits` if they form a codeword, and says whether they do. SC would decide the same
/// bits, unless an LLR is zero.
#[inline(always)]
fn take_signs(llrs: &[i16], frozen: u64, bits: &mut [u8]) -> bool {
    /// A multiplication by this collects the lowest bits of eight bytes in the highest byte.
    const COLLECT: u64 = 0x0102_0408_1020_4080;
    let (mut signs, mut has_zero) = ([0; 64], false);
    for (sign, &llr) in signs.iter_mut().zip(llrs) {
        *sign = u8::from(llr < 0);
        has_zero |= llr.wrapping_abs() == 1;
    }
    let bytes = signs.as_chunks().0.iter().take(llrs.len() / 8).rev();
    let mut word =
        bytes.fold(0, |word, &eight| word << 8 | u64::from_le_bytes(eight).wrapping_mul(COLLECT) >> 56);
    for stage in 0..llrs.len().ilog2().min(6) {
        let distance = 1 << stage;
        word ^= word >> distance & (u64::MAX / ((1 << distance) + 1));
    }
    let is_codeword = word & frozen == 0 && !has_zero;
    if is_codeword {
        bits.iter_mut().zip(signs).for_each(|(bit, sign)| *bit = sign);
    }
    is_codeword
}

/// Runs one step, and gives the number of steps to skip after it.
#[inline(always)]
fn run(operation: Operation, size: usize, llrs: &mut [i16], bits: &mut [u8], most: i16) -> usize {
    let (half, bits) = (size / 2, &mut bits[..size]);
    let (below, own) = llrs[..2 * size].split_at_mut(size);
    let (child, (a, b)) = (&mut below[size - half..], own.split_at(half));
    match operation {
        Operation::Shortcut { frozen, steps } => {
            return if take_signs(own, frozen, bits) { steps } else { 0 };
        }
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
    0
}
