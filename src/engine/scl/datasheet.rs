//! What the datasheet and the estimate say of the SCL engine.

use super::Scl;
use crate::core::{CoreSpec, Size, bits_for};
use crate::engine::EngineSheet;
use crate::hdl::render;

struct Sheet<'a> {
    core: &'a CoreSpec,
    paths: usize,
}

pub(super) fn sheet(core: &CoreSpec, engine: &Scl) -> EngineSheet {
    let p = &Sheet { core, paths: engine.paths };
    let title = "a successive-cancellation list (SCL) decoder".into();
    EngineSheet { title, list_item: "path".into(), text: render!(p: Sheet<'a>, "engine/scl/datasheet.md") }
}

pub(super) fn size(core: &CoreSpec, engine: &Scl) -> Size {
    let (paths, q, length) = (engine.paths, core.own().quant().bits(), core.length());
    // The channel's LLRs are in RAM, or behind the parallel engine in a register with two read ports.
    let channel = match core.in_memory() {
        true => Size::memories(4, 4 * (q + 1), length / 8),
        false => Size::logic(length * (q + 1)),
    };
    Size::logic(500 + paths * (q * (150 + 12 * paths) + 35 * paths + length / 5))
        + Size::memories(1, paths * (32 + bits_for(paths - 1)), length / 16)
        + channel
}
