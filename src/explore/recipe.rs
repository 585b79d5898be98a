//! The codes and decoders that `explore` tries.

use itertools::{Itertools, iproduct};

use super::request::Link;
use crate::code::{Crc, RateMatching};
use crate::config::Config;
use crate::core::{CoreOptions, HardwareOptions};
use crate::engine::EngineKind;
use crate::error::Result;
use crate::files::{FileOptions, fingerprint};
use crate::graph::bound::waterfall_esn0;
use crate::package::FalseAlarms;
use crate::spec::{Construction, Options, Spec};

const PATHS: [usize; 6] = [1, 2, 4, 8, 16, 32];
const BUDGETS: [u32; 2] = [100, 400];
/// Any number of PEs stands for all folded cores, whose results are the same.
const FOLDED: Option<usize> = Some(4);
const CRCS: [Crc; 5] = [Crc::CRC6, Crc::CRC8, Crc::CRC11, Crc::CRC16, Crc::CRC24C];
/// From this payload on, the search begins with a CRC of 16 bits, which then costs little of the rate.
const LONG_PAYLOAD: usize = 200;
/// The default message format, a narrower and a wider one.
const QUANTS: [&str; 3] = ["7.2", "6.1", "8.2"];
/// The design points of the Gaussian approximation, in dB above where SC loses one block in a hundred.
const DESIGN_OFFSETS: [f64; 4] = [-0.75, 0.0, 0.75, 1.5];

/// A code with a decoder: the options that decide an error rate, and not those of the hardware's width.
#[derive(Clone)]
pub struct Recipe {
    /// As a user would give them.
    pub options: Options,
    /// The same with the frozen set and the graphs written out, from which a core is built much faster.
    pub resolved: Options,
    pub spec: Spec,
    /// Two recipes with the same digest give the same results.
    pub digest: u64,
    /// Whether generation would have no warning about this CRC.
    has_sound_crc: bool,
}

/// A choice that the search varies for the most promising recipes.
#[derive(Clone, Copy, Debug, derive_more::Display)]
pub enum Choice {
    #[display("rate matching")]
    RateMatching,
    #[display("CRCs")]
    Crc,
    #[display("constructions")]
    Construction,
    #[display("message formats")]
    Quant,
}

impl Choice {
    pub const ALL: [Self; 4] = [Self::RateMatching, Self::Crc, Self::Construction, Self::Quant];
}

pub fn config(options: Options, hardware: HardwareOptions) -> Config {
    Config::new(options, hardware, CoreOptions::default(), FileOptions::default())
}

impl Recipe {
    fn new(options: Options) -> Result<Self> {
        let core = config(options.clone(), HardwareOptions::default()).core_spec()?;
        let spec = core.spec().clone();
        let full = Options { construction: None, design_ebn0: None, ..spec.options() };
        let digest = fingerprint(serde_json::to_vec(&full).expect("options are plain values"));
        let Options { frozen, graphs, .. } = full;
        Ok(Self {
            resolved: Options { frozen, graphs, construction: None, design_ebn0: None, ..options.clone() },
            has_sound_crc: spec.warnings().is_empty()
                && FalseAlarms::new(&core, &spec).warning(&spec).is_none(),
            options,
            spec,
            digest,
        })
    }

    /// One recipe for each frame length and decoder that go together. If none do, the error says why.
    pub fn starters(link: &Link) -> Result<Vec<Self>> {
        let is_wanted = |decoder: &Options| {
            link.engines.is_empty() || decoder.engine.is_some_and(|engine| link.engines.contains(&engine))
        };
        let (recipes, mut errors): (Vec<_>, Vec<_>) =
            iproduct!(codes(link), decoders().filter(is_wanted).collect_vec())
                .map(|(code, decoder)| Self::with_first_crc(code.overlaid(decoder), link))
                .partition_result();
        if recipes.is_empty() { Err(errors.swap_remove(0)) } else { Ok(recipes) }
    }

    /// The recipe with the user's CRC, or else with the first one that fits and is long enough for the decoder.
    fn with_first_crc(options: Options, link: &Link) -> Result<Self> {
        let usual = if link.payload_bits < LONG_PAYLOAD { Crc::CRC11 } else { Crc::CRC16 };
        let crcs =
            link.crc.map_or(vec![usual, Crc::CRC16, Crc::CRC11, Crc::CRC8, Crc::CRC6], |crc| vec![crc]);
        let mut found = None;
        for crc in crcs.into_iter().unique() {
            match Self::new(Options { crc: Some(crc), ..options.clone() }) {
                Ok(recipe) if recipe.has_sound_crc => return Ok(recipe),
                _ if matches!(found, Some(Ok(_))) => {}
                other => found = Some(other),
            }
        }
        found.expect("there is a CRC")
    }

    /// The same recipe with messages of one bit less, which may fit where this one does not.
    pub fn narrower(&self) -> Option<Self> {
        Self::new(Options { quant: QUANTS[1].parse().ok(), ..self.options.clone() }).ok()
    }

    /// The recipes that differ from this one at most in `choice`, as far as `link` leaves that open.
    pub fn variants(&self, choice: Choice, link: &Link) -> Vec<Self> {
        let own = || self.options.clone();
        let options = match choice {
            Choice::RateMatching => {
                let other = match self.spec.chain().rate_matching() {
                    Some(RateMatching::Shortening) => Some(RateMatching::Puncturing),
                    Some(RateMatching::Puncturing) => Some(RateMatching::Shortening),
                    _ => None,
                };
                other.map(|kind| Options { rate_matching: Some(kind), ..own() }).into_iter().collect()
            }
            Choice::Crc if link.crc.is_some() => Vec::new(),
            Choice::Crc => {
                // A longer CRC pays only by choosing better from a list, and 24 bits only for a long payload.
                let most_bits = match self.spec.engine().list_size() {
                    1 => self.spec.origin().crc().bits(),
                    _ if link.payload_bits < LONG_PAYLOAD => Crc::CRC16.bits(),
                    _ => Crc::MAX_BITS,
                };
                let crcs = CRCS.into_iter().filter(|crc| crc.bits() <= most_bits);
                crcs.map(|crc| Options { crc: Some(crc), ..own() }).collect()
            }
            Choice::Construction => self.constructions(link),
            Choice::Quant => {
                // SCL's LLRs already have a bit more than their format, which is enough for BPSK without fading.
                let has_room = self.options.paths.is_some() && link.sampling.medium.is_plain();
                let quants = QUANTS.into_iter().dropping_back(has_room.into());
                quants.map(|quant| Options { quant: quant.parse().ok(), ..own() }).collect()
            }
        };
        let is_allowed = |recipe: &Self| recipe.has_sound_crc || !matches!(choice, Choice::Crc);
        options.into_iter().filter_map(|options| Self::new(options).ok()).filter(is_allowed).collect()
    }

    fn constructions(&self, link: &Link) -> Vec<Options> {
        // The default design point of a rate-matched code is its waterfall, and allows for the missing bits.
        let (code, rate) = (self.spec.code(), self.spec.chain().rate());
        let matched = self.spec.chain().rate_matching().and(self.spec.options().design_ebn0);
        let waterfall = matched.unwrap_or_else(|| 10.0 * libm::log10(waterfall_esn0(code.frozen()) / rate));
        let designed = |construction| {
            DESIGN_OFFSETS.map(|offset| (construction, Some((4.0 * (waterfall + offset)).round() / 4.0)))
        };
        let fixed = [Construction::FiveG, Construction::Pw, Construction::Tuned].map(|fixed| (fixed, None));
        let choices = match link.construction {
            Some(construction) => designed(construction).to_vec(),
            None => fixed.into_iter().chain(designed(Construction::Ga)).collect(),
        };
        let with = |(construction, design_ebn0)| Options {
            construction: Some(construction),
            design_ebn0,
            ..self.options.clone()
        };
        choices.into_iter().map(with).collect()
    }
}

fn codes(link: &Link) -> Vec<Options> {
    let code = Options { k: Some(link.payload_bits), construction: link.construction, ..Options::default() };
    let of_length = |&e: &usize| {
        let plain = Options { e: Some(e), ..code.clone() };
        // Just above a power of two, repeating a few bits halves the code's length at a small loss.
        let repeats = e > 0 && !e.is_power_of_two() && e - (1 << e.ilog2()) <= e / 5;
        let repeated =
            repeats.then(|| Options { rate_matching: Some(RateMatching::Repetition), ..plain.clone() });
        [plain].into_iter().chain(repeated)
    };
    link.lengths.iter().flat_map(of_length).collect()
}

fn decoders() -> impl Iterator<Item = Options> {
    let engine = |kind| Options { engine: Some(kind), ..Options::default() };
    let list = move |kind, paths| Options { paths: Some(paths), ..engine(kind) };
    let iterative = iproduct!([EngineKind::Bpl, EngineKind::ScBpl], [FOLDED, None], BUDGETS)
        .map(move |(kind, pes, budget)| Options { pes, budget: Some(budget), ..engine(kind) });
    let hybrids = iproduct!([FOLDED, None], &PATHS[2..])
        .map(move |(pes, &paths)| Options { pes, ..list(EngineKind::Hybrid, paths) });
    [engine(EngineKind::Sc)]
        .into_iter()
        .chain(PATHS.map(|paths| list(EngineKind::Scl, paths)))
        .chain(PATHS[1..].iter().map(move |&paths| list(EngineKind::ScScl, paths)))
        .chain(iterative)
        .chain(hybrids)
}
