// Cuts the beats of an input stream into frames that may follow each other without a gap{% if p.programmable %}, whose sizes come from the table{% endif %}.
// It offers each whole frame to the next stage, and drops the rest of a packet that was too long.
module framer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_last_i,
    input  wire [USER_BITS-1:0] in_user_i,
{%- if p.streams.in_band %}
    input  wire [KEPT_LANES-1:0] in_lanes_i,  // the bytes that the beat has
{%- endif %}
{% if p.programmable %}
    // The table entry that a frame's first beat names.
    output wire [ENTRY_BITS-1:0] code_entry_o,
    input  wire code_enabled_i,
    input  wire [CODE_PAYLOAD_BITS-1:0] code_payload_i,
    output wire out_begin_o,  // a frame begins to use its table entry
    output wire out_end_o,  // a frame no longer uses its table entry
{% endif %}
    // The beat that is taken in this cycle.
    output wire out_take_o,
    output wire [FRAME_BEAT_BITS-1:0] out_beat_o,  // the beat's number in its frame

    // The frame that is held until out_ready_i.
    output wire out_valid_o,
    output wire out_malformed_o,
{%- for part in p.settings() %}
    output wire [USER_{{ part }}_BITS-1:0] out_{{ part|lower }}_o,
{%- endfor %}
{%- if p.programmable %}
    output wire out_empty_o,
    output wire [ENTRY_BITS-1:0] out_entry_o,
{%- endif %}
    input  wire out_ready_i
);
{%- if p.streams.in_band %}
  localparam [KEPT_LANES-1:0] FIRST_LANE = 1;
{%- endif %}
{%- if p.programmable %}
  localparam [CODE_PAYLOAD_BITS-1:0] BEAT_SIZE = IN_DATA_BITS;

  reg [CODE_PAYLOAD_BITS-1:0] size_q, left_q;  // the latest frame's payload bits, and those still to come

  wire [CODE_PAYLOAD_BITS-1:0] left = offer_first ? code_payload_i : left_q;
  wire offer_shorter = code_payload_i < size_q;
  wire offer_complete = left <= BEAT_SIZE;
{%- if p.streams.in_band %}
  wire [CODE_PAYLOAD_BITS-1:0] last_lane = ((left - 1'b1) & (BEAT_SIZE - 1'b1)) >> 3;
{%- endif %}

  always @(posedge clk_i) begin
    if (out_take_o) left_q <= left - BEAT_SIZE;
    if (out_take_o && offer_first) size_q <= code_payload_i;
  end
{% else %}

  wire offer_complete = out_beat_o == LAST_BEAT;
{%- endif %}
{%- if p.streams.in_band %}
  wire offer_whole = |((in_lanes_i >> {% if p.programmable %}last_lane{% else %}LAST_LANE{% endif %}) & FIRST_LANE);
{%- endif %}
  wire offer_room = !out_valid_o || out_ready_i;

  delimiter u_delimiter (.offer_beat_o(out_beat_o), .offer_*(offer_*), .held_overflow_o(overflow), .held_*(out_*), .*);

  reg ended_q;  // a frame or an overflow has ended, and is still held

  always @(posedge clk_i) begin
    if (!rst_ni) ended_q <= 1'b0;
    else if (offer_room) ended_q <= out_take_o && offer_ending;
  end

  assign out_valid_o = ended_q && !overflow;
{%- if p.programmable %}
  assign out_end_o = ended_q && !out_empty_o && (overflow || out_ready_i);
{%- endif %}

`ifndef SYNTHESIS
  assert only_what_is_held_is_released (.holds_i(out_valid_o || !out_ready_i), .*);
`endif
endmodule
