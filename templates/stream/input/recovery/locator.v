{%- let format = p.signals(signals::LOCATED.as_slice()) -%}
{%- let bypassed = p.bypassed() -%}
// Finds the codeword position of each lane of a step, in a pipeline of three registers.
//
// In a triangle of side T, row i begins at place i (2T + 1 - i) / 2 of the circular buffer. So if
// lane 0 is at place k and row i of a column, lane t is at place k + t (T - i) - t (t - 1) / 2.
// The sub-block interleaver (TS 38.212, 5.4.1.1) then turns the place into the position.
module locator (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.programmable() %}
{%- for field in format.iter() %}
    input  wire {{ field.range() }}{{ field.name }}_i,
{%- endfor %}
    output wire idle_o,
{% endif %}
    // The walker's step.
    input  wire valid_i,
    output wire ready_o,
    input  wire [17:0] ends_i,
    input  wire [10:0] row_i,
    input  wire [9:0] origin_i,

    // These come out unchanged, with the step's positions.
{%- for signal in bypassed.iter() %}
    input  wire {{ signal.range() }}{{ signal.name }}_i,
    output reg  {{ signal.range() }}{{ signal.name }}_o,
{%- endfor %}

    output reg  valid_o,
    input  wire ready_i,
    output reg  [{{ p.walk() * p.stages - 1 }}:0] positions_o
);
  localparam W = {{ p.walk() }};
  localparam STAGES_BITS = 4;
  localparam COLUMNS = 4;  // that a step can touch
  localparam LANE_COUNT_BITS = 6;
  localparam TRIANGLE_BITS = 8;
  localparam PLACE_BITS = 10;  // places count modulo the largest N
  localparam ROW_BITS = PLACE_BITS + 1;
  localparam LINE_BITS = 2 * PLACE_BITS;
  localparam [PLACE_BITS-1:0] NEXT_PLACE = 1;
  localparam [1:0] UPLINK = 2'd{{ registers::UPLINK }};
{% for field in format.iter() %}
  wire {{ field.range() }}{{ field.name }} = {% if p.programmable() %}{{ field.name }}_i{% else %}{{ field.literal() }}{% endif %};
{%- endfor %}

{% include "stream/input/sub_block.v" %}

  reg step_valid_q, lines_valid_q;
{%- for signal in bypassed.iter() %}
  reg {{ signal.range() }}step_{{ signal.name }}_q, lines_{{ signal.name }}_q;
{%- endfor %}
  reg [(COLUMNS-1)*LANE_COUNT_BITS-1:0] step_ends_q, lines_ends_q;
  reg [STAGES_BITS-1:0] step_stages_q, lines_stages_q;
  reg step_triangle_q, lines_triangle_q;
  reg [PLACE_BITS-1:0] origin_q;
  reg [TRIANGLE_BITS-1:0] side_q;
  reg [COLUMNS*LINE_BITS-1:0] lines_q;  // for each column, {T - i, k}

  wire [COLUMNS*LINE_BITS-1:0] lines;
  wire [W*STAGES-1:0] positions;
  wire [PLACE_BITS-1:0] wide_side = { {(PLACE_BITS - TRIANGLE_BITS){1'b0}}, side_q};
  wire [LANE_COUNT_BITS-1:0] end0 = lines_ends_q[0*LANE_COUNT_BITS+:LANE_COUNT_BITS];
  wire [LANE_COUNT_BITS-1:0] end1 = lines_ends_q[1*LANE_COUNT_BITS+:LANE_COUNT_BITS];
  wire [LANE_COUNT_BITS-1:0] end2 = lines_ends_q[2*LANE_COUNT_BITS+:LANE_COUNT_BITS];

  genvar c, t;
  generate
    for (c = 0; c < COLUMNS; c = c + 1) begin : g_column
      localparam [PLACE_BITS-1:0] COLUMN = c;
      wire [ROW_BITS-1:0] row;
      reg [ROW_BITS-1:0] row_q, factor_q;  // i, and 2T + 1 - i
      wire [PLACE_BITS-1:0] row_start;
      wire unused_half;
      if (c == 0) begin : g_first
        assign row = row_i;
      end else begin : g_later
        assign row = -{ {(ROW_BITS - LANE_COUNT_BITS){1'b0}}, ends_i[(c-1)*LANE_COUNT_BITS+:LANE_COUNT_BITS]};
      end
      always @(posedge clk_i) begin
        if (ready_o) begin
          row_q <= row;
          factor_q <= { {(PLACE_BITS - TRIANGLE_BITS){1'b0}}, side, 1'b1} - row;
        end
      end
      assign {row_start, unused_half} = row_q * factor_q;
      assign lines[c*LINE_BITS+:LINE_BITS] = step_triangle_q
          ? {wide_side - row_q[PLACE_BITS-1:0], origin_q + COLUMN + row_start} : {NEXT_PLACE, origin_q};
    end

    for (t = 0; t < W; t = t + 1) begin : g_lane
      localparam [PLACE_BITS-1:0] LANE = t;
      localparam integer BEND = t * (t - 1) / 2;
      wire [PLACE_BITS-1:0] stride, first;
      assign {stride, first} = (LANE[LANE_COUNT_BITS-1:0] < end0) ? lines_q[0*LINE_BITS+:LINE_BITS]
                             : (LANE[LANE_COUNT_BITS-1:0] < end1) ? lines_q[1*LINE_BITS+:LINE_BITS]
                             : (LANE[LANE_COUNT_BITS-1:0] < end2) ? lines_q[2*LINE_BITS+:LINE_BITS]
                                                            : lines_q[3*LINE_BITS+:LINE_BITS];
      wire [PLACE_BITS-1:0] place =
          first + LANE * stride - (lines_triangle_q ? BEND[PLACE_BITS-1:0] : {PLACE_BITS{1'b0}});
{%- if p.stages < 10 %}
      wire unused_turns = ^place[PLACE_BITS-1:STAGES];
{%- endif %}
      assign positions[t*STAGES+:STAGES] =
{%- for m in p.nr_stages() %}
          {% if loop.first %} {% else %}|{% endif %} ({STAGES{lines_stages_q == 4'd{{ m }}}} & { {%- if m < p.stages %}{{ p.stages - m }}'d0, {% endif %}sub_block(place[{{ m - 1 }}:{{ m - 5 }}]){% if m > 5 %}, place[{{ m - 6 }}:0]{% endif %}})
{%- endfor %};
    end
  endgenerate

  wire positions_free = ~valid_o | ready_i;
  wire lines_free = ~lines_valid_q | positions_free;

  // A full pipeline takes nothing even as it moves on, or the scatter's arbiter would reach the core's input.
  assign ready_o = ~(step_valid_q & lines_valid_q & valid_o);
{%- if p.programmable() %}
  assign idle_o = ~(step_valid_q | lines_valid_q | valid_o);
{%- endif %}

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      step_valid_q <= 1'b0;
      lines_valid_q <= 1'b0;
      valid_o <= 1'b0;
    end else begin
      step_valid_q <= (valid_i & ready_o) | (step_valid_q & ~lines_free);
      if (lines_free) lines_valid_q <= step_valid_q;
      if (positions_free) valid_o <= lines_valid_q;
    end

    if (ready_o) begin
      step_ends_q <= ends_i;
      step_stages_q <= stages;
      step_triangle_q <= link == UPLINK;
      origin_q <= origin_i;
      side_q <= side;
{%- for signal in bypassed.iter() %}
      step_{{ signal.name }}_q <= {{ signal.name }}_i;
{%- endfor %}
    end
    if (lines_free) begin
      lines_q <= lines;
      lines_ends_q <= step_ends_q;
      lines_stages_q <= step_stages_q;
      lines_triangle_q <= step_triangle_q;
{%- for signal in bypassed.iter() %}
      lines_{{ signal.name }}_q <= step_{{ signal.name }}_q;
{%- endfor %}
    end
    if (positions_free) begin
      positions_o <= positions;
{%- for signal in bypassed.iter() %}
      {{ signal.name }}_o <= lines_{{ signal.name }}_q;
{%- endfor %}
    end
  end

`ifndef SYNTHESIS
  {{ p.assert("no_step_is_overwritten", "!ready_o || !step_valid_q || lines_free") }}
  {{ p.assert("the_columns_end_in_order", "!lines_valid_q || ((end0 <= end1) && (end1 <= end2))") }}
`endif
endmodule
