//! The readable specification of the search: each path holds its own copy of everything.

use std::sync::Arc;

use itertools::Itertools;

use super::{Leaf, Limits, Search, Step, parity_positions, schedule};
use crate::code::transform;
use crate::engine::scl::{Forks, Scl};
use crate::spec::Spec;

#[derive(Clone)]
struct Path {
    metric: i16,
    /// The LLRs of the latest node of each level.
    llrs: Vec<Arc<[i16]>>,
    /// u, with zeros where it is undecided.
    word: Vec<u8>,
}

/// One candidate of a path: its cost, and the bits of the node's codeword that it flips.
type Branch = (i16, Vec<usize>);

pub struct Plain {
    spec: Spec,
    limits: Limits,
    engine: Scl,
    steps: Vec<Step>,
    paths: Vec<Path>,
    /// Whether this search has normalised the metrics.
    normalised: bool,
}

impl Plain {
    pub fn new(spec: &Spec, engine: Scl) -> Self {
        let (limits, steps) = (Limits::new(spec, engine), schedule(spec, engine));
        Self { spec: spec.clone(), limits, engine, steps, paths: Vec::new(), normalised: false }
    }

    /// The LLRs of a node: the min-sum function f for a left child, and the sum g for a right one.
    fn descend(&self, path: &Path, step: Step) -> Arc<[i16]> {
        let (top, bottom) = path.llrs[step.level + 1].split_at(step.size());
        let pairs = top.iter().zip(bottom);
        if !step.is_right() {
            return pairs.map(|(a, b)| a.signum() * b.signum() * a.abs().min(b.abs())).collect();
        }
        let mut sibling = path.word[step.start - step.size()..step.start].to_vec();
        transform(&mut sibling);
        let sums = pairs.zip(sibling).map(|((a, b), bit)| if bit == 0 { b + a } else { b - a });
        sums.map(|sum| sum.clamp(-self.limits.llr, self.limits.llr)).collect()
    }

    /// The branches of one path in turn `fork` of a leaf. A leaf that does not fork has one.
    fn branches(&self, path: &Path, step: Step, leaf: Leaf, fork: usize) -> Vec<Branch> {
        let llrs = &path.llrs[step.level];
        let all = |bit: u8| {
            let against = llrs.iter().filter(|&&llr| u8::from(llr < 0) != bit).map(|llr| llr.abs());
            (against.sum::<i16>().min(self.limits.cost), (0..step.size() * usize::from(bit)).collect())
        };
        match leaf {
            Leaf::Rate0 => vec![all(0)],
            Leaf::ParityCheck => {
                // The bit is the sum of the data bits a multiple of 5 before it (TS 38.212, 5.3.1.2).
                let earlier = (step.start % 5..step.start).step_by(5);
                let data = earlier.filter(|position| !parity_positions(&self.spec).contains(position));
                vec![all(data.fold(0, |sum, position| sum ^ path.word[position]))]
            }
            Leaf::Repetition => vec![all(0), all(1)],
            Leaf::Rate1 | Leaf::Spc => self.flips(path, step, leaf == Leaf::Spc, fork),
        }
    }

    /// The branches of a leaf that begins with its hard decisions. The second one flips the bit on offer.
    /// If the leaf has `even` parity, its least reliable bit is never on offer, and keeps the parity even.
    fn flips(&self, path: &Path, step: Step, even: bool, fork: usize) -> Vec<Branch> {
        let llrs = &path.llrs[step.level];
        let ranked = (0..step.size()).sorted_by_key(|&at| llrs[at].abs()).collect_vec();
        let offered = match self.engine.forks {
            Forks::Weakest(_) => ranked[fork + usize::from(even)],
            Forks::Pairs => {
                let is_in_part = |at: &&usize| **at * step.forks / step.size() == fork;
                *ranked.iter().find(is_in_part).expect("each fork has a part of the leaf")
            }
        };
        let hard = llrs.iter().map(|&llr| u8::from(llr < 0)).collect_vec();
        let cost = |codeword: &[u8]| -> i16 {
            (0..step.size()).filter(|&at| codeword[at] != hard[at]).map(|at| llrs[at].abs()).sum()
        };
        let mut before = path.word[step.start..][..step.size()].to_vec();
        transform(&mut before);
        let (kept, paid) = if fork == 0 { (&hard, 0) } else { (&before, cost(&before)) };
        let branch = |flip: u8| {
            let mut after = kept.clone();
            after[offered] ^= flip;
            after[ranked[0]] ^= u8::from(even) & after.iter().fold(0, |sum, bit| sum ^ bit);
            (cost(&after) - paid, (0..step.size()).filter(|&at| after[at] != before[at]).collect())
        };
        vec![branch(0), branch(1)]
    }

    /// Takes one turn of a leaf. The result says whether the costs of path 0's branches differed.
    fn decide(&mut self, step: Step, leaf: Leaf, fork: usize) -> bool {
        let excess = self.limits.normalisation(self.paths.iter().map(|path| path.metric).min().unwrap_or(0));
        self.normalised |= excess > 0;
        let branches = self.paths.iter().map(|path| self.branches(path, step, leaf, fork)).collect_vec();
        let mut candidates = Vec::new();
        for branch in 0..branches[0].len() {
            for (path, (cost, flipped)) in self.paths.iter().zip(branches.iter().map(|own| &own[branch])) {
                candidates.push(((path.metric - excess + cost).min(self.limits.metric), path, flipped));
            }
        }
        if step.forks > 0 {
            candidates.sort_by_key(|(metric, ..)| *metric);
        }
        let follow = |(metric, path, flipped): (i16, &Path, &Vec<usize>)| {
            let mut word = path.word.clone();
            let node = &mut word[step.start..][..step.size()];
            transform(node);
            flipped.iter().for_each(|&at| node[at] ^= 1);
            transform(node);
            Path { metric, llrs: path.llrs.clone(), word }
        };
        self.paths = candidates.into_iter().take(self.engine.paths).map(follow).collect();
        !branches[0].iter().map(|(cost, _)| cost).all_equal()
    }
}

impl Search for Plain {
    fn search(&mut self, channel: &[i16]) -> bool {
        let llrs = vec![Arc::from(channel); self.spec.code().stages() + 1];
        // A search starts with one real path. The others are copies of it with the worst metric.
        self.paths =
            vec![Path { metric: self.limits.metric, llrs, word: vec![0; channel.len()] }; self.engine.paths];
        (self.paths[0].metric, self.normalised) = (0, false);
        let mut balance = 0;
        for step in self.steps.clone() {
            for path in 0..self.paths.len() {
                self.paths[path].llrs[step.level] = self.descend(&self.paths[path], step);
            }
            let Some(leaf) = step.leaf else { continue };
            if step.forks == 0 {
                self.decide(step, leaf, 0);
            }
            for fork in 0..step.forks {
                balance += if self.decide(step, leaf, fork) { 1 } else { -1 };
            }
        }
        balance >= 0
    }

    fn word(&self, path: usize) -> Vec<u8> {
        self.paths[path].word.clone()
    }

    fn metric(&self, path: usize) -> i16 {
        self.limits.final_metric(self.paths[path].metric, self.normalised)
    }
}
