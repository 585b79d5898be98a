// Takes each block of a frame through two passes over its payload.
//
// The first is for the CRC. It reads whole words, the last of which ends with the block, since zeros
// before a block change nothing. The second issues the chunks of u, and reads as many bits for each
// as it has free positions. The count of those takes as long as the CRC{% if p.has_rate_recovery() %} and the interleaver{% endif %}.
module sequencer (
    input  wire clk_i,
    input  wire rst_ni,

    // The frame, whose entry's fields follow it by a cycle.
    input  wire full_i,
    input  wire empty_i,
    input  wire [3:0] stages_i,
    input  wire [12:0] payload_i,
{%- if p.has_rate_recovery() %}
    input  wire [1:0] segments_i,
    input  wire masked_i,       // the CRC covers 24 leading ones
    input  wire interleaves_i,  // the second pass reads the interleaver
{%- endif %}
    output wire release_o,

    // The window's next word.
    output wire clearing_o,
    output wire dividing_o,
    output reg  [12:0] offset_o,
    output reg  [12:0] limit_o,  // the offset of the word that ends with the payload
    output reg  [{{ p.chunk_bits() - 1 }}:0] skipped_o,  // its bits before the block

    // The chunks, and later their counts.
    output wire issue_o,
    output reg  [{{ p.index_bits() - 1 }}:0] index_o,
    output wire final_o,
    input  wire counted_i,
    input  wire counted_final_i,
    input  wire [{{ p.chunk_bits() }}:0] count_i,

    // A block begins in the transform.
    output wire open_o,
    output wire last_o,  // of its frame
    input  wire free_i
);
  localparam OFFSET_BITS = 13;
  localparam INDEX_BITS = {{ p.index_bits() }};
  localparam CHUNK_LOG2 = {{ p.chunk_bits() }};
  localparam [OFFSET_BITS-1:0] CHUNK = 1 << CHUNK_LOG2;
  localparam [OFFSET_BITS-1:0] ORIGIN = {{ p.origin() }};  // the offset of the payload's first bit
  localparam [INDEX_BITS-1:0] FIRST = 0, ONE = 1;

  localparam [2:0] IDLE = 3'd0;
  localparam [2:0] SIZING = 3'd1;
  localparam [2:0] ALIGNING = 3'd2;
  localparam [2:0] DIVIDING = 3'd3;
  localparam [2:0] ISSUING = 3'd4;   // once the transform is free
  localparam [2:0] DRAINING = 3'd5;  // until the last chunk has read its bits

  reg [2:0] state_q, state_d;
  reg [OFFSET_BITS-1:0] start_q;  // of the bits that the CRC covers
  reg [INDEX_BITS-1:0] final_q;

  wire [OFFSET_BITS-1:0] last_position = ~({OFFSET_BITS{1'b1}} << stages_i);
  wire unused_position = ^last_position;
{%- if p.has_rate_recovery() %}

  // An odd payload in two segments gets a zero before it (TS 38.212, 5.2.1), and a short one on the
  // downlink gets zeros after it (7.3.1).
  localparam [1:0] TWO_SEGMENTS = 2'd2;
  localparam [OFFSET_BITS-1:0] NONE = 0, FILLER = 1, LEAST_DOWNLINK = 12, MOST_DOWNLINK = 140, LEADING_ONES = 24;

  reg second_q;

  wire first_of_two = (segments_i == TWO_SEGMENTS) && !second_q;
  wire [OFFSET_BITS-1:0] half = payload_i >> 1;
  wire [OFFSET_BITS-1:0] leading = masked_i ? LEADING_ONES : ((first_of_two && payload_i[0]) ? FILLER : NONE);
  wire [OFFSET_BITS-1:0] start = second_q ? (ORIGIN + half) : (ORIGIN - leading);
  wire [OFFSET_BITS-1:0] size = first_of_two ? half : ((interleaves_i && (payload_i < LEAST_DOWNLINK)) ? LEAST_DOWNLINK : payload_i);
  wire [OFFSET_BITS-1:0] pruned = (MOST_DOWNLINK + ORIGIN - CHUNK) - limit_o;  // what lies below an interleaved block

  assign last_o = (state_q == IDLE) || !first_of_two;

  always @(posedge clk_i) begin
    if (state_q == IDLE) second_q <= 1'b0;
    else if (counted_final_i) second_q <= 1'b1;
  end
{%- else %}
  wire [OFFSET_BITS-1:0] start = ORIGIN;
  wire [OFFSET_BITS-1:0] size = payload_i;

  assign last_o = 1'b1;
{%- endif %}

  wire passes = (state_q == IDLE) && full_i && empty_i && free_i;
  wire divided = dividing_o && (offset_o == limit_o);
  wire [CHUNK_LOG2-1:0] skipped = start_q[CHUNK_LOG2-1:0] - limit_o[CHUNK_LOG2-1:0];

  assign clearing_o = state_q == ALIGNING;
  assign dividing_o = state_q == DIVIDING;
  assign issue_o = (state_q == ISSUING) && (free_i || (index_o != FIRST));
  assign final_o = index_o == final_q;
  assign open_o = passes || (issue_o && (index_o == FIRST));
  assign release_o = passes || (counted_final_i && last_o);

  always @* begin
    state_d = state_q;
    case (state_q)
      IDLE: if (full_i && !empty_i) state_d = SIZING;
      SIZING: state_d = ALIGNING;
      ALIGNING: state_d = DIVIDING;
      DIVIDING: if (divided) state_d = ISSUING;
      ISSUING: if (issue_o && final_o) state_d = DRAINING;
      default: if (counted_final_i) state_d = last_o ? IDLE : SIZING;
    endcase
  end

  always @(posedge clk_i) begin
    state_q <= rst_ni ? state_d : IDLE;

    if (state_q == SIZING) begin
      start_q <= start;
      limit_o <= size + (ORIGIN - CHUNK);
      final_q <= last_position[CHUNK_LOG2+:INDEX_BITS];
      index_o <= FIRST;
    end else if (issue_o && !final_o) begin
      index_o <= index_o + ONE;
    end
{%- if p.has_rate_recovery() %}
    if (divided && interleaves_i) limit_o <= {OFFSET_BITS{1'b1}};
{%- endif %}

    skipped_o <= clearing_o ? skipped : {CHUNK_LOG2{1'b0}};
    if (clearing_o) offset_o <= start_q - { {(OFFSET_BITS - CHUNK_LOG2){1'b0}}, skipped};
    else if (divided) offset_o <= {% if p.has_rate_recovery() %}interleaves_i ? (ORIGIN + pruned) : {% endif %}start_q;
    else if (dividing_o) offset_o <= offset_o + CHUNK;
    else if (counted_i) offset_o <= offset_o + { {(OFFSET_BITS - CHUNK_LOG2 - 1){1'b0}}, count_i};
  end

`ifndef SYNTHESIS
  {{ p.assert("the_frame_is_held_while_it_is_read", "full_i || (state_q == IDLE)") }}
  {{ p.assert("the_last_count_comes_after_the_last_chunk", "!counted_final_i || (state_q == DRAINING)") }}
`endif
endmodule
