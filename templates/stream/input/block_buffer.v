// Holds the LLRs of one block in registers, as bit planes, while the engine decodes the block before.
{%- if p.scales %}
// Gain control halves them in place, and then clips them to the Q bits of a message.
{%- endif %}
module block_buffer (
    input  wire clk_i,
{%- if p.input == Input::Banked %}

    // Each bank reads and writes one of its rows in a cycle. Bit b of bank i is bit b * BANKS + i.
    input  wire [N-1:0] read_i,  // the positions to read
    output wire [STORED_BITS*BANKS-1:0] olds_o,  // what each bank holds at the position that it reads
    input  wire [N-1:0] write_i,  // the positions to write
    input  wire [STORED_BITS*BANKS-1:0] sums_i,
{%- else %}
    input  wire in_take_i,
{%- if p.input == Input::Addressed %}
    input  wire [BEAT_INDEX_BITS-1:0] in_index_i,  // the beat's number in its frame
{%- endif %}
    input  wire [STORED_BITS*LANES-1:0] in_beat_i,
{%- endif %}
{% if p.scales %}
    input  wire gain_halve_i,
    input  wire gain_clip_i,
{%- endif %}
    output wire [Q*N-1:0] out_llrs_o  // bit b of the engine's row i is bit b * N + i
);
  wire [N-1:0] planes[0:STORED_BITS-1];
{%- if p.input == Input::Addressed %}
  wire [N/LANES-1:0] write = {{ verilog::widen("in_take_i", 1, p.core.length() / p.core.lanes()) }} << in_index_i;
{%- endif %}
{%- if p.scales %}
  wire [PLANE_BITS-1:0] held[0:STORED_BITS-1];
  // A magnitude that is too large for a message is clipped.
  wire [PLANE_BITS-1:0] clip = {PLANE_BITS{gain_clip_i}} & ({{ p.any_plane(p.core.own().quant().bits() - 1) }});
  // Halving truncates, but leaves a magnitude of 1 as it is, so that no LLR is erased.
  wire [PLANE_BITS-1:0] is_one = held[0] & ~({{ p.any_plane(1) }});
{%- endif %}

  genvar b;
  generate
    for (b = 0; b < STORED_BITS; b = b + 1) begin : g_plane
{%- if p.scales %}
      wire [PLANE_BITS-1:0] halved =
          (b == 0) ? (held[1] | is_one) : (b < STORED_BITS - 2) ? held[(b+1)%STORED_BITS] : {PLANE_BITS{1'b0}};
{% endif %}
      {{ p.plane_module() }} {{ p.plane_parameters() }}u_plane (
{%- if p.input == Input::Banked %}
          .beat_i(sums_i[b*BANKS+:BANKS]),
          .old_o(olds_o[b*BANKS+:BANKS]),
{%- else %}
          .write_i({% if p.input == Input::Addressed %}write{% else %}in_take_i{% endif %}),
          .beat_i(in_beat_i[b*LANES+:LANES]),
{%- endif %}
          .held_o?(held[b]),
          .data_o(planes[b]),
          .*
      );
    end
  endgenerate

  // A message has the sign, and the low bits of the magnitude.
  assign out_llrs_o = {{ p.message_planes() }};
endmodule
