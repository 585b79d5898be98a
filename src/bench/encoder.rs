//! The encoder's testbench and its vectors. It compares the results, but not their cycles.

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::script::words;
use super::{Context, END, EXPECTED, STIMULUS};
use crate::hardware::Encoder;
use crate::hardware::sideband::Part;
use crate::rtl::Shape;

/// What is sent: the `given` frames, and then so many random ones.
#[derive(Clone, Copy)]
pub struct Traffic<'a> {
    /// Payloads, with their RNTIs and the bits that they must give.
    pub given: &'a [(Vec<u8>, u16, Vec<u8>)],
    pub frames: u64,
    pub seed: u64,
    /// Adds gaps, stalls, bad packets and resets.
    pub stress: bool,
}

impl Traffic<'_> {
    /// That of the generated folder.
    pub const SAMPLE: Self = Self { given: &[], frames: 12, seed: 0, stress: true };
}

struct Writer<'a> {
    encoder: Encoder<'a>,
    random: Xoshiro256PlusPlus,
    uneven: bool,
    stimulus: String,
    expected: String,
    results: u64,
    resets: u64,
}

impl Writer<'_> {
    fn pause(&mut self) -> u32 {
        if self.uneven { self.random.random_range(0..40) >> self.random.random_range(0..9) } else { 0 }
    }

    /// Sends the first `beats` of a payload. With `result`, the encoder answers: with those bits, or
    /// else with a framing error.
    fn packet(
        &mut self,
        (payload, rnti): (&[u8], u16),
        beats: usize,
        last: bool,
        result: Option<Option<&[u8]>>,
    ) {
        let (streams, tag) =
            (self.encoder.streams(), self.random.random::<u64>() >> (64 - self.encoder.core.tag_bits()));
        for (index, bits) in payload.chunks(streams.input_bits).take(beats).enumerate() {
            // Only a first beat's `tuser` counts, and no bit beyond the payload.
            let noise = if index == 0 { 0 } else { self.random.random::<u16>() };
            let user = streams
                .user
                .pack(&[(Part::Tag, tag ^ u64::from(noise & 1)), (Part::Rnti, (rnti ^ noise).into())]);
            let flags = u8::from(last && index + 1 == beats) | u8::from(index == 0 && result.is_some()) << 1;
            let bits =
                bits.iter().map(|&bit| bit.into()).chain(std::iter::repeat(1)).take(streams.input_bits);
            let gap = self.pause();
            self.stimulus += &format!("1 {gap:x} {flags} {user:x} {}\n", words(bits, 1));
        }
        let Some(sent) = result else { return };
        let flag = if sent.is_some() { Part::Good } else { Part::FramingError };
        let (status, beats) =
            (streams.status.pack(&[(flag, 1), (Part::Tag, tag)]), self.encoder.output_beats());
        let bits = sent.unwrap_or_default().iter().map(|&bit| bit.into()).chain(std::iter::repeat(0));
        let (data, stalls) = (
            words(bits.take(beats * streams.output_bits), 1),
            (0..beats).map(|_| self.pause()).collect_vec(),
        );
        let (frame, resets) = (self.results, self.resets);
        self.expected += &format!(
            "1 {frame:x} {resets:x} 0 {status:x} {beats:x} {data} {:x}\n",
            stalls.iter().format(" ")
        );
        self.results += 1;
    }

    /// At times a packet that is too short, too long or without `tlast`, or a reset.
    fn disturb(&mut self, frame: (&[u8], u16)) {
        let beats = self.encoder.input_beats();
        let part = (beats > 1).then(|| self.random.random_range(1..beats));
        match (self.random.random_range(0..12), part) {
            (0, Some(part)) => self.packet(frame, part, true, Some(None)),
            (kind @ (1 | 2), _) => {
                self.packet(frame, beats, false, Some(None));
                part.filter(|_| kind == 2).into_iter().for_each(|part| self.packet(frame, part, true, None));
            }
            (3, _) => {
                self.stimulus +=
                    &format!("2 {:x}\n", self.random.random_range(0..2 * self.encoder.interval()));
                self.resets += 1;
            }
            _ => {}
        }
    }
}

/// The two vector files, as file names and texts.
pub fn vectors(encoder: Encoder, traffic: &Traffic) -> [(String, String); 2] {
    let (random, (stimulus, expected)) =
        (Xoshiro256PlusPlus::seed_from_u64(traffic.seed), Default::default());
    let mut writer = Writer { encoder, random, uneven: false, stimulus, expected, results: 0, resets: 0 };
    let (spec, beats) = (encoder.core.own(), encoder.input_beats());
    for (payload, rnti, sent) in traffic.given {
        writer.packet((payload, *rnti), beats, true, Some(Some(sent)));
    }
    for _ in 0..traffic.frames {
        let payload =
            (0..spec.chain().payload_bits()).map(|_| writer.random.random_range(0..2)).collect_vec();
        let rnti = writer.random.random();
        if traffic.stress {
            writer.uneven = writer.random.random_bool(0.6);
            writer.disturb((&payload, rnti));
        }
        writer.packet(
            (&payload, rnti),
            beats,
            true,
            Some(Some(&spec.with_rntis(&[rnti]).chain().encode(&payload))),
        );
    }
    [(STIMULUS.into(), writer.stimulus + END), (EXPECTED.into(), writer.expected + END)]
}

/// The testbench's file name and text. Run it with `+untimed`.
pub fn source(encoder: Encoder) -> (String, String) {
    let (shape, patience) = (Shape::new(encoder.core), encoder.interval() as u64);
    Context {
        shape,
        top: encoder.name(),
        streams: encoder.streams(),
        most_beats: encoder.output_beats(),
        patience,
    }
    .bench()
}
