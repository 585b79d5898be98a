// Gives the places in the sender's buffer of the bits that are sent of a block, one step at a time.
// A straight step is a whole beat{% if p.has_nr %}. Any other step has one place for each of the sender's lanes.
//
// The uplink's channel interleaver (TS 38.212, 5.4.1.3) is a triangle of side T that is written by rows
// and sent by columns. Down a column the place grows by T - row, and no step passes the column's end{% endif %}.
module address_generator (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,
    input  wire block_empty_i,  // the entry holds no code, so the block is a single bit
{%- if p.has_nr %}
    input  wire block_last_i,   // the block is the last of its frame
{%- endif %}
{%- for field in p.matching_fields() %}
    input  wire [CODE_{{ field|upper }}_BITS-1:0] block_{{ field }}_i,
{%- endfor %}

    // The generator gives a step for each cycle of advance_i, the first after two of them.
    input  wire advance_i,
    output reg  step_valid_o,
    output reg  step_final_o,
{%- if p.has_nr %}
    output reg  step_straight_o,
    output reg  step_pads_o,  // a zero follows the step, because two segments are one bit short of an odd E
{%- endif %}
    output reg  [STEP_BITS-1:0] step_count_o,
    output reg  [SENT_LANES*STAGES-1:0] step_places_o
);
  localparam SIZE_BITS = CODE_SENT_BITS;
  localparam [SIZE_BITS-1:0] ONE = 1, BEAT = OUT_DATA_BITS;

  reg valid_q, valid_s1_q, final_s1_q;
  reg [SIZE_BITS-1:0] run_q;  // the bits that are left{% if p.has_nr %} in the column, or without one in the block{% endif %}
  reg [SIZE_BITS-1:0] place_q;
  reg [STAGES-1:0] place_s1_q, within_q;
  reg [STEP_BITS-1:0] count_s1_q;
{%- if p.has_nr %}

  localparam TRIANGLE_BITS = CODE_SIDE_BITS;
  localparam [SIZE_BITS-1:0] ZERO = 0, STEP = SENT_LANES, BEND = SENT_LANES * (SENT_LANES - 1) / 2;
  localparam [TRIANGLE_BITS-1:0] ONE_ROW = 1;

  function [SIZE_BITS-1:0] wide(input [TRIANGLE_BITS-1:0] rows);
    wide = { {(SIZE_BITS - TRIANGLE_BITS){1'b0}}, rows};
  endfunction

  reg interleaved_q, padded_q;
  reg [TRIANGLE_BITS-1:0] side_q, rows_q, tail_q;
  reg [TRIANGLE_BITS-1:0] column_q, diagonal_q;  // the next column, and its height in the whole triangle
  reg [SIZE_BITS-1:0] top_q;     // its first place
  reg [SIZE_BITS-1:0] stride_q;  // from the first lane's place to the second's
  reg [SENT_LANES*STAGES-1:0] offsets_s1_q;

  wire matched = !block_empty_i && (block_link_i != LINK_PLAIN);
  wire interleaved = matched && (block_link_i == LINK_UPLINK);
  wire punctured = matched && (block_matching_i == MATCHING_PUNCTURING);
  wire segmented = matched && (block_segments_i == NR_TWO_SEGMENTS);
  // Puncturing leaves out the first N - E places (5.4.1.2), and places count modulo N.
  wire [SIZE_BITS-1:0] last_sent = segmented ? ((block_last_llr_i - ONE) >> 1) : block_last_llr_i;
  wire [SIZE_BITS-1:0] first_place = punctured ? ~last_sent : ZERO;

  wire [SIZE_BITS-1:0] width = step_straight_o ? BEAT : STEP;
  wire [SIZE_BITS-1:0] leap = interleaved_q ? ((stride_q << $clog2(SENT_LANES)) - BEND) : width;
  wire [TRIANGLE_BITS-1:0] filled = (column_q >= tail_q) ? (rows_q - ONE_ROW) : rows_q;
  wire ends_run = run_q <= width;
  wire ends_block = ends_run && (!interleaved_q || (column_q == side_q));

  // Lane i lies i strides after lane 0. In a column, each of those strides is one shorter than the one before.
  wire [STAGES-1:0] stride = stride_q[STAGES-1:0];
  wire [SENT_LANES*STAGES-1:0] offsets;
  wire unused_stride = ^stride;
{% for lane in 0..p.lanes %}
  assign offsets[{{ lane }}*STAGES+:STAGES] = {{ p.lane_offset(*lane) }};
{%- endfor %}

  always @(posedge clk_i) begin
    if (start_i) begin
      step_straight_o <= !interleaved && !punctured;
      interleaved_q <= interleaved;
      padded_q <= segmented && block_last_i && !block_last_llr_i[0];
      {side_q, rows_q, tail_q} <= {block_side_i, block_rows_i, block_tail_i};
      column_q <= ONE_ROW;
      diagonal_q <= block_side_i - ONE_ROW;
      top_q <= first_place + ONE;
      place_q <= first_place;
      stride_q <= interleaved ? wide(block_side_i) : ONE;
      run_q <= block_empty_i ? ONE : (interleaved ? wide(block_rows_i) : (block_last_llr_i + ONE));
    end else if (advance_i && ends_run) begin
      column_q <= column_q + ONE_ROW;
      diagonal_q <= diagonal_q - ONE_ROW;
      top_q <= top_q + ONE;
      place_q <= top_q;
      stride_q <= wide(side_q);
      run_q <= wide((diagonal_q < filled) ? diagonal_q : filled);
    end else if (advance_i) begin
      place_q <= place_q + leap;
      if (interleaved_q) stride_q <= stride_q - STEP;
      run_q <= run_q - width;
    end
  end

  always @(posedge clk_i) begin : lanes
    integer i;
    if (advance_i) begin
      offsets_s1_q <= offsets;
      step_pads_o <= padded_q && final_s1_q;
      for (i = 0; i < SENT_LANES; i = i + 1) begin
        step_places_o[i*STAGES+:STAGES] <= (place_s1_q + offsets_s1_q[i*STAGES+:STAGES]) & within_q;
      end
    end
  end
{%- else %}

  wire [SIZE_BITS-1:0] width = BEAT;
  wire ends_run = run_q <= width;
  wire ends_block = ends_run;

  always @(posedge clk_i) begin
    if (start_i) {place_q, run_q} <= { {SIZE_BITS{1'b0}}, block_empty_i ? ONE : (block_last_llr_i + ONE)};
    else if (advance_i) {place_q, run_q} <= {place_q + width, run_q - width};
    if (advance_i) step_places_o <= place_s1_q & within_q;
  end
{%- endif %}

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {valid_q, valid_s1_q, step_valid_o} <= 3'b000;
    end else begin
      valid_q <= start_i || (valid_q && !(advance_i && ends_block));
      if (advance_i) {valid_s1_q, step_valid_o} <= {valid_q, valid_s1_q};
    end

    if (start_i) within_q <= block_empty_i ? {STAGES{1'b0}} : ~({STAGES{1'b1}} << block_stages_i);
    if (advance_i) begin
      place_s1_q <= place_q[STAGES-1:0];
      {final_s1_q, step_final_o} <= {ends_block, final_s1_q};
      {count_s1_q, step_count_o} <= {ends_run ? run_q[STEP_BITS-1:0] : width[STEP_BITS-1:0], count_s1_q};
    end
  end

`ifndef SYNTHESIS
  assert a_walk_starts_after_the_last_has_left (.holds_i(!start_i || !(valid_q || valid_s1_q || step_valid_o)), .*);
  assert every_step_has_a_bit (.holds_i(!valid_q || (|run_q)), .*);
`endif
endmodule
