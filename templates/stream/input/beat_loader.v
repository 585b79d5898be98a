// Holds a beat's LLRs as bit planes, for rate recovery.
module loader (
    input  wire clk_i,
    input  wire in_take_i,
    input  wire [IN_DATA_BITS-1:0] in_data_i,
    output reg  [{{ p.input_planes() * p.core.lanes() - 1 }}:0] out_beat_o
);
  localparam W = {{ p.input_planes() }};

  wire [W*LANES-1:0] beat;

  lanes lanes (.beat_i(in_data_i), .planes_o(beat));

  always @(posedge clk_i) if (in_take_i) out_beat_o <= beat;
endmodule
