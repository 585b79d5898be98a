//! The C header that writes a packet's header and reads its trailer, under `--sideband in-band`.

use askama::Template;

use super::Folder;
use crate::code::nr::RNTI_BITS;
use crate::core::sideband::{Part, Word};
use crate::core::{CoreSpec, Streams};

#[derive(Template)]
#[template(path = "package/packets.h", escape = "none")]
struct Context {
    name: String,
    streams: Streams,
}

pub fn add(core: &CoreSpec, folder: &mut Folder) {
    let encoder = core.encoder().map(|encoder| (encoder.name(), encoder.streams()));
    let tops = [(core.name().to_owned(), core.streams())].into_iter().chain(encoder);
    for (name, streams) in tops.filter(|(_, streams)| streams.in_band) {
        folder.add(format!("include/{name}_packets.h"), crate::hdl::text(&Context { name, streams }));
    }
}

impl Context {
    fn header(&self) -> Vec<Field> {
        fields(&self.streams.user)
    }

    fn trailer(&self) -> Vec<Field> {
        fields(&self.streams.status)
    }
}

/// A member of a C structure, and its place in a word.
struct Field {
    name: String,
    low: usize,
    bits: usize,
    /// `Some` for an array.
    count: Option<usize>,
}

fn fields(word: &Word) -> Vec<Field> {
    let field = |&(part, bits): &(Part, usize)| {
        let count = (part == Part::Rnti).then_some(bits / RNTI_BITS);
        Field { name: part.identifier(), low: word.low(part), bits: bits / count.unwrap_or(1), count }
    };
    word.parts().iter().filter(|(part, _)| *part != Part::Reserved).map(field).collect()
}

impl Field {
    fn kind(&self) -> String {
        format!("uint{}_t", self.bits.next_power_of_two().max(8))
    }

    fn declaration(&self) -> String {
        let size = self.count.map_or(String::new(), |count| format!("[{count}]"));
        format!("{} {}{size}", self.kind(), self.name)
    }

    /// Each value's expression, and its lowest bit.
    fn members(&self) -> Vec<(String, usize)> {
        let Some(count) = self.count else { return vec![(self.name.clone(), self.low)] };
        (0..count).map(|index| (format!("{}[{index}]", self.name), self.low + index * self.bits)).collect()
    }
}
