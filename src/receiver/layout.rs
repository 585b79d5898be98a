//! The words on a receiver's ports, and the one that goes with a candidate through its engine.

use super::Receiver;
use crate::code::broadcast::MIB_BITS;
use crate::code::nr::RNTI_BITS;
use crate::core::Port;
use crate::decoder::confidence;
use crate::spec::MAX_RNTIS;

/// The width of `m_axis_tdata`, which is the whole bytes of the longest payload.
pub const DATA_BITS: usize = 144;

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub name: &'static str,
    pub bits: usize,
    /// What the datasheet says of it.
    pub meaning: &'static str,
}

/// The fields of a word, the lowest first.
#[derive(Clone, Debug)]
pub struct Layout(Vec<Field>);

impl Layout {
    fn new<const FIELDS: usize>(fields: [(&'static str, usize, &'static str); FIELDS]) -> Self {
        Self(fields.map(|(name, bits, meaning)| Field { name, bits, meaning }).into())
    }

    pub fn bits(&self) -> usize {
        self.0.iter().map(|field| field.bits).sum()
    }

    /// Each field and its lowest bit.
    pub fn placed(&self) -> Vec<(Field, usize)> {
        self.0.iter().map(|field| (*field, self.low(field.name))).collect()
    }

    pub fn low(&self, name: &str) -> usize {
        self.0.iter().take_while(|field| field.name != name).map(|field| field.bits).sum()
    }

    /// The bits of the word whose fields have these values, the lowest first.
    pub fn pack(&self, values: &[u64]) -> Vec<u8> {
        assert_eq!(values.len(), self.0.len(), "each field has a value");
        let bits = |(field, &value): (&Field, &u64)| (0..field.bits).map(move |bit| (value >> bit & 1) as u8);
        self.0.iter().zip(values).flat_map(bits).collect()
    }
}

impl Receiver {
    /// That of `s_axis_command_tdata`.
    pub fn command_layout(&self) -> Layout {
        Layout::new([
            ("channel", 8, "0 for a DCI on the PDCCH, and 1 for the broadcast channel (PBCH)"),
            ("first_cce", 8, "The CCE of the slot at which the candidate begins, from 0"),
            ("level", 8, "PDCCH: the aggregation level, which is 1, 2, 4, 8 or 16"),
            ("size", 8, "PDCCH: the payload bits A, from 1 to 140"),
            (
                "scrambling_id",
                16,
                "PDCCH: the scrambling identity n_ID. PBCH: the cell identity, from 0 to 1007",
            ),
            ("scrambling_rnti", RNTI_BITS, "PDCCH: the RNTI of the scrambling, n_RNTI, which is often 0"),
            (
                "rntis",
                MAX_RNTIS * RNTI_BITS,
                "PDCCH: four RNTIs that the CRC may be masked with, the first lowest",
            ),
            ("rnti_count", 8, "PDCCH: how many of those RNTIs count, from 1 to 4"),
            ("l_max", 8, "PBCH: L_max, which is 4, 8 or 64"),
            ("ssb_index", 8, "PBCH: the block's index, below L_max. Only its lowest three bits are used"),
            ("reserved", 8, "Ignored"),
            ("threshold", 16, "The least confidence of a good result, from 0 to 4096"),
        ])
    }

    /// That of `m_axis_tuser`.
    pub fn status_layout(&self) -> Layout {
        Layout::new([
            ("good", 1, "A word passes the CRC, and its confidence reaches the threshold"),
            ("error", 3, "0, or why the command was not carried out"),
            ("which_rnti", 4, "The first of the command's RNTIs that fits a good DCI, from 0. Otherwise 0"),
            ("path", 8, "The path of the SCL engine that passed the CRC, from 0"),
            (
                "confidence",
                16,
                "How well the codeword fits the LLRs, from 0 to 4096. It is 0 if no word passes",
            ),
            ("tag", self.core.tag_bits(), "The command's tag"),
        ])
    }

    /// That of `m_axis_tdata` for the broadcast channel.
    pub(super) fn broadcast_layout(&self) -> Layout {
        Layout::new([
            ("mib", MIB_BITS, "The master information block, with its first bit lowest"),
            ("sfn", 16, "The system frame number, from 0 to 1023"),
            ("half_frame", 8, "1 in the second half of a frame, and otherwise 0"),
            ("k_ssb_msb", 8, "The highest bit of k_SSB. It is 0 with an L_max of 64"),
            (
                "ssb_index",
                8,
                "The block's whole index. With an L_max of 64, its upper three bits are decoded",
            ),
        ])
    }

    /// What the stages behind the engine need to know of a candidate.
    pub(super) fn side_layout(&self) -> Layout {
        let fields = [
            ("tag", self.core.tag_bits()),
            ("last", 1),
            ("error", 3),
            ("broadcast", 1),
            ("size", 8),
            ("coded_bits", 8),
            ("pair_mask", self.host.stages() - 1),
            ("page", 2),
            ("rnti", MAX_RNTIS * RNTI_BITS),
            ("threshold", confidence::BITS),
            ("penalty", 4),
            ("cell_id", 10),
            ("many_blocks", 1),
            ("low_index", 3),
        ];
        Layout::new(fields.map(|(name, bits)| (name, bits, "")))
    }

    /// Each layout, after the prefix of its constants in the Verilog.
    pub(super) fn layouts(&self) -> [(&str, Layout); 4] {
        [
            ("COMMAND", self.command_layout()),
            ("STATUS", self.status_layout()),
            ("BROADCAST", self.broadcast_layout()),
            ("SIDE", self.side_layout()),
        ]
    }

    /// The ports of the top module.
    pub fn ports(&self) -> Vec<Port> {
        let port = |name: String, is_input, bits| Port { name, is_input, bits };
        let mut ports = vec![port("aclk".into(), true, 1), port("aresetn".into(), true, 1)];
        for (stream, is_input, data, user) in [
            ("s_axis", true, 8 * self.lanes, 0),
            ("s_axis_command", true, self.command_layout().bits(), self.core.tag_bits()),
            ("m_axis", false, DATA_BITS, self.status_layout().bits()),
        ] {
            let signals = [("tdata", data), ("tvalid", 1), ("tready", 1), ("tlast", 1), ("tuser", user)];
            for (signal, bits) in signals.into_iter().filter(|&(_, bits)| bits > 0) {
                ports.push(port(format!("{stream}_{signal}"), is_input != (signal == "tready"), bits));
            }
        }
        ports
    }
}
