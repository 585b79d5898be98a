//! The context of `templates/output/rnti`: the guard against another user's downlink frames.

use super::timing::SCORING_LATENCY;
use crate::code::nr::Link;
use crate::core::table::fields::Port;
use crate::core::{CoreSpec, Top};
use crate::hdl::{Stream, render, verilog};
use crate::rtl::Shape;

pub(super) fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream) {
    let p = &Shape::new(core);
    if !p.has_rnti_guard() {
        return;
    }
    top.add("", &render!(p: Shape<'a>, "stream/output/rnti/scale.v"));
    if p.scores_words() {
        let word = format!("{}[{}:0]", stream.wire("word"), p.downlink_length() - 1);
        top.stage(stream, "scored", "", &render!(p: Shape<'a>, "stream/output/rnti/scorer.v"));
        top.read_table("code", Port::Checked, stream);
        top.netlist.latest().connect("in_word_i", word);
    } else if !stream.has("scored") {
        stream.set("scored", "1'b1");
    }
    top.stage(stream, "guard", "", &render!(p: Shape<'a>, "stream/output/rnti/guard.v"));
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
