// Collects a frame's LLRs as bit planes, while the frame before it is decoded.
module loader (
    input  wire clk_i,
    input  wire in_take_i,
{%- if p.addressed() %}
    input  wire [{{ p.index_bits() - 1 }}:0] in_index_i,  // of the beat in its frame
{%- endif %}
    input  wire [IN_DATA_BITS-1:0] in_data_i,
{%- if p.has_gain_control() %}

    // Gain control.
    input  wire [LANES-1:0] in_used_i,  // the lanes that belong to the frame
    output wire [{{ p.term_bits() * p.core.lanes() - 1 }}:0] out_terms_o,
    input  wire gain_halve_i,
    input  wire gain_clip_i,
{% endif %}
    output wire [Q*N-1:0] out_llrs_o
);
  localparam W = {{ p.input_planes() }};
{%- if p.has_gain_control() %}
  localparam SIZE = {{ p.held_bits() }};

  wire [SIZE-1:0] held[0:W-1];
  // Halving truncates, but leaves a magnitude of 1 as it is, so that no LLR is erased.
  wire [SIZE-1:0] is_one = held[0]{% for plane in 1..p.sum_planes() - 1 %} & ~held[{{ plane }}]{% endfor %};
  wire [SIZE-1:0] clip = {SIZE{gain_clip_i}} & ({{ p.overflow() }});
{%- endif %}
  wire [N-1:0] planes[0:W-1];

  // A message has the low bits of the magnitude, and the sign.
  assign out_llrs_o = {planes[W-1]{% for bit in (0..p.q - 1).rev() %}, planes[{{ bit }}]{% endfor %}};

  wire [W*LANES-1:0] beat;

  lanes lanes (.beat_i(in_data_i), .planes_o(beat));
{%- if p.has_gain_control() %}

  assign out_terms_o = beat[(W-1)*LANES-1:0] & {(W - 1){in_used_i}};
{%- endif %}

  genvar b;
  generate
    for (b = 0; b < W; b = b + 1) begin : g_plane
      buffer {{ p.plane_parameters() }}buffer (
          .clk_i  (clk_i),
          .take_i ({% if p.addressed() %}{{ verilog::widen("in_take_i", 1, p.n / p.core.lanes()) }} << in_index_i{% else %}in_take_i{% endif %}),
          .beat_i (beat[b*LANES+:LANES]),
{%- if p.has_gain_control() %}
          .halve_i(gain_halve_i),
          .upper_i((b == 0) ? (held[1] | is_one) : (b < W - 2) ? held[(b+1)%W] : {SIZE{1'b0}}),
          .clip_i (clip),
          .held_o (held[b]),
{%- endif %}
          .data_o (planes[b])
      );
    end
  endgenerate
endmodule
