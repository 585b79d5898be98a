//! The testbench, and the vector files that tell it what to send and what to expect.

use itertools::Itertools;

use super::modules::{Module, render};
use super::params::Params;
use crate::decoder::Decoded;
use crate::decoder::timing::{Timeline, Traffic};
use crate::spec::CoreSpec;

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
    /// Beats that give one result; `decoded` is `None` for a framing error. Each output beat waits
    /// for its number of `stalls`.
    Frame { beats: Vec<Beat>, decoded: Option<Decoded>, stalls: Vec<u32> },
    /// Beats that give no result: the overflow of a packet, or a frame that a reset cuts off.
    Fragment(Vec<Beat>),
    /// One cycle of reset, after `gap` idle cycles.
    Reset { gap: u32 },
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
    frames: u64,
    resets: u64,
}

impl<'a> Script<'a> {
    pub fn new(core: &'a CoreSpec) -> Self {
        Self { core, timeline: Timeline::new(core), frames: 0, resets: 0 }
    }

    /// What `event` adds to the stimulus and to the expected results.
    pub fn lines(&mut self, event: &Event) -> (String, String) {
        let gaps = |beats: &[Beat]| beats.iter().map(|beat| beat.gap).collect_vec();
        match event {
            Event::Reset { gap } => {
                self.timeline.reset();
                self.resets += 1;
                (format!("2 {gap:x}\n"), String::new())
            }
            Event::Fragment(beats) => {
                self.timeline.offer(&gaps(beats));
                (self.beats(beats), String::new())
            }
            Event::Frame { beats, decoded, stalls } => {
                let runs = decoded.as_ref().map_or(&[][..], |frame| &frame.blocks[0].runs);
                let traffic =
                    Traffic { gaps: &gaps(beats), stalls: stalls.iter().copied().map(u64::from).sum() };
                let cycle = self.timeline.push(runs, traffic);
                let mut payload = decoded.as_ref().map_or(Vec::new(), |frame| frame.payload.clone());
                payload.resize(self.core.output_beats() * self.core.output_bits(), 0);
                let expected = format!(
                    "1 {:x} {:x} {cycle:x} {:x} {} {:x}\n",
                    self.frames,
                    self.resets,
                    status(decoded.as_ref(), beats[0].tag),
                    words(payload.iter().map(|&bit| u32::from(bit)), 1),
                    stalls.iter().format(" "),
                );
                self.frames += 1;
                (self.beats(beats), expected)
            }
        }
    }

    fn beats(&self, beats: &[Beat]) -> String {
        let width = self.core.lane_bits();
        let line = |beat: &Beat| {
            let lanes = beat.llrs.iter().map(|&llr| llr as u32 & ((1 << width) - 1));
            format!("1 {:x} {} {:x} {}\n", beat.gap, u8::from(beat.last), beat.tag, words(lanes, width))
        };
        beats.iter().map(line).collect()
    }
}

/// The value of `m_axis_tuser`.
fn status(decoded: Option<&Decoded>, tag: u64) -> u128 {
    let fields = match decoded {
        Some(frame) => {
            u128::from(frame.ok()) | (frame.graph() as u128) << 8 | u128::from(frame.iterations()) << 16
        }
        None => 0b10,
    };
    fields | u128::from(tag) << super::params::STATUS_BITS
}

/// Packs fields of `width` bits into 32-bit hexadecimal words, the first field lowest.
fn words(fields: impl Iterator<Item = u32>, width: usize) -> String {
    let word =
        |group: &[u32]| format!("{:08x}", group.iter().rev().fold(0, |word, field| word << width | field));
    fields.collect_vec().chunks(32 / width).map(word).join(" ")
}
