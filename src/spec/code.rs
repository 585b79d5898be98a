//! Turns the code's options into a chain.

use itertools::Itertools;

use super::{BitOrder, Construction, Options, Source, presets};
use crate::code::construction::{self, MAX_5G_LENGTH, frozen_mask};
use crate::code::nr::{Format, Link};
use crate::code::{Chain, Code, Crc, orbits};
use crate::error::{Result, refuse};
use crate::files::{self, FileOptions};

const DEFAULT_DESIGN_EBN0: f64 = 2.5;

/// How the code was asked for.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    /// A polar code with a CRC. A frozen set from a file has no construction.
    Plain {
        crc: Crc,
        construction: Option<Construction>,
        design_ebn0: Option<f64>,
        bit_order: BitOrder,
    },
    Nr(Format),
}

impl Origin {
    pub fn crc(&self) -> Crc {
        match self {
            Self::Plain { crc, .. } => *crc,
            Self::Nr(format) => format.crc(),
        }
    }

    pub fn format(&self) -> Option<Format> {
        match self {
            Self::Plain { .. } => None,
            Self::Nr(format) => Some(*format),
        }
    }

    pub fn is_reversed(&self) -> bool {
        matches!(self, Self::Plain { bit_order: BitOrder::Reversed, .. })
    }

    pub(super) fn options(&self, code: &Code) -> Options {
        match *self {
            Self::Plain { crc, construction, design_ebn0, bit_order } => Options {
                n: Some(code.length()),
                k: Some(code.payload_bits()),
                crc: Some(crc),
                construction,
                design_ebn0,
                bit_order: self.is_reversed().then_some(bit_order),
                systematic: code.is_systematic().then_some(true),
                frozen: Some(Source::Inline(code.frozen().iter().positions(|&f| f).collect())),
                ..Options::default()
            },
            Self::Nr(format) => Options {
                nr: Some(format.link()),
                a: Some(format.a()),
                e: Some(format.e()),
                rnti: format.rnti(),
                ..Options::default()
            },
        }
    }
}

pub(super) fn resolve(
    options: &Options,
    hints: &FileOptions,
    doubts: &mut Vec<String>,
) -> Result<(Origin, Chain)> {
    match options.nr {
        Some(link) => resolve_nr(options, link),
        None => resolve_plain(options, hints, doubts),
    }
}

pub(super) fn warnings(origin: &Origin, code: &Code) -> Vec<String> {
    let frozen = code.frozen();
    let suspicion = match origin {
        Origin::Nr(_) => None,
        _ if frozen[code.length() - 1] => Some("freezes u[N-1], the most reliable position"),
        _ if !frozen[0] && frozen.contains(&true) => Some("leaves u0, the least reliable position, free"),
        _ => None,
    };
    let set = suspicion.map(|what| format!("the frozen set {what}; check its order, base and polarity"));
    let crc = origin.crc();
    let polynomial = crc.meant().map(|meant| {
        format!(
            "--crc {crc} is a {}-bit CRC, as a polynomial is written with its leading term; CRC-{} is --crc 0x{:X}",
            crc.bits(),
            meant.bits(),
            meant.polynomial()
        )
    });
    set.into_iter().chain(polynomial).collect()
}

fn resolve_nr(options: &Options, link: Link) -> Result<(Origin, Chain)> {
    let plain = [
        ("--n", options.n.is_some()),
        ("--k", options.k.is_some()),
        ("--crc", options.crc.is_some()),
        ("--construction", options.construction.is_some()),
        ("--design-ebn0", options.design_ebn0.is_some()),
        ("--frozen", options.frozen.is_some()),
        ("--bit-order reversed", options.bit_order == Some(BitOrder::Reversed)),
        ("--systematic", options.systematic == Some(true)),
    ];
    if let Some((option, _)) = plain.iter().find(|(_, given)| *given) {
        let table = ", or for a programmable core give the format as --entry nr=LINK,a=A,e=E";
        let remedy = if *option == "--n" { table } else { "" };
        refuse!("{option} cannot go with --nr, where the standard fixes the code; leave one out{remedy}");
    }
    let (a, e) = match (link, options.a, options.e) {
        (Link::Bch, a, e) => (a.unwrap_or(32), e.unwrap_or(864)),
        (_, Some(a), Some(e)) => (a, e),
        _ => refuse!("--nr needs --a, the payload bits, and --e, the transmitted bits"),
    };
    let format = Format::new(link, a, e, options.rnti)?;
    Ok((Origin::Nr(format), format.chain()))
}

fn resolve_plain(
    options: &Options,
    hints: &FileOptions,
    doubts: &mut Vec<String>,
) -> Result<(Origin, Chain)> {
    if options.a.is_some() || options.e.is_some() || options.rnti.is_some() {
        refuse!("--a, --e and --rnti describe a 5G NR format; add --nr uplink or --nr downlink");
    }
    let n = options.n.unwrap_or(1024);
    if !n.is_power_of_two() || !(8..=4096).contains(&n) {
        refuse!("--n {n}: use a power of two from 8 to 4096");
    }
    let (k, crc) = (options.k.unwrap_or(n / 2), options.crc.unwrap_or(Crc::CRC11));
    if k == 0 {
        refuse!("--k 0: the payload needs at least one bit");
    }
    let free = k.saturating_add(crc.bits());
    if free > n {
        refuse!(
            "--k {k} and the {} bits of --crc {crc} do not fit in --n {n}; lower --k or take a shorter CRC",
            crc.bits()
        );
    }
    let default = if n <= MAX_5G_LENGTH { Construction::FiveG } else { Construction::Pw };
    let construction = options.construction.or(options.frozen.is_none().then_some(default));
    let design_ebn0 = match (construction, options.design_ebn0) {
        (_, Some(db)) if !(-20.0..=20.0).contains(&db) => refuse!("--design-ebn0 {db}: use -20 to 20 dB"),
        (Some(Construction::Ga | Construction::Bhattacharyya | Construction::Orbits), db) => {
            Some(db.unwrap_or(DEFAULT_DESIGN_EBN0))
        }
        (_, Some(_)) => refuse!("--design-ebn0 needs --construction ga, bhattacharyya or orbits"),
        (_, None) => None,
    };
    let constructed = |kind| construct(kind, n, k, crc, design_ebn0.unwrap_or(DEFAULT_DESIGN_EBN0));
    let frozen = match &options.frozen {
        Some(Source::File(path)) => {
            let set = files::read_frozen(path, n, free, hints)?;
            doubts.extend(set.warnings);
            set.mask
        }
        Some(Source::Inline(indices)) => inline_mask(indices, n, free)?,
        None => constructed(construction.unwrap_or(default))?,
    };
    if let (Some(construction), Some(_)) = (construction, &options.frozen)
        && constructed(construction)? != frozen
    {
        refuse!(
            "the configuration's `frozen` is not the set that its `construction` gives; remove `frozen` and \
             `graphs` to take the construction, or `construction` and any `design-ebn0` to keep the set"
        );
    }
    let code = Code::with_crc(&frozen, crc);
    let code = if options.systematic == Some(true) { code.systematic() } else { code };
    let bit_order = options.bit_order.unwrap_or(BitOrder::Natural);
    let chain = if bit_order == BitOrder::Reversed { Chain::bit_reversed(code) } else { Chain::plain(code) };
    Ok((Origin::Plain { crc, construction, design_ebn0, bit_order }, chain))
}

fn construct(
    construction: Construction,
    n: usize,
    k: usize,
    crc: Crc,
    design_ebn0: f64,
) -> Result<Vec<bool>> {
    let esn0 = libm::pow(10.0, design_ebn0 / 10.0) * k as f64 / n as f64;
    let sequence = match construction {
        Construction::FiveG if n > MAX_5G_LENGTH => {
            refuse!("--construction 5g ends at N = {MAX_5G_LENGTH}; use pw, ga or bhattacharyya for --n {n}")
        }
        Construction::FiveG => construction::sequence_5g(n),
        Construction::Pw => construction::polarization_weight(n),
        Construction::Ga => construction::gaussian_approximation(n, esn0),
        Construction::Bhattacharyya => construction::bhattacharyya(n, esn0),
        Construction::Orbits => return Ok(orbits::frozen_mask(n, k + crc.bits(), esn0)),
        Construction::Tuned => return presets::tuned_frozen(n, k, crc),
    };
    Ok(frozen_mask(&sequence, k + crc.bits()))
}

fn inline_mask(indices: &[usize], n: usize, free: usize) -> Result<Vec<bool>> {
    let mut frozen = vec![false; n];
    for &index in indices {
        match frozen.get_mut(index) {
            None => refuse!("frozen: index {index} is beyond N = {n}; use 0 to {}", n - 1),
            Some(true) => refuse!("frozen: index {index} is listed twice; remove one"),
            Some(slot) => *slot = true,
        }
    }
    if indices.len() != n - free {
        refuse!(
            "frozen lists {} positions, but --n, --k and --crc leave {} to freeze; correct them, or remove `frozen`",
            indices.len(),
            n - free
        );
    }
    Ok(frozen)
}
