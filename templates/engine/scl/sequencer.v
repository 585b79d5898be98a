// Steps through the decoding tree and finds its leaves from the frozen mask, so a code needs no stored schedule.
//
// The sequencer descends to the next leaf, computing a chunk of each node's LLRs in a cycle. It then waits while the
// paths gather the leaf's costs, and issues the leaf's forks. All paths are equal before the first unfrozen
// position, so the search begins at the last multiple of {{ SKIPPED }} up to that.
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
    output reg  [MASK_ADDRESS_BITS-1:0] frozen_address_o,
    input  wire [MASK_LANES-1:0] frozen_i,  // that word of the mask, a cycle later

    // The step of a descent that is issued in this cycle.
{%- if p.takes_turns() %}
    output wire claims_o,  // there is such a step, unless it is blocked
    input  wire blocked_i,  // the other search has the paths' PEs in this cycle
{%- endif %}
    output wire descend_s0_o,
    output wire [LEVEL_BITS-1:0] level_s0_o,
    output reg  [OFFSET_BITS-1:0] offset_s0_o,  // the chunk's number in the node
    output wire [SPAN_LEVEL-1:0] place_s0_o,  // where the next leaf begins in its span
    output wire right_s0_o,  // the node is a right child
    output wire root_s0_o,  // the node's parent is the channel
    output reg  follows_parent_s0_o,  // the node was issued directly after its parent
    output wire node_begins_s0_o,  // the paths look up who holds the node's parent
    output wire node_ends_s0_o,
    output wire complete_s0_o,  // this chunk is a leaf's last
    output wire [OFFSET_BITS-1:0] parent_address_o,
    output wire [CHUNK_BITS-1:0] channel_chunk_o,
{%- if p.stores_sums() || p.has_rnti_guard() %}
    output reg  undecided_s0_o,  // no leaf has been decided yet
{%- endif %}

    // The latest leaf, from the cycle after its last chunk.
    output reg  [KIND_BITS-1:0] leaf_kind_s0_o,
    output reg  [LEVEL_BITS-1:0] leaf_level_s0_o,
    output reg  [STAGES-1:0] leaf_start_s0_o,
{%- if p.has_parts() %}
    output wire continues_s0_o,  // the paths gather the leaf's costs, and go on in the next cycle
    output wire [PART_BITS-1:0] part_s0_o,  // the part of the leaf that they add up
{%- endif %}
    output wire opens_s0_o,  // the last cycle of gathering, which the leaf's first turn follows
    output wire forks_s0_o,
    output reg  span_ends_s0_o  // the latest leaf, or a skipped word, has ended its span
);
  localparam STATE_BITS = 4;
  localparam [STATE_BITS-1:0] IDLE = 0;
  localparam [STATE_BITS-1:0] FETCHING = 1;  // waiting for the first word of the mask
  localparam [STATE_BITS-1:0] SEEKING = 2;  // skipping the frozen words at the start
  localparam [STATE_BITS-1:0] AIMING = 3;  // waiting for the classifier to find the first leaf
  localparam [STATE_BITS-1:0] DESCENDING = 4;
  localparam [STATE_BITS-1:0] GATHERING = 5;
  localparam [STATE_BITS-1:0] FORKING = 6;  // a fork takes {{ p.shape.fork_cycles() }} cycles, and two more follow a leaf's last fork
  localparam [STATE_BITS-1:0] DRAINING = 7;  // waiting for the last leaf to leave the pipeline
  localparam [STATE_BITS-1:0] DONE = 8;
  localparam WAIT_BITS = 5;
  localparam [WAIT_BITS-1:0] NO_WAIT = 0, DRAIN_WAIT = 2;
  localparam [(1<<WAIT_BITS)-1:0] FORK_WAITS = {{ verilog::constant(&p.fork_waits()) }};  // the values of wait_q at which a fork begins
  localparam SKIPPED = {{ SKIPPED }};  // the search begins at a multiple of this
{%- if p.has_parity() && !p.programmable() %}
  localparam [NR_PARITY_CHECKS*POSITION_BITS-1:0] PARITY_POSITIONS = {{ verilog::fields(self::parity_positions(p.core.own()), 8) }};
{%- endif %}

  reg [STATE_BITS-1:0] state_d, state_q;
  reg [WAIT_BITS-1:0] wait_d, wait_q;  // the cycles that the state lasts after this one
  reg [WAIT_BITS-1:0] gather_wait, fork_wait, fork_wait_q;
  reg [LEVEL_BITS-1:0] level_d, level_q, top_level_q;
  reg [OFFSET_BITS-1:0] last_offset_d, last_offset_q;
  reg [MASK_ADDRESS_BITS-1:0] word_q, last_word_q;  // the next leaf lies in word_q of the mask, at place_q
  reg [MASK_LEVEL-1:0] place_q, first_place;
  reg [MASK_LANES-1:0] frozen_q;
  reg ends_span_q, ends_block_q;  // what the latest leaf does
{%- if p.has_parity() %}
  reg [MASK_LANES-1:0] next_checks_d, next_checks_q, checks_q;  // the parity-check bits in frozen_i and in frozen_q

  always @* begin : find_parity_bits
    reg [MASK_ADDRESS_BITS+POSITION_BITS-1:0] at;  // wide enough for any word's number
    integer check;
    next_checks_d = {MASK_LANES{1'b0}};
    for (check = 0; check < NR_PARITY_CHECKS; check = check + 1) begin
      at = { {MASK_ADDRESS_BITS{1'b0}}, {% if p.programmable() %}code_parity_positions_i{% else %}PARITY_POSITIONS{% endif %}[check*POSITION_BITS+:POSITION_BITS]};
      if ((at >> MASK_LEVEL) == { {POSITION_BITS{1'b0}}, frozen_address_o}) begin
        next_checks_d = next_checks_d | ({ {(MASK_LANES - 1) {1'b0}}, {% if p.programmable() %}code_has_parity_i{% else %}1'b1{% endif %}} << at[MASK_LEVEL-1:0]);
      end
    end
  end

  always @(posedge clk_i) next_checks_q <= next_checks_d;
{%- endif %}

  scl_classifier u_classifier (.clk_i(clk_i), .level_o(next_level), .kind_o(next_kind), .*(*_q));

  // The cycles of gathering and of forking that each leaf takes, less one. A leaf without forks has no fork_wait.
  always @* begin
    case ({next_kind, next_level})
{%- for row in p.leaf_cycles() %}
      { {{- row.kind }}, 4'd{{ row.level }}}: {gather_wait, fork_wait} = {5'd{{ row.gathering - 1 }}, 5'd{{ row.forking.saturating_sub(1) }}};
{%- endfor %}
      default: {gather_wait, fork_wait} = {NO_WAIT, NO_WAIT};
    endcase
  end

  wire [STAGES-1:0] position = {word_q, place_q};
  wire [LEVELS-1:0] position_bits = { {(LEVELS - STAGES) {1'b0}}, position};
  wire [MASK_LEVEL:0] next_place = {1'b0, place_q} + ({ {MASK_LEVEL{1'b0}}, 1'b1} << next_level);
  wire [LEVEL_BITS-1:0] word_stages = {{ p.stages() }} - MASK_LEVEL;
  wire seeking = state_q == SEEKING;
  wire descending = state_q == DESCENDING;
  wire gathering = state_q == GATHERING;
  wire forking = state_q == FORKING;
  wire waited = wait_q == NO_WAIT;
  wire skips_word = seeking && (&frozen_i);
  wire word_ends = complete_s0_o && next_place[MASK_LEVEL];
  wire is_last_in_span = {% if p.shape.span > p.shape.mask_lanes %}&position[SPAN_LEVEL-1:MASK_LEVEL]{% else %}1'b1{% endif %};
  wire leaf_ends = waited && (forking || (gathering && (fork_wait_q == NO_WAIT)));

  assign idle_o = state_q == IDLE;
  assign done_o = state_q == DONE;
  assign level_s0_o = level_q;
  assign place_s0_o = position[SPAN_LEVEL-1:0];
  assign right_s0_o = position_bits[level_q];
  assign root_s0_o = level_q == top_level_q;
  assign node_ends_s0_o = descend_s0_o && (&(offset_s0_o | ~last_offset_q));
  assign complete_s0_o = node_ends_s0_o && (level_q == next_level);
{%- if p.has_parts() %}
  assign continues_s0_o = gathering && !waited;
  assign part_s0_o = wait_q[PART_BITS-1:0];
{%- endif %}
  assign opens_s0_o = gathering && waited;
  assign forks_s0_o = forking && FORK_WAITS[wait_q];

  wire is_first_chunk = offset_s0_o == {OFFSET_BITS{1'b0}};
{%- if p.takes_turns() %}

  // A child can have its parent's last two chunks forwarded only if nothing came between them and it. Otherwise the
  // search rests until they have reached the banks, which takes two cycles.
  reg [1:0] rests_q;
  reg descended_q, looked_up_q;

  wire parts_from_parent = descending && blocked_i && descended_q && is_first_chunk;
  wire splits_parent = node_ends_s0_o && !complete_s0_o && !descended_q && !is_first_chunk && !last_offset_q[2];

  always @(posedge clk_i) begin
    descended_q <= descend_s0_o;
    rests_q <= {splits_parent, splits_parent || parts_from_parent || rests_q[1]};
    // The pointers are out of date for a cycle while they follow a fork, so a blocked right child keeps its first look.
    looked_up_q <= descending && !descend_s0_o && right_s0_o;
  end

  assign claims_o = descending && !rests_q[0];
  assign descend_s0_o = claims_o && !blocked_i;
  assign node_begins_s0_o = is_first_chunk && !looked_up_q;
{%- else %}

  assign descend_s0_o = descending;
  assign node_begins_s0_o = is_first_chunk;
{%- endif %}

  scl_addresses u_addresses (.chunk_s0_i(offset_s0_o[CHUNK_BITS-1:0]), .*);

  always @* begin : next_state
    state_d = state_q;
    case (state_q)
      IDLE: if (start_i) state_d = {% if !p.follows %}skip_i ? DONE : {% endif %}FETCHING;
      FETCHING: state_d = SEEKING;
      SEEKING: if (!skips_word) state_d = AIMING;
      AIMING: state_d = DESCENDING;
      DESCENDING: if (complete_s0_o) state_d = GATHERING;
      GATHERING, FORKING: if (waited) state_d = !leaf_ends ? FORKING : ends_block_q ? DRAINING : DESCENDING;
      DRAINING: if (waited) state_d = DONE;
      default: if (taken_i) state_d = IDLE;
    endcase

    if (descend_s0_o) wait_d = gather_wait;
    else if (leaf_ends) wait_d = DRAIN_WAIT;
    else wait_d = waited ? fork_wait_q : (wait_q - 1'b1);
  end

  always @* begin : find_first_place
    integer at;
    first_place = {MASK_LEVEL{1'b0}};
    for (at = MASK_LANES - SKIPPED; at >= 0; at = at - SKIPPED) begin
      if (!(&frozen_i[at+:SKIPPED])) first_place = at[MASK_LEVEL-1:0];
    end
  end

  // The node after a leaf is a right child, whose level is that of the lowest set bit of its first position.
  always @* begin : next_node
    integer k;
    k = 0;  // a variable that only some branches set would be a latch
    {level_d, last_offset_d} = {level_q, last_offset_q};
    if (seeking) begin
      level_d = top_level_q;
      for (k = 0; k < OFFSET_BITS; k = k + 1) last_offset_d[k] = top_level_q > (CHUNK_LEVEL + k[LEVEL_BITS-1:0]);
    end else if (gathering) begin
      for (k = STAGES - 1; k >= 0; k = k - 1) if (position[k]) level_d = k[LEVEL_BITS-1:0];
      for (k = 0; k < OFFSET_BITS; k = k + 1) last_offset_d[k] = !(|(position_bits << (LEVELS - 1 - CHUNK_LEVEL - k)));
    end else if (node_ends_s0_o) begin
      level_d = level_q - 1'b1;
      last_offset_d = last_offset_q >> 1;
    end
  end

  always @(posedge clk_i) begin
    state_q <= rst_ni ? state_d : IDLE;
    {wait_q, level_q, last_offset_q} <= {wait_d, level_d, last_offset_d};
    top_level_q <= {{ p.stages() }} - 1;
    last_word_q <= ~({MASK_ADDRESS_BITS{1'b1}} << word_stages);
    if (!descending || node_ends_s0_o) offset_s0_o <= {OFFSET_BITS{1'b0}};
    else {% if p.takes_turns() %}if (descend_s0_o) {% endif %}offset_s0_o <= offset_s0_o + 1'b1;
    follows_parent_s0_o <= descend_s0_o && (follows_parent_s0_o || node_ends_s0_o);
    span_ends_s0_o <= rst_ni && ((skips_word && is_last_in_span) || (leaf_ends && ends_span_q));
{%- if p.stores_sums() || p.has_rnti_guard() %}
    undecided_s0_o <= idle_o || (undecided_s0_o && !gathering);
{%- endif %}

    if (idle_o) frozen_address_o <= {MASK_ADDRESS_BITS{1'b0}};
    else if ((state_q == FETCHING) || skips_word || word_ends) begin
      {word_q, frozen_address_o} <= {frozen_address_o, frozen_address_o + 1'b1};
    end
    if (seeking || word_ends) {% if p.has_parity() %}{frozen_q, checks_q} <= {frozen_i, next_checks_q}{% else %}frozen_q <= frozen_i{% endif %};
    if (seeking || complete_s0_o) begin
      place_q <= seeking ? first_place : next_place[MASK_LEVEL-1:0];
      leaf_start_s0_o <= position;
    end
    if (complete_s0_o) {leaf_kind_s0_o, leaf_level_s0_o} <= {next_kind, next_level};
    if (descend_s0_o) begin
      fork_wait_q <= fork_wait;
      ends_span_q <= next_place[MASK_LEVEL] && is_last_in_span;
      ends_block_q <= next_place[MASK_LEVEL] && (word_q == last_word_q);
    end
  end

`ifndef SYNTHESIS
  assert a_descent_stops_at_its_leaf (.holds_i(!descend_s0_o || (level_q >= next_level)), .*);
`endif
endmodule
