// Works out the metric that the RNTI guard compares, for an engine that gives none: the sum of the LLR
// magnitudes whose signs disagree with the word's codeword.
//
// Words pass straight to the checker until it rejects one that seems to be another user's. That word
// is then scored and offered again, and so is each later word of the block before it is offered.
// Scoring takes a cycle for every eight positions, and LATENCY more.
module rnti_scorer (
    input  wire clk_i,
    input  wire rst_ni,
{% if p.core.in_memory() %}
    // The input's writes of the next block.
    input  wire in_write_i,
    input  wire [WRITE_ADDRESS_BITS-1:0] in_rows_i,
    input  wire [WRITE_ROWS*Q-1:0] in_row_llrs_i,
{%- else %}
    input  wire [Q*N-1:0] in_llrs_i,  // of the next block, in bit planes
{%- endif %}
    input  wire in_taken_i,  // the engine takes the next block
{%- if p.has_table %}

    // The code of the block in the engine.
    input  wire [CODE_STAGES_BITS-1:0] code_stages_i,
    input  wire [CODE_PAYLOAD_BITS-1:0] code_payload_i,
{%- endif %}

    // The engine.
    input  wire in_valid_i,
    input  wire in_failed_i,
    input  wire [DOWNLINK_N-1:0] in_word_i,
    output wire in_reject_o,

    // The checker.
    output wire out_valid_o,
    input  wire out_accept_i,
    input  wire out_reject_i,
    input  wire out_addressed_i,  // the word passes the CRC bits that no RNTI masks

    // The guard.
    output reg  out_scored_o,  // the word is scored
    output reg  [GUARD_METRIC_BITS-1:0] out_metric_o,
    output wire [GUARD_UNIT_BITS-1:0] out_unit_o
);
  localparam CHUNK_STAGES = 3;
  localparam CHUNK = 1 << CHUNK_STAGES;  // the positions that are scored in a cycle
  localparam CHUNK_BITS = DOWNLINK_STAGES - CHUNK_STAGES;  // of a chunk's number
  localparam ADDING = {{ super::metric::adding_cycles(8) }};  // the cycles from a chunk's number to its sum
  localparam STEP_BITS = 7;
  localparam [STEP_BITS-1:0] FIRST = 0, ONE = 1, LATENCY = {{ SCORING_LATENCY }};
{% if p.has_table %}
  reg [STEP_BITS-1:0] chunks;

  always @(posedge clk_i) chunks <= ONE << (code_stages_i - CHUNK_STAGES[CODE_STAGES_BITS-1:0]);

  wire unused_payload = ^code_payload_i[CODE_PAYLOAD_BITS-1:NR_COUNT_BITS];
{%- else %}
  wire [STEP_BITS-1:0] chunks = {{ 1usize << (self::downlink_stages(p.core) - 3) }};
{%- endif %}

  reg [STEP_BITS-1:0] step_q;
  reg [ADDING:1] reading_q;
  reg scored_q;

  wire foreign = out_reject_i && out_addressed_i;  // the word seems to be another user's
  wire scoring = out_scored_o && in_valid_i && !in_failed_i && !scored_q;
  wire [CHUNK_BITS-1:0] chunk = step_q[CHUNK_BITS-1:0];

  assign out_valid_o = in_valid_i && !scoring;
  assign in_reject_o = out_reject_i && (out_scored_o || !foreign);

  always @(posedge clk_i) begin
    out_scored_o <= rst_ni && !out_accept_i && (out_scored_o || foreign);
    scored_q <= out_scored_o && !out_reject_i && (scored_q || (step_q + ONE == chunks + LATENCY));
    step_q <= scoring ? (step_q + ONE) : FIRST;
    reading_q <= {reading_q[ADDING-1:1], scoring && (step_q < chunks)};
  end

  // The LLRs of the block in the engine. Each chunk follows its number by a cycle.
  wire [CHUNK*Q-1:0] llrs;
{%- if p.core.in_memory() %}
  reg slot_q;  // the half of the memory that the input fills

  always @(posedge clk_i) slot_q <= rst_ni && (slot_q ^ in_taken_i);

  wire [STAGES-CHUNK_STAGES-1:0] read_chunk = {% if self::downlink_stages(p.core) < p.core.stages() %}{ {(STAGES - DOWNLINK_STAGES) {1'b0}}, chunk}{% else %}chunk{% endif %};
{%- if let Some(writes) = p.core.writes() && writes.places(p.core.own()) > p.core.length() %}
  wire unused_rows = ^in_rows_i;  // the engine's memories have more rows than the code
{%- endif %}

  row_memory #(.BITS(Q), .CHUNK(CHUNK)) u_channel (
      .write_i(in_write_i), .write_slot_i(slot_q), .group_i(in_rows_i[STAGES-$clog2(WRITE_ROWS)-1:0]),
      .data_i(in_row_llrs_i), .read_slot_i(~slot_q), .chunk_i(read_chunk), .data_o(llrs), .*
  );
{%- else %}

  plane_copy #(.CHUNK(CHUNK), .CHUNK_BITS(CHUNK_BITS)) u_channel (.take_i(in_taken_i), .planes_i(in_llrs_i), .*);
{%- endif %}

  reencoder #(.CHUNK(CHUNK), .CHUNK_BITS(CHUNK_BITS)) u_reencoder (
      .word_i(in_word_i), .last_chunk_i?(chunks[CHUNK_BITS-1:0] - ONE[CHUNK_BITS-1:0]), .*
  );

  magnitude_sum #(.CHUNK(CHUNK), .SUM_BITS(GUARD_METRIC_BITS)) u_wrong (.all_i(1'b0), .sum_o(part), .*);

  wire starting = scoring && (step_q == FIRST);

  always @(posedge clk_i) begin
    if (starting) out_metric_o <= {GUARD_METRIC_BITS{1'b0}};
    else if (reading_q[ADDING]) out_metric_o <= out_metric_o + part;
  end

  rnti_scale #(.CHUNK(CHUNK)) u_scale (
      .clear_i(starting), .incomplete_i(reading_q[1]), .add_i(reading_q[1]),
      .payload_bits_i?(code_payload_i[NR_COUNT_BITS-1:0]), .unit_o(out_unit_o), .*
  );
endmodule
