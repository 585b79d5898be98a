//! The factor graph as a sparse parity-check matrix, after Cammerer et al., "Sparse Graphs for
//! Belief Propagation Decoding of Polar Codes".

use std::collections::BTreeSet;

use itertools::Itertools;

use super::matrix::{Check, CheckMatrix};

/// A bipartite graph whose last N variables are the codeword. The others are hidden.
pub struct TannerGraph {
    checks: Vec<BTreeSet<usize>>,
    variables: Vec<BTreeSet<usize>>,
    hidden: usize,
}

impl TannerGraph {
    /// Arıkan's graph, with N n checks on N (n + 1) variables. The first N variables are u.
    pub fn new(length: usize) -> Self {
        let hidden = length * length.ilog2() as usize;
        let mut graph = Self {
            checks: vec![BTreeSet::new(); hidden],
            variables: vec![BTreeSet::new(); hidden + length],
            hidden,
        };
        for check in 0..hidden {
            let half = 1 << (check / length);
            graph.toggle(check, check);
            graph.toggle(check, check + length);
            if (check % length) & half == 0 {
                graph.toggle(check, check + half);
            }
        }
        graph
    }

    /// The paper's algorithm 1. The numbers are those of its six rules.
    pub fn pruned(frozen: &[bool]) -> Self {
        let mut graph = Self::new(frozen.len());
        // 1: a frozen bit adds nothing to its checks.
        frozen.iter().positions(|&f| f).for_each(|variable| graph.remove_variable(variable));
        let rules = [
            Self::prune_check_of_one,
            Self::condense_channel_leaf,
            Self::prune_hidden_leaf,
            Self::condense_hidden_relay,
            Self::condense_check_of_two,
        ];
        // There are as many checks as hidden variables, so one index serves every rule.
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (rule, node) in rules.iter().cartesian_product(0..graph.hidden) {
                changed |= rule(&mut graph, node).is_some();
            }
        }
        graph
    }

    /// Leaves out the checks and hidden variables that have no edges.
    pub fn matrix(&self) -> CheckMatrix {
        let kept = |&variable: &usize| variable >= self.hidden || !self.variables[variable].is_empty();
        let columns = (0..self.variables.len()).filter(kept).collect_vec();
        let row = |check: &BTreeSet<usize>| Check {
            columns: check.iter().map(|variable| columns.partition_point(|c| c < variable)).collect(),
            parity: false,
        };
        let rows = self.checks.iter().filter(|check| !check.is_empty()).map(row).collect();
        CheckMatrix { width: columns.len(), rows }
    }

    /// 2: a check on one hidden variable freezes it. A codeword bit keeps its column, and so its check.
    fn prune_check_of_one(&mut self, check: usize) -> Option<()> {
        let [variable] = exactly(&self.checks[check])?;
        (variable < self.hidden).then(|| self.remove_variable(variable))
    }

    /// 3: a codeword bit whose only check equates it with a hidden variable takes that one's place.
    fn condense_channel_leaf(&mut self, check: usize) -> Option<()> {
        let [hidden, channel] = exactly(&self.checks[check])?;
        let applies = hidden < self.hidden && channel >= self.hidden && self.variables[channel].len() == 1;
        applies.then(|| self.merge_variables(hidden, channel))
    }

    /// 4: a hidden variable with one check can always satisfy it.
    fn prune_hidden_leaf(&mut self, variable: usize) -> Option<()> {
        let [check] = exactly(&self.variables[variable])?;
        self.checks[check].clone().into_iter().for_each(|member| self.toggle(check, member));
        Some(())
    }

    /// 5: a hidden variable between two checks drops out of their sum.
    fn condense_hidden_relay(&mut self, variable: usize) -> Option<()> {
        let [kept, dropped] = exactly(&self.variables[variable])?;
        for member in self.checks[dropped].clone() {
            self.toggle(dropped, member);
            self.toggle(kept, member);
        }
        Some(())
    }

    /// 6: a check on two hidden variables makes them one.
    fn condense_check_of_two(&mut self, check: usize) -> Option<()> {
        let [first, second] = exactly(&self.checks[check])?;
        (second < self.hidden).then(|| self.merge_variables(first, second))
    }

    fn merge_variables(&mut self, dropped: usize, kept: usize) {
        self.variables[dropped].clone().into_iter().for_each(|check| self.toggle(check, kept));
        self.remove_variable(dropped);
    }

    fn remove_variable(&mut self, variable: usize) {
        self.variables[variable].clone().into_iter().for_each(|check| self.toggle(check, variable));
    }

    /// Adds an edge, modulo 2.
    fn toggle(&mut self, check: usize, variable: usize) {
        if self.checks[check].insert(variable) {
            self.variables[variable].insert(check);
        } else {
            self.checks[check].remove(&variable);
            self.variables[variable].remove(&check);
        }
    }
}

/// A node's neighbours in ascending order, if its degree is `DEGREE`.
fn exactly<const DEGREE: usize>(neighbours: &BTreeSet<usize>) -> Option<[usize; DEGREE]> {
    neighbours.iter().copied().collect_array()
}
