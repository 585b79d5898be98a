//! The input stages, which turn the beats of the input stream into blocks of LLRs for the engine.
//!
//! In order, they are framing, conversion to sign and magnitude, any rate recovery, a buffer, gain control,
//! the feeder of an engine with memories, and the budget. Rate recovery has a wide form, for an engine
//! that takes all LLRs at once, and a narrow one that works in memory. A fixed plain code that is shortened or
//! punctured needs neither, and has the stages of [`missing`] around its memory.

mod buffer;
pub mod feeder;
pub mod framing;
pub mod gain;
pub mod missing;
mod model;
pub mod narrow;
pub mod rate_matching;
pub mod wide;

use self::missing::MissingBits;
pub use self::model::{Channel, InputModel};
use crate::core::registers::Setting;
use crate::core::table::Port;
use crate::core::{CoreSpec, Input, Top, bits_for};
use crate::hdl::{Stream, render};

/// Enough for the 32 repetitions of the lowest NR rate. They also keep a shortened bit, which is all
/// ones, at full scale however often gain control halves it.
const MOST_GUARD_BITS: usize = 5;

/// Adds the input stages to `stream`. It then offers blocks with their side fields.
pub fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream) {
    let p = core;
    let header = &(render!(p: CoreSpec, "stream/input/input.vh") + &gain::header(core));
    let missing = MissingBits::of(core);
    framing::build_decoder(core, top, stream, header);
    missing.inspect(|missing| missing.build_aligner(top, stream, core.lane_bits()));
    top.add(header, &render!(p: CoreSpec, "stream/input/lane.v"));
    top.add("", include_str!("../../../templates/common/adder.v"));
    top.stage(stream, "converted", header, &render!(p: CoreSpec, "stream/input/converter.v"));
    match core.input() {
        Input::Shifting | Input::Addressed => {
            let (header, source) = buffer::modules(core, top, header);
            top.stage(stream, "stored", &header, &source);
        }
        Input::Pipelined => unreachable!("a pipelined core has input stages of its own"),
        Input::Banked => wide::build(core, top, stream, header),
        Input::Memory { recovers: true } => narrow::build(core, top, stream, header),
        Input::Memory { recovers: false } => {
            top.stage(
                stream,
                "stored",
                header,
                include_str!("../../../templates/stream/input/narrow/store.v"),
            );
        }
    }
    missing.inspect(|missing| missing.build_filler(top, stream, header));
    gain::build(core, top, stream, header);
    match core.writes() {
        Some(writes) => feeder::build(core, writes, top, stream, header),
        None if core.has_bit_reversal() => buffer::build_bit_reversal(core, top, stream),
        None => {}
    }
    if core.has_budget() {
        top.stage(stream, "block", "", &render!(p: CoreSpec, "stream/input/budget.v"));
        top.read_table("code", Port::Loaded, stream);
    }
}

/// The bits of a received LLR, as sign and magnitude.
pub fn received_bits(core: &CoreSpec) -> usize {
    1 + bits_for(core.own().clipped_input() as usize)
}

/// The bits of a stored LLR. With gain control, the sum of a bit's repetitions never saturates.
pub fn stored_bits(core: &CoreSpec) -> usize {
    let chain = core.own().chain();
    let guard = match core.has_rate_recovery() && core.has_gain_control() {
        true if core.table().is_some() || !chain.shortened().is_empty() => MOST_GUARD_BITS,
        true => chain.block_bits().div_ceil(core.length()).next_power_of_two().ilog2() as usize,
        false => 0,
    };
    received_bits(core) + guard
}
