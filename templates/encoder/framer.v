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
module {{ p.name }}_framer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire valid_i,
    output wire ready_o,
    input  wire last_i,
    input  wire [{{ streams.user.bits() - 1 }}:0] user_i,
{%- if p.in_band() %}
    input  wire [{{ streams.input_bits / 8 - 1 }}:0] lanes_i,  // a last beat that lacks a byte of the payload is too short
{%- endif %}
{% if p.programmable() %}
    // The entry that a first beat names, and the time for which a frame uses it.
    output wire [{{ p.entry_bits() - 1 }}:0] offered_entry_o,
    input  wire enabled_i,
    input  wire [12:0] payload_i,
    output wire begin_o,
    output wire end_o,
{% endif %}
    output wire take_o,
    output reg  [{{ p.beat_bits() - 1 }}:0] beat_o,

    // The frame that is held until release_i.
    output wire full_o,
{%- for signal in p.held() %}
    output reg  {{ signal.range() }}{{ signal.name }}_o,
{%- endfor %}
    input  wire release_i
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
  wire [{{ ENTRY_BITS - 1 }}:0] wanted = user_i{{ streams.user.select(Part::Entry) }};
  wire usable = (wanted < {{ ENTRY_BITS }}'d{{ p.map().entries() }}) && enabled_i && !(unterminated_q && (payload_i < size_q));
  wire empty = first ? !usable : empty_o;
  wire [SIZE_BITS-1:0] left = first ? payload_i : left_q;
  wire complete = !empty && (left <= W);
{%- if p.in_band() %}
  wire [SIZE_BITS-1:0] last_byte = ((left - 1'b1) & (W - 1'b1)) >> 3;
  wire [{{ streams.input_bits / 8 - 1 }}:0] kept = lanes_i >> last_byte;
  wire unused_lanes = ^kept;
{%- endif %}
  wire malformed = !empty && {% if p.in_band() %}((complete ^ last_i) || (last_i && !kept[0])){% else %}(complete ^ last_i){% endif %};

  assign offered_entry_o = wanted[{{ p.entry_bits() - 1 }}:0];
  assign begin_o = take_o && first && !empty;
  assign end_o = ended_q && (overflow_q || release_i);
{%- else %}
  localparam [BEAT_BITS-1:0] LAST = {{ p.encoder.input_beats(p.spec) - 1 }};

  wire first = beat_o == FIRST;
  wire complete = beat_o == LAST;
{%- if p.in_band() %}
  wire unused_lanes = ^lanes_i;
  wire malformed = (complete ^ last_i) || (last_i && !lanes_i[{{ (p.spec.chain().payload_bits() - 1) % streams.input_bits / 8 }}]);
{%- else %}
  wire malformed = complete ^ last_i;
{%- endif %}
{%- endif %}

  wire ending = complete || last_i;
  wire room = !full_o || release_i;
{% if p.in_band() %}
  assign ready_o = (room || unterminated_q) && rst_ni;
  assign take_o  = room && valid_i && !unterminated_q;
{%- else %}
  assign ready_o = room && rst_ni;
  assign take_o  = room && valid_i;
{%- endif %}
  assign full_o  = ended_q && !overflow_q;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      beat_o <= FIRST;
{%- if p.programmable() %}
      first_q <= 1'b1;
{%- endif %}
      unterminated_q <= 1'b0;
      ended_q <= 1'b0;
    end else begin
      if (take_o) beat_o <= ending ? FIRST : (beat_o + ONE);
{%- if p.programmable() %}
      if (take_o) first_q <= ending;
{%- endif %}
      if (take_o && ending) unterminated_q <= !last_i;
{%- if p.in_band() %}
      if (unterminated_q && valid_i && last_i) unterminated_q <= 1'b0;
{%- endif %}
      if (room) ended_q <= take_o && ending;
    end

    if (take_o) begin
      malformed_o <= malformed;
      overflow_q <= unterminated_q && last_i && !complete;
{%- if p.programmable() %}
      left_q <= left - W;
{%- endif %}
    end
    if (take_o && first) begin
      tag_o <= user_i{{ streams.user.select(Part::Tag) }};
{%- if p.core.takes_rnti() %}
      rnti_o <= user_i{{ streams.user.select(Part::Rnti) }};
{%- endif %}
{%- if p.programmable() %}
      entry_o <= offered_entry_o;
      empty_o <= empty;
      size_q <= payload_i;
{%- endif %}
    end
  end

`ifndef SYNTHESIS
  {{ p.assert("only_what_is_held_is_released", "full_o || !release_i") }}
`endif
endmodule
