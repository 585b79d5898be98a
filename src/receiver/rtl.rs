//! The Verilog of the receiver, from `templates/receiver`.

use itertools::Itertools;

use super::layout::DATA_BITS;
use super::{CCE_LLRS, Fault, MAX_CCES, Receiver, tables};
use crate::code::gold::{Shortcut, WARM_UP};
use crate::code::{Crc, broadcast, nr};
use crate::core::{Top, bits_for, headers};
use crate::decoder::confidence;
use crate::error::Result;
use crate::hdl::{Module, Stream, render, verilog};
use crate::spec::{GainRule, MAX_RNTIS, plural};
use crate::stream::output::rnti;

/// The context of a generator of the Gold sequence.
struct Gold {
    name: &'static str,
    purpose: &'static str,
    /// The bits of the sequence at which it can start.
    offsets: Vec<usize>,
}

impl Gold {
    fn entries(&self) -> Vec<(usize, Shortcut)> {
        self.offsets.iter().map(|&offset| (offset, Shortcut::to(offset))).collect()
    }
}

/// The context of a table of bytes.
struct Rom {
    name: &'static str,
    comment: &'static str,
    /// Addresses in ascending order, with their values. All others hold 255.
    entries: Vec<(usize, usize)>,
}

impl Rom {
    fn address_bits(&self) -> usize {
        bits_for(self.entries.last().map_or(0, |&(address, _)| address))
    }
}

impl Receiver {
    /// Every module, each after those that it instantiates.
    pub fn modules(&self) -> Result<Vec<Module>> {
        let p = self;
        let header = headers::codes(&self.host) + &render!(p: Receiver, "receiver/receiver.vh");
        let (mut top, mut stream) = (Top::bare(self.name(), header), Stream::entering());
        add_shared_modules(&mut top);
        self.build_front(&mut top, &mut stream);

        let (stages, size) = (stream.wire("stages"), stream.wire("size"));
        self.engine.build_in_receiver(&self.host, &mut top, &mut stream, "decoded");
        top.netlist.latest().connect("code_stages_i", stages).connect("code_payload_i?", size);
        let side = stream.wire("side");
        for (field, _) in self.side_layout().placed() {
            stream.set(field.name, format!("{side}[SIDE_{0}+:SIDE_{0}_BITS]", field.name.to_uppercase()));
        }
        rnti::build(&self.host, &mut top, &mut stream);

        self.build_back(&mut top, &mut stream);
        top.close(self.summary(), self.ports())
    }

    /// Adds the stages before the engine.
    fn build_front(&self, top: &mut Top, stream: &mut Stream) {
        let (p, netlist) = (self, &mut top.netlist);
        netlist.stage(stream, "stored", "", &render!(p: Receiver, "receiver/slot_buffer.v"));
        let planner = netlist.stage(stream, "planned", "", &render!(p: Receiver, "receiver/planner.v"));
        planner.connect("command_*", "s_axis_command_t*");
        netlist.stage(stream, "combined", "", &render!(p: Receiver, "receiver/combiner.v"));
        netlist.stage(stream, "gain", "", &render!(p: Receiver, "receiver/gain_control.v"));
        netlist.stage(stream, "code", "", &render!(p: Receiver, "receiver/code_builder.v"));
        netlist.stage(stream, "copied", "", &render!(p: Receiver, "receiver/copier.v"));
    }

    /// Adds the stages behind the engine and the RNTI guard.
    fn build_back(&self, top: &mut Top, stream: &mut Stream) {
        let (p, netlist) = (self, &mut top.netlist);
        netlist.stage(stream, "read", "", &render!(p: Receiver, "receiver/word_reader.v"));
        netlist.stage(stream, "checked", "", &render!(p: Receiver, "receiver/crc_checker.v"));
        netlist.stage(stream, "measured", "", &render!(p: Receiver, "receiver/confidence_meter.v"));
        netlist.stage(stream, "unpacked", "", &render!(p: Receiver, "receiver/mib_unpacker.v"));
        netlist.stage(stream, "m_axis", "", &render!(p: Receiver, "receiver/reporter.v"));
    }

    fn summary(&self) -> Vec<String> {
        vec![
            "Receiver for the control channels of the 5G NR downlink. README.md is its datasheet.".into(),
            String::new(),
            format!("Decoder  {}; Q{}", self.core.own().describe_effort(), self.quant()),
            format!(
                "Input    slots of scrambled LLRs, in beats of {}; positive means 0",
                plural(self.lanes, "byte")
            ),
            "Control  a command for each candidate, with tlast on the last one of a slot".into(),
            "Output   one beat for each command, in order".into(),
        ]
    }

    fn has_guard(&self) -> bool {
        rnti::has_guard(&self.host)
    }

    /// The planner's register for A, which is a port only if the engine needs it for the RNTI guard.
    fn size_register(&self) -> &str {
        if self.has_guard() { "out_size_o" } else { "size_q" }
    }

    fn gain_rule(&self) -> GainRule {
        self.core.own().gain().expect("a receiver has gain control")
    }
}

/// Adds the modules that the stages instantiate.
fn add_shared_modules(top: &mut Top) {
    top.add("", include_str!("../../templates/common/delay.v"));
    top.add("", include_str!("../../templates/stream/output/confidence/ratio.v"));
    let of_payload = |l_max| (0..4).map(move |phase| phase * broadcast::scrambled_places(l_max).len());
    for p in &[
        Gold {
            name: "channel",
            purpose: "the sent bits of a candidate",
            offsets: (0..8).map(|index| index * broadcast::SENT_BITS).collect(),
        },
        Gold {
            name: "payload",
            purpose: "the payload of the broadcast channel",
            offsets: of_payload(4).chain(of_payload(64)).collect(),
        },
    ] {
        top.add("", &render!(p: Gold, "receiver/gold.v"));
    }
    for p in &[
        Rom {
            name: "interleaver_table",
            comment: "The input interleaver of the longest block (TS 38.212, table 5.3.1.1-1).",
            entries: nr::input_order().into_iter().enumerate().collect(),
        },
        Rom {
            name: "rank_table",
            comment: "For each position of each code, how many usable positions are more reliable (TS 38.212, 5.4.1.1).",
            entries: tables::ranks(),
        },
    ] {
        top.add("", &render!(p: Rom, "receiver/rom.v"));
    }
}

/// The bits of `sequence_q` that descramble the broadcast channel's payload, at their places.
fn flips(l_max: u8) -> String {
    let places = broadcast::scrambled_places(l_max);
    let source = |place: usize| places.iter().position(|&scrambled| scrambled == place).ok_or("1'b0");
    verilog::gather_or("sequence_q", &(0..broadcast::PAYLOAD_BITS).map(source).collect_vec())
}

fn phase() -> String {
    verilog::gather(
        "in_payload_i",
        &broadcast::PHASE_BITS.into_iter().rev().map(broadcast::place).collect_vec(),
    )
}

fn deinterleaved() -> String {
    verilog::gather("interleaved", &(0..broadcast::PAYLOAD_BITS).map(broadcast::place).collect_vec())
}

fn frame_number() -> String {
    verilog::gather("payload", &broadcast::SFN_BITS.into_iter().rev().collect_vec())
}
