//! Tries the graphs of the list in turn, until a candidate passes the CRC, or the budget or the CRC
//! tests are used up.

use super::kicks::Kicks;
use super::run::{Limits, run};
use super::{Arithmetic, Channel, Kernel, Message};
use crate::decoder::rnti::{self, Llr, RntiGuard};
use crate::decoder::{Block, BlockDecoder, Decoded, Decoder, Verdict};
use crate::engine::bpl::BplSpec;

pub struct ListDecoder<K> {
    spec: BplSpec,
    kernel: K,
}

impl<K: Kernel<Arithmetic: Arithmetic<Message: Llr>>> ListDecoder<K> {
    pub fn new(spec: &BplSpec, kernel: K) -> Self {
        Self { spec: spec.clone(), kernel }
    }

    /// Decodes a frame that is already quantised, such as the core's input integers.
    pub fn decode_messages(&mut self, inputs: &[Message<K>]) -> Decoded {
        let Self { spec, kernel } = self;
        let channels = kernel.arithmetic().channels(spec.chain(), inputs);
        let blocks = channels.iter().map(|channel| {
            kernel.accelerated(
                #[inline(always)]
                |kernel| decode_block(kernel, spec, channel),
            )
        });
        Decoded::new(spec.chain(), blocks.collect())
    }
}

/// Decodes one block. If every run fails, the block's word is that of the first graph.
#[inline(always)]
fn decode_block<K: Kernel<Arithmetic: Arithmetic<Message: Llr>>>(
    kernel: &mut K,
    spec: &BplSpec,
    channel: &Channel<Message<K>>,
) -> Block {
    let budget = spec.block_budget().unwrap_or(u32::MAX);
    let tests = spec.bp_tests().unwrap_or(u32::MAX);
    let mut block = Block { shift: channel.shift, ..Block::default() };
    let mut guard = RntiGuard::new(spec.code(), &channel.messages);
    for graph in spec.first_graph()..spec.graphs().len() {
        let mut kicks = Kicks::new(spec);
        let mut rejected = false;
        while block.iterations < budget {
            // The Verilog picks from the beliefs at the start of the rejected run's last iteration. The kernel
            // still holds those, because only an iteration's last step changes them.
            let pick = rejected.then(|| kicks.pick(kernel));
            kernel.start(&channel.messages, graph);
            let iterations = pick.map_or(spec.iterations(), |pick| {
                kicks.spend(kernel, pick);
                spec.kick_iterations()
            });
            let limits = Limits { iterations, budget: budget - block.iterations, tests };
            let (mut run, word) = run(kernel, spec, graph, limits, &mut kicks, &mut block.rejections);
            if run.verdict != Verdict::Exhausted {
                let accepted = guard.accepts(&word, || rnti::metric(&word, &channel.messages));
                if run.verdict == Verdict::Accepted && !accepted {
                    (run.verdict, block.rejections) = (Verdict::Rejected, block.rejections + 1);
                }
                block.first_foreign = block.first_foreign.or(guard.is_armed().then_some(block.runs.len()));
            }
            block.iterations += run.iterations;
            block.runs.push(run);
            if run.verdict == Verdict::Accepted {
                return Block { word, ok: true, graph, ..block };
            }
            if graph == spec.first_graph() {
                block.word = word;
            }
            rejected = run.verdict == Verdict::Rejected;
            if block.rejections == tests || (rejected && spec.hands_over()) {
                return block;
            }
            if !(rejected && graph > 0 && kicks.any_left()) {
                break;
            }
        }
    }
    block
}

impl<K: Kernel<Arithmetic: Arithmetic<Message: Llr>>> Decoder for ListDecoder<K> {
    fn decode(&mut self, llrs: &[f32]) -> Decoded {
        self.decode_messages(&self.kernel.arithmetic().inputs(llrs))
    }
}

impl<K: Kernel<Arithmetic: Arithmetic<Message = i16>>> BlockDecoder for ListDecoder<K> {
    fn decode_block(&mut self, channel: &Channel<i16>, _earlier: Block) -> Block {
        self.kernel.accelerated(
            #[inline(always)]
            |kernel| decode_block(kernel, &self.spec, channel),
        )
    }
}
