//! Wide rate recovery, which adds up to 32 LLRs a cycle into banks of registers, and its timing.

use itertools::Itertools;

use super::buffer;
use super::rate_matching::Matching;
use crate::code::nr::Triangle;
use crate::core::table::LEAST_STAGES;
use crate::core::table::Port;
use crate::core::{CoreSpec, Top};
use crate::hdl::{Stream, render};
use crate::spec::Spec;

/// The columns of the channel interleaver that one step can span.
const STEP_COLUMNS: usize = 4;
/// The planner takes a cycle each for a frame's format, its first heights and its first step.
const FRAME_PLANNING: u64 = 3;
/// A second segment needs the heights again.
const SEGMENT_PLANNING: u64 = 1;

pub(super) fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream, header: &str) {
    let (p, framed, matching) = (core, stream.clone(), Matching::new(core));
    let header = header.to_string() + &matching.header() + &render!(p: CoreSpec, "stream/input/wide/wide.vh");
    let (p, (header, block_buffer)) = (&matching, buffer::modules(core, top, &header));
    top.add(&header, &block_buffer);
    top.add(&header, include_str!("../../../templates/stream/input/wide/planner.v"));
    top.add(&header, &render!(p: Matching<'a>, "stream/input/wide/address_generator.v"));
    top.add(&header, &render!(p: Matching<'a>, "stream/input/wide/locator.v"));
    top.add(&header, &render!(p: Matching<'a>, "stream/input/wide/scatter.v"));
    top.add(&header, &render!(p: Matching<'a>, "stream/input/wide/banks.v"));
    top.stage(stream, "stored", &header, &render!(p: Matching<'a>, "stream/input/wide/rate_recovery.v"));
    top.read_table("code", Port::Held, &framed);
}

impl Matching<'_> {
    /// The width of a row's number in a bank.
    fn bank_row_bits(&self) -> usize {
        (self.core.length() / self.core.banks()).ilog2() as usize
    }
}

/// Some lanes of one beat, which find their positions together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// The lanes in its fullest bank, and at least one.
    pub passes: u64,
    /// Whether the step ends a first segment.
    pub closes_segment: bool,
}

impl Step {
    /// The passes in which a block's first step clears the buffer.
    const CLEARING: u64 = 1;
    /// A step without lanes.
    pub const BLANK: Self = Self { passes: 1, closes_segment: false };
}

/// The steps of each beat. `None` for a code without rate matching.
pub fn steps(core: &CoreSpec, spec: &Spec) -> Option<Vec<Vec<Step>>> {
    let chain = spec.chain().rate_matching().map(|_| spec.chain())?;
    let (size, width) = (chain.block_bits(), core.recovery_lanes());
    let columns: Vec<usize> = if chain.is_interleaved() {
        let triangle = Triangle::new(size);
        (0..triangle.side).flat_map(|column| std::iter::repeat_n(column, triangle.height(column))).collect()
    } else {
        vec![0; size]
    };
    let mut beats = vec![Vec::new(); core.input_beats_of(spec)];
    let mut start = 0;
    while start < chain.blocks() * size {
        let limit = (start + 1).next_multiple_of(width).min((start + 1).next_multiple_of(size));
        let near = |&at: &usize| columns[at % size] < columns[start % size] + STEP_COLUMNS;
        let end = start + (start..limit).take_while(near).count();
        let banks =
            spec.chain().slots()[start..end].iter().flatten().map(|slot| slot.position % core.banks());
        let passes = banks.sorted_unstable().dedup_with_count().map(|(count, _)| count).max().unwrap_or(1);
        beats[start / core.lanes()]
            .push(Step { passes: passes as u64, closes_segment: chain.blocks() == 2 && end == size });
        start = end;
    }
    // The padding bit of an odd E may have a beat to itself.
    beats.iter_mut().filter(|steps| steps.is_empty()).for_each(|steps| steps.push(Step::BLANK));
    Some(beats)
}

/// The cycle in which each register of the pipeline last took something, or gave it up.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pipeline {
    /// The first cycle in which the planner can offer the next step.
    planned: u64,
    /// The locator's last register.
    located: u64,
    /// The scatter's last pass for each of the last three steps, from the oldest.
    scattered: [u64; 3],
    /// The banks' last write.
    pub written: u64,
}

impl Pipeline {
    /// The pipeline has three registers in the locator, and one in the banks.
    pub const REGISTERS: u64 = 4;

    /// Starts on a frame whose first beat is held from `held`.
    pub fn begin(&mut self, held: u64) {
        self.planned = held + FRAME_PLANNING;
    }

    /// Follows a step whose beat is `held` from then, into a buffer that is `free` from then.
    /// Gives the cycle in which the address generator lets go of it.
    pub fn walk(&mut self, held: u64, step: Step, opening: bool, free: u64) -> u64 {
        let [oldest, older, last] = self.scattered;
        // The locator takes a step once it holds fewer than three.
        let first = held.max(self.planned).max(oldest + 1);
        let second = (first + 1).max(self.located);
        self.located = (second + 1).max(last);
        let passes = step.passes + u64::from(opening) * Step::CLEARING;
        let scattered = (0..passes).fold(self.located, |before, _| self.write(before + 1, free));
        self.planned = first + 1 + u64::from(step.closes_segment) * SEGMENT_PLANNING;
        self.scattered = [older, last, scattered];
        first
    }

    /// The cycles from one frame to the next, if the buffer is free `pause` cycles after it fills.
    pub fn period(beats: &[Vec<Step>], pause: u64) -> u64 {
        let (mut pipeline, mut released, mut free) = (Self::default(), 0, 0);
        let mut frame = || {
            let mut opening = true;
            pipeline.begin(released + 1);
            for steps in beats {
                let held = released + 1;
                for &step in steps {
                    released = pipeline.walk(held, step, opening, free);
                    opening = step.closes_segment;
                    if opening {
                        free = pipeline.written + 1 + pause;
                    }
                }
            }
            free = pipeline.written + 1 + pause;
            free
        };
        let first = frame();
        frame() - first
    }

    /// Follows a pass, or a plain code's beat, and gives the cycle in which the banks take it.
    pub fn write(&mut self, offered: u64, free: u64) -> u64 {
        let taken = offered.max(self.written);
        self.written = (taken + 1).max(free);
        taken
    }
}
