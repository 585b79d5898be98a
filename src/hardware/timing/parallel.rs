//! The timing of the parallel engine and the checker behind it.

use super::{EngineTiming, Free};
use crate::code::nr::Link;
use crate::decoder::{Run, Verdict};
use crate::hardware::{CoreSpec, Shuffler};
use crate::spec::Spec;

/// From a decision to the restart of the BP unit: the frozen test, then the CRC.
const STOP_LATENCY: u64 = 2;
/// From a run's end to its word in recovery, and from the last sub-routing to the word on offer.
const OFFER_LATENCY: u64 = 1;
/// One cycle brings back the first graph's word, and the next offers it.
const RESTORE_LATENCY: u64 = 2;
/// From a serial checker's last chunk to its answer.
const PACKING_LATENCY: u64 = 4;
const DEINTERLEAVING_LATENCY: u64 = 1;

pub(super) struct Parallel {
    /// The cycles of an iteration, and the most iterations on a graph.
    period: u64,
    iterations: u32,
    /// The cycles that a change of stage order takes to plan.
    planning: u64,
    /// For each graph, the cycles that the shuffler is busy preparing it.
    shuffling: Vec<u64>,
    /// For each graph, the sub-routings that bring its word back.
    recovery: Vec<u64>,
    /// The cycles that a serial checker takes to answer.
    checking: Option<u64>,
}

impl Parallel {
    pub fn new(core: &CoreSpec, spec: &Spec, shuffler: Shuffler) -> Self {
        let graphs = spec.graphs();
        let planning = core.own().code().stages() as u64;
        let changes = graphs.windows(2).map(|pair| match shuffler {
            Shuffler::Pgu => planning + pair[1].relative_to(&pair[0]).sub_routings() as u64,
            Shuffler::Benes => 0,
        });
        let interleaved = spec.origin().format().is_some_and(|format| format.link() != Link::Uplink);
        let chunks = spec.code().length().div_ceil(core.check_lanes()) as u64;
        Self {
            period: spec.code().stages() as u64 - 1,
            iterations: spec.iterations(),
            planning,
            shuffling: [0].into_iter().chain(changes).collect(),
            recovery: graphs
                .iter()
                .map(|order| order.relative_to(&graphs[0]).sub_routings() as u64)
                .collect(),
            checking: core
                .table()
                .map(|_| chunks + PACKING_LATENCY + u64::from(interleaved) * DEINTERLEAVING_LATENCY),
        }
    }
}

impl EngineTiming for Parallel {
    fn decode(&self, free: &mut Free, loaded: u64, runs: &[Run]) -> u64 {
        let room = free.output;
        let checking = self.checking.filter(|_| !runs.is_empty());
        let answer = |offered: u64| checking.map_or(offered, |cycles| offered.max(room) + cycles);
        let mut started = loaded.max(free.decoder);
        // The first graph starts at once, but the frame stays in the loader until the one before
        // it has its verdict, as that one may need another graph.
        let adopted = (started + 1).max(free.checker);
        free.buffer = adopted + 1;

        let mut retired = adopted + 1;
        let mut verdict = retired;
        for (graph, run) in runs.iter().enumerate() {
            if graph > 0 {
                let shuffled = started.max(adopted) + self.shuffling[graph];
                started = verdict.max(shuffled) + 1;
            }
            let cycles = u64::from(run.iterations) * self.period + u64::from(run.steps);
            retired = (started + cycles + STOP_LATENCY).max(adopted + 1);
            let offered = retired + OFFER_LATENCY;
            verdict = match run.verdict {
                Verdict::Exhausted => retired,
                _ if graph == 0 => answer(offered),
                _ => answer(offered.max(started + self.planning) + self.recovery[graph] + OFFER_LATENCY),
            };
        }
        if runs.last().is_none_or(|run| run.verdict != Verdict::Accepted) {
            verdict = answer(verdict + RESTORE_LATENCY);
        }
        let accepted = verdict.max(room);
        (free.decoder, free.checker) = (retired, accepted + 1);
        accepted
    }

    fn slowest(&self) -> Vec<Run> {
        vec![
            Run { graph: 0, iterations: self.iterations, steps: 1, verdict: Verdict::Rejected };
            self.recovery.len()
        ]
    }

    fn iteration_cycles(&self) -> u64 {
        self.period
    }
}
