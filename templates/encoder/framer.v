{%- let streams = p.streams() -%}
// The input stream's handshake: cuts the beats into payloads{% if p.programmable() %}, whose sizes come from the table{% endif %}.
//
// A frame ends at tlast or after its last beat, whichever is first; if the two differ it is
{%- if p.in_band() %}
// malformed. The rest of a packet that is too long is dropped, so each packet gives one result.
{%- else %}
// malformed. After a frame without tlast, a packet end that is shorter than a frame is that
// frame's overflow, and gives no result.
{%- endif %}
{%- if p.programmable() %}
//
// A frame for an empty entry has no size, and ends at tlast.{% if !p.in_band() %} An overflow's tuser means nothing, so
// it counts as such a frame unless it names a payload that is as long as the one before.{% endif %}
{%- endif %}
module framer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_last_i,
    input  wire [{{ streams.user.bits() - 1 }}:0] in_user_i,
{%- if p.in_band() %}
    input  wire [{{ streams.input_bits / 8 - 1 }}:0] in_lanes_i,  // a last beat that lacks a byte of the payload is too short
{%- endif %}
{% if p.programmable() %}
    // The entry that a first beat names, and the time for which a frame uses it.
    output wire [ENTRY_BITS-1:0] code_entry_o,
    input  wire code_enabled_i,
    input  wire [12:0] code_payload_i,
    output wire out_begin_o,
    output wire out_end_o,
{% endif %}
    output wire out_take_o,
    output reg  [{{ p.beat_bits() - 1 }}:0] out_beat_o,

    // The frame that is held until out_ready_i.
    output wire out_valid_o,
{%- for signal in p.held() %}
    output reg  {{ signal.range() }}out_{{ signal.name }}_o,
{%- endfor %}
    input  wire out_ready_i
);
  localparam BEAT_BITS = {{ p.beat_bits() }};
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1;

  reg unterminated_q;  // the last frame had no tlast
  reg ended_q, overflow_q;
{% if p.programmable() %}
  localparam SIZE_BITS = 13;
  localparam [SIZE_BITS-1:0] W = {{ streams.input_bits }};

  reg first_q;
  reg [SIZE_BITS-1:0] size_q, left_q;  // the latest frame's payload bits, and those still to come

  wire first = first_q;
  wire [{{ ENTRY_BITS - 1 }}:0] wanted = in_user_i{{ streams.user.select(Part::Entry) }};
  wire usable = (wanted < {{ ENTRY_BITS }}'d{{ p.map().entries() }}) && code_enabled_i && !(unterminated_q && (code_payload_i < size_q));
  wire empty = first ? !usable : out_empty_o;
  wire [SIZE_BITS-1:0] left = first ? code_payload_i : left_q;
  wire complete = !empty && (left <= W);
{%- if p.in_band() %}
  wire [SIZE_BITS-1:0] last_byte = ((left - 1'b1) & (W - 1'b1)) >> 3;
  wire [{{ streams.input_bits / 8 - 1 }}:0] kept = in_lanes_i >> last_byte;
  wire unused_lanes = ^kept;
{%- endif %}
  wire malformed = !empty && {% if p.in_band() %}((complete ^ in_last_i) || (in_last_i && !kept[0])){% else %}(complete ^ in_last_i){% endif %};

  assign code_entry_o = wanted[ENTRY_BITS-1:0];
  assign out_begin_o = out_take_o && first && !empty;
  assign out_end_o = ended_q && !out_empty_o && (overflow_q || out_ready_i);
{%- else %}
  localparam [BEAT_BITS-1:0] LAST = {{ p.encoder.input_beats(p.spec) - 1 }};

  wire first = out_beat_o == FIRST;
  wire complete = out_beat_o == LAST;
{%- if p.in_band() %}
  wire unused_lanes = ^in_lanes_i;
  wire malformed = (complete ^ in_last_i) || (in_last_i && !in_lanes_i[{{ (p.spec.chain().payload_bits() - 1) % streams.input_bits / 8 }}]);
{%- else %}
  wire malformed = complete ^ in_last_i;
{%- endif %}
{%- endif %}

  wire ending = complete || in_last_i;
  wire room = !out_valid_o || out_ready_i;
{% if p.in_band() %}
  assign in_ready_o = (room || unterminated_q) && rst_ni;
  assign out_take_o  = room && in_valid_i && !unterminated_q;
{%- else %}
  assign in_ready_o = room && rst_ni;
  assign out_take_o  = room && in_valid_i;
{%- endif %}
  assign out_valid_o  = ended_q && !overflow_q;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      out_beat_o <= FIRST;
{%- if p.programmable() %}
      first_q <= 1'b1;
{%- endif %}
      unterminated_q <= 1'b0;
      ended_q <= 1'b0;
    end else begin
      if (out_take_o) out_beat_o <= ending ? FIRST : (out_beat_o + ONE);
{%- if p.programmable() %}
      if (out_take_o) first_q <= ending;
{%- endif %}
      if (out_take_o && ending) unterminated_q <= !in_last_i;
{%- if p.in_band() %}
      if (unterminated_q && in_valid_i && in_last_i) unterminated_q <= 1'b0;
{%- endif %}
      if (room) ended_q <= out_take_o && ending;
    end

    if (out_take_o) begin
      out_malformed_o <= malformed;
      overflow_q <= unterminated_q && in_last_i && !complete;
{%- if p.programmable() %}
      left_q <= left - W;
{%- endif %}
    end
    if (out_take_o && first) begin
      out_tag_o <= in_user_i{{ streams.user.select(Part::Tag) }};
{%- if p.core.takes_rnti() %}
      out_rnti_o <= in_user_i{{ streams.user.select(Part::Rnti) }};
{%- endif %}
{%- if p.programmable() %}
      out_entry_o <= code_entry_o;
      out_empty_o <= empty;
      size_q <= code_payload_i;
{%- endif %}
    end
  end

`ifndef SYNTHESIS
  {{ p.assert("only_what_is_held_is_released", "out_valid_o || !out_ready_i") }}
`endif
endmodule
