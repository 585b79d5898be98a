// Compares one pipelined PE of the folded engine, in a core with kicks, with the min-sum rule. Every input is
// free in every cycle. The PE has no feedback, so a step that begins in cycle 0 and is judged in cycle 5 stands
// for all steps.
module element_check #(
    parameter Q = 7,
    parameter OFFSET_R = 1,
    parameter OFFSET_L = 0
) (
    input  wire clk,
    input  wire [1:0] source, wiring, prior,
    input  wire use_prior, pin, pin_negative, turn, cold, rightward,
    input  wire [2*Q-1:0] channel, stored,
    input  wire [8*Q-1:0] arriving,
    output wire differs
);
  localparam [Q-2:0] MAX = {(Q - 1){1'b1}};
  localparam signed [Q+1:0] BETA_R = OFFSET_R, BETA_L = OFFSET_L;

  wire [2*Q-1:0] forward_out, message;
  wire [1:0] bits;
  wire erased, is_weak, is_negative, message_agrees, decision_agrees, belief_agrees;

  polar_bpl_element element (
      .clk_i(clk), .source_s0_i(source), .use_prior_s0_i(use_prior), .channel_s1_i(channel), .stored_s1_i(stored),
      .prior_s1_i(prior), .pin_s1_i(pin), .pin_negative_i(pin_negative), .wiring_s1_i(wiring), .turn_s1_i(turn),
      .cold_s1_i(cold), .arriving_s2_i(arriving), .rightward_s2_i(rightward), .forward_s3_o(forward_out),
      .message_s4_o(message), .belief_weak_s5_o(is_weak), .belief_negative_s5_o(is_negative),
      .decision_bits_s5_o(bits), .decision_erased_s5_o(erased)
  );

  // The step's inputs and outputs, each caught in the cycle that its port's name gives.
  reg [2:0] cycle = 0;
  reg [1:0] source_q, wiring_q, prior_q;
  reg use_prior_q, pin_q, pin_negative_q, turn_q, cold_q, rightward_q;
  reg [2*Q-1:0] channel_q, stored_q, arriving_q, forward_q, message_q;
  integer way;

  always @(posedge clk) begin
    cycle <= cycle + 1;
    if (cycle == 0) {source_q, use_prior_q} <= {source, use_prior};
    if (cycle == 1) {channel_q, stored_q, prior_q, pin_q, pin_negative_q} <= {channel, stored, prior, pin, pin_negative};
    if (cycle == 1) {wiring_q, turn_q, cold_q} <= {wiring, turn, cold};
    if (cycle == 2) rightward_q <= rightward;
    for (way = 0; way < 4; way = way + 1) if (cycle == 2 && wiring_q == way) arriving_q <= arriving[way*2*Q+:2*Q];
    if (cycle == 3) forward_q <= forward_out;
    if (cycle == 4) message_q <= message;
  end

  reg [2*Q-1:0] own;
  integer row;

  always @* begin
    own = source_q == 0 ? 0 : source_q == 1 ? channel_q : stored_q;
    for (row = 0; row < 2; row = row + 1) begin
      if (source_q == 3) own[row*Q+:Q-1] = own[row*Q+:Q-1] >> 1;
      if (use_prior_q && prior_q[row]) own[row*Q+:Q-1] = MAX;
    end
    if (pin_q) own[Q+:Q] = {pin_negative_q, MAX};
  end

  wire [2*Q-1:0] forward = turn_q ? own : arriving_q;
  wire [2*Q-1:0] opposing = cold_q ? 0 : turn_q ? arriving_q : own;

  min_sum_rule #(.Q(Q)) rule (
      .rightward(rightward_q), .offset(rightward_q ? BETA_R : BETA_L), .forward(forward), .opposing(opposing),
      .message(message_q), .bits(bits), .erased(erased), .is_weak(is_weak), .is_negative(is_negative),
      .message_agrees(message_agrees), .decision_agrees(decision_agrees), .belief_agrees(belief_agrees)
  );

  // The engine uses the decisions only in a sweep towards u.
  wire agrees = (forward_q == forward) && message_agrees && belief_agrees && (decision_agrees || rightward_q);

  assign differs = (cycle == 5) && !agrees;
endmodule
