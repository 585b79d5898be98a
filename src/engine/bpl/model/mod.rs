//! The serial BP list decoder that the generator emits, bit for bit.

mod arithmetic;
mod kernel;
mod kicks;
mod list;
mod plain;
mod real;
mod run;
mod schedule;
mod vector;

pub use arithmetic::{Arithmetic, Channel, FixedPoint};
pub use kernel::{Decision, Kernel, Message};
pub use list::ListDecoder;
pub use plain::Plain;
pub use real::{FloatMinSum, SumProduct};
pub use schedule::StopTests;
pub use vector::InstructionSet;

use super::Decoder;
use crate::spec::Spec;

/// The readable specification of the core.
pub type Model = ListDecoder<Plain<FixedPoint>>;

impl Model {
    pub fn plain(spec: &Spec) -> Self {
        Self::new(spec, Plain::new(spec, FixedPoint::new(spec)))
    }
}

/// The fastest decoder that equals the core.
pub fn bit_true(spec: &Spec) -> Box<dyn Decoder> {
    let vector = InstructionSet::available().into_iter().find_map(|set| set.decoder(spec));
    vector.unwrap_or_else(|| Box::new(Model::plain(spec)))
}

/// The core's schedule and offsets on real messages, which shows what quantisation costs.
pub fn float_min_sum(spec: &Spec) -> Box<dyn Decoder> {
    Box::new(ListDecoder::new(spec, Plain::new(spec, FloatMinSum::new(spec))))
}

/// The core's schedule with the exact sum-product rule.
pub fn exact(spec: &Spec) -> Box<dyn Decoder> {
    Box::new(ListDecoder::new(spec, Plain::new(spec, SumProduct::new(spec))))
}
