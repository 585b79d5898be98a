//! The stages of an encoder that reads each frame's code from a table.

use std::ops::Range;

use itertools::Itertools;

use super::{Encoder, rnti_mask};
use crate::code::nr::{self, Link, MAX_INTERLEAVED};
use crate::core::table::LEAST_STAGES;
use crate::core::table::Port;
use crate::core::{CoreSpec, Top, bits_for};
use crate::hdl::{Stream, render, verilog};
use crate::stream::output::{DIVIDER, interleaver};

struct Programmable<'a> {
    core: &'a CoreSpec,
    /// Whether the table can hold 5G NR formats.
    has_nr: bool,
    lanes: usize,
    output_bits: usize,
}

/// Adds the stages to `stream`, which offers payloads. The wires of the code bits begin with `name`.
pub(super) fn build(encoder: Encoder, top: &mut Top, stream: &mut Stream, name: &str) {
    let header = &encoder.header();
    let (core, lanes, output_bits) = (encoder.core, encoder.lanes(), encoder.output_bits());
    top.add("", DIVIDER);
    top.add("", &interleaver::pruner(false));
    let p = &Programmable { core, has_nr: core.has_rate_recovery(), lanes, output_bits };
    top.add("", &render!(p: Programmable<'a>, "stream/input/reverser.v"));
    top.add(header, &render!(p: Programmable<'a>, "encoder/programmable/interleaver.v"));
    top.add(header, &render!(p: Programmable<'a>, "encoder/programmable/sequencer.v"));
    top.add(header, &render!(p: Programmable<'a>, "encoder/programmable/window.v"));
    top.add(header, &render!(p: Programmable<'a>, "encoder/programmable/expander.v"));
    top.add(header, &render!(p: Programmable<'a>, "encoder/programmable/transform.v"));
    top.add(header, &render!(p: Programmable<'a>, "encoder/programmable/address_generator.v"));
    top.add(header, &render!(p: Programmable<'a>, "encoder/programmable/packer.v"));
    // The table counts each frame that leaves the framer as a good result.
    stream.set("result", stream.wire("ready"));
    stream.set("skip", format!("{} | {}", stream.wire("malformed"), stream.wire("empty")));
    stream.set("good", "1'b1");
    stream.set("iterations", "24'd0");
    top.stage(stream, "built", header, &render!(p: Programmable<'a>, "encoder/programmable/builder.v"));
    top.read_table("code", Port::Encoded, stream);
    top.stage(stream, name, header, &render!(p: Programmable<'a>, "encoder/programmable/sender.v"));
    top.read_table("code", Port::Encoded, stream);
}

impl Programmable<'_> {
    /// The fields of a table entry that say how a codeword is built.
    fn code_fields(&self) -> Vec<&str> {
        let nr = ["link", "segments", "parity0", "parity1", "parity2"].into_iter().filter(|_| self.has_nr);
        let offset = self.core.has_crc_offsets().then_some("crc_offset");
        ["stages", "payload", "crc", "inverse"].into_iter().chain(offset).chain(nr).collect()
    }

    /// The fields that say which of its bits are sent.
    fn matching_fields(&self) -> Vec<&str> {
        let nr = ["link", "matching", "segments", "side", "rows", "tail"].into_iter().filter(|_| self.has_nr);
        ["stages", "last_llr"].into_iter().chain(nr).collect()
    }

    /// The width of the number of a pair of words in the payload window.
    fn window_pairs_log2(&self) -> usize {
        bits_for(1 + self.core.payload_capacity().max(MAX_INTERLEAVED) / (2 * self.core.check_lanes()))
    }

    /// For each length of a 5G block: its stages, and the size and contents of its circular buffer,
    /// which fills at least one beat.
    fn circular_buffers(&self) -> Vec<(usize, usize, String)> {
        let buffer = |stages: usize| {
            let bits = self.output_bits.max(1 << stages);
            let places = nr::subblock_order(1 << stages).into_iter().cycle().take(bits).collect_vec();
            (stages, bits, verilog::gather("in_codeword_i", &places))
        };
        (LEAST_STAGES..=self.core.length().min(Link::Uplink.greatest_length()).ilog2() as usize)
            .map(buffer)
            .collect()
    }

    /// log2 of each length of a code that is shorter than a beat.
    fn short_stages(&self) -> Range<usize> {
        LEAST_STAGES..self.output_bits.ilog2() as usize
    }

    /// How far a lane's place lies after the first lane's.
    fn lane_offset(&self, lane: usize) -> String {
        let constant = |value: usize| format!("{}'d{}", self.core.stages(), value % self.core.length());
        if lane == 0 {
            return constant(0);
        }
        let (strides, bend) = (verilog::times("stride", lane as u32), constant(lane * (lane - 1) / 2));
        format!("{strides}\n      - (interleaved_q ? {bend} : {})", constant(0))
    }
}
