//! The context of `templates/output/rnti`: the guard against another user's downlink frames.

use super::{Section, Shape, render, scl, verilog};
use crate::code::nr::Link;
use crate::core::timing::SCORING_LATENCY;

pub(super) fn section(shape: Shape) -> Section {
    let p = &shape;
    let mut modules = vec![("rnti_guard", render!(p: Shape, "stream/output/rnti/guard.v"))];
    if p.scores_words() {
        modules.extend(p.in_memory().then(|| scl::rows(shape)));
        modules.extend([scale(shape), ("rnti_scorer", render!(p: Shape, "stream/output/rnti/scorer.v"))]);
    }
    Section { modules, instances: render!(p: Shape, "stream/output/rnti/instances.v") }
}

/// The module that the SCL engine needs too.
pub(super) fn scale(shape: Shape) -> (&'static str, String) {
    let p = &shape;
    ("rnti_scale", render!(p: Shape, "stream/output/rnti/scale.v"))
}

impl Shape<'_> {
    /// Whether the core compares a downlink block's words. An SCL engine with one path has only one.
    pub fn has_rnti_guard(&self) -> bool {
        self.core.takes_rnti() && !self.encodes && (!self.has_scl() || self.spec.paths() > 1)
    }

    /// Whether the guard needs a scorer, because the engine has no path metrics.
    pub fn scores_words(&self) -> bool {
        self.has_rnti_guard() && !self.has_scl()
    }

    /// Whether a unit behind belief propagation reads the channel's LLRs, and takes its words.
    pub fn keeps_channel(&self) -> bool {
        self.hybrid() || self.scores_words()
    }

    /// N of the core's longest downlink code.
    pub fn downlink_length(&self) -> usize {
        self.n.min(Link::Downlink.greatest_length())
    }

    /// The width of a sum of a downlink block's magnitudes.
    pub fn sum_bits(&self) -> usize {
        self.q - 1 + self.downlink_length().ilog2() as usize
    }

    /// The width of that sum divided by K, which is at least 36.
    pub fn unit_bits(&self) -> usize {
        self.sum_bits() - 5
    }

    /// The width of the metrics that the guard compares.
    pub fn metric_bits(&self) -> usize {
        if self.has_scl() { self.q + 3 } else { self.sum_bits() }
    }
}
