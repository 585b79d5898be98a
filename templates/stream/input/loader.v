// Collects a frame's LLRs as bit planes, while the frame before it is decoded.
module {{ p.name }}_loader (
    input  wire clk_i,
    input  wire {% if p.addressed() %}[{{ p.n / p.core.lanes() - 1 }}:0] take_i,  // one-hot: which beat{% else %}take_i,{% endif %}
    input  wire [{{ p.core.input_bits() - 1 }}:0] beat_i,
{%- if p.gains() %}

    // Gain control.
    input  wire [{{ p.core.lanes() - 1 }}:0] used_i,  // the lanes that belong to the frame
    output wire [{{ p.term_bits() * p.core.lanes() - 1 }}:0] magnitudes_o,
    input  wire halve_i,
    input  wire clip_i,
{% endif %}
    output wire [{{ p.q * p.n - 1 }}:0] llrs_o
);
  localparam N = {{ p.n }};
  localparam LANES = {{ p.core.lanes() }};
  localparam W = {{ p.input_planes() }};
{%- if p.gains() || p.wires_shortening() %}
  localparam Q = {{ p.q }};
{%- endif %}
{%- include "stream/input/planes.v" %}

  wire [W*LANES-1:0] beat;

  {{ p.name }}_lanes lanes (.beat_i(beat_i), .planes_o(beat));
{%- if p.gains() %}

  assign magnitudes_o = beat[(W-1)*LANES-1:0] & {(W - 1){used_i}};
{%- endif %}

  genvar b;
  generate
    for (b = 0; b < W; b = b + 1) begin : g_plane
      {{ p.name }}_buffer {{ p.plane_parameters() }}buffer (
          .clk_i  (clk_i),
          .take_i (take_i),
          .beat_i (beat[b*LANES+:LANES]),
{%- include "stream/input/plane_connections.v" %}
          .data_o (planes[b])
      );
    end
  endgenerate
endmodule
