//! The sizes of a plain code, and the frozen sets that the constructions give for them.

use super::{Construction, Options, presets};
use crate::code::construction::{self, MAX_5G_LENGTH, frozen_mask};
use crate::code::selection::{LEAST_LENGTH, MOST_LENGTH};
use crate::code::{BitSelection, Crc, matched_construction, orbits};
use crate::error::{Result, refuse};

const DEFAULT_LENGTH: usize = 1024;
pub(super) const DEFAULT_DESIGN_EBN0: f64 = 2.5;

/// A length, a payload, a CRC and any rate matching that fit each other.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub n: usize,
    pub k: usize,
    pub crc: Crc,
    pub selection: Option<BitSelection>,
}

impl Sizes {
    pub fn new(options: &Options) -> Result<Self> {
        let kind = options.rate_matching;
        if kind.is_some() && options.e.is_none() {
            refuse!(
                "--rate-matching needs --e, the code bits that a frame sends; give that, or leave it out"
            );
        }
        let fitting = options.e.map(|e| BitSelection::default_length(e, kind)).transpose()?;
        let n = options.n.or(fitting).unwrap_or(DEFAULT_LENGTH);
        if !(LEAST_LENGTH..=MOST_LENGTH).contains(&n) {
            refuse!("--n {n}: use a power of two from {LEAST_LENGTH} to {MOST_LENGTH}");
        }
        if !n.is_power_of_two() {
            refuse!(
                "--n {n}: use a power of two from {LEAST_LENGTH} to {MOST_LENGTH}, or --e {n} for frames of {n} bits"
            );
        }
        let e = options.e.unwrap_or(n);
        let (k, crc) = (options.k.unwrap_or(e.div_ceil(2)), options.crc.unwrap_or(Crc::CRC11));
        if k == 0 {
            refuse!("--k 0: the payload needs at least one bit");
        }
        let free = k.saturating_add(crc.bits());
        if free > n.min(e) {
            let room = if e <= n && options.e.is_some() { format!("--e {e}") } else { format!("--n {n}") };
            refuse!(
                "--k {k} and the {} bits of --crc {crc} do not fit in {room}; lower --k or take a shorter CRC",
                crc.bits()
            );
        }
        Ok(Self { n, k, crc, selection: BitSelection::new(n, e, free, kind)? })
    }

    /// The positions that are not frozen.
    pub fn free(&self) -> usize {
        self.k + self.crc.bits()
    }

    /// E, the code bits that a frame sends.
    fn sent(&self) -> usize {
        self.selection.map_or(self.n, |selection| selection.sent())
    }

    pub fn default_construction(&self) -> Construction {
        match self.selection {
            Some(_) => Construction::Ga,
            None if self.n <= MAX_5G_LENGTH => Construction::FiveG,
            None => Construction::Pw,
        }
    }

    pub fn default_design_ebn0(&self) -> f64 {
        let rate = self.k as f64 / self.sent() as f64;
        self.selection.map_or(DEFAULT_DESIGN_EBN0, |selection| {
            matched_construction::design_ebn0(selection, self.free(), rate)
        })
    }

    pub fn construct(&self, construction: Construction, design_ebn0: f64) -> Result<Vec<bool>> {
        let Self { n, k, crc, selection } = *self;
        let esn0 = libm::pow(10.0, design_ebn0 / 10.0) * k as f64 / self.sent() as f64;
        let adapted = |sequence| match selection {
            Some(selection) => matched_construction::adapted(selection, sequence),
            None => sequence,
        };
        let sequence = match (construction, selection) {
            (Construction::FiveG, _) if n > MAX_5G_LENGTH => {
                refuse!(
                    "--construction 5g ends at N = {MAX_5G_LENGTH}; use pw, ga or bhattacharyya for --n {n}"
                )
            }
            (Construction::FiveG, _) => adapted(construction::sequence_5g(n)),
            (Construction::Pw, _) => adapted(construction::polarization_weight(n)),
            (Construction::Ga, None) => construction::gaussian_approximation(n, esn0),
            (Construction::Ga, Some(selection)) => {
                matched_construction::gaussian_approximation(selection, esn0)
            }
            (Construction::Bhattacharyya, None) => construction::bhattacharyya(n, esn0),
            (Construction::Bhattacharyya, Some(selection)) => {
                matched_construction::bhattacharyya(selection, esn0)
            }
            (Construction::Orbits, None) => return Ok(orbits::frozen_mask(n, self.free(), esn0)),
            (Construction::Tuned, None) => return presets::tuned_frozen(n, k, crc),
            (Construction::Orbits | Construction::Tuned, Some(_)) => refuse!(
                "--construction orbits and tuned send each of the N bits once; with --e, use ga, bhattacharyya, pw or 5g"
            ),
        };
        Ok(frozen_mask(&sequence, self.free()))
    }

    /// Refuses a frozen set that puts data where rate matching would lose it.
    pub fn check_frozen(&self, frozen: &[bool]) -> Result<()> {
        let Some(selection) = self.selection else { return Ok(()) };
        let window = selection.window();
        let Some(position) = (0..self.n).find(|i| !frozen[*i] && !window.contains(i)) else { return Ok(()) };
        let (kind, first, last) = match selection.shortens() {
            true => ("shortening", window.end, self.n - 1),
            false => ("puncturing", 0, window.start - 1),
        };
        refuse!(
            "--frozen leaves u{position} free, but {kind} to --e {} needs u{first} to u{last} frozen; \
             freeze those, or check --rate-matching",
            selection.sent()
        )
    }
}
