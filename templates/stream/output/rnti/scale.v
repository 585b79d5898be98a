// Measures the scale of a downlink block, in which the RNTI guard sets its margins: the sum of the
// negative LLRs' magnitudes, divided by the number of payload and CRC bits. Shortened bits are
// positive, so they do not count.
//
// The LLRs come in consecutive cycles. The result is ready {{ p.sum_bits() + 2 }} cycles after the last of them.
module rnti_scale #(
    parameter CHUNK = 8
) (
    input  wire clk_i,

    input  wire clear_i,
    input  wire add_i,
    input  wire [CHUNK*{{ p.q }}-1:0] llrs_i,  // in sign and magnitude
{%- if p.programmable() %}
    input  wire [7:0] payload_bits_i,
{%- endif %}
    output wire [{{ p.unit_bits() - 1 }}:0] unit_o
);
  localparam UNIT_BITS = {{ p.unit_bits() }};
  localparam SUM_BITS = {{ p.sum_bits() }};
  localparam COUNT_BITS = 8;
  localparam STEP_BITS = 5;
  localparam [STEP_BITS-1:0] STEPS = SUM_BITS, ONE = 1;
{%- if p.programmable() %}
  localparam [COUNT_BITS-1:0] LEAST_PAYLOAD = 12, CRC_BITS = 24;  // a shorter payload is padded

  reg [COUNT_BITS-1:0] divisor;

  always @(posedge clk_i) divisor <= CRC_BITS + ((payload_bits_i < LEAST_PAYLOAD) ? LEAST_PAYLOAD : payload_bits_i);
{%- else %}

  wire [COUNT_BITS-1:0] divisor = {{ p.spec.code().payload_bits() + p.checks }};
{%- endif %}

  reg [SUM_BITS-1:0] part, part_q, sum_q;
  reg [COUNT_BITS-1:0] remainder_q;
  reg [STEP_BITS-1:0] steps_q;
  reg add_q;
  integer lane;

  always @* begin
    part = {SUM_BITS{1'b0}};
    for (lane = 0; lane < CHUNK; lane = lane + 1) begin
      part = part + { {(SUM_BITS - Q + 1){1'b0}}, llrs_i[lane*Q+:Q-1] & {(Q - 1){llrs_i[lane*Q+Q-1]}}};
    end
  end

  // Long division, a bit a cycle. The quotient moves into sum_q as the dividend leaves it.
  wire [COUNT_BITS:0] partial = {remainder_q, sum_q[SUM_BITS-1]};
  wire [COUNT_BITS:0] difference = partial - {1'b0, divisor};
  wire fits = !difference[COUNT_BITS];

  always @(posedge clk_i) begin
    add_q  <= add_i;
    part_q <= part;
    if (clear_i) begin
      sum_q <= {SUM_BITS{1'b0}};
      remainder_q <= {COUNT_BITS{1'b0}};
      steps_q <= {STEP_BITS{1'b0}};
    end else if (add_q) begin
      sum_q   <= sum_q + part_q;
      steps_q <= STEPS;
    end else if (|steps_q) begin
      sum_q <= {sum_q[SUM_BITS-2:0], fits};
      remainder_q <= fits ? difference[COUNT_BITS-1:0] : partial[COUNT_BITS-1:0];
      steps_q <= steps_q - ONE;
    end
  end

  assign unit_o = sum_q[UNIT_BITS-1:0];
endmodule
