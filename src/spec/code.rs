//! Turns the code's options into a chain.

use itertools::Itertools;

use super::sizes::{DEFAULT_DESIGN_EBN0, Sizes};
use super::{BitOrder, Construction, Options, Source};
use crate::code::nr::{Format, Link};
use crate::code::{Chain, Code, Crc, CrcMasks};
use crate::error::{Result, refuse};
use crate::files::{self, FileOptions};

/// Every engine and every table takes a code of this length.
const LEAST_ADVISED_LENGTH: usize = 32;

/// How the code was asked for.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    /// A polar code with a CRC. A frozen set from a file has no construction.
    Plain {
        crc: Crc,
        masks: CrcMasks,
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

    /// The start value and the final mask of a plain code's CRC. Those of a 5G format count as zero.
    pub fn crc_masks(&self) -> CrcMasks {
        match self {
            Self::Plain { masks, .. } => *masks,
            Self::Nr(_) => CrcMasks::default(),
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

    pub(super) fn options(&self, chain: &Chain) -> Options {
        let code = chain.code();
        match *self {
            Self::Plain { crc, masks, construction, design_ebn0, bit_order } => Options {
                n: Some(code.length()),
                k: Some(code.payload_bits()),
                crc: Some(crc),
                crc_init: Some(masks.init).filter(|&init| init != 0),
                crc_xor: Some(masks.xor).filter(|&xor| xor != 0),
                e: chain.selection().map(|selection| selection.sent()),
                rate_matching: chain.rate_matching(),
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

pub(super) fn warnings(origin: &Origin, chain: &Chain) -> Vec<String> {
    let frozen = chain.code().frozen();
    let suspicion = match origin {
        Origin::Nr(_) => None,
        // A set that is read the wrong way round leaves a missing position free, and has been refused.
        _ if chain.window().len() < frozen.len() => None,
        _ if frozen[frozen.len() - 1] => Some("freezes u[N-1], the most reliable position"),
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
    let (length, sent) = (frozen.len(), chain.transmitted_bits());
    let enough = sent.next_power_of_two().max(LEAST_ADVISED_LENGTH);
    let oversize = (chain.selection().is_some() && enough < length).then(|| {
        format!(
            "--e {sent} leaves out half or more of N = {length}; --n {enough} gives a smaller and faster core"
        )
    });
    set.into_iter().chain(polynomial).chain(oversize).collect()
}

fn resolve_nr(options: &Options, link: Link) -> Result<(Origin, Chain)> {
    let plain = [
        ("--n", options.n.is_some()),
        ("--k", options.k.is_some()),
        ("--crc", options.crc.is_some()),
        ("--crc-init", options.crc_init.is_some()),
        ("--crc-xor", options.crc_xor.is_some()),
        ("--rate-matching", options.rate_matching.is_some()),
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
    if options.a.is_some() || options.rnti.is_some() {
        refuse!(
            "--a and --rnti describe a 5G NR format; add --nr uplink or --nr downlink, or give the payload as --k"
        );
    }
    let sizes = Sizes::new(options)?;
    let Sizes { n, k, crc, selection } = sizes;
    let masks = crc_masks(options, crc)?;
    let bit_order = options.bit_order.unwrap_or(BitOrder::Natural);
    if selection.is_some() && bit_order == BitOrder::Reversed {
        refuse!(
            "--e selects code bits in their natural order, so it cannot go with --bit-order reversed; leave one out"
        );
    }
    let default = sizes.default_construction();
    let construction = options.construction.or(options.frozen.is_none().then_some(default));
    let design_ebn0 = match (construction, options.design_ebn0) {
        (_, Some(db)) if !(-20.0..=20.0).contains(&db) => refuse!("--design-ebn0 {db}: use -20 to 20 dB"),
        (Some(Construction::Ga | Construction::Bhattacharyya | Construction::Orbits), db) => {
            Some(db.unwrap_or_else(|| sizes.default_design_ebn0()))
        }
        (_, Some(_)) => refuse!("--design-ebn0 needs --construction ga, bhattacharyya or orbits"),
        (_, None) => None,
    };
    let constructed = |kind| sizes.construct(kind, design_ebn0.unwrap_or(DEFAULT_DESIGN_EBN0));
    let frozen = match &options.frozen {
        Some(Source::File(path)) => {
            let set = files::read_frozen(path, n, sizes.free(), hints)?;
            doubts.extend(set.warnings);
            set.mask
        }
        Some(Source::Inline(indices)) => inline_mask(indices, n, sizes.free())?,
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
    sizes.check_frozen(&frozen)?;
    let code = Code::with_crc(&frozen, crc).with_check_constant(masks.constant(crc, k));
    let code = if options.systematic == Some(true) { code.systematic() } else { code };
    let chain = match selection {
        Some(selection) => Chain::selected(code, selection),
        None if bit_order == BitOrder::Reversed => Chain::bit_reversed(code),
        None => Chain::plain(code),
    };
    Ok((Origin::Plain { crc, masks, construction, design_ebn0, bit_order }, chain))
}

fn crc_masks(options: &Options, crc: Crc) -> Result<CrcMasks> {
    let (init, xor) = (options.crc_init.unwrap_or(0), options.crc_xor.unwrap_or(0));
    let most = (1u64 << crc.bits()) - 1;
    match [("--crc-init", init), ("--crc-xor", xor)].into_iter().find(|&(_, value)| u64::from(value) > most) {
        Some((option, _)) if crc == Crc::NONE => {
            refuse!("{option} needs a CRC; give one with --crc, or leave it out")
        }
        Some((option, value)) => {
            refuse!(
                "{option} 0x{value:X} is wider than the {} bits of --crc {crc}; use 0 to 0x{most:X}",
                crc.bits()
            )
        }
        None => Ok(CrcMasks { init, xor }),
    }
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
