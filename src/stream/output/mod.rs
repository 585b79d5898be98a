//! The output stages, which check the engine's words and send each frame's result.

pub mod confidence;
mod fixed;
pub mod interleaver;
mod metric;
pub mod rnti;
pub mod timing;

use self::confidence::Confidence;
pub use self::fixed::syndrome;
use crate::code::nr::MAX_INTERLEAVED;
use crate::core::table::Port;
use crate::core::{CoreSpec, Top, bits_for};
use crate::hdl::{Stream, render, verilog};

/// The module that works out any CRC, which a programmable encoder has too.
pub const DIVIDER: &str = include_str!("../../../templates/stream/output/serial/divider.v");
/// The stage that sends the status in band, which an encoder has too.
pub const TRAILER: &str = include_str!("../../../templates/stream/output/trailer.v");

/// Adds the output stages to `stream`, which offers the engine's words.
pub fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream) {
    let (has_table, in_band) = (core.table().is_some(), core.architecture().in_band);
    metric::add_modules(core, top);
    rnti::build(core, top, stream);
    if has_table {
        SerialChecker::build(core, top, stream);
    } else {
        fixed::build(core, top, stream);
    }

    let flags = core.own().engine().status_flags().iter().map(|flag| flag.constant().to_lowercase());
    let p = &Status { core, engine_flags: flags.collect(), iterates: stream.has("iterations") };
    top.stage(stream, "frame", "", &render!(p: Status<'a>, "stream/output/status.v"));
    stream.set("good", format!("{}[STATUS_GOOD]", stream.wire("status")));
    stream.set("iterations", format!("{}[STATUS_ITERATIONS+:STATUS_ITERATIONS_BITS]", stream.wire("status")));

    let confidence = Confidence::new(core);
    if let Some(confidence) = &confidence {
        confidence.build_meter(top, stream);
    }

    let (payload_bits, beat_bits) = (core.payload_capacity(), core.output_bits());
    let p = &Unloader { has_table, payload_bits, beat_bits, beats: payload_bits.div_ceil(beat_bits) };
    let name = if in_band { "unloaded" } else { "m_axis" };
    let unloaded = if confidence.is_some() { "unmeasured" } else { name };
    top.stage(stream, unloaded, "", &render!(p: Unloader, "stream/output/unloader.v"));
    top.read_table("code", Port::Checked, stream);
    if let Some(confidence) = &confidence {
        confidence.build_gate(top, stream, name);
    }
    if in_band {
        top.stage(stream, "m_axis", "", TRAILER);
    }
}

struct Status<'a> {
    core: &'a CoreSpec,
    /// The names of the flags that the engine adds to the status.
    engine_flags: Vec<String>,
    /// Whether the engine counts iterations.
    iterates: bool,
}

struct Unloader {
    has_table: bool,
    payload_bits: usize,
    beat_bits: usize,
    beats: usize,
}

/// The checker of a programmable core, which takes a chunk of the word a cycle.
struct SerialChecker<'a> {
    core: &'a CoreSpec,
    chunk: usize,
    /// Whether entries can be 5G formats.
    has_nr: bool,
    has_guard: bool,
    /// Whether the table gives a frozen mask a word at a time. Such a core also takes the small unpruner.
    mask_in_ram: bool,
}

impl SerialChecker<'_> {
    fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream) {
        let (chunk, has_nr, has_guard) =
            (core.check_lanes(), core.has_rate_recovery(), rnti::has_guard(core));
        let p = &SerialChecker { core, chunk, has_nr, has_guard, mask_in_ram: core.in_memory() };
        let header = include_str!("../../../templates/stream/output/serial/sizes.vh");
        if p.mask_in_ram {
            top.add("", &render!(p: SerialChecker<'a>, "stream/output/serial/unpruner.v"));
        } else {
            top.add("", &interleaver::pruner(true));
        }
        top.add("", DIVIDER);
        top.add("", &render!(p: SerialChecker<'a>, "stream/output/serial/deinterleaver.v"));
        top.add(header, &render!(p: SerialChecker<'a>, "stream/output/serial/parity.v"));
        top.add(header, &render!(p: SerialChecker<'a>, "stream/output/serial/compactor.v"));
        top.add(header, &render!(p: SerialChecker<'a>, "stream/output/serial/packer.v"));
        top.add(header, include_str!("../../../templates/stream/output/serial/offset_remover.v"));
        top.stage(stream, "word", header, &render!(p: SerialChecker<'a>, "stream/output/serial/checker.v"));
        top.read_table("code", Port::Checked, stream);
    }

    /// Whether the core's longest payload is shorter than the longest downlink block.
    fn is_short(&self) -> bool {
        self.core.payload_capacity() < MAX_INTERLEAVED
    }
}
