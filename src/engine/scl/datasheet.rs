//! What the datasheet and the estimate say of the SCL engine.

use super::shape::Shape;
use super::{Forks, Scl};
use crate::core::{CoreSpec, Size, bits_for};
use crate::engine::EngineSheet;
use crate::hdl::render;

struct Sheet<'a> {
    core: &'a CoreSpec,
    paths: usize,
    shape: Shape,
    /// The most forks of a rate-1 leaf, if it forks on its least reliable bits.
    forks: Option<usize>,
}

pub(super) fn sheet(core: &CoreSpec, engine: &Scl) -> EngineSheet {
    let forks = if let Forks::Weakest(forks) = engine.forks { Some(forks) } else { None };
    let p = &Sheet { core, paths: engine.paths, shape: Shape::new(*engine, core), forks };
    let title = "a successive-cancellation list (SCL) decoder".into();
    EngineSheet { title, list_item: "path".into(), text: render!(p: Sheet<'a>, "engine/scl/datasheet.md") }
}

/// The terms are fitted to the LUTs of each module.
pub(super) fn size(core: &CoreSpec, engine: &Scl) -> Size {
    let (paths, q, length) = (engine.paths, core.own().quant().bits(), core.length());
    let shape @ Shape { pes, leaf, sum_lanes, span, searches, .. } = Shape::new(*engine, core);
    // The LUTs that give a path one bit of any path.
    let (follow, path_bits) = ((paths + 1) / 3, bits_for(paths - 1));
    let stored_levels = core.stages().saturating_sub(span.ilog2() as usize + 1);

    let descent = pes * (4 * q + 2 + (q + 1) * (2 * follow.max(3 * paths / 8) + 2));
    let offers = if engine.forks == Forks::Pairs { 7 * q } else { leaf * (2 * q + 2) + 6 * q };
    let gathering = offers + leaf * 6 + sum_lanes * (5 * q);
    let branching = 8 * q + 2 * leaf + follow * (2 * q + 8);
    let sorting = 5 * q + paths * (3 * q + 6 * path_bits);
    let pointers = (follow + 1) * (core.stages() * path_bits + span + pes * (stored_levels + 1));
    let crossbar = follow * (2 * pes * (q + 1) + searches * (2 * q + 8 + pointers / (follow + 1)));
    let path = Size::logic(descent + searches * (gathering + branching + sorting + pointers))
        .with_multiplexers(crossbar);

    let (width, depth) = shape.bank(core);
    // Synthesis also puts a deep bank into block RAM without being asked.
    let banks = match shape.has_large_banks(core) {
        true => Size::memories(2 * paths, width, depth),
        false => Size::wide_memories(2 * paths, width, depth),
    };
    // The channel's LLRs are in RAM, or behind the parallel engine in a register with two read ports.
    let channel = match core.in_memory() {
        true => Size::memories(2 * pes.div_ceil(4), 4 * q, 2 * searches * length / pes.max(4)),
        false => Size::logic(length * (q + 1)),
    };
    let history = Size::wide_memories(searches, paths * (span + path_bits), 2 * length / span);
    (0..paths).fold(Size::logic(200 * searches) + banks + channel + history, |sum, _| sum + path)
}
