//! The bit-true model of the receiver.

use super::layout::DATA_BITS;
use super::{Command, Fault, Receiver};
use crate::code::broadcast::Broadcast;
use crate::code::nr::Format;
use crate::decoder::{self, Decoded, confidence};
use crate::spec::{Options, Spec};

/// What the receiver makes of a command that it carries out.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub spec: Spec,
    pub decoded: Decoded,
    /// What the payload says, if it is the broadcast channel's.
    pub broadcast: Option<Broadcast>,
}

impl Outcome {
    /// Whether a word passes the CRC, whatever its confidence.
    pub fn has_passed(&self) -> bool {
        self.decoded.blocks[0].ok
    }
}

impl Receiver {
    /// The fixed core's code and decoder that equal the receiver for a `command` of this `format`.
    pub fn spec(&self, format: Format, command: &Command) -> Spec {
        let options = Options {
            nr: Some(format.link()),
            a: Some(format.a()),
            e: Some(format.e()),
            rnti: format.rnti(),
            other_rntis: format.rnti().map(|_| command.rntis[1..command.rnti_count.into()].to_vec()),
            min_confidence: Some(confidence::fraction(command.threshold)),
            ..self.decoder.clone()
        };
        Spec::new(&options).expect("the format and the decoder are valid")
    }

    /// Carries out a command on the integers of a `slot`.
    pub fn search(&self, slot: &[i16], command: &Command) -> Result<Outcome, Fault> {
        let format = command.format(slot.len())?;
        let (spec, scrambling) = (self.spec(format, command), command.scrambling());
        let mut llrs = spec.reals(&slot[command.first_llr()..][..format.e()]);
        scrambling.flip(&mut llrs);
        let decoded = decoder::bit_true(&spec).decode(&llrs);
        Ok(Outcome { broadcast: scrambling.unpack(&decoded.payload).1, spec, decoded })
    }

    /// The bits of `m_axis_tuser` for a result, the lowest first.
    pub(super) fn status(&self, result: &Result<Outcome, Fault>, tag: u64) -> Vec<u8> {
        self.status_layout().pack(&match result {
            Err(fault) => [0, fault.number(), 0, 0, 0, tag],
            Ok(Outcome { decoded, .. }) => {
                let confidence = decoded.confidence().unwrap_or(0).into();
                [decoded.ok().into(), 0, decoded.rnti as u64, decoded.graph() as u64, confidence, tag]
            }
        })
    }

    /// The same for `m_axis_tdata`.
    pub(super) fn data(&self, result: &Result<Outcome, Fault>) -> Vec<u8> {
        let mut bits = match result.as_ref().ok().filter(|outcome| outcome.has_passed()) {
            None => Vec::new(),
            Some(Outcome { broadcast: None, decoded, .. }) => decoded.payload.clone(),
            Some(Outcome { broadcast: Some(block), .. }) => {
                let mib = block.mib.iter().rfold(0, |word, &bit| word << 1 | u64::from(bit));
                let timing = [block.half_frame, block.k_ssb_msb, block.ssb_index].map(u64::from);
                self.broadcast_layout().pack(&[mib, block.sfn.into(), timing[0], timing[1], timing[2]])
            }
        };
        bits.resize(DATA_BITS, 0);
        bits
    }
}
