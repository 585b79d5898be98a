//! The fast model of the search. Each path is a lane of a vector, and a fork copies only pointers.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::lanes::{Lanes, Stored, Survivors, WIDTH};
use super::{Leaf, Limits, SKIPPED, Search, Step, first_position, parity_positions, schedule};
use crate::engine::scl::forks::MAX_FORKS;
use crate::engine::scl::{Forks, MAX_LEAF, Scl};
use crate::spec::Spec;

/// The positions of a codeword that one lane holds, which are called a byte.
const BYTE: usize = SKIPPED;
const BYTE_LEVEL: usize = BYTE.ilog2() as usize;
const MOST_LEVELS: usize = 13;
/// The key of a leaf's bit has the bit's place below its magnitude.
const PLACE_BITS: u32 = MAX_LEAF.ilog2();

/// The search for a list that fits `V` vectors.
pub struct Fast<const V: usize> {
    engine: Scl,
    limits: Limits,
    steps: Vec<Step>,
    first_byte: usize,
    /// For each byte, its parity-check bits.
    checks: Vec<u8>,
    /// The LLRs of the latest node of each level, from index 2^level.
    llrs: Vec<Stored<V>>,
    /// The codewords of left children of a byte or more, laid out like `llrs`. A set bit is stored as -1.
    partial_sums: Vec<Stored<V>>,
    /// For each byte: every path's codeword, and the number that the path had in the byte before.
    history: Vec<[Stored<V>; 2]>,
    /// The path metrics at the end of the search.
    metrics: Stored<V>,
    /// Whether the search has normalised them.
    normalised: bool,
}

/// The state of the paths that a fork copies. The current unit is a byte, or a leaf that is longer.
struct List<S: Simd, const V: usize> {
    simd: S,
    metrics: Lanes<S, V>,
    /// The codeword of the current unit, in which undecided bits of u are zero.
    unit: [Lanes<S, V>; MAX_LEAF / BYTE],
    unit_bytes: usize,
    /// For each position modulo 5, the sum of the earlier units' data bits.
    parities: Lanes<S, V>,
    /// For each level, the path that computed the latest node. Those of a byte's level name the path that
    /// began the unit, and those above it follow the forks only when the unit ends.
    pointers: [Lanes<S, V>; MOST_LEVELS],
    /// The forks in which path 0's two costs differed, less those in which they were equal.
    balance: i32,
    /// Whether the metrics have been normalised.
    normalised: bool,
}

/// The polar transform of eight bits.
fn polar_transform(bits: u8) -> u8 {
    [(1, 0x55), (2, 0x33), (4, 0x0F)].iter().fold(bits, |bits, (shift, tops)| bits ^ (bits >> shift & tops))
}

/// The bits of a byte's codeword that bit 0 of a leaf's codeword reaches.
#[inline(always)]
fn reach(step: Step) -> i16 {
    polar_transform(1 << (step.start % BYTE)).into()
}

impl<S: Simd, const V: usize> List<S, V> {
    /// For each path, what `lanes` held for its ancestor when the leaf of `step` began.
    #[inline(always)]
    fn inherited(&self, step: Step, lanes: Lanes<S, V>) -> Lanes<S, V> {
        lanes.follow(self.pointers[step.level.min(BYTE_LEVEL)])
    }

    /// In the lanes where `chosen` is all ones, flips the bit of the leaf's codeword that `keys` names.
    #[inline(always)]
    fn flip(&mut self, step: Step, keys: Lanes<S, V>, chosen: Lanes<S, V>) {
        let bits = ((keys & (BYTE as i16 - 1)).power_of_two(self.simd) * reach(step)) & chosen;
        let bytes = (keys & (MAX_LEAF as i16 - 1)) >> BYTE_LEVEL as u32;
        for (at, byte) in (0..).zip(&mut self.unit[..self.unit_bytes]) {
            *byte = *byte ^ (bits & (((bytes ^ at) - 1) >> 15));
        }
    }

    /// Takes the hard decisions of a leaf. The result is all ones where their parity is odd.
    #[inline(always)]
    fn take_signs(&mut self, step: Step, node: &[Stored<V>]) -> Lanes<S, V> {
        let (mut odd, reach) = (Lanes::splat(self.simd, 0), reach(step));
        for (byte, rows) in self.unit.iter_mut().zip(node.chunks(BYTE)) {
            for (at, llrs) in rows.iter().enumerate() {
                let negative = Lanes::load(self.simd, llrs) >> 15;
                (*byte, odd) = (*byte ^ (negative & (reach << at)), odd ^ negative);
            }
        }
        odd
    }
}

impl<const V: usize> Fast<V> {
    pub fn new(spec: &Spec, engine: Scl) -> Self {
        let (length, zeros) = (spec.code().length(), [[0; WIDTH]; V]);
        let mut by_byte = vec![0; length / BYTE];
        parity_positions(spec).iter().for_each(|position| by_byte[position / BYTE] |= 1 << (position % BYTE));
        Self {
            engine,
            limits: Limits::new(spec, engine),
            steps: schedule(spec, engine),
            first_byte: first_position(spec) / BYTE,
            checks: if parity_positions(spec).is_empty() { Vec::new() } else { by_byte },
            llrs: vec![zeros; 2 * length],
            partial_sums: vec![zeros; length],
            history: vec![[zeros; 2]; length / BYTE],
            metrics: zeros,
            normalised: false,
        }
    }

    /// The sums in `parities`, with the data bits of the `codewords` of a `byte` added.
    fn parities(&self, mut parities: Stored<V>, codewords: Stored<V>, byte: usize) -> Stored<V> {
        for (sums, &codeword) in parities.as_flattened_mut().iter_mut().zip(codewords.as_flattened()) {
            let data = u32::from(polar_transform(codeword as u8) & !self.checks[byte]) << (byte * BYTE % 5);
            *sums ^= (data ^ data >> 5 ^ data >> 10) as i16 & 0x1F;
        }
        parities
    }

    /// Enters the unit that ends before position `end` into the history.
    #[inline(always)]
    fn record<S: Simd>(&mut self, list: &mut List<S, V>, end: usize) {
        let (first, mut bytes) = (end / BYTE - list.unit_bytes, list.unit);
        let mut origins = list.pointers[BYTE_LEVEL];
        // The upper stages of the polar transform give each byte a codeword of its own.
        for (top, bottom) in [(0, 1), (2, 3), (0, 2), (1, 3)] {
            bytes[top] = bytes[top] ^ bytes[bottom];
        }
        for (byte, codewords) in (first..).zip(&bytes[..list.unit_bytes]) {
            self.history[byte] = [codewords.stored(), origins.stored()];
            origins = Lanes::numbers(list.simd);
            if !self.checks.is_empty() {
                let parities = self.parities(list.parities.stored(), codewords.stored(), byte);
                list.parities = Lanes::load(list.simd, &parities);
            }
        }
    }

    /// Records the unit that has ended, and computes the partial sums that the node of `step` needs.
    #[inline(always)]
    fn end_unit<S: Simd>(&mut self, list: &mut List<S, V>, step: Step) {
        let (simd, size, unit_size) = (list.simd, step.size(), list.unit_bytes * BYTE);
        self.record(list, step.start);
        let origins = list.pointers[BYTE_LEVEL];
        for pointers in &mut list.pointers[BYTE_LEVEL + 1..] {
            *pointers = pointers.follow(origins);
        }
        let (lower, own) = self.partial_sums[..2 * size].split_at_mut(size);
        for (rows, byte) in own[size - unit_size..].as_chunks_mut::<BYTE>().0.iter_mut().zip(list.unit) {
            for (place, bits) in rows.iter_mut().enumerate() {
                *bits = byte.bit(place).stored();
            }
        }
        for level in unit_size.ilog2() as usize..step.level {
            let (tops, bottoms) = own[size - (2 << level)..].split_at_mut(1 << level);
            for (top, (left, right)) in tops.iter_mut().zip(lower[1 << level..].iter().zip(bottoms)) {
                let left = Lanes::load(simd, left).follow(list.pointers[level]);
                *top = (left ^ Lanes::load(simd, right)).stored();
            }
        }
        (list.unit, list.unit_bytes) = ([Lanes::splat(simd, 0); _], 1);
    }

    #[inline(always)]
    fn descend<S: Simd>(&mut self, list: &mut List<S, V>, step: Step) {
        let (simd, size) = (list.simd, step.size());
        let (node, parent) = self.llrs[size..4 * size].split_at_mut(size);
        let (none, most) = (Lanes::splat(simd, 0), Lanes::splat(simd, self.limits.llr));
        let rows = node.iter_mut().zip(parent.iter().zip(&parent[size..]));
        if step.is_right() {
            let sources = list.pointers[step.level + 1];
            for (at, ((out, (a, b)), bits)) in rows.zip(&self.partial_sums[size..]).enumerate() {
                let (a, b) = (Lanes::load(simd, a).follow(sources), Lanes::load(simd, b).follow(sources));
                let sign = match size < BYTE {
                    true => list.unit[0].bit(step.start % BYTE - size + at),
                    false => Lanes::load(simd, bits),
                };
                *out = (b + (a ^ sign) - sign).min(most).max(none - most).stored();
            }
        } else {
            for (out, (a, b)) in rows {
                let (a, b) = (Lanes::load(simd, a), Lanes::load(simd, b));
                // The smaller magnitude, with the product of the signs.
                *out = a.min(b).max(none - a.max(b)).stored();
            }
        }
        list.pointers[step.level] = Lanes::numbers(simd);
    }

    /// The LLRs of a node that has just been computed.
    #[inline(always)]
    fn node(&self, step: Step) -> &[Stored<V>] {
        &self.llrs[step.size()..2 * step.size()]
    }

    /// What each path pays for a node of zeros, and for one of ones.
    #[inline(always)]
    fn costs<S: Simd>(&self, simd: S, step: Step) -> [Lanes<S, V>; 2] {
        let none = Lanes::splat(simd, 0);
        let (mut zeros, mut ones) = (none, none);
        for llrs in self.node(step) {
            let llrs = Lanes::load(simd, llrs);
            (zeros, ones) = (zeros - llrs.min(none), ones + llrs.max(none));
        }
        [zeros.at_most(self.limits.cost), ones.at_most(self.limits.cost)]
    }

    /// All ones in the lanes beyond the list's size.
    #[inline(always)]
    fn spare<S: Simd>(&self, simd: S) -> Lanes<S, V> {
        (Lanes::splat(simd, self.engine.paths as i16 - 1) - Lanes::numbers(simd)) >> 15
    }

    #[inline(always)]
    fn added<S: Simd>(&self, list: &mut List<S, V>, costs: Lanes<S, V>) -> Lanes<S, V> {
        let metrics = list.metrics | (self.spare(list.simd) & self.limits.metric);
        let excess = self.limits.normalisation(metrics.least());
        list.normalised |= excess > 0;
        (metrics + costs - excess).at_most(self.limits.metric)
    }

    /// Keeps the best of each path's two branches. The caller flips the bits of those that took the second.
    #[inline(always)]
    fn fork<S: Simd>(&self, list: &mut List<S, V>, costs: [Lanes<S, V>; 2]) -> Survivors<S, V> {
        let metrics = [self.added(list, costs[0]), self.added(list, costs[1])];
        let survivors = Survivors::new(list.simd, metrics, self.spare(list.simd));
        list.metrics = survivors.metrics & self.limits.metric;
        list.parities = list.parities.follow(survivors.parents);
        for byte in &mut list.unit[..list.unit_bytes] {
            *byte = byte.follow(survivors.parents);
        }
        for pointers in &mut list.pointers[..=BYTE_LEVEL] {
            *pointers = pointers.follow(survivors.parents);
        }
        list.balance += if costs[0].first() == costs[1].first() { -1 } else { 1 };
        survivors
    }

    #[inline(always)]
    fn decide<S: Simd>(&self, list: &mut List<S, V>, step: Step, leaf: Leaf) {
        let simd = list.simd;
        if step.level > BYTE_LEVEL {
            (list.unit_bytes, list.pointers[BYTE_LEVEL]) = (step.size() / BYTE, Lanes::numbers(simd));
        }
        match leaf {
            Leaf::Rate0 => list.metrics = self.added(list, self.costs(simd, step)[0]),
            Leaf::ParityCheck => {
                let sums = self.parities(list.parities.stored(), list.unit[0].stored(), step.start / BYTE);
                let (bits, [zeros, ones]) =
                    (Lanes::load(simd, &sums).bit(step.start % 5), self.costs(simd, step));
                list.metrics = self.added(list, zeros ^ ((zeros ^ ones) & bits));
                list.unit[0] = list.unit[0] ^ (bits & reach(step));
            }
            Leaf::Repetition => {
                let flipped = self.fork(list, self.costs(simd, step)).flipped;
                for byte in &mut list.unit[..list.unit_bytes] {
                    *byte = *byte ^ (flipped & (reach(step) * ((1 << step.size().min(BYTE)) - 1)));
                }
            }
            Leaf::Rate1 => self.decide_rate1(list, step),
            Leaf::Spc => self.decide_spc(list, step),
        }
    }

    /// The keys of the first `count` bits that a leaf offers to flip.
    #[inline(always)]
    fn offers<S: Simd>(&self, simd: S, step: Step, count: usize) -> [Lanes<S, V>; MAX_FORKS + 2] {
        let mut offers = [Lanes::splat(simd, i16::MAX); _];
        for (at, llrs) in self.node(step).iter().enumerate() {
            let mut key = (Lanes::load(simd, llrs).abs() << PLACE_BITS) | at as i16;
            if self.engine.forks == Forks::Pairs {
                let offer = &mut offers[(at * count) >> step.level];
                *offer = offer.min(key);
                continue;
            }
            for offer in &mut offers[..count] {
                (*offer, key) = (offer.min(key), offer.max(key));
            }
        }
        offers
    }

    #[inline(always)]
    fn decide_rate1<S: Simd>(&self, list: &mut List<S, V>, step: Step) {
        list.take_signs(step, self.node(step));
        for &offer in &self.offers(list.simd, step, step.forks)[..step.forks] {
            let costs = [Lanes::splat(list.simd, 0), list.inherited(step, offer) >> PLACE_BITS];
            let flipped = self.fork(list, costs).flipped;
            list.flip(step, list.inherited(step, offer), flipped);
        }
    }

    #[inline(always)]
    fn decide_spc<S: Simd>(&self, list: &mut List<S, V>, step: Step) {
        let offers = self.offers(list.simd, step, step.forks + 1);
        // All ones where the least reliable bit differs from its hard decision.
        let mut odd = list.take_signs(step, self.node(step));
        list.flip(step, offers[0], odd);
        let mut owed = (offers[0] >> PLACE_BITS) & odd;
        for &offer in &offers[1..=step.forks] {
            let least = list.inherited(step, offers[0]) >> PLACE_BITS;
            let change = (list.inherited(step, offer) >> PLACE_BITS) + (least ^ odd) - odd;
            let Survivors { parents, flipped, .. } = self.fork(list, [owed, owed + change]);
            (odd, owed) = (odd.follow(parents) ^ flipped, Lanes::splat(list.simd, 0));
            list.flip(step, list.inherited(step, offer), flipped);
            list.flip(step, list.inherited(step, offers[0]), flipped);
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S) -> bool {
        let (none, numbers) = (Lanes::splat(simd, 0), Lanes::numbers(simd));
        let mut list = List {
            simd,
            metrics: numbers.at_most(1) * self.limits.metric,
            unit: [none; _],
            unit_bytes: 1,
            parities: none,
            pointers: [numbers; _],
            balance: 0,
            normalised: false,
        };
        for index in 0..self.steps.len() {
            let step = self.steps[index];
            if step.level >= BYTE_LEVEL && step.is_right() {
                match step.start > self.first_byte * BYTE {
                    true => self.end_unit(&mut list, step),
                    false => self.partial_sums[step.size()..2 * step.size()].fill(none.stored()),
                }
            }
            self.descend(&mut list, step);
            if let Some(leaf) = step.leaf {
                self.decide(&mut list, step, leaf);
            }
        }
        self.record(&mut list, self.history.len() * BYTE);
        (self.metrics, self.normalised) = (list.metrics.stored(), list.normalised);
        list.balance >= 0
    }
}

impl<const V: usize> Search for Fast<V> {
    fn search(&mut self, channel: &[i16]) -> bool {
        self.llrs[channel.len()..].iter_mut().zip(channel).for_each(|(lanes, &llr)| *lanes = [[llr; _]; _]);
        dispatch!(Level::new(), simd => self.run(simd))
    }

    fn word(&self, mut path: usize) -> Vec<u8> {
        let mut word = vec![0; self.history.len() * BYTE];
        let bytes = word.as_chunks_mut::<BYTE>().0.iter_mut().zip(&self.history);
        for (bits, [codewords, origins]) in bytes.skip(self.first_byte).rev() {
            let u = polar_transform(codewords.as_flattened()[path] as u8);
            *bits = from_fn(|place| u >> place & 1);
            path = origins.as_flattened()[path] as usize;
        }
        word
    }

    fn metric(&self, path: usize) -> i16 {
        self.limits.final_metric(self.metrics.as_flattened()[path], self.normalised)
    }
}
