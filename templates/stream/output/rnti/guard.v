// Keeps a downlink frame that was sent to another user from passing for ours.
//
// The codewords of two RNTIs can differ in few positions, so the engine may offer both the word that
// was sent and a neighbour of it that passes our CRC. A rejected word that passes the eight CRC bits
// that no RNTI masks is probably another user's. After such a word, this module has the checker
// refuse every word of the block whose metric is worse by more than a margin.
//
// A word's metric is the sum of the LLR magnitudes whose signs disagree with its codeword.
module rnti_guard (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire [{{ 16 * p.rntis() - 1 }}:0] in_rnti_i,  // ours
    input  wire [{{ p.unit_bits() - 1 }}:0] in_unit_i,  // of the margins
    input  wire [{{ p.metric_bits() - 1 }}:0] in_metric_i,  // of the word, from two cycles before its verdict

    // The checker's verdicts. It tests the next word four cycles after foreign at the earliest.
    input  wire out_accept_i,
    input  wire out_reject_i,
    input  wire in_scored_i,  // the word has a metric
    input  wire out_addressed_i,  // the word passes the unmasked CRC bits
    input  wire [15:0] out_word_rnti_i,  // the RNTI that such a word carries
    output reg  out_refuse_o
);
  localparam UNIT_BITS = {{ p.unit_bits() }};
  localparam METRIC_BITS = {{ p.metric_bits() }};
  localparam BOUND_BITS = METRIC_BITS + 2;

  wire foreign = out_reject_i && out_addressed_i && in_scored_i;

  function several(input [RNTI_BITS-1:0] bits);
    reg any;
    integer at;
    begin
      {several, any} = 2'b00;
      for (at = 0; at < RNTI_BITS; at = at + 1) {several, any} = {several | (any & bits[at]), any | bits[at]};
    end
  endfunction

  wire [RNTIS-1:0] near;  // the RNTIs differ in one bit at most

  genvar j;
  generate
    for (j = 0; j < RNTIS; j = j + 1) begin : g_rnti
      assign near[j] = !several(out_word_rnti_i ^ in_rnti_i[j*RNTI_BITS+:RNTI_BITS]);
    end
  endgenerate

  reg [2:1] foreign_q;
  reg near_q, armed_q;
  reg [METRIC_BITS-1:0] metric_q;
  reg [BOUND_BITS-1:0] limit_q, bound_q;  // of the last foreign word, and the least of the block

  // The margin is at most twice the foreign word's metric, so a frame without noise gets none.
  wire [BOUND_BITS-1:0] unit = { {(BOUND_BITS - UNIT_BITS){1'b0}}, in_unit_i};
  wire [BOUND_BITS-1:0] metric = {2'b00, metric_q};
  wire [BOUND_BITS-1:0] margin = near_q ? (unit - (unit >> 2)) : (unit << 1);
  wire [BOUND_BITS-1:0] most_margin = metric << 1;

  always @(posedge clk_i) begin
    if (!rst_ni || out_accept_i) begin
      foreign_q <= 2'b00;
      armed_q   <= 1'b0;
      out_refuse_o  <= 1'b0;
    end else begin
      foreign_q <= {foreign_q[1], foreign};
      armed_q   <= armed_q || foreign_q[2];
      out_refuse_o  <= armed_q && (metric > bound_q);
    end

    near_q   <= |near;
    metric_q <= in_metric_i;
    limit_q  <= metric + ((margin < most_margin) ? margin : most_margin);
    if (foreign_q[2] && (!armed_q || (limit_q < bound_q))) bound_q <= limit_q;
  end

`ifndef SYNTHESIS
  {{ p.assert("the_bound_is_ready_for_each_word", "!(foreign && (|foreign_q))") }}
`endif
endmodule
