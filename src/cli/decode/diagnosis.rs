//! Signs that a capture has the wrong sign, scale, RNTI or payload size.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::cli::output::{note, warn};
use crate::code::nr::RNTI_BITS;
use crate::decoder::{Decoded, Decoder};
use crate::files::LlrFrames;
use crate::reference::DecoderChoice;
use crate::spec::Spec;

/// How many of the first frames are tried with the other sign, and at a larger scale, if they fail.
const TRIALS: u64 = 16;
/// How many of the first frames are tried with another RNTI, if they fail. A slot has up to 44 PDCCH
/// candidates.
const RNTI_TRIALS: u64 = 64;
/// A failed frame is tried at the advised scale if that is at least this many times the given one.
const WEAK: f32 = 4.0;
/// A warning follows if more than this share of the LLRs saturate, or round to zero.
const MANY_LOST: f64 = 0.25;
/// The size of LLR that the advised scale aims at, where the message format has room for it.
const TYPICAL_LLR: f32 = 2.0;
/// Gain control only scales down, so with it the advice aims at the input's limit divided by this.
const HEADROOM: f32 = 6.0;

pub struct Diagnosis<'a> {
    spec: &'a Spec,
    choice: &'a DecoderChoice,
    counts: Counts,
    levels: Levels,
}

#[derive(Default)]
struct Counts {
    frames: u64,
    failed: u64,
    /// Among the first frames, those that decode as they are, and only when negated.
    good_as_given: u64,
    good_negated: u64,
    /// The frames, from 1, that decode with each other RNTI.
    other_rntis: BTreeMap<u16, Vec<u64>>,
    /// Among the first frames, those that decode only at a larger scale.
    good_amplified: u64,
    /// The good frames with a 1 among their filler bits: how many, and the first, from 1.
    bad_fillers: u64,
    first_bad_filler: Option<u64>,
}

impl<'a> Diagnosis<'a> {
    pub fn new(spec: &'a Spec, choice: &'a DecoderChoice) -> Self {
        Self { spec, choice, counts: Counts::default(), levels: Levels::default() }
    }

    pub fn count(&mut self, frame: &Decoded, llrs: &[f32], decoder: &mut dyn Decoder) {
        let ok = frame.ok();
        self.counts.frames += 1;
        self.counts.failed += u64::from(!ok);
        if self.counts.frames <= TRIALS {
            let negated: Vec<f32> = llrs.iter().map(|llr| -llr).collect();
            self.counts.good_as_given += u64::from(ok);
            self.counts.good_negated += u64::from(!ok && decoder.decode(&negated).ok());
            self.counts.good_amplified += u64::from(!ok && self.decodes_amplified(llrs, decoder));
        }
        if ok && self.has_bad_filler(frame) {
            self.counts.first_bad_filler.get_or_insert(self.counts.frames);
            self.counts.bad_fillers += 1;
        }
        if !ok
            && self.counts.frames <= RNTI_TRIALS
            && let Some(rnti) = self.fitting_rnti(frame, llrs)
        {
            self.counts.other_rntis.entry(rnti).or_default().push(self.counts.frames);
        }
        if self.choice.has_verilog() {
            self.levels.count(llrs, self.spec);
        }
    }

    /// Whether the frame is weak, and decodes at the scale that suits it.
    fn decodes_amplified(&self, llrs: &[f32], decoder: &mut dyn Decoder) -> bool {
        let mut levels = Levels::default();
        levels.count(llrs, self.spec);
        let factor = levels.better_scale(self.spec, 1.0);
        self.choice.has_verilog()
            && factor >= WEAK
            && decoder.decode(&llrs.iter().map(|llr| llr * factor).collect_vec()).ok()
    }

    /// Filler bits are the bits of the code blocks that the payload leaves over. A sender makes them 0.
    fn has_bad_filler(&self, frame: &Decoded) -> bool {
        let ones = |bits: &[u8]| bits.iter().filter(|&&bit| bit == 1).count();
        let in_blocks = frame.blocks.iter().map(|block| ones(&self.spec.code().payload(&block.word)));
        in_blocks.sum::<usize>() > ones(&frame.payload)
    }

    /// Another RNTI with which a failed frame decodes. The RNTI masks the last 16 CRC bits, so if only those
    /// are wrong, they give the difference between the two RNTIs.
    fn fitting_rnti(&self, frame: &Decoded, llrs: &[f32]) -> Option<u16> {
        let (own, code) = (self.spec.rnti()?, self.spec.code());
        let (syndrome, unmasked) = (code.syndrome(&frame.blocks[0].word), code.check_bits() - RNTI_BITS);
        let rnti = own ^ ((syndrome >> unmasked) as u16).reverse_bits();
        let fits = syndrome % (1 << unmasked) == 0
            && rnti != own
            && self.choice.build(&self.spec.with_rntis(&[rnti])).ok()?.decode(llrs).ok();
        fits.then_some(rnti)
    }

    /// `scale` is the `--llr-scale` that applied to the file.
    pub fn report(&self, file: &LlrFrames, negated: bool, scale: f32) {
        if self.counts.failed > 0 {
            note(format_args!("{} of {} frames failed to decode", self.counts.failed, self.counts.frames));
        }
        if let Some(first) = self.counts.first_bad_filler {
            note(format_args!(
                "warning: {} good frame(s), from frame {first}, have a 1 among the filler bits that pad the payload \
                 and must be 0; they were probably sent with more payload bits, so check --a",
                self.counts.bad_fillers
            ));
        }
        // Advice on sign and scale is of no use for a file that is misread.
        if let Some(warning) = file.sign_warning() {
            return warn([warning]);
        }
        // Negating a codeword flips only u[N-1], so with the wrong sign the payload looks right and only the
        // CRC fails. A short CRC passes some noise with either sign, so the hint needs a clear majority.
        let tried = self.counts.frames.min(TRIALS);
        if self.counts.good_negated > 2 * self.counts.good_as_given && 4 * self.counts.good_negated >= tried {
            note(format_args!(
                "hint: {} of the first {tried} frames decode only with the opposite sign; \
                 a positive LLR must mean 0, so {} --negate",
                self.counts.good_negated,
                if negated { "leave out" } else { "try" }
            ));
        } else {
            for (rnti, frames) in &self.counts.other_rntis {
                note(format_args!(
                    "hint: RNTI {rnti:#06X} fits frame {}, by the 8 CRC bits that it does not mask; \
                     try --rnti {rnti:#06X}",
                    frames.iter().format(", ")
                ));
            }
        }
        // A short CRC passes some noise at any scale, so most of the failed frames must gain.
        let is_weak = 2 * self.counts.good_amplified > tried - self.counts.good_as_given;
        if !self.levels.report(self.spec, scale) && is_weak {
            note(format_args!(
                "hint: the LLRs are small, and {} of the first {tried} frames decode only when they are raised; \
                 try --llr-scale {}",
                self.counts.good_amplified,
                self.levels.better_scale(self.spec, scale)
            ));
        }
    }
}

/// What quantisation does to the LLRs.
#[derive(Default)]
struct Levels {
    llrs: u64,
    clipped: u64,
    erased: u64,
    /// The LLRs that are neither zero nor certain: how many, and the sum of their binary logarithms.
    scalable: u64,
    logarithms: f64,
}

impl Levels {
    fn count(&mut self, llrs: &[f32], spec: &Spec) {
        self.llrs += llrs.len() as u64;
        for llr in llrs.iter().map(|llr| llr.abs()).filter(|&llr| llr > 0.0 && llr < LlrFrames::CERTAIN) {
            let level = spec.quantise(llr);
            self.clipped += u64::from(level == spec.input_max());
            self.erased += u64::from(level == 0);
            self.scalable += 1;
            self.logarithms += f64::from(llr.log2());
        }
    }

    /// What should take the place of `scale`, the `--llr-scale` that applied to the LLRs.
    fn better_scale(&self, spec: &Spec, scale: f32) -> f32 {
        let (step, limit) = input_range(spec);
        let typical = (self.logarithms / self.scalable as f64).exp2() as f32 * spec.llr_scale();
        // Repeated bits are added up.
        let repeats =
            spec.chain().transmitted_bits() as f32 / (spec.chain().blocks() * spec.code().length()) as f32;
        let aim = match spec.gain() {
            Some(_) => limit / HEADROOM,
            None => (TYPICAL_LLR.min(limit / 4.0) / repeats.max(1.0)).max(2.0 * step),
        };
        let better = (scale * aim / typical).clamp(1e-6, 1e6);
        format!("{better:.1e}").parse().unwrap_or(better)
    }

    /// Warns if many LLRs saturate or round to zero, and returns true if it did.
    fn report(&self, spec: &Spec, scale: f32) -> bool {
        let (quant, share) = (spec.quant(), |count: u64| count as f64 / self.llrs.max(1) as f64);
        let (step, limit) = input_range(spec);
        let (clipped, erased) = (share(self.clipped), share(self.erased));
        // Where both happen, no scale helps.
        let remedy = match clipped.min(erased) > MANY_LOST {
            true => "the LLRs span more than its range".into(),
            false => format!("try --llr-scale {}", self.better_scale(spec, scale)),
        };
        let clipping = format!("are clipped, as the input of --quant {quant} saturates at {limit}");
        let rounding = format!("round to 0, as --quant {quant} has steps of {step}");
        let losses =
            [(clipped, clipping), (erased, rounding)].into_iter().filter(|(share, _)| *share > MANY_LOST);
        warn(losses.map(|(share, cause)| format!("{:.0}% of the LLRs {cause}; {remedy}", 100.0 * share)));
        clipped.max(erased) > MANY_LOST
    }
}

/// The least and the greatest magnitude of the core's input, as real LLRs.
fn input_range(spec: &Spec) -> (f32, f32) {
    (1.0 / spec.quant().unit(), f32::from(spec.input_max()) / spec.quant().unit())
}
