// One pipelined processing element, for both directions, and the choice of its operands.
//
//   top    = g(forward top, forward bottom + opposing bottom)
//   bottom = g(forward top, opposing top) + forward bottom
//
// Messages are sign-magnitude, and each port holds {bottom, top}. A port's number is the cycle of
// the word's passage in which it counts. Each PE has its own copy of the controls.
module element (
    input  wire clk_i,

    // What a sweep starts from, or else the message that the last sweep left.
    input  wire [1:0] source0_i,
    input  wire prior0_i,
    input  wire [{{ 2 * p.q - 1 }}:0] channel1_i,
    input  wire [{{ 2 * p.q - 1 }}:0] stored1_i,
    input  wire [1:0] frozen1_i,
{%- if p.kicks() %}
    input  wire pin1_i,
    input  wire pin_negative1_i,
{%- endif %}

    // The last stage's messages, by four wirings. At a turn they oppose; otherwise they go forward.
    input  wire [1:0] wiring1_i,
    input  wire turn1_i,
    input  wire cold1_i,
    input  wire [{{ 8 * p.q - 1 }}:0] arriving2_i,

    input  wire rightward2_i,
    output reg  [{{ 2 * p.q - 1 }}:0] forward3_o,
    output wire [{{ 2 * p.q - 1 }}:0] message4_o,

    // On the way to u: the decisions, which are those of a parity check on three bits.
{%- if p.kicks() %}
    output reg  weak5_o,
    output reg  negative5_o,
{%- endif %}
    output reg  [1:0] bits5_o,
    output reg  erased5_o
);
  localparam M = Q - 1;
  localparam [M-1:0] OFFSET_R = {{ p.spec.offset_r() }}, OFFSET_L = {{ p.spec.offset_l() }};
{% include "engine/bpl/folded/sources.v" %}

  {{ verilog::KEEP }} reg [1:0] source1_q, wiring2_q;
  {{ verilog::KEEP }} reg prior1_q, turn2_q, cold2_q, rightward3_q, rightward4_q;

  (* keep *) always @(posedge clk_i) begin
    source1_q <= source0_i;
    prior1_q <= prior0_i;
    wiring2_q <= wiring1_i;
    turn2_q <= turn1_i;
    cold2_q <= cold1_i;
    rightward3_q <= rightward2_i;
    rightward4_q <= rightward3_q;
  end

  wire [2*Q-1:0] halved1 = {stored1_i[Q+M], 1'b0, stored1_i[Q+1+:M-1], stored1_i[M], 1'b0, stored1_i[1+:M-1]};
  wire [2*Q-1:0] arriving2 = wiring2_q[1] ? (wiring2_q[0] ? arriving2_i[6*Q+:2*Q] : arriving2_i[4*Q+:2*Q])
                                          : (wiring2_q[0] ? arriving2_i[2*Q+:2*Q] : arriving2_i[0+:2*Q]);
  reg [2*Q-1:0] other2_q, opposing3_q;

  always @(posedge clk_i) begin
    case (source1_q)
      NOTHING: other2_q <= {2 * Q{1'b0}};
      CHANNEL: other2_q <= channel1_i;
      STORED:  other2_q <= stored1_i;
      HALVED:  other2_q <= {% if p.kicks() %}halved1{% else %}stored1_i{% endif %};
    endcase
    if (prior1_q && frozen1_i[0]) other2_q[0+:M] <= {M{1'b1}};
    if ({% if p.kicks() %}pin1_i || {% endif %}(prior1_q && frozen1_i[1])) other2_q[Q+:M] <= {M{1'b1}};
{%- if p.kicks() %}
    if (pin1_i) other2_q[Q+M] <= pin_negative1_i;
{%- endif %}

    forward3_o <= turn2_q ? other2_q : arriving2;
    if (cold2_q) opposing3_q <= {2 * Q{1'b0}};
    else opposing3_q <= turn2_q ? arriving2 : other2_q;
  end
{%- if !p.kicks() %}

  wire unused_halved = ^halved1;
{%- endif %}

  // The first half: both terms that need only the operands.
  wire [Q-1:0] lower3;
  wire opposing_below3 = opposing3_q[M-1:0] < forward3_o[M-1:0];
  wire [M-1:0] cross_minimum3 = opposing_below3 ? opposing3_q[M-1:0] : forward3_o[M-1:0];
  wire [M-1:0] cross_r3, cross_l3;

  adder lower_adder (.a_i(forward3_o[Q+:Q]), .b_i(opposing3_q[Q+:Q]), .sum_o(lower3));
  offset #(.OFFSET(OFFSET_R)) cross_r (.a_i(cross_minimum3), .reduced_o(cross_r3));
  offset #(.OFFSET(OFFSET_L)) cross_l (.a_i(cross_minimum3), .reduced_o(cross_l3));

  reg [Q-1:0] lower4_q, cross4_q, top4_q, bottom4_q, left4_q;
  reg left_below_right4_q;

  always @(posedge clk_i) begin
    lower4_q <= lower3;
    cross4_q <= {forward3_o[M] ^ opposing3_q[M], rightward3_q ? cross_r3 : cross_l3};
    top4_q <= forward3_o[0+:Q];
    bottom4_q <= forward3_o[Q+:Q];
    left4_q <= opposing3_q[0+:Q];
    left_below_right4_q <= opposing_below3;
  end

  // The second half.
  wire lower_below_top4 = lower4_q[M-1:0] < top4_q[M-1:0];
  wire [M-1:0] top_minimum4 = lower_below_top4 ? lower4_q[M-1:0] : top4_q[M-1:0];
  wire [M-1:0] top_r4, top_l4;

  offset #(.OFFSET(OFFSET_R)) top_r (.a_i(top_minimum4), .reduced_o(top_r4));
  offset #(.OFFSET(OFFSET_L)) top_l (.a_i(top_minimum4), .reduced_o(top_l4));
  adder bottom_adder (.a_i(cross4_q), .b_i(bottom4_q), .sum_o(message4_o[Q+:Q]));

  assign message4_o[0+:Q] = {top4_q[M] ^ lower4_q[M], rightward4_q ? top_r4 : top_l4};

  // Where the three signs break the check, the least reliable one is wrong.
  wire left_below_lower4 = left4_q[M-1:0] < lower4_q[M-1:0];
  wire [2:0] nonzero4 = {|lower4_q[M-1:0], |top4_q[M-1:0], |left4_q[M-1:0]};
  wire [2:0] negative4 = {lower4_q[M], top4_q[M], left4_q[M]} & nonzero4;
  wire broken4 = ^negative4;

  always @(posedge clk_i) begin
    bits5_o[0] <= negative4[0] ^ (broken4 & left_below_right4_q & left_below_lower4);
    bits5_o[1] <= negative4[2] ^ (broken4 & ~left_below_lower4 & lower_below_top4);
    erased5_o <= ~((nonzero4[0] & nonzero4[1]) | (nonzero4[0] & nonzero4[2]) | (nonzero4[1] & nonzero4[2]));
{%- if p.kicks() %}
    weak5_o <= ~(|lower4_q[M-1:M-3]);
    negative5_o <= negative4[2];
{%- endif %}
  end
endmodule
