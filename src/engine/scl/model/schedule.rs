//! The steps of the search, which depend on the code alone.

use crate::code::Code;
use crate::spec::Spec;

/// The longest node that is decided whole. The hardware works on this many LLRs at a time.
pub const CHUNK: usize = 8;
/// The most forks of a rate-1 leaf.
pub const MOST_FORKS: usize = 4;

/// A node that is decided whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaf {
    /// Every position is frozen.
    Rate0,
    /// A parity-check bit of 5G NR, which follows from the path's earlier bits.
    ParityCheck,
    /// Every position but the last is frozen.
    Repetition,
    /// No position is frozen. A path takes the hard decisions, and forks on flipping each bit, or in a
    /// node of eight the less reliable bit of each pair.
    Rate1,
}

/// Finds the LLRs of the node of 2^`level` positions from `start`, and decides it if it is a leaf.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub level: usize,
    pub start: usize,
    pub leaf: Option<Leaf>,
}

impl Step {
    #[inline(always)]
    pub fn size(self) -> usize {
        1 << self.level
    }

    /// Whether the node is its parent's second child.
    #[inline(always)]
    pub fn is_right(self) -> bool {
        self.start & self.size() != 0
    }

    #[inline(always)]
    pub fn forks(self) -> usize {
        match self.leaf {
            Some(Leaf::Rate1) => self.size().min(MOST_FORKS),
            Some(Leaf::Repetition) => 1,
            _ => 0,
        }
    }
}

/// The positions of a code's parity-check bits.
pub fn parity_positions(spec: &Spec) -> &[usize] {
    &spec.code().check_positions()[spec.origin().crc().bits()..]
}

/// The steps in order. They skip the chunks before the first unfrozen position, where all paths are equal.
pub fn schedule(spec: &Spec) -> Vec<Step> {
    let (code, mut steps) = (spec.code(), Vec::new());
    let first = code.frozen().iter().position(|&frozen| !frozen).unwrap_or(0);
    let (mut start, mut level) = (first / CHUNK * CHUNK, code.stages() - 1);
    while start < code.length() {
        let step = Step {
            level,
            start: start >> level << level,
            leaf: leaf(code, parity_positions(spec), level, start),
        };
        steps.push(step);
        if step.leaf.is_some() {
            start += step.size();
            level = start.trailing_zeros() as usize;
        } else {
            level -= 1;
        }
    }
    steps
}

fn leaf(code: &Code, checks: &[usize], level: usize, start: usize) -> Option<Leaf> {
    let span = start..start + (1 << level);
    if span.len() > CHUNK || checks.iter().any(|check| span.contains(check)) {
        return (level == 0).then_some(Leaf::ParityCheck);
    }
    let frozen = &code.frozen()[span];
    match frozen.iter().position(|&frozen| !frozen) {
        None => Some(Leaf::Rate0),
        _ if !frozen.contains(&true) => Some(Leaf::Rate1),
        Some(first) => (first + 1 == frozen.len()).then_some(Leaf::Repetition),
    }
}
