//! Traffic that changes code from frame to frame: entries, RNTIs and reprogramming.

use std::collections::HashSet;

use itertools::Itertools;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::bench::{Access, Event};
use super::registers::{self, CONTROL, Map, Refusal};
use super::traffic::Source;
use crate::code::Crc;
use crate::code::nr::{Format, LEAST_SEGMENT, Link};
use crate::files::FileOptions;
use crate::graph::StageOrder;
use crate::spec::table::{LEAST_STAGES, Table};
use crate::spec::{self, CoreSpec, Options, Spec};

/// Random codes stop here, so that a frame that fails stays quick to simulate.
const MOST_ITERATIONS: u32 = 20;

/// An entry that is being reprogrammed.
struct Change {
    entry: usize,
    spec: Spec,
    enabling: bool,
}

pub struct Mix<'a> {
    core: &'a CoreSpec,
    source: Source<'a>,
    random: Xoshiro256PlusPlus,
    stress: bool,
    reprogram: bool,
    /// The codes that frames may use now.
    usable: Vec<Option<Spec>>,
    change: Option<Change>,
    /// Every code that a frame has had, as the writes that describe it.
    seen: HashSet<Vec<u32>>,
}

impl<'a> Mix<'a> {
    pub fn new(core: &'a CoreSpec, seed: u64, stress: bool, reprogram: bool) -> Self {
        let mut source = Source::new(core, seed);
        source.resets = core.table().is_none();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        random.jump();
        Self {
            core,
            source,
            random,
            stress,
            reprogram,
            usable: preloaded(core),
            change: None,
            seen: HashSet::new(),
        }
    }

    /// How many different codes the frames have had.
    pub fn codes(&self) -> usize {
        self.seen.len()
    }

    /// A given frame of the core's own code.
    pub fn own(&mut self, llrs: Vec<i16>) -> Vec<Event> {
        let mut events = Vec::new();
        if let Some(map) = Map::new(self.core).filter(|_| self.seen.is_empty()) {
            events = program(map, 0, self.core.spec());
            self.note(self.core.spec());
        }
        events.extend(self.send(llrs));
        events
    }

    /// A noisy frame for a random entry, after whatever else happens first.
    pub fn random(&mut self, ebn0_db: f64) -> Vec<Event> {
        let mut events = Vec::new();
        if let Some(map) = Map::new(self.core) {
            if self.stress && !self.seen.is_empty() && self.random.random_bool(0.03) {
                let llrs = self.source.noisy(ebn0_db);
                events.extend(self.source.reset(&llrs));
                (self.usable, self.change) = (preloaded(self.core), None);
            }
            if self.reprogram && self.random.random_bool(0.4) {
                events.extend(self.advance(map));
            }
            while self.usable.iter().all(Option::is_none) {
                events.extend(self.advance(map));
            }
            let unknown = self.random.random_range(0..=u8::MAX) >> self.random.random_range(0..8);
            let changing = self.change.as_ref().is_some_and(|change| change.entry == usize::from(unknown));
            let empty = !matches!(self.usable.get(usize::from(unknown)), Some(Some(_)));
            if self.stress && empty && !changing && self.random.random_bool(0.15) {
                events.extend([Event::Select { entry: unknown, rnti: 0 }, self.source.unwanted()]);
            }
        }
        events.push(self.select());
        let llrs = self.source.noisy(ebn0_db);
        events.extend(self.send(llrs));
        events
    }

    fn send(&mut self, llrs: Vec<i16>) -> Vec<Event> {
        if self.stress { self.source.stressed(llrs) } else { vec![self.source.frame(&llrs)] }
    }

    /// Under stress a downlink frame has any RNTI, and at times the core is told one that is a bit off.
    fn select(&mut self) -> Event {
        let entries = self.usable.iter().positions(Option::is_some).collect_vec();
        let entry = *entries.choose(&mut self.random).expect("an entry is usable");
        let spec = self.usable[entry].clone().expect("the entry is usable");
        self.note(&spec);
        let sent = spec.rnti().filter(|_| !self.stress).unwrap_or_else(|| self.random.random());
        let rnti =
            sent ^ u16::from(self.stress && self.random.random_bool(0.2)) << self.random.random_range(0..16);
        self.source.switch_to(&spec.with_rnti(sent), &spec.with_rnti(rnti));
        Event::Select { entry: entry as u8, rnti }
    }

    fn note(&mut self, spec: &Spec) {
        let writes = Map::new(self.core).map(|map| map.writes(0, spec));
        self.seen.insert(writes.into_iter().flatten().map(|write| write.value).collect());
    }

    /// Takes reprogramming one of its three steps further: write, enable, use.
    fn advance(&mut self, map: Map) -> Vec<Event> {
        match self.change.take() {
            None => {
                let (entry, spec) = (self.random.random_range(0..map.entries()), self.invent());
                let mut accesses = writes(map, entry, &spec);
                accesses.pop();
                if self.stress && self.random.random_bool(0.3) {
                    accesses.splice(2..2, bad_writes(map, entry));
                    accesses.extend(bad_codes(map, entry, &spec));
                }
                self.usable[entry] = None;
                self.change = Some(Change { entry, spec, enabling: false });
                let count = self.random.random_bool(0.1).then_some(Event::Count);
                count.into_iter().chain([Event::Holds { entry, spec: None }, Event::Bus(accesses)]).collect()
            }
            Some(Change { entry, spec, enabling: false }) => {
                let mut events = Vec::new();
                if self.stress && self.random.random_bool(0.3) {
                    events = vec![
                        Event::AwaitBus,
                        Event::Select { entry: entry as u8, rnti: 0 },
                        self.source.unwanted(),
                    ];
                }
                let control = map.page(entry) + CONTROL;
                let mut accesses = vec![Access::write(control, 1)];
                if self.stress {
                    accesses.push(Access::refused(map.page(entry) + registers::FROZEN, 0, Refusal::Enabled));
                }
                accesses.extend(
                    map.writes(entry, &spec)[1..]
                        .iter()
                        .map(|write| Access::read(write.address, write.value)),
                );
                events.push(Event::Bus(accesses));
                self.change = Some(Change { entry, spec, enabling: true });
                events
            }
            Some(Change { entry, spec, enabling: true }) => {
                self.usable[entry] = Some(spec.clone());
                vec![Event::AwaitBus, Event::Holds { entry, spec: Some(Box::new(spec)) }]
            }
        }
    }

    /// A random code that the table can hold.
    fn invent(&mut self) -> Spec {
        let table = self.core.table().expect("only a programmable core is reprogrammed");
        loop {
            let drawn = if table.rate_recovery() && self.random.random_bool(0.7) {
                self.format()
            } else {
                Some(self.plain())
            };
            let Some((options, stages)) = drawn else { continue };
            let options = Options {
                graphs: Some(spec::Source::Inline(self.graphs(table, stages))),
                iterations: Some(self.random.random_range(1..=MOST_ITERATIONS)),
                ..options
            };
            if let Ok(spec) = table.resolve(&options, &FileOptions::default()) {
                return spec;
            }
        }
    }

    fn plain(&mut self) -> (Options, usize) {
        let stages = self.random.random_range(LEAST_STAGES..=self.core.own().code().stages());
        let degree = self.random.random_range(1..=Crc::MAX_BITS);
        let polynomial = (self.random.random::<u64>() | 1 << 63) >> (63 - degree) | 1;
        let other = format!("{polynomial:#x}").parse().expect("it has both end terms");
        let crcs = [Crc::NONE, Crc::CRC6, Crc::CRC11, Crc::CRC16, Crc::CRC24C, other, other];
        let options = Options {
            n: Some(1 << stages),
            k: Some(self.random.random_range(1..=3 << (stages - 2))),
            crc: crcs.choose(&mut self.random).copied(),
            ..Options::default()
        };
        (options, stages)
    }

    fn format(&mut self) -> Option<(Options, usize)> {
        let length = self.core.own().code().length().min(1024);
        let (link, sizes) = match self.random.random_range(0..8) {
            0 => (Link::Bch, 32..=32),
            1 | 2 => (Link::Uplink, 12..=20),
            3 | 4 => (Link::Downlink, 1..=140.min(length)),
            5 if length >= LEAST_SEGMENT => (Link::Uplink, 360..=3 * length / 2),
            _ => (Link::Uplink, 20..=3 * length / 4),
        };
        let a = self.random.random_range(sizes);
        let e = if link == Link::Bch {
            864
        } else {
            ((a + 20) as f64 * self.random.random_range(0.0..3f64).exp2()) as usize
        };
        let stages = Format::new(link, a, e, None).ok()?.length().ilog2() as usize;
        Some((Options { nr: Some(link), a: Some(a), e: Some(e), ..Options::default() }, stages))
    }

    fn graphs(&mut self, table: &Table, stages: usize) -> Vec<StageOrder> {
        let later = (1..self.random.random_range(1..=table.list())).map(|_| {
            let mut order = (0..stages).collect_vec();
            order[self.random.random_range(0..stages - 1)..].shuffle(&mut self.random);
            StageOrder::try_from(order).expect("a shuffle is a permutation")
        });
        [StageOrder::identity(stages)].into_iter().chain(later).unique().collect()
    }
}

fn preloaded(core: &CoreSpec) -> Vec<Option<Spec>> {
    core.table().map_or_else(|| vec![Some(core.spec().clone())], |table| table.entries().to_vec())
}

fn writes(map: Map, entry: usize, spec: &Spec) -> Vec<Access> {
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
        Event::Select { entry: entry as u8, rnti: spec.rnti().unwrap_or(0) },
    ]
}

/// `events` of the core's own code, with the accesses that a programmable core needs for them.
pub(super) fn on_own_code(core: &CoreSpec, events: Vec<Event>) -> Vec<Event> {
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

/// Accesses that a disabled entry refuses whatever it holds, and the write that starts it afresh.
fn bad_writes(map: Map, entry: usize) -> Vec<Access> {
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
    accesses.extend([Access::refused(page + CONTROL, 1, Refusal::Spoiled), Access::write(page + CONTROL, 0)]);
    accesses
}

/// Spoils the code in a disabled entry in each way that enabling must notice, and mends it again.
fn bad_codes(map: Map, entry: usize, spec: &Spec) -> Vec<Access> {
    let position = spec.code().payload_positions()[0];
    let mut faults = vec![(format!("FROZEN[{}]", position / 32), 1 << (position % 32), Refusal::Count)];
    faults.push((format!("GRAPH[{}]", spec.graphs().len() - 1), 0, Refusal::Graph));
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
