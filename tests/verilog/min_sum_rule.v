// Says whether a processing element's outputs follow equation 1 and the decision rule, written on integers.
module min_sum_rule #(
    parameter Q = 7
) (
    input  wire rightward,
    input  wire signed [Q+1:0] offset,
    input  wire [2*Q-1:0] forward,
    input  wire [2*Q-1:0] opposing,

    input  wire [2*Q-1:0] message,
    input  wire [1:0] bits,
    input  wire erased,
    input  wire is_weak,
    input  wire is_negative,

    output wire message_agrees,
    output wire decision_agrees,
    output wire belief_agrees
);
  localparam W = Q + 2;
  localparam signed [W-1:0] MAX = 2 ** (Q - 1) - 1;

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
      least = (abs(a) < abs(b) ? abs(a) : abs(b)) - offset;
      g = least < 0 ? 0 : (a < 0) == (b < 0) ? least : -least;
    end
  endfunction

  wire signed [W-1:0] forward_top = value(forward[0+:Q]), forward_bottom = value(forward[Q+:Q]);
  wire signed [W-1:0] opposing_top = value(opposing[0+:Q]), opposing_bottom = value(opposing[Q+:Q]);
  wire signed [W-1:0] lower = add(forward_bottom, opposing_bottom);
  wire signed [W-1:0] left = rightward ? forward_top : opposing_top;
  wire signed [W-1:0] right = rightward ? opposing_top : forward_top;

  wire broken = (left < 0) ^ (right < 0) ^ (lower < 0);
  wire [1:0] zeros = (left == 0) + (right == 0) + (lower == 0);

  assign message_agrees = value(message[0+:Q]) == g(forward_top, lower)
      && value(message[Q+:Q]) == add(g(forward_top, opposing_top), forward_bottom);
  assign decision_agrees = bits[0] == ((left < 0) ^ (broken && abs(left) < abs(right) && abs(left) < abs(lower)))
      && bits[1] == ((lower < 0) ^ (broken && abs(lower) <= abs(left) && abs(lower) < abs(right)))
      && erased == (zeros >= 2);
  assign belief_agrees = is_weak == (abs(lower) < (MAX + 1) / 8) && is_negative == (lower < 0);
endmodule
