//! The parts that a core is built from. Its modules, its timing and the settings in result files
//! all follow from these.

use std::ops::RangeInclusive;

use super::table::Table;
use super::{HardwareOptions, Sideband};
use crate::engine::Intake;
use crate::error::{Result, refuse};
use crate::files::FileOptions;
use crate::spec::{MAX_RNTIS, Spec};

const MAX_OUTPUT_BYTES: usize = 512;
/// The widths of a DMA engine's streams.
pub const DMA_BYTES: RangeInclusive<usize> = 4..=128;
/// Rate recovery takes this many lanes at a time.
pub(super) const RECOVERY_LANES: usize = 32;

/// How the input beats become a block of N LLRs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// A shift register. For a block that repeats no bit, rate recovery is only its wiring.
    Shifting,
    /// Each beat goes to its own place, so that frames may have any length.
    Addressed,
    /// Each LLR finds its position in banks that can add.
    Banked,
    /// A memory, from which the engine's own are fed. If it `recovers`, it undoes rate matching an LLR a cycle.
    Memory { recovers: bool },
    /// The beats flow on to the engine without a pause, through the stages of `stream::pipelined`.
    Pipelined,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Architecture {
    pub intake: Intake,
    pub input: Input,
    /// Payload bytes in an output beat.
    pub output_bytes: usize,
    /// Whether each frame may bring a smaller budget.
    pub frame_budget: bool,
    /// Whether settings and status travel in a header and a trailer.
    pub in_band: bool,
    /// The RNTIs that a frame brings, if it brings any.
    pub rntis: usize,
    /// A programmable core has a table and a serial checker, and a fixed one constants and a wide checker.
    pub table: Option<Table>,
}

impl Architecture {
    /// `hints` settles what the files named in the entries leave ambiguous.
    pub(super) fn new(spec: &Spec, options: &HardwareOptions, hints: &FileOptions) -> Result<Self> {
        let table = Table::new(spec, options, hints)?;
        let planes = planes_input(spec, table.as_ref());
        // The bits of a plain code keep their order, so only its repetitions need rate recovery.
        let chain = spec.chain();
        let needs_recovery = chain.selection().map_or(chain.rate_matching().is_some(), |sent| sent.repeats());
        let least_lanes = match planes {
            Input::Banked => RECOVERY_LANES,
            _ if needs_recovery => RECOVERY_LANES / 2,
            _ => 1,
        };
        let mut intake = spec.engine().intake(spec, options, least_lanes)?;
        let recovers = table.as_ref().map_or(needs_recovery, Table::rate_recovery);
        let input = intake.writes.map_or(planes, |_| Input::Memory { recovers });
        let input = intake.pipeline.as_ref().map_or(input, |_| Input::Pipelined);
        let (lanes, in_band) = (intake.lanes, options.sideband == Some(Sideband::InBand));
        match fitting_dma(lanes, spec) {
            fitting if !in_band || fitting == lanes => {}
            fitting if options.lanes.is_none() => {
                return Self::new(spec, &HardwareOptions { lanes: Some(fitting), ..options.clone() }, hints);
            }
            fitting => {
                refuse!("--lanes {lanes}: --sideband in-band takes beats of 32 to 1024 bits; use {fitting}")
            }
        }
        let output_bytes = output_bytes(options, lanes)?;
        match &intake.pipeline {
            Some(pipeline) => {
                pipeline.check_output(spec, lanes, output_bytes)?;
                intake.options.reorder_depth =
                    Some(pipeline.result_frames(spec, lanes, options.reorder_depth)?);
            }
            None if options.reorder_depth.is_some() => {
                refuse!("--reorder-depth is for --engine sc, sc,scl or sc,bpl; leave it out")
            }
            None => {}
        }
        let frame_budget = options.frame_budget == Some(true);
        if frame_budget
            && !table.as_ref().map_or(
                spec.engine().bpl().is_some_and(|bpl| bpl.effort.budget.is_some()),
                Table::has_budgets,
            )
        {
            refuse!("--frame-budget lets a frame lower the core's budget; give that with --budget");
        }
        let rntis = rntis(spec, table.as_ref(), options)?;
        Ok(Self { intake, input, output_bytes, frame_budget, in_band, rntis, table })
    }

    /// Options that give this architecture again.
    pub fn options(&self) -> HardwareOptions {
        HardwareOptions {
            lanes: Some(self.intake.lanes),
            output_bytes: Some(self.output_bytes),
            frame_budget: self.frame_budget.then_some(true),
            sideband: self.in_band.then_some(Sideband::InBand),
            rntis: (self.rntis > 1).then_some(self.rntis),
            ..self.table.iter().fold(self.intake.options.clone(), |others, table| table.options(others))
        }
    }
}

/// The payload bytes of an output beat, in a core with so many `lanes`.
pub fn output_bytes(options: &HardwareOptions, lanes: usize) -> Result<usize> {
    let in_band = options.sideband == Some(Sideband::InBand);
    let least_bytes = if in_band { *DMA_BYTES.start() } else { 1 };
    let output_bytes = options.output_bytes.unwrap_or(lanes.div_ceil(8).max(least_bytes));
    if in_band && !(output_bytes.is_power_of_two() && DMA_BYTES.contains(&output_bytes)) {
        refuse!("--output-bytes {output_bytes}: with --sideband in-band, use a power of two from 4 to 128");
    }
    if !(1..=MAX_OUTPUT_BYTES).contains(&output_bytes) {
        refuse!("--output-bytes {output_bytes}: use 1 to {MAX_OUTPUT_BYTES}");
    }
    Ok(output_bytes)
}

/// The nearest number of lanes whose beats a DMA engine takes.
fn fitting_dma(lanes: usize, spec: &Spec) -> usize {
    let lane_bytes = spec.quant().bits().div_ceil(8);
    lanes.clamp(DMA_BYTES.start() / lane_bytes, DMA_BYTES.end() / lane_bytes)
}

/// The input of an engine that takes a block as bit planes.
fn planes_input(spec: &Spec, table: Option<&Table>) -> Input {
    match table {
        Some(table) if table.rate_recovery() => Input::Banked,
        Some(_) => Input::Addressed,
        None if spec.chain().blocks() > 1 || spec.chain().transmitted_bits() > spec.code().length() => {
            Input::Banked
        }
        None => Input::Shifting,
    }
}

/// As many as the options ask for, or else as any of the core's codes has.
fn rntis(spec: &Spec, table: Option<&Table>, options: &HardwareOptions) -> Result<usize> {
    let codes = table.into_iter().flat_map(Table::entries).flatten().chain([spec]);
    let needed = codes.map(|code| code.rntis().len()).fold(1, usize::max);
    let rntis = options.rntis.unwrap_or(needed);
    if !(needed..=MAX_RNTIS).contains(&rntis) {
        refuse!("--rntis {rntis}: use {needed} to {MAX_RNTIS}");
    }
    if rntis > 1 && !table.map_or(spec.rnti().is_some(), Table::rate_recovery) {
        refuse!("--rntis needs --nr downlink or --rate-recovery, as no other code has an RNTI; leave it out");
    }
    Ok(rntis)
}
