{%- let placed = p.writes.word_places.is_some() -%}
// Copies a block into the engine's memories, WRITE_ROWS places a write, and never in two cycles running.
{%- if placed %}
// A block fills two RAM words at least, so each row of a shorter code takes 2^spread places.
{%- endif %}
//
// The copier asks for each place's row, and gets that row's LLR and frozen bit LATENCY cycles later. If the
// source gives whole groups of rows, it takes a group in every other cycle, and otherwise a place in each.
module copier (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire start_i,  // also gives up any copy under way
{%- if p.programmable %}
    input  wire [CODE_STAGES_BITS-1:0] stages_i,
{%- endif %}
    input  wire whole_i,  // the source holds each group of rows together and in order

    // The source.
    output wire [COPY_PLACE_BITS-1:0] row_o,  // the row that is asked for
    input  wire [WRITE_ROWS*Q-1:0] llrs_i,  // the group that holds the row's LLR
    input  wire [COPY_LANE_BITS-1:0] llr_lane_i,  // where the LLR is in that group
    input  wire [WRITE_ROWS-1:0] frozen_i,
    input  wire [COPY_LANE_BITS-1:0] frozen_lane_i,

    // The write, which holds for two cycles.
    output reg  write_o,
{%- if placed %}
    output reg  [WRITE_ADDRESS_BITS-1:0] location_o,  // the address of the write's places
    output reg  [WRITE_ROWS*Q-1:0] llrs_o,  // the LLR of each place
    output reg  [WRITE_ROWS-1:0] frozen_o,  // the frozen bit of each place
{%- endif %}
    output reg  [WRITE_ADDRESS_BITS-1:0] rows_o,  // the address of the write's rows
    output reg  [WRITE_ROWS-1:0] prior_o,  // the frozen bit of each row
{%- if p.by_row %}
    output reg  [WRITE_ROWS*Q-1:0] row_llrs_o,  // the LLR of each row
{%- endif %}
    output reg  done_o  // comes with the last write
);
  localparam LATENCY = 4;
{%- if let Some(places) = p.writes.word_places %}
  localparam HALF_BITS = {{ places.ilog2() - 1 }};  // of a place's number in one half of a RAM word
{%- endif %}
{%- if p.spreads() %}
  localparam [3:0] LEAST_WHOLE = HALF_BITS + 2;  // log2 of the shortest code that fills two words
{%- endif %}
  localparam [COPY_PLACE_BITS-1:0] FIRST = 0, ONE = 1, WITHIN_GROUP = WRITE_ROWS - 1;
  localparam [1:0] IDLE = 2'd0, ASKING = 2'd1, PAUSING = 2'd2;

  wire [3:0] stages = {% if p.programmable %}stages_i{% else %}STAGES{% endif %};
  wire [3:0] spread = {% if p.spreads() %}(stages < LEAST_WHOLE) ? (LEAST_WHOLE - stages) : {% endif %}4'd0;
  wire [COPY_PLACE_BITS-1:0] last_place = ~({COPY_PLACE_BITS{1'b1}} << (stages + spread));
  wire whole = whole_i && (spread == 4'd0);
  wire [COPY_PLACE_BITS-1:0] taken_at_once = whole ? WITHIN_GROUP : FIRST;

  reg [1:0] state_q;
  reg [LATENCY-1:0] asked_q;
  reg [COPY_PLACE_BITS-1:0] asking_q, arriving_q;

  wire [COPY_PLACE_BITS-1:0] asking = asking_q | taken_at_once;
  wire [COPY_PLACE_BITS-1:0] arriving = arriving_q | taken_at_once;
  wire arrives = asked_q[LATENCY-1];

  assign row_o = asking_q >> spread;
{% if p.core.own().quant().bits() % 4 == 2 %}
  // The lanes are an array, because a part-select costs a multiplier at this Q.
  wire [Q-1:0] lanes[0:WRITE_ROWS-1];
  genvar lane;
  generate
    for (lane = 0; lane < WRITE_ROWS; lane = lane + 1) begin : g_lane
      assign lanes[lane] = llrs_i[lane*Q+:Q];
    end
  endgenerate

  wire [Q-1:0] llr = lanes[llr_lane_i];
{%- else %}
  wire [Q-1:0] llr = llrs_i[llr_lane_i*Q+:Q];
{%- endif %}
  wire frozen_bit = frozen_i[frozen_lane_i];
  wire ends_row = &(arriving | ({COPY_PLACE_BITS{1'b1}} << spread));
  wire ends_group = arrives && (&arriving[COPY_LANE_BITS-1:0]);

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
  end

  // Shift registers collect the bits of a write, the latest highest.
  reg [WRITE_ROWS-2:0] prior_q;

  wire [WRITE_ROWS-1:0] prior = {frozen_bit, prior_q};

  always @(posedge clk_i) begin
    if (ends_row) prior_q <= prior[WRITE_ROWS-1:1];
    if (ends_group) prior_o <= whole ? frozen_i : prior;
    if (ends_group) rows_o <= arriving[COPY_PLACE_BITS-1:COPY_LANE_BITS] >> spread;
  end
{%- if placed %}

  reg [(WRITE_ROWS-1)*Q-1:0] llrs_q;
  reg [WRITE_ROWS-2:0] frozen_q;

  wire [WRITE_ROWS*Q-1:0] llrs = {llr, llrs_q};
  wire [WRITE_ROWS-1:0] frozen = {frozen_bit, frozen_q};
  // A place lies in memory at {word, half, lane}. The upper halves of the words hold the code's second half.
  wire [COPY_PLACE_BITS-1:0] location = {
    arriving[COPY_PLACE_BITS-2:HALF_BITS] & last_place[COPY_PLACE_BITS-1:HALF_BITS+1],
    |(arriving & ~(last_place >> 1)),
    arriving[HALF_BITS-1:0]
  };
  wire unused_lane = ^location[COPY_LANE_BITS-1:0];

  always @(posedge clk_i) begin
    llrs_q <= llrs[WRITE_ROWS*Q-1:Q];
    frozen_q <= frozen[WRITE_ROWS-1:1];
    if (ends_group) begin
      location_o <= location[COPY_PLACE_BITS-1:COPY_LANE_BITS];
      llrs_o <= whole ? llrs_i : llrs;
      frozen_o <= whole ? frozen_i : frozen;
    end
  end
{%- endif %}
{%- if p.by_row %}

  reg [(WRITE_ROWS-1)*Q-1:0] row_llrs_q;

  wire [WRITE_ROWS*Q-1:0] row_llrs = {llr, row_llrs_q};

  always @(posedge clk_i) begin
    if (ends_row) row_llrs_q <= row_llrs[WRITE_ROWS*Q-1:Q];
    if (ends_group) row_llrs_o <= whole ? llrs_i : row_llrs;
  end
{%- endif %}
endmodule
