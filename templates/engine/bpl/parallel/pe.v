// Processing element: offset min-sum through one butterfly, in one direction (Ren, equation 1).
//
//   top    = g(forward top, forward bottom + opposing bottom)
//   bottom = g(forward top, opposing top) + forward bottom
//
// Messages are sign-magnitude, and each port holds {bottom, top}. The butterfly is a parity check
// on three bits, so the same comparisons also give its hard decisions: where the three signs break
// the check, the least reliable one is wrong.
module pe #(
    parameter [0:0] RIGHTWARD = 1'b1,  // 1 computes R messages, 0 computes L messages
    parameter [{{ p.q - 2 }}:0] OFFSET = {{ p.q - 1 }}'d0
) (
    input  wire [{{ 2 * p.q - 1 }}:0] forward_i,
    input  wire [{{ 2 * p.q - 1 }}:0] opposing_i,
    output wire [{{ 2 * p.q - 1 }}:0] message_o,
{%- if p.kicks() %}
    output wire       weak_o,      // the belief about the bottom row is below an eighth of the range,
    output wire       negative_o,  // and is that it is 1
{%- endif %}
    output wire [1:0] bits_o,   // the decisions on the u side of the butterfly
    output wire       erased_o  // they lack any evidence
);
  localparam M = Q - 1;

  wire [Q-1:0] forward = forward_i[Q-1:0];
  wire [Q-1:0] opposing = opposing_i[Q-1:0];
  wire [Q-1:0] left = RIGHTWARD ? forward : opposing;
  wire [Q-1:0] right = RIGHTWARD ? opposing : forward;
  wire [Q-1:0] lower;

  adder lower_adder (
      .a_i  (forward_i[Q+:Q]),
      .b_i  (opposing_i[Q+:Q]),
      .sum_o(lower)
  );

  wire left_below_right = left[M-1:0] < right[M-1:0];
  wire left_below_lower = left[M-1:0] < lower[M-1:0];
  wire lower_below_right = lower[M-1:0] < right[M-1:0];

  wire         forward_below_lower = RIGHTWARD ? left_below_lower : ~lower_below_right;
  wire [M-1:0] top_minimum = forward_below_lower ? forward[M-1:0] : lower[M-1:0];
  wire [M-1:0] cross_minimum = left_below_right ? left[M-1:0] : right[M-1:0];
  wire [M-1:0] top_magnitude, cross_magnitude;

  offset #(.OFFSET(OFFSET)) top_offset (.a_i(top_minimum), .reduced_o(top_magnitude));
  offset #(.OFFSET(OFFSET)) cross_offset (.a_i(cross_minimum), .reduced_o(cross_magnitude));

  assign message_o[Q-1:0] = {forward[M] ^ lower[M], top_magnitude};

  adder bottom_adder (
      .a_i  ({left[M] ^ right[M], cross_magnitude}),
      .b_i  (forward_i[Q+:Q]),
      .sum_o(message_o[Q+:Q])
  );

  wire [2:0] nonzero = {|lower[M-1:0], |right[M-1:0], |left[M-1:0]};
  wire [2:0] negative = {lower[M], right[M], left[M]} & nonzero;
  wire       broken = ^negative;

  assign bits_o[0] = negative[0] ^ (broken & left_below_right & left_below_lower);
  assign bits_o[1] = negative[2] ^ (broken & ~left_below_lower & lower_below_right);
{%- if p.kicks() %}
  assign weak_o = ~(|lower[M-1:M-3]);
  assign negative_o = negative[2];
{%- endif %}
  assign erased_o = ~((nonzero[0] & nonzero[1]) | (nonzero[0] & nonzero[2]) | (nonzero[1] & nonzero[2]));
endmodule
