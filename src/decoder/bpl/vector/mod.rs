//! The plain model's results on SIMD vectors, whose lanes are the processing elements of a stage.
//!
//! The two columns that stage s reads are stored in its [`Layout`], with the top rows of all
//! processing elements first and the bottom rows after them. One perfect shuffle leads from each
//! stage's layout to the next, so every stage runs the same code.

mod element;
mod layout;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use self::element::{Element, Lanes};
use self::layout::Layout;
use super::{Attempt, FixedPoint, GraphDecoder, ListDecoder, StopTests};
use crate::decoder::Decoder;
use crate::spec::{Spec, StopRule};

/// The shuffle of R messages takes two vectors of top rows and two of bottom rows.
const LEAST_VECTORS: usize = 4;

/// A set of SIMD instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet {
    pub name: &'static str,
    level: Level,
}

impl InstructionSet {
    /// The widest comes first.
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
    pub fn decoder(self, spec: &Spec) -> Option<Box<dyn Decoder>> {
        dispatch!(self.level, simd => narrowest(simd, spec))
    }
}

fn narrowest<S: Simd>(simd: S, spec: &Spec) -> Option<Box<dyn Decoder>> {
    let bytes = (spec.quant().bits() <= 8).then(|| Kernel::<S, S::i8s>::decoder(simd, spec));
    bytes.flatten().or_else(|| Kernel::<S, S::i16s>::decoder(simd, spec))
}

struct Graph {
    tests: StopTests,
    /// One for each stage.
    layouts: Vec<Layout>,
}

struct Kernel<S, V> {
    simd: S,
    spec: Spec,
    arithmetic: FixedPoint,
    graphs: Vec<Graph>,
    /// `r[s]` is R column s and `l[s]` is L column s + 1: the two that stage s reads.
    r: Vec<Vec<V>>,
    l: Vec<Vec<V>>,
    /// Takes the new R column, as the L column of the same cycle may still read the old one.
    spare: Vec<V>,
    /// The latest decisions, a bit a lane.
    decisions: Vec<u64>,
    /// The decisions before those, for the sign rule.
    previous: Vec<u64>,
}

impl<S: Simd, V: Lanes<S>> Kernel<S, V> {
    fn decoder(simd: S, spec: &Spec) -> Option<Box<dyn Decoder>> {
        let (code, vectors) = (spec.code(), spec.code().length() / V::LEN);
        if vectors < LEAST_VECTORS {
            return None;
        }
        let graph = |(index, order)| Graph {
            tests: StopTests::new(spec, index),
            layouts: (0..code.stages())
                .map(|stage| Layout::new(order, stage, V::LEN, code.frozen()))
                .collect(),
        };
        let column = vec![V::all(simd, 0); vectors];
        let kernel = Self {
            simd,
            spec: spec.clone(),
            arithmetic: FixedPoint::new(spec),
            graphs: spec.graphs().iter().enumerate().map(graph).collect(),
            r: vec![column.clone(); code.stages()],
            l: vec![column.clone(); code.stages()],
            spare: column,
            decisions: vec![0; vectors],
            previous: vec![0; vectors],
        };
        Some(Box::new(ListDecoder::new(spec, kernel)))
    }

    #[inline(always)]
    fn start(&mut self, channel: &[i16], graph: usize) {
        let (layouts, last) = (&self.graphs[graph].layouts, self.r.len() - 1);
        let (zero, certain) = (V::all(self.simd, 0), V::all(self.simd, self.spec.quant().max()));
        for column in self.r[1..].iter_mut().chain(&mut self.l[..last]) {
            column.fill(zero);
        }
        for (vector, &frozen) in self.r[0].iter_mut().zip(&layouts[0].frozen) {
            *vector = V::Mask::from_bitmask(self.simd, frozen).select(certain, zero);
        }
        for (vector, &base) in self.l[last].iter_mut().zip(&layouts[last].vector_positions) {
            let rows = &channel[base..];
            for (lane, &offset) in vector.as_mut_slice().iter_mut().zip(&layouts[last].lane_positions) {
                *lane = V::narrow(rows[offset]);
            }
        }
    }

    #[inline(always)]
    fn clock(&mut self, cycle: usize, rightward: Element<S, V>, leftward: Element<S, V>) {
        let l_stage = self.r.len() - 1 - cycle;
        rightward.propagate_r(&self.r[cycle], &self.l[cycle], &mut self.spare);
        let (outputs, inputs) = self.l.split_at_mut(l_stage);
        leftward.propagate_l(&inputs[0], &self.r[l_stage], &mut outputs[l_stage - 1]);
        std::mem::swap(&mut self.r[cycle + 1], &mut self.spare);
    }

    /// Whether the latest decisions are those before them, frozen positions apart.
    #[inline(always)]
    fn repeats_previous(&mut self, graph: usize) -> bool {
        for (bits, frozen) in self.decisions.iter_mut().zip(&self.graphs[graph].layouts[0].frozen) {
            *bits &= !frozen;
        }
        let same = self.decisions == self.previous;
        self.previous.copy_from_slice(&self.decisions);
        same
    }

    #[inline(always)]
    fn run(&mut self, channel: &[i16], graph: usize) -> Attempt {
        let element = |offset| Element::<S, V>::new(self.simd, self.spec.quant().max(), offset);
        let (rightward, leftward) = (element(self.spec.offset_r()), element(self.spec.offset_l()));
        let (tests, period) = (self.graphs[graph].tests, self.r.len() - 1);
        let by_sign = self.spec.stop() == StopRule::Sign;
        let mut repeats = 0;
        self.start(channel, graph);

        let (mut iterations, mut cycle) = (0, 0);
        loop {
            let last = iterations == self.spec.iterations() as usize;
            if let Some(stage) = tests.stage(iterations, cycle)
                && (by_sign || last || self.may_be_codeword(graph, stage))
            {
                let erased = element::decide(&self.r[stage], &self.l[stage], &mut self.decisions);
                self.graphs[graph].layouts[stage].carry_to_u(&mut self.decisions);
                let mut candidate = if by_sign {
                    repeats = if self.repeats_previous(graph) && iterations > 1 { repeats + 1 } else { 0 };
                    !erased && (repeats >= 2 || (last && self.spec.code().check_bits() > 0))
                } else {
                    !erased && self.graphs[graph].layouts[stage].frozen_bits_are_zero(&self.decisions)
                };
                if candidate || last {
                    let (word, syndrome) =
                        self.graphs[graph].layouts[stage].recover(&self.decisions, self.spec.code());
                    candidate &= !tests.with_crc || syndrome == 0;
                    if candidate || last {
                        return Attempt { word, candidate, cycles: (iterations * period + cycle + 1) as u32 };
                    }
                }
            }
            self.clock(cycle, rightward, leftward);
            (iterations, cycle) =
                if cycle + 1 == period { (iterations + 1, 0) } else { (iterations, cycle + 1) };
        }
    }

    /// Tests the frozen bits of the first vector of u alone. Few wrong words pass that.
    #[inline(always)]
    fn may_be_codeword(&self, graph: usize, stage: usize) -> bool {
        let layout = &self.graphs[graph].layouts[stage];
        let sum = element::sum_of_top_decisions(&self.r[stage], &self.l[stage], layout.vector_stride());
        layout.carry_within_vector(sum) & layout.frozen[0] == 0
    }
}

impl<S: Simd, V: Lanes<S>> GraphDecoder for Kernel<S, V> {
    type Arithmetic = FixedPoint;

    fn arithmetic(&self) -> &FixedPoint {
        &self.arithmetic
    }

    fn attempt(&mut self, channel: &[i16], graph: usize) -> Attempt {
        self.simd.vectorize(
            #[inline(always)]
            || self.run(channel, graph),
        )
    }
}
