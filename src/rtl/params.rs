//! The widths and constants that the templates fill in.

use std::fmt;

use itertools::Itertools;

use super::verilog::{self, bits_for};
use crate::code::xor_stage;
use crate::decoder::bpl::StopTests;
use crate::decoder::timing::{latency, worst_case_cycles};
use crate::decoder::{Run, Verdict};
use crate::graph::{StageOrder, benes};
use crate::spec::{CoreSpec, MAX_ITERATIONS, Shuffler, Spec, StopRule};

/// The bits of `m_axis_tuser` below the tag.
pub const STATUS_BITS: usize = 40;

/// A column of PEs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    R,
    L,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::R, Self::L];

    pub fn is_r(&self) -> bool {
        *self == Self::R
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_r() { "r" } else { "l" })
    }
}

/// A cycle of the iteration in which the stop rule looks at one column's decisions.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub cycle: usize,
    pub stage: usize,
    pub side: Side,
    /// It is left out of the first iteration.
    pub opening: bool,
    pub first_graph_only: bool,
    /// The length of the code that it is for.
    pub rows: usize,
}

fn tests(spec: &Spec) -> Vec<Test> {
    let (first, later) = (StopTests::new(spec, 0), StopTests::new(spec, 1));
    let test = |cycle: usize| {
        let stage = first.stage(1, cycle)?;
        let opening = first.stage(0, cycle).is_none();
        let side = if opening && spec.stop() != StopRule::Sign { Side::L } else { Side::R };
        let first_graph_only = later.stage(1, cycle).is_none();
        Some(Test { cycle, stage, side, opening, first_graph_only, rows: spec.code().length() })
    };
    (0..spec.code().stages() - 1).filter_map(test).collect()
}

pub struct Params<'a> {
    pub core: &'a CoreSpec,
    pub spec: &'a Spec,
    pub name: &'a str,
    /// N.
    pub n: usize,
    pub stages: usize,
    /// The bits of a message.
    pub q: usize,
    pub checks: usize,
    /// The message slots of a store, beside its two operand registers.
    pub slots: usize,
    pub stage_bits: usize,
    pub graph_bits: usize,
    /// The width of one graph's iteration count.
    pub iteration_bits: usize,
    /// The width of a frame's iteration count.
    pub total_bits: usize,
    pub tests: Vec<Test>,
    pub crc_in_stop_test: bool,
    /// What the syndrome columns of a good word add up to, before any RNTI.
    pub check_constant: u64,
}

impl<'a> Params<'a> {
    pub fn new(core: &'a CoreSpec) -> Self {
        let spec = core.own();
        let stages = spec.code().stages();
        let iterations = core.table().map_or(spec.iterations(), |_| MAX_ITERATIONS) as usize;
        let tests = match core.table() {
            None => tests(spec),
            Some(table) => table.lengths().iter().flat_map(tests).collect(),
        };
        Self {
            core,
            spec,
            name: core.name(),
            n: spec.code().length(),
            stages,
            q: spec.quant().bits(),
            checks: spec.code().check_bits(),
            slots: (stages - 3) / 2,
            stage_bits: bits_for(stages - 1),
            graph_bits: bits_for(spec.graphs().len() - 1),
            iteration_bits: bits_for(iterations),
            total_bits: bits_for(iterations * spec.graphs().len()),
            tests,
            crc_in_stop_test: StopTests::new(spec, 0).with_crc,
            check_constant: spec.with_rnti(0).code().check_constant(),
        }
    }

    pub fn benes(&self) -> bool {
        self.core.shuffler() == Shuffler::Benes
    }

    pub fn input_bits(&self) -> usize {
        self.core.lanes() * self.core.lane_bits()
    }

    pub fn status_bits(&self) -> usize {
        STATUS_BITS + self.core.tag_bits()
    }

    /// What goes through the engine with a block: at least the tag and the framing error.
    pub fn side_bits(&self) -> usize {
        self.block_side().iter().map(|field| field.bits).sum()
    }

    /// The LLRs and the frozen mask.
    pub fn frame_bits(&self) -> usize {
        (self.q + 1) * self.n
    }

    pub fn control_bits(&self) -> usize {
        4 + 2 * self.slots
    }

    pub fn order_bits(&self) -> usize {
        self.stages * self.stage_bits
    }

    pub fn benes_bits(&self) -> usize {
        (2 * self.stages - 1) * self.n / 2
    }

    /// The columns whose decisions some test uses.
    pub fn decisions(&self) -> Vec<Side> {
        Side::BOTH.into_iter().filter(|&side| self.tests.iter().any(|test| test.side == side)).collect()
    }

    pub fn has_first_graph_tests(&self) -> bool {
        self.tests.iter().any(|test| test.first_graph_only)
    }

    pub fn lowest_tested_stage(&self) -> usize {
        self.tests.iter().map(|test| test.stage).min().unwrap_or(0)
    }

    /// The mask of the tests on one column.
    pub fn tests_on(&self, side: Side) -> String {
        verilog::constant(&self.tests.iter().map(|test| test.side == side).collect_vec())
    }

    /// The mask of the tests whose decisions have to pass through XOR stage `stage`.
    pub fn tests_beyond(&self, stage: usize) -> String {
        verilog::constant(&self.tests.iter().map(|test| test.stage > stage).collect_vec())
    }

    /// The engine sees everything already shuffled for graph 0, as fixed wiring costs nothing.
    fn first_order(&self) -> &StageOrder {
        &self.spec.graphs()[0]
    }

    fn relative_orders(&self) -> impl Iterator<Item = StageOrder> {
        self.spec.graphs().iter().map(|order| order.relative_to(self.first_order()))
    }

    pub fn frozen_mask(&self) -> String {
        verilog::constant(&self.first_order().shuffle(self.spec.code().frozen()))
    }

    /// The bits of `column` whose parity is one check of the CRC. Column 0 is u.
    pub fn check_mask(&self, check: usize, column: usize) -> String {
        let terms = self.first_order().shuffle(self.spec.code().syndrome_columns());
        // A mask passes through the transposed XOR stages, which are the same ones in reverse row order.
        let mut mask = terms.iter().rev().map(|term| (term >> check & 1) as u8).collect_vec();
        (0..column).for_each(|stage| xor_stage(&mut mask, stage));
        verilog::constant(&mask.iter().rev().map(|&bit| bit == 1).collect_vec())
    }

    pub fn payload_positions(&self) -> Vec<usize> {
        let places = self.first_order().recover(&(0..self.n).collect_vec());
        self.spec.code().payload_positions().iter().map(|&position| places[position]).collect()
    }

    pub fn identity(&self) -> String {
        verilog::fields(StageOrder::identity(self.stages).stages(), self.stage_bits)
    }

    /// The PGU wants each order, and the Beneš shuffler its inverse, for recovery.
    pub fn rom_rows(&self) -> Vec<String> {
        let inverse = |order: StageOrder| StageOrder::identity(self.stages).relative_to(&order);
        let rows = self.relative_orders().map(|order| if self.benes() { inverse(order) } else { order });
        rows.map(|row| verilog::fields(row.stages(), self.stage_bits)).collect()
    }

    pub fn benes_rows(&self) -> Vec<String> {
        self.relative_orders()
            .map(|order| verilog::constant(&benes::route(&order.sources()).concat()))
            .collect()
    }

    /// The latency of a frame that its first graph decodes, but for the iterations.
    pub fn base_latency(&self) -> u64 {
        latency(self.core, &[Run { cycles: 1, verdict: Verdict::Accepted }])
    }

    /// How long the testbench waits for a late result.
    pub fn patience(&self) -> u64 {
        2 * worst_case_cycles(self.core)
    }
}
