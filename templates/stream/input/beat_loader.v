// Holds a beat's LLRs as bit planes, for rate recovery.
module {{ p.name }}_loader (
    input  wire clk_i,
    input  wire take_i,
    input  wire [{{ p.core.input_bits() - 1 }}:0] beat_i,
    output reg  [{{ p.input_planes() * p.core.lanes() - 1 }}:0] llrs_o
);
  localparam LANES = {{ p.core.lanes() }};
  localparam W = {{ p.input_planes() }};

  wire [W*LANES-1:0] beat;

  {{ p.name }}_lanes lanes (.beat_i(beat_i), .planes_o(beat));

  always @(posedge clk_i) if (take_i) llrs_o <= beat;
endmodule
