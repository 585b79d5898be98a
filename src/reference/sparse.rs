//! Cammerer's decoder: an LDPC decoder on the pruned factor graph.

use super::frame::{BlockDecoder, checked};
use super::pruning::TannerGraph;
use super::ratio;
use super::sum_product::SumProduct;
use crate::code::{Code, transform};
use crate::decoder::Block;

pub struct Sparse {
    code: Code,
    limit: u32,
    graph: SumProduct,
    priors: Vec<f32>,
}

impl Sparse {
    pub fn new(code: &Code, limit: u32) -> Self {
        let matrix = TannerGraph::pruned(code.frozen()).matrix();
        let priors = vec![ratio::UNKNOWN; matrix.width];
        Self { code: code.clone(), limit, graph: SumProduct::new(matrix), priors }
    }
}

impl BlockDecoder for Sparse {
    /// Iterates until every check of the matrix holds. The CRC then only judges the word.
    fn decode_block(&mut self, llrs: &[f32]) -> Block {
        let hidden = self.priors.len() - llrs.len();
        self.priors[hidden..].iter_mut().zip(llrs).for_each(|(prior, &llr)| *prior = ratio::from_llr(llr));
        self.graph.reset();
        let mut iterations = 0;
        loop {
            self.graph.iterate(&self.priors);
            iterations += 1;
            let bit = |i: usize| self.graph.extrinsic()[i] * f64::from(self.priors[i]) < 1.0;
            let codeword = self.graph.matrix().holds(bit);
            if codeword || iterations == self.limit {
                let mut word: Vec<u8> = (hidden..self.priors.len()).map(|i| u8::from(bit(i))).collect();
                transform(&mut word);
                let block = checked(&self.code, word);
                return Block { ok: block.ok && codeword, iterations, ..block };
            }
        }
    }
}
