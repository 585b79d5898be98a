//! The modules of `templates/engine` that every belief-propagation engine has.

use super::{BplSpec, folded, parallel};
use crate::core::registers::KICK_BITS;
use crate::core::table::fields::Port;
use crate::core::{CoreSpec, Shuffler, Top};
use crate::graph::StageOrder;
use crate::hdl::{Stream, render, verilog};
use crate::rtl::{Shape, shaped};

struct Context<'a> {
    shape: Shape<'a>,
    spec: &'a BplSpec,
}
shaped!(Context);

pub(super) fn build(core: &CoreSpec, spec: &BplSpec, top: &mut Top, stream: &mut Stream, name: &str) {
    let p = &Context { shape: Shape::new(core), spec };
    top.add("", &render!(p: Context<'a>, "engine/bpl/offset.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/legs.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/controller.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/pfg_rom.v"));
    let engine = match spec.pes() {
        None => parallel::modules(core, spec, top),
        Some(_) => folded::modules(core, spec, top),
    };
    let loaded = stream.clone();
    top.stage(stream, name, "", &engine);
    top.read_table("code", Port::Loaded, &loaded);
    top.read_table("graph", Port::Shuffled, &loaded);
}

impl Context<'_> {
    fn benes(&self) -> bool {
        parallel::shuffler(self.core) == Shuffler::Benes
    }

    /// The Beneš shuffler wants each order's inverse, for recovery, and the others the order.
    fn rom_rows(&self) -> Vec<String> {
        let inverse = |order: StageOrder| StageOrder::identity(self.stages).relative_to(&order);
        let rows = self.relative_orders().map(|order| if self.benes() { inverse(order) } else { order });
        rows.map(|row| verilog::fields(row.stages(), self.stage_bits)).collect()
    }
}
