//! The stages that measure the confidence of each result: the meter before the unloader, and the gate after it.
//!
//! They see only the LLRs that enter the engine and the words that leave the checker, so they serve any
//! engine that takes one block at a time. [`crate::decoder::confidence`] has the definition and the model.

use super::metric::adding_cycles;
use crate::code::nr::MAX_BLOCK_E;
use crate::core::table::{LEAST_STAGES, Port};
use crate::core::{CoreSpec, Input, Size, Top, bits_for};
use crate::decoder::confidence::{BITS, CONFLICTS_PER_STEP, ONE};
use crate::error::{Result, refuse};
use crate::hdl::{Stream, render};
use crate::spec::Spec;

const LEAST_CHUNK: usize = 8;
const MOST_CHUNK: usize = 64;

/// Refuses a core whose engine has more blocks under way than the meter can keep the LLRs of.
pub fn check(core: &CoreSpec) -> Result<()> {
    if core.own().has_confidence() && core.input() == Input::Pipelined {
        refuse!(
            "--confidence and --min-confidence need each frame's LLRs after it is decoded, and this engine \
             streams too many frames at once to keep them; leave both out, or use --engine scl, bpl or hybrid"
        );
    }
    Ok(())
}

/// The positions that the meter adds up in a cycle. Within limits, it keeps pace with the input.
pub(super) fn chunk(core: &CoreSpec) -> usize {
    let shortest = core.table().map_or(core.length(), |_| 1 << LEAST_STAGES);
    core.lanes().clamp(LEAST_CHUNK, MOST_CHUNK).min(shortest).min(core.length() / 2)
}

/// The most LLRs of a block that can repeat a bit.
fn most_repeats(core: &CoreSpec) -> usize {
    match core.table() {
        Some(table) => usize::from(table.rate_recovery()) * (MAX_BLOCK_E - (1 << LEAST_STAGES)),
        None => core.own().chain().block_bits().saturating_sub(core.length()),
    }
}

/// Whether a block can have enough conflicts to lower its confidence, so that rate recovery must report them.
pub fn counts_conflicts(core: &CoreSpec) -> bool {
    core.own().has_confidence() && most_repeats(core) >= CONFLICTS_PER_STEP
}

/// The cycles that the meter takes over a good block of `spec`, if the core has one.
pub fn cycles(core: &CoreSpec, spec: &Spec) -> Option<u64> {
    // The division takes a cycle for each bit, one before those and one after them. A penalty takes one.
    let dividing = BITS + 2 + usize::from(counts_conflicts(core));
    let cycles = |chunk| spec.code().length() / chunk + adding_cycles(chunk) + dividing;
    core.own().has_confidence().then(|| cycles(chunk(core)) as u64)
}

fn blocks_held(core: &CoreSpec) -> usize {
    core.own().engine().timing(core, core.own()).blocks_held() as usize
}

/// The width of a block's number in the meter's memory, which also holds the next block and the measured one.
fn slot_bits(core: &CoreSpec) -> usize {
    bits_for(blocks_held(core) + 1)
}

/// The size of both stages on a Xilinx 7-series device.
pub fn size(core: &CoreSpec) -> Size {
    let (length, bits, chunk) = (core.length(), core.own().quant().bits(), chunk(core));
    let logic = Size::logic(150 + length * 2 / 3 + 3 * chunk * bits);
    match core.writes() {
        _ if !core.own().has_confidence() => Size::default(),
        None => logic + Size::logic(length * bits / 3),
        Some(writes) => {
            let line = writes.rows.max(chunk);
            logic + Size::memories(line / writes.rows, writes.rows * bits, (length / line) << slot_bits(core))
        }
    }
}

pub(super) struct Confidence<'a> {
    core: &'a CoreSpec,
    chunk: usize,
    has_table: bool,
    /// Whether a frame can fail for its confidence.
    has_threshold: bool,
    counts_conflicts: bool,
}

impl<'a> Confidence<'a> {
    /// `None` for a core without a confidence.
    pub fn new(core: &'a CoreSpec) -> Option<Self> {
        let has_table = core.table().is_some();
        let has_threshold = has_table || core.own().confidence_threshold() > 0;
        core.own().has_confidence().then(|| Self {
            core,
            chunk: chunk(core),
            has_table,
            has_threshold,
            counts_conflicts: counts_conflicts(core),
        })
    }

    /// Adds the meter to `stream`, which offers the words that the checker accepts.
    pub fn build_meter(&self, top: &mut Top, stream: &mut Stream) {
        let (p, header) = (self, &self.header());
        top.add(header, &render!(p: Confidence<'a>, "stream/output/confidence/llr_queue.v"));
        top.add(header, include_str!("../../../templates/stream/output/confidence/ratio.v"));
        if self.counts_conflicts {
            let source = render!(p: Confidence<'a>, "stream/output/confidence/conflict_counter.v");
            top.stage(stream, "conflict", header, &source);
        }
        top.stage(stream, "meter", header, &render!(p: Confidence<'a>, "stream/output/confidence/meter.v"));
        top.read_table("code", Port::Checked, stream);
    }

    /// Adds the gate to `stream`, which offers the unloader's beats. The wires of its beats begin with `name`.
    pub fn build_gate(&self, top: &mut Top, stream: &mut Stream, name: &str) {
        let p = self;
        top.stage(
            stream,
            name,
            &self.header(),
            &render!(p: Confidence<'a>, "stream/output/confidence/gate.v"),
        );
        if self.has_table {
            // The registers count a result once the threshold has been applied to it.
            let status = stream.wire("user");
            stream.set("result", stream.wire("measured"));
            stream.set("good", format!("{status}[STATUS_GOOD]"));
            stream.set("skip", format!("{status}[STATUS_FRAMING_ERROR] | {status}[STATUS_EMPTY_ENTRY]"));
            stream.set("iterations", format!("{status}[STATUS_ITERATIONS+:STATUS_ITERATIONS_BITS]"));
        }
    }

    fn header(&self) -> String {
        let p = self;
        render!(p: Confidence<'a>, "stream/output/confidence/sizes.vh")
    }

    /// The meter's signal that has a block's confidence when the measurement ends.
    fn measured(&self) -> &str {
        if self.counts_conflicts { "confidence_q" } else { "quotient" }
    }

    /// The shortened bits of each block in a fixed core.
    fn shortened(&self) -> usize {
        if self.has_table { 0 } else { self.core.own().chain().shortened().len() }
    }
}
