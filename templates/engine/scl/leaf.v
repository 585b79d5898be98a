// What one turn of a leaf costs a path, on each of its two branches.
//
// A frozen or repeated node has all bits alike, and pays the magnitudes that speak against them. A
// free node takes its hard decisions, and in each turn offers to invert a bit: of eight, the weaker of two.
module scl_leaf (
    input  wire clk_i,

    input  wire [{{ 8 * (p.q + 1) - 1 }}:0] node2_i,
    input  wire [7:0] lanes2_i,  // those that the node has
    input  wire [1:0] kind2_i,
    input  wire [1:0] fork2_i,
    input  wire parity2_i,  // the value of a parity-check bit
    output wire [7:0] bits2_o,  // the first branch's codeword, repeated over the chunk

    output reg  [Q-1:0] first3_o,
    output reg  [Q-1:0] second3_o,
    output reg  later3_o  // the second branch inverts the later bit of a pair
);
  localparam M = {{ p.q }};  // the bits of a magnitude, and of a cost
  localparam W = M + 1;
  localparam CHUNK = 8;
  localparam SUM_BITS = M + 3;
{% include "engine/scl/leaves.v" %}

  wire [M-1:0] magnitudes[0:CHUNK-1];
  wire [CHUNK-1:0] negative;

  genvar i;
  generate
    for (i = 0; i < CHUNK; i = i + 1) begin : g_lane
      assign magnitudes[i] = node2_i[i*W+:M];
      assign negative[i] = node2_i[i*W+M] && (|magnitudes[i]);
    end
  endgenerate

  reg [SUM_BITS-1:0] zeros, ones;
  integer lane;

  always @* begin
    zeros = {SUM_BITS{1'b0}};
    ones  = {SUM_BITS{1'b0}};
    for (lane = 0; lane < CHUNK; lane = lane + 1) begin
      zeros = zeros + {3'd0, node2_i[lane*W+:M] & {M{lanes2_i[lane] & node2_i[lane*W+M]}}};
      ones  = ones + {3'd0, node2_i[lane*W+:M] & {M{lanes2_i[lane] & ~node2_i[lane*W+M]}}};
    end
  end

  function [M-1:0] clipped(input [SUM_BITS-1:0] sum);
    clipped = sum[M-1:0] | {M{|sum[SUM_BITS-1:M]}};
  endfunction

  wire paired = lanes2_i[CHUNK-1];
  wire [CHUNK-1:0] offered;  // one-hot: the bit that a free node's second branch inverts

  generate
    for (i = 0; i < CHUNK; i = i + 2) begin : g_pair
      localparam integer PAIR = i / 2;

      wire later_is_weaker = magnitudes[i+1] < magnitudes[i];

      assign offered[i+:2] = paired ? ({later_is_weaker, !later_is_weaker} & {2{fork2_i == PAIR[1:0]}})
                                    : ({fork2_i[0], !fork2_i[0]} & {2{ {1'b0, fork2_i[1]} == PAIR[1:0]}});
    end
  endgenerate

  reg [M-1:0] weakest;

  always @* begin : choose
    integer at;
    weakest = {M{1'b0}};
    for (at = 0; at < CHUNK; at = at + 1) weakest = weakest | (node2_i[at*W+:M] & {M{offered[at]}});
  end

  wire takes_later = paired && (offered[1] || offered[3] || offered[5] || offered[7]);
  wire checked_one = (kind2_i == CHECK) && parity2_i;
  wire [CHUNK-1:0] hard = paired ? negative : lanes2_i[3] ? {2{negative[3:0]}} : lanes2_i[1] ? {4{negative[1:0]}} : {8{negative[0]}};

  assign bits2_o = (kind2_i == FREE) ? hard : {CHUNK{checked_one}};

  always @(posedge clk_i) begin
    case (kind2_i)
      FROZEN, REPETITION: first3_o <= clipped(zeros);
      CHECK: first3_o <= magnitudes[0] & {M{node2_i[M] ^ parity2_i}};
      FREE: first3_o <= {M{1'b0}};
    endcase
    second3_o <= (kind2_i != FREE) ? clipped(ones) : weakest;
    later3_o  <= (kind2_i == FREE) && takes_later;
  end
endmodule
