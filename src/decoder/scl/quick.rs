//! The search with pointers in place of copies, and with the paths of a small node side by side.

use std::array::from_fn;

use super::{CHUNK, Leaf, Limits, Search, Step, checks, schedule};
use crate::simd::vectorised;
use crate::spec::{MAX_ENGINE_PATHS, Spec};

const L: usize = MAX_ENGINE_PATHS;
const CHUNK_LEVEL: usize = CHUNK.ilog2() as usize;
/// A path's pointers take this many bits each.
const POINTER_BITS: usize = 4;

/// A value for each path. Those beyond the list's size mean nothing.
type Lanes = [i16; L];

#[derive(Clone, Copy, Default)]
struct Path {
    /// For each level, the path that worked out this one's latest node.
    pointers: u64,
    /// The codeword of the current chunk, in which undecided bits of u are zero.
    chunk: u8,
    /// For each position modulo 5, the sum of the earlier chunks' data bits.
    parities: u8,
}

impl Path {
    #[inline(always)]
    fn pointer(self, level: usize) -> usize {
        (self.pointers >> (POINTER_BITS * level)) as usize % L
    }
}

pub struct Quick {
    limits: Limits,
    size: usize,
    steps: Vec<Step>,
    /// For each chunk, its parity-check bits. Empty for a code without any.
    checks: Vec<u8>,
    paths: [Path; L],
    metrics: Lanes,
    /// From a chunk up: for each level, a row for each path.
    rows: Vec<Vec<i16>>,
    /// The same for the codeword of the level's latest left child.
    siblings: Vec<Vec<u8>>,
    /// Up to a chunk: the node of 2^level positions lies from that index.
    small: [Lanes; 2 * CHUNK],
    /// For each chunk, every path at its end.
    history: Vec<[Path; L]>,
    first_chunk: usize,
}

#[inline(always)]
fn minimum(a: i16, b: i16) -> i16 {
    let (magnitude, sign) = (a.abs().min(b.abs()), (a ^ b) >> 15);
    (magnitude ^ sign) - sign
}

#[inline(always)]
fn sum(a: i16, b: i16, bit: u8, most: i16) -> i16 {
    let sign = -i16::from(bit);
    (b + ((a ^ sign) - sign)).min(most).max(-most)
}

/// The transform of eight bits.
#[inline(always)]
fn transformed(bits: u8) -> u8 {
    [(1, 0x55), (2, 0x33), (4, 0x0F)].iter().fold(bits, |bits, (shift, tops)| bits ^ (bits >> shift & tops))
}

/// A bit in each byte.
#[inline(always)]
fn spread(bits: u8) -> [u8; CHUNK] {
    from_fn(|at| bits >> at & 1)
}

impl Quick {
    pub fn new(spec: &Spec) -> Self {
        let (stages, steps) = (spec.code().stages(), schedule(spec));
        let chunks = spec.code().length() / CHUNK;
        let mut by_chunk = vec![0; if checks(spec).is_empty() { 0 } else { chunks }];
        checks(spec).iter().for_each(|position| by_chunk[position / CHUNK] |= 1 << (position % CHUNK));
        Self {
            limits: Limits::new(spec),
            size: spec.paths(),
            first_chunk: steps[stages - 1 - CHUNK_LEVEL].start / CHUNK,
            steps,
            checks: by_chunk,
            paths: Default::default(),
            metrics: [0; L],
            rows: (0..=stages).map(|level| vec![0; L << level]).collect(),
            siblings: (0..stages).map(|level| vec![0; L << level]).collect(),
            small: Default::default(),
            history: vec![Default::default(); chunks],
        }
    }

    /// The parities of `path` with the data bits of its current chunk.
    #[inline(always)]
    fn parities(&self, path: Path, chunk: usize) -> u8 {
        let data = u32::from(transformed(path.chunk) & !self.checks[chunk]) << (chunk * CHUNK % 5);
        path.parities ^ (data ^ data >> 5 ^ data >> 10) as u8 & 0x1F
    }

    /// Files the chunk that has ended, and puts together the codewords of the node that it ends.
    #[inline(always)]
    fn close(&mut self, step: Step) {
        let chunk = step.start / CHUNK - 1;
        self.history[chunk] = self.paths;
        let (lower, own) = self.siblings.split_at_mut(step.level);
        for (path, row) in self.paths.iter().zip(own[0].chunks_exact_mut(step.size())).take(self.size) {
            let end = row.len();
            row[end - CHUNK..].copy_from_slice(&spread(path.chunk));
            for level in CHUNK_LEVEL..step.level {
                let (tops, bottoms) = row[end - (2 << level)..].split_at_mut(1 << level);
                let left = &lower[level][path.pointer(level) << level..][..1 << level];
                tops.iter_mut().zip(left.iter().zip(bottoms)).for_each(|(top, (a, b))| *top = *a ^ *b);
            }
        }
        for slot in 0..L {
            let parities = if self.checks.is_empty() { 0 } else { self.parities(self.paths[slot], chunk) };
            self.paths[slot] = Path { chunk: 0, parities, ..self.paths[slot] };
        }
    }

    #[inline(always)]
    fn descend_rows(&mut self, step: Step) {
        let (size, most) = (step.size(), self.limits.llr);
        let (own, upper) = self.rows.split_at_mut(step.level + 1);
        let rows = own[step.level].chunks_exact_mut(size).zip(self.siblings[step.level].chunks_exact(size));
        for (path, (row, bits)) in self.paths.iter().zip(rows).take(self.size) {
            let (top, bottom) = upper[0][path.pointer(step.level + 1) * 2 * size..][..2 * size].split_at(size);
            let chunks = row.as_chunks_mut::<CHUNK>().0.iter_mut().zip(bits.as_chunks::<CHUNK>().0);
            let pairs = top.as_chunks::<CHUNK>().0.iter().zip(bottom.as_chunks::<CHUNK>().0);
            for ((out, bits), (a, b)) in chunks.zip(pairs) {
                *out = match step.is_right() {
                    true => from_fn(|at| sum(a[at], b[at], bits[at], most)),
                    false => from_fn(|at| minimum(a[at], b[at])),
                };
            }
        }
        if step.level == CHUNK_LEVEL {
            let rows = &own[CHUNK_LEVEL][..L * CHUNK];
            (0..CHUNK).for_each(|at| self.small[CHUNK + at] = from_fn(|slot| rows[slot * CHUNK + at]));
        }
    }

    #[inline(always)]
    fn descend_small(&mut self, step: Step) {
        let (size, paths) = (step.size(), self.paths);
        let sources: [usize; L] = from_fn(|slot| paths[slot].pointer(step.level + 1));
        for at in 0..size {
            let (a, b) = (self.small[2 * size + at], self.small[3 * size + at]);
            self.small[size + at] = if step.is_right() {
                let place = step.start % CHUNK - size + at;
                let [a, b]: [Lanes; 2] = [a, b].map(|lanes| from_fn(|slot| lanes[sources[slot]]));
                from_fn(|slot| sum(a[slot], b[slot], paths[slot].chunk >> place & 1, self.limits.llr))
            } else {
                from_fn(|slot| minimum(a[slot], b[slot]))
            };
        }
    }

    /// What each path pays for a node of zeros, and for one of ones.
    #[inline(always)]
    fn costs(&self, step: Step) -> [Lanes; 2] {
        let (mut zeros, mut ones) = ([0; L], [0; L]);
        for llrs in &self.small[step.size()..2 * step.size()] {
            zeros = from_fn(|slot| zeros[slot] - llrs[slot].min(0));
            ones = from_fn(|slot| ones[slot] + llrs[slot].max(0));
        }
        [zeros, ones].map(|costs| from_fn(|slot| costs[slot].min(self.limits.llr)))
    }

    #[inline(always)]
    fn added(&self, costs: Lanes) -> Lanes {
        let relief = self.limits.relief(self.metrics[..self.size].iter().fold(i16::MAX, |a, &b| a.min(b)));
        from_fn(|slot| (self.metrics[slot] - relief + costs[slot]).min(self.limits.metric))
    }

    /// Keeps the best of each path's two branches, of which the second inverts `flips` in its chunk.
    #[inline(always)]
    fn fork(&mut self, costs: [Lanes; 2], flips: [u8; L]) -> i32 {
        let [first, second] = [self.added(costs[0]), self.added(costs[1])];
        let keys: [i16; 2 * L] = from_fn(|at| match at % L < self.size {
            true => [first, second][at / L][at % L],
            false => i16::MAX,
        });
        let mut ranks = [0i16; 2 * L];
        for (other, &key) in (0..).zip(&keys) {
            // Of two equal candidates, the earlier is the better.
            ranks = from_fn(|at| ranks[at] + i16::from(key - i16::from(other < at as i16) < keys[at]));
        }
        let mut order = [0; 2 * L];
        (0..2 * L).for_each(|at| order[ranks[at] as usize % (2 * L)] = at);
        let paths = self.paths;
        for (slot, &at) in order[..self.size].iter().enumerate() {
            self.metrics[slot] = keys[at % (2 * L)];
            self.paths[slot] = paths[at % L];
            self.paths[slot].chunk ^= flips[at % L] * (at / L) as u8;
        }
        if costs[0][0] == costs[1][0] { -1 } else { 1 }
    }

    /// Gives what its forks add to the evidence.
    #[inline(always)]
    fn decide(&mut self, step: Step, leaf: Leaf) -> i32 {
        let (size, place) = (step.size(), step.start % CHUNK);
        // Bit 0 of the node's codeword reaches these bits of the chunk's.
        let reach = transformed(1 << place);
        match leaf {
            Leaf::Frozen => self.metrics = self.added(self.costs(step)[0]),
            Leaf::Check => {
                let bits = self.paths.map(|path| self.parities(path, step.start / CHUNK) >> (step.start % 5) & 1);
                let costs = self.costs(step);
                self.metrics = self.added(from_fn(|slot| costs[usize::from(bits[slot])][slot]));
                self.paths.iter_mut().zip(bits).for_each(|(path, bit)| path.chunk ^= reach * bit);
            }
            Leaf::Repetition => return self.fork(self.costs(step), [transformed(1 << (place + size - 1)); L]),
            Leaf::Free => return self.decide_free(step, reach),
        }
        0
    }

    #[inline(always)]
    fn decide_free(&mut self, step: Step, reach: u8) -> i32 {
        let (size, part, mut evidence) = (step.size(), step.size() / step.forks(), 0);
        let mut hard = [0; L];
        for at in 0..size {
            hard = from_fn(|slot| hard[slot] | (self.small[size + at][slot] >> 15) & i16::from(reach << at));
        }
        self.paths.iter_mut().zip(hard).for_each(|(path, bits)| path.chunk ^= bits as u8);
        for at in (0..size).step_by(part) {
            let (a, b) = (self.small[size + at], self.small[size + at + part - 1]);
            // The cost, and below it which of the two bits has it.
            let weakest: Lanes = from_fn(|slot| (a[slot].abs() * 2).min(b[slot].abs() * 2 + 1));
            let own: Lanes = from_fn(|slot| weakest[self.paths[slot].pointer(step.level)]);
            let flips = from_fn(|slot| reach << (at + own[slot] as usize % 2));
            evidence += self.fork([[0; L], from_fn(|slot| own[slot] >> 1)], flips);
        }
        evidence
    }

    #[inline(always)]
    fn run(&mut self) -> bool {
        let mut evidence = 0;
        for index in 0..self.steps.len() {
            let step = self.steps[index];
            if step.level < CHUNK_LEVEL {
                self.descend_small(step);
            } else {
                if step.start > self.first_chunk * CHUNK && step.is_right() {
                    self.close(step);
                } else if step.is_right() {
                    self.siblings[step.level].fill(0);
                }
                self.descend_rows(step);
            }
            let shift = POINTER_BITS * step.level;
            for (slot, path) in (0u64..).zip(&mut self.paths) {
                path.pointers = path.pointers & !((L as u64 - 1) << shift) | slot << shift;
            }
            if let Some(leaf) = step.leaf {
                evidence += self.decide(step, leaf);
            }
        }
        evidence >= 0
    }
}

impl Search for Quick {
    fn search(&mut self, channel: &[i16]) -> bool {
        self.rows.last_mut().expect("the channel has a level")[..channel.len()].copy_from_slice(channel);
        self.paths = Default::default();
        self.metrics = from_fn(|slot| if slot == 0 { 0 } else { self.limits.metric });
        let informed = vectorised!(self.run());
        *self.history.last_mut().expect("a code has chunks") = self.paths;
        informed
    }

    fn word(&self, mut path: usize) -> Vec<u8> {
        let mut word = vec![0; self.history.len() * CHUNK];
        for (bits, paths) in word.chunks_exact_mut(CHUNK).zip(&self.history).skip(self.first_chunk).rev() {
            bits.copy_from_slice(&spread(transformed(paths[path].chunk)));
            path = paths[path].pointer(CHUNK_LEVEL);
        }
        word
    }
}
