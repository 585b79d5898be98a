// Compares one PE with equation 1 and the decision rule, written on integers.
module pe_check #(
    parameter Q = 7,
    parameter RIGHTWARD = 1,
    parameter OFFSET = 0
) (
    input  wire [2*Q-1:0] forward,
    input  wire [2*Q-1:0] opposing,
    output wire differs
);
  localparam W = Q + 2;
  localparam signed [W-1:0] MAX = 2 ** (Q - 1) - 1;
  localparam signed [W-1:0] BETA = OFFSET;

  function signed [W-1:0] value(input [Q-1:0] message);
    value = message[Q-1] ? -{3'b0, message[Q-2:0]} : {3'b0, message[Q-2:0]};
  endfunction

  function signed [W-1:0] abs(input signed [W-1:0] a);
    abs = a < 0 ? -a : a;
  endfunction

  function signed [W-1:0] add(input signed [W-1:0] a, input signed [W-1:0] b);
    add = a + b > MAX ? MAX : a + b < -MAX ? -MAX : a + b;
  endfunction

  function signed [W-1:0] g(input signed [W-1:0] a, input signed [W-1:0] b);
    reg signed [W-1:0] least;
    begin
      least = (abs(a) < abs(b) ? abs(a) : abs(b)) - BETA;
      g = least < 0 ? 0 : (a < 0) == (b < 0) ? least : -least;
    end
  endfunction

  wire [2*Q-1:0] message;
  wire [1:0] bits;
  wire erased;

  polar_bpl_pe #(
      .RIGHTWARD(RIGHTWARD),
      .OFFSET   (OFFSET)
  ) pe (
      .forward_i        (forward),
      .opposing_i       (opposing),
      .message_o        (message),
      .decision_bits_o  (bits),
      .decision_erased_o(erased)
  );

  wire signed [W-1:0] forward_top = value(forward[0+:Q]), forward_bottom = value(forward[Q+:Q]);
  wire signed [W-1:0] opposing_top = value(opposing[0+:Q]), opposing_bottom = value(opposing[Q+:Q]);
  wire signed [W-1:0] lower = add(forward_bottom, opposing_bottom);
  wire signed [W-1:0] left = RIGHTWARD ? forward_top : opposing_top;
  wire signed [W-1:0] right = RIGHTWARD ? opposing_top : forward_top;

  wire broken = (left < 0) ^ (right < 0) ^ (lower < 0);
  wire [1:0] zeros = (left == 0) + (right == 0) + (lower == 0);

  wire agrees = value(message[0+:Q]) == g(forward_top, lower)
      && value(message[Q+:Q]) == add(g(forward_top, opposing_top), forward_bottom)
      && bits[0] == ((left < 0) ^ (broken && abs(left) < abs(right) && abs(left) < abs(lower)))
      && bits[1] == ((lower < 0) ^ (broken && abs(lower) <= abs(left) && abs(lower) < abs(right)))
      && erased == (zeros >= 2);
  assign differs = ~agrees;
endmodule
