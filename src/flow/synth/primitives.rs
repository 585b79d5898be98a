//! What each FPGA primitive takes up.

use itertools::Itertools;

use super::netlist::Counts;
use super::report::{Area, Fabric, Implementation};
use super::units::Units;
use crate::error::{Error, Result};

#[derive(Clone, Copy)]
pub enum Resource {
    FlipFlop,
    Luts(u64),
    /// LUTs that serve as RAM or as a shift register.
    MemoryLuts(u64),
    BlockRams(f64),
    Dsp,
    /// Carry chains, wide multiplexers and constants, which come with the LUTs.
    Free,
}

/// Looks up a cell type.
pub type Family = fn(&str) -> Option<Resource>;

pub fn xilinx(kind: &str) -> Option<Resource> {
    // The suffix marks an inverted clock.
    Some(match kind.strip_suffix("_1").unwrap_or(kind) {
        "FDRE" | "FDSE" | "FDCE" | "FDPE" | "LDCE" | "LDPE" => Resource::FlipFlop,
        "INV" | "LUT1" | "LUT2" | "LUT3" | "LUT4" | "LUT5" | "LUT6" | "LUT6_2" => Resource::Luts(1),
        "SRL16E" | "SRLC16E" | "SRLC32E" | "RAM32X1S" | "RAM64X1S" => Resource::MemoryLuts(1),
        "RAM32X1D" | "RAM64X1D" | "RAM128X1S" => Resource::MemoryLuts(2),
        "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S" => Resource::MemoryLuts(4),
        "RAM32M16" | "RAM32X16DR8" | "RAM64M8" | "RAM64X8SW" | "RAM256X1D" | "RAM512X1S" => {
            Resource::MemoryLuts(8)
        }
        "RAMB18E1" => Resource::BlockRams(0.5),
        "RAMB36E1" => Resource::BlockRams(1.0),
        "DSP48E1" => Resource::Dsp,
        "CARRY4" | "MUXF7" | "MUXF8" | "GND" | "VCC" => Resource::Free,
        _ => return None,
    })
}

pub fn ecp5(kind: &str) -> Option<Resource> {
    Some(match kind {
        "TRELLIS_FF" => Resource::FlipFlop,
        "LUT4" => Resource::Luts(1),
        "CCU2C" => Resource::Luts(2),
        // Four hold the bits, and the write port takes the place of two more.
        "TRELLIS_DPR16X4" => Resource::MemoryLuts(6),
        "DP16KD" | "PDPW16KD" => Resource::BlockRams(1.0),
        "MULT18X18D" => Resource::Dsp,
        "PFUMX" | "L6MUX21" | "VLO" | "VHI" => Resource::Free,
        _ => return None,
    })
}

/// Counts each unit's resources. It fails if the family does not know one of the cell types.
pub fn measure(units: &Units, family: Family) -> Result<Implementation> {
    let unknown = units.total().into_keys().filter(|kind| family(kind).is_none()).join(", ");
    if !unknown.is_empty() {
        return Err(Error::Tool(format!(
            "the netlist has cells that polargen cannot count: {unknown}; for Yosys's own count, use constraints/yosys.ys"
        )));
    }
    Ok(Implementation::new(units, |counts| area(counts, family), Vec::new()))
}

/// The family must know every cell type.
pub fn area(counts: &Counts, family: Family) -> Area {
    let (mut flip_flops, mut logic_luts, mut memory_luts, mut block_rams, mut dsps) = (0, 0, 0, 0.0, 0);
    for (kind, &count) in counts {
        match family(kind).expect("unknown cells were refused") {
            Resource::FlipFlop => flip_flops += count,
            Resource::Luts(each) => logic_luts += each * count,
            Resource::MemoryLuts(each) => memory_luts += each * count,
            Resource::BlockRams(each) => block_rams += each * count as f64,
            Resource::Dsp => dsps += count,
            Resource::Free => {}
        }
    }
    let fabric = Fabric { luts: logic_luts + memory_luts, memory_luts, block_rams, dsps };
    Area { flip_flops, gate_equivalents: None, fabric: Some(fabric) }
}
