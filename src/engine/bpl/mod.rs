//! The belief-propagation list (BPL) engine of Ren et al. It is parallel, with a processing element for
//! each pair of rows, or folded onto fewer of them.

mod datasheet;
mod effort;
pub(crate) mod folded;
mod graphs;
pub mod model;
mod parallel;
mod rtl;
mod spec;
mod timing;

use std::sync::Arc;

pub use self::effort::{Effort, LEAST_BEFORE_KICKS, MAX_ITERATIONS};
use self::model::StopTests;
pub use self::parallel::pe_probe;
pub use self::spec::BplSpec;
use self::timing::BplTiming;
use super::cascade::{Leader, RetryTiming};
use super::{Engine, EngineKind, EngineSheet, EngineTiming, Intake, KnownClock};
use crate::code::Chain;
use crate::core::registers::Setting;
use crate::core::{CoreSpec, HardwareOptions, Size, Top};
use crate::decoder::{BlockDecoder, ModelKind};
use crate::error::{Result, refuse};
use crate::graph::StageOrder;
use crate::hdl::Stream;
use crate::spec::{Options, Quant, Source, Spec, StopRule, plural};

const LEAST_PES: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Bpl {
    pub graphs: Vec<StageOrder>,
    pub effort: Effort,
    pub stop: StopRule,
    /// The processing elements of a folded engine. Each of its iterations sweeps from the channel to u and
    /// back, so its results differ from the parallel engine's, but do not depend on this number.
    pub pes: Option<usize>,
    /// The offsets β_R and β_L of the min-sum rule, as LLRs.
    offsets: [f64; 2],
    /// A search starts the decoder at this graph, as if those before it had failed.
    first_graph: usize,
    /// In a cascade, the CRC tests that are left to the second engine. That engine takes over as soon
    /// as the CRC rejects a word, which keeps the worst case short.
    reserved_tests: Option<u32>,
}

impl Bpl {
    pub fn new(options: &Options, chain: &Chain, warnings: &mut Vec<String>) -> Result<Self> {
        if let Some(pes) = options.pes.filter(|pes| !pes.is_power_of_two() || *pes < LEAST_PES) {
            refuse!("--pes {pes}: use a power of two from {LEAST_PES} to N/2");
        }
        let stop = options.stop.unwrap_or(options.pes.map_or(StopRule::Codeword, |_| StopRule::Frozen));
        if options.pes.is_some() && stop != StopRule::Frozen {
            refuse!(
                "--stop: a folded core tests only for a codeword; with --pes, leave it out or give --stop frozen"
            );
        }
        let (graphs, quant) =
            (graphs::resolve(options, chain.code(), warnings)?, options.quant.unwrap_or_default());
        Ok(Self {
            effort: Effort::new(options, chain, graphs.len() as u32, warnings)?,
            offsets: [
                resolve_offset("--offset-r", options.offset_r, 0.25, quant)?,
                resolve_offset("--offset-l", options.offset_l, 0.0, quant)?,
            ],
            graphs,
            stop,
            pes: options.pes,
            first_graph: 0,
            reserved_tests: None,
        })
    }

    /// The names of those `options` that are given and that only this engine takes.
    pub fn given_options(options: &Options) -> impl Iterator<Item = &'static str> {
        let all = [
            ("--list", options.list.is_some()),
            ("--graphs", options.graphs.is_some()),
            ("--offset-r", options.offset_r.is_some()),
            ("--offset-l", options.offset_l.is_some()),
            ("--iterations", options.iterations.is_some()),
            ("--budget", options.budget.is_some()),
            ("--kicks", options.kicks.is_some()),
            ("--kick-iterations", options.kick_iterations.is_some()),
            ("--pes", options.pes.is_some()),
            ("--stop", options.stop.is_some()),
        ];
        all.into_iter().filter_map(|(name, given)| given.then_some(name))
    }

    fn on(&self, spec: &Spec) -> BplSpec {
        BplSpec::new(spec, self)
    }
}

/// A default is rounded to the message format; a given offset must fit it exactly.
fn resolve_offset(option: &str, given: Option<f64>, default: f64, quant: Quant) -> Result<f64> {
    let unit = f64::from(quant.unit());
    let Some(offset) = given else { return Ok((default * unit).round() / unit) };
    let steps = offset * unit;
    if steps.fract() != 0.0 || !(0.0..f64::from(quant.max())).contains(&steps) {
        let most = f64::from(quant.max() - 1) / unit;
        refuse!("{option} {offset}: with --quant {quant}, use a multiple of {} from 0 to {most}", 1.0 / unit);
    }
    Ok(offset.abs())
}

impl Engine for Bpl {
    fn kind(&self) -> EngineKind {
        EngineKind::Bpl
    }

    fn options(&self, others: Options) -> Options {
        Options {
            list: Some(self.graphs.len()),
            graphs: Some(Source::Inline(self.graphs.clone())),
            offset_r: Some(self.offsets[0]),
            offset_l: Some(self.offsets[1]),
            pes: self.pes,
            stop: Some(self.stop),
            ..self.effort.options(others)
        }
    }

    fn describe(&self) -> String {
        let Effort { iterations, kicks, kick_iterations, budget } = self.effort;
        let mut text =
            format!("{} of at most {}", plural(self.graphs.len(), "graph"), plural(iterations, "iteration"));
        text.extend((kicks > 0).then(|| format!(" and {} of {kick_iterations}", plural(kicks, "kick"))));
        text.extend(budget.map(|budget| format!(", {} in all", plural(budget, "iteration"))));
        text
    }

    fn list_size(&self) -> usize {
        self.graphs.len()
    }

    fn llrs_grow(&self) -> bool {
        true
    }

    fn bpl(&self) -> Option<&Bpl> {
        Some(self)
    }

    fn graphs(&self) -> &[StageOrder] {
        &self.graphs
    }

    fn setting(&self, setting: Setting) -> Option<u32> {
        match setting {
            Setting::List => Some(self.graphs.len() as u32),
            Setting::Iterations => Some(self.effort.iterations),
            Setting::Budget => self.effort.budget,
            Setting::Kicks => Some(self.effort.kicks),
            Setting::KickIterations => Some(self.effort.kick_iterations),
            _ => None,
        }
    }

    fn most_iterations(&self, spec: &Spec) -> u32 {
        BplSpec::of(spec).map_or(0, |spec| spec.most_iterations())
    }

    fn with_budget(&self, budget: u32) -> Option<Arc<dyn Engine>> {
        Some(Arc::new(self.budgeted(budget)))
    }

    fn model(&self, spec: &Spec, kind: ModelKind) -> Box<dyn BlockDecoder> {
        model::bit_true(&self.on(spec), kind)
    }

    fn false_alarms(&self, spec: &Spec, allowed: u32) -> (u32, f64) {
        let spec = self.on(spec);
        let first_graph = StopTests::new(&spec, 0);
        let per_iteration = first_graph.opening_steps as u32 + u32::from(first_graph.closing_step);
        let within_run = u32::from(first_graph.with_crc) * per_iteration * spec.graph_iterations();
        let tests = allowed.min(within_run + spec.most_candidates());
        (tests, f64::from(tests) / (spec.code().check_bits() as f64).exp2())
    }

    fn intake(&self, spec: &Spec, options: &HardwareOptions, least_lanes: usize) -> Result<Intake> {
        match self.pes {
            None => parallel::intake(spec, options, least_lanes),
            Some(pes) => folded::intake(spec, options, pes),
        }
    }

    /// Fixed wiring costs nothing, so the stages around the engine shuffle for its first graph.
    fn row_order(&self) -> Option<&StageOrder> {
        self.graphs.first().filter(|order| !order.is_identity())
    }

    fn timing(&self, core: &CoreSpec, spec: &Spec) -> Box<dyn EngineTiming> {
        Box::new(BplTiming::new(core, &self.on(spec), None))
    }

    fn size(&self, core: &CoreSpec) -> Size {
        datasheet::size(core, self)
    }

    fn repeated_module(&self) -> &'static str {
        if self.pes.is_some() { "element" } else { "slice" }
    }

    fn known_clock(&self) -> Option<KnownClock> {
        Some(self.pes.map_or(KnownClock::PARALLEL_BPL, |_| KnownClock::FOLDED_BPL))
    }

    fn datasheet(&self, core: &CoreSpec) -> EngineSheet {
        datasheet::sheet(core, self)
    }

    fn build(&self, core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str) {
        rtl::build(core, &self.on(core.own()), top, stream, name);
    }
}

impl Leader for Bpl {
    fn leading(self, reserved_tests: u32) -> Result<Self> {
        if self.row_order().is_some() {
            refuse!("--graphs: a hybrid starts each frame on the natural order; put it in the first row");
        }
        Ok(Self { reserved_tests: Some(reserved_tests), ..self })
    }

    /// A frame's budget can lower the engine's own, but not raise it.
    fn budgeted(&self, budget: u32) -> Self {
        let budget = Some(budget.clamp(1, self.effort.budget.unwrap_or(MAX_ITERATIONS)));
        Self { effort: Effort { budget, ..self.effort }, ..self.clone() }
    }

    fn timing_before(
        &self,
        core: &CoreSpec,
        spec: &Spec,
        retry: Box<dyn RetryTiming>,
    ) -> Box<dyn EngineTiming> {
        Box::new(BplTiming::new(core, &self.on(spec), Some(retry)))
    }
}
