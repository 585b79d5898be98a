//! The kernel as it is defined: a message at a time, in any arithmetic.

use super::{Arithmetic, Decision, Kernel};
use crate::code::xor_stage;
use crate::engine::bpl::BplSpec;

pub struct Plain<A: Arithmetic> {
    spec: BplSpec,
    arithmetic: A,
    graph: usize,
    r: Vec<Vec<A::Message>>,
    l: Vec<Vec<A::Message>>,
    /// The frozen mask and the decisions are in the order of the current graph.
    frozen: Vec<u8>,
    decisions: Vec<u8>,
}

/// The two rows, top and bottom, of each processing element of a stage.
fn pairs(length: usize, stage: usize) -> impl Iterator<Item = (usize, usize)> {
    let half = 1 << stage;
    (0..length / 2).map(move |pe| pe + (pe & !(half - 1))).map(move |top| (top, top + half))
}

impl<A: Arithmetic> Plain<A> {
    pub fn new(spec: &BplSpec, arithmetic: A) -> Self {
        let columns = vec![vec![A::Message::default(); spec.code().length()]; spec.code().stages() + 1];
        let bits = vec![0; spec.code().length()];
        Self {
            spec: spec.clone(),
            arithmetic,
            graph: 0,
            r: columns.clone(),
            l: columns,
            frozen: bits.clone(),
            decisions: bits,
        }
    }

    /// Equation 1 of Ren et al.: carries `forward` through a stage, helped by the messages that oppose it.
    fn propagate(
        &self,
        stage: usize,
        forward: &[A::Message],
        opposing: &[A::Message],
        check: impl Fn(&A, A::Message, A::Message) -> A::Message,
    ) -> Vec<A::Message> {
        let math = &self.arithmetic;
        let mut out = forward.to_vec();
        for (top, bottom) in pairs(forward.len(), stage) {
            out[top] = check(math, forward[top], math.add(forward[bottom], opposing[bottom]));
            out[bottom] = math.add(check(math, forward[top], opposing[top]), forward[bottom]);
        }
        out
    }
}

impl<A: Arithmetic> Kernel for Plain<A> {
    type Arithmetic = A;
    type Bits = u8;

    fn arithmetic(&self) -> &A {
        &self.arithmetic
    }

    fn start(&mut self, channel: &[A::Message], graph: usize) {
        let (zero, order) = (A::Message::default(), &self.spec.graphs()[graph]);
        self.graph = graph;
        self.frozen = order.shuffle(self.spec.code().frozen()).into_iter().map(u8::from).collect();
        self.r.iter_mut().chain(&mut self.l).for_each(|column| column.fill(zero));
        self.r[0] =
            self.frozen.iter().map(|&f| if f == 1 { self.arithmetic.certain() } else { zero }).collect();
        self.l[self.spec.code().stages()] = order.shuffle(channel);
    }

    fn step(&mut self, _completed: u32, step: usize) {
        let r = self.propagate(step, &self.r[step], &self.l[step + 1], A::check_r);
        self.leftward(self.spec.code().stages() - 1 - step);
        self.r[step + 1] = r;
    }

    fn leftward(&mut self, stage: usize) {
        self.l[stage] = self.propagate(stage, &self.l[stage + 1], &self.r[stage], A::check_l);
    }

    fn rightward(&mut self, stage: usize) {
        self.r[stage + 1] = self.propagate(stage, &self.r[stage], &self.l[stage + 1], A::check_r);
    }

    /// A processing element is a parity check on three bits. If their signs break it, the least
    /// reliable one is wrong. That is the sign of R + L, without waiting for the new messages.
    fn decide(&mut self, stage: usize) -> Decision<'_, u8> {
        let zero = A::Message::default();
        let (r, l, bits) = (&self.r[stage], &self.l[stage + 1], &mut self.decisions);
        let mut erased = false;
        for (top, bottom) in pairs(r.len(), stage) {
            let beliefs = [r[top], l[top], self.arithmetic.add(r[bottom], l[bottom])];
            let [left_sign, right_sign, lower_sign] = beliefs.map(|belief| belief < zero);
            let [left, right, lower] = beliefs.map(|belief| if belief < zero { -belief } else { belief });
            let broken = left_sign ^ right_sign ^ lower_sign;
            bits[top] = u8::from(left_sign ^ (broken && left < right && left < lower));
            bits[bottom] = u8::from(lower_sign ^ (broken && lower <= left && lower < right));
            erased |= beliefs.iter().filter(|&&belief| belief == zero).count() >= 2;
        }
        (0..stage).for_each(|s| xor_stage(bits, s));
        Decision { bits, frozen: &self.frozen, erased }
    }

    fn word(&self, _stage: usize) -> Vec<u8> {
        self.spec.graphs()[self.graph].recover(&self.decisions)
    }

    fn bottom_row(&self, row: usize) -> (A::Message, A::Message) {
        let (n, half) = (self.spec.code().stages(), self.spec.code().length() / 2);
        (self.r[n - 1][half + row], self.l[n][half + row])
    }

    fn set_channel(&mut self, row: usize, message: A::Message) {
        self.l[self.spec.code().stages()][self.spec.code().length() / 2 + row] = message;
    }

    fn halve(&mut self) {
        let n = self.spec.code().stages();
        for message in self.r[1..n - 1].iter_mut().chain(&mut self.l[2..n]).flatten() {
            *message = self.arithmetic.half(*message);
        }
    }
}
