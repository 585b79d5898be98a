//! The readable specification of the search: each path holds its own copy of everything.

use std::sync::Arc;

use itertools::Itertools;

use super::{Leaf, Limits, Search, Step, checks, schedule};
use crate::code::transform;
use crate::spec::Spec;

#[derive(Clone)]
struct Path {
    metric: i16,
    /// The LLRs of the latest node of each level.
    llrs: Vec<Arc<[i16]>>,
    /// u, with zeros where it is undecided.
    word: Vec<u8>,
}

/// One way for a path to go on: its cost, and the bits of the node's codeword that it inverts.
type Branch = (i16, Vec<usize>);

pub struct Plain {
    spec: Spec,
    limits: Limits,
    steps: Vec<Step>,
    paths: Vec<Path>,
    /// Whether this search has taken anything off the metrics.
    reduced: bool,
}

impl Plain {
    pub fn new(spec: &Spec) -> Self {
        Self {
            spec: spec.clone(),
            limits: Limits::new(spec),
            steps: schedule(spec),
            paths: Vec::new(),
            reduced: false,
        }
    }

    /// The min-sum rule for a left child, and the sum for a right one.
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
            (against.sum::<i16>().min(self.limits.llr), (0..step.size() * usize::from(bit)).collect())
        };
        match leaf {
            Leaf::Frozen => vec![all(0)],
            Leaf::Check => {
                // TS 38.212, 5.3.1.2.
                let earlier = (step.start % 5..step.start).step_by(5);
                let data = earlier.filter(|position| !checks(&self.spec).contains(position));
                vec![all(data.fold(0, |sum, position| sum ^ path.word[position]))]
            }
            Leaf::Repetition => vec![all(0), all(1)],
            Leaf::Free => {
                let part = step.size() / step.forks();
                let weakest = (fork * part..(fork + 1) * part).min_by_key(|&at| llrs[at].abs()).unwrap_or(0);
                let hard = llrs.iter().positions(|&llr| llr < 0 && fork == 0).collect_vec();
                vec![(0, hard.clone()), (llrs[weakest].abs(), [hard, vec![weakest]].concat())]
            }
        }
    }

    /// Takes one turn of a leaf. Says whether path 0 could tell its branches apart.
    fn decide(&mut self, step: Step, leaf: Leaf, fork: usize) -> bool {
        let relief = self.limits.relief(self.paths.iter().map(|path| path.metric).min().unwrap_or(0));
        self.reduced |= relief > 0;
        let branches = self.paths.iter().map(|path| self.branches(path, step, leaf, fork)).collect_vec();
        let mut candidates = Vec::new();
        for branch in 0..branches[0].len() {
            for (path, (cost, inverted)) in self.paths.iter().zip(branches.iter().map(|own| &own[branch])) {
                candidates.push(((path.metric - relief + cost).min(self.limits.metric), path, inverted));
            }
        }
        if step.forks() > 0 {
            candidates.sort_by_key(|(metric, ..)| *metric);
        }
        let follow = |(metric, path, inverted): (i16, &Path, &Vec<usize>)| {
            let mut word = path.word.clone();
            let node = &mut word[step.start..][..step.size()];
            transform(node);
            inverted.iter().for_each(|&at| node[at] ^= 1);
            transform(node);
            Path { metric, llrs: path.llrs.clone(), word }
        };
        self.paths = candidates.into_iter().take(self.spec.paths()).map(follow).collect();
        !branches[0].iter().map(|(cost, _)| cost).all_equal()
    }
}

impl Search for Plain {
    fn search(&mut self, channel: &[i16]) -> bool {
        let llrs = vec![Arc::from(channel); self.spec.code().stages() + 1];
        // Until there are enough paths, the others are copies with the worst metric.
        self.paths =
            vec![Path { metric: self.limits.metric, llrs, word: vec![0; channel.len()] }; self.spec.paths()];
        (self.paths[0].metric, self.reduced) = (0, false);
        let mut evidence = 0;
        for step in self.steps.clone() {
            for path in 0..self.paths.len() {
                self.paths[path].llrs[step.level] = self.descend(&self.paths[path], step);
            }
            let Some(leaf) = step.leaf else { continue };
            if step.forks() == 0 {
                self.decide(step, leaf, 0);
            }
            for fork in 0..step.forks() {
                evidence += if self.decide(step, leaf, fork) { 1 } else { -1 };
            }
        }
        evidence >= 0
    }

    fn word(&self, path: usize) -> Vec<u8> {
        self.paths[path].word.clone()
    }

    fn metric(&self, path: usize) -> i16 {
        self.limits.final_metric(self.paths[path].metric, self.reduced)
    }
}
