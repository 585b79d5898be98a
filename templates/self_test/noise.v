// Makes the LLR of one bit under BPSK and Gaussian noise, by inverting the noise's distribution.
//
// The leading zeros of a random number choose an octave of the tail's probability, and five more
// bits choose a step within that octave. A ROM holds the size of the noise at the middle of each step.
// The last octave stands for all that lies beyond {{ "{:.1}"|format(p.last_octave_begins()) }} deviations, and no sample exceeds {{ "{:.1}"|format(p.largest()) }}.
module noise #(
    parameter [63:0] SEED = 1
) (
    input  wire clk_i,
    input  wire start_i,
    input  wire [SEED_BITS-1:0] seed_i,

    // The distribution of the LLR of a zero, in 1/{{ 1 << LEVEL_FRACTION }} of a step of the decoder's input.
    input  wire [LEVEL_BITS-1:0] mean_i,
    input  wire [LEVEL_BITS-1:0] deviation_i,

    input  wire step_i,  // advances the pipeline
    input  wire bit_i,   // its LLR comes after the next step
    output reg  [LANE_BITS-1:0] llr_o
);
  localparam OCTAVES = {{ OCTAVES }};
  localparam OCTAVE_BITS = 5, STEP_BITS = 5;
  localparam SAMPLE_BITS = 13, SAMPLE_FRACTION = {{ SAMPLE_FRACTION }};
  localparam FRACTION = SAMPLE_FRACTION + {{ LEVEL_FRACTION }};
  localparam SUM_BITS = 32;
  localparam [SUM_BITS-1:0] HALF = 1 << (FRACTION - 1), MOST = (1 << (LANE_BITS - 1)) - 1;

  random #(.SEED(SEED)) u_random (.bits_o(random_bits), .*);

  reg [RANDOM_BITS-1:0] random_s1_q;
  reg [OCTAVE_BITS-1:0] octave_s1;
  reg [OCTAVE_BITS+STEP_BITS-1:0] address_s2_q;
  reg [SAMPLE_BITS-1:0] sample_s3_q;
  reg [SUM_BITS-1:0] size_s4_q;
  reg signed [SUM_BITS-1:0] sum_s5_q;
  reg [4:2] negative_q;  // the sign of the noise, in stages 2 to 4
  integer i;

  always @* begin
    octave_s1 = OCTAVES - 1;
    for (i = OCTAVES - 2; i >= 0; i = i - 1) if (random_s1_q[RANDOM_BITS-1-i]) octave_s1 = i[OCTAVE_BITS-1:0];
  end

  wire [SUM_BITS-1:0] mean = { {(SUM_BITS - LEVEL_BITS - SAMPLE_FRACTION){1'b0}}, mean_i, {SAMPLE_FRACTION{1'b0}}};
  wire signed [SUM_BITS-1:0] rounded_s5 = sum_s5_q >>> FRACTION;
  wire [LANE_BITS-1:0] llr_s5 = (rounded_s5 > $signed(MOST)) ? MOST[LANE_BITS-1:0]
                              : (rounded_s5 < -$signed(MOST)) ? -MOST[LANE_BITS-1:0] : rounded_s5[LANE_BITS-1:0];
  wire unused_bits = ^random_s1_q;

  always @(posedge clk_i) begin
    if (step_i) begin
      random_s1_q <= random_bits;
      address_s2_q <= {octave_s1, random_s1_q[STEP_BITS:1]};
      negative_q <= {negative_q[3:2], random_s1_q[0]};
      size_s4_q <= { {(SUM_BITS - SAMPLE_BITS){1'b0}}, sample_s3_q}
                 * { {(SUM_BITS - LEVEL_BITS){1'b0}}, deviation_i};
      sum_s5_q <= negative_q[4] ? (mean + HALF - size_s4_q) : (mean + HALF + size_s4_q);
      llr_o <= bit_i ? -llr_s5 : llr_s5;
    end
  end

  always @(posedge clk_i) begin
    if (step_i) begin
      case (address_s2_q)
{%- for sample in p.samples() %}
        10'd{{ loop.index0 }}: sample_s3_q <= 13'd{{ sample }};
{%- endfor %}
        default: sample_s3_q <= 13'd0;
      endcase
    end
  end
endmodule
