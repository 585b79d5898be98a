// The PEs and the LLR memory of one path. It computes a chunk of a node's LLRs in each cycle, and keeps the
// latest node of each level of the tree, which any path may read as its parent.
//
// A node of two chunks or more is kept in two banks, one for its top half and one for its bottom half. A node of
// 2k chunks begins at address k. A shorter node is kept in registers, and is forwarded to its left child.
module scl_path (
    input  wire clk_i,

    // Stage 0 reads the parent of the node that is to be computed.
    input  wire [LEVEL_BITS-1:0] level_s0_i,
    input  wire right_s0_i,  // the node is a right child
    input  wire root_s0_i,  // its parent is the channel
    input  wire [OFFSET_BITS-1:0] read_address_s0_i,

    // Stage 1 exchanges parents between the paths. Each of these is {bottom chunk, top chunk}.
    output wire [2*CHUNK*LLR_BITS-1:0] stored_s1_o,  // what this path has read
    input  wire [2*CHUNK*LLR_BITS-1:0] parent_s1_i,  // what the path that holds its parent has read
    input  wire [2*CHUNK*LLR_BITS-1:0] channel_s1_i,

    // Stage 2 computes the chunk and stores it.
    input  wire descend_s2_i,
    input  wire [CHUNK-1:0] partial_sums_s2_i,
    input  wire [1:0] write_banks_s2_i,  // {bottom, top}
    input  wire [OFFSET_BITS-1:0] write_address_s2_i,
    input  wire [CHUNK_LEVEL:1] write_levels_s2_i,  // one-hot: the level of a node that goes to registers
    output reg  [CHUNK*LLR_BITS-1:0] node_o  // the chunk that was computed last
);
  localparam HALF = CHUNK / 2 * LLR_BITS;  // a short parent is laid out as {bottom, top}, with this width for each

  // Each path has its own copy of these selects, which have a large fanout.
  {{ verilog::KEEP }}
  reg short_s1, forward_s1, root_s1, right_s1, right_s2;

  (* keep *) always @(posedge clk_i) begin
    short_s1 <= level_s0_i < CHUNK_LEVEL;
    forward_s1 <= (level_s0_i < CHUNK_LEVEL) && !right_s0_i;
    root_s1 <= root_s0_i;
    {right_s2, right_s1} <= {right_s1, right_s0_i};
  end

  reg [8*LLR_BITS-1:0] level3_q;
  reg [4*LLR_BITS-1:0] level2_q;
  reg [2*LLR_BITS-1:0] level1_q;
  reg [CHUNK*LLR_BITS-1:0] short_parent_s1, forwarded_s2, top_s2, bottom_s2;
  wire [CHUNK*LLR_BITS-1:0] top_s1, bottom_s1, node_s2;
{%- for bank in ["top", "bottom"] %}

  ram #(.WIDTH(CHUNK * LLR_BITS), .ADDRESS_BITS(OFFSET_BITS)) u_{{ bank }}_bank (
      .write_i(write_banks_s2_i[{{ loop.index0 }}]), .write_address_i(write_address_s2_i), .data_i(node_s2),
      .read_address_i(read_address_s0_i), .data_o({{ bank }}_s1), .*
  );
{%- endfor %}

  assign stored_s1_o = {
    bottom_s1[HALF+:HALF], short_s1 ? short_parent_s1[HALF+:HALF] : bottom_s1[0+:HALF],
    top_s1[HALF+:HALF], short_s1 ? short_parent_s1[0+:HALF] : top_s1[0+:HALF]
  };

  genvar i;
  generate
    for (i = 0; i < CHUNK; i = i + 1) begin : g_lane
      scl_pe u_pe (
          .right_i(right_s2), .partial_sum_i(partial_sums_s2_i[i]), .top_i(top_s2[i*LLR_BITS+:LLR_BITS]),
          .bottom_i(bottom_s2[i*LLR_BITS+:LLR_BITS]), .llr_o(node_s2[i*LLR_BITS+:LLR_BITS])
      );
    end
  endgenerate

  always @* begin
    forwarded_s2 = node_s2;
    if (write_levels_s2_i[2]) forwarded_s2[HALF+:2*LLR_BITS] = node_s2[2*LLR_BITS+:2*LLR_BITS];
    if (write_levels_s2_i[1]) forwarded_s2[HALF+:LLR_BITS] = node_s2[LLR_BITS+:LLR_BITS];
  end

  always @(posedge clk_i) begin
    short_parent_s1 <= level3_q;
    if (level_s0_i[0]) {short_parent_s1[HALF+:2*LLR_BITS], short_parent_s1[0+:2*LLR_BITS]} <= level2_q;
    if (level_s0_i[1:0] == 2'd0) {short_parent_s1[HALF+:LLR_BITS], short_parent_s1[0+:LLR_BITS]} <= level1_q;

    {bottom_s2, top_s2} <= root_s1 ? channel_s1_i : parent_s1_i;
    if (forward_s1) {bottom_s2[0+:HALF], top_s2[0+:HALF]} <= forwarded_s2;

    if (descend_s2_i) node_o <= node_s2;
    if (write_levels_s2_i[3]) level3_q <= node_s2;
    if (write_levels_s2_i[2]) level2_q <= node_s2[0+:4*LLR_BITS];
    if (write_levels_s2_i[1]) level1_q <= node_s2[0+:2*LLR_BITS];
  end
endmodule
