// One bit plane of the beat that is in rate recovery.
module {{ p.name }}_buffer (
    input  wire clk_i,
    input  wire take_i,
    input  wire [{{ p.core.lanes() - 1 }}:0] beat_i,
    output reg  [{{ p.core.lanes() - 1 }}:0] data_o
);
  always @(posedge clk_i) if (take_i) data_o <= beat_i;
endmodule
