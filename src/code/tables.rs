//! The tables of 3GPP TS 38.212.

fn numbers(text: &'static str) -> impl Iterator<Item = usize> {
    text.split_whitespace().map(|word| word.parse().expect("the tables hold integers"))
}

/// Table 5.3.1.2-1 cut to `length`, least reliable first.
pub fn reliability_sequence(length: usize) -> Vec<usize> {
    numbers(include_str!("../../data/ts38212/reliability_sequence.txt")).filter(|&i| i < length).collect()
}

/// Table 5.3.1.1-1 cut to `length` bits, as in clause 5.3.1.1.
pub fn input_interleaver(length: usize) -> Vec<usize> {
    let table: Vec<usize> = numbers(include_str!("../../data/ts38212/input_interleaver.txt")).collect();
    table.iter().filter_map(|i| i.checked_sub(table.len() - length)).collect()
}

/// Table 5.4.1.1-1.
pub fn subblock_interleaver() -> Vec<usize> {
    numbers(include_str!("../../data/ts38212/subblock_interleaver.txt")).collect()
}
