//! The LUTs and block RAMs of a part of a core, on each family of FPGAs.

use std::ops::Add;

use serde::{Deserialize, Serialize};

use crate::hdl::{LEAST_BLOCK_RAM_BITS, SHALLOW_WORDS};

/// The LUT4s of an ECP5 that do the work of one 6-input LUT: in most logic, and in a wide multiplexer.
const LUT4S_PER_LUT6: f64 = 1.4;
const LUT4S_PER_MULTIPLEXER: f64 = 2.3;
/// What Yosys counts a block RAM as, when it weighs one against LUT RAMs and their multiplexers.
const BLOCK_COST: usize = 128;

/// A family of FPGAs for which polargen estimates sizes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Fpga {
    /// Xilinx 7 series, with 6-input LUTs and block RAMs of 36 kbit
    #[default]
    Xilinx,
    /// Lattice ECP5, with 4-input LUTs and block RAMs of 18 kbit
    Ecp5,
}

impl Fpga {
    pub(crate) fn luts(self) -> &'static str {
        match self {
            Self::Xilinx => "Xilinx LUTs",
            Self::Ecp5 => "ECP5 LUT4s",
        }
    }
}

/// A size on one family, as `synth` counts it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Area {
    pub luts: usize,
    pub block_rams: f64,
}

/// The resources of one part of a core.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    /// In 6-input LUTs.
    logic: usize,
    /// Those of them that are parts of wide multiplexers.
    multiplexers: usize,
    xilinx: Memories,
    ecp5: Memories,
}

#[derive(Clone, Copy, Debug, Default)]
struct Memories {
    luts: usize,
    /// Block RAMs of 18 kbit.
    blocks: usize,
}

/// The block RAMs of 18 kbit that a memory takes. Both families give them words of up to 36 bits.
fn blocks(width: usize, depth: usize) -> usize {
    width.div_ceil(36).max((width * depth).div_ceil(18 * 1024))
}

impl Size {
    /// Logic of so many 6-input LUTs.
    pub fn logic(luts: usize) -> Self {
        Self { logic: luts, ..Self::default() }
    }

    /// The same size, in which `luts` of the logic are parts of wide multiplexers.
    pub fn with_multiplexers(self, luts: usize) -> Self {
        Self { multiplexers: luts, ..self }
    }

    /// `count` instances of the module `memory`.
    pub fn memories(count: usize, width: usize, depth: usize) -> Self {
        if width * depth < LEAST_BLOCK_RAM_BITS {
            return Self::lut_memories(count, width, depth);
        }
        let memories = Memories { luts: 0, blocks: count * blocks(width, depth) };
        Self { xilinx: memories, ecp5: memories, ..Self::default() }
    }

    /// `count` instances of the module that [`crate::hdl::wide_memory`] names.
    pub fn wide_memories(count: usize, width: usize, depth: usize) -> Self {
        (if depth <= SHALLOW_WORDS { Self::lut_memories } else { Self::memories })(count, width, depth)
    }

    /// `count` memories that do not ask for block RAM. Yosys still gives it to those that would take many LUTs.
    pub fn lut_memories(count: usize, width: usize, depth: usize) -> Self {
        let blocks = blocks(width, depth);
        let cheaper = |luts: usize, cost: usize| match cost > BLOCK_COST * blocks {
            true => Memories { luts: 0, blocks: count * blocks },
            false => Memories { luts: count * luts, blocks: 0 },
        };
        // Four Xilinx LUTs hold three bits of 64 words, or six bits of 32.
        let rams = width.div_ceil(if depth < 64 { 6 } else { 3 }) * depth.div_ceil(64);
        let xilinx = cheaper(4 * rams, 8 * rams);
        // Six LUT4s hold four bits of 16 words, and each further 16 words need a multiplexer for each bit.
        let rows = depth.div_ceil(16);
        let (rams, multiplexers) = (rows * width.div_ceil(4), rows.saturating_sub(1) * width);
        let ecp5 = cheaper(6 * rams + multiplexers, 4 * rams + multiplexers / 2);
        Self { xilinx, ecp5, ..Self::default() }
    }

    /// A chain of registers without taps. A Xilinx LUT holds 32 of them, and an ECP5 uses flip-flops.
    pub fn shift_register(width: usize, cycles: usize) -> Self {
        Self { xilinx: Memories { luts: width * cycles.div_ceil(32), blocks: 0 }, ..Self::default() }
    }

    /// The LUTs are rounded up to a hundred.
    pub fn on(self, fpga: Fpga) -> Area {
        let (luts, block_rams) = match fpga {
            Fpga::Xilinx => (self.logic + self.xilinx.luts, self.xilinx.blocks as f64 / 2.0),
            Fpga::Ecp5 => {
                let logic = (self.logic - self.multiplexers) as f64 * LUT4S_PER_LUT6
                    + self.multiplexers as f64 * LUT4S_PER_MULTIPLEXER;
                (logic as usize + self.ecp5.luts, self.ecp5.blocks as f64)
            }
        };
        Area { luts: luts.next_multiple_of(100), block_rams }
    }
}

impl Add for Memories {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { luts: self.luts + other.luts, blocks: self.blocks + other.blocks }
    }
}

impl Add for Size {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            logic: self.logic + other.logic,
            multiplexers: self.multiplexers + other.multiplexers,
            xilinx: self.xilinx + other.xilinx,
            ecp5: self.ecp5 + other.ecp5,
        }
    }
}
