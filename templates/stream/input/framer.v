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
module {{ p.name }}_framer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire valid_i,
    output wire ready_o,
    input  wire last_i,
    input  wire [{{ p.core.user_bits() - 1 }}:0] user_i,
{%- if p.in_band() %}
    input  wire [{{ p.core.lanes() - 1 }}:0] lanes_i,  // a last beat that lacks one of the frame's is too short
{%- endif %}
{% if p.programmable() %}
    // The entry that a first beat names.
    output wire [{{ p.entry_bits() - 1 }}:0] offered_entry_o,
{%- for signal in p.port(Port::Offered) %}
    input  wire {{ signal.range() }}{{ signal.name }}_i,
{%- endfor %}
    output wire begin_o,  // a frame begins to use it
{% endif %}
    output wire take_o,
{%- if p.gains() && !p.recovers() %}
    output wire closing_o,  // the beat ends its frame
{%- endif %}
{%- if p.indexes() %}
    output {% if p.recovers() %}reg {% else %}wire{% endif %} [{{ p.index_bits() - 1 }}:0] index_o,  // of the beat that is {% if p.recovers() %}held{% else %}taken{% endif %}
{%- endif %}

    // The {% if p.recovers() %}beat{% else %}frame{% endif %} that is held until release_i.
    output reg  full_o,
{%- if p.recovers() %}
    output reg  ending_o,
{%- if p.programmable() %}
    output reg  plain_o,  // it needs no rate recovery
{%- endif %}
{%- endif %}
{%- for signal in p.frame_side() %}
    output reg  {{ signal.range() }}{{ signal.name }}_o,
{%- endfor %}
    input  wire release_i
);
  localparam BEAT_BITS = {{ p.beat_bits() }};
  localparam [BEAT_BITS-1:0] FIRST = 0, ONE = 1;
{%- if p.indexes() %}
  localparam INDEX_BITS = {{ p.index_bits() }};
{%- endif %}

  reg [BEAT_BITS-1:0] beat_q;
  reg first_q;         // the beat on offer begins a frame
  reg unterminated_q;  // the last frame had no tlast
{% if p.programmable() %}
  localparam ENTRY_BITS = {{ p.entry_bits() }};
  localparam LANES_LOG2 = {{ p.core.lanes().ilog2() }};
{%- if p.recovers() %}
  localparam [1:0] PLAIN = 2'd{{ registers::PLAIN }};
{%- endif %}

  reg [BEAT_BITS-1:0] last_llr_q;  // of the latest frame, which for one without tlast is also its end
  reg completing_q;                // the beat on offer holds it

  wire [{{ ENTRY_BITS - 1 }}:0] wanted = user_i{{ p.core.user_word().select(Part::Entry) }};
  wire known = wanted < {{ ENTRY_BITS }}'d{{ p.map().entries() }};
  wire [BEAT_BITS-1:0] last_llr = first_q ? last_llr_i : last_llr_q;
  wire usable = known && enabled_i && !(unterminated_q && ((last_llr_i >> LANES_LOG2) < (last_llr_q >> LANES_LOG2)));
  wire empty = first_q ? ~usable : empty_o;
  wire complete = !empty && (first_q ? ((last_llr_i >> LANES_LOG2) == FIRST) : completing_q);
{%- if p.masks_lanes() %}
  wire unused_stages = ^stages_i;
{%- endif %}
{%- if p.in_band() %}
  wire [BEAT_BITS-1:0] last_lane = last_llr & ~({BEAT_BITS{1'b1}} << LANES_LOG2);
  wire [{{ p.core.lanes() - 1 }}:0] kept = lanes_i >> last_lane;
  wire unused_lanes = ^kept;
{%- endif %}
  wire malformed = ~empty & ((complete ^ last_i){% if p.in_band() %} | (last_i & ~kept[0]){% endif %});

  assign offered_entry_o = {% if p.masks_lanes() %}!first_q ? entry_o : {% endif %}wanted[ENTRY_BITS-1:0];
  assign begin_o = take_o & first_q & ~empty;
{%- else %}
  localparam [BEAT_BITS-1:0] LAST = {{ p.core.input_beats() - 1 }};

  wire complete = beat_q == LAST;
{%- if p.in_band() %}
  wire unused_lanes = ^lanes_i;
  wire malformed = (complete ^ last_i) | (last_i & ~lanes_i[{{ (p.spec.chain().transmitted_bits() - 1) % p.core.lanes() }}]);
{%- else %}
  wire malformed = complete ^ last_i;
{%- endif %}
{%- endif %}

  wire ending = complete | last_i;
  wire overflow = unterminated_q & last_i & ~complete;
  wire room = ~full_o{% if p.recovers() %} | release_i{% endif %};

  // A source may leave reset before the core does.
{%- if p.in_band() %}
  assign ready_o = (room | unterminated_q) & rst_ni;
  assign take_o  = room & valid_i & ~unterminated_q;
{%- else %}
  assign ready_o = room & rst_ni;
  assign take_o  = room & valid_i;
{%- endif %}
{%- if p.indexes() && !p.recovers() %}
  assign index_o = beat_q[INDEX_BITS-1:0];
{%- endif %}
{%- if p.gains() && !p.recovers() %}
  assign closing_o = ending;
{%- endif %}

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      beat_q <= FIRST;
      first_q <= 1'b1;
      unterminated_q <= 1'b0;
      full_o <= 1'b0;
    end else if (take_o) begin
      beat_q <= ending ? FIRST : (beat_q + ONE);
      first_q <= ending;
      full_o <= {% if p.recovers() %}1'b1{% else if p.silences() %}ending{% else %}ending & ~overflow{% endif %};
      if (ending) unterminated_q <= ~last_i;
    end else if (release_i) begin
      full_o <= 1'b0;
    end
{%- if p.in_band() %}
    if (unterminated_q && valid_i && last_i) unterminated_q <= 1'b0;
{%- endif %}

    if (take_o) begin
      malformed_o <= malformed;
{%- if p.silences() %}
      silent_o <= overflow;
{%- endif %}
{%- if p.recovers() %}
      ending_o <= ending;
{%- endif %}
{%- if p.programmable() %}
      last_llr_q <= last_llr;
      completing_q <= (beat_q + ONE) == (last_llr >> LANES_LOG2);
{%- if p.recovers() %}
      index_o <= beat_q[INDEX_BITS-1:0];
{%- endif %}
{%- endif %}
    end
    if (take_o && first_q) begin
      tag_o <= user_i{{ p.core.user_word().select(Part::Tag) }};
{%- if p.programmable() %}
      entry_o <= offered_entry_o;
      empty_o <= empty;
{%- if p.recovers() %}
      plain_o <= empty || (link_i == PLAIN);
{%- endif %}
{%- endif %}
{%- if p.core.architecture().frame_budget %}
      asked_o <= user_i{{ p.core.user_word().select(Part::Budget) }};
{%- endif %}
{%- if p.core.takes_rnti() %}
      rnti_o <= user_i{{ p.core.user_word().select(Part::Rnti) }};
{%- endif %}
    end
  end

`ifndef SYNTHESIS
  {{ p.assert("only_what_is_held_is_released", "full_o || !release_i") }}
  {{ p.assert("a_frame_begins_at_beat_zero", "!first_q || (beat_q == FIRST)") }}
`endif
endmodule
