//! Builds the top module of a decoder or an encoder from a chain of stages.

use itertools::Itertools;

use super::headers::{self, SideField};
use super::table::Port;
use super::table::rtl::{self as table, TableRead};
use super::{CoreSpec, Input, Streams, registers};
use crate::encoder::Encoder;
use crate::error::Result;
use crate::hdl::{Design, Instance, Module, Netlist, Stream, render};
use crate::self_test;
use crate::stream::{input, output, pipelined};

/// A top module that is being built.
pub struct Top {
    pub netlist: Netlist,
    side: Vec<SideField>,
    /// What the stages ask of the table of codes. A fixed core has no table.
    reads: Option<Vec<TableRead>>,
}

/// The context of `top.v`.
struct Outline<'a> {
    /// The lines of the comment that opens the file.
    summary: Vec<String>,
    ports: Vec<super::Port>,
    instances: &'a [Instance],
}

impl Outline<'_> {
    /// The names of the AXI interfaces, the streams first and with colons between them.
    fn interfaces(&self) -> String {
        let interfaces = self.ports.iter().filter_map(|port| Some(port.name.rsplit_once('_')?.0));
        interfaces.unique().sorted_by_key(|&interface| interface == "s_axi").join(":")
    }
}

impl Top {
    pub fn new(core: &CoreSpec, name: &str, header: String) -> Self {
        Self {
            side: headers::side_fields(core),
            reads: core.table().map(|_| Vec::new()),
            ..Self::bare(name, header)
        }
    }

    /// A top module that has no table, and whose builder carries any side fields itself.
    pub fn bare(name: &str, header: String) -> Self {
        Self { netlist: Netlist::new(Design::new(name, header)), side: Vec::new(), reads: None }
    }

    /// Adds a module that a stage instantiates. Beside the core's headers, it may use what `header` declares.
    pub fn add(&mut self, header: &str, source: &str) {
        self.netlist.design.add(header, source);
    }

    /// Adds the module in `source` to the end of `stream`. The wires of its outputs begin with `name`.
    pub fn stage(&mut self, stream: &mut Stream, name: &str, header: &str, source: &str) {
        self.netlist.stage(stream, name, header, source);
        if self.netlist.signals("out").contains(&("side".into(), true)) {
            self.carry_side(stream, &stream.wire("side"));
        }
    }

    /// Lets later stages take the fields of `side` one by one, as `in_tag_i` or `in_rnti_i`. They can
    /// also take `in_skip_i`, which is set for a block that is not decoded.
    pub fn carry_side(&self, stream: &mut Stream, side: &str) {
        for SideField { name, width, .. } in &self.side {
            let width = if width.is_empty() { String::new() } else { format!("+:{width}") };
            stream.set(name, format!("{side}[SIDE_{}{width}]", name.to_uppercase()));
        }
        let empty = self.reads.as_ref().map(|_| format!(" | {}", stream.wire("empty")));
        stream.set("skip", stream.wire("malformed") + &empty.unwrap_or_default());
        stream.set("side", side);
    }

    /// Connects the latest stage's ports that begin with `interface` to a read port of the table. The
    /// table gives the fields that those ports name. It takes them from the entry of the block in
    /// `stream`, unless the stage names an entry with a port of its own.
    pub fn read_table(&mut self, interface: &str, port: Port, stream: &Stream) {
        let signals: Vec<String> =
            self.netlist.signals(interface).into_iter().map(|(name, _)| name).collect();
        let Some(reads) = self.reads.as_mut().filter(|_| !signals.is_empty()) else { return };
        self.netlist.latest().bind(interface, &port.to_string());
        let entry =
            if signals.contains(&"entry".into()) { format!("{port}_entry") } else { stream.wire("entry") };
        reads.push(TableRead { port, entry, signals });
    }

    /// Adds any table to the end of `stream`, and gives all modules, with the top one last.
    pub fn finish(
        mut self,
        core: &CoreSpec,
        stream: &mut Stream,
        mut summary: Vec<String>,
        streams: &Streams,
    ) -> Result<Vec<Module>> {
        if let Some(reads) = self.reads.take() {
            table::build(core, &mut self, stream, &reads);
        }
        let (user, status) = if streams.in_band { ("Header", "Trailer") } else { ("User", "Status") };
        summary.extend([format!("{user:<9}{}", streams.user), format!("{status:<9}{}", streams.status)]);
        self.close(summary, streams.ports(registers::Map::new(core).map(|map| map.address_bits())))
    }

    /// Gives all modules, with the top one last. That has these `ports`, and opens with the `summary`.
    pub fn close(mut self, summary: Vec<String>, ports: Vec<super::Port>) -> Result<Vec<Module>> {
        let p = &Outline { summary, ports, instances: &self.netlist.instances };
        self.netlist.design.add("", &render!(p: Outline<'a>, "core/top.v"));
        self.netlist.design.finish("top")
    }
}

/// Every module of a core, each after those that it instantiates, and then any encoder and self-test.
pub fn modules(core: &CoreSpec) -> Result<Vec<Module>> {
    let (mut top, mut stream) = (Top::new(core, core.name(), headers::decoder(core)), Stream::entering());
    if core.input() == Input::Pipelined {
        pipelined::Plan::new(core).build(&mut top, &mut stream)?;
    } else {
        input::build(core, &mut top, &mut stream);
        stream.set("taken", stream.wire("ready"));
        core.own().engine().build(core, &mut top, &mut stream, "decoded");
        output::build(core, &mut top, &mut stream);
    }
    let mut modules = top.finish(core, &mut stream, summary(core), &core.streams())?;
    let encoder = core.encoder().map(Encoder::modules).transpose()?.unwrap_or_default();
    let link = match (modules.last(), encoder.last()) {
        (Some(decoder), Some(encoder)) if core.has_self_test() => {
            self_test::modules(core, [decoder, encoder])?
        }
        _ => Vec::new(),
    };
    modules.extend(encoder.into_iter().chain(link));
    Ok(modules)
}

fn summary(core: &CoreSpec) -> Vec<String> {
    let (spec, lanes, lane_bits) = (core.own(), core.lanes(), core.lane_bits());
    let code = core.table().map_or(spec.describe(), |table| {
        format!(
            "a table of {} codes, with N up to {}; registers.md describes it",
            table.entries().len(),
            core.length()
        )
    });
    vec![
        format!("{} decoder for polar codes. README.md is its datasheet.", spec.engine().kind().title()),
        String::new(),
        format!("Code     {code}"),
        format!("Decoder  {}; Q{}", spec.describe_effort(), spec.quant()),
        format!(
            "Input    beats of {} in {lane_bits}-bit two's complement, LLR 0 lowest; positive means 0",
            crate::spec::plural(lanes, "LLR")
        ),
        format!("Output   beats of {} payload bits, bit 0 lowest", core.output_bits()),
    ]
}
