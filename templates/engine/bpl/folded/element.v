// A pipelined processing element (PE) for both directions, with the choice of its operands. It computes offset
// min-sum through one butterfly (Ren et al., equation 1):
//
//   top    = g(forward top, forward bottom + opposing bottom)
//   bottom = g(forward top, opposing top) + forward bottom
//
// Messages are in sign and magnitude, and each port holds {bottom, top}. The suffix _sK marks a signal K cycles after
// its step began.
module element (
    input  wire clk_i,

    // The local operand: what a sweep starts from, or else the message that the last sweep left at this stage.
    input  wire [1:0] source_s0_i,
    input  wire use_prior_s0_i,  // give a frozen row the largest magnitude
    input  wire [2*Q-1:0] channel_s1_i,
    input  wire [2*Q-1:0] stored_s1_i,
    input  wire [1:0] prior_s1_i,  // the rows that are frozen
{%- if p.has.kicks %}
    input  wire pin_s1_i,  // give the bottom row the largest magnitude, and the sign pin_negative_i
    input  wire pin_negative_i,
{%- endif %}

    // The arriving operand: the messages of the stage before, by one of four wirings. It is the forward operand,
    // except in a sweep's first stage, where the local one is.
    input  wire [1:0] wiring_s1_i,
    input  wire turn_s1_i,  // the stage is a sweep's first
    input  wire cold_s1_i,  // the sweep is a run's first, so the opposing operand is zero
    input  wire [4*2*Q-1:0] arriving_s2_i,

    input  wire rightward_s2_i,  // the sweep goes towards the channel
    output reg  [2*Q-1:0] forward_s3_o,
    output wire [2*Q-1:0] message_s4_o,

    // The hard decisions, which are valid in a sweep towards u.
{%- if p.has.kicks %}
    output reg  belief_weak_s5_o,  // the belief about the bottom row is below an eighth of the range
    output reg  belief_negative_s5_o,  // the bottom row is believed to be 1
{%- endif %}
    output reg  [1:0] decision_bits_s5_o,  // the bits on the u side of the butterfly
    output reg  decision_erased_s5_o  // the PE has no evidence for its decisions
);
  // Each PE has its own copy of the controls, which keeps the long wires off its paths.
  {{ verilog::KEEP }}
  reg [1:0] source_s1_q, wiring_s2_q;
  {{ verilog::KEEP }}
  reg use_prior_s1_q, turn_s2_q, cold_s2_q, rightward_s3_q, rightward_s4_q;

  (* keep *) always @(posedge clk_i) begin
    source_s1_q <= source_s0_i;
    use_prior_s1_q <= use_prior_s0_i;
    wiring_s2_q <= wiring_s1_i;
    turn_s2_q <= turn_s1_i;
    cold_s2_q <= cold_s1_i;
    rightward_s3_q <= rightward_s2_i;
    rightward_s4_q <= rightward_s3_q;
  end

  // In cycle 1 the memories' words go straight into registers, which a tool can move into its block RAMs.
  reg [2*Q-1:0] channel_s2_q, stored_s2_q;
  reg [1:0] prior_s2_q, source_s2_q;
  reg use_prior_s2_q{% if p.has.kicks %}, pin_s2_q, pin_negative_s2_q{% endif %};

  always @(posedge clk_i) begin
    {channel_s2_q, stored_s2_q, prior_s2_q} <= {channel_s1_i, stored_s1_i, prior_s1_i};
    {source_s2_q, use_prior_s2_q} <= {source_s1_q, use_prior_s1_q};
{%- if p.has.kicks %}
    {pin_s2_q, pin_negative_s2_q} <= {pin_s1_i, pin_negative_i};
{%- endif %}
  end

  // Cycle 2 chooses the operands.
  reg [2*Q-1:0] local_s2, opposing_s3_q;

  wire [2*Q-1:0] arriving_s2 = wiring_s2_q[1] ? (wiring_s2_q[0] ? arriving_s2_i[6*Q+:2*Q] : arriving_s2_i[4*Q+:2*Q])
                                              : (wiring_s2_q[0] ? arriving_s2_i[2*Q+:2*Q] : arriving_s2_i[0+:2*Q]);

  always @* begin
    case (source_s2_q)
      SOURCE_ZERO: local_s2 = {2 * Q{1'b0}};
      SOURCE_CHANNEL: local_s2 = channel_s2_q;
{%- if p.has.kicks %}
      SOURCE_HALVED: local_s2 = {halve(stored_s2_q[Q+:Q]), halve(stored_s2_q[0+:Q])};
{%- endif %}
      default: local_s2 = stored_s2_q;
    endcase
    if (use_prior_s2_q && prior_s2_q[0]) local_s2[0+:MAG_BITS] = CERTAIN;
    if ({% if p.has.kicks %}pin_s2_q || {% endif %}(use_prior_s2_q && prior_s2_q[1])) local_s2[Q+:MAG_BITS] = CERTAIN;
{%- if p.has.kicks %}
    if (pin_s2_q) local_s2[Q+SIGN] = pin_negative_s2_q;
{%- endif %}
  end

  always @(posedge clk_i) begin
    forward_s3_o <= turn_s2_q ? local_s2 : arriving_s2;
    if (cold_s2_q) opposing_s3_q <= {2 * Q{1'b0}};
    else opposing_s3_q <= turn_s2_q ? arriving_s2 : local_s2;
  end

  // Cycle 3 computes the two inner terms, which need only the operands.
  wire opposing_below_s3 = opposing_s3_q[MAG_BITS-1:0] < forward_s3_o[MAG_BITS-1:0];
  wire [MAG_BITS-1:0] cross_minimum_s3 = opposing_below_s3 ? opposing_s3_q[MAG_BITS-1:0] : forward_s3_o[MAG_BITS-1:0];

  adder u_lower_adder (.a_i(forward_s3_o[Q+:Q]), .b_i(opposing_s3_q[Q+:Q]), .sum_o(lower_s3));
  offset #(.OFFSET(OFFSET_R)) u_cross_r (.a_i(cross_minimum_s3), .reduced_o(cross_r_s3));
  offset #(.OFFSET(OFFSET_L)) u_cross_l (.a_i(cross_minimum_s3), .reduced_o(cross_l_s3));

  reg [Q-1:0] lower_s4_q, cross_s4_q, top_s4_q, bottom_s4_q, left_s4_q;
  reg left_below_top_s4_q;

  always @(posedge clk_i) begin
    lower_s4_q <= lower_s3;
    cross_s4_q <= {forward_s3_o[SIGN] ^ opposing_s3_q[SIGN], rightward_s3_q ? cross_r_s3 : cross_l_s3};
    {bottom_s4_q, top_s4_q} <= forward_s3_o;
    left_s4_q <= opposing_s3_q[0+:Q];
    left_below_top_s4_q <= opposing_below_s3;
  end

  // Cycle 4 computes the new messages.
  wire lower_below_top_s4 = lower_s4_q[MAG_BITS-1:0] < top_s4_q[MAG_BITS-1:0];
  wire [MAG_BITS-1:0] top_minimum_s4 = lower_below_top_s4 ? lower_s4_q[MAG_BITS-1:0] : top_s4_q[MAG_BITS-1:0];

  offset #(.OFFSET(OFFSET_R)) u_top_r (.a_i(top_minimum_s4), .reduced_o(top_r_s4));
  offset #(.OFFSET(OFFSET_L)) u_top_l (.a_i(top_minimum_s4), .reduced_o(top_l_s4));
  adder u_bottom_adder (.a_i(cross_s4_q), .b_i(bottom_s4_q), .sum_o(message_s4_o[Q+:Q]));

  assign message_s4_o[0+:Q] = {top_s4_q[SIGN] ^ lower_s4_q[SIGN], rightward_s4_q ? top_r_s4 : top_l_s4};

  // The butterfly is a parity check on three bits. Where their signs break it, the least reliable one is wrong.
  wire left_below_lower_s4 = left_s4_q[MAG_BITS-1:0] < lower_s4_q[MAG_BITS-1:0];
  wire [2:0] nonzero = {|lower_s4_q[MAG_BITS-1:0], |top_s4_q[MAG_BITS-1:0], |left_s4_q[MAG_BITS-1:0]};
  wire [2:0] negative = {lower_s4_q[SIGN], top_s4_q[SIGN], left_s4_q[SIGN]} & nonzero;
  wire broken = ^negative;

  always @(posedge clk_i) begin
    decision_bits_s5_o[0] <= negative[0] ^ (broken & left_below_top_s4_q & left_below_lower_s4);
    decision_bits_s5_o[1] <= negative[2] ^ (broken & ~left_below_lower_s4 & lower_below_top_s4);
    decision_erased_s5_o <= ~((nonzero[0] & nonzero[1]) | (nonzero[0] & nonzero[2]) | (nonzero[1] & nonzero[2]));
{%- if p.has.kicks %}
    belief_weak_s5_o <= ~(|lower_s4_q[MAG_BITS-1-:3]);
    belief_negative_s5_o <= negative[2];
{%- endif %}
  end
endmodule
