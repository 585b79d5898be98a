//! The context of `templates/engine/folded`: one column of processing elements, and memories.

use std::ops::Range;

mod folding;
mod timing;

pub use self::folding::Folding;
pub(super) use self::timing::costs;
use super::BplSpec;
use crate::core::bits_for;
use crate::core::registers::KICK_BITS;
use crate::core::sideband::BUDGET_BITS;
use crate::core::table::LEAST_STAGES;
use crate::core::{CoreSpec, HardwareOptions, Top};
use crate::engine::{Intake, Writes};
use crate::error::{Result, refuse};
use crate::hdl::{render, verilog};
use crate::rtl::{Shape, shaped};

struct Context<'a> {
    shape: Shape<'a>,
    spec: &'a BplSpec,
}
shaped!(Context);

pub(super) fn intake(spec: &crate::spec::Spec, options: &HardwareOptions, pes: usize) -> Result<Intake> {
    /// A beat is no longer than the shortest code that a table can hold.
    const MOST_LANES: usize = 1 << LEAST_STAGES;
    let length = spec.code().length();
    if pes > length / 2 {
        refuse!("--pes {pes}: N = {length} has work for {} at most; lower it", length / 2);
    }
    if options.shuffler == Some(crate::core::Shuffler::Benes) {
        refuse!("--shuffler benes is for the parallel core; leave it out with --pes");
    }
    // With the default lanes, a frame loads and is copied in the time of about three iterations.
    let most = pes.min(MOST_LANES);
    let lanes = options.lanes.unwrap_or((pes / 8).clamp(2, most));
    if !lanes.is_power_of_two() || lanes > most {
        refuse!("--lanes {lanes}: with --pes {pes}, use a power of two from 1 to {most}, or leave it out");
    }
    Ok(Intake { lanes, writes: Some(Writes::new(lanes, Some(2 * pes))), options: HardwareOptions::default() })
}

/// Adds the engine's parts, and gives the text of the module that joins them.
pub(super) fn modules(core: &CoreSpec, spec: &BplSpec, top: &mut Top) -> String {
    let p = &Context { shape: Shape::new(core), spec };
    top.add("", &render!(p: Context<'a>, "engine/bpl/folded/element.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/folded/column.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/folded/sequencer.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/folded/channel.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/folded/shuffler.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/folded/stop.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/folded/recovery.v"));
    top.add("", &render!(p: Context<'a>, "engine/bpl/folded/picker.v"));
    render!(p: Context<'a>, "engine/bpl/folded/engine.v")
}

impl Context<'_> {
    fn word_bits(&self) -> usize {
        self.place_bits() - self.pe_bits() - 1
    }

    fn pipeline(&self) -> usize {
        self.folding().pipeline
    }

    fn relaxed(&self) -> bool {
        self.folding().is_relaxed()
    }

    /// Enough to tell stages 1 to n - 2 apart.
    fn stored_stage_bits(&self) -> usize {
        bits_for(self.stages - 3)
    }

    /// log2 of the places that a row can take, in those of the core's codes that fill less than two words.
    fn spreads(&self) -> Range<usize> {
        let least = if self.programmable() { LEAST_STAGES } else { self.stages };
        1..(self.pe_bits() + 3).saturating_sub(least)
    }
}
