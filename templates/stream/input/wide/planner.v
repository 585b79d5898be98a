// Follows a frame through the channel interleaver (TS 38.212, 5.4.1.3), one step ahead of its LLRs.
//
// The interleaver's triangle was written by rows and is received by columns. A step takes a group of
// up to STEP_LANES lanes, from at most four columns of one code block. Without the interleaver it takes
// a whole group. The heights of a step's columns are worked out in the cycle before, so each block
// begins with a cycle that gives no step.
module planner (
    input  wire clk_i,

    // The frame's format, steady while run_i is high. A cycle without run_i starts over.
    input  wire run_i,
    input  wire format_triangle_i,  // the channel interleaver is used
    input  wire [BLOCK_BITS-1:0] format_block_bits_i,
    input  wire [PLACE_BITS-1:0] format_skipped_i,  // how far before place 0 the block begins
    input  wire [TRIANGLE_BITS-1:0] format_side_i,
    input  wire [TRIANGLE_BITS-1:0] format_rows_i,  // the rows of the triangle that hold any bit
    input  wire [TRIANGLE_BITS-1:0] format_tail_i,  // the bits in the last of those rows

    // The step.
    output reg  valid_o,
    input  wire next_i,
    output reg  [LANE_COUNT_BITS-1:0] start_o,  // the step's first lane
    output reg  [LANE_COUNT_BITS-1:0] stop_o,  // the lane after the step's last
    output reg  [ENDS_BITS-1:0] ends_o,  // the lane after each of the first three columns
    output reg  [ROW_BITS-1:0] row_o,  // the row that lane 0 would have in the first column; it may be negative
    output reg  [PLACE_BITS-1:0] origin_o,  // the place in the circular buffer of that column's top
    output reg  group_done_o,  // the step reaches the last lane of its group
    output reg  block_done_o  // the step ends its block
);
  localparam [PLACE_BITS-1:0] WIDTH = STEP_LANES;
  localparam [ROW_BITS-1:0] GROUP_ROWS = STEP_LANES;
  localparam [BLOCK_BITS-1:0] STRIDE = STEP_LANES;
  localparam [LANE_COUNT_BITS-1:0] FIRST_LANE = 0, GROUP_END = STEP_LANES, LANE_MASK = STEP_LANES - 1;
  localparam [TRIANGLE_BITS-1:0] ZERO = 0, ONE = 1, TWO = 2, THREE = 3, FOUR = 4;

  reg primed_q;  // the heights are those of the block's own columns
  reg [LANE_COUNT_BITS-1:0] lane_q;  // the lane of the next LLR
  reg [TRIANGLE_BITS-1:0] ahead_q;  // the fourth column after that LLR's
  reg [PLACE_BITS-1:0] end0_q;  // the lane after the end of that LLR's column
  reg [TRIANGLE_BITS-1:0] height1_q, height2_q, height3_q;  // of the next three columns
  reg [ROW_BITS-1:0] row_q;
  reg [PLACE_BITS-1:0] origin_q;
  reg [BLOCK_BITS-1:0] left_q;  // the LLRs that are left of the block, if there is no triangle

  function [PLACE_BITS-1:0] wide(input [TRIANGLE_BITS-1:0] count);
    wide = { {(PLACE_BITS - TRIANGLE_BITS){1'b0}}, count};
  endfunction

  function [PLACE_BITS-1:0] place(input [LANE_COUNT_BITS-1:0] lane);
    place = { {(PLACE_BITS - LANE_COUNT_BITS){1'b0}}, lane};
  endfunction

  // The bits in a column of a triangle of side `width`, in which `most` rows hold bits and the last of them `longer`.
  function [TRIANGLE_BITS-1:0] height(input [TRIANGLE_BITS-1:0] column, width, most, longer);
    reg [TRIANGLE_BITS-1:0] filled;
    begin
      filled = (column < longer) ? most : (most - ONE);
      height = (column >= width) ? ZERO : (width - column < filled) ? (width - column) : filled;
    end
  endfunction

  function [LANE_COUNT_BITS-1:0] clip(input [PLACE_BITS-1:0] lane);
    clip = (lane < WIDTH) ? lane[LANE_COUNT_BITS-1:0] : GROUP_END;
  endfunction

  wire [TRIANGLE_BITS-1:0] height4 = height(ahead_q, format_side_i, format_rows_i, format_tail_i);
  wire [TRIANGLE_BITS-1:0] height5 = height(ahead_q + ONE, format_side_i, format_rows_i, format_tail_i);
  wire [TRIANGLE_BITS-1:0] height6 = height(ahead_q + TWO, format_side_i, format_rows_i, format_tail_i);
  wire [TRIANGLE_BITS-1:0] height7 = height(ahead_q + THREE, format_side_i, format_rows_i, format_tail_i);
  wire [PLACE_BITS-1:0] end1 = end0_q + wide(height1_q);
  wire [PLACE_BITS-1:0] end2 = end1 + wide(height2_q);
  wire [PLACE_BITS-1:0] end3 = end1 + (wide(height2_q) + wide(height3_q));
  wire [LANE_COUNT_BITS-1:0] after_columns = end3[LANE_COUNT_BITS-1:0] & LANE_MASK;
  wire near_end = left_q <= STRIDE;

  wire [LANE_COUNT_BITS-1:0] stop =
      format_triangle_i ? clip(end3) : near_end ? left_q[LANE_COUNT_BITS-1:0] : GROUP_END;
  wire block_done = primed_q && (format_triangle_i ? ((end3 <= WIDTH) && (ahead_q >= format_side_i)) : near_end);
  wire advance = ~valid_o | next_i;

  always @(posedge clk_i) begin
    if (!run_i) begin
      valid_o <= 1'b0;
      primed_q <= 1'b0;
      lane_q <= FIRST_LANE;
    end else if (advance) begin
      valid_o <= primed_q;
      primed_q <= ~block_done;
      if (primed_q) lane_q <= stop & LANE_MASK;
    end

    if (!run_i || (advance && block_done)) ahead_q <= ZERO;
    else if (advance) begin
      if (!primed_q || (end3 <= WIDTH)) ahead_q <= ahead_q + FOUR;
      else if (end2 <= WIDTH) ahead_q <= ahead_q + THREE;
      else if (end1 <= WIDTH) ahead_q <= ahead_q + TWO;
      else if (end0_q <= WIDTH) ahead_q <= ahead_q + ONE;
    end

    if (advance) begin
      left_q <= primed_q ? (left_q - STRIDE) : format_block_bits_i;
      if (!primed_q) begin
        {height1_q, height2_q, height3_q} <= {height5, height6, height7};
        end0_q <= place(lane_q) + wide(height4);
        row_q <= -{1'b0, place(lane_q)};
        origin_q <= -format_skipped_i;
      end else if (!format_triangle_i) begin
        origin_q <= origin_q + WIDTH;
      end else if (end3 <= WIDTH) begin
        {height1_q, height2_q, height3_q} <= {height5, height6, height7};
        end0_q <= place(after_columns) + wide(height4);
        row_q <= -{1'b0, place(after_columns)};
        origin_q <= origin_q + wide(FOUR);
      end else if (end2 <= WIDTH) begin
        {height1_q, height2_q, height3_q} <= {height4, height5, height6};
        end0_q <= end3 - WIDTH;
        row_q <= {1'b0, WIDTH - end2};
        origin_q <= origin_q + wide(THREE);
      end else if (end1 <= WIDTH) begin
        {height1_q, height2_q, height3_q} <= {height3_q, height4, height5};
        end0_q <= end2 - WIDTH;
        row_q <= {1'b0, WIDTH - end1};
        origin_q <= origin_q + wide(TWO);
      end else if (end0_q <= WIDTH) begin
        {height1_q, height2_q, height3_q} <= {height2_q, height3_q, height4};
        end0_q <= end1 - WIDTH;
        row_q <= {1'b0, WIDTH - end0_q};
        origin_q <= origin_q + wide(ONE);
      end else begin
        end0_q <= end0_q - WIDTH;
        row_q <= row_q + GROUP_ROWS;
      end

      start_o <= lane_q;
      stop_o <= stop;
      ends_o <= format_triangle_i ? {clip(end2), clip(end1), clip(end0_q)} : {3{GROUP_END}};
      row_o <= row_q;
      origin_o <= origin_q;
      group_done_o <= stop == GROUP_END;
      block_done_o <= block_done;
    end
  end
endmodule
