// The PEs and LLR memories of all paths, and the crossbar between them. Each step computes a chunk of a node's LLRs on
// every path: it reads the parent in stage 0, exchanges it between the paths in stage 1, and computes in stage 2.
module scl_paths (
    input  wire clk_i,

    // The step that is issued in this cycle.
    input  wire step_descend_s0_i,
{%- if p.takes_turns() %}
    input  wire step_search_s0_i,  // the search that issued it; each has its own half of the memories
{%- endif %}
    input  wire [LEVEL_BITS-1:0] step_level_s0_i,
    input  wire [OFFSET_BITS-1:0] step_offset_s0_i,  // the chunk's number in the node
    input  wire step_right_s0_i,  // the node is a right child
    input  wire step_root_s0_i,  // the node's parent is the channel
    input  wire step_follows_parent_s0_i,  // the node was issued directly after its parent
    input  wire [CHUNK_BITS-1:0] step_bottom_half_s0_i,  // the first chunk of the channel's bottom half

    // Where the step{% if !p.takes_turns() %} of the next cycle{% endif %} reads its parent.
    input  wire [OFFSET_BITS-1:0] step_parent_address_i,
    input  wire [CHUNK_BITS-1:0] step_channel_chunk_i,

    // What each path needs for that step.
    input  wire [PATHS*PATH_BITS-1:0] step_sources_s1_i,  // the path that holds the node's parent
    input  wire [PATHS*CHUNK-1:0] step_partial_sums_s2_i,

    // The channel's LLRs follow their address by a cycle.
    output wire [CHUNK_BITS-1:0] channel_top_chunk_o,
    output wire [CHUNK_BITS-1:0] channel_bottom_chunk_o,
    input  wire [CHUNK*Q-1:0] channel_top_i,
    input  wire [CHUNK*Q-1:0] channel_bottom_i,
{% if p.has_rnti_guard() %}
    output wire [2*CHUNK*Q-1:0] received_s1_o,  // the channel's LLRs that a child of the root has read
{%- endif %}
    output wire [PATHS*LEAF_CHUNK*LLR_BITS-1:0] chunks_s2_o  // the lanes of each path's chunk that a leaf can fill
);
  localparam PARENT_BITS = 2 * CHUNK * LLR_BITS;

  reg descend_s1;
{%- if p.takes_turns() %}
  reg search_s1;
{%- endif %}
  reg [LEVEL_BITS-1:0] level_s1;
  reg [OFFSET_BITS-1:0] offset_s1;
  reg [BANK_ADDRESS_BITS-1:0] write_address_s2;
  reg [1:0] write_banks_s2;
  reg [CHUNK_LEVEL-1:0] short_levels_s1;

  wire [BANK_ADDRESS_BITS-1:0] read_address = {% if p.takes_turns() %}{step_search_s0_i, step_parent_address_i}{% else %}step_parent_address_i{% endif %};
  wire [1:0] forwards_s0 =
      {step_level_s0_i <= BANKED_LEVEL, step_level_s0_i < BANKED_LEVEL} & {2{step_follows_parent_s0_i}};
  wire in_bottom_s1 = |(offset_s1 & node_address(level_s1));

  assign channel_top_chunk_o = step_channel_chunk_i;
  assign channel_bottom_chunk_o = channel_top_chunk_o | step_bottom_half_s0_i;

  always @(posedge clk_i) begin : pipeline
    integer k;
    {descend_s1, level_s1, offset_s1} <= {step_descend_s0_i, step_level_s0_i, step_offset_s0_i};
{%- if p.takes_turns() %}
    search_s1 <= step_search_s0_i;
{%- endif %}

    write_banks_s2 <= {in_bottom_s1, !in_bottom_s1} & {2{descend_s1}};
    write_address_s2 <= {% if p.takes_turns() %}{search_s1, offset_s1 | node_address(level_s1)}{% else %}offset_s1 | node_address(level_s1){% endif %};
    for (k = 0; k < CHUNK_LEVEL; k = k + 1) short_levels_s1[k] <= step_level_s0_i == k[LEVEL_BITS-1:0];
  end
{%- if p.takes_turns() %}

  wire [CHUNK*Q-1:0] top_s1 = channel_top_i, bottom_s1 = channel_bottom_i;
{%- else %}

  reg [CHUNK*Q-1:0] top_s1, bottom_s1;
  reg is_short_s2;
  reg [LEVEL_BITS-1:0] level_s2;

  always @(posedge clk_i) begin
    {top_s1, bottom_s1} <= {channel_top_i, channel_bottom_i};
    {is_short_s2, level_s2} <= {descend_s1 && (level_s1 < BANKED_LEVEL), level_s1};
  end

  // After a leaf of one chunk that takes one cycle, the parent has not reached the banks in time. The leaf's sibling
  // then keeps the leaf's operands, which are its own too.
  wire loads_s0 = step_descend_s0_i && !(is_short_s2 && !descend_s1 && (level_s2 == step_level_s0_i));
{%- endif %}

  wire [2*CHUNK*Q-1:0] received_s1 = {bottom_s1, top_s1};
  wire [PARENT_BITS-1:0] channel_s1, stored_s1[0:PATHS-1];
{%- if p.splits_crossbar() %}
  wire [PARENT_BITS-1:0] lower_paths_s1[0:PATHS/2-1], upper_paths_s1[0:PATHS/2-1];  // the crossbar's two ways
{%- endif %}
{%- if p.has_rnti_guard() %}

  assign received_s1_o = received_s1;
{%- endif %}

  genvar j;
  generate
    for (j = 0; j < 2 * CHUNK; j = j + 1) begin : g_widen
      assign channel_s1[j*LLR_BITS+:LLR_BITS] = {received_s1[j*Q+Q-1], 1'b0, received_s1[j*Q+:Q-1]};
    end

    for (j = 0; j < PATHS; j = j + 1) begin : g_path
      wire [PATH_BITS-1:0] source_s1 = (PATHS > 1) ? step_sources_s1_i[j*PATH_BITS+:PATH_BITS] : {PATH_BITS{1'b0}};
{%- if p.splits_crossbar() %}
      wire [PATH_BITS-2:0] slot_s1 = source_s1[PATH_BITS-2:0];
      wire [2*PARENT_BITS-1:0] parents_s1 = {upper_paths_s1[slot_s1], lower_paths_s1[slot_s1]};
{%- else %}
      wire [PARENT_BITS-1:0] parents_s1 = stored_s1[source_s1];
{%- endif %}

      scl_path u_path (
          .right_s0_i(step_right_s0_i), .root_s0_i(step_root_s0_i), .stored_s1_o(stored_s1[j]),
          .way_s1_i?(source_s1[PATH_BITS-1]), .partial_sums_s2_i(step_partial_sums_s2_i[j*CHUNK+:CHUNK]),
          .leaf_s2_o(chunks_s2_o[j*LEAF_CHUNK*LLR_BITS+:LEAF_CHUNK*LLR_BITS]), .*
      );
    end
{%- if p.splits_crossbar() %}

    for (j = 0; j < PATHS / 2; j = j + 1) begin : g_way
      assign {upper_paths_s1[j], lower_paths_s1[j]} = {stored_s1[PATHS/2+j], stored_s1[j]};
    end
{%- endif %}
  endgenerate
endmodule
