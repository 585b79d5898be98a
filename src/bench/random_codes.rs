//! Draws random codes for the table of a programmable core.

use clap::ValueEnum;
use itertools::Itertools;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt};

use crate::code::nr::{Format, LEAST_SEGMENT, Link};
use crate::code::{Crc, RateMatching};
use crate::core::CoreSpec;
use crate::core::table::LEAST_STAGES;
use crate::files::FileOptions;
use crate::graph::StageOrder;
use crate::spec::{Options, Source, Spec};

/// The most iterations on a graph, so that a frame that fails stays quick to simulate.
const MOST_ITERATIONS: u32 = 20;

/// A random code that the core's table can hold.
pub fn random_code(core: &CoreSpec, random: &mut impl Rng) -> Spec {
    let table = core.table().expect("only a programmable core is reprogrammed");
    loop {
        let is_nr = table.rate_recovery() && random.random_bool(0.55);
        let drawn = if is_nr { nr_format(core.length(), random) } else { Some(plain(core, random)) };
        let Some((mut options, stages)) = drawn else { continue };
        options.graphs = Some(Source::Inline(graphs(table.list(), stages, random)));
        options.iterations = Some(random.random_range(1..=MOST_ITERATIONS));
        options.budget = table.has_budgets().then(|| random.random_range(1..=4 * MOST_ITERATIONS));
        options.kicks = Some(if table.has_kicks() { random.random_range(0..6) } else { 0 });
        options.kick_iterations = (options.kicks > Some(0)).then(|| random.random_range(1..5));
        options.min_confidence = core.own().has_confidence().then(|| random.random_range(0.5..1.0));
        if let Ok(spec) = table.resolve(&options, &FileOptions::default()) {
            return spec;
        }
    }
}

/// The options of a plain code, and its number of stages.
fn plain(core: &CoreSpec, random: &mut impl Rng) -> (Options, usize) {
    let stages = random.random_range(LEAST_STAGES..=core.stages());
    let degree = random.random_range(1..=Crc::MAX_BITS);
    let polynomial = (random.random::<u64>() | 1 << 63) >> (63 - degree) | 1;
    let other = format!("{polynomial:#x}").parse().expect("the polynomial has both end terms");
    let crcs = [Crc::NONE, Crc::CRC6, Crc::CRC11, Crc::CRC16, Crc::CRC24C, other, other];
    let (n, k) = (Some(1 << stages), Some(random.random_range(1..=3 << (stages - 2))));
    let mut options = Options { n, k, crc: crcs.choose(random).copied(), ..Options::default() };
    if core.has_rate_recovery() && random.random_bool(0.6) {
        let kind = *RateMatching::value_variants().choose(random).expect("there are three kinds");
        let length = 1 << stages;
        let sent = if kind == RateMatching::Repetition { length..3 * length } else { length / 3..length };
        (options.e, options.rate_matching) = (Some(random.random_range(sent)), Some(kind));
    }
    if core.has_crc_offsets() {
        let most = (1u64 << options.crc.map_or(0, Crc::bits)) - 1;
        [options.crc_init, options.crc_xor] = [(); 2].map(|()| Some(random.random_range(0..=most) as u32));
    }
    (options, stages)
}

/// The options of a 5G NR format and its number of stages, unless the standard forbids the drawn sizes.
fn nr_format(most_length: usize, random: &mut impl Rng) -> Option<(Options, usize)> {
    let length = most_length.min(1024);
    let (link, sizes) = match random.random_range(0..8) {
        0 => (Link::Bch, 32..=32),
        1 | 2 => (Link::Uplink, 12..=20),
        3 | 4 => (Link::Downlink, 1..=140.min(length)),
        5 if length >= LEAST_SEGMENT => (Link::Uplink, 360..=3 * length / 2),
        _ => (Link::Uplink, 20..=3 * length / 4),
    };
    let a = random.random_range(sizes);
    let e = match link {
        Link::Bch => 864,
        _ => ((a + 20) as f64 * random.random_range(0.0..3f64).exp2()) as usize,
    };
    let stages = Format::new(link, a, e, None).ok()?.length().ilog2() as usize;
    Some((Options { nr: Some(link), a: Some(a), e: Some(e), ..Options::default() }, stages))
}

/// A list of up to `most` graphs that begins with the identity.
fn graphs(most: usize, stages: usize, random: &mut impl Rng) -> Vec<StageOrder> {
    let later = (1..random.random_range(1..=most)).map(|_| {
        let mut order = (0..stages).collect_vec();
        order[random.random_range(0..stages - 1)..].shuffle(random);
        StageOrder::try_from(order).expect("a shuffle is a permutation")
    });
    [StageOrder::identity(stages)].into_iter().chain(later).unique().collect()
}
