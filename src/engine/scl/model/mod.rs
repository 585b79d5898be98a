//! The successive-cancellation list (SCL) engine that the generator emits, bit for bit, after
//! Balatsoukas-Stimming et al., "LLR-Based Successive Cancellation List Decoding of Polar Codes".

mod fast;
mod lanes;
mod plain;
mod schedule;

use self::fast::Fast;
use self::plain::Plain;
pub use self::schedule::{Leaf, SKIPPED, Step, first_position, parity_positions, schedule};
use super::Scl;
use crate::decoder::rnti::RntiGuard;
use crate::decoder::{Block, BlockDecoder, ModelKind};
use crate::spec::Spec;
use crate::stream::input::Channel;

/// The values at which the engine's numbers saturate.
#[derive(Clone, Copy, Debug)]
struct Limits {
    /// The greatest magnitude of an LLR, which is a bit wider than the channel's.
    llr: i16,
    /// The most that one turn of a leaf adds to a metric.
    cost: i16,
    /// The greatest path metric, which is two bits wider than an LLR's magnitude.
    metric: i16,
}

impl Limits {
    fn new(spec: &Spec, engine: Scl) -> Self {
        let bits = spec.quant().bits();
        Self { llr: (1 << bits) - 1, cost: (1 << engine.cost_bits(spec)) - 1, metric: (4 << bits) - 1 }
    }

    /// What is subtracted from every metric before a turn: the top bit, if even the `least` metric has it.
    #[inline(always)]
    fn normalisation(self, least: i16) -> i16 {
        least & (self.metric / 2 + 1)
    }

    /// A path's final metric. If the metrics were ever `normalised`, a further top bit shows that it is large.
    fn final_metric(self, metric: i16, normalised: bool) -> i16 {
        metric + i16::from(normalised) * (self.metric + 1)
    }
}

/// The list decoding of one block, up to the choice among its paths.
trait Search: Send {
    /// Follows the schedule on N channel messages. The result is false if path 0's two costs were
    /// equal in most forks, as they are in a frame of zeros, which must not pass for the all-zero codeword.
    fn search(&mut self, channel: &[i16]) -> bool;
    /// The word u of a path. Path 0 was the best at the last fork.
    fn word(&self, path: usize) -> Vec<u8>;
    /// How badly a path fits the channel. It is 0 if no LLR disagrees with it.
    fn metric(&self, path: usize) -> i16;
}

/// A search, followed by the CRC's choice among its paths.
struct CrcAided {
    engine: Scl,
    spec: Spec,
    search: Box<dyn Search>,
}

pub fn decoder(engine: Scl, spec: &Spec, kind: ModelKind) -> Box<dyn BlockDecoder> {
    let search: Box<dyn Search> = match (kind, engine.paths.div_ceil(lanes::WIDTH)) {
        (ModelKind::Plain, _) => Box::new(Plain::new(spec, engine)),
        (ModelKind::Fast, 1) => Box::new(Fast::<1>::new(spec, engine)),
        (ModelKind::Fast, 2) => Box::new(Fast::<2>::new(spec, engine)),
        (ModelKind::Fast, _) => Box::new(Fast::<4>::new(spec, engine)),
    };
    Box::new(CrcAided { engine, spec: spec.clone(), search })
}

impl BlockDecoder for CrcAided {
    /// Offers the paths to the CRC in turn, while it has tests left. If none passes, the word is path 0's.
    fn decode_block(&mut self, channel: &Channel<i16>, mut block: Block) -> Block {
        let allowed = self.engine.tests_left(&self.spec, block.rejections);
        let tried = if self.search.search(&channel.messages) { allowed } else { 0 };
        let mut words = (0..tried).map(|path| (path, self.search.word(path)));
        let mut guard = RntiGuard::new(self.spec.code(), &channel.messages);
        let good = words.find(|(path, word)| guard.accepts(word, || self.search.metric(*path).into()));
        block.ok = good.is_some();
        block.offers = good.as_ref().map_or(tried, |(path, _)| *path) + 1;
        (block.graph, block.word) = good.unwrap_or_else(|| (0, self.search.word(0)));
        block
    }
}
