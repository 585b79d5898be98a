// Holds the path metrics, and chooses the paths that survive a fork.
//
// Each path has two candidates: one keeps the leaf's bits, and one flips. In a fork, path j becomes the candidate
// with the j-th lowest metric. Ties go to a candidate that keeps, and then to the lower path. In any other cycle,
// each path becomes its own candidate that keeps. Stage 3 adds and compares all pairs; stage 4 ranks and selects.
{%- if p.shape.is_small() %}
//
// For a faster clock, a fork stays in stage 4 for two cycles. The first compares the metrics' highest bits and counts
// the candidates that are ahead, and the second selects.
{%- endif %}
module scl_sorter (
    input  wire clk_i,
    input  wire clear_i,

    // A turn of a leaf. Turns are at least two cycles apart{% if p.shape.is_small() %}, and three after a fork{% endif %}.
    input  wire turn_s3_i,
    input  wire forks_s3_i,
    input  wire [PATHS*COST_BITS-1:0] keep_costs_s3_i,
    input  wire [PATHS*COST_BITS-1:0] flip_costs_s3_i,

    // Each survivor takes its parent's origin, and its candidate's cost of the next flip.
    input  wire [PATHS*PATH_BITS-1:0] origins_s4_i,
    input  wire [2*PATHS*COST_BITS-1:0] next_costs_s4_i,
    output wire [PATHS*PATH_BITS-1:0] sorted_origins_s4_o,
    output wire [PATHS*COST_BITS-1:0] sorted_costs_s4_o,

    // The descent after a leaf is issued while the last fork is in stage 4, so its pointers are sorted too.
    input  wire node_begins_s0_i,
    input  wire [PATHS*PATH_BITS-1:0] sources_s0_i,
    output wire [PATHS*PATH_BITS-1:0] sources_s1_o,

    output wire [PATHS*PATH_BITS-1:0] parents_s5_o,  // the path from which each survivor comes
    output wire [PATHS-1:0] flipped_s5_o,  // the survivor is the candidate that flips
{%- if p.has_rnti_guard() %}
    output wire [PATHS*PATH_METRIC_BITS-1:0] metrics_o,
    output reg  normalised_o,  // the metrics have lost their common top bit at least once
{%- endif %}
    output wire informative_o  // path 0's two costs differed in at least half of the forks
);
  localparam CANDIDATES = 2 * PATHS;  // candidate j of these keeps, and candidate PATHS + j flips
  localparam RANK_BITS = $clog2(CANDIDATES);
  localparam TOP = PATH_METRIC_BITS - 1;
  localparam BALANCE_BITS = STAGES + 2;
  localparam [TOP:0] EARLY = {PATH_METRIC_BITS{1'b1}}{% if p.shape.is_small() %} >> 4{% endif %};  // the bits that stage 3 compares

  wire [PATH_METRIC_BITS-1:0] metrics[0:PATHS-1];
  wire [PATHS-1:0] top_bits;
  wire [2*PATHS*COST_BITS-1:0] costs_s3 = {flip_costs_s3_i, keep_costs_s3_i};
  wire [TOP+1:0] sums_s3[0:CANDIDATES-1];  // each candidate's metric before it saturates
  wire [CANDIDATES-1:0] saturates_s3;
  wire [CANDIDATES*PATH_METRIC_BITS-1:0] metrics_s4;
  wire [CANDIDATES*RANK_BITS-1:0] ranks_s4;
  wire [CANDIDATES-1:0] ahead_s4[0:CANDIDATES-1];  // from bit 1, whether each other candidate ranks before this one

  // Metric normalisation: once every metric has its top bit set, the next turn clears that bit in all of them.
  wire normalise = &top_bits;

  reg turn_s4, forks_s4, tied_s4;
  reg [BALANCE_BITS-1:0] balance_q;  // signed: the forks in which path 0's costs differed, less those that tied

  always @(posedge clk_i) begin
    {turn_s4, forks_s4} <= {turn_s3_i{% if p.shape.is_small() %} || forks_s4{% endif %}, forks_s3_i};
    tied_s4 <= keep_costs_s3_i[0+:COST_BITS] == flip_costs_s3_i[0+:COST_BITS];
    if (clear_i) balance_q <= {BALANCE_BITS{1'b0}};
    else if (forks_s4) balance_q <= balance_q + { {(BALANCE_BITS - 1) {tied_s4}}, 1'b1};
{%- if p.has_rnti_guard() %}
    normalised_o <= !clear_i && (normalised_o || (turn_s3_i && normalise));
{%- endif %}
  end

  assign informative_o = ~balance_q[BALANCE_BITS-1];

  // An adder, written as gates because an FPGA's carry chain is slower for so few bits. Verilator keeps one copy
  // only of an automatic function whose assignments have one target at a fixed index, so the bits are shifted in.
  function automatic [RANK_BITS-1:0] added(input [RANK_BITS-1:0] x, input [RANK_BITS-1:0] y, input carry_in);
    /* verilator no_inline_task */
    reg carry;
    integer at;
    begin
      carry = carry_in;
      added = {RANK_BITS{1'b0}};
      for (at = 0; at < RANK_BITS; at = at + 1) begin
        added = added >> 1;
        added[RANK_BITS-1] = x[at] ^ y[at] ^ carry;
        carry = (x[at] & y[at]) | (carry & (x[at] ^ y[at]));
      end
    end
  endfunction

  // Counts the ones above bit 0, in a tree of those adders. Each adder takes the bit between its two halves as a carry.
  function [RANK_BITS-1:0] count_ones(input [PATHS-1:0] bits);
    reg [PATHS*RANK_BITS-1:0] sums;
    integer half, at;
    begin
      sums = {PATHS * RANK_BITS{1'b0}};
      for (at = 1; at < PATHS; at = at + 2) sums[at*RANK_BITS] = bits[at];
      for (half = 1; 2 * half < PATHS; half = 2 * half) begin
        for (at = 2 * half; at < PATHS; at = at + 4 * half) begin
          sums[at*RANK_BITS+:RANK_BITS] =
              added(sums[(at-half)*RANK_BITS+:RANK_BITS], sums[(at+half)*RANK_BITS+:RANK_BITS], bits[at]);
        end
      end
      count_ones = sums[(PATHS/2)*RANK_BITS+:RANK_BITS];
    end
  endfunction

  genvar a, b, j;
  generate
    for (a = 0; a < CANDIDATES; a = a + 1) begin : g_candidate
      localparam integer PATH = a % PATHS{% if p.shape.is_small() %}, CANDIDATE = a{% endif %};

      reg [PATH_METRIC_BITS-1:0] metric_s4;
      reg [RANK_BITS-1:0] lower_count, upper_count;
      reg middle_bit;

      wire [TOP+1:0] metric = {1'b0, top_bits[PATH] & ~normalise, metrics[PATH][TOP-1:0]};

      assign sums_s3[a] = metric + { {(TOP + 2 - COST_BITS) {1'b0}}, costs_s3[a*COST_BITS+:COST_BITS]};
      assign saturates_s3[a] = sums_s3[a][TOP+1] || (&sums_s3[a][TOP:0]);

      always @(posedge clk_i) if (turn_s3_i) metric_s4 <= saturates_s3[a] ? {PATH_METRIC_BITS{1'b1}} : sums_s3[a][TOP:0];

      // A saturated candidate overtakes no other, so the sums can be compared as they are.
      assign ahead_s4[a][0] = 1'b0;
      for (b = a + 1; b < CANDIDATES; b = b + 1) begin : g_pair
        reg overtakes_s4;

        always @(posedge clk_i) begin
          if ({% if !p.shape.is_small() %}!forks_s3_i || {% endif %}saturates_s3[b]) overtakes_s4 <= 1'b0;
          else overtakes_s4 <= sums_s3[a][TOP+1] || is_lower(sums_s3[b][TOP:0] & EARLY, sums_s3[a][TOP:0] & EARLY, 1'b0);
        end
{%- if p.shape.is_small() %}

        wire overtakes = is_lower(metrics_s4[b*PATH_METRIC_BITS+:PATH_METRIC_BITS] & ~EARLY, metric_s4 & ~EARLY, overtakes_s4);

        assign {ahead_s4[a][b], ahead_s4[b][a+1]} = {overtakes, ~overtakes};
{%- else %}

        assign {ahead_s4[a][b], ahead_s4[b][a+1]} = {overtakes_s4, ~overtakes_s4};
{%- endif %}
      end

      wire [2*RANK_BITS:0] counts =
          {count_ones(ahead_s4[a][PATHS+:PATHS]), ahead_s4[a][PATHS], count_ones(ahead_s4[a][0+:PATHS])};
{%- if p.shape.is_small() %}

      // Outside a fork, a candidate's rank is its number.
      always @(posedge clk_i) begin
        {upper_count, middle_bit, lower_count} <= forks_s4 ? counts : { {(RANK_BITS + 1) {1'b0}}, CANDIDATE[RANK_BITS-1:0]};
      end
{%- else %}

      always @* {upper_count, middle_bit, lower_count} = counts;
{%- endif %}

      assign ranks_s4[a*RANK_BITS+:RANK_BITS] = added(upper_count, lower_count, middle_bit);
      assign metrics_s4[a*PATH_METRIC_BITS+:PATH_METRIC_BITS] = metric_s4;
    end

    for (j = 0; j < PATHS; j = j + 1) begin : g_path
      localparam integer PATH = j;

      reg [CANDIDATES-1:0] chosen;  // one-hot: the candidate that this path becomes
      reg [PATH_METRIC_BITS-1:0] metric_d, metric_q;
      reg [COST_BITS-1:0] cost;
      reg [PATH_BITS-1:0] origin, source_d, source_q, parent_d, parent_q;
      reg flipped_q;

      // Each loop collects into one vector, because Verilator writes far more C++ for an assignment to several targets.
      always @* begin : select
        reg is_parent;
        reg [PATH_METRIC_BITS+COST_BITS-1:0] from_candidate;
        reg [3*PATH_BITS-1:0] from_parent;
        integer at;
        {from_candidate, from_parent} = {(PATH_METRIC_BITS + COST_BITS + 3 * PATH_BITS) {1'b0}};
        for (at = 0; at < CANDIDATES; at = at + 1) begin
          chosen[at] = ranks_s4[at*RANK_BITS+:RANK_BITS] == PATH[RANK_BITS-1:0];
          from_candidate = from_candidate | ({(PATH_METRIC_BITS + COST_BITS) {chosen[at]}}
              & {metrics_s4[at*PATH_METRIC_BITS+:PATH_METRIC_BITS], next_costs_s4_i[at*COST_BITS+:COST_BITS]});
        end
        for (at = 0; at < PATHS; at = at + 1) begin
          is_parent = chosen[at] || chosen[PATHS+at];
          from_parent = from_parent | ({(3 * PATH_BITS) {is_parent}}
              & {origins_s4_i[at*PATH_BITS+:PATH_BITS], sources_s0_i[at*PATH_BITS+:PATH_BITS], at[PATH_BITS-1:0]});
        end
        {metric_d, cost, origin, source_d, parent_d} = {from_candidate, from_parent};
      end

      // A search starts with one real path. The others are copies of it with the worst metric.
      always @(posedge clk_i) begin
        if (clear_i) metric_q <= {PATH_METRIC_BITS{j > 0}};
        else if (turn_s4) metric_q <= metric_d;
        if (node_begins_s0_i) source_q <= source_d;
        {parent_q, flipped_q} <= {parent_d, |chosen[PATHS+:PATHS]};
      end

      assign {metrics[j], top_bits[j]} = {metric_q, metric_q[TOP]};
      assign sorted_origins_s4_o[j*PATH_BITS+:PATH_BITS] = origin;
      assign sorted_costs_s4_o[j*COST_BITS+:COST_BITS] = cost;
      assign sources_s1_o[j*PATH_BITS+:PATH_BITS] = source_q;
      assign parents_s5_o[j*PATH_BITS+:PATH_BITS] = parent_q;
      assign flipped_s5_o[j] = flipped_q;
{%- if p.has_rnti_guard() %}
      assign metrics_o[j*PATH_METRIC_BITS+:PATH_METRIC_BITS] = metric_q;
{%- endif %}
    end
  endgenerate
endmodule
