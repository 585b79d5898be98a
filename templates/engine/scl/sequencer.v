// Walks the decoding tree, and finds its leaves from the mask, so that a code needs no schedule.
//
// A step works out a node's LLRs, a chunk of eight a cycle. A node of a chunk or less is a leaf if
// it is all frozen, all free, or free in its last position alone. The walk begins at the first chunk
// with a free position, as all paths are alike until then.
module scl_sequencer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,
    input  wire skip_i,  // it is done at once
    output wire idle_o,
    output wire done_o,  // until it is taken
    input  wire taken_i,

    // Steady from the cycle after start_i.
{%- include "engine/scl/code_ports.v" %}
    output reg  [{{ p.stages - 4 }}:0] fetch_o,
    input  wire [7:0] frozen_i,  // of that chunk, a cycle later

    // This cycle's step.
    output wire descend_o,
    output wire turn_o,  // of a leaf
    output wire forks_o,
    output reg  [3:0] level_o,
    output reg  [{{ p.word_bits() - 1 }}:0] word_o,
    output reg  [2:0] place_o,  // of the node, in its chunk
    output wire right_o,
    output wire root_o,
    output reg  fresh_o,
    output reg  [1:0] kind_o,
    output wire [1:0] fork_o,
{%- if p.has_checks() %}
    output reg  [7:0] checks_o,
{%- endif %}
    output reg  closes_o,  // a chunk has ended,
    output reg  [{{ p.stages - 4 }}:0] closed_o  // which was this one
);
  localparam CHUNK = 8;
  localparam CHUNK_BITS = {{ p.stages - 3 }};
  localparam WORD_BITS = {{ p.word_bits() }};
  localparam [3:0] ONE = 1, CHUNK_LEVEL = 3;
  localparam [CHUNK_BITS-1:0] ONE_CHUNK = 1;
  localparam [WORD_BITS-1:0] ONE_WORD = 1;
{% include "engine/scl/leaves.v" %}

  localparam [2:0] IDLE = 3'd0;
  localparam [2:0] OPENING = 3'd1;     // the mask's first chunk is on its way
  localparam [2:0] SEEKING = 3'd2;
  localparam [2:0] DESCENDING = 3'd3;
  localparam [2:0] STALLING = 3'd4;    // a short node's halves are on their way to the banks
  localparam [2:0] DECIDING = 3'd5;    // a fork takes two cycles, and two more follow the last
  localparam [2:0] CLOSING = 3'd6;
  localparam [2:0] DONE = 3'd7;

  reg [2:0] state_q;
  reg [3:0] left_q;  // the cycles of a stall, a leaf or the closing, after this one
  reg [2:0] elapsed_q;
  reg [CHUNK_BITS-1:0] chunk_q, last_chunk_q;
  reg [WORD_BITS-1:0] last_word_q;
  reg [CHUNK-1:0] frozen_q;
  reg [3:0] coming_level, coming_level_q, top_level_q;
  integer i;

  wire [3:0] stages = {% if p.programmable() %}stages_i{% else %}{{ p.stages }}{% endif %};
{%- if p.has_checks() %}

  localparam PARITY_BITS = 3;
  localparam POSITION_BITS = 8;

  wire [PARITY_BITS*POSITION_BITS-1:0] positions = {% if p.programmable() %}checks_i{% else %}{{ p.check_positions() }}{% endif %};
  wire [CHUNK_BITS+POSITION_BITS-1:0] fetched = { {(POSITION_BITS - 3){1'b0}}, fetch_o, 3'd0};
  reg [CHUNK-1:0] coming_checks, coming_checks_q;

  always @* begin : find_checks
    integer c;
    coming_checks = {CHUNK{1'b0}};
    for (c = 0; c < PARITY_BITS; c = c + 1) begin
      if (fetched == { {CHUNK_BITS{1'b0}}, positions[c*POSITION_BITS+3+:POSITION_BITS-3], 3'd0}) begin
        coming_checks = coming_checks | ({{ verilog::widen(p.uses_checks(), 1, 8) }} << positions[c*POSITION_BITS+:3]);
      end
    end
  end

  always @(posedge clk_i) coming_checks_q <= coming_checks;
{%- endif %}

  // The node, if it is a chunk or less.
  wire [CHUNK-1:0] lanes = ~({CHUNK{1'b1}} << (ONE << level_o[1:0]));
  wire [CHUNK-1:0] free = (~frozen_q >> place_o) & lanes;
  wire checked = {% if p.has_checks() %}|((checks_o >> place_o) & lanes){% else %}1'b0{% endif %};
  wire [1:0] kind = checked ? CHECK : (free == lanes) ? FREE : (|free) ? REPETITION : FROZEN;
  wire is_leaf = checked ? (level_o == 4'd0) : ((free == lanes) || !(|(free & (lanes >> 1))));
  wire [3:0] free_cycles = (level_o == 4'd0) ? 4'd3 : (level_o == ONE) ? 4'd5 : 4'd9;

  wire [3:0] next_place = {1'b0, place_o} + (ONE << level_o[1:0]);
  wire node_ends = descend_o && (word_o == last_word_q);
  wire leaf_ends = (state_q == DECIDING) && (left_q == 4'd0);
  wire closes = ((state_q == SEEKING) && (&frozen_i)) || (leaf_ends && next_place[3]);
  wire [15:0] position = { {(13 - CHUNK_BITS){1'b0}}, chunk_q, place_o};

  assign idle_o = state_q == IDLE;
  assign done_o = state_q == DONE;
  assign descend_o = state_q == DESCENDING;
  assign forks_o = (state_q == DECIDING) && (left_q > 4'd2) && left_q[0];
  assign turn_o = forks_o || (leaf_ends && (kind_o == FROZEN || kind_o == CHECK));
  assign fork_o = elapsed_q[2:1];
  assign right_o = position[level_o];
  assign root_o = level_o == top_level_q;

  // A chunk begins with the right child of the level of its number's lowest set bit.
  always @* begin
    coming_level = CHUNK_LEVEL;
    for (i = CHUNK_BITS - 1; i >= 0; i = i - 1) if (fetch_o[i]) coming_level = CHUNK_LEVEL + i[3:0];
  end

  always @(posedge clk_i) begin : states
    if (!rst_ni) state_q <= IDLE;
    else begin
      case (state_q)
        IDLE: if (start_i) state_q <= skip_i ? DONE : OPENING;
        OPENING: state_q <= SEEKING;
        SEEKING: if (!closes) state_q <= DESCENDING;
        DESCENDING: begin
          if (level_o <= CHUNK_LEVEL) state_q <= is_leaf ? DECIDING : DESCENDING;
          else if (node_ends && (level_o <= CHUNK_LEVEL + 4'd2)) state_q <= STALLING;
        end
        STALLING: if (left_q == 4'd0) state_q <= DESCENDING;
        DECIDING: if (leaf_ends) state_q <= (closes && (chunk_q == last_chunk_q)) ? CLOSING : DESCENDING;
        CLOSING: if (left_q == 4'd0) state_q <= DONE;
        DONE: if (taken_i) state_q <= IDLE;
      endcase
    end
  end

  always @(posedge clk_i) begin : counters
    top_level_q <= stages - ONE;
    last_chunk_q <= ~({CHUNK_BITS{1'b1}} << (stages - CHUNK_LEVEL));
    coming_level_q <= coming_level;
    closes_o <= rst_ni && closes;
    closed_o <= chunk_q;
    word_o <= (descend_o && !node_ends) ? (word_o + ONE_WORD) : {WORD_BITS{1'b0}};
    elapsed_q <= descend_o ? 3'd0 : (elapsed_q + 3'd1);

    if (leaf_ends) left_q <= 4'd2;
    else if (!descend_o) left_q <= left_q - ONE;
    else if (level_o > CHUNK_LEVEL) left_q <= {3'd0, level_o == CHUNK_LEVEL + ONE};
    else left_q <= (kind == FREE) ? free_cycles : (kind == REPETITION) ? 4'd3 : 4'd0;

    if (descend_o) kind_o <= kind;

    if (idle_o) fetch_o <= {CHUNK_BITS{1'b0}};
    else if (closes || (state_q == OPENING)) {chunk_q, fetch_o} <= {fetch_o, fetch_o + ONE_CHUNK};

    if (closes || (state_q == SEEKING)) begin
      frozen_q <= frozen_i;
{%- if p.has_checks() %}
      checks_o <= coming_checks_q;
{%- endif %}
    end

    if (state_q == SEEKING) begin
      level_o <= top_level_q;
      last_word_q <= last_chunk_q[CHUNK_BITS-1:1];
    end else if (closes) begin
      level_o <= coming_level_q;
      last_word_q <= chunk_q[WORD_BITS-1:0] & ~fetch_o[WORD_BITS-1:0];
    end else if (leaf_ends) begin
      level_o <= next_place[0] ? 4'd0 : next_place[1] ? 4'd1 : 4'd2;
    end else if (node_ends && ((level_o > CHUNK_LEVEL) || !is_leaf)) begin
      level_o <= level_o - ONE;
      last_word_q <= last_word_q >> 1;
    end

    if (idle_o) {fresh_o, place_o} <= {1'b1, 3'd0};
    else if (leaf_ends) {fresh_o, place_o} <= {1'b0, next_place[2:0]};
  end

`ifndef SYNTHESIS
  {{ p.assert("a_search_starts_only_when_none_runs", "idle_o || !start_i") }}
  {{ p.assert("a_leaf_is_a_chunk_at_most", "(state_q != DECIDING) || (level_o <= CHUNK_LEVEL)") }}
`endif
endmodule
