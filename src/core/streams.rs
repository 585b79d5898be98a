//! The two AXI4-Stream interfaces of a top module.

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

pub struct Port {
    pub stream: &'static str,
    pub signal: &'static str,
    pub input: bool,
    /// `None` for a single wire.
    pub bits: Option<usize>,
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

    pub fn ports(&self) -> Vec<Port> {
        let side = |stream, input: bool, bits: usize, word: &Word| {
            let extra = if self.in_band { ("tkeep", Some(bits / 8)) } else { ("tuser", Some(word.bits())) };
            [("tdata", Some(bits)), ("tvalid", None), ("tready", None), ("tlast", None), extra]
                .map(|(signal, bits)| Port { stream, signal, input: input != (signal == "tready"), bits })
        };
        let slave = side("s_axis", true, self.input_bits, &self.user);
        slave.into_iter().chain(side("m_axis", false, self.output_bits, &self.status)).collect()
    }
}

impl Port {
    pub fn name(&self) -> String {
        format!("{}_{}", self.stream, self.signal)
    }

    /// What stands between `wire` and the name.
    pub fn range(&self) -> String {
        self.bits.map_or(String::new(), |bits| format!("[{}:0] ", bits - 1))
    }
}
