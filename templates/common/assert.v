// An invariant, which its instance names: holds_i is set in every cycle after the first reset.
// Simulators stop where it breaks, and formal tools that define FORMAL prove it. A synthesis tool
// that does not define SYNTHESIS sees only a register that drives nothing, and removes it.
module assert (
    input  wire clk_i,
    input  wire rst_ni,
    input  wire holds_i
);
`ifndef SYNTHESIS
  reg armed_q;
  initial armed_q = 1'b0;

  always @(posedge clk_i) if (!rst_ni) armed_q <= 1'b1;

`ifdef FORMAL
  always @* if (armed_q && rst_ni) assert (holds_i);
`else
  // synthesis translate_off
  always @(posedge clk_i) if (armed_q && rst_ni && !holds_i) $fatal(1, "ASSERTION %m");
  // synthesis translate_on
`endif
`endif
endmodule
