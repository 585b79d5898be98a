//! The successive-cancellation list (SCL) engine, which is aided by the CRC.

mod datasheet;
mod forks;
mod model;
mod rtl;
mod shape;
mod timing;
mod turns;

pub use self::forks::Forks;
use self::rtl::Place;
pub use self::timing::SclTiming;
use super::cascade::{Follower, RetryTiming};
use super::{Engine, EngineKind, EngineSheet, EngineTiming, Intake, Writes};
use crate::code::Chain;
use crate::core::sideband::Part;
use crate::core::{CoreSpec, HardwareOptions, Size, Top};
use crate::decoder::{BlockDecoder, ModelKind};
use crate::error::{Result, refuse};
use crate::hdl::Stream;
use crate::spec::{Options, Spec, plural};

const MAX_PATHS: usize = 32;
const DEFAULT_PATHS: usize = 8;
const MAX_PES: usize = 32;
pub const DEFAULT_PES: usize = 8;
const MAX_LEAF: usize = 32;
/// The one length of the longest leaf under [`Forks::Pairs`].
pub const PAIRED_LEAF: usize = 8;
const LEAST_LENGTH: usize = 32;
/// With these lanes, the longest downlink frame loads while the engine searches the one before.
const DEFAULT_LANES: usize = 4;
/// These lanes are also the default with two searches, which take frames twice as fast.
const MAX_LANES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scl {
    /// The size of the list.
    paths: usize,
    /// The processing elements of each path.
    pes: usize,
    /// The longest node that is decided whole.
    leaf: usize,
    forks: Forks,
    /// The blocks that are searched at once. Two take turns on the same processing elements.
    searches: usize,
}

impl Scl {
    pub fn new(options: &Options, chain: &Chain) -> Result<Self> {
        let (length, paths) = (chain.code().length(), options.paths.unwrap_or(DEFAULT_PATHS));
        if length < LEAST_LENGTH {
            refuse!("--engine: SCL needs N of {LEAST_LENGTH} or more, not {length}; use --engine bpl");
        }
        if !paths.is_power_of_two() || paths > MAX_PATHS {
            refuse!("--paths {paths}: the SCL engine has 1, 2, 4, 8, 16 or {MAX_PATHS}");
        }
        let pes = options.path_pes.unwrap_or(DEFAULT_PES);
        if !pes.is_power_of_two() || !(2..=MAX_PES).contains(&pes) {
            refuse!("--path-pes {pes}: use 2, 4, 8, 16 or {MAX_PES}");
        }
        let forks = options.forks.unwrap_or(Forks::usual(paths, length));
        let usual_leaf = if forks == Forks::Pairs { PAIRED_LEAF } else { (2 * pes).clamp(8, MAX_LEAF) };
        let leaf = options.leaf.unwrap_or(usual_leaf);
        if !leaf.is_power_of_two() || !(4..=MAX_LEAF).contains(&leaf) {
            refuse!("--leaf {leaf}: use 4, 8, 16 or {MAX_LEAF}");
        }
        if forks == Forks::Pairs && leaf != PAIRED_LEAF {
            refuse!(
                "--leaf {leaf}: --forks pairs has leaves of {PAIRED_LEAF}; give --forks a number, such as 2"
            );
        }
        let searches = options.searches.unwrap_or(if pes == MAX_PES { 2 } else { 1 });
        if !(1..=2).contains(&searches) {
            refuse!("--searches {searches}: use 1 or 2");
        }
        Ok(Self { paths, pes, leaf, forks, searches })
    }

    /// The engine behind another that hands it one block at a time.
    pub fn following(options: &Options, chain: &Chain) -> Result<Self> {
        if options.searches == Some(2) {
            refuse!("--searches 2: a hybrid retries one frame at a time; leave it out, or use --engine scl");
        }
        Self::new(&Options { searches: options.searches.or(Some(1)), ..options.clone() }, chain)
    }

    /// Adds the engine to the `stream` of a 5G control receiver, for which `core` gives the sizes.
    pub fn build_in_receiver(self, core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str) {
        rtl::build(self, core, top, stream, name, Place::Receiver);
    }

    /// The names of those `options` that are set and that only this engine uses.
    pub fn given_options(options: &Options) -> impl Iterator<Item = &'static str> {
        let Options { path_pes, leaf, forks, searches, .. } = options;
        ["--path-pes", "--leaf", "--forks", "--searches"]
            .into_iter()
            .zip([path_pes.is_some(), leaf.is_some(), forks.is_some(), searches.is_some()])
            .filter_map(|(name, is_given)| is_given.then_some(name))
    }

    /// The width of what one turn adds to a metric. A single-parity-check leaf adds two magnitudes.
    fn cost_bits(self, spec: &Spec) -> usize {
        spec.quant().bits() + usize::from(self.forks != Forks::Pairs)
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
        Options {
            paths: Some(self.paths),
            path_pes: Some(self.pes),
            leaf: Some(self.leaf),
            forks: Some(self.forks),
            searches: Some(self.searches),
            ..others
        }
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

    fn widens_clipped_inputs(&self) -> bool {
        true
    }

    fn model(&self, spec: &Spec, kind: ModelKind) -> Box<dyn BlockDecoder> {
        model::decoder(*self, spec, kind)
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
        let lanes = options.lanes.unwrap_or(if self.searches > 1 { MAX_LANES } else { DEFAULT_LANES });
        if !lanes.is_power_of_two() || lanes > MAX_LANES {
            refuse!("--lanes {lanes}: with --engine scl, use 1, 2, 4 or {MAX_LANES}, or leave it out");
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
        rtl::build(*self, core, top, stream, name, Place::Alone);
    }
}

impl Follower for Scl {
    fn retry_timing(&self, core: &CoreSpec, spec: &Spec) -> Box<dyn RetryTiming> {
        Box::new(SclTiming::new(*self, core, spec))
    }

    fn build_behind(&self, core: &CoreSpec, top: &mut Top, stream: &mut Stream, name: &str) {
        rtl::build(*self, core, top, stream, name, Place::Behind);
        // The status word's flag is set for this engine's words, and only they have a metric for the RNTI guard.
        for signal in ["scl", "scored"] {
            stream.set(signal, stream.wire("selected"));
        }
    }
}
