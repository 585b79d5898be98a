// Makes a frame's status word as the checker accepts the word of its last block.
module status (
{%- if p.has_segments() %}
    input  wire clk_i,
    input  wire rst_ni,
{% endif %}
    input  wire in_accept_i,
    input  wire in_failed_i,
{%- if p.has_segments() %}
    input  wire in_skip_i,
{%- endif %}
    input  wire [SIDE_BITS-1:0] in_side_i,
    input  wire [LIST_INDEX_BITS-1:0] in_list_index_i,
{%- if p.has_bp() %}
    input  wire [TOTAL_BITS-1:0] in_iterations_i,
{%- endif %}
{%- if p.has_scl() %}
    input  wire in_scl_i,  // the SCL engine gave the word
{%- endif %}
{%- if p.core.takes_rnti() %}
    input  wire [RNTIS-1:0] in_fits_i,  // the RNTIs that the word's CRC holds for
{%- endif %}

{% if p.programmable() %}    output wire out_end_o,  // a frame stops using its table entry
{% endif %}    output wire out_result_o,
    output wire [STATUS_BITS-1:0] out_status_o
);
  wire unused_side = ^in_side_i;
  wire frame_end = in_accept_i{% if p.has_rate_recovery() %} && in_side_i[SIDE_LAST]{% endif %};
  wire block_good = !in_failed_i;
  wire [STATUS_GRAPH_BITS-1:0] block_graph = {{ verilog::widen("in_list_index_i", p.answer_bits(), sideband::GRAPH_BITS) }};
  wire [STATUS_ITERATIONS_BITS-1:0] block_iterations = {% if p.has_bp() %}{{ verilog::widen("in_iterations_i", *p.total_bits, sideband::ITERATION_BITS) }}{% else %}0{% endif %};
{% if p.has_segments() %}
  joiner u_joiner (
      .accept_i(in_accept_i), .join_i(in_side_i[SIDE_SECOND] && !in_skip_i), .good_i(block_good),
      .graph_i(block_graph), .iterations_i(block_iterations), .scl_i?(in_scl_i), .*
  );
{%- else %}
  wire good = block_good;
  wire [STATUS_GRAPH_BITS-1:0] graph = block_graph;
  wire [STATUS_ITERATIONS_BITS-1:0] iterations = block_iterations;
{%- if p.has_scl() %}
  wire scl = in_scl_i;
{%- endif %}
{%- endif %}
{%- if p.rntis() > 1 %}

  // The first RNTI that fits.
  wire [1:0] which = in_failed_i ? 2'd0 : {% for index in 0..p.rntis() %}in_fits_i[{{ index }}] ? 2'd{{ index }} : {% endfor %}2'd0;
{%- else if p.core.takes_rnti() %}
  wire unused_fit = in_fits_i[0];
{%- endif %}

  assign out_result_o = frame_end{% if p.passes_overflow() %} && !in_side_i[SIDE_OVERFLOW]{% endif %};
  assign out_status_o = {{ p.status() }};
{%- if p.programmable() %}
  assign out_end_o = frame_end && !in_side_i[SIDE_EMPTY];
{%- endif %}
endmodule
