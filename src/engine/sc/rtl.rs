//! The Verilog of the streaming SC engine, which has a module for each distinct branch of the tree.

use itertools::Itertools;

use super::tree::{Kind, Node};
use crate::core::{CoreSpec, Size, Top, bits_for};
use crate::hdl::{Stream, render, verilog};
use crate::stream::pipelined::Plan;

// Where a delay keeps its bits. Registers serve a narrow one up to the first number of cycles, and a wide
// one up to the second. A longer one is a buffer in RAM, and only the largest ask for block RAM.
const MOST_NARROW_CYCLES: usize = 64;
const MOST_WIDE_CYCLES: usize = 4;
const LEAST_RAM_WIDTH: usize = 6;
const MOST_LUT_RAM_CYCLES: usize = 65;
const MOST_LUT_RAM_BITS: usize = 6000;

/// The cycles from the first beat of a frame's LLRs to the first beat of its word u.
fn word_latency(tree: &Node, lanes: usize) -> usize {
    let beats = tree.size / lanes;
    tree.latency(beats) + lanes.ilog2().div_ceil(2) as usize + beats - 1 + beats.ilog2() as usize
}

/// The cycles from the first beat of a frame's LLRs to the first beat of its payload.
pub(super) fn latency(tree: &Node, lanes: usize) -> usize {
    word_latency(tree, lanes) + tree.size / lanes + 3
}

/// The context of the modules that the engine has once.
struct Engine<'a> {
    core: &'a CoreSpec,
    tree: &'a Node,
    is_retried: bool,
    /// The name of the tree's topmost module.
    root: String,
}

/// The context of a branch's module.
struct Branch<'a> {
    node: &'a Node,
    name: &'a str,
    lanes: usize,
    beats: usize,
    pes: usize,
    pairing: usize,
    latency: usize,
    left: &'a Child,
    right: &'a Child,
}

/// A node as its parent sees it.
struct Child {
    module: Option<String>,
    /// Those of the module's parameters that come before START.
    parameters: String,
    latency: usize,
    is_frozen: bool,
}

pub(super) fn build(
    core: &CoreSpec,
    tree: &Node,
    is_retried: bool,
    top: &mut Top,
    stream: &mut Stream,
    name: &str,
) {
    let mut branches = Vec::new();
    let root = child(tree, 0, core.block_beats(), &mut branches).module.expect("the root is a branch");
    let p = &Engine { core, tree, is_retried, root };
    let header = &(Plan::new(core).header() + &render!(p: Engine<'a>, "engine/sc/sc.vh"));
    branches.iter().for_each(|(.., source)| top.add(header, source));
    top.add(header, &render!(p: Engine<'a>, "engine/sc/delay.v"));
    top.add(header, include_str!("../../../templates/engine/sc/repetition.v"));
    top.add(header, include_str!("../../../templates/engine/sc/parity.v"));
    top.add(header, include_str!("../../../templates/engine/sc/transform.v"));
    top.add(header, &render!(p: Engine<'a>, "engine/sc/collector.v"));
    top.stage(stream, name, header, &render!(p: Engine<'a>, "engine/sc/engine.v"));
}

/// Describes `node`, which begins at position `first`. Each branch in it that is unlike those in `branches`
/// is added to them, with its module's name and text.
fn child<'a>(
    node: &'a Node,
    first: usize,
    beats: usize,
    branches: &mut Vec<(&'a Node, String, String)>,
) -> Child {
    let (lanes, latency) = (node.lanes(beats), node.latency(beats));
    let mut parameters = format!(".LEVELS({}), .PERIOD({}), ", lanes.ilog2(), node.size / lanes);
    let module = match &node.kind {
        Kind::Rate0 | Kind::Rate1 => None,
        Kind::Repetition => Some("sc_repetition".into()),
        Kind::Parity => Some("sc_parity".into()),
        Kind::Branch(children) => {
            parameters.clear();
            if branches.iter().all(|(other, ..)| *other != node) {
                let left = &child(&children[0], first, beats, branches);
                let right = &child(&children[1], first + node.size / 2, beats, branches);
                let name = &format!("sc_node_{first}_to_{}", first + node.size - 1);
                let (pes, pairing, beats) = (lanes.div_ceil(2), node.pairing(beats), node.size / lanes);
                let p = &Branch { node, name, lanes, beats, pes, pairing, latency, left, right };
                branches.push((node, name.clone(), render!(p: Branch<'a>, "engine/sc/node.v")));
            }
            branches.iter().find(|(other, ..)| *other == node).map(|(_, name, _)| name.clone())
        }
    };
    Child { module, parameters, latency, is_frozen: node.free == 0 }
}

impl Engine<'_> {
    fn tree_latency(&self) -> usize {
        self.tree.latency(self.core.block_beats())
    }

    fn word_latency(&self) -> usize {
        word_latency(self.tree, self.core.lanes())
    }

    /// The cycle counter addresses the longest delay, and numbers the beats of a frame.
    fn time_bits(&self) -> usize {
        bits_for(self.tree_latency().max(self.core.block_beats()))
    }

    fn checks(&self) -> usize {
        self.core.own().code().check_bits()
    }

    /// The bits of a word whose parity is taken in one cycle.
    fn part_bits(&self) -> usize {
        self.core.length().min(64)
    }

    /// The collector's payload register, filled with zeros to whole beats.
    fn payload(&self) -> String {
        let (beats, lanes) = (self.core.block_beats(), self.core.lanes());
        let places =
            self.core.own().code().payload_positions().iter().map(|at| Ok(at % beats * lanes + at / beats));
        let bits = places.pad_using(self.core.output_beats() * self.core.output_bits(), |_| Err("1'b0"));
        verilog::gather_or("word_q", &bits.collect_vec())
    }

    /// For each check, the bits of the collector's word that it covers.
    fn masks(&self) -> Vec<String> {
        let (beats, lanes, columns) =
            (self.core.block_beats(), self.core.lanes(), self.core.own().code().syndrome_columns());
        let mask = |check: usize| {
            let covers = |place: usize| columns[place / lanes + beats * (place % lanes)] >> check & 1 == 1;
            verilog::constant(&(0..columns.len()).map(covers).collect_vec())
        };
        (0..self.checks()).map(mask).collect()
    }

    fn good_syndrome(&self) -> String {
        let constant = self.core.own().code().check_constant();
        verilog::constant(&(0..self.checks()).map(|check| constant >> check & 1 == 1).collect_vec())
    }
}

/// The size of the modules of `node` on a Xilinx 7-series device, with LLRs of so many bits.
pub(super) fn size(node: &Node, beats: usize, bits: usize) -> Size {
    let lanes = node.lanes(beats);
    let Kind::Branch(children) = &node.kind else {
        return Size::logic(usize::from(node.has_module()) * (2 * bits * lanes + 3 * bits));
    };
    let (pes, pairing, [left, right]) = (lanes.div_ceil(2), node.pairing(beats), &**children);
    let pair_bits = if right.has_module() { 2 * bits + 1 } else { 3 };
    let logic = pes * (bits + 2)
        + pes * bits * (usize::from(left.has_module()) + 2 * usize::from(right.has_module()));
    let delays =
        [(bits + 1, pairing), (pes * pair_bits, left.latency(beats)), (pes, right.latency(beats) + 1)];
    let delay = |(width, cycles): (usize, usize)| match cycles {
        0..=2 => Size::default(),
        _ if cycles > MOST_LUT_RAM_CYCLES && cycles * width > MOST_LUT_RAM_BITS => {
            Size::memories(1, width, (cycles - 1).next_power_of_two())
        }
        _ if cycles > MOST_NARROW_CYCLES || (cycles > MOST_WIDE_CYCLES && width >= LEAST_RAM_WIDTH) => {
            Size::lut_memories(1, width, (cycles - 1).next_power_of_two())
        }
        _ => Size::shift_register(width, cycles),
    };
    delays
        .map(delay)
        .into_iter()
        .fold(Size::logic(logic) + size(left, beats, bits) + size(right, beats, bits), |sum, delay| {
            sum + delay
        })
}
