// A shift register that delays its input by CYCLES, which may be 0.
module delay #(
    parameter WIDTH = 1,
    parameter CYCLES = 1
) (
    input  wire clk_i,
    input  wire [WIDTH-1:0] data_i,
    output wire [WIDTH-1:0] data_o
);
  generate
    if (CYCLES == 0) begin : g_wire
      wire unused_clock = clk_i;
      assign data_o = data_i;
    end else begin : g_registers
      reg  [CYCLES*WIDTH-1:0] history_q;
      wire [(CYCLES+1)*WIDTH-1:0] history = {history_q, data_i};
      always @(posedge clk_i) history_q <= history[CYCLES*WIDTH-1:0];
      assign data_o = history[CYCLES*WIDTH+:WIDTH];
    end
  endgenerate
endmodule
