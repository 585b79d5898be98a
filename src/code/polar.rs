//! A polar code with the parity checks of its outer code.

use super::spans::Spans;
use super::{Crc, systematic};
use crate::simd::vectorised;

/// Applies one stage of the transform: position i takes the XOR with position i + 2^stage.
#[inline(always)]
pub fn xor_stage(bits: &mut [u8], stage: usize) {
    let half = 1 << stage;
    for block in bits.chunks_exact_mut(2 * half) {
        let (top, bottom) = block.split_at_mut(half);
        top.iter_mut().zip(bottom).for_each(|(t, b)| *t ^= *b);
    }
}

/// Turns u into x = u F^(⊗n), or back: the transform is its own inverse.
pub fn transform(bits: &mut [u8]) {
    let stages = bits.len().ilog2() as usize;
    if stages < 6 {
        return (0..stages).for_each(|stage| xor_stage(bits, stage));
    }
    vectorised!({
        // The three shortest stages are much quicker on eight bits at a time, and the next four with a constant
        // length. Each of those is a pass of its own, as a processor is slow to read whole what it has just written
        // in pieces.
        for eight in bits.as_chunks_mut().0 {
            let mut word = u64::from_le_bytes(*eight);
            word ^= word >> 8 & 0x00FF_00FF_00FF_00FF;
            word ^= word >> 16 & 0x0000_FFFF_0000_FFFF;
            *eight = (word ^ word >> 32).to_le_bytes();
        }
        xor_stage(bits, 3);
        xor_stage(bits, 4);
        xor_stage(bits, 5);
        xor_stage(bits, 6);
        for stage in 7..stages {
            xor_stage(bits, stage);
        }
    });
}

/// Says what each position of the word u carries: a frozen zero, a payload bit or a check bit.
///
/// Check bits are affine in the payload. That covers a CRC, and also the RNTI mask, the
/// interleaver and the parity-check bits of 5G NR. In a `u64` of checks, bit j is check j.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    frozen: Vec<bool>,
    payload_positions: Vec<usize>,
    payload_spans: Spans,
    check_positions: Vec<usize>,
    syndrome_columns: Vec<u64>,
    check_constant: u64,
    /// The syndromes besides zero that count as good: one for each further RNTI of the receiver.
    other_masks: Vec<u64>,
    /// The checks that an RNTI masks. Only a downlink format has any.
    rnti_checks: u64,
    /// In a systematic code, where payload and check bits lie in x.
    layout: Option<Box<Code>>,
}

impl Code {
    /// Payload, then CRC, fill the positions that are not frozen, in ascending order.
    ///
    /// # Panics
    /// If the length is no power of two, or the free positions cannot hold the CRC.
    pub fn with_crc(frozen: &[bool], crc: Crc) -> Self {
        let mut payload: Vec<usize> = (0..frozen.len()).filter(|&i| !frozen[i]).collect();
        let checks = payload.split_off(payload.len() - crc.bits());
        let rows = crc.rows(payload.len());
        Self::with_checks(frozen.len(), payload, checks, &rows, 0)
    }

    /// The check bits are `constant` XOR the `rows` of the payload bits that are set.
    ///
    /// # Panics
    /// If the length is no power of two, or a position lies beyond it.
    pub fn with_checks(
        length: usize,
        payload_positions: Vec<usize>,
        check_positions: Vec<usize>,
        rows: &[u64],
        constant: u64,
    ) -> Self {
        assert!(length.is_power_of_two());
        let mut frozen = vec![true; length];
        let mut syndrome_columns = vec![0; length];
        let payload = payload_positions.iter().zip(rows.iter().copied());
        let checks = check_positions.iter().enumerate().map(|(j, position)| (position, 1 << j));
        for (&position, column) in payload.chain(checks) {
            frozen[position] = false;
            syndrome_columns[position] = column;
        }
        Self {
            frozen,
            payload_spans: Spans::new(length, &payload_positions),
            payload_positions,
            check_positions,
            syndrome_columns,
            check_constant: constant,
            other_masks: Vec::new(),
            rnti_checks: 0,
            layout: None,
        }
    }

    /// The same code with `constant` added to its check bits.
    pub fn with_check_constant(self, check_constant: u64) -> Self {
        Self { check_constant, ..self }
    }

    /// Moves payload and CRC from the free positions of u to those of x. The positions and columns
    /// then still describe the valid words u, but the bits there are not the payload.
    pub fn systematic(self) -> Self {
        let checks = systematic::checks_on_word(&self);
        Self { layout: Some(Box::new(self)), ..checks }
    }

    pub fn is_systematic(&self) -> bool {
        self.layout.is_some()
    }

    /// The length N.
    pub fn length(&self) -> usize {
        self.frozen.len()
    }

    /// n = log2 N.
    pub fn stages(&self) -> usize {
        self.length().ilog2() as usize
    }

    /// K, which leaves out the check bits.
    pub fn payload_bits(&self) -> usize {
        self.payload_positions.len()
    }

    /// P, the number of CRC and parity-check bits.
    pub fn check_bits(&self) -> usize {
        self.check_positions.len()
    }

    pub fn frozen(&self) -> &[bool] {
        &self.frozen
    }

    /// Where each payload bit lies in u.
    pub fn payload_positions(&self) -> &[usize] {
        &self.payload_positions
    }

    /// Where each check bit lies in u.
    pub fn check_positions(&self) -> &[usize] {
        &self.check_positions
    }

    /// For each position of u, the checks that it takes part in.
    pub fn syndrome_columns(&self) -> &[u64] {
        &self.syndrome_columns
    }

    /// What the columns of a valid word's set bits add up to.
    pub fn check_constant(&self) -> u64 {
        self.check_constant
    }

    /// The word u that carries `payload`.
    pub fn word(&self, payload: &[u8]) -> Vec<u8> {
        assert_eq!(payload.len(), self.payload_bits());
        if let Some(layout) = &self.layout {
            return systematic::word(layout, payload);
        }
        let mut word = self.payload_spans.scatter(payload);
        let checks = self.syndrome(&word);
        for (j, &position) in self.check_positions.iter().enumerate() {
            word[position] = (checks >> j & 1) as u8;
        }
        word
    }

    /// The codeword x that carries `payload`.
    pub fn encode(&self, payload: &[u8]) -> Vec<u8> {
        let mut bits = self.word(payload);
        transform(&mut bits);
        bits
    }

    /// The checks that `word` breaks. Frozen positions play no part.
    pub fn syndrome(&self, word: &[u8]) -> u64 {
        let terms = self
            .syndrome_columns
            .iter()
            .zip(word)
            .map(|(column, &bit)| column & u64::from(bit).wrapping_neg());
        vectorised!(terms.fold(self.check_constant, |sum, term| sum ^ term))
    }

    pub fn checks_hold(&self, word: &[u8]) -> bool {
        let syndrome = self.syndrome(word);
        syndrome == 0 || self.other_masks.contains(&syndrome)
    }

    /// The same code for a receiver that also takes words whose check bits have one of these added.
    pub(super) fn with_other_masks(self, other_masks: Vec<u64>) -> Self {
        Self { other_masks, ..self }
    }

    /// The same code with an RNTI added to these checks.
    pub(super) fn with_rnti_checks(self, rnti_checks: u64) -> Self {
        Self { rnti_checks, ..self }
    }

    /// In how many bits the RNTI that `word` carries differs from the nearest of the receiver's.
    /// `None` if the code has no RNTI, or the word breaks a check that the RNTI does not mask.
    pub fn rnti_distance(&self, word: &[u8]) -> Option<u32> {
        let syndrome = (self.rnti_checks != 0).then(|| self.syndrome(word));
        let syndrome = syndrome.filter(|syndrome| syndrome & !self.rnti_checks == 0)?;
        [0].iter().chain(&self.other_masks).map(|mask| (mask ^ syndrome).count_ones()).min()
    }

    /// Which RNTI a good word fits: 0 for the code's own, and from 1 for the receiver's further ones.
    pub fn mask_of(&self, word: &[u8]) -> usize {
        let syndrome = if self.other_masks.is_empty() { 0 } else { self.syndrome(word) };
        [0].iter().chain(&self.other_masks).position(|&mask| mask == syndrome).unwrap_or(0)
    }

    pub fn payload(&self, word: &[u8]) -> Vec<u8> {
        if let Some(layout) = &self.layout {
            return systematic::payload(layout, word);
        }
        self.payload_spans.gather(word)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_transform_is_in_natural_order() {
        let mut bits = [0, 1, 0, 0, 0, 0, 0, 0];
        transform(&mut bits);
        assert_eq!(bits, [1, 1, 0, 0, 0, 0, 0, 0]);
    }

    #[test]
    fn any_single_wrong_bit_breaks_the_crc() {
        let frozen: Vec<bool> = (0..32).map(|i| i < 10).collect();
        let code = Code::with_crc(&frozen, Crc::CRC6);
        let word = code.word(&[1, 0, 1, 1].repeat(4));
        assert!(code.checks_hold(&word));
        for position in 10..32 {
            let mut wrong = word.clone();
            wrong[position] ^= 1;
            assert!(!code.checks_hold(&wrong));
        }
    }
}
