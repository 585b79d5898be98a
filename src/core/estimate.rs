//! A core's size on a Xilinx 7-series device, without synthesis. The LUT terms are fitted to `synth`.

use std::fmt;
use std::ops::Add;

use serde::Serialize;

use super::registers::Map;
use super::timing::Bounds;
use super::{CoreSpec, Input, bits_for};
use crate::hdl::{LEAST_BLOCK_RAM_BITS, SHALLOW_WORDS};
use crate::stream::input::{received_bits, stored_bits};
use crate::stream::output::confidence;
use crate::stream::pipelined::Plan;

/// The size and the worst latency that a core is expected to have.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The LUTs of a Xilinx 7-series device, with those that serve as memory. Any encoder is left out.
    pub luts: usize,
    /// The 36 Kb block RAMs of such a device. A RAMB18 counts as a half.
    pub block_rams: f64,
    /// The latency of the slowest frame in an idle core, in clock cycles. `None` for a table without codes.
    pub worst_cycles: Option<u64>,
}

impl Estimate {
    pub(crate) fn size(core: &CoreSpec) -> Size {
        let stages = match core.input() {
            Input::Pipelined => Plan::new(core).size(),
            _ => input(core) + output(core) + confidence::size(core) + table(core),
        };
        stages + core.own().engine().size(core)
    }

    pub(crate) fn new(core: &CoreSpec) -> Self {
        Self::of(Self::size(core), core.codes().into_iter().map(|spec| Bounds::new(core, spec).idle).max())
    }

    pub(crate) fn of(size: Size, worst_cycles: Option<u64>) -> Self {
        Self {
            luts: size.luts.next_multiple_of(100),
            block_rams: size.half_block_rams as f64 / 2.0,
            worst_cycles,
        }
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "about {} Xilinx LUTs and {} block RAMs", self.luts, self.block_rams)?;
        self.worst_cycles.map_or(Ok(()), |cycles| write!(f, "; a frame takes at most {cycles} cycles"))
    }
}

/// The resources of one part of a core.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    luts: usize,
    half_block_rams: usize,
}

impl Size {
    pub fn logic(luts: usize) -> Self {
        Self { luts, half_block_rams: 0 }
    }

    /// `count` instances of the module `memory`.
    pub fn memories(count: usize, width: usize, depth: usize) -> Self {
        if width * depth >= LEAST_BLOCK_RAM_BITS {
            // A RAMB18 holds 18 Kb, in words of up to 36 bits.
            let halves = width.div_ceil(36).max((width * depth).div_ceil(18 * 1024));
            return Self { luts: 0, half_block_rams: count * halves };
        }
        Self::lut_memories(count, width, depth)
    }

    /// `count` instances of the module that [`crate::hdl::wide_memory`] names.
    pub fn wide_memories(count: usize, width: usize, depth: usize) -> Self {
        (if depth <= SHALLOW_WORDS { Self::lut_memories } else { Self::memories })(count, width, depth)
    }

    /// `count` memories that are made of LUTs.
    pub fn lut_memories(count: usize, width: usize, depth: usize) -> Self {
        // Four LUTs hold three bits of 64 words, or six bits of 32.
        Self::logic(count * 4 * width.div_ceil(if depth < 64 { 6 } else { 3 }) * depth.div_ceil(64))
    }
}

impl Add for Size {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { luts: self.luts + other.luts, half_block_rams: self.half_block_rams + other.half_block_rams }
    }
}

fn input(core: &CoreSpec) -> Size {
    let (length, lanes, recovery) = (core.length(), core.lanes(), usize::from(core.has_rate_recovery()));
    if !core.in_memory() {
        let (gain, banks) = (usize::from(core.has_gain_control()), 25 * length + 26_000);
        return Size::logic(gain * (12 * length + 25 * lanes * (1 - recovery)) + recovery * banks);
    }
    let (banks, width) =
        if core.has_rate_recovery() { (lanes, stored_bits(core)) } else { (1, lanes * received_bits(core)) };
    Size::logic(300 + 45 * lanes + recovery * (300 + 60 * lanes))
        + Size::memories(banks, width, length / lanes)
}

fn output(core: &CoreSpec) -> Size {
    let (payload, recovery) = (core.payload_capacity(), usize::from(core.has_rate_recovery()));
    Size::logic(match core.table() {
        None => payload * (9 + core.own().code().check_bits()) / 8 + 600 * usize::from(core.takes_rnti()),
        Some(_) if core.in_memory() => 2300 + payload + recovery * 2900,
        Some(_) => 2500 + 2 * payload + recovery * 4500,
    })
}

fn table(core: &CoreSpec) -> Size {
    let Some(map) = Map::new(core) else { return Size::default() };
    let (entries, length, stages) = (map.entries(), core.length(), core.stages());
    if !core.in_memory() {
        return Size::logic(entries * (length + map.list() * stages * bits_for(stages - 1)));
    }
    let graph_words = core.own().engine().bpl().map_or(0, |_| map.graph_words());
    let slots = entries.next_power_of_two().max(2);
    Size::logic(entries * (150 + 3 * (length / 32 + graph_words * map.list())))
        + Size::memories(3, 32, slots * (length / 32).max(2))
        + Size::memories(2 * graph_words, 32, slots << core.graph_bits())
}
