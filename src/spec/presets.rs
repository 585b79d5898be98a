//! Frozen sets and graph lists that `construct` and `select` found. Each file's header has its command.

use crate::code::construction::{frozen_mask, sequence_5g};
use crate::code::{Code, Crc};
use crate::error::{Result, refuse};
use crate::graph::StageOrder;

macro_rules! preset {
    ($name:literal) => {
        include_str!(concat!("../../data/presets/", $name, ".txt"))
    };
}

/// N, K with CRC-11, and the list for that 5G code.
const LISTS_5G: [(usize, usize, &str); 6] = [
    (128, 64, preset!("5g_128_64")),
    (256, 128, preset!("5g_256_128")),
    (512, 256, preset!("5g_512_256")),
    (1024, 256, preset!("5g_1024_256")),
    (1024, 512, preset!("5g_1024_512")),
    (1024, 768, preset!("5g_1024_768")),
];
const TUNED_LENGTH: usize = 1024;
const TUNED_FROZEN: &str = preset!("tuned_1024_512_frozen");
const TUNED_LIST: &str = preset!("tuned_1024_512");

fn rows(text: &str) -> impl Iterator<Item = Vec<usize>> {
    let numbers =
        |line: &str| line.split(' ').map(|word| word.parse().expect("a preset holds numbers")).collect();
    text.lines().filter(|line| !line.starts_with('#')).map(numbers)
}

fn tuned_mask() -> Vec<bool> {
    let mut frozen = vec![false; TUNED_LENGTH];
    rows(TUNED_FROZEN).flatten().for_each(|index| frozen[index] = true);
    frozen
}

/// The searched list for this frozen set, if there is one.
pub fn graphs(code: &Code) -> Option<Vec<StageOrder>> {
    let standard = LISTS_5G.iter().filter(|(n, ..)| *n == code.length());
    let standard = standard.map(|&(n, k, list)| (frozen_mask(&sequence_5g(n), k + Crc::CRC11.bits()), list));
    let (_, list) =
        standard.chain([(tuned_mask(), TUNED_LIST)]).find(|(frozen, _)| frozen == code.frozen())?;
    Some(rows(list).map(|row| StageOrder::try_from(row).expect("a preset holds stage orders")).collect())
}

/// The frozen set of `--construction tuned`.
pub fn tuned_frozen(n: usize, k: usize, crc: Crc) -> Result<Vec<bool>> {
    let frozen = tuned_mask();
    if n != frozen.len() || k + crc.bits() != frozen.iter().filter(|&&f| !f).count() {
        refuse!(
            "--construction tuned has a frozen set for N = 1024, K = 512 and crc11, but none for N = {n}, \
             K = {k} and {crc}; make one with `polargen construct`"
        )
    }
    Ok(frozen)
}
