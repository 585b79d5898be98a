//! Adds a belief-propagation engine to a core. The parallel and the folded engine share the modules that
//! are rendered here: the controller, the iteration counter and the list of graphs.

use super::folded::{self, Folding};
use super::model::StopTests;
use super::{BplSpec, LEAST_BEFORE_KICKS, MAX_ITERATIONS, parallel};
use crate::core::table::Port;
use crate::core::{CoreSpec, Shuffler, Top, bits_for};
use crate::graph::StageOrder;
use crate::hdl::{Stream, render, verilog};

/// The optional parts of an engine.
#[derive(Clone, Copy)]
pub(super) struct Features {
    /// Each block brings its code's settings from a table.
    pub table: bool,
    pub budget: bool,
    pub kicks: bool,
    pub folding: bool,
    /// Another run follows a word that the output rejects. Without this, the block fails at once.
    pub retries: bool,
    /// The controller counts the words of a block that the CRC has tested.
    pub test_limit: bool,
    /// On the first graph the stop rule tests the CRC, and the run goes on if that fails.
    pub crc_in_run: bool,
    /// The stop rule counts those tests.
    pub test_limit_in_run: bool,
}

struct Context<'a> {
    core: &'a CoreSpec,
    spec: &'a BplSpec,
    has: Features,
}

pub(super) fn build(core: &CoreSpec, spec: &BplSpec, top: &mut Top, stream: &mut Stream, name: &str) {
    let (folding, limited) = (Folding::of(core), spec.crc_tests().is_some());
    let crc_in_run = StopTests::new(spec, 0).with_crc;
    let has = Features {
        table: core.table().is_some(),
        budget: core.has_budget(),
        kicks: core.has_kicks(),
        folding: folding.is_some(),
        retries: !spec.hands_over(),
        test_limit: limited && !spec.hands_over(),
        crc_in_run,
        test_limit_in_run: limited && crc_in_run,
    };
    let p = &Context { core, spec, has };
    let shared = render!(p: Context<'a>, "engine/bpl/bpl.vh");
    top.add(&shared, &render!(p: Context<'a>, "engine/bpl/offset.v"));
    top.add(&shared, &render!(p: Context<'a>, "engine/bpl/iteration_counter.v"));
    top.add(&shared, &render!(p: Context<'a>, "engine/bpl/controller.v"));
    top.add(&shared, &render!(p: Context<'a>, "engine/bpl/pfg_rom.v"));
    let (header, engine) = match folding {
        None => parallel::add_parts(core, spec, has, &shared, top),
        Some(folding) => folded::add_parts(core, folding, has, &shared, top),
    };
    let loaded = stream.clone();
    top.stage(stream, name, &header, &engine);
    top.read_table("code", Port::Loaded, &loaded);
    top.read_table("graph", Port::Shuffled, &loaded);
}

impl Context<'_> {
    /// The most iterations that one run can take.
    fn run_iterations(&self) -> usize {
        let of_graph = self.spec.iterations() + self.spec.kicks() * self.spec.kick_iterations();
        (if self.has.budget || self.has.table { MAX_ITERATIONS } else { of_graph }) as usize
    }

    /// A run's iteration count at the width of a block's.
    fn widened(&self, count: &str) -> String {
        let runs = if self.has.budget { 1 } else { self.spec.graphs().len() };
        verilog::widen(count, bits_for(self.run_iterations()), bits_for(runs * self.run_iterations()))
    }

    fn crc_tests(&self) -> usize {
        self.spec.bp_tests().unwrap_or(0) as usize
    }

    /// The name and the range of each setting of a run that the iteration counter registers. Only the
    /// folded engine has time for that, and constants need no register.
    fn late_settings(&self) -> Vec<(&'static str, &'static str)> {
        let Features { table, budget, kicks, folding, .. } = self.has;
        let all = [
            ("start", "", true),
            ("restart", "", kicks),
            ("limit", "[ITERATION_BITS-1:0] ", table || kicks),
            ("budget", "[BUDGET_BITS-1:0] ", budget),
            ("kicks", "[KICK_BITS-1:0] ", table && kicks),
            ("kick_limit", "[ITERATION_BITS-1:0] ", table && kicks),
        ];
        all.into_iter()
            .filter_map(|(name, range, varies)| (folding && varies).then_some((name, range)))
            .collect()
    }

    /// The signal from which the counters take a setting.
    fn late(&self, setting: &str) -> String {
        let is_late = self.late_settings().iter().any(|(name, _)| *name == setting);
        format!("{setting}{}", if is_late { "_late_q" } else { "" })
    }

    fn natural_order(&self) -> String {
        self.order_constant(&StageOrder::identity(self.core.stages()))
    }

    /// The Beneš shuffler needs no order for itself, so its ROM holds what the inverse permutation needs.
    fn inverts_orders(&self) -> bool {
        parallel::shuffler(self.core) == Shuffler::Benes
    }

    fn rom_row(&self, order: &StageOrder) -> String {
        let order = order.relative_to(&self.core.row_order());
        let inverse = StageOrder::identity(self.core.stages()).relative_to(&order);
        self.order_constant(if self.inverts_orders() { &inverse } else { &order })
    }

    fn order_constant(&self, order: &StageOrder) -> String {
        verilog::fields(order.stages(), bits_for(self.core.stages() - 1))
    }
}
