// Saturating addition of two sign-magnitude messages. A zero may have either sign.
module {{ p.name }}_adder (
    input  wire [{{ p.q - 1 }}:0] a_i,
    input  wire [{{ p.q - 1 }}:0] b_i,
    output wire [{{ p.q - 1 }}:0] sum_o
);
  localparam M = {{ p.q - 1 }};  // magnitude bits

  // Opposite signs make this a one's-complement subtraction, whose carry goes round to the bottom.
  wire         subtract = a_i[M] ^ b_i[M];
  wire [M-1:0] operand = b_i[M-1:0] ^ {M{subtract}};
  wire [  M:0] raw = {1'b0, a_i[M-1:0]} + {1'b0, operand};
  wire         carry = raw[M];
  wire         b_larger = subtract & ~carry;
  wire [M-1:0] corrected = raw[M-1:0] + { {(M - 1){1'b0}}, subtract & carry};

  assign sum_o = {a_i[M] ^ b_larger, (corrected ^ {M{b_larger}}) | {M{~subtract & carry}}};
endmodule
