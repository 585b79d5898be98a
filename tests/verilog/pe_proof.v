// Compares one PE of the parallel engine with the min-sum rule.
module pe_check #(
    parameter Q = 7,
    parameter RIGHTWARD = 1,
    parameter OFFSET = 0
) (
    input  wire [2*Q-1:0] forward,
    input  wire [2*Q-1:0] opposing,
    output wire differs
);
  localparam signed [Q+1:0] BETA = OFFSET;

  wire [2*Q-1:0] message;
  wire [1:0] bits;
  wire erased, message_agrees, decision_agrees;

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

  min_sum_rule #(.Q(Q)) rule (
      .rightward(RIGHTWARD != 0), .offset(BETA), .forward(forward), .opposing(opposing),
      .message(message), .bits(bits), .erased(erased), .is_weak(1'b0), .is_negative(1'b0),
      .message_agrees(message_agrees), .decision_agrees(decision_agrees), .belief_agrees()
  );

  assign differs = !(message_agrees && decision_agrees);
endmodule
