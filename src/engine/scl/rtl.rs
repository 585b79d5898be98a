//! The Verilog of the SCL engine, from `templates/engine/scl`.

use super::model::{Leaf, SKIPPED, parity_positions};
use super::shape::{MATCH_WAYS, Shape};
use super::{Forks, LEAST_LENGTH, Scl};
use crate::core::table::{Port, Table};
use crate::core::{CoreSpec, Top, bits_for};
use crate::hdl::{Stream, render, verilog};

/// What a search tells the paths about a step, beside that there is one: each signal's range and name.
const STEP_SIGNALS: [(&str, &str); 10] = [
    ("[LEVEL_BITS-1:0] ", "level_s0"),
    ("[OFFSET_BITS-1:0] ", "offset_s0"),
    ("", "right_s0"),
    ("", "root_s0"),
    ("", "follows_parent_s0"),
    ("[CHUNK_BITS-1:0] ", "bottom_half_s0"),
    ("[OFFSET_BITS-1:0] ", "parent_address"),
    ("[CHUNK_BITS-1:0] ", "channel_chunk"),
    ("[PATHS*PATH_BITS-1:0] ", "sources_s1"),
    ("[PATHS*CHUNK-1:0] ", "partial_sums_s2"),
];

/// The values of the sequencer's counter of cycles.
const WAITS: usize = 32;

/// The stage of the pipeline in which one of those signals is used.
fn stage_of(signal: &str) -> &str {
    ["s1", "s2"].into_iter().find(|stage| signal.ends_with(stage)).unwrap_or("s0")
}

/// Where the engine stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Alone,
    /// Second in a cascade.
    Behind,
    /// In the 5G control receiver, all of whose codes are the downlink's.
    Receiver,
}

struct Context<'a> {
    core: &'a CoreSpec,
    engine: Scl,
    shape: Shape,
    /// Whether the engine stands second in a cascade.
    follows: bool,
    place: Place,
}

pub(super) fn build(
    engine: Scl,
    core: &CoreSpec,
    top: &mut Top,
    stream: &mut Stream,
    name: &str,
    place: Place,
) {
    let follows = place == Place::Behind;
    let p = &Context { core, engine, shape: Shape::new(engine, core), follows, place };
    let header = &render!(p: Context<'a>, "engine/scl/scl.vh");
    // The design keeps only the modules that these options instantiate.
    let modules = render!(p: Context<'a>, [
        "engine/scl/channel.v", "engine/scl/pe.v", "engine/scl/path.v", "engine/scl/paths.v", "engine/scl/turns.v",
        "engine/scl/tournament.v", "engine/scl/pairs.v", "engine/scl/sums.v", "engine/scl/leaf.v",
        "engine/scl/brancher.v", "engine/scl/sorter.v", "engine/scl/codewords.v", "engine/scl/partial_sums.v",
        "engine/scl/history.v", "engine/scl/classifier.v", "engine/scl/sequencer.v", "engine/scl/search.v",
        "engine/scl/addresses.v", "engine/scl/traceback.v",
    ]);
    modules.iter().for_each(|module| top.add(header, module));
    let offered = stream.clone();
    top.stage(stream, name, header, &render!(p: Context<'a>, "engine/scl/engine.v"));
    top.read_table("code", if follows { Port::Checked } else { Port::Loaded }, &offered);
}

/// One round of the tournament that finds a leaf's least reliable bits. The first has the number 1.
struct Round {
    number: usize,
    ways: usize,
    matches: usize,
    is_last: bool,
}

/// The cycles of one kind and level of leaf.
struct LeafCycles {
    kind: &'static str,
    level: usize,
    gathering: usize,
    forking: usize,
}

impl Context<'_> {
    /// Whether two searches share the paths' processing elements.
    fn takes_turns(&self) -> bool {
        self.engine.searches > 1
    }

    /// The names that the wires of each search begin with.
    fn searches(&self) -> &[&str] {
        if self.takes_turns() { &["even", "odd"] } else { &["search"] }
    }

    /// The `signal` of the search whose number is in `select`, as a Verilog expression.
    fn of_search(&self, select: &str, signal: &str) -> String {
        match self.takes_turns() {
            true => format!("{select} ? odd_{signal} : even_{signal}"),
            false => format!("search_{signal}"),
        }
    }

    /// Whether the engine has single-parity-check leaves, and ranks the bits of a leaf.
    fn has_spc(&self) -> bool {
        self.engine.forks != Forks::Pairs
    }

    /// Whether the sums of the longest leaf take several cycles.
    fn has_parts(&self) -> bool {
        self.shape.leaf > self.shape.sum_lanes
    }

    /// Whether a left child's codeword is ever needed after it has left the paths' registers.
    fn stores_sums(&self) -> bool {
        self.core.length() > 2 * self.shape.span
    }

    /// Whether the table can hold a code that is no longer than the longest leaf.
    fn has_code_of_one_leaf(&self) -> bool {
        self.programmable() && self.shape.leaf >= LEAST_LENGTH
    }

    /// Whether a path is given two parents to choose from, which makes better use of six-input LUTs.
    fn splits_crossbar(&self) -> bool {
        self.engine.paths > 4
    }

    fn leaf_level(&self) -> usize {
        self.shape.leaf.ilog2() as usize
    }

    fn rounds(&self) -> Vec<Round> {
        let last = self.shape.rounds(self.leaf_level());
        let round = |number: usize| {
            let entries = self.shape.leaf / MATCH_WAYS.pow(number as u32 - 1);
            let ways = entries.min(MATCH_WAYS);
            Round { number, ways, matches: entries / ways, is_last: number == last }
        };
        (1..=last).map(round).collect()
    }

    /// Whether a short leaf leaves the tournament before its last round.
    fn has_early_exits(&self) -> bool {
        self.shape.rounds(0) < self.shape.rounds(self.leaf_level())
    }

    /// For each number of cycles that a leaf can have left after the present one, whether a fork begins now.
    fn fork_waits(&self) -> Vec<bool> {
        (0..WAITS).map(|wait| (1..=wait).any(|forks| self.shape.forking(forks) == wait + 1)).collect()
    }

    /// Every leaf that takes more than one cycle after its LLRs are computed.
    fn leaf_cycles(&self) -> Vec<LeafCycles> {
        let kinds =
            [(Leaf::Rate0, "RATE0", 0), (Leaf::Repetition, "REPETITION", 1), (Leaf::Rate1, "RATE1", 0)];
        let mut rows = Vec::new();
        for (leaf, kind, least_level) in
            kinds.into_iter().chain(self.has_spc().then_some((Leaf::Spc, "SPC", 2)))
        {
            for level in least_level..=self.leaf_level() {
                let forking = self.shape.forking(leaf.forks(level, self.engine.forks));
                rows.push(LeafCycles { kind, level, gathering: self.shape.gathering(leaf, level), forking });
            }
        }
        rows.retain(|row| row.gathering + row.forking > 1);
        rows
    }

    fn programmable(&self) -> bool {
        self.core.table().is_some()
    }

    /// log2 of the block's length, as a Verilog expression.
    fn stages(&self) -> &str {
        if self.programmable() { "code_stages_i" } else { "STAGES" }
    }

    /// Whether a code can have the parity-check bits of 5G NR.
    fn has_parity(&self) -> bool {
        let takes_uplink = |table: &Table| table.rate_recovery() && self.place != Place::Receiver;
        self.core.table().map_or(!parity_positions(self.core.own()).is_empty(), takes_uplink)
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
