//! The steps of the search, which depend on the code alone.

use crate::code::Code;
use crate::spec::Spec;

/// The longest node that is decided whole. The hardware works on this many LLRs at a time.
pub const CHUNK: usize = 8;
const MOST_FORKS: usize = 4;

/// A node that is decided whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaf {
    Frozen,
    /// A parity-check bit of 5G NR, which follows from the path's earlier bits.
    Check,
    /// Only the last position is free.
    Repetition,
    /// Every position is free. A path takes the hard decisions, and forks on inverting one bit of
    /// each quarter of the node: the weaker, where that has two.
    Free,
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
            Some(Leaf::Free) => self.size().min(MOST_FORKS),
            Some(Leaf::Repetition) => 1,
            _ => 0,
        }
    }
}

/// The positions of a code's parity-check bits.
pub fn checks(spec: &Spec) -> &[usize] {
    &spec.code().check_positions()[spec.origin().crc().bits()..]
}

/// The chunks before the first free position are left out, as every path has them alike.
pub fn schedule(spec: &Spec) -> Vec<Step> {
    let (code, mut steps) = (spec.code(), Vec::new());
    let first = code.frozen().iter().position(|&frozen| !frozen).unwrap_or(0);
    let (mut start, mut level) = (first / CHUNK * CHUNK, code.stages() - 1);
    while start < code.length() {
        let step =
            Step { level, start: start >> level << level, leaf: leaf(code, checks(spec), level, start) };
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
        return (level == 0).then_some(Leaf::Check);
    }
    let frozen = &code.frozen()[span];
    match frozen.iter().position(|&frozen| !frozen) {
        None => Some(Leaf::Frozen),
        _ if !frozen.contains(&true) => Some(Leaf::Free),
        Some(first) => (first + 1 == frozen.len()).then_some(Leaf::Repetition),
    }
}
