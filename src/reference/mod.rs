//! Chooses a decoder by name: the generated core, or a software decoder to compare it with.

mod aided;
mod bcjr;
mod bp;
mod frame;
mod lattice;
mod matrix;
mod options;
mod osd;
mod pruning;
mod ratio;
mod sc;
mod scl;
mod sparse;
mod sum_product;
mod tree;

use itertools::Itertools;

pub use matrix::CheckMatrix;
pub use options::{CrcDecoder, DecoderChoice, Kind, Permute, Termination};
pub use pruning::TannerGraph;

use self::frame::Framed;
use crate::decoder::{self, Decoder};
use crate::engine::bpl::{BplSpec, model as bpl};
use crate::error::{Result, refuse};
use crate::graph::StageOrder;
use crate::spec::{Options, Spec, StopRule};

const DEFAULT_ORDER: usize = 2;
const DEFAULT_AID_AFTER: u32 = 8;
const EXACT_BP: &[Kind] = &[Kind::Bp, Kind::BpParallel, Kind::CaBpl];

impl From<Kind> for DecoderChoice {
    fn from(decoder: Kind) -> Self {
        Self { decoder, ..Self::default() }
    }
}

impl DecoderChoice {
    /// Refuses at once what the decoder cannot do.
    pub fn build(&self, spec: &Spec) -> Result<Box<dyn Decoder>> {
        self.check_options()?;
        self.check_spec(spec)?;
        let (chain, code) = (spec.chain(), spec.code());
        let with_graphs = match (self.decoder, BplSpec::of(spec)) {
            (Kind::Bpl, _) => return Ok(decoder::bit_true(spec)),
            (Kind::BplPlain, _) => return Ok(decoder::plain(spec)),
            (Kind::Scl, _) => return Ok(Framed::boxed(chain, scl::Scl::new(code, spec.paths()))),
            (_, Some(bpl)) if !bpl.hands_over() => bpl,
            (other, _) => {
                refuse!("--engine chooses the generated core's decoder; leave it out with --decoder {other}")
            }
        };
        self.build_with_graphs(&with_graphs)
    }

    /// One decoder for each of `threads`.
    pub fn build_each(&self, spec: &Spec, threads: usize) -> Result<Vec<Box<dyn Decoder>>> {
        (0..threads).map(|_| self.build(spec)).collect()
    }

    /// The decoders that take the options of belief propagation.
    fn build_with_graphs(&self, spec: &BplSpec) -> Result<Box<dyn Decoder>> {
        self.check_stop_rule(spec)?;
        let (chain, code) = (spec.chain(), spec.code());
        Ok(match self.decoder {
            Kind::Bpl | Kind::BplPlain | Kind::Scl => return self.build(spec),
            Kind::BplFloat => bpl::float_min_sum(spec),
            Kind::BplExact => bpl::exact(spec),
            Kind::BplAided => {
                let kernel = aided::Aided::new(spec, self.aid_after.unwrap_or(DEFAULT_AID_AFTER));
                Box::new(bpl::ListDecoder::new(spec, kernel))
            }
            Kind::Sc => {
                Framed::boxed(chain, sc::PermutationSc::new(code, &[StageOrder::identity(code.stages())]))
            }
            Kind::Psc => Framed::boxed(chain, sc::PermutationSc::new(code, spec.graphs())),
            Kind::Osd => Framed::boxed(chain, osd::Osd::new(code, self.order.unwrap_or(DEFAULT_ORDER))?),
            Kind::Bp | Kind::BpParallel | Kind::CaBpl => Framed::boxed(chain, bp::Bp::new(spec, self)?),
            Kind::Sparse => Framed::boxed(chain, sparse::Sparse::new(code, spec.iterations())),
        })
    }

    /// Whether this is the decoder that the generator emits.
    pub fn has_verilog(&self) -> bool {
        matches!(self.decoder, Kind::Bpl | Kind::BplPlain)
    }

    /// Whether this has the core's schedule, with its stop rule, kicks and budget.
    pub fn follows_core(&self) -> bool {
        self.has_verilog() || matches!(self.decoder, Kind::BplFloat | Kind::BplExact | Kind::BplAided)
    }

    pub fn uses_gain(&self) -> bool {
        self.has_verilog() || self.decoder == Kind::BplAided
    }

    /// Refuses a decoder that the generator does not emit.
    pub fn check_verilog(&self) -> Result<()> {
        if !self.has_verilog() {
            refuse!(
                "--decoder {} is a software model and has no Verilog; it serves simulate, decode and select. \
                 Leave --decoder out to get the BPL core",
                self.decoder
            );
        }
        self.check_options()
    }

    /// Whether the stage orders of the spec's list play a part.
    pub fn uses_graphs(&self) -> bool {
        !matches!(self.decoder, Kind::Sc | Kind::Scl | Kind::Osd | Kind::Sparse)
    }

    /// The names of the options, of `typed` and of its own, that this decoder makes no use of.
    pub fn unused(&self, typed: &Options, spec: &Spec) -> Vec<&'static str> {
        let has_offsets = self.has_verilog() || matches!(self.decoder, Kind::BplFloat | Kind::BplAided);
        let is_core = self.follows_core();
        let iterates = !matches!(self.decoder, Kind::Sc | Kind::Scl | Kind::Psc | Kind::Osd);
        let has_list = self.uses_graphs() || (self.decoder == Kind::Scl && !spec.has_paths());
        let budget = match iterates && typed.iterations.is_none() {
            true => "--budget, beyond its choice of --iterations,",
            false => "--budget",
        };
        let effort = spec.engine().bpl().map(|bpl| bpl.effort);
        let (kicks, longest_run) =
            (effort.is_some_and(|effort| effort.kicks > 0), effort.map(|effort| effort.of_graph()));
        let options = [
            ("--list", typed.list.is_some_and(|list| list != typed.paths.unwrap_or(1)), has_list),
            ("--graphs", typed.graphs.is_some(), self.uses_graphs()),
            ("--quant", typed.quant.is_some(), has_offsets || (is_core && kicks)),
            ("--llr-scale", typed.llr_scale.is_some(), is_core),
            ("--offset-r", typed.offset_r.is_some(), has_offsets),
            ("--offset-l", typed.offset_l.is_some(), has_offsets),
            ("--iterations", typed.iterations.is_some(), iterates),
            ("--gain", typed.gain.is_some(), self.uses_gain()),
            (budget, typed.budget.is_some(), is_core),
            ("--crc-tests", typed.crc_tests.is_some(), is_core),
            ("--confidence", typed.confidence.is_some(), self.has_verilog()),
            ("--min-confidence", typed.min_confidence.is_some(), self.has_verilog()),
            ("--pes", typed.pes.is_some(), is_core),
            ("--kicks", typed.kicks.is_some(), is_core),
            ("--kick-iterations", typed.kick_iterations.is_some(), is_core),
            ("--stop", typed.stop.is_some(), is_core || EXACT_BP.contains(&self.decoder)),
            ("--aid-after above --iterations", self.aid_after > longest_run, false),
        ];
        options.into_iter().filter(|&(_, given, used)| given && !used).map(|(name, ..)| name).collect()
    }

    /// A name for tables and legends, such as "CA-SCL, L = 8".
    pub fn label(&self, spec: &Spec) -> String {
        let name = match self.decoder {
            Kind::Bpl | Kind::BplPlain => format!("{} core, Q{}", spec.engine().kind().title(), spec.quant()),
            Kind::BplFloat => "BPL core, real min-sum".into(),
            Kind::BplExact => "BPL core, sum-product".into(),
            Kind::BplAided => format!("BPL core with CRC aid, Q{}", spec.quant()),
            Kind::Sc => return "SC".into(),
            Kind::Scl if spec.code().check_bits() > 0 => "CA-SCL".into(),
            Kind::Scl => "SCL".into(),
            Kind::Psc => "Permutation SC".into(),
            Kind::Osd => return format!("OSD, order {}", self.order.unwrap_or(DEFAULT_ORDER)),
            Kind::Bp => "Serial BP".into(),
            Kind::BpParallel => "Parallel BP".into(),
            Kind::CaBpl if self.crc_decoder == Some(CrcDecoder::Spa) => "CA-BPL, sum-product".into(),
            Kind::CaBpl => "CA-BPL, BCJR".into(),
            Kind::Sparse => return "Sparse-graph BP".into(),
        };
        let termination = match self.terminate.unwrap_or_default() {
            Termination::GMatrix => ", G-matrix stop",
            Termination::Crc => ", CRC stop",
            Termination::Both => "",
        };
        let schedules = if self.permute == Some(Permute::Schedule) { " schedules" } else { "" };
        let mut label = format!("{name}{termination}, L = {}{schedules}", spec.paths());
        if let Some(spec) = BplSpec::of(spec).filter(|_| self.follows_core()) {
            label.extend(spec.pes().map(|_| ", folded"));
            label.extend((spec.kicks() > 0).then(|| format!(", {} kicks", spec.kicks())));
            label.extend(spec.budget().map(|budget| format!(", budget {budget}")));
        }
        label
    }

    fn check_options(&self) -> Result<()> {
        let owners: [(&str, bool, &[Kind]); 5] = [
            ("--order", self.order.is_some(), &[Kind::Osd]),
            ("--terminate", self.terminate.is_some(), EXACT_BP),
            ("--permute", self.permute.is_some(), EXACT_BP),
            ("--crc-decoder", self.crc_decoder.is_some(), &[Kind::CaBpl]),
            ("--aid-after", self.aid_after.is_some(), &[Kind::BplAided]),
        ];
        for (option, given, kinds) in owners {
            if given && !kinds.contains(&self.decoder) {
                refuse!(
                    "{option} does not apply to --decoder {}; leave it out, or use --decoder {}",
                    self.decoder,
                    kinds.iter().format(" or ")
                );
            }
        }
        Ok(())
    }

    fn check_spec(&self, spec: &Spec) -> Result<()> {
        let decoder = self.decoder;
        if spec.has_spare_paths() && decoder != Kind::Scl {
            refuse!(
                "--paths does not apply to --decoder {decoder}; leave it out, or use --decoder scl or --engine scl"
            );
        }
        if !(1..=scl::MAX_PATHS).contains(&spec.paths()) {
            refuse!("--paths {}: use 1 to {}", spec.paths(), scl::MAX_PATHS);
        }
        if spec.code().check_bits() == 0 {
            if matches!(decoder, Kind::CaBpl | Kind::BplAided) {
                refuse!("--decoder {decoder} decodes the CRC, and this code has none; give --crc");
            }
            if self.terminate == Some(Termination::Crc) {
                refuse!("--terminate crc needs a CRC; give --crc, or use --terminate g-matrix");
            }
        }
        Ok(())
    }

    fn check_stop_rule(&self, spec: &BplSpec) -> Result<()> {
        let decoder = self.decoder;
        if decoder == Kind::BplAided && spec.stop() == StopRule::Sign {
            refuse!("--decoder {decoder} has no --stop sign; use --stop codeword or --stop frozen");
        }
        if spec.pes().is_some() && (decoder == Kind::BplAided || EXACT_BP.contains(&decoder)) {
            refuse!("--decoder {decoder} has no folded form; leave --pes out");
        }
        if EXACT_BP.contains(&decoder) && spec.stop() != StopRule::Codeword {
            refuse!(
                "--stop is the core's rule; with --decoder {decoder}, leave it out and use --terminate. \
                 A programmable core always has a --stop, so give its code without --config"
            );
        }
        Ok(())
    }
}
