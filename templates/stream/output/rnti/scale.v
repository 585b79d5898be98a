// Measures the scale of a downlink block, in which the RNTI guard sets its margins: the sum of the
// negative LLRs' magnitudes, divided by the number of payload and CRC bits. Shortened bits are
// positive, so they do not count.
//
// The result is ready {{ self::sum_bits(p.core) + 2 }} cycles after the last LLRs.
module rnti_scale #(
    parameter CHUNK = 8
) (
    input  wire clk_i,

    input  wire clear_i,
    input  wire incomplete_i,  // this is set from the first LLRs to the last, also in any gaps between them
    input  wire add_i,
    input  wire [CHUNK*Q-1:0] llrs_i,  // in sign and magnitude
{%- if p.has_table %}
    input  wire [NR_COUNT_BITS-1:0] payload_bits_i,
{%- endif %}
    output wire [GUARD_UNIT_BITS-1:0] unit_o
);
  localparam STEP_BITS = 5;
  localparam [STEP_BITS-1:0] STEPS = SCALE_SUM_BITS, ONE = 1;
{% if p.has_table %}
  reg [NR_COUNT_BITS-1:0] divisor;

  always @(posedge clk_i) divisor <= NR_CRC_BITS[NR_COUNT_BITS-1:0] + nr_padded(payload_bits_i);
{%- else %}
  wire [NR_COUNT_BITS-1:0] divisor = {{ p.core.own().code().payload_bits() + p.core.own().code().check_bits() }};  // the payload and CRC bits
{%- endif %}

  reg [SCALE_SUM_BITS-1:0] part, part_q, sum_q;
  reg [NR_COUNT_BITS-1:0] remainder_q;
  reg [STEP_BITS-1:0] steps_q;
  reg incomplete_q, add_q;
  integer lane;

  always @* begin
    part = {SCALE_SUM_BITS{1'b0}};
    for (lane = 0; lane < CHUNK; lane = lane + 1) begin
      part = part
          + { {(SCALE_SUM_BITS - Q + 1){1'b0}}, llrs_i[lane*Q+:Q-1] & {(Q - 1){llrs_i[lane*Q+Q-1]}}};
    end
  end

  // The division takes a cycle for each bit. The quotient moves into sum_q as the dividend leaves it.
  wire [NR_COUNT_BITS:0] partial = {remainder_q, sum_q[SCALE_SUM_BITS-1]};
  wire [NR_COUNT_BITS:0] difference = partial - {1'b0, divisor};
  wire fits = !difference[NR_COUNT_BITS];

  always @(posedge clk_i) begin
    {incomplete_q, add_q} <= {incomplete_i, add_i};
    part_q <= part;
    if (clear_i) begin
      sum_q <= {SCALE_SUM_BITS{1'b0}};
      remainder_q <= {NR_COUNT_BITS{1'b0}};
      steps_q <= {STEP_BITS{1'b0}};
    end else if (add_q) begin
      sum_q   <= sum_q + part_q;
      steps_q <= STEPS;
    end else if ((|steps_q) && !incomplete_q) begin
      sum_q <= {sum_q[SCALE_SUM_BITS-2:0], fits};
      remainder_q <= fits ? difference[NR_COUNT_BITS-1:0] : partial[NR_COUNT_BITS-1:0];
      steps_q <= steps_q - ONE;
    end
  end

  assign unit_o = sum_q[GUARD_UNIT_BITS-1:0];
endmodule
