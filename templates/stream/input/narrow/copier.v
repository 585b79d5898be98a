// Copies a block into the engine's memories, GROUP places a write, and never in two cycles running.
//
// It asks for each place's row, and gets that row's LLR and frozen bit LATENCY cycles later. If the
// source gives whole groups, it takes a group in every other cycle; otherwise a place in each.
module copier (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,  // also gives up any copy under way
{%- if p.programmable() %}
    input  wire [3:0] stages_i,
{%- endif %}
    input  wire whole_i,  // the source's groups are in order

    output wire [{{ p.place_bits() - 1 }}:0] row_o,
    input  wire [{{ p.group() * p.q - 1 }}:0] llrs_i,  // the row's group,
    input  wire [{{ p.group() - 1 }}:0] frozen_i,
    input  wire [{{ p.group_bits() - 1 }}:0] llr_lane_i,  // and where the row is in it
    input  wire [{{ p.group_bits() - 1 }}:0] frozen_lane_i,

    // A write holds for two cycles. LLRs and frozen bits go by place, and the prior's bits by row.
    output reg  write_o,
{%- for signal in p.write_signals() %}
    output reg  {{ signal.range() }}{{ signal.name }}_o,
{%- endfor %}
{%- if p.keeps_channel() %}
    output reg  [{{ p.group() * p.q - 1 }}:0] row_llrs_o,  // by row, for the {% if p.hybrid() %}SCL engine{% else %}RNTI scorer{% endif %}
{%- endif %}
    output reg  done_o  // with the last write
);
  localparam GROUP = {{ p.group() }};
  localparam GROUP_BITS = {{ p.group_bits() }};
  localparam LATENCY = 4;

  // A code fills two words at least. A shorter one is spread over them, 2^spread places a row.
  localparam PE_BITS = {{ p.word_places().ilog2() - 1 }};
  localparam PLACE_BITS = {{ p.place_bits() }};
  localparam [3:0] LEAST_WHOLE = PE_BITS + 2;

  wire [3:0] stages = {% if p.programmable() %}stages_i{% else %}{{ p.stages }}{% endif %};
  wire [3:0] spread = ({% if p.programmable() %}(LEAST_WHOLE > 4'd5) && {% endif %}(stages < LEAST_WHOLE)) ? (LEAST_WHOLE - stages) : 4'd0;
  wire [PLACE_BITS-1:0] last_place = ~({PLACE_BITS{1'b1}} << (stages + spread));

  // Where a place lies in memory: {word, half, PE}. The code's second half are the bottom rows.
  function [PLACE_BITS-1:0] locate(input [PLACE_BITS-1:0] place, input [PLACE_BITS-1:0] last);
    locate = {place[PLACE_BITS-2:PE_BITS] & last[PLACE_BITS-1:PE_BITS+1], |(place & ~(last >> 1)), place[PE_BITS-1:0]};
  endfunction

  localparam [PLACE_BITS-1:0] FIRST = 0, ONE = 1, WITHIN_GROUP = GROUP - 1;
  localparam [1:0] IDLE = 2'd0, ASKING = 2'd1, PAUSING = 2'd2;

  wire whole = whole_i && (spread == 4'd0);
  wire [PLACE_BITS-1:0] taken_at_once = whole ? WITHIN_GROUP : FIRST;

  reg [1:0] state_q;
  reg [LATENCY-1:0] asked_q;
  reg [PLACE_BITS-1:0] asking_q, arriving_q;

  wire [PLACE_BITS-1:0] asking = asking_q | taken_at_once;
  wire [PLACE_BITS-1:0] arriving = arriving_q | taken_at_once;
  wire arrives = asked_q[LATENCY-1];

  assign row_o = asking_q >> spread;

  // What the group has so far, the latest highest.
  reg [(GROUP-1)*Q-1:0] llrs_q;
  reg [GROUP-2:0] frozen_q, prior_q;
{% if p.q % 4 == 2 %}
  // An array, as a part-select costs a multiplier at this Q.
  wire [Q-1:0] lanes[0:GROUP-1];
  genvar lane;
  generate
    for (lane = 0; lane < GROUP; lane = lane + 1) begin : g_lane
      assign lanes[lane] = llrs_i[lane*Q+:Q];
    end
  endgenerate
{% endif %}
  wire frozen_bit = frozen_i[frozen_lane_i];
  wire [GROUP*Q-1:0] llrs = { {%- if p.q % 4 == 2 %}lanes[llr_lane_i]{% else %}llrs_i[llr_lane_i*Q+:Q]{% endif %}, llrs_q};
  wire [GROUP-1:0] frozen = {frozen_bit, frozen_q}, prior = {frozen_bit, prior_q};
  wire ends_row = &(arriving | ({PLACE_BITS{1'b1}} << spread));
  wire ends_group = arrives && (&arriving[GROUP_BITS-1:0]);
  wire [PLACE_BITS-1:0] location = locate(arriving, last_place), row = arriving >> spread;
  wire unused_lanes = ^{location[GROUP_BITS-1:0], row[GROUP_BITS-1:0]};

  always @(posedge clk_i) begin
    if (!rst_ni || start_i) begin
      state_q <= rst_ni ? ASKING : IDLE;
      asked_q <= {LATENCY{1'b0}};
      write_o <= 1'b0;
      done_o <= 1'b0;
    end else begin
      if (state_q == ASKING) state_q <= (asking == last_place) ? IDLE : whole ? PAUSING : ASKING;
      if (state_q == PAUSING) state_q <= ASKING;
      asked_q <= {asked_q[LATENCY-2:0], state_q == ASKING};
      write_o <= ends_group;
      done_o <= arrives && (arriving == last_place);
    end

    if (start_i) asking_q <= FIRST;
    else if (state_q == ASKING) asking_q <= asking + ONE;

    if (start_i) arriving_q <= FIRST;
    else if (arrives) arriving_q <= arriving + ONE;

    llrs_q <= llrs[GROUP*Q-1:Q];
    frozen_q <= frozen[GROUP-1:1];
    if (ends_row) prior_q <= prior[GROUP-1:1];
    if (ends_group) begin
      location_o <= location[PLACE_BITS-1:GROUP_BITS];
      rows_o <= row[PLACE_BITS-1:GROUP_BITS];
      llrs_o <= whole ? llrs_i : llrs;
      frozen_o <= whole ? frozen_i : frozen;
      prior_o <= whole ? frozen_i : prior;
    end
  end
{%- if p.keeps_channel() %}

  reg [(GROUP-1)*Q-1:0] row_llrs_q;

  wire [GROUP*Q-1:0] row_llrs = {llrs[(GROUP-1)*Q+:Q], row_llrs_q};

  always @(posedge clk_i) begin
    if (ends_row) row_llrs_q <= row_llrs[GROUP*Q-1:Q];
    if (ends_group) row_llrs_o <= whole ? llrs_i : row_llrs;
  end
{%- endif %}
endmodule
