// Makes one status of a frame's two segments: it is good if both are, names the later of their
// graphs, and adds their iterations, up to the field's limit.
module joiner (
    input  wire clk_i,
    input  wire rst_ni,  // for the assertions

    input  wire accept_i,
    input  wire join_i,  // this block is a second segment, and was decoded
    input  wire good_i,
    input  wire [7:0] graph_i,
    input  wire [23:0] iterations_i,

{% if p.has_scl() -%}
{{ "    " }}input  wire scl_i,
    output wire scl_o,  // the SCL engine answered for either

{% endif %}    output wire good_o,
    output wire [7:0] graph_o,
    output wire [23:0] iterations_o
);

  // The status of the block before.
  reg good_q;
  reg [STATUS_GRAPH_BITS-1:0] graph_q;
  reg [STATUS_ITERATIONS_BITS-1:0] iterations_q;

  always @(posedge clk_i) begin
    if (accept_i) begin
      good_q <= good_i;
      graph_q <= graph_i;
      iterations_q <= iterations_i;
    end
  end

  wire [STATUS_ITERATIONS_BITS:0] sum = {1'b0, iterations_i} + {1'b0, iterations_q & {STATUS_ITERATIONS_BITS{join_i}}};

  assign good_o = good_i & (good_q | ~join_i);
  assign graph_o = (join_i && (graph_q > graph_i)) ? graph_q : graph_i;
  assign iterations_o = sum[STATUS_ITERATIONS_BITS-1:0] | {STATUS_ITERATIONS_BITS{sum[STATUS_ITERATIONS_BITS]}};
{%- if p.has_scl() %}

  reg scl_q;

  always @(posedge clk_i) if (accept_i) scl_q <= scl_i;

  assign scl_o = scl_i | (scl_q & join_i);
{%- endif %}

`ifndef SYNTHESIS
  {{ p.assert("the_sum_never_wraps", "!(accept_i && join_i) || (iterations_o >= iterations_q)") }}
`endif
endmodule
