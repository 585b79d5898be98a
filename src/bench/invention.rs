//! Random codes for a programmable core.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::code::Crc;
use crate::code::nr::{Format, LEAST_SEGMENT, Link};
use crate::core::CoreSpec;
use crate::core::table::{LEAST_STAGES, Table};
use crate::files::FileOptions;
use crate::graph::StageOrder;
use crate::spec::{self, Options, Spec};

/// Random codes stop here, so that a frame that fails stays quick to simulate.
const MOST_ITERATIONS: u32 = 20;

pub(super) struct Inventor<'a> {
    pub core: &'a CoreSpec,
    pub random: &'a mut Xoshiro256PlusPlus,
}

impl Inventor<'_> {
    /// A random code that the table can hold.
    pub fn invent(&mut self) -> Spec {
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
                budget: table.has_budgets().then(|| self.random.random_range(1..=4 * MOST_ITERATIONS)),
                kicks: Some(if table.has_kicks() { self.random.random_range(0..6) } else { 0 }),
                ..options
            };
            let kick_iterations = (options.kicks > Some(0)).then(|| self.random.random_range(1..5));
            let options = Options { kick_iterations, ..options };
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
            crc: crcs.choose(self.random).copied(),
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
            order[self.random.random_range(0..stages - 1)..].shuffle(self.random);
            StageOrder::try_from(order).expect("a shuffle is a permutation")
        });
        [StageOrder::identity(stages)].into_iter().chain(later).unique().collect()
    }
}
