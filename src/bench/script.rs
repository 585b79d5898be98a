//! Turns events into the lines of the two vector files.

use itertools::Itertools;

use super::bus::Bus;
use super::{Beat, Event};
use crate::code::nr::RNTI_BITS;
use crate::core::CoreSpec;
use crate::core::registers::Map;
use crate::core::sideband::{ITERATION_BITS, Part};
use crate::core::timing::{CodeTiming, End, Timeline, Traffic};
use crate::decoder::{self, Decoded};
use crate::spec::Spec;

/// What the testbench holds the core to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Each result, and the cycle in which it leaves.
    Exact,
    /// Only the results. The bus then takes turns with the frames, as nothing says when those end.
    Results,
}

pub struct Script<'a> {
    core: &'a CoreSpec,
    comparison: Comparison,
    timeline: Timeline,
    empty: CodeTiming,
    /// The code of each entry. A fixed core has one.
    codes: Vec<Option<(Spec, CodeTiming)>>,
    bus: Option<Bus<'a>>,
    entry: u8,
    rntis: Vec<u16>,
    budget: u16,
    /// The beats of the last frame, if it had no `tlast`.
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
            codes: preloaded(core),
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
        let pause = format!("4 {:x}\n", self.frames);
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
                stimulus = format!("2 {:x}\n", wait.max(u64::from(*gap)));
                self.timeline.reset();
                (self.codes, self.bus) = (preloaded(self.core), Map::new(self.core).map(Bus::new));
                (self.resume, self.unterminated, self.resets) = (0, 0, self.resets + 1);
            }
            Event::Select { entry, rntis } => (self.entry, self.rntis) = (*entry, rntis.clone()),
            Event::Budget(budget) => self.budget = *budget,
            Event::Holds { entry, spec } => {
                self.codes[*entry] = spec.as_deref().map(|spec| timed(self.core, spec))
            }
            Event::Bus(accesses) => stimulus = self.bus().lines(accesses, now),
            Event::AwaitBus => self.resume = self.bus().idle(),
            Event::Count => {
                let checked = self.timeline.checked();
                stimulus = self.bus().count(now.max(checked));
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
        ]);
        payload.resize((stalls.len() - self.core.trailer_beats()) * self.core.output_bits(), 0);
        payload.extend(bits(status, self.core.trailer_beats() * self.core.output_bits()));
        let expected = format!(
            "1 {:x} {:x} {cycle:x} {status:x} {:x} {} {:x}\n",
            self.frames,
            self.resets,
            stalls.len(),
            words(payload.iter().map(|&bit| u32::from(bit)), 1),
            stalls.iter().format(" "),
        );
        self.frames += 1;
        if let Some(bus) = &mut self.bus {
            bus.tally(decoded.map(Decoded::ok), iterations);
        }
        (stimulus, expected)
    }

    /// The code of the next packet. After a frame without `tlast`, a shorter one counts as none.
    fn code(&self) -> Option<&(Spec, CodeTiming)> {
        let code = self.codes.get(usize::from(self.entry))?.as_ref();
        code.filter(|(spec, _)| self.core.input_beats_of(spec) >= self.unterminated)
    }

    /// The lines of a packet, and the cycle in which the latest result ends.
    fn send(&mut self, beats: &[Beat], decoded: Option<&Decoded>, end: End, stalls: u64) -> (String, u64) {
        let mut gaps = beats.iter().map(|beat| beat.gap).collect_vec();
        gaps[0] = gaps[0].max(self.resume.saturating_sub(self.timeline.source()) as u32);
        // Only `tlast` lets a packet begin, and so have a header.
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
                decoder::plain(&within(spec, self.budget)).decode(&llrs)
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
        let width = self.core.lane_bits();
        let header = bits(self.user(beats[0].tag, true), header_beats * self.core.input_bits()).collect_vec();
        let header = header.chunks(self.core.input_bits()).enumerate().map(|(index, bits)| {
            let gap = if index == 0 { opening } else { 0 };
            (gap, false, 0, words(bits.iter().map(|&bit| bit.into()), 1))
        });
        gaps[0] = if header_beats > 0 { between } else { opening };
        let llrs = beats.iter().zip(gaps).enumerate().map(|(index, (beat, gap))| {
            let lanes = beat.llrs.iter().map(|&llr| llr as u32 & ((1 << width) - 1));
            (gap, beat.last, self.user(beat.tag, index == 0), words(lanes, width))
        });
        let line = |(index, (gap, last, user, data)): (usize, (u32, bool, u128, String))| {
            format!(
                "1 {gap:x} {} {user:x} {data}\n",
                u8::from(last) | u8::from(index == 0 && has_result) << 1
            )
        };
        (header.chain(llrs).enumerate().map(line).collect(), cycle)
    }

    /// The value of `s_axis_tuser`. Only a first beat's counts, so the others' differ from it.
    fn user(&self, tag: u64, first: bool) -> u128 {
        let word = self.core.user_word();
        let rntis = self.rntis.iter().cycle().take(self.core.architecture().rntis);
        let settings = word.pack(&[
            (Part::Entry, self.entry.into()),
            (
                Part::Rnti,
                rntis.enumerate().map(|(index, &rnti)| u64::from(rnti) << (index * RNTI_BITS)).sum(),
            ),
            (Part::Budget, self.budget.into()),
        ]);
        let others = (1 << word.bits()) - (1 << word.width(Part::Tag));
        word.pack(&[(Part::Tag, tag)]) | if first { settings } else { settings ^ others }
    }
}

/// The decoder of a frame that brings this budget.
pub(super) fn within(spec: &Spec, budget: u16) -> Spec {
    if budget == 0 { spec.clone() } else { spec.with_budget(budget.into()) }
}

fn timed(core: &CoreSpec, spec: &Spec) -> (Spec, CodeTiming) {
    (spec.clone(), CodeTiming::new(core, spec))
}

fn preloaded(core: &CoreSpec) -> Vec<Option<(Spec, CodeTiming)>> {
    match core.table() {
        Some(table) => {
            table.entries().iter().map(|spec| spec.as_ref().map(|spec| timed(core, spec))).collect()
        }
        None => vec![Some(timed(core, core.spec()))],
    }
}

/// The lowest `count` bits of `value`, the lowest first.
fn bits(value: u128, count: usize) -> impl Iterator<Item = u8> {
    (0..count as u32).map(move |bit| value.checked_shr(bit).unwrap_or(0) as u8 & 1)
}

/// Packs fields of `width` bits into 32-bit hexadecimal words, the first field lowest.
pub(super) fn words(fields: impl Iterator<Item = u32>, width: usize) -> String {
    let word =
        |group: &[u32]| format!("{:08x}", group.iter().rev().fold(0, |word, field| word << width | field));
    fields.collect_vec().chunks(32 / width).map(word).join(" ")
}
