//! The encoder that goes with a fixed core.

use super::sideband::{Part, Word};
use super::{CoreSpec, Streams};
use crate::code::nr::RNTI_BITS;

/// It takes payloads as the decoder gives them.
#[derive(Clone, Copy, Debug)]
pub struct Encoder<'a> {
    pub core: &'a CoreSpec,
}

impl<'a> Encoder<'a> {
    pub(super) fn new(core: &'a CoreSpec) -> Self {
        Self { core }
    }

    pub fn name(&self) -> String {
        format!("{}_encoder", self.core.name())
    }

    /// The code bits of a beat. At twice the decoder's lanes, transform and output together take
    /// no longer than the decoder.
    pub fn output_bits(&self) -> usize {
        (2 * self.core.lanes()).max(8)
    }

    pub fn input_beats(&self) -> usize {
        self.core.output_beats()
    }

    pub fn output_beats(&self) -> usize {
        self.core.own().chain().transmitted_bits().div_ceil(self.output_bits())
    }

    /// From one frame to the next, if neither stream waits.
    pub fn interval(&self) -> usize {
        self.input_beats().max(1 + self.core.own().code().stages() + self.output_beats())
    }

    pub fn streams(&self) -> Streams {
        let tag = (Part::Tag, self.core.tag_bits());
        Streams {
            input_bits: self.core.output_bits(),
            output_bits: self.output_bits(),
            user: Word::new([tag, (Part::Rnti, usize::from(self.core.takes_rnti()) * RNTI_BITS)]),
            status: Word::new([(Part::Good, 1), (Part::FramingError, 1), (Part::Reserved, 6), tag]),
            in_band: false,
        }
    }
}
