// Reads a candidate's LLRs from the slot, descrambles them, and adds up those that repeat the same code bit.
// A signal's suffix _sN says how many cycles ago its pair was addressed.
module combiner (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_load_i,
    input  wire [SLOT_PAIR_BITS-1:0] in_first_pair_i,
    input  wire [SENT_BITS-1:0] in_sent_pairs_i,
    input  wire [30:0] in_seed_i,
    input  wire [2:0] in_offset_i,
    output wire [PENALTY_BITS-1:0] in_penalty_o,

    output reg  [SLOT_PAIR_BITS-1:0] in_slot_address_o,
    input  wire [2*LANE_BITS-1:0] in_pair_i,

    // Each pair of sums once it is complete, in sign and magnitude. Its number counts from the first pair sent.
    output reg  out_summed_o,
    output reg  out_last_summed_o,
    output reg  [PAIR_BITS-1:0] out_summed_pair_o,
    output wire [2*COMBINED_BITS-1:0] out_sums_o
);
  localparam PENALTY_SHIFT = {{ confidence::CONFLICTS_PER_STEP.ilog2() }};  // log2 of the conflicts that lower a confidence by one step
  localparam CONFLICT_BITS = PENALTY_SHIFT + PENALTY_BITS;
  // The greatest input also stands for all larger LLRs that the demapper clipped, so it counts a little more.
  localparam [COMBINED_BITS-1:0] CLIPPED = {{ p.core.own().clipped_input() }};

  reg [4:0] valid_q, last_q;  // bit N belongs to stage N
  reg [4:1] final_q;  // no later pair repeats this one
  reg [2:1] repeats_q;
  reg [SENT_BITS-1:0] pair_s0, left_s0;
  reg [PAIR_BITS-1:0] pair_s1, pair_s2, pair_s3, pair_s4;
  reg [1:0] flips_s2, conflicts_s4;
  reg [CONFLICT_BITS-1:0] conflicts_q;

  wire [1:0] conflicts_s3;
  wire [2*COMBINED_BITS-1:0] sums_s4;

  channel_gold u_gold (.start_i(in_load_i), .seed_i(in_seed_i), .offset_i(in_offset_i), .bits_o(flips_s1), .*);

  memory #(.WIDTH(2 * COMBINED_BITS), .ADDRESS_BITS(PAIR_BITS)) u_earlier (
      .write_i(valid_q[4]), .write_address_i(pair_s4), .data_i(sums_s4), .read_address_i(pair_s1),
      .data_o(earlier_s2), .*
  );

  always @(posedge clk_i) begin
    if (!rst_ni) {valid_q, last_q, out_summed_o, out_last_summed_o} <= 12'd0;
    else begin
      valid_q <= {valid_q[3:0], in_load_i || (valid_q[0] && !last_q[0])};
      last_q <= {last_q[3:0], valid_q[0] && (left_s0 == 1)};
      {out_summed_o, out_last_summed_o} <= {valid_q[4] && final_q[4], last_q[4]};
    end

    in_slot_address_o <= in_load_i ? in_first_pair_i : (in_slot_address_o + 1'b1);
    pair_s0 <= in_load_i ? {SENT_BITS{1'b0}} : (pair_s0 + 1'b1);
    left_s0 <= (in_load_i ? in_sent_pairs_i : left_s0) - 1'b1;
    final_q <= {final_q[3:1], !(|left_s0[SENT_BITS-1:PAIR_BITS])};
    repeats_q <= {repeats_q[1], |pair_s0[SENT_BITS-1:PAIR_BITS]};
    {out_summed_pair_o, pair_s4, pair_s3, pair_s2, pair_s1} <= {pair_s4, pair_s3, pair_s2, pair_s1, pair_s0[PAIR_BITS-1:0]};
    {flips_s2, conflicts_s4} <= {flips_s1, conflicts_s3};

    if (in_load_i) conflicts_q <= {CONFLICT_BITS{1'b0}};
    else if (valid_q[4]) conflicts_q <= conflicts_q + { {(CONFLICT_BITS - 2) {1'b0}}, &conflicts_s4, ^conflicts_s4};
  end

  assign in_penalty_o = conflicts_q[PENALTY_SHIFT+:PENALTY_BITS];

  genvar i;
  generate
    for (i = 0; i < 2; i = i + 1) begin : g_lane
      localparam SIGN = COMBINED_BITS - 1;

      reg flips_s3, is_zero_s3;
      reg [COMBINED_BITS-1:0] term_s3, earlier_s3, sum_s4, sum_s5;

      wire [LANE_BITS-1:0] llr_s2 = in_pair_i[i*LANE_BITS+:LANE_BITS];
      wire negative_s2 = llr_s2[LANE_BITS-1];
      wire is_clipped_s2 = (llr_s2 == 8'h7f) || (llr_s2[LANE_BITS-1:1] == 7'h40);
      wire [COMBINED_BITS-1:0] counted_s2 =
          is_clipped_s2 ? (negative_s2 ? -CLIPPED : CLIPPED) : { {(COMBINED_BITS - LANE_BITS) {negative_s2}}, llr_s2};

      // A conflict is a repeated LLR that does not confirm the earlier ones for its bit.
      assign conflicts_s3[i] = (|earlier_s3) && (is_zero_s3 || (term_s3[SIGN] != earlier_s3[SIGN]));

      // A flipped LLR is inverted, and the adder's carry completes its negation.
      always @(posedge clk_i) begin
        {flips_s3, is_zero_s3} <= {flips_s2[i], !(|llr_s2)};
        term_s3 <= counted_s2 ^ {COMBINED_BITS{flips_s2[i]}};
        earlier_s3 <= repeats_q[2] ? earlier_s2[i*COMBINED_BITS+:COMBINED_BITS] : {COMBINED_BITS{1'b0}};
        sum_s4 <= earlier_s3 + term_s3 + { {SIGN{1'b0}}, flips_s3};
        sum_s5 <= {sum_s4[SIGN], (sum_s4[SIGN-1:0] ^ {SIGN{sum_s4[SIGN]}}) + { {(SIGN - 1) {1'b0}}, sum_s4[SIGN]}};
      end

      assign sums_s4[i*COMBINED_BITS+:COMBINED_BITS] = sum_s4;
      assign out_sums_o[i*COMBINED_BITS+:COMBINED_BITS] = sum_s5;
    end
  endgenerate
endmodule
