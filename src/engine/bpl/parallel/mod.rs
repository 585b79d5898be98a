//! The context of `templates/engine/parallel`: two columns of N/2 processing elements.

use std::fmt;

use itertools::Itertools;

mod timing;

pub(super) use self::timing::costs;
use super::BplSpec;
use crate::core::Shuffler;
use crate::core::registers::KICK_BITS;
use crate::core::sideband::BUDGET_BITS;
use crate::core::table::LEAST_STAGES;
use crate::core::{CoreSpec, HardwareOptions, Top};
use crate::engine::Intake;
use crate::engine::bpl::model::StopTests;
use crate::error::{Result, refuse};
use crate::graph::benes;
use crate::hdl::{render, verilog};
use crate::rtl::{Shape, shaped};
use crate::spec::{Spec, StopRule};

/// The slices of a tile. With these, neither a tile nor the BPU has a long generate loop.
const TILE_SLICES: usize = 16;

/// A column of PEs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    R,
    L,
}

impl Side {
    const BOTH: [Self; 2] = [Self::R, Self::L];

    fn is_r(&self) -> bool {
        *self == Self::R
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_r() { "r" } else { "l" })
    }
}

/// A cycle of the iteration in which the stop rule looks at one column's decisions.
struct Test {
    name: String,
    cycle: usize,
    stage: usize,
    side: Side,
    /// It is left out of the first iteration.
    opening: bool,
    first_graph_only: bool,
    /// The length of the code that it is for.
    rows: usize,
}

fn tests(spec: &BplSpec, named_by_length: bool) -> Vec<Test> {
    let (first, later, rows) = (StopTests::new(spec, 0), StopTests::new(spec, 1), spec.code().length());
    let test = |cycle: usize| {
        let stage = first.stage(1, cycle)?;
        let opening = first.stage(0, cycle).is_none();
        let side = if opening && spec.stop() != StopRule::Sign { Side::L } else { Side::R };
        let length = if named_by_length { format!("_N{rows}") } else { String::new() };
        let name = format!("{side:?}_STAGE{stage}{length}");
        Some(Test {
            name,
            cycle,
            stage,
            side,
            opening,
            first_graph_only: later.stage(1, cycle).is_none(),
            rows,
        })
    };
    (0..spec.code().stages() - 1).filter_map(test).collect()
}

struct Context<'a> {
    shape: Shape<'a>,
    spec: &'a BplSpec,
    shuffler: Shuffler,
    /// The message slots of a store, beside its two operand registers.
    slots: usize,
    tests: Vec<Test>,
    crc_in_stop_test: bool,
}
shaped!(Context);

pub(super) fn intake(spec: &Spec, options: &HardwareOptions, least_lanes: usize) -> Result<Intake> {
    let (length, stages) = (spec.code().length(), spec.code().stages());
    // With the default lanes, a frame loads in the time of two iterations.
    let lanes = options.lanes.unwrap_or((length >> (2 * (stages - 1)).ilog2()).max(least_lanes));
    if !lanes.is_power_of_two() || lanes > length {
        refuse!("--lanes {lanes}: use a power of two from 1 to N = {length}");
    }
    let shuffler = options.shuffler.or(Some(Shuffler::Pgu));
    Ok(Intake { lanes, writes: None, options: HardwareOptions { shuffler, ..HardwareOptions::default() } })
}

pub(super) fn shuffler(core: &CoreSpec) -> Shuffler {
    core.architecture().intake.options.shuffler.unwrap_or(Shuffler::Pgu)
}

/// Adds the engine's parts, and gives the text of the module that joins them.
pub(super) fn modules(core: &CoreSpec, spec: &BplSpec, top: &mut Top) -> String {
    let (shape, shuffler) = (Shape::new(core), shuffler(core));
    let tests = match core.table() {
        None => tests(spec, false),
        Some(table) => {
            table.lengths().iter().filter_map(BplSpec::of).flat_map(|spec| tests(&spec, true)).collect()
        }
    };
    let crc_in_stop_test = StopTests::new(spec, 0).with_crc;
    let p = &Context { shape, spec, shuffler, slots: (shape.stages - 3) / 2, tests, crc_in_stop_test };
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/pe.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/store.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/slice.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/tile.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/sampler.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/bpu.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/sequencer.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/channel.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/decomposer.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/plane.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/router.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/stop.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/recovery.v"));
    if p.kicks() {
        top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/picker.v"));
    }
    if p.benes() {
        top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/benes_rom.v"));
        top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/benes_network.v"));
        top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/benes.v"));
    } else {
        top.add("", &render!(p: Context<'a>, "engine/bpl/parallel/pgu.v"));
    }
    if crc_in_stop_test {
        top.add("", &crate::stream::output::syndrome(shape, p.lowest_tested_stage()));
    }
    render!(p: Context<'a>, "engine/bpl/parallel/engine.v")
}

impl Context<'_> {
    fn benes(&self) -> bool {
        self.shuffler == Shuffler::Benes
    }

    /// The BPU needs two tiles at least.
    fn tile_slices(&self) -> usize {
        TILE_SLICES.min(self.n / 4)
    }

    fn tiles(&self) -> usize {
        self.n / 2 / self.tile_slices()
    }

    /// The sequencer's orders to the slices. All but the first go on to the stores.
    fn controls(&self) -> Vec<&'static str> {
        let slots = ["read_slot", "write_slot"].into_iter().filter(|_| self.slots > 0);
        ["begin_iteration", "advance", "read_new", "read_forward"]
            .into_iter()
            .chain(slots)
            .chain(self.kicks().then_some("halve"))
            .collect()
    }

    fn least_stages(&self) -> usize {
        if self.programmable() { LEAST_STAGES } else { self.stages }
    }

    /// Whether the running code has at least `least` stages.
    fn has_stages(&self, least: usize) -> String {
        match least {
            _ if least > self.stages => "1'b0".into(),
            _ => format!("(|stages[STAGES:{}])", least.max(self.least_stages())),
        }
    }

    /// The LLRs and the frozen mask.
    fn frame_bits(&self) -> usize {
        (self.q + 1) * self.n
    }

    /// The first 2^`stages` bits of `signal`, evenly spaced over N.
    fn spread(&self, signal: &str, stages: usize) -> String {
        let zeros = (self.n >> stages) - 1;
        verilog::concat((0..1 << stages).map(|i| format!("{zeros}'d0, {signal}[{i}]")))
    }

    /// The columns whose decisions some test uses.
    fn decisions(&self) -> Vec<Side> {
        Side::BOTH.into_iter().filter(|&side| self.tests.iter().any(|test| test.side == side)).collect()
    }

    fn has_first_graph_tests(&self) -> bool {
        self.tests.iter().any(|test| test.first_graph_only)
    }

    fn lowest_tested_stage(&self) -> usize {
        self.tests.iter().map(|test| test.stage).min().unwrap_or(0)
    }

    fn any_test(&self, wanted: impl Fn(&&Test) -> bool) -> String {
        verilog::any(self.tests.iter().filter(wanted).map(|test| format!("test_i[{}]", test.name)))
    }

    fn tests_on(&self, side: Side) -> String {
        self.any_test(|test| test.side == side)
    }

    /// Whether this cycle's decisions have to pass through XOR stage `stage`.
    fn tests_beyond(&self, stage: usize) -> String {
        self.any_test(|test| test.stage > stage)
    }

    /// Where each row of a test's code lies: its index, rotated right by as many bits as the stage.
    fn places(&self, test: &Test) -> Vec<usize> {
        (0..test.rows)
            .map(|row| (row >> test.stage | row << (self.stages - test.stage)) & (self.n - 1))
            .collect()
    }

    fn in_row_order(&self, test: &Test) -> String {
        let rows = verilog::gather(&format!("{}_bits_i", test.side), &self.places(test));
        verilog::widen(&rows, test.rows, self.n)
    }

    /// The mask of the slices that a test's code uses.
    fn slices_of(&self, test: &Test) -> String {
        let mut used = vec![false; self.n / 2];
        self.places(test).into_iter().for_each(|place| used[place / 2] = true);
        verilog::constant(&used)
    }

    fn benes_bits(&self) -> usize {
        (2 * self.stages - 1) * self.n / 2
    }

    fn benes_rows(&self) -> Vec<String> {
        self.relative_orders()
            .map(|order| verilog::constant(&benes::route(&order.sources()).concat()))
            .collect()
    }

    /// For each position, the setting of its switch in one stage of the Beneš network.
    fn switches(&self, stage: usize) -> String {
        let bit = benes::switched_bit(self.stages, stage);
        let switch = |i| stage * self.n / 2 + benes::switch_of(i, bit);
        verilog::gather("cross_i", &(0..self.n).map(switch).collect_vec())
    }
}
