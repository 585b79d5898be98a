//! The generated core's schedule and arithmetic, with a min-sum decoder of the CRC at the u side.
//!
//! This models how the CRC decoder would be built without costing a cycle. As an iteration begins, a third
//! column of processing elements finds the L messages at u, which the core does not otherwise compute. The
//! CRC's checks then have the whole iteration to answer, and the next iteration starts from their answers.

use itertools::Itertools;

use super::lattice::{Element, Lattice, carry_to_word, halves, neighbours, rightwards};
use super::matrix::CheckMatrix;
use crate::engine::bpl::BplSpec;
use crate::engine::bpl::model::{Decision, FixedPoint, Kernel};
use crate::simd::vectorised;

/// Saturating offset min-sum. Messages have at most 10 bits, so nothing wraps.
#[derive(Clone, Copy)]
struct MinSum {
    most: i16,
    offset: i16,
}

impl MinSum {
    #[inline(always)]
    fn add(self, a: i16, b: i16) -> i16 {
        a.wrapping_add(b).min(self.most).max(self.most.wrapping_neg())
    }

    #[inline(always)]
    fn signed(self, magnitude: i16, negative: bool) -> i16 {
        let magnitude = magnitude.wrapping_sub(self.offset).max(0);
        if negative { magnitude.wrapping_neg() } else { magnitude }
    }

    #[inline(always)]
    fn check(self, a: i16, b: i16) -> i16 {
        self.signed(a.wrapping_abs().min(b.wrapping_abs()), a ^ b < 0)
    }
}

impl Element<i16> for MinSum {
    #[inline(always)]
    fn pass(self, [top, bottom]: [i16; 2], opposing: [i16; 2]) -> [i16; 2] {
        [self.check(top, self.add(bottom, opposing[1])), self.add(self.check(top, opposing[0]), bottom)]
    }
}

/// One check of the thinned CRC matrix, spread over all N rows of the running graph.
#[derive(Clone)]
struct Row {
    members: Vec<bool>,
    /// To the members, and zero elsewhere.
    messages: Vec<i16>,
}

impl Row {
    /// Replaces the messages, given each bit's sum of L and of all checks' last messages.
    #[inline(always)]
    fn update(&mut self, math: MinSum, totals: &[i16], parity: bool) {
        let (mut least, mut signs) = (math.most, -i16::from(parity));
        for ((message, &member), &total) in self.messages.iter_mut().zip(&self.members).zip(totals) {
            *message = if member { math.add(total, message.wrapping_neg()) } else { math.most };
            (least, signs) = (least.min(message.wrapping_abs()), signs ^ *message);
        }
        let (mut second, mut ties) = (math.most, 0u16);
        for magnitude in self.messages.iter().map(|message| message.wrapping_abs()) {
            second = second.min(if magnitude == least { math.most } else { magnitude });
            ties = ties.wrapping_add(u16::from(magnitude == least));
        }
        let second = if ties > 1 { least } else { second };
        for (message, &member) in self.messages.iter_mut().zip(&self.members) {
            let magnitude = if message.wrapping_abs() == least { second } else { least };
            *message = if member { math.signed(magnitude, signs ^ *message < 0) } else { 0 };
        }
    }
}

pub struct Aided {
    spec: BplSpec,
    arithmetic: FixedPoint,
    /// The number of iterations that run before the CRC decoder starts.
    aid_after: u32,
    graph: usize,
    /// The frozen mask, in the row order of the running graph.
    frozen: Vec<u8>,
    checks: CheckMatrix,
    free_positions: Vec<usize>,
    sources: Vec<Vec<usize>>,
    priors: Vec<i16>,
    lattice: Lattice<i16>,
    rows: Vec<Row>,
    /// The sum of the checks' messages to each bit.
    answers: Vec<i16>,
    spare: Vec<i16>,
    bits: [Vec<u8>; 2],
}

impl Aided {
    pub fn new(spec: &BplSpec, aid_after: u32) -> Self {
        let (code, length) = (spec.code(), spec.code().length());
        Self {
            spec: spec.clone(),
            arithmetic: FixedPoint::new(spec),
            aid_after,
            graph: 0,
            frozen: vec![0; length],
            checks: CheckMatrix::thinned_crc(code),
            free_positions: code.frozen().iter().positions(|&f| !f).collect(),
            sources: spec.graphs().iter().map(|order| order.sources()).collect(),
            priors: code.frozen().iter().map(|&f| i16::from(f) * spec.quant().max()).collect(),
            lattice: Lattice::new(code.stages(), 0),
            rows: vec![Row { members: vec![false; length], messages: vec![0; length] }; code.check_bits()],
            answers: vec![0; length],
            spare: vec![0; length],
            bits: [vec![0; length], vec![0; length]],
        }
    }

    fn min_sum(&self, offset: i16) -> MinSum {
        MinSum { most: self.spec.quant().max(), offset }
    }

    fn wire_checks(&mut self) {
        let places = self.spec.graphs()[self.graph].recover(&(0..self.priors.len()).collect_vec());
        for (row, check) in self.rows.iter_mut().zip(&self.checks.rows) {
            row.members.fill(false);
            row.messages.fill(0);
            check.columns.iter().for_each(|&i| row.members[places[self.free_positions[i]]] = true);
        }
        self.answers.fill(0);
    }

    /// Makes the checks' last answers the R messages at u, and computes their next answers.
    #[inline(always)]
    fn exchange(&mut self) {
        let math = self.min_sum(self.spec.offset_r());
        self.lattice.update_l(self.min_sum(self.spec.offset_l()), 0);
        let bits = self.lattice.r[0].iter_mut().zip(&mut self.lattice.l[0]);
        for ((r, l), (&answer, &frozen)) in bits.zip(self.answers.iter().zip(&self.frozen)) {
            *r = if frozen == 1 { math.most } else { math.add(answer, 0) };
            *l = l.wrapping_add(answer);
        }
        self.answers.fill(0);
        for (row, check) in self.rows.iter_mut().zip(&self.checks.rows) {
            row.update(math, &self.lattice.l[0], check.parity);
            self.answers.iter_mut().zip(&row.messages).for_each(|(sum, &m)| *sum = sum.wrapping_add(m));
        }
    }
}

impl Kernel for Aided {
    type Arithmetic = FixedPoint;
    type Bits = u8;

    fn arithmetic(&self) -> &FixedPoint {
        &self.arithmetic
    }

    #[inline(always)]
    fn start(&mut self, channel: &[i16], graph: usize) {
        self.graph = graph;
        self.lattice.start(&self.sources[graph], channel, &self.priors, 0);
        self.frozen.iter_mut().zip(&self.lattice.r[0]).for_each(|(f, &prior)| *f = u8::from(prior != 0));
    }

    #[inline(always)]
    fn step(&mut self, completed: u32, step: usize) {
        if step == 0 && completed >= self.aid_after {
            if completed == self.aid_after {
                self.wire_checks();
            }
            self.exchange();
        }
        // Both columns read the messages of earlier steps, so the new R messages wait in `spare`.
        let r = self.min_sum(self.spec.offset_r());
        rightwards(r, &self.lattice.r[step], &self.lattice.l[step + 1], &mut self.spare);
        self.leftward(self.spec.code().stages() - 1 - step);
        std::mem::swap(&mut self.lattice.r[step + 1], &mut self.spare);
    }

    #[inline(always)]
    fn leftward(&mut self, stage: usize) {
        self.lattice.update_l(self.min_sum(self.spec.offset_l()), stage);
    }

    #[inline(always)]
    fn rightward(&mut self, stage: usize) {
        self.lattice.update_r(self.min_sum(self.spec.offset_r()), stage);
    }

    #[inline(always)]
    fn decide(&mut self, stage: usize) -> Decision<'_, u8> {
        let math = self.min_sum(0);
        let [bits, spare] = &mut self.bits;
        let messages = neighbours(&self.lattice.r[stage]).zip(halves(&self.lattice.l[stage + 1]));
        let mut erased = false;
        for (out, ((&left, &r), [right, l])) in bits.as_chunks_mut().0.iter_mut().zip(messages) {
            let lower = math.add(r, l);
            let broken = left ^ right ^ lower < 0;
            let (a, b, c) = (left.wrapping_abs(), right.wrapping_abs(), lower.wrapping_abs());
            *out = [
                u8::from((left < 0) ^ (broken & (a < b) & (a < c))),
                u8::from((lower < 0) ^ (broken & (c <= a) & (c < b))),
            ];
            erased |= (a | b).min(a | c).min(b | c) == 0;
        }
        carry_to_word(bits, spare, stage);
        Decision { bits, frozen: &self.frozen, erased }
    }

    fn word(&self, _stage: usize) -> Vec<u8> {
        self.spec.graphs()[self.graph].recover(&self.bits[0])
    }

    fn bottom_row(&self, row: usize) -> (i16, i16) {
        let (n, half) = (self.spec.code().stages(), self.spec.code().length() / 2);
        (self.lattice.r[n - 1][2 * row + 1], self.lattice.l[n][half + row])
    }

    fn set_channel(&mut self, row: usize, message: i16) {
        self.lattice.l[self.spec.code().stages()][self.spec.code().length() / 2 + row] = message;
    }

    #[inline(always)]
    fn halve(&mut self) {
        let n = self.spec.code().stages();
        for column in self.lattice.r[1..n - 1].iter_mut().chain(&mut self.lattice.l[2..n]) {
            column.iter_mut().for_each(|message| *message /= 2);
        }
    }

    fn accelerated<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        vectorised!(work(self))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_check_answers_each_member_from_the_others() {
        let math = MinSum { most: 63, offset: 1 };
        let mut row = Row { members: vec![true, true, false, true], messages: vec![0, 2, 0, 0] };
        row.update(math, &[-9, 6, -1, 100], false);
        assert_eq!(row.messages, [3, -8, 0, -3]);
        row.messages.fill(0);
        row.update(math, &[5, -5, 0, 20], true);
        assert_eq!(row.messages, [4, -4, 0, 4]);
    }
}
