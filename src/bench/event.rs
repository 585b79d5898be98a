//! What a testbench can be told to do.

use super::Access;
use crate::decoder::Decoded;
use crate::spec::Spec;

/// One beat of the input stream.
#[derive(Clone, Debug)]
pub struct Beat {
    /// Idle cycles before it.
    pub gap: u32,
    pub llrs: Vec<i16>,
    pub tag: u64,
    pub last: bool,
}

/// What the testbench does next.
#[derive(Clone, Debug)]
pub enum Event {
    /// Beats that give one result; `decoded` is `None` for a framing error or an empty entry.
    /// Each output beat waits for its number of `stalls`.
    Frame { beats: Vec<Beat>, decoded: Option<Decoded>, stalls: Vec<u32> },
    /// Beats that give no result: the overflow of a packet, or a frame that a reset cuts off.
    Fragment(Vec<Beat>),
    /// One cycle of reset, after `gap` idle cycles.
    Reset { gap: u32 },
    /// The entry and the RNTIs that `s_axis_tuser` gives the frames from here on. The RNTIs are
    /// repeated, if the core takes more.
    Select { entry: u8, rntis: Vec<u16> },
    /// The budget that it gives them; 0 for none.
    Budget(u16),
    /// Accesses that go on while the frames after them are sent.
    Bus(Vec<Access>),
    /// The next frame waits until the bus is idle.
    AwaitBus,
    /// What frames find in an entry from here on. The accesses that make it so are events of their own.
    Holds { entry: usize, spec: Option<Box<Spec>> },
    /// The counters are read once every result is out, and then cleared.
    Count,
}
