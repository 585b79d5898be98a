// Reads two bits of the engine's word in each cycle, for the checker or for the confidence meter. The bits follow
// their positions by three cycles.
module word_reader (
    input  wire clk_i,

    input  wire [N-1:0] in_word_i,

    input  wire [2*STAGES-1:0] out_checked_positions_i,
    input  wire out_measuring_i,  // the meter's pair of neighbours is read in place of those positions
    input  wire [PAIR_BITS-1:0] out_measured_pair_i,
    output wire [1:0] out_bits_o
);
  localparam LOW_BITS = 4;  // of a position in a group
  localparam GROUP = 1 << LOW_BITS;

  genvar i, g;
  generate
    for (i = 0; i < 2; i = i + 1) begin : g_lane
      localparam [0:0] LANE = i;

      reg [STAGES-1:0] position_s1;
      reg [STAGES-1:LOW_BITS] group_s2;
      reg [N/GROUP-1:0] picks_s2;
      reg bit_s3;

      wire [N/GROUP-1:0] picks_s1;

      for (g = 0; g < N / GROUP; g = g + 1) begin : g_group
        wire [GROUP-1:0] bits = in_word_i[g*GROUP+:GROUP];

        assign picks_s1[g] = bits[position_s1[LOW_BITS-1:0]];
      end

      always @(posedge clk_i) begin
        position_s1 <= out_measuring_i ? {out_measured_pair_i, LANE} : out_checked_positions_i[i*STAGES+:STAGES];
        {group_s2, picks_s2} <= {position_s1[STAGES-1:LOW_BITS], picks_s1};
        bit_s3 <= picks_s2[group_s2];
      end

      assign out_bits_o[i] = bit_s3;
    end
  endgenerate
endmodule
