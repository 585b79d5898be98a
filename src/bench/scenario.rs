//! Traffic that changes code from frame to frame: entries, RNTIs and reprogramming.

use std::collections::HashSet;

use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Event;
use super::bus::Access;
use super::frames::FrameSource;
use super::random_codes::random_code;
use super::reprogramming::{bad_codes, bad_writes, program, writes};
use super::script::{preloaded, with_frame_budget};
use crate::channel::Medium;
use crate::core::CoreSpec;
use crate::core::registers::{self, CONTROL, Map, Refusal};
use crate::spec::Spec;

/// An entry that is being reprogrammed.
struct Change {
    entry: usize,
    spec: Spec,
    enabling: bool,
}

/// The events of `polargen cosim`, a frame at a time.
pub struct Scenario<'a> {
    core: &'a CoreSpec,
    source: FrameSource<'a>,
    random: Xoshiro256PlusPlus,
    stress: bool,
    reprogram: bool,
    /// Whether the excess beats of a long packet may name another entry than its first beat.
    pub stray_overflows: bool,
    /// Whether `random` is given an Es/N0, which means another Eb/N0 for each code.
    by_symbol: bool,
    /// The codes that frames may use now.
    usable: Vec<Option<Spec>>,
    change: Option<Change>,
    /// Every code that a frame has had, as the writes that describe it.
    seen: HashSet<Vec<u32>>,
}

impl<'a> Scenario<'a> {
    pub fn new(core: &'a CoreSpec, seed: u64, stress: bool, reprogram: bool) -> Self {
        let mut source = FrameSource::new(core, seed);
        source.resets = core.table().is_none();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        random.jump();
        Self {
            core,
            source,
            random,
            stress,
            reprogram,
            stray_overflows: core.table().is_some(),
            by_symbol: false,
            usable: preloaded(core),
            change: None,
            seen: HashSet::new(),
        }
    }

    /// Sends the random frames over `medium`; with `by_symbol`, at an Es/N0.
    pub fn over(mut self, medium: Medium, by_symbol: bool) -> Self {
        (self.source.medium, self.by_symbol) = (medium, by_symbol);
        self
    }

    fn noisy(&mut self, db: f64) -> Vec<i16> {
        self.source.noisy(if self.by_symbol { db - self.source.symbol_db() } else { db })
    }

    /// How many different codes the frames have had.
    pub fn codes(&self) -> usize {
        self.seen.len()
    }

    /// A frame that the user gave, for the core's default code.
    pub fn own(&mut self, llrs: Vec<i16>) -> Vec<Event> {
        let mut events = Vec::new();
        if let Some(map) = Map::new(self.core).filter(|_| self.seen.is_empty()) {
            events = program(map, 0, self.core.spec());
            self.count_code(self.core.spec());
        }
        events.extend(self.send(llrs));
        events
    }

    /// A noisy frame for a random entry. A reset or a step of reprogramming may come before it.
    pub fn random(&mut self, db: f64) -> Vec<Event> {
        let mut events = Vec::new();
        if let Some(map) = Map::new(self.core) {
            if self.stress && !self.seen.is_empty() && self.random.random_bool(0.03) {
                let llrs = self.noisy(db);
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
                events.extend([
                    Event::Select { entry: unknown, rntis: Vec::new() },
                    self.source.for_empty_entry(),
                ]);
            }
        }
        events.extend(self.select());
        let llrs = self.noisy(db);
        events.extend(self.send(llrs));
        events
    }

    fn send(&mut self, llrs: Vec<i16>) -> Vec<Event> {
        if self.stress { self.source.stressed(llrs) } else { vec![self.source.frame(&llrs)] }
    }

    /// Chooses the next frame's entry. Under stress it also draws a budget and the RNTIs, and at times
    /// tells the core an RNTI that differs in one bit from the frame's.
    fn select(&mut self) -> [Event; 2] {
        let entries = self.usable.iter().positions(Option::is_some).collect_vec();
        let entry = *entries.choose(&mut self.random).expect("an entry is usable");
        let spec = self.usable[entry].clone().expect("the entry is usable");
        self.count_code(&spec);
        let mut rntis = spec.rntis();
        if self.stress || rntis.is_empty() {
            rntis = (0..self.core.architecture().rntis).map(|_| self.random.random()).collect();
        }
        let matching = if rntis.len() > 1 { self.random.random_range(0..rntis.len()) } else { 0 };
        let sent = rntis[matching];
        rntis[matching] ^=
            u16::from(self.stress && self.random.random_bool(0.2)) << self.random.random_range(0..16);
        let asks = self.stress && self.core.architecture().frame_budget;
        let budget = if asks { self.random.random::<u16>() >> self.random.random_range(4..14) } else { 0 };
        self.source
            .switch_to(&spec.with_rntis(&[sent]), &with_frame_budget(&spec.with_rntis(&rntis), budget));
        self.source.selected = (entry as u8, rntis.clone());
        // The range ends one past the table. An entry that is being written has no known state.
        let stable = (0..=self.usable.len())
            .filter(|&at| self.change.as_ref().is_none_or(|change| change.entry != at));
        self.source.stable_entries = stable.filter(|_| self.stray_overflows).map(|at| at as u8).collect();
        [Event::Select { entry: entry as u8, rntis }, Event::Budget(budget)]
    }

    /// Counts `spec` among the codes that frames have had.
    fn count_code(&mut self, spec: &Spec) {
        let writes = Map::new(self.core).map(|map| map.writes(0, spec));
        self.seen.insert(writes.into_iter().flatten().map(|write| write.value).collect());
    }

    /// Takes reprogramming one of its three steps further: write, enable, use.
    fn advance(&mut self, map: Map) -> Vec<Event> {
        match self.change.take() {
            None => {
                let entry = self.random.random_range(0..map.entries());
                let spec = random_code(self.core, &mut self.random);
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
                        Event::Select { entry: entry as u8, rntis: Vec::new() },
                        self.source.for_empty_entry(),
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
}
