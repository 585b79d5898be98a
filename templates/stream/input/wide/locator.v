// Finds the codeword position of each lane of a step, in a pipeline of three registers.
//
// In a triangle of side T, row i begins at place i (2T + 1 - i) / 2 of the circular buffer. So if
// lane 0 is at place k and row i of a column, lane t is at place k + t (T - i) - t (t - 1) / 2.
// The sub-block interleaver (TS 38.212, 5.4.1.1) then turns a 5G block's place into the position.
module locator (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.programmable %}
{%- for field in ["stages", "link", "matching", "side"] %}
    input  wire [CODE_{{ field|upper }}_BITS-1:0] code_{{ field }}_i,
{%- endfor %}
    output wire idle_o,  // the locator holds no step
{% endif %}
    // The address generator's step.
    input  wire in_valid_i,
    output wire in_ready_o,
    input  wire [ENDS_BITS-1:0] in_ends_i,
    input  wire [ROW_BITS-1:0] in_row_i,
    input  wire [PLACE_BITS-1:0] in_origin_i,
    input  wire in_opening_i,
    input  wire in_closing_i,
    input  wire [STEP_LANES-1:0] in_lanes_i,
    input  wire [RECEIVED_BITS*STEP_LANES-1:0] in_llrs_i,
    input  wire [SIDE_BITS-1:0] in_side_i,

    // The same step, with its positions.
    output reg  out_valid_o,
    input  wire out_ready_i,
    output reg  [STEP_LANES*STAGES-1:0] out_positions_o,
    output reg  [CODE_MATCHING_BITS-1:0] out_matching_o,
    output reg  out_opening_o,
    output reg  out_closing_o,
    output reg  [STEP_LANES-1:0] out_lanes_o,
    output reg  [RECEIVED_BITS*STEP_LANES-1:0] out_llrs_o,
    output reg  [SIDE_BITS-1:0] out_side_o
);
  localparam LINE_BITS = 2 * PLACE_BITS;
  localparam CARRIED_BITS = CODE_MATCHING_BITS + 2 + (1 + RECEIVED_BITS) * STEP_LANES + SIDE_BITS;
  localparam [PLACE_BITS-1:0] NEXT_PLACE = 1;

  reg valid_s1_q, valid_s2_q;
  reg [CARRIED_BITS-1:0] carried_s1_q, carried_s2_q;  // what passes through unchanged
  reg [ENDS_BITS-1:0] ends_s1_q, ends_s2_q;
  reg [CODE_STAGES_BITS-1:0] stages_s1_q, stages_s2_q;
  reg triangle_s1_q, triangle_s2_q;
{%- if p.programmable %}
  reg natural_s1_q, natural_s2_q;  // the code has no sub-block interleaver
{%- endif %}
  reg [PLACE_BITS-1:0] origin_q;
  reg [TRIANGLE_BITS-1:0] side_q;
  reg [STEP_COLUMNS*LINE_BITS-1:0] lines_q;  // for each column, {T - i, k}

  wire [STEP_COLUMNS*LINE_BITS-1:0] lines;
  wire [STEP_LANES*STAGES-1:0] positions;
  wire [PLACE_BITS-1:0] wide_side = { {(PLACE_BITS - TRIANGLE_BITS){1'b0}}, side_q};
  wire [LANE_COUNT_BITS-1:0] end0 = ends_s2_q[0*LANE_COUNT_BITS+:LANE_COUNT_BITS];
  wire [LANE_COUNT_BITS-1:0] end1 = ends_s2_q[1*LANE_COUNT_BITS+:LANE_COUNT_BITS];
  wire [LANE_COUNT_BITS-1:0] end2 = ends_s2_q[2*LANE_COUNT_BITS+:LANE_COUNT_BITS];

  genvar c, t;
  generate
    for (c = 0; c < STEP_COLUMNS; c = c + 1) begin : g_column
      localparam [PLACE_BITS-1:0] COLUMN = c;
      wire [ROW_BITS-1:0] row;
      reg [ROW_BITS-1:0] row_q, factor_q;  // i, and 2T + 1 - i
      wire [PLACE_BITS-1:0] row_start;
      wire unused_half;
      if (c == 0) begin : g_first
        assign row = in_row_i;
      end else begin : g_later
        assign row = -{ {(ROW_BITS - LANE_COUNT_BITS){1'b0}}, in_ends_i[(c-1)*LANE_COUNT_BITS+:LANE_COUNT_BITS]};
      end
      always @(posedge clk_i) begin
        if (in_ready_o) begin
          row_q <= row;
          factor_q <= { {(PLACE_BITS - TRIANGLE_BITS){1'b0}}, {{ p.field("side") }}, 1'b1} - row;
        end
      end
      assign {row_start, unused_half} = row_q * factor_q;
      assign lines[c*LINE_BITS+:LINE_BITS] = triangle_s1_q
          ? {wide_side - row_q[PLACE_BITS-1:0], origin_q + COLUMN + row_start} : {NEXT_PLACE, origin_q};
    end

    for (t = 0; t < STEP_LANES; t = t + 1) begin : g_lane
      localparam [PLACE_BITS-1:0] LANE = t;
      localparam integer BEND = t * (t - 1) / 2;
      wire [PLACE_BITS-1:0] stride, first;
      assign {stride, first} = (LANE[LANE_COUNT_BITS-1:0] < end0) ? lines_q[0*LINE_BITS+:LINE_BITS]
                             : (LANE[LANE_COUNT_BITS-1:0] < end1) ? lines_q[1*LINE_BITS+:LINE_BITS]
                             : (LANE[LANE_COUNT_BITS-1:0] < end2) ? lines_q[2*LINE_BITS+:LINE_BITS]
                             : lines_q[3*LINE_BITS+:LINE_BITS];
      wire [PLACE_BITS-1:0] place =
          first + LANE * stride - (triangle_s2_q ? BEND[PLACE_BITS-1:0] : {PLACE_BITS{1'b0}});
{%- if *p.stages().end() < 10 %}
      wire unused_turns = ^place[PLACE_BITS-1:MATCHED_STAGES];
{%- endif %}
      assign positions[t*STAGES+:STAGES] = {{ p.position("natural_s2_q", "stages_s2_q", "place") }};
    end
  endgenerate

  wire positions_free = ~out_valid_o | out_ready_i;
  wire lines_free = ~valid_s2_q | positions_free;

  // A full pipeline takes nothing even as it moves on. Otherwise a combinational path would lead from the
  // scatter's arbiter to the core's input.
  assign in_ready_o = ~(valid_s1_q & valid_s2_q & out_valid_o);
{%- if p.programmable %}
  assign idle_o = ~(valid_s1_q | valid_s2_q | out_valid_o);
{%- endif %}

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_s1_q <= 1'b0;
      valid_s2_q <= 1'b0;
      out_valid_o <= 1'b0;
    end else begin
      valid_s1_q <= (in_valid_i & in_ready_o) | (valid_s1_q & ~lines_free);
      if (lines_free) valid_s2_q <= valid_s1_q;
      if (positions_free) out_valid_o <= valid_s2_q;
    end

    if (in_ready_o) begin
      ends_s1_q <= in_ends_i;
      stages_s1_q <= {{ p.field("stages") }};
      triangle_s1_q <= {{ p.interleaved() }};
{%- if p.programmable %}
      natural_s1_q <= code_link_i == LINK_MATCHED;
{%- endif %}
      origin_q <= in_origin_i;
      side_q <= {{ p.field("side") }};
      carried_s1_q <= {{"{"}}{{ p.field("matching") }}, in_opening_i, in_closing_i, in_lanes_i, in_llrs_i, in_side_i};
    end
    if (lines_free) begin
      lines_q <= lines;
      ends_s2_q <= ends_s1_q;
      stages_s2_q <= stages_s1_q;
      triangle_s2_q <= triangle_s1_q;
{%- if p.programmable %}
      natural_s2_q <= natural_s1_q;
{%- endif %}
      carried_s2_q <= carried_s1_q;
    end
    if (positions_free) begin
      out_positions_o <= positions;
      {out_matching_o, out_opening_o, out_closing_o, out_lanes_o, out_llrs_o, out_side_o} <= carried_s2_q;
    end
  end

`ifndef SYNTHESIS
  assert no_step_is_overwritten (.holds_i(!in_ready_o || !valid_s1_q || lines_free), .*);
  assert the_columns_end_in_order (.holds_i(!valid_s2_q || ((end0 <= end1) && (end1 <= end2))), .*);
`endif
endmodule
