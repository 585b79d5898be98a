//! Turns events into the lines of the two vector files.

use itertools::Itertools;

use super::bus::Bus;
use super::vectors::{self, low_bits};
use super::{Beat, Event};
use crate::code::nr::RNTI_BITS;
use crate::core::CoreSpec;
use crate::core::registers::Map;
use crate::core::sideband::{ITERATION_BITS, Part};
use crate::core::timing::{CodeTiming, End, Timeline, Traffic};
use crate::decoder::{self, Decoded};
use crate::spec::Spec;

/// What the testbench compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Each result, and the cycle in which it leaves.
    Exact,
    /// Only the results. Bus accesses then wait for the frames before them, whose timing is unknown.
    Results,
}

/// Follows the core through a run, to know when each result is due.
pub struct Script<'a> {
    core: &'a CoreSpec,
    comparison: Comparison,
    timeline: Timeline,
    /// The timing of a packet for an empty entry.
    empty: CodeTiming,
    /// The code of each entry. A fixed core has one.
    codes: Vec<Option<(Spec, CodeTiming)>>,
    bus: Option<Bus<'a>>,
    entry: u8,
    rntis: Vec<u16>,
    budget: u16,
    /// The number of beats in the last packet if it had no `tlast`, and otherwise zero.
    unterminated: usize,
    /// The cycle before which no beat is offered.
    resume: u64,
    frames: u64,
    resets: u64,
}

impl<'a> Script<'a> {
    pub fn new(core: &'a CoreSpec, comparison: Comparison) -> Self {
        Self {
            core,
            comparison,
            empty: CodeTiming::empty(core),
            unterminated: 0,
            timeline: Timeline::new(core),
            codes: preloaded(core).into_iter().map(|spec| timed(core, spec)).collect(),
            bus: Map::new(core).map(Bus::new),
            entry: 0,
            rntis: core.spec().rntis(),
            budget: 0,
            resume: 0,
            frames: 0,
            resets: 0,
        }
    }

    /// What `event` adds to the stimulus and to the expected results.
    pub fn lines(&mut self, event: &Event) -> (String, String) {
        let uses_bus =
            matches!(event, Event::Bus(_) | Event::Count | Event::Reset { .. }) && self.bus.is_some();
        let (stimulus, expected) = self.scheduled(event);
        if self.comparison == Comparison::Exact || !uses_bus {
            return (stimulus, expected);
        }
        let pause = vectors::pause(self.frames);
        (format!("{pause}{stimulus}{pause}"), expected)
    }

    fn scheduled(&mut self, event: &Event) -> (String, String) {
        let now = self.timeline.source();
        let mut stimulus = String::new();
        match event {
            Event::Frame { beats, decoded, stalls } => return self.frame(beats, decoded.as_ref(), stalls),
            Event::Fragment(beats) => {
                let end = if beats.last().is_some_and(|beat| beat.last) { End::Overflow } else { End::Open };
                stimulus = self.send(beats, None, end, 0).0;
            }
            Event::Reset { gap } => {
                let wait = self.bus.as_ref().map_or(0, Bus::idle).saturating_sub(now);
                stimulus = vectors::reset(wait.max(u64::from(*gap)));
                self.timeline.reset();
                let Self { codes, bus, .. } = Self::new(self.core, self.comparison);
                (self.codes, self.bus) = (codes, bus);
                (self.resume, self.unterminated, self.resets) = (0, 0, self.resets + 1);
            }
            Event::Select { entry, rntis } => (self.entry, self.rntis) = (*entry, rntis.clone()),
            Event::Budget(budget) => self.budget = *budget,
            Event::Holds { entry, spec } => self.codes[*entry] = timed(self.core, spec.as_deref().cloned()),
            Event::Bus(accesses) => stimulus = self.bus().lines(accesses, now),
            Event::AwaitBus => self.resume = self.bus().idle(),
            Event::Count => {
                let counted = self.timeline.counted();
                stimulus = self.bus().count(now.max(counted));
                self.resume = self.bus().idle();
            }
        }
        (stimulus, String::new())
    }

    fn bus(&mut self) -> &mut Bus<'a> {
        self.bus.as_mut().expect("only a programmable core has bus events")
    }

    fn frame(&mut self, beats: &[Beat], decoded: Option<&Decoded>, stalls: &[u32]) -> (String, String) {
        let end = if decoded.is_some() { End::Whole } else { End::Broken };
        let empty = self.code().is_none();
        let (stimulus, cycle) = self.send(beats, decoded, end, stalls.iter().copied().map(u64::from).sum());
        let mut payload = decoded.map_or(Vec::new(), |frame| frame.payload.clone());
        let iterations = decoded.map_or(0, |frame| frame.iterations().min((1 << ITERATION_BITS) - 1));
        let status = self.core.status_word().pack(&[
            (Part::Good, decoded.is_some_and(Decoded::ok).into()),
            (if empty { Part::EmptyEntry } else { Part::FramingError }, decoded.is_none().into()),
            (Part::Scl, decoded.is_some_and(Decoded::by_scl).into()),
            (Part::Which, decoded.map_or(0, |frame| frame.rnti) as u64),
            (Part::Graph, decoded.map_or(0, Decoded::graph) as u64),
            (Part::Iterations, iterations.into()),
            (Part::Tag, beats[0].tag),
            (Part::Confidence, decoded.and_then(Decoded::confidence).unwrap_or(0).into()),
        ]);
        payload.resize((stalls.len() - self.core.trailer_beats()) * self.core.output_bits(), 0);
        payload.extend(low_bits(status, self.core.trailer_beats() * self.core.output_bits()));
        let expected = vectors::result(self.frames, self.resets, cycle, status, &payload, stalls);
        self.frames += 1;
        if let Some(bus) = &mut self.bus {
            bus.tally(decoded.map(Decoded::ok), iterations);
        }
        (stimulus, expected)
    }

    /// The code of the next packet. After a packet without `tlast`, a code with fewer beats counts as empty.
    fn code(&self) -> Option<&(Spec, CodeTiming)> {
        let code = self.codes.get(usize::from(self.entry))?.as_ref();
        code.filter(|(spec, _)| self.core.input_beats_of(spec) >= self.unterminated)
    }

    /// The lines of a packet, and the cycle in which the latest result ends.
    fn send(&mut self, beats: &[Beat], decoded: Option<&Decoded>, end: End, stalls: u64) -> (String, u64) {
        let mut gaps = beats.iter().map(|beat| beat.gap).collect_vec();
        gaps[0] = gaps[0].max(self.resume.saturating_sub(self.timeline.source()) as u32);
        // A packet has an in-band header only if the packet before it ended with `tlast`.
        let header_beats = if self.unterminated == 0 { self.core.header_beats() } else { 0 };
        let opening = gaps[0];
        let between = if header_beats > 0 { beats[0].gap / 2 } else { 0 };
        gaps[0] += header_beats as u32 + between;
        let (code, mut timeline) = (self.code(), self.timeline.clone());
        // A first segment is decoded before the frame can turn out to be malformed.
        let begun =
            code.filter(|(spec, _)| decoded.is_none() && spec.chain().blocks() > 1).map(|(spec, _)| {
                let llrs =
                    beats.iter().flat_map(|beat| beat.llrs.iter().copied()).chain(std::iter::repeat(0));
                let llrs = spec.reals(&llrs.take(spec.chain().transmitted_bits()).collect_vec());
                decoder::plain(&with_frame_budget(spec, self.budget)).decode(&llrs)
            });
        let blocks = decoded.or(begun.as_ref()).map_or(&[][..], |frame| &frame.blocks);
        let timing = code.map_or(&self.empty, |(_, timing)| timing);
        let (cycle, known) = if self.core.architecture().in_band && self.unterminated > 0 {
            (timeline.drop_beats(&gaps), false)
        } else {
            (timeline.push(timing, blocks, end, Traffic { gaps: &gaps, stalls }), code.is_some())
        };
        if let Some(bus) = self.bus.as_mut().filter(|_| known) {
            bus.used_until(usize::from(self.entry), timeline.checked() + 1);
        }
        self.timeline = timeline;
        self.unterminated = if beats.last().is_some_and(|beat| beat.last) { 0 } else { beats.len() };

        let has_result = matches!(end, End::Whole | End::Broken);
        let header =
            low_bits(self.user(beats[0].tag, true), header_beats * self.core.input_bits()).collect_vec();
        let header = header.chunks(self.core.input_bits()).enumerate();
        let header =
            header.map(|(index, data)| (if index == 0 { opening } else { 0 }, false, 0, data.to_vec()));
        gaps[0] = if header_beats > 0 { between } else { opening };
        let llrs = beats.iter().zip(gaps).enumerate().map(|(index, (beat, gap))| {
            let data = beat.llrs.iter().flat_map(|&llr| low_bits(llr as u128, self.core.lane_bits()));
            (gap, beat.last, self.user(beat.tag, index == 0), data.collect())
        });
        let lines = header.chain(llrs).enumerate().map(|(index, (gap, last, user, data))| {
            vectors::beat(gap, last, index == 0 && has_result, user, &data)
        });
        (lines.collect(), cycle)
    }

    /// The value of `s_axis_tuser`. The core must read only the first beat's, so later beats invert the settings.
    fn user(&self, tag: u64, first: bool) -> u128 {
        let word = self.core.user_word();
        let rntis = self.rntis.iter().cycle().take(self.core.architecture().rntis).enumerate();
        let rntis = rntis.map(|(index, &rnti)| u64::from(rnti) << (index * RNTI_BITS)).sum();
        let settings = word.pack(&[
            (Part::Entry, self.entry.into()),
            (Part::Rnti, rntis),
            (Part::Budget, self.budget.into()),
        ]);
        let others = (1 << word.bits()) - (1 << word.width(Part::Tag));
        word.pack(&[(Part::Tag, tag)]) | if first { settings } else { settings ^ others }
    }
}

/// `spec` for a frame that brings a budget of iterations; 0 is none.
pub(super) fn with_frame_budget(spec: &Spec, budget: u16) -> Spec {
    if budget == 0 { spec.clone() } else { spec.with_budget(budget.into()) }
}

/// The code of each entry after a reset. A fixed core has one entry.
pub(super) fn preloaded(core: &CoreSpec) -> Vec<Option<Spec>> {
    core.table().map_or_else(|| vec![Some(core.spec().clone())], |table| table.entries().to_vec())
}

fn timed(core: &CoreSpec, spec: Option<Spec>) -> Option<(Spec, CodeTiming)> {
    spec.map(|spec| (spec.clone(), CodeTiming::new(core, &spec)))
}
