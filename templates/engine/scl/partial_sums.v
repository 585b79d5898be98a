// The pointers of every path{% if p.stores_sums() %}, and the partial sums from before the current span{% endif %}.
//
// For each level of the tree, a path has a pointer to the path that computed its latest node of that level. The
// LLRs of that node, and the codeword of its left sibling, stay in that path's memories, so a fork copies neither.
module scl_partial_sums (
    input  wire clk_i,
    input  wire clear_i,

    // The steps that compute a node's LLRs, and what each path needs for them.
    input  wire [LEVEL_BITS-1:0] level_s0_i,
    output wire [PATHS*PATH_BITS-1:0] sources_s0_o,  // the path that holds the node's parent
    input  wire descend_s1_i,
    input  wire [LEVEL_BITS-1:0] level_s1_i,
{%- if p.stores_sums() %}
    input  wire undecided_s0_i,  // no leaf has been decided yet, so all partial sums are zero
    input  wire descend_s0_i,
    input  wire right_s0_i,
    input  wire [CHUNK_BITS-2:0] offset_s0_i,  // the chunk's number in the node
{%- endif %}
    input  wire [PATHS*CHUNK-1:0] span_sums_s2_i,  // the share of the latest span
    output wire [PATHS*CHUNK-1:0] partial_sums_s2_o,  // a chunk of the left sibling's codeword

    input  wire [PATHS*PATH_BITS-1:0] parents_s5_i,  // outside a fork, each path is its own parent

    // When a span ends, each path's decisions become a record that names the path that began the span.
    input  wire [PATHS*SPAN-1:0] decisions_i,
    output wire [PATHS*RECORD_BITS-1:0] records_o
);
  localparam POINTER_BITS = (STAGES - 1) * PATH_BITS;  // the pointers for levels 1 to STAGES - 1

  reg [STAGES-1:1] descends_s2;  // one-hot: the level of the node that is being computed

  always @(posedge clk_i) begin : decode_level
    integer k;
    for (k = 1; k < STAGES; k = k + 1) descends_s2[k] <= descend_s1_i && (level_s1_i == k[LEVEL_BITS-1:0]);
  end

  wire [POINTER_BITS-1:0] pointers[0:PATH_SLOTS-1];

  genvar level, j, slot;
{%- if p.stores_sums() %}

  reg [CHUNK_BITS-2:0] offset_s1, offset_s2;
  reg right_s1, right_s2;

  always @(posedge clk_i) {offset_s2, offset_s1, right_s2, right_s1} <= {offset_s1, offset_s0_i, right_s1, right_s0_i};

  // The memories are read a cycle early. Only a right child needs them, and it never directly follows another node.
  wire [CHUNK_BITS-2:0] next_offset = descend_s0_i ? (offset_s0_i + 1'b1) : offset_s0_i;
  // The root's left child is not stored, as no larger node needs it.
  wire unused_offsets = offset_s2[CHUNK_BITS-2] ^ next_offset[CHUNK_BITS-2];

  // Each level stores the codeword of its latest left child. A chunk of a larger node's codeword is that of the
  // latest span, plus a term from each lower level at which the chunk lies in a left half.
  wire [PATHS*CHUNK-1:0] terms_s1[SPAN_LEVEL:STAGES-2];
  wire [CHUNK-1:0] stored_sums_s1[0:PATH_SLOTS-1];

  generate
    for (level = SPAN_LEVEL; level < STAGES - 1; level = level + 1) begin : g_level
      localparam [LEVEL_BITS-1:0] LEVEL = level;
      localparam ADDRESS_BITS = level - CHUNK_LEVEL;

      wire write_s2 = descends_s2[level] && right_s2;
      wire adds_s0 = !undecided_s0_i && (level_s0_i > LEVEL) && !offset_s0_i[ADDRESS_BITS];
      wire [PATHS*CHUNK-1:0] stored_s0;
      wire [CHUNK-1:0] by_path_s0[0:PATH_SLOTS-1];

      if (ADDRESS_BITS == 0) begin : g_register
        reg [PATHS*CHUNK-1:0] stored_q;

        always @(posedge clk_i) if (write_s2) stored_q <= partial_sums_s2_o;

        assign stored_s0 = stored_q;
      end else begin : g_memory
        ram #(.WIDTH(PATHS * CHUNK), .ADDRESS_BITS(ADDRESS_BITS)) u_codewords (
            .write_i(write_s2), .write_address_i(offset_s2[ADDRESS_BITS-1:0]), .data_i(partial_sums_s2_o),
            .read_address_i(next_offset[ADDRESS_BITS-1:0]), .data_o(stored_s0), .*
        );
      end

      for (slot = 0; slot < PATH_SLOTS; slot = slot + 1) begin : g_slot
        assign by_path_s0[slot] = stored_s0[(slot%PATHS)*CHUNK+:CHUNK];
      end

      for (j = 0; j < PATHS; j = j + 1) begin : g_term
        reg [CHUNK-1:0] term_s1;

        always @(posedge clk_i) term_s1 <= adds_s0 ? by_path_s0[pointers[j][(level-1)*PATH_BITS+:PATH_BITS]] : {CHUNK{1'b0}};

        assign terms_s1[level][j*CHUNK+:CHUNK] = term_s1;
      end
    end
  endgenerate
{%- else %}

  assign partial_sums_s2_o = span_sums_s2_i;
{%- endif %}

  generate
    for (j = 0; j < PATHS; j = j + 1) begin : g_path
      localparam integer PATH = j;

      reg [POINTER_BITS-1:0] pointers_q;

      wire [PATH_BITS-1:0] parent_s5 = parents_s5_i[j*PATH_BITS+:PATH_BITS];
      wire [PATH_BITS-1:0] sources[0:LEVELS-1];  // for a node of each level, the path that holds its parent

      for (level = 0; level < LEVELS; level = level + 1) begin : g_source
        assign sources[level] = pointers_q[(level%(STAGES-1))*PATH_BITS+:PATH_BITS];
      end

      always @(posedge clk_i) begin : follow
        integer k;
        pointers_q <= pointers[parent_s5];
        for (k = 1; k < STAGES; k = k + 1) begin
          if (clear_i || descends_s2[k]) pointers_q[(k-1)*PATH_BITS+:PATH_BITS] <= PATH[PATH_BITS-1:0];
        end
      end

      assign sources_s0_o[j*PATH_BITS+:PATH_BITS] = sources[level_s0_i];
      assign records_o[j*RECORD_BITS+:RECORD_BITS] = {sources[SPAN_LEVEL-1], decisions_i[j*SPAN+:SPAN]};
{%- if p.stores_sums() %}

      reg [CHUNK-1:0] stored_sum_s2;
      reg [PATH_BITS-1:0] parent_s6;

      wire [CHUNK-1:0] stored_sum_s1 =
{%- for level in p.shape.span.ilog2() as usize..p.core.stages() - 1 %}{% if !loop.first %}
          ^{% endif %} terms_s1[{{ level }}][j*CHUNK+:CHUNK]
{%- endfor %};

      // The first two steps after a fork use the pointers from before it, so their sums follow that fork here. At most
      // one of the two parents differs from the path itself.
      wire [PATH_BITS-1:0] holder_s1 = parent_s5 ^ parent_s6 ^ PATH[PATH_BITS-1:0];

      always @(posedge clk_i) {parent_s6, stored_sum_s2} <= {parent_s5, stored_sums_s1[holder_s1]};

      assign partial_sums_s2_o[j*CHUNK+:CHUNK] = span_sums_s2_i[j*CHUNK+:CHUNK] ^ stored_sum_s2;
{%- endif %}

      for (slot = j; slot < PATH_SLOTS; slot = slot + PATHS) begin : g_slot
        assign pointers[slot] = pointers_q;
{%- if p.stores_sums() %}
        assign stored_sums_s1[slot] = stored_sum_s1;
{%- endif %}
      end
    end
  endgenerate
endmodule
