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
    input  wire [{{ p.q * p.core.lanes() - 1 }}:0] beat_i,
    output wire release_o,

    // The step.
    input  wire ready_i,
    output wire [{{ p.walk() - 1 }}:0] lanes_o,
    output wire [{{ p.q * p.walk() - 1 }}:0] llrs_o,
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
  localparam [9:0] WIDTH = 10'd{{ p.walk() }};
  localparam [1:0] UPLINK = 2'd{{ registers::UPLINK }}, PUNCTURING = 2'd{{ registers::PUNCTURING }};
{% for field in format.iter() %}
  wire {{ field.range() }}{{ field.name }} = {% if p.programmable() %}{{ field.name }}_i{% else %}{{ field.literal() }}{% endif %};
{%- endfor %}

  wire triangle = link == UPLINK;
  wire segmented = segments == 2'd2;
  wire [13:0] block_bits = segmented ? sent[14:1] : sent[13:0];

  reg [7:0] column_q, row_q;  // of the next LLR
  reg [5:0] lane_q;           // where it lies in its group of W lanes
  reg [13:0] taken_q;         // LLRs of the block so far, if there is no triangle
  reg opening_q, second_q;
  reg spent_q;                // only the padding bit of an odd E is left

  function [9:0] height(input [7:0] column, input [7:0] width, input [7:0] most, input [7:0] longer);
    reg [7:0] filled;
    begin
      filled = column < longer ? most : most - 8'd1;
      height = {2'd0, column >= width ? 8'd0 : width - column < filled ? width - column : filled};
    end
  endfunction

  function [5:0] clip(input [9:0] lane);
    clip = lane < WIDTH ? lane[5:0] : WIDTH[5:0];
  endfunction

  assign row_o = {3'd0, row_q} - {5'd0, lane_q};

  wire [9:0] end0 = height(column_q, side, rows, tail) - row_o[9:0];
  wire [9:0] end1 = height(column_q + 8'd1, side, rows, tail) + end0;
  wire [9:0] end2 = height(column_q + 8'd2, side, rows, tail) + end1;
  wire [9:0] end3 = height(column_q + 8'd3, side, rows, tail) + end2;
  wire [13:0] left = block_bits - taken_q;
  wire near_end = left <= {4'd0, WIDTH};

  wire [5:0] stop = triangle ? clip(end3) : near_end ? left[5:0] : WIDTH[5:0];
  wire group_done = stop == WIDTH[5:0];
  wire block_done = triangle ? end3 <= WIDTH && column_q + 8'd4 >= side : near_end;
  wire blank = malformed_i | spent_q;
  wire frame_done = blank | block_done & (second_q | ~segmented);
  wire step = valid_i & ready_i;
{% if p.groups() > 1 %}
{%- let width = p.groups().ilog2() %}
  reg [{{ width - 1 }}:0] group_q;
  wire last_group = &group_q;

  always @(posedge clk_i) begin
    if (!rst_ni || release_o) group_q <= {{ width }}'d0;
    else if (step && group_done) group_q <= group_q + {{ width }}'d1;
  end
{% else %}
  wire last_group = 1'b1;
{% endif %}
  genvar b;
  generate
    for (b = 0; b < {{ p.q }}; b = b + 1) begin : g_plane
      wire [LANES-1:0] plane = beat_i[b*LANES+:LANES];
      assign llrs_o[b*W+:W] = plane{% if p.groups() > 1 %}[group_q*W+:W]{% endif %};
    end
  endgenerate

  always @(posedge clk_i) begin
    if (!rst_ni || step && (block_done || blank)) begin
      {column_q, row_q, taken_q} <= 30'd0;
    end else if (step && !triangle) begin
      taken_q <= taken_q + {4'd0, WIDTH};
    end else if (step) begin
      if (end3 <= WIDTH) {column_q, row_q} <= {column_q + 8'd4, 8'd0};
      else if (end2 <= WIDTH) {column_q, row_q} <= {column_q + 8'd3, WIDTH[7:0] - end2[7:0]};
      else if (end1 <= WIDTH) {column_q, row_q} <= {column_q + 8'd2, WIDTH[7:0] - end1[7:0]};
      else if (end0 <= WIDTH) {column_q, row_q} <= {column_q + 8'd1, WIDTH[7:0] - end0[7:0]};
      else row_q <= row_o[7:0] + WIDTH[7:0];
    end

    if (!rst_ni) begin
      lane_q <= 6'd0;
      {opening_q, second_q, spent_q} <= 3'b100;
    end else if (step) begin
      lane_q <= group_done || frame_done ? 6'd0 : stop;
      opening_q <= closing_o;
      second_q <= ~last_o & (second_q | closing_o);
      spent_q <= frame_done & ~ending_i;
    end
  end

  // Puncturing leaves out the first N - E places (5.4.1.2), and places count modulo N.
  assign origin_o = taken_q[9:0] + {2'd0, column_q} - (matching == PUNCTURING ? block_bits[9:0] : 10'd0);
  assign ends_o = triangle ? {clip(end2), clip(end1), clip(end0)} : {3{WIDTH[5:0]}};
  assign lanes_o = {W{~blank}} & {W{1'b1}} << lane_q & ~({W{1'b1}} << stop);
  assign opening_o = opening_q;
  assign closing_o = last_o | block_done & ~frame_done;
  assign second_o = second_q;
  assign last_o = frame_done & ending_i;
  assign release_o = step & (frame_done | group_done & last_group);
endmodule
