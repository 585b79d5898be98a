// Decides a single-parity-check node, in which only the first position is frozen. Its codeword is the signs
// of its LLRs; if their parity is odd, the first of the weakest LLRs is flipped. The bits follow the LLRs
// by LEVELS + PERIOD + 2 cycles.
module sc_parity #(
    parameter LEVELS = 0,  // log2 of the node's lanes
    parameter PERIOD = 4,  // the beats that the node takes
    parameter integer START = 0  // the value of time_i at its first beat, modulo PERIOD
) (
    input  wire clk_i,
    input  wire [TIME_BITS-1:0] time_i,
    input  wire [(SCALED_BITS<<LEVELS)-1:0] llrs_i,
    output reg  [(1<<LEVELS)-1:0] bits_o
);
  localparam WIDTH = 1 << LEVELS;
  localparam KEY_BITS = M + LEVELS + 1;  // a magnitude above its lane's number, which breaks ties
  localparam integer LAST = PERIOD - 1, BEFORE_FIRST = START + LEVELS - 1;

  // A binary tree with a register at each level. Node k is the weaker of nodes 2k and 2k + 1.
  wire [KEY_BITS-1:0] keys[1:2*WIDTH-1];
  wire [2*WIDTH-1:1] parities;
  wire [WIDTH-1:0] signs = parities[WIDTH+:WIDTH];

  genvar k;
  generate
    for (k = 1; k < 2 * WIDTH; k = k + 1) begin : g_node
      if (k >= WIDTH) begin : g_lane
        localparam integer LANE = k - WIDTH;
        assign {parities[k], keys[k]} = {llrs_i[LANE*SCALED_BITS+:SCALED_BITS], LANE[LEVELS:0]};
      end else begin : g_weaker
        reg [KEY_BITS-1:0] key_q;
        reg parity_q;
        always @(posedge clk_i) begin
          key_q <= (keys[2*k+1][KEY_BITS-1-:M] < keys[2*k][KEY_BITS-1-:M]) ? keys[2*k+1] : keys[2*k];
          parity_q <= parities[2*k] ^ parities[2*k+1];
        end
        assign {parities[k], keys[k]} = {parity_q, key_q};
      end
    end
  endgenerate

  // The search over the beats.
  reg [TIME_BITS-1:0] beat_q, weakest_beat_q;
  reg [KEY_BITS-1:0] weakest_q;
  reg first_q, odd_q;

  // Its outcome, which is held while the bits leave.
  reg [TIME_BITS-1:0] leaving_beat_q, flip_beat_q;
  reg [WIDTH-1:0] flip_q;

  wire [TIME_BITS-1:0] beat_d = (time_i - BEFORE_FIRST[TIME_BITS-1:0]) & LAST[TIME_BITS-1:0];

  sc_delay #(.WIDTH(WIDTH), .CYCLES(LEVELS + PERIOD + 1)) u_signs (.data_i(signs), .data_o(leaving_signs), .*);

  always @(posedge clk_i) begin : search
    integer lane;
    {leaving_beat_q, beat_q, first_q} <= {beat_q, beat_d, !(|beat_d)};
    if (first_q || (keys[1] < weakest_q)) {weakest_q, weakest_beat_q} <= {keys[1], beat_q};
    odd_q <= (odd_q && !first_q) ^ parities[1];

    if (first_q) begin
      flip_beat_q <= weakest_beat_q;
      for (lane = 0; lane < WIDTH; lane = lane + 1) flip_q[lane] <= odd_q && (weakest_q[LEVELS:0] == lane[LEVELS:0]);
    end
    bits_o <= leaving_signs ^ (flip_q & {WIDTH{leaving_beat_q == flip_beat_q}});
  end
endmodule
