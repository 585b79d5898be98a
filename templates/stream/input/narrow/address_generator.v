// Rate recovery (TS 38.212, 5.4.1), for the most part an LLR a cycle: finds each one's position with
// counters, for the accumulator to add it there. A block begins by clearing the accumulator.
//
// The channel interleaver's triangle of side T was written by rows and is received by columns, so
// the place in the circular buffer grows by T - row. Within a column, no position comes again while
// the accumulator still works on it. Between columns this module waits for the accumulator.
//
// Without that interleaver, a block that repeats bits fills its sub-blocks in order. If a beat fits
// one, its LLRs go to the accumulator together.
{%- if p.programmable %}
//
// A plain code has no interleaver, so a shortened one also fills the block in order. Without rate
// matching, its beats need no rate recovery, and go to the accumulator whole.
{%- endif %}
module address_generator (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.programmable %}
    // The table entry of the beat's frame, from a cycle after its first beat.
{%- for field in ["stages", "link", "matching", "segments", "sent", "side", "rows", "tail"] %}
    input  wire [CODE_{{ field|upper }}_BITS-1:0] code_{{ field }}_i,
{%- endfor %}

    input  wire in_plain_i,  // the entry holds a code without rate matching, or none
    input  wire [BEAT_INDEX_BITS-1:0] in_index_i,  // the beat's number in its frame
{%- endif %}
    input  wire in_valid_i,
    input  wire in_ending_i,
    input  wire in_malformed_i,
    input  wire [RECEIVED_BITS*LANES-1:0] in_beat_i,
    output wire in_ready_o,

    // The accumulator's next step, which writes some lanes of one RAM word.
    output wire [LANES-1:0] out_lanes_o,
    output wire [BEAT_INDEX_BITS-1:0] out_index_o,
    output reg  [RECEIVED_BITS*LANES-1:0] out_llrs_o,
    output wire out_certain_o,  // the step writes the LLR of a known zero, which shortened bits keep
    output wire out_combine_o,  // the step adds to what the positions hold
    output wire out_closing_o,  // the step ends a block
    output wire out_second_o,  // the block is a second segment
    output wire out_last_o,  // the block is the last of its frame
    input  wire out_ready_i  // the accumulator has given up its block
);
  localparam COUNT_BITS = CODE_SENT_BITS;  // of a count of LLRs, or of a place before it wraps round
  localparam SETTLING = {{ SETTLING }};  // the cycles that the accumulator needs between two steps at one position
  localparam [COUNT_BITS-1:0] ZERO = 0, ONE = 1;
  localparam [TRIANGLE_BITS-1:0] ONE_ROW = 1;
  localparam [3:0] LEAST_STAGES_TOGETHER = 5 + LANES_LOG2;
  localparam [STAGES-1:0] WITHIN_BEAT = LANES - 1;
  localparam [LANES-1:0] FIRST_LANE = 1, ALL_LANES = {LANES{1'b1}};
  localparam [SETTLING-1:0] FIRST_WAIT = 1;

  localparam [2:0] OPENING = 3'd0;
  localparam [2:0] CLEARING = 3'd1;
  localparam [2:0] WAITING = 3'd2;  // for the accumulator to settle
  localparam [2:0] ADDING = 3'd3;
  localparam [2:0] PADDING = 3'd4;  // only the padding bit of an odd E is left
{%- if p.programmable %}

  // The table gives the whole triangle. This module finds the end of each column without its height.
  wire unused_heights = ^{code_rows_i, code_tail_i};
{%- endif %}

  reg [2:0] state_q;
  reg busy_q;    // the accumulator holds a whole block
  reg second_q;
  reg [LANES-1:0] lane_q;    // one-hot
  reg [SETTLING-1:0] wait_q;  // one-hot
  reg [COUNT_BITS-1:0] place_q, left_q;  // while clearing, place_q is the position to clear
  reg [TRIANGLE_BITS-1:0] step_q, columns_q;  // T - row, and the columns begun

  reg [COUNT_BITS-1:0] block_bits_q;
  reg [STAGES-1:0] first_place_q;
  reg [STAGES-1:0] selected_q;  // the place, after the first N - E that puncturing leaves out (5.4.1.2)
  reg interleaved_q, together_q, ends_block_q;
{%- if p.programmable %}
  reg natural_q;  // the code has no sub-block interleaver
{%- endif %}

  wire segmented = {{ p.field("segments") }} == NR_TWO_SEGMENTS;
  wire [COUNT_BITS-1:0] block_bits = {{ p.field("sent") }} >> segmented;
  wire [COUNT_BITS-1:0] stride = together_q ? (ONE << LANES_LOG2) : ONE;
  wire [COUNT_BITS-1:0] step = interleaved_q ? { {(COUNT_BITS - TRIANGLE_BITS){1'b0}}, step_q} : stride;
  wire [COUNT_BITS-1:0] next = place_q + step;
  wire [COUNT_BITS-1:0] next_clear = place_q + (ONE << LANES_LOG2);
  wire [STAGES-1:0] selected = first_place_q + place_q[STAGES-1:0];
  wire ends_clear = &(place_q[STAGES-1:0] | WITHIN_BEAT | ({STAGES{1'b1}} << {{ p.field("stages") }}));
  wire ends_column = interleaved_q && ((next >= block_bits_q) || (step_q == columns_q));
  wire ends_segment = ends_block_q && segmented && !second_q;
  wire fills_in_order = {% if p.programmable %}(code_link_i == LINK_MATCHED) ? (code_matching_i != MATCHING_PUNCTURING)
      : ({% endif %}!({{ p.interleaved() }}) && ({{ p.field("matching") }} == MATCHING_REPETITION){% if p.programmable %}){% endif %};

  always @(posedge clk_i) begin
    block_bits_q <= block_bits;
    first_place_q <= ({{ p.field("matching") }} == MATCHING_PUNCTURING) ? -block_bits_q[STAGES-1:0] : {STAGES{1'b0}};
    interleaved_q <= {{ p.interleaved() }};
    together_q <= fills_in_order && ({{ p.field("stages") }} >= LEAST_STAGES_TOGETHER);
{%- if p.programmable %}
    natural_q <= code_link_i == LINK_MATCHED;
{%- endif %}
  end

  wire plain = {% if p.programmable %}in_plain_i{% else %}1'b0{% endif %};
  wire opening = (state_q == OPENING) && in_valid_i && !busy_q;
  wire offered = (state_q == ADDING) && in_valid_i;
  wire passes = (opening && (plain || in_malformed_i)) || (offered && in_malformed_i)
      || ((state_q == PADDING) && in_valid_i);

  wire clear = state_q == CLEARING;
  wire add = offered && !in_malformed_i;

  assign out_certain_o = clear && ({{ p.field("matching") }} == MATCHING_SHORTENING);
  assign out_combine_o = (state_q == ADDING) && ({{ p.field("matching") }} == MATCHING_REPETITION);
  assign in_ready_o = passes || (add && (together_q || lane_q[LANES-1] || (ends_block_q && !ends_segment)));
  assign out_last_o = in_ready_o && in_ending_i && !(add && ends_segment);
  assign out_closing_o = out_last_o || (add && ends_segment);
  assign out_second_o = second_q;

  wire [STAGES-1:0] position = {{ p.position("natural_q", p.field("stages").as_str(), "selected_q") }};
  wire [LANES-1:0] adding = together_q ? ~((ALL_LANES << left_q[LANES_LOG2:0]) & {LANES{ends_block_q}})
                                       : (FIRST_LANE << (position & WITHIN_BEAT));

  assign out_index_o = clear ? place_q[STAGES-1:LANES_LOG2] : {% if p.programmable %}plain ? in_index_i : {% endif %}position[STAGES-1:LANES_LOG2];
  assign out_lanes_o = {LANES{clear || (opening && plain)}} | (adding & {LANES{add}});

  integer lane, b;

  always @* begin
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      for (b = 0; b < RECEIVED_BITS; b = b + 1) begin
        out_llrs_o[lane*RECEIVED_BITS+b] = !clear
            && ((plain || together_q) ? in_beat_i[b*LANES+lane] : (|(in_beat_i[b*LANES+:LANES] & lane_q)));
      end
    end
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q <= OPENING;
      busy_q <= 1'b0;
      second_q <= 1'b0;
      lane_q <= FIRST_LANE;
    end else begin
      if (out_closing_o) state_q <= OPENING;
      else if (opening && !passes) state_q <= CLEARING;
      else if (clear && ends_clear) state_q <= WAITING;
      else if ((state_q == WAITING) && wait_q[SETTLING-1]) state_q <= ADDING;
      else if (add && ends_block_q) state_q <= PADDING;
      else if (add && ends_column) state_q <= WAITING;

      busy_q <= out_closing_o || (busy_q && !out_ready_i);
      if (out_closing_o) second_q <= !out_last_o;
      if (in_ready_o) lane_q <= FIRST_LANE;
      else if (add) lane_q <= lane_q << 1;
    end

    wait_q <= (state_q == WAITING) ? (wait_q << 1) : FIRST_WAIT;
    if (state_q == OPENING) place_q <= ZERO;
    else if (clear) place_q <= ends_clear ? ZERO : next_clear;
    else if (add) place_q <= ends_column ? { {(COUNT_BITS - TRIANGLE_BITS){1'b0}}, columns_q} : next;

    if (clear) begin
      left_q <= block_bits;
      step_q <= {{ p.field("side") }};
      columns_q <= ONE_ROW;
    end else if (add) begin
      left_q <= left_q - stride;
      step_q <= ends_column ? {{ p.field("side") }} : (step_q - ONE_ROW);
      if (ends_column) columns_q <= columns_q + ONE_ROW;
    end

    // Every column begins with a wait. Places count modulo N.
    if (state_q == WAITING) {selected_q, ends_block_q} <= {selected, left_q <= stride};
    else if (add) {selected_q, ends_block_q} <= {selected_q + step[STAGES-1:0], left_q <= (stride << 1)};
  end

`ifndef SYNTHESIS
  assert a_block_is_cleared_for_a_beat_that_waits (.holds_i(!clear || in_valid_i), .*);
  assert the_accumulator_is_free_while_it_is_written (.holds_i(!busy_q || (state_q == OPENING)), .*);
`endif
endmodule
