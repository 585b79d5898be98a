//! The context of `templates/output`: from a word to its verdict and the stream's beats.

use super::signals::Port;
use super::{Section, Shape, interleaver, render, shaped, verilog};
use crate::core::sideband::{self, Part};
use crate::core::timing::NARROW_DEINTERLEAVING;
use crate::core::{bits_for, registers};

struct Context<'a> {
    shape: Shape<'a>,
}
shaped!(Context);

pub(super) fn section(shape: Shape) -> Section {
    let p = &Context { shape };
    let mut modules = Vec::new();
    if p.programmable() {
        if p.recovers() {
            modules.push(("parity", render!(p: Context, "stream/output/serial/parity.v")));
            let unpruner = if p.in_memory() {
                render!(p: Context, "stream/output/serial/narrow_unpruner.v")
            } else {
                render!(p: Context, "stream/output/serial/unpruner.v")
            };
            modules.push(("unpruner", unpruner));
            modules.push(("deinterleaver", render!(p: Context, "stream/output/serial/deinterleaver.v")));
        }
        modules.extend([
            ("compactor", render!(p: Context, "stream/output/serial/compactor.v")),
            ("packer", render!(p: Context, "stream/output/serial/packer.v")),
            ("divider", render!(p: Context, "stream/output/serial/divider.v")),
            ("checker", render!(p: Context, "stream/output/serial/checker.v")),
            ("unloader", render!(p: Context, "stream/output/serial/unloader.v")),
        ]);
    } else {
        modules.extend((p.checks > 0).then(|| ("syndrome", syndrome(shape, 0))));
        modules.push(("checker", render!(p: Context, "stream/output/checker.v")));
        modules.push(("unloader", render!(p: Context, "stream/output/unloader.v")));
    }
    modules.extend(p.joins().then(|| ("joiner", render!(p: Context, "stream/output/joiner.v"))));
    modules.extend(p.in_band().then(|| ("trailer", render!(p: Context, "stream/output/trailer.v"))));
    Section { modules, instances: render!(p: Context, "stream/output/instances.v") }
}

/// The module that checks the CRC on the bits of `column`. Column 0 is u.
pub(super) fn syndrome(shape: Shape, column: usize) -> String {
    #[derive(askama::Template)]
    #[template(path = "stream/output/syndrome.v", escape = "none")]
    struct Syndrome<'a> {
        p: Shape<'a>,
        column: usize,
    }
    super::text(&Syndrome { p: shape, column })
}

impl Context<'_> {
    fn chunk_bits(&self) -> usize {
        self.chunk().ilog2() as usize
    }

    /// Where the payload lies in a word, which is in the order of graph 0.
    fn payload_positions(&self) -> Vec<usize> {
        let places = self.first_order().recover(&(0..self.n).collect::<Vec<_>>());
        self.spec.code().payload_positions().iter().map(|&position| places[position]).collect()
    }

    /// The value of `m_axis_tuser`.
    fn status(&self) -> String {
        verilog::concat(self.core.status_word().parts().iter().map(|&(part, bits)| match part {
            Part::FramingError => "malformed".into(),
            Part::EmptyEntry => "empty".into(),
            Part::Scl => "scl".into(),
            Part::Which => "which".into(),
            Part::Reserved => format!("{bits}'d0"),
            _ => part.to_string(),
        }))
    }
}
