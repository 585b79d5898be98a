// Keeps the history of two searches, and offers the checker the paths of the earlier, the best first.
// If it rejects all that it may test, path 0 comes again as a failure.
//
// A path's word is traced from its end, 32 positions a cycle.
module scl_tracer (
    input  wire clk_i,
    input  wire rst_ni,

    // The search that runs.
    input  wire write_i,
    input  wire [MASK_INDEX_BITS-1:0] block_i,
    input  wire [{{ p.spec.paths() * (32 + p.path_bits()) - 1 }}:0] history_i,

    // It has ended.
    output wire idle_o,
    input  wire start_i,
    input  wire skip_i,  // there is no word to trace
    input  wire informed_i,  // if not, no path is trusted
{%- if p.shares_tests() %}
    input  wire test_used_i,  // belief propagation has used one of the block's CRC tests
{%- endif %}
{%- if p.programmable() %}
    input  wire [3:0] stages_i,
{%- endif %}

    output wire valid_o,
    output reg  failed_o,
    output reg  [N-1:0] word_o,
    output reg  [{{ p.path_bits() - 1 }}:0] path_o,
    input  wire accept_i,
    input  wire reject_i
);
{% include "engine/scl/sizes.v" %}
  localparam BLOCK = 32;
  localparam BLOCK_BITS = {{ p.mask_index_bits() }};
  localparam RECORD_BITS = BLOCK + PATH_BITS;
  localparam [3:0] BLOCK_LEVEL = 5;
  localparam [BLOCK_BITS-1:0] FIRST_BLOCK = 0, ONE_BLOCK = 1;
  localparam [PATH_BITS-1:0] BEST = 0, ONE = 1;
  localparam [PATH_BITS-1:0] LAST_TESTED = {{ p.tests_left(0) - 1 }};

  localparam [2:0] IDLE = 3'd0;
  localparam [2:0] READING = 3'd1;
  localparam [2:0] ARRIVING = 3'd2;  // the first block is on its way
  localparam [2:0] SETTLING = 3'd3;  // a checker wants its word a cycle early
  localparam [2:0] OFFERING = 3'd4;

  reg [2:0] state_q;
  reg slot_q;  // which the search writes
  reg arrives_q;
  reg [BLOCK_BITS-1:0] block_q, last_block_q;
  reg [PATH_BITS-1:0] ancestor_q;

  wire [BLOCK_BITS-1:0] last_block = ~({BLOCK_BITS{1'b1}} << ({% if p.programmable() %}stages_i{% else %}4'd{{ p.stages }}{% endif %} - BLOCK_LEVEL));
  wire [PATHS*RECORD_BITS-1:0] history;
  wire [RECORD_BITS-1:0] records[0:(1<<PATH_BITS)-1];

  {{ p.ram(p.spec.paths() * (32 + p.path_bits()), p.mask_index_bits() + 1) }} histories (
      .clk_i          (clk_i),
      .write_i        (write_i),
      .write_address_i({slot_q, block_i}),
      .data_i         (history_i),
      .read_address_i ({~slot_q, block_q}),
      .data_o         (history)
  );

  genvar j;
  generate
    for (j = 0; j < (1 << PATH_BITS); j = j + 1) begin : g_record
      assign records[j] = history[(j%PATHS)*RECORD_BITS+:RECORD_BITS];
    end
  endgenerate

  wire [RECORD_BITS-1:0] record = records[ancestor_q];

{%- if p.shares_tests() %}
  wire last_test = path_o == (test_used_i ? (LAST_TESTED - ONE) : LAST_TESTED);
{%- else %}
  wire last_test = path_o == LAST_TESTED;
{%- endif %}

  assign idle_o  = state_q == IDLE;
  assign valid_o = state_q == OFFERING;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q <= IDLE;
      slot_q  <= 1'b0;
    end else begin
      case (state_q)
        IDLE: if (start_i) state_q <= skip_i ? OFFERING : READING;
        READING: if (block_q == FIRST_BLOCK) state_q <= ARRIVING;
        ARRIVING: state_q <= SETTLING;
        SETTLING: state_q <= OFFERING;
        default: if (accept_i || reject_i) state_q <= accept_i ? IDLE : READING;
      endcase
      if (start_i) slot_q <= ~slot_q;
    end

    if (idle_o) begin
      failed_o <= skip_i || !informed_i{% if p.shares_tests() && p.tests_left(1) == 0 %} || test_used_i{% endif %};
      path_o <= BEST;
      last_block_q <= last_block;
    end else if (reject_i) begin
      failed_o <= last_test;
      path_o <= last_test ? BEST : (path_o + ONE);
    end

    block_q <= idle_o ? last_block : (state_q == READING) ? (block_q - ONE_BLOCK) : last_block_q;
    arrives_q <= state_q == READING;
    ancestor_q <= arrives_q ? record[BLOCK+:PATH_BITS] : path_o;
    if (arrives_q) word_o <= {% if p.n > 32 %}{word_o[N-BLOCK-1:0], record[0+:BLOCK]}{% else %}record[0+:N]{% endif %};
  end

`ifndef SYNTHESIS
  {{ p.assert("a_failure_is_never_rejected", "!(valid_o && failed_o && reject_i)") }}
  {{ p.assert("only_an_offered_word_gets_a_verdict", "valid_o || !(accept_i || reject_i)") }}
`endif
endmodule
