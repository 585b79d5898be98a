// One bit plane of the frame that is being loaded. Each beat has its place, whatever the frame's length.
module {{ p.name }}_buffer (
    input  wire clk_i,
    input  wire [{{ p.n / p.core.lanes() - 1 }}:0] take_i,  // one-hot
    input  wire [{{ p.core.lanes() - 1 }}:0] beat_i,
    output reg  [{{ p.n - 1 }}:0] data_o
);
  localparam LANES = {{ p.core.lanes() }};
  localparam BEATS = {{ p.n }} / LANES;
  localparam GROUP = {{ verilog::loop_length(p.n / p.core.lanes()) }};  // tools limit the passes of one loop

  genvar g;
  generate
    for (g = 0; g < BEATS; g = g + GROUP) begin : g_group
      integer i;
      always @(posedge clk_i) for (i = g; i < g + GROUP; i = i + 1) if (take_i[i]) data_o[i*LANES+:LANES] <= beat_i;
    end
  endgenerate
endmodule
