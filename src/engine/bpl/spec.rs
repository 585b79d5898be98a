//! A code together with the BPL engine that decodes it, and the limits that follow from the two.

use std::ops::Deref;
use std::sync::Arc;

use super::{Bpl, graphs};
use crate::error::{Result, refuse};
use crate::graph::StageOrder;
use crate::spec::{Spec, StopRule};

/// TS 38.212 gives its CRCs three more bits than error detection needs, which pay for eight tests.
const LEAST_DEFAULT_TESTS: u32 = 8;
/// A larger budget finds more wrong codewords on its way to the right one, so it needs more CRC tests.
/// In simulation, one test for this many iterations of the budget lost few frames.
const ITERATIONS_PER_TEST: u32 = 20;
/// A folded core of a long code gets fewer tests: it finds fewer wrong codewords, and each costs N cycles.
const FOLDED_ITERATIONS_PER_TEST: u32 = 32;
const LONG_CODE: usize = 512;

#[derive(Clone, Debug, PartialEq)]
pub struct BplSpec {
    spec: Spec,
    bpl: Bpl,
}

impl Deref for BplSpec {
    type Target = Spec;

    fn deref(&self) -> &Spec {
        &self.spec
    }
}

impl BplSpec {
    pub(super) fn new(spec: &Spec, bpl: &Bpl) -> Self {
        Self { spec: spec.clone(), bpl: bpl.clone() }
    }

    /// `None` if the engine of `spec` does no belief propagation.
    pub fn of(spec: &Spec) -> Option<Self> {
        spec.engine().bpl().map(|bpl| Self::new(spec, bpl))
    }

    /// The decoder that a search of graphs or frozen sets scores. A second engine would hide its failures.
    pub fn for_search(spec: &Spec) -> Result<Self> {
        let Some(alone) = Self::of(spec).filter(|spec| !spec.hands_over()) else {
            refuse!(
                "--engine: the searches score belief propagation alone; give --engine bpl, or construct with --decoder scl"
            );
        };
        Ok(alone)
    }

    /// The same code, decoded by `bpl` alone.
    fn with(&self, bpl: Bpl) -> Self {
        Self { spec: self.spec.with_engine(Arc::new(bpl.clone())), bpl }
    }

    /// The same code and decoder with another list.
    pub fn with_graphs(&self, graphs: Vec<StageOrder>) -> Result<Self> {
        graphs::check(&graphs, self.code().stages())?;
        Ok(self.with(Bpl { graphs, ..self.bpl.clone() }))
    }

    /// The same decoder and list with another frozen set of the same size.
    pub fn with_frozen(&self, frozen: &[bool]) -> Result<Self> {
        Ok(Self::new(&self.spec.with_frozen(frozen)?, &self.bpl))
    }

    /// For a search: the decoder as it goes on after the graphs before `first_graph` have failed.
    pub fn starting_at(&self, first_graph: usize) -> Self {
        self.with(Bpl { first_graph, ..self.bpl.clone() })
    }

    pub fn first_graph(&self) -> usize {
        self.bpl.first_graph
    }

    pub fn graphs(&self) -> &[StageOrder] {
        &self.bpl.graphs
    }

    pub fn stop(&self) -> StopRule {
        self.bpl.stop
    }

    pub fn pes(&self) -> Option<usize> {
        self.bpl.pes
    }

    /// β_R, in steps of the message format.
    pub fn offset_r(&self) -> i16 {
        (self.bpl.offsets[0] * f64::from(self.quant().unit())) as i16
    }

    /// β_L, in steps of the message format.
    pub fn offset_l(&self) -> i16 {
        (self.bpl.offsets[1] * f64::from(self.quant().unit())) as i16
    }

    /// The iteration limit on each graph, before any kick.
    pub fn iterations(&self) -> u32 {
        self.bpl.effort.iterations
    }

    /// The kicks of each graph.
    pub fn kicks(&self) -> u32 {
        self.bpl.effort.kicks
    }

    /// The iteration limit after each kick.
    pub fn kick_iterations(&self) -> u32 {
        self.bpl.effort.kick_iterations
    }

    /// The most iterations for a frame.
    pub fn budget(&self) -> Option<u32> {
        self.bpl.effort.budget
    }

    /// Each block's share of the budget.
    pub fn block_budget(&self) -> Option<u32> {
        self.budget().map(|budget| (budget / self.chain().blocks() as u32).max(1))
    }

    /// The most iterations that one block can take on one graph.
    pub fn graph_iterations(&self) -> u32 {
        self.bpl.effort.of_graph().min(self.most_iterations())
    }

    /// The most iterations that one block can take.
    pub fn most_iterations(&self) -> u32 {
        (self.graphs().len() as u32 * self.bpl.effort.of_graph()).min(self.block_budget().unwrap_or(u32::MAX))
    }

    /// Whether a second engine takes the block over as soon as the CRC rejects a word.
    pub fn hands_over(&self) -> bool {
        self.bpl.reserved_tests.is_some()
    }

    /// The default of `--crc-tests` for a core whose largest budget is `budget`.
    pub fn default_crc_tests(&self, budget: u32) -> u32 {
        let folded = self.pes().is_some() && self.code().length() >= LONG_CODE;
        let per_test = if folded { FOLDED_ITERATIONS_PER_TEST } else { ITERATIONS_PER_TEST };
        (budget / per_test).max(LEAST_DEFAULT_TESTS) + self.bpl.reserved_tests.unwrap_or(0)
    }

    /// The CRC tests that this engine may use. In a cascade it leaves some to the second engine, but it
    /// always has one itself.
    pub fn bp_tests(&self) -> Option<u32> {
        self.crc_tests().map(|tests| tests.saturating_sub(self.bpl.reserved_tests.unwrap_or(0)).max(1))
    }

    /// The most runs of a block that end with a candidate word. Each run takes an iteration at least.
    pub fn most_candidates(&self) -> u32 {
        let runs = 1 + (self.graphs().len() as u32 - 1) * (1 + self.kicks());
        let runs = if self.hands_over() || self.code().check_bits() == 0 { 1 } else { runs };
        runs.min(self.most_iterations()).min(self.bp_tests().unwrap_or(u32::MAX))
    }
}
