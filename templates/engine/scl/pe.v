// One processing element of a path, on sign-magnitude LLRs. For a left child it computes
// f = sign(top) sign(bottom) min(|top|, |bottom|), and for a right child g = bottom +/- top, which saturates.
module scl_pe (
    input  wire right_i,
    input  wire partial_sum_i,  // g subtracts top if this bit of the left sibling's codeword is set
    input  wire [LLR_BITS-1:0] top_i,
    input  wire [LLR_BITS-1:0] bottom_i,
    output wire [LLR_BITS-1:0] llr_o
);
  localparam SIGN = MAG_BITS, CARRY = MAG_BITS;

  wire [CARRY:0] top = {1'b0, top_i[MAG_BITS-1:0]};
  wire [CARRY:0] bottom = {1'b0, bottom_i[MAG_BITS-1:0]};
  wire [CARRY:0] total = top + bottom;
  wire [CARRY:0] top_excess = top - bottom;
  wire [MAG_BITS-1:0] bottom_excess = bottom[MAG_BITS-1:0] - top[MAG_BITS-1:0];

  wire bottom_larger = top_excess[CARRY];
  wire opposite = top_i[SIGN] ^ bottom_i[SIGN] ^ partial_sum_i;
  wire [MAG_BITS-1:0] minimum = bottom_larger ? top[MAG_BITS-1:0] : bottom[MAG_BITS-1:0];
  wire [MAG_BITS-1:0] difference = bottom_larger ? bottom_excess : top_excess[MAG_BITS-1:0];
  wire [MAG_BITS-1:0] sum = opposite ? difference : (total[MAG_BITS-1:0] | {MAG_BITS{total[CARRY]}});

  assign llr_o = right_i ? {bottom_i[SIGN] ^ (opposite & ~bottom_larger), sum}
                         : {top_i[SIGN] ^ bottom_i[SIGN], minimum};
endmodule
