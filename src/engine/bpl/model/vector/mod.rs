//! The plain model's results on SIMD vectors, whose lanes are the processing elements of a stage.
//!
//! The two columns that stage s reads are stored in its [`Layout`], with the top rows of all
//! processing elements first and the bottom rows after them. One perfect shuffle leads from each
//! stage's layout to the next: of whole vectors in the stages near u, and of lanes in the others.

mod element;
mod layout;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use self::element::{Element, Lanes};
use self::layout::Layout;
use super::{Arithmetic, Decision, FixedPoint, Kernel, ListDecoder};
use crate::decoder::BlockDecoder;
use crate::engine::bpl::BplSpec;
use crate::graph::StageOrder;

/// The shuffle of R messages takes two vectors of top rows and two of bottom rows.
const LEAST_VECTORS: usize = 4;

/// A set of SIMD instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet {
    #[cfg_attr(not(test), expect(dead_code, reason = "the tests and the benchmark print it"))]
    pub name: &'static str,
    level: Level,
}

impl InstructionSet {
    /// The sets that this processor has, the widest first.
    pub fn available() -> Vec<Self> {
        let best = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let sets = [
            ("AVX-512", best.as_avx512().map(Level::Avx512)),
            ("AVX2", best.as_avx2().map(Level::Avx2)),
            ("SSE4.2", best.as_sse4_2().map(Level::Sse4_2)),
            ("baseline", Some(Level::baseline())),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let sets = [(if cfg!(target_arch = "aarch64") { "NEON" } else { "baseline" }, Some(best))];
        sets.into_iter().filter_map(|(name, level)| Some(Self { name, level: level? })).collect()
    }

    /// The decoder on 8-bit lanes if they hold the messages and the code fills them, or else on
    /// 16-bit lanes. `None` if the code is too short for those too.
    pub fn decoder(self, spec: &BplSpec) -> Option<Box<dyn BlockDecoder>> {
        dispatch!(self.level, simd => narrowest(simd, spec))
    }
}

fn narrowest<S: Simd>(simd: S, spec: &BplSpec) -> Option<Box<dyn BlockDecoder>> {
    let bytes = (spec.quant().bits() <= 8).then(|| Vector::<S, S::i8s>::decoder(simd, spec));
    bytes.flatten().or_else(|| Vector::<S, S::i16s>::decoder(simd, spec))
}

struct Vector<S, V> {
    simd: S,
    arithmetic: FixedPoint,
    rightward: Element<S, V>,
    leftward: Element<S, V>,
    /// The layout of each stage of each graph.
    layouts: Vec<Vec<Layout>>,
    /// Whether each graph leaves the stages in their order.
    unshuffled: Vec<bool>,
    graph: usize,
    /// `r[s]` is R column s and `l[s]` is L column s + 1: the two that stage s reads.
    r: Vec<Vec<V>>,
    l: Vec<Vec<V>>,
    /// Takes the new R column, as the L column of the same step may still read the old one.
    spare: Vec<V>,
    /// The latest decisions: one entry for each vector, with a bit for each lane.
    decisions: Vec<u64>,
}

impl<S: Simd, V: Lanes<S>> Vector<S, V> {
    fn decoder(simd: S, spec: &BplSpec) -> Option<Box<dyn BlockDecoder>> {
        let (code, vectors) = (spec.code(), spec.code().length() / V::LEN);
        if vectors < LEAST_VECTORS {
            return None;
        }
        let layouts = |order| {
            (0..code.stages()).map(|stage| Layout::new(order, stage, V::LEN, code.frozen())).collect()
        };
        let column = vec![V::all(simd, 0); vectors];
        let kernel = Self {
            simd,
            arithmetic: FixedPoint::new(spec),
            rightward: Element::new(simd, spec.quant().max(), spec.offset_r()),
            leftward: Element::new(simd, spec.quant().max(), spec.offset_l()),
            layouts: spec.graphs().iter().map(layouts).collect(),
            unshuffled: spec.graphs().iter().map(StageOrder::is_identity).collect(),
            graph: 0,
            r: vec![column.clone(); code.stages()],
            l: vec![column.clone(); code.stages()],
            spare: column,
            decisions: vec![0; vectors],
        };
        Some(Box::new(ListDecoder::new(spec, kernel)))
    }

    /// Whether a vector of u has zeros at its frozen positions. It must be the first or the last vector of top rows.
    #[inline(always)]
    fn frozen_bits_hold(&self, stage: usize, vector: usize) -> bool {
        let layout = &self.layouts[self.graph][stage];
        let sum =
            element::sum_of_top_decisions(&self.r[stage], &self.l[stage], vector, layout.vector_stride());
        layout.carry_within_vector(sum) & layout.frozen[vector] == 0
    }

    /// The stage, vector and lane of a bottom row.
    fn place(&self, row: usize) -> (usize, usize, usize) {
        (
            self.r.len() - 1,
            self.spare.len() / 2 + row % (1 << self.vector_stages()),
            row >> self.vector_stages(),
        )
    }

    /// The number of stages, counted from u, whose next layout is reached without moving lanes.
    #[inline(always)]
    fn vector_stages(&self) -> usize {
        self.spare.len().trailing_zeros() as usize - 1
    }

    #[inline(always)]
    fn rightward_into_spare(&mut self, stage: usize) {
        let whole_vectors = stage < self.vector_stages();
        let (r, l, out) = (&self.r[stage], &self.l[stage], &mut self.spare);
        self.rightward.unswitched(
            #[inline(always)]
            |element| match whole_vectors {
                true => element.propagate_r(r, l, out),
                false => element.propagate_in_lanes::<true>(r, l, out),
            },
        );
    }

    /// Puts the channel's messages in the layout of the last stage.
    #[inline(always)]
    fn load(&mut self, channel: &[i16]) {
        let (last, shuffles) = (self.r.len() - 1, self.vector_stages());
        let (layout, column) = (&self.layouts[self.graph][last], &mut self.l[last]);
        if self.unshuffled[self.graph] {
            for (vector, rows) in column.iter_mut().zip(channel.chunks_exact(V::LEN)) {
                let mut narrowed = *vector;
                narrowed
                    .as_mut_slice()
                    .iter_mut()
                    .zip(rows)
                    .for_each(|(lane, &message)| *lane = V::narrow(message));
                *vector = narrowed;
            }
            for _ in 0..shuffles {
                element::unshuffle(column, &mut self.spare);
                std::mem::swap(column, &mut self.spare);
            }
            return;
        }
        for (vector, &base) in column.iter_mut().zip(&layout.vector_positions) {
            let rows = &channel[base..];
            for (lane, &offset) in vector.as_mut_slice().iter_mut().zip(&layout.lane_positions) {
                *lane = V::narrow(rows[offset]);
            }
        }
    }
}

impl<S: Simd, V: Lanes<S>> Kernel for Vector<S, V> {
    type Arithmetic = FixedPoint;
    type Bits = u64;

    fn arithmetic(&self) -> &FixedPoint {
        &self.arithmetic
    }

    #[inline(always)]
    fn start(&mut self, channel: &[i16], graph: usize) {
        self.graph = graph;
        let (layouts, last) = (&self.layouts[graph], self.r.len() - 1);
        let (zero, certain) = (V::all(self.simd, 0), V::all(self.simd, self.arithmetic.certain()));
        for column in self.r[1..].iter_mut().chain(&mut self.l[..last]) {
            column.fill(zero);
        }
        for (vector, &frozen) in self.r[0].iter_mut().zip(&layouts[0].frozen) {
            *vector = V::Mask::from_bitmask(self.simd, frozen).select(certain, zero);
        }
        self.load(channel);
    }

    #[inline(always)]
    fn step(&mut self, _completed: u32, step: usize) {
        self.rightward_into_spare(step);
        self.leftward(self.r.len() - 1 - step);
        std::mem::swap(&mut self.r[step + 1], &mut self.spare);
    }

    #[inline(always)]
    fn leftward(&mut self, stage: usize) {
        let whole_vectors = stage <= self.vector_stages();
        let (outputs, inputs) = self.l.split_at_mut(stage);
        let (l, r, out) = (&inputs[0], &self.r[stage], &mut outputs[stage - 1]);
        self.leftward.unswitched(
            #[inline(always)]
            |element| match whole_vectors {
                true => element.propagate_l(l, r, out),
                false => element.propagate_in_lanes::<false>(l, r, out),
            },
        );
    }

    #[inline(always)]
    fn rightward(&mut self, stage: usize) {
        self.rightward_into_spare(stage);
        std::mem::swap(&mut self.r[stage + 1], &mut self.spare);
    }

    #[inline(always)]
    fn decide(&mut self, stage: usize) -> Decision<'_, u64> {
        let layout = &self.layouts[self.graph][stage];
        let erased = element::decide(&self.r[stage], &self.l[stage], &mut self.decisions);
        layout.carry_to_u(&mut self.decisions);
        Decision { bits: &mut self.decisions, frozen: &layout.frozen, erased }
    }

    #[inline(always)]
    fn word(&self, stage: usize) -> Vec<u8> {
        self.layouts[self.graph][stage].recover(&self.decisions)
    }

    fn bottom_row(&self, row: usize) -> (i16, i16) {
        let (stage, vector, lane) = self.place(row);
        let message = |columns: &[Vec<V>]| V::widen(columns[stage][vector].as_slice()[lane]);
        (message(&self.r), message(&self.l))
    }

    fn set_channel(&mut self, row: usize, message: i16) {
        let (stage, vector, lane) = self.place(row);
        self.l[stage][vector].as_mut_slice()[lane] = V::narrow(message);
    }

    #[inline(always)]
    fn halve(&mut self) {
        let last = self.r.len() - 1;
        for column in self.r[1..last].iter_mut().chain(&mut self.l[1..last]) {
            for vector in column {
                *vector = element::half(*vector);
            }
        }
    }

    /// Tests only two vectors of u. The last vector of top rows needs a single vector of decisions, and stops
    /// most wrong words. The first vector stops nearly all of the rest.
    #[inline(always)]
    fn may_be_codeword(&self, stage: usize) -> bool {
        self.frozen_bits_hold(stage, self.spare.len() / 2 - 1) && self.frozen_bits_hold(stage, 0)
    }

    fn accelerated<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.simd.vectorize(
            #[inline(always)]
            || work(self),
        )
    }
}
