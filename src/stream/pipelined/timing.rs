//! The schedule of a pipelined core: when each frame is admitted, decoded, retried and sent.

use std::collections::VecDeque;

use super::{FIFO_LATENCY, Plan};
use crate::core::CoreSpec;
use crate::core::timing::{Bounds, Timeline};
use crate::decoder::Block;

/// The cycles from the start of a frame's copy out of the history to its first beat.
const RETRY_LATENCY: u64 = 5;

/// A buffer of frames, as the admission stage counts it.
#[derive(Clone)]
struct Credit {
    frames: usize,
    /// For the latest frames, the cycle from which the place of each is free again.
    freed: VecDeque<u64>,
}

impl Credit {
    fn new(frames: usize) -> Self {
        Self { frames, freed: VecDeque::new() }
    }

    /// Adds a frame whose place is free from cycle `freed`. Gives the cycle from which the next has a place.
    fn take(&mut self, freed: u64) -> u64 {
        self.freed.push_back(freed);
        if self.freed.len() < self.frames { 0 } else { self.freed.pop_front().unwrap_or(0) }
    }
}

/// The second engine of a cascade, and the copies that are kept for it.
#[derive(Clone)]
struct Retries {
    timeline: Timeline,
    history: Credit,
    /// The cycle from which the history can look at the next verdict.
    next_verdict: u64,
}

/// Follows the frames through a pipelined core. Cycles are counted as in [`Timeline`].
#[derive(Clone)]
pub struct Queues {
    beats: u64,
    /// The cycles from a frame's end to its first read, at the least.
    loading: u64,
    /// The cycles from that read until the frame's first result beat is offered, at the least.
    decoding: u64,
    output_beats: u64,
    buffer: Credit,
    results: Credit,
    retries: Option<Box<Retries>>,
    /// The first cycle in which the transposer can read the next frame, and the output can offer its result.
    next_read: u64,
    next_output: u64,
}

impl Queues {
    pub fn new(core: &CoreSpec) -> Self {
        let plan = Plan::new(core);
        let retries = plan.second().zip(plan.history_frames).map(|(second, frames)| {
            Box::new(Retries {
                timeline: Timeline::new(second),
                history: Credit::new(frames),
                next_verdict: 0,
            })
        });
        Self {
            beats: plan.beats as u64,
            loading: (plan.gain_latency() + FIFO_LATENCY + 1) as u64,
            decoding: (plan.read_latency() + plan.engine.latency + FIFO_LATENCY) as u64,
            output_beats: (core.output_beats() + core.trailer_beats()) as u64,
            buffer: Credit::new(plan.buffer_frames),
            results: Credit::new(plan.result_frames),
            retries,
            next_read: 0,
            next_output: 0,
        }
    }

    /// Follows a frame that `ended` in the cycle before this one. `block` is `None` if it is malformed, and
    /// the sink `stalls` its result for so many cycles. Gives the cycle from which the input takes the next
    /// frame, and the cycle after this one's result.
    pub fn push(&mut self, ended: u64, block: Option<&Block>, stalls: u64) -> (u64, u64) {
        let read = (ended + self.loading).max(self.next_read).next_multiple_of(self.beats);
        self.next_read = read + self.beats;
        let (decided, mut room) = (read + self.decoding, self.buffer.take(self.next_read));
        let finish = |offered: u64| offered.max(decided).max(self.next_output) + self.output_beats + stalls;
        let mut finished = finish(0);
        if let Some(retries) = &mut self.retries {
            let mut forgotten = decided.max(retries.next_verdict);
            if let Some(block) = block.filter(|block| !block.by_sc) {
                // The second engine takes LLRs that gain control has already scaled.
                let (second, block) = (&mut retries.timeline, Block { shift: 0, ..block.clone() });
                let first_beat = forgotten.max(second.next_frame()) + RETRY_LATENCY;
                let ready = second.clone().push_at(first_beat, &block, 0) + 1;
                finished = finish(ready - second.output_beats());
                second.push_at(first_beat, &block, finished - ready);
                forgotten = second.source() - 1;
            }
            retries.next_verdict = forgotten + 1;
            room = room.max(retries.history.take(forgotten + 2));
        }
        self.next_output = finished;
        (room.max(self.results.take(finished + 1)), finished)
    }

    /// The latencies of `core`, whose engine takes the `quickest` and the `slowest` block.
    pub fn bounds(core: &CoreSpec, quickest: &Block, slowest: &Block) -> Bounds {
        let (plan, empty) = (Plan::new(core), Self::new(core));
        let taking = (core.input_beats() + core.header_beats()) as u64;
        // A frame waits longest for its turn if it just misses one.
        let latency = |block, wait: u64| {
            let ended =
                (taking + empty.loading).next_multiple_of(empty.beats) + empty.beats - wait - empty.loading;
            taking + empty.clone().push(ended, Some(block), 0).1 - ended
        };
        let interval = |block| {
            let (mut queues, mut source, frames) = (empty.clone(), 0, 2 * plan.result_frames as u64);
            let ends = (0..2 * frames).map(|_| {
                let (room, end) = queues.push(source + taking, Some(block), 0);
                source = (source + taking).max(room.saturating_sub(core.header_beats() as u64));
                end
            });
            let ends: Vec<u64> = ends.collect();
            (ends[ends.len() - 1] - ends[frames as usize - 1]).div_ceil(frames)
        };
        let idle = latency(slowest, empty.beats - 1);
        // Under load, each frame that is ahead adds its turn in the transposer, its result and its retry.
        // The second engine holds a few frames beyond those of the history.
        let retries = plan.history_frames.map_or(0, |frames| (frames + 4).min(plan.result_frames) as u64);
        let retry = idle - latency(quickest, empty.beats - 1) + empty.output_beats + RETRY_LATENCY;
        let results =
            if retries > 0 || empty.output_beats > empty.beats { plan.result_frames as u64 } else { 0 };
        let waiting =
            plan.buffer_frames as u64 * empty.beats + results * empty.output_beats + retries * retry;
        Bounds {
            base: latency(quickest, 0),
            per_iteration: 0,
            idle,
            loaded: idle + waiting + u64::from(core.architecture().in_band) * idle,
            interval: interval(slowest),
            least_interval: interval(quickest),
        }
    }
}
