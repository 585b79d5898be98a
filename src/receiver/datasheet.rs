//! The receiver's datasheet, and the estimate of its size.

use super::layout::{DATA_BITS, Layout};
use super::timing::Durations;
use super::{CCE_LLRS, Command, Fault, LEVELS, MAX_CCES, Receiver};
use crate::code::broadcast::SyncBlock;
use crate::core::timing::most_halvings;
use crate::core::{Estimate, Size};
use crate::decoder::confidence;
use crate::engine::Engine;
use crate::hdl::render;
use crate::spec::{MAX_RNTIS, Spec, plural};

/// The LUTs outside the engine, which hardly depend on the options.
const STAGE_LUTS: usize = 2100;
/// The payload sizes for which the datasheet gives cycles.
const SIZES: [u8; 5] = [12, 39, 52, 84, 140];

impl Receiver {
    fn spec_of(&self, command: Command) -> Option<Spec> {
        command.format(usize::MAX).ok().map(|format| self.spec(format, &command))
    }

    fn tests(&self) -> u32 {
        let own = self.core.own();
        self.engine.false_alarms(own, own.crc_tests().unwrap_or(u32::MAX)).0
    }

    /// The durations of the two slowest kinds of candidate: noise, and one whose last path passes.
    fn slowest(&self, spec: &Spec) -> [Durations; 2] {
        [false, true].map(|passes| {
            Durations::new(
                self,
                spec,
                most_halvings(spec),
                self.tests() as usize + usize::from(!passes),
                passes,
            )
        })
    }

    /// A row of the datasheet's table of cycles.
    fn cycles(&self, command: Command) -> String {
        let cell = |[noise, passing]: [Durations; 2]| {
            format!("{} / {}", noise.interval(), noise.interval().max(passing.interval()))
        };
        self.spec_of(command).map_or(String::new(), |spec| cell(self.slowest(&spec)))
    }

    fn dci_cycles(&self, level: &usize, size: &u8) -> String {
        self.cycles(Command::pdcch(0, *level as u8, *size, 0))
    }

    fn broadcast_cycles(&self) -> String {
        self.cycles(Command::pbch(0, SyncBlock { cell_id: 0, l_max: 4, index: 0 }))
    }

    /// The least and the most that an LLR of 1 may be sent as at a `level`, for a DCI of a usual size.
    fn safe_factors(&self, level: &usize) -> String {
        let scales =
            self.spec_of(Command::pdcch(0, *level as u8, SIZES[1], 0)).and_then(|spec| spec.safe_scales());
        let unit = f64::from(self.quant().unit());
        scales.map_or("none".into(), |scales| {
            format!("{} to {}", (scales.start() * unit).ceil(), (scales.end() * unit).floor())
        })
    }

    pub fn estimate(&self) -> Estimate {
        let (pairs, sum_bits) = (self.host.length() / 2, 11);
        let size = self.engine.size(&self.host)
            + Size::logic(STAGE_LUTS)
            + Size::memories(
                1,
                8 * self.lanes.max(2),
                2 * (MAX_CCES * CCE_LLRS).next_power_of_two() / self.lanes.max(2),
            )
            + Size::memories(2, 2 * sum_bits, pairs)
            + Size::memories(3, self.host.stages(), 2 * pairs)
            + Size::memories(1, 2 * self.quant().bits() + 1, 4 * pairs);
        // A longer payload can have fewer leaves, so every size is tried.
        let longest = (1..=u8::MAX).map_while(|size| self.spec_of(Command::pdcch(0, 16, size, 0)));
        Estimate::of(
            size,
            longest.flat_map(|spec| self.slowest(&spec)).map(|durations| durations.latency()).max(),
        )
    }
}

/// The rows of a table that describes a word.
fn rows(layout: Layout) -> String {
    let row = |(field, low): (super::layout::Field, usize)| {
        let bits =
            if field.bits == 1 { format!("[{low}]") } else { format!("[{}:{low}]", low + field.bits - 1) };
        format!("| {bits} | `{}` | {} |", field.name, field.meaning)
    };
    layout.placed().into_iter().map(row).collect::<Vec<_>>().join("\n")
}

pub fn datasheet(p: &Receiver) -> String {
    render!(p: Receiver, "receiver/datasheet.md")
}
