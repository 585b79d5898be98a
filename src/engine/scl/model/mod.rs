//! The successive-cancellation list (SCL) engine that the generator emits, bit for bit, after
//! Balatsoukas-Stimming et al., "LLR-Based Successive Cancellation List Decoding of Polar Codes".

mod plain;
mod quick;
mod schedule;

pub use self::plain::Plain;
pub use self::quick::Quick;
pub use self::schedule::{CHUNK, Leaf, Step, checks, schedule};
use crate::decoder::rnti::RntiGuard;
use crate::decoder::{Block, BlockDecoder};
use crate::spec::Spec;
use crate::stream::input::Channel;

/// The ranges of the engine's numbers.
#[derive(Clone, Copy, Debug)]
struct Limits {
    /// Of an LLR's magnitude, which has a bit more than the channel's, and of a leaf's cost.
    llr: i16,
    /// Of a path's metric, which has two bits more than a cost.
    metric: i16,
}

impl Limits {
    fn new(spec: &Spec) -> Self {
        let bits = spec.quant().bits();
        Self { llr: (1 << bits) - 1, metric: (4 << bits) - 1 }
    }

    /// What comes off every metric before a leaf adds to it, given the least of them.
    #[inline(always)]
    fn relief(self, least: i16) -> i16 {
        least & (self.metric / 2 + 1)
    }

    /// A path's final metric. If the metrics were ever `reduced`, a further top bit shows that it is large.
    fn final_metric(self, metric: i16, reduced: bool) -> i16 {
        metric + i16::from(reduced) * (self.metric + 1)
    }
}

/// The list of one block.
pub trait Search: Send {
    /// Follows the schedule on N channel messages. False if most forks found their two branches
    /// alike, as they do in a frame of zeros, which must not pass for the all-zero codeword.
    fn search(&mut self, channel: &[i16]) -> bool;
    /// The word u of a path. Path 0 was the best at the last fork.
    fn word(&self, path: usize) -> Vec<u8>;
    /// How badly a path fits the channel. It is 0 if no LLR disagrees with it.
    fn metric(&self, path: usize) -> i16;
}

/// A search, and the choice among its paths.
pub struct ListSearch<S> {
    spec: Spec,
    search: S,
}

impl<S: Search> ListSearch<S> {
    pub fn new(spec: &Spec, search: S) -> Self {
        Self { spec: spec.clone(), search }
    }
}

impl<S: Search> BlockDecoder for ListSearch<S> {
    /// Offers the paths to the CRC in turn, while it has tests left. If none passes, the word is path 0's.
    fn decode_block(&mut self, channel: &Channel<i16>, mut block: Block) -> Block {
        let allowed = super::tests_left(&self.spec, block.rejections) as usize;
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
