{%- let width = p.beat_bits() -%}
// The input stream's handshake: cuts the beats into frames{% if p.programmable() %}, whose lengths come from the table{% endif %}.
//
// A frame ends at tlast or after its last beat, whichever is first; if the two differ it is
// malformed. A short packet end that follows a frame without tlast is that frame's overflow, and
// is silent: it gives no result.{% if p.programmable() %} A frame for an empty entry has no length, and ends at tlast.{% endif %}
module {{ p.name }}_framer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire valid_i,
    output wire ready_o,
    input  wire last_i,
    input  wire [{{ p.core.user_bits() - 1 }}:0] user_i,
{% if p.programmable() %}
    // The entry of the beat on offer.
    output wire [{{ p.entry_bits() - 1 }}:0] offered_entry_o,
{%- for field in p.port("offered") %}
    input  wire {{ field.range() }}{{ field.name }}_i,
{%- endfor %}
    output wire begin_o,  // a frame begins to use it
{% endif %}
    output wire take_o,
{%- if p.programmable() %}
    output {% if p.recovers() %}reg {% else %}wire{% endif %} [{{ p.index_bits() - 1 }}:0] index_o,  // of the beat that is {% if p.recovers() %}held{% else %}taken{% endif %}
{%- endif %}

    // The {% if p.recovers() %}beat{% else %}frame{% endif %} that is held until release_i.
    output reg  full_o,
{%- if p.recovers() %}
    output reg  ending_o,
{%- endif %}
{%- for field in p.frame_side() %}
    output reg  {{ field.range() }}{{ field.name }}_o,
{%- endfor %}
    input  wire release_i
);
  localparam TAG_BITS = {{ p.core.tag_bits() }};

  reg [{{ width - 1 }}:0] beat_q;
  reg first_q;
  reg unterminated_q;  // the last frame had no tlast
{% if p.programmable() %}
  wire [7:0] wanted = user_i[TAG_BITS+:8];
  wire known = wanted < 8'd{{ p.entries() }};
  wire empty = first_q ? ~(known & enabled_i) : empty_o;
  wire [14:0] llrs = {% if p.recovers() %}link_i != 2'd{{ registers::PLAIN }} ? sent_i : {% endif %}15'd1 << stages_i;
  wire complete = ~empty && beat_q == (llrs - 15'd1) >> {{ p.core.lanes().ilog2() }};
  wire malformed = ~empty & (complete ^ last_i);

  assign offered_entry_o = !first_q ? entry_o : known ? wanted[{{ p.entry_bits() - 1 }}:0] : {{ p.entry_bits() }}'d0;
  assign begin_o = take_o & first_q & ~empty;
{%- if !p.recovers() %}
  assign index_o = beat_q[{{ p.index_bits() - 1 }}:0];
{%- endif %}
{%- else %}
  wire complete = beat_q == {{ width }}'d{{ p.core.input_beats() - 1 }};
  wire malformed = complete ^ last_i;
{%- endif %}

  wire ending = complete | last_i;

  assign ready_o = ~full_o{% if p.recovers() %} | release_i{% endif %};
  assign take_o  = valid_i & ready_o;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      beat_q <= {{ width }}'d0;
      {first_q, unterminated_q, full_o} <= 3'b100;
    end else if (take_o) begin
      beat_q <= ending ? {{ width }}'d0 : beat_q + {{ width }}'d1;
      first_q <= ending;
      full_o <= {% if p.recovers() %}1'b1{% else %}ending{% endif %};
      if (ending) unterminated_q <= ~last_i;
    end else if (release_i) begin
      full_o <= 1'b0;
    end

    if (take_o) begin
      malformed_o <= malformed;
      silent_o <= malformed & last_i & unterminated_q;
{%- if p.recovers() %}
      ending_o <= ending;
{%- if p.programmable() %}
      index_o <= beat_q[{{ p.index_bits() - 1 }}:0];
{%- endif %}
{%- endif %}
    end
    if (take_o && first_q) begin
      tag_o <= user_i[TAG_BITS-1:0];
{%- if p.programmable() %}
      entry_o <= offered_entry_o;
      empty_o <= empty;
{%- endif %}
{%- if p.core.takes_rnti() %}
      rnti_o <= user_i[{{ p.core.user_bits() - 16 }}+:16];
{%- endif %}
    end
  end
endmodule
