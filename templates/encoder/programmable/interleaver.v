// The downlink's input interleaver (TS 38.212, 5.3.1.1), two cycles after the check bits.
//
// The words of the first pass leave a block of K bits at the top of 164, and fixed wiring puts those
// in the order of table 5.3.1.1-1. Entries below 164 - K are pruned. The table is a few rising runs,
// so each run loses a prefix, and one shift for each run closes the gaps, and leaves the block at the top.
module interleaver (
    input  wire clk_i,

    input  wire [7:0] payload_i,
    input  wire [15:0] rnti_i,

    input  wire valid_i,
    input  wire [{{ p.chunk() - 1 }}:0] word_i,
    input  wire [23:0] checks_i,  // the first lowest

    output reg  [163:0] bits_o
);
  localparam CHUNK = {{ p.chunk() }};
  localparam MOST_PAYLOAD_BITS = 140;
  localparam [7:0] LEAST_PAYLOAD = 12, MOST_PAYLOAD = 140;

  reg [7:0] pruned;  // 164 - K
  reg [MOST_PAYLOAD_BITS-1:0] payload_q;

{% let pruned = "pruned" %}{% let shifts = interleaver::pruned_after() %}{% include "stream/output/serial/runs.v" %}

  reg [BLOCK_BITS-1:0] ordered_q;

  wire [CHUNK+MOST_PAYLOAD_BITS-1:0] shifted = {word_i, payload_q};
  wire unused_shifted = ^shifted;
  wire [23:0] mask = {{ p.rnti_mask() }};
  wire [BLOCK_BITS-1:0] block = {checks_i ^ mask, payload_q} & ({BLOCK_BITS{1'b1}} << pruned);

  always @(posedge clk_i) begin
    pruned <= MOST_PAYLOAD - ((payload_i < LEAST_PAYLOAD) ? LEAST_PAYLOAD : payload_i);
    if (valid_i) payload_q <= shifted[CHUNK+:MOST_PAYLOAD_BITS];
    ordered_q <= {{ verilog::gather("block", &nr::input_order()) }};
    bits_o <=
{%- for run in 0..interleaver::runs().len() %}
        {% if loop.first %} {% else %}|{% endif %} ((ordered_q & RUN{{ run }}) << shifts_q[{{ run }}*COUNT_BITS+:COUNT_BITS])
{%- endfor %};
  end
endmodule
