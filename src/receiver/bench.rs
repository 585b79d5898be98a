//! The receiver's testbench, and the vector files that tell it what to send and what to expect.

use itertools::Itertools;

use super::layout::DATA_BITS;
use super::timing::{Durations, Timeline};
use super::traffic::{Conditions, Traffic};
use super::{Command, Receiver};
use crate::bench::vectors::{self, low_bits};
use crate::hdl::{self, render, verilog};

/// The commands of the vectors in a generated folder.
const SAMPLE_COMMANDS: u64 = 4;

/// A command, and how the streams treat it and its result.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    pub command: Command,
    pub tag: u64,
    /// The idle cycles before the command, and the cycles for which its result is held back.
    pub gap: u32,
    pub stall: u32,
}

/// The LLRs of a slot, and its commands, of which it has one at least.
#[derive(Clone, Debug, Default)]
pub struct Slot {
    /// Zeros fill the last beat.
    pub llrs: Vec<i16>,
    /// The idle cycles before each of the first beats.
    pub gaps: Vec<u32>,
    pub requests: Vec<Request>,
    /// A reset comes at this fraction of the time from the result before the slot to its own last result.
    pub reset: Option<f64>,
}

/// Follows the receiver through a run, to know when each result is due.
pub struct Script<'a> {
    receiver: &'a Receiver,
    timeline: Timeline,
    resets: u64,
}

/// One hexadecimal number for these bits, which are given lowest first.
fn hexadecimal(bits: &[u8]) -> String {
    let digit = |nibble: &[u8]| format!("{:x}", nibble.iter().rfold(0, |value, bit| value << 1 | bit));
    bits.chunks(4).rev().map(digit).collect()
}

impl<'a> Script<'a> {
    pub fn new(receiver: &'a Receiver) -> Self {
        Self { receiver, timeline: Timeline::default(), resets: 0 }
    }

    /// What `slot` adds to the stimulus and to the expected results.
    pub fn lines(&mut self, slot: &Slot) -> (String, String) {
        let (receiver, mut llrs, mut gaps) = (self.receiver, slot.llrs.clone(), slot.gaps.clone());
        llrs.resize(llrs.len().next_multiple_of(receiver.lanes), 0);
        gaps.resize(llrs.len() / receiver.lanes, 0);
        let (mut stimulus, mut expected, before) = (String::new(), String::new(), self.timeline.end());
        for (index, (beat, gap)) in llrs.chunks(receiver.lanes).zip(&gaps).enumerate() {
            let data = beat.iter().flat_map(|&llr| low_bits(llr as u128, 8)).collect_vec();
            stimulus +=
                &format!("1 {gap:x} {} 0 {}\n", u8::from(index + 1 == gaps.len()), hexadecimal(&data));
        }
        self.timeline.slot(&gaps);
        for (index, &Request { command, tag, gap, stall }) in slot.requests.iter().enumerate() {
            let (last, result) =
                (u8::from(index + 1 == slot.requests.len()), receiver.search(&llrs, &command));
            let cycle = self.timeline.command(Durations::of(receiver, &result), gap, last == 1, stall);
            let [word, status, data] = [
                receiver.command_layout().pack(&command.values()),
                receiver.status(&result, tag),
                receiver.data(&result),
            ]
            .map(|bits| hexadecimal(&bits));
            stimulus += &format!("3 {gap:x} {last} {tag:x} {word}\n");
            expected += &format!("1 {:x} {cycle:x} {stall:x} {last} {status} {data}\n", self.resets);
        }
        if let Some(fraction) = slot.reset {
            stimulus += &format!(
                "2 {:x} 0 0 0\n",
                before + 1 + ((self.timeline.end() - before) as f64 * fraction) as u64
            );
            (self.timeline, self.resets) = (Timeline::default(), self.resets + 1);
        }
        (stimulus, expected)
    }
}

/// The testbench's file name and text.
pub fn source(p: &Receiver) -> (String, String) {
    (format!("{}_tb.v", p.name()), hdl::file(&render!(p: Receiver, "../sim/testbench/receiver.v")))
}

/// The two vector files of a generated folder, as file names and texts.
pub fn sample_vectors(receiver: &Receiver) -> [(String, String); 2] {
    let (mut script, traffic) = (Script::new(receiver), Traffic::new(receiver, Conditions::default()));
    let (stimulus, expected) = traffic.sample(SAMPLE_COMMANDS).iter().map(|slot| script.lines(slot)).unzip();
    vectors::files(stimulus, expected)
}
