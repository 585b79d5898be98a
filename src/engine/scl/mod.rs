//! The successive-cancellation list (SCL) engine, which is aided by the CRC.

mod datasheet;
mod model;
mod rtl;
mod timing;

use self::model::{CHUNK, CrcAided, Fast, Plain};
use self::timing::SclTiming;
use super::cascade::{Follower, RetryTiming};
use super::{Engine, EngineKind, EngineSheet, EngineTiming, Intake, Writes};
use crate::code::Chain;
use crate::core::sideband::Part;
use crate::core::{CoreSpec, HardwareOptions, Size, Top};
use crate::decoder::{BlockDecoder, ModelKind};
use crate::error::{Result, refuse};
use crate::hdl::Stream;
use crate::spec::{Options, Spec, plural};

const MAX_PATHS: usize = 8;
const LEAST_LENGTH: usize = 32;
/// With these lanes, the longest downlink frame loads while the engine searches the one before.
const DEFAULT_LANES: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Scl {
    /// The size of the list.
    paths: usize,
}

impl Scl {
    pub fn new(options: &Options, chain: &Chain) -> Result<Self> {
        let (length, paths) = (chain.code().length(), options.paths.unwrap_or(MAX_PATHS));
        if length < LEAST_LENGTH {
            refuse!("--engine: SCL needs N of {LEAST_LENGTH} or more, not {length}; use --engine bpl");
        }
        if !paths.is_power_of_two() || paths > MAX_PATHS {
            refuse!("--paths {paths}: the SCL engine has 1, 2, 4 or 8");
        }
        Ok(Self { paths })
    }

    /// The paths that the CRC may test, after the first engine of a cascade has `used` some of a block's tests.
    fn tests_left(self, spec: &Spec, used: u32) -> usize {
        spec.crc_tests().map_or(self.paths, |tests| self.paths.min((tests - used) as usize))
    }
}

impl Engine for Scl {
    fn kind(&self) -> EngineKind {
        EngineKind::Scl
    }

    fn options(&self, others: Options) -> Options {
        Options { paths: Some(self.paths), ..others }
    }

    fn describe(&self) -> String {
        format!("SCL with {}", plural(self.paths, "path"))
    }

    fn list_size(&self) -> usize {
        self.paths
    }

    fn llrs_grow(&self) -> bool {
        false
    }

    fn model(&self, spec: &Spec, kind: ModelKind) -> Box<dyn BlockDecoder> {
        let (engine, paths) = (*self, self.paths);
        match kind {
            ModelKind::Fast => {
                Box::new(CrcAided { engine, spec: spec.clone(), search: Fast::new(spec, paths) })
            }
            ModelKind::Plain => {
                Box::new(CrcAided { engine, spec: spec.clone(), search: Plain::new(spec, paths) })
            }
        }
    }

    fn false_alarms(&self, spec: &Spec, allowed: u32) -> (u32, f64) {
        // The search itself uses the parity-check bits of 5G, so every path meets them.
        let tests = allowed.min(self.paths as u32);
        (tests, f64::from(tests) / (spec.origin().crc().bits() as f64).exp2())
    }

    fn intake(&self, _spec: &Spec, options: &HardwareOptions, _least_lanes: usize) -> Result<Intake> {
        if options.shuffler.is_some() {
            refuse!("--shuffler is for belief propagation; leave it out with --engine scl");
        }
        let lanes = options.lanes.unwrap_or(DEFAULT_LANES);
        if !lanes.is_power_of_two() || lanes > CHUNK {
            refuse!("--lanes {lanes}: with --engine scl, use 1, 2, 4 or {CHUNK}, or leave it out");
        }
        Ok(Intake {
            lanes,
            writes: Some(Writes::new(lanes, None)),
            pipeline: None,
            options: HardwareOptions::default(),
        })
    }

    fn status_flags(&self) -> &[Part] {
        &[Part::Scl]
    }

    fn gives_metrics(&self) -> bool {
        true
    }

    fn timing(&self, core: &CoreSpec, spec: &Spec) -> Box<dyn EngineTiming> {
        Box::new(SclTiming::new(*self, core, spec))
    }

    fn size(&self, core: &CoreSpec) -> Size {
        datasheet::size(core, self)
    }

    fn repeated_module(&self) -> &'static str {
        "scl_path"
    }

    fn datasheet(&self, core: &CoreSpec) -> EngineSheet {
        datasheet::sheet(core, self)
    }

    fn build(&self, core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str) {
        rtl::build(*self, core, top, stream, name, false);
    }
}

impl Follower for Scl {
    fn retry_timing(&self, core: &CoreSpec, spec: &Spec) -> Box<dyn RetryTiming> {
        Box::new(SclTiming::new(*self, core, spec))
    }

    fn build_behind(&self, core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str) {
        rtl::build(*self, core, top, stream, name, true);
        // The status word's flag is set for this engine's words, and only they have a metric for the RNTI guard.
        for signal in ["scl", "scored"] {
            stream.set(signal, stream.wire("selected"));
        }
    }
}
