//! The Verilog of the SCL engine, from `templates/engine/scl`.

use super::Scl;
use super::model::{CHUNK, MOST_FORKS, parity_positions};
use super::timing::TRACE_SPAN;
use crate::core::table::Port;
use crate::core::{CoreSpec, Top, bits_for};
use crate::hdl::{Stream, render, verilog};

struct Context<'a> {
    core: &'a CoreSpec,
    engine: Scl,
    /// Whether the engine stands second in a cascade.
    follows: bool,
}

pub(super) fn build(
    engine: Scl,
    core: &CoreSpec,
    top: &mut Top,
    stream: &mut Stream,
    name: &str,
    follows: bool,
) {
    let p = &Context { core, engine, follows };
    let header = &render!(p: Context<'a>, "engine/scl/scl.vh");
    top.add(header, &render!(p: Context<'a>, "engine/scl/channel.v"));
    top.add(header, &render!(p: Context<'a>, "engine/scl/pe.v"));
    top.add(header, &render!(p: Context<'a>, "engine/scl/path.v"));
    top.add(header, &render!(p: Context<'a>, "engine/scl/leaf.v"));
    top.add(header, &render!(p: Context<'a>, "engine/scl/sorter.v"));
    top.add(header, &render!(p: Context<'a>, "engine/scl/partial_sums.v"));
    top.add(header, &render!(p: Context<'a>, "engine/scl/sequencer.v"));
    top.add(header, &render!(p: Context<'a>, "engine/scl/search.v"));
    top.add(header, &render!(p: Context<'a>, "engine/scl/traceback.v"));
    let offered = stream.clone();
    top.stage(stream, name, header, &render!(p: Context<'a>, "engine/scl/engine.v"));
    top.read_table("code", if follows { Port::Checked } else { Port::Loaded }, &offered);
}

impl Context<'_> {
    fn programmable(&self) -> bool {
        self.core.table().is_some()
    }

    /// log2 of the block's length, as a Verilog expression.
    fn stages(&self) -> &str {
        if self.programmable() { "code_stages_i" } else { "STAGES" }
    }

    /// Whether a code can have the parity-check bits of 5G NR.
    fn has_parity(&self) -> bool {
        self.core.table().map_or(!parity_positions(self.core.own()).is_empty(), |table| table.rate_recovery())
    }

    /// Whether the RNTI guard compares the metrics of the paths.
    fn has_rnti_guard(&self) -> bool {
        self.core.takes_rnti() && self.engine.paths > 1
    }

    /// Whether a CRC test that the cascade's first engine uses leaves one fewer for the paths.
    fn shares_tests(&self) -> bool {
        self.follows && self.tests_left(1) < self.tests_left(0)
    }

    fn tests_left(&self, used: u32) -> usize {
        self.engine.tests_left(self.core.own(), used)
    }

    /// What the search needs of a block's table entry: each signal's range, name and value.
    fn settings(&self) -> Vec<(&str, &str, &str)> {
        let is_short_uplink = "(code_link_i == LINK_UPLINK) && (code_payload_i < NR_LEAST_WITHOUT_PARITY)";
        let positions = "{code_parity2_i, code_parity1_i, code_parity0_i}";
        let all = [
            (true, ("[LEVEL_BITS-1:0] ", "stages", "code_stages_i")),
            (self.has_parity(), ("", "has_parity", is_short_uplink)),
            (self.has_parity(), ("[NR_PARITY_CHECKS*POSITION_BITS-1:0] ", "parity_positions", positions)),
            (
                self.has_rnti_guard(),
                ("[NR_COUNT_BITS-1:0] ", "payload_bits", "code_payload_i[NR_COUNT_BITS-1:0]"),
            ),
        ];
        all.into_iter()
            .filter(|(needed, _)| *needed && self.programmable())
            .map(|(_, signal)| signal)
            .collect()
    }
}
