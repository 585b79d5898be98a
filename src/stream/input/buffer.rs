//! The registers that hold a block for an engine that takes all LLRs at once.

use crate::core::table::Port;
use crate::core::{CoreSpec, Input, Top};
use crate::hdl::{Stream, render, verilog};

struct Buffer<'a> {
    core: &'a CoreSpec,
    input: Input,
    /// Whether gain control scales the block in place.
    scales: bool,
}

/// Adds the module of one bit plane, and gives the header and the text of the module that holds all planes.
pub(super) fn modules(core: &CoreSpec, top: &mut Top, header: &str) -> (String, String) {
    let p = &Buffer { core, input: core.input(), scales: core.has_gain_control() };
    let bits = if p.input == Input::Shifting { core.input_beats() * core.lanes() } else { core.length() };
    let header = format!("{header}localparam PLANE_BITS = {bits};  // the LLRs that the buffer holds\n");
    top.add(&header, &render!(p: Buffer<'a>, "stream/input/buffer.v"));
    (header, render!(p: Buffer<'a>, "stream/input/block_buffer.v"))
}

/// Adds the stage that undoes the bit reversal of a table's plain codes, whose lengths differ.
pub(super) fn build_bit_reversal(core: &CoreSpec, top: &mut Top, stream: &mut Stream) {
    let p = &Buffer { core, input: core.input(), scales: false };
    top.add("", &render!(p: Buffer<'a>, "stream/input/reverser.v"));
    top.stage(stream, "natural", "", &render!(p: Buffer<'a>, "stream/input/bit_reversal.v"));
    top.read_table("code", Port::Buffered, stream);
}

impl Buffer<'_> {
    /// Synthesis maps a `buffer` for area. A plane of the banks lies on the path through their adders.
    fn plane_module(&self) -> &str {
        if self.input == Input::Banked { "bank_plane" } else { "buffer" }
    }

    /// The parameters of plane `b`.
    fn plane_parameters(&self) -> String {
        let certain = self.wires_shortening().then_some(".CERTAIN(b < Q - 1)");
        let scaling = self.scales.then_some(".HALVES(b < STORED_BITS - 1), .CLIPS(b < Q - 1)");
        let all: Vec<&str> = certain.into_iter().chain(scaling).collect();
        if all.is_empty() { String::new() } else { format!("#({}) ", all.join(", ")) }
    }

    /// The LLRs whose magnitude has a bit set in plane `lowest` or above.
    fn any_plane(&self, lowest: usize) -> String {
        let planes = (lowest..super::stored_bits(self.core) - 1).map(|plane| format!("held[{plane}]"));
        Some(verilog::any(planes)).filter(|text| !text.is_empty()).unwrap_or("{PLANE_BITS{1'b0}}".into())
    }

    /// The planes of a message: the low bits of the magnitude, and the sign.
    fn message_planes(&self) -> String {
        let magnitude = (0..self.core.own().quant().bits() - 1).map(|plane| format!("planes[{plane}]"));
        verilog::concat(magnitude.chain(["planes[STORED_BITS-1]".into()]))
    }

    /// Whether the wiring of a shift register has shortened bits to fill in.
    fn wires_shortening(&self) -> bool {
        self.input == Input::Shifting && !self.core.own().chain().shortened().is_empty()
    }

    /// The bit of a plane that each of the engine's rows takes.
    fn rows(&self) -> String {
        let chain = self.core.own().chain();
        let mut places: Vec<_> = (0..self.core.length()).map(Ok).collect();
        if self.input == Input::Shifting {
            places.fill(Err("1'b0"));
            chain.shortened().iter().for_each(|&position| places[position] = Err("CERTAIN"));
            chain.slots().iter().flatten().enumerate().for_each(|(at, slot)| places[slot.position] = Ok(at));
        }
        verilog::gather_or("data_q", &self.core.row_order().shuffle(&places))
    }
}
