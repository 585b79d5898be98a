//! A core's size on an FPGA, without synthesis. The LUT terms are fitted to `synth`.

use std::fmt;

use serde::Serialize;

use super::registers::Map;
use super::timing::Bounds;
use super::{CoreSpec, Fpga, Input, Size, bits_for};
use crate::spec::plural;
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
    /// The 4-input LUTs of a Lattice ECP5, with those that serve as memory or in carry chains.
    pub ecp5_luts: usize,
    /// The 18 Kb block RAMs of an ECP5.
    pub ecp5_block_rams: usize,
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
        let [xilinx, ecp5] = [Fpga::Xilinx, Fpga::Ecp5].map(|fpga| size.on(fpga));
        Self {
            luts: xilinx.luts,
            block_rams: xilinx.block_rams,
            ecp5_luts: ecp5.luts,
            ecp5_block_rams: ecp5.block_rams as usize,
            worst_cycles,
        }
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "about {} Xilinx LUTs and {}", self.luts, plural(self.block_rams, "block RAM"))?;
        self.worst_cycles.map_or(Ok(()), |cycles| write!(f, "; a frame takes at most {cycles} cycles"))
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
