// Makes one status of a frame's two segments: it is good if both are, names the later of their
// graphs, and adds their iterations, up to the field's limit.
module {{ p.name }}_joiner (
    input  wire clk_i,

    input  wire accept_i,
    input  wire join_i,  // this block is a second segment, and was decoded
    input  wire good_i,
    input  wire [7:0] graph_i,
    input  wire [23:0] iterations_i,

    output wire good_o,
    output wire [7:0] graph_o,
    output wire [23:0] iterations_o
);
  reg good_q;
  reg [7:0] graph_q;
  reg [23:0] iterations_q;

  always @(posedge clk_i) if (accept_i) {good_q, graph_q, iterations_q} <= {good_i, graph_i, iterations_i};

  wire [24:0] sum = {1'b0, iterations_i} + {1'b0, iterations_q & {24{join_i}}};

  assign good_o = good_i & (good_q | ~join_i);
  assign graph_o = join_i && graph_q > graph_i ? graph_q : graph_i;
  assign iterations_o = sum[23:0] | {24{sum[24]}};
endmodule
