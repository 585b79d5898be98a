// Takes each block of a frame through two passes over its payload.
//
// The first pass is for the CRC. It reads whole words, of which the last ends with the block, because zeros
// before a block do not change its CRC. The second pass issues the chunks of the word u, and reads as many
// bits for each as it has positions that are not frozen. Counting those positions hides the CRC's latency.
module sequencer (
    input  wire clk_i,
    input  wire rst_ni,

    // The frame. The fields of its table entry follow it by a cycle.
    input  wire in_valid_i,
    input  wire in_empty_i,
    output wire in_ready_o,
    input  wire [CODE_STAGES_BITS-1:0] code_stages_i,
    input  wire [CODE_PAYLOAD_BITS-1:0] code_payload_i,
{%- if p.has_nr %}
    input  wire [CODE_SEGMENTS_BITS-1:0] code_segments_i,
    input  wire masked_i,       // the CRC covers 24 leading ones
    input  wire interleaves_i,  // the second pass reads the interleaver
{%- endif %}

    // The next word to read from the payload window.
    output wire clearing_o,  // the first pass begins next
    output wire read_dividing_o,  // the word is one of the first pass
    output reg  [OFFSET_BITS-1:0] read_offset_o,
    output reg  [OFFSET_BITS-1:0] read_limit_o,  // the offset of the word that ends with the payload
    output reg  [CHUNK_LOG2-1:0] read_skipped_o,  // the word's bits that lie before the block

    // The chunks, and later the number of data bits that each takes.
    output wire issued_valid_o,
    output reg  [INDEX_BITS-1:0] issued_index_o,
    output wire issued_final_o,
    input  wire counted_valid_i,
    input  wire counted_final_i,
    input  wire [CHUNK_LOG2:0] counted_bits_i,

    // A block opens when the transform is free.
    output wire out_open_o,
    output wire out_last_block_o,
    input  wire free_i
);
  localparam [OFFSET_BITS-1:0] WORD = CHUNK, START = ORIGIN;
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

  wire [OFFSET_BITS-1:0] last_position = ~({OFFSET_BITS{1'b1}} << code_stages_i);
  wire unused_position = ^last_position;
{%- if p.has_nr %}

  // An odd payload in two segments gets a zero before it (TS 38.212, 5.2.1), and a short one on the
  // downlink gets zeros after it (7.3.1).
  localparam [OFFSET_BITS-1:0] NONE = 0, FILLER = 1, LEADING_ONES = NR_CRC_BITS;

  reg second_q;

  wire first_of_two = (code_segments_i == NR_TWO_SEGMENTS) && !second_q;
  wire [OFFSET_BITS-1:0] half = code_payload_i >> 1;
  wire [OFFSET_BITS-1:0] leading = masked_i ? LEADING_ONES : ((first_of_two && code_payload_i[0]) ? FILLER : NONE);
  wire [OFFSET_BITS-1:0] start = second_q ? (START + half) : (START - leading);
  wire is_padded = interleaves_i && (code_payload_i < NR_LEAST_DOWNLINK);
  wire [OFFSET_BITS-1:0] size = first_of_two ? half : (is_padded ? NR_LEAST_DOWNLINK : code_payload_i);
  wire [OFFSET_BITS-1:0] pruned = (NR_MOST_DOWNLINK + START - WORD) - read_limit_o;  // below an interleaved block

  assign out_last_block_o = (state_q == IDLE) || !first_of_two;

  always @(posedge clk_i) begin
    if (state_q == IDLE) second_q <= 1'b0;
    else if (counted_final_i) second_q <= 1'b1;
  end
{%- else %}
  wire [OFFSET_BITS-1:0] start = START;
  wire [OFFSET_BITS-1:0] size = code_payload_i;

  assign out_last_block_o = 1'b1;
{%- endif %}

  wire passes = (state_q == IDLE) && in_valid_i && in_empty_i && free_i;  // a frame for an empty entry
  wire [OFFSET_BITS-1:0] counted = { {(OFFSET_BITS - CHUNK_LOG2 - 1){1'b0}}, counted_bits_i};
  wire divided = read_dividing_o && (read_offset_o == read_limit_o);
  wire [CHUNK_LOG2-1:0] skipped = start_q[CHUNK_LOG2-1:0] - read_limit_o[CHUNK_LOG2-1:0];

  assign clearing_o = state_q == ALIGNING;
  assign read_dividing_o = state_q == DIVIDING;
  assign issued_valid_o = (state_q == ISSUING) && (free_i || (issued_index_o != FIRST));
  assign issued_final_o = issued_index_o == final_q;
  assign out_open_o = passes || (issued_valid_o && (issued_index_o == FIRST));
  assign in_ready_o = passes || (counted_final_i && out_last_block_o);

  always @* begin
    state_d = state_q;
    case (state_q)
      IDLE: if (in_valid_i && !in_empty_i) state_d = SIZING;
      SIZING: state_d = ALIGNING;
      ALIGNING: state_d = DIVIDING;
      DIVIDING: if (divided) state_d = ISSUING;
      ISSUING: if (issued_valid_o && issued_final_o) state_d = DRAINING;
      default: if (counted_final_i) state_d = out_last_block_o ? IDLE : SIZING;
    endcase
  end

  always @(posedge clk_i) begin
    state_q <= rst_ni ? state_d : IDLE;

    if (state_q == SIZING) begin
      start_q <= start;
      read_limit_o <= size + (START - WORD);
      final_q <= last_position[CHUNK_LOG2+:INDEX_BITS];
      issued_index_o <= FIRST;
    end else if (issued_valid_o && !issued_final_o) begin
      issued_index_o <= issued_index_o + ONE;
    end
{%- if p.has_nr %}
    if (divided && interleaves_i) read_limit_o <= {OFFSET_BITS{1'b1}};
{%- endif %}

    read_skipped_o <= clearing_o ? skipped : {CHUNK_LOG2{1'b0}};
    if (clearing_o) read_offset_o <= start_q - { {(OFFSET_BITS - CHUNK_LOG2){1'b0}}, skipped};
    else if (divided) read_offset_o <= {% if p.has_nr %}interleaves_i ? (START + pruned) : {% endif %}start_q;
    else if (read_dividing_o) read_offset_o <= read_offset_o + WORD;
    else if (counted_valid_i) read_offset_o <= read_offset_o + counted;
  end

`ifndef SYNTHESIS
  assert the_frame_is_held_while_it_is_read (.holds_i(in_valid_i || (state_q == IDLE)), .*);
  assert the_last_count_comes_after_the_last_chunk (.holds_i(!counted_final_i || (state_q == DRAINING)), .*);
`endif
endmodule
