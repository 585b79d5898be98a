//! Moves a payload's bits into a word and out of it, a run of neighbours at a time.

/// Most runs are no longer than this, and a copy of a constant length needs no call.
const BURST: usize = 32;

/// Bits that are neighbours both in the payload and in the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Span {
    in_payload: usize,
    in_word: usize,
    bits: usize,
}

/// Where each bit of a payload lies in a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Spans {
    by_payload: Vec<Span>,
    by_word: Vec<Span>,
    /// A one at each position of the word that holds a payload bit.
    mask: Vec<u8>,
}

impl Spans {
    pub fn new(length: usize, positions: &[usize]) -> Self {
        let mut next = 0;
        let span = |run: &[usize]| {
            next += run.len();
            Span { in_payload: next - run.len(), in_word: run[0], bits: run.len() }
        };
        let by_payload: Vec<Span> = positions.chunk_by(|a, b| a + 1 == *b).map(span).collect();
        let (mut by_word, mut mask) = (by_payload.clone(), vec![0; length]);
        by_word.sort_by_key(|span| span.in_word);
        positions.iter().for_each(|&position| mask[position] = 1);
        Self { by_payload, by_word, mask }
    }

    /// The word that holds `payload`, and zeros everywhere else.
    pub fn scatter(&self, payload: &[u8]) -> Vec<u8> {
        let mut word = vec![0; self.mask.len()];
        for span in &self.by_word {
            copy_at_least(&mut word[span.in_word..], &payload[span.in_payload..], span.bits);
        }
        word.iter_mut().zip(&self.mask).for_each(|(bit, mask)| *bit &= mask);
        word
    }

    /// The payload that `word` holds.
    pub fn gather(&self, word: &[u8]) -> Vec<u8> {
        let mut payload = vec![0; self.by_payload.last().map_or(0, |span| span.in_payload + span.bits)];
        for span in &self.by_payload {
            copy_at_least(&mut payload[span.in_payload..], &word[span.in_word..], span.bits);
        }
        payload
    }
}

/// Copies so many bits, and maybe some that follow them. The caller must therefore fill `to` from its start.
#[inline(always)]
fn copy_at_least(to: &mut [u8], from: &[u8], bits: usize) {
    match (to.first_chunk_mut::<BURST>(), from.first_chunk()) {
        (Some(to), Some(from)) if bits <= BURST => *to = *from,
        _ => to[..bits].copy_from_slice(&from[..bits]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_of_any_length_and_order_reach_their_positions() {
        let positions: Vec<usize> =
            (200..256).chain([7, 5, 6]).chain(40..72).chain(100..133).chain([0]).collect();
        let (spans, mut expected) = (Spans::new(256, &positions), vec![0; 256]);
        let payload: Vec<u8> = (0..positions.len()).map(|bit| u8::from(bit % 3 > 0)).collect();
        positions.iter().zip(&payload).for_each(|(&position, &bit)| expected[position] = bit);
        assert_eq!(spans.scatter(&payload), expected);
        assert_eq!(spans.gather(&expected), payload);
    }
}
