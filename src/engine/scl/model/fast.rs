//! The fast model of the search. Each path is a lane of a vector, and a fork copies only pointers.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i16x8, u8x16};

use super::{CHUNK, Leaf, Limits, Search, Step, parity_positions, schedule};
use crate::engine::scl::MAX_PATHS;
use crate::spec::Spec;

const CHUNK_LEVEL: usize = CHUNK.ilog2() as usize;
const MOST_LEVELS: usize = 13;
/// A candidate's key has its number in these low bits, so that no two are equal.
const NUMBER_BITS: u32 = 4;
const NUMBERS: Lanes = [0, 1, 2, 3, 4, 5, 6, 7];

/// A value for each path. The lanes beyond the list's size are unused.
type Lanes = [i16; MAX_PATHS];
type Paths<S> = i16x8<S>;

pub struct Fast {
    limits: Limits,
    size: usize,
    steps: Vec<Step>,
    first_chunk: usize,
    /// For each chunk, its parity-check bits.
    checks: Vec<u8>,
    /// The LLRs of the latest node of each level, from index 2^level.
    llrs: Vec<Lanes>,
    /// The codewords of left children of a chunk or more, laid out like `llrs`. A set bit is stored as -1.
    partial_sums: Vec<Lanes>,
    /// For each chunk: every path's codeword, and the number that the path had when the chunk began.
    history: Vec<[Lanes; 2]>,
    /// The path metrics at the end of the search.
    metrics: Lanes,
}

/// The state of the paths that a fork copies.
struct List<S: Simd> {
    simd: S,
    metrics: Paths<S>,
    /// The codeword of the current chunk, in which undecided bits of u are zero.
    chunk: Paths<S>,
    /// For each position modulo 5, the sum of the earlier chunks' data bits.
    parities: Paths<S>,
    /// For each level, the path that computed the latest node. The pointers above a chunk's level
    /// follow the forks only when the chunk ends.
    pointers: [Paths<S>; MOST_LEVELS],
    /// The forks in which path 0's two costs differed, less those in which they were equal.
    balance: i32,
    /// Whether the metrics have been normalised.
    normalised: bool,
}

/// Lane i takes lane `pointers[i]`.
#[inline(always)]
fn follow<S: Simd>(lanes: Paths<S>, pointers: Paths<S>) -> Paths<S> {
    lanes.swizzle_dyn((pointers * 0x0202 + 0x0100).bitcast::<u8x16<S>>())
}

/// The polar transform of eight bits.
fn polar_transform(bits: u8) -> u8 {
    [(1, 0x55), (2, 0x33), (4, 0x0F)].iter().fold(bits, |bits, (shift, tops)| bits ^ (bits >> shift & tops))
}

/// All ones where the bit is set.
#[inline(always)]
fn bit<S: Simd>(lanes: Paths<S>, place: usize) -> Paths<S> {
    (lanes << (15 - place) as u32) >> 15
}

/// One layer of Batcher's bitonic network, in which lane i is compared with lane i ^ `PARTNER`.
#[inline(always)]
fn exchange<S: Simd, const PARTNER: i16>(simd: S, keys: Paths<S>) -> Paths<S> {
    let numbers: Paths<S> = NUMBERS.simd_into(simd);
    let others = follow(keys, numbers ^ PARTNER);
    numbers.simd_lt(numbers ^ PARTNER).select(keys.min(others), keys.max(others))
}

#[inline(always)]
fn sorted<S: Simd>(simd: S, keys: Paths<S>) -> Paths<S> {
    let fours = exchange::<S, 1>(simd, exchange::<S, 3>(simd, exchange::<S, 1>(simd, keys)));
    exchange::<S, 1>(simd, exchange::<S, 2>(simd, exchange::<S, 7>(simd, fours)))
}

/// The eight least keys of both vectors, in rising order.
#[inline(always)]
fn least<S: Simd>(simd: S, first: Paths<S>, second: Paths<S>) -> Paths<S> {
    let backwards = follow(sorted(simd, second), Paths::simd_from(simd, NUMBERS) ^ 7);
    exchange::<S, 1>(simd, exchange::<S, 2>(simd, exchange::<S, 4>(simd, sorted(simd, first).min(backwards))))
}

impl Fast {
    pub fn new(spec: &Spec, size: usize) -> Self {
        let (length, steps) = (spec.code().length(), schedule(spec));
        let mut by_chunk = vec![0; length / CHUNK];
        parity_positions(spec)
            .iter()
            .for_each(|position| by_chunk[position / CHUNK] |= 1 << (position % CHUNK));
        Self {
            limits: Limits::new(spec),
            size,
            first_chunk: steps[spec.code().stages() - 1 - CHUNK_LEVEL].start / CHUNK,
            steps,
            checks: if parity_positions(spec).is_empty() { Vec::new() } else { by_chunk },
            llrs: vec![Lanes::default(); 2 * length],
            partial_sums: vec![Lanes::default(); length],
            history: vec![Default::default(); length / CHUNK],
            metrics: Lanes::default(),
        }
    }

    /// The sums in `parities`, with the data bits of the current chunk added.
    fn parities(&self, parities: Lanes, codewords: Lanes, chunk: usize) -> Lanes {
        from_fn(|path| {
            let data = u32::from(polar_transform(codewords[path] as u8) & !self.checks[chunk])
                << (chunk * CHUNK % 5);
            parities[path] ^ (data ^ data >> 5 ^ data >> 10) as i16 & 0x1F
        })
    }

    /// Records the chunk that has ended, and computes the partial sums that the node of `step` needs.
    #[inline(always)]
    fn end_chunk<S: Simd>(&mut self, list: &mut List<S>, step: Step) {
        let (simd, chunk, size) = (list.simd, step.start / CHUNK - 1, step.size());
        let origins = list.pointers[CHUNK_LEVEL];
        self.history[chunk] = [list.chunk.into(), origins.into()];
        for pointers in &mut list.pointers[CHUNK_LEVEL + 1..] {
            *pointers = follow(*pointers, origins);
        }
        let (lower, own) = self.partial_sums[..2 * size].split_at_mut(size);
        for (place, bits) in own[size - CHUNK..].iter_mut().enumerate() {
            *bits = bit(list.chunk, place).into();
        }
        for level in CHUNK_LEVEL..step.level {
            let (tops, bottoms) = own[size - (2 << level)..].split_at_mut(1 << level);
            for (top, (left, right)) in tops.iter_mut().zip(lower[1 << level..].iter().zip(bottoms)) {
                let left = follow((*left).simd_into(simd), list.pointers[level]);
                *top = (left ^ Paths::simd_from(simd, *right)).into();
            }
        }
        if !self.checks.is_empty() {
            list.parities = self.parities(list.parities.into(), list.chunk.into(), chunk).simd_into(simd);
        }
        list.chunk = Paths::splat(simd, 0);
    }

    #[inline(always)]
    fn descend<S: Simd>(&mut self, list: &mut List<S>, step: Step) {
        let (simd, size) = (list.simd, step.size());
        let (node, parent) = self.llrs[size..4 * size].split_at_mut(size);
        let (most, sources) = (Paths::splat(simd, self.limits.llr), list.pointers[step.level + 1]);
        let rows = node.iter_mut().zip(parent.iter().zip(&parent[size..]));
        if step.is_right() {
            for (at, ((out, (a, b)), bits)) in rows.zip(&self.partial_sums[size..]).enumerate() {
                let (a, b) = (follow((*a).simd_into(simd), sources), follow((*b).simd_into(simd), sources));
                let sign = match size < CHUNK {
                    true => bit(list.chunk, step.start % CHUNK - size + at),
                    false => (*bits).simd_into(simd),
                };
                *out = (b + (a ^ sign) - sign).min(most).max(-most).into();
            }
        } else {
            for (out, (a, b)) in rows {
                let (a, b) = (Paths::simd_from(simd, *a), Paths::simd_from(simd, *b));
                // The smaller magnitude, with the product of the signs.
                *out = a.min(b).max(-a.max(b)).into();
            }
        }
        list.pointers[step.level] = NUMBERS.simd_into(simd);
    }

    /// What each path pays for a node of zeros, and for one of ones.
    #[inline(always)]
    fn costs<S: Simd>(&self, simd: S, step: Step) -> [Paths<S>; 2] {
        let none = Paths::splat(simd, 0);
        let (mut zeros, mut ones) = (none, none);
        for &llrs in &self.llrs[step.size()..2 * step.size()] {
            let llrs = Paths::simd_from(simd, llrs);
            (zeros, ones) = (zeros - llrs.min(none), ones + llrs.max(none));
        }
        [zeros.min(self.limits.llr), ones.min(self.limits.llr)]
    }

    /// All ones in the lanes beyond the list's size.
    #[inline(always)]
    fn spare<S: Simd>(&self, simd: S) -> Paths<S> {
        (Paths::splat(simd, self.size as i16 - 1) - Paths::simd_from(simd, NUMBERS)) >> 15
    }

    #[inline(always)]
    fn added<S: Simd>(&self, list: &mut List<S>, costs: Paths<S>) -> Paths<S> {
        let metrics = list.metrics | (self.spare(list.simd) & self.limits.metric);
        let excess = self.limits.normalisation(metrics.reduce_min());
        list.normalised |= excess > 0;
        (metrics + costs - excess).min(self.limits.metric)
    }

    /// Keeps the best of each path's two branches, of which the second flips the bits `flips` of its chunk.
    #[inline(always)]
    fn fork<S: Simd>(&self, list: &mut List<S>, costs: [Paths<S>; 2], flips: Paths<S>) {
        let (simd, numbers) = (list.simd, Paths::simd_from(list.simd, NUMBERS));
        // Keys take all 16 bits, so the top one is inverted for a signed order.
        let first = ((self.added(list, costs[0]) << NUMBER_BITS) | numbers | self.spare(simd)) ^ i16::MIN;
        let second =
            ((self.added(list, costs[1]) << NUMBER_BITS) | numbers | 8 | self.spare(simd)) ^ i16::MIN;
        let best = least(simd, first, second);
        let parents = best & 7;
        list.metrics = ((best ^ i16::MIN) >> NUMBER_BITS) & self.limits.metric;
        list.chunk = follow(list.chunk, parents) ^ (follow(flips, parents) & bit(best, 3));
        list.parities = follow(list.parities, parents);
        for pointers in &mut list.pointers[..=CHUNK_LEVEL] {
            *pointers = follow(*pointers, parents);
        }
        list.balance += if (costs[0] - costs[1])[0] == 0 { -1 } else { 1 };
    }

    #[inline(always)]
    fn decide<S: Simd>(&self, list: &mut List<S>, step: Step, leaf: Leaf) {
        let (simd, place) = (list.simd, step.start % CHUNK);
        // Bit 0 of the node's codeword reaches these bits of the chunk's.
        let reach = Paths::splat(simd, polar_transform(1 << place).into());
        match leaf {
            Leaf::Rate0 => list.metrics = self.added(list, self.costs(simd, step)[0]),
            Leaf::ParityCheck => {
                let parities = self.parities(list.parities.into(), list.chunk.into(), step.start / CHUNK);
                let (bits, [zeros, ones]) =
                    (bit(parities.simd_into(simd), step.start % 5), self.costs(simd, step));
                list.metrics = self.added(list, (zeros & !bits) | (ones & bits));
                list.chunk ^= reach & bits;
            }
            Leaf::Repetition => self.fork(list, self.costs(simd, step), reach * ((1 << step.size()) - 1)),
            Leaf::Rate1 => self.decide_rate1(list, step, reach),
        }
    }

    #[inline(always)]
    fn decide_rate1<S: Simd>(&self, list: &mut List<S>, step: Step, reach: Paths<S>) {
        let (simd, node) = (list.simd, &self.llrs[step.size()..2 * step.size()]);
        for (at, &llrs) in (0u32..).zip(node) {
            list.chunk ^= (reach << at) & (Paths::simd_from(simd, llrs) >> 15);
        }
        let paired = usize::from(step.forks() < step.size());
        for at in (0..step.forks()).map(|fork| fork << paired) {
            let (a, b) = (Paths::simd_from(simd, node[at]), Paths::simd_from(simd, node[at + paired]));
            // The lowest bit says which of the pair is less reliable, and the others hold its magnitude.
            let weakest = follow((a.abs() << 1).min((b.abs() << 1) | 1), list.pointers[step.level]);
            self.fork(
                list,
                [Paths::splat(simd, 0), weakest >> 1],
                (reach << at as u32) * ((weakest & 1) + 1),
            );
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S) -> bool {
        let (none, numbers) = (Paths::splat(simd, 0), Paths::simd_from(simd, NUMBERS));
        let metrics = numbers.min(1) * self.limits.metric;
        let pointers = [numbers; MOST_LEVELS];
        let mut list =
            List { simd, metrics, chunk: none, parities: none, pointers, balance: 0, normalised: false };
        for index in 0..self.steps.len() {
            let step = self.steps[index];
            if step.level >= CHUNK_LEVEL && step.is_right() {
                match step.start > self.first_chunk * CHUNK {
                    true => self.end_chunk(&mut list, step),
                    false => self.partial_sums[step.size()..2 * step.size()].fill([0; _]),
                }
            }
            self.descend(&mut list, step);
            if let Some(leaf) = step.leaf {
                self.decide(&mut list, step, leaf);
            }
        }
        let last = self.history.len() - 1;
        self.history[last] = [list.chunk.into(), list.pointers[CHUNK_LEVEL].into()];
        self.metrics =
            Lanes::from(list.metrics).map(|metric| self.limits.final_metric(metric, list.normalised));
        list.balance >= 0
    }
}

impl Search for Fast {
    fn search(&mut self, channel: &[i16]) -> bool {
        self.llrs[channel.len()..].iter_mut().zip(channel).for_each(|(lanes, &llr)| *lanes = [llr; _]);
        dispatch!(Level::new(), simd => self.run(simd))
    }

    fn word(&self, mut path: usize) -> Vec<u8> {
        let mut word = vec![0; self.history.len() * CHUNK];
        let chunks = word.as_chunks_mut::<CHUNK>().0.iter_mut().zip(&self.history);
        for (bits, [codewords, origins]) in chunks.skip(self.first_chunk).rev() {
            let u = polar_transform(codewords[path] as u8);
            *bits = from_fn(|place| u >> place & 1);
            path = origins[path] as usize;
        }
        word
    }

    fn metric(&self, path: usize) -> i16 {
        self.metrics[path]
    }
}
