// The input stream's handshake: cuts the beats into frames{% if p.programmable() %}, whose lengths come from the table{% endif %}.
//
// A frame ends at tlast or after its last beat, whichever is first; if the two differ it is
{%- if p.in_band() %}
// malformed. The rest of a packet that is too long is dropped, so each packet gives one result.
{%- else %}
// malformed. After a frame without tlast, a packet end that is shorter than a frame is that
// frame's overflow, and gives no result. So a packet that is too short, too long or without tlast
// harms only itself.
{%- endif %}
{%- if p.programmable() %}
//
// A frame for an empty entry has no length, and ends at tlast.{% if !p.in_band() %} An overflow's tuser means nothing,
// so it counts as such a frame unless it names a code that is as long as the one before.{% endif %}
{%- endif %}
module framer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire in_last_i,
    input  wire [USER_BITS-1:0] in_user_i,
{%- if p.in_band() %}
    input  wire [LANES-1:0] in_lanes_i,  // a last beat that lacks one of the frame's is too short
{%- endif %}
{% if p.programmable() %}
    // The entry that a first beat names.
    output wire [ENTRY_BITS-1:0] code_entry_o,
{%- for signal in p.port(Port::Offered) %}
    input  wire {{ signal.range() }}code_{{ signal.name }}_i,
{%- endfor %}
    output wire out_begin_o,  // a frame begins to use it
{% endif %}
    output wire out_take_o,
{%- if p.has_gain_control() && !p.has_rate_recovery() %}
    output wire out_closing_o,  // the beat ends its frame
{%- if !p.in_memory() %}
    output wire [LANES-1:0] out_used_o,  // the lanes that belong to the frame
{%- endif %}
{%- endif %}
{%- if p.indexes() %}
    output {% if p.has_rate_recovery() %}reg {% else %}wire{% endif %} [{{ p.index_bits() - 1 }}:0] out_index_o,  // of the beat that is {% if p.has_rate_recovery() %}held{% else %}taken{% endif %}
{%- endif %}

    // The {% if p.has_rate_recovery() %}beat{% else %}frame{% endif %} that is held until out_ready_i.
    output reg  out_valid_o,
{%- if p.has_rate_recovery() %}
    output reg  out_ending_o,
{%- if p.programmable() %}
    output reg  out_plain_o,  // it needs no rate recovery
{%- endif %}
{%- endif %}
    output wire [FRAME_SIDE_BITS-1:0] out_side_o,
    input  wire out_ready_i
);
  localparam BEAT_BITS = {{ p.beat_bits() }};
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1;
{%- if p.indexes() %}
  localparam INDEX_BITS = {{ p.index_bits() }};
{%- endif %}

  reg [BEAT_BITS-1:0] beat_q;
  reg first_q;         // the beat on offer begins a frame
  reg unterminated_q;  // the last frame had no tlast
{% for field in p.side_fields() %}
  reg {% if !field.width.is_empty() %}[{{ field.width }}-1:0] {% endif %}{{ field.name }}_q;
{%- endfor %}

  assign out_side_o = { {%- for field in p.side_fields().into_iter().rev() %}{{ field.name }}_q{% if !loop.last %}, {% endif %}{% endfor %}};
{% if p.programmable() %}
  localparam LANES_LOG2 = {{ p.core.lanes().ilog2() }};
{%- if p.has_rate_recovery() %}
  localparam [1:0] PLAIN = 2'd{{ registers::PLAIN }};
{%- endif %}

  reg [BEAT_BITS-1:0] last_llr_q;  // of the latest frame, which for one without tlast is also its end
  reg completing_q;                // the beat on offer holds it

  wire [{{ ENTRY_BITS - 1 }}:0] wanted = in_user_i{{ p.core.user_word().select(Part::Entry) }};
  wire known = wanted < {{ ENTRY_BITS }}'d{{ p.map().entries() }};
  wire [BEAT_BITS-1:0] last_llr = first_q ? code_last_llr_i : last_llr_q;
  wire usable = known && code_enabled_i && !(unterminated_q && ((code_last_llr_i >> LANES_LOG2) < (last_llr_q >> LANES_LOG2)));
  wire empty = first_q ? ~usable : empty_q;
  wire complete = !empty && (first_q ? ((code_last_llr_i >> LANES_LOG2) == FIRST) : completing_q);
{%- if p.in_band() %}
  wire [BEAT_BITS-1:0] last_lane = last_llr & ~({BEAT_BITS{1'b1}} << LANES_LOG2);
  wire [LANES-1:0] kept = in_lanes_i >> last_lane;
  wire unused_lanes = ^kept;
{%- endif %}
  wire malformed = ~empty & ((complete ^ in_last_i){% if p.in_band() %} | (in_last_i & ~kept[0]){% endif %});

  assign code_entry_o = {% if p.masks_lanes() %}!first_q ? entry_q : {% endif %}wanted[ENTRY_BITS-1:0];
  assign out_begin_o = out_take_o & first_q & ~empty;
{%- else %}
  localparam [BEAT_BITS-1:0] LAST = {{ p.core.input_beats() - 1 }};

  wire complete = beat_q == LAST;
{%- if p.in_band() %}
  wire unused_lanes = ^in_lanes_i;
  wire malformed = (complete ^ in_last_i) | (in_last_i & ~in_lanes_i[{{ (p.spec.chain().transmitted_bits() - 1) % p.core.lanes() }}]);
{%- else %}
  wire malformed = complete ^ in_last_i;
{%- endif %}
{%- endif %}

  wire ending = complete | in_last_i;
  wire overflow = unterminated_q & in_last_i & ~complete;
  wire room = ~out_valid_o{% if p.has_rate_recovery() %} | out_ready_i{% endif %};

  // A source may leave reset before the core does.
{%- if p.in_band() %}
  assign in_ready_o = (room | unterminated_q) & rst_ni;
  assign out_take_o  = room & in_valid_i & ~unterminated_q;
{%- else %}
  assign in_ready_o = room & rst_ni;
  assign out_take_o  = room & in_valid_i;
{%- endif %}
{%- if p.indexes() && !p.has_rate_recovery() %}
  assign out_index_o = beat_q[INDEX_BITS-1:0];
{%- endif %}
{%- if p.has_gain_control() && !p.has_rate_recovery() %}
  assign out_closing_o = ending;
{%- if !p.in_memory() %}
  assign out_used_o = {{ p.used_lanes() }};
{%- endif %}
{%- endif %}

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      beat_q <= FIRST;
      first_q <= 1'b1;
      unterminated_q <= 1'b0;
      out_valid_o <= 1'b0;
    end else if (out_take_o) begin
      beat_q <= ending ? FIRST : (beat_q + ONE);
      first_q <= ending;
      out_valid_o <= {% if p.has_rate_recovery() %}1'b1{% else if p.passes_overflow() %}ending{% else %}ending & ~overflow{% endif %};
      if (ending) unterminated_q <= ~in_last_i;
    end else if (out_ready_i) begin
      out_valid_o <= 1'b0;
    end
{%- if p.in_band() %}
    if (unterminated_q && in_valid_i && in_last_i) unterminated_q <= 1'b0;
{%- endif %}

    if (out_take_o) begin
      malformed_q <= malformed;
{%- if p.passes_overflow() %}
      overflow_q <= overflow;
{%- endif %}
{%- if p.has_rate_recovery() %}
      out_ending_o <= ending;
{%- endif %}
{%- if p.programmable() %}
      last_llr_q <= last_llr;
      completing_q <= (beat_q + ONE) == (last_llr >> LANES_LOG2);
{%- if p.has_rate_recovery() %}
      out_index_o <= beat_q[INDEX_BITS-1:0];
{%- endif %}
{%- endif %}
    end
    if (out_take_o && first_q) begin
      tag_q <= in_user_i{{ p.core.user_word().select(Part::Tag) }};
{%- if p.programmable() %}
      entry_q <= code_entry_o;
      empty_q <= empty;
{%- if p.has_rate_recovery() %}
      out_plain_o <= empty || (code_link_i == PLAIN);
{%- endif %}
{%- endif %}
{%- if p.core.architecture().frame_budget %}
      budget_q <= in_user_i{{ p.core.user_word().select(Part::Budget) }};
{%- endif %}
{%- if p.core.takes_rnti() %}
      rnti_q <= in_user_i{{ p.core.user_word().select(Part::Rnti) }};
{%- endif %}
    end
  end

`ifndef SYNTHESIS
  {{ p.assert("only_what_is_held_is_released", "out_valid_o || !out_ready_i") }}
  {{ p.assert("a_frame_begins_at_beat_zero", "!first_q || (beat_q == FIRST)") }}
`endif
endmodule
