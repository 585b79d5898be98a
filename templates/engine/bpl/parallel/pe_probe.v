// One of the core's processing elements between registers. Reports compare the core's longest path with this one.
module pe_probe #(
    parameter Q = {{ p.core.own().quant().bits() }}
) (
    input  wire clk_i,
    input  wire [4*Q-1:0] operands_i,
    output reg  [2*Q+2:0] results_o
);
  reg  [4*Q-1:0] operands_q;
  wire [2*Q+2:0] results;

  {{ p.core.name() }}_pe #(.RIGHTWARD(1'b1), .OFFSET({{ p.offset }})) u_pe (
      .forward_i        (operands_q[0+:2*Q]),
      .opposing_i       (operands_q[2*Q+:2*Q]),
      .message_o        (results[0+:2*Q]),
      .decision_bits_o  (results[2*Q+:2]),
      .decision_erased_o(results[2*Q+2])
  );

  always @(posedge clk_i) begin
    operands_q <= operands_i;
    results_o  <= results;
  end
endmodule
