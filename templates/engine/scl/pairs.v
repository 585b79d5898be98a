// Offers the bits of a leaf in the order of their lanes. A leaf of eight offers the less reliable bit of each pair.
module scl_pairs (
    input  wire clk_i,

    input  wire load_i,  // the magnitudes are those of a new leaf from the next cycle
    input  wire paired_i,  // the leaf has eight bits
    input  wire [LEAF*MAG_BITS-1:0] magnitudes_i,

    // The first bit is on offer a cycle after the magnitudes, and each further one a cycle after next_i.
    input  wire next_i,
    output reg  [MAG_BITS-1:0] magnitude_o,
    output reg  [LEAF_LEVEL-1:0] lane_o
);
  localparam TURN_BITS = LEAF_LEVEL - 1;

  reg loaded_q;
  reg [TURN_BITS-1:0] turn_q;

  wire [2*MAG_BITS-1:0] pairs[0:LEAF/2-1];

  genvar i;
  generate
    for (i = 0; i < LEAF / 2; i = i + 1) begin : g_pair
      assign pairs[i] = magnitudes_i[2*i*MAG_BITS+:2*MAG_BITS];
    end
  endgenerate

  wire [TURN_BITS-1:0] pair = paired_i ? turn_q : (turn_q >> 1);
  wire [MAG_BITS-1:0] even = pairs[pair][0+:MAG_BITS], odd = pairs[pair][MAG_BITS+:MAG_BITS];
  wire takes_odd = paired_i ? is_lower({odd, 2'b00}, {even, 2'b00}, 1'b0) : turn_q[0];

  always @(posedge clk_i) begin
    loaded_q <= load_i;
    if (loaded_q || next_i) begin
      {lane_o, magnitude_o} <= {pair, takes_odd, takes_odd ? odd : even};
      turn_q <= turn_q + 1'b1;
    end
    if (load_i) turn_q <= {TURN_BITS{1'b0}};
  end
endmodule
