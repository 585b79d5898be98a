//! Successive cancellation on each graph of a list, after Kamenev et al., "Permutation Decoding of
//! Polar Codes". On the first graph alone it is plain successive cancellation.

use super::frame::{BlockDecoder, checked};
use super::tree::{self, Action, Step};
use crate::code::{Code, transform};
use crate::decoder::Block;
use crate::graph::StageOrder;
use crate::simd::vectorised;

struct Graph {
    sources: Vec<usize>,
    steps: Vec<Step>,
}

pub struct PermutationSc {
    code: Code,
    graphs: Vec<Graph>,
    /// A node of size s keeps its LLRs from index s on.
    llrs: Vec<f32>,
    bits: Vec<u8>,
}

impl PermutationSc {
    pub fn new(code: &Code, orders: &[StageOrder]) -> Self {
        let graph = |order: &StageOrder| Graph {
            sources: order.sources(),
            steps: tree::plan(&order.shuffle(code.frozen())),
        };
        Self {
            code: code.clone(),
            graphs: orders.iter().map(graph).collect(),
            llrs: vec![0.0; 2 * code.length()],
            bits: vec![0; code.length()],
        }
    }

    /// Leaves the shuffled codeword in `bits`, and returns its cost: minus the metric M of the
    /// paper's figure 1. Costs only grow, so the run ends as soon as it reaches `bound`.
    #[inline(always)]
    fn run(&mut self, channel: &[f32], graph: usize, bound: f32) -> Option<f32> {
        let Graph { sources, steps } = &self.graphs[graph];
        self.llrs[channel.len()..].iter_mut().zip(sources).for_each(|(llr, &i)| *llr = channel[i]);
        let mut cost = 0.0;
        for &step in steps {
            let (node, parent) = self.llrs[step.size()..].split_at_mut(step.size());
            match step.action {
                Action::Left | Action::Right => step.descend(parent, &self.bits, node),
                Action::Combine => step.combine(&mut self.bits),
                _ => cost += step.decide(node, &mut self.bits).0,
            }
            if cost >= bound {
                return None;
            }
        }
        Some(cost)
    }

    fn candidate(&self, graph: usize) -> Block {
        let mut word = vec![0; self.bits.len()];
        self.graphs[graph].sources.iter().zip(&self.bits).for_each(|(&i, &bit)| word[i] = bit);
        transform(&mut word);
        Block { graph, ..checked(&self.code, word) }
    }
}

impl BlockDecoder for PermutationSc {
    /// The word of least cost that passes the CRC, or else the first graph's.
    fn decode_block(&mut self, llrs: &[f32]) -> Block {
        let mut best = None;
        let mut bound = f32::INFINITY;
        for graph in 0..self.graphs.len() {
            let Some(cost) = vectorised!(self.run(llrs, graph, bound)) else { continue };
            let block = self.candidate(graph);
            if block.ok {
                // The margin keeps a later graph from winning with the same word through rounding.
                bound = cost * (1.0 - 1e-5);
            }
            if block.ok || graph == 0 {
                best = Some(block);
            }
        }
        best.expect("the first graph has no bound")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The paper's figure 3. Its permutation (0, 1, 4, 5, 2, 3, 6, 7) swaps stages 1 and 2.
    #[test]
    fn the_worked_example_needs_the_permuted_graph() {
        let frozen = [0, 1, 2, 3, 4, 5, 6, 7].map(|i| [0, 1, 2, 4].contains(&i));
        let code = Code::with_crc(&frozen, crate::code::Crc::NONE);
        let llrs = [-3.42, 2.97, 3.16, 1.45, 1.01, 0.32, 2.00, -6.12];
        let orders = [StageOrder::identity(3), StageOrder::try_from(vec![0, 2, 1]).unwrap()];
        assert_eq!(orders[1].sources(), [0, 1, 4, 5, 2, 3, 6, 7]);

        let plain = PermutationSc::new(&code, &orders[..1]).decode_block(&llrs);
        assert_eq!(code.payload(&plain.word)[0], 1, "the first payload bit is wrong");
        let mut both = PermutationSc::new(&code, &orders);
        let block = both.decode_block(&llrs);
        assert_eq!((code.payload(&block.word), block.graph), (vec![0, 1, 1, 1], 1));
        let cost = both.run(&llrs, 1, f32::INFINITY).unwrap();
        let sent = super::super::frame::discrepancy(&code.encode(&[0, 1, 1, 1]), &llrs);
        assert!((cost - sent).abs() < 1e-5, "{cost} {sent}");
    }
}
