// Holds the path metrics, and chooses the paths that survive a fork.
//
// Each path has two candidates: one keeps the leaf's bits, and one flips. In a fork, path j becomes the candidate
// with the j-th lowest metric. Ties go to a candidate that keeps, and then to the lower path. In any other turn,
// each path becomes its own candidate that keeps. Stage 3 adds and compares all pairs; stage 4 ranks and selects.
module scl_sorter (
    input  wire clk_i,
    input  wire clear_i,

    // A turn of a leaf. Turns are at least two cycles apart.
    input  wire first_turn_s2_i,
    input  wire turn_s3_i,
    input  wire forks_s3_i,

    // The costs, in the order that the paths had when the leaf began. In later turns, keeping costs nothing.
    input  wire [PATHS*COST_BITS-1:0] keep_cost_s3_i,
    input  wire [PATHS*COST_BITS-1:0] flip_cost_s3_i,
    input  wire [PATHS-1:0] flip_odd_s3_i,

    // The descent after a leaf is issued while the last fork is in stage 4, so its pointers are sorted too.
    input  wire node_begins_s0_i,
    input  wire [PATHS*PATH_BITS-1:0] sources_s0_i,
    output wire [PATHS*PATH_BITS-1:0] sources_s1_o,

    output wire [PATHS*PATH_BITS-1:0] parents_s5_o,  // the path from which each survivor comes
    output wire [2*PATHS-1:0] flips_s5_o,  // {odd, even} for each survivor: which bit of a pair it flips
{%- if p.has_rnti_guard() %}
    output wire [PATHS*PATH_METRIC_BITS-1:0] metrics_o,
    output reg  normalised_o,  // the metrics have lost their common top bit at least once
{%- endif %}
    output wire informative_o  // path 0's two costs differed in at least half of the forks
);
  localparam CANDIDATES = 2 * PATHS;  // candidate j of these keeps, and candidate PATHS + j flips
  localparam RANK_BITS = $clog2(CANDIDATES);
  localparam TOP = PATH_METRIC_BITS - 1;
  localparam CANDIDATE_BITS = PATH_METRIC_BITS + 3 * PATH_BITS + 2;  // {metric, origin, source, parent, flips}
  localparam BALANCE_BITS = STAGES + 2;

  wire [PATH_METRIC_BITS-1:0] metrics[0:PATHS-1], metrics_s3[0:CANDIDATES-1];
  wire [PATHS-1:0] top_bits;
  wire [PATH_BITS-1:0] origins[0:PATHS-1];  // the number that each path had when the leaf began
  wire [COST_BITS:0] flips_s3[0:PATH_SLOTS-1];  // {odd, cost}
  wire [CANDIDATES*CANDIDATE_BITS-1:0] candidates_s4;
  wire [CANDIDATES*RANK_BITS-1:0] ranks_s4;
  wire [CANDIDATES-1:0] ahead_s4[0:CANDIDATES-1];  // bit b of word a is set if candidate b ranks before a

  // Metric normalisation: once every metric has its top bit set, the next turn clears that bit in all of them.
  wire normalise = &top_bits;

  reg turn_s4, forks_s4, tied_s4;
  reg [BALANCE_BITS-1:0] balance_q;  // signed: the forks in which path 0's costs differed, less those that tied

  always @(posedge clk_i) begin
    {turn_s4, forks_s4} <= {turn_s3_i, forks_s3_i};
    tied_s4 <= keep_cost_s3_i[0+:COST_BITS] == flips_s3[origins[0]][0+:COST_BITS];
    if (clear_i) balance_q <= {BALANCE_BITS{1'b0}};
    else if (forks_s4) balance_q <= balance_q + { {(BALANCE_BITS - 1) {tied_s4}}, 1'b1};
{%- if p.has_rnti_guard() %}
    normalised_o <= !clear_i && (normalised_o || (turn_s3_i && normalise));
{%- endif %}
  end

  assign informative_o = ~balance_q[BALANCE_BITS-1];

  // A tree of adders, written as gates because an FPGA's carry chain is slower for so few bits.
  function [RANK_BITS-1:0] count_ones(input [CANDIDATES-1:0] bits);
    reg [CANDIDATES*RANK_BITS-1:0] sums;
    reg x, y, carry;
    integer span, at, place;
    begin
      sums = {CANDIDATES * RANK_BITS{1'b0}};
      for (at = 0; at < CANDIDATES; at = at + 1) sums[at*RANK_BITS] = bits[at];
      for (span = 1; span < CANDIDATES; span = 2 * span) begin
        for (at = 0; at < CANDIDATES; at = at + 2 * span) begin
          carry = 1'b0;
          for (place = 0; place < RANK_BITS; place = place + 1) begin
            {x, y} = {sums[at*RANK_BITS+place], sums[(at+span)*RANK_BITS+place]};
            {carry, sums[at*RANK_BITS+place]} = {(x & y) | (carry & (x ^ y)), x ^ y ^ carry};
          end
        end
      end
      count_ones = sums[RANK_BITS-1:0];
    end
  endfunction

  genvar a, b, j;
  generate
    for (j = 0; j < PATH_SLOTS; j = j + 1) begin : g_flip
      assign flips_s3[j] = {flip_odd_s3_i[j%PATHS], flip_cost_s3_i[(j%PATHS)*COST_BITS+:COST_BITS]};
    end

    for (a = 0; a < CANDIDATES; a = a + 1) begin : g_candidate
      localparam integer PATH = a % PATHS;

      wire [TOP+1:0] metric = {1'b0, top_bits[PATH] & ~normalise, metrics[PATH][TOP-1:0]};
      wire [COST_BITS:0] branch =
          (a < PATHS) ? {1'b0, keep_cost_s3_i[PATH*COST_BITS+:COST_BITS]} : flips_s3[origins[PATH]];
      wire [TOP+1:0] sum = metric + { {(TOP + 2 - COST_BITS) {1'b0}}, branch[COST_BITS-1:0]};

      reg [PATH_METRIC_BITS-1:0] metric_s4;
      reg odd_s4;

      assign metrics_s3[a] = sum[TOP:0] | {PATH_METRIC_BITS{sum[TOP+1]}};

      always @(posedge clk_i) {odd_s4, metric_s4} <= {branch[COST_BITS], metrics_s3[a]};

      assign ahead_s4[a][a] = 1'b0;
      for (b = a + 1; b < CANDIDATES; b = b + 1) begin : g_pair
        reg overtakes_s4;

        always @(posedge clk_i) overtakes_s4 <= forks_s3_i && (metrics_s3[b] < metrics_s3[a]);

        assign ahead_s4[a][b] = overtakes_s4;
        assign ahead_s4[b][a] = ~overtakes_s4;
      end

      assign ranks_s4[a*RANK_BITS+:RANK_BITS] = count_ones(ahead_s4[a]);
      assign candidates_s4[a*CANDIDATE_BITS+:CANDIDATE_BITS] = {
        metric_s4, origins[PATH], sources_s0_i[PATH*PATH_BITS+:PATH_BITS], PATH[PATH_BITS-1:0],
        (a < PATHS) ? 2'b00 : {odd_s4, ~odd_s4}
      };
    end

    for (j = 0; j < PATHS; j = j + 1) begin : g_path
      localparam integer PATH = j;

      reg [PATH_METRIC_BITS-1:0] metric_d, metric_q;
      reg [PATH_BITS-1:0] origin_d, origin_q, source_d, source_q, parent_d, parent_q;
      reg [1:0] flips_d, flips_q;

      always @* begin : select
        reg [CANDIDATE_BITS-1:0] survivor;
        integer at;
        survivor = {CANDIDATE_BITS{1'b0}};
        for (at = 0; at < CANDIDATES; at = at + 1) begin
          survivor = survivor | (candidates_s4[at*CANDIDATE_BITS+:CANDIDATE_BITS]
              & {CANDIDATE_BITS{ranks_s4[at*RANK_BITS+:RANK_BITS] == PATH[RANK_BITS-1:0]}});
        end
        {metric_d, origin_d, source_d, parent_d, flips_d} = survivor;
      end

      // A search starts with one real path. The others are copies of it with the worst metric.
      always @(posedge clk_i) begin
        if (clear_i) metric_q <= {PATH_METRIC_BITS{j > 0}};
        else if (turn_s4) metric_q <= metric_d;
        origin_q <= first_turn_s2_i ? PATH[PATH_BITS-1:0] : origin_d;
        if (node_begins_s0_i) source_q <= source_d;
        {parent_q, flips_q} <= {parent_d, flips_d};
      end

      assign {metrics[j], top_bits[j], origins[j]} = {metric_q, metric_q[TOP], origin_q};
      assign sources_s1_o[j*PATH_BITS+:PATH_BITS] = source_q;
      assign parents_s5_o[j*PATH_BITS+:PATH_BITS] = parent_q;
      assign flips_s5_o[2*j+:2] = flips_q;
{%- if p.has_rnti_guard() %}
      assign metrics_o[j*PATH_METRIC_BITS+:PATH_METRIC_BITS] = metric_q;
{%- endif %}
    end
  endgenerate
endmodule
