//! The bus accesses that put a code into the table, and those that the table must refuse.

use itertools::Itertools;

use super::Event;
use super::bus::Access;
use crate::core::CoreSpec;
use crate::core::registers::{self, CONTROL, Map, Refusal};
use crate::spec::Spec;

/// The writes that disable an entry, fill it with `spec` and enable it.
pub(super) fn writes(map: Map, entry: usize, spec: &Spec) -> Vec<Access> {
    let mut accesses =
        map.writes(entry, spec).iter().map(|write| Access::write(write.address, write.value)).collect_vec();
    accesses.insert(1, Access::Drain { entry });
    accesses
}

/// Puts `spec` into `entry`, and selects it, before the next frame.
pub fn program(map: Map, entry: usize, spec: &Spec) -> Vec<Event> {
    vec![
        Event::Bus(writes(map, entry, spec)),
        Event::AwaitBus,
        Event::Holds { entry, spec: Some(Box::new(spec.clone())) },
        Event::Select { entry: entry as u8, rntis: spec.rntis() },
    ]
}

/// For a programmable core, adds to `events` the writes of its default code, first and after each reset.
pub(super) fn with_programming(core: &CoreSpec, events: Vec<Event>) -> Vec<Event> {
    let Some(map) = Map::new(core) else { return events };
    let mut all = program(map, 0, core.spec());
    for event in events {
        let reset = matches!(event, Event::Reset { .. });
        all.push(event);
        all.extend(reset.then(|| program(map, 0, core.spec())).into_iter().flatten());
    }
    all.push(Event::Count);
    all
}

/// Accesses that a disabled entry refuses whatever it holds. The last ones clear the entry again.
pub(super) fn bad_writes(map: Map, entry: usize) -> Vec<Access> {
    let page = map.page(entry);
    let mut accesses = vec![
        Access::read(0, registers::ID),
        Access::Read { address: registers::GRAPHS, value: None },
        Access::Read { address: page + registers::FROZEN - 4, value: None },
        Access::refused(0, 0, Refusal::ReadOnly),
        Access::refused(page + registers::STATUS, 0, Refusal::ReadOnly),
        Access::refused(page + registers::FROZEN - 4, 0, Refusal::Unmapped),
        Access::refused(page + registers::FROZEN, 0, Refusal::Partial),
        Access::refused(page + registers::GRAPHS, 0, Refusal::Range),
    ];
    for register in map.entry_registers() {
        let beyond =
            register.range.into_iter().flat_map(|(least, most)| [least.checked_sub(1), most.checked_add(1)]);
        accesses.extend(
            beyond.flatten().map(|value| Access::refused(page + register.offset, value, Refusal::Range)),
        );
    }
    accesses
        .extend([Access::refused(page + CONTROL, 1, Refusal::Incomplete), Access::write(page + CONTROL, 0)]);
    accesses.push(Access::Write { address: page + CONTROL, value: 1, strobes: 0, refusal: None });
    accesses
}

/// Damages the code in a disabled entry in each way that enabling must notice, and mends it again.
pub(super) fn bad_codes(map: Map, entry: usize, spec: &Spec) -> Vec<Access> {
    let position = spec.code().payload_positions()[0];
    let mut faults = vec![(format!("FROZEN[{}]", position / 32), 1 << (position % 32), Refusal::Count)];
    faults.push((format!("GRAPH[{}]", spec.engine().graphs().len().saturating_sub(1)), 0, Refusal::Graph));
    if spec.chain().payload_bits() < 360 {
        faults.push(("SEGMENTS".into(), 3, Refusal::Format));
    }
    let writes = map.writes(entry, spec);
    let trial = |(register, flips, refusal): (String, u32, Refusal)| {
        let write = writes.iter().find(|write| write.register == register)?;
        let wrong = if refusal == Refusal::Graph { 0 } else { write.value ^ flips };
        let enable = Access::refused(map.page(entry) + CONTROL, 1, refusal);
        Some([Access::write(write.address, wrong), enable, Access::write(write.address, write.value)])
    };
    faults.into_iter().filter_map(trial).flatten().collect()
}
