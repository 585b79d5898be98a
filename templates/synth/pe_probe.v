// One R PE between registers: the yardstick for the core's critical path.
module pe_probe (
    input  wire clk_i,
    input  wire [{{ 4 * p.q - 1 }}:0] operands_i,
    output reg  [{{ 2 * p.q + 2 }}:0] results_o
);
  localparam W = {{ 2 * p.q }};

  reg  [2*W-1:0] operands_q;
  wire [  W+2:0] results;

  {{ p.name }}_pe #(
      .RIGHTWARD(1'b1),
      .OFFSET   ({{ p.q - 1 }}'d{{ p.offset_r() }})
  ) pe (
      .forward_i (operands_q[0+:W]),
      .opposing_i(operands_q[W+:W]),
      .message_o (results[0+:W]),
      .bits_o    (results[W+:2]),
      .erased_o  (results[W+2])
  );

  always @(posedge clk_i) begin
    operands_q <= operands_i;
    results_o  <= results;
  end
endmodule
