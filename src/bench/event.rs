//! What a testbench can be told to do.

use super::bus::Access;
use crate::decoder::Decoded;
use crate::spec::Spec;

/// One beat of the input stream.
#[derive(Clone, Debug)]
pub struct Beat {
    /// The idle cycles before the beat.
    pub gap: u32,
    pub llrs: Vec<i16>,
    pub tag: u64,
    pub last: bool,
}

/// What the testbench does next.
#[derive(Clone, Debug)]
pub enum Event {
    /// Beats that give one result; `decoded` is `None` for a framing error or an empty entry.
    /// `stalls` gives the cycles for which each output beat is held back.
    Frame { beats: Vec<Beat>, decoded: Option<Decoded>, stalls: Vec<u32> },
    /// Beats that give no result: the overflow of a packet, or a frame that a reset cuts off.
    Fragment(Vec<Beat>),
    /// One cycle of reset, after `gap` idle cycles.
    Reset { gap: u32 },
    /// Sets the table entry and the RNTIs of later frames. If the core takes more RNTIs, these repeat.
    Select { entry: u8, rntis: Vec<u16> },
    /// Sets the budget of iterations that later frames bring; 0 is none.
    Budget(u16),
    /// Queues bus accesses, which run while later frames are sent.
    Bus(Vec<Access>),
    /// The next frame waits until the bus is idle.
    AwaitBus,
    /// Tells the script which code an entry now holds. The bus accesses that wrote it are separate events.
    Holds { entry: usize, spec: Option<Box<Spec>> },
    /// Waits for every result, and then reads and clears the counters.
    Count,
}
