//! The core's schedule: in which clock cycle each result leaves it.
//!
//! Times are cycle numbers, and cycle 0 is the first in which the core takes input. An event's
//! cycle is the one whose closing clock edge carries it out.

mod bounds;

use std::sync::Arc;

pub use self::bounds::{Bounds, most_halvings};
use super::{CoreSpec, Input};
use crate::decoder::{Block, Decoded};
use crate::engine::EngineTiming;
use crate::spec::Spec;
use crate::stream::input::narrow::{STORE_LATENCY, Walk};
use crate::stream::input::wide::{self, Pipeline, Step};
use crate::stream::input::{feeder, gain};
use crate::stream::output::confidence;
use crate::stream::pipelined::Queues;

/// The engine starts on a block and adopts it before the buffer is free again.
const HAND_OVER: u64 = 2;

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

/// The first cycle in which each part can serve the next frame.
#[derive(Clone, Debug, Default)]
pub struct Free {
    source: u64,
    /// The register that holds a beat for rate recovery.
    held: u64,
    pipeline: Pipeline,
    /// Where a block waits for the engine.
    pub buffer: u64,
    /// The walker of the narrow rate recovery, and the slot that a folded engine is fed into.
    walker: u64,
    slot: u64,
    pub decoder: u64,
    /// In an engine that decodes two blocks at once: when the decoder of the latest block is free, and the
    /// cycles in which that block uses the hardware that the two share.
    pub other_decoder: u64,
    pub shared_cycles: Vec<u64>,
    pub checker: u64,
    /// The meter of the confidence, which stays at 0 in a core without one.
    meter: u64,
    pub output: u64,
}

/// What the core's timing owes to one code.
pub struct CodeTiming {
    engine: Box<dyn EngineTiming>,
    /// For each beat, the steps of rate recovery.
    steps: Option<Vec<Vec<Step>>>,
    walk: Option<Walk>,
    /// The cycles of a block's copy into a folded engine.
    copying: Option<u64>,
    /// The cycles that gain control takes for a block that it does not halve.
    scaling: u64,
    /// The cycles that the confidence of a good block takes, if the core measures it.
    measuring: Option<u64>,
    /// The cycles between two blocks in which an input without memories takes no beat.
    pause: u64,
    /// Those of a source that never pauses. A header's beats count as a gap.
    no_gaps: Vec<u32>,
    output_beats: u64,
}

impl CodeTiming {
    /// `spec` is the core's own code, or one that its table can hold.
    pub fn new(core: &CoreSpec, spec: &Spec) -> Self {
        let scaling = spec.gain().map_or(0, |_| gain::LATENCY);
        Self {
            engine: spec.engine().timing(core, spec),
            walk: Walk::new(core, spec).filter(|_| core.input() == Input::Memory { recovers: true }),
            copying: core.writes().map(|writes| feeder::copy_cycles(core, spec, writes)),
            steps: wide::steps(core, spec).filter(|_| core.input() == Input::Banked),
            scaling,
            pause: if core.input() == Input::Pipelined { 0 } else { scaling + HAND_OVER },
            measuring: confidence::cycles(core, spec),
            no_gaps: [vec![core.header_beats() as u32], vec![0; core.input_beats_of(spec) - 1]].concat(),
            output_beats: (core.output_beats_of(spec) + core.trailer_beats()) as u64,
        }
    }

    /// Of an empty table entry, whose result is one beat.
    pub fn empty(core: &CoreSpec) -> Self {
        Self {
            steps: None,
            walk: None,
            no_gaps: Vec::new(),
            output_beats: 1 + core.trailer_beats() as u64,
            ..Self::new(core, core.own())
        }
    }

    /// The cycles for which loading a frame keeps the input from the next, if the engine never
    /// waits and gain control halves nothing.
    pub fn loading_cycles(&self) -> u64 {
        if let Some(copying) = self.copying {
            let (blocks, filling) = self
                .walk
                .as_ref()
                .map_or((1, self.no_gaps.len() as u64), |walk| (walk.blocks, walk.cycles()));
            return blocks as u64 * (filling + self.scaling + copying + 1);
        }
        let Some(beats) = &self.steps else { return self.no_gaps.len() as u64 + self.pause };
        Pipeline::period(beats, self.pause)
    }
}

/// Follows a stream of frames through the core.
#[derive(Clone)]
pub struct Timeline {
    input: Input,
    usual: Arc<CodeTiming>,
    free: Free,
    /// The frames in a pipelined core, and the same after a reset.
    queues: Option<[Queues; 2]>,
}

impl Timeline {
    pub fn new(core: &CoreSpec) -> Self {
        Self::of_code(core, core.spec())
    }

    fn of_code(core: &CoreSpec, spec: &Spec) -> Self {
        let queues = (core.input() == Input::Pipelined).then(|| [(); 2].map(|()| Queues::new(core)));
        Self {
            queues,
            input: core.input(),
            usual: Arc::new(CodeTiming::new(core, spec)),
            free: Free::default(),
        }
    }

    /// Empties the core, as a reset does.
    pub fn reset(&mut self) {
        self.free = Free::default();
        self.queues.iter_mut().for_each(|[queues, empty]| queues.clone_from(empty));
    }

    /// The cycle from which the input takes the next frame's first beat.
    pub fn next_frame(&self) -> u64 {
        self.free.source.max(self.free.buffer)
    }

    pub fn output_beats(&self) -> u64 {
        self.usual.output_beats
    }

    /// Like [`Self::push`], for a frame of one block whose beats come without a gap from cycle `first_beat`.
    pub fn push_at(&mut self, first_beat: u64, block: &Block, stalls: u64) -> u64 {
        let code = Arc::clone(&self.usual);
        self.free.source = first_beat;
        self.push(&code, std::slice::from_ref(block), End::Whole, Traffic { gaps: &code.no_gaps, stalls })
    }

    /// The cycle after the last input beat was taken.
    pub fn source(&self) -> u64 {
        self.free.source
    }

    /// The cycle after the last frame left the checker.
    pub fn checked(&self) -> u64 {
        self.free.checker
    }

    /// The cycle after the registers were told of the last frame's result.
    pub fn counted(&self) -> u64 {
        self.free.checker.max(self.free.meter + u64::from(self.usual.measuring.is_some()))
    }

    /// The cycles from the result before this frame's to its own, with input always offered and
    /// output always taken. The first frame after a reset counts as following one like itself.
    pub fn interval(&mut self, frame: &Decoded) -> u64 {
        if self.free.output == 0 {
            self.push_steadily(&frame.blocks);
        }
        let before = self.free.output;
        self.push_steadily(&frame.blocks);
        self.free.output - before
    }

    fn push_steadily(&mut self, blocks: &[Block]) -> u64 {
        let code = Arc::clone(&self.usual);
        self.push(&code, blocks, End::Whole, Traffic { gaps: &code.no_gaps, stalls: 0 })
    }

    /// Adds a packet with those of its `blocks` that are decoded, and gives the cycle in which the
    /// last beat of the latest result is taken.
    pub fn push(&mut self, code: &CodeTiming, blocks: &[Block], end: End, traffic: Traffic) -> u64 {
        let loaded = match self.input {
            Input::Shifting | Input::Addressed | Input::Memory { recovers: false } | Input::Pipelined => {
                self.load(traffic.gaps)
            }
            Input::Memory { recovers: true } => self.walk(code, blocks, end, traffic.gaps),
            Input::Banked => self.recover(code, blocks, end, traffic.gaps),
        };
        let dropped = end == End::Open || (end == End::Overflow && self.input == Input::Shifting);
        if let Some([queues, _]) = &mut self.queues {
            if matches!(end, End::Whole | End::Broken) {
                let block = blocks.last().filter(|_| end == End::Whole);
                (self.free.buffer, self.free.output) = queues.push(loaded, block, traffic.stalls);
            }
        } else if !dropped {
            let finished = self.decode(code, loaded, blocks.last().filter(|_| end == End::Whole));
            if end != End::Overflow {
                self.free.output = finished + code.output_beats + traffic.stalls + 1;
            }
        }
        self.free.output.saturating_sub(1)
    }

    /// The same for the rest of an in-band packet that is too long, which never waits.
    pub fn drop_beats(&mut self, gaps: &[u32]) -> u64 {
        self.free.source += gaps.iter().map(|&gap| u64::from(gap) + 1).sum::<u64>();
        self.free.output.saturating_sub(1)
    }

    /// Follows a block through the engine and any meter, and gives the cycle in which they finish it.
    fn decode(&mut self, code: &CodeTiming, loaded: u64, block: Option<&Block>) -> u64 {
        let Some(measuring) = code.measuring else { return self.accept(code, loaded, block) };
        // The engine sees a busy meter as an output without room.
        let output = self.free.output;
        self.free.output = output.max(self.free.meter);
        let measured =
            self.accept(code, loaded, block) + block.filter(|block| block.ok).map_or(0, |_| measuring);
        (self.free.output, self.free.meter) = (output, measured + 1);
        measured
    }

    /// Follows a block through the engine, and gives the cycle in which the checker accepts its word.
    fn accept(&mut self, code: &CodeTiming, loaded: u64, block: Option<&Block>) -> u64 {
        let scaled = loaded + code.scaling + block.map_or(0, |block| u64::from(block.shift));
        let Some(copying) = code.copying else { return code.engine.decode(&mut self.free, scaled, block) };
        // The engine's buffer is then its slot, and the store is free as soon as the block is there.
        let copied = scaled.max(self.free.slot) + block.map_or(0, |_| copying) + 1;
        let accepted = code.engine.decode(&mut self.free, copied, block);
        self.free.slot = std::mem::replace(&mut self.free.buffer, copied);
        accepted
    }

    /// Takes the beats, and gives the cycle from which the block is loaded.
    fn load(&mut self, gaps: &[u32]) -> u64 {
        for &gap in gaps {
            self.free.source = (self.free.source + u64::from(gap)).max(self.free.buffer) + 1;
        }
        self.free.source
    }

    /// The same an LLR at a time. It also decodes any first segment.
    fn walk(&mut self, code: &CodeTiming, blocks: &[Block], end: End, gaps: &[u32]) -> u64 {
        for (beat, &gap) in gaps.iter().enumerate() {
            self.free.source = (self.free.source + u64::from(gap)).max(self.free.held) + 1;
            let mut now = self.free.walker.max(self.free.source).max(self.free.buffer);
            let malformed = beat + 1 == gaps.len() && matches!(end, End::Broken | End::Overflow);
            // A beat without LLRs to add passes in one cycle.
            (self.free.held, self.free.walker) = (now, now + 1);
            let Some(walk) = code.walk.as_ref().filter(|_| !malformed) else { continue };
            let size = walk.steps.len();
            for llr in beat * walk.lanes..((beat + 1) * walk.lanes).min(walk.blocks * size) {
                if llr % size == 0 {
                    now = now.max(self.free.buffer) + walk.opening;
                }
                (self.free.held, self.free.walker) = (now, now + walk.steps[llr % size]);
                if llr + 1 == size && walk.blocks > 1 {
                    self.decode(code, now + STORE_LATENCY, blocks.first());
                }
                now = self.free.walker;
            }
        }
        self.free.held + STORE_LATENCY
    }

    /// The same through the banks. It also decodes any first segment.
    fn recover(&mut self, code: &CodeTiming, blocks: &[Block], end: End, gaps: &[u32]) -> u64 {
        let mut opening = true;
        for (beat, &gap) in gaps.iter().enumerate() {
            self.free.source = (self.free.source + u64::from(gap)).max(self.free.held) + 1;
            let Some(steps) = &code.steps else {
                self.free.held = self.free.pipeline.write(self.free.source, self.free.buffer);
                continue;
            };
            if beat == 0 {
                self.free.pipeline.begin(self.free.source);
            }
            let malformed = beat + 1 == gaps.len() && matches!(end, End::Broken | End::Overflow);
            for step in if malformed { &[Step::BLANK] } else { steps[beat].as_slice() } {
                self.free.held = self.free.pipeline.walk(self.free.source, *step, opening, self.free.buffer);
                opening = step.closes_segment;
                if step.closes_segment {
                    self.decode(code, self.free.pipeline.written + 1, blocks.first());
                }
            }
        }
        self.free.pipeline.written + 1
    }
}
