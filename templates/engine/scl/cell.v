// One processing element of a path, on sign-magnitude LLRs: min-sum for a left child, and for a
// right one the sum, with the top LLR negated where the sibling's bit is set.
module scl_cell (
    input  wire right_i,
    input  wire bit_i,
    input  wire [{{ p.q }}:0] top_i,
    input  wire [{{ p.q }}:0] bottom_i,
    output wire [{{ p.q }}:0] llr_o
);
  localparam M = {{ p.q }};  // magnitude bits

  wire [M:0] top = {1'b0, top_i[M-1:0]};
  wire [M:0] bottom = {1'b0, bottom_i[M-1:0]};
  wire [M:0] total = top + bottom;
  wire [M:0] top_excess = top - bottom;
  wire [M:0] bottom_excess = bottom - top;
  wire unused_borrow = bottom_excess[M];

  wire bottom_larger = top_excess[M];
  wire opposite = top_i[M] ^ bottom_i[M] ^ bit_i;
  wire [M-1:0] minimum = bottom_larger ? top[M-1:0] : bottom[M-1:0];
  wire [M-1:0] difference = bottom_larger ? bottom_excess[M-1:0] : top_excess[M-1:0];
  wire [M-1:0] sum = opposite ? difference : (total[M-1:0] | {M{total[M]}});

  assign llr_o = right_i ? {bottom_i[M] ^ (opposite & ~bottom_larger), sum} : {top_i[M] ^ bottom_i[M], minimum};
endmodule
