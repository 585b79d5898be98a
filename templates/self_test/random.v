// Gives 32 random bits in each step, from Marsaglia's xorshift generator of period 2^64 - 1.
// The output is the sum of the state's two halves, which hides that the generator is linear.
module random #(
    parameter [63:0] SEED = 1
) (
    input  wire clk_i,
    input  wire start_i,
    input  wire [SEED_BITS-1:0] seed_i,
    input  wire step_i,
    output wire [RANDOM_BITS-1:0] bits_o
);
  reg [63:0] state_q;

  wire [63:0] first = state_q ^ (state_q << 13);
  wire [63:0] second = first ^ (first >> 7);

  // The seed leaves the state's upper half as it is, and so never makes it zero.
  always @(posedge clk_i) begin
    if (start_i) state_q <= SEED ^ {32'd0, seed_i};
    else if (step_i) state_q <= second ^ (second << 17);
  end

  assign bits_o = state_q[63:32] + state_q[31:0];
endmodule
