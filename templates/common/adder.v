// Saturating addition of two sign-magnitude messages. A zero may have either sign.
module adder #(
    parameter WIDTH = Q
) (
    input  wire [WIDTH-1:0] a_i,
    input  wire [WIDTH-1:0] b_i,
    output wire [WIDTH-1:0] sum_o
);
  localparam M = WIDTH - 1;  // magnitude bits

  // Three carry chains side by side share their XOR gates, and none waits for another.
  wire [M:0] a = {1'b0, a_i[M-1:0]};
  wire [M:0] b = {1'b0, b_i[M-1:0]};
  wire [M:0] total = a + b;
  wire [M:0] a_excess = a - b;
  wire [M:0] b_excess = b - a;
  wire unused_borrow = b_excess[M];

  wire opposite = a_i[M] ^ b_i[M];
  wire b_larger = a_excess[M];

  assign sum_o[M] = a_i[M] ^ (opposite & b_larger);
  assign sum_o[M-1:0] = opposite ? (b_larger ? b_excess[M-1:0] : a_excess[M-1:0])
                                 : (total[M-1:0] | {M{total[M]}});
endmodule
