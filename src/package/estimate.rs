//! A core's size on a Xilinx 7-series device, without synthesis. The LUT terms are fitted to `synth`.

use std::fmt;

use serde::Serialize;

use crate::core::timing::Bounds;
use crate::core::{CoreSpec, Folding};
use crate::rtl::Shape;

/// A RAMB18, which counts as half a block RAM.
const HALF_BITS: usize = 18 * 1024;
const HALF_WIDTH: usize = 36;
const LUT_RAM_DEPTH: usize = 64;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Estimate {
    pub luts: usize,
    pub block_rams: f64,
    /// The latency of the slowest frame in an idle core. `None` for a table without codes.
    pub worst_cycles: Option<u64>,
}

impl Estimate {
    pub fn new(core: &CoreSpec) -> Self {
        let shape = Shape::new(core);
        let (mut luts, mut memories) = match core.folding() {
            None => (parallel_luts(shape), Vec::new()),
            Some(folding) if shape.has_bp() => folded(shape, folding),
            Some(_) => (0, Vec::new()),
        };
        if shape.in_memory() {
            luts += narrow_input(shape, &mut memories);
        }
        let (memory_luts, halves) = place(&memories);
        let (scl_luts, scl_halves) = if shape.has_scl() { scl(shape) } else { (0, 0) };
        let (luts, halves) = (luts + memory_luts + scl_luts, halves + scl_halves);
        Self {
            luts: (luts + output_luts(shape)).next_multiple_of(100),
            block_rams: halves as f64 / 2.0,
            worst_cycles: core.codes().into_iter().map(|spec| Bounds::new(core, spec).idle).max(),
        }
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "about {} Xilinx LUTs and {} block RAMs", self.luts, self.block_rams)?;
        self.worst_cycles.map_or(Ok(()), |cycles| write!(f, "; a frame takes at most {cycles} cycles"))
    }
}

/// The checker, the unloader and any table.
fn output_luts(shape: Shape) -> usize {
    let payload = shape.core.payload_capacity();
    match shape.core.table() {
        None => payload * (9 + shape.checks) / 8,
        Some(table) if shape.in_memory() => {
            let words = shape.n / 32 + usize::from(shape.has_bp()) * shape.map().graph_words() * table.list();
            2300 + payload + table.entries().len() * (150 + 3 * words) + usize::from(shape.recovers()) * 2900
        }
        Some(table) => {
            let entry_bits = shape.n + table.list() * shape.order_bits();
            2500 + 2 * payload + table.entries().len() * entry_bits + usize::from(shape.recovers()) * 4500
        }
    }
}

fn parallel_luts(shape: Shape) -> usize {
    let per_bit =
        shape.q * (13 + shape.stages) + 12 * usize::from(shape.gains()) + 10 * usize::from(shape.kicks());
    let recovery = 25 * shape.n + if shape.programmable() { 28_000 } else { 12_000 };
    shape.n * per_bit + usize::from(shape.recovers()) * recovery
}

/// How many memories of a kind, how wide and how deep.
type Memories = Vec<(usize, usize, usize)>;

/// The LUTs of a folded engine's logic, and its memories.
fn folded(shape: Shape, folding: Folding) -> (usize, Memories) {
    let (pes, group, q) = (folding.pes, folding.group, shape.q);
    let (words, groups) = (folding.words(shape.spec), pes / group);
    let memories = vec![
        (groups, 2 * group * q, (shape.stages - 2).next_power_of_two() * words),
        (2 * groups, 2 * group * q, words),
        (2 * groups, group * q, 4 * words),
        (4 * groups, group, 4 * words),
        (1, 2 * pes, 4 * words),
        (1, group * (q + 1), 4 * words * groups),
    ];
    (700 + pes * (22 * q + 4 + 12 * usize::from(shape.kicks())), memories)
}

/// The LUTs of the input of a core with memories. It adds the store, and those of a table.
fn narrow_input(shape: Shape, memories: &mut Memories) -> usize {
    let lanes = shape.core.lanes();
    let (banks, width) =
        if shape.recovers() { (lanes, shape.sum_planes()) } else { (1, lanes * shape.input_planes()) };
    memories.push((banks, width, shape.n / lanes));
    if shape.programmable() {
        let copies = 2 * usize::from(shape.has_bp()) * shape.map().graph_words();
        memories.push((3, 32, 1 << (shape.entry_bits() + shape.mask_index_bits())));
        memories.push((copies, 32, 1 << (shape.entry_bits() + shape.graph_bits)));
    }
    300 + 45 * lanes + usize::from(shape.recovers()) * (300 + 60 * lanes)
}

/// The LUTs and the halves of block RAMs of the SCL engine.
fn scl(shape: Shape) -> (usize, usize) {
    let (paths, q) = (shape.spec.paths(), shape.q);
    let logic = paths * (q * (150 + 12 * paths) + 35 * paths) + paths * shape.n / 5;
    let (luts, halves) = place(&[(1, paths * (32 + shape.path_bits()), shape.n / 16)]);
    // The channel is two copies in RAM, or behind the parallel engine a register with two read ports.
    match shape.in_memory() {
        true => (500 + logic + luts, halves + 4 * usize::from(shape.n >= 512)),
        false => (500 + logic + luts + shape.n * (q + 1), halves),
    }
}

/// The LUTs and the halves of block RAMs that memories take.
fn place(memories: &[(usize, usize, usize)]) -> (usize, usize) {
    let (mut luts, mut halves) = (0, 0);
    for &(count, width, depth) in memories {
        if Folding::is_block_ram(width, depth) {
            halves += count * width.div_ceil(HALF_WIDTH).max((width * depth).div_ceil(HALF_BITS));
        } else {
            // Four LUTs hold three bits of 64 words, or six of 32.
            luts += count
                * 4
                * width.div_ceil(if depth < LUT_RAM_DEPTH { 6 } else { 3 })
                * depth.div_ceil(LUT_RAM_DEPTH);
        }
    }
    (luts, halves)
}
