// Turns a beat into planes of sign and magnitude: bit b of lane i is bit b * LANES + i.
module lanes (
    input  wire [IN_DATA_BITS-1:0] beat_i,
    output wire [{{ p.input_planes() * p.core.lanes() - 1 }}:0] planes_o
);
  localparam W = {{ p.input_planes() }};
  localparam GROUP = {{ p.core.lanes().min(32) }};  // tools limit the passes of one loop

  genvar g, i, b;
  generate
    for (g = 0; g < LANES; g = g + GROUP) begin : g_group
      for (i = g; i < g + GROUP; i = i + 1) begin : g_lane
        wire [W-1:0] message;

        lane lane (.llr_i(beat_i[i*LANE_BITS+:LANE_BITS]), .message_o(message));

        for (b = 0; b < W; b = b + 1) begin : g_bit
          assign planes_o[b*LANES+i] = message[b];
        end
      end
    end
  endgenerate
endmodule
