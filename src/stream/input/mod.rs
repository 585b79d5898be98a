//! The input stages, which turn the beats of the input stream into blocks of LLRs for the engine.

pub mod banked_timing;
pub mod gain;
mod model;
pub mod serial_timing;

pub use self::model::{Channel, InputModel};
use self::serial_timing::SETTLING;
use crate::core::headers::{self, SideField};
use crate::core::registers::{self, Setting};
use crate::core::sideband::{ENTRY_BITS, Part};
use crate::core::table::LEAST_STAGES;
use crate::core::table::fields::{self as signals, Field, Port, Signal};
use crate::core::{CoreSpec, Top};
use crate::core::{Input, bits_for};
use crate::graph::StageOrder;
use crate::hdl::{Stream, render, verilog};
use crate::rtl::{Shape, shaped};
use crate::spec::Spec;

struct Context<'a> {
    shape: Shape<'a>,
}
shaped!(Context);

/// Adds the input stages to `stream`. It then offers blocks with their side fields.
pub fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream) {
    let p = &Context { shape: Shape::new(core) };
    top.add("", &render!(p: Context<'a>, "stream/input/lane.v"));
    top.add("", &render!(p: Context<'a>, "stream/input/lanes.v"));
    top.add("", &render!(p: Context<'a>, "common/adder.v"));
    if p.in_band() {
        top.stage(stream, "body", "", &render!(p: Context<'a>, "stream/input/header.v"));
    }
    top.stage(stream, "framed", "", &render!(p: Context<'a>, "stream/input/framer.v"));
    top.read_table("code", Port::Offered, stream);
    let framed = stream.clone();
    if p.has_rate_recovery() {
        top.stage(stream, "framed", "", &render!(p: Context<'a>, "stream/input/beat_loader.v"));
    }
    match core.input() {
        Input::Shifting | Input::Addressed => {
            if p.addressed() {
                top.add("", &render!(p: Context<'a>, "stream/input/addressed_buffer.v"));
            } else {
                top.add("", &render!(p: Context<'a>, "stream/input/shifting_buffer.v"));
            }
            top.stage(stream, "stored", "", &render!(p: Context<'a>, "stream/input/loader.v"));
        }
        Input::Banked => {
            top.add("", &render!(p: Context<'a>, "stream/input/recovery/planner.v"));
            top.add("", &render!(p: Context<'a>, "stream/input/recovery/walker.v"));
            top.add("", &render!(p: Context<'a>, "stream/input/recovery/locator.v"));
            top.add("", &render!(p: Context<'a>, "stream/input/recovery/scatter.v"));
            top.add("", &render!(p: Context<'a>, "stream/input/recovery/cells.v"));
            top.add("", &render!(p: Context<'a>, "stream/input/recovery/banks.v"));
            top.stage(
                stream,
                "stored",
                "",
                &render!(p: Context<'a>, "stream/input/recovery/rate_recovery.v"),
            );
            top.read_table("code", Port::Held, &framed);
        }
        Input::Memory { recovers: false } => {
            top.stage(stream, "stored", "", &render!(p: Context<'a>, "stream/input/narrow/store.v"));
        }
        Input::Memory { recovers: true } => {
            top.stage(stream, "step", "", &render!(p: Context<'a>, "stream/input/narrow/walker.v"));
            top.read_table("code", Port::Held, &framed);
            top.stage(stream, "stored", "", &render!(p: Context<'a>, "stream/input/narrow/sums.v"));
        }
    }
    if p.has_gain_control() {
        top.stage(stream, "scaled", "", &render!(p: Context<'a>, "stream/input/gain.v"));
        top.read_table("code", Port::Buffered, stream);
        if p.in_memory() {
            top.netlist.latest().connect("gain_clip_o", "unused_clip");
        }
    }
    if p.in_memory() {
        let stored = stream.clone();
        top.add("", &render!(p: Context<'a>, "stream/input/narrow/copier.v"));
        top.stage(stream, "fed", "", &render!(p: Context<'a>, "stream/input/narrow/feeder.v"));
        top.read_table("code", Port::Buffered, &stored);
    } else if p.reverses() {
        top.add("", &render!(p: Context<'a>, "stream/input/reverser.v"));
        top.stage(stream, "natural", "", &render!(p: Context<'a>, "stream/input/bit_reversal.v"));
        top.read_table("code", Port::Buffered, stream);
    }
    if p.budgeted() {
        top.stage(stream, "block", "", &render!(p: Context<'a>, "stream/input/budget.v"));
        top.read_table("code", Port::Loaded, stream);
    }
}

impl Shape<'_> {
    /// The name, width and value of each limit of gain control, lowest first in a table entry's `limit`.
    pub fn gain_limits(&self, spec: Option<&Spec>) -> [(&'static str, usize, u32); 3] {
        gain::limits(self.core, spec)
    }

    pub fn gain_limits_bits(&self) -> usize {
        gain::limits_bits(self.core)
    }
}

impl Context<'_> {
    fn addressed(&self) -> bool {
        self.core.input() == Input::Addressed
    }

    fn word_places(&self) -> usize {
        self.core.writes().and_then(|writes| writes.word_places).unwrap_or(16)
    }

    /// Whether the framer numbers the beats.
    fn indexes(&self) -> bool {
        self.programmable() || (self.in_memory() && !self.has_rate_recovery())
    }

    /// The side fields that the framer gives.
    fn side_fields(&self) -> Vec<SideField> {
        headers::side_fields(self.core).into_iter().take_while(|field| field.name != "second").collect()
    }

    fn own_budget(&self) -> u32 {
        self.spec.engine().bpl().and_then(|bpl| bpl.effort.budget).unwrap_or(0)
    }

    /// The width of a count of halvings.
    fn shift_bits(&self) -> usize {
        bits_for(self.sum_planes())
    }

    /// The bits of `signal` that make a row's index, in reverse.
    fn reversed_bits(&self, signal: &str) -> String {
        verilog::gather(signal, &(0..self.stages).rev().collect::<Vec<_>>())
    }

    /// Where the store holds row `signal` of graph 0.
    fn source_of(&self, signal: &str) -> String {
        let mut bits = StageOrder::identity(self.stages).relative_to(&self.first_order()).stages().to_vec();
        if self.spec.origin().is_reversed() {
            bits.reverse();
        }
        verilog::gather(signal, &bits)
    }

    /// The width of a beat's number in its frame.
    fn beat_bits(&self) -> usize {
        if self.programmable() { registers::SENT_BITS } else { bits_for(self.core.input_beats() - 1) }
    }

    /// The same for a plain entry.
    fn index_bits(&self) -> usize {
        bits_for(self.n / self.core.lanes() - 1)
    }

    /// The bits of one plane of the buffer.
    fn held_bits(&self) -> usize {
        if self.core.input() == Input::Shifting {
            self.core.input_beats() * self.core.lanes()
        } else {
            self.n
        }
    }

    /// The parameters of plane `b` of the buffer.
    fn plane_parameters(&self) -> String {
        let certain = self.wires_shortening().then_some(".CERTAIN(b < Q - 1)");
        let all: Vec<&str> = certain
            .into_iter()
            .chain(self.has_gain_control().then_some(".HALVES(b < W - 1), .CLIPS(b < Q - 1)"))
            .collect();
        if all.is_empty() { String::new() } else { format!("#({}) ", all.join(", ")) }
    }

    /// The positions whose magnitude is too large for a message.
    fn overflow(&self) -> String {
        let planes = (self.q - 1..self.sum_planes() - 1).map(|plane| format!("held[{plane}]"));
        Some(verilog::any(planes)).filter(|text| !text.is_empty()).unwrap_or("{SIZE{1'b0}}".into())
    }

    /// The terms that gain control adds in a cycle.
    fn gain_terms(&self) -> usize {
        if self.core.input() == Input::Banked { self.banks() } else { self.core.lanes() }
    }

    fn term_bits(&self) -> usize {
        self.input_planes() - usize::from(!self.has_rate_recovery())
    }

    /// Gain control counts the nonzero LLRs below each of these.
    fn class_bounds(&self) -> Vec<u32> {
        self.gain().iter().flat_map(|rule| rule.small.iter().copied().chain(rule.tiny)).collect()
    }

    /// Those counts, and that of all nonzero LLRs.
    fn classes(&self) -> usize {
        self.class_bounds().len() + 1
    }

    fn counts_tiny(&self) -> bool {
        self.gain().is_some_and(|rule| rule.tiny.is_some())
    }

    /// With rate recovery, a term also has the classes of a position's new and old magnitudes.
    fn term_planes(&self) -> usize {
        self.term_bits() + usize::from(self.has_rate_recovery()) * 2 * self.classes()
    }

    /// The width of a block's sum of magnitudes, and more than that of its limit and its parts.
    fn sum_bits(&self) -> usize {
        self.sum_planes() + self.stages + 1
    }

    /// The mask of the lanes that belong to the frame.
    fn used_lanes(&self) -> String {
        let lanes = self.core.lanes();
        let last = (self.spec.chain().transmitted_bits() - 1) % lanes + 1;
        let all = format!("{{{lanes}{{1'b1}}}}");
        match self.programmable() {
            true if self.masks_lanes() => format!("~({all} << (1 << code_stages_i))"),
            false if last < lanes => format!("ending ? ({all} >> {}) : {all}", lanes - last),
            _ => all,
        }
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
        self.input_planes() + self.row_bits()
    }

    /// What goes through the locator untouched.
    fn bypassed(&self) -> Vec<Signal> {
        vec![
            Signal::vector("block_side", self.side_bits()),
            Signal::vector("matching", 2),
            Signal::new("opening", 1),
            Signal::new("closing", 1),
            Signal::vector("lanes", self.walk()),
            Signal::vector("llrs", self.input_planes() * self.walk()),
        ]
    }

    /// The kind of rate matching of a fixed core.
    fn matching(&self) -> String {
        self.signals(&[Field::Set(Setting::Matching)])[0].literal()
    }
}
