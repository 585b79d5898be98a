//! The encoder that goes with a core: its widths, its pace and its chain of stages.

mod fixed;
mod programmable;

use itertools::Itertools;

use crate::code::nr::{Link, RNTI_BITS, RateMatching, Triangle};
use crate::core::sideband::{ENTRY_BITS, Part, Word};
use crate::core::{CoreSpec, DMA_BYTES, Streams, Top, bits_for, headers};
use crate::hdl::{Module, Stream, render, verilog};
use crate::spec::Spec;
use crate::stream::input::framing;

/// The cycles that a programmable encoder adds to a block: around the two passes over its payload,
/// from its last chunk to the next block's first, and to the steps in which it is sent.
const READING: usize = 6;
const BUILDING: usize = 9;
const SENDING: usize = 3;

/// The encoder of a core. It takes payloads in the beats in which the decoder gives them.
#[derive(Clone, Copy, Debug)]
pub struct Encoder<'a> {
    pub core: &'a CoreSpec,
}

impl<'a> Encoder<'a> {
    pub fn new(core: &'a CoreSpec) -> Self {
        Self { core }
    }

    pub fn name(&self) -> String {
        format!("{}_encoder", self.core.name())
    }

    /// The code bits of an output beat. With twice as many as the decoder has lanes, the transform and
    /// the output together take no longer than the decoder's input.
    pub fn output_bits(&self) -> usize {
        let least = if self.core.architecture().in_band { 8 * DMA_BYTES.start() } else { 8 };
        let most = self.core.table().map_or(usize::MAX, |_| self.core.own().code().length());
        (2 * self.core.lanes()).clamp(least, most)
    }

    /// The bits that a programmable encoder picks from any places in a cycle. They are as many as
    /// the decoder's rate recovery takes.
    pub fn lanes(&self) -> usize {
        if self.core.has_rate_recovery() && !self.core.in_memory() { self.core.recovery_lanes() } else { 1 }
    }

    /// Whether the encoder works on several frames at once, as its decoder does.
    fn is_pipelined(&self) -> bool {
        self.core.architecture().intake.pipeline.is_some()
    }

    pub fn input_beats(&self, spec: &Spec) -> usize {
        self.core.output_beats_of(spec)
    }

    pub fn most_input_beats(&self) -> usize {
        self.core.payload_capacity().div_ceil(self.core.output_bits())
    }

    pub fn output_beats(&self, spec: &Spec) -> usize {
        spec.chain().transmitted_bits().div_ceil(self.output_bits())
    }

    /// The most cycles from one frame of `spec` to the next, if neither stream waits.
    pub fn interval(&self, spec: &Spec) -> usize {
        let (streams, blocks) = (self.streams(), spec.chain().blocks());
        let (taking, trailing) = (streams.header_beats() + self.input_beats(spec), streams.trailer_beats());
        if self.is_pipelined() {
            return taking.max(self.output_beats(spec) + trailing).max(2);
        }
        if self.core.table().is_none() {
            return taking.max(1 + spec.code().stages() + self.output_beats(spec) + trailing);
        }
        let chunks = |bits: usize| bits.div_ceil(self.core.check_lanes());
        let leading_ones = spec.rnti().map_or(0, |_| spec.origin().crc().bits());
        let (words, chunks) =
            (chunks(leading_ones + spec.code().payload_bits()), chunks(spec.code().length()));
        let reading = taking + blocks * (READING + words + chunks);
        let sending = blocks * (SENDING + self.steps(spec)) + trailing;
        reading.max(blocks * (BUILDING + chunks)).max(sending)
    }

    /// The steps in which a programmable encoder sends one block.
    fn steps(&self, spec: &Spec) -> usize {
        match spec.origin().format() {
            Some(format) if format.link() == Link::Uplink => {
                let triangle = Triangle::new(format.block_e());
                (0..triangle.side).map(|column| triangle.height(column).div_ceil(self.lanes())).sum()
            }
            _ if spec.chain().rate_matching() == Some(RateMatching::Puncturing) => {
                spec.chain().transmitted_bits().div_ceil(self.lanes())
            }
            _ => self.output_beats(spec),
        }
    }

    /// The encoder's Verilog. It shares no module with the decoder, so a transmitter can take its files alone.
    pub fn modules(self) -> crate::Result<Vec<Module>> {
        let (core, name, streams) = (self.core, self.name(), self.streams());
        let (mut top, stream) =
            (Top::new(core, &name, headers::common(core, &streams)), &mut Stream::entering());
        let sent = if streams.in_band { "sent" } else { "m_axis" };
        framing::build_encoder(core, &streams, &mut top, stream);
        match core.table() {
            None => fixed::build(self, &mut top, stream, sent),
            Some(_) => programmable::build(self, &mut top, stream, sent),
        }
        if streams.in_band {
            top.stage(stream, "m_axis", "", crate::stream::output::TRAILER);
        }
        let code = core
            .table()
            .map_or(core.own().describe(), |_| "a table of its own, with the decoder's registers".into());
        let summary = vec![
            format!("The encoder that goes with {}. README.md has its datasheet.", core.name()),
            String::new(),
            format!("Code     {code}"),
            format!("Input    beats of {} payload bits, bit 0 lowest", streams.input_bits),
            format!("Output   beats of {} code bits, bit 0 lowest", streams.output_bits),
        ];
        top.finish(core, stream, summary, &streams)
    }

    /// The Verilog header of the encoder's own modules.
    fn header(&self) -> String {
        let p = self;
        render!(p: Encoder<'a>, "encoder/encoder.vh")
    }

    pub fn streams(&self) -> Streams {
        let (tag, table) = ((Part::Tag, self.core.tag_bits()), usize::from(self.core.table().is_some()));
        let rnti = (Part::Rnti, usize::from(self.core.takes_rnti()) * RNTI_BITS);
        let flags = [(Part::Good, 1), (Part::FramingError, 1), (Part::EmptyEntry, table)];
        Streams {
            input_bits: self.core.output_bits(),
            output_bits: self.output_bits(),
            user: Word::new([tag, (Part::Entry, table * ENTRY_BITS), rnti]),
            status: Word::new(flags.into_iter().chain([(Part::Reserved, 6 - table), tag])),
            in_band: self.core.architecture().in_band,
        }
    }
}

/// What the signal `rnti` adds to the downlink's 24 CRC bits, the first lowest (TS 38.212, 7.3.2).
fn rnti_mask(rnti: &str) -> String {
    let masked = (0..RNTI_BITS).rev().map(Ok);
    verilog::gather_or(rnti, &[Err("8'd0")].into_iter().chain(masked).collect_vec())
}
