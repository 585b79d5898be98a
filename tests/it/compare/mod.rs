//! The decoders that the core is compared with.

mod commands;
mod curves;
mod definitions;
mod graphs;
mod sparse;

use crate::channel::{Channel, Frame, Stream};
use crate::decoder::Decoder;
use crate::reference::DecoderChoice;
use crate::spec::{Options, Spec};

/// `choice` is the decoder's name, and then its options as `; key = value`.
fn decoder(spec: &Spec, choice: &str) -> Box<dyn Decoder> {
    let (name, options) = choice.split_once(';').unwrap_or((choice, ""));
    let text = format!("decoder = '{name}'\n{}", options.replace(';', "\n"));
    let paths = toml::from_str::<Options>(&text).unwrap().paths;
    let spec = paths.map_or(spec.clone(), |_| Spec::new(&Options { paths, ..spec.options() }).unwrap());
    toml::from_str::<DecoderChoice>(&text).unwrap().build(&spec).unwrap()
}

fn frames(spec: &Spec, ebn0_db: f64, count: u64) -> impl Iterator<Item = Frame> {
    let channel = Channel::new(spec.chain().rate(), ebn0_db, 7, Stream::Measurement);
    (0..count).map(move |index| channel.frame(spec.chain(), index))
}

fn block_errors(spec: &Spec, choice: &str, ebn0_db: f64, count: u64) -> usize {
    let mut decoder = decoder(spec, choice);
    let wrong = |frame: &Frame| {
        let decoded = decoder.decode(&frame.llrs);
        !decoded.ok() || decoded.payload != frame.payload
    };
    frames(spec, ebn0_db, count).filter(wrong).count()
}

/// The squared Euclidean distance between a codeword's symbols and the LLRs.
fn distance(codeword: &[u8], llrs: &[f32]) -> f64 {
    codeword.iter().zip(llrs).map(|(&bit, &llr)| (f64::from(llr) - 1.0 + 2.0 * f64::from(bit)).powi(2)).sum()
}
