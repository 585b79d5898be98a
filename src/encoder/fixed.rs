//! The stages of an encoder for one code, whose check bits and rate matching are fixed wiring.

use itertools::Itertools;

use super::{Encoder, rnti_mask};
use crate::core::{Top, bits_for};
use crate::hdl::{Stream, render, verilog};
use crate::spec::Spec;

struct Fixed<'a> {
    encoder: Encoder<'a>,
    spec: &'a Spec,
}

/// Adds the stages to `stream`, which offers payloads. The wires of the code bits begin with `name`.
pub(super) fn build(encoder: Encoder, top: &mut Top, stream: &mut Stream, name: &str) {
    let header = &encoder.header();
    let p = &Fixed { encoder, spec: encoder.core.own() };
    top.add(header, &render!(p: Fixed<'a>, "encoder/fixed/transform.v"));
    top.stage(stream, "collected", header, &render!(p: Fixed<'a>, "encoder/fixed/collector.v"));
    let sender = match encoder.is_pipelined() {
        true => render!(p: Fixed<'a>, "encoder/fixed/pipelined_sender.v"),
        false => render!(p: Fixed<'a>, "encoder/fixed/sender.v"),
    };
    top.stage(stream, name, header, &sender);
}

impl Fixed<'_> {
    /// The check bits of one block.
    fn checks(&self) -> usize {
        self.spec.code().check_bits()
    }

    /// Each of a frame's check bits, as its block and its number in that block.
    fn frame_checks(&self) -> impl Iterator<Item = (usize, usize)> + Clone + use<> {
        (0..self.spec.chain().blocks()).cartesian_product(0..self.checks())
    }

    /// Whether the codeword is sent as it is, so that it can be shifted out.
    fn shifts(&self) -> bool {
        let in_order = self.spec.chain().rate_matching().is_none() && !self.spec.origin().is_reversed();
        in_order && self.spec.code().length() >= self.encoder.output_bits()
    }

    /// For each payload bit of a frame, its block and its position in u.
    fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        let (chain, positions) = (self.spec.chain(), self.spec.code().payload_positions());
        let places = (0..chain.blocks()).cartesian_product(positions.iter().copied());
        places.skip(chain.leading_fillers()).take(chain.payload_bits())
    }

    /// The check bits of a payload of zeros, with no RNTI.
    fn checks_of_zeros(&self) -> String {
        let constant = self.spec.with_rntis(&[0]).code().check_constant();
        verilog::constant(&self.frame_checks().map(|(_, check)| constant >> check & 1 == 1).collect_vec())
    }

    /// For each input beat, the bits of it that each check covers.
    fn masks(&self) -> Vec<String> {
        let (columns, width) = (self.spec.code().syndrome_columns(), self.encoder.core.output_bits());
        let beat = |places: &[(usize, usize)]| {
            let bits = self.frame_checks().cartesian_product(0..width).map(|((block, check), bit)| {
                places
                    .get(bit)
                    .is_some_and(|&(own, position)| own == block && columns[position] >> check & 1 == 1)
            });
            verilog::constant(&bits.collect_vec())
        };
        self.places().collect_vec().chunks(width).map(beat).collect()
    }

    /// Each block's word u.
    fn words(&self) -> Vec<String> {
        let (code, blocks) = (self.spec.code(), self.spec.chain().blocks());
        let checks = (0..blocks * self.checks()).map(|check| format!("checks[{check}]")).collect_vec();
        let mut words = vec![vec![Err("1'b0"); code.length()]; blocks];
        self.places().enumerate().for_each(|(at, (block, position))| words[block][position] = Ok(at));
        for ((block, check), bit) in self.frame_checks().zip(&checks) {
            words[block][code.check_positions()[check]] = Err(bit);
        }
        words.iter().map(|word| verilog::gather_or("in_payload_i", word)).collect()
    }

    /// The bits of all output beats.
    fn matched(&self) -> String {
        let length = self.spec.code().length();
        let slots = self.spec.chain().slots().iter().copied().chain(std::iter::repeat(None));
        let bits = slots.map(|slot| slot.map(|slot| slot.block * length + slot.position).ok_or("1'b0"));
        let count = self.encoder.output_beats(self.spec) * self.encoder.output_bits();
        verilog::gather_or("codewords", &bits.take(count).collect_vec())
    }
}
