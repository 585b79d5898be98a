{%- let t = p.tile_slices() -%}
// {{ t }} neighbouring slices. Its ports group their rows as the shuffle wiring moves them: "top" and
// "bottom" ports have one row of each slice, and the others both rows, the top one first.
module tile (
    input  wire clk_i,

{% include "engine/bpl/parallel/control_ports.v" %}

    // The channel's LLRs come as planes: bit b for slice j is bit b * SLICES + j.
    input  wire [{{ 2 * t - 1 }}:0] frozen_i,
    input  wire [{{ t * p.q - 1 }}:0] channel_top_i,
    input  wire [{{ t * p.q - 1 }}:0] channel_bottom_i,
{%- if p.kicks() %}

    input  wire pin_tile_i,
    input  wire [{{ t - 1 }}:0] pin_slice_i,
    input  wire pin_negative_i,
    output wire [{{ t - 1 }}:0] weak_o,
    output wire [{{ t - 1 }}:0] negative_o,
{%- endif %}
{% for side in p.decisions() %}
    output wire [{{ 2 * t - 1 }}:0] {{ side }}_bits_o,
    output wire [{{ t - 1 }}:0] {{ side }}_erased_o,
{%- endfor %}

    input  wire [{{ 2 * t * p.q - 1 }}:0] r_i,
    output wire [{{ t * p.q - 1 }}:0] r_top_o,
    output wire [{{ t * p.q - 1 }}:0] r_bottom_o,
    input  wire [{{ t * p.q - 1 }}:0] l_top_i,
    input  wire [{{ t * p.q - 1 }}:0] l_bottom_i,
    output wire [{{ 2 * t * p.q - 1 }}:0] l_o
);
  localparam SLICES = {{ t }};

  genvar j, b;
  generate
    for (j = 0; j < SLICES; j = j + 1) begin : g_slice
      wire [Q-1:0] channel_top, channel_bottom;

      for (b = 0; b < Q; b = b + 1) begin : g_bit
        assign channel_top[b] = channel_top_i[b*SLICES+j];
        assign channel_bottom[b] = channel_bottom_i[b*SLICES+j];
      end

      slice slice (
          .clk_i(clk_i),
{%- for name in p.controls() %}
          .{{ name }}_i({{ name }}_i),
{%- endfor %}
          .frozen_i(frozen_i[2*j+:2]),
          .channel_i({channel_bottom, channel_top}),
{%- if p.kicks() %}
          .pin_i(pin_tile_i & pin_slice_i[j]),
          .pin_negative_i(pin_negative_i),
          .weak_o(weak_o[j]),
          .negative_o(negative_o[j]),
{%- endif %}
{%- for side in p.decisions() %}
          .{{ side }}_bits_o({{ side }}_bits_o[2*j+:2]),
          .{{ side }}_erased_o({{ side }}_erased_o[j]),
{%- endfor %}
          .r_i(r_i[2*j*Q+:2*Q]),
          .r_o({r_bottom_o[j*Q+:Q], r_top_o[j*Q+:Q]}),
          .l_i({l_bottom_i[j*Q+:Q], l_top_i[j*Q+:Q]}),
          .l_o(l_o[2*j*Q+:2*Q])
      );
    end
  endgenerate
endmodule
