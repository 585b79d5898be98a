// The partial sums, the pointers and the latest decisions of every path.
//
// For each level of the tree, a path has a pointer to the path that computed its latest node of that level. The
// LLRs of that node, and the codeword of its left sibling, stay in that path's memories. So a fork copies only the
// pointers and the codeword of the current chunk, in which the undecided bits of u count as zero.
module scl_partial_sums (
    input  wire clk_i,
    input  wire clear_i,

    // The steps that compute a node's LLRs, and what each path needs for them.
    input  wire [LEVEL_BITS-1:0] level_s0_i,
    input  wire [OFFSET_BITS-1:0] offset_s0_i,  // the chunk's number in the node
    input  wire undecided_s0_i,  // no leaf has been decided yet, so all partial sums are zero
    output wire [PATHS*PATH_BITS-1:0] sources_s0_o,  // the path that holds the node's parent
    input  wire descend_s1_i,
    input  wire [LEVEL_BITS-1:0] level_s1_i,
    input  wire [OFFSET_BITS-1:0] offset_s1_i,
    input  wire [PLACE_BITS-1:0] place_s1_i,  // where the node begins in its chunk
    input  wire right_s1_i,
    output wire [PATHS*CHUNK-1:0] partial_sums_s2_o,  // a chunk of the left sibling's codeword

    // A leaf's first turn adds the leaf's codeword to the chunk's, and each fork may flip bits of it.
    input  wire [CHUNK-1:0] reach_s2_i,  // the bits of the chunk's codeword that a first turn changes
    input  wire [PATHS*CHUNK-1:0] kept_s2_i,
{%- if p.has_parity() %}
    input  wire [CHUNK-1:0] parity_mask_s2_i,  // the chunk's parity-check bits
    output wire [PATHS-1:0] parities_s2_o,  // the value that a parity-check bit at the leaf's place must have
{%- endif %}
    input  wire forks_s5_i,
    input  wire [CHUNK-1:0] flip_mask_s5_i,  // the bits that an even flip changes; an odd flip changes the next ones
    input  wire [PATHS*PATH_BITS-1:0] parents_s5_i,
    input  wire [2*PATHS-1:0] flips_s5_i,  // {odd, even} for each path

    input  wire chunk_ends_s2_i,
    output wire [PATHS*RECORD_BITS-1:0] history_s2_o  // each path's record of the span that ends with that chunk
);
  localparam LEVELS = 1 << LEVEL_BITS;
  localparam POINTER_BITS = (STAGES - 1) * PATH_BITS;  // the pointers for levels 1 to STAGES - 1
  localparam EARLIER_BITS = TRACE_SPAN - CHUNK;
{%- if p.has_parity() %}
  localparam PERIOD = 5;  // a parity-check bit sums the data bits a multiple of 5 before it (TS 38.212, 5.3.1.2)
{%- endif %}

  function [CHUNK-1:0] polar_transform(input [CHUNK-1:0] bits);
    integer span, i;
    begin
      polar_transform = bits;
      for (span = 1; span < CHUNK; span = 2 * span) begin
        for (i = 0; i < CHUNK; i = i + 1) begin
          if ((i & span) == 0) polar_transform[i] = polar_transform[i] ^ polar_transform[i|span];
        end
      end
    end
  endfunction

  reg [STAGES-1:1] descends_s2;  // one-hot: the level of the node that is being computed
  reg [PLACE_BITS-1:0] sibling_place_s2{% if p.has_parity() %}, place_s2{% endif %};
  reg [OFFSET_BITS-1:0] offset_s2;
  reg right_s2;

  always @(posedge clk_i) begin : stage_2
    integer k;
    for (k = 1; k < STAGES; k = k + 1) descends_s2[k] <= descend_s1_i && (level_s1_i == k[LEVEL_BITS-1:0]);
    sibling_place_s2 <= place_s1_i & (place_s1_i - 1'b1);
    {offset_s2, right_s2} <= {offset_s1_i, right_s1_i};
{%- if p.has_parity() %}
    place_s2 <= place_s1_i;
{%- endif %}
  end

  wire unused_offset = offset_s2[OFFSET_BITS-1];  // the root's left child is not stored, as no larger node needs it

  // Each path's state, for the paths that point at it.
  wire [CHUNK-1:0] codewords[0:PATH_SLOTS-1], stored_sums_s1[0:PATH_SLOTS-1];
  wire [POINTER_BITS-1:0] pointers[0:PATH_SLOTS-1];
  wire [EARLIER_BITS-1:0] earlier[0:PATH_SLOTS-1];
{%- if p.has_parity() %}
  wire [PERIOD-1:0] parity_sums[0:PATH_SLOTS-1];
{%- endif %}

  // Each level stores the codeword of its latest left child. A chunk of a larger node's codeword is the current
  // chunk's codeword, plus a term from each lower level at which the chunk lies in a left half.
  wire [PATHS*CHUNK-1:0] terms_s1[CHUNK_LEVEL:STAGES-2];

  genvar level, j, slot;
  generate
    for (level = CHUNK_LEVEL; level < STAGES - 1; level = level + 1) begin : g_level
      localparam [LEVEL_BITS-1:0] LEVEL = level;
      localparam ADDRESS_BITS = level - CHUNK_LEVEL;

      wire write_s2 = descends_s2[level] && right_s2;
      wire [PATHS*CHUNK-1:0] stored_s1;
      wire [CHUNK-1:0] by_path_s1[0:PATH_SLOTS-1];
      reg adds_s1;

      always @(posedge clk_i) adds_s1 <= !undecided_s0_i && (level_s0_i > LEVEL) && !offset_s0_i[ADDRESS_BITS];

      if (ADDRESS_BITS == 0) begin : g_register
        reg [PATHS*CHUNK-1:0] stored_q;

        always @(posedge clk_i) if (write_s2) stored_q <= partial_sums_s2_o;

        assign stored_s1 = stored_q;
      end else begin : g_memory
        ram #(.WIDTH(PATHS * CHUNK), .ADDRESS_BITS(ADDRESS_BITS)) u_codewords (
            .write_i(write_s2), .write_address_i(offset_s2[ADDRESS_BITS-1:0]), .data_i(partial_sums_s2_o),
            .read_address_i(offset_s0_i[ADDRESS_BITS-1:0]), .data_o(stored_s1), .*
        );
      end

      for (slot = 0; slot < PATH_SLOTS; slot = slot + 1) begin : g_slot
        assign by_path_s1[slot] = stored_s1[(slot%PATHS)*CHUNK+:CHUNK];
      end

      for (j = 0; j < PATHS; j = j + 1) begin : g_term
        assign terms_s1[level][j*CHUNK+:CHUNK] =
            by_path_s1[pointers[j][(level-1)*PATH_BITS+:PATH_BITS]] & {CHUNK{adds_s1}};
      end
    end

    for (j = 0; j < PATHS; j = j + 1) begin : g_path
      localparam integer PATH = j;

      reg [CHUNK-1:0] codeword_q, stored_sum_s2;
      reg [POINTER_BITS-1:0] pointers_q;
      reg [EARLIER_BITS-1:0] earlier_q;  // the bits of u just before the current chunk
      integer k;

      wire [PATH_BITS-1:0] parent_s5 = parents_s5_i[j*PATH_BITS+:PATH_BITS];
      wire [PATH_BITS-1:0] sources[0:LEVELS-1];  // for a node of each level, the path that holds its parent
      wire [CHUNK-1:0] flipped_s5 =
          (flip_mask_s5_i & {CHUNK{flips_s5_i[2*j]}}) ^ ((flip_mask_s5_i << 1) & {CHUNK{flips_s5_i[2*j+1]}});
      wire [CHUNK-1:0] u_s2 = polar_transform(codeword_q);
      wire [TRACE_SPAN-1:0] span_s2 = {u_s2, earlier[sources[CHUNK_LEVEL-1]]};
      wire [CHUNK-1:0] stored_sum_s1 =
{%- for level in CHUNK.ilog2() as usize..p.core.stages() - 1 %}{% if !loop.first %}
          ^{% endif %} terms_s1[{{ level }}][j*CHUNK+:CHUNK]
{%- endfor %};

      for (level = 0; level < LEVELS; level = level + 1) begin : g_source
        assign sources[level] = pointers_q[(level%(STAGES-1))*PATH_BITS+:PATH_BITS];
      end

      always @(posedge clk_i) begin
        if (clear_i || descends_s2[CHUNK_LEVEL]) codeword_q <= {CHUNK{1'b0}};
        else if (forks_s5_i) codeword_q <= codewords[parent_s5] ^ flipped_s5;
        else codeword_q <= codeword_q ^ (kept_s2_i[j*CHUNK+:CHUNK] & reach_s2_i);

        // A step can be in stage 1 while the fork before it is in stage 5, so its sum follows that fork too.
        stored_sum_s2 <= stored_sums_s1[parent_s5];

        if (forks_s5_i) pointers_q <= pointers[parent_s5];
        for (k = 1; k < STAGES; k = k + 1) begin
          if (clear_i || descends_s2[k]) pointers_q[(k-1)*PATH_BITS+:PATH_BITS] <= PATH[PATH_BITS-1:0];
        end

        if (clear_i) earlier_q <= {EARLIER_BITS{1'b0}};
        else if (chunk_ends_s2_i) earlier_q <= span_s2[TRACE_SPAN-1:CHUNK];
      end

      assign sources_s0_o[j*PATH_BITS+:PATH_BITS] = sources[level_s0_i];
      assign history_s2_o[j*RECORD_BITS+:RECORD_BITS] = {sources[TRACE_LEVEL-1], span_s2};
      assign partial_sums_s2_o[j*CHUNK+:CHUNK] = (codeword_q >> sibling_place_s2) ^ stored_sum_s2;
{%- if p.has_parity() %}

      // The sums of the earlier chunks' data bits, rotated so that sum 0 belongs to place 0 of the current chunk.
      reg [PERIOD-1:0] parity_sums_q;

      wire [2*PERIOD-1:0] data_s2 = { {(2 * PERIOD - CHUNK) {1'b0}}, u_s2 & ~parity_mask_s2_i};
      wire [PERIOD-1:0] sums_s2 = parity_sums_q ^ data_s2[0+:PERIOD] ^ data_s2[PERIOD+:PERIOD];
      wire [CHUNK-1:0] by_place_s2 = {sums_s2[CHUNK-PERIOD-1:0], sums_s2};

      always @(posedge clk_i) begin
        if (clear_i) parity_sums_q <= {PERIOD{1'b0}};
        else if (forks_s5_i) parity_sums_q <= parity_sums[parent_s5];
        else if (chunk_ends_s2_i) parity_sums_q <= by_place_s2[CHUNK-1-:PERIOD];
      end

      assign parities_s2_o[j] = by_place_s2[place_s2];
{%- endif %}

      for (slot = j; slot < PATH_SLOTS; slot = slot + PATHS) begin : g_slot
        assign codewords[slot] = codeword_q;
        assign stored_sums_s1[slot] = stored_sum_s1;
        assign pointers[slot] = pointers_q;
        assign earlier[slot] = earlier_q;
{%- if p.has_parity() %}
        assign parity_sums[slot] = parity_sums_q;
{%- endif %}
      end
    end
  endgenerate
endmodule
