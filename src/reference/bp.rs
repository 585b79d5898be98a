//! Exact belief propagation on a list of graphs, with a full sweep each way in an iteration.
//!
//! The serial list is that of Doan et al., "On the Decoding of Polar Codes on Permuted Factor
//! Graphs". The parallel one and the CRC aid are those of Geiselhart et al., "CRC-Aided Belief
//! Propagation List Decoding of Polar Codes".

use itertools::Itertools;

use super::bcjr::Bcjr;
use super::frame::{BlockDecoder, discrepancy};
use super::lattice::{Lattice, carry_to_word};
use super::matrix::CheckMatrix;
use super::options::{CrcDecoder, DecoderChoice, Kind, Permute, Termination};
use super::ratio::{self, CERTAIN, Exact, UNKNOWN};
use super::sum_product::SumProduct;
use crate::code::{Code, transform};
use crate::decoder::Block;
use crate::engine::bpl::BplSpec;
use crate::error::Result;
use crate::graph::StageOrder;
use crate::simd::vectorised;

enum Aid {
    Bcjr(Bcjr),
    SumProduct(SumProduct),
}

struct Graph {
    sources: Vec<usize>,
    /// The stages in the order of the sweep towards the channel.
    schedule: Vec<usize>,
    /// The rows of the free positions, in the code's order.
    free_rows: Vec<usize>,
}

impl Graph {
    fn new(code: &Code, order: &StageOrder, permute: Permute) -> Self {
        let identity = StageOrder::identity(code.stages());
        let (wiring, schedule) =
            if permute == Permute::Graph { (order, &identity) } else { (&identity, order) };
        let rows = wiring.recover(&(0..code.length()).collect_vec());
        Self {
            sources: wiring.sources(),
            schedule: schedule.stages().to_vec(),
            free_rows: code.frozen().iter().positions(|&f| !f).map(|position| rows[position]).collect(),
        }
    }
}

pub struct Bp {
    code: Code,
    limit: u32,
    /// Whether every graph runs and the closest word wins. Otherwise the first good word does.
    parallel: bool,
    termination: Termination,
    graphs: Vec<Graph>,
    aid: Option<Aid>,
    priors: Vec<f32>,
    lattice: Lattice<f32>,
    /// The CRC decoder's input and output.
    exchange: Vec<f32>,
    /// The decisions on u, and those on x carried to u, in the graph's order.
    decided: [Vec<u8>; 2],
    spare: Vec<u8>,
    /// The last decisions that were put in natural order.
    word: Vec<u8>,
}

impl Bp {
    pub fn new(spec: &BplSpec, choice: &DecoderChoice) -> Result<Self> {
        let (code, permute) = (spec.code(), choice.permute.unwrap_or_default());
        let aid = match choice.crc_decoder.unwrap_or_default() {
            _ if choice.decoder != Kind::CaBpl => None,
            CrcDecoder::Bcjr => Some(Aid::Bcjr(Bcjr::new(code)?)),
            CrcDecoder::Spa => Some(Aid::SumProduct(SumProduct::new(CheckMatrix::thinned_crc(code)))),
        };
        let bits = vec![0; code.length()];
        Ok(Self {
            code: code.clone(),
            limit: spec.iterations(),
            parallel: choice.decoder != Kind::Bp,
            termination: choice.terminate.unwrap_or_default(),
            graphs: spec.graphs().iter().map(|order| Graph::new(code, order, permute)).collect(),
            aid,
            priors: code.frozen().iter().map(|&f| if f { CERTAIN } else { UNKNOWN }).collect(),
            lattice: Lattice::new(code.stages(), UNKNOWN),
            exchange: vec![UNKNOWN; code.payload_bits() + code.check_bits()],
            decided: [bits.clone(), bits.clone()],
            spare: bits.clone(),
            word: bits,
        })
    }

    /// Runs one graph and leaves its decisions in `word`. Returns the iterations, and whether the
    /// word is good.
    #[inline(always)]
    fn run(&mut self, channel: &[f32], graph: usize) -> (u32, bool) {
        self.lattice.start(&self.graphs[graph].sources, channel, &self.priors, UNKNOWN);
        if let Some(Aid::SumProduct(decoder)) = &mut self.aid {
            decoder.reset();
        }
        for iteration in 1..=self.limit {
            for &stage in self.graphs[graph].schedule.iter().rev() {
                self.lattice.update_l(Exact, stage);
            }
            self.exchange_with_crc(graph);
            for &stage in &self.graphs[graph].schedule {
                self.lattice.update_r(Exact, stage);
            }
            // A permuted schedule takes several sweeps to bring the channel to u, and until then
            // u looks like the all-zero word.
            let informed = self.decide(0, 0);
            if informed && (self.termination == Termination::Crc || self.encodes()) {
                self.unpermute(graph, 0);
                let ok = self.code.checks_hold(&self.word);
                if ok || self.termination == Termination::GMatrix {
                    return (iteration, ok);
                }
            }
        }
        // Encoding a wrong u would spread its errors over a systematic payload, so that comes from x.
        let systematic = self.code.is_systematic();
        if systematic {
            self.encodes();
        }
        self.unpermute(graph, usize::from(systematic));
        (self.limit, false)
    }

    /// Feeds the L messages at u to the CRC's decoder, whose answers become the R messages there.
    fn exchange_with_crc(&mut self, graph: usize) {
        let Some(aid) = &mut self.aid else { return };
        let rows = &self.graphs[graph].free_rows;
        self.exchange.iter_mut().zip(rows).for_each(|(ratio, &row)| *ratio = self.lattice.l[0][row]);
        match aid {
            Aid::Bcjr(decoder) => decoder.extrinsic(&mut self.exchange),
            Aid::SumProduct(decoder) => {
                decoder.iterate(&self.exchange);
                let answers = self.exchange.iter_mut().zip(decoder.extrinsic());
                answers.for_each(|(ratio, &answer)| *ratio = ratio::clip(answer as f32));
            }
        }
        self.exchange.iter().zip(rows).for_each(|(&ratio, &row)| self.lattice.r[0][row] = ratio);
    }

    /// Takes the signs of R + L in a column (Doan's equation 4). Returns false if any of those sums is
    /// exactly zero.
    #[inline(always)]
    fn decide(&mut self, column: usize, side: usize) -> bool {
        let mut informed = true;
        let messages = self.lattice.r[column].iter().zip(&self.lattice.l[column]);
        for (bit, (&r, &l)) in self.decided[side].iter_mut().zip(messages) {
            *bit = u8::from((r * l < UNKNOWN) & (r < CERTAIN));
            informed &= r * l != UNKNOWN;
        }
        informed
    }

    /// The G-matrix test: the decisions on u encode to those on x.
    #[inline(always)]
    fn encodes(&mut self) -> bool {
        self.decide(self.code.stages(), 1);
        carry_to_word(&mut self.decided[1], &mut self.spare, self.code.stages());
        self.decided[0] == self.decided[1]
    }

    /// Puts the decisions of one `side` into `word`, in the natural order.
    fn unpermute(&mut self, graph: usize, side: usize) {
        self.graphs[graph].sources.iter().zip(&self.decided[side]).for_each(|(&i, &bit)| self.word[i] = bit);
    }
}

impl BlockDecoder for Bp {
    fn decode_block(&mut self, llrs: &[f32]) -> Block {
        let channel = llrs.iter().map(|&llr| ratio::from_llr(llr)).collect_vec();
        let mut block = Block::default();
        let mut least = f32::INFINITY;
        for graph in 0..self.graphs.len() {
            let (iterations, ok) = vectorised!(self.run(&channel, graph));
            block.iterations += iterations;
            if ok && !self.parallel {
                return Block { word: self.word.clone(), ok, graph, ..block };
            }
            if ok && !(block.ok && block.word == self.word) {
                let mut codeword = self.word.clone();
                transform(&mut codeword);
                let distance = discrepancy(&codeword, llrs);
                if distance < least {
                    least = distance;
                    block = Block { word: self.word.clone(), ok, graph, ..block };
                }
            } else if graph == 0 {
                block.word.clone_from(&self.word);
            }
        }
        block
    }
}
