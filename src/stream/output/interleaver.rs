//! The downlink's input interleaver, table 5.3.1.1-1 of TS 38.212, in the forms that the Verilog needs.

use itertools::Itertools;

use crate::code::Crc;
use crate::code::nr::{MAX_INTERLEAVED, input_order};
use crate::hdl::{render, verilog};

/// The entries that the shortest block, of 12 payload and 24 check bits, does not use.
const MOST_PRUNED: usize = MAX_INTERLEAVED - 36;

/// Where each rising run of the table ends.
fn run_ends() -> Vec<usize> {
    let order = input_order();
    (1..=order.len()).filter(|&end| order.get(end).is_none_or(|&next| next < order[end - 1])).collect()
}

struct Pruner {
    /// Whether the module opens the gaps of the pruned entries, and does not close them.
    undoes: bool,
    /// The mask of each run.
    runs: Vec<String>,
    /// For each number of pruned entries from 1 up, the shift of each run.
    shifts: Vec<String>,
}

/// The module `pruner` of an encoder, or the module `unpruner`, which `undoes` it in a decoder.
pub fn pruner(undoes: bool) -> String {
    let (order, ends) = (input_order(), run_ends());
    let mask = |(start, end)| (0..MAX_INTERLEAVED).map(|at| (start..end).contains(&at)).collect_vec();
    let runs = [0].into_iter().chain(ends.clone()).tuple_windows().map(|run| verilog::constant(&mask(run)));
    // A run moves by the pruned entries up to its end in a decoder, and by those after it in an encoder.
    let shift = |pruned: usize, end: usize| {
        (if undoes { &order[..end] } else { &order[end..] }).iter().filter(|&&entry| entry < pruned).count()
    };
    let shifts = |pruned| verilog::fields(&ends.iter().map(|&end| shift(pruned, end)).collect_vec(), 8);
    let p = &Pruner { undoes, runs: runs.collect(), shifts: (1..=MOST_PRUNED).map(shifts).collect() };
    render!(p: Pruner, "stream/output/pruner.v")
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
