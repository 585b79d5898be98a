// Walks through the bits that are sent of a block, and gives their places in the circular buffer.
// A straight step is a whole beat{% if p.has_rate_recovery() %}, and any other has a few lanes.
//
// The uplink's channel interleaver (TS 38.212, 5.4.1.3) is a triangle of side T that is written by
// rows and sent by columns. Down a column the place grows by T - row, and no step passes its end{% endif %}.
module walker (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,
    input  wire empty_i,  // the block is a single bit
    input  wire last_i,   // of its frame
{%- for signal in p.format() %}
    input  wire {{ signal.range() }}{{ signal.name }}_i,
{%- endfor %}

    // A step for each cycle of advance_i, the first after two of them.
    input  wire advance_i,
    output reg  valid_o,
    output reg  final_o,
{%- if p.has_rate_recovery() %}
    output reg  straight_o,
    output reg  pads_o,  // a zero follows it, as two segments are a bit short of an odd E
{%- endif %}
    output reg  [{{ p.width_bits() }}:0] count_o,
    output reg  [{{ p.encoder.lanes() * p.stages - 1 }}:0] places_o
);
  localparam COUNT_BITS = {{ p.width_bits() + 1 }};
  localparam SIZE_BITS = {{ registers::SENT_BITS }};
  localparam [SIZE_BITS-1:0] ONE = 1, W = {{ p.encoder.output_bits() }};

  // A signal's number is its cycle after the step's.
  reg valid_q, valid1_q, final1_q;
  reg [SIZE_BITS-1:0] run_q;  // the bits that are left{% if p.has_rate_recovery() %} in the column, or without one in the block{% endif %}
  reg [SIZE_BITS-1:0] place_q;
  reg [STAGES-1:0] place1_q, within_q;
  reg [COUNT_BITS-1:0] count1_q;
{%- if p.has_rate_recovery() %}

  localparam LANES = {{ p.encoder.lanes() }};
  localparam TRIANGLE_BITS = 8;
  localparam [SIZE_BITS-1:0] ZERO = 0, STEP = LANES, BEND = LANES * (LANES - 1) / 2;
  localparam [TRIANGLE_BITS-1:0] ONE_ROW = 1;
  localparam [1:0] PLAIN = 2'd{{ registers::PLAIN }}, UPLINK = 2'd{{ registers::UPLINK }};
  localparam [1:0] PUNCTURING = 2'd{{ registers::PUNCTURING }}, TWO_SEGMENTS = 2'd2;

  function [SIZE_BITS-1:0] wide(input [TRIANGLE_BITS-1:0] rows);
    wide = { {(SIZE_BITS - TRIANGLE_BITS){1'b0}}, rows};
  endfunction

  reg interleaved_q, padded_q;
  reg [TRIANGLE_BITS-1:0] side_q, rows_q, tail_q;
  reg [TRIANGLE_BITS-1:0] column_q, diagonal_q;  // the next column, and its height in the whole triangle
  reg [SIZE_BITS-1:0] top_q;     // its first place
  reg [SIZE_BITS-1:0] stride_q;  // from the first lane's place to the second's
  reg [LANES*STAGES-1:0] offsets1_q;

  wire matched = !empty_i && (link_i != PLAIN);
  wire interleaved = matched && (link_i == UPLINK);
  wire punctured = matched && (matching_i == PUNCTURING);
  wire segmented = matched && (segments_i == TWO_SEGMENTS);
  // Puncturing leaves out the first N - E places (5.4.1.2), and places count modulo N.
  wire [SIZE_BITS-1:0] first_place = !punctured ? ZERO : ~(segmented ? ((last_llr_i - ONE) >> 1) : last_llr_i);

  wire [SIZE_BITS-1:0] width = straight_o ? W : STEP;
  wire [SIZE_BITS-1:0] leap = interleaved_q ? ((stride_q << {{ p.encoder.lanes().ilog2() }}) - BEND) : width;
  wire [TRIANGLE_BITS-1:0] filled = (column_q >= tail_q) ? (rows_q - ONE_ROW) : rows_q;
  wire ends_run = run_q <= width;
  wire ends_block = ends_run && (!interleaved_q || (column_q == side_q));

  // Lane i lies i strides on, less a place for each row that the strides pass.
  wire [STAGES-1:0] stride = stride_q[STAGES-1:0];
  wire [LANES*STAGES-1:0] offsets;
  wire unused_stride = ^stride;
{% for lane in 0..p.encoder.lanes() %}
  assign offsets[{{ lane }}*STAGES+:STAGES] = {{ p.lane_offset(*lane) }};
{%- endfor %}

  always @(posedge clk_i) begin
    if (start_i) begin
      straight_o <= !interleaved && !punctured;
      interleaved_q <= interleaved;
      padded_q <= segmented && last_i && !last_llr_i[0];
      {side_q, rows_q, tail_q} <= {side_i, rows_i, tail_i};
      column_q <= ONE_ROW;
      diagonal_q <= side_i - ONE_ROW;
      top_q <= first_place + ONE;
      place_q <= first_place;
      stride_q <= interleaved ? wide(side_i) : ONE;
      run_q <= empty_i ? ONE : (interleaved ? wide(rows_i) : (last_llr_i + ONE));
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
      offsets1_q <= offsets;
      pads_o <= padded_q && final1_q;
      for (i = 0; i < LANES; i = i + 1) places_o[i*STAGES+:STAGES] <= (place1_q + offsets1_q[i*STAGES+:STAGES]) & within_q;
    end
  end
{%- else %}

  wire [SIZE_BITS-1:0] width = W;
  wire ends_run = run_q <= width;
  wire ends_block = ends_run;
  wire unused_last = last_i;

  always @(posedge clk_i) begin
    if (start_i) {place_q, run_q} <= { {SIZE_BITS{1'b0}}, empty_i ? ONE : (last_llr_i + ONE)};
    else if (advance_i) {place_q, run_q} <= {place_q + width, run_q - width};
    if (advance_i) places_o <= place1_q & within_q;
  end
{%- endif %}

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {valid_q, valid1_q, valid_o} <= 3'b000;
    end else begin
      valid_q <= start_i || (valid_q && !(advance_i && ends_block));
      if (advance_i) {valid1_q, valid_o} <= {valid_q, valid1_q};
    end

    if (start_i) within_q <= empty_i ? {STAGES{1'b0}} : ~({STAGES{1'b1}} << stages_i);
    if (advance_i) begin
      place1_q <= place_q[STAGES-1:0];
      {final1_q, final_o} <= {ends_block, final1_q};
      {count1_q, count_o} <= {ends_run ? run_q[COUNT_BITS-1:0] : width[COUNT_BITS-1:0], count1_q};
    end
  end

`ifndef SYNTHESIS
  {{ p.assert("a_walk_starts_after_the_last_has_left", "!start_i || !(valid_q || valid1_q || valid_o)") }}
  {{ p.assert("every_step_has_a_bit", "!valid_q || (|run_q)") }}
`endif
endmodule
