// Holds the LLRs of a leaf for the path that computed them, and gathers what the leaf's turns need: the sums of a
// rate-0 or repetition leaf, and for any other its hard decisions and the bits that it offers to flip.
module scl_leaf (
    input  wire clk_i,

    // The chunks of every node pass through here, so the last ones are those of the leaf.
    input  wire [LEAF_CHUNK*LLR_BITS-1:0] chunk_s2_i,
    input  wire [LEAF_CHUNKS-1:0] write_chunks_s2_i,  // one-hot
    input  wire complete_s2_i,  // this chunk is a leaf's last
    input  wire [LEAF-1:0] lanes_i,  // the lanes that the leaf fills
{%- if p.has_early_exits() %}
    input  wire [ROUNDS:1] last_round_i,
{%- endif %}

    // The hard decisions are given for one cycle, repeated to fill all lanes, and are zero otherwise.
    input  wire takes_signs_s3_i,
    output reg  [LEAF-1:0] signs_s4_o,
{%- if p.has_spc() %}
    output reg  odd_o,  // their parity, from the cycle after that
{%- endif %}

    // The sums, which take a cycle for each part.
{%- if p.has_parts() %}
    input  wire [PART_BITS-1:0] part_s2_i,
    input  wire continues_s3_i,
{%- endif %}
{%- if p.has_parity() %}
    input  wire parity_s2_i,
{%- endif %}
    output wire [COST_BITS-1:0] zeros_cost_s3_o,
    output wire [COST_BITS-1:0] ones_cost_s3_o,

    // The bits on offer. A fork's cost is prepared during the fork before, and its bit is flipped during the next.
    input  wire next_offer_i,
{%- if p.has_spc() %}
    input  wire opens_s2_i,  // the first turn's costs are prepared in the next cycle
    input  wire is_spc_i,
    output reg  [MAG_BITS-1:0] least_o,  // the least magnitude of a single-parity-check leaf, and zero in any other
    output reg  [LEAF_LEVEL-1:0] least_lane_o,
{%- endif %}
    output wire [MAG_BITS-1:0] offered_o,  // the magnitude of the bit on offer
    output reg  [LEAF_LEVEL-1:0] flipped_lane_o  // the lane that was on offer two offers ago
);
  reg [LEAF*LLR_BITS-1:0] llrs_q;
  reg [LEAF-1:0] signs_s3;
  reg [LEAF_LEVEL-1:0] previous_lane_q;

  wire [LEAF*MAG_BITS-1:0] magnitudes;
  wire [LEAF-1:0] negative;  // a zero may have either sign, but is not negative
{%- if p.has_parts() %}
  wire [SUM_LANES*LLR_BITS-1:0] parts[0:LEAF/SUM_LANES-1];
{%- endif %}

  genvar i;
  generate
    for (i = 0; i < LEAF; i = i + 1) begin : g_lane
      assign magnitudes[i*MAG_BITS+:MAG_BITS] = llrs_q[i*LLR_BITS+:MAG_BITS];
      assign negative[i] = llrs_q[i*LLR_BITS+MAG_BITS] && (|llrs_q[i*LLR_BITS+:MAG_BITS]);
    end
{%- if p.has_parts() %}

    for (i = 0; i < LEAF / SUM_LANES; i = i + 1) begin : g_part
      assign parts[i] = llrs_q[i*SUM_LANES*LLR_BITS+:SUM_LANES*LLR_BITS];
    end
{%- endif %}
  endgenerate

  scl_sums u_sums (.part_s2_i({% if p.has_parts() %}parts[part_s2_i]{% else %}llrs_q{% endif %}), .lanes_s2_i(lanes_i[SUM_LANES-1:0]), .*);

  scl_{% if p.has_spc() %}tournament{% else %}pairs{% endif %} u_offers (
      .load_i(complete_s2_i), .paired_i?(lanes_i[LEAF-1]), .next_i(next_offer_i), .magnitude_o(offered_o),
      .lane_o(offered_lane), .*
  );

  always @* begin : repeat_signs
    integer half, lane;
    signs_s3 = negative;
    for (half = 1; half < LEAF; half = 2 * half) begin
      for (lane = half; lane < 2 * half; lane = lane + 1) if (!lanes_i[half]) signs_s3[lane] = signs_s3[lane-half];
    end
  end

  always @(posedge clk_i) begin : gather
    integer chunk;
    for (chunk = 0; chunk < LEAF_CHUNKS; chunk = chunk + 1) begin
      if (write_chunks_s2_i[chunk]) llrs_q[chunk*LEAF_CHUNK*LLR_BITS+:LEAF_CHUNK*LLR_BITS] <= chunk_s2_i;
    end
    signs_s4_o <= takes_signs_s3_i ? signs_s3 : {LEAF{1'b0}};
    if (next_offer_i) {flipped_lane_o, previous_lane_q} <= {previous_lane_q, offered_lane};
{%- if p.has_spc() %}
    odd_o <= !complete_s2_i && (odd_o ^ (^(signs_s4_o & lanes_i)));
    if (opens_s2_i) {least_lane_o, least_o} <= {offered_lane, is_spc_i ? offered_o : {MAG_BITS{1'b0}}};
{%- endif %}
  end
endmodule
