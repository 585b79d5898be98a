// The LLRs that one path works out, a chunk of eight a cycle. Any path may go on from them.
//
// A node of two chunks or more lies in two banks, its top and its bottom half, from the address
// that is its size over 16. A smaller one lies in registers, and goes straight on to its left child.
// A port's number is the cycle of a step's passage in which it counts.
module scl_path (
    input  wire clk_i,

    input  wire [3:0] level0_i,
    input  wire right0_i,
    input  wire root0_i,  // the parent is the channel
    input  wire [{{ p.word_bits() - 1 }}:0] read_address0_i,

    // Each is {bottom, top}: this path's part of the parent, and the part that it needs.
    output wire [{{ 16 * (p.q + 1) - 1 }}:0] own1_o,
    input  wire [{{ 16 * (p.q + 1) - 1 }}:0] parent1_i,
    input  wire [{{ 16 * (p.q + 1) - 1 }}:0] channel1_i,

    input  wire [7:0] bits2_i,  // of the left sibling's codeword
    input  wire descend2_i,
    input  wire [1:0] write2_i,  // to each bank
    input  wire [{{ p.word_bits() - 1 }}:0] write_address2_i,
    input  wire [3:1] keep2_i,  // one-hot: the level of a small node
    output reg  [{{ 8 * (p.q + 1) - 1 }}:0] node3_o
);
  localparam W = {{ p.q + 1 }};
  localparam CHUNK = 8;
  localparam HALF = CHUNK / 2;
  localparam [3:0] CHUNK_LEVEL = 3;

  {{ verilog::KEEP }} reg small1_q, forward1_q, root1_q, right1_q, right2_q;

  (* keep *) always @(posedge clk_i) begin
    small1_q <= level0_i < CHUNK_LEVEL;
    forward1_q <= (level0_i < CHUNK_LEVEL) && !right0_i;
    root1_q <= root0_i;
    right1_q <= right0_i;
    right2_q <= right1_q;
  end

  // A small node is held as {bottom, top}, with four lanes for each.
  reg [CHUNK*W-1:0] eight_q, small1, halves2, top2_q, bottom2_q;
  reg [4*W-1:0] four_q;
  reg [2*W-1:0] two_q;

  wire [CHUNK*W-1:0] top1, bottom1, node2;

  ram #(.WIDTH(CHUNK * W), .ADDRESS_BITS({{ p.word_bits() }})) tops (
      .clk_i(clk_i), .write_i(write2_i[0]), .write_address_i(write_address2_i),
      .data_i(node2), .read_address_i(read_address0_i), .data_o(top1)
  );

  ram #(.WIDTH(CHUNK * W), .ADDRESS_BITS({{ p.word_bits() }})) bottoms (
      .clk_i(clk_i), .write_i(write2_i[1]), .write_address_i(write_address2_i),
      .data_i(node2), .read_address_i(read_address0_i), .data_o(bottom1)
  );

  assign own1_o = small1_q ? {bottom1[HALF*W+:HALF*W], small1[HALF*W+:HALF*W], top1[HALF*W+:HALF*W], small1[0+:HALF*W]}
                           : {bottom1, top1};

  genvar i;
  generate
    for (i = 0; i < CHUNK; i = i + 1) begin : g_lane
      scl_cell element (
          .right_i (right2_q),
          .bit_i   (bits2_i[i]),
          .top_i   (top2_q[i*W+:W]),
          .bottom_i(bottom2_q[i*W+:W]),
          .llr_o   (node2[i*W+:W])
      );
    end
  endgenerate

  always @* begin
    halves2 = node2;
    if (keep2_i[2]) halves2[HALF*W+:2*W] = node2[2*W+:2*W];
    if (keep2_i[1]) halves2[HALF*W+:W] = node2[W+:W];
  end

  always @(posedge clk_i) begin
    small1 <= eight_q;
    if (level0_i[0]) {small1[HALF*W+:2*W], small1[0+:2*W]} <= four_q;
    if (level0_i[1:0] == 2'd0) {small1[HALF*W+:W], small1[0+:W]} <= two_q;

    {bottom2_q, top2_q} <= root1_q ? channel1_i : parent1_i;
    if (forward1_q) {bottom2_q[0+:HALF*W], top2_q[0+:HALF*W]} <= halves2;

    if (descend2_i) node3_o <= node2;
    if (keep2_i[3]) eight_q <= node2;
    if (keep2_i[2]) four_q <= node2[0+:4*W];
    if (keep2_i[1]) two_q <= node2[0+:2*W];
  end
endmodule
