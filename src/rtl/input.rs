//! The context of `templates/input`: from the stream's beats to a block of LLRs.

use std::ops::RangeInclusive;

use super::signals::{self, Field, Port, Signal};
use super::{Section, Shape, render, shaped, verilog};
use crate::hardware::registers::{self, Setting};
use crate::hardware::sideband::{ENTRY_BITS, Part};
use crate::hardware::table::LEAST_STAGES;
use crate::hardware::{Input, bits_for};

struct Context<'a> {
    shape: Shape<'a>,
}
shaped!(Context);

pub(super) fn section(shape: Shape) -> Section {
    let p = &Context { shape };
    let buffer = match p.core.input() {
        Input::Shifting => render!(p: Context, "input/shifting_buffer.v"),
        Input::Addressed => render!(p: Context, "input/addressed_buffer.v"),
        Input::Banked => render!(p: Context, "input/beat_buffer.v"),
    };
    let mut modules = vec![
        ("framer", render!(p: Context, "input/framer.v")),
        ("lane", render!(p: Context, "input/lane.v")),
        ("buffer", buffer),
        ("loader", render!(p: Context, "input/loader.v")),
    ];
    if p.recovers() {
        modules.extend([
            ("walker", render!(p: Context, "input/recovery/walker.v")),
            ("locator", render!(p: Context, "input/recovery/locator.v")),
            ("scatter", render!(p: Context, "input/recovery/scatter.v")),
            ("cells", render!(p: Context, "input/recovery/cells.v")),
            ("banks", render!(p: Context, "input/recovery/banks.v")),
            ("rate_recovery", render!(p: Context, "input/recovery/rate_recovery.v")),
        ]);
    }
    modules.extend(p.reverses().then(|| ("reverser", render!(p: Context, "input/reverser.v"))));
    Section { modules, instances: render!(p: Context, "input/instances.v") }
}

impl Context<'_> {
    fn addressed(&self) -> bool {
        self.core.input() == Input::Addressed
    }

    /// The width of a beat's number in its frame.
    fn beat_bits(&self) -> usize {
        if self.programmable() { registers::SENT_BITS } else { bits_for(self.core.input_beats() - 1) }
    }

    /// The same for a plain entry.
    fn index_bits(&self) -> usize {
        bits_for(self.n / self.core.lanes() - 1)
    }

    /// The LLRs that the loader hands on.
    fn loader_bits(&self) -> usize {
        if self.recovers() { self.core.lanes() } else { self.n }
    }

    /// Bit `b` of each lane.
    fn lane_plane(&self) -> String {
        verilog::concat((0..self.core.lanes()).map(|lane| format!("m{lane}[b]")))
    }

    /// Whether the loader's wiring has shortened bits to fill in.
    fn wires_shortening(&self) -> bool {
        self.core.input() == Input::Shifting && !self.spec.chain().shortened().is_empty()
    }

    /// Each position's place in the shift register, in the order of graph 0.
    fn wired_positions(&self) -> String {
        let chain = self.spec.chain();
        let mut places = vec![Err("1'b0"); self.n];
        chain.shortened().iter().for_each(|&position| places[position] = Err("CERTAIN"));
        chain.slots().iter().flatten().enumerate().for_each(|(at, slot)| places[slot.position] = Ok(at));
        verilog::gather_or("data_q", &self.first_order().shuffle(&places))
    }

    /// The first 2^`stages` bits of `signal`, each from the index with its own bits in reverse.
    fn reversed(&self, signal: &str, stages: usize) -> String {
        let source = |i: usize| i.reverse_bits() >> (usize::BITS as usize - stages);
        verilog::gather(signal, &(0..1 << stages).map(source).collect::<Vec<_>>())
    }

    /// The lanes of one step of rate recovery.
    fn walk(&self) -> usize {
        self.core.recovery_lanes()
    }

    /// The steps of a beat, if nothing cuts them short.
    fn groups(&self) -> usize {
        self.core.lanes() / self.walk()
    }

    fn banks(&self) -> usize {
        self.core.banks()
    }

    fn row_bits(&self) -> usize {
        (self.n / self.banks()).ilog2() as usize
    }

    fn pass_planes(&self) -> usize {
        self.q + self.row_bits()
    }

    /// What goes through the locator untouched.
    fn bypassed(&self) -> Vec<Signal> {
        vec![
            Signal::vector("block_side", self.side_bits()),
            Signal::vector("matching", 2),
            Signal::new("opening", 1),
            Signal::new("closing", 1),
            Signal::vector("lanes", self.walk()),
            Signal::vector("llrs", self.q * self.walk()),
        ]
    }

    /// The kind of rate matching of a fixed core.
    fn matching(&self) -> String {
        self.signals(&[Field::Set(Setting::Matching)])[0].literal()
    }

    /// Each log2 N that an NR block can have.
    fn nr_stages(&self) -> RangeInclusive<usize> {
        if self.programmable() { LEAST_STAGES..=self.stages.min(10) } else { self.stages..=self.stages }
    }
}
