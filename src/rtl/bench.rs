//! The testbench, and the vector files that tell it what to send and what to expect.

mod bus;

use itertools::Itertools;

pub use self::bus::Access;
use self::bus::Bus;
use super::modules::{Module, render};
use super::params::{Params, STATUS_BITS};
use super::registers::{self, Map};
use crate::decoder::Decoded;
use crate::decoder::bpl::Model;
use crate::decoder::timing::{End, Pace, Timeline, Traffic};
use crate::spec::{CoreSpec, ENTRY_BITS, Spec};

// Flags of `m_axis_tuser`, and the limit of its iteration count.
const FRAMING_ERROR: u128 = 1 << 1;
const EMPTY_ENTRY: u128 = 1 << 2;
const MOST_ITERATIONS: u32 = (1 << 24) - 1;

/// One beat of the input stream.
#[derive(Clone, Debug)]
pub struct Beat {
    /// Idle cycles before it.
    pub gap: u32,
    pub llrs: Vec<i16>,
    pub tag: u64,
    pub last: bool,
}

/// What the testbench does next.
#[derive(Clone, Debug)]
pub enum Event {
    /// Beats that give one result; `decoded` is `None` for a framing error or an empty entry.
    /// Each output beat waits for its number of `stalls`.
    Frame { beats: Vec<Beat>, decoded: Option<Decoded>, stalls: Vec<u32> },
    /// Beats that give no result: the overflow of a packet, or a frame that a reset cuts off.
    Fragment(Vec<Beat>),
    /// One cycle of reset, after `gap` idle cycles.
    Reset { gap: u32 },
    /// The entry and the RNTI that `s_axis_tuser` gives the frames from here on.
    Select { entry: u8, rnti: u16 },
    /// Accesses that go on while the frames after them are sent.
    Bus(Vec<Access>),
    /// The next frame waits until the bus is idle.
    AwaitBus,
    /// What frames find in an entry from here on. The accesses that make it so are events of their own.
    Holds { entry: usize, spec: Option<Box<Spec>> },
    /// The counters are read once every result is out, and then cleared.
    Count,
}

pub fn top_module(core: &CoreSpec) -> String {
    format!("{}_tb", core.name())
}

/// The testbench and Verilator's settings for it, as file names and texts.
pub fn sources(core: &CoreSpec) -> [(String, String); 2] {
    let p = &Params::new(core);
    let bench = Module::new(top_module(core), &render!(p, "sim/testbench.v"));
    [(format!("{}.v", bench.name), bench.text), ("verilator.vlt".into(), render!(p, "sim/verilator.vlt"))]
}

/// The two vector files, as file names and texts. The testbench's header describes them.
pub fn vectors(core: &CoreSpec, events: &[Event]) -> [(String, String); 2] {
    let mut script = Script::new(core);
    let (stimulus, expected): (String, String) = events.iter().map(|event| script.lines(event)).unzip();
    [(STIMULUS.into(), stimulus + END), (EXPECTED.into(), expected + END)]
}

pub const STIMULUS: &str = "stimulus.txt";
pub const EXPECTED: &str = "expected.txt";
/// The last line of both vector files.
pub const END: &str = "0\n";

/// Turns events into lines of the vector files.
pub struct Script<'a> {
    core: &'a CoreSpec,
    timeline: Timeline,
    /// The code of each entry. A fixed core has one.
    codes: Vec<Option<(Spec, Pace)>>,
    bus: Option<Bus<'a>>,
    entry: u8,
    rnti: u16,
    /// The cycle before which no beat is offered.
    resume: u64,
    frames: u64,
    resets: u64,
}

impl<'a> Script<'a> {
    pub fn new(core: &'a CoreSpec) -> Self {
        Self {
            core,
            timeline: Timeline::new(core),
            codes: preloaded(core),
            bus: Map::new(core).map(Bus::new),
            entry: 0,
            rnti: core.spec().rnti().unwrap_or(0),
            resume: 0,
            frames: 0,
            resets: 0,
        }
    }

    /// What `event` adds to the stimulus and to the expected results.
    pub fn lines(&mut self, event: &Event) -> (String, String) {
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
                (self.resume, self.resets) = (0, self.resets + 1);
            }
            Event::Select { entry, rnti } => (self.entry, self.rnti) = (*entry, *rnti),
            Event::Holds { entry, spec } => {
                self.codes[*entry] = spec.as_deref().map(|spec| paced(self.core, spec))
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
        let (stimulus, cycle) = self.send(beats, decoded, end, stalls.iter().copied().map(u64::from).sum());
        let mut payload = decoded.map_or(Vec::new(), |frame| frame.payload.clone());
        payload.resize(stalls.len() * self.core.output_bits(), 0);
        let iterations = decoded.map_or(0, |frame| frame.iterations().min(MOST_ITERATIONS));
        let flags = match decoded {
            Some(frame) => u128::from(frame.ok()) | (frame.graph() as u128) << 8,
            None if matches!(self.codes.get(usize::from(self.entry)), Some(Some(_))) => FRAMING_ERROR,
            None => EMPTY_ENTRY,
        };
        let expected = format!(
            "1 {:x} {:x} {cycle:x} {:x} {:x} {} {:x}\n",
            self.frames,
            self.resets,
            flags | u128::from(iterations) << 16 | u128::from(beats[0].tag) << STATUS_BITS,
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

    /// The lines of a packet, and the cycle in which the latest result ends.
    fn send(&mut self, beats: &[Beat], decoded: Option<&Decoded>, end: End, stalls: u64) -> (String, u64) {
        let mut gaps = beats.iter().map(|beat| beat.gap).collect_vec();
        gaps[0] = gaps[0].max(self.resume.saturating_sub(self.timeline.source()) as u32);
        let (entry, empty) = (usize::from(self.entry), Pace::empty());
        let code = self.codes.get(entry).and_then(Option::as_ref);
        // A first segment is decoded before the frame can turn out to be malformed.
        let begun =
            code.filter(|(spec, _)| decoded.is_none() && spec.chain().blocks() > 1).map(|(spec, _)| {
                let llrs =
                    beats.iter().flat_map(|beat| beat.llrs.iter().copied()).chain(std::iter::repeat(0));
                Model::plain(spec).decode_messages(&llrs.take(spec.chain().transmitted_bits()).collect_vec())
            });
        let blocks = decoded.or(begun.as_ref()).into_iter().flat_map(|frame| &frame.blocks);
        let runs = blocks.map(|block| block.runs.as_slice()).collect_vec();
        let cycle = self.timeline.push(
            code.map_or(&empty, |(_, pace)| pace),
            &runs,
            end,
            Traffic { gaps: &gaps, stalls },
        );
        if let Some(bus) = self.bus.as_mut().filter(|_| code.is_some()) {
            bus.used_until(entry, self.timeline.checked());
        }

        let width = self.core.lane_bits();
        let line = |(index, (beat, gap)): (usize, (&Beat, u32))| {
            let lanes = beat.llrs.iter().map(|&llr| llr as u32 & ((1 << width) - 1));
            format!(
                "1 {gap:x} {} {:x} {}\n",
                u8::from(beat.last),
                self.user(beat.tag, index == 0),
                words(lanes, width)
            )
        };
        (beats.iter().zip(gaps).enumerate().map(line).collect(), cycle)
    }

    /// The value of `s_axis_tuser`. Only a first beat's counts, so the others' differ from it.
    fn user(&self, tag: u64, first: bool) -> u128 {
        let above = match self.core.table() {
            Some(_) => u128::from(self.entry) | u128::from(self.rnti) << ENTRY_BITS,
            None => u128::from(self.rnti),
        };
        let above = if first { above } else { !above };
        (u128::from(tag) | above << self.core.tag_bits()) & ((1 << self.core.user_bits()) - 1)
    }
}

fn paced(core: &CoreSpec, spec: &Spec) -> (Spec, Pace) {
    (spec.clone(), Pace::new(core, spec))
}

fn preloaded(core: &CoreSpec) -> Vec<Option<(Spec, Pace)>> {
    match core.table() {
        Some(table) => {
            table.entries().iter().map(|spec| spec.as_ref().map(|spec| paced(core, spec))).collect()
        }
        None => vec![Some(paced(core, core.spec()))],
    }
}

/// Packs fields of `width` bits into 32-bit hexadecimal words, the first field lowest.
fn words(fields: impl Iterator<Item = u32>, width: usize) -> String {
    let word =
        |group: &[u32]| format!("{:08x}", group.iter().rev().fold(0, |word, field| word << width | field));
    fields.collect_vec().chunks(32 / width).map(word).join(" ")
}
