// Traces the paths of a finished search back through its history, and offers their words in order, from path 0.
// If the checker rejects every path that it may test, path 0 is offered again as a failure.
//
// A word is traced from its end, one record in each cycle.
module scl_traceback (
    input  wire clk_i,
    input  wire rst_ni,

    // The history of the search that has ended. The records follow their index by two cycles.
    output wire [RECORD_INDEX_BITS-1:0] traced_index_o,
    input  wire [PATHS*RECORD_BITS-1:0] traced_records_i,

    // A search ends with start_i.
    output wire idle_o,
    input  wire start_i,
{%- if !p.follows %}
    input  wire skip_i,  // the block was not decoded, so a failure is offered at once
{%- endif %}
    input  wire informative_i,  // without this, no path is trusted and only the failure is offered
{%- if p.shares_tests() %}
    input  wire test_used_i,  // the cascade's first engine has used one of the block's CRC tests
{%- endif %}
{%- if p.programmable() %}
    input  wire [LEVEL_BITS-1:0] code_stages_i,
{%- endif %}

    output wire out_valid_o,
    output reg  out_failed_o,
    output reg  [N-1:0] out_word_o,
    output reg  [PATH_BITS-1:0] out_list_index_o,
    input  wire out_accept_i,
    input  wire out_reject_i
);
  localparam [PATH_BITS-1:0] FIRST_PATH = 0;
  localparam [PATH_BITS-1:0] LAST_TESTED = {{ p.tests_left(0) - 1 }};  // the last path that the CRC may test
  localparam [2:0] IDLE = 3'd0;
  localparam [2:0] READING = 3'd1;
  localparam [2:0] ARRIVING = 3'd2;  // waiting for record 0, which is read last
  localparam [2:0] SETTLING = 3'd3;  // the checker needs the word a cycle before it is valid
  localparam [2:0] OFFERING = 3'd4;

  reg [2:0] state_d, state_q;
  reg record_valid_q;
  reg [RECORD_INDEX_BITS-1:0] index_q, last_index_q;
  reg [PATH_BITS-1:0] ancestor_q;  // the number that the traced path had at the end of the record

  wire [RECORD_BITS-1:0] by_path[0:PATH_SLOTS-1];

  genvar slot;
  generate
    for (slot = 0; slot < PATH_SLOTS; slot = slot + 1) begin : g_slot
      assign by_path[slot] = traced_records_i[(slot%PATHS)*RECORD_BITS+:RECORD_BITS];
    end
  endgenerate

  wire [RECORD_BITS-1:0] record = by_path[ancestor_q];
  wire [LEVEL_BITS-1:0] record_stages = {{ p.stages() }} - SPAN_LEVEL;
  wire [RECORD_INDEX_BITS-1:0] last_index = ~({RECORD_INDEX_BITS{1'b1}} << record_stages);
  wire last_test = out_list_index_o == {% if p.shares_tests() %}(test_used_i ? (LAST_TESTED - 1'b1) : LAST_TESTED){% else %}LAST_TESTED{% endif %};

  assign idle_o = state_q == IDLE;
  assign out_valid_o = state_q == OFFERING;
  assign traced_index_o = idle_o ? last_index : (state_q == READING) ? (index_q - 1'b1) : last_index_q;

  always @* begin : next_state
    state_d = state_q;
    case (state_q)
      IDLE: if (start_i) state_d = {% if !p.follows %}skip_i ? OFFERING : {% endif %}READING;
      READING: if (index_q == {RECORD_INDEX_BITS{1'b0}}) state_d = ARRIVING;
      ARRIVING: state_d = SETTLING;
      SETTLING: state_d = OFFERING;
      default: if (out_accept_i || out_reject_i) state_d = out_accept_i ? IDLE : READING;
    endcase
  end

  always @(posedge clk_i) begin
    state_q <= rst_ni ? state_d : IDLE;

    if (idle_o) begin
      out_failed_o <= !informative_i{% if !p.follows %} || skip_i{% endif %}{% if p.shares_tests() && p.tests_left(1) == 0 %} || test_used_i{% endif %};
      out_list_index_o <= FIRST_PATH;
      last_index_q <= last_index;
    end else if (out_reject_i) begin
      out_failed_o <= last_test;
      out_list_index_o <= last_test ? FIRST_PATH : (out_list_index_o + 1'b1);
    end

    index_q <= traced_index_o;
    record_valid_q <= state_q == READING;
    ancestor_q <= record_valid_q ? record[SPAN+:PATH_BITS] : out_list_index_o;
    if (record_valid_q) out_word_o <= {% if p.core.length() > p.shape.span %}{out_word_o[N-SPAN-1:0], record[0+:SPAN]}{% else %}record[0+:N]{% endif %};
  end

`ifndef SYNTHESIS
  assert a_failure_is_never_rejected (.holds_i(!(out_valid_o && out_failed_o && out_reject_i)), .*);
  assert only_an_offered_word_gets_a_verdict (.holds_i(out_valid_o || !(out_accept_i || out_reject_i)), .*);
`endif
endmodule
