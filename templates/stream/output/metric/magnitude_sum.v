// Adds up the magnitudes of some LLRs of a chunk, in a pipelined tree. The sum follows log2(CHUNK) + 1 cycles later.
module magnitude_sum #(
    parameter CHUNK = 8,
    parameter SUM_BITS = 16
) (
    input  wire clk_i,

    input  wire [CHUNK*Q-1:0] llrs_i,  // in sign and magnitude
    input  wire [CHUNK-1:0] codeword_i,
    input  wire all_i,  // every LLR counts, and not only those whose signs disagree with codeword_i
    output wire [SUM_BITS-1:0] sum_o
);
  // Node 1 is the root, and node i is the sum of nodes 2 i and 2 i + 1. The last CHUNK nodes are the lanes.
  wire [SUM_BITS-1:0] nodes[1:2*CHUNK-1];

  genvar i;
  generate
    for (i = 0; i < CHUNK; i = i + 1) begin : g_lane
      reg [Q-2:0] magnitude_q;

      wire counts = all_i || (llrs_i[i*Q+Q-1] != codeword_i[i]);

      always @(posedge clk_i) magnitude_q <= llrs_i[i*Q+:Q-1] & {(Q - 1){counts}};

      assign nodes[CHUNK+i] = { {(SUM_BITS - Q + 1){1'b0}}, magnitude_q};
    end

    for (i = 1; i < CHUNK; i = i + 1) begin : g_node
      // The bits that this node's sum can reach. The mask lets synthesis drop the others.
      localparam [SUM_BITS-1:0] USED = ~({SUM_BITS{1'b1}} << (Q + $clog2(CHUNK) - $clog2(i + 1)));
      reg [SUM_BITS-1:0] sum_q;

      always @(posedge clk_i) sum_q <= (nodes[2*i] + nodes[2*i+1]) & USED;

      assign nodes[i] = sum_q;
    end
  endgenerate

  assign sum_o = nodes[1];
endmodule
