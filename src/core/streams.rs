//! The ports of a top module: two AXI4-Stream interfaces, and an AXI4-Lite port if it has a table.

use super::sideband::Word;

#[derive(Clone, Debug)]
pub struct Streams {
    pub input_bits: usize,
    pub output_bits: usize,
    pub user: Word,
    pub status: Word,
    /// Those two words travel with the data, and `tkeep` takes the place of `tuser`.
    pub in_band: bool,
}

impl Streams {
    /// The beats before a frame, which hold its settings if those travel in band.
    pub fn header_beats(&self) -> usize {
        usize::from(self.in_band) * self.user.bits().div_ceil(self.input_bits)
    }

    /// The same for the status, after a result.
    pub fn trailer_beats(&self) -> usize {
        usize::from(self.in_band) * self.status.bits().div_ceil(self.output_bits)
    }

    /// The two words, with the prefix of their constants in the Verilog.
    pub fn words(&self) -> [(&str, &Word); 2] {
        [("USER", &self.user), ("STATUS", &self.status)]
    }

    /// Every port of a top module with these streams. A table of codes adds a bus with `address_bits`.
    pub fn ports(&self, address_bits: Option<usize>) -> Vec<Port> {
        let port = |name: String, is_input, bits| Port { name, is_input, bits };
        let mut ports = vec![port("aclk".into(), true, 1), port("aresetn".into(), true, 1)];
        for (is_input, forward, ready) in address_bits.into_iter().flat_map(bus_channels) {
            ports.extend(forward.iter().map(|(name, bits)| port(format!("s_axi_{name}"), is_input, *bits)));
            ports.push(port(format!("s_axi_{ready}"), !is_input, 1));
        }
        let streams = [
            ("s_axis", true, self.input_bits, &self.user),
            ("m_axis", false, self.output_bits, &self.status),
        ];
        for (stream, is_input, bits, word) in streams {
            let beside = if self.in_band { ("tkeep", bits / 8) } else { ("tuser", word.bits()) };
            for (signal, bits) in [("tdata", bits), ("tvalid", 1), ("tready", 1), ("tlast", 1), beside] {
                ports.push(port(format!("{stream}_{signal}"), is_input != (signal == "tready"), bits));
            }
        }
        ports
    }
}

/// A channel of AXI4-Lite: whether it enters the core, its signals and their widths, and its ready signal.
type BusChannel = (bool, Vec<(&'static str, usize)>, &'static str);

fn bus_channels(address_bits: usize) -> [BusChannel; 5] {
    [
        (true, vec![("awaddr", address_bits), ("awvalid", 1)], "awready"),
        (true, vec![("wdata", 32), ("wstrb", 4), ("wvalid", 1)], "wready"),
        (false, vec![("bresp", 2), ("bvalid", 1)], "bready"),
        (true, vec![("araddr", address_bits), ("arvalid", 1)], "arready"),
        (false, vec![("rdata", 32), ("rresp", 2), ("rvalid", 1)], "rready"),
    ]
}

/// One port of a core's top module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    /// The port's name in the Verilog, such as `s_axis_tdata`.
    pub name: String,
    /// Whether the port is an input of the core. Otherwise it is an output.
    pub is_input: bool,
    /// The port's width.
    pub bits: usize,
}

impl Port {
    /// Whether the Verilog declares the port with a range. A tag of one bit has one too.
    pub(crate) fn is_vector(&self) -> bool {
        self.bits > 1 || self.name.ends_with("tuser")
    }
}
