// The paths' metrics. In a fork it ranks both branches of every path, and path j becomes the
// candidate of rank j. Otherwise each path goes on as its own first branch.
//
// One cycle adds and compares every pair, and the next counts and selects.
module scl_sorter (
    input  wire clk_i,
    input  wire clear_i,

    input  wire opens2_i,  // a leaf's first turn
    input  wire turn3_i,
    input  wire forks3_i,

    // By the path that worked out the leaf's LLRs, from which a later fork's path descends.
    input  wire [{{ p.spec.paths() * p.q - 1 }}:0] first3_i,
    input  wire [{{ p.spec.paths() * p.q - 1 }}:0] second3_i,
    input  wire [{{ p.spec.paths() - 1 }}:0] later3_i,

    // The step after a leaf is issued in the last fork's cycle 4, so its pointers are sorted too.
    input  wire opens0_i,
    input  wire [{{ p.spec.paths() * p.path_bits() - 1 }}:0] sources0_i,
    output wire [{{ p.spec.paths() * p.path_bits() - 1 }}:0] sources1_o,

    output wire [{{ p.spec.paths() * p.path_bits() - 1 }}:0] parents5_o,
    output wire [{{ 2 * p.spec.paths() - 1 }}:0] inverts5_o,  // for each path, {later, earlier}
{%- if p.has_rnti_guard() %}
    output wire [{{ p.spec.paths() * (p.q + 2) - 1 }}:0] metrics_o,
    output reg  reduced_o,  // the metrics have lost their common top bit at least once
{%- endif %}
    output wire informed_o  // most forks could tell path 0's branches apart, as none can in a frame of zeros
);
{% include "engine/scl/sizes.v" %}
  localparam CANDIDATES = 2 * PATHS;
  localparam RANK_BITS = {{ p.spec.paths().ilog2() + 1 }};
  localparam COST_BITS = {{ p.q }};
  localparam METRIC_BITS = COST_BITS + 2;
  localparam RECORD_BITS = METRIC_BITS + 3 * PATH_BITS + 2;
  localparam EVIDENCE_BITS = {{ p.stages + 2 }};

  wire [METRIC_BITS-1:0] metrics[0:PATHS-1], candidates3[0:CANDIDATES-1];
  wire [PATH_BITS-1:0] origins[0:PATHS-1];
  wire [COST_BITS:0] seconds3[0:(1<<PATH_BITS)-1];
  wire [PATHS-1:0] high;
  wire [CANDIDATES*RECORD_BITS-1:0] records4;
  wire [CANDIDATES*RANK_BITS-1:0] ranks4;
  wire [CANDIDATES-1:0] ahead4[0:CANDIDATES-1];  // bit b of word a: candidate b is better than a

  reg turn4_q, forks4_q, alike4_q;
  reg [EVIDENCE_BITS-1:0] evidence_q;

  always @(posedge clk_i) begin
    turn4_q  <= turn3_i;
    forks4_q <= forks3_i;
    alike4_q <= first3_i[0+:COST_BITS] == seconds3[origins[0]][0+:COST_BITS];
    if (clear_i) evidence_q <= {EVIDENCE_BITS{1'b0}};
    else if (forks4_q) evidence_q <= evidence_q + { {(EVIDENCE_BITS - 1){alike4_q}}, 1'b1};
  end

  assign informed_o = ~evidence_q[EVIDENCE_BITS-1];
{%- if p.has_rnti_guard() %}

  always @(posedge clk_i) reduced_o <= !clear_i && (reduced_o || (turn3_i && (&high)));
{%- endif %}

  // A tree of sums, written as gates: on an FPGA, a carry chain this short is slower.
  function [RANK_BITS-1:0] ones(input [CANDIDATES-1:0] bits);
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
      ones = sums[RANK_BITS-1:0];
    end
  endfunction

  genvar a, b, j;
  generate
    for (j = 0; j < (1 << PATH_BITS); j = j + 1) begin : g_second
      assign seconds3[j] = {later3_i[j%PATHS], second3_i[(j%PATHS)*COST_BITS+:COST_BITS]};
    end

    for (a = 0; a < CANDIDATES; a = a + 1) begin : g_candidate
      localparam integer PATH = a % PATHS;

      // Once every metric has its top bit, none needs it.
      wire [METRIC_BITS:0] metric = {1'b0, high[PATH] & ~(&high), metrics[PATH][METRIC_BITS-2:0]};
      wire [COST_BITS:0] cost = (a < PATHS) ? {1'b0, first3_i[PATH*COST_BITS+:COST_BITS]} : seconds3[origins[PATH]];
      wire [METRIC_BITS:0] sum = metric + {3'd0, cost[COST_BITS-1:0]};

      reg [METRIC_BITS-1:0] metric4_q;
      reg later4_q;

      assign candidates3[a] = sum[METRIC_BITS-1:0] | {METRIC_BITS{sum[METRIC_BITS]}};

      always @(posedge clk_i) begin
        metric4_q <= candidates3[a];
        later4_q  <= cost[COST_BITS];
      end

      // Of two equal candidates, the earlier is the better.
      assign ahead4[a][a] = 1'b0;
      for (b = a + 1; b < CANDIDATES; b = b + 1) begin : g_pair
        reg overtakes4_q;

        always @(posedge clk_i) overtakes4_q <= forks3_i && (candidates3[b] < candidates3[a]);

        assign ahead4[a][b] = overtakes4_q;
        assign ahead4[b][a] = ~overtakes4_q;
      end

      assign ranks4[a*RANK_BITS+:RANK_BITS] = ones(ahead4[a]);
      assign records4[a*RECORD_BITS+:RECORD_BITS] = {
        metric4_q, origins[PATH], sources0_i[PATH*PATH_BITS+:PATH_BITS], PATH[PATH_BITS-1:0],
        (a < PATHS) ? 2'b00 : {later4_q, ~later4_q}
      };
    end

    for (j = 0; j < PATHS; j = j + 1) begin : g_path
      localparam integer PATH = j;

      reg [RECORD_BITS-1:0] record4;
      reg [METRIC_BITS-1:0] metric_q;
      reg [PATH_BITS-1:0] origin_q, source_q, parent_q;
      reg [1:0] inverts_q;
      integer at;

      always @* begin
        record4 = {RECORD_BITS{1'b0}};
        for (at = 0; at < CANDIDATES; at = at + 1) begin
          record4 = record4
              | (records4[at*RECORD_BITS+:RECORD_BITS] & {RECORD_BITS{ranks4[at*RANK_BITS+:RANK_BITS] == PATH[RANK_BITS-1:0]}});
        end
      end

      wire [METRIC_BITS-1:0] metric4;
      wire [PATH_BITS-1:0] origin4, source4, parent4;
      wire [1:0] inverts4;

      assign {metric4, origin4, source4, parent4, inverts4} = record4;

      // Until there are enough paths, the others are copies of path 0 with the worst metric.
      always @(posedge clk_i) begin
        if (clear_i) metric_q <= {METRIC_BITS{j > 0}};
        else if (turn4_q) metric_q <= metric4;
        origin_q <= opens2_i ? PATH[PATH_BITS-1:0] : origin4;
        if (opens0_i) source_q <= source4;
        parent_q  <= parent4;
        inverts_q <= inverts4;
      end

      assign metrics[j] = metric_q;
{%- if p.has_rnti_guard() %}
      assign metrics_o[j*METRIC_BITS+:METRIC_BITS] = metric_q;
{%- endif %}
      assign high[j] = metric_q[METRIC_BITS-1];
      assign origins[j] = origin_q;
      assign sources1_o[j*PATH_BITS+:PATH_BITS] = source_q;
      assign parents5_o[j*PATH_BITS+:PATH_BITS] = parent_q;
      assign inverts5_o[2*j+:2] = inverts_q;
    end
  endgenerate
endmodule
