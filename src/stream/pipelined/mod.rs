//! The stages around an engine that holds many frames at once and never waits.
//!
//! A frame is admitted only when every buffer on its way has room for it. It then passes gain control, the
//! transposer and the engine at a fixed pace, and its result waits in a queue for the sink.

mod timing;

use itertools::Itertools;

pub use self::timing::Queues;
use crate::core::timing::most_halvings;
use crate::core::{CoreSpec, Size, Top, bits_for};
use crate::engine::cascade;
use crate::error::{Result, refuse};
use crate::hdl::{Stream, render, verilog};
use crate::spec::{GainLimits, Spec};
use crate::stream::input::framing;
use crate::stream::input::missing::MissingBits;
use crate::stream::output::TRAILER;

const MOST_RESULT_FRAMES: usize = 1 << 16;
/// The cycles from a word's write into the module `fifo` to its offer.
const FIFO_LATENCY: usize = 3;

/// What a pipelined engine tells the stages around it.
#[derive(Clone, Debug, PartialEq)]
pub struct Pipeline {
    /// The width of the LLRs that the engine takes.
    pub llr_bits: usize,
    /// The cycles from a frame's first beat into the engine to its payload's first beat out of it.
    pub latency: usize,
    /// The core that decodes the frames whose CRC fails, if the engine stands first in a cascade.
    pub second: Option<Box<CoreSpec>>,
}

impl Pipeline {
    /// The most frames between the input and the result queue, if neither stream waits.
    fn frames_in_flight(&self, spec: &Spec, lanes: usize) -> usize {
        /// A bound on the cycles of the stages around the engine, apart from loading and transposing.
        const STAGE_CYCLES: usize = 32;
        (self.latency + STAGE_CYCLES).div_ceil(spec.code().length() / lanes) + 4
    }

    /// Refuses an output that cannot keep up with the engine.
    pub fn check_output(&self, spec: &Spec, lanes: usize, output_bytes: usize) -> Result<()> {
        let beats = spec.code().length() / lanes;
        match spec.chain().payload_bits().div_ceil(8 * beats) {
            least if output_bytes < least => refuse!(
                "--output-bytes {output_bytes} cannot carry a payload every {beats} cycles; use {least} or more, or fewer --lanes"
            ),
            _ => Ok(()),
        }
    }

    /// The frames that the result queue holds, if the user asked for `depth`. The default never holds up
    /// the stream, and in a cascade it also takes the frames that arrive while a few are retried.
    pub fn result_frames(&self, spec: &Spec, lanes: usize, depth: Option<usize>) -> Result<usize> {
        let wanted = self.frames_in_flight(spec, lanes) * if self.second.is_some() { 4 } else { 1 };
        match depth {
            Some(depth) if !depth.is_power_of_two() || !(2..=MOST_RESULT_FRAMES).contains(&depth) => {
                refuse!("--reorder-depth {depth}: use a power of two from 2 to {MOST_RESULT_FRAMES} frames")
            }
            _ => Ok(depth.unwrap_or(wanted.next_power_of_two())),
        }
    }
}

/// The sizes of a pipelined core's stages, and the context of their templates.
pub struct Plan<'a> {
    core: &'a CoreSpec,
    engine: &'a Pipeline,
    beats: usize,
    /// The width of an LLR in sign and magnitude, before gain control.
    raw_bits: usize,
    buffer_frames: usize,
    pub result_frames: usize,
    /// The frames of which a cascade keeps a copy.
    pub history_frames: Option<usize>,
}

/// The context of the gain estimator.
struct Estimator {
    limits: GainLimits,
    /// The name of each class of small LLRs that is counted, and the magnitude below which an LLR is in it.
    classes: Vec<(String, u32)>,
}

impl Estimator {
    fn counted(&self) -> impl Iterator<Item = &str> {
        self.classes.iter().map(|(name, _)| name.as_str()).chain(["nonzero"])
    }
}

impl<'a> Plan<'a> {
    pub fn new(core: &'a CoreSpec) -> Self {
        let intake = &core.architecture().intake;
        let engine = intake.pipeline.as_ref().expect("only a pipelined core has these stages");
        let (beats, in_flight) = (core.block_beats(), engine.frames_in_flight(core.own(), core.lanes()));
        let result_frames = intake.options.reorder_depth.unwrap_or(in_flight);
        // One frame is written, one waits for its turn and one is read. Others wait for gain control.
        let buffer_frames = (3 + (core.lanes().ilog2() as usize + 8).div_ceil(beats)).next_power_of_two();
        // A failed frame's copy is held for longer than the others.
        let history_frames =
            engine.second.as_ref().map(|_| (in_flight * 3 / 2).next_power_of_two().min(result_frames));
        let raw_bits = 1 + bits_for(core.own().input_max() as usize);
        Self { core, engine, beats, raw_bits, buffer_frames, result_frames, history_frames }
    }

    pub fn second(&self) -> Option<&'a CoreSpec> {
        self.engine.second.as_deref()
    }

    /// The Verilog header of the stages and the engine.
    pub fn header(&self) -> String {
        let p = self;
        render!(p: Plan<'a>, "stream/pipelined/pipelined.vh")
    }

    /// Adds all of the core's stages, and its engine, to `stream`.
    pub fn build(&self, top: &mut Top, stream: &mut Stream) -> Result<()> {
        let (core, in_band) = (self.core, self.core.architecture().in_band);
        self.build_input(top, stream);
        core.own().engine().build(core, top, stream, "decoded");
        let name = if in_band { "result" } else { "m_axis" };
        match self.second() {
            Some(second) => cascade::build_retries(core, second, top, stream, name)?,
            None => self.build_output(top, stream, name),
        }
        if in_band {
            top.stage(stream, "m_axis", "", TRAILER);
        }
        Ok(())
    }

    fn build_input(&self, top: &mut Top, stream: &mut Stream) {
        let (p, header, spec) = (self, &self.header(), self.core.own());
        top.add("", include_str!("../../../templates/common/accumulator.v"));
        top.add("", include_str!("../../../templates/common/delay.v"));
        top.add("", include_str!("../../../templates/common/fifo.v"));
        top.add("", include_str!("../../../templates/stream/pipelined/credit.v"));
        top.add("", include_str!("../../../templates/stream/pipelined/swap.v"));
        framing::build_pipelined(self.core, top, stream);
        top.stage(stream, "admitted", header, &render!(p: Plan<'a>, "stream/pipelined/admission.v"));
        stream.set("loaded", stream.wire("ended"));
        stream.set("skip", stream.wire("malformed"));
        let (missing, admitted) = (MissingBits::of(self.core), stream.clone());
        let aligned = missing.map_or(admitted.clone(), |missing| self.build_aligner(missing, top, stream));
        stream.set("llrs", aligned.wire("llrs"));
        if let Some(rule) = spec.gain() {
            let small =
                rule.small.iter().take(self.most_shift()).map(|&bound| (format!("below_{bound}"), bound));
            let classes = small.chain(rule.tiny.map(|bound| ("tiny".into(), bound))).collect();
            let p = &Estimator { limits: rule.limits(spec.chain()), classes };
            top.stage(stream, "estimated", header, &render!(p: Estimator, "stream/pipelined/gain.v"));
        }
        stream.set("beat", aligned.wire("beat"));
        top.stage(stream, "fed", header, &render!(p: Plan<'a>, "stream/pipelined/transposer.v"));
        missing.inspect(|missing| missing.build_transposed_filler(top, stream, header));
        // A cascade's history keeps each frame as it came, because the second core has an aligner of its own.
        stream.set("llrs", admitted.wire("llrs"));
        stream.set("beat", admitted.wire("beat"));
    }

    /// Adds the aligner beside `admitted`, and gives the same stream with its beats as the transposer stores them.
    fn build_aligner(&self, missing: MissingBits, top: &mut Top, admitted: &Stream) -> Stream {
        let (names, mut stream) =
            ([("take", "write"), ("index", "beat"), ("data", "llrs")], admitted.clone());
        names.iter().for_each(|(there, here)| stream.set(there, admitted.wire(here)));
        missing.build_aligner(top, &mut stream, self.raw_bits);
        names.iter().for_each(|(there, here)| stream.set(here, stream.wire(there)));
        stream
    }

    /// Adds the result queue to `stream`. The wires of its outputs begin with `name`.
    pub fn build_output(&self, top: &mut Top, stream: &mut Stream, name: &str) {
        top.stage(
            stream,
            name,
            &self.header(),
            include_str!("../../../templates/stream/pipelined/result_queue.v"),
        );
    }

    /// The size of the stages on a Xilinx 7-series device.
    pub fn size(&self) -> Size {
        let (core, banks) = (self.core, 1 << self.bank_bits());
        let swaps = self.bank_bits().div_ceil(2) * (self.raw_bits + self.engine.llr_bits);
        let gain = usize::from(self.has_gain_control()) * 5 * self.raw_bits;
        let results = (self.result_frames * core.output_beats()).next_power_of_two();
        Size::logic(300 + core.lanes() * (self.raw_bits + swaps + gain))
            + Size::wide_memories(
                banks,
                core.lanes() / banks * self.raw_bits,
                self.buffer_frames * self.beats,
            )
            + Size::memories(1, core.output_bits() + 2, results)
            + Size::memories(1, core.tag_bits() + 1, self.result_frames)
            + Size::memories(1, core.lanes() * self.raw_bits, self.history_frames.unwrap_or(0) * self.beats)
    }

    fn has_gain_control(&self) -> bool {
        self.core.own().gain().is_some()
    }

    fn most_shift(&self) -> usize {
        most_halvings(self.core.own()) as usize
    }

    /// The cycles from a frame's end until its number of halvings is known.
    fn gain_latency(&self) -> usize {
        usize::from(self.has_gain_control()) * (self.core.lanes().ilog2() as usize + 3)
    }

    /// log2 of the transposer's banks. A frame in bit-reversed order is already transposed, and needs one.
    fn bank_bits(&self) -> usize {
        if self.core.own().origin().is_reversed() {
            0
        } else {
            self.beats.min(self.core.lanes()).ilog2() as usize
        }
    }

    fn read_latency(&self) -> usize {
        4 + self.bank_bits().div_ceil(2)
    }

    fn drops_bits(&self) -> bool {
        self.engine.llr_bits < self.core.own().quant().bits()
    }

    /// The lanes of a beat as the words of the transposer's banks.
    fn grouped_lanes(&self) -> String {
        let (lanes, banks) = (self.core.lanes(), 1 << self.bank_bits());
        let source = |place: usize| match self.core.own().origin().is_reversed() {
            true => place.reverse_bits() >> (usize::BITS - lanes.ilog2()),
            false => place / (lanes / banks) + place % (lanes / banks) * banks,
        };
        verilog::concat((0..lanes).map(|place| format!("in_llrs_i[{}*RAW_BITS+:RAW_BITS]", source(place))))
    }

    /// The stored beat that a transposer with one bank reads.
    fn reversed_beat(&self) -> String {
        let bits = self.beats.ilog2() as usize;
        let kept = bits..bits + self.buffer_frames.ilog2() as usize;
        verilog::gather("beat_q", &(0..bits).rev().chain(kept).collect_vec())
    }
}
