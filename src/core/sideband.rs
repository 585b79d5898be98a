//! The layouts of `s_axis_tuser` and `m_axis_tuser`.

use std::fmt;

use itertools::Itertools;

/// The width of the entry's index in `s_axis_tuser`.
pub const ENTRY_BITS: usize = 8;
pub const BUDGET_BITS: usize = 16;
pub const GRAPH_BITS: usize = 8;
pub const ITERATION_BITS: usize = 24;
pub const CONFIDENCE_BITS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Tag,
    Entry,
    Rnti,
    Budget,
    Good,
    FramingError,
    EmptyEntry,
    Scl,
    /// Of several RNTIs.
    Which,
    Reserved,
    Graph,
    Iterations,
    Confidence,
}

impl Part {
    /// The part's name in a Verilog constant.
    pub fn constant(&self) -> String {
        self.identifier().to_uppercase()
    }

    /// The part's name in C and in Python.
    pub fn identifier(&self) -> String {
        self.to_string().to_lowercase().replace(' ', "_")
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Tag => "tag",
            Self::Entry => "entry",
            Self::Rnti => "RNTI",
            Self::Budget => "budget",
            Self::Good => "good",
            Self::FramingError => "framing error",
            Self::EmptyEntry => "empty entry",
            Self::Scl => "SCL",
            Self::Which => "which RNTI",
            Self::Reserved => "reserved",
            Self::Graph => "graph",
            Self::Iterations => "iterations",
            Self::Confidence => "confidence",
        })
    }
}

/// Parts and their widths, the lowest first.
#[derive(Clone, Debug)]
pub struct Word {
    parts: Vec<(Part, usize)>,
    /// Whether the part `Graph` holds the number of a path, and `Iterations` is always zero.
    pub names_paths: bool,
}

impl Word {
    /// Parts without bits are left out.
    pub fn new(parts: impl IntoIterator<Item = (Part, usize)>) -> Self {
        Self { parts: parts.into_iter().filter(|&(_, bits)| bits > 0).collect(), names_paths: false }
    }

    pub fn parts(&self) -> &[(Part, usize)] {
        &self.parts
    }

    pub fn bits(&self) -> usize {
        self.parts.iter().map(|(_, bits)| bits).sum()
    }

    /// The lowest bit of a part.
    pub fn low(&self, part: Part) -> usize {
        self.parts.iter().take_while(|(other, _)| *other != part).map(|(_, bits)| bits).sum()
    }

    pub fn width(&self, part: Part) -> usize {
        self.parts.iter().filter(|(other, _)| *other == part).map(|(_, bits)| bits).sum()
    }

    /// A part's bits, as in `[15:8]`.
    pub fn select(&self, part: Part) -> String {
        match (self.low(part), self.width(part)) {
            (low, 1) => format!("[{low}]"),
            (low, bits) => format!("[{}:{low}]", low + bits - 1),
        }
    }

    /// The word with these values, each limited to its part. Other parts are zero.
    pub fn pack(&self, values: &[(Part, u64)]) -> u128 {
        let place = |&(part, value): &(Part, u64)| {
            u128::from(value).min((1 << self.width(part)) - 1) << self.low(part)
        };
        values.iter().map(place).sum()
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = self.parts.iter().filter_map(|&(part, _)| match (part, self.names_paths) {
            (Part::Reserved, _) | (Part::Iterations, true) => None,
            (Part::Graph, true) => Some(format!("{} path", self.select(part))),
            _ => Some(format!("{} {part}", self.select(part))),
        });
        write!(f, "{}", named.format(", "))
    }
}
