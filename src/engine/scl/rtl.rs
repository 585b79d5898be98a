//! The context of `templates/engine/scl`: the list of paths, alone or behind belief propagation.

use super::{Section, Shape, folded, render, rnti, shaped, signals, verilog};
use crate::engine::scl::model;
use crate::core::registers;

struct Context<'a> {
    shape: Shape<'a>,
}
shaped!(Context);

pub(super) fn section(shape: Shape) -> Section {
    let p = &Context { shape };
    let mut modules = Vec::from_iter((!p.has_bp()).then(|| folded::copier(shape)));
    if p.in_memory() {
        modules.push(rows(shape));
        modules.push(("scl_channel", render!(p: Context, "engine/scl/channel.v")));
    } else {
        modules.push(("scl_channel", render!(p: Context, "engine/scl/wide_channel.v")));
    }
    modules.extend(p.has_rnti_guard().then(|| rnti::scale(shape)));
    modules.extend([
        ("scl_cell", render!(p: Context, "engine/scl/cell.v")),
        ("scl_path", render!(p: Context, "engine/scl/path.v")),
        ("scl_leaf", render!(p: Context, "engine/scl/leaf.v")),
        ("scl_sorter", render!(p: Context, "engine/scl/sorter.v")),
        ("scl_ledger", render!(p: Context, "engine/scl/ledger.v")),
        ("scl_sequencer", render!(p: Context, "engine/scl/sequencer.v")),
        ("scl_search", render!(p: Context, "engine/scl/search.v")),
        ("scl_tracer", render!(p: Context, "engine/scl/tracer.v")),
        ("scl_engine", render!(p: Context, "engine/scl/engine.v")),
    ]);
    Section { modules, instances: render!(p: Context, "engine/scl/instances.v") }
}

/// The memory of two blocks' LLRs, which a folded core's RNTI scorer needs too.
pub(super) fn rows(shape: Shape) -> (&'static str, String) {
    let p = &shape;
    ("scl_rows", render!(p: Shape, "engine/scl/rows.v"))
}

impl Context<'_> {
    /// Whether a CRC test that belief propagation uses leaves one fewer for the paths.
    fn shares_tests(&self) -> bool {
        self.has_bp() && self.spec.scl_tests(1) < self.spec.scl_tests(0)
    }

    /// The width of a chunk's number within the longest node below the channel.
    fn word_bits(&self) -> usize {
        self.stages - 4
    }

    /// Whether a code can have parity-check bits.
    fn has_checks(&self) -> bool {
        if self.programmable() { self.recovers() } else { !scl::checks(self.spec).is_empty() }
    }

    fn uses_checks(&self) -> &str {
        if self.programmable() { "has_checks_i" } else { "1'b1" }
    }

    fn check_positions(&self) -> String {
        verilog::fields(scl::checks(self.spec), 8)
    }
}
