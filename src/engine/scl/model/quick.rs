//! The search with pointers in place of copies, and a path in each lane of a vector.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i16x8, u8x16};

use super::{CHUNK, Leaf, Limits, Search, Step, checks, schedule};
use crate::engine::scl::MAX_PATHS;
use crate::spec::Spec;

const CHUNK_LEVEL: usize = CHUNK.ilog2() as usize;
const MOST_LEVELS: usize = 13;
/// A candidate's key has its number in these low bits, so that no two are equal.
const NUMBER_BITS: u32 = 4;
const NUMBERS: Lanes = [0, 1, 2, 3, 4, 5, 6, 7];

/// A value for each path. Those beyond the list's size mean nothing.
type Lanes = [i16; MAX_PATHS];
type Paths<S> = i16x8<S>;

pub struct Quick {
    limits: Limits,
    size: usize,
    steps: Vec<Step>,
    first_chunk: usize,
    /// For each chunk, its parity-check bits.
    checks: Vec<u8>,
    /// The latest node of 2^level positions lies from that index.
    llrs: Vec<Lanes>,
    /// The same for the codewords of left children, from a chunk up. A one is all ones.
    siblings: Vec<Lanes>,
    /// At each chunk's end: its codewords, and which path each was at its beginning.
    history: Vec<[Lanes; 2]>,
    /// Those at the end of the search.
    metrics: Lanes,
}

/// What a fork moves.
struct Ledger<S: Simd> {
    simd: S,
    metrics: Paths<S>,
    /// The codeword of the current chunk, in which undecided bits of u are zero.
    chunk: Paths<S>,
    /// For each position modulo 5, the sum of the earlier chunks' data bits.
    parities: Paths<S>,
    /// For each level, the path that worked out the latest node. Above a chunk's level, these lack
    /// the current chunk's forks.
    pointers: [Paths<S>; MOST_LEVELS],
    evidence: i32,
    /// Whether anything has been taken off the metrics.
    reduced: bool,
}

/// Lane i takes lane `pointers[i]`.
#[inline(always)]
fn follow<S: Simd>(lanes: Paths<S>, pointers: Paths<S>) -> Paths<S> {
    lanes.swizzle_dyn((pointers * 0x0202 + 0x0100).bitcast::<u8x16<S>>())
}

/// The transform of eight bits.
fn transformed(bits: u8) -> u8 {
    [(1, 0x55), (2, 0x33), (4, 0x0F)].iter().fold(bits, |bits, (shift, tops)| bits ^ (bits >> shift & tops))
}

/// All ones where the bit is set.
#[inline(always)]
fn bit<S: Simd>(lanes: Paths<S>, place: usize) -> Paths<S> {
    (lanes << (15 - place) as u32) >> 15
}

/// Batcher's bitonic network. Each lane meets that whose number differs by `PARTNER`.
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

/// The eight least of both, in order.
#[inline(always)]
fn least<S: Simd>(simd: S, first: Paths<S>, second: Paths<S>) -> Paths<S> {
    let backwards = follow(sorted(simd, second), Paths::simd_from(simd, NUMBERS) ^ 7);
    exchange::<S, 1>(simd, exchange::<S, 2>(simd, exchange::<S, 4>(simd, sorted(simd, first).min(backwards))))
}

impl Quick {
    pub fn new(spec: &Spec) -> Self {
        let (length, steps) = (spec.code().length(), schedule(spec));
        let mut by_chunk = vec![0; length / CHUNK];
        checks(spec).iter().for_each(|position| by_chunk[position / CHUNK] |= 1 << (position % CHUNK));
        Self {
            limits: Limits::new(spec),
            size: spec.paths(),
            first_chunk: steps[spec.code().stages() - 1 - CHUNK_LEVEL].start / CHUNK,
            steps,
            checks: if checks(spec).is_empty() { Vec::new() } else { by_chunk },
            llrs: vec![Lanes::default(); 2 * length],
            siblings: vec![Lanes::default(); length],
            history: vec![Default::default(); length / CHUNK],
            metrics: Lanes::default(),
        }
    }

    /// The ledger's parities with the data bits of the current chunk.
    fn parities(&self, parities: Lanes, codewords: Lanes, chunk: usize) -> Lanes {
        from_fn(|path| {
            let data =
                u32::from(transformed(codewords[path] as u8) & !self.checks[chunk]) << (chunk * CHUNK % 5);
            parities[path] ^ (data ^ data >> 5 ^ data >> 10) as i16 & 0x1F
        })
    }

    /// Files the chunk that has ended, and puts together the codewords of the node that it ends.
    #[inline(always)]
    fn close<S: Simd>(&mut self, ledger: &mut Ledger<S>, step: Step) {
        let (simd, chunk, size) = (ledger.simd, step.start / CHUNK - 1, step.size());
        let origins = ledger.pointers[CHUNK_LEVEL];
        self.history[chunk] = [ledger.chunk.into(), origins.into()];
        for pointers in &mut ledger.pointers[CHUNK_LEVEL + 1..] {
            *pointers = follow(*pointers, origins);
        }
        let (lower, own) = self.siblings[..2 * size].split_at_mut(size);
        for (place, bits) in own[size - CHUNK..].iter_mut().enumerate() {
            *bits = bit(ledger.chunk, place).into();
        }
        for level in CHUNK_LEVEL..step.level {
            let (tops, bottoms) = own[size - (2 << level)..].split_at_mut(1 << level);
            for (top, (left, right)) in tops.iter_mut().zip(lower[1 << level..].iter().zip(bottoms)) {
                let left = follow((*left).simd_into(simd), ledger.pointers[level]);
                *top = (left ^ Paths::simd_from(simd, *right)).into();
            }
        }
        if !self.checks.is_empty() {
            ledger.parities =
                self.parities(ledger.parities.into(), ledger.chunk.into(), chunk).simd_into(simd);
        }
        ledger.chunk = Paths::splat(simd, 0);
    }

    #[inline(always)]
    fn descend<S: Simd>(&mut self, ledger: &mut Ledger<S>, step: Step) {
        let (simd, size) = (ledger.simd, step.size());
        let (node, parent) = self.llrs[size..4 * size].split_at_mut(size);
        let (most, sources) = (Paths::splat(simd, self.limits.llr), ledger.pointers[step.level + 1]);
        let rows = node.iter_mut().zip(parent.iter().zip(&parent[size..]));
        if step.is_right() {
            for (at, ((out, (a, b)), bits)) in rows.zip(&self.siblings[size..]).enumerate() {
                let (a, b) = (follow((*a).simd_into(simd), sources), follow((*b).simd_into(simd), sources));
                let sign = match size < CHUNK {
                    true => bit(ledger.chunk, step.start % CHUNK - size + at),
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
        ledger.pointers[step.level] = NUMBERS.simd_into(simd);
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
    fn added<S: Simd>(&self, ledger: &mut Ledger<S>, costs: Paths<S>) -> Paths<S> {
        let metrics = ledger.metrics | (self.spare(ledger.simd) & self.limits.metric);
        let relief = self.limits.relief(metrics.reduce_min());
        ledger.reduced |= relief > 0;
        (metrics + costs - relief).min(self.limits.metric)
    }

    /// Keeps the best of each path's two branches, of which the second inverts `flips` in its chunk.
    #[inline(always)]
    fn fork<S: Simd>(&self, ledger: &mut Ledger<S>, costs: [Paths<S>; 2], flips: Paths<S>) {
        let (simd, numbers) = (ledger.simd, Paths::simd_from(ledger.simd, NUMBERS));
        // Keys take all 16 bits, so the top one is inverted for a signed order.
        let first = ((self.added(ledger, costs[0]) << NUMBER_BITS) | numbers | self.spare(simd)) ^ i16::MIN;
        let second =
            ((self.added(ledger, costs[1]) << NUMBER_BITS) | numbers | 8 | self.spare(simd)) ^ i16::MIN;
        let best = least(simd, first, second);
        let parents = best & 7;
        ledger.metrics = ((best ^ i16::MIN) >> NUMBER_BITS) & self.limits.metric;
        ledger.chunk = follow(ledger.chunk, parents) ^ (follow(flips, parents) & bit(best, 3));
        ledger.parities = follow(ledger.parities, parents);
        for pointers in &mut ledger.pointers[..=CHUNK_LEVEL] {
            *pointers = follow(*pointers, parents);
        }
        ledger.evidence += if (costs[0] - costs[1])[0] == 0 { -1 } else { 1 };
    }

    #[inline(always)]
    fn decide<S: Simd>(&self, ledger: &mut Ledger<S>, step: Step, leaf: Leaf) {
        let (simd, place) = (ledger.simd, step.start % CHUNK);
        // Bit 0 of the node's codeword reaches these bits of the chunk's.
        let reach = Paths::splat(simd, transformed(1 << place).into());
        match leaf {
            Leaf::Frozen => ledger.metrics = self.added(ledger, self.costs(simd, step)[0]),
            Leaf::Check => {
                let parities = self.parities(ledger.parities.into(), ledger.chunk.into(), step.start / CHUNK);
                let (bits, [zeros, ones]) =
                    (bit(parities.simd_into(simd), step.start % 5), self.costs(simd, step));
                ledger.metrics = self.added(ledger, (zeros & !bits) | (ones & bits));
                ledger.chunk ^= reach & bits;
            }
            Leaf::Repetition => self.fork(ledger, self.costs(simd, step), reach * ((1 << step.size()) - 1)),
            Leaf::Free => self.decide_free(ledger, step, reach),
        }
    }

    #[inline(always)]
    fn decide_free<S: Simd>(&self, ledger: &mut Ledger<S>, step: Step, reach: Paths<S>) {
        let (simd, node) = (ledger.simd, &self.llrs[step.size()..2 * step.size()]);
        for (at, &llrs) in (0u32..).zip(node) {
            ledger.chunk ^= (reach << at) & (Paths::simd_from(simd, llrs) >> 15);
        }
        let paired = usize::from(step.forks() < step.size());
        for at in (0..step.forks()).map(|fork| fork << paired) {
            let (a, b) = (Paths::simd_from(simd, node[at]), Paths::simd_from(simd, node[at + paired]));
            // The cost, and below it which of the two bits has it.
            let weakest = follow((a.abs() << 1).min((b.abs() << 1) | 1), ledger.pointers[step.level]);
            self.fork(
                ledger,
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
        let mut ledger =
            Ledger { simd, metrics, chunk: none, parities: none, pointers, evidence: 0, reduced: false };
        for index in 0..self.steps.len() {
            let step = self.steps[index];
            if step.level >= CHUNK_LEVEL && step.is_right() {
                match step.start > self.first_chunk * CHUNK {
                    true => self.close(&mut ledger, step),
                    false => self.siblings[step.size()..2 * step.size()].fill([0; _]),
                }
            }
            self.descend(&mut ledger, step);
            if let Some(leaf) = step.leaf {
                self.decide(&mut ledger, step, leaf);
            }
        }
        let last = self.history.len() - 1;
        self.history[last] = [ledger.chunk.into(), ledger.pointers[CHUNK_LEVEL].into()];
        self.metrics =
            Lanes::from(ledger.metrics).map(|metric| self.limits.final_metric(metric, ledger.reduced));
        ledger.evidence >= 0
    }
}

impl Search for Quick {
    fn search(&mut self, channel: &[i16]) -> bool {
        self.llrs[channel.len()..].iter_mut().zip(channel).for_each(|(lanes, &llr)| *lanes = [llr; _]);
        dispatch!(Level::new(), simd => self.run(simd))
    }

    fn word(&self, mut path: usize) -> Vec<u8> {
        let mut word = vec![0; self.history.len() * CHUNK];
        let chunks = word.as_chunks_mut::<CHUNK>().0.iter_mut().zip(&self.history);
        for (bits, [codewords, origins]) in chunks.skip(self.first_chunk).rev() {
            let u = transformed(codewords[path] as u8);
            *bits = from_fn(|place| u >> place & 1);
            path = origins[path] as usize;
        }
        word
    }

    fn metric(&self, path: usize) -> i16 {
        self.metrics[path]
    }
}
