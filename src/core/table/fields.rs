//! The fields of a table entry, the ports that read them, and other lists of signals.

use std::fmt;

use crate::code::nr::Triangle;
use crate::core::registers::{self, Setting};
use crate::graph::StageOrder;
use crate::hdl::verilog;
use crate::rtl::Shape;
use crate::spec::Spec;

/// A named signal, and its value where it has a constant one.
#[derive(Clone, Debug)]
pub struct Signal {
    pub name: &'static str,
    pub bits: usize,
    /// It has a range even where that is one bit.
    vector: bool,
    value: Vec<bool>,
}

impl Signal {
    pub fn new(name: &'static str, bits: usize) -> Self {
        Self::constant(name, vec![false; bits])
    }

    pub fn vector(name: &'static str, bits: usize) -> Self {
        Self { vector: true, ..Self::new(name, bits) }
    }

    fn constant(name: &'static str, value: Vec<bool>) -> Self {
        Self { name, bits: value.len(), vector: value.len() > 1, value }
    }

    fn number(name: &'static str, bits: usize, value: usize) -> Self {
        Self::constant(name, (0..bits).map(|bit| value >> bit & 1 == 1).collect())
    }

    /// What stands between `wire` and the name.
    pub fn range(&self) -> String {
        if self.vector { format!("[{}:0] ", self.bits - 1) } else { String::new() }
    }

    pub fn input(&self) -> String {
        format!("{}_i", self.name)
    }

    pub fn literal(&self) -> String {
        verilog::constant(&self.value)
    }
}

/// The concatenation of `signals`, with `prefix` before each name.
pub fn bundle(prefix: &str, signals: Vec<Signal>) -> String {
    verilog::concat(signals.iter().map(|signal| format!("{prefix}{}", signal.name)))
}

/// Something that a table entry holds or can be asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Enabled,
    /// A register that software writes.
    Set(Setting),
    /// The channel interleaver's triangle, which the validator works out.
    Side,
    Rows,
    Tail,
    /// The number of a frame's last LLR.
    LastLlr,
    /// The power series that divides by the CRC's polynomial.
    Inverse,
    /// The limits of gain control, side by side.
    Limit,
    Frozen,
    Graphs,
    Busy,
    Incomplete,
    /// The graph that the shuffler asks for, and the one that the bus does.
    Order,
    BusOrder,
}

use Field::{Rows, Set, Side, Tail};

/// What the walker follows a format by, and what the locator does.
pub const WALKED: [Field; 7] = [
    Set(Setting::Link),
    Set(Setting::Matching),
    Set(Setting::Segments),
    Set(Setting::Sent),
    Side,
    Rows,
    Tail,
];
pub const LOCATED: [Field; 3] = [Set(Setting::Stages), Set(Setting::Link), Side];

impl Field {
    /// Those that have a register and a value after a reset, but for the graphs.
    pub fn stored() -> Vec<Self> {
        [
            &[Self::Enabled][..],
            &Setting::ALL.map(Set),
            &[Side, Rows, Tail, Self::LastLlr, Self::Inverse, Self::Limit, Self::Frozen],
        ]
        .concat()
    }

    /// Its value in an entry that holds `spec`; an empty one has the least in each register.
    /// `None` if this core lacks the field.
    pub fn signal(self, p: &Shape, spec: Option<&Spec>) -> Option<Signal> {
        let sent = spec.and_then(|spec| spec.origin().format()).map_or(1, |format| format.block_e());
        let triangle = |name, part: fn(Triangle) -> usize| {
            p.has_rate_recovery().then(|| Signal::number(name, 8, part(Triangle::new(sent))))
        };
        let signal = match self {
            Self::Frozen | Self::Graphs | Self::Order | Self::BusOrder if p.in_memory() => return None,
            Self::Graphs | Self::Order if p.encodes => return None,
            Self::Enabled => Signal::number("enabled", 1, usize::from(spec.is_some())),
            Set(setting) => {
                let register = setting.register(p.core)?;
                let value = spec.map_or(register.range?.0, |spec| setting.value(spec));
                Signal::number(register.name, register.bits, value as usize)
            }
            Side => triangle("side", |triangle| triangle.side)?,
            Rows => triangle("rows", |triangle| triangle.rows)?,
            Tail => triangle("tail", |triangle| triangle.tail)?,
            Self::LastLlr => {
                let last = spec.map_or(0, |spec| spec.chain().transmitted_bits() - 1);
                Signal::number("last_llr", registers::SENT_BITS, last)
            }
            Self::Inverse => {
                let taps = spec.map_or(0, |spec| spec.origin().crc().reflected());
                let series =
                    std::iter::successors(Some(1u32), |state| Some((state >> 1) ^ (taps * (state & 1))));
                let mut terms: Vec<bool> = series.take(p.chunk()).map(|state| state & 1 == 1).collect();
                terms.reverse();
                Signal::constant("inverse", terms)
            }
            Self::Limit => {
                let bits = |(name, bits, value)| Signal::number(name, bits, value as usize).value;
                p.has_gain_control().then(|| {
                    Signal::constant(
                        "limit",
                        crate::stream::input::gain::limits(p.core, spec).map(bits).concat(),
                    )
                })?
            }
            Self::Frozen => {
                let mut frozen = spec.map_or(Vec::new(), |spec| spec.code().frozen().to_vec());
                frozen.resize(p.n, true);
                Signal::constant("frozen", frozen)
            }
            Self::Graphs => {
                let identity = StageOrder::identity(p.stages);
                let order =
                    |graph| spec.and_then(|spec| spec.engine().graphs().get(graph)).unwrap_or(&identity);
                let stages = (1..p.spec.engine().graphs().len())
                    .flat_map(|graph| registers::padded(order(graph), p.stages));
                Signal::constant(
                    "graphs",
                    stages.flat_map(|stage| Signal::number("", p.stage_bits, stage).value).collect(),
                )
            }
            Self::Busy => Signal::new("busy", 1),
            Self::Incomplete => Signal::new("incomplete", 1),
            Self::Order => Signal::new("order", p.order_bits()),
            Self::BusOrder => Signal::new("bus_order", p.order_bits()),
        };
        (signal.bits > 0).then_some(signal)
    }
}

/// A read port of the table, by what it serves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Port {
    Offered,
    Held,
    Buffered,
    Loaded,
    Shuffled,
    Checked,
    Encoded,
    Target,
    Read,
}

impl Port {
    /// Whose entry the port reads.
    pub fn purpose(&self) -> &'static str {
        match self {
            Self::Offered => "the beat that the input stream offers",
            Self::Held => "the beat in rate recovery",
            Self::Buffered => "the block in the input's buffer",
            Self::Loaded => "the block that is offered to the engine",
            Self::Shuffled => "the block in the engine's shuffler",
            Self::Checked => "the block in the output stages",
            Self::Encoded => "the block that is being encoded",
            Self::Target => "the write on the bus",
            Self::Read => "the read on the bus, or of the validator",
        }
    }

    pub fn fields(self, encodes: bool) -> Vec<Field> {
        use Field::{BusOrder, Busy, Enabled, Frozen, Incomplete, Inverse, LastLlr, Limit, Order};
        use Setting::{
            Budget, Crc, Iterations, KickIterations, Kicks, Link, List, Matching, Parity0, Parity1, Parity2,
            Payload, Segments, Stages,
        };
        let (settings, others): (&[Setting], &[Field]) = match self {
            Self::Offered if encodes => (&[Payload], &[Enabled]),
            Self::Checked if encodes => (
                &[Stages, Payload, Crc, Link, Matching, Segments, Parity0, Parity1, Parity2],
                &[Side, Rows, Tail, LastLlr, Inverse, Frozen],
            ),
            Self::Offered => (&[Stages, Link], &[Enabled, LastLlr]),
            Self::Held => (&[Stages], &WALKED),
            Self::Buffered => (&[Stages, Link], &[Limit]),
            Self::Loaded => {
                let of_bp = [List, Iterations, Crc, Budget, Segments, Kicks, KickIterations];
                let settings =
                    [Stages].into_iter().chain(of_bp).chain([Link, Payload, Parity0, Parity1, Parity2]);
                return settings.map(Set).chain([Frozen]).collect();
            }
            Self::Shuffled => (&[], &[Order]),
            Self::Checked | Self::Encoded => {
                (&[Stages, Payload, Crc, Link, Segments, Parity0, Parity1, Parity2], &[Inverse, Frozen])
            }
            Self::Target => (&[], &[Enabled, Busy, Incomplete]),
            Self::Read => (&Setting::ALL, &[Enabled, Busy, Incomplete, Frozen, BusOrder]),
        };
        settings.iter().copied().map(Set).chain(others.iter().copied()).collect()
    }
}

/// What its signals' names begin with.
impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// A signal of the AXI4-Lite interface.
pub struct BusSignal {
    pub field: Signal,
    pub input: bool,
}

impl BusSignal {
    pub fn all(address_bits: usize) -> Vec<Self> {
        let channels = [
            (true, vec![("awaddr", address_bits), ("awvalid", 1)], "awready"),
            (true, vec![("wdata", 32), ("wstrb", 4), ("wvalid", 1)], "wready"),
            (false, vec![("bresp", 2), ("bvalid", 1)], "bready"),
            (true, vec![("araddr", address_bits), ("arvalid", 1)], "arready"),
            (false, vec![("rdata", 32), ("rresp", 2), ("rvalid", 1)], "rready"),
        ];
        let mut signals = Vec::new();
        for (input, forward, ready) in channels {
            signals.extend(
                forward.into_iter().map(|(name, bits)| Self { field: Signal::new(name, bits), input }),
            );
            signals.push(Self { field: Signal::new(ready, 1), input: !input });
        }
        signals
    }
}
