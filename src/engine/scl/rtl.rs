//! The context of `templates/engine/scl`: the list of paths, alone or behind belief propagation.

use super::model as scl;
use crate::core::table::fields::Port;
use crate::core::{CoreSpec, Top};
use crate::hdl::{Stream, render, verilog};
use crate::rtl::{Shape, shaped};

struct Context<'a> {
    shape: Shape<'a>,
    /// Whether the engine stands second in a cascade.
    follows: bool,
}
shaped!(Context);

pub(super) fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str, follows: bool) {
    let p = &Context { shape: Shape::new(core), follows };
    if p.in_memory() {
        top.add("", &render!(p: Context<'a>, "engine/scl/channel.v"));
    } else {
        top.add("", &render!(p: Context<'a>, "engine/scl/wide_channel.v"));
    }
    top.add("", &render!(p: Context<'a>, "engine/scl/cell.v"));
    top.add("", &render!(p: Context<'a>, "engine/scl/path.v"));
    top.add("", &render!(p: Context<'a>, "engine/scl/leaf.v"));
    top.add("", &render!(p: Context<'a>, "engine/scl/sorter.v"));
    top.add("", &render!(p: Context<'a>, "engine/scl/ledger.v"));
    top.add("", &render!(p: Context<'a>, "engine/scl/sequencer.v"));
    top.add("", &render!(p: Context<'a>, "engine/scl/search.v"));
    top.add("", &render!(p: Context<'a>, "engine/scl/tracer.v"));
    let offered = stream.clone();
    top.stage(stream, name, "", &render!(p: Context<'a>, "engine/scl/engine.v"));
    top.read_table("code", if follows { Port::Checked } else { Port::Loaded }, &offered);
}

impl Context<'_> {
    /// Whether a CRC test that belief propagation uses leaves one fewer for the paths.
    fn shares_tests(&self) -> bool {
        self.follows && self.tests_left(1) < self.tests_left(0)
    }

    fn tests_left(&self, used: u32) -> u32 {
        super::tests_left(self.spec, used)
    }

    /// The width of a chunk's number within the longest node below the channel.
    fn word_bits(&self) -> usize {
        self.stages - 4
    }

    /// Whether a code can have parity-check bits.
    fn has_checks(&self) -> bool {
        if self.programmable() { self.has_rate_recovery() } else { !scl::checks(self.spec).is_empty() }
    }

    fn uses_checks(&self) -> &str {
        if self.programmable() { "has_checks_i" } else { "1'b1" }
    }

    fn check_positions(&self) -> String {
        verilog::fields(scl::checks(self.spec), 8)
    }
}
