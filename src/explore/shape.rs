//! The cores that one recipe can be built as, with the sizes and cycles that need no simulation.

use itertools::{Itertools, iproduct};

use super::limits::{Limit, Limits};
use super::recipe::{Recipe, config};
use crate::config::Config;
use crate::core::timing::{Bounds, Timeline};
use crate::core::{Area, CoreSpec, Estimate, HardwareOptions, Input};
use crate::decoder::{self, Decoded};
use crate::engine::EngineKind;
use crate::spec::Options;

const PATH_PES: [usize; 5] = [2, 4, 8, 16, 32];
const STREAM_LANES: [usize; 7] = [4, 8, 16, 32, 64, 128, 256];
/// The frames over which the cycles of a clean channel are averaged, and as many before them.
const CLEAN_FRAMES: usize = 8;
const CLEAN_LLR: f32 = 3.0;
/// A cascade's worst case is that of its second engine, and is worked out much faster with a queue this short.
const PROBED_DEPTH: usize = 32;

/// One width of a recipe's hardware.
#[derive(Clone)]
pub struct Shape {
    /// The options that this shape adds to its recipe.
    options: Options,
    hardware: HardwareOptions,
    pub area: Area,
    /// The cycles of a frame in a stream without noise, and in a stream of the slowest frames.
    pub best_cycles: f64,
    pub worst_cycles: f64,
    /// The most cycles that a frame takes in an idle core.
    pub latency_cycles: f64,
    /// The results that a streaming core can hold. More of them hide more of its retries.
    reorder_depth: Option<usize>,
    pub timeline: Timeline,
}

/// A shape whose cycles are not yet worked out.
struct Draft {
    options: Options,
    hardware: HardwareOptions,
    core: CoreSpec,
    area: Area,
}

impl Shape {
    /// Every shape of a recipe.
    pub fn all(recipe: &Recipe, limits: &Limits) -> Vec<Self> {
        let clean = clean_frame(recipe);
        drafts(recipe, limits, &STREAM_LANES).map(|draft| draft.timed(recipe, &clean)).collect()
    }

    /// The shapes that keep the limits on a clean channel, smallest first. It leaves out those that are larger
    /// than another and no faster, and ends with the first one that is fast enough on any input.
    pub fn fitting(recipe: &Recipe, limits: &Limits) -> Vec<Self> {
        // Only latency or block RAM can call for a stream that is many times as wide as the throughput needs.
        let bits = recipe.spec.code().length() as f64;
        let is_enough = |&lanes: &usize| limits.interval().is_none_or(|cycles| bits / lanes as f64 <= cycles);
        let may_be_wide = limits.asked(Limit::Latency).or(limits.asked(Limit::BlockRams)).is_some();
        let tried = if may_be_wide { STREAM_LANES.len() } else { 3 };
        let lanes = STREAM_LANES.into_iter().filter(is_enough).take(tried).collect_vec();
        let small_enough = drafts(recipe, limits, &lanes).filter(|draft| limits.has_room_for(draft.area));
        let by_size = small_enough.sorted_by(|a, b| a.area.partial_cmp(&b.area).expect("sizes are numbers"));

        let (clean, mut kept) = (clean_frame(recipe), Vec::<Self>::new());
        for shape in by_size.map(|draft| draft.timed(recipe, &clean)) {
            if limits.missed_by(&shape).is_empty() && !kept.iter().any(|other| other.is_as_fast_as(&shape)) {
                kept.push(shape);
                if kept.last().is_some_and(|shape| limits.pace(shape).is_none()) {
                    break;
                }
            }
        }
        kept
    }

    fn is_as_fast_as(&self, other: &Self) -> bool {
        self.best_cycles <= other.best_cycles
            && self.worst_cycles <= other.worst_cycles
            && self.reorder_depth >= other.reorder_depth
    }

    /// The settings of this core, as a user would give them.
    pub fn config(&self, recipe: &Recipe) -> Config {
        config(recipe.options.clone().overlaid(self.options.clone()), self.hardware.clone())
    }

    /// What tells this shape from the others of its recipe.
    pub fn identity(&self) -> (&Options, &HardwareOptions) {
        (&self.options, &self.hardware)
    }
}

impl Draft {
    fn new(recipe: &Recipe, limits: &Limits, options: Options, hardware: HardwareOptions) -> Option<Self> {
        let core = build(recipe, &options, &hardware)?;
        Some(Self { area: Estimate::size(&core).on(limits.fpga), options, hardware, core })
    }

    fn timed(self, recipe: &Recipe, clean: &Decoded) -> Shape {
        let Self { options, hardware, core, area } = self;
        let (timeline, reorder_depth) = (Timeline::new(&core), core.architecture().options().reorder_depth);
        let probe = reorder_depth.filter(|&depth| is_queued(recipe) && depth > PROBED_DEPTH).and_then(|_| {
            build(
                recipe,
                &options,
                &HardwareOptions { reorder_depth: Some(PROBED_DEPTH), ..hardware.clone() },
            )
        });
        let probe = probe.as_ref().unwrap_or(&core);
        let Bounds { interval, idle, .. } = Bounds::new(probe, probe.spec());
        let best_cycles = if core.input() == Input::Pipelined {
            (core.length() / core.lanes()) as f64
        } else {
            let mut stream = timeline.clone();
            let cycles = (0..2 * CLEAN_FRAMES).map(|_| stream.interval(clean)).collect_vec();
            cycles[CLEAN_FRAMES..].iter().sum::<u64>() as f64 / CLEAN_FRAMES as f64
        };
        let (worst_cycles, latency_cycles) = (interval as f64, idle as f64);
        Shape { options, hardware, area, best_cycles, worst_cycles, latency_cycles, reorder_depth, timeline }
    }
}

/// `None` if the generator refuses these options.
fn build(recipe: &Recipe, options: &Options, hardware: &HardwareOptions) -> Option<CoreSpec> {
    config(recipe.resolved.clone().overlaid(options.clone()), hardware.clone()).core_spec().ok()
}

/// Whether a second engine stands behind the streaming one.
fn is_queued(recipe: &Recipe) -> bool {
    matches!(recipe.spec.engine().kind(), EngineKind::ScScl | EngineKind::ScBpl)
}

/// What the decoder makes of the all-zero codeword without noise.
fn clean_frame(recipe: &Recipe) -> Decoded {
    decoder::bit_true(&recipe.spec).decode(&vec![CLEAN_LLR; recipe.spec.chain().transmitted_bits()])
}

/// The cores of a recipe. Those that begin with the streaming SC engine have one of `stream_lanes`.
fn drafts(recipe: &Recipe, limits: &Limits, stream_lanes: &[usize]) -> impl Iterator<Item = Draft> {
    let (own, kind) = (&recipe.options, recipe.spec.engine().kind());
    let choices = |is_used: bool, values: &[usize]| match is_used {
        true => values.iter().copied().map(Some).collect_vec(),
        false => vec![None],
    };
    let path_pes = choices(own.paths.is_some(), &PATH_PES);
    let searches = choices(matches!(kind, EngineKind::Scl | EngineKind::ScScl), &[1, 2]);
    let pes = choices(own.pes.is_some(), &(2..recipe.spec.code().stages()).map(|log| 1 << log).collect_vec());
    let lanes = match kind {
        EngineKind::Sc | EngineKind::ScScl | EngineKind::ScBpl => choices(true, stream_lanes),
        EngineKind::Scl => choices(true, &[4, 8]),
        EngineKind::Bpl | EngineKind::Hybrid => vec![None],
    };
    let usual = iproduct!(pes, path_pes, searches, lanes).filter_map(|(pes, path_pes, searches, lanes)| {
        let options = Options { pes, path_pes, searches, ..Options::default() };
        Draft::new(recipe, limits, options, HardwareOptions { lanes, ..HardwareOptions::default() })
    });
    usual.flat_map(move |draft| {
        // A deeper queue of results raises a cascade's throughput, and a shallower one saves block RAM.
        let depth = draft.core.architecture().options().reorder_depth.filter(|_| is_queued(recipe));
        let deeper = depth.filter(|_| limits.interval().is_some()).map(|depth| 4 * depth);
        let shallower = depth.filter(|_| limits.asked(Limit::BlockRams).is_some()).map(|depth| depth / 4);
        let others = [deeper, shallower].into_iter().flatten().filter_map(|depth| {
            let hardware = HardwareOptions { reorder_depth: Some(depth), ..draft.hardware.clone() };
            Draft::new(recipe, limits, draft.options.clone(), hardware)
        });
        let others = others.collect_vec();
        [draft].into_iter().chain(others)
    })
}
