//! The folded engine: one column of processing elements, which takes the graph's stages from memory.

mod folding;
mod timing;

use std::ops::Range;

pub use self::folding::Folding;
pub(super) use self::timing::costs;
use super::rtl::Features;
use crate::core::table::LEAST_STAGES;
use crate::core::{CoreSpec, HardwareOptions, Shuffler, Top, bits_for};
use crate::engine::{Intake, Writes};
use crate::error::{Result, refuse};
use crate::hdl::{render, verilog};
use crate::spec::Spec;

/// The name and the width of each field of a write into the channel memory.
const WRITE_FIELDS: [(&str, &str); 5] = [
    ("location", "WRITE_ADDRESS_BITS"),
    ("rows", "WRITE_ADDRESS_BITS"),
    ("llrs", "WRITE_ROWS*Q"),
    ("frozen", "WRITE_ROWS"),
    ("prior", "WRITE_ROWS"),
];

struct Context<'a> {
    core: &'a CoreSpec,
    folding: Folding,
    has: Features,
}

pub(super) fn intake(spec: &Spec, options: &HardwareOptions, pes: usize) -> Result<Intake> {
    /// A beat is no longer than the shortest code that a table can hold.
    const MOST_LANES: usize = 1 << LEAST_STAGES;
    let length = spec.code().length();
    if pes > length / 2 {
        refuse!("--pes {pes}: N = {length} has work for {} at most; lower it", length / 2);
    }
    if options.shuffler == Some(Shuffler::Benes) {
        refuse!("--shuffler benes is for the parallel core; leave it out with --pes");
    }
    // With the default lanes, a frame loads and is copied in the time of about three iterations.
    let most = pes.min(MOST_LANES);
    let lanes = options.lanes.unwrap_or((pes / 8).clamp(2, most));
    if !lanes.is_power_of_two() || lanes > most {
        refuse!("--lanes {lanes}: with --pes {pes}, use a power of two from 1 to {most}, or leave it out");
    }
    Ok(Intake {
        lanes,
        writes: Some(Writes::new(lanes, Some(2 * pes))),
        pipeline: None,
        options: HardwareOptions::default(),
    })
}

/// Adds the engine's parts, and gives the header and the text of the module that joins them.
pub(super) fn add_parts(
    core: &CoreSpec,
    folding: Folding,
    has: Features,
    shared: &str,
    top: &mut Top,
) -> (String, String) {
    let p = &Context { core, folding, has };
    let header = shared.to_owned() + &render!(p: Context<'a>, "engine/bpl/folded/folded.vh");
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/folded/element.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/folded/column.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/folded/sequencer.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/folded/channel.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/folded/shuffler.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/folded/stop.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/folded/inverse_permutation.v"));
    top.add(&header, &render!(p: Context<'a>, "engine/bpl/folded/kick_picker.v"));
    (header, render!(p: Context<'a>, "engine/bpl/folded/engine.v"))
}

impl Context<'_> {
    fn place_bits(&self) -> u32 {
        self.folding.writes.places(self.core.own()).ilog2()
    }

    fn index_bits(&self) -> u32 {
        self.folding.words(self.core.own()).ilog2()
    }

    /// For each of the core's code lengths that fills less than two RAM words, log2 of the places a row takes.
    fn spreads(&self) -> Range<usize> {
        let least = if self.has.table { LEAST_STAGES } else { self.core.stages() };
        1..(self.folding.pes.ilog2() as usize + 3).saturating_sub(least)
    }

    /// A size that depends on the code's length: one of the header's functions, or in a fixed core a constant.
    fn of_code(&self, size: &str) -> String {
        if self.has.table { format!("{size}_of(stages_i)") } else { size.to_uppercase() }
    }

    /// The first place of a row.
    fn place_of(&self, row: &str) -> String {
        if self.spreads().is_empty() { row.into() } else { format!("{row} << {}", self.of_code("spread")) }
    }
}
