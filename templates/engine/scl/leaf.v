// Computes what one turn of a leaf costs a path, on the branch that keeps the leaf's bits and on the one that flips.
//
// A rate-0 or repetition leaf keeps all zeros or flips to all ones, and pays the magnitudes of the LLRs that disagree.
// A rate-1 leaf keeps its hard decisions for nothing, and each turn offers to flip one bit at the cost of its
// magnitude. If that leaf is a whole chunk, each turn offers the less reliable bit of a pair.
module scl_leaf (
    input  wire clk_i,

    input  wire [CHUNK*LLR_BITS-1:0] node_s2_i,
    input  wire [CHUNK-1:0] lanes_s2_i,  // the lanes of node_s2_i that belong to the leaf
    input  wire [KIND_BITS-1:0] kind_s2_i,
    input  wire [TURN_BITS-1:0] turn_index_s2_i,
{%- if p.has_parity() %}
    input  wire parity_s2_i,  // the value that a parity-check bit must have on this path
{%- endif %}
    output wire [CHUNK-1:0] kept_s2_o,  // the leaf's codeword without flips, repeated to fill a chunk

    output reg  [COST_BITS-1:0] keep_cost_s3_o,
    output reg  [COST_BITS-1:0] flip_cost_s3_o,
    output reg  flip_odd_s3_o  // the bit on offer is the second of its pair
);
  localparam SUM_BITS = MAG_BITS + CHUNK_LEVEL;
  localparam [CHUNK_LEVEL-1:0] PADDING = 0;
  localparam [CHUNK-1:0] ODD_LANES = {(CHUNK / 2) {2'b10}};

  wire paired = lanes_s2_i[CHUNK-1];
  wire [MAG_BITS-1:0] magnitudes[0:CHUNK-1];
  wire [CHUNK-1:0] signs, negative;  // a zero may have either sign, but is not negative
  wire [CHUNK-1:0] offered;  // one-hot: the bit that this turn of a rate-1 leaf may flip

  genvar i;
  generate
    for (i = 0; i < CHUNK; i = i + 1) begin : g_lane
      localparam integer LANE = i, PAIR = i / 2;

      wire odd_is_weaker = magnitudes[2*PAIR+1] < magnitudes[2*PAIR];

      assign {signs[i], magnitudes[i]} = node_s2_i[i*LLR_BITS+:LLR_BITS];
      assign negative[i] = signs[i] && (|magnitudes[i]);
      assign offered[i] = paired ? ((turn_index_s2_i == PAIR[TURN_BITS-1:0]) && (odd_is_weaker == LANE[0]))
                                 : ({1'b0, turn_index_s2_i} == LANE[PLACE_BITS-1:0]);
    end
  endgenerate

  reg [SUM_BITS-1:0] zeros_cost, ones_cost;
  reg [MAG_BITS-1:0] offered_cost;

  always @* begin : add_costs
    reg [MAG_BITS-1:0] magnitude;
    integer lane;
    zeros_cost = {SUM_BITS{1'b0}};
    ones_cost = {SUM_BITS{1'b0}};
    offered_cost = {MAG_BITS{1'b0}};
    for (lane = 0; lane < CHUNK; lane = lane + 1) begin
      magnitude = node_s2_i[lane*LLR_BITS+:MAG_BITS];
      zeros_cost = zeros_cost + {PADDING, magnitude & {MAG_BITS{lanes_s2_i[lane] & signs[lane]}}};
      ones_cost = ones_cost + {PADDING, magnitude & {MAG_BITS{lanes_s2_i[lane] & ~signs[lane]}}};
      offered_cost = offered_cost | (magnitude & {MAG_BITS{offered[lane]}});
    end
  end

  function [COST_BITS-1:0] saturated(input [SUM_BITS-1:0] sum);
    saturated = sum[COST_BITS-1:0] | {COST_BITS{|sum[SUM_BITS-1:COST_BITS]}};
  endfunction

  wire is_rate1 = kind_s2_i == RATE1;
  wire [CHUNK-1:0] hard_decisions =
      paired ? negative : lanes_s2_i[3] ? {2{negative[3:0]}} : lanes_s2_i[1] ? {4{negative[1:0]}} : {8{negative[0]}};

  assign kept_s2_o = is_rate1 ? hard_decisions : {CHUNK{ {%- if p.has_parity() %}(kind_s2_i == PARITY_CHECK) && parity_s2_i{% else %}1'b0{% endif %}}};

  always @(posedge clk_i) begin
    case (kind_s2_i)
      RATE1: keep_cost_s3_o <= {COST_BITS{1'b0}};
{%- if p.has_parity() %}
      PARITY_CHECK: keep_cost_s3_o <= magnitudes[0] & {COST_BITS{signs[0] ^ parity_s2_i}};
{%- endif %}
      default: keep_cost_s3_o <= saturated(zeros_cost);
    endcase
    flip_cost_s3_o <= is_rate1 ? offered_cost : saturated(ones_cost);
    flip_odd_s3_o <= is_rate1 && paired && (|(offered & ODD_LANES));
  end
endmodule
