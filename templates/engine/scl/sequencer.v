// Steps through the decoding tree and finds its leaves from the frozen mask, so a code needs no stored schedule.
//
// A descent computes a node's LLRs, a chunk in each cycle. A node of a chunk or less is a leaf if it is a rate-0,
// rate-1 or repetition node. A leaf is decided in turns, and each turn of the last two kinds forks the paths.
// The chunks before the first unfrozen position are skipped, because all paths are equal until then.
module scl_sequencer (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,
{%- if !p.follows %}
    input  wire skip_i,  // the block is not to be decoded, so the search is done at once
{%- endif %}
    output wire idle_o,
    output wire done_o,  // stays set until the result is taken
    input  wire taken_i,

    // The code, which is steady from the cycle after start_i.
{%- for (range, name, _) in p.settings() if *name != "payload_bits" %}
    input  wire {{ range }}code_{{ name }}_i,
{%- endfor %}
    output reg  [CHUNK_BITS-1:0] frozen_chunk_o,
    input  wire [CHUNK-1:0] frozen_i,  // the mask of that chunk, a cycle later

    // The step that is issued in this cycle.
    output wire descend_s0_o,
    output wire turn_s0_o,
    output wire forks_s0_o,  // the turn is a fork
    output wire [TURN_BITS-1:0] turn_index_s0_o,
    output wire [LEVEL_BITS-1:0] level_s0_o,
    output reg  [OFFSET_BITS-1:0] offset_s0_o,  // the chunk's number in the node
    output reg  [PLACE_BITS-1:0] place_s0_o,  // where the node begins in its chunk
    output wire right_s0_o,  // the node is a right child
    output wire root_s0_o,  // the node's parent is the channel
    output reg  undecided_s0_o,  // no leaf has been decided yet
    output reg  [KIND_BITS-1:0] kind_s0_o,
{%- if p.has_parity() %}
    output reg  [CHUNK-1:0] parity_mask_s0_o,  // the chunk's parity-check bits
{%- endif %}
    output reg  chunk_ends_s0_o,
    output reg  [CHUNK_BITS-1:0] ended_chunk_s0_o
);
  localparam [2:0] IDLE = 3'd0;
  localparam [2:0] FETCHING = 3'd1;  // waiting for the first chunk of the mask
  localparam [2:0] SEEKING = 3'd2;  // skipping the frozen chunks at the start
  localparam [2:0] DESCENDING = 3'd3;
  localparam [2:0] STALLING = 3'd4;  // waiting for a node of two or four chunks to reach the banks
  localparam [2:0] DECIDING = 3'd5;  // a fork takes two cycles, and two more follow a leaf's last fork
  localparam [2:0] DRAINING = 3'd6;  // waiting for the last leaf to leave the pipeline
  localparam [2:0] DONE = 3'd7;
  localparam WAIT_BITS = 4;
  localparam [WAIT_BITS-1:0] NO_WAIT = 0, STALL_WAIT = 1, DRAIN_WAIT = 2, ONE_FORK = 3, TWO_FORKS = 5, FOUR_FORKS = 9;
  localparam [LEVEL_BITS-1:0] LEVEL0 = 0, LEVEL1 = 1, LEVEL2 = 2;
{%- if p.has_parity() && !p.programmable() %}
  localparam [NR_PARITY_CHECKS*POSITION_BITS-1:0] PARITY_POSITIONS = {{ verilog::fields(self::parity_positions(p.core.own()), 8) }};
{%- endif %}

  reg [2:0] state_d, state_q;
  reg [WAIT_BITS-1:0] wait_d, wait_q;  // the cycles that a stall, a leaf or the drain lasts after this one
  reg [LEVEL_BITS-1:0] level_d, level_q, top_level_q;
  reg [LEVEL_BITS-1:0] next_level_d, next_level_q;  // the level of the next chunk's first node
  reg [OFFSET_BITS-1:0] last_offset_d, last_offset_q;
  reg [TURN_BITS:0] leaf_cycle_q;
  reg [CHUNK_BITS-1:0] chunk_q, last_chunk_q;
  reg [CHUNK-1:0] frozen_q;
{%- if p.has_parity() %}
  reg [CHUNK-1:0] next_parity_d, next_parity_q;  // the parity-check bits of the chunk in frozen_i

  always @* begin : find_parity_bits
    reg [CHUNK_BITS+POSITION_BITS-1:0] at;  // wide enough for any chunk's number
    integer check;
    next_parity_d = {CHUNK{1'b0}};
    for (check = 0; check < NR_PARITY_CHECKS; check = check + 1) begin
      at = { {CHUNK_BITS{1'b0}}, {% if p.programmable() %}code_parity_positions_i{% else %}PARITY_POSITIONS{% endif %}[check*POSITION_BITS+:POSITION_BITS]};
      if ((at >> PLACE_BITS) == { {POSITION_BITS{1'b0}}, frozen_chunk_o}) begin
        next_parity_d = next_parity_d | ({ {(CHUNK - 1) {1'b0}}, {% if p.programmable() %}code_has_parity_i{% else %}1'b1{% endif %}} << at[PLACE_BITS-1:0]);
      end
    end
  end

  always @(posedge clk_i) next_parity_q <= next_parity_d;
{%- endif %}

  // The kind of the current node, which counts only if the node is a chunk or less.
  wire [CHUNK-1:0] lanes = leaf_lanes(level_q[1:0]);
  wire [CHUNK-1:0] unfrozen = (~frozen_q >> place_s0_o) & lanes;
  wire is_rate1 = unfrozen == lanes;
{%- if p.has_parity() %}
  wire has_parity = |((parity_mask_s0_o >> place_s0_o) & lanes);
{%- endif %}
  wire [KIND_BITS-1:0] kind = {% if p.has_parity() %}has_parity ? PARITY_CHECK : {% endif %}is_rate1 ? RATE1 : (|unfrozen) ? REPETITION : RATE0;
  wire is_leaf = {% if p.has_parity() %}has_parity ? (level_q == LEVEL0) : {% endif %}is_rate1 || !(|(unfrozen & (lanes >> 1)));

  wire [PLACE_BITS:0] next_place = {1'b0, place_s0_o} + (4'd1 << level_q[1:0]);
  wire node_ends = descend_s0_o && (offset_s0_o == last_offset_q);
  wire leaf_ends = (state_q == DECIDING) && (wait_q == NO_WAIT);
  wire chunk_ends = ((state_q == SEEKING) && (&frozen_i)) || (leaf_ends && next_place[PLACE_BITS]);
  wire [(1<<LEVEL_BITS)-1:0] position = { {((1 << LEVEL_BITS) - STAGES) {1'b0}}, chunk_q, place_s0_o};
  wire [LEVEL_BITS-1:0] chunk_stages = {{ p.stages() }} - CHUNK_LEVEL;

  assign idle_o = state_q == IDLE;
  assign done_o = state_q == DONE;
  assign descend_s0_o = state_q == DESCENDING;
  assign forks_s0_o = (state_q == DECIDING) && (wait_q >= ONE_FORK) && wait_q[0];
  assign turn_s0_o = forks_s0_o || (leaf_ends && {% if p.has_parity() %}((kind_s0_o == RATE0) || (kind_s0_o == PARITY_CHECK)){% else %}(kind_s0_o == RATE0){% endif %});
  assign turn_index_s0_o = leaf_cycle_q[TURN_BITS:1];
  assign level_s0_o = level_q;
  assign right_s0_o = position[level_q];
  assign root_s0_o = level_q == top_level_q;

  always @* begin : next_state
    state_d = state_q;
    case (state_q)
      IDLE: if (start_i) state_d = {% if !p.follows %}skip_i ? DONE : {% endif %}FETCHING;
      FETCHING: state_d = SEEKING;
      SEEKING: if (!chunk_ends) state_d = DESCENDING;
      DESCENDING: begin
        if (level_q <= CHUNK_LEVEL) state_d = is_leaf ? DECIDING : DESCENDING;
        else if (node_ends && (level_q <= CHUNK_LEVEL + 2)) state_d = STALLING;
      end
      STALLING: if (wait_q == NO_WAIT) state_d = DESCENDING;
      DECIDING: if (leaf_ends) state_d = (chunk_ends && (chunk_q == last_chunk_q)) ? DRAINING : DESCENDING;
      DRAINING: if (wait_q == NO_WAIT) state_d = DONE;
      DONE: if (taken_i) state_d = IDLE;
    endcase

    if (leaf_ends) wait_d = DRAIN_WAIT;
    else if (!descend_s0_o) wait_d = wait_q - 1'b1;
    else if (level_q > CHUNK_LEVEL) wait_d = (level_q == CHUNK_LEVEL + 1) ? STALL_WAIT : NO_WAIT;
    else if (kind == RATE1) wait_d = (level_q == LEVEL0) ? ONE_FORK : (level_q == LEVEL1) ? TWO_FORKS : FOUR_FORKS;
    else wait_d = (kind == REPETITION) ? ONE_FORK : NO_WAIT;
  end

  // The node after a leaf is a right child, whose level is that of the lowest set bit of its first position.
  always @* begin : next_node
    integer i;
    next_level_d = CHUNK_LEVEL;
    for (i = CHUNK_BITS - 1; i >= 0; i = i - 1) if (frozen_chunk_o[i]) next_level_d = CHUNK_LEVEL + i[LEVEL_BITS-1:0];

    {level_d, last_offset_d} = {level_q, last_offset_q};
    if (state_q == SEEKING) begin
      level_d = top_level_q;
      last_offset_d = last_chunk_q[CHUNK_BITS-1:1];
    end else if (chunk_ends) begin
      level_d = next_level_q;
      last_offset_d = chunk_q[OFFSET_BITS-1:0] & ~frozen_chunk_o[OFFSET_BITS-1:0];
    end else if (leaf_ends) begin
      level_d = next_place[0] ? LEVEL0 : next_place[1] ? LEVEL1 : LEVEL2;
    end else if (node_ends && ((level_q > CHUNK_LEVEL) || !is_leaf)) begin
      level_d = level_q - 1'b1;
      last_offset_d = last_offset_q >> 1;
    end
  end

  always @(posedge clk_i) begin
    state_q <= rst_ni ? state_d : IDLE;
    {wait_q, level_q, next_level_q, last_offset_q} <= {wait_d, level_d, next_level_d, last_offset_d};
    top_level_q <= {{ p.stages() }} - 1;
    last_chunk_q <= ~({CHUNK_BITS{1'b1}} << chunk_stages);
    chunk_ends_s0_o <= rst_ni && chunk_ends;
    ended_chunk_s0_o <= chunk_q;
    offset_s0_o <= (descend_s0_o && !node_ends) ? (offset_s0_o + 1'b1) : {OFFSET_BITS{1'b0}};
    leaf_cycle_q <= descend_s0_o ? {(TURN_BITS + 1) {1'b0}} : (leaf_cycle_q + 1'b1);
    if (descend_s0_o) kind_s0_o <= kind;

    if (idle_o) frozen_chunk_o <= {CHUNK_BITS{1'b0}};
    else if (chunk_ends || (state_q == FETCHING)) {chunk_q, frozen_chunk_o} <= {frozen_chunk_o, frozen_chunk_o + 1'b1};

    if (chunk_ends || (state_q == SEEKING)) {% if p.has_parity() %}{frozen_q, parity_mask_s0_o} <= {frozen_i, next_parity_q}{% else %}frozen_q <= frozen_i{% endif %};

    if (idle_o) {undecided_s0_o, place_s0_o} <= {1'b1, {PLACE_BITS{1'b0}}};
    else if (leaf_ends) {undecided_s0_o, place_s0_o} <= {1'b0, next_place[PLACE_BITS-1:0]};
  end

`ifndef SYNTHESIS
  assert a_leaf_is_a_chunk_at_most (.holds_i((state_q != DECIDING) || (level_q <= CHUNK_LEVEL)), .*);
`endif
endmodule
