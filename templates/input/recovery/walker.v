{%- let format = p.signals(signals::WALKED.as_slice()) -%}
// Follows the received LLRs through the channel interleaver (TS 38.212, 5.4.1.3) and the segments
// (6.3.1.5), and cuts each beat into steps.
//
// The interleaver's triangle was written by rows and is received by columns. A step takes up to W
// lanes, from at most four columns of one code block. Without the interleaver it takes W lanes in
// a row. A frame's last step comes with its last beat, when its framing is known.
module {{ p.name }}_walker (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.programmable() %}
{%- for field in format.iter() %}
    input  wire {{ field.range() }}{{ field.name }}_i,
{%- endfor %}
{% endif %}
    // The beat, as a plane for each bit of an LLR.
    input  wire valid_i,
    input  wire ending_i,
    input  wire malformed_i,
    input  wire [{{ p.input_planes() * p.core.lanes() - 1 }}:0] beat_i,
    output wire release_o,

    // The step.
    input  wire ready_i,
    output wire [{{ p.walk() - 1 }}:0] lanes_o,
    output wire [{{ p.input_planes() * p.walk() - 1 }}:0] llrs_o,
    output wire [17:0] ends_o,    // the lane after each of the first three columns
    output wire [10:0] row_o,     // that lane 0 would have in the first column; it may be negative
    output wire [9:0] origin_o,   // the place in the circular buffer of that column's top
    output wire opening_o,        // the step is a block's first,
    output wire closing_o,        // or its last,
    output wire second_o,         // in a second segment,
    output wire last_o            // or the frame's last
);
  localparam W = {{ p.walk() }};
  localparam LANES = {{ p.core.lanes() }};
  localparam Q = {{ p.input_planes() }};  // bits of an LLR
  localparam LANE_BITS = 6;
  localparam SIDE_BITS = 8;    // of a row or column of the triangle
  localparam PLACE_BITS = 10;  // places count modulo the largest N
  localparam ROW_BITS = PLACE_BITS + 1;
  localparam BLOCK_BITS = 14;  // of a count of a block's LLRs
  localparam [PLACE_BITS-1:0] WIDTH = W;
  localparam [BLOCK_BITS-1:0] STRIDE = W;
  localparam [LANE_BITS-1:0] FIRST_LANE = 0, GROUP_END = W;
  localparam [SIDE_BITS-1:0] ZERO = 0, ONE = 1, TWO = 2, THREE = 3, FOUR = 4;
  localparam [1:0] TWO_SEGMENTS = 2'd2;
  localparam [1:0] UPLINK = 2'd{{ registers::UPLINK }}, PUNCTURING = 2'd{{ registers::PUNCTURING }};
{% for field in format.iter() %}
  wire {{ field.range() }}{{ field.name }} = {% if p.programmable() %}{{ field.name }}_i{% else %}{{ field.literal() }}{% endif %};
{%- endfor %}

  wire triangle = link == UPLINK;
  wire segmented = segments == TWO_SEGMENTS;
  wire [BLOCK_BITS-1:0] block_bits = segmented ? sent[BLOCK_BITS:1] : sent[BLOCK_BITS-1:0];

  reg [SIDE_BITS-1:0] column_q, row_q;  // of the next LLR
  reg [LANE_BITS-1:0] lane_q;           // where it lies in its group of W lanes
  reg [BLOCK_BITS-1:0] taken_q;         // LLRs of the block so far, if there is no triangle
  reg opening_q, second_q;
  reg spent_q;                          // only the padding bit of an odd E is left

  function [PLACE_BITS-1:0] wide(input [SIDE_BITS-1:0] count);
    wide = { {(PLACE_BITS - SIDE_BITS){1'b0}}, count};
  endfunction

  function [PLACE_BITS-1:0] height(input [SIDE_BITS-1:0] column, width, most, longer);
    reg [SIDE_BITS-1:0] filled;
    begin
      filled = (column < longer) ? most : (most - ONE);
      height = wide((column >= width) ? ZERO : (width - column < filled) ? (width - column) : filled);
    end
  endfunction

  function [LANE_BITS-1:0] clip(input [PLACE_BITS-1:0] lane);
    clip = (lane < WIDTH) ? lane[LANE_BITS-1:0] : GROUP_END;
  endfunction

  assign row_o = {1'b0, wide(row_q)} - { {(ROW_BITS - LANE_BITS){1'b0}}, lane_q};

  wire [PLACE_BITS-1:0] end0 = height(column_q, side, rows, tail) - row_o[PLACE_BITS-1:0];
  wire [PLACE_BITS-1:0] end1 = height(column_q + ONE, side, rows, tail) + end0;
  wire [PLACE_BITS-1:0] end2 = height(column_q + TWO, side, rows, tail) + end1;
  wire [PLACE_BITS-1:0] end3 = height(column_q + THREE, side, rows, tail) + end2;
  wire [BLOCK_BITS-1:0] left = block_bits - taken_q;
  wire near_end = left <= STRIDE;

  wire [LANE_BITS-1:0] stop = triangle ? clip(end3) : near_end ? left[LANE_BITS-1:0] : GROUP_END;
  wire group_done = stop == GROUP_END;
  wire block_done = triangle ? ((end3 <= WIDTH) && (column_q + FOUR >= side)) : near_end;
  wire blank = malformed_i | spent_q;
  wire frame_done = blank | (block_done & (second_q | ~segmented));
  wire step = valid_i & ready_i;
{% if p.groups() > 1 %}
  localparam GROUP_BITS = {{ p.groups().ilog2() }};

  reg [GROUP_BITS-1:0] group_q;
  wire last_group = &group_q;

  always @(posedge clk_i) begin
    if (!rst_ni || release_o) group_q <= {GROUP_BITS{1'b0}};
    else if (step && group_done) group_q <= group_q + 1'b1;
  end
{% else %}
  wire last_group = 1'b1;
{% endif %}
  genvar b;
  generate
    for (b = 0; b < Q; b = b + 1) begin : g_plane
      wire [LANES-1:0] plane = beat_i[b*LANES+:LANES];
      assign llrs_o[b*W+:W] = plane{% if p.groups() > 1 %}[group_q*W+:W]{% endif %};
    end
  endgenerate

  always @(posedge clk_i) begin
    if (!rst_ni || (step && (block_done || blank))) begin
      column_q <= ZERO;
      row_q <= ZERO;
      taken_q <= {BLOCK_BITS{1'b0}};
    end else if (step && !triangle) begin
      taken_q <= taken_q + STRIDE;
    end else if (step) begin
      if (end3 <= WIDTH) begin
        column_q <= column_q + FOUR;
        row_q <= ZERO;
      end else if (end2 <= WIDTH) begin
        column_q <= column_q + THREE;
        row_q <= WIDTH[SIDE_BITS-1:0] - end2[SIDE_BITS-1:0];
      end else if (end1 <= WIDTH) begin
        column_q <= column_q + TWO;
        row_q <= WIDTH[SIDE_BITS-1:0] - end1[SIDE_BITS-1:0];
      end else if (end0 <= WIDTH) begin
        column_q <= column_q + ONE;
        row_q <= WIDTH[SIDE_BITS-1:0] - end0[SIDE_BITS-1:0];
      end else begin
        row_q <= row_o[SIDE_BITS-1:0] + WIDTH[SIDE_BITS-1:0];
      end
    end

    if (!rst_ni) begin
      lane_q <= FIRST_LANE;
      opening_q <= 1'b1;
      second_q <= 1'b0;
      spent_q <= 1'b0;
    end else if (step) begin
      lane_q <= (group_done || frame_done) ? FIRST_LANE : stop;
      opening_q <= closing_o;
      second_q <= ~last_o & (second_q | closing_o);
      spent_q <= frame_done & ~ending_i;
    end
  end

  // Puncturing leaves out the first N - E places (5.4.1.2), and places count modulo N.
  wire [PLACE_BITS-1:0] skipped = (matching == PUNCTURING) ? block_bits[PLACE_BITS-1:0] : {PLACE_BITS{1'b0}};

  assign origin_o = taken_q[PLACE_BITS-1:0] + wide(column_q) - skipped;
  assign ends_o = triangle ? {clip(end2), clip(end1), clip(end0)} : {3{GROUP_END}};
  assign lanes_o = {W{~blank}} & ({W{1'b1}} << lane_q) & ~({W{1'b1}} << stop);
  assign opening_o = opening_q;
  assign closing_o = last_o | (block_done & ~frame_done);
  assign second_o = second_q;
  assign last_o = frame_done & ending_i;
  assign release_o = step & (frame_done | (group_done & last_group));

`ifndef SYNTHESIS
  {{ p.assert("a_step_begins_inside_its_group", "lane_q < GROUP_END") }}
  {{ p.assert("a_block_opens_at_its_first_llr", "!opening_q || ((column_q == ZERO) && (row_q == ZERO) && !(|taken_q))") }}
  {{ p.assert("only_a_segmented_frame_has_a_second_block", "!(valid_i && second_q) || segmented") }}
`endif
endmodule
