//! The LiteX wrapper, `NAME_litex.py`, which has a Python class for each top module of a folder.

use super::Folder;
use crate::core::registers::Map;
use crate::core::sideband::Word;
use crate::core::{CoreSpec, Port, Streams};
use crate::hdl::render;
use crate::receiver::{Layout, Receiver};

/// The prefix of the AXI4-Lite ports.
const BUS: &str = "s_axi";
/// The prefix of each stream's ports, and the name of its endpoint.
const ENDPOINTS: [(&str, &str); 3] =
    [("s_axis", "sink"), ("s_axis_command", "command"), ("m_axis", "source")];

/// The names and widths of a word's fields, the lowest first.
type Fields = Vec<(String, usize)>;

struct Wrapper<'a> {
    name: &'a str,
    tops: Vec<Top>,
}

/// A top module of the Verilog, and the class that wraps it.
struct Top {
    class: &'static str,
    module: String,
    ports: Vec<Port>,
    /// The ports that hold several fields. The endpoint has a signal for each field.
    words: Vec<(&'static str, Fields)>,
}

/// A LiteX stream, and the prefix of the ports that it connects to.
struct Endpoint {
    name: &'static str,
    interface: &'static str,
    /// The fields of the "payload", which changes with each beat, and any of the "param", which holds for a packet.
    layouts: Vec<(&'static str, Fields)>,
}

pub fn add(core: &CoreSpec, folder: &mut Folder) {
    let decoder = Top::of_streams(core, "Decoder", core.name().into(), &core.streams());
    let encoder =
        core.encoder().map(|encoder| Top::of_streams(core, "Encoder", encoder.name(), &encoder.streams()));
    Wrapper { name: core.name(), tops: [decoder].into_iter().chain(encoder).collect() }.add_to(folder);
}

pub fn add_receiver(receiver: &Receiver, folder: &mut Folder) {
    let fields =
        |layout: Layout| layout.placed().iter().map(|(field, _)| (field.name.into(), field.bits)).collect();
    let words = vec![
        ("s_axis_command_tdata", fields(receiver.command_layout())),
        ("s_axis_command_tuser", vec![("tag".into(), receiver.core().tag_bits())]),
        ("m_axis_tuser", fields(receiver.status_layout())),
    ];
    let top = Top { class: "Receiver", module: receiver.name().into(), ports: receiver.ports(), words };
    Wrapper { name: receiver.name(), tops: vec![top] }.add_to(folder);
}

impl Wrapper<'_> {
    fn add_to(&self, folder: &mut Folder) {
        let p = self;
        folder.add(format!("{}_litex.py", self.name), render!(p: Wrapper<'a>, "package/litex.py"));
    }

    fn has_bus(&self) -> bool {
        self.tops.iter().any(|top| top.bus_size().is_some())
    }
}

impl Top {
    fn of_streams(core: &CoreSpec, class: &'static str, module: String, streams: &Streams) -> Self {
        let ports = streams.ports(Map::new(core).map(|map| map.address_bits()));
        let fields =
            |word: &Word| word.parts().iter().map(|(part, bits)| (part.identifier(), *bits)).collect();
        let words = vec![("s_axis_tuser", fields(&streams.user)), ("m_axis_tuser", fields(&streams.status))];
        Self { class, module, ports, words }
    }

    fn port(&self, name: &str) -> Option<&Port> {
        self.ports.iter().find(|port| port.name == name)
    }

    fn word(&self, port: &Port) -> Option<&Fields> {
        self.words.iter().find(|(name, _)| *name == port.name).map(|(_, fields)| fields)
    }

    /// The bytes that the addresses of the code table span, if the module has a table.
    fn bus_size(&self) -> Option<usize> {
        self.port("s_axi_awaddr").map(|port| 1 << port.bits)
    }

    fn has_keep(&self) -> bool {
        self.port("s_axis_tkeep").is_some()
    }

    fn endpoints(&self) -> Vec<Endpoint> {
        let endpoint = |(interface, name)| {
            let fields = |signal: &str| {
                let Some(port) = self.port(&format!("{interface}_t{signal}")) else { return Vec::new() };
                self.word(port).cloned().unwrap_or_else(|| vec![(signal.into(), port.bits)])
            };
            let mut layouts =
                vec![("payload", [fields("data"), fields("keep")].concat()), ("param", fields("user"))];
            layouts.retain(|(_, fields)| !fields.is_empty());
            (!layouts.is_empty()).then_some(Endpoint { name, interface, layouts })
        };
        ENDPOINTS.into_iter().filter_map(endpoint).collect()
    }

    /// The Python expression that `port` connects to.
    fn signal(&self, port: &Port) -> String {
        let (interface, signal) = match port.name.rsplit_once('_') {
            Some((BUS, signal)) => return bus_signal(signal, port.bits),
            Some(parts) => parts,
            None if port.name == "aclk" => return "ClockSignal()".into(),
            None => return "~ResetSignal()".into(),
        };
        let endpoint = ENDPOINTS.iter().find(|(prefix, _)| *prefix == interface);
        let (_, endpoint) = endpoint.expect("every stream of a top module has an endpoint");
        match (self.word(port), signal) {
            (Some(_), "tuser") => format!("self.{endpoint}.param.raw_bits()"),
            (Some(_), _) => format!("self.{endpoint}.payload.raw_bits()"),
            (None, _) => format!("self.{endpoint}.{}", &signal[1..]),
        }
    }
}

/// LiteX calls the signal `awvalid` of AXI4-Lite `aw.valid`. The core takes only the low `bits` of an address.
fn bus_signal(signal: &str, bits: usize) -> String {
    match signal.split_at(if signal.starts_with('a') { 2 } else { 1 }) {
        (channel, "addr") => format!("self.bus.{channel}.addr[:{bits}]"),
        (channel, field) => format!("self.bus.{channel}.{field}"),
    }
}
