//! The hand-over from a pipelined engine, which cannot wait for a retry.
//!
//! The core keeps a copy of each frame until its verdict. The frames that fail go to the second engine,
//! which is a whole core of its own, and its results take their places in the result queue's order.

use std::sync::Arc;

use super::HandOver;
use crate::code::Chain;
use crate::core::{CoreOptions, CoreSpec, Estimate, HardwareOptions, Size, Top};
use crate::engine::sc::Sc;
use crate::engine::{Engine, EngineTiming, Intake};
use crate::error::{Result, refuse};
use crate::files::FileOptions;
use crate::hdl::{Stream, render};
use crate::spec::{Options, Spec};
use crate::stream::pipelined::Plan;

/// With a shorter CRC, the first engine's wrong words add much to the undetected errors.
const LEAST_ADVISED_CRC: usize = 16;

#[derive(Clone, Debug)]
pub struct Queued {
    first: Sc,
    second: Arc<dyn Engine>,
}

/// The context of the history and the merger.
struct Retry<'a> {
    second: &'a CoreSpec,
    has_gain_control: bool,
}

impl Queued {
    pub fn new(
        options: &Options,
        chain: &Chain,
        second: Arc<dyn Engine>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let (first, checks) = (Sc::new(options, chain, true)?, chain.code().check_bits());
        if checks == 0 {
            refuse!(
                "--crc none: a cascade needs a CRC to know which frames to retry; give one, or use --engine sc"
            );
        }
        if options.crc_tests.is_some_and(|tests| tests.0 == Some(1)) {
            refuse!("--crc-tests 1: SC takes one test, which leaves the second engine none; give 2 or more");
        }
        if checks < LEAST_ADVISED_CRC {
            warnings.push(format!(
                "1 in {} of the frames that SC gets wrong passes a CRC of {checks} bits, and is not retried; \
                 a cascade is safer with --crc crc16",
                1 << checks
            ));
        }
        Ok(Self { first, second })
    }
}

impl HandOver for Queued {
    const DATASHEET: &str = "A frame whose word fails the CRC goes to the second engine, and that engine's result \
        takes its place. The first engine goes on meanwhile, and the results leave in order. When the second engine \
        falls too far behind, the input waits. No frame is dropped, and no result depends on timing.";

    fn engines(&self) -> [&dyn Engine; 2] {
        [&self.first, &*self.second]
    }

    fn with_budget(&self, budget: u32) -> Option<Self> {
        Some(Self { second: self.second.with_budget(budget)?, ..*self })
    }

    fn second_spec(&self, spec: &Spec) -> Spec {
        spec.for_retries(self.second.clone())
    }

    fn intake(&self, spec: &Spec, options: &HardwareOptions, least_lanes: usize) -> Result<Intake> {
        if options.frame_budget == Some(true) {
            refuse!("--frame-budget cannot reach the second engine behind SC; leave it out");
        }
        let mut intake = self.first.intake(spec, options, least_lanes)?;
        let (spec, shuffler) = (self.second_spec(spec), options.shuffler);
        let usual =
            self.second.intake(&spec, &HardwareOptions { shuffler, ..HardwareOptions::default() }, 1)?;
        let hardware = HardwareOptions {
            lanes: Some(usual.lanes.min(intake.lanes)),
            output_bytes: Some(crate::core::output_bytes(options, intake.lanes)?),
            ..usual.options.clone()
        };
        let names = CoreOptions { tag_bits: Some(1), ..CoreOptions::default() };
        let second = CoreSpec::new(spec, &hardware, &names, &FileOptions::default())?;
        intake.pipeline.iter_mut().for_each(|pipeline| pipeline.second = Some(second.clone().into()));
        Ok(Intake { options: usual.options, ..intake })
    }

    fn timing(&self, core: &CoreSpec, spec: &Spec) -> Box<dyn EngineTiming> {
        self.first.timing(core, spec)
    }

    fn size(&self, core: &CoreSpec) -> Size {
        let retry = |second: &CoreSpec| {
            Estimate::size(second) + Size::logic(150 + 3 * core.lanes() + core.output_bits())
        };
        self.first.size(core) + Plan::new(core).second().map_or(Size::default(), retry)
    }

    fn build(&self, core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str) {
        self.first.build(core, top, stream, name);
    }
}

/// Adds the history, the result queue and the merger, which holds the core `second`, to `stream`. The wires
/// of the results begin with `name`.
pub fn build_retries(
    core: &CoreSpec,
    second: &CoreSpec,
    top: &mut Top,
    stream: &mut Stream,
    name: &str,
) -> Result<()> {
    let (plan, p) = (Plan::new(core), &Retry { second, has_gain_control: core.has_gain_control() });
    top.netlist.design.include(crate::core::modules(&second.renamed(format!("{}_second", core.name())))?);
    top.stage(stream, "kept", &plan.header(), &render!(p: Retry<'a>, "engine/cascade/history.v"));
    plan.build_output(top, stream, "queued");
    top.stage(stream, name, "", &render!(p: Retry<'a>, "engine/cascade/merger.v"));
    Ok(())
}
