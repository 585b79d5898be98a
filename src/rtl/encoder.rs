//! The context of `templates/encoder`: from a payload to the bits that are sent.

use itertools::Itertools;

use super::{Shape, render, shaped, verilog};
use crate::code::nr::RNTI_BITS;
use crate::hardware::{Encoder, Streams, bits_for};

struct Context<'a> {
    shape: Shape<'a>,
    encoder: Encoder<'a>,
    streams: Streams,
}
shaped!(Context);

/// Each module, by the end of its name.
pub(super) fn modules(shape: Shape) -> Vec<(&'static str, String)> {
    let Some(encoder) = shape.core.encoder() else { return Vec::new() };
    let p = &Context { shape, encoder, streams: encoder.streams() };
    vec![
        ("collector", render!(p: Context, "encoder/collector.v")),
        ("transform", render!(p: Context, "encoder/transform.v")),
        ("encoder", render!(p: Context, "encoder/encoder.v")),
    ]
}

impl Context<'_> {
    fn all_checks(&self) -> usize {
        self.checks * self.spec.chain().blocks()
    }

    /// Whether the codeword leaves as it is, by shifting.
    fn shifts(&self) -> bool {
        let in_order = self.spec.origin().format().is_none() && !self.spec.origin().is_reversed();
        in_order && self.n >= self.encoder.output_bits()
    }

    /// For each payload bit of a frame, its block and its position in u.
    fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        let (chain, positions) = (self.spec.chain(), self.spec.code().payload_positions());
        let places = (0..chain.blocks()).cartesian_product(positions.iter().copied());
        places.skip(chain.leading_fillers()).take(chain.payload_bits())
    }

    /// The check bits of a payload of zeros, with no RNTI.
    fn constant(&self) -> String {
        verilog::constant(&(0..self.all_checks()).map(|check| self.is_odd(check % self.checks)).collect_vec())
    }

    /// For each input beat, its bits in each check.
    fn masks(&self) -> Vec<String> {
        let (places, width) = (self.places().collect_vec(), self.core.output_bits());
        let covers = |check: usize, &(block, position): &(usize, usize)| {
            block == check / self.checks
                && self.spec.code().syndrome_columns()[position] >> (check % self.checks) & 1 == 1
        };
        let beat = |places: &[(usize, usize)]| {
            let bits = (0..self.all_checks()).cartesian_product(0..width);
            verilog::constant(
                &bits
                    .map(|(check, at)| places.get(at).is_some_and(|place| covers(check, place)))
                    .collect_vec(),
            )
        };
        places.chunks(width).map(beat).collect()
    }

    /// What the frame's RNTI adds to the checks (TS 38.212, 7.3.2).
    fn rnti_mask(&self) -> String {
        let masked = (0..RNTI_BITS).rev().map(|bit| format!("user[{}]", self.core.tag_bits() + bit));
        verilog::concat([format!("{}'d0", self.checks - RNTI_BITS)].into_iter().chain(masked))
    }

    /// Each block's word u.
    fn words(&self) -> Vec<String> {
        let checks = (0..self.all_checks()).map(|check| format!("checks[{check}]")).collect_vec();
        let mut words = vec![vec![Err("1'b0"); self.n]; self.spec.chain().blocks()];
        self.places().enumerate().for_each(|(at, (block, position))| words[block][position] = Ok(at));
        for (index, check) in checks.iter().enumerate() {
            words[index / self.checks][self.spec.code().check_positions()[index % self.checks]] = Err(check);
        }
        words.iter().map(|word| verilog::gather_or("payload", word)).collect()
    }

    /// All output beats.
    fn sent(&self) -> String {
        let slots = self.spec.chain().slots().iter().copied().chain(std::iter::repeat(None));
        let bits = slots.map(|slot| slot.map(|slot| slot.block * self.n + slot.position).ok_or("1'b0"));
        verilog::gather_or(
            "codewords",
            &bits.take(self.encoder.output_beats() * self.encoder.output_bits()).collect_vec(),
        )
    }
}
