// Processing element (PE): offset min-sum through one butterfly, in one direction (Ren et al., equation 1).
//
//   top    = g(forward top, forward bottom + opposing bottom)
//   bottom = g(forward top, opposing top) + forward bottom
//
// Messages are in sign and magnitude, and each port holds {bottom, top}. The butterfly is a parity check on three
// bits: the top row on its left (u) side, the top row on its right side, and the bottom row. So the same comparisons
// also give its hard decisions: where the three signs break the check, the least reliable one is wrong.
module pe #(
    parameter [0:0] RIGHTWARD = 1'b1,  // 1 computes R messages, 0 computes L messages
    parameter [MAG_BITS-1:0] OFFSET = 0
) (
    input  wire [2*Q-1:0] forward_i,
    input  wire [2*Q-1:0] opposing_i,
    output wire [2*Q-1:0] message_o,
{%- if p.has.kicks %}
    output wire belief_weak_o,  // the belief about the bottom row is below an eighth of the range
    output wire belief_negative_o,  // the bottom row is believed to be 1
{%- endif %}
    output wire [1:0] decision_bits_o,  // the bits on the u side of the butterfly
    output wire decision_erased_o  // the PE has no evidence for its decisions
);
  wire [Q-1:0] forward = forward_i[0+:Q];
  wire [Q-1:0] opposing = opposing_i[0+:Q];
  wire [Q-1:0] left = RIGHTWARD ? forward : opposing;
  wire [Q-1:0] right = RIGHTWARD ? opposing : forward;

  adder u_lower_adder (.a_i(forward_i[Q+:Q]), .b_i(opposing_i[Q+:Q]), .sum_o(lower));

  wire left_below_right = left[MAG_BITS-1:0] < right[MAG_BITS-1:0];
  wire left_below_lower = left[MAG_BITS-1:0] < lower[MAG_BITS-1:0];
  wire lower_below_right = lower[MAG_BITS-1:0] < right[MAG_BITS-1:0];
  wire forward_below_lower = RIGHTWARD ? left_below_lower : ~lower_below_right;
  wire [MAG_BITS-1:0] top_minimum = forward_below_lower ? forward[MAG_BITS-1:0] : lower[MAG_BITS-1:0];
  wire [MAG_BITS-1:0] cross_minimum = left_below_right ? left[MAG_BITS-1:0] : right[MAG_BITS-1:0];

  offset #(.OFFSET(OFFSET)) u_top_offset (.a_i(top_minimum), .reduced_o(top_magnitude));
  offset #(.OFFSET(OFFSET)) u_cross_offset (.a_i(cross_minimum), .reduced_o(cross_magnitude));

  assign message_o[0+:Q] = {forward[SIGN] ^ lower[SIGN], top_magnitude};

  adder u_bottom_adder (
      .a_i({left[SIGN] ^ right[SIGN], cross_magnitude}), .b_i(forward_i[Q+:Q]), .sum_o(message_o[Q+:Q])
  );

  wire [2:0] nonzero = {|lower[MAG_BITS-1:0], |right[MAG_BITS-1:0], |left[MAG_BITS-1:0]};
  wire [2:0] negative = {lower[SIGN], right[SIGN], left[SIGN]} & nonzero;
  wire broken = ^negative;

  assign decision_bits_o[0] = negative[0] ^ (broken & left_below_right & left_below_lower);
  assign decision_bits_o[1] = negative[2] ^ (broken & ~left_below_lower & lower_below_right);
  assign decision_erased_o = ~((nonzero[0] & nonzero[1]) | (nonzero[0] & nonzero[2]) | (nonzero[1] & nonzero[2]));
{%- if p.has.kicks %}
  assign belief_weak_o = ~(|lower[MAG_BITS-1-:3]);
  assign belief_negative_o = negative[2];
{%- endif %}
endmodule
