//! The parts that a core is built from. Its modules, its timing and the settings in result files
//! all follow from these.

use std::ops::RangeInclusive;

use super::table::Table;
use super::{Folding, HardwareOptions, Shuffler, Sideband};
use crate::engine::scl::model::CHUNK;
use crate::error::{Result, refuse};
use crate::files::FileOptions;
use crate::spec::{MAX_RNTIS, Spec};

const MAX_OUTPUT_BYTES: usize = 512;
/// The widths of a DMA engine's streams.
pub(super) const DMA_BYTES: RangeInclusive<usize> = 4..=128;
/// Rate recovery takes this many lanes at a time.
pub(super) const RECOVERY_LANES: usize = 32;
/// A folded core takes at most this many, which is the length of the shortest table entry.
const MOST_FOLDED_LANES: usize = 32;
/// With these, the longest downlink frame loads while the SCL engine searches the one before.
const SCL_LANES: usize = 4;

/// How the input beats become a block of N LLRs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// A shift register. For an NR block that repeats no bit, rate recovery is only its wiring.
    Shifting,
    /// Each beat goes to its own place, so that frames may have any length.
    Addressed,
    /// Each LLR finds its position in banks that can add.
    Banked,
    /// A memory, from which a folded engine is fed. If it `recovers`, it takes NR frames an LLR a cycle.
    Memory { recovers: bool },
}

/// What decodes a block. Each has a folder in `templates/engine`, a context in `rtl` and a model
/// in `timing`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Two columns of N/2 processing elements.
    Parallel {
        shuffler: Shuffler,
    },
    Folded(Folding),
    /// The SCL engine alone, which is fed as a folded engine of a chunk's PEs is. Whether one
    /// stands behind the other two, the spec says.
    Scl(Folding),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Architecture {
    /// LLRs in an input beat.
    pub lanes: usize,
    pub input: Input,
    pub engine: Engine,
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
        let (lanes, input, engine) = match spec.pes() {
            _ if !spec.engine().has_bp() => scl(spec, table.as_ref(), options)?,
            Some(pes) => folded(spec, pes, table.as_ref(), options)?,
            None => parallel(spec, table.as_ref(), options)?,
        };
        let in_band = options.sideband == Some(Sideband::InBand);
        let (lanes, input, engine) = match fitting_dma(lanes, spec) {
            fitting if !in_band || fitting == lanes => (lanes, input, engine),
            fitting if options.lanes.is_none() => {
                return Self::new(spec, &HardwareOptions { lanes: Some(fitting), ..options.clone() }, hints);
            }
            fitting => {
                refuse!("--lanes {lanes}: --sideband in-band takes beats of 32 to 1024 bits; use {fitting}")
            }
        };
        let least_bytes = if in_band { *DMA_BYTES.start() } else { 1 };
        let output_bytes = options.output_bytes.unwrap_or(lanes.div_ceil(8).max(least_bytes));
        if in_band && !(output_bytes.is_power_of_two() && DMA_BYTES.contains(&output_bytes)) {
            refuse!(
                "--output-bytes {output_bytes}: with --sideband in-band, use a power of two from 4 to 128"
            );
        }
        if !(1..=MAX_OUTPUT_BYTES).contains(&output_bytes) {
            refuse!("--output-bytes {output_bytes}: use 1 to {MAX_OUTPUT_BYTES}");
        }
        let frame_budget = options.frame_budget == Some(true);
        if frame_budget && !table.as_ref().map_or(spec.budget().is_some(), Table::has_budgets) {
            refuse!("--frame-budget lets a frame lower the core's budget; give that with --budget");
        }
        let rntis = rntis(spec, table.as_ref(), options)?;
        Ok(Self { lanes, input, engine, output_bytes, frame_budget, in_band, rntis, table })
    }

    /// Options that give this architecture again.
    pub fn options(&self) -> HardwareOptions {
        let shuffler = match self.engine {
            Engine::Parallel { shuffler } => Some(shuffler),
            Engine::Folded(_) | Engine::Scl(_) => None,
        };
        HardwareOptions {
            lanes: Some(self.lanes),
            output_bytes: Some(self.output_bytes),
            shuffler,
            frame_budget: self.frame_budget.then_some(true),
            sideband: self.in_band.then_some(Sideband::InBand),
            rntis: (self.rntis > 1).then_some(self.rntis),
            ..self.table.as_ref().map(Table::options).unwrap_or_default()
        }
    }
}

/// The nearest number of lanes whose beats a DMA engine takes.
fn fitting_dma(lanes: usize, spec: &Spec) -> usize {
    let lane_bytes = spec.quant().bits().div_ceil(8);
    lanes.clamp(DMA_BYTES.start() / lane_bytes, DMA_BYTES.end() / lane_bytes)
}

/// The lanes, the input and the engine of a parallel core.
fn parallel(spec: &Spec, table: Option<&Table>, options: &HardwareOptions) -> Result<(usize, Input, Engine)> {
    let (length, stages) = (spec.code().length(), spec.code().stages());
    let input = match table {
        Some(table) if table.rate_recovery() => Input::Banked,
        Some(_) => Input::Addressed,
        None if spec.chain().blocks() > 1 || spec.chain().transmitted_bits() > length => Input::Banked,
        None => Input::Shifting,
    };
    // A frame loads in the time of two iterations.
    let usual = length >> (2 * (stages - 1)).ilog2();
    let least = match (input, spec.origin().format()) {
        (Input::Banked, _) => RECOVERY_LANES,
        (_, Some(_)) => RECOVERY_LANES / 2,
        (_, None) => 1,
    };
    let lanes = options.lanes.unwrap_or(usual.max(least));
    if !lanes.is_power_of_two() || lanes > length {
        refuse!("--lanes {lanes}: use a power of two from 1 to N = {length}");
    }
    Ok((lanes, input, Engine::Parallel { shuffler: options.shuffler.unwrap_or(Shuffler::Pgu) }))
}

/// The same for a folded one.
fn folded(
    spec: &Spec,
    pes: usize,
    table: Option<&Table>,
    options: &HardwareOptions,
) -> Result<(usize, Input, Engine)> {
    let length = spec.code().length();
    if pes > length / 2 {
        refuse!("--pes {pes}: N = {length} has work for {} at most; lower it", length / 2);
    }
    if options.shuffler == Some(Shuffler::Benes) {
        refuse!("--shuffler benes is for the parallel core; leave it out with --pes");
    }
    // A frame then loads and is copied in the time of about three iterations.
    let most = pes.min(MOST_FOLDED_LANES);
    let lanes = options.lanes.unwrap_or((pes / 8).clamp(2, most));
    if !lanes.is_power_of_two() || lanes > most {
        refuse!("--lanes {lanes}: with --pes {pes}, use a power of two from 1 to {most}, or leave it out");
    }
    Ok((lanes, memory(spec, table), Engine::Folded(Folding::new(pes, lanes, length))))
}

/// The same for the SCL engine alone.
fn scl(spec: &Spec, table: Option<&Table>, options: &HardwareOptions) -> Result<(usize, Input, Engine)> {
    if options.shuffler.is_some() {
        refuse!("--shuffler is for belief propagation; leave it out with --engine scl");
    }
    let lanes = options.lanes.unwrap_or(SCL_LANES);
    if !lanes.is_power_of_two() || lanes > CHUNK {
        refuse!("--lanes {lanes}: with --engine scl, use 1, 2, 4 or {CHUNK}, or leave it out");
    }
    Ok((lanes, memory(spec, table), Engine::Scl(Folding::new(CHUNK, lanes, spec.code().length()))))
}

fn memory(spec: &Spec, table: Option<&Table>) -> Input {
    Input::Memory { recovers: table.map_or(spec.origin().format().is_some(), Table::rate_recovery) }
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
