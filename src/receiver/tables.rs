//! The ranks from which the receiver finds the frozen set of any candidate.
//!
//! The aggregation level fixes N and E. Which positions are usable then depends only on whether the code is punctured
//! or shortened, and a usable position is free if fewer than K usable ones are more reliable.

use itertools::Itertools;

use super::{CCE_LLRS, LEVELS};
use crate::code::nr::{Format, Link, RateMatching};

/// The longest payload's format for each level and kind of rate matching, after the address of its first rank.
fn tables() -> Vec<(usize, Format)> {
    // The levels that repeat bits share their code.
    let formats = LEVELS[..4].iter().flat_map(|level| {
        let sizes =
            (1..).map_while(move |size| Format::new(Link::Downlink, size, level * CCE_LLRS, None).ok());
        sizes.coalesce(|a, b| if a.rate_matching() == b.rate_matching() { Ok(b) } else { Err((a, b)) })
    });
    // Each table begins at a multiple of its length, so that a position can be ORed onto that address.
    let place = |end: &mut usize, format: Format| {
        *end = end.next_multiple_of(format.length()) + format.length();
        Some((*end - format.length(), format))
    };
    formats.scan(0, place).collect()
}

/// Each address whose position some code leaves free, and its rank from 0.
pub fn ranks() -> Vec<(usize, usize)> {
    let ranks = |(first, format): (usize, Format)| {
        format
            .ranked_positions()
            .into_iter()
            .enumerate()
            .map(move |(rank, position)| (first + position, rank))
    };
    tables().into_iter().flat_map(ranks).sorted().collect()
}

/// Each level that has tables of its own, and their addresses: for a code that is not shortened, and for one that is.
pub fn first_ranks() -> Vec<(usize, usize, usize)> {
    let levels = tables().into_iter().into_group_map_by(|(_, format)| format.e() / CCE_LLRS);
    let addresses = |(level, tables): (usize, Vec<(usize, Format)>)| {
        let shortened = tables.iter().find(|(_, format)| format.rate_matching() == RateMatching::Shortening);
        (level, tables[0].0, shortened.unwrap_or(&tables[0]).0)
    };
    levels.into_iter().map(addresses).sorted().collect()
}
