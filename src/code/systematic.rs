//! Systematic encoding, after Arıkan, "Systematic Polar Coding": payload and CRC fill the free
//! positions of the codeword x, in place of those of u.

use super::{Code, transform};

/// Turns `bits` into the codeword that has its values at the free positions.
///
/// The bottom half of x depends on the bottom half of u alone, so back substitution works for any
/// frozen set. Encoding twice, the usual way, works only for some.
pub(super) fn complete(bits: &mut [u8], frozen: &[bool]) {
    if !frozen.contains(&false) {
        bits.fill(0);
    } else if frozen.contains(&true) {
        let half = bits.len() / 2;
        let (top, bottom) = bits.split_at_mut(half);
        complete(bottom, &frozen[half..]);
        top.iter_mut().zip(&*bottom).for_each(|(t, b)| *t ^= b);
        complete(top, &frozen[..half]);
        top.iter_mut().zip(&*bottom).for_each(|(t, b)| *t ^= b);
    }
}

/// The word u whose codeword has the word of `layout` at the free positions.
pub(super) fn word(layout: &Code, payload: &[u8]) -> Vec<u8> {
    let mut bits = layout.word(payload);
    complete(&mut bits, layout.frozen());
    transform(&mut bits);
    bits
}

pub(super) fn payload(layout: &Code, word: &[u8]) -> Vec<u8> {
    let mut bits = word.to_vec();
    transform(&mut bits);
    layout.payload(&bits)
}

/// The checks that `layout` puts on x, restated on u, where the decoders test them.
pub(super) fn checks_on_word(layout: &Code) -> Code {
    let mut constant = layout.check_constant();
    let (length, mut columns) = (layout.length(), layout.syndrome_columns().to_vec());
    // Bit i of u reaches the positions of x whose index bits are among those of i.
    for bit in (0..layout.stages()).map(|stage| 1 << stage) {
        (0..length).filter(|i| i & bit != 0).for_each(|i| columns[i] ^= columns[i ^ bit]);
    }
    let mut free: Vec<usize> = (0..length).filter(|&i| !layout.frozen()[i]).collect();
    // Gaussian elimination gives each check a position that no other check has.
    let mut checks = Vec::new();
    for j in 0..layout.check_bits() {
        let pivot = free.iter().rposition(|&i| columns[i] >> j & 1 == 1).expect("the checks are independent");
        checks.push(free.remove(pivot));
        let others = columns[checks[j]] ^ 1 << j;
        let terms = columns.iter_mut().chain([&mut constant]);
        terms.filter(|column| **column >> j & 1 == 1).for_each(|column| *column ^= others);
    }
    let rows: Vec<u64> = free.iter().map(|&i| columns[i]).collect();
    Code::with_checks(length, free, checks, &rows, constant)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::code::Crc;

    #[test]
    fn payload_and_crc_show_in_a_valid_codeword_for_any_frozen_set() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for crc in [Crc::NONE, Crc::CRC6, Crc::CRC24C].repeat(50) {
            let frozen: Vec<bool> = (0..128).map(|_| rng.random()).collect();
            let code = Code::with_crc(&frozen, crc).systematic();
            let payload: Vec<u8> = (0..code.payload_bits()).map(|_| rng.random_range(0..2)).collect();
            let (mut word, codeword) = (code.word(&payload), code.encode(&payload));
            let shown: Vec<u8> = (0..128).filter(|&i| !frozen[i]).map(|i| codeword[i]).collect();
            assert_eq!(shown, [payload.clone(), crc.parity(&payload)].concat());
            assert!((0..128).all(|i| !frozen[i] || word[i] == 0));
            assert!(code.checks_hold(&word));
            assert_eq!(code.payload(&word), payload);
            if let Some(&position) = code.check_positions().first() {
                word[position] ^= 1;
                assert!(!code.checks_hold(&word));
            }
        }
    }
}
