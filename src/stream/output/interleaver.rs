//! Constants of the Verilog that does and undoes the downlink's input interleaver.

use itertools::Itertools;

use crate::code::Crc;
use crate::code::nr::{MAX_INTERLEAVED, input_order};
use crate::rtl::verilog;

/// What the shortest block, of 12 payload and 24 check bits, lacks of the table.
const MOST_PRUNED: usize = MAX_INTERLEAVED - 36;

/// Where each rising run of the table ends.
fn run_ends() -> Vec<usize> {
    let order = input_order();
    (1..=order.len()).filter(|&end| order.get(end).is_none_or(|&next| next < order[end - 1])).collect()
}

/// The mask of each run.
pub fn runs() -> Vec<String> {
    let mask = |(start, end)| {
        verilog::constant(&(0..MAX_INTERLEAVED).map(|i| (start..end).contains(&i)).collect_vec())
    };
    [0].into_iter().chain(run_ends()).tuple_windows().map(mask).collect()
}

/// For each number of pruned entries from 1 up, a field for each run: how many of them `lie` somewhere
/// against the run's end.
fn pruned(lie: fn(&usize, &usize) -> bool) -> Vec<String> {
    let order = input_order();
    let count = |pruned: usize, end: usize| {
        order.iter().enumerate().filter(|&(at, &bit)| bit < pruned && lie(&at, &end)).count()
    };
    let fields =
        |pruned| verilog::fields(&run_ends().into_iter().map(|end| count(pruned, end)).collect_vec(), 8);
    (1..=MOST_PRUNED).map(fields).collect()
}

pub fn pruned_before() -> Vec<String> {
    pruned(usize::lt)
}

pub fn pruned_after() -> Vec<String> {
    pruned(usize::ge)
}

/// The table, `width` entries a row.
pub fn entries(width: usize) -> Vec<String> {
    input_order().chunks(width).map(|row| verilog::fields(row, 8)).collect()
}

/// `signal`, taken from the table's order to the natural one.
pub fn undo(signal: &str) -> String {
    let order = input_order();
    verilog::gather(signal, &(0..MAX_INTERLEAVED).sorted_by_key(|&at| order[at]).collect_vec())
}

/// The bits that one check covers, of 24 leading ones and the longest block.
pub fn check_mask(check: usize) -> String {
    let crc = Crc::CRC24C;
    let message = crc.rows(MAX_INTERLEAVED).into_iter().map(|row| row >> check & 1 == 1);
    verilog::constant(&message.chain((0..crc.bits()).map(|bit| bit == check)).collect_vec())
}
