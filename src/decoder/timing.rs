//! The core's schedule: in which clock cycle each result leaves it.
//!
//! Times are cycle numbers, and cycle 0 is the first in which the core takes input. An event's
//! cycle is the one whose closing clock edge carries it out.

use std::sync::Arc;

use super::loading::{self, Pipeline, Step};
use super::{Decoded, Run, Verdict};
use crate::code::nr::Link;
use crate::spec::{CoreSpec, Loader, Shuffler, Spec};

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

/// How a packet of beats ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// As a frame that is decoded.
    Whole,
    /// As a framing error, or a frame for an empty entry.
    Broken,
    /// As the overflow of the packet before, which gives no result.
    Overflow,
    /// Not at all: a reset follows.
    Open,
}

/// What the core's timing owes to one code.
#[derive(Clone, Debug)]
pub struct Pace {
    /// For each graph, the cycles that the shuffler is busy preparing it.
    shuffling: Vec<u64>,
    /// For each graph, the sub-routings that bring its word back.
    recovery: Vec<u64>,
    /// The cycles that a serial checker takes to answer.
    checking: Option<u64>,
    /// For each beat, the steps of rate recovery.
    steps: Option<Vec<Vec<Step>>>,
    no_gaps: Vec<u32>,
    output_beats: u64,
}

impl Pace {
    /// `spec` is the core's own code, or one that its table can hold.
    pub fn new(core: &CoreSpec, spec: &Spec) -> Self {
        let graphs = spec.graphs();
        let planning = core.own().code().stages() as u64;
        let steps = graphs.windows(2).map(|pair| match core.shuffler() {
            Shuffler::Pgu => planning + pair[1].relative_to(&pair[0]).sub_routings() as u64,
            Shuffler::Benes => 0,
        });
        let interleaved = spec.origin().format().is_some_and(|format| format.link() != Link::Uplink);
        let chunks = spec.code().length().div_ceil(core.check_lanes()) as u64;
        Self {
            shuffling: [0].into_iter().chain(steps).collect(),
            recovery: graphs
                .iter()
                .map(|order| order.relative_to(&graphs[0]).sub_routings() as u64)
                .collect(),
            checking: core.table().map(|_| chunks + 4 + u64::from(interleaved)),
            steps: loading::steps(core, spec).filter(|_| core.loader() == Loader::Banked),
            no_gaps: vec![0; core.input_beats_of(spec)],
            output_beats: core.output_beats_of(spec) as u64,
        }
    }

    /// Of an empty table entry, whose result is one beat.
    pub fn empty() -> Self {
        Self {
            shuffling: Vec::new(),
            recovery: Vec::new(),
            checking: None,
            steps: None,
            no_gaps: Vec::new(),
            output_beats: 1,
        }
    }

    /// The cycles for which loading a frame keeps the input from the next, if the engine never waits.
    pub fn loading_cycles(&self) -> u64 {
        // The engine starts on a block and adopts it before the buffer is free again.
        let hand_over = 2;
        let Some(beats) = &self.steps else { return self.no_gaps.len() as u64 + hand_over };
        let blocks = 1 + beats.iter().flatten().filter(|step| step.closes_segment).count() as u64;
        beats.iter().flatten().map(|step| step.passes).sum::<u64>() + blocks * (1 + hand_over)
    }
}

/// Follows a stream of frames through the core.
#[derive(Clone, Debug)]
pub struct Timeline {
    stages: u64,
    loader: Loader,
    own: Arc<Pace>,
    state: State,
}

/// The first cycle in which each part can serve the next frame.
#[derive(Clone, Copy, Debug, Default)]
struct State {
    source: u64,
    /// The register that holds a beat for rate recovery.
    held: u64,
    pipeline: Pipeline,
    loader: u64,
    bp_unit: u64,
    shuffler: u64,
    unloader: u64,
}

impl Timeline {
    pub fn new(core: &CoreSpec) -> Self {
        Self {
            stages: core.own().code().stages() as u64,
            loader: core.loader(),
            own: Arc::new(Pace::new(core, core.spec())),
            state: State::default(),
        }
    }

    /// Empties the core, as a reset does.
    pub fn reset(&mut self) {
        self.state = State::default();
    }

    /// The cycle after the last input beat was taken.
    pub fn source(&self) -> u64 {
        self.state.source
    }

    /// The cycle after the last frame left the checker.
    pub fn checked(&self) -> u64 {
        self.state.shuffler
    }

    /// The cycles from the result before this frame's to its own, with input always offered and
    /// output always taken. The first frame after a reset counts as following one like itself.
    /// `None` for a decoder that has no hardware.
    pub fn interval(&mut self, frame: &Decoded) -> Option<u64> {
        let runs: Vec<&[Run]> = frame.blocks.iter().map(|block| block.runs.as_slice()).collect();
        if runs.iter().any(|runs| runs.is_empty()) {
            return None;
        }
        if self.state.unloader == 0 {
            self.push_steadily(&runs);
        }
        let before = self.state.unloader;
        self.push_steadily(&runs);
        Some(self.state.unloader - before)
    }

    fn push_steadily(&mut self, runs: &[&[Run]]) -> u64 {
        let pace = Arc::clone(&self.own);
        self.push(&pace, runs, End::Whole, Traffic { gaps: &pace.no_gaps, stalls: 0 })
    }

    /// Adds a packet with the `runs` of each block that is decoded, and gives the cycle in which
    /// the last beat of the latest result is taken.
    pub fn push(&mut self, pace: &Pace, runs: &[&[Run]], end: End, traffic: Traffic) -> u64 {
        let loaded = self.load(pace, runs, end, traffic.gaps);
        let dropped = end == End::Open || (end == End::Overflow && self.loader == Loader::Shifting);
        if !dropped {
            let last = runs.last().copied().filter(|_| end == End::Whole);
            let accepted = self.decode(pace, loaded, last.unwrap_or_default());
            if end != End::Overflow {
                self.state.unloader = accepted + pace.output_beats + traffic.stalls + 1;
            }
        }
        self.state.unloader.saturating_sub(1)
    }

    /// Takes the beats and decodes any first segment. Gives the cycle from which the last block is loaded.
    fn load(&mut self, pace: &Pace, runs: &[&[Run]], end: End, gaps: &[u32]) -> u64 {
        if self.loader != Loader::Banked {
            for &gap in gaps {
                self.state.source = (self.state.source + u64::from(gap)).max(self.state.loader) + 1;
            }
            return self.state.source;
        }
        let mut opening = true;
        for (beat, &gap) in gaps.iter().enumerate() {
            self.state.source = (self.state.source + u64::from(gap)).max(self.state.held) + 1;
            let Some(steps) = &pace.steps else {
                self.state.held = self.state.pipeline.write(self.state.source, self.state.loader);
                continue;
            };
            let malformed = beat + 1 == gaps.len() && matches!(end, End::Broken | End::Overflow);
            for step in if malformed { &[Step::BLANK] } else { steps[beat].as_slice() } {
                // A block's first step also clears the buffer.
                let passes = step.passes + u64::from(opening);
                self.state.held = self.state.pipeline.walk(self.state.source, passes, self.state.loader);
                opening = step.closes_segment;
                if step.closes_segment {
                    self.decode(pace, self.state.pipeline.written + 1, runs[0]);
                }
            }
        }
        self.state.pipeline.written + 1
    }

    /// Gives the cycle in which the checker accepts a block. One that is skipped has no runs.
    fn decode(&mut self, pace: &Pace, loaded: u64, runs: &[Run]) -> u64 {
        let room = self.state.unloader;
        let checking = pace.checking.filter(|_| !runs.is_empty());
        let answer = |offered: u64| checking.map_or(offered, |cycles| offered.max(room) + cycles);
        let mut started = loaded.max(self.state.bp_unit);
        // The first graph starts at once, but the frame stays in the loader until the one before
        // it has its verdict, as that one may need another graph.
        let adopted = (started + 1).max(self.state.shuffler);
        self.state.loader = adopted + 1;

        let mut retired = adopted + 1;
        let mut verdict = retired;
        for (graph, run) in runs.iter().enumerate() {
            if graph > 0 {
                let shuffled = started.max(adopted) + pace.shuffling[graph];
                started = verdict.max(shuffled) + 1;
            }
            retired = (started + u64::from(run.cycles) + STOP_LATENCY).max(adopted + 1);
            verdict = match run.verdict {
                Verdict::Exhausted => retired,
                _ if graph == 0 => answer(retired + 1),
                _ => answer((retired + 1).max(started + self.stages) + pace.recovery[graph] + 1),
            };
        }
        if runs.last().is_none_or(|run| run.verdict != Verdict::Accepted) {
            // One cycle brings back the first graph's word, and the next offers it.
            verdict = answer(verdict + 2);
        }
        let accepted = verdict.max(room);
        self.state = State { bp_unit: retired, shuffler: accepted + 1, ..self.state };
        accepted
    }
}

/// The most cycles that one frame of the core's own code can take, from its first beat in to its
/// last beat out, in an empty core whose streams never wait.
pub fn worst_case_cycles(core: &CoreSpec) -> u64 {
    let spec = core.spec();
    let cycles = spec.iterations() * (spec.code().stages() as u32 - 1) + 1;
    latency(core, &vec![Run { cycles, verdict: Verdict::Rejected }; spec.graphs().len()])
}

/// The same for a frame whose blocks each have these `runs`.
pub fn latency(core: &CoreSpec, runs: &[Run]) -> u64 {
    Timeline::new(core).push_steadily(&vec![runs; core.spec().chain().blocks()]) + 1
}
