//! A core's size on a Xilinx 7-series device, without synthesis. The LUT terms are fitted to `synth`.

use std::fmt;

use serde::Serialize;

use crate::hardware::timing::Bounds;
use crate::hardware::{CoreSpec, Folding};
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
        let (luts, halves) =
            core.folding().map_or((parallel_luts(shape), 0), |folding| folded(shape, folding));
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
        Some(table) => {
            let entry_bits = shape.n + table.list() * shape.order_bits();
            2500 + 2 * payload + table.entries().len() * entry_bits + usize::from(shape.recovers()) * 4500
        }
    }
}

fn parallel_luts(shape: Shape) -> usize {
    let per_bit = shape.q * (13 + shape.stages) + 4 * usize::from(shape.kicks());
    shape.n * per_bit + usize::from(shape.recovers()) * (12_000 + 25 * shape.n)
}

/// The LUTs, and the halves of block RAMs.
fn folded(shape: Shape, folding: Folding) -> (usize, usize) {
    let (pes, group, q, lanes) = (folding.pes, folding.group, shape.q, shape.core.lanes());
    let (words, groups) = (folding.words(shape.spec), pes / group);
    let mut luts = 1000 + 45 * lanes + pes * (22 * q + 4 + 12 * usize::from(shape.kicks()));
    luts += usize::from(shape.recovers()) * (300 + 40 * lanes);
    let store =
        if shape.recovers() { (lanes, shape.sum_planes()) } else { (1, lanes * shape.input_planes()) };
    // Each kind of memory: how many, how wide and how deep.
    let memories = [
        (groups, 2 * group * q, (shape.stages - 2).next_power_of_two() * words),
        (2 * groups, 2 * group * q, words),
        (2 * groups, group * q, 4 * words),
        (4 * groups, group, 4 * words),
        (1, 2 * pes, 4 * words),
        (1, group * (q + 1), 4 * words * groups),
        (store.0, store.1, shape.n / lanes),
    ];
    let mut halves = 0;
    for (count, width, depth) in memories {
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
