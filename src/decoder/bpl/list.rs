//! Tries the graphs of the list in turn until a candidate passes the CRC.

use crate::code::Chain;
use crate::decoder::{Block, Decoded, Decoder, Run, Verdict};
use crate::spec::Spec;

use super::Arithmetic;

/// The end of belief propagation on one graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attempt {
    /// The last decision on u, in natural order.
    pub word: Vec<u8>,
    /// Whether the stop rule puts the word forward for the CRC.
    pub candidate: bool,
    /// Clock cycles of the BP unit, the deciding one included.
    pub cycles: u32,
}

/// Belief propagation on any one graph of a spec's list.
pub trait GraphDecoder: Send {
    type Arithmetic: Arithmetic;

    fn arithmetic(&self) -> &Self::Arithmetic;
    /// Decodes N channel messages, given in natural order, on list entry `graph`.
    fn attempt(&mut self, channel: &[Message<Self>], graph: usize) -> Attempt;
}

type Message<G> = <<G as GraphDecoder>::Arithmetic as Arithmetic>::Message;

pub struct ListDecoder<G> {
    chain: Chain,
    /// The frame needs no rate recovery.
    sent_as_it_is: bool,
    list_size: usize,
    unit: G,
}

impl<G: GraphDecoder> ListDecoder<G> {
    pub fn new(spec: &Spec, unit: G) -> Self {
        let sent_as_it_is = *spec.chain() == Chain::plain(spec.code().clone());
        Self { chain: spec.chain().clone(), sent_as_it_is, list_size: spec.graphs().len(), unit }
    }

    /// Decodes a frame that is already in the message format, such as the core's input integers.
    pub fn decode_messages(&mut self, llrs: &[Message<G>]) -> Decoded {
        let arithmetic = self.unit.arithmetic();
        let channels = self.chain.recover(llrs, arithmetic.certain(), |a, b| {
            arithmetic.add(a, arithmetic.add(b, Default::default()))
        });
        let blocks = channels.iter().map(|channel| self.decode_block(channel)).collect();
        Decoded::new(&self.chain, blocks)
    }

    /// Decodes the N channel messages of one block. If every graph fails, the word is the first one's.
    pub fn decode_block(&mut self, channel: &[Message<G>]) -> Block {
        let code = self.chain.code();
        let mut block = Block { word: Vec::new(), ok: false, graph: 0, iterations: 0, runs: Vec::new() };
        for graph in 0..self.list_size {
            let Attempt { word, candidate, cycles } = self.unit.attempt(channel, graph);
            let verdict = match candidate {
                false => Verdict::Exhausted,
                true if code.checks_hold(&word) => Verdict::Accepted,
                true => Verdict::Rejected,
            };
            let period = code.stages() as u32 - 1;
            block.iterations += cycles / period;
            block.runs.push(Run { iterations: cycles / period, steps: cycles % period, verdict });
            if verdict == Verdict::Accepted {
                return Block { word, ok: true, graph, ..block };
            }
            if graph == 0 {
                block.word = word;
            }
        }
        block
    }
}

impl<G: GraphDecoder> Decoder for ListDecoder<G> {
    fn decode(&mut self, llrs: &[f32]) -> Decoded {
        let messages = self.unit.arithmetic().inputs(llrs);
        if self.sent_as_it_is {
            assert_eq!(messages.len(), self.chain.transmitted_bits());
            let block = self.decode_block(&messages);
            return Decoded::new(&self.chain, vec![block]);
        }
        self.decode_messages(&messages)
    }
}
