//! The parallel engine: two columns of N/2 processing elements (PEs), which take a stage of the graph a cycle.

mod timing;

use itertools::Itertools;

pub(super) use self::timing::costs;
use super::BplSpec;
use super::model::StopTests;
use super::rtl::Features;
use crate::core::table::LEAST_STAGES;
use crate::core::{CoreSpec, HardwareOptions, Shuffler, Top};
use crate::engine::Intake;
use crate::error::{Result, refuse};
use crate::graph::{StageOrder, benes};
use crate::hdl::{render, verilog};
use crate::spec::{Spec, StopRule};

/// The slices of a tile. With this many, neither a tile nor the BPU has a long generate loop.
const TILE_SLICES: usize = 16;

/// A cycle of the iteration in which the stop rule looks at one column's decisions.
struct Test {
    name: String,
    cycle: usize,
    stage: usize,
    /// The column of PEs: "r" or "l".
    side: &'static str,
    /// The test is at the start of an iteration, so the first iteration leaves it out.
    opening: bool,
    first_graph_only: bool,
    /// The length of the code that the test is for.
    rows: usize,
}

fn tests(spec: &BplSpec, named_by_length: bool) -> Vec<Test> {
    let (first, later, rows) = (StopTests::new(spec, 0), StopTests::new(spec, 1), spec.code().length());
    let test = |cycle: usize| {
        let stage = first.stage(1, cycle)?;
        let (opening, first_graph_only) = (first.stage(0, cycle).is_none(), later.stage(1, cycle).is_none());
        let side = if opening && spec.stop() != StopRule::Sign { "l" } else { "r" };
        let length = if named_by_length { format!("_N{rows}") } else { String::new() };
        let name = format!("TEST_{}{stage}{length}", side.to_uppercase());
        Some(Test { name, cycle, stage, side, opening, first_graph_only, rows })
    };
    (0..spec.code().stages() - 1).filter_map(test).collect()
}

struct Context<'a> {
    core: &'a CoreSpec,
    spec: &'a BplSpec,
    has: Features,
    length: usize,
    stages: usize,
    tests: Vec<Test>,
}

pub(super) fn intake(spec: &Spec, options: &HardwareOptions, least_lanes: usize) -> Result<Intake> {
    let (length, stages) = (spec.code().length(), spec.code().stages());
    // With the default lanes, a frame loads in the time of two iterations.
    let lanes = options.lanes.unwrap_or((length >> (2 * (stages - 1)).ilog2()).max(least_lanes));
    if !lanes.is_power_of_two() || lanes > length {
        refuse!("--lanes {lanes}: use a power of two from 1 to N = {length}");
    }
    let shuffler = options.shuffler.or(Some(Shuffler::Pgu));
    Ok(Intake {
        lanes,
        writes: None,
        pipeline: None,
        options: HardwareOptions { shuffler, ..HardwareOptions::default() },
    })
}

pub(super) fn shuffler(core: &CoreSpec) -> Shuffler {
    core.architecture().intake.options.shuffler.unwrap_or(Shuffler::Pgu)
}

/// Adds the engine's parts, and gives the header and the text of the module that joins them.
pub(super) fn add_parts(
    core: &CoreSpec,
    spec: &BplSpec,
    has: Features,
    shared: &str,
    top: &mut Top,
) -> (String, String) {
    let tests = match core.table() {
        None => tests(spec, false),
        Some(table) => {
            table.lengths().iter().filter_map(BplSpec::of).flat_map(|spec| tests(&spec, true)).collect()
        }
    };
    let p = &Context { core, spec, has, length: core.length(), stages: core.stages(), tests };
    let header = shared.to_owned() + &render!(p: Context<'a>, "engine/bpl/parallel/parallel.vh");
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/pe.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/message_store.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/slice.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/tile.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/sampler.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/bpu.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/sequencer.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/channel.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/decomposer.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/plane.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/router.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/pgu.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/stop.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/inverse_permutation.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/kick_picker.v"));
    if p.has_benes() {
        top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/benes_rom.v"));
        top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/benes_network.v"));
        top.add(&header, &render!(p: Context<'a>, "engine/bpl/parallel/benes.v"));
    }
    if has.crc_in_run {
        top.add("", &crate::stream::output::syndrome(core, p.lowest_tested_stage()));
    }
    (header, render!(p: Context<'a>, "engine/bpl/parallel/engine.v"))
}

/// The module `pe_probe`: one of the core's PEs between registers.
pub fn pe_probe(core: &CoreSpec) -> String {
    struct Probe<'a> {
        core: &'a CoreSpec,
        offset: i16,
    }
    let p = &Probe { core, offset: BplSpec::of(core.own()).map_or(0, |spec| spec.offset_r()) };
    render!(p: Probe<'a>, "engine/bpl/parallel/pe_probe.v")
}

impl Context<'_> {
    fn has_benes(&self) -> bool {
        shuffler(self.core) == Shuffler::Benes
    }

    fn stops_by_sign(&self) -> bool {
        self.spec.stop() == StopRule::Sign
    }

    fn stop_checks_rntis(&self) -> bool {
        self.has.crc_in_run && self.core.takes_rnti()
    }

    /// The BPU needs two tiles at least.
    fn tile_slices(&self) -> usize {
        TILE_SLICES.min(self.length / 4)
    }

    /// The registers of a message store, beside its two operands.
    fn slots(&self) -> usize {
        (self.stages - 3) / 2
    }

    fn least_stages(&self) -> usize {
        if self.has.table { LEAST_STAGES } else { self.stages }
    }

    /// The condition that the running code has at least `least` stages.
    fn has_stages(&self, least: usize) -> String {
        match least <= self.stages {
            true if self.has.table => format!("(|stages_q[STAGES:{}])", least.max(LEAST_STAGES)),
            holds => format!("1'b{}", u8::from(holds)),
        }
    }

    /// The first 2^`stages` bits of `signal`, evenly spaced over N.
    fn spread(&self, signal: &str, stages: usize) -> String {
        let zeros = (self.length >> stages) - 1;
        verilog::concat((0..1 << stages).map(|i| format!("{zeros}'d0, {signal}[{i}]")))
    }

    /// The columns of PEs whose decisions some test uses.
    fn tested_sides(&self) -> Vec<&'static str> {
        self.tests.iter().map(|test| test.side).unique().collect()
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

    fn tests_on(&self, side: &str) -> String {
        self.any_test(|test| test.side == side)
    }

    /// The condition that this cycle's decisions have to pass through XOR stage `stage`.
    fn tests_beyond(&self, stage: usize) -> String {
        self.any_test(|test| test.stage > stage)
    }

    /// Where each row of a test's code lies: its index, rotated right by as many bits as the stage.
    fn places(&self, test: &Test) -> Vec<usize> {
        (0..test.rows)
            .map(|row| (row >> test.stage | row << (self.stages - test.stage)) & (self.length - 1))
            .collect()
    }

    fn in_row_order(&self, test: &Test) -> String {
        let rows = verilog::gather(&format!("{}_bits_i", test.side), &self.places(test));
        verilog::widen(&rows, test.rows, self.length)
    }

    /// The mask of the slices that a test's code uses.
    fn slices_of(&self, test: &Test) -> String {
        let mut used = vec![false; self.length / 2];
        self.places(test).into_iter().for_each(|place| used[place / 2] = true);
        verilog::constant(&used)
    }

    fn benes_row(&self, order: &StageOrder) -> String {
        verilog::constant(&benes::route(&order.relative_to(&self.core.row_order()).sources()).concat())
    }

    /// For each position, the setting of its switch in one stage of the Beneš network.
    fn switches(&self, stage: usize) -> String {
        let bit = benes::switched_bit(self.stages, stage);
        let switch = |i| stage * self.length / 2 + benes::switch_of(i, bit);
        verilog::gather("crossed_i", &(0..self.length).map(switch).collect_vec())
    }
}
