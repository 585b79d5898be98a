//! Belief propagation on one graph, a clock cycle at a time.
//!
//! Stage s lies between columns s and s + 1; column 0 is u and column n the channel. In cycle c of
//! an iteration the R column of processing elements works on stage c and the L column on stage
//! n - 1 - c, both from the messages of earlier cycles.

use super::{Arithmetic, Attempt, GraphDecoder, StopTests};
use crate::code::xor_stage;
use crate::spec::{Spec, StopRule};

pub struct Plain<A: Arithmetic> {
    spec: Spec,
    arithmetic: A,
    r: Vec<Vec<A::Message>>,
    l: Vec<Vec<A::Message>>,
}

/// Hard decisions on u, in the shuffled order.
struct Decision {
    word: Vec<u8>,
    /// Some bit had no evidence either way. This keeps cleared messages and an all-zero frame
    /// from passing for the all-zero codeword.
    erased: bool,
}

/// The two rows, top and bottom, of each processing element of a stage.
fn pairs(length: usize, stage: usize) -> impl Iterator<Item = (usize, usize)> {
    let half = 1 << stage;
    (0..length / 2).map(move |pe| pe + (pe & !(half - 1))).map(move |top| (top, top + half))
}

impl<A: Arithmetic> Plain<A> {
    pub fn new(spec: &Spec, arithmetic: A) -> Self {
        let columns = vec![vec![A::Message::default(); spec.code().length()]; spec.code().stages() + 1];
        Self { spec: spec.clone(), arithmetic, r: columns.clone(), l: columns }
    }

    fn start(&mut self, channel: Vec<A::Message>, frozen: &[bool]) {
        let zero = A::Message::default();
        self.r.iter_mut().chain(&mut self.l).for_each(|column| column.fill(zero));
        self.r[0] = frozen.iter().map(|&f| if f { self.arithmetic.certain() } else { zero }).collect();
        self.l[self.spec.code().stages()] = channel;
    }

    fn clock(&mut self, cycle: usize) {
        let (r_stage, l_stage) = (cycle, self.spec.code().stages() - 1 - cycle);
        let r = self.propagate(r_stage, &self.r[r_stage], &self.l[r_stage + 1], A::check_r);
        let l = self.propagate(l_stage, &self.l[l_stage + 1], &self.r[l_stage], A::check_l);
        self.r[r_stage + 1] = r;
        self.l[l_stage] = l;
    }

    /// Ren's equation 1: carries `forward` through a stage, helped by the messages that oppose it.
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

    /// Decides the bits left of `stage` and carries them to u through the XOR stages.
    ///
    /// A processing element is a parity check on three bits. If their signs break it, the least
    /// reliable one is wrong. That is the sign of R + L, without waiting for the new messages.
    fn decide(&self, stage: usize) -> Decision {
        let zero = A::Message::default();
        let (r, l) = (&self.r[stage], &self.l[stage + 1]);
        let mut decision = Decision { word: vec![0; r.len()], erased: false };
        for (top, bottom) in pairs(r.len(), stage) {
            let beliefs = [r[top], l[top], self.arithmetic.add(r[bottom], l[bottom])];
            let [left_sign, right_sign, lower_sign] = beliefs.map(|belief| belief < zero);
            let [left, right, lower] = beliefs.map(|belief| if belief < zero { -belief } else { belief });
            let broken = left_sign ^ right_sign ^ lower_sign;
            decision.word[top] = u8::from(left_sign ^ (broken && left < right && left < lower));
            decision.word[bottom] = u8::from(lower_sign ^ (broken && lower <= left && lower < right));
            decision.erased |= beliefs.iter().filter(|&&belief| belief == zero).count() >= 2;
        }
        (0..stage).for_each(|s| xor_stage(&mut decision.word, s));
        decision
    }
}

impl<A: Arithmetic> GraphDecoder for Plain<A> {
    type Arithmetic = A;

    fn arithmetic(&self) -> &A {
        &self.arithmetic
    }

    fn attempt(&mut self, channel: &[A::Message], graph: usize) -> Attempt {
        let order = self.spec.graphs()[graph].clone();
        let frozen = order.shuffle(self.spec.code().frozen());
        let tests = StopTests::new(&self.spec, graph);
        let period = self.spec.code().stages() - 1;
        let mut previous = Vec::new();
        let mut repeats = 0;
        self.start(order.shuffle(channel), &frozen);

        let mut elapsed = 0;
        loop {
            let (iterations, cycle) = (elapsed / period, elapsed % period);
            elapsed += 1;
            if let Some(stage) = tests.stage(iterations, cycle) {
                let code = self.spec.code();
                let last = iterations == self.spec.iterations() as usize;
                let Decision { mut word, erased } = self.decide(stage);
                let candidate = if self.spec.stop() == StopRule::Sign {
                    word.iter_mut().zip(&frozen).for_each(|(bit, &f)| *bit &= u8::from(!f));
                    repeats = if word == previous { repeats + 1 } else { 0 };
                    previous.clone_from(&word);
                    !erased && (repeats >= 2 || (last && code.check_bits() > 0))
                } else {
                    let codeword = !erased && word.iter().zip(&frozen).all(|(&bit, &f)| !f || bit == 0);
                    codeword && (!tests.with_crc || code.checks_hold(&order.recover(&word)))
                };
                if candidate || last {
                    return Attempt { word: order.recover(&word), candidate, cycles: elapsed as u32 };
                }
            }
            self.clock(cycle);
        }
    }
}
