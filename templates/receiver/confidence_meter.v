// Measures how well a word that has passed the CRC fits its LLRs: 1 - 2 W / S, where S is the sum of the LLRs'
// magnitudes and W the sum of those that disagree with the codeword. Conflicts between repeated LLRs lower it a little.
//
// The meter encodes the word again as it streams past, from its last pair of bits to its first. In that order, each
// stage of the polar transform adds to a bit one that came a fixed time earlier. A signal's suffix _sN says how many
// cycles ago its pair was addressed.
module confidence_meter (
    input  wire clk_i,

    // The LLRs of a later candidate, as the engine gets them.
    input  wire in_write_i,
    input  wire [PAGE_BITS-1:0] in_write_page_i,
    input  wire [PAIR_BITS-1:0] in_rows_i,
    input  wire [2*Q-1:0] in_row_llrs_i,
    input  wire in_shortened_i,

    // The word. in_valid_i is low for a cycle or more between two candidates.
    input  wire in_valid_i,
    input  wire in_passed_i,
    input  wire [PAGE_BITS-1:0] in_page_i,
    input  wire [PAIR_BITS-1:0] in_pair_mask_i,  // the number of the code's last pair
    input  wire [PENALTY_BITS-1:0] in_penalty_i,
    input  wire [CONFIDENCE_BITS-1:0] in_threshold_i,
    output reg  in_measuring_o,
    output wire [PAIR_BITS-1:0] in_measured_pair_o,
    input  wire [1:0] in_bits_i,

    output wire out_valid_o,
    output reg  out_good_o,  // the word has passed, and its confidence is not below the threshold
    output reg  [CONFIDENCE_BITS-1:0] out_confidence_o
);
  localparam READING = 4;  // the cycles until a pair has been read, and has passed the transform's first stage
  localparam ENCODING = READING + PAIR_BITS;  // the cycles until it has passed them all
  localparam ADDING = ENCODING + 3;  // the cycles until it is part of the sums

  reg started_q, measured_q, done_q;
  reg [PAIR_BITS-1:0] count_s0;  // runs down from all ones, so the stages that a short code lacks add nothing

  wire wanted = in_valid_i && in_passed_i;
  wire last_s0 = in_measuring_o && !(|in_measured_pair_o);

  assign in_measured_pair_o = count_s0 & in_pair_mask_i;
  assign out_valid_o = in_valid_i && (done_q || !in_passed_i);

  reg [1:0] paired_s4;

  wire [1:0] encoded[0:PAIR_BITS];

  assign encoded[0] = paired_s4;

  genvar s;
  generate
    for (s = 0; s < PAIR_BITS; s = s + 1) begin : g_stage
      reg [1:0] bits_q;

      wire is_upper;
      wire [1:0] partner;

      delay #(.CYCLES(READING + s)) u_is_upper (.data_i(count_s0[s]), .data_o(is_upper), .*);

      delay #(.WIDTH(2), .CYCLES(1 << s)) u_partner (.data_i(encoded[s]), .data_o(partner), .*);

      always @(posedge clk_i) bits_q <= is_upper ? encoded[s] : (encoded[s] ^ partner);

      assign encoded[s+1] = bits_q;
    end
  endgenerate

  delay #(.WIDTH(PAIR_BITS), .CYCLES(ENCODING - 2)) u_pair (.data_i(in_measured_pair_o), .data_o(pair_s10), .*);

  memory #(.WIDTH(1 + 2 * Q), .ADDRESS_BITS(PAGE_BITS + PAIR_BITS)) u_llrs (
      .write_i(in_write_i), .write_address_i({in_write_page_i, in_rows_i}), .data_i({in_shortened_i, in_row_llrs_i}),
      .read_address_i({in_page_i, pair_s10}), .data_o(llrs_s11), .*
  );

  delay #(.CYCLES(ADDING - 1)) u_adds (.data_i(in_measuring_o), .data_o(adds_s14), .*);

  delay #(.CYCLES(ADDING)) u_added (.data_i(last_s0), .data_o(added), .*);

  delay #(.CYCLES(CONFIDENCE_BITS + 1)) u_divided (.data_i(added), .data_o(divided), .*);

  reg [2*Q:0] llrs_s12;
  reg [2*(Q-1)-1:0] magnitudes_s13, wrong_s13;
  reg [Q-1:0] total_s14, wrong_s14;
  reg [METER_SUM_BITS-1:0] total_q, wrong_q;

  confidence_ratio u_ratio (.start_i(added), .total_i(total_q), .wrong_i(wrong_q), .quotient_o(ratio), .*);

  wire [1:0] codeword_s12 = encoded[PAIR_BITS];
  wire [CONFIDENCE_BITS:0] lowered = {1'b0, ratio} - { {(CONFIDENCE_BITS + 1 - PENALTY_BITS) {1'b0}}, in_penalty_i};

  always @(posedge clk_i) begin : measure
    integer i;
    started_q <= wanted;
    in_measuring_o <= wanted && (!started_q || (in_measuring_o && !last_s0));
    count_s0 <= started_q ? (count_s0 - 1'b1) : {PAIR_BITS{1'b1}};
    paired_s4 <= {in_bits_i[1], ^in_bits_i};

    // Shortened bits were never received, so they do not count.
    llrs_s12 <= llrs_s11;
    for (i = 0; i < 2; i = i + 1) begin
      magnitudes_s13[i*(Q-1)+:Q-1] <= llrs_s12[2*Q] ? {(Q - 1) {1'b0}} : llrs_s12[i*Q+:Q-1];
      wrong_s13[i*(Q-1)+:Q-1] <= (llrs_s12[i*Q+Q-1] == codeword_s12[i]) ? {(Q - 1) {1'b0}} : llrs_s12[i*Q+:Q-1];
    end
    total_s14 <= {1'b0, magnitudes_s13[0+:Q-1]} + {1'b0, magnitudes_s13[Q-1+:Q-1]};
    wrong_s14 <= {1'b0, wrong_s13[0+:Q-1]} + {1'b0, wrong_s13[Q-1+:Q-1]};

    if (!started_q) begin
      {total_q, wrong_q} <= {(2 * METER_SUM_BITS) {1'b0}};
      {out_confidence_o, measured_q} <= {(CONFIDENCE_BITS + 1) {1'b0}};
    end else begin
      if (adds_s14) total_q <= total_q + { {(METER_SUM_BITS - Q) {1'b0}}, total_s14};
      if (adds_s14) wrong_q <= wrong_q + { {(METER_SUM_BITS - Q) {1'b0}}, wrong_s14};
      if (divided && !lowered[CONFIDENCE_BITS]) out_confidence_o <= lowered[CONFIDENCE_BITS-1:0];
      if (divided) measured_q <= 1'b1;
    end
    done_q <= wanted && measured_q;
    out_good_o <= wanted && (out_confidence_o >= in_threshold_i);
  end
endmodule
