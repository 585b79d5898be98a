// Keeps a downlink frame that was sent to another user from passing for ours.
//
// The codewords of two RNTIs can differ in few positions, so the engine may offer both the word that
// was sent and a neighbour of it that passes our CRC. A rejected word that passes the eight CRC bits
// that no RNTI masks is probably another user's. After such a word, this module has the checker
// refuse every word of the block whose metric is worse by more than a margin.
//
// A word's metric is the sum of the LLR magnitudes whose signs disagree with its codeword.
module {{ p.name }}_rnti_guard (
    input  wire clk_i,
    input  wire rst_ni,

    input  wire [{{ 16 * p.rntis() - 1 }}:0] rnti_i,  // ours
    input  wire [{{ p.unit_bits() - 1 }}:0] unit_i,  // of the margins
    input  wire [{{ p.metric_bits() - 1 }}:0] metric_i,  // of the word, from two cycles before its verdict

    // The checker's verdicts. It tests the next word four cycles after foreign_i at the earliest.
    input  wire accept_i,
    input  wire foreign_i,  // it rejects a word that passes the unmasked CRC bits
    input  wire [15:0] word_rnti_i,  // the RNTI that such a word carries
    output reg  refuse_o
);
  localparam RNTIS = {{ p.rntis() }};
  localparam RNTI_BITS = 16;
  localparam UNIT_BITS = {{ p.unit_bits() }};
  localparam METRIC_BITS = {{ p.metric_bits() }};
  localparam BOUND_BITS = METRIC_BITS + 2;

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
      assign near[j] = !several(word_rnti_i ^ rnti_i[j*RNTI_BITS+:RNTI_BITS]);
    end
  endgenerate

  reg [2:1] foreign_q;
  reg near_q, armed_q;
  reg [METRIC_BITS-1:0] metric_q;
  reg [BOUND_BITS-1:0] limit_q, bound_q;  // of the last foreign word, and the least of the block

  // The margin is at most twice the foreign word's metric, so a frame without noise gets none.
  wire [BOUND_BITS-1:0] unit = { {(BOUND_BITS - UNIT_BITS){1'b0}}, unit_i};
  wire [BOUND_BITS-1:0] metric = {2'b00, metric_q};
  wire [BOUND_BITS-1:0] margin = near_q ? (unit - (unit >> 2)) : (unit << 1);
  wire [BOUND_BITS-1:0] most_margin = metric << 1;

  always @(posedge clk_i) begin
    if (!rst_ni || accept_i) begin
      foreign_q <= 2'b00;
      armed_q   <= 1'b0;
      refuse_o  <= 1'b0;
    end else begin
      foreign_q <= {foreign_q[1], foreign_i};
      armed_q   <= armed_q || foreign_q[2];
      refuse_o  <= armed_q && (metric > bound_q);
    end

    near_q   <= |near;
    metric_q <= metric_i;
    limit_q  <= metric + ((margin < most_margin) ? margin : most_margin);
    if (foreign_q[2] && (!armed_q || (limit_q < bound_q))) bound_q <= limit_q;
  end

`ifndef SYNTHESIS
  {{ p.assert("the_bound_is_ready_for_each_word", "!(foreign_i && (|foreign_q))") }}
`endif
endmodule
