// Decides a repetition node, in which only the last position is not frozen. All bits of its codeword are
// equal: they are 1 if the sum of the node's LLRs is negative. They follow the LLRs by LEVELS + PERIOD + 2 cycles.
module sc_repetition #(
    parameter LEVELS = 0,  // log2 of the node's lanes
    parameter PERIOD = 2,  // the beats that the node takes
    parameter integer START = 0  // the value of time_i at its first beat, modulo PERIOD
) (
    input  wire clk_i,
    input  wire [TIME_BITS-1:0] time_i,
    input  wire [(SCALED_BITS<<LEVELS)-1:0] llrs_i,
    output wire [(1<<LEVELS)-1:0] bits_o
);
  localparam SUM_BITS = SCALED_BITS + LEVELS + $clog2(PERIOD);
  localparam integer LAST = PERIOD - 1, DONE = START + LEVELS;
  localparam [M:0] OFFSET = 1 << M;  // makes each term positive, so the sum's top bit is its inverted sign

  reg [(SCALED_BITS<<LEVELS)-1:0] terms_q;
  reg first_q, done_q, bit_q;

  wire unused_sum = ^sum;

  accumulator #(.LEVELS(LEVELS), .TERM_BITS(SCALED_BITS), .SUM_BITS(SUM_BITS)) u_sum (
      .valid_i(1'b1), .first_i(first_q), .terms_i(terms_q), .total_o(sum), .*
  );

  always @(posedge clk_i) begin : add
    integer lane;
    reg [M:0] magnitude;
    for (lane = 0; lane < (1 << LEVELS); lane = lane + 1) begin
      magnitude = {1'b0, llrs_i[lane*SCALED_BITS+:M]};
      if (llrs_i[lane*SCALED_BITS+M]) terms_q[lane*SCALED_BITS+:SCALED_BITS] <= OFFSET - magnitude;
      else terms_q[lane*SCALED_BITS+:SCALED_BITS] <= OFFSET | magnitude;
    end
    first_q <= !(|((time_i ^ START[TIME_BITS-1:0]) & LAST[TIME_BITS-1:0]));
    done_q  <= !(|((time_i ^ DONE[TIME_BITS-1:0]) & LAST[TIME_BITS-1:0]));
    if (done_q) bit_q <= !sum[SUM_BITS-1];
  end

  assign bits_o = {(1 << LEVELS){bit_q}};
endmodule
