// What each path has decided, and whose LLRs it goes on from. A fork copies only this.
//
// A path keeps the codeword of its current chunk, in which undecided bits of u are zero, and for
// each level a pointer to the path that worked out that level's latest node. The codewords of larger
// left children stay with the path that put them together, and the same pointers find them.
module scl_ledger (
    input  wire clk_i,
    input  wire clear_i,

    input  wire [3:0] level0_i,
    input  wire [{{ p.word_bits() - 1 }}:0] word0_i,
    input  wire fresh0_i,  // nothing is decided yet
    output wire [{{ p.spec.paths() * p.path_bits() - 1 }}:0] sources0_o,

    // A step down, and the bits of the left sibling that it needs.
    input  wire descend1_i,
    input  wire [3:0] level1_i,
    input  wire [{{ p.word_bits() - 1 }}:0] word1_i,
    input  wire [2:0] place1_i,
    input  wire right1_i,
    output wire [{{ 8 * p.spec.paths() - 1 }}:0] bits2_o,

    // A leaf's first turn, and any fork.
    input  wire [7:0] reached2_i,  // the bits of the chunk's codeword that it changes, or none
    input  wire [{{ 8 * p.spec.paths() - 1 }}:0] decided2_i,
{%- if p.has_checks() %}
    input  wire [7:0] checks2_i,  // the chunk's parity-check bits
{%- endif %}
    output wire [{{ p.spec.paths() - 1 }}:0] parities2_o,
    input  wire forks5_i,
    input  wire [7:0] inverted5_i,  // by a branch on the earlier bit of a pair
    input  wire [{{ p.spec.paths() * p.path_bits() - 1 }}:0] parents5_i,
    input  wire [{{ 2 * p.spec.paths() - 1 }}:0] inverts5_i,

    // A chunk ends. For each path: which path it was four chunks ago, and its bits of u since.
    input  wire closes2_i,
    output wire [{{ p.spec.paths() * (32 + p.path_bits()) - 1 }}:0] history2_o
);
{% include "engine/scl/sizes.v" %}
  localparam SLOTS = 1 << PATH_BITS;  // what a pointer can name, which is two even for one path
  localparam WORD_BITS = {{ p.word_bits() }};
  localparam CHUNK = 8, CHUNK_LEVEL = 3;
  localparam BLOCK = 32, BLOCK_LEVEL = 5;
  localparam LEVELS = 16;
  localparam POINTER_BITS = (STAGES - 1) * PATH_BITS;  // levels 1 to n - 1
  localparam [LEVELS-1:0] LEVEL_ZERO = 1;

  function [CHUNK-1:0] transformed(input [CHUNK-1:0] bits);
    integer span, i;
    begin
      transformed = bits;
      for (span = 1; span < CHUNK; span = 2 * span) begin
        for (i = 0; i < CHUNK; i = i + 1) if ((i & span) == 0) transformed[i] = transformed[i] ^ transformed[i|span];
      end
    end
  endfunction

  reg [LEVELS-1:0] descends2_q;  // one-hot: the step's level
  reg [2:0] shift2_q;  // where in the chunk a small sibling begins
  reg [WORD_BITS-1:0] word2_q;
  reg right2_q;

  always @(posedge clk_i) begin
    descends2_q <= descend1_i ? (LEVEL_ZERO << level1_i) : {LEVELS{1'b0}};
    shift2_q <= place1_i & (place1_i - 3'd1);
    word2_q <= word1_i;
    right2_q <= right1_i;
  end

  wire unused_steps = ^{descends2_q, word2_q};
  wire [CHUNK-1:0] chunks[0:SLOTS-1];
  wire [POINTER_BITS-1:0] pointers[0:SLOTS-1];
  wire [CHUNK-1:0] uppers1[0:SLOTS-1];
  wire [BLOCK-CHUNK-1:0] earlier[0:SLOTS-1];

  // Word w of a codeword adds the left child of each lower level in whose half w lies.
  wire [PATHS*CHUNK-1:0] terms1[CHUNK_LEVEL:STAGES-2];

  genvar level, j, slot;
  generate
    for (level = CHUNK_LEVEL; level < STAGES - 1; level = level + 1) begin : g_level
      localparam [3:0] LEVEL = level;
      localparam ADDRESS_BITS = level - CHUNK_LEVEL;

      wire write2 = descends2_q[level] && right2_q;
      wire [PATHS*CHUNK-1:0] stored1;
      wire [CHUNK-1:0] words1[0:SLOTS-1];
      reg adds1_q;

      always @(posedge clk_i) adds1_q <= !fresh0_i && (level0_i > LEVEL) && !word0_i[ADDRESS_BITS];

      if (ADDRESS_BITS == 0) begin : g_register
        reg [PATHS*CHUNK-1:0] stored_q;

        always @(posedge clk_i) if (write2) stored_q <= bits2_o;

        assign stored1 = stored_q;
      end else begin : g_memory
        ram #(.WIDTH(PATHS * CHUNK), .ADDRESS_BITS(ADDRESS_BITS)) siblings (
            .clk_i(clk_i), .write_i(write2), .write_address_i(word2_q[ADDRESS_BITS-1:0]),
            .data_i(bits2_o), .read_address_i(word0_i[ADDRESS_BITS-1:0]), .data_o(stored1)
        );
      end

      for (j = 0; j < SLOTS; j = j + 1) begin : g_word
        assign words1[j] = stored1[(j%PATHS)*CHUNK+:CHUNK];
      end

      for (j = 0; j < PATHS; j = j + 1) begin : g_term
        assign terms1[level][j*CHUNK+:CHUNK] = words1[pointers[j][(level-1)*PATH_BITS+:PATH_BITS]] & {CHUNK{adds1_q}};
      end
    end
{%- if p.has_checks() %}
  endgenerate

  // A parity-check bit is the sum of the data bits a multiple of five positions before it (TS 38.212,
  // 5.3.1.2). A path keeps the five sums of its earlier chunks, turned so that the first is for place 0.
  localparam PERIOD = 5;

  reg [2:0] place2_q;
  wire [PERIOD-1:0] sums[0:SLOTS-1];

  always @(posedge clk_i) place2_q <= place1_i;

  generate
{%- endif %}

    for (j = 0; j < PATHS; j = j + 1) begin : g_path
      localparam integer PATH = j;

      reg [CHUNK-1:0] chunk_q, upper2_q;
      reg [POINTER_BITS-1:0] pointers_q;
      reg [BLOCK-CHUNK-1:0] earlier_q;  // the bits of u in the three chunks before
      integer k;

      wire [PATH_BITS-1:0] parent5 = parents5_i[j*PATH_BITS+:PATH_BITS];
      wire [PATH_BITS-1:0] by_level[0:LEVELS-1];  // the pointer to a level's parent
      wire [CHUNK-1:0] u2 = transformed(chunk_q);
      wire [CHUNK-1:0] upper1 =
{%- for level in 3..p.stages - 1 %}{% if !loop.first %}
          ^{% endif %} terms1[{{ level }}][j*CHUNK+:CHUNK]
{%- endfor %};
      wire [BLOCK-1:0] block2 = {u2, earlier[by_level[CHUNK_LEVEL-1]]};

      for (level = 0; level < LEVELS; level = level + 1) begin : g_pointer
        assign by_level[level] = pointers_q[(level%(STAGES-1))*PATH_BITS+:PATH_BITS];
      end

      always @(posedge clk_i) begin
        if (clear_i || descends2_q[CHUNK_LEVEL]) chunk_q <= {CHUNK{1'b0}};
        else if (!forks5_i) chunk_q <= chunk_q ^ (decided2_i[j*CHUNK+:CHUNK] & reached2_i);
        else chunk_q <= chunks[parent5] ^ (inverted5_i & {CHUNK{inverts5_i[2*j]}}) ^ ((inverted5_i << 1) & {CHUNK{inverts5_i[2*j+1]}});

        // A step's cycle 1 may be that in which the last fork moves the pointers.
        upper2_q <= uppers1[parent5];

        if (forks5_i) pointers_q <= pointers[parent5];
        for (k = 1; k < STAGES; k = k + 1) begin
          if (clear_i || descends2_q[k]) pointers_q[(k-1)*PATH_BITS+:PATH_BITS] <= PATH[PATH_BITS-1:0];
        end

        if (clear_i) earlier_q <= {BLOCK - CHUNK{1'b0}};
        else if (closes2_i) earlier_q <= block2[BLOCK-1:CHUNK];
      end

      for (slot = j; slot < SLOTS; slot = slot + PATHS) begin : g_slot
        assign chunks[slot] = chunk_q;
        assign uppers1[slot] = upper1;
        assign pointers[slot] = pointers_q;
        assign earlier[slot] = earlier_q;
      end

      assign sources0_o[j*PATH_BITS+:PATH_BITS] = by_level[level0_i];
      assign history2_o[j*(BLOCK+PATH_BITS)+:BLOCK+PATH_BITS] = {by_level[BLOCK_LEVEL-1], block2};
      assign bits2_o[j*CHUNK+:CHUNK] = (chunk_q >> shift2_q) ^ upper2_q;
{%- if p.has_checks() %}

      reg [PERIOD-1:0] sums_q;

      wire [CHUNK-1:0] data2 = u2 & ~checks2_i;
      wire [PERIOD-1:0] sums2 = sums_q ^ data2[PERIOD-1:0] ^ {2'b00, data2[CHUNK-1:PERIOD]};
      wire [CHUNK-1:0] by_place2 = {sums2[CHUNK-PERIOD-1:0], sums2};

      always @(posedge clk_i) begin
        if (clear_i) sums_q <= {PERIOD{1'b0}};
        else if (forks5_i) sums_q <= sums[parent5];
        else if (closes2_i) sums_q <= by_place2[CHUNK-1-:PERIOD];
      end

      for (slot = j; slot < SLOTS; slot = slot + PATHS) begin : g_sums
        assign sums[slot] = sums_q;
      end

      assign parities2_o[j] = by_place2[place2_q];
{%- else %}
      assign parities2_o[j] = 1'b0;
{%- endif %}
    end
  endgenerate
endmodule
