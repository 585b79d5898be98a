// Divides the agreement of a block's LLRs with a codeword by the sum of their magnitudes, a bit a cycle.
// The quotient is at most 1, and is 0 unless the agreement is positive.
module confidence_ratio (
    input  wire clk_i,

    input  wire start_i,
    input  wire [METER_SUM_BITS-1:0] total_i,  // the sum of all magnitudes, which holds until the quotient is ready
    input  wire [METER_SUM_BITS-1:0] wrong_i,  // the sum of those that disagree
    output reg  [CONFIDENCE_BITS-1:0] quotient_o  // only in the cycle CONFIDENCE_BITS + 1 after start_i
);
  reg [METER_SUM_BITS:0] remainder_q;
  reg positive_q;

  wire [METER_SUM_BITS:0] total = {1'b0, total_i};
  wire [METER_SUM_BITS:0] twice_wrong = {wrong_i, 1'b0};
  // The remainder is below twice the total, so the top bit of this difference is its sign.
  wire [METER_SUM_BITS:0] difference = remainder_q - total;
  wire fits = !difference[METER_SUM_BITS];

  always @(posedge clk_i) begin
    if (start_i) begin
      remainder_q <= total - twice_wrong;
      positive_q  <= total > twice_wrong;
    end else begin
      remainder_q <= (fits ? difference : remainder_q) << 1;
    end
    quotient_o <= {quotient_o[CONFIDENCE_BITS-2:0], fits && positive_q};
  end
endmodule
