{%- let format = p.signals(signals::LOCATED.as_slice()) -%}
{%- let bypass = p.bypass_bits() -%}
// Finds the codeword position of each lane of a step, in a pipeline of three registers.
//
// In a triangle of side T, row i begins at place i (2T + 1 - i) / 2 of the circular buffer. So if
// lane 0 is at place k and row i of a column, lane t is at place k + t (T - i) - t (t - 1) / 2.
// The sub-block interleaver (TS 38.212, 5.4.1.1) then turns the place into the position.
module {{ p.name }}_locator (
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
    input  wire [{{ bypass - 1 }}:0] bypass_i,  // comes out with the positions

    output reg  valid_o,
    input  wire ready_i,
    output reg  [{{ p.walk() * p.stages - 1 }}:0] positions_o,
    output reg  [{{ bypass - 1 }}:0] bypass_o
);
  localparam W = {{ p.walk() }};
  localparam STAGES = {{ p.stages }};
  localparam [1:0] UPLINK = 2'd{{ registers::UPLINK }};
{% for field in format.iter() %}
  wire {{ field.range() }}{{ field.name }} = {% if p.programmable() %}{{ field.name }}_i{% else %}{{ field.literal() }}{% endif %};
{%- endfor %}

  // Table 5.4.1.1-1.
  function [4:0] sub_block(input [4:0] index);
    case (index)
{%- for block in crate::code::nr::subblock_order(32) %}
      5'd{{ loop.index0 }}: sub_block = 5'd{{ block }};
{%- endfor %}
    endcase
  endfunction

  reg step_valid_q, lines_valid_q;
  reg [{{ bypass - 1 }}:0] step_bypass_q, lines_bypass_q;
  reg [17:0] step_ends_q, lines_ends_q;
  reg [3:0] step_stages_q, lines_stages_q;
  reg step_triangle_q, lines_triangle_q;
  reg [10:0] row_q;
  reg [9:0] origin_q;
  reg [7:0] side_q;
  reg [4*20-1:0] lines_q;  // for each column, {T - i, k}

  wire [4*20-1:0] lines;
  wire [W*STAGES-1:0] positions;

  genvar c, t;
  generate
    for (c = 0; c < 4; c = c + 1) begin : g_column
      localparam [9:0] COLUMN = c;
      wire [10:0] row;
      wire [9:0] row_start;
      wire unused_half;
      if (c == 0) begin : g_first
        assign row = row_q;
      end else begin : g_later
        assign row = -{5'd0, step_ends_q[6*(c-1)+:6]};
      end
      assign {row_start, unused_half} = row * ({2'd0, side_q, 1'b1} - row);
      assign lines[20*c+:20] = step_triangle_q ? { {2'd0, side_q} - row[9:0], origin_q + COLUMN + row_start}
                                               : {10'd1, origin_q};
    end

    for (t = 0; t < W; t = t + 1) begin : g_lane
      localparam [9:0] LANE = t;
      localparam integer BEND = t * (t - 1) / 2;
      wire [19:0] line = LANE[5:0] < lines_ends_q[5:0]   ? lines_q[19:0]
                       : LANE[5:0] < lines_ends_q[11:6]  ? lines_q[39:20]
                       : LANE[5:0] < lines_ends_q[17:12] ? lines_q[59:40] : lines_q[79:60];
      wire [9:0] place = line[9:0] + LANE * line[19:10] - (lines_triangle_q ? BEND[9:0] : 10'd0);
{%- if p.stages < 10 %}
      wire unused_turns = ^place[9:STAGES];
{%- endif %}
      assign positions[t*STAGES+:STAGES] =
{%- for m in p.nr_stages() %}
          {% if loop.first %} {% else %}|{% endif %} {STAGES{lines_stages_q == 4'd{{ m }}}} & { {%- if m < p.stages %}{{ p.stages - m }}'d0, {% endif %}sub_block(place[{{ m - 1 }}:{{ m - 5 }}]){% if m > 5 %}, place[{{ m - 6 }}:0]{% endif %}}
{%- endfor %};
    end
  endgenerate

  wire positions_free = ~valid_o | ready_i;
  wire lines_free = ~lines_valid_q | positions_free;

  assign ready_o = ~step_valid_q | lines_free;
{%- if p.programmable() %}
  assign idle_o = ~(step_valid_q | lines_valid_q | valid_o);
{%- endif %}

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      {step_valid_q, lines_valid_q, valid_o} <= 3'b000;
    end else begin
      if (ready_o) step_valid_q <= valid_i;
      if (lines_free) lines_valid_q <= step_valid_q;
      if (positions_free) valid_o <= lines_valid_q;
    end

    if (ready_o) begin
      {step_bypass_q, step_ends_q, row_q, origin_q} <= {bypass_i, ends_i, row_i, origin_i};
      {step_stages_q, step_triangle_q, side_q} <= {stages, link == UPLINK, side};
    end
    if (lines_free) begin
      {lines_bypass_q, lines_ends_q, lines_q} <= {step_bypass_q, step_ends_q, lines};
      {lines_stages_q, lines_triangle_q} <= {step_stages_q, step_triangle_q};
    end
    if (positions_free) {bypass_o, positions_o} <= {lines_bypass_q, positions};
  end
endmodule
