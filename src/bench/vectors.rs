//! Formats the lines of the two vector files. The testbench's opening comment describes them.

use itertools::Itertools;

pub const STIMULUS: &str = "stimulus.txt";
pub const EXPECTED: &str = "expected.txt";
/// The last line of both files.
pub const END: &str = "0\n";

/// Both files, as names and texts.
pub fn files(stimulus: String, expected: String) -> [(String, String); 2] {
    [(STIMULUS.into(), stimulus + END), (EXPECTED.into(), expected + END)]
}

/// An input beat after `gap` idle cycles. `opens` marks the first beat of a frame that has a result.
pub fn beat(gap: u32, last: bool, opens: bool, user: u128, data: &[u8]) -> String {
    format!("1 {gap:x} {} {user:x} {}\n", u8::from(last) | u8::from(opens) << 1, words(data))
}

/// One cycle of reset after `gap` idle cycles.
pub fn reset(gap: u64) -> String {
    format!("2 {gap:x}\n")
}

/// Makes the input stream wait until the bus is idle and this many results have come out.
pub fn pause(results: u64) -> String {
    format!("4 {results:x}\n")
}

/// A result whose last beat leaves `cycle` cycles after the latest reset. Each beat has a stall.
pub fn result(frame: u64, resets: u64, cycle: u64, status: u128, data: &[u8], stalls: &[u32]) -> String {
    let (beats, stalls) = (stalls.len(), stalls.iter().format(" "));
    format!("1 {frame:x} {resets:x} {cycle:x} {status:x} {beats:x} {} {stalls:x}\n", words(data))
}

/// The lowest `count` bits of `value`, the lowest first.
pub fn low_bits(value: u128, count: usize) -> impl Iterator<Item = u8> {
    (0..count as u32).map(move |bit| value.checked_shr(bit).unwrap_or(0) as u8 & 1)
}

/// Packs bits into 32-bit hexadecimal words, the first bit lowest.
fn words(bits: &[u8]) -> String {
    let word = |bits: &[u8]| bits.iter().rfold(0u32, |word, &bit| word << 1 | u32::from(bit));
    format!("{:08x}", bits.chunks(32).map(word).format(" "))
}
