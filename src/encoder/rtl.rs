//! The context of `templates/encoder`: from a payload to the bits that are sent.

use itertools::Itertools;

use super::Encoder;
use crate::code::nr::{self, MAX_INTERLEAVED, RNTI_BITS};
use crate::core::bits_for;
use crate::core::registers::{self, Setting};
use crate::core::sideband::{ENTRY_BITS, Part};
use crate::core::table::LEAST_STAGES;
use crate::core::table::fields::{Field, Port, Signal};
use crate::core::{Top, headers};
use crate::hdl::{Module, Stream, render, verilog};
use crate::rtl::{Shape, shaped};
use crate::stream::output::interleaver;

struct Context<'a> {
    shape: Shape<'a>,
    encoder: Encoder<'a>,
}
shaped!(Context);

/// The encoder shares no module with the decoder, so a transmitter can take its files alone.
pub fn modules(encoder: Encoder) -> crate::Result<Vec<Module>> {
    let (core, name, streams) = (encoder.core, encoder.name(), encoder.streams());
    let p = &Context { shape: Shape { name: &name, encodes: true, ..Shape::new(core) }, encoder };
    let (mut top, stream) = (Top::new(core, &name, headers::common(core, &streams)), &mut Stream::entering());
    let sent = if p.in_band() { "sent" } else { "m_axis" };
    if p.in_band() {
        top.stage(stream, "body", "", &render!(p: Context<'a>, "stream/input/header.v"));
    }
    top.stage(stream, "framed", "", &render!(p: Context<'a>, "encoder/framer.v"));
    top.read_table("code", Port::Offered, stream);
    if p.programmable() {
        top.add("", &render!(p: Context<'a>, "stream/input/reverser.v"));
        top.add("", &render!(p: Context<'a>, "stream/output/serial/divider.v"));
        top.add("", &render!(p: Context<'a>, "encoder/programmable/interleaver.v"));
        top.add("", &render!(p: Context<'a>, "encoder/programmable/sequencer.v"));
        top.add("", &render!(p: Context<'a>, "encoder/programmable/window.v"));
        top.add("", &render!(p: Context<'a>, "encoder/programmable/expander.v"));
        top.add("", &render!(p: Context<'a>, "encoder/programmable/transform.v"));
        top.add("", &render!(p: Context<'a>, "encoder/programmable/walker.v"));
        top.add("", &render!(p: Context<'a>, "encoder/programmable/packer.v"));
        top.add("", &render!(p: Context<'a>, "encoder/programmable/sender.v"));
        // The table counts each frame that leaves the framer as a good result.
        stream.set("result", stream.wire("ready"));
        stream.set("skip", format!("{} | {}", stream.wire("malformed"), stream.wire("empty")));
        stream.set("good", "1'b1");
        stream.set("iterations", "24'd0");
        stream.set("encodes", "");
        top.stage(stream, sent, "", &render!(p: Context<'a>, "encoder/programmable/datapath.v"));
        top.read_table("code", Port::Checked, stream);
    } else {
        top.add("", &render!(p: Context<'a>, "encoder/fixed/collector.v"));
        top.add("", &render!(p: Context<'a>, "encoder/fixed/transform.v"));
        top.stage(stream, sent, "", &render!(p: Context<'a>, "encoder/fixed/datapath.v"));
    }
    if p.in_band() {
        top.stage(stream, "m_axis", "", &render!(p: Context<'a>, "stream/output/trailer.v"));
    }
    let code = core
        .table()
        .map_or(core.own().describe(), |_| "a table of its own, with the decoder's registers".into());
    let summary = vec![
        format!("The encoder that goes with {}. README.md has its datasheet.", core.name()),
        String::new(),
        format!("Code     {code}"),
        format!("Input    beats of {} payload bits, bit 0 lowest", streams.input_bits),
        format!("Output   beats of {} code bits, bit 0 lowest", streams.output_bits),
    ];
    top.finish(core, stream, summary, &streams)
}

impl Context<'_> {
    fn beat_bits(&self) -> usize {
        bits_for(self.encoder.most_input_beats() - 1)
    }

    /// What the framer says of a frame.
    fn held(&self) -> Vec<Signal> {
        let mut held = vec![Signal::new("malformed", 1), Signal::vector("tag", self.core.tag_bits())];
        held.extend(self.core.takes_rnti().then(|| Signal::new("rnti", RNTI_BITS)));
        if self.programmable() {
            held.extend([Signal::new("empty", 1), Signal::vector("entry", self.entry_bits())]);
        }
        held
    }

    /// The status word, from signals whose names have a `prefix` and a `suffix`.
    fn status(&self, prefix: &str, suffix: &str) -> String {
        let signal = |name: &str| format!("{prefix}{name}{suffix}");
        verilog::concat(self.streams().status.parts().iter().map(|&(part, bits)| match part {
            Part::Good if self.programmable() => format!("!({} || {})", signal("malformed"), signal("empty")),
            Part::Good => format!("!{}", signal("malformed")),
            Part::FramingError => signal("malformed"),
            Part::EmptyEntry => signal("empty"),
            Part::Tag => signal("tag"),
            _ => format!("{bits}'d0"),
        }))
    }
}

/// For a programmable encoder.
impl Context<'_> {
    fn chunk_bits(&self) -> usize {
        self.chunk().ilog2() as usize
    }

    /// The width of a chunk's number.
    fn index_bits(&self) -> usize {
        bits_for(self.n / self.chunk() - 1)
    }

    fn width_bits(&self) -> usize {
        self.encoder.output_bits().ilog2() as usize
    }

    /// Where the window's payload begins, which leaves room for a word that ends in the leading ones.
    fn origin(&self) -> usize {
        2 * self.chunk()
    }

    /// The width of the number of a pair of words in the window.
    fn pairs_log2(&self) -> usize {
        bits_for((self.origin() + self.core.payload_capacity().max(MAX_INTERLEAVED)) / (2 * self.chunk()))
    }

    /// What goes with a block of its frame.
    fn status_side(&self) -> Vec<Signal> {
        let flags = ["malformed", "empty", "last"].map(|name| Signal::new(name, 1));
        flags.into_iter().chain([Signal::vector("tag", self.core.tag_bits())]).collect()
    }

    /// And of its entry.
    fn format(&self) -> Vec<Signal> {
        let settings = [Setting::Stages, Setting::Link, Setting::Matching, Setting::Segments].map(Field::Set);
        self.signals(&[&settings[..], &[Field::LastLlr, Field::Side, Field::Rows, Field::Tail]].concat())
    }

    fn built(&self) -> Vec<Signal> {
        [self.status_side(), self.format()].concat()
    }

    /// What the RNTI adds to the 24 check bits (TS 38.212, 7.3.2).
    fn rnti_mask(&self) -> String {
        let masked = (0..RNTI_BITS).rev().map(Ok);
        verilog::gather_or("rnti_i", &[Err("8'd0")].into_iter().chain(masked).collect_vec())
    }

    /// The circular buffer of a block with so many stages, for one beat at least.
    fn circular(&self, stages: usize) -> String {
        let places = nr::subblock_order(1 << stages).into_iter().cycle();
        verilog::gather("codeword_i", &places.take(self.encoder.output_bits().max(1 << stages)).collect_vec())
    }

    /// How far a lane's place lies after the first lane's.
    fn lane_offset(&self, lane: usize) -> String {
        let constant = |value: usize| format!("{}'d{}", self.stages, value % self.n);
        match lane {
            0 => constant(0),
            _ => {
                let bend = constant(lane * (lane - 1) / 2);
                format!(
                    "{} - (interleaved_q ? {bend} : {})",
                    verilog::times("stride", lane as u32),
                    constant(0)
                )
            }
        }
    }
}

/// For a fixed one.
impl Context<'_> {
    fn all_checks(&self) -> usize {
        self.checks * self.spec.chain().blocks()
    }

    /// Whether the codeword leaves as it is, by shifting.
    fn shifts(&self) -> bool {
        let in_order = self.spec.origin().format().is_none() && !self.spec.origin().is_reversed();
        in_order && self.n >= self.encoder.output_bits()
    }

    /// For each payload bit of a frame, its block and its position in u.
    fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        let (chain, positions) = (self.spec.chain(), self.spec.code().payload_positions());
        let places = (0..chain.blocks()).cartesian_product(positions.iter().copied());
        places.skip(chain.leading_fillers()).take(chain.payload_bits())
    }

    /// The check bits of a payload of zeros, with no RNTI.
    fn constant(&self) -> String {
        verilog::constant(&(0..self.all_checks()).map(|check| self.is_odd(check % self.checks)).collect_vec())
    }

    /// For each input beat, its bits in each check.
    fn masks(&self) -> Vec<String> {
        let (places, width) = (self.places().collect_vec(), self.core.output_bits());
        let covers = |check: usize, &(block, position): &(usize, usize)| {
            block == check / self.checks
                && self.spec.code().syndrome_columns()[position] >> (check % self.checks) & 1 == 1
        };
        let beat = |places: &[(usize, usize)]| {
            let bits = (0..self.all_checks()).cartesian_product(0..width);
            verilog::constant(
                &bits
                    .map(|(check, at)| places.get(at).is_some_and(|place| covers(check, place)))
                    .collect_vec(),
            )
        };
        places.chunks(width).map(beat).collect()
    }

    /// Each block's word u.
    fn words(&self) -> Vec<String> {
        let checks = (0..self.all_checks()).map(|check| format!("checks[{check}]")).collect_vec();
        let mut words = vec![vec![Err("1'b0"); self.n]; self.spec.chain().blocks()];
        self.places().enumerate().for_each(|(at, (block, position))| words[block][position] = Ok(at));
        for (index, check) in checks.iter().enumerate() {
            words[index / self.checks][self.spec.code().check_positions()[index % self.checks]] = Err(check);
        }
        words.iter().map(|word| verilog::gather_or("payload", word)).collect()
    }

    /// All output beats.
    fn matched(&self) -> String {
        let slots = self.spec.chain().slots().iter().copied().chain(std::iter::repeat(None));
        let bits = slots.map(|slot| slot.map(|slot| slot.block * self.n + slot.position).ok_or("1'b0"));
        verilog::gather_or(
            "codewords",
            &bits.take(self.encoder.output_beats(self.spec) * self.encoder.output_bits()).collect_vec(),
        )
    }
}
