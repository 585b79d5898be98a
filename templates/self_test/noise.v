// One lane's LLR of a bit under BPSK and Gaussian noise, by inverting the distribution.
//
// The leading zeros of a random number choose an octave of the tail's probability, and five more
// bits a step within it. A ROM holds each step's middle. The last octave stands for all that lies
// beyond {{ "{:.1}"|format(p.last_octave_begins()) }} deviations, and no sample exceeds {{ "{:.1}"|format(p.largest()) }}. A signal's number is its step in the pipeline.
module noise #(
    parameter [63:0] SEED = 1
) (
    input  wire clk_i,
    input  wire start_i,
    input  wire [31:0] seed_i,

    // The LLR of a zero, in 1/{{ 1 << LEVEL_FRACTION }} of a step of the decoder's input.
    input  wire [15:0] mean_i,
    input  wire [15:0] deviation_i,

    input  wire step_i,
    input  wire bit5_i,
    output reg  [{{ p.core.lane_bits() - 1 }}:0] llr6_o
);
  localparam OCTAVES = {{ OCTAVES }};
  localparam OCTAVE_BITS = 5, STEP_BITS = 5;
  localparam SAMPLE_BITS = 13, SAMPLE_FRACTION = {{ SAMPLE_FRACTION }};
  localparam FRACTION = SAMPLE_FRACTION + {{ LEVEL_FRACTION }};
  localparam SUM_BITS = 32;
  localparam W = {{ p.core.lane_bits() }};
  localparam [SUM_BITS-1:0] HALF = 1 << (FRACTION - 1), MOST = (1 << (W - 1)) - 1;

  wire [31:0] bits0;

  random #(.SEED(SEED)) random (
      .clk_i(clk_i), .start_i(start_i), .seed_i(seed_i), .step_i(step_i), .bits_o(bits0));

  reg [31:0] bits1_q;
  reg [OCTAVE_BITS-1:0] octave1;
  reg [OCTAVE_BITS+STEP_BITS-1:0] address2_q;
  reg [SAMPLE_BITS-1:0] sample3_q;
  reg [SUM_BITS-1:0] size4_q;
  reg signed [SUM_BITS-1:0] sum5_q;
  reg [4:2] negative_q;
  integer i;

  always @* begin
    octave1 = OCTAVES - 1;
    for (i = OCTAVES - 2; i >= 0; i = i - 1) if (bits1_q[31-i]) octave1 = i[OCTAVE_BITS-1:0];
  end

  wire [SUM_BITS-1:0] mean = { {(SUM_BITS - 16 - SAMPLE_FRACTION){1'b0}}, mean_i, {SAMPLE_FRACTION{1'b0}}};
  wire signed [SUM_BITS-1:0] rounded5 = sum5_q >>> FRACTION;
  wire [W-1:0] llr5 = (rounded5 > $signed(MOST)) ? MOST[W-1:0] : (rounded5 < -$signed(MOST)) ? -MOST[W-1:0] : rounded5[W-1:0];
  wire unused_bits = ^bits1_q;

  always @(posedge clk_i) begin
    if (step_i) begin
      bits1_q <= bits0;
      address2_q <= {octave1, bits1_q[STEP_BITS:1]};
      negative_q <= {negative_q[3:2], bits1_q[0]};
      size4_q <= { {(SUM_BITS - SAMPLE_BITS){1'b0}}, sample3_q} * { {(SUM_BITS - 16){1'b0}}, deviation_i};
      sum5_q <= negative_q[4] ? (mean + HALF - size4_q) : (mean + HALF + size4_q);
      llr6_o <= bit5_i ? -llr5 : llr5;
    end
  end

  always @(posedge clk_i) begin
    if (step_i) begin
      case (address2_q)
{%- for sample in p.samples() %}
        10'd{{ loop.index0 }}: sample3_q <= 13'd{{ sample }};
{%- endfor %}
        default: sample3_q <= 13'd0;
      endcase
    end
  end
endmodule
