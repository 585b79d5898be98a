//! Successive-cancellation list decoding with min-sum LLRs and path metrics, after
//! Balatsoukas-Stimming et al., "LLR-Based Successive Cancellation List Decoding of Polar Codes".

use itertools::Itertools;

use super::frame::{BlockDecoder, checked};
use super::tree::{self, Action, Step};
use crate::code::{Code, transform};
use crate::decoder::Block;
use crate::simd::vectorised;

/// The longest list. Each path names its rows of LLRs by a byte.
pub const MAX_PATHS: usize = 256;

#[derive(Clone, Copy, Default)]
struct Path {
    cost: f32,
    /// What the next fork's other branch adds to the cost.
    penalty: f32,
    /// In a rate-1 node, the LLR of the last fork: its magnitude in the high half, and its index in the low
    /// half.
    weakest: u64,
    /// For each level, the row of LLRs that is this path's. Paths share rows until they write.
    rows: [u8; 16],
}

pub struct Scl {
    code: Code,
    size: usize,
    steps: Vec<Step>,
    paths: Vec<Path>,
    /// For each level, a row of 2^level LLRs for each path.
    llrs: Vec<Vec<f32>>,
    /// A row of N partial sums for each path.
    bits: Vec<u8>,
    branches: Vec<(f32, usize)>,
}

#[inline(always)]
fn row<'a>(level: &'a [f32], path: &Path, at: usize) -> &'a [f32] {
    &level[usize::from(path.rows[at]) << at..][..1 << at]
}

impl Scl {
    pub fn new(code: &Code, size: usize) -> Self {
        assert!((1..=MAX_PATHS).contains(&size));
        Self {
            code: code.clone(),
            size,
            steps: tree::plan(code.frozen()),
            paths: Vec::with_capacity(size),
            llrs: (0..=code.stages()).map(|level| vec![0.0; size << level]).collect(),
            bits: vec![0; size * code.length()],
            branches: Vec::with_capacity(size),
        }
    }

    #[inline(always)]
    fn run(&mut self) {
        let length = self.code.length();
        for index in 0..self.steps.len() {
            let step = self.steps[index];
            let (below, above) = self.llrs.split_at_mut(step.level + 1);
            let level = &mut below[step.level];
            for (slot, path) in self.paths.iter_mut().enumerate() {
                let bits = &mut self.bits[slot * length..][..length];
                match step.action {
                    Action::Left | Action::Right => {
                        let node = &mut level[slot << step.level..][..step.size()];
                        step.descend(row(&above[0], path, step.level + 1), bits, node);
                        path.rows[step.level] = slot as u8;
                    }
                    Action::Combine => step.combine(bits),
                    _ => {
                        let (cost, penalty) = step.decide(row(level, path, step.level), bits);
                        *path = Path { cost: path.cost + cost, penalty, weakest: 0, ..*path };
                    }
                }
            }
            match step.action {
                Action::Repetition => _ = self.fork(step),
                Action::Rate1 => self.fork_on_weakest_bits(step),
                _ => {}
            }
        }
    }

    /// Decides a rate-1 node by forking on its weakest bits in turn. Penalties grow from one fork to the
    /// next, so the first fork that changes nothing is the last.
    #[inline(always)]
    fn fork_on_weakest_bits(&mut self, step: Step) {
        for rank in 0..step.size().min(self.size - 1) {
            for path in &mut self.paths {
                let least = path.weakest + u64::from(rank > 0);
                let mut next = u64::MAX;
                for (index, llr) in row(&self.llrs[step.level], path, step.level).iter().enumerate() {
                    let key = u64::from(llr.abs().to_bits()) << 32 | index as u64;
                    next = next.min(if key >= least { key } else { u64::MAX });
                }
                path.weakest = next;
                path.penalty = f32::from_bits((next >> 32) as u32);
            }
            if !self.fork(step) {
                break;
            }
        }
    }

    /// Keeps the best of the paths and of their other branches. Says whether any branch was taken.
    ///
    /// A branch never costs less than its own path, so a branch that is kept always replaces the worst path.
    #[inline(always)]
    fn fork(&mut self, step: Step) -> bool {
        let length = self.code.length();
        let (mut slot, mut bound) = self.vacancy();
        self.branches.clear();
        let branches = self.paths.iter().map(|path| path.cost + path.penalty).zip(0..);
        self.branches.extend(branches.filter(|&(cost, _)| cost < bound));
        self.branches.sort_unstable_by_key(|&(cost, parent)| (cost.to_bits(), parent));
        for &(cost, parent) in &self.branches {
            if cost >= bound {
                break;
            }
            let path = Path { cost, ..self.paths[parent] };
            match self.paths.get_mut(slot) {
                Some(worst) => *worst = path,
                None => self.paths.push(path),
            }
            self.bits.copy_within(parent * length..parent * length + step.span().end, slot * length);
            let node = &mut self.bits[slot * length..][step.span()];
            match step.action {
                Action::Rate1 => node[path.weakest as u32 as usize] ^= 1,
                _ => node.iter_mut().for_each(|bit| *bit ^= 1),
            }
            (slot, bound) = self.vacancy();
        }
        !self.branches.is_empty()
    }

    /// The place that a new path would take, and the cost that it has to beat.
    #[inline(always)]
    fn vacancy(&self) -> (usize, f32) {
        if self.paths.len() < self.size {
            return (self.paths.len(), f32::INFINITY);
        }
        // Costs are never negative, so their bit patterns sort as they do.
        let keys = self.paths.iter().zip(0..).map(|(path, slot)| u64::from(path.cost.to_bits()) << 32 | slot);
        let slot = keys.fold(0, u64::max) as u32 as usize;
        (slot, self.paths[slot].cost)
    }
}

impl BlockDecoder for Scl {
    /// The likeliest path that passes the CRC, or else the likeliest.
    fn decode_block(&mut self, llrs: &[f32]) -> Block {
        self.llrs[self.code.stages()][..llrs.len()].copy_from_slice(llrs);
        self.paths.clear();
        self.paths.push(Path::default());
        vectorised!(self.run());
        let ranked = self.paths.iter().zip(self.bits.chunks(llrs.len()));
        let candidates = ranked.sorted_by(|a, b| a.0.cost.total_cmp(&b.0.cost)).map(|(_, codeword)| {
            let mut word = codeword.to_vec();
            transform(&mut word);
            checked(&self.code, word)
        });
        candidates.find_or_first(|block| block.ok).expect("a path always survives")
    }
}
