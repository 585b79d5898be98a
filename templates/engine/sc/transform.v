// Turns the engine's codeword x back into the word u, with the polar transform, which is its own inverse.
// In both, lane j of beat t holds position t + BEATS * j.
module sc_transform #(
    parameter integer START = 0  // the value of time_i at a frame's first beat
) (
    input  wire clk_i,
    input  wire [TIME_BITS-1:0] time_i,
    input  wire [LANES-1:0] bits_i,
    output wire [LANES-1:0] bits_o
);
  localparam LANE_CYCLES = (LANES_LOG2 + 1) / 2;

  wire [LANES-1:0] bits[0:LANE_CYCLES+BEATS_LOG2];
  wire unused_time = ^time_i;

  assign bits[0] = bits_i;
  assign bits_o  = bits[LANE_CYCLES+BEATS_LOG2];

  genvar k;
  generate
    // The stages that pair two lanes take a cycle for every two.
    for (k = 0; k < LANE_CYCLES; k = k + 1) begin : g_lanes
      reg [LANES-1:0] bits_q, bits_d;
      integer span, i;

      always @* begin
        bits_d = bits[k];
        for (span = 1 << (2 * k); (span < LANES) && (span < (4 << (2 * k))); span = span * 2) begin
          for (i = 0; i < LANES; i = i + 1) if ((i & span) == 0) bits_d[i] = bits_d[i] ^ bits_d[i|span];
        end
      end

      always @(posedge clk_i) bits_q <= bits_d;

      assign bits[k+1] = bits_q;
    end

    // A stage that pairs two beats waits for the later one, and adds it to the earlier.
    for (k = 0; k < BEATS_LOG2; k = k + 1) begin : g_beats
      localparam integer SPAN = 1 << k, BEFORE_FIRST = START + LANE_CYCLES + SPAN + k - 2;

      wire [LANES-1:0] earlier;
      reg [LANES-1:0] bits_q;
      reg is_later_q;

      sc_delay #(.WIDTH(LANES), .CYCLES(SPAN)) u_earlier (.data_i(bits[LANE_CYCLES+k]), .data_o(earlier), .*);

      always @(posedge clk_i) begin
        is_later_q <= |((time_i - BEFORE_FIRST[TIME_BITS-1:0]) & SPAN[TIME_BITS-1:0]);
        bits_q <= earlier ^ (bits[LANE_CYCLES+k] & {LANES{is_later_q}});
      end

      assign bits[LANE_CYCLES+k+1] = bits_q;
    end
  endgenerate
endmodule
