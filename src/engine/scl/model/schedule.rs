//! The steps of the search, which depend on the code and on the leaves that the engine decides whole.

use crate::engine::scl::{Forks, Scl};
use crate::spec::Spec;

/// The search skips the frozen positions at the start of a block in groups of this many.
pub const SKIPPED: usize = 8;
/// The most forks of a rate-1 leaf under [`Forks::Pairs`].
const PAIRS: usize = 4;

/// A node that is decided whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaf {
    /// Every position is frozen.
    Rate0,
    /// A parity-check bit of 5G NR, which follows from the path's earlier bits.
    ParityCheck,
    /// Every position but the last is frozen.
    Repetition,
    /// No position is frozen. A path takes the hard decisions, and each fork offers to flip one of them.
    Rate1,
    /// A single-parity-check node, in which only the first position is frozen. It is decided like a rate-1
    /// node, except that the least reliable bit always takes the value that makes the parity even.
    Spc,
}

impl Leaf {
    /// The forks of such a leaf of 2^`level` positions.
    pub fn forks(self, level: usize, limit: Forks) -> usize {
        let size = 1 << level;
        match (self, limit) {
            (Self::Rate0 | Self::ParityCheck, _) => 0,
            (Self::Repetition, _) => 1,
            (_, Forks::Pairs) => PAIRS.min(size),
            (Self::Rate1, Forks::Weakest(most)) => most.min(size),
            (Self::Spc, Forks::Weakest(most)) => (most + 1).min(size - 1),
        }
    }
}

/// Finds the LLRs of the node of 2^`level` positions from `start`, and decides it if it is a leaf.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub level: usize,
    pub start: usize,
    pub leaf: Option<Leaf>,
    pub forks: usize,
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
}

/// The positions of a code's parity-check bits.
pub fn parity_positions(spec: &Spec) -> &[usize] {
    &spec.code().check_positions()[spec.origin().crc().bits()..]
}

/// Where the first leaf begins. All paths are equal before the first unfrozen position.
pub fn first_position(spec: &Spec) -> usize {
    spec.code().frozen().iter().position(|&frozen| !frozen).unwrap_or(0) / SKIPPED * SKIPPED
}

/// The steps in order.
pub fn schedule(spec: &Spec, engine: Scl) -> Vec<Step> {
    let (code, mut steps) = (spec.code(), Vec::new());
    let (mut start, mut level) = (first_position(spec), code.stages() - 1);
    while start < code.length() {
        let leaf = leaf(spec, engine, level, start);
        let forks = leaf.map_or(0, |leaf| leaf.forks(level, engine.forks));
        steps.push(Step { level, start: start >> level << level, leaf, forks });
        if leaf.is_some() {
            start += 1 << level;
            level = start.trailing_zeros() as usize;
        } else {
            level -= 1;
        }
    }
    steps
}

/// The kind of the leaf of 2^`level` positions from `start`, if there is such a leaf.
fn leaf(spec: &Spec, engine: Scl, level: usize, start: usize) -> Option<Leaf> {
    let span = start..start + (1 << level);
    if span.len() > engine.leaf || !start.is_multiple_of(span.len()) {
        return None;
    }
    if parity_positions(spec).iter().any(|check| span.contains(check)) {
        return (level == 0).then_some(Leaf::ParityCheck);
    }
    let frozen = &spec.code().frozen()[span];
    match frozen.iter().position(|&frozen| !frozen) {
        None => Some(Leaf::Rate0),
        Some(first) if frozen[first..].contains(&true) => None,
        Some(0) => Some(Leaf::Rate1),
        Some(first) if first + 1 == frozen.len() => Some(Leaf::Repetition),
        Some(first) => (first == 1 && engine.forks != Forks::Pairs).then_some(Leaf::Spc),
    }
}
