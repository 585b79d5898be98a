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

    input  wire [RNTIS*RNTI_BITS-1:0] in_rnti_i,  // our RNTIs
    input  wire [GUARD_UNIT_BITS-1:0] in_unit_i,  // of the margins
    input  wire [GUARD_METRIC_BITS-1:0] in_metric_i,  // of the word, from two cycles before its verdict
{%- if p.has_unscored_words %}
    input  wire in_scored_i,  // the word has a metric
{%- endif %}

    // The checker's verdicts. After another user's word, it tests no word for four cycles.
    input  wire out_accept_i,
    input  wire out_reject_i,
    input  wire out_addressed_i,  // the word passes the unmasked CRC bits
    input  wire [RNTI_BITS-1:0] out_word_rnti_i,  // the RNTI that such a word carries
    output reg  out_refuse_o
);
  localparam BOUND_BITS = GUARD_METRIC_BITS + 2;

  wire foreign = out_reject_i && out_addressed_i{% if p.has_unscored_words %} && in_scored_i{% endif %};  // the word seems to be another user's

  // Whether two or more bits are set.
  function several(input [RNTI_BITS-1:0] bits);
    reg any;
    integer at;
    begin
      {several, any} = 2'b00;
      for (at = 0; at < RNTI_BITS; at = at + 1) {several, any} = {several | (any & bits[at]), any | bits[at]};
    end
  endfunction

  wire [RNTIS-1:0] near;  // the word's RNTI differs from ours in one bit at most

  genvar j;
  generate
    for (j = 0; j < RNTIS; j = j + 1) begin : g_rnti
      assign near[j] = !several(out_word_rnti_i ^ in_rnti_i[j*RNTI_BITS+:RNTI_BITS]);
    end
  endgenerate

  reg [2:1] foreign_q;
  reg near_q;
  reg has_bound_q;  // the block has had a foreign word
  reg [GUARD_METRIC_BITS-1:0] metric_q;
  reg [BOUND_BITS-1:0] limit_q, bound_q;  // the latest foreign word's limit, and the block's least

  // The margin is at most twice the foreign word's metric, so a frame without noise gets none.
  wire [BOUND_BITS-1:0] unit = { {(BOUND_BITS - GUARD_UNIT_BITS){1'b0}}, in_unit_i};
  wire [BOUND_BITS-1:0] metric = {2'b00, metric_q};
  wire [BOUND_BITS-1:0] margin = near_q ? (unit - (unit >> 2)) : (unit << 1);
  wire [BOUND_BITS-1:0] most_margin = metric << 1;

  always @(posedge clk_i) begin
    if (!rst_ni || out_accept_i) begin
      foreign_q <= 2'b00;
      has_bound_q <= 1'b0;
      out_refuse_o <= 1'b0;
    end else begin
      foreign_q <= {foreign_q[1], foreign};
      has_bound_q <= has_bound_q || foreign_q[2];
      out_refuse_o <= has_bound_q && (metric > bound_q);
    end

    near_q   <= |near;
    metric_q <= in_metric_i;
    limit_q  <= metric + ((margin < most_margin) ? margin : most_margin);
    if (foreign_q[2] && (!has_bound_q || (limit_q < bound_q))) bound_q <= limit_q;
  end

`ifndef SYNTHESIS
  assert the_bound_is_ready_for_each_word (.holds_i(!(foreign && (|foreign_q))), .*);
`endif
endmodule
