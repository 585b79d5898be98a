//! What the datasheet and the estimate say of a belief-propagation engine.

use super::Bpl;
use super::folded::Folding;
use crate::core::{CoreSpec, Shuffler, Size};
use crate::engine::EngineSheet;
use crate::hdl::render;

struct Sheet<'a> {
    core: &'a CoreSpec,
    engine: &'a Bpl,
}

pub(super) fn sheet(core: &CoreSpec, engine: &Bpl) -> EngineSheet {
    let p = &Sheet { core, engine };
    let title = "a belief-propagation list (BPL) decoder".into();
    EngineSheet { title, list_item: "graph".into(), text: render!(p: Sheet<'a>, "engine/bpl/datasheet.md") }
}

pub(super) fn size(core: &CoreSpec, engine: &Bpl) -> Size {
    let (q, stages, kicks) = (core.own().quant().bits(), core.stages(), usize::from(core.has_kicks()));
    let Some(pes) = engine.pes else {
        let benes = usize::from(core.architecture().intake.options.shuffler == Some(Shuffler::Benes));
        return Size::logic(300 + 250 * kicks + core.length() * (q * (13 + stages + 8 * benes) + 14 * kicks));
    };
    let folding = Folding::of(core).expect("an engine with PEs is folded");
    let (words, group, groups) = (folding.words(core.own()), folding.writes.rows, pes / folding.writes.rows);
    Size::logic(700 + pes * (22 * q + 4 + 12 * kicks))
        + Size::memories(groups, 2 * group * q, (stages - 2).next_power_of_two() * words)
        + Size::memories(2 * groups, 2 * group * q, words)
        + Size::memories(2 * groups, group * q, 4 * words)
        + Size::memories(4 * groups, group, 4 * words)
        + Size::memories(1, 2 * pes, 4 * words)
        + Size::memories(1, group * (q + 1), 4 * words * groups)
}
