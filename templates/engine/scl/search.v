// Successive-cancellation list decoding of one block, after Balatsoukas-Stimming et al., "LLR-Based
// Successive Cancellation List Decoding of Polar Codes". Its cycle count depends only on the frozen mask.
//
// The sequencer issues two kinds of step into one pipeline, and a signal's suffix _sN names its stage.
// A descent computes a chunk of a node's LLRs: it reads the parent in stage 0, exchanges it between the paths
// in 1, and computes in 2. A turn of a leaf finds its costs in stage 2, sorts in 3 and 4, and copies paths in 5.
module scl_search (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,
{%- if !p.follows %}
    input  wire skip_i,  // the block is not to be decoded, so the search is done at once
{%- endif %}
    output wire idle_o,
    output wire done_o,  // stays set until the result is taken
    output wire informative_o,  // the block's LLRs told most forks apart, which a block of zeros does not
    input  wire taken_i,

    // The block, which is steady from the cycle after start_i. Data follows its chunk's number by a cycle.
{%- for (range, name, _) in p.settings() %}
    input  wire {{ range }}code_{{ name }}_i,
{%- endfor %}
    output wire [CHUNK_BITS-1:0] channel_top_chunk_o,
    output wire [CHUNK_BITS-1:0] channel_bottom_chunk_o,
    output wire [CHUNK_BITS-1:0] channel_frozen_chunk_o,
    input  wire [CHUNK*Q-1:0] channel_top_i,
    input  wire [CHUNK*Q-1:0] channel_bottom_i,
    input  wire [CHUNK-1:0] channel_frozen_i,
{%- if p.has_rnti_guard() %}

    // The results for the RNTI guard, which hold in the cycle after taken_i.
    output wire [PATHS*PATH_METRIC_BITS-1:0] metrics_o,
    output wire normalised_o,  // the metrics have been lowered to keep them in range
    output wire [UNIT_BITS-1:0] unit_o,
{%- endif %}

    // The decisions of all paths, as one record of each at a time.
    output wire history_write_o,
    output wire [RECORD_INDEX_BITS-1:0] history_index_o,
    output wire [PATHS*RECORD_BITS-1:0] history_records_o
);
  localparam BANKED_LEVEL = CHUNK_LEVEL + 1;  // the lowest level whose nodes are kept in a path's two banks
  localparam RECORD_CHUNK_BITS = TRACE_LEVEL - CHUNK_LEVEL;  // the width of a chunk's number in its record
  localparam [OFFSET_BITS-1:0] ONE_OFFSET = 1;
  localparam [CHUNK_BITS-1:0] ONE_CHUNK = 1;

  reg clear, descend_s1, descend_s2, right_s1, first_turn_s2, chunk_ends_s1, chunk_ends_s2;
  reg turn_s1, turn_s2, turn_s3, forks_s1, forks_s2, forks_s3, forks_s4, forks_s5;
  reg [LEVEL_BITS-1:0] level_s1;
  reg [OFFSET_BITS-1:0] offset_s1, write_address_s2;
  reg [PLACE_BITS-1:0] place_s1;
  reg [KIND_BITS-1:0] kind_s1, kind_s2;
  reg [TURN_BITS-1:0] turn_index_s1, turn_index_s2;
  reg [1:0] write_banks_s2;
  reg [CHUNK_LEVEL:1] write_levels_s2;
  reg [CHUNK-1:0] lanes_s2, reach_s1, reach_s2, flip_mask_s1, flip_mask_s2, flip_mask_s3, flip_mask_s4, flip_mask_s5;
  reg [CHUNK_BITS-1:0] ended_chunk_s1, ended_chunk_s2;
  reg [CHUNK_BITS-1:0] bottom_half_q;  // the first chunk of the channel's bottom half

  scl_sequencer u_sequencer (.frozen_chunk_o(channel_frozen_chunk_o), .frozen_i(channel_frozen_i), .*);

  // A path keeps each half of a node of 2k chunks in one bank, from address k. A node's scale is log2(k).
  wire [LEVEL_BITS-1:0] parent_scale_s0 = level_s0 - CHUNK_LEVEL;
  wire [LEVEL_BITS-1:0] node_scale_s1 = level_s1 - BANKED_LEVEL;
  wire [LEVEL_BITS-1:0] root_scale = {{ p.stages() }} - BANKED_LEVEL;
  wire [OFFSET_BITS-1:0] read_address_s0 = offset_s0 | (ONE_OFFSET << parent_scale_s0);
  wire [OFFSET_BITS-1:0] half_s1 = ONE_OFFSET << node_scale_s1;
  wire in_bottom_s1 = |(offset_s1 & half_s1);

  assign channel_top_chunk_o = {1'b0, offset_s0};
  assign channel_bottom_chunk_o = channel_top_chunk_o | bottom_half_q;

  wire first_turn_s1 = turn_s1 && (turn_index_s1 == {TURN_BITS{1'b0}});
  wire [PLACE_BITS-1:0] lane_mask_s1 = ~({PLACE_BITS{1'b1}} << level_s1[1:0]);
  wire [PLACE_BITS-1:0] flipped_lane_s1 = (level_s1 == CHUNK_LEVEL) ? {turn_index_s1, 1'b0} : {1'b0, turn_index_s1};

  // The polar transform repeats a leaf's codeword at each place of the chunk whose set bits the leaf's place has too.
  always @* begin : find_reach
    integer i;
    for (i = 0; i < CHUNK; i = i + 1) begin
      reach_s1[i] = !(|(i[PLACE_BITS-1:0] & ~(place_s1 | lane_mask_s1)));
      flip_mask_s1[i] =
          reach_s1[i] && ((kind_s1 == REPETITION) || ((i[PLACE_BITS-1:0] & lane_mask_s1) == flipped_lane_s1));
    end
  end

  always @(posedge clk_i) begin : pipeline
    integer level;
    clear <= idle_o;
    bottom_half_q <= ONE_CHUNK << root_scale;
    {descend_s2, descend_s1} <= {descend_s1, descend_s0};
    {chunk_ends_s2, chunk_ends_s1} <= rst_ni ? {chunk_ends_s1, chunk_ends_s0} : 2'd0;
    {ended_chunk_s2, ended_chunk_s1} <= {ended_chunk_s1, ended_chunk_s0};
    {turn_s3, turn_s2, turn_s1} <= rst_ni ? {turn_s2, turn_s1, turn_s0} : 3'd0;
    {forks_s5, forks_s4, forks_s3, forks_s2, forks_s1} <=
        rst_ni ? {forks_s4, forks_s3, forks_s2, forks_s1, forks_s0} : 5'd0;
    {level_s1, offset_s1, place_s1, right_s1} <= {level_s0, offset_s0, place_s0, right_s0};
    {kind_s2, kind_s1, turn_index_s2, turn_index_s1} <= {kind_s1, kind_s0, turn_index_s1, turn_index_s0};

    write_banks_s2 <= (descend_s1 && (level_s1 >= BANKED_LEVEL)) ? {in_bottom_s1, !in_bottom_s1} : 2'b00;
    write_address_s2 <= offset_s1 | half_s1;
    for (level = 1; level <= CHUNK_LEVEL; level = level + 1) begin
      write_levels_s2[level] <= descend_s1 && (level_s1 == level[LEVEL_BITS-1:0]);
    end
    first_turn_s2 <= first_turn_s1 || clear;
    lanes_s2 <= leaf_lanes(level_s1[1:0]);
    reach_s2 <= reach_s1 & {CHUNK{first_turn_s1}};
    {flip_mask_s5, flip_mask_s4, flip_mask_s3} <= {flip_mask_s4, flip_mask_s3, flip_mask_s2};
    flip_mask_s2 <= flip_mask_s1;
  end
{%- if p.has_parity() %}

  // A chunk ends when the next one's first step is in stage 2, so its mask is needed for a cycle longer.
  reg [CHUNK-1:0] parity_mask_s1, parity_mask_s2, parity_mask_s3;

  always @(posedge clk_i) begin
    {parity_mask_s3, parity_mask_s2, parity_mask_s1} <= {parity_mask_s2, parity_mask_s1, parity_mask_s0};
  end
{%- endif %}

  assign history_write_o = chunk_ends_s2 && (&ended_chunk_s2[RECORD_CHUNK_BITS-1:0]);
  assign history_index_o = {% if p.core.length() > TRACE_SPAN %}ended_chunk_s2[CHUNK_BITS-1:RECORD_CHUNK_BITS]{% else %}1'b0{% endif %};

  wire [2*CHUNK*Q-1:0] received_s1 = {channel_bottom_i, channel_top_i};
  wire [2*CHUNK*LLR_BITS-1:0] channel_s1, stored_s1[0:PATHS-1];
  wire [PATHS*CHUNK-1:0] kept_s2;
  wire [PATHS*COST_BITS-1:0] keep_cost_s3, flip_cost_s3;
  wire [PATHS-1:0] flip_odd_s3;

  genvar j;
  generate
    for (j = 0; j < 2 * CHUNK; j = j + 1) begin : g_widen
      assign channel_s1[j*LLR_BITS+:LLR_BITS] = {received_s1[j*Q+Q-1], 1'b0, received_s1[j*Q+:Q-1]};
    end

    for (j = 0; j < PATHS; j = j + 1) begin : g_path
      wire [PATH_BITS-1:0] source_s1 = (PATHS > 1) ? sources_s1[j*PATH_BITS+:PATH_BITS] : {PATH_BITS{1'b0}};
      wire [CHUNK*LLR_BITS-1:0] node;

      scl_path u_path (
          .stored_s1_o(stored_s1[j]), .parent_s1_i(stored_s1[source_s1]),
          .partial_sums_s2_i(partial_sums_s2[j*CHUNK+:CHUNK]), .*
      );

      scl_leaf u_leaf (
          .node_s2_i(node), .parity_s2_i?(parities_s2[j]), .kept_s2_o(kept_s2[j*CHUNK+:CHUNK]),
          .keep_cost_s3_o(keep_cost_s3[j*COST_BITS+:COST_BITS]), .flip_cost_s3_o(flip_cost_s3[j*COST_BITS+:COST_BITS]),
          .flip_odd_s3_o(flip_odd_s3[j]), .*
      );
    end
  endgenerate

  scl_sorter u_sorter (.node_begins_s0_i(offset_s0 == {OFFSET_BITS{1'b0}}), .*);

  scl_partial_sums u_partial_sums (.parity_mask_s2_i?(parity_mask_s3), .history_s2_o(history_records_o), .*);
{%- if p.has_rnti_guard() %}

  // The first node of a search reads every channel LLR once, which serves to measure their scale.
  reg first_node_s1;

  always @(posedge clk_i) first_node_s1 <= descend_s0 && root_s0 && undecided_s0;

  rnti_scale #(.CHUNK(2 * CHUNK)) u_scale (
      .add_i(first_node_s1), .llrs_i(received_s1), .payload_bits_i?(code_payload_bits_i), .*
  );
{%- endif %}

`ifndef SYNTHESIS
  assert a_fork_alone_changes_the_paths (.holds_i(!(forks_s5 && (descend_s2 || chunk_ends_s2 || (|reach_s2)))), .*);
`endif
endmodule
