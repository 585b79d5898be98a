//! The register map of a programmable core, and the writes that put a code into an entry.

mod setting;

use serde::Serialize;

pub use self::setting::{MAX_BUDGET, Setting};
use super::table::{LEAST_STAGES, Table};
use super::{CoreSpec, bits_for};
use crate::code::Crc;
use crate::graph::StageOrder;
use crate::spec::Spec;

/// "POL", and the version of the map.
pub const ID: u32 = 0x504F_4C01;
/// The global registers and each entry have a page of this many bytes.
pub const PAGE: usize = 0x1000;
/// The cycles that a write waits for an entry's last frame.
pub const PATIENCE: u64 = 4096;

pub const REFUSAL: usize = 0x008;
pub const CLEAR: usize = 0x00C;
/// Results, failures, errors and iterations follow one another from here.
pub const COUNTERS: usize = 0x010;

// Offsets within an entry's page.
pub const CONTROL: usize = 0x000;
pub const STATUS: usize = 0x004;
const SETTINGS: usize = 0x008;
pub const FROZEN: usize = 0x200;
pub const GRAPHS: usize = 0x800;

/// The width of SENT.
pub const SENT_BITS: usize = 15;
/// The width of KICKS and of KICK_ITERATIONS.
pub const KICK_BITS: usize = 8;
/// The width of each size of the channel interleaver's triangle.
pub const TRIANGLE_BITS: usize = 8;

// Values of LINK and MATCHING.
pub const PLAIN: u32 = 0;
pub const UPLINK: u32 = 1;
pub const DOWNLINK: u32 = 2;
pub const BCH: u32 = 3;
/// A plain code with rate matching. Under `PLAIN`, the core ignores MATCHING and SENT.
pub const MATCHED: u32 = 4;
pub const REPETITION: u32 = 0;
pub const PUNCTURING: u32 = 1;
pub const SHORTENING: u32 = 2;
pub const LINKS: [(&str, u32); 5] =
    [("PLAIN", PLAIN), ("UPLINK", UPLINK), ("DOWNLINK", DOWNLINK), ("BCH", BCH), ("MATCHED", MATCHED)];
pub const MATCHINGS: [(&str, u32); 3] =
    [("REPETITION", REPETITION), ("PUNCTURING", PUNCTURING), ("SHORTENING", SHORTENING)];
pub const DOWNLINK_CRC: u32 = Crc::CRC24C.reflected();

/// The validator needs a cycle for each row of the largest triangle, and one for each empty row.
const TRIANGLE_CYCLES: usize = 128 + 16;

/// Why a write was answered with SLVERR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    Unmapped = 1,
    ReadOnly,
    Partial,
    Range,
    Enabled,
    Busy,
    Incomplete,
    Count,
    Graph,
    Format,
}

impl Refusal {
    pub const ALL: [Self; 10] = [
        Self::Unmapped,
        Self::ReadOnly,
        Self::Partial,
        Self::Range,
        Self::Enabled,
        Self::Busy,
        Self::Incomplete,
        Self::Count,
        Self::Graph,
        Self::Format,
    ];

    pub fn code(&self) -> u32 {
        *self as u32
    }

    pub fn name(&self) -> &'static str {
        self.words().0
    }

    pub fn meaning(&self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Unmapped => ("unmapped", "No register has this address"),
            Self::ReadOnly => ("read_only", "The register cannot be written"),
            Self::Partial => ("partial", "Some byte strobes were set, but not all four"),
            Self::Range => ("range", "The value is outside the register's range"),
            Self::Enabled => ("enabled", "The entry is enabled; write 0 to CONTROL first"),
            Self::Busy => ("busy", "A frame still used the entry after the longest wait"),
            Self::Incomplete => ("incomplete", "The entry has missed a write; start again with 0 to CONTROL"),
            Self::Count => ("count", "The free positions are not as many as the payload and check bits"),
            Self::Graph => ("graph", "A graph is no order of the code's stages"),
            Self::Format => {
                ("format", "The registers of the 5G format or the rate matching contradict each other")
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Register {
    pub name: &'static str,
    pub offset: usize,
    /// The width that the core stores.
    pub bits: usize,
    /// The least and greatest value of a write. `None` if it is read-only.
    pub range: Option<(u32, u32)>,
    pub meaning: &'static str,
}

impl Register {
    pub fn access(&self) -> String {
        match self.range {
            None => "read only".into(),
            Some((0, u32::MAX)) => "any value".into(),
            Some((least, most)) if least == most => least.to_string(),
            Some((least, most)) => format!("{least} to {most}"),
        }
    }
}

/// One write on the bus.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Write {
    pub address: usize,
    pub value: u32,
    pub register: String,
}

/// The registers of one programmable core.
#[derive(Clone, Copy, Debug)]
pub struct Map<'a> {
    core: &'a CoreSpec,
    table: &'a Table,
}

impl<'a> Map<'a> {
    /// `None` for a fixed core.
    pub fn new(core: &'a CoreSpec) -> Option<Self> {
        core.table().map(|table| Self { core, table })
    }

    pub fn entries(&self) -> usize {
        self.table.entries().len()
    }

    pub fn list(&self) -> usize {
        self.table.list()
    }

    fn stages(&self) -> usize {
        self.core.stages()
    }

    pub fn address_bits(&self) -> usize {
        PAGE.ilog2() as usize + bits_for(self.entries())
    }

    /// Where an entry's page begins.
    pub fn page(&self, entry: usize) -> usize {
        PAGE * (entry + 1)
    }

    /// The value of SHAPE.
    pub fn shape(&self) -> usize {
        self.stages() | usize::from(self.table.rate_recovery()) << 4 | self.entries() << 8 | self.list() << 16
    }

    /// The words of each graph that the core has.
    pub fn graph_words(&self) -> usize {
        self.stages().div_ceil(8)
    }

    /// Graph 0, as its registers hold it.
    pub fn identity(&self) -> u64 {
        self.graph(&StageOrder::identity(0))
    }

    /// A nibble for each of the core's stages; those that the code lacks stay in place.
    pub fn graph(&self, order: &StageOrder) -> u64 {
        padded(order, self.stages()).iter().rev().fold(0, |word, &stage| word << 4 | stage as u64)
    }

    /// The cycles from an address to its word of the table.
    pub fn read_latency(&self) -> usize {
        2 + usize::from(self.core.in_memory())
    }

    /// The words of an entry's mask.
    pub fn mask(&self, spec: &Spec) -> Vec<u32> {
        let word = |bits: &[bool]| bits.iter().rev().fold(0, |word, &frozen| word << 1 | u32::from(frozen));
        spec.code().frozen().chunks(32).map(word).collect()
    }

    /// How long the validator examines an entry that is being enabled.
    pub fn validation_cycles(&self) -> usize {
        let triangle = if self.table.rate_recovery() { TRIANGLE_CYCLES } else { 0 };
        // The count of free positions has three more registers to pass.
        let mask = (1 << (self.stages() - LEAST_STAGES)) + 3;
        self.core.check_lanes().max(self.list()).max(mask).max(triangle)
    }

    pub fn globals(&self) -> Vec<Register> {
        let (shape, iterations) = match self.core.own().engine().setting(Setting::Iterations).is_some() {
            true => (
                "3:0 log2 N, 4 rate recovery, 15:8 entries, 24:16 most graphs",
                "The sum of the results' iterations",
            ),
            false => ("3:0 log2 N, 4 rate recovery, 15:8 entries, 24:16 always 1", "Always 0 in an SCL core"),
        };
        let rows = [
            ("id", 32, None, "0x504F4C01: \"POL\", and the version of this map"),
            ("shape", 32, None, shape),
            ("refusal", 4, None, "Why the last refused write was refused"),
            ("clear", 1, Some((1, 1)), "Write 1 to clear REFUSAL and the counters; reads as 0"),
            ("frame_count", 32, None, "Results of any kind"),
            ("failure_count", 32, None, "Frames that were decoded, and are not good"),
            ("error_count", 32, None, "Framing errors, and frames for empty entries"),
            ("iteration_count", 32, None, iterations),
        ];
        numbered(0, &rows)
    }

    /// What a refusal means in this core.
    pub fn cause(&self, refusal: &Refusal) -> &'static str {
        let unused = *refusal == Refusal::Graph && self.core.own().engine().graphs().is_empty();
        if unused { "An SCL core never gives this cause" } else { refusal.meaning() }
    }

    /// The registers that describe a code, apart from its frozen mask and graphs.
    pub fn settings(&self) -> Vec<Register> {
        self.present().map(|(_, register)| register).collect()
    }

    /// Each setting that the core has, and its register.
    pub fn present(&self) -> impl Iterator<Item = (Setting, Register)> {
        Setting::ALL.into_iter().filter_map(|setting| Some((setting, setting.register(self.core)?)))
    }

    /// An entry's registers, apart from its frozen mask and graphs.
    pub fn entry_registers(&self) -> Vec<Register> {
        let rows = [
            ("control", 1, Some((0, 1)), "1 checks the entry and enables it; 0 empties it for new frames"),
            ("status", 2, None, "Bit 0: a frame uses the entry. Bit 1: it has missed a write"),
        ];
        [numbered(CONTROL, &rows), self.settings()].concat()
    }

    /// The writes that make `entry` hold `spec`, whatever it held before.
    pub fn writes(&self, entry: usize, spec: &Spec) -> Vec<Write> {
        let write = |offset, value, register| Write { address: self.page(entry) + offset, value, register };
        let mut writes = vec![write(CONTROL, 0, "CONTROL".into())];
        for (setting, register) in self.present() {
            writes.push(write(register.offset, setting.value(spec), register.name.to_uppercase()));
        }
        for (index, word) in self.mask(spec).into_iter().enumerate() {
            writes.push(write(FROZEN + 4 * index, word, format!("FROZEN[{index}]")));
        }
        for (index, order) in spec.engine().graphs().iter().enumerate().skip(1) {
            for (half, name) in ["GRAPH", "GRAPH_HIGH"].into_iter().enumerate().take(self.graph_words()) {
                let word = (self.graph(order) >> (32 * half)) as u32;
                writes.push(write(GRAPHS + 8 * index + 4 * half, word, format!("{name}[{index}]")));
            }
        }
        writes.push(write(CONTROL, 1, "CONTROL".into()));
        writes
    }
}

/// An order of a short code as one of the core's `stages`.
pub fn padded(order: &StageOrder, stages: usize) -> Vec<usize> {
    order.stages().iter().copied().chain(order.stages().len()..stages).collect()
}

type Row = (&'static str, usize, Option<(u32, u32)>, &'static str);

fn numbered(start: usize, rows: &[Row]) -> Vec<Register> {
    let register = |(index, &(name, bits, range, meaning)): (usize, &Row)| Register {
        name,
        offset: start + 4 * index,
        bits,
        range,
        meaning,
    };
    rows.iter().enumerate().map(register).collect()
}
