// Holds a candidate's sums until gain control has seen them all, and then writes them into the engine with the frozen
// mask. It walks through the circular buffer, and so undoes bit selection and the sub-block interleaver (TS 38.212,
// 5.4.1). A signal's suffix _sN says how many cycles ago its pair was addressed.
module copier (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire in_summed_i,
    input  wire [PAIR_BITS-1:0] in_summed_pair_i,
    input  wire [2*COMBINED_BITS-1:0] in_sums_i,

    input  wire in_copy_i,
    output reg  in_copied_o,
    input  wire [2:0] in_level_i,
    input  wire [SENT_BITS-1:0] in_sent_pairs_i,
    input  wire [SENT_BITS-1:0] in_punctured_pairs_i,
    input  wire in_shortens_i,
    input  wire [SHIFT_BITS-1:0] in_shift_i,

    output reg  [PAIR_BITS-1:0] in_mask_pair_o,
    input  wire [1:0] in_mask_i,

    output wire out_write_o,
    output reg  [PAIR_BITS-1:0] out_rows_o,
    output wire [2*Q-1:0] out_row_llrs_o,  // in sign and magnitude
    output reg  [1:0] out_prior_o,  // which of the two positions of u are frozen
    output reg  out_shortened_o  // the two code bits are known to be zero, and were not sent
);
  localparam BLOCK_BITS = 5;  // of a sub-block's number
  localparam PLACE_BITS = PAIR_BITS - BLOCK_BITS;  // of a pair's number in a sub-block
  localparam [(BLOCK_BITS<<BLOCK_BITS)-1:0] SUB_BLOCKS = {{ verilog::fields(&nr::subblock_order(32), 5) }};

  reg [4:0] valid_q;  // bit N belongs to stage N
  reg [3:1] unsent_q;
  reg [BLOCK_BITS-1:0] block_s0, target_s0;
  reg [PLACE_BITS-1:0] place_s0, last_place_q;
  reg [SENT_BITS-1:0] sent_s0;  // the pair's number among those sent, which is negative for a punctured one
  reg [PAIR_BITS-1:0] rows_s2, rows_s3;
  reg [1:0] prior_s3;

  wire block_ends = place_s0 == last_place_q;

  always @* begin : interleave
    integer block;
    target_s0 = {BLOCK_BITS{1'b0}};
    for (block = 0; block < (1 << BLOCK_BITS); block = block + 1) begin
      if (block_s0 == block[BLOCK_BITS-1:0]) target_s0 = SUB_BLOCKS[block*BLOCK_BITS+:BLOCK_BITS];
    end
  end

  memory #(.WIDTH(2 * COMBINED_BITS), .ADDRESS_BITS(PAIR_BITS)) u_sums (
      .write_i(in_summed_i), .write_address_i(in_summed_pair_i), .data_i(in_sums_i),
      .read_address_i(sent_s0[PAIR_BITS-1:0]), .data_o(sums_s1), .*
  );

  always @(posedge clk_i) begin
    valid_q <= rst_ni ? {valid_q[3:0], in_copy_i || (valid_q[0] && !(block_ends && (&block_s0)))} : 5'd0;
    in_copied_o <= valid_q[3] && !valid_q[2];
    last_place_q <= {in_level_i > 3'd1, in_level_i > 3'd0, 1'b1};

    place_s0 <= (in_copy_i || block_ends) ? {PLACE_BITS{1'b0}} : (place_s0 + 1'b1);
    block_s0 <= in_copy_i ? {BLOCK_BITS{1'b0}} : (block_s0 + { {(BLOCK_BITS - 1) {1'b0}}, block_ends});
    sent_s0 <= in_copy_i ? -in_punctured_pairs_i : (sent_s0 + 1'b1);
    unsent_q <= {unsent_q[2:1], sent_s0 >= in_sent_pairs_i};

    if (last_place_q[2]) in_mask_pair_o <= {target_s0, place_s0};
    else if (last_place_q[1]) in_mask_pair_o <= {1'b0, target_s0, place_s0[1:0]};
    else in_mask_pair_o <= {2'b00, target_s0, place_s0[0]};
    {out_rows_o, rows_s3, rows_s2} <= {rows_s3, rows_s2, in_mask_pair_o};
    {out_prior_o, prior_s3} <= {prior_s3, in_mask_i};
    out_shortened_o <= unsent_q[3] && in_shortens_i;
  end

  assign out_write_o = valid_q[4];

  // Halving leaves a magnitude of 1 as it is, so that it erases no weak LLR.
  genvar i;
  generate
    for (i = 0; i < 2; i = i + 1) begin : g_lane
      localparam SIGN = COMBINED_BITS - 1;

      reg nonzero_s3;
      reg [COMBINED_BITS-1:0] sum_s2, halved_s3;
      reg [Q-1:0] llr_s4;

      wire saturates = (|halved_s3[SIGN-1:Q-1]) || (unsent_q[3] && in_shortens_i);
      wire vanishes = nonzero_s3 && !(|halved_s3[SIGN-1:0]);

      always @(posedge clk_i) begin
        sum_s2 <= unsent_q[1] ? {COMBINED_BITS{1'b0}} : sums_s1[i*COMBINED_BITS+:COMBINED_BITS];
        {nonzero_s3, halved_s3} <= {|sum_s2, sum_s2[SIGN], sum_s2[SIGN-1:0] >> in_shift_i};
        llr_s4 <= {halved_s3[SIGN], halved_s3[Q-2:0] | {(Q - 1) {saturates}} | { {(Q - 2) {1'b0}}, vanishes}};
      end

      assign out_row_llrs_o[i*Q+:Q] = llr_s4;
    end
  endgenerate
endmodule
