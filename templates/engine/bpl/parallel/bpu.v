// Belief-propagation unit (BPU): two columns of N/2 processing elements (PEs), which cross the graph in opposite
// directions at a stage a cycle. R messages go towards the channel, and L messages towards u. A slice holds one PE
// of each column, and a tile holds TILE_SLICES slices.
//
// At stage s the rows lie in the order of their indices rotated right by s bits, so the two rows of a butterfly
// always meet in one slice. One fixed wiring then serves every stage: a perfect shuffle for R messages and its
// inverse for L messages.
module bpu (
    input  wire clk_i,

    // From the sequencer.
    input  wire iteration_next_i,  // the next cycle is an iteration's first
    input  wire [STORE_CONTROL_BITS-1:0] store_control_i,
    input  wire [TESTS-1:0] test_i,

    // The block.
    input  wire [N-1:0] frozen_i,
    input  wire [Q*N-1:0] channel_i,  // bit b of LLR i is bit b * N + i
{%- if p.has.kicks %}

    // The code bit that a kick pins, and each slice's belief about its bottom row, by which that bit is chosen.
    input  wire [TILES-1:0] pin_tile_i,
    input  wire [TILE_SLICES-1:0] pin_slice_i,
    input  wire pin_negative_i,
    output wire [SLICES-1:0] belief_weak_o,
    output wire [SLICES-1:0] belief_negative_o,
{%- endif %}

    // The hard decisions for the stop test of the cycle before.
    output wire [N-1:0] decision_bits_o,  // the bits on the u side of the tested stage, in row order
    output wire decision_erased_o  // some PE had no evidence for its bits
);
  localparam HALF = TILE_SLICES * Q;  // the bits of a tile's top rows, or of its bottom rows

  // The messages and the decisions that leave each tile.
  wire [HALF-1:0] r_top[0:TILES-1], r_bottom[0:TILES-1];
  wire [2*HALF-1:0] l[0:TILES-1];
{%- for side in p.tested_sides() %}
  wire [N-1:0] {{ side }}_bits;
  wire [SLICES-1:0] {{ side }}_erased;
{%- endfor %}

  genvar t, b;
  generate
    for (t = 0; t < TILES; t = t + 1) begin : g_tile
      // All top rows go to the first half of the next stage, and all bottom rows to the second.
      localparam FROM = (2 * t) % TILES;

      wire [HALF-1:0] channel_top, channel_bottom;

      for (b = 0; b < Q; b = b + 1) begin : g_plane
        assign channel_top[b*TILE_SLICES+:TILE_SLICES] = channel_i[b*N+t*TILE_SLICES+:TILE_SLICES];
        assign channel_bottom[b*TILE_SLICES+:TILE_SLICES] = channel_i[b*N+N/2+t*TILE_SLICES+:TILE_SLICES];
      end

      tile u_tile (
          .frozen_i(frozen_i[2*t*TILE_SLICES+:2*TILE_SLICES]),
          .pin_tile_i?(pin_tile_i[t]),
          .belief_weak_o?(belief_weak_o[t*TILE_SLICES+:TILE_SLICES]),
          .belief_negative_o?(belief_negative_o[t*TILE_SLICES+:TILE_SLICES]),
{%- for side in p.tested_sides() %}
          .{{ side }}_bits_o({{ side }}_bits[2*t*TILE_SLICES+:2*TILE_SLICES]),
          .{{ side }}_erased_o({{ side }}_erased[t*TILE_SLICES+:TILE_SLICES]),
{%- endfor %}
          .r_i((t < TILES / 2) ? {r_top[FROM+1], r_top[FROM]} : {r_bottom[FROM+1], r_bottom[FROM]}),
          .r_top_o(r_top[t]),
          .r_bottom_o(r_bottom[t]),
          .l_top_i(l[t/2][(t%2)*HALF+:HALF]),
          .l_bottom_i(l[(TILES+t)/2][(t%2)*HALF+:HALF]),
          .l_o(l[t]),
          .*
      );
    end
  endgenerate

  sampler u_sampler (.*);
endmodule
