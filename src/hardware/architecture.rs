//! The parts that a core is built from. Its modules, its timing and the settings in result files
//! all follow from these.

use super::table::Table;
use super::{HardwareOptions, Shuffler};
use crate::error::{Result, refuse};
use crate::files::FileOptions;
use crate::spec::Spec;

const MAX_OUTPUT_BYTES: usize = 512;
/// Rate recovery takes this many lanes at a time.
pub(super) const RECOVERY_LANES: usize = 32;

/// How the input beats become a block of N LLRs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// A shift register. For an NR block that repeats no bit, rate recovery is only its wiring.
    Shifting,
    /// Each beat goes to its own place, so that frames may have any length.
    Addressed,
    /// Each LLR finds its position in banks that can add.
    Banked,
}

/// What decodes a block. Each has a folder in `templates/engine`, a context in `rtl` and a model
/// in `timing`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Two columns of N/2 processing elements.
    Parallel { shuffler: Shuffler },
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
    /// A programmable core has a table and a serial checker, and a fixed one constants and a wide checker.
    pub table: Option<Table>,
}

impl Architecture {
    /// `hints` settles what the files named in the entries leave ambiguous.
    pub(super) fn new(spec: &Spec, options: &HardwareOptions, hints: &FileOptions) -> Result<Self> {
        let (length, stages) = (spec.code().length(), spec.code().stages());
        let table = Table::new(spec, options, hints)?;
        let input = match &table {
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
        let output_bytes = options.output_bytes.unwrap_or(lanes.div_ceil(8));
        if !(1..=MAX_OUTPUT_BYTES).contains(&output_bytes) {
            refuse!("--output-bytes {output_bytes}: use 1 to {MAX_OUTPUT_BYTES}");
        }
        let engine = Engine::Parallel { shuffler: options.shuffler.unwrap_or(Shuffler::Pgu) };
        let frame_budget = options.frame_budget == Some(true);
        if frame_budget && !table.as_ref().map_or(spec.budget().is_some(), Table::has_budgets) {
            refuse!("--frame-budget lets a frame lower the core's budget; give that with --budget");
        }
        Ok(Self { lanes, input, engine, output_bytes, frame_budget, table })
    }

    /// Options that give this architecture again.
    pub fn options(&self) -> HardwareOptions {
        let Engine::Parallel { shuffler } = self.engine;
        HardwareOptions {
            lanes: Some(self.lanes),
            output_bytes: Some(self.output_bytes),
            shuffler: Some(shuffler),
            frame_budget: self.frame_budget.then_some(true),
            ..self.table.as_ref().map(Table::options).unwrap_or_default()
        }
    }
}
