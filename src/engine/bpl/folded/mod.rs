//! The context of `templates/engine/folded`: one column of processing elements, and memories.

use std::ops::Range;

use super::signals;
use super::{Section, Shape, engine, render, shaped, verilog};
use crate::core::bits_for;
use crate::core::registers::KICK_BITS;
use crate::core::sideband::BUDGET_BITS;
use crate::core::table::LEAST_STAGES;

struct Context<'a> {
    shape: Shape<'a>,
}
shaped!(Context);

pub(super) fn section(shape: Shape) -> Section {
    let p = &Context { shape };
    let mut modules = engine::shared_modules(shape);
    modules.extend([
        ("element", render!(p: Context, "engine/bpl/folded/element.v")),
        ("column", render!(p: Context, "engine/bpl/folded/column.v")),
        ("sequencer", render!(p: Context, "engine/bpl/folded/sequencer.v")),
        ("channel", render!(p: Context, "engine/bpl/folded/channel.v")),
        copier(shape),
        ("shuffler", render!(p: Context, "engine/bpl/folded/shuffler.v")),
        ("stop", render!(p: Context, "engine/bpl/folded/stop.v")),
        ("recovery", render!(p: Context, "engine/bpl/folded/recovery.v")),
    ]);
    modules.extend(p.kicks().then(|| ("picker", render!(p: Context, "engine/bpl/folded/picker.v"))));
    modules.push(("engine", render!(p: Context, "engine/bpl/folded/engine.v")));
    Section { modules, instances: render!(p: Context, "engine/bpl/folded/instances.v") }
}

/// The module that the input's feeder needs too.
pub(super) fn copier(shape: Shape) -> (&'static str, String) {
    let p = &Context { shape };
    ("copier", render!(p: Context, "engine/bpl/folded/copier.v"))
}

impl Context<'_> {
    fn word_bits(&self) -> usize {
        self.place_bits() - self.pe_bits() - 1
    }

    fn pipeline(&self) -> usize {
        self.folding().pipeline
    }

    fn relaxed(&self) -> bool {
        self.folding().is_relaxed()
    }

    /// Enough to tell stages 1 to n - 2 apart.
    fn stored_stage_bits(&self) -> usize {
        bits_for(self.stages - 3)
    }

    /// log2 of the places that a row can take, in those of the core's codes that fill less than two words.
    fn spreads(&self) -> Range<usize> {
        let least = if self.programmable() { LEAST_STAGES } else { self.stages };
        1..(self.pe_bits() + 3).saturating_sub(least)
    }
}
