// A group of neighbouring slices. Its ports group their rows as the shuffle wiring moves them: a "top" or "bottom"
// port has that row of each slice, and the other ports have both rows of each slice, the top one first.
module tile (
    input  wire clk_i,

    input  wire iteration_next_i,
    input  wire [STORE_CONTROL_BITS-1:0] store_control_i,

    // The channel's LLRs come as planes: bit b for slice j is bit b * TILE_SLICES + j.
    input  wire [2*TILE_SLICES-1:0] frozen_i,
    input  wire [TILE_SLICES*Q-1:0] channel_top_i,
    input  wire [TILE_SLICES*Q-1:0] channel_bottom_i,
{%- if p.has.kicks %}

    input  wire pin_tile_i,
    input  wire [TILE_SLICES-1:0] pin_slice_i,
    input  wire pin_negative_i,
    output wire [TILE_SLICES-1:0] belief_weak_o,
    output wire [TILE_SLICES-1:0] belief_negative_o,
{%- endif %}
{% for side in p.tested_sides() %}
    output wire [2*TILE_SLICES-1:0] {{ side }}_bits_o,
    output wire [TILE_SLICES-1:0] {{ side }}_erased_o,
{%- endfor %}

    input  wire [2*TILE_SLICES*Q-1:0] r_i,
    output wire [TILE_SLICES*Q-1:0] r_top_o,
    output wire [TILE_SLICES*Q-1:0] r_bottom_o,
    input  wire [TILE_SLICES*Q-1:0] l_top_i,
    input  wire [TILE_SLICES*Q-1:0] l_bottom_i,
    output wire [2*TILE_SLICES*Q-1:0] l_o
);
  genvar j, b;
  generate
    for (j = 0; j < TILE_SLICES; j = j + 1) begin : g_slice
      wire [Q-1:0] channel_top, channel_bottom;

      for (b = 0; b < Q; b = b + 1) begin : g_bit
        assign channel_top[b] = channel_top_i[b*TILE_SLICES+j];
        assign channel_bottom[b] = channel_bottom_i[b*TILE_SLICES+j];
      end

      slice u_slice (
          .frozen_i(frozen_i[2*j+:2]),
          .channel_i({channel_bottom, channel_top}),
          .pin_i?(pin_tile_i & pin_slice_i[j]),
          .belief_*(belief_*_o[j]),
{%- for side in p.tested_sides() %}
          .{{ side }}_bits_o({{ side }}_bits_o[2*j+:2]),
          .{{ side }}_erased_o({{ side }}_erased_o[j]),
{%- endfor %}
          .r_i(r_i[2*j*Q+:2*Q]),
          .r_o({r_bottom_o[j*Q+:Q], r_top_o[j*Q+:Q]}),
          .l_i({l_bottom_i[j*Q+:Q], l_top_i[j*Q+:Q]}),
          .l_o(l_o[2*j*Q+:2*Q]),
          .*
      );
    end
  endgenerate
endmodule
