// Holds each path's codeword of the current span, in which the undecided bits of u count as zero. At the places of
// the latest left child, it is that child's own codeword, so it gives the partial sums of every node within the span.
module scl_codewords (
    input  wire clk_i,
    input  wire clear_i,

    // A leaf changes the codeword by its hard decisions, and by the flips of each fork.
    input  wire [SPAN-1:0] reach_i,  // the places at which the polar transform repeats the leaf's codeword
    input  wire [PATHS*LEAF-1:0] signs_s4_i,
    input  wire [PATHS*LEAF-1:0] flips_s5_i,
    input  wire [PATHS*PATH_BITS-1:0] parents_s5_i,  // outside a fork, each path is its own parent
{%- if p.has_parity() %}

    // A parity-check bit of 5G NR is the sum of the data bits a multiple of 5 before it (TS 38.212, 5.3.1.2).
    input  wire [SPAN_LEVEL-1:0] leaf_place_s0_i,
    input  wire checks_parity_s1_i,  // the leaf is such a bit
    input  wire span_ends_s2_i,
    output wire [PATHS-1:0] parities_s2_o,  // its value on each path, which is zero in any other cycle
{%- endif %}

    // The step that computes a chunk of a right child.
    input  wire [SPAN_LEVEL-1:0] sibling_place_s2_i,  // where the left sibling's matching chunk begins
    input  wire span_begins_s2_i,  // no later step needs the codeword of the span that has ended
    output wire [PATHS*CHUNK-1:0] span_sums_s2_o,

    output wire [PATHS*SPAN-1:0] decisions_o  // the span's bits of u
);
{%- if p.has_parity() %}
  localparam PERIOD = 5;
{% endif %}
  function [SPAN-1:0] polar_transform(input [SPAN-1:0] bits);
    integer half, i;
    begin
      polar_transform = bits;
      for (half = 1; half < SPAN; half = 2 * half) begin
        for (i = 0; i < SPAN; i = i + 1) begin
          if ((i & half) == 0) polar_transform[i] = polar_transform[i] ^ polar_transform[i|half];
        end
      end
    end
  endfunction
{%- if p.has_parity() %}

  // The sum of the bits at each place modulo the period.
  function [PERIOD-1:0] folded(input [SPAN-1:0] bits);
    integer i;
    begin
      folded = {PERIOD{1'b0}};
      for (i = 0; i < SPAN; i = i + 1) folded[i%PERIOD] = folded[i%PERIOD] ^ bits[i];
    end
  endfunction

  reg [PERIOD-1:0] residue_q;  // one-hot: the leaf's place modulo the period

  always @(posedge clk_i) residue_q <= folded({ {(SPAN - 1) {1'b0}}, 1'b1} << leaf_place_s0_i);
{%- endif %}

  wire [SPAN-1:0] codewords[0:PATH_SLOTS-1];
{%- if p.has_parity() %}
  wire [PERIOD-1:0] parity_sums[0:PATH_SLOTS-1];
{%- endif %}

  genvar j, lane, slot;
  generate
    for (j = 0; j < PATHS; j = j + 1) begin : g_path
      reg [SPAN-1:0] codeword_q;

      wire [PATH_BITS-1:0] parent_s5 = parents_s5_i[j*PATH_BITS+:PATH_BITS];
      wire [LEAF-1:0] changes = signs_s4_i[j*LEAF+:LEAF] | flips_s5_i[j*LEAF+:LEAF]{% if p.has_parity() %} | {LEAF{parities_s2_o[j]}}{% endif %};

      always @(posedge clk_i) begin
        if (clear_i || span_begins_s2_i) codeword_q <= {SPAN{1'b0}};
        else codeword_q <= codewords[parent_s5] ^ (reach_i & {(SPAN / LEAF) {changes}});
      end

      assign decisions_o[j*SPAN+:SPAN] = polar_transform(codeword_q);

      // A left sibling that reaches a lane begins at a multiple of twice its own length, or of a chunk.
      for (lane = 0; lane < CHUNK; lane = lane + 1) begin : g_lane
        localparam integer LANE = lane, KNOWN = ((2 << $clog2(lane + 1)) - 1) & (CHUNK - 1);

        wire [SPAN_LEVEL-1:0] place = (sibling_place_s2_i & ~KNOWN[SPAN_LEVEL-1:0]) | LANE[SPAN_LEVEL-1:0];

        assign span_sums_s2_o[j*CHUNK+lane] = codeword_q[place];
      end
{%- if p.has_parity() %}

      // The sums of the earlier spans' data bits, rotated so that sum 0 belongs to place 0 of this span. A parity-check
      // bit of this span is added as well, which cancels its share of the span's own sums.
      reg [PERIOD-1:0] parity_sums_q;
      reg parity_s2;

      wire [PERIOD-1:0] sums = parity_sums_q ^ folded(decisions_o[j*SPAN+:SPAN]);

      always @(posedge clk_i) begin
        parity_s2 <= checks_parity_s1_i && (|(sums & residue_q));
        if (clear_i) parity_sums_q <= {PERIOD{1'b0}};
        else if (span_ends_s2_i) parity_sums_q <= {sums[(SPAN%PERIOD)-1:0], sums[PERIOD-1:SPAN%PERIOD]};
        else parity_sums_q <= parity_sums[parent_s5] ^ (residue_q & {PERIOD{parity_s2}});
      end

      assign parities_s2_o[j] = parity_s2;
{%- endif %}

      for (slot = j; slot < PATH_SLOTS; slot = slot + PATHS) begin : g_slot
        assign codewords[slot] = codeword_q;
{%- if p.has_parity() %}
        assign parity_sums[slot] = parity_sums_q;
{%- endif %}
      end
    end
  endgenerate
endmodule
