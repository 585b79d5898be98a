//! Models that equal the belief-propagation list (BPL) engine bit for bit.
//!
//! [`ListDecoder`] takes a block through the graphs, and a [`Kernel`] holds the messages. The plain kernel is
//! the definition, and the vector kernel is the fast one. The tests check each against the other.

mod arithmetic;
mod kernel;
mod kicks;
mod list;
mod plain;
mod real;
mod run;
mod schedule;
mod vector;

pub use arithmetic::{Arithmetic, FixedPoint};
pub use kernel::{Decision, Kernel, Message};
pub use list::ListDecoder;
pub use plain::Plain;
pub use real::{FloatMinSum, SumProduct};
pub use schedule::StopTests;
pub use vector::InstructionSet;

use crate::decoder::{BlockDecoder, Decoder, ModelKind};
use crate::engine::bpl::BplSpec;
use crate::stream::input::Channel;

/// The plain model, which is the readable specification of the engine.
pub type Model = ListDecoder<Plain<FixedPoint>>;

impl Model {
    pub fn plain(spec: &BplSpec) -> Self {
        Self::new(spec, Plain::new(spec, FixedPoint::new(spec)))
    }
}

/// A decoder that equals the engine. A code that is too short for vectors gets the plain model.
pub fn bit_true(spec: &BplSpec, kind: ModelKind) -> Box<dyn BlockDecoder> {
    let vector = match kind {
        ModelKind::Fast => InstructionSet::available().into_iter().find_map(|set| set.decoder(spec)),
        ModelKind::Plain => None,
    };
    vector.unwrap_or_else(|| Box::new(Model::plain(spec)))
}

/// The core's schedule and offsets on real messages, which shows what quantisation costs.
pub fn float_min_sum(spec: &BplSpec) -> Box<dyn Decoder> {
    Box::new(ListDecoder::new(spec, Plain::new(spec, FloatMinSum::new(spec))))
}

/// The core's schedule with the exact sum-product rule.
pub fn exact(spec: &BplSpec) -> Box<dyn Decoder> {
    Box::new(ListDecoder::new(spec, Plain::new(spec, SumProduct::new(spec))))
}
