//! Framing, which cuts the input stream of a decoder or an encoder into frames.

use super::missing::MissingBits;
use crate::core::sideband::Part;
use crate::core::table::LEAST_STAGES;
use crate::core::table::Port;
use crate::core::{CoreSpec, Streams, Top, bits_for, headers, registers};
use crate::hdl::{Stream, render};

struct Framing<'a> {
    core: &'a CoreSpec,
    streams: &'a Streams,
    programmable: bool,
    /// The parts of a beat that `tkeep` keeps or drops whole: LLRs, or bytes of payload.
    lanes: usize,
    /// The number of the lane in which a fixed core's frame ends, counted through all its beats.
    last: usize,
    /// The width of a beat's number in its frame.
    beat_bits: usize,
    /// Whether the rest of a packet that is too long is held like a frame.
    passes_overflow: bool,
    masks_lanes: bool,
}

/// Whether gain control must leave out some lanes of a beat, which lie beyond the frame's end.
pub(super) fn masks_lanes(core: &CoreSpec) -> bool {
    let least = core.table().map_or(core.own().chain().transmitted_bits(), |_| 1 << LEAST_STAGES);
    let are_masked_later = core.has_rate_recovery() || MissingBits::of(core).is_some();
    core.has_gain_control() && !are_masked_later && !least.is_multiple_of(core.lanes())
}

pub(super) fn build_decoder(core: &CoreSpec, top: &mut Top, stream: &mut Stream, header: &str) {
    let streams = core.streams();
    let p = &Framing::of_decoder(core, &streams);
    p.build(top, stream, header, &render!(p: Framing<'a>, "stream/input/framer.v"));
}

/// Adds the framing of a pipelined decoder, which takes a frame's first beat right after the last frame's end.
pub fn build_pipelined(core: &CoreSpec, top: &mut Top, stream: &mut Stream) {
    let streams = core.streams();
    let p = &Framing::of_decoder(core, &streams);
    p.build(top, stream, "", &render!(p: Framing<'a>, "stream/input/payload_framer.v"));
}

/// Adds the framing of an encoder with these `streams`, whose frames are payloads.
pub fn build_encoder(core: &CoreSpec, streams: &Streams, top: &mut Top, stream: &mut Stream) {
    let p = &Framing {
        core,
        streams,
        programmable: core.table().is_some(),
        lanes: streams.input_bits / 8,
        last: (core.own().chain().payload_bits() - 1) / 8,
        beat_bits: bits_for((core.payload_capacity() - 1) / streams.input_bits),
        passes_overflow: true,
        masks_lanes: false,
    };
    p.build(top, stream, "", &render!(p: Framing<'a>, "stream/input/payload_framer.v"));
}

impl<'a> Framing<'a> {
    fn of_decoder(core: &'a CoreSpec, streams: &'a Streams) -> Self {
        let beats = MissingBits::of(core).map_or(core.input_beats(), |missing| missing.beats());
        Self {
            core,
            streams,
            programmable: core.table().is_some(),
            lanes: core.lanes(),
            last: core.own().chain().transmitted_bits() - 1,
            beat_bits: core.table().map_or(bits_for(beats - 1), |_| registers::SENT_BITS),
            passes_overflow: core.passes_overflow(),
            masks_lanes: masks_lanes(core),
        }
    }

    fn build(&self, top: &mut Top, stream: &mut Stream, header: &str, framer: &str) {
        let p = self;
        let header = &(header.to_string() + &render!(p: Framing<'a>, "stream/input/framing.vh"));
        if self.streams.in_band {
            top.stage(
                stream,
                "body",
                header,
                include_str!("../../../templates/stream/input/header_parser.v"),
            );
        }
        top.add(header, &render!(p: Framing<'a>, "stream/input/delimiter.v"));
        top.stage(stream, "framed", header, framer);
        top.read_table("code", Port::Offered, stream);
    }

    /// The register that is set for a frame's first beat. Only a framer with a table reads it.
    fn first_flag(&self) -> &str {
        if self.programmable { "offer_first_o" } else { "first_q" }
    }

    /// The settings of a frame that go on as they came, by their names in the header's constants.
    fn settings(&self) -> Vec<String> {
        let parts = self.streams.user.parts().iter().filter(|(part, _)| *part != Part::Entry);
        parts.map(|(part, _)| part.constant()).collect()
    }

    /// The side fields that a decoder's framer gives, the highest first.
    fn side_fields(&self) -> Vec<&str> {
        let names = headers::side_fields(self.core).into_iter().map(|field| field.name).rev();
        names.filter(|name| !["second", "last"].contains(name)).collect()
    }
}
