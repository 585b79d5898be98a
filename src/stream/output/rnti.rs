//! The RNTI guard, which keeps another user's downlink frame from passing for ours.

use super::timing::SCORING_LATENCY;
use crate::code::nr::Link;
use crate::core::table::Port;
use crate::core::{CoreSpec, Top};
use crate::hdl::{Stream, render};

/// Whether the core compares a downlink block's words. An engine that ranks a list of one has only one word.
pub fn has_guard(core: &CoreSpec) -> bool {
    let engine = core.own().engine();
    // In a cascade, the guard compares only the words of the last engine.
    let last = engine.parts().pop().unwrap_or(engine);
    core.takes_rnti() && (!last.gives_metrics() || last.list_size() > 1)
}

/// Whether the guard works out each word's metric from the channel's LLRs, because the engine gives none.
pub fn has_scorer(core: &CoreSpec) -> bool {
    core.takes_rnti() && !core.own().engine().gives_metrics()
}

/// The width of the unit of the guard's margins: a sum of magnitudes divided by K, which is at least 36.
pub fn unit_bits(core: &CoreSpec) -> usize {
    sum_bits(core) - 5
}

/// The width of a sum of a downlink block's magnitudes.
fn sum_bits(core: &CoreSpec) -> usize {
    core.own().quant().bits() - 1 + downlink_stages(core)
}

/// log2 of the length of the core's longest downlink code.
fn downlink_stages(core: &CoreSpec) -> usize {
    core.length().min(Link::Downlink.greatest_length()).ilog2() as usize
}

struct Guard<'a> {
    core: &'a CoreSpec,
    has_table: bool,
    /// Whether some words come without a metric.
    has_unscored_words: bool,
}

pub fn build(core: &CoreSpec, top: &mut Top, stream: &mut Stream) {
    if !has_guard(core) {
        return;
    }
    let has_unscored_words = has_scorer(core) || stream.has("scored");
    let p = &Guard { core, has_table: core.table().is_some(), has_unscored_words };
    let header = &render!(p: Guard<'a>, "stream/output/rnti/sizes.vh");
    top.add(header, &render!(p: Guard<'a>, "stream/output/rnti/scale.v"));
    if has_scorer(core) {
        let word = format!("{}[{}:0]", stream.wire("word"), (1 << downlink_stages(core)) - 1);
        top.stage(stream, "scored", header, &render!(p: Guard<'a>, "stream/output/rnti/scorer.v"));
        top.read_table("code", Port::Checked, stream);
        top.netlist.latest().connect("in_word_i", word);
    }
    top.stage(stream, "guard", header, &render!(p: Guard<'a>, "stream/output/rnti/guard.v"));
}
