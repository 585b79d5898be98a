//! Makes frames and malformed packets for the testbench, each with the plain model's result.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{Beat, Event, reprogramming};
use crate::channel::{Channel, Medium, Stream};
use crate::core::CoreSpec;
use crate::decoder::{self, Decoded, Decoder};
use crate::engine::bpl::BplSpec;
use crate::graph::bound::waterfall_esn0;
use crate::spec::Spec;

/// The limit on cycles times N for a generated folder's vectors. Icarus takes about a minute for it.
const SAMPLE_WORK: usize = 400_000;
const SAMPLE_FRAMES: usize = 16;

/// What all frames of a burst are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Burst {
    Unchanged,
    Noise,
    /// Packets of one beat, which come faster than the engine's pace.
    Short,
}

pub struct FrameSource<'a> {
    core: &'a CoreSpec,
    /// The code of the frames that are made now, and the core's model of them.
    spec: Spec,
    model: Box<dyn Decoder>,
    seed: u64,
    /// How many noisy frames have been made.
    drawn: u64,
    random: Xoshiro256PlusPlus,
    /// Whether the streams have gaps and stalls now.
    throttled: bool,
    /// The frames that are left of a burst, and what they are.
    burst_left: usize,
    burst: Burst,
    /// Whether stress includes resets. A table's resets are left to the scenario, as they undo its writes.
    pub(super) resets: bool,
    pub(super) medium: Medium,
    /// The table entry and the RNTIs of the frames that are made now.
    pub(super) selected: (u8, Vec<u16>),
    /// The entries that the excess beats of a packet may name.
    pub(super) stable_entries: Vec<u8>,
}

impl<'a> FrameSource<'a> {
    pub fn new(core: &'a CoreSpec, seed: u64) -> Self {
        Self {
            core,
            spec: core.spec().clone(),
            model: decoder::plain(core.spec()),
            seed,
            drawn: 0,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            throttled: false,
            burst_left: 0,
            burst: Burst::Unchanged,
            resets: true,
            medium: Medium::default(),
            selected: (0, core.spec().rntis()),
            stable_entries: Vec::new(),
        }
    }

    /// From here on, encodes frames as `sent` and decodes them as `expected`.
    /// The two differ at most in their RNTI and budget.
    pub fn switch_to(&mut self, sent: &Spec, expected: &Spec) {
        (self.spec, self.model) = (sent.clone(), decoder::plain(expected));
    }

    /// A packet that names a table entry without a code.
    pub fn for_empty_entry(&mut self) -> Event {
        let llrs = vec![1; self.random.random_range(1..4) * self.core.lanes()];
        self.answered(&llrs, true, None, 1)
    }

    /// Es/N0 less Eb/N0 for the frames that are made now, in dB.
    pub(super) fn symbol_db(&self) -> f64 {
        self.medium.symbol_db(self.spec.chain().rate())
    }

    /// The next frame that `simulate` draws from this seed, as the core's input integers.
    pub fn noisy(&mut self, ebn0_db: f64) -> Vec<i16> {
        let spec = &self.spec;
        let channel =
            Channel::new(spec.chain().rate(), ebn0_db, self.seed, Stream::Measurement).over(self.medium);
        self.drawn += 1;
        channel.frame(spec.chain(), self.drawn - 1).llrs.iter().map(|&llr| spec.quantise(llr)).collect()
    }

    /// A well-formed frame.
    pub fn frame(&mut self, llrs: &[i16]) -> Event {
        let decoded = self.model.decode(&self.spec.reals(llrs));
        self.answered(llrs, true, Some(decoded), self.core.output_beats_of(&self.spec))
    }

    /// One frame amid gaps and stalls. At times it has extreme LLRs, or follows a reset or a malformed packet.
    pub fn stressed(&mut self, llrs: Vec<i16>) -> Vec<Event> {
        if let Some(events) = self.queue_frames().and_then(|frames| self.burst(&llrs, frames)) {
            return events;
        }
        self.throttled = self.random.random_bool(0.6);
        // A core with a queue gets few enough resets to fill it between them.
        let resets =
            self.resets && self.queue_frames().is_none_or(|frames| self.random.random_range(0..frames) < 2);
        let mut events = match self.random.random_range(0..12) {
            0 => self.too_short(&llrs),
            1 if !self.core.architecture().in_band => vec![self.malformed(&llrs, false)],
            2 => self.too_long(&llrs),
            3 | 4 if resets => self.reset(&llrs),
            _ => Vec::new(),
        };
        let llrs = if self.random.random_bool(0.25) { self.extreme(llrs) } else { llrs };
        events.push(self.frame(&llrs));
        events
    }

    /// The results that the core can hold, if it is pipelined.
    fn queue_frames(&self) -> Option<usize> {
        self.core.architecture().intake.options.reorder_depth
    }

    /// Now and then, a frame of a burst that comes without gaps and is long enough to fill a queue of so many
    /// `frames`. A burst may begin with a long stall.
    fn burst(&mut self, llrs: &[i16], frames: usize) -> Option<Vec<Event>> {
        let begins = self.burst_left == 0 && self.random.random_range(0..2 * frames.max(8)) == 0;
        if begins {
            self.burst_left = self.random.random_range(1..=2 * frames);
            self.burst = *[Burst::Unchanged, Burst::Noise, Burst::Short].choose(&mut self.random)?;
        }
        (self.burst_left, self.throttled) = (self.burst_left.checked_sub(1)?, false);
        let mut llrs = llrs.to_vec();
        if self.burst == Burst::Noise {
            llrs.shuffle(&mut self.random);
        }
        let mut event = match self.burst == Burst::Short && self.core.input_beats() > 1 {
            true => self.malformed(&llrs[..self.core.lanes()], true),
            false => self.frame(&llrs),
        };
        if let Event::Frame { stalls, .. } = &mut event
            && begins
            && self.random.random_bool(0.5)
        {
            stalls[0] = (frames * self.core.input_beats()) as u32;
        }
        Some(vec![event])
    }

    /// Mixes in zeros, both limits, the most negative code and values beyond the format.
    fn extreme(&mut self, llrs: Vec<i16>) -> Vec<i16> {
        let max = self.core.spec().quant().max();
        let widest = i16::MAX >> (16 - self.core.lane_bits());
        let corners = [0, max, -max, -max - 1, widest, -widest - 1];
        let kind = self.random.random_range(0..5);
        let replace = |llr: i16| match kind {
            0 => 0,
            1 if llr < 0 => -max - 1,
            1 => max,
            2 => corners[self.random.random_range(0..corners.len())],
            3 if self.random.random_bool(0.2) => 0,
            3 => llr.signum() * max,
            _ => self.random.random_range(-widest - 1..=widest),
        };
        llrs.into_iter().map(replace).collect()
    }

    /// The LLRs of a frame's first few beats, or `None` if the frame has only one beat.
    fn part<'l>(&mut self, llrs: &'l [i16]) -> Option<&'l [i16]> {
        let beats = self.core.input_beats_of(&self.spec);
        (beats > 1).then(|| &llrs[..self.random.random_range(1..beats) * self.core.lanes()])
    }

    fn too_short(&mut self, llrs: &[i16]) -> Vec<Event> {
        self.part(llrs).map(|part| self.malformed(part, true)).into_iter().collect()
    }

    /// A packet that gives a framing error.
    fn malformed(&mut self, llrs: &[i16], terminated: bool) -> Event {
        self.answered(llrs, terminated, None, self.core.output_beats_of(&self.spec))
    }

    fn too_long(&mut self, llrs: &[i16]) -> Vec<Event> {
        let mut events = vec![self.malformed(llrs, false)];
        if self.core.architecture().in_band {
            let rest = &llrs.repeat(3)[self.random.random_range(0..3 * llrs.len())..];
            events.push(Event::Fragment(self.packet(rest, true)));
        } else if let Some(part) = self.part(llrs) {
            // The core must ignore the entry that the excess beats name.
            let other = self.stable_entries.choose(&mut self.random).copied();
            let (entry, rntis) = self.selected.clone();
            events.extend(other.map(|entry| Event::Select { entry, rntis: rntis.clone() }));
            events.push(Event::Fragment(self.packet(part, true)));
            events.extend(other.map(|_| Event::Select { entry, rntis }));
        }
        events
    }

    /// A reset that comes while a frame loads, or while earlier frames are being decoded.
    pub(super) fn reset(&mut self, llrs: &[i16]) -> Vec<Event> {
        let part = self.part(llrs).filter(|_| self.random.random_bool(0.4));
        let fragment = part.map(|part| Event::Fragment(self.packet(part, false)));
        let longest = 1 << self.random.random_range(0..10);
        fragment.into_iter().chain([Event::Reset { gap: self.random.random_range(0..longest) }]).collect()
    }

    fn packet(&mut self, llrs: &[i16], terminated: bool) -> Vec<Beat> {
        let chunks = llrs.chunks(self.core.lanes());
        let count = chunks.len();
        let beat = |(index, lanes): (usize, &[i16])| {
            let mut llrs = lanes.to_vec();
            // The core must ignore the lanes beyond a frame.
            llrs.resize_with(self.core.lanes(), || self.random.random_range(-9..10));
            let tag = self.random.random::<u64>() >> (64 - self.core.tag_bits());
            Beat { gap: self.pause(), llrs, tag, last: terminated && index + 1 == count }
        };
        chunks.enumerate().map(beat).collect()
    }

    /// A packet whose result has `length` beats of payload, and then any trailer.
    fn answered(&mut self, llrs: &[i16], terminated: bool, decoded: Option<Decoded>, length: usize) -> Event {
        let beats = self.packet(llrs, terminated);
        let stalls = (0..length + self.core.trailer_beats()).map(|_| self.pause()).collect();
        Event::Frame { beats, decoded, stalls }
    }

    /// The cycles of a gap or a stall. Most are short, but some fill or drain the whole core.
    fn pause(&mut self) -> u32 {
        match self.random.random_range(0..32) {
            _ if !self.throttled => 0,
            0 => self.random.random_range(0..100),
            1..12 => self.random.random_range(1..4),
            _ => 0,
        }
    }
}

/// The frames of the generated folder's own testbench: noisy ones, framing errors and a reset.
/// Frames that would decode for long are left out, so generation and simulation stay quick.
pub fn sample(core: &CoreSpec) -> Vec<Event> {
    let spec = core.spec();
    let period = spec.code().stages() - 1;
    let mut budget = (SAMPLE_WORK / spec.code().length()).min(4000);
    let iterations = (budget / period) as u32;
    let most_iterations = BplSpec::of(spec).map_or(0, |spec| spec.most_iterations());
    let can_fail_in_time = most_iterations * spec.chain().blocks() as u32 <= iterations;
    let mut probe = decoder::plain(&spec.with_budget(iterations));
    let waterfall_db = 10.0 * libm::log10(waterfall_esn0(spec.code().frozen()) / spec.chain().rate());

    let mut source = FrameSource::new(core, 0);
    let mut events = Vec::new();
    for index in 0..SAMPLE_FRAMES {
        let llrs = source.noisy(waterfall_db + 2.0 - (index % 5) as f64);
        let trial = probe.decode(&spec.reals(&llrs));
        let cycles = trial.iterations() as usize * period;
        source.throttled = index % 2 == 1;
        if (trial.ok() || can_fail_in_time) && cycles <= budget {
            events.push(source.frame(&llrs));
        }
        events.extend(match index {
            0 => source.too_short(&llrs),
            1 => source.too_long(&llrs),
            5 => source.reset(&llrs),
            _ => Vec::new(),
        });
        budget = budget.saturating_sub(cycles);
        if budget == 0 && index >= 1 {
            break;
        }
    }
    reprogramming::with_programming(core, events)
}
