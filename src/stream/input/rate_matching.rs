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

    /// log2 of each length that a 5G format can have.
    pub fn stages(&self) -> RangeInclusive<usize> {
        let (own, most) = (self.core.stages(), Link::Uplink.greatest_length().ilog2() as usize);
        if self.programmable { LEAST_STAGES..=own.min(most) } else { own..=own }
    }

    /// The port that gives a field of the code, or the header's constant.
    pub fn field(&self, name: &str) -> String {
        if self.programmable { format!("code_{name}_i") } else { format!("FIXED_{}", name.to_uppercase()) }
    }

    /// The expression of the codeword position at the signal `place`, in a code of so many `stages`. In a
    /// programmable core, the signal `natural` says that the code has no sub-block interleaver.
    pub fn position(&self, natural: &str, stages: &str, place: &str) -> String {
        let plain = format!("natural_position({stages}, {place}[STAGES-1:0])");
        let interleaved = format!("position_at({stages}, {place}[MATCHED_STAGES-1:0])");
        match self.core.own().chain().selection() {
            _ if self.programmable => format!("{natural} ? {plain}\n          : {interleaved}"),
            Some(_) => plain,
            None => interleaved,
        }
    }

    /// The expression that says whether the code uses the channel interleaver.
    pub fn interleaved(&self) -> &str {
        if self.programmable { "code_link_i == LINK_UPLINK" } else { "IS_INTERLEAVED" }
    }
}
