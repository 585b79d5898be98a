//! Keeps a downlink frame that was sent to another user from passing for ours.
//!
//! The codewords of two RNTIs can differ in as few as four positions. A list decoder that is given
//! another user's frame then often finds both the word that was sent and a neighbour of it that
//! passes our CRC. The RNTI masks only 16 of the 24 CRC bits, so the other eight identify the word
//! that was sent. The guard remembers such words, and refuses a later word that fits the channel
//! clearly worse.
//!
//! A word's metric is the sum of the LLR magnitudes whose signs disagree with its codeword.

use crate::code::{Code, transform};

/// A channel LLR that the guard can add up.
pub trait Llr: Copy {
    /// The value as an integer, in any fixed unit.
    fn steps(self) -> i64;
}

impl Llr for i16 {
    fn steps(self) -> i64 {
        self.into()
    }
}

impl Llr for f32 {
    fn steps(self) -> i64 {
        ((self * 256.0) as i32).into()
    }
}

/// Reviews the words of one block in the order in which the CRC tests them. For a code without an
/// RNTI it refuses nothing.
pub struct RntiGuard<'a, L> {
    code: &'a Code,
    channel: &'a [L],
    /// The greatest metric that a word may have, once a word for another RNTI has been rejected.
    bound: Option<i64>,
}

impl<'a, L: Llr> RntiGuard<'a, L> {
    pub fn new(code: &'a Code, channel: &'a [L]) -> Self {
        Self { code, channel, bound: None }
    }

    /// Whether a word for another RNTI has been rejected.
    pub fn is_armed(&self) -> bool {
        self.bound.is_some()
    }

    /// Whether `word` passes both the CRC and the guard. `metric` is called only if it matters.
    pub fn accepts(&mut self, word: &[u8], metric: impl FnOnce() -> i64) -> bool {
        let Some(distance) = self.code.rnti_distance(word) else { return self.code.checks_hold(word) };
        if distance == 0 {
            return self.bound.is_none_or(|bound| metric() <= bound);
        }
        let metric = metric();
        let bound = metric + self.margin(distance).min(2 * metric);
        self.bound = Some(self.bound.map_or(bound, |earlier| earlier.min(bound)));
        false
    }

    /// How much worse than a word for an RNTI that differs in `distance` bits ours may fit.
    ///
    /// Without a margin, noise would often turn our own frames into refusals. The unit is the sum of
    /// the negative LLRs for each payload or CRC bit. It follows the input's scale, leaves out the
    /// shortened bits, and is about the same for every format at its working SNR.
    fn margin(&self, distance: u32) -> i64 {
        let negative: i64 = self.channel.iter().map(|llr| (-llr.steps()).max(0)).sum();
        let unit = negative / (self.code.payload_bits() + self.code.check_bits()) as i64;
        if distance == 1 { unit - unit / 4 } else { 2 * unit }
    }
}

/// The metric of the word u, for a decoder that has no path metrics.
pub fn metric<L: Llr>(word: &[u8], channel: &[L]) -> i64 {
    let mut codeword = word.to_vec();
    transform(&mut codeword);
    codeword.iter().zip(channel).map(|(&bit, llr)| (llr.steps() * (2 * i64::from(bit) - 1)).max(0)).sum()
}
