// One bit plane of the frame that is being loaded. It leaves in the order of graph 0.
module {{ p.name }}_buffer (
    input  wire clk_i,
    input  wire shift_i,
    input  wire [{{ p.core.lanes() - 1 }}:0] beat_i,
    output wire [{{ p.n - 1 }}:0] data_o
);
  reg [{{ p.n - 1 }}:0] data_q;

  always @(posedge clk_i) if (shift_i) data_q <= {% if p.core.lanes() < p.n %}{beat_i, data_q[{{ p.n - 1 }}:{{ p.core.lanes() }}]}{% else %}beat_i{% endif %};

  assign data_o = {{ verilog::gather("data_q", p.spec.graphs()[0].sources().as_slice()) }};
endmodule
