//! The modules of `templates/engine` that every belief-propagation engine has.

use super::{Shape, render, shaped, verilog};
use crate::graph::StageOrder;
use crate::core::registers::KICK_BITS;
use crate::core::{Engine, Shuffler};

struct Context<'a> {
    shape: Shape<'a>,
}
shaped!(Context);

pub(super) fn shared_modules(shape: Shape) -> Vec<(&'static str, String)> {
    let p = &Context { shape };
    let mut modules = vec![
        ("offset", render!(p: Context, "engine/bpl/offset.v")),
        ("legs", render!(p: Context, "engine/bpl/legs.v")),
        ("controller", render!(p: Context, "engine/bpl/controller.v")),
    ];
    modules.extend((!p.programmable()).then(|| ("pfg_rom", render!(p: Context, "engine/bpl/pfg_rom.v"))));
    modules
}

impl Context<'_> {
    fn benes(&self) -> bool {
        self.core.architecture().engine == Engine::Parallel { shuffler: Shuffler::Benes }
    }

    /// The Beneš shuffler wants each order's inverse, for recovery, and the others the order.
    fn rom_rows(&self) -> Vec<String> {
        let inverse = |order: StageOrder| StageOrder::identity(self.stages).relative_to(&order);
        let rows = self.relative_orders().map(|order| if self.benes() { inverse(order) } else { order });
        rows.map(|row| verilog::fields(row.stages(), self.stage_bits)).collect()
    }
}
