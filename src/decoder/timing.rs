//! The core's schedule: in which clock cycle each result leaves it.
//!
//! Times are cycle numbers, and cycle 0 is the first in which the core takes input. An event's
//! cycle is the one whose closing clock edge carries it out.

use super::{Decoded, Run, Verdict};
use crate::spec::{CoreOptions, CoreSpec, Shuffler, Spec};

/// From a decision to the restart of the BP unit: the frozen test, then the CRC.
pub const STOP_LATENCY: u64 = 2;

/// How the two streams behave during one frame.
#[derive(Clone, Copy, Debug)]
pub struct Traffic<'a> {
    /// For each input beat, the idle cycles after the beat before it was taken.
    pub gaps: &'a [u32],
    /// The cycles in which the result is offered and not taken.
    pub stalls: u64,
}

/// Follows a stream of frames through the core.
#[derive(Clone, Debug)]
pub struct Timeline {
    stages: u64,
    /// For each graph, the cycles that the shuffler is busy preparing it.
    shuffling: Vec<u64>,
    /// For each graph, the sub-routings that bring its word back.
    recovery: Vec<u64>,
    no_gaps: Vec<u32>,
    output_beats: u64,
    state: State,
}

/// The first cycle in which each part can serve the next frame.
#[derive(Clone, Copy, Debug, Default)]
struct State {
    source: u64,
    loader: u64,
    bp_unit: u64,
    shuffler: u64,
    unloader: u64,
}

impl Timeline {
    pub fn new(core: &CoreSpec) -> Self {
        let graphs = core.spec().graphs();
        let stages = core.spec().code().stages() as u64;
        let steps = graphs.windows(2).map(|pair| match core.shuffler() {
            Shuffler::Pgu => stages + pair[1].relative_to(&pair[0]).sub_routings() as u64,
            Shuffler::Benes => 0,
        });
        Self {
            stages,
            shuffling: [0].into_iter().chain(steps).collect(),
            recovery: graphs
                .iter()
                .map(|order| order.relative_to(&graphs[0]).sub_routings() as u64)
                .collect(),
            no_gaps: vec![0; core.input_beats()],
            output_beats: core.output_beats() as u64,
            state: State::default(),
        }
    }

    /// The timeline of the core that the default options generate.
    pub fn of_default_core(spec: &Spec) -> Self {
        Self::new(&CoreSpec::new(spec.clone(), &CoreOptions::default()).expect("the defaults fit every spec"))
    }

    /// Empties the core, as a reset does.
    pub fn reset(&mut self) {
        self.state = State::default();
    }

    /// The cycles from the result before this frame's to its own, with input always offered and
    /// output always taken. The first frame after a reset counts as following one like itself.
    /// `None` for a decoder that has no hardware.
    pub fn interval(&mut self, frame: &Decoded) -> Option<u64> {
        if frame.blocks.iter().any(|block| block.runs.is_empty()) {
            return None;
        }
        if self.state.unloader == 0 {
            self.push_steadily(frame);
        }
        let before = self.state.unloader;
        self.push_steadily(frame);
        Some(self.state.unloader - before)
    }

    fn push_steadily(&mut self, frame: &Decoded) {
        let gaps = std::mem::take(&mut self.no_gaps);
        for block in &frame.blocks {
            self.push(&block.runs, Traffic { gaps: &gaps, stalls: 0 });
        }
        self.no_gaps = gaps;
    }

    /// Adds a frame, and gives the cycle in which the last beat of its result is taken.
    /// A frame with a framing error has no runs.
    pub fn push(&mut self, runs: &[Run], traffic: Traffic) -> u64 {
        self.offer(traffic.gaps);
        let mut started = self.state.source.max(self.state.bp_unit);
        // The first graph starts at once, but the frame stays in the loader until the one before
        // it has its verdict, as that one may need another graph.
        let adopted = (started + 1).max(self.state.shuffler);
        self.state.loader = adopted + 1;

        let mut retired = adopted + 1;
        let mut verdict = retired;
        for (graph, run) in runs.iter().enumerate() {
            if graph > 0 {
                let shuffled = started.max(adopted) + self.shuffling[graph];
                started = verdict.max(shuffled) + 1;
            }
            retired = (started + u64::from(run.cycles) + STOP_LATENCY).max(adopted + 1);
            verdict = match run.verdict {
                Verdict::Exhausted => retired,
                _ if graph == 0 => retired + 1,
                _ => (retired + 1).max(started + self.stages) + self.recovery[graph] + 1,
            };
        }
        if runs.last().is_none_or(|run| run.verdict != Verdict::Accepted) {
            // One cycle brings back the first graph's word, and the next offers it.
            verdict += 2;
        }
        let accepted = verdict.max(self.state.unloader);
        let delivered = accepted + self.output_beats + traffic.stalls;
        self.state =
            State { bp_unit: retired, shuffler: accepted + 1, unloader: delivered + 1, ..self.state };
        delivered
    }

    /// Lets the core take input beats after these gaps. Called alone, it stands for beats that
    /// the core drops.
    pub fn offer(&mut self, gaps: &[u32]) {
        for &gap in gaps {
            self.state.source = (self.state.source + u64::from(gap)).max(self.state.loader) + 1;
        }
    }
}

/// The most cycles that one frame can take, from its first beat in to its last beat out, in an
/// empty core whose streams never wait.
pub fn worst_case_cycles(core: &CoreSpec) -> u64 {
    let spec = core.spec();
    let cycles = spec.iterations() * (spec.code().stages() as u32 - 1) + 1;
    let runs = vec![Run { cycles, verdict: Verdict::Rejected }; spec.graphs().len()];
    Timeline::new(core).push(&runs, Traffic { gaps: &vec![0; core.input_beats()], stalls: 0 }) + 1
}
