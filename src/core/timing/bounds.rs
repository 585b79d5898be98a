//! The latencies that a datasheet states.

use super::{CodeTiming, Timeline};
use crate::core::{CoreSpec, Input};
use crate::decoder::Block;
use crate::spec::Spec;
use crate::stream::input::wide::Pipeline;
use crate::stream::output::confidence;
use crate::stream::pipelined::Queues;

/// Cycles from a frame's first beat in to its last beat out, if neither stream ever waits for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// In an empty core whose first graph succeeds: about `base + per_iteration * iterations`.
    pub base: u64,
    pub per_iteration: u64,
    /// The most in an empty core.
    pub idle: u64,
    /// The most behind other frames that are no slower.
    pub loaded: u64,
    /// From one result to the next, in a stream of the slowest frames.
    pub interval: u64,
    /// The same in a stream of the quickest frames.
    pub least_interval: u64,
}

impl Bounds {
    /// `spec` is the core's own code, or one that its table can hold.
    pub fn new(core: &CoreSpec, spec: &Spec) -> Self {
        let (timeline, blocks) = (Timeline::of_code(core, spec), spec.chain().blocks());
        let code = &timeline.usual;
        if let Some(pipeline) = &core.architecture().intake.pipeline {
            let retried =
                pipeline.second.as_ref().map(|second| CodeTiming::new(second, second.own()).engine.slowest());
            return Queues::bounds(core, &code.engine.quickest(), &retried.unwrap_or(code.engine.slowest()));
        }
        // Only a good block waits for its confidence.
        let frame = |block: Block, shift| {
            vec![Block { shift, ok: block.ok || code.measuring.is_some(), ..block }; blocks]
        };
        let latency = |block, shift| timeline.clone().push_steadily(&frame(block, shift)) + 1;
        let idle = latency(code.engine.slowest(), most_halvings(spec));
        // The frames that can still lack their verdict when a first beat is taken: those in the
        // engine, and those that wait in the input stages.
        let ahead = code.engine.blocks_held()
            + match (core.input(), core.table()) {
                (Input::Shifting | Input::Addressed | Input::Pipelined, _) => 0,
                // One is in the engine's other slot, and with rate recovery one is in the store.
                (Input::Memory { recovers }, _) => 1 + u64::from(recovers),
                // One is in the banks, and short frames fit in the pipeline whole.
                (Input::Banked, None) => 1 + Pipeline::REGISTERS / code.no_gaps.len() as u64,
                (Input::Banked, Some(_)) => 1 + Pipeline::REGISTERS,
            };
        // A header is taken while the input still holds the frame before it.
        let ahead = ahead + u64::from(core.architecture().in_band);
        // The one before those may still be leaving.
        let leaving = (core.payload_capacity().div_ceil(core.output_bits()) + core.trailer_beats()) as u64;
        let leaving = leaving + confidence::cycles(core, core.own()).unwrap_or(0);
        let interval = |block: Block, shift| {
            let (mut stream, frame) = (timeline.clone(), frame(block, shift));
            let averaged = code.engine.averaged_blocks();
            let ends: Vec<u64> = (0..ahead + 2 * averaged).map(|_| stream.push_steadily(&frame)).collect();
            (ends[ends.len() - 1] - ends[ends.len() - 1 - averaged as usize]).div_ceil(averaged)
        };
        Self {
            interval: interval(code.engine.slowest(), most_halvings(spec)),
            least_interval: interval(code.engine.quickest(), 0),
            base: latency(code.engine.quickest(), 0),
            per_iteration: code.engine.iteration_cycles() * blocks as u64,
            idle,
            loaded: leaving + (ahead + 1) * idle,
        }
    }
}

/// The halvings of a block whose every LLR is at full scale.
pub fn most_halvings(spec: &Spec) -> u32 {
    let total =
        (spec.chain().transmitted_bits() / spec.chain().blocks()) as u64 * spec.clipped_input() as u64;
    spec.gain_limit()
        .map_or(0, |limit| (0..).take_while(|shift| total >> shift > u64::from(limit)).count() as u32)
}
