//! The cycle-exact timing of the controller, which the parallel and the folded engine share.

use itertools::Itertools;

use super::{BplSpec, folded, parallel};
use crate::core::CoreSpec;
use crate::core::timing::Free;
use crate::decoder::{Block, Run, Verdict};
use crate::engine::EngineTiming;
use crate::engine::cascade::RetryTiming;
use crate::stream::output::timing::Checker;

/// The cycles from a run's end until the inverse permutation has its word.
const OFFER_LATENCY: u64 = 1;
/// One cycle brings back the first graph's word, and the next offers it.
const RESTORE_LATENCY: u64 = 2;
/// A run ends at most this many steps after its last whole iteration.
const MOST_STEPS: u64 = 2;

/// The cycles that the parts of an engine take.
pub struct Costs {
    pub iteration: u64,
    /// From the step whose stop test ends a run to the end of that run.
    pub stopping: u64,
    /// From the start of a run on a later graph until the inverse permutation can begin.
    pub planning: u64,
    /// For each graph, the shuffling of a block into its order.
    pub shuffling: Vec<u64>,
    /// For each graph, the inverse permutation of its word.
    pub unshuffling: Vec<u64>,
}

pub(super) struct BplTiming {
    costs: Costs,
    /// Runs that take at least as long as those of any block.
    slowest_runs: Vec<Run>,
    /// Whether the next block waits for the verdict on a later graph's word. It does in a core with kicks.
    waits: bool,
    checker: Checker,
    /// The second engine of a cascade, which retries the blocks that fail.
    fallback: Option<Box<dyn RetryTiming>>,
}

impl BplTiming {
    pub fn new(core: &CoreSpec, spec: &BplSpec, fallback: Option<Box<dyn RetryTiming>>) -> Self {
        let costs = folded::Folding::of(core)
            .map_or_else(|| parallel::costs(core, spec), |folding| folded::costs(spec, folding));
        let checker = Checker::new(core, spec);
        Self {
            slowest_runs: slowest_runs(spec, &costs, checker),
            costs,
            waits: core.has_kicks(),
            checker,
            fallback,
        }
    }
}

impl EngineTiming for BplTiming {
    fn decode(&self, free: &mut Free, loaded: u64, block: Option<&Block>) -> u64 {
        let runs = block.map_or(&[][..], |block| &block.runs);
        let room = free.output;
        let first_foreign = block.and_then(|block| block.first_foreign);
        let mut started = loaded.max(free.decoder);
        // The first graph starts at once, but the block stays at the input until the block before it has
        // been accepted, because that one may need another graph.
        let taken = (started + 1).max(free.checker);
        free.buffer = taken + 1;

        let mut retired = taken + 1;
        let mut verdict = retired;
        let (mut graph, mut shuffling_since) = (0, taken);
        for (index, run) in runs.iter().enumerate() {
            if run.graph > graph {
                started = verdict.max(shuffling_since + self.costs.shuffling[run.graph]) + 1;
                (graph, shuffling_since) = (run.graph, started);
            } else if index > 0 {
                started = verdict + 1;
            }
            let cycles = u64::from(run.iterations) * self.costs.iteration + u64::from(run.steps);
            retired = (started + cycles + self.costs.stopping).max(taken + 1);
            let offered = retired + OFFER_LATENCY;
            let answer = |offered: u64| self.checker.answer_run(offered, room, index, first_foreign);
            verdict = match run.verdict {
                Verdict::Exhausted => retired,
                _ if graph == 0 => answer(offered + self.costs.unshuffling[0]),
                _ => answer(offered.max(started + self.costs.planning) + self.costs.unshuffling[graph]),
            };
        }
        let last = runs.last().map(|run| run.verdict);
        let failing = verdict + RESTORE_LATENCY + last.map_or(0, |_| self.costs.unshuffling[0]);
        let offered = match (block, &self.fallback) {
            _ if last == Some(Verdict::Accepted) => verdict,
            (Some(block), Some(second)) => second.retry(failing, block, room),
            (Some(_), None) => self.checker.answer(failing, room),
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
        let own = Block { runs: self.slowest_runs.clone(), ..Block::default() };
        self.fallback.iter().fold(own, |block, second| second.slowest_after(block))
    }

    fn blocks_held(&self) -> u64 {
        1
    }

    fn iteration_cycles(&self) -> u64 {
        self.costs.iteration
    }
}

/// Two made-up runs that take as long as the slowest block. The first has the iterations that are sure to
/// overlap the checks of the block before. The second has all other iterations, and its `steps` stand for
/// all the cycles that are spent between iterations.
fn slowest_runs(spec: &BplSpec, costs: &Costs, checker: Checker) -> Vec<Run> {
    let (total, of_graph, candidates) =
        (spec.most_iterations(), spec.graph_iterations(), spec.most_candidates());
    // The block leaves a graph only after a rejected word, or after all of that graph's iterations.
    let graphs = (candidates + (total - 1) / of_graph).min(total) as usize;
    let graphs = graphs.min(costs.unshuffling.len());
    // If no later run can use the iterations that a run leaves, the slowest block has no short run.
    let independent = spec.kicks() == 0 && total == of_graph * costs.unshuffling.len() as u32;
    let shortest = if independent { of_graph } else { 1 };

    let beyond =
        |cycles: u64, iterations: u32| cycles.saturating_sub(u64::from(iterations) * costs.iteration);
    let ending = MOST_STEPS + costs.stopping + 1;
    let (mut without_words, mut for_words) = (0, Vec::new());
    for graph in 0..graphs {
        let shuffling = if graph + 1 < graphs { costs.shuffling[graph + 1] + 1 } else { 0 };
        let exhausted = ending.max(beyond(shuffling, of_graph));
        let (planning, restarts) = if graph > 0 { (costs.planning, spec.kicks()) } else { (0, 0) };
        let offered = (ending + OFFER_LATENCY).max(beyond(planning + 1, shortest));
        let rejected = checker.answer(offered + costs.unshuffling[graph], 0);
        // The next graph is shuffled while this graph's first word is checked. If that word is rejected and
        // the graph restarts, the new run may end without a word.
        let with_word = (rejected + u64::from(restarts > 0) * ending).max(beyond(shuffling, shortest));
        without_words += exhausted;
        for_words.push(with_word.saturating_sub(exhausted));
        for_words.extend(vec![rejected; restarts as usize]);
    }
    let between = without_words + for_words.into_iter().k_largest(candidates as usize).sum::<u64>();
    let between = between + checker.most_scoring(candidates.into());

    let first = if spec.hands_over() { of_graph } else { shortest };
    let run = |iterations, steps| Run { graph: 0, iterations, steps, verdict: Verdict::Exhausted };
    vec![run(first, 0), run(total - first, between.saturating_sub(2 * costs.stopping + 1) as u32)]
}
