// Successive-cancellation list decoding of one block, after Balatsoukas-Stimming et al., "LLR-Based
// Successive Cancellation List Decoding of Polar Codes". Its steps depend only on the frozen mask.
//
// The sequencer issues steps into one pipeline, and a signal's suffix _sN says how many cycles ago that was.
// The paths' PEs, which lie outside this module, compute a chunk of a node's LLRs in stages 0 to 2. A leaf gathers
// its costs in stages 2 and 3. Each of its turns adds them to the metrics in stage 3, ranks the candidates in 4, and
// copies the survivors' pointers and codewords in 5.{% if p.shape.is_small() %} A fork stays in stage 4 for two cycles.{% endif %}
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

    // The block, which is steady from the cycle after start_i. Data follows its address by a cycle.
{%- for (range, name, _) in p.settings() %}
    input  wire {{ range }}code_{{ name }}_i,
{%- endfor %}
    output wire [MASK_ADDRESS_BITS-1:0] frozen_address_o,
    input  wire [MASK_LANES-1:0] frozen_i,

    // The steps that the paths are to compute, and their results.
{%- if p.takes_turns() %}
    output wire claims_o,  // the search issues a step in this cycle, unless it is blocked
    input  wire blocked_i,  // the other search has the paths in this cycle
{%- endif %}
    output wire step_descend_s0_o,
{%- for (range, name) in STEP_SIGNALS %}
    output wire {{ range }}step_{{ name }}_o,
{%- endfor %}
{%- if p.has_rnti_guard() %}
    input  wire [2*CHUNK*Q-1:0] received_s1_i,
{%- endif %}
    input  wire [PATHS*LEAF_CHUNK*LLR_BITS-1:0] chunks_s2_i,
{%- if p.has_rnti_guard() %}

    // The results for the RNTI guard, which hold two cycles after taken_i.
    output wire [PATHS*PATH_METRIC_BITS-1:0] metrics_o,
    output wire normalised_o,  // the metrics have been lowered to keep them in range
    output wire [UNIT_BITS-1:0] unit_o,
{%- endif %}

    // The decisions of the block that was taken last, as one record of each path at a time.
    input  wire [RECORD_INDEX_BITS-1:0] traced_index_i,
    output wire [PATHS*RECORD_BITS-1:0] traced_records_o
);
  localparam [CHUNK_BITS-1:0] ONE_CHUNK = 1;

  scl_sequencer u_sequencer (.*);

  // The descents.
  reg clear, descend_s1, descend_s2, node_ends_s1, span_begins_s2;
  reg [LEVEL_BITS-1:0] level_s1;
  reg [OFFSET_BITS-1:0] offset_s1;
  reg [SPAN_LEVEL-1:0] place_s1, sibling_place_s2;
  reg [LEAF_CHUNKS-1:0] write_chunks_s2;
  reg [CHUNK_BITS-1:0] bottom_half_s0;  // the first chunk of the channel's bottom half

  wire [LEVEL_BITS-1:0] root_scale = {{ p.stages() }} - BANKED_LEVEL;

  assign step_descend_s0_o = descend_s0;
{%- for (_, name) in STEP_SIGNALS %}
  assign step_{{ name }}_o = {{ name }};
{%- endfor %}

  always @(posedge clk_i) begin : descent_pipeline
    integer k;
    clear <= idle_o;
    bottom_half_s0 <= ONE_CHUNK << root_scale;
    {descend_s2, descend_s1} <= {descend_s1, descend_s0};
    {level_s1, offset_s1, place_s1, node_ends_s1} <= {level_s0, offset_s0, place_s0, node_ends_s0};

    for (k = 0; k < LEAF_CHUNKS; k = k + 1) write_chunks_s2[k] <= descend_s1 && (offset_s1 == k[OFFSET_BITS-1:0]);
    span_begins_s2 <= node_ends_s1 && (level_s1 == SPAN_LEVEL);
    sibling_place_s2 <= {% if p.shape.span > p.shape.pes %}(place_s1 & (place_s1 - 1'b1)) | {offset_s1[SPAN_LEVEL-CHUNK_LEVEL-1:0], {CHUNK_LEVEL{1'b0}}}{% else %}place_s1 & (place_s1 - 1'b1){% endif %};
  end

  // The leaves. The signals without a stage describe the latest leaf, until the next one's last chunk is in stage 2.
  reg complete_s1, complete_s2, takes_signs_s3, span_ends_s1, span_ends_s2, summed, summed_s3;
  reg opens_s1, opens_s2, opens_s3, opens_s4, forks_s1, forks_s2, forks_s3;
  reg [LEAF-1:0] lanes;
  reg [LEAF_LEVEL-1:0] lane_mask;
  reg [SPAN-1:0] reach;
{%- if p.core.length() > p.shape.span %}
  reg [RECORD_INDEX_BITS-1:0] span_s1, span_s2;
{%- endif %}
{%- if p.has_spc() %}
  reg is_spc;
{%- endif %}
{%- if p.has_early_exits() %}
  reg [ROUNDS:1] last_round;
{%- endif %}
{%- if p.has_parts() %}
  reg continues_s1, continues_s2, continues_s3;
  reg [PART_BITS-1:0] part_s1, part_s2;
{%- endif %}
{%- if p.has_parity() %}
  reg checks_parity_s1;
{%- endif %}

  wire [SPAN_LEVEL-1:0] leaf_place_s0 = leaf_start_s0[SPAN_LEVEL-1:0];
  wire [SPAN_LEVEL-1:0] last_lane_s0 = ~({SPAN_LEVEL{1'b1}} << leaf_level_s0);
  wire turn_s3 = opens_s4 || forks_s3;
  wire next_offer = {% if p.has_spc() %}(opens_s2 && is_spc) || {% endif %}opens_s3 || forks_s3;

  always @(posedge clk_i) begin : leaf_pipeline
    integer i;
    {complete_s2, complete_s1} <= rst_ni ? {complete_s1, complete_s0} : 2'd0;
    {span_ends_s2, span_ends_s1} <= rst_ni ? {span_ends_s1, span_ends_s0} : 2'd0;
    {opens_s4, opens_s3, opens_s2, opens_s1} <= rst_ni ? {opens_s3, opens_s2, opens_s1, opens_s0} : 4'd0;
    {forks_s3, forks_s2, forks_s1} <= rst_ni ? {forks_s2, forks_s1, forks_s0} : 3'd0;
    takes_signs_s3 <= rst_ni && complete_s2 && !summed;
    {summed_s3, summed} <= {summed, leaf_kind_s0 < RATE1};
{%- if p.core.length() > p.shape.span %}
    {span_s2, span_s1} <= {span_s1, leaf_start_s0[STAGES-1:SPAN_LEVEL]};
{%- endif %}
{%- if p.has_spc() %}
    is_spc <= leaf_kind_s0 == SPC;
{%- endif %}
{%- if p.has_early_exits() %}
{%- for round in p.rounds() %}
    last_round[{{ round.number }}] <= {% if round.is_last %}leaf_level_s0 > {{ 2 * round.number - 2 }}{% else if loop.first %}leaf_level_s0 <= 2{% else %}(leaf_level_s0 > {{ 2 * round.number - 2 }}) && (leaf_level_s0 <= {{ 2 * round.number }}){% endif %};
{%- endfor %}
{%- endif %}
{%- if p.has_parts() %}
    {continues_s3, continues_s2, continues_s1} <= {continues_s2, continues_s1, continues_s0};
    {part_s2, part_s1} <= {part_s1, part_s0};
{%- endif %}
{%- if p.has_parity() %}
    checks_parity_s1 <= opens_s0 && (leaf_kind_s0 == PARITY_CHECK);
{%- endif %}

    // A repetition leaf flips all of its lanes together.
    lane_mask <= (leaf_kind_s0 == REPETITION) ? {LEAF_LEVEL{1'b0}} : last_lane_s0[LEAF_LEVEL-1:0];
    for (i = 0; i < LEAF; i = i + 1) lanes[i] <= !(|(i[SPAN_LEVEL-1:0] & ~last_lane_s0));
    // The polar transform repeats a leaf's codeword at each place of the span whose set bits the leaf's place has too.
    for (i = 0; i < SPAN; i = i + 1) reach[i] <= !(|(i[SPAN_LEVEL-1:0] & ~(leaf_place_s0 | last_lane_s0)));
  end

  // What the paths have gathered of the leaf.
  wire [PATHS*LEAF-1:0] signs_s4;
  wire [PATHS*COST_BITS-1:0] zeros_costs_s3, ones_costs_s3;
  wire [PATHS*MAG_BITS-1:0] offered{% if p.has_spc() %}, least{% endif %};
  wire [PATHS*LEAF_LEVEL-1:0] flipped_lanes{% if p.has_spc() %}, least_lanes{% endif %};
{%- if p.has_spc() %}
  wire [PATHS-1:0] odd;
{%- endif %}

  genvar j;
  generate
    for (j = 0; j < PATHS; j = j + 1) begin : g_path
      scl_leaf u_leaf (
          .chunk_s2_i(chunks_s2_i[j*LEAF_CHUNK*LLR_BITS+:LEAF_CHUNK*LLR_BITS]),
          .signs_s4_o(signs_s4[j*LEAF+:LEAF]), .odd_o?(odd[j]), .parity_s2_i?(parities_s2[j]),
          .zeros_cost_s3_o(zeros_costs_s3[j*COST_BITS+:COST_BITS]),
          .ones_cost_s3_o(ones_costs_s3[j*COST_BITS+:COST_BITS]), .least_o?(least[j*MAG_BITS+:MAG_BITS]),
          .least_lane_o?(least_lanes[j*LEAF_LEVEL+:LEAF_LEVEL]), .offered_o(offered[j*MAG_BITS+:MAG_BITS]),
          .flipped_lane_o(flipped_lanes[j*LEAF_LEVEL+:LEAF_LEVEL]), .*
      );
    end
  endgenerate

  scl_brancher u_brancher (.*);

  scl_sorter u_sorter (.*);

  scl_codewords u_codewords (.*);

  scl_partial_sums u_partial_sums (.offset_s0_i?(offset_s0[CHUNK_BITS-2:0]), .*);

  scl_history u_history (.write_i(span_ends_s2), .write_index_i({% if p.core.length() > p.shape.span %}span_s2{% else %}1'b0{% endif %}), .*);
{%- if p.has_rnti_guard() %}

  // The first node of a search reads every channel LLR once, which serves to measure their scale.
  reg first_node_s1;

  always @(posedge clk_i) first_node_s1 <= root_s0 && undecided_s0;

  rnti_scale #(.CHUNK(2 * CHUNK)) u_scale (
      .incomplete_i(first_node_s1), .add_i(first_node_s1 && descend_s1), .llrs_i(received_s1_i),
      .payload_bits_i?(code_payload_bits_i), .*
  );
{%- endif %}

`ifndef SYNTHESIS
  assert a_descent_waits_for_the_last_fork (.holds_i(!(forks_s3 && descend_s0)), .*);
`endif
endmodule
