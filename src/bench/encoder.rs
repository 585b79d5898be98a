//! The encoder's testbench and its vectors. It compares the results, but not their cycles.

use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Testbench;
use super::bus::{Access, Bus};
use super::random_codes::random_code;
use super::reprogramming::{bad_writes, writes};
use super::script::preloaded;
use super::vectors::{self, low_bits};
use crate::code::nr::MAX_BLOCK_E;
use crate::core::Streams;
use crate::core::registers::Map;
use crate::core::sideband::Part;
use crate::encoder::Encoder;
use crate::spec::Spec;

/// A payload, and the bits that it must give.
pub struct Given {
    /// The payload's code and RNTI. A programmable encoder gets the code as entry 0.
    pub spec: Spec,
    pub payload: Vec<u8>,
    pub sent: Vec<u8>,
}

/// What the testbench sends: the `given` frames, and then `frames` random ones.
#[derive(Clone, Copy, Default)]
pub struct Traffic<'a> {
    pub given: &'a [Given],
    pub frames: u64,
    pub seed: u64,
    /// Adds gaps, stalls, bad packets and resets.
    pub stress: bool,
    /// Writes random codes into a table as frames flow.
    pub reprogram: bool,
}

impl Traffic<'_> {
    /// The traffic of a generated folder's own vectors.
    pub const SAMPLE: Self = Self { given: &[], frames: 12, seed: 0, stress: true, reprogram: true };
}

/// An input packet, with the table entry and the RNTI that it names.
#[derive(Clone, Copy)]
struct Packet<'a> {
    entry: usize,
    rnti: u16,
    bits: &'a [u8],
    /// Whether the last beat has `tlast`.
    ends: bool,
}

/// Builds the text of the two vector files.
struct Writer<'a> {
    encoder: Encoder<'a>,
    streams: Streams,
    random: Xoshiro256PlusPlus,
    throttled: bool,
    /// The code of each entry that frames may use.
    codes: Vec<Option<Spec>>,
    /// The entry that is being written, and its new code.
    pending: Option<(usize, Spec)>,
    bus: Option<Bus<'a>>,
    /// Whether the last packet had `tlast`. Only then does the next one have an in-band header.
    ended: bool,
    stimulus: String,
    expected: String,
    results: u64,
    resets: u64,
}

impl Writer<'_> {
    fn pause(&mut self) -> u32 {
        if self.throttled { self.random.random_range(0..40) >> self.random.random_range(0..9) } else { 0 }
    }

    /// Sends a packet. With a `result`, the encoder answers with that flag and those bits.
    fn send(&mut self, packet: Packet, result: Option<(Part, &[u8])>) {
        let streams = self.streams.clone();
        let tag = self.random.random::<u64>() >> (64 - streams.user.width(Part::Tag));
        let user = streams.user.pack(&[
            (Part::Tag, tag),
            (Part::Entry, packet.entry as u64),
            (Part::Rnti, packet.rnti.into()),
        ]);
        let header_bits = usize::from(self.ended) * streams.header_beats() * streams.input_bits;
        let bits = low_bits(user, header_bits).chain(packet.bits.iter().copied()).collect_vec();
        let beats = bits.len().div_ceil(streams.input_bits);
        for (index, bits) in bits.chunks(streams.input_bits).enumerate() {
            // The encoder must ignore `tuser` after the first beat, and the bits beyond the payload.
            let noise = if index == 0 { 0 } else { self.random.random::<u128>() };
            let user = user ^ (noise >> (128 - streams.user.bits()));
            let (last, opens) = (packet.ends && index + 1 == beats, index == 0 && result.is_some());
            let data = bits.iter().copied().pad_using(streams.input_bits, |_| 1).collect_vec();
            let gap = self.pause();
            self.stimulus += &vectors::beat(gap, last, opens, user, &data);
        }
        self.ended = packet.ends;
        let Some((flag, sent)) = result else { return };
        let status = streams.status.pack(&[(flag, 1), (Part::Tag, tag)]);
        let bits = sent.iter().copied().pad_using(sent.len().next_multiple_of(streams.output_bits), |_| 0);
        let bits = bits.chain(low_bits(status, streams.trailer_beats() * streams.output_bits)).collect_vec();
        let stalls = bits.chunks(streams.output_bits).map(|_| self.pause()).collect_vec();
        self.expected += &vectors::result(self.results, self.resets, 0, status, &bits, &stalls);
        self.results += 1;
        self.bus.iter_mut().for_each(|bus| bus.tally((flag == Part::Good).then_some(true), 0));
    }

    /// At times sends a packet that is too short, too long, without `tlast` or for an empty entry.
    fn disturb(&mut self, packet: Packet, spec: &Spec) {
        let zeros = vec![0; spec.chain().transmitted_bits()];
        let error = Some((Part::FramingError, &zeros[..]));
        let beats = self.encoder.input_beats(spec);
        let part = (beats > 1).then(|| self.random.random_range(1..beats) * self.streams.input_bits);
        let part = part.map(|bits| Packet { bits: &packet.bits[..bits], ..packet });
        // A bad packet may name any entry but the one being written, whose state is not known.
        let other = self.random.random_range(0..256) >> self.random.random_range(0..9);
        let stable = self.bus.is_some() && self.pending.as_ref().is_none_or(|(entry, _)| *entry != other);
        match (self.random.random_range(0..12), part) {
            (0, Some(part)) => self.send(part, error),
            (1, _) => {
                self.send(Packet { ends: false, ..packet }, error);
                if self.streams.in_band {
                    self.send(packet, None);
                }
            }
            (2, Some(part)) => {
                self.send(Packet { ends: false, ..packet }, error);
                self.send(Packet { entry: if stable { other } else { part.entry }, ..part }, None);
            }
            (3 | 4, _) if stable && self.codes.get(other).is_none_or(Option::is_none) => {
                self.send(Packet { entry: other, ..packet }, Some((Part::EmptyEntry, &[0])));
            }
            _ => {}
        }
    }

    fn reset(&mut self) {
        self.await_bus(0);
        let interval = self.encoder.interval(self.encoder.core.spec());
        self.stimulus += &vectors::reset(self.random.random_range(0..2 * interval) as u64);
        let core = self.encoder.core;
        (self.codes, self.pending, self.bus) = (preloaded(core), None, Map::new(core).map(Bus::new));
        self.resets += 1;
    }

    /// Makes the stream wait until the bus is idle and this many results have come out.
    fn await_bus(&mut self, results: u64) {
        if self.bus.is_some() {
            self.stimulus += &vectors::pause(results);
        }
    }

    /// Begins to write a code, while the last frame may still use its entry.
    fn write(&mut self, map: Map, entry: usize, spec: Spec, stress: bool) {
        self.await_bus(self.results.saturating_sub(1));
        let mut accesses = writes(map, entry, &spec);
        if stress && self.random.random_bool(0.3) {
            accesses.splice(2..2, bad_writes(map, entry));
        }
        let kept =
            map.writes(entry, &spec).into_iter().skip(1).filter(|write| !write.register.contains("GRAPH"));
        accesses.extend(kept.map(|write| Access::read(write.address, write.value)));
        self.stimulus += &self.bus.as_mut().expect("a table has a bus").lines(&accesses, 0);
        (self.codes[entry], self.pending) = (None, Some((entry, spec)));
    }

    /// Finishes what is being written, or else begins a random code.
    fn reprogram(&mut self, map: Map, stress: bool) {
        if let Some((entry, spec)) = self.pending.take() {
            self.await_bus(0);
            self.codes[entry] = Some(spec);
        } else {
            let spec = random_code(self.encoder.core, &mut self.random);
            let entry = self.random.random_range(0..map.entries());
            self.write(map, entry, spec, stress);
        }
    }

    fn random_frame(&mut self, traffic: &Traffic) {
        if traffic.stress && self.results > 0 && self.random.random_bool(0.05) {
            self.reset();
        }
        if let Some(map) = Map::new(self.encoder.core) {
            if traffic.reprogram && self.random.random_bool(0.5) {
                self.reprogram(map, traffic.stress);
            }
            while self.codes.iter().all(Option::is_none) {
                self.reprogram(map, traffic.stress);
            }
        }
        let entries = self.codes.iter().positions(Option::is_some).collect_vec();
        let (entry, rnti) =
            (*entries.choose(&mut self.random).expect("one has a code"), self.random.random());
        let spec = self.codes[entry].as_ref().expect("it has a code").with_rntis(&[rnti]);
        let bits = (0..spec.chain().payload_bits()).map(|_| self.random.random_range(0..2)).collect_vec();
        let packet = Packet { entry, rnti, bits: &bits, ends: true };
        if traffic.stress {
            self.throttled = self.random.random_bool(0.6);
            self.disturb(packet, &spec);
        }
        self.send(packet, Some((Part::Good, &spec.chain().encode(&bits))));
    }
}

/// The two vector files, as file names and texts.
pub fn vectors(encoder: Encoder, traffic: &Traffic) -> [(String, String); 2] {
    let map = Map::new(encoder.core);
    let mut writer = Writer {
        encoder,
        streams: encoder.streams(),
        random: Xoshiro256PlusPlus::seed_from_u64(traffic.seed),
        throttled: false,
        codes: preloaded(encoder.core),
        pending: None,
        bus: map.map(Bus::new),
        ended: true,
        stimulus: String::new(),
        expected: String::new(),
        results: 0,
        resets: 0,
    };
    for Given { spec, payload, sent } in traffic.given {
        if let Some(map) = map.filter(|_| writer.codes[0].as_ref() != Some(spec)) {
            writer.write(map, 0, spec.clone(), false);
            writer.reprogram(map, false);
        }
        let packet = Packet { entry: 0, rnti: spec.rnti().unwrap_or(0), bits: payload, ends: true };
        writer.send(packet, Some((Part::Good, sent)));
    }
    (0..traffic.frames).for_each(|_| writer.random_frame(traffic));
    writer.await_bus(writer.results);
    writer.stimulus.extend(writer.bus.as_mut().map(|bus| bus.count(0)));
    vectors::files(writer.stimulus, writer.expected)
}

/// The testbench's file name and text. Run it with `+untimed`.
pub fn source(encoder: Encoder) -> (String, String) {
    let (core, name) = (encoder.core, encoder.name());
    let longest = core.own().chain().transmitted_bits();
    let longest = if core.table().is_some() { longest.max(2 * MAX_BLOCK_E + 1) } else { longest };
    let streams = encoder.streams();
    let most_beats = longest.div_ceil(streams.output_bits) + streams.trailer_beats();
    let timeout = encoder.interval(core.own()).max(100) as u64;
    Testbench { core, name: &name, streams, most_beats, timeout }.file()
}
