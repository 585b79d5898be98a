//! One validated description of code and decoder, from which model and Verilog both derive.

mod code;
mod options;
pub mod presets;
mod quant;

use itertools::Itertools;

pub use self::code::Origin;
pub use options::{BitOrder, Construction, Options, Source, StopRule};
pub use quant::Quant;

use crate::code::{Chain, Code};
use crate::error::{Result, refuse};
use crate::files::{self, FileOptions};
use crate::graph::{StageOrder, bound, order_count};

pub const MAX_LIST: usize = 256;
pub const MAX_ITERATIONS: u32 = 65535;
const DEFAULT_LIST: usize = 32;

/// A code and a decoder for it. A spec that exists can be simulated and, unless it is
/// systematic, generated.
#[derive(Clone, Debug, PartialEq)]
pub struct Spec {
    origin: Origin,
    chain: Chain,
    graphs: Vec<StageOrder>,
    quant: Quant,
    llr_scale: f64,
    offset_r: i16,
    offset_l: i16,
    iterations: u32,
    stop: StopRule,
    warnings: Vec<String>,
}

impl Spec {
    pub fn new(options: &Options) -> Result<Self> {
        Self::with_files(options, &FileOptions::default())
    }

    /// `hints` settles what the files named in `options` leave ambiguous.
    pub fn with_files(options: &Options, hints: &FileOptions) -> Result<Self> {
        let quant = options.quant.unwrap_or_default();
        let iterations = options.iterations.unwrap_or(50);
        if !(1..=MAX_ITERATIONS).contains(&iterations) {
            refuse!("--iterations {iterations}: use 1 to {MAX_ITERATIONS}");
        }
        let llr_scale = options.llr_scale.unwrap_or(1.0);
        if !(1e-6..=1e6).contains(&llr_scale) {
            refuse!("--llr-scale {llr_scale}: use a factor from 1e-6 to 1e6");
        }
        let mut doubts = Vec::new();
        let (origin, chain) = code::resolve(options, hints, &mut doubts)?;
        Ok(Self {
            graphs: resolve_graphs(options, chain.code())?,
            warnings: [doubts, code::warnings(&origin, chain.code())].concat(),
            origin,
            chain,
            quant,
            llr_scale,
            offset_r: resolve_offset("--offset-r", options.offset_r, 0.25, quant)?,
            offset_l: resolve_offset("--offset-l", options.offset_l, 0.0, quant)?,
            iterations,
            stop: options.stop.unwrap_or(StopRule::Codeword),
        })
    }

    /// log2 of the length of the code that `options` describe.
    pub fn stages_of(options: &Options, hints: &FileOptions) -> Result<usize> {
        Ok(code::resolve(options, hints, &mut Vec::new())?.1.code().stages())
    }

    /// Options that give this spec again in any later release, with both lists written out.
    pub fn options(&self) -> Options {
        let real = |offset: i16| f64::from(offset) / f64::from(self.quant.unit());
        Options {
            list: Some(self.graphs.len()),
            graphs: Some(Source::Inline(self.graphs.clone())),
            quant: Some(self.quant),
            llr_scale: Some(self.llr_scale),
            offset_r: Some(real(self.offset_r)),
            offset_l: Some(real(self.offset_l)),
            iterations: Some(self.iterations),
            stop: Some(self.stop),
            ..self.origin.options(self.code())
        }
    }

    /// The same code and decoder with another list.
    pub fn with_graphs(&self, graphs: Vec<StageOrder>) -> Result<Self> {
        check_graphs(&graphs, self.code().stages())?;
        Ok(Self { graphs, ..self.clone() })
    }

    /// The same decoder and list with another frozen set of the same size.
    pub fn with_frozen(&self, frozen: &[bool]) -> Result<Self> {
        let frozen = Some(Source::Inline(frozen.iter().positions(|&f| f).collect()));
        Self::new(&Options { frozen, construction: None, design_ebn0: None, ..self.options() })
    }

    /// The same downlink format for another RNTI. Any other code stays as it is.
    pub fn with_rnti(&self, rnti: u16) -> Self {
        let Origin::Nr(format) = &self.origin else { return self.clone() };
        let format = format.with_rnti(rnti);
        Self { origin: Origin::Nr(format), chain: format.chain(), ..self.clone() }
    }

    /// The RNTI of a downlink format.
    pub fn rnti(&self) -> Option<u16> {
        self.origin.format().and_then(|format| format.rnti())
    }

    /// The code in one line.
    pub fn describe(&self) -> String {
        let (length, crc) = (self.code().length(), self.origin.crc());
        let Some(format) = self.origin.format() else {
            let order = if self.origin.is_reversed() { ", bit-reversed" } else { "" };
            return format!("N = {length}, K = {}, CRC {crc}{order}", self.code().payload_bits());
        };
        let link = format!("{:?}", format.link()).to_lowercase().replace("bch", "BCH");
        let blocks = if format.blocks() > 1 { "two segments of " } else { "" };
        let matching = format!("{:?}", format.rate_matching()).to_lowercase();
        format!(
            "5G NR {link}, A = {}, E = {}: {blocks}N = {length}, CRC {crc}, {matching}",
            format.a(),
            format.e()
        )
    }

    /// Refuses what only the software can do.
    pub fn check_generatable(&self) -> Result<()> {
        if self.code().is_systematic() {
            refuse!(
                "--systematic is for software only, as the core reads its payload from u; leave it out to get Verilog"
            );
        }
        Ok(())
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    pub fn chain(&self) -> &Chain {
        &self.chain
    }

    pub fn code(&self) -> &Code {
        self.chain.code()
    }

    pub fn graphs(&self) -> &[StageOrder] {
        &self.graphs
    }

    pub fn quant(&self) -> Quant {
        self.quant
    }

    pub fn llr_scale(&self) -> f32 {
        self.llr_scale as f32
    }

    /// The integer that the core is given for a real LLR.
    pub fn quantise(&self, llr: f32) -> i16 {
        self.quant.quantise(llr * self.llr_scale())
    }

    /// β_R, in steps of the message format.
    pub fn offset_r(&self) -> i16 {
        self.offset_r
    }

    /// β_L, in steps of the message format.
    pub fn offset_l(&self) -> i16 {
        self.offset_l
    }

    /// The iteration limit on each graph.
    pub fn iterations(&self) -> u32 {
        self.iterations
    }

    pub fn stop(&self) -> StopRule {
        self.stop
    }

    /// What is allowed but probably not meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// A default is rounded to the format; a given offset must fit it exactly.
fn resolve_offset(option: &str, given: Option<f64>, default: f64, quant: Quant) -> Result<i16> {
    let unit = f64::from(quant.unit());
    let Some(offset) = given else { return Ok((default * unit).round() as i16) };
    let steps = offset * unit;
    if steps.fract() != 0.0 || !(0.0..f64::from(quant.max())).contains(&steps) {
        let most = f64::from(quant.max() - 1) / unit;
        refuse!("{option} {offset}: with --quant {quant}, use a multiple of {} from 0 to {most}", 1.0 / unit);
    }
    Ok(steps as i16)
}

fn default_graphs(code: &Code, size: usize) -> Vec<StageOrder> {
    let searched = presets::graphs(code).unwrap_or_default();
    if searched.len() >= size {
        return searched[..size].to_vec();
    }
    searched.into_iter().chain(bound::default_list(code.frozen(), size)).unique().take(size).collect()
}

fn resolve_graphs(options: &Options, code: &Code) -> Result<Vec<StageOrder>> {
    let (stages, most) = (code.stages(), order_count(code.stages()));
    match options.list {
        Some(list) if !(1..=MAX_LIST).contains(&list) => refuse!("--list {list}: use 1 to {MAX_LIST} graphs"),
        Some(list) if list > most => refuse!(
            "--list {list}: N = {} has only {stages}! = {most} graphs; use at most {most}, or --paths with --decoder scl",
            code.length()
        ),
        _ => {}
    }
    let (mut graphs, name) = match &options.graphs {
        None => return Ok(default_graphs(code, options.list.unwrap_or(DEFAULT_LIST.min(most)))),
        Some(Source::File(path)) => (files::read_graphs(path, stages)?, path.display().to_string()),
        Some(Source::Inline(graphs)) => (graphs.clone(), "the configuration".into()),
    };
    if let Some(list) = options.list {
        if list > graphs.len() {
            refuse!(
                "--list {list}: {name} has only {} graphs; lower --list or give --graphs a longer file",
                graphs.len()
            );
        }
        graphs.truncate(list);
    }
    check_graphs(&graphs, stages)?;
    Ok(graphs)
}

fn check_graphs(graphs: &[StageOrder], stages: usize) -> Result<()> {
    if !(1..=MAX_LIST).contains(&graphs.len()) {
        refuse!("--graphs has {} rows; take 1 to {MAX_LIST} of them with --list", graphs.len());
    }
    if let Some(order) = graphs.iter().find(|order| order.stages().len() != stages) {
        refuse!(
            "--graphs: [{order}] is no order of the {stages} stages of N = {}; give a list for this length",
            1 << stages
        );
    }
    if let Some(order) = graphs.iter().duplicates().next() {
        refuse!("--graphs: [{order}] is listed twice; remove one");
    }
    Ok(())
}
