//! When the stop rule looks at the decisions.

use crate::engine::bpl::BplSpec;
use crate::spec::StopRule;

/// The shortest CRC with which the first graph makes extra stop tests. Those find more wrong codewords, and
/// a shorter CRC would let too many of them through.
const LEAST_GUARDING_CHECKS: usize = 10;
/// Without such a CRC, only this many steps of an iteration are tested. They seldom show a wrong codeword.
const UNGUARDED_STEPS: usize = 2;

/// The stop tests of one graph.
///
/// After the last iteration comes one more step, whose test ends the run whatever it finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StopTests {
    /// Each iteration but the first begins with this many tested steps.
    pub opening_steps: usize,
    /// The last step of each iteration is tested too, at the R column's stage.
    pub closing_step: bool,
    /// A codeword that fails the CRC does not end the run. Only the first graph can do this,
    /// because the words of the others must go through the inverse permutation before the CRC.
    pub with_crc: bool,
    rule: StopRule,
    steps: usize,
}

impl StopTests {
    /// The tests on entry `graph` of the list.
    pub fn new(spec: &BplSpec, graph: usize) -> Self {
        let (code, rule) = (spec.code(), spec.stop());
        let with_crc = rule == StopRule::Codeword && graph == 0 && code.check_bits() > 0;
        let guarded = with_crc && code.check_bits() >= LEAST_GUARDING_CHECKS;
        // Stages in the half next to u give wrong codewords too often.
        let upper_half = (code.stages() / 2 - 1).max(1);
        let opening_steps = match rule {
            StopRule::Sign => 1,
            _ if spec.pes().is_some() => 1,
            _ if guarded => upper_half,
            _ => upper_half.min(UNGUARDED_STEPS),
        };
        Self { opening_steps, closing_step: guarded, with_crc, rule, steps: code.stages() - 1 }
    }

    /// The stage whose decisions are tested in `step` of an iteration, after `completed` others.
    pub fn stage(&self, completed: usize, step: usize) -> Option<usize> {
        if completed > 0 && step < self.opening_steps {
            Some(if self.rule == StopRule::Sign { 0 } else { self.steps - step })
        } else {
            (self.closing_step && step + 1 == self.steps).then_some(step)
        }
    }
}
