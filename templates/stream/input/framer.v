{%- let recovers = p.core.has_rate_recovery() -%}
// Cuts the input stream's beats into frames of LLRs{% if p.programmable %}, whose lengths come from the table{% endif %}.
// It offers each {% if recovers %}beat to rate recovery{% else %}whole frame to the next stage{% endif %}, with the frame's side fields.
module framer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_last_i,
    input  wire [USER_BITS-1:0] in_user_i,
{%- if p.streams.in_band %}
    input  wire [LANES-1:0] in_lanes_i,  // the lanes that the beat has
{%- endif %}
{% if p.programmable %}
    // The table entry that a frame's first beat names.
    output wire [ENTRY_BITS-1:0] code_entry_o,
    input  wire code_enabled_i,
    input  wire [CODE_LAST_LLR_BITS-1:0] code_last_llr_i,
{%- if recovers %}
    input  wire [CODE_LINK_BITS-1:0] code_link_i,
{%- else if p.masks_lanes %}
    input  wire [CODE_STAGES_BITS-1:0] code_stages_i,
{%- endif %}
    output wire out_begin_o,  // a frame begins to use its table entry
{% endif %}
    // The beat that is taken in this cycle.
    output wire out_take_o,
{%- if p.core.has_gain_control() && !recovers %}
    output wire out_closing_o,  // the beat ends its frame
{%- endif %}
{%- if p.masks_lanes %}
    output wire [LANES-1:0] out_used_o,  // the lanes that belong to the frame
{%- endif %}
{%- if !recovers && (p.programmable || p.core.in_memory()) %}
    output wire [BEAT_INDEX_BITS-1:0] out_index_o,  // the beat's number in its frame
{%- endif %}

    // The {% if recovers %}beat{% else %}frame{% endif %} that is held until out_ready_i.
    output reg  out_valid_o,
{%- if recovers %}
    output reg  out_ending_o,  // the beat ends its frame
{%- if p.programmable %}
    output reg  [BEAT_INDEX_BITS-1:0] out_index_o,  // the beat's number in its frame
    output reg  out_plain_o,  // the frame needs no rate recovery
{%- endif %}
{%- endif %}
    output wire [FRAME_SIDE_BITS-1:0] out_side_o,
    input  wire out_ready_i
);
{%- if p.streams.in_band %}
  localparam [LANES-1:0] FIRST_LANE = 1;
{%- endif %}
{%- if p.programmable %}

  reg [FRAME_BEAT_BITS-1:0] last_llr_q;  // the number of the latest frame's last LLR
  reg completing_q;  // the beat on offer holds that LLR

  wire [FRAME_BEAT_BITS-1:0] last_llr = offer_first ? code_last_llr_i : last_llr_q;
  wire [FRAME_BEAT_BITS-1:0] code_last_beat = code_last_llr_i >> LANES_LOG2;
  wire offer_shorter = code_last_beat < (last_llr_q >> LANES_LOG2);
  wire offer_complete = offer_first ? (code_last_beat == 0) : completing_q;
{%- if p.streams.in_band %}
  wire [FRAME_BEAT_BITS-1:0] last_lane = last_llr & ~({FRAME_BEAT_BITS{1'b1}} << LANES_LOG2);
{%- endif %}
{%- else %}

  wire offer_complete = offer_beat == LAST_BEAT;
{%- endif %}
{%- if p.streams.in_band %}
  wire offer_whole = |((in_lanes_i >> {% if p.programmable %}last_lane{% else %}LAST_LANE{% endif %}) & FIRST_LANE);
{%- endif %}
  wire offer_room = !out_valid_o{% if recovers %} || out_ready_i{% endif %};

  delimiter u_delimiter (.offer_*(offer_*), .held_*(held_*), .*);

  assign out_side_o = { {%- for name in p.side_fields() %}held_{{ name }}{% if !loop.last %}, {% endif %}{% endfor %}};
{%- if !recovers && (p.programmable || p.core.in_memory()) %}
  assign out_index_o = offer_beat[BEAT_INDEX_BITS-1:0];
{%- endif %}
{%- if p.core.has_gain_control() && !recovers %}
  assign out_closing_o = offer_ending;
{%- endif %}
{%- if p.masks_lanes && p.programmable %}
  assign out_used_o = ~({LANES{1'b1}} << (1 << code_stages_i));
{%- else if p.masks_lanes %}
  assign out_used_o = offer_ending ? ({LANES{1'b1}} >> (LANES - 1 - LAST_LANE)) : {LANES{1'b1}};
{%- endif %}

  always @(posedge clk_i) begin
    if (!rst_ni) out_valid_o <= 1'b0;
    else if (out_take_o) out_valid_o <= {% if recovers %}1'b1{% else %}offer_ending{% if !p.passes_overflow %} && !offer_overflow{% endif %}{% endif %};
    else if (out_ready_i) out_valid_o <= 1'b0;
{%- if recovers || p.programmable %}

    if (out_take_o) begin
{%- if p.programmable %}
      last_llr_q <= last_llr;
      completing_q <= (offer_beat + 1'b1) == (last_llr >> LANES_LOG2);
{%- endif %}
{%- if recovers %}
      out_ending_o <= offer_ending;
{%- if p.programmable %}
      out_index_o <= offer_beat[BEAT_INDEX_BITS-1:0];
      if (offer_first) out_plain_o <= !out_begin_o || (code_link_i == LINK_PLAIN);
{%- endif %}
{%- endif %}
    end
{%- endif %}
  end

`ifndef SYNTHESIS
  assert only_what_is_held_is_released (.holds_i(out_valid_o || !out_ready_i), .*);
`endif
endmodule
