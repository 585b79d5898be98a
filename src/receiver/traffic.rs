//! Random slots for the testbench: our DCIs, other users', the broadcast channel and noise, with their commands.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::bench::{Request, Slot};
use super::{CCE_LLRS, Command, LEVELS, MAX_CCES, Receiver};
use crate::channel::{Channel, Medium, Stream};
use crate::code::broadcast::{L_MAX, MAX_CELL_ID, SyncBlock};
use crate::code::nr::Format;
use crate::decoder::confidence;

/// The longest payload that fits level 1, and the longest of all.
const MOST_SIZES: [u8; 2] = [84, 140];

/// The channel of a run, and how hard it is on the receiver.
#[derive(Clone, Copy, Debug)]
pub struct Conditions {
    pub seed: u64,
    /// Eb/N0 in dB, or Es/N0 if `by_symbol`.
    pub snr_db: f64,
    pub by_symbol: bool,
    pub medium: Medium,
    /// Adds gaps, stalls, resets, bad commands, odd slots and extreme LLRs.
    pub stress: bool,
}

impl Default for Conditions {
    fn default() -> Self {
        Self { seed: 1, snr_db: 6.0, by_symbol: false, medium: Medium::default(), stress: false }
    }
}

/// An endless source of slots.
pub struct Traffic<'a> {
    receiver: &'a Receiver,
    conditions: Conditions,
    rng: Xoshiro256PlusPlus,
}

impl<'a> Traffic<'a> {
    pub fn new(receiver: &'a Receiver, conditions: Conditions) -> Self {
        Self { receiver, conditions, rng: Xoshiro256PlusPlus::seed_from_u64(conditions.seed) }
    }

    /// Slots that have so many `commands` together.
    pub fn slots(mut self, mut commands: u64) -> impl Iterator<Item = Slot> {
        std::iter::from_fn(move || {
            let mut slot = (commands > 0).then(|| self.slot())?;
            slot.requests.truncate(commands as usize);
            commands -= slot.requests.len() as u64;
            Some(Slot { reset: slot.reset.filter(|_| commands > 0), ..slot })
        })
    }

    /// A short run, which a slow simulator can afford: the broadcast channel, and then a slot of DCIs.
    pub fn sample(mut self, commands: u64) -> [Slot; 2] {
        let broadcast = vec![self.pbch(0)];
        let dcis = (0..commands as u8 - 1).map(|index| self.pdcch((1 << index) - 1, 1 << index)).collect();
        [broadcast, dcis].map(|sent: Vec<Command>| Slot {
            llrs: sent.iter().flat_map(|command| self.transmit(command, true)).collect(),
            requests: sent.into_iter().map(|command| self.request(command)).collect(),
            ..Slot::default()
        })
    }

    fn sometimes(&mut self, probability: f64) -> bool {
        self.conditions.stress && self.rng.random_bool(probability)
    }

    fn slot(&mut self) -> Slot {
        let cces = if self.sometimes(0.8) { self.rng.random_range(1..=20) } else { MAX_CCES };
        let (mut llrs, mut commands) = (Vec::new(), Vec::new());
        while let room @ 1.. = cces - llrs.len() / CCE_LLRS {
            let (first, levels) =
                ((cces - room) as u8, LEVELS.iter().take_while(|&&level| level <= room).count());
            let level = LEVELS[self.rng.random_range(0..levels)] as u8;
            let sent = if level == 8 && self.rng.random_bool(0.4) {
                self.pbch(first)
            } else {
                self.pdcch(first, level)
            };
            let is_present = self.rng.random_bool(0.8);
            llrs.extend(self.transmit(&sent, is_present));
            commands.push(self.listening_for(sent));
            // The same LLRs serve further sizes and levels.
            if self.rng.random_bool(0.2) {
                let level = LEVELS[self.rng.random_range(0..levels)] as u8;
                let size =
                    if self.rng.random() { sent.size.clamp(1, MOST_SIZES[0]) } else { self.size(level) };
                commands.push(Command { level, size, ..sent });
            }
            if self.sometimes(0.15) {
                commands.push(self.damaged(sent));
            }
        }
        if self.sometimes(0.2) {
            let length = self.rng.random_range(llrs.len().saturating_sub(150).max(1)..llrs.len() + 2500);
            llrs.resize_with(length, || self.rng.random::<i8>().into());
        }
        let pause = if self.sometimes(0.3) { 0.1 } else { 0.0 };
        Slot {
            gaps: (0..llrs.len())
                .map(|_| if self.sometimes(pause) { self.rng.random_range(1..9) } else { 0 })
                .collect(),
            requests: commands.into_iter().map(|command| self.request(command)).collect(),
            reset: self.sometimes(0.15).then(|| self.rng.random()),
            llrs,
        }
    }

    fn request(&mut self, command: Command) -> Request {
        let mut pause = || if self.sometimes(0.15) { self.rng.random_range(1..2500) } else { 0 };
        let (gap, stall) = (pause(), pause());
        Request { command, tag: self.rng.random::<u64>() >> (64 - self.receiver.core.tag_bits()), gap, stall }
    }

    fn size(&mut self, level: u8) -> u8 {
        self.rng.random_range(1..=MOST_SIZES[usize::from(level > 1)])
    }

    fn pdcch(&mut self, first_cce: u8, level: u8) -> Command {
        let [rnti, scrambling_id, scrambling_rnti] = self.rng.random();
        Command { scrambling_id, scrambling_rnti, ..Command::pdcch(first_cce, level, self.size(level), rnti) }
    }

    fn pbch(&mut self, first_cce: u8) -> Command {
        let l_max = *L_MAX.choose(&mut self.rng).expect("there are three");
        let (cell_id, index) = (self.rng.random_range(0..=MAX_CELL_ID), self.rng.random_range(0..l_max));
        Command::pbch(first_cce, SyncBlock { cell_id, l_max, index })
    }

    /// A command for the place of a `sent` frame. Its RNTIs have that frame's, or one that differs from it in a bit.
    fn listening_for(&mut self, sent: Command) -> Command {
        let (mut rntis, rnti_count): ([u16; 4], u8) = (self.rng.random(), self.rng.random_range(1..=4));
        let difference = if self.rng.random_bool(0.2) { 1 << self.rng.random_range(0..16) } else { 0 };
        let places = if self.sometimes(0.1) { 4 } else { rnti_count.into() };
        rntis[self.rng.random_range(0..places)] = sent.rntis[0] ^ difference;
        let threshold = if self.sometimes(0.3) { self.rng.random_range(2500..=confidence::ONE) } else { 0 };
        Command { rntis, rnti_count, threshold, ..sent }
    }

    /// The command with one field changed, mostly to a value at or just beyond the end of its range.
    fn damaged(&mut self, mut command: Command) -> Command {
        let edges = [0, 1, 3, 5, 8, 32, 55, 56, 64, 85, 140, 141, 255, self.rng.random()];
        let byte = *edges.choose(&mut self.rng).expect("there are edges");
        match self.rng.random_range(0..10) {
            0 => command.channel = byte,
            1 => command.first_cce = byte,
            2 => command.level = byte,
            3 => command.size = byte,
            4 => (command.level, command.size) = (1, self.rng.random_range(83..=86)),
            5 => command.scrambling_id = MAX_CELL_ID + u16::from(byte),
            6 => (command.rnti_count, command.reserved) = (byte, byte),
            7 => command.l_max = byte,
            8 => command.ssb_index = byte,
            _ => command.threshold = confidence::ONE + u16::from(byte),
        }
        command
    }

    /// The LLRs at the place of a command's frame, which is noise unless that frame `is_present`.
    fn transmit(&mut self, command: &Command, is_present: bool) -> Vec<i16> {
        let format: Format = command.format(usize::MAX).expect("a sent frame has a format");
        let (chain, Conditions { seed, snr_db, by_symbol, medium, .. }) = (format.chain(), self.conditions);
        let boost = if self.sometimes(0.3) { self.rng.random_range(0.0..15.0) } else { 0.0 };
        let ebn0_db = snr_db + boost - if by_symbol { medium.symbol_db(chain.rate()) } else { 0.0 };
        let (channel, index) =
            (Channel::new(chain.rate(), ebn0_db, seed, Stream::Measurement).over(medium), self.rng.random());
        let mut llrs =
            if is_present { channel.frame(&chain, index).llrs } else { channel.noise(&chain, index) };
        command.scrambling().flip(&mut llrs);

        let scale = if self.sometimes(0.5) { self.rng.random_range(-2f32..5.0).exp2() } else { 1.0 };
        let mut inputs: Vec<i16> =
            llrs.iter().map(|llr| self.receiver.core.own().quantise(llr * scale)).collect();
        if self.sometimes(0.2) {
            let (erased, faded) = (self.rng.random_range(0..=inputs.len()), self.rng.random());
            inputs[..erased].iter_mut().for_each(|input| *input = if faded { *input / 16 } else { 0 });
        }
        if self.sometimes(0.3) {
            inputs
                .iter_mut()
                .filter(|input| **input == -i16::from(i8::MAX))
                .for_each(|input| *input = i8::MIN.into());
        }
        inputs
    }
}
