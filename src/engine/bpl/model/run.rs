//! One run on one graph: its iterations, its kicks and the stop rule.

use super::kicks::Kicks;
use super::{Decision, Kernel, Message, StopTests};
use crate::decoder::{Run, Verdict};
use crate::engine::bpl::BplSpec;
use crate::spec::StopRule;

/// How long a run may last.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The iterations before the run's first kick, or before its end if it has no kick left.
    pub iterations: u32,
    /// The iterations that are left of the block's budget.
    pub budget: u32,
    /// The CRC tests of the whole block.
    pub tests: u32,
}

/// The last decision, and how often it has repeated. The stop rule `sign` ends a run by these.
#[derive(Default)]
struct History<B> {
    previous: Vec<B>,
    repeats: u32,
}

/// Iterates on a kernel that has been started, and gives the last decision on u in natural order.
/// It adds the words that fail the CRC to the block's `rejections`.
#[inline(always)]
pub fn run<K: Kernel>(
    kernel: &mut K,
    spec: &BplSpec,
    graph: usize,
    limits: Limits,
    kicks: &mut Kicks<Message<K>>,
    rejections: &mut u32,
) -> (Run, Vec<u8>) {
    let (code, tests) = (spec.code(), StopTests::new(spec, graph));
    let (steps, by_sign) = (code.stages() - 1, spec.stop() == StopRule::Sign);
    let (mut limit, mut pick, mut history) = (limits.iterations, None, History::default());
    let (folded, mut completed) = (spec.pes().is_some(), 0);
    let mut last_syndrome = 0;
    loop {
        if completed == limit && completed < limits.budget && kicks.any_left() {
            kicks.spend(kernel, pick);
            kernel.halve();
            limit += spec.kick_iterations();
        }
        if completed + 1 == limit && kicks.any_left() {
            pick = kicks.pick(kernel);
        }
        let last = completed == limit.min(limits.budget);
        for step in 0..steps {
            if let Some(stage) = tests.stage(completed as usize, step)
                && (by_sign || last || kernel.may_be_codeword(stage))
            {
                let Decision { bits, frozen, erased } = kernel.decide(stage);
                let candidate = if by_sign {
                    bits.iter_mut().zip(frozen).for_each(|(bit, &frozen)| *bit = *bit & !frozen);
                    history.repeats = if *bits == history.previous { history.repeats + 1 } else { 0 };
                    bits.clone_into(&mut history.previous);
                    !erased && (history.repeats >= 2 || (last && code.check_bits() > 0))
                } else {
                    let none = K::Bits::default();
                    !erased && bits.iter().zip(frozen).fold(none, |any, (&bit, &f)| any | (bit & f)) == none
                };
                if candidate || last {
                    let word = kernel.word(stage);
                    let verdict = match candidate {
                        true if code.checks_hold(&word) => Verdict::Accepted,
                        // A word for another RNTI ends the run if it lasts into a new iteration. The
                        // output then knows of it before a kick leads to one of its neighbours.
                        true if step == 0 && code.rnti_distance(&word).is_some() => {
                            *rejections += 1;
                            Verdict::Rejected
                        }
                        // A wrong codeword often stays for many steps. The CRC's answer is known
                        // while the syndrome stays the same, so those count as one test.
                        true if code.syndrome(&word) != last_syndrome => {
                            (last_syndrome, *rejections) = (code.syndrome(&word), *rejections + 1);
                            let runs_on = tests.with_crc && *rejections < limits.tests;
                            if runs_on { Verdict::Exhausted } else { Verdict::Rejected }
                        }
                        _ => Verdict::Exhausted,
                    };
                    if verdict != Verdict::Exhausted || last {
                        let iterations = completed + u32::from(step + 1 == steps);
                        return (
                            Run { graph, iterations, steps: ((step + 1) % steps) as u32, verdict },
                            word,
                        );
                    }
                }
            }
            if folded {
                kernel.round_trip(code.stages());
                break;
            }
            kernel.step(completed, step);
        }
        completed += 1;
    }
}
