// Belief-propagation unit: two columns of N/2 PEs, which cross the graph in opposite directions,
// a stage a cycle. Slice j holds one PE of each column, and a tile holds SLICES slices.
//
// At stage s the rows lie in the order of their indices rotated right by s bits, so the two rows
// of a butterfly always meet in one slice. One fixed wiring then serves every stage: a perfect
// shuffle for R messages and its inverse for L messages.
module bpu (
    input  wire clk_i,

{% include "engine/bpl/parallel/control_ports.v" %}
    input  wire [{{ p.tests.len() - 1 }}:0] test_i,  // which stop test this cycle has, if any

    input  wire [N-1:0] frozen_i,
    input  wire [Q*N-1:0] channel_i,  // bit b of LLR i is bit b * N + i
{%- if p.kicks() %}

    // The picker.
    input  wire [{{ p.tiles() - 1 }}:0] pin_tile_i,
    input  wire [{{ p.tile_slices() - 1 }}:0] pin_slice_i,
    input  wire pin_negative_i,
    output wire [{{ p.n / 2 - 1 }}:0] weak_o,
    output wire [{{ p.n / 2 - 1 }}:0] negative_o,
{%- endif %}

    // The last cycle's test: the bits left of its stage, in row order.
    output wire [N-1:0] decision_o,
    output wire erased_o
);
  localparam SLICES = {{ p.tile_slices() }};
  localparam TILES = N / 2 / SLICES;
  localparam HALF = SLICES * Q;  // the bits of half a tile's rows

  // The messages that leave each tile.
  wire [HALF-1:0] r_top[0:TILES-1], r_bottom[0:TILES-1];
  wire [2*HALF-1:0] l[0:TILES-1];
{% for side in p.decisions() %}
  wire [N-1:0] {{ side }}_bits;
  wire [N/2-1:0] {{ side }}_erased;
{%- endfor %}

  genvar t, b;
  generate
    for (t = 0; t < TILES; t = t + 1) begin : g_tile
      // All top rows go to the first half of the next stage, and all bottom rows to the second.
      localparam FROM = (2 * t) % TILES;

      wire [HALF-1:0] channel_top, channel_bottom;

      for (b = 0; b < Q; b = b + 1) begin : g_plane
        assign channel_top[b*SLICES+:SLICES] = channel_i[b*N+t*SLICES+:SLICES];
        assign channel_bottom[b*SLICES+:SLICES] = channel_i[b*N+N/2+t*SLICES+:SLICES];
      end

      tile tile (
          .clk_i(clk_i),
{%- for name in p.controls() %}
          .{{ name }}_i({{ name }}_i),
{%- endfor %}
          .frozen_i(frozen_i[2*t*SLICES+:2*SLICES]),
          .channel_top_i(channel_top),
          .channel_bottom_i(channel_bottom),
{%- if p.kicks() %}
          .pin_tile_i(pin_tile_i[t]),
          .pin_slice_i(pin_slice_i),
          .pin_negative_i(pin_negative_i),
          .weak_o(weak_o[t*SLICES+:SLICES]),
          .negative_o(negative_o[t*SLICES+:SLICES]),
{%- endif %}
{%- for side in p.decisions() %}
          .{{ side }}_bits_o({{ side }}_bits[2*t*SLICES+:2*SLICES]),
          .{{ side }}_erased_o({{ side }}_erased[t*SLICES+:SLICES]),
{%- endfor %}
          .r_i((t < TILES / 2) ? {r_top[FROM+1], r_top[FROM]} : {r_bottom[FROM+1], r_bottom[FROM]}),
          .r_top_o(r_top[t]),
          .r_bottom_o(r_bottom[t]),
          .l_top_i(l[t/2][(t%2)*HALF+:HALF]),
          .l_bottom_i(l[(TILES+t)/2][(t%2)*HALF+:HALF]),
          .l_o(l[t])
      );
    end
  endgenerate

  sampler sampler (
      .clk_i     (clk_i),
      .test_i    (test_i),
{%- for side in p.decisions() %}
      .{{ side }}_bits_i  ({{ side }}_bits),
      .{{ side }}_erased_i({{ side }}_erased),
{%- endfor %}
      .decision_o(decision_o),
      .erased_o  (erased_o)
  );
endmodule
