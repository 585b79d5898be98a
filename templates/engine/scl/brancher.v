// Gives each path the costs of its two branches in every turn of a leaf, and then the bits that its branch flips.
//
// A rate-0 or repetition leaf keeps all zeros or flips to all ones. A rate-1 leaf keeps its hard decisions for nothing,
// and each fork offers to flip one bit at the cost of its magnitude.
{%- if p.has_spc() %}
// In a single-parity-check leaf the least reliable bit flips with each of those, and at first if the parity is odd.
{%- endif %}
// What was gathered of the leaf stays with the path that computed it, which is the origin of that path's copies.
module scl_brancher (
    input  wire clk_i,

    // What each path has gathered.
    input  wire [PATHS*COST_BITS-1:0] zeros_costs_s3_i,
    input  wire [PATHS*COST_BITS-1:0] ones_costs_s3_i,
    input  wire [PATHS*MAG_BITS-1:0] offered_i,
    input  wire [PATHS*LEAF_LEVEL-1:0] flipped_lanes_i,
{%- if p.has_spc() %}
    input  wire [PATHS*MAG_BITS-1:0] least_i,
    input  wire [PATHS*LEAF_LEVEL-1:0] least_lanes_i,
    input  wire [PATHS-1:0] odd_i,
{%- endif %}

    // The costs of a turn, for the sorter.
    input  wire descend_s2_i,  // each path computes LLRs of its own, and so becomes its own origin
    input  wire opens_s3_i,  // a leaf's first turn is in stage 3 in the next cycle
    input  wire summed_s3_i,  // its costs are the sums
    output wire [PATHS*COST_BITS-1:0] keep_costs_s3_o,
    output wire [PATHS*COST_BITS-1:0] flip_costs_s3_o,

    // The sorter passes each candidate's origin, and the cost of its next flip, to the survivors.
    input  wire turn_s3_i,
    output wire [PATHS*PATH_BITS-1:0] origins_s4_o,
    output wire [2*PATHS*COST_BITS-1:0] next_costs_s4_o,
    input  wire [PATHS*PATH_BITS-1:0] sorted_origins_s4_i,
    input  wire [PATHS*COST_BITS-1:0] sorted_costs_s4_i,

    // The bits of the leaf's codeword that each survivor flips, repeated to fill all lanes.
    input  wire [LEAF_LEVEL-1:0] lane_mask_i,  // the bits of a lane's number that tell the flipped bits from the others
{%- if p.has_spc() %}
    input  wire is_spc_i,
    input  wire opens_s4_i,
    input  wire [PATHS*PATH_BITS-1:0] parents_s5_i,
{%- endif %}
    input  wire [PATHS-1:0] flipped_s5_i,
    output wire [PATHS*LEAF-1:0] flips_s5_o
);
  // If it is enabled, a lane and its repetitions.
  function [LEAF-1:0] lanes_like(input enabled, input [LEAF_LEVEL-1:0] lane, input [LEAF_LEVEL-1:0] mask);
    integer i;
    for (i = 0; i < LEAF; i = i + 1) lanes_like[i] = enabled && !(|((lane ^ i[LEAF_LEVEL-1:0]) & mask));
  endfunction

  wire [MAG_BITS-1:0] offered[0:PATH_SLOTS-1]{% if p.has_spc() %}, least[0:PATH_SLOTS-1]{% endif %};
  wire [LEAF_LEVEL-1:0] flipped_lanes[0:PATH_SLOTS-1]{% if p.has_spc() %}, least_lanes[0:PATH_SLOTS-1]{% endif %};
{%- if p.has_spc() %}
  wire [PATH_SLOTS-1:0] mended;
{%- endif %}

  genvar j, slot;
  generate
    for (j = 0; j < PATHS; j = j + 1) begin : g_path
      localparam integer PATH = j;

      reg [PATH_BITS-1:0] origin_q;
      reg [COST_BITS-1:0] first_keep_cost, first_flip_cost, keep_cost_q, flip_cost_q;
{%- if p.has_spc() %}
      reg [COST_BITS-1:0] after_keep_s4, after_flip_s4;
      reg mended_q;  // the least reliable bit differs from its hard decision

      wire [COST_BITS-1:0] offer = {1'b0, offered[origin_q]}, mend = {1'b0, least[origin_q]};
      wire [COST_BITS-1:0] with_mend = offer + mend, without_mend = offer - mend;
      wire mended_d = mended[parents_s5_i[j*PATH_BITS+:PATH_BITS]] ^ flipped_s5_i[j];
      wire flips_least = is_spc_i && (flipped_s5_i[j] || (opens_s4_i && mended_q));
{%- else %}
      reg [COST_BITS-1:0] offer_s4;

      wire [COST_BITS-1:0] offer = offered[origin_q];
{%- endif %}

      always @* begin
        if (summed_s3_i) begin
          first_keep_cost = zeros_costs_s3_i[j*COST_BITS+:COST_BITS];
          first_flip_cost = ones_costs_s3_i[j*COST_BITS+:COST_BITS];
        end else begin
{%- if p.has_spc() %}
          first_keep_cost = {1'b0, least_i[j*MAG_BITS+:MAG_BITS] & {MAG_BITS{odd_i[j]}}};
          first_flip_cost = odd_i[j] ? offer : with_mend;
{%- else %}
          first_keep_cost = {COST_BITS{1'b0}};
          first_flip_cost = offer;
{%- endif %}
        end
      end

      always @(posedge clk_i) begin
        origin_q <= descend_s2_i ? PATH[PATH_BITS-1:0] : sorted_origins_s4_i[j*PATH_BITS+:PATH_BITS];
        keep_cost_q <= opens_s3_i ? first_keep_cost : {COST_BITS{1'b0}};
        flip_cost_q <= opens_s3_i ? first_flip_cost : sorted_costs_s4_i[j*COST_BITS+:COST_BITS];
{%- if p.has_spc() %}
        mended_q <= opens_s3_i ? (is_spc_i && odd_i[j]) : mended_d;
        if (turn_s3_i) {after_keep_s4, after_flip_s4} <= mended_d ? {without_mend, with_mend} : {with_mend, without_mend};
{%- else %}
        if (turn_s3_i) offer_s4 <= offer;
{%- endif %}
      end

      assign keep_costs_s3_o[j*COST_BITS+:COST_BITS] = keep_cost_q;
      assign flip_costs_s3_o[j*COST_BITS+:COST_BITS] = flip_cost_q;
      assign origins_s4_o[j*PATH_BITS+:PATH_BITS] = origin_q;
      assign next_costs_s4_o[j*COST_BITS+:COST_BITS] = {% if p.has_spc() %}after_keep_s4{% else %}offer_s4{% endif %};
      assign next_costs_s4_o[(PATHS+j)*COST_BITS+:COST_BITS] = {% if p.has_spc() %}after_flip_s4{% else %}offer_s4{% endif %};
      assign flips_s5_o[j*LEAF+:LEAF] = lanes_like(flipped_s5_i[j], flipped_lanes[origin_q], lane_mask_i)
{%- if p.has_spc() %}
          | lanes_like(flips_least, least_lanes[origin_q], lane_mask_i)
{%- endif %};

      for (slot = j; slot < PATH_SLOTS; slot = slot + PATHS) begin : g_slot
        assign offered[slot] = offered_i[j*MAG_BITS+:MAG_BITS];
        assign flipped_lanes[slot] = flipped_lanes_i[j*LEAF_LEVEL+:LEAF_LEVEL];
{%- if p.has_spc() %}
        assign least[slot] = least_i[j*MAG_BITS+:MAG_BITS];
        assign least_lanes[slot] = least_lanes_i[j*LEAF_LEVEL+:LEAF_LEVEL];
        assign mended[slot] = mended_q;
{%- endif %}
      end
    end
  endgenerate
endmodule
