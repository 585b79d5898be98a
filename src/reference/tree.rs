//! Successive cancellation as a list of steps over the decoding tree.
//!
//! The tree ends at nodes that are decoded whole. With min-sum LLRs that changes no decision, as
//! Hashemi et al. show in "Fast and Flexible Successive-Cancellation List Decoders for Polar Codes".

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Find this left child's LLRs from its parent's.
    Left,
    /// Find this right child's LLRs from its parent's and its sibling's bits.
    Right,
    /// Turn the bits of this node's children into its own.
    Combine,
    /// Decide a node whose positions are all frozen.
    Rate0,
    /// Decide a node in which only the last position is free.
    Repetition,
    /// Decide a node with no frozen position.
    Rate1,
}

/// An action on the node that covers 2^`level` positions from `start`.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub action: Action,
    pub level: usize,
    pub start: usize,
}

impl Step {
    #[inline(always)]
    pub fn size(self) -> usize {
        1 << self.level
    }

    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.size()
    }

    /// Does [`Action::Left`] or [`Action::Right`]: Kamenev's equations 3 and 2b.
    #[inline(always)]
    pub fn descend(self, parent: &[f32], bits: &[u8], child: &mut [f32]) {
        const SIGN: u32 = 1 << 31;
        let (top, bottom) = parent.split_at(child.len());
        let rows = child.iter_mut().zip(top.iter().zip(bottom));
        if self.action == Action::Left {
            for (out, (a, b)) in rows {
                let (a, b) = (a.to_bits(), b.to_bits());
                *out = f32::from_bits((a & !SIGN).min(b & !SIGN) | ((a ^ b) & SIGN));
            }
        } else {
            for ((out, (a, b)), &bit) in rows.zip(&bits[self.start - self.size()..self.start]) {
                *out = f32::from_bits(a.to_bits() ^ (u32::from(bit) << 31)) + b;
            }
        }
    }

    #[inline(always)]
    pub fn combine(self, bits: &mut [u8]) {
        let (top, bottom) = bits[self.span()].split_at_mut(self.size() / 2);
        top.iter_mut().zip(bottom).for_each(|(t, b)| *t ^= *b);
    }

    /// Gives a leaf its likeliest bits. Returns their cost, and what inverting all of a
    /// repetition node's bits would add to it.
    #[inline(always)]
    pub fn decide(self, llrs: &[f32], bits: &mut [u8]) -> (f32, f32) {
        let bits = &mut bits[self.span()];
        if self.action == Action::Rate1 {
            bits.iter_mut().zip(llrs).for_each(|(bit, &llr)| *bit = u8::from(llr < 0.0));
            return (0.0, 0.0);
        }
        let (mut zeros, mut ones) = (0.0, 0.0);
        for &llr in llrs {
            zeros -= if llr < 0.0 { llr } else { 0.0 };
            ones += if llr > 0.0 { llr } else { 0.0 };
        }
        let one = self.action == Action::Repetition && ones < zeros;
        bits.fill(u8::from(one));
        if one { (ones, zeros - ones) } else { (zeros, ones - zeros) }
    }
}

pub fn plan(frozen: &[bool]) -> Vec<Step> {
    let mut steps = Vec::new();
    visit(frozen, 0, &mut steps);
    steps
}

fn visit(frozen: &[bool], start: usize, steps: &mut Vec<Step>) {
    let (level, half) = (frozen.len().ilog2() as usize, frozen.len() / 2);
    let action = match frozen.iter().position(|&f| !f) {
        None => Action::Rate0,
        _ if !frozen.contains(&true) => Action::Rate1,
        Some(first) if first + 1 == frozen.len() => Action::Repetition,
        Some(_) => {
            steps.push(Step { action: Action::Left, level: level - 1, start });
            visit(&frozen[..half], start, steps);
            steps.push(Step { action: Action::Right, level: level - 1, start: start + half });
            visit(&frozen[half..], start + half, steps);
            Action::Combine
        }
    };
    steps.push(Step { action, level, start });
}
