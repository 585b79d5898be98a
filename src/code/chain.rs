//! From a frame's payload to its transmitted bits, and from received LLRs back to code blocks.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{BitSelection, Code};
use crate::simd;

/// One bit of one of a frame's code blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub block: usize,
    pub position: usize,
}

/// How bit selection makes E bits of a block's N.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum RateMatching {
    /// Leave out the last N - E code bits, which the frozen set makes zero
    #[value(name = "shorten")]
    #[serde(rename = "shorten")]
    Shortening,
    /// Leave out the first N - E code bits, of which the decoder then knows nothing
    #[value(name = "puncture")]
    #[serde(rename = "puncture")]
    Puncturing,
    /// Send all N code bits, and go on again from the first
    #[value(name = "repeat")]
    #[serde(rename = "repeat")]
    Repetition,
}

/// Segmentation and rate matching around a [`Code`]. A plain code has one block, sent as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain {
    pub(super) code: Code,
    pub(super) blocks: usize,
    pub(super) payload_bits: usize,
    /// The filler zeros before the payload. Any room after the payload is filled with zeros too.
    pub(super) leading_fillers: usize,
    pub(super) slots: Vec<Option<Slot>>,
    pub(super) shortened: Vec<usize>,
    pub(super) rate_matching: Option<RateMatching>,
    pub(super) interleaved: bool,
    /// The frame is a run of one codeword's bits in natural order, so `slots` need not be read.
    pub(super) direct: bool,
    pub(super) selection: Option<BitSelection>,
}

impl Chain {
    pub fn plain(code: Code) -> Self {
        Self {
            blocks: 1,
            payload_bits: code.payload_bits(),
            leading_fillers: 0,
            slots: (0..code.length()).map(|position| Some(Slot { block: 0, position })).collect(),
            shortened: Vec::new(),
            rate_matching: None,
            interleaved: false,
            direct: true,
            selection: None,
            code,
        }
    }

    /// A plain code of which only the bits of `selection` are sent.
    pub fn selected(code: Code, selection: BitSelection) -> Self {
        Self {
            slots: selection.positions().map(|position| Some(Slot { block: 0, position })).collect(),
            shortened: (selection.window().end..code.length()).collect(),
            rate_matching: Some(selection.kind()),
            direct: !selection.repeats(),
            selection: Some(selection),
            ..Self::plain(code)
        }
    }

    /// Bit i is sent from the position whose index has the bits of i in reverse.
    pub fn bit_reversed(code: Code) -> Self {
        let slot = |i: usize| {
            Some(Slot { block: 0, position: i.reverse_bits() >> (usize::BITS - code.stages() as u32) })
        };
        Self { slots: (0..code.length()).map(slot).collect(), direct: false, ..Self::plain(code) }
    }

    /// The code of each block.
    pub fn code(&self) -> &Code {
        &self.code
    }

    pub fn blocks(&self) -> usize {
        self.blocks
    }

    /// K, or A for NR.
    pub fn payload_bits(&self) -> usize {
        self.payload_bits
    }

    /// The zeros before the payload, in the first block.
    pub fn leading_fillers(&self) -> usize {
        self.leading_fillers
    }

    /// E, which is N without rate matching.
    pub fn transmitted_bits(&self) -> usize {
        self.slots.len()
    }

    /// The transmitted bits of one block.
    pub fn block_bits(&self) -> usize {
        self.slots.len() / self.blocks
    }

    /// How a block's bits are selected, after any sub-block interleaver. `None` if each is sent as it is.
    pub fn rate_matching(&self) -> Option<RateMatching> {
        self.rate_matching
    }

    /// The rate matching of a plain code. It is `None` for a 5G format.
    pub fn selection(&self) -> Option<BitSelection> {
        self.selection
    }

    /// The positions that a plain code sends, and that its frozen set may leave free. For a 5G format, these
    /// are all N positions.
    pub fn window(&self) -> Range<usize> {
        self.selection.map_or(0..self.code.length(), |selection| selection.window())
    }

    /// Whether the selected bits go through the triangular channel interleaver.
    pub fn is_interleaved(&self) -> bool {
        self.interleaved
    }

    /// The rate that Eb/N0 refers to.
    pub fn rate(&self) -> f64 {
        self.payload_bits as f64 / self.transmitted_bits() as f64
    }

    /// The source of each transmitted bit; `None` is a padding zero.
    pub fn slots(&self) -> &[Option<Slot>] {
        &self.slots
    }

    /// Codeword positions that are always zero and never sent.
    pub fn shortened(&self) -> &[usize] {
        &self.shortened
    }

    pub fn encode(&self, payload: &[u8]) -> Vec<u8> {
        assert_eq!(payload.len(), self.payload_bits);
        if self.direct {
            let mut bits = self.code.encode(payload);
            bits.truncate(self.window().end);
            bits.drain(..self.window().start);
            return bits;
        }
        let mut filled = vec![0; self.blocks * self.code.payload_bits()];
        filled[self.leading_fillers..][..payload.len()].copy_from_slice(payload);
        let codewords: Vec<Vec<u8>> =
            filled.chunks(self.code.payload_bits()).map(|part| self.code.encode(part)).collect();
        self.slots.iter().map(|slot| slot.map_or(0, |s| codewords[s.block][s.position])).collect()
    }

    /// Rate recovery: N LLRs for each block. Repeated bits are combined by `add` in order of
    /// arrival, punctured bits get zero and shortened bits get `certain`.
    pub fn recover<L: Copy, T: Copy + Default>(
        &self,
        llrs: &[L],
        certain: T,
        add: impl Fn(T, L) -> T + Copy,
    ) -> Vec<Vec<T>> {
        assert_eq!(llrs.len(), self.transmitted_bits());
        if self.direct {
            let mut block = simd::map(llrs, move |llr| add(T::default(), llr));
            block.splice(..0, std::iter::repeat_n(T::default(), self.window().start));
            block.resize(self.code.length(), certain);
            return vec![block];
        }
        let mut empty = vec![T::default(); self.code.length()];
        self.shortened.iter().for_each(|&i| empty[i] = certain);
        let mut blocks = vec![empty; self.blocks];
        for (slot, &llr) in self.slots.iter().zip(llrs) {
            if let Some(slot) = slot {
                let sum = &mut blocks[slot.block][slot.position];
                *sum = add(*sum, llr);
            }
        }
        blocks
    }

    /// The frame's payload, given the decided word u of each block.
    pub fn payload<'a>(&self, words: impl IntoIterator<Item = &'a [u8]>) -> Vec<u8> {
        let mut bits = itertools::concat(words.into_iter().map(|word| self.code.payload(word)));
        bits.drain(..self.leading_fillers);
        bits.truncate(self.payload_bits);
        bits
    }
}
