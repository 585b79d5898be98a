//! The timing of the controller that every list engine has.

use super::checker::Checker;
use super::scl::SclEngine;
use super::{EngineTiming, Free};
use crate::decoder::{Block, Run, Verdict};
use crate::hardware::CoreSpec;
use crate::spec::Spec;

/// From a run's end to its word in recovery.
const OFFER_LATENCY: u64 = 1;
/// One cycle brings back the first graph's word, and the next offers it.
const RESTORE_LATENCY: u64 = 2;
/// A rejected word shows within this many steps of an iteration.
const MOST_STEPS: u32 = 2;

/// What an engine's steps take, in cycles.
pub(super) struct Costs {
    pub iteration: u64,
    /// From a run's deciding step to its end.
    pub stopping: u64,
    /// From a later graph's start until its word can be recovered.
    pub planning: u64,
    /// For each graph, preparing it, and bringing its word back.
    pub shuffling: Vec<u64>,
    pub recovery: Vec<u64>,
}

pub(super) struct ListEngine {
    costs: Costs,
    /// The most iterations of a block, and the kicks on each graph.
    iterations: u32,
    kicks: usize,
    /// The iterations of each graph, if neither kicks nor a budget couple the runs.
    graph_iterations: Option<u32>,
    /// Whether the BP unit waits for the verdict on a later graph's word, as a core with kicks does.
    waits: bool,
    checker: Checker,
    /// A hybrid's engine for the blocks that fail, and the iterations of a graph that gives no word.
    fallback: Option<(SclEngine, u32)>,
}

impl ListEngine {
    pub fn new(core: &CoreSpec, spec: &Spec, costs: Costs) -> Self {
        Self {
            costs,
            iterations: spec.most_iterations(),
            kicks: spec.kicks() as usize,
            graph_iterations: (spec.kicks() == 0 && spec.budget().is_none()).then(|| spec.iterations()),
            waits: core.has_kicks(),
            checker: Checker::new(core, spec),
            fallback: spec.engine().has_scl().then(|| {
                (SclEngine::new(core, spec), spec.iterations() + spec.kicks() * spec.kick_iterations())
            }),
        }
    }
}

impl EngineTiming for ListEngine {
    fn decode(&self, free: &mut Free, loaded: u64, block: Option<&Block>) -> u64 {
        let runs = block.map_or(&[][..], |block| &block.runs);
        let room = free.output;
        let answer = |offered: u64| self.checker.answer(offered, room);
        let mut started = loaded.max(free.decoder);
        // The first graph starts at once, but the frame stays in the loader until the one before
        // it has its verdict, as that one may need another graph.
        let adopted = (started + 1).max(free.checker);
        free.buffer = adopted + 1;

        let mut retired = adopted + 1;
        let mut verdict = retired;
        let (mut graph, mut shuffling_since) = (0, adopted);
        for run in runs {
            if run.graph > graph {
                started = verdict.max(shuffling_since + self.costs.shuffling[run.graph]) + 1;
                (graph, shuffling_since) = (run.graph, started);
            } else if graph > 0 {
                started = verdict + 1;
            }
            let cycles = u64::from(run.iterations) * self.costs.iteration + u64::from(run.steps);
            retired = (started + cycles + self.costs.stopping).max(adopted + 1);
            let offered = retired + OFFER_LATENCY;
            verdict = match run.verdict {
                Verdict::Exhausted => retired,
                _ if graph == 0 => answer(offered + self.costs.recovery[0]),
                _ => answer(offered.max(started + self.costs.planning) + self.costs.recovery[graph]),
            };
        }
        let last = runs.last().map(|run| run.verdict);
        let failing = verdict + RESTORE_LATENCY + last.map_or(0, |_| self.costs.recovery[0]);
        let offered = match (block, &self.fallback) {
            _ if last == Some(Verdict::Accepted) => verdict,
            (Some(block), Some((scl, _))) => scl.take_over(failing, block.offers, room),
            (Some(_), None) => answer(failing),
            (None, _) => self.checker.skip(failing, room),
        };
        let accepted = offered.max(room);
        free.decoder = match last {
            Some(Verdict::Accepted) if self.waits && graph > 0 => accepted + 1,
            Some(Verdict::Rejected) if self.waits && graph > 0 => verdict + 1,
            _ => retired,
        };
        free.checker = accepted + 1;
        accepted
    }

    fn quickest(&self) -> Block {
        let run = Run { graph: 0, iterations: 0, steps: 1, verdict: Verdict::Accepted };
        Block { runs: vec![run], ..Block::default() }
    }

    fn slowest(&self) -> Block {
        match &self.fallback {
            Some((scl, each)) => {
                Block { runs: self.lasting_runs(*each), offers: scl.most_offers(), ..Block::default() }
            }
            None => Block { runs: self.rejected_runs(), ..Block::default() },
        }
    }

    fn iteration_cycles(&self) -> u64 {
        self.costs.iteration
    }
}

impl ListEngine {
    /// Graphs of `each` iterations that use up the budget. Each word is rejected, which costs more
    /// than the one rejection that a hybrid allows.
    fn lasting_runs(&self, each: u32) -> Vec<Run> {
        let run = |(graph, spent): (usize, u32)| {
            let iterations = each.min(self.iterations - spent);
            Run { graph, iterations, steps: MOST_STEPS, verdict: Verdict::Rejected }
        };
        (0..self.iterations).step_by(each as usize).enumerate().map(run).collect()
    }

    /// Every run's word is rejected, and each run takes an iteration at least. Kicks then count as
    /// new runs on the graph whose word takes longest to recover.
    fn rejected_runs(&self) -> Vec<Run> {
        let graphs = self.costs.recovery.len().min(self.iterations as usize);
        let again = ((graphs - 1) * self.kicks).min(self.iterations as usize - 1);
        let dearest = (1..graphs).max_by_key(|&graph| self.costs.recovery[graph]);
        let order =
            (0..graphs).flat_map(|graph| vec![graph; 1 + if Some(graph) == dearest { again } else { 0 }]);
        let mut runs: Vec<Run> = order
            .map(|graph| Run { graph, iterations: 0, steps: MOST_STEPS, verdict: Verdict::Rejected })
            .collect();
        match self.graph_iterations {
            Some(iterations) => runs.iter_mut().for_each(|run| (run.iterations, run.steps) = (iterations, 1)),
            // Where a run may be short, the next graph's shuffling shows in full.
            None => runs.last_mut().into_iter().for_each(|run| run.iterations = self.iterations),
        }
        runs
    }
}
