//! The C driver of a programmable core with rate recovery.

use itertools::Itertools;

use super::Folder;
use crate::code::Crc;
use crate::code::construction::sequence_5g;
use crate::code::nr::{Link, subblock_order};
use crate::core::CoreSpec;
use crate::core::registers::{self, Map, Setting};
use crate::core::table::{LEAST_STAGES, Table};
use crate::files::{FileOptions, GRAPHS_HEADER};
use crate::hdl::render;
use crate::spec::{Options, Source, Spec};

const MOST_STAGES: usize = 10;
/// An uplink format of two segments for each length that has any, as (stages, A, E).
const SEGMENTED: [(usize, usize, usize); 2] = [(9, 360, 1088), (10, 1013, 2048)];

struct Context<'a> {
    core: &'a CoreSpec,
    name: &'a str,
    map: Map<'a>,
    /// A code of each length and number of segments. Ranking the graphs for each format would need
    /// floating point, so all formats of one length use the graphs of that length's code of rate 1/3.
    decoders: Vec<Spec>,
}

pub fn add(core: &CoreSpec, folder: &mut Folder) {
    let Some((table, map)) = core.table().filter(|table| table.rate_recovery()).zip(Map::new(core)) else {
        return;
    };
    let decoders = (LEAST_STAGES..=core.stages().min(MOST_STAGES)).flat_map(|stages| decoders(table, stages));
    let p = &Context { core, name: core.name(), map, decoders: decoders.collect() };
    folder.add(format!("driver/{}_nr.h", p.name), render!(p: Context<'a>, "package/driver.h"));
    folder.add(format!("driver/{}_nr.c", p.name), render!(p: Context<'a>, "package/driver.c"));
    for spec in p.lists().filter(|spec| !spec.engine().graphs().is_empty()) {
        let text = format!("{}\n{}\n", GRAPHS_HEADER.trim_end(), spec.engine().graphs().iter().join("\n"));
        folder.add(format!("driver/graphs_{}.txt", spec.code().length()), text);
    }
}

/// The decoder settings for blocks of 2^`stages` bits: for one segment, and for two if the core's limits allow it.
fn decoders(table: &Table, stages: usize) -> Vec<Spec> {
    let resolve = |options| table.resolve(&options, &FileOptions::default()).ok();
    let Some(plain) =
        resolve(Options { n: Some(1 << stages), k: Some((1 << stages) / 3), ..Options::default() })
    else {
        return Vec::new();
    };
    let segmented = SEGMENTED.iter().find(|format| format.0 == stages).and_then(|&(_, a, e)| {
        let graphs = Some(Source::Inline(plain.engine().graphs().to_vec()));
        resolve(Options { nr: Some(Link::Uplink), a: Some(a), e: Some(e), graphs, ..Options::default() })
    });
    [plain].into_iter().chain(segmented).collect()
}

impl Context<'_> {
    fn longest(&self) -> usize {
        1 << self.core.stages().min(MOST_STAGES)
    }

    /// The most writes that load a code: two to CONTROL, and the settings, mask and graphs between them.
    fn most_writes(&self) -> usize {
        let map = self.map;
        2 + map.settings().len() + self.longest() / 32 + map.graph_words() * (map.list() - 1)
    }

    /// The rows of the reliability sequence, the most reliable position first.
    fn reliable(&self) -> Vec<String> {
        sequence_5g(self.longest()).rchunks(16).map(|row| row.iter().rev().join(", ")).collect()
    }

    fn sub_blocks(&self) -> String {
        subblock_order(32).chunks(16).map(|row| row.iter().join(", ")).join(",\n  ")
    }

    /// One code of each length.
    fn lists(&self) -> impl Iterator<Item = &Spec> {
        self.decoders.iter().filter(|spec| spec.chain().blocks() == 1)
    }

    /// The values of the graph registers.
    fn words(&self, spec: &Spec) -> Vec<u32> {
        let graphs = self.map.writes(0, spec).into_iter().filter(|write| write.register.starts_with("GRAPH"));
        graphs.map(|write| write.value).collect()
    }

    fn graph_rows(&self) -> Vec<String> {
        let words = self.lists().flat_map(|spec| self.words(spec)).collect_vec();
        words.chunks(8).map(|row| row.iter().map(|word| format!("0x{word:08X}u")).join(", ")).collect()
    }

    /// The fields of `struct decoder`.
    fn row(&self, spec: &Spec) -> String {
        use Setting::{Budget, Iterations, KickIterations, Kicks, List, Segments, Stages};
        let shorter = self.lists().filter(|other| other.code().length() < spec.code().length());
        let first_word = shorter.map(|other| self.words(other).len() as u32).sum();
        let limits = [List, Iterations, Budget, Kicks, KickIterations].map(|setting| setting.value(spec));
        [Stages.value(spec), Segments.value(spec), first_word].iter().chain(&limits).join(", ")
    }

    /// Each register that the core has, and its value in C.
    fn settings(&self) -> Vec<(&'static str, String)> {
        let value = |setting, name: &str| match setting {
            Setting::Stages | Setting::Segments => name.into(),
            Setting::Payload => "a".into(),
            Setting::Crc => {
                let [short, uplink, downlink] =
                    [Crc::CRC6, Crc::CRC11, Crc::CRC24C].map(|crc| crc.reflected());
                format!("!uplink ? {downlink:#X}u : block.checks ? {short:#X}u : {uplink:#X}u")
            }
            Setting::Link => "(uint32_t)link".into(),
            Setting::Matching => "(uint32_t)block.matching".into(),
            Setting::Sent => "e".into(),
            Setting::Parity0 | Setting::Parity1 | Setting::Parity2 => {
                format!("parity[{}]", setting as usize - Setting::Parity0 as usize)
            }
            Setting::CrcOffset => "0u".into(),
            Setting::MinConfidence => format!("{}u", setting.value(self.core.own())),
            _ => format!("decoder->{name}"),
        };
        let present =
            Setting::ALL.into_iter().filter_map(|setting| Some((setting, setting.register(self.core)?.name)));
        present.map(|(setting, name)| (name, value(setting, name))).collect()
    }
}
