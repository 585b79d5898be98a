//! The context that both forms of rate recovery share.

use std::ops::RangeInclusive;

use crate::code::nr::{self, Link, RateMatching, Triangle};
use crate::core::CoreSpec;
use crate::core::table::LEAST_STAGES;
use crate::hdl::render;

/// How a core's frames are rate matched. A table says so at run time, and a fixed core's chain now.
pub struct Matching<'a> {
    pub core: &'a CoreSpec,
    pub programmable: bool,
}

impl<'a> Matching<'a> {
    pub fn new(core: &'a CoreSpec) -> Self {
        Self { core, programmable: core.table().is_some() }
    }

    pub fn header(&self) -> String {
        let p = self;
        render!(p: Matching<'a>, "common/rate_matching.vh")
    }

    /// log2 of each length that a rate-matched code can have.
    pub fn stages(&self) -> RangeInclusive<usize> {
        let (own, most) = (self.core.stages(), Link::Uplink.greatest_length().ilog2() as usize);
        if self.programmable { LEAST_STAGES..=own.min(most) } else { own..=own }
    }

    /// The port that gives a field of the code, or the header's constant.
    pub fn field(&self, name: &str) -> String {
        if self.programmable { format!("code_{name}_i") } else { format!("FIXED_{}", name.to_uppercase()) }
    }

    /// The expression that says whether the code uses the channel interleaver.
    pub fn interleaved(&self) -> &str {
        if self.programmable { "code_link_i == LINK_UPLINK" } else { "IS_INTERLEAVED" }
    }
}
