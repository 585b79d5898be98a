//! The output stages, which check the engine's words and send each frame's result.

pub mod interleaver;
pub mod rnti;
pub mod timing;

use self::timing::NARROW_DEINTERLEAVING;
use crate::core::sideband::{self, Part};
use crate::core::table::fields::Port;
use crate::core::{CoreSpec, Top};
use crate::core::{bits_for, registers};
use crate::hdl::{Stream, render, verilog};
use crate::rtl::{Shape, shaped};

struct Context<'a> {
    shape: Shape<'a>,
}
shaped!(Context);

/// Adds the output stages to `stream`, which offers the engine's words.
pub fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream) {
    let p = &Context { shape: Shape::new(core) };
    let sent = if p.in_band() { "unloaded" } else { "m_axis" };
    rnti::build(core, top, stream);
    if p.programmable() {
        if p.in_memory() {
            top.add("", &render!(p: Context<'a>, "stream/output/serial/narrow_unpruner.v"));
        } else {
            top.add("", &render!(p: Context<'a>, "stream/output/serial/unpruner.v"));
        }
        top.add("", &render!(p: Context<'a>, "stream/output/serial/parity.v"));
        top.add("", &render!(p: Context<'a>, "stream/output/serial/deinterleaver.v"));
        top.add("", &render!(p: Context<'a>, "stream/output/serial/compactor.v"));
        top.add("", &render!(p: Context<'a>, "stream/output/serial/packer.v"));
        top.add("", &render!(p: Context<'a>, "stream/output/serial/divider.v"));
        top.stage(stream, "word", "", &render!(p: Context<'a>, "stream/output/serial/checker.v"));
        top.read_table("code", Port::Checked, stream);
    } else {
        top.add("", &syndrome(p.shape, 0));
        top.stage(stream, "word", "", &render!(p: Context<'a>, "stream/output/checker.v"));
        if p.has_segments() {
            top.stage(stream, "joined", "", &render!(p: Context<'a>, "stream/output/payload_joiner.v"));
        }
    }
    top.add("", &render!(p: Context<'a>, "stream/output/joiner.v"));
    top.stage(stream, "frame", "", &render!(p: Context<'a>, "stream/output/status.v"));
    if p.programmable() {
        top.stage(stream, sent, "", &render!(p: Context<'a>, "stream/output/serial/unloader.v"));
        top.read_table("code", Port::Checked, stream);
    } else {
        top.stage(stream, sent, "", &render!(p: Context<'a>, "stream/output/unloader.v"));
    }
    if p.in_band() {
        top.stage(stream, "m_axis", "", &render!(p: Context<'a>, "stream/output/trailer.v"));
    }
    stream.set("good", format!("{}[STATUS_GOOD]", stream.wire("status")));
    stream.set("iterations", format!("{}[STATUS_ITERATIONS+:STATUS_ITERATIONS_BITS]", stream.wire("status")));
}

/// The module that checks the CRC on the bits of `column`. Column 0 is u.
pub fn syndrome(shape: Shape, column: usize) -> String {
    #[derive(askama::Template)]
    #[template(path = "stream/output/syndrome.v", escape = "none")]
    struct Syndrome<'a> {
        p: Shape<'a>,
        column: usize,
    }
    crate::hdl::text(&Syndrome { p: shape, column })
}

impl Context<'_> {
    fn chunk_bits(&self) -> usize {
        self.chunk().ilog2() as usize
    }

    /// Where the payload lies in a word, which is in the order of graph 0.
    fn payload_positions(&self) -> Vec<usize> {
        let places = self.first_order().recover(&(0..self.n).collect::<Vec<_>>());
        self.spec
            .code()
            .payload_positions()
            .iter()
            .take(self.core.payload_capacity())
            .map(|&position| places[position])
            .collect()
    }

    /// The value of `m_axis_tuser`.
    fn status(&self) -> String {
        verilog::concat(self.core.status_word().parts().iter().map(|&(part, bits)| match part {
            Part::FramingError => "in_side_i[SIDE_MALFORMED]".into(),
            Part::EmptyEntry => "in_side_i[SIDE_EMPTY]".into(),
            Part::Tag => "in_side_i[SIDE_TAG+:TAG_BITS]".into(),
            Part::Scl => "scl".into(),
            Part::Which => "which".into(),
            Part::Reserved => format!("{bits}'d0"),
            _ => part.to_string(),
        }))
    }
}
