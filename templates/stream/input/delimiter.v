// Runs the input stream's handshake for a framer, finds where each frame ends, and keeps its settings.
//
// A frame ends at tlast or after its last beat, whichever is first. It is malformed if the two differ.
{%- if p.streams.in_band %}
// The rest of a packet that is too long is dropped, so each packet gives one result.
{%- else %}
// After a frame without tlast, a packet end that is shorter than a frame is that frame's overflow,
// and gives no result. So a packet that is too short, too long or without tlast harms only itself.
{%- endif %}
{%- if p.programmable %}
//
// A frame for an empty table entry has no length, and ends at tlast.
{%- if !p.streams.in_band %} An overflow's tuser means nothing,
// so the overflow counts as such a frame unless it names a code that is as long as the one before.
{%- endif %}
{%- endif %}
module delimiter (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_last_i,
    input  wire [USER_BITS-1:0] in_user_i,

    // The beat on offer.
    input  wire offer_room_i,  // the next stage can take the beat
    input  wire offer_complete_i,  // by the code's length, the beat is its frame's last
{%- if p.streams.in_band %}
    input  wire offer_whole_i,  // the beat has the lane in which the frame ends
{%- endif %}
{%- if p.programmable %}
    input  wire offer_shorter_i,  // the entry that the beat names has shorter frames than the latest one
    input  wire code_enabled_i,
    output wire [ENTRY_BITS-1:0] code_entry_o,
    output wire out_begin_o,  // a frame begins to use that entry
{%- endif %}
    output wire out_take_o,
    output reg  {% if p.programmable %}offer_first_o,  // the beat begins a frame
    output reg  {% endif %}[FRAME_BEAT_BITS-1:0] offer_beat_o,  // the beat's number in its frame
    output wire offer_ending_o,  // the beat ends its frame
{%- if !p.passes_overflow %}
    output wire offer_overflow_o,  // the beat ends the rest of a packet that was too long
{%- endif %}

    // The frame of the beat that was taken last.
{%- if p.passes_overflow %}
    output reg  held_overflow_o,  // the frame is the rest of a packet that was too long
{%- endif %}
{%- if p.programmable %}
    output reg  held_empty_o,  // the frame's table entry holds no code
    output reg  [ENTRY_BITS-1:0] held_entry_o,
{%- endif %}
{%- for part in p.settings() %}
    output reg  [USER_{{ part }}_BITS-1:0] held_{{ part|lower }}_o,
{%- endfor %}
    output reg  held_malformed_o
);
{%- let first = p.first_flag() %}
{%- if !p.programmable %}
  reg first_q;  // the beat on offer begins a frame
{%- endif %}
  reg unterminated_q;  // the latest frame had no tlast
{% if p.programmable %}
  wire [USER_ENTRY_BITS-1:0] wanted = in_user_i[USER_ENTRY+:USER_ENTRY_BITS];
  wire known = {1'b0, wanted} < ENTRIES[USER_ENTRY_BITS:0];
  wire usable = known && code_enabled_i && !(unterminated_q && offer_shorter_i);
  wire empty = offer_first_o ? !usable : held_empty_o;

  assign code_entry_o = {% if p.masks_lanes %}!offer_first_o ? held_entry_o : {% endif %}wanted[ENTRY_BITS-1:0];
  assign out_begin_o = out_take_o && offer_first_o && !empty;
{% endif %}
  wire complete = {% if p.programmable %}!empty && {% endif %}offer_complete_i;
  wire misframed = (complete != in_last_i){% if p.streams.in_band %} || (in_last_i && !offer_whole_i){% endif %};
  wire overflow = unterminated_q && in_last_i && !complete;

  // Ready is low during a reset, because a source may leave reset before the core does.
  assign in_ready_o = {% if p.streams.in_band %}(offer_room_i || unterminated_q){% else %}offer_room_i{% endif %} && rst_ni;
  assign out_take_o = offer_room_i && in_valid_i{% if p.streams.in_band %} && !unterminated_q{% endif %};
  assign offer_ending_o = complete || in_last_i;
{%- if !p.passes_overflow %}
  assign offer_overflow_o = overflow;
{%- endif %}

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      offer_beat_o <= 0;
      {{ first }} <= 1'b1;
      unterminated_q <= 1'b0;
    end else if (out_take_o) begin
      offer_beat_o <= offer_ending_o ? {FRAME_BEAT_BITS{1'b0}} : (offer_beat_o + 1'b1);
      {{ first }} <= offer_ending_o;
      if (offer_ending_o) unterminated_q <= !in_last_i;
    end
{%- if p.streams.in_band %}
    if (unterminated_q && in_valid_i && in_last_i) unterminated_q <= 1'b0;
{%- endif %}

    if (out_take_o) held_malformed_o <= {% if p.programmable %}!empty && {% endif %}misframed;
{%- if p.passes_overflow %}
    if (out_take_o) held_overflow_o <= overflow;
{%- endif %}
    if (out_take_o && {{ first }}) begin
{%- for part in p.settings() %}
      held_{{ part|lower }}_o <= in_user_i[USER_{{ part }}+:USER_{{ part }}_BITS];
{%- endfor %}
{%- if p.programmable %}
      held_entry_o <= code_entry_o;
      held_empty_o <= empty;
{%- endif %}
    end
  end

`ifndef SYNTHESIS
  assert a_frame_begins_at_beat_zero (.holds_i(!{{ first }} || (offer_beat_o == 0)), .*);
`endif
endmodule
