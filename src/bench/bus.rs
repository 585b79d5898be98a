//! The testbench's accesses to a programmable core's registers.

use crate::core::registers::{self, Map, PAGE, PATIENCE, Refusal};

/// The most cycles of an access beside the table's read latency, unless it waits for a frame or enables an entry.
const ACCESS_CYCLES: u64 = 11;
const ALL_BYTES: u8 = 0xF;

/// One bus access, with the response that it must get.
#[derive(Clone, Copy, Debug)]
pub enum Access {
    Write {
        address: usize,
        value: u32,
        strobes: u8,
        refusal: Option<Refusal>,
    },
    /// A read without a `value` must get SLVERR.
    Read {
        address: usize,
        value: Option<u32>,
    },
    /// No access: it marks that the next one has to wait for the frames that still use the entry.
    Drain {
        entry: usize,
    },
}

impl Access {
    pub fn write(address: usize, value: u32) -> Self {
        Self::Write { address, value, strobes: ALL_BYTES, refusal: None }
    }

    pub fn refused(address: usize, value: u32, refusal: Refusal) -> Self {
        let strobes = if refusal == Refusal::Partial { ALL_BYTES >> 1 } else { ALL_BYTES };
        Self::Write { address, value, strobes, refusal: Some(refusal) }
    }

    pub fn read(address: usize, value: u32) -> Self {
        Self::Read { address, value: Some(value) }
    }
}

/// A model of the bus since the last reset: when it is idle at the latest, and what the counters must show.
pub(super) struct Bus<'a> {
    map: Map<'a>,
    idle: u64,
    /// For each entry, the cycle from which no frame uses it.
    drained: Vec<u64>,
    counters: [u32; 4],
    accesses: u64,
}

impl<'a> Bus<'a> {
    pub fn new(map: Map<'a>) -> Self {
        Self { map, idle: 0, drained: vec![0; map.entries()], counters: [0; 4], accesses: 0 }
    }

    /// A cycle by which every access so far has its answer.
    pub fn idle(&self) -> u64 {
        self.idle
    }

    pub fn used_until(&mut self, entry: usize, cycle: u64) {
        self.drained[entry] = cycle;
    }

    /// Counts a result. `good` is `None` for a frame that was not decoded.
    pub fn tally(&mut self, good: Option<bool>, iterations: u32) {
        let steps = [1, u32::from(good == Some(false)), u32::from(good.is_none()), iterations];
        self.counters.iter_mut().zip(steps).for_each(|(counter, step)| *counter = counter.wrapping_add(step));
    }

    /// Reads the counters, clears them and reads them again, from cycle `from`.
    pub fn count(&mut self, from: u64) -> String {
        let reads =
            |values: [u32; 4]| (0..4).map(move |i| Access::read(registers::COUNTERS + 4 * i, values[i]));
        let clear = [Access::write(registers::CLEAR, 1), Access::read(registers::REFUSAL, 0)];
        let accesses: Vec<Access> =
            reads(std::mem::take(&mut self.counters)).chain(clear).chain(reads([0; 4])).collect();
        self.lines(&accesses, from)
    }

    /// The stimulus for `accesses` that begin in cycle `from`, or when the bus is free.
    pub fn lines(&mut self, accesses: &[Access], mut from: u64) -> String {
        let mut text = String::new();
        for &access in accesses {
            match access {
                Access::Drain { entry } => {
                    // The access starts a little early, to test that the core holds it until the frame is done.
                    from = from.max(self.drained[entry].saturating_sub(PATIENCE / 2));
                    self.idle = self.idle.max(self.drained[entry]);
                }
                Access::Read { address, value } => {
                    text += &self.line(from, None, address, value.unwrap_or(0), value.is_none())
                }
                Access::Write { address, value, strobes, refusal } => {
                    text += &self.line(from, Some(strobes), address, value, refusal.is_some());
                    if address % PAGE == registers::CONTROL && value == 1 {
                        self.idle += self.map.validation_cycles() as u64;
                    }
                    if refusal == Some(Refusal::Busy) {
                        self.idle += PATIENCE;
                    }
                    if let Some(refusal) = refusal {
                        text += &self.line(from, None, registers::REFUSAL, refusal.code(), false);
                    }
                }
            }
        }
        text
    }

    /// The stimulus line of one access, which is a write if it has `strobes`.
    fn line(&mut self, from: u64, strobes: Option<u8>, address: usize, value: u32, refused: bool) -> String {
        self.idle = self.idle.max(from) + ACCESS_CYCLES + self.map.read_latency() as u64;
        self.accesses += 1;
        // The seven bits hold the delays of address, data and response. An odd step visits every value.
        let delays = self.accesses * 37 % 128;
        let (write, strobes, refused) =
            (u8::from(strobes.is_some()), strobes.unwrap_or(0), u8::from(refused));
        format!("3 {from:x} {write} {address:x} {value:x} {strobes:x} {refused} {delays:x}\n")
    }
}
