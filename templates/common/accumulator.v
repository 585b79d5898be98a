// Adds up 2^LEVELS unsigned terms a cycle, over any number of cycles. The total includes the terms of a
// cycle LEVELS + 1 cycles later.
module accumulator #(
    parameter LEVELS = 1,
    parameter TERM_BITS = 1,
    parameter SUM_BITS = 2
) (
    input  wire clk_i,

    input  wire valid_i,
    input  wire first_i,  // these terms begin a new total
    input  wire [(TERM_BITS<<LEVELS)-1:0] terms_i,
    output reg  [SUM_BITS-1:0] total_o
);
  localparam TERMS = 1 << LEVELS;

  // A binary tree with a register at each level. Node k is the sum of nodes 2k and 2k + 1.
  wire [SUM_BITS:0] nodes[1:2*TERMS-1];

  genvar k;
  generate
    for (k = 1; k < 2 * TERMS; k = k + 1) begin : g_node
      localparam BITS = TERM_BITS + LEVELS + 1 - $clog2(k + 1);

      if (k >= TERMS) begin : g_term
        assign nodes[k] = { {(SUM_BITS + 1 - BITS){1'b0}}, terms_i[(k-TERMS)*TERM_BITS+:TERM_BITS]};
      end else begin : g_sum
        reg [BITS-1:0] sum_q;
        always @(posedge clk_i) sum_q <= nodes[2*k][BITS-1:0] + nodes[2*k+1][BITS-1:0];
        assign nodes[k] = { {(SUM_BITS + 1 - BITS){1'b0}}, sum_q};
      end
    end
  endgenerate

  wire valid, first;

  delay #(.WIDTH(2), .CYCLES(LEVELS)) u_flags (.data_i({valid_i, first_i}), .data_o({valid, first}), .*);

  always @(posedge clk_i) if (valid) total_o <= (first ? {SUM_BITS{1'b0}} : total_o) + nodes[1][SUM_BITS-1:0];
endmodule
